/* finish.h: makes a whole clean pin fit for a file or a loudspeaker: no DC, no clipping, and no
 * click at either end. */
#ifndef OB_FINISH_H
#define OB_FINISH_H

#include <stdint.h>

#include "core/span.h"

typedef struct {
    double mean, follow;      /* the DC, and the share of its error that each frame takes off */
    double fade_in, fade_out; /* in frames */
    uint64_t frame, frames;
} ob_finish;

ob_finish ob_finish_for(double sample_rate_hz, uint64_t frames);

/* Works in place. The start of the first call gives the DC to begin with. */
void ob_finish_run(ob_finish *finish, float *samples, size_t count);

#endif
