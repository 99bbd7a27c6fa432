#include "edges/voice.h"

/* As a float, 0.1 is a shade over a tenth. Taking off that much keeps a raw pulse of width 0.1
 * high for 10 samples in 100, not 11. */
#define MARK_PER_WIDTH ((double)OB_CYCLE * (1 - 0x1p-24))

/* A counter's edges belong on ticks. The oscillator runs this share of a frame ahead, so that
 * rounding never puts an edge just after its tick, where the latch would hold it for the next. */
#define COUNTER_LEAD 0x1p-20

void ob_voice_rules_set(ob_voice_rules *rules, double sample_rate_hz, double clock_hz) {
    rules->step_per_hz = ob_step_per_hz(sample_rate_hz);
    rules->clock_hz = clock_hz;
    rules->clock = ob_latch_clock_at(clock_hz, sample_rate_hz);
}

void ob_voice_reset(ob_voice *voice) {
    voice->oscillator.started = false;
    voice->latch.phase = 0;
}

static double fraction(float cycles) {
    return cycles - (float)(int32_t)cycles;
}

static inline ob_pulse_shape free_shape(const ob_voice_rules *rules, const ob_voice_inputs *in,
                                        size_t frame) {
    const float freq = ob_at(in->freq, frame);
    const float width = freq == 0 && rules->rests_at_zero ? 0 : ob_at(in->width, frame);
    return (ob_pulse_shape){
        .step = ob_limited_step(freq * rules->step_per_hz),
        .mark = width < 1 ? (ob_phase)(width * MARK_PER_WIDTH) : OB_CYCLE,
        .offset = (ob_phase)(fraction(ob_at(in->phase, frame)) * (double)OB_CYCLE),
        .sync = ob_at(in->sync, frame),
    };
}

/* Period, mark and offset in whole ticks. */
static ob_pulse_shape counter_shape(const ob_voice_rules *rules, const ob_voice_inputs *in,
                                    size_t frame) {
    ob_pulse_shape shape = free_shape(rules, in, frame);
    const double freq = ob_at(in->freq, frame);
    if (freq == 0) {
        return shape;
    }
    const double width = ob_at(in->width, frame);
    const double period = fmax(round(rules->clock_hz / fabs(freq)), 1);
    const double mark = fmax(round(width * period), width > 0 ? 1 : 0);
    const double offset = round(fraction(ob_at(in->phase, frame)) * period);
    const double step = rules->clock_hz * rules->step_per_hz / period;
    /* Rounded up, so that what error there is adds to the lead and does not eat it. */
    shape.step = ob_limited_step(floor(copysign(step, freq)) + 1);
    shape.mark = (ob_phase)(mark / period * (double)OB_CYCLE);
    shape.offset = (ob_phase)(offset / period * (double)OB_CYCLE) +
                   ob_limited_step(step * COUNTER_LEAD);
    return shape;
}

typedef ob_pulse_shape shape_reader(const ob_voice_rules *, const ob_voice_inputs *, size_t);

static inline void run_oscillator(ob_oscillator *oscillator, shape_reader *read_shape,
                                  const ob_voice_rules *rules, const ob_voice_inputs *in,
                                  size_t frames, ob_edges *edges) {
    if (oscillator->started) {
        ob_edges_set(edges, ob_frame_start(0), ob_oscillator_is_high(oscillator) ? 1.0F : 0.0F);
    }
    /* Inputs that hold still may yet differ from the last span's, so frame 0 always reads them. */
    const bool moving = in->freq.stride | in->width.stride | in->phase.stride | in->sync.stride;
    const size_t stepped = moving ? frames : 1;
    for (size_t frame = 0; frame < stepped; frame++) {
        const ob_pulse_shape shape = read_shape(rules, in, frame);
        ob_oscillator_move(oscillator, &shape, frame, edges);
    }
    ob_oscillator_hold(oscillator, stepped, frames, edges);
}

static void run_counter(ob_voice *voice, const ob_voice_rules *rules, const ob_voice_inputs *in,
                        size_t frames, ob_edges *edges) {
    ob_edges unclocked;
    ob_edges_begin(&unclocked, ob_oscillator_is_high(&voice->oscillator) ? 1.0F : 0.0F);
    run_oscillator(&voice->oscillator, counter_shape, rules, in, frames, &unclocked);
    ob_latch_run(&voice->latch, &rules->clock, &unclocked, frames, edges);
}

void ob_voice_run(ob_voice *voice, const ob_voice_rules *rules, const ob_voice_inputs *in,
                  size_t frames, ob_edges *edges) {
    if (rules->clock_hz > 0) {
        run_counter(voice, rules, in, frames, edges);
    } else {
        run_oscillator(&voice->oscillator, free_shape, rules, in, frames, edges);
        voice->latch.level = edges->level;
    }
}
