/* pindrive.c: a pin at each rising zero crossing of a sound, as wide as the sound is loud. */
#include "edges/comparator.h"
#include "edges/renderer.h"

enum { IN, WIDTH };
enum { RAW };

static const ob_param inputs[] = {
    [IN] = OB_AUDIO_INPUT("in"),
    [WIDTH] = {"width", "ms", .max = 100, .initial = 0.2, .argument = true},
};

static const ob_param options[] = {[RAW] = OB_SWITCH_OPTION("raw")};

typedef struct {
    double time_per_ms;
    bool raw;
    float above_zero; /* the comparator's level */
    float peak;       /* since the last pin */
    int64_t pin_end;  /* as an ob_time, while the pin is high; it may lie spans ahead */
    ob_comparator comparator;
    ob_renderer renderer;
} pindrive;

static void configure(void *state, const ob_setup *setup) {
    pindrive *self = state;
    self->time_per_ms = setup->sample_rate_hz / 1000 * OB_FRAME;
    self->raw = setup->options[RAW] > 0;
    ob_renderer_configure(&self->renderer, setup, self->raw);
    ob_renderer_allow_lookahead(&self->renderer);
}

static void reset(void *state) {
    pindrive *self = state;
    self->peak = 0;
    self->pin_end = ob_frame_start(0);
}

static void end_pin_by(const pindrive *self, ob_time time, ob_edges *pin) {
    if (pin->level > 0 && self->pin_end <= time) {
        ob_edges_set(pin, (ob_time)self->pin_end, 0);
    }
}

/* Pins that overlap join, but one fired at a longer width does not outlast the present one. */
static void fire(pindrive *self, ob_time time, float width_ms, ob_edges *pin) {
    end_pin_by(self, time, pin);
    const double longest = width_ms * self->time_per_ms;
    const double left = pin->level > 0 ? (double)(self->pin_end - time) : 0;
    self->pin_end = time + (int64_t)ob_clamp(longest * self->peak, left, longest);
    self->peak = 0;
    ob_edges_set(pin, time, 1);
}

static size_t render(void *state, const ob_input *in, float *const *out, size_t frames) {
    pindrive *self = state;
    float samples[OB_SPAN];
    ob_edges crossings;
    ob_edges_begin(&crossings, self->above_zero);
    ob_comparator_run(&self->comparator, &in[IN], 0, !self->raw, frames, samples, &crossings);
    self->above_zero = crossings.level;

    ob_edges pin;
    ob_renderer_begin(&self->renderer, &pin);
    const ob_edge *next = crossings.at;
    for (size_t i = 0; i < frames; i++) {
        self->peak = fabsf(samples[i]) > self->peak ? fabsf(samples[i]) : self->peak;
        for (; next < crossings.at + crossings.count && next->time <= ob_frame_end(i); next++) {
            if (next->level > 0) {
                fire(self, next->time, ob_at(&in[WIDTH], i), &pin);
            }
        }
    }
    end_pin_by(self, ob_frame_end(frames - 1), &pin);
    self->pin_end -= pin.level > 0 ? ob_frame_end(frames) : 0;
    ob_renderer_run(&self->renderer, &pin, out[0], frames);
    return frames;
}

const ob_object ob_pindrive = {
    .name = "pindrive",
    .class_name = "OneBitPinDrive",
    .summary = "pin pulses that follow a voice or a guitar",
    OB_PARAMS(inputs, options),
    .output_count = 1,
    .latency = OB_PIN_LATENCY,
    .dsp = &(const ob_dsp){.size = sizeof(pindrive), OB_METHODS(configure, reset, render)},
};
