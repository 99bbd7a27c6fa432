#include "btc/codec.h"

const ob_word ob_btc_algorithms[] = {{"1.0", 1.0}, {"1.1", 1.1},   {"1.5", 1.5}, {"1.6", 1.6},
                                     {"1.7", 1.7}, {"failed", -1}, {0}};

ob_btc_circuit ob_btc_circuit_of(ob_btc_algorithm algorithm) {
    static const ob_btc_circuit circuits[] = {
        [OB_BTC_1_0] = {OB_BTC_RAIL, 1},     [OB_BTC_1_1] = {OB_BTC_RAIL, 0},
        [OB_BTC_1_5] = {OB_BTC_RAIL, 0.5},   [OB_BTC_1_6] = {OB_BTC_RAIL, 0.25},
        [OB_BTC_1_7] = {OB_BTC_RAIL / 2, 1}, [OB_BTC_FAILED] = {0, 1},
    };
    return circuits[algorithm];
}

double ob_btc_target(const ob_btc_model *model, double sample) {
    const double clipped = ob_clamp(sample, -1, 1);
    if (!model->int8) {
        return clipped;
    }
    const int byte = (int)fmin(clipped * 128 + 128.5, 255);
    const int counts = byte / 2 + 64;
    return (double)(counts - 128) / OB_BTC_COUNTS_PER_LEVEL;
}
