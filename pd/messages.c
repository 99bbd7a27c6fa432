/* messages.c: what a box does with the messages to its left inlet. */
#include <stdio.h>
#include <string.h>

#include "wrapper.h"

/* In an object with voices, the slots of voice 1 and their number. */
enum { FREQ_SLOT, WIDTH_SLOT, SLOTS_PER_VOICE };

bool box_read_value(const t_box *box, const ob_param *option, const t_atom *atom, double *value) {
    const ob_word *word =
        atom->a_type == A_SYMBOL ? ob_find_word(option, atom->a_w.w_symbol->s_name) : NULL;
    if (word || (atom->a_type == A_FLOAT && ob_option_allows(option, atom->a_w.w_float))) {
        *value = word ? word->value : atom->a_w.w_float;
        return true;
    }
    char allowed[TEXT_SIZE];
    char given[TEXT_SIZE];
    ob_describe_option(option, allowed, sizeof allowed);
    atom_string(atom, given, sizeof given);
    box_error(box, "bad %s '%s'; use %s", option->name, given, allowed);
    return false;
}

static bool fits_voices(const t_box *box, const char *what, size_t least, size_t count) {
    if (count >= least && count <= box->voices) {
        return true;
    }
    box_error(box, "%s has %zu values, but there are %zu voices", what, count, box->voices);
    return false;
}

static bool all_numbers(const t_box *box, const char *what, size_t count, const t_atom *atoms) {
    for (size_t i = 0; i < count; i++) {
        if (atoms[i].a_type != A_FLOAT) {
            char given[TEXT_SIZE];
            atom_string(&atoms[i], given, sizeof given);
            box_error(box, "%s takes numbers, not '%s'", what, given);
            return false;
        }
    }
    return true;
}

/* One value is for every voice. More are for the first voices, in order. */
static size_t voices_addressed(const t_box *box, size_t count) {
    return count == 1 ? box->voices : count;
}

void box_set_option(t_box *box, const ob_param *option, size_t count, const t_atom *atoms) {
    if (!option->per_voice && count != 1) {
        char allowed[TEXT_SIZE];
        ob_describe_option(option, allowed, sizeof allowed);
        box_error(box, "%s takes one value; use %s", option->name, allowed);
        return;
    }
    if (option->per_voice && !fits_voices(box, option->name, 1, count)) {
        return;
    }
    double values[OB_MAX_VOICES] = {0};
    for (size_t i = 0; i < count; i++) {
        if (!box_read_value(box, option, &atoms[i], &values[i])) {
            return;
        }
    }
    const size_t voices = option->per_voice ? voices_addressed(box, count) : 1;
    for (size_t voice = 0; voice < voices; voice++) {
        ob_set_option(box->instance, option, voice, values[count == 1 ? 0 : voice]);
    }
}

static void set_widths(t_box *box, size_t count, const t_atom *atoms) {
    if (fits_voices(box, "widths", 1, count) && all_numbers(box, "widths", count, atoms)) {
        for (size_t voice = 0; voice < voices_addressed(box, count); voice++) {
            box_set_inlet(box, voice * SLOTS_PER_VOICE + WIDTH_SLOT,
                          atoms[count == 1 ? 0 : voice].a_w.w_float);
        }
    }
}

static void set_chord(t_box *box, size_t count, const t_atom *atoms) {
    if (fits_voices(box, "the chord", 0, count) && all_numbers(box, "a chord", count, atoms)) {
        for (size_t voice = 0; voice < box->voices; voice++) {
            box_set_inlet(box, voice * SLOTS_PER_VOICE + FREQ_SLOT,
                          voice < count ? atoms[voice].a_w.w_float : 0);
        }
    }
}

/* As Pd does with a list for most objects. */
static void spread_over_inlets(t_box *box, size_t count, const t_atom *atoms) {
    if (count > box->inlet_count) {
        box_error(box, "the list has %zu values, but there are %zu inlets", count,
                  box->inlet_count);
    } else if (all_numbers(box, "a list", count, atoms)) {
        for (size_t slot = 0; slot < count; slot++) {
            box_set_inlet(box, slot, atoms[slot].a_w.w_float);
        }
    }
}

void box_list(t_box *box, t_symbol *selector, int count, t_atom *atoms) {
    (void)selector;
    (box->voices > 0 ? set_chord : spread_over_inlets)(box, (size_t)count, atoms);
}

void box_name_options(const t_box *box, const char *prefix, char *text, size_t size) {
    for (size_t i = 0; i < box->kind->option_count; i++) {
        const size_t used = strlen(text);
        (void)snprintf(text + used, size - used, " %s%s", prefix, box->kind->options[i].name);
    }
}

void box_message(t_box *box, t_symbol *selector, int count, t_atom *atoms) {
    const char *name = selector->s_name;
    const ob_param *option = ob_find_option(box->kind, name);
    if (option) {
        box_set_option(box, option, (size_t)count, atoms);
    } else if (strcmp(name, "reset") == 0 && count == 0) {
        ob_reset(box->instance);
    } else if (strcmp(name, "reset") == 0) {
        box_error(box, "reset takes no value");
    } else if (strcmp(name, "widths") == 0 && box->voices > 0) {
        set_widths(box, (size_t)count, atoms);
    } else {
        char options[TEXT_SIZE] = "";
        box_name_options(box, "", options, sizeof options);
        box_error(box, "unknown message '%s'; use one of:%s%s reset", name,
                  box->voices > 0 ? " widths" : "", options);
    }
}
