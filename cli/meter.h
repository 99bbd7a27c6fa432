/* meter.h: the signal-to-noise ratio of what is played against what was wanted. */
#ifndef CLI_METER_H
#define CLI_METER_H

#include <soxr.h>

typedef struct {
    soxr_t filter; /* resampling to twice the band is a steep low-pass; NULL for the whole band */
    double signal, noise;
} meter;

/* A band of 0 is the whole band. */
meter start_meter(double rate_hz, double band_hz);
void feed_meter(meter *self, const float *wanted, const float *played, size_t count);

/* Ends the meter. The result is in dB, and is not finite if the signal was silent. */
double read_meter(meter *self);

#endif
