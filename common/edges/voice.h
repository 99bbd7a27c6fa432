/* voice.h: a pulse voice. It reads inputs in Hz and cycles, and drives an oscillator with them,
 * either freely or as a counter on a machine's clock. */
#ifndef OB_VOICE_H
#define OB_VOICE_H

#include "edges/latch.h"
#include "edges/oscillator.h"

#define OB_CLOCK_OPTION                                                                            \
    { .name = "clock", .unit = "Hz", .max = 1e8 }

/* What all the voices of an object have in common. */
typedef struct {
    double step_per_hz;
    double clock_hz; /* 0 for none */
    ob_latch_clock clock;
    bool rests_at_zero; /* frequency 0 is silence, where otherwise it holds the level */
} ob_voice_rules;

typedef struct {
    const ob_signal *freq, *width, *phase, *sync;
} ob_voice_inputs;

/* The inputs at one frame. */
typedef struct {
    float freq, width, phase, sync;
} ob_voice_controls;

/* All zero is a voice about to start. */
typedef struct {
    ob_oscillator oscillator;
    ob_latch latch;
    ob_voice_controls last;
    bool settled; /* the oscillator's shape is what the present rules make of `last` */
} ob_voice;

enum { OB_VOICE_EDGES_PER_FRAME = OB_OSCILLATOR_EDGES_PER_FRAME + 2 };
_Static_assert(OB_VOICE_EDGES_PER_FRAME * OB_SPAN < OB_MAX_EDGES, "a voice must fit one list");

/* Sets the rules, and tells the voices that follow them. */
void ob_voices_configure(ob_voice *voices, size_t count, ob_voice_rules *rules, double sample_rate_hz, double clock_hz);
void ob_voice_reset(ob_voice *voice);
void ob_voice_run(ob_voice *voice, const ob_voice_rules *rules, const ob_voice_inputs *in,
                  size_t frames, ob_edges *edges);

#endif
