/* comparator.h: an ordinary signal as a source of edges. The pin is high while the signal is above
 * a threshold.
 *
 * The samples decide whether there is a crossing, so there is at most one a frame. Looking ahead,
 * its time is found on the curve through the samples, and the edges are OB_LOOKAHEAD frames late.
 * Otherwise it is found on a straight line, with no latency. */
#ifndef OB_COMPARATOR_H
#define OB_COMPARATOR_H

#include "simd/kernels.h"

/* All zero is a comparator whose input has been 0. */
typedef struct {
    float history[OB_SHORT_CURVE_TAPS]; /* oldest first */
} ob_comparator;

/* Adds up to `frames` + 1 edges. `compared`, unless NULL, gets the sample behind each frame. */
void ob_comparator_run(ob_comparator *comparator, const ob_input *in, float threshold,
                       bool look_ahead, size_t frames, float *compared, ob_edges *edges);

#endif
