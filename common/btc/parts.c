#include "btc/parts.h"

size_t ob_btc_pins(const ob_btc_playback *playback, ob_btc_pin pins[2]) {
    /* In multiples of R. Two resistors in parallel always make R. */
    static const ob_btc_pin circuits[][2] = {
        [OB_BTC_1_0] = {{1, false}},
        [OB_BTC_1_1] = {{1, true}},
        [OB_BTC_1_5] = {{2, false}, {2, true}},
        [OB_BTC_1_6] = {{4, false}, {4.0 / 3, true}},
        [OB_BTC_1_7] = {{4.0 / 3, false}, {4, false}},
        [OB_BTC_FAILED] = {{2, false}, {2, false}},
    };
    /* Through R, one bit takes the capacitor 1 / fineness of the way to the rail. */
    const double r = -1 / (playback->rate * playback->farads * log1p(-1 / playback->fineness));
    for (size_t i = 0; i < 2; i++) {
        pins[i] = circuits[playback->algorithm][i];
        pins[i].ohms *= r;
    }
    return pins[1].ohms > 0 ? 2 : 1;
}

double ob_nearest_e24(double ohms) {
    static const int series[] = {10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33,
                                 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91, 100};
    const double scale = pow(10, floor(log10(ohms)) - 1);
    size_t i = 0;
    while (series[i] < 100 && ohms / scale > sqrt(series[i] * series[i + 1])) {
        i++;
    }
    return series[i] * scale;
}

void ob_btc_write_values(FILE *to, const char *prefix, const ob_btc_playback *playback) {
    ob_btc_pin pins[2];
    const size_t count = ob_btc_pins(playback, pins);
    for (size_t i = 0; i < count; i++) {
        const double ohms = pins[i].ohms;
        const double e24 = ob_nearest_e24(ohms);
        fprintf(to, "%sR%c = %.*f ohms (nearest E24: %.10g ohms, %+.1f %%)\n", prefix, "AB"[i],
                ohms < 100 ? 2 : 0, ohms, e24, 100 * (e24 / ohms - 1));
    }
    fprintf(to, "%sC  = %g uF\n", prefix, playback->farads * 1e6);
    /* Pins are rated for some 20 mA, and their own 25 ohms or so add to the resistor. */
    if (fmin(pins[0].ohms, pins[count - 1].ohms) < 250) {
        fprintf(to, "%sUnder 250 ohms is too much load for most pins: use a smaller C.\n", prefix);
    }
}

void ob_btc_draw_circuit(FILE *to, const char *prefix, const ob_btc_playback *playback) {
    ob_btc_pin pins[2];
    const size_t count = ob_btc_pins(playback, pins);
    fprintf(to, "%sBTc %s, fineness %g, %.10g bit/s\n", prefix,
            ob_btc_algorithms[playback->algorithm].name, playback->fineness, playback->rate);
    const char *const lines[] = {
        "",
        "pin A ---[ RA ]---+--- to an amplifier's input, through 1 uF",
        "                  |",
        count > 1 ? "pin B ---[ RB ]---+" : NULL,
        count > 1 ? "                  |" : NULL,
        "                 === C",
        "                  |",
        "                ground",
        "",
        pins[0].floats ? "Pin A plays each bit, but floats while it differs from the last."
                       : "Pin A plays each bit.",
        count < 2        ? NULL
        : pins[1].floats ? "Pin B plays the last bit, but floats while the two differ."
                         : "Pin B plays the last bit.",
    };
    for (size_t i = 0; i < sizeof lines / sizeof lines[0]; i++) {
        if (lines[i]) {
            fprintf(to, "%s%s\n", prefix, lines[i]);
        }
    }
    ob_btc_write_values(to, prefix, playback);
}
