/* wrapper.h: any onebit object as a Pd box. Everything that differs between objects is read from
 * the descriptor. */
#ifndef OB_PD_WRAPPER_H
#define OB_PD_WRAPPER_H

#include <float.h>
#include <m_pd.h>
#include <math.h>

#include "onebit.h"

enum {
    TEXT_SIZE = 256, /* for a part of an error message */
    PATH_SIZE = 2 * MAXPDSTRING
};

typedef struct {
    void *memory;
    ob_instance *instance; /* within it */
} box_instance;

typedef struct {
    t_object object;
    ob_instance *instance; /* of the first channel */
    ob_signal *inputs;     /* of each channel in turn; the samples are Pd's, so in Pd64 doubles */
    t_sample *outputs[OB_MAX_OUTPUTS];
    t_outlet *end_outlet; /* of an object that finishes */
    t_float first_inlet;  /* its value while no signal is connected */

    const ob_object *kind;
    size_t voices, inlet_count;
    t_inlet **inlets;      /* by slot; the first is the box itself, and is NULL */
    void *memory;          /* holds the instance */
    size_t playing_voices; /* the instance's, which follow its channels */
    box_instance *others;  /* of further channels */
    size_t other_count, other_room;
    float *staging;      /* NULL if the instance can work on Pd's own samples */
    size_t wiring_bytes; /* of `inputs` and `staging`, which are one allocation */
    /* What a new instance is given, besides the options of the first. */
    double voice_values[OB_MAX_VOICES]; /* of the option that is per voice */
    const float *lent;
    size_t lent_count;

    /* An argument that names an array waits until the rest of the patch exists. */
    t_clock *after_loading;
    const ob_param *late_option;
    t_atom late_value;
    t_clock *end_clock;
    bool finished;
    t_canvas *canvas; /* where relative paths start */
    void *extra;      /* the state of the object's extension */
} t_box;

typedef struct {
    const char *name;
    void (*method)(t_box *box, t_symbol *selector, int count, t_atom *atoms);
} box_message_handler;

/* extras/: what only this object has. */
typedef struct {
    const box_message_handler *messages; /* ended by a NULL name; one may be "bang" */
    size_t size;                         /* of its state, which starts as zeros */
    /* These may be NULL. Outlets made by the first come after those for signals. */
    void (*create)(t_box *box);
    void (*after_block)(t_box *box, size_t frames);
    void (*destroy)(t_box *box);
} box_extension;
extern const box_extension box_extras;

/* wrapper.c: the class, and the life of a box. */
void box_setup(const ob_object *kind);
void box_set_inlet(t_box *box, size_t slot, t_float value);
/* Looks beside the patch and in Pd's path. Reports its own error. */
bool box_find_file(const t_box *box, const char *name, char path[PATH_SIZE]);
/* One console line that names the object and leads back to the box. */
void box_error(const t_box *box, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* signals.c */
void box_dsp(t_box *box, t_signal **signals);
void box_free_wiring(t_box *box);

/* A number of Pd64's that is too large for a float stays large, where infinity would read as 0. */
static inline float box_narrow(t_float value) {
    return isfinite(value) && fabs(value) > FLT_MAX ? (float)copysign(FLT_MAX, value)
                                                    : (float)value;
}

/* instances.c: the first two return false if memory runs out. Others keep their state. */
bool box_set_voices(t_box *box, size_t voices);
bool box_set_channels(t_box *box, size_t channels);
void box_free_instances(t_box *box);
/* After the first instance's options, or `voice_values`, have been set. */
void box_share_options(const t_box *box);
void box_lend(t_box *box, const float *values, size_t count);
void box_tell_each(const t_box *box, void (*action)(ob_instance *instance));
bool box_strike(const t_box *box);
bool box_finished(const t_box *box);

static inline ob_instance *box_instance_at(const t_box *box, size_t channel) {
    return channel == 0 ? box->instance : box->others[channel - 1].instance;
}

/* messages.c: each of these does all that it is asked, or reports one error and does nothing. */
void box_list(t_box *box, t_symbol *selector, int count, t_atom *atoms);
void box_message(t_box *box, t_symbol *selector, int count, t_atom *atoms);
void box_bang(t_box *box);

/* options.c: the same holds for the first of these. The checks report their own errors. */
void box_set_option(t_box *box, const ob_param *option, size_t count, const t_atom *atoms);
bool box_read_value(const t_box *box, const ob_param *option, const t_atom *atom, double *value);
bool box_fits_voices(const t_box *box, const char *what, size_t least, size_t most, size_t count);
bool box_all_numbers(const t_box *box, const char *what, size_t count, const t_atom *atoms);
bool box_find_array(t_symbol *name, t_word **words, int *count);
/* Whether these values for the option can only be the name of an array. */
bool box_names_array(const ob_param *option, size_t count, const t_atom *atoms);
/* Appends the options' names to `text`, each after a space and `prefix`. */
void box_name_options(const t_box *box, const char *prefix, char *text, size_t size);

/* arguments.c: a bad argument is reported and skipped, so the box and its cords survive a typo. */
size_t box_count_voices(const t_box *box, size_t count, const t_atom *atoms);
void box_read_arguments(t_box *box, size_t count, const t_atom *atoms);

#endif
