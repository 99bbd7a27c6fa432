/* spectrum.h: the measurements of docs/measurements.md, on one second under a Kaiser window. */
#ifndef TEST_SPECTRUM_H
#define TEST_SPECTRUM_H

#include <stddef.h>

enum { LOWEST_HZ = 20, HIGHEST_HZ = 20000 };

/* Squared amplitude in bins of 1 Hz. A sine's bins sum to the square of its amplitude. */
const double *spectrum_of(const float *second, size_t rate);

double amplitude_at(const double *spectrum, double hz);

/* The summed squares of the amplitudes from one frequency to another. */
double power_between(const double *spectrum, int from_hz, int to_hz);

/* Power off the harmonics over power on them, in dB. */
double aliasing_db(const double *spectrum, double fundamental_hz);

/* Squared error of the harmonics' amplitudes over the ideal power, in dB. ideal[k] is harmonic k */
double shape_db(const double *spectrum, double fundamental_hz, const double *ideal);

/* The power of `got` less `wanted`, over that of `wanted`, in dB. Both are a second at RATE. */
double difference_db(const float *got, const float *wanted);

/* The amplitudes of a pulse's harmonics, as far as HIGHEST_HZ. */
const double *pulse_series(double hz, double width);

/* Prints a figure if ONEBIT_FIGURES is set, and returns it. */
double noted(double figure_db, const char *what);

/* Checks a figure against its limit, and notes it. */
void expect_at_most(double figure_db, double limit_db, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
