#include "edges/voice.h"

/* As a float, 0.1 is a shade over a tenth. Taking off that much keeps a raw pulse of width 0.1
 * high for 10 samples in 100, not 11. */
#define MARK_PER_WIDTH ((double)OB_CYCLE * (1 - 0x1p-24))

/* A counter's edges belong on ticks. The oscillator runs this share of a frame ahead, so that
 * rounding never puts an edge just after its tick, where the latch would hold it for the next. */
#define COUNTER_LEAD 0x1p-20

void ob_voices_configure(ob_voice *voices, size_t count, ob_voice_rules *rules, double sample_rate_hz, double clock_hz) {
    rules->step_per_hz = ob_step_per_hz(sample_rate_hz);
    rules->clock_hz = clock_hz;
    rules->clock = ob_latch_clock_at(clock_hz, sample_rate_hz);
    for (size_t i = 0; i < count; i++) {
        voices[i].settled = false;
    }
}

void ob_voice_reset(ob_voice *voice) {
    voice->settled = false;
    voice->oscillator.started = false;
    voice->latch.phase = 0;
}

static double fraction(float cycles) {
    return cycles - (float)(int32_t)cycles;
}

static inline ob_voice_controls controls_at(const ob_voice_inputs *in, size_t frame) {
    return (ob_voice_controls){ob_at(*in->freq, frame), ob_at(*in->width, frame),
                               ob_at(*in->phase, frame), ob_at(*in->sync, frame)};
}

static inline ob_pulse_shape free_shape(const ob_voice_rules *rules, ob_voice_controls now) {
    const float width = now.freq == 0 && rules->rests_at_zero ? 0 : now.width;
    return (ob_pulse_shape){
        .step = ob_limited_step(now.freq * rules->step_per_hz),
        .mark = width < 1 ? (ob_phase)(width * MARK_PER_WIDTH) : OB_CYCLE,
        .offset = now.phase == 0 ? 0 : (ob_phase)(fraction(now.phase) * (double)OB_CYCLE),
        .sync = now.sync,
    };
}

/* Period, mark and offset in whole ticks. */
static ob_pulse_shape counter_shape(const ob_voice_rules *rules, ob_voice_controls now) {
    ob_pulse_shape shape = free_shape(rules, now);
    if (now.freq == 0) {
        return shape;
    }
    const double period = fmax(round(rules->clock_hz / fabsf(now.freq)), 1);
    const double mark = fmax(round(now.width * period), now.width > 0 ? 1 : 0);
    const double offset = round(fraction(now.phase) * period);
    const double step = rules->clock_hz * rules->step_per_hz / period;
    /* Rounded up, so that what error there is adds to the lead and does not eat it. */
    shape.step = ob_limited_step(floor(copysign(step, now.freq)) + 1);
    shape.mark = (ob_phase)(mark / period * (double)OB_CYCLE);
    shape.offset = (ob_phase)(offset / period * (double)OB_CYCLE) +
                   ob_limited_step(step * COUNTER_LEAD);
    return shape;
}

/* Reads the inputs at each frame. Locals let the compiler keep the state in registers. */
static void follow_inputs(ob_voice *voice, const ob_voice_rules *rules, const ob_voice_inputs *in,
                          size_t frames, ob_edges *edges) {
    ob_oscillator oscillator = voice->oscillator;
    ob_voice_controls now = {0};
    for (size_t frame = 0; frame < frames; frame++) {
        now = controls_at(in, frame);
        const ob_pulse_shape shape =
            rules->clock_hz > 0 ? counter_shape(rules, now) : free_shape(rules, now);
        if (!ob_oscillator_glide(&oscillator, shape)) {
            const ob_pulse_shape copy = shape;
            voice->oscillator = oscillator;
            ob_oscillator_step(&voice->oscillator, &copy, frame, edges);
            oscillator = voice->oscillator;
        }
    }
    voice->oscillator = oscillator;
    voice->last = now;
    voice->settled = true;
}

static inline void run_oscillator(ob_voice *voice, const ob_voice_rules *rules,
                                  const ob_voice_inputs *in, size_t frames, ob_edges *edges) {
    const ob_voice_controls first = controls_at(in, 0);
    const ob_voice_controls *last = &voice->last;
    const bool moving = in->freq->stride | in->width->stride | in->phase->stride | in->sync->stride;
    const bool unchanged = voice->settled && first.freq == last->freq &&
                           first.width == last->width && first.phase == last->phase &&
                           first.sync == last->sync;
    const size_t followed = moving ? frames : unchanged ? 0 : 1;
    if (followed > 0) {
        if (voice->oscillator.started) { /* a clock, now switched off, may have held an edge back */
            ob_edges_set(edges, ob_frame_start(0), (float)ob_oscillator_is_high(&voice->oscillator));
        }
        follow_inputs(voice, rules, in, followed, edges);
    }
    ob_oscillator_hold(&voice->oscillator, followed, frames, edges);
}

static void run_counter(ob_voice *voice, const ob_voice_rules *rules, const ob_voice_inputs *in,
                        size_t frames, ob_edges *edges) {
    ob_edges unclocked;
    ob_edges_begin(&unclocked, (float)ob_oscillator_is_high(&voice->oscillator));
    run_oscillator(voice, rules, in, frames, &unclocked);
    ob_latch_run(&voice->latch, &rules->clock, &unclocked, frames, edges);
}

void ob_voice_run(ob_voice *voice, const ob_voice_rules *rules, const ob_voice_inputs *in,
                  size_t frames, ob_edges *edges) {
    if (rules->clock_hz > 0) {
        run_counter(voice, rules, in, frames, edges);
    } else {
        run_oscillator(voice, rules, in, frames, edges);
        voice->latch.level = edges->level;
    }
}
