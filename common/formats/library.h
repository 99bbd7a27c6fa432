/* library.h: the table at the head of a .btl library. docs/btc.md has the layout. */
#ifndef OB_LIBRARY_H
#define OB_LIBRARY_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { OB_LIBRARY_SOUNDS = 256, OB_LIBRARY_TABLE = 4 * OB_LIBRARY_SOUNDS, OB_LIBRARY_BLOCK = 32 };
#define OB_LIBRARY_MAX_BYTES ((uint64_t)0xFFFFFF * OB_LIBRARY_BLOCK)

/* Sound k is the bytes of the file from bounds[k] up to bounds[k + 1]. */
typedef struct {
    size_t count;
    uint64_t bounds[OB_LIBRARY_SOUNDS + 1];
} ob_library;

/* Finds the sounds in a file that can seek: those in its table, or if it is not a library, the
 * whole file as one. If it is empty, cut off or inconsistent, the result is false and `fault` says
 * how. */
bool ob_find_sounds(FILE *file, bool is_library, ob_library *sounds, char *fault, size_t size);

void ob_library_table(const ob_library *library, unsigned char table[OB_LIBRARY_TABLE]);

#endif
