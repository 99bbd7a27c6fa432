#include "meter.h"

#include <math.h>

enum { CHUNK = 1024 };

typedef struct {
    float signal, noise;
} pair;

meter start_meter(double rate_hz, double band_hz) {
    if (band_hz == 0 || 2 * band_hz >= rate_hz) {
        return (meter){0};
    }
    soxr_quality_spec_t quality = soxr_quality_spec(SOXR_MQ, 0);
    quality.passband_end = 0.98;
    return (meter){.filter = soxr_create(rate_hz, 2 * band_hz, 2, NULL, NULL, &quality, NULL)};
}

static void add(meter *self, const pair *pairs, size_t count) {
    for (size_t i = 0; i < count; i++) {
        self->signal += (double)pairs[i].signal * pairs[i].signal;
        self->noise += (double)pairs[i].noise * pairs[i].noise;
    }
}

/* With NULL, drains the filter. */
static void filter_and_add(meter *self, const pair *pairs, size_t count) {
    pair filtered[CHUNK];
    size_t made = 0;
    do {
        soxr_process(self->filter, pairs, count, NULL, filtered, CHUNK, &made);
        add(self, filtered, made);
        count = 0;
    } while (made == CHUNK);
}

void feed_meter(meter *self, const float *wanted, const float *played, size_t count) {
    for (size_t done = 0; done < count;) {
        pair pairs[CHUNK];
        size_t length = 0;
        for (; length < CHUNK && done < count; length++, done++) {
            pairs[length] = (pair){wanted[done], played[done] - wanted[done]};
        }
        (self->filter ? filter_and_add : add)(self, pairs, length);
    }
}

double read_meter(meter *self) {
    if (self->filter) {
        filter_and_add(self, NULL, 0);
        soxr_delete(self->filter);
        self->filter = NULL;
    }
    return 10 * log10(self->signal / self->noise);
}
