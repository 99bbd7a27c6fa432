/* A small hash table: the plug-ins may link only libc, whose hsearch() is not reentrant. */
#include "songs/symbols.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GLOBAL = 0, FIRST_ROOM = 256, NOTES = 94 };

struct ob_symbol {
    const char *name; /* NULL in a free slot */
    uint32_t length, scope;
    uint16_t value;
    uint16_t pass; /* in which it was last defined */
};

/* From c0 to a7, where "is" means sharp. */
static bool is_note(ob_text name, uint16_t *divider) {
    static const char *const names[] = {"c",   "cis", "d",   "dis", "e",   "f",
                                        "fis", "g",   "gis", "a",   "ais", "b"};
    const size_t letters = ob_length_of(name) - 1;
    const unsigned octave = ob_digit(name.end[-1]);
    for (unsigned semitone = 0; semitone < 12 && 12 * octave + semitone < NOTES; semitone++) {
        if (strlen(names[semitone]) == letters && memcmp(names[semitone], name.at, letters) == 0) {
            *divider = (uint16_t)(16.919 * exp2(octave + semitone / 12.0) + 0.5);
            return true;
        }
    }
    return false;
}

static ob_symbol key_of(const ob_symbols *self, ob_text name) {
    return (ob_symbol){name.at, (uint32_t)ob_length_of(name),
                       .scope = *name.at == '_' ? self->scope + 1 : GLOBAL};
}

/* The symbol's slot, or the free one where it belongs. */
static ob_symbol *slot_of(const ob_symbols *self, const ob_symbol *key) {
    uint64_t hash = key->scope;
    for (size_t i = 0; i < key->length; i++) {
        hash = (hash * 0x9E3779B97F4A7C15U) ^ (unsigned char)key->name[i];
    }
    for (size_t i = (size_t)(hash * 0x9E3779B97F4A7C15U >> 32);; i++) {
        ob_symbol *slot = &self->slots[i & (self->room - 1)];
        if (!slot->name || (slot->length == key->length && slot->scope == key->scope &&
                            memcmp(slot->name, key->name, key->length) == 0)) {
            return slot;
        }
    }
}

static bool grow(ob_symbols *self) {
    ob_symbols larger = *self;
    larger.room = self->room > 0 ? 2 * self->room : FIRST_ROOM;
    larger.slots = calloc(larger.room, sizeof *larger.slots);
    if (!larger.slots) {
        return false;
    }
    for (size_t i = 0; i < self->room; i++) {
        if (self->slots[i].name) {
            *slot_of(&larger, &self->slots[i]) = self->slots[i];
        }
    }
    free(self->slots);
    *self = larger;
    return true;
}

bool ob_look_up(const ob_symbols *symbols, ob_text name, uint16_t *value) {
    const ob_symbol key = key_of(symbols, name);
    const ob_symbol *slot = symbols->room > 0 ? slot_of(symbols, &key) : NULL;
    if (slot && slot->name) {
        *value = slot->value;
        return true;
    }
    return is_note(name, value);
}

bool ob_define(ob_symbols *symbols, ob_text name, uint16_t value, ob_place *place) {
    if (is_note(name, &(uint16_t){0})) {
        return ob_fail(place, "'%s' is a note, and cannot be defined again", ob_quoted(name).chars);
    }
    if (5 * symbols->count >= 4 * symbols->room && !grow(symbols)) {
        return ob_fail(place, "out of memory");
    }
    ob_symbol symbol = key_of(symbols, name);
    ob_symbol *slot = slot_of(symbols, &symbol);
    if (slot->name && slot->pass == symbols->pass) {
        return ob_fail(place, "'%s' is defined twice", ob_quoted(name).chars);
    }
    if (!slot->name && symbols->count++ == OB_MAX_SYMBOLS) {
        return ob_fail(place, "too many symbols; the most is %d", OB_MAX_SYMBOLS);
    }
    symbol.value = value;
    symbol.pass = (uint16_t)symbols->pass;
    *slot = symbol;
    symbols->scope += symbol.scope == GLOBAL;
    return true;
}

void ob_symbols_free(ob_symbols *symbols) {
    free(symbols->slots);
}
