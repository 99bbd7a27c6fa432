#include "songs/cells.h"

#include <stdio.h>
#include <string.h>

static bool is_all(ob_text word, char c) {
    while (word.at < word.end && *word.at == c) {
        word.at++;
    }
    return word.at == word.end;
}

/* A letter from A to H, a sign or none, and an octave. `sign` is 0 if there is none. */
static bool read_note(ob_text word, char *sign, unsigned *cell) {
    static const int semitones[] = {9, 11, 0, 2, 4, 5, 7, 11};
    const size_t length = ob_length_of(word);
    const unsigned letter = ob_digit(word.at[0]) - 10;
    const unsigned octave = ob_digit(word.end[-1]);
    *sign = (char)(length == 3 ? ob_lower(word.at[1]) : 0);
    if (length < 2 || length > 3 || letter >= 8 || octave > 8 || !strchr("-#b", *sign)) {
        return false;
    }
    *cell = (unsigned)(OB_FIRST_NOTE + 12 * (int)octave + semitones[letter] + (*sign == '#') -
                       (*sign == 'b'));
    return *cell >= OB_FIRST_NOTE;
}

static bool read_hexadecimal(ob_text word, unsigned *value) {
    word.at += *word.at == '+';
    word.at += ob_length_of(word) > 2 && word.at[0] == '0' && ob_lower(word.at[1]) == 'x' ? 2 : 0;
    return ob_read_digits(word, 16, value);
}

/* To 1bitr, C4 is the period 196. Songs use that, so it can only be warned of. */
static bool read_misspelled_note(ob_text word, unsigned *cell, ob_place *place) {
    static const char names[] = "C-C#D-D#E-F-F#G-G#A-A#B-";
    const size_t index = *cell - OB_FIRST_NOTE;
    const char *name = names + 2 * (index % 12);
    return read_hexadecimal(word, cell)
               ? ob_warn(place,
                         "'%s' is played as the period %u; write %.2s%zu for the note, or "
                         "0x%x to be rid of this",
                         ob_quoted(word).chars, *cell, name, index / 12, *cell)
               : ob_fail(place, "'%s' is not a note; write %.2s%zu", ob_quoted(word).chars, name,
                         index / 12);
}

static void name_commands(const ob_engine *engine, char *text, size_t size) {
    text[0] = '\0';
    for (const ob_command *command = engine->commands; command && command->name; command++) {
        snprintf(text + strlen(text), size - strlen(text), "%s %s%s",
                 command == engine->commands ? "; the commands are" : "", command->name,
                 command->form == OB_BARE ? "" : "=");
    }
}

bool ob_read_cell(const ob_engine *engine, char kind, ob_text word, unsigned *cell,
                  ob_place *place) {
    char sign = 0;
    char commands[256];
    if (is_all(word, '-') || is_all(word, '.')) {
        *cell = 0;
        return true;
    }
    const bool is_note = read_note(word, &sign, cell);
    if (is_note && (sign == '-' || sign == '#' || kind == 'n')) {
        return true;
    }
    if (is_note && kind == 'p') {
        return read_misspelled_note(word, cell, place);
    }
    if (kind == 'n') {
        *cell = ob_text_is(word, "off") ? OB_NOTE_OFF : 0;
        if (*cell == OB_NOTE_OFF || is_all(word, '0')) {
            return true;
        }
    } else if (*word.at == '-') {
        *cell = 0;
        return ob_warn(place, "'%s' is played as 0; there are no negative numbers",
                       ob_quoted(word).chars);
    } else if (read_hexadecimal(word, cell)) {
        return *cell <= OB_MAX_NUMBER ||
               ob_fail(place, "'%s' is too large; the most is fff", ob_quoted(word).chars);
    }
    name_commands(engine, commands, sizeof commands);
    return ob_fail(place, "'%s' is not a note from C-0 to B-8, %s or ---%s", ob_quoted(word).chars,
                   kind == 'n' ? "off" : "a hexadecimal number from 0 to fff", commands);
}

/* Leaves `word` at what follows the name. */
static const ob_command *take_command(const ob_engine *engine, ob_text *word) {
    ob_text name = {word->at, word->at};
    while (name.end < word->end && ob_is_letter(*name.end)) {
        name.end++;
    }
    word->at = name.end;
    for (const ob_command *command = engine->commands; command && command->name; command++) {
        if (ob_text_is(name, command->name)) {
            return command;
        }
    }
    return NULL;
}

bool ob_is_command(const ob_engine *engine, ob_text word) {
    return take_command(engine, &word) != NULL;
}

/* Not strtod(), which follows the host's locale. */
static bool read_decimal(ob_text word, double *value) {
    const bool negative = word.at < word.end && *word.at == '-';
    word.at += negative || (word.at < word.end && *word.at == '+');
    double scale = 0; /* of the last digit, once past the point */
    bool any = false;
    for (*value = 0; word.at < word.end; word.at++) {
        if (*word.at == '.' && scale == 0) {
            scale = 1;
        } else if (ob_digit(*word.at) < 10) {
            scale /= 10;
            *value =
                scale > 0 ? *value + ob_digit(*word.at) * scale : *value * 10 + ob_digit(*word.at);
            any = true;
        } else {
            return false;
        }
    }
    *value *= negative ? -1 : 1;
    return any;
}

static bool read_value(const ob_command *command, ob_text text, float *value) {
    unsigned whole = 0;
    double number = 0;
    if (command->form == OB_DECIMAL ? !read_decimal(text, &number)
                                    : !ob_read_digits(text, 16, &whole)) {
        return false;
    }
    *value = (float)ob_clamp(number + whole, -1e9, 1e9);
    return *value >= command->min && *value <= command->max;
}

bool ob_read_command(const ob_engine *engine, ob_text word, ob_order *order, ob_place *place) {
    ob_text rest = word;
    const ob_command *command = take_command(engine, &rest);
    const ob_text digits = ob_text_before(rest, '=');
    unsigned voice = 0;
    *order = (ob_order){.index = (float)(command - engine->commands)};
    if (command->form == OB_BARE) {
        return rest.at == rest.end ||
               ob_fail(place, "'%s': %s takes no number", ob_quoted(word).chars, command->name);
    }
    if (digits.end == rest.end) {
        return ob_fail(place, "'%s' has no value; write it as %s=%g, with no spaces",
                       ob_quoted(word).chars, command->name, command->initial);
    }
    if (digits.at < digits.end && !command->per_voice) {
        return ob_fail(place, "'%s': %s is for the whole song, not for a voice",
                       ob_quoted(word).chars, command->name);
    }
    if (digits.at < digits.end &&
        !(ob_read_digits(digits, 10, &voice) && voice >= 1 && voice <= engine->voices)) {
        return ob_fail(place, "'%s': the voices are 1 to %zu", ob_quoted(word).chars,
                       engine->voices);
    }
    order->voice = (float)voice;
    if (read_value(command, (ob_text){digits.end + 1, rest.end}, &order->value)) {
        return true;
    }
    return command->form == OB_DECIMAL
               ? ob_fail(place, "'%s': use a number from %g to %g", ob_quoted(word).chars,
                         command->min, command->max)
               : ob_fail(place, "'%s': use hexadecimal digits from %x to %x", ob_quoted(word).chars,
                         (unsigned)command->min, (unsigned)command->max);
}
