/* latch.h: a clocked flip-flop. Its output takes the input's level on each tick of a clock. */
#ifndef OB_LATCH_H
#define OB_LATCH_H

#include "edges/phase.h"

typedef struct {
    double ticks_per_frame;
    ob_phase step; /* the same with whole ticks dropped, a tick being one cycle */
} ob_latch_clock;

/* All zero is a latch that will tick on its first frame. */
typedef struct {
    ob_phase phase; /* time since the last tick, at the first frame of the next span */
} ob_latch;

ob_latch_clock ob_latch_clock_at(double clock_hz, double sample_rate_hz);

/* The latch's level is that of `out`. Adds at most one edge more than `in` has. */
void ob_latch_run(ob_latch *latch, const ob_latch_clock *clock, const ob_edges *in, size_t frames,
                  ob_edges *out);

#endif
