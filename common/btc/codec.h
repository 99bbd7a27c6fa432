/* codec.h: Roman Black's Binary Time constant codec, one bit at a time.
 *
 * A pin charges a capacitor through a resistor, and each bit moves the voltage 1 / fineness of the
 * way to a target. Sound fills the middle half of the supply, so voltages here are kept as sound
 * levels: (v - 0.5) * 4, with the rails at -2 and 2. The parts are ideal, and draw no load. */
#ifndef OB_CODEC_H
#define OB_CODEC_H

#include "core/span.h"

typedef enum {
    OB_BTC_1_0,
    OB_BTC_1_1,
    OB_BTC_1_5,
    OB_BTC_1_6,
    OB_BTC_1_7,
    OB_BTC_FAILED,
} ob_btc_algorithm;

/* A bit equal to the last one heads for its rail. Circuits differ in what a changed bit does. */
typedef struct {
    double target; /* of a change to 1; a change to 0 heads for its negative */
    double speed;  /* as a share of the usual step: 0, or 1 over a whole number */
} ob_btc_circuit;

/* All zero is the start: the capacitor at half the supply, and the last bit 0. */
typedef struct {
    double level;
    bool bit;
} ob_btc_state;

typedef struct {
    ob_btc_circuit circuit;
    bool reactive; /* compare the sample with the voltage, instead of trying both bits */
    bool int8;     /* in the arithmetic of a small processor */
} ob_btc_encoder;

ob_btc_circuit ob_btc_circuit_of(ob_btc_algorithm algorithm);

/* Chooses the next bit for `sample`, which is clipped to -1 .. 1, and plays it. `fineness` is 1 or
 * more; the int8 form rounds it. */
ob_btc_state ob_btc_encode(const ob_btc_encoder *encoder, ob_btc_state state, double sample,
                           double fineness);

#endif
