#include "support/ideal.h"

#include <complex.h>
#include <stdlib.h>

#include "support/rig.h"
#include "support/spectrum.h"

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static unsigned high_at(double time, const ideal_pulse *pulses, size_t count) {
    unsigned high = 0;
    for (size_t i = 0; i < count; i++) {
        const double position = time * pulses[i].cycles - pulses[i].delay;
        high |= (unsigned)(position - floor(position) < pulses[i].width) << i;
    }
    return high;
}

const double *combined_series(double hz, const ideal_pulse *pulses, size_t count,
                              ideal_rule *rule) {
    size_t room = 2;
    for (size_t i = 0; i < count; i++) {
        room += 2 * (size_t)pulses[i].cycles;
    }
    double *times = scratch(room, sizeof(double));
    size_t used = 1;
    times[used++] = 1;
    for (size_t i = 0; i < count; i++) {
        for (int cycle = 0; cycle < pulses[i].cycles; cycle++) {
            times[used++] = (cycle + pulses[i].delay) / pulses[i].cycles;
            times[used++] = (cycle + pulses[i].delay + pulses[i].width) / pulses[i].cycles;
        }
    }
    qsort(times, used, sizeof(double), by_value);

    double *amplitudes = scratch((size_t)(HIGHEST_HZ / hz) + 2, sizeof(double));
    for (int k = 1; k * hz <= HIGHEST_HZ; k++) {
        double complex sum = 0;
        for (size_t i = 1; i < used; i++) {
            sum += rule(high_at((times[i - 1] + times[i]) / 2, pulses, count)) *
                   (cexp(-2 * PI * I * k * times[i]) - cexp(-2 * PI * I * k * times[i - 1]));
        }
        amplitudes[k] = cabs(sum) / (PI * k);
    }
    return amplitudes;
}

double any_high(unsigned high) {
    return high != 0;
}

double odd_high(unsigned high) {
    return __builtin_parity(high);
}
