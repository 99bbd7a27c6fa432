/* bitlogic.c: bitwise logical modulation of any two signals. */
#include "core/dsp.h"

enum { A, B };
enum { OP, BITS, UNFOLD, QUALITY, RAW };

static const ob_param inputs[] = {[A] = OB_AUDIO_INPUT("a"), [B] = OB_AUDIO_INPUT("b")};

static const ob_word truth_tables[] = {{"xor", 6}, {"or", 14},  {"and", 8}, {"xnor", 9},
                                       {"nor", 1}, {"nand", 7}, {0}};

static const ob_param options[] = {
    [OP] = {"op", .kind = OB_WHOLE, .max = 15, .initial = 6, .words = truth_tables,
            .argument = true},
    [BITS] = {"bits", .kind = OB_WHOLE, .min = 1, .max = OB_LOGIC_BITS, .initial = OB_LOGIC_BITS},
    [UNFOLD] = OB_SWITCH_OPTION("unfold"),
    [QUALITY] = {"quality", .kind = OB_WHOLE, .min = 1, .max = 3, .initial = 1},
    [RAW] = OB_SWITCH_OPTION("raw"),
};

typedef struct {
    const ob_kernels *kernels;
    ob_formula formula;
    size_t points_per_frame;
    bool raw;
    ob_logic_history history;
} bitlogic;

static void reset(void *state) {
    bitlogic *self = state;
    self->history = (ob_logic_history){0};
}

static void configure(void *state, const ob_setup *setup) {
    /* Each doubling takes 6 dB off the aliasing. */
    static const size_t points_per_frame[] = {[1] = 16, [2] = 64, [3] = 256};
    bitlogic *self = state;
    const double *option = setup->options;
    self->kernels = setup->kernels;
    self->formula = ob_formula_for((int)option[OP], (int)option[BITS], option[UNFOLD] > 0);
    self->points_per_frame = points_per_frame[(size_t)option[QUALITY]];
    self->raw = option[RAW] > 0;
    if (self->raw) {
        reset(self); /* or the clean form would resume with old sound */
    }
}

static size_t render(void *state, const ob_input *in, float *const *out, size_t frames) {
    bitlogic *self = state;
    if (self->raw) {
        self->kernels->logic_raw(&self->formula, &in[A], &in[B], out[0], frames);
    } else {
        self->kernels->logic_clean(&self->formula, &self->history, self->points_per_frame, &in[A],
                                   &in[B], out[0], frames);
    }
    return frames;
}

const ob_object ob_bitlogic = {
    .name = "bitlogic",
    .class_name = "OneBitLogic",
    .summary = "bitwise logic on the samples of two signals",
    .inputs = inputs,
    .input_count = OB_COUNT(inputs),
    .options = options,
    .option_count = OB_COUNT(options),
    .output_count = 1,
    .latency = OB_LOGIC_LATENCY,
    .dsp = &(const ob_dsp){sizeof(bitlogic), 0, configure, reset, render},
};
