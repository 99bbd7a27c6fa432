/* parts.h: the resistors and pins that make each BTc circuit. */
#ifndef OB_PARTS_H
#define OB_PARTS_H

#include <stdio.h>

#include "btc/codec.h"

#define OB_BTC_USUAL_FARADS 0.22e-6

/* What a player has to know, as a file of bits does not say it. */
typedef struct {
    ob_btc_algorithm algorithm;
    double fineness, rate, farads;
    bool lsb_first;
} ob_btc_playback;

/* Pin A plays each bit. Pin B, if there is one, plays the bit before it. */
typedef struct {
    double ohms;
    bool floats; /* while those two bits differ */
} ob_btc_pin;

/* Fills in one or two pins, and returns how many. */
size_t ob_btc_pins(const ob_btc_playback *playback, ob_btc_pin pins[2]);

/* The nearest value in the E24 series, by ratio. */
double ob_nearest_e24(double ohms);

/* These write whole lines, each after `prefix`. The drawing includes the values. */
void ob_btc_write_values(FILE *to, const char *prefix, const ob_btc_playback *playback);
void ob_btc_draw_circuit(FILE *to, const char *prefix, const ob_btc_playback *playback);

#endif
