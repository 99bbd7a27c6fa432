/* assembler.h: turns Archie's song source, the data directives of the pasmo assembler, into bytes.
 */
#ifndef OB_ASSEMBLER_H
#define OB_ASSEMBLER_H

#include "engines/archie.h"
#include "songs/sources.h"

enum { OB_MAX_INCLUDE_DEPTH = 16 };

typedef struct {
    size_t count;
    uint8_t bytes[OB_ARCHIE_MAX_BYTES];
    struct {
        const char *file; /* lasts as long as the sources do */
        size_t line;
    } origins[OB_ARCHIE_MAX_BYTES];
} ob_assembly;

/* Whether the text has a directive, which no tracker song does. */
bool ob_looks_like_assembler(ob_text text);

/* Assembles the first of the sources, and adds those that it includes. */
bool ob_assemble(ob_sources *sources, ob_assembly *assembly, ob_place *place);

/* archie_check.c: whether the engine can play those bytes for ever without leaving them. */
bool ob_check_archie(const ob_assembly *assembly, ob_place *place);

#endif
