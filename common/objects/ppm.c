/* ppm.c: the pin pulse method. Thin pulses seldom collide, so a gate can mix them on one pin. */
#include "core/dsp.h"
#include "edges/bank.h"
#include "edges/gate.h"
#include "edges/renderer.h"

enum { OP, CLOCK, RAW };

static const ob_param inputs[] = {OB_BANK_INPUTS(0.03)};

static const ob_word gates[] = {
    [OB_GATE_OR] = {"or", 0}, [OB_GATE_XOR] = {"xor", 1}, [OB_GATE_AND] = {"and", 2}, {0}};

static const ob_param options[] = {
    [OP] = {"op", .kind = OB_CHOICE, .words = gates},
    [CLOCK] = OB_CLOCK_OPTION,
    [RAW] = OB_SWITCH_OPTION("raw"),
};

typedef struct {
    ob_bank bank;
    ob_gate gate;
    ob_renderer renderer;
    ob_voice voices[];
} ppm;

static void configure(void *state, const ob_setup *setup) {
    ppm *self = state;
    ob_bank_configure(&self->bank, self->voices, setup->voices, setup->sample_rate_hz,
                      setup->options[CLOCK]);
    self->gate = (ob_gate)setup->options[OP];
    ob_renderer_configure(&self->renderer, setup, setup->options[RAW] > 0);
}

static void reset(void *state) {
    ppm *self = state;
    ob_bank_reset(&self->bank);
}

static size_t render(void *state, const ob_input *in, float *const *out, size_t frames) {
    ppm *self = state;
    ob_bus bus;
    ob_edges pin;
    frames = ob_bank_run(&self->bank, in, frames, &bus);
    ob_renderer_begin(&self->renderer, &pin);
    ob_gate_run(self->gate, &bus, &pin);
    ob_renderer_run(&self->renderer, &pin, out[0], frames);
    return frames;
}

const ob_object ob_ppm = {
    .name = "ppm",
    .class_name = "OneBitPPM",
    .summary = "chords on one pin, by logic on thin pulses",
    .inputs = inputs,
    .input_count = OB_COUNT(inputs),
    .options = options,
    .option_count = OB_COUNT(options),
    .output_count = 1,
    .default_voices = 4,
    .latency = OB_PIN_LATENCY,
    .dsp = &(const ob_dsp){sizeof(ppm), sizeof(ob_voice), configure, reset, render},
};
