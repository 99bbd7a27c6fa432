/* ideal.h: the Fourier series of a periodic pin, worked out from its definition. */
#ifndef TEST_IDEAL_H
#define TEST_IDEAL_H

#include <stddef.h>

/* A pulse that runs a whole number of cycles in the common period. */
typedef struct {
    int cycles;
    double width, delay; /* in its own cycles; their sum is at most 1 */
} ideal_pulse;

/* The level, given a mask of the pulses that are high. */
typedef double ideal_rule(unsigned high);

ideal_rule any_high, odd_high;

/* The amplitudes of the harmonics of `hz`, as far as HIGHEST_HZ. */
const double *combined_series(double hz, const ideal_pulse *pulses, size_t count, ideal_rule *rule);

#endif
