/* fftw3.h: the one transform that the unit tests take from FFTW, which MinGW has no package of. */
#ifndef TEST_FFTW_STAND_IN_H
#define TEST_FFTW_STAND_IN_H

#include <stddef.h>

enum { FFTW_ESTIMATE };
typedef double fftw_complex[2];

typedef struct {
    size_t size;
    const double *in;
    fftw_complex *out;
} fftw_plan;

static inline fftw_plan fftw_plan_dft_r2c_1d(int size, const double *in, fftw_complex *out,
                                             int flags) {
    (void)flags;
    return (fftw_plan){(size_t)size, in, out};
}

static inline void fftw_destroy_plan(fftw_plan plan) {
    (void)plan;
}

void fftw_execute(fftw_plan plan);

#endif
