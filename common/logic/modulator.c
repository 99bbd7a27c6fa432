#include "logic/modulator.h"

enum { OP, BITS, UNFOLD, QUALITY, RAW };

const ob_word ob_truth_tables[] = {{"xor", 6}, {"or", 14},  {"and", 8}, {"xnor", 9},
                                   {"nor", 1}, {"nand", 7}, {0}};

void ob_modulator_configure(ob_modulator *modulator, const ob_kernels *kernels,
                            const double *options) {
    /* Each doubling takes about 9 dB off the aliasing. */
    static const size_t points_per_frame[] = {
        [1] = OB_COARSE_POINTS, [2] = 10, [3] = OB_MAX_LOGIC_POINTS};
    modulator->kernels = kernels;
    modulator->formula = ob_formula_for((int)options[OP], (int)options[BITS], options[UNFOLD] > 0);
    modulator->points_per_frame = points_per_frame[(size_t)options[QUALITY]];
    modulator->raw = options[RAW] > 0;
    if (modulator->raw) {
        ob_modulator_reset(modulator); /* or the clean form would resume with old sound */
    }
}

void ob_modulator_reset(ob_modulator *modulator) {
    modulator->history = (ob_logic_history){0};
}

void ob_modulator_run(ob_modulator *modulator, const ob_input *a, const ob_input *b, float *out,
                      size_t frames) {
    if (modulator->raw) {
        const ob_signal inputs[] = {{a->samples, a->moves}, {b->samples, b->moves}};
        modulator->kernels->logic_raw(&modulator->formula, inputs, out, frames);
    } else {
        modulator->kernels->logic_clean(&modulator->formula, &modulator->history,
                                        modulator->points_per_frame, a, b, out, frames);
    }
}
