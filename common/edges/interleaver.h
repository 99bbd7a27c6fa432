/* interleaver.h: the combiner that switches among the pins of a bus, in rounds. Each pin has a
 * slot in the round as long as its share of the weights. At rate 0 the output is the limit of
 * ever faster switching: the weighted mean. So it is at a rate too fast to follow, as at control
 * rate. */
#ifndef OB_INTERLEAVER_H
#define OB_INTERLEAVER_H

#include "edges/bus.h"
#include "edges/phase.h"

/* All zero, once configured, is an interleaver about to start its first slot. */
typedef struct {
    double step_per_hz;
    ob_phase phase; /* in the round, at the last frame */
    size_t slot, slot_count;
    bool started;
    bool silent;                        /* every weight is 0 */
    ob_phase bounds[OB_MAX_VOICES + 1]; /* slot k runs from bounds[k] to bounds[k + 1] */
} ob_interleaver;

/* There is a weight, 0 or more, for each of `count` pins. */
void ob_interleaver_configure(ob_interleaver *interleaver, double sample_rate_hz,
                              const double *weights, size_t count);
void ob_interleaver_reset(ob_interleaver *interleaver);

/* The longest span whose switching is sure to fit a list beside the edges of a full bus. */
size_t ob_interleaver_max_frames(const ob_interleaver *interleaver);

/* `rate_hz` is in rounds a second, and not negative. */
void ob_interleaver_run(ob_interleaver *interleaver, const ob_bus *bus, const ob_input *rate_hz,
                        size_t frames, ob_edges *out);

#endif
