#include "btc/codec.h"

#define RAIL 2.0
#define COUNTS_PER_LEVEL 64 /* the int8 form spans the supply in 256 counts */

ob_btc_circuit ob_btc_circuit_of(ob_btc_algorithm algorithm) {
    static const ob_btc_circuit circuits[] = {
        [OB_BTC_1_0] = {RAIL, 1},    [OB_BTC_1_1] = {RAIL, 0},     [OB_BTC_1_5] = {RAIL, 0.5},
        [OB_BTC_1_6] = {RAIL, 0.25}, [OB_BTC_1_7] = {RAIL / 2, 1}, [OB_BTC_FAILED] = {0, 1},
    };
    return circuits[algorithm];
}

static double level_after(const ob_btc_encoder *encoder, ob_btc_state state, bool bit,
                          double fineness) {
    const ob_btc_circuit pull = bit == state.bit ? (ob_btc_circuit){RAIL, 1} : encoder->circuit;
    const double distance = (bit ? pull.target : -pull.target) - state.level;
    if (encoder->int8) {
        const int counts = (int)(distance * COUNTS_PER_LEVEL * pull.speed) / (int)fineness;
        return state.level + (double)counts / COUNTS_PER_LEVEL;
    }
    return state.level + distance * (pull.speed / fineness);
}

/* The sample as an unsigned byte s, then s / 2 + 64 counts. */
static double in_counts(double sample) {
    const int byte = (int)fmin(sample * 128 + 128.5, 255);
    const int counts = byte / 2 + 64;
    return (double)(counts - 128) / COUNTS_PER_LEVEL;
}

ob_btc_state ob_btc_encode(const ob_btc_encoder *encoder, ob_btc_state state, double sample,
                           double fineness) {
    sample = ob_clamp(sample, -1, 1);
    if (encoder->int8) {
        sample = in_counts(sample);
        fineness = round(fineness);
        state.level = round(state.level * COUNTS_PER_LEVEL) / COUNTS_PER_LEVEL;
    }
    const double low = level_after(encoder, state, false, fineness);
    const double high = level_after(encoder, state, true, fineness);
    const bool bit =
        encoder->reactive ? sample > state.level : fabs(high - sample) <= fabs(low - sample);
    const double level = bit ? high : low;
    /* In silence the failed circuit decays towards 0 for ever. Stop short of subnormals. */
    return (ob_btc_state){fabs(level) < OB_TINY ? 0 : level, bit};
}
