/* tables.h: the low-pass filters, as tables that every instance shares.
 *
 * Each is a Kaiser-windowed sinc that cuts at half the sample rate, stored as short polynomials in
 * the time between samples. They are computed when the binary loads, and never written again. */
#ifndef OB_TABLES_H
#define OB_TABLES_H

/* The step: what a rise from 0 to 1 looks like after the filter. Below 48 kHz there is little room
 * above 20 kHz, and it takes all the taps. From 48 kHz up a short one is cleaner and cheaper; it is
 * flat for a margin at each end, so that both have one latency. */
enum {
    OB_STEP_TAPS = 64,
    OB_SHORT_STEP_MARGIN = 8,
    OB_SHORT_STEP_FROM_HZ = 48000,
    OB_STEP_PHASE_BITS = 4,
    OB_STEP_PHASES = 1 << OB_STEP_PHASE_BITS,
    OB_STEP_TERMS = 4,
    OB_STEP_PAD = 8, /* zeros before each row and ones after: the widest vector */
    OB_STEP_ROW = OB_STEP_PAD + OB_STEP_TAPS + OB_STEP_PAD,
};

/* An edge (phase + x) / OB_STEP_PHASES of a sample before a frame, with x from 0 to 1, adds this to
 * the output `tap` frames later: the sum over terms of x^term * [phase][term][OB_STEP_PAD + tap] */
typedef float ob_step_row[OB_STEP_ROW];
typedef ob_step_row ob_step_table[OB_STEP_PHASES][OB_STEP_TERMS];

/* The curve filter, for signals of many levels. Used one way it gives the continuous curve that
 * samples stand for; used the other way it takes a continuous signal back to samples. */
enum { OB_CURVE_TAPS = 32, OB_CURVE_TERMS = 6 };

/* Between the middle two of OB_CURVE_TAPS samples, with x from -0.5 to 0.5, the curve is the sum
 * over taps and terms of x^term * [term][tap] * sample[tap]. Rows of even terms read the same
 * backwards, and rows of odd terms change sign. */
typedef float ob_curve_row[OB_CURVE_TAPS];

/* The same with half the taps, for finding a crossing within a pin's latency. */
enum { OB_SHORT_CURVE_TAPS = 16 };

typedef struct {
    _Alignas(64) ob_step_table long_step;
    ob_step_table short_step;
    ob_curve_row curve[OB_CURVE_TERMS];
    ob_curve_row short_curve[OB_CURVE_TERMS];
} ob_filter_tables;

extern const ob_filter_tables *const ob_tables;

#endif
