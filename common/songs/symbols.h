/* symbols.h: an assembler's labels and constants, and Archie's note names. */
#ifndef OB_SYMBOLS_H
#define OB_SYMBOLS_H

#include <stdint.h>

#include "songs/text.h"

enum { OB_MAX_SYMBOLS = 50000 };

typedef struct ob_symbol ob_symbol;

/* All zero is a table with only the notes. Names are not copied, and must outlast it. */
typedef struct {
    ob_symbol *slots;
    size_t count, room;
    uint32_t scope; /* of names that start with _; the next other name that is defined ends it */
    int pass;       /* 1 or 2; set the scope to 0 at the start of each */
} ob_symbols;

bool ob_look_up(const ob_symbols *symbols, ob_text name, uint16_t *value);

/* A name may be defined once in each pass. */
bool ob_define(ob_symbols *symbols, ob_text name, uint16_t value, ob_place *place);

void ob_symbols_free(ob_symbols *symbols);

#endif
