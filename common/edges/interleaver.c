#include "edges/interleaver.h"

/* A place on the bus, and the state of its pins there. */
typedef struct {
    const ob_bus_edge *next, *end;
    ob_pins pins;
    ob_phase high_share; /* the summed slots of the pins that are high */
} reader;

static ob_phase slot_length(const ob_interleaver *self, size_t slot) {
    return self->bounds[slot + 1] - self->bounds[slot];
}

static void find_slot(ob_interleaver *self) {
    self->slot = 0;
    while (self->phase >= self->bounds[self->slot + 1]) {
        self->slot++;
    }
}

void ob_interleaver_configure(ob_interleaver *interleaver, double sample_rate_hz,
                              const double *weights, size_t count) {
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += weights[i];
    }
    interleaver->step_per_hz = ob_step_per_hz(sample_rate_hz);
    interleaver->slot_count = count;
    interleaver->silent = total == 0;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += weights[i];
        interleaver->bounds[i + 1] =
            sum < total ? (ob_phase)fmin(sum * (double)OB_CYCLE / total, (double)OB_CYCLE)
                        : OB_CYCLE;
    }
    find_slot(interleaver);
}

void ob_interleaver_reset(ob_interleaver *interleaver) {
    interleaver->phase = 0;
    interleaver->started = false;
    find_slot(interleaver);
}

size_t ob_interleaver_max_frames(const ob_interleaver *interleaver) {
    /* One more edge a frame, for a change to or from rate 0. */
    const size_t edges_per_frame = interleaver->slot_count * OB_MAX_CYCLES_PER_FRAME + 1;
    return (OB_MAX_EDGES - OB_MAX_BUS_EDGES - 1) / edges_per_frame;
}

static float level(const ob_interleaver *self, const reader *bus, bool mean) {
    if (self->silent) {
        return 0;
    }
    return mean ? (float)(int32_t)(bus->high_share / (ob_phase)((double)OB_CYCLE * OB_LEVEL_STEP)) *
                      OB_LEVEL_STEP
                : ob_pin_level(bus->pins, self->slot);
}

/* Follows the bus up to and including `time`. */
static inline void follow(const ob_interleaver *self, reader *bus, ob_time time, bool mean,
                          ob_edges *out) {
    for (; bus->next < bus->end && bus->next->time <= time; bus->next++) {
        const uint32_t pin = bus->next->pin;
        bus->pins ^= 1U << pin;
        bus->high_share += (bus->pins >> pin & 1U ? 1 : -1) * slot_length(self, pin);
        ob_edges_set(out, bus->next->time, level(self, bus, mean));
    }
}

static void switch_slots(ob_interleaver *self, reader *bus, size_t frame, ob_phase step,
                         ob_edges *out) {
    self->phase += step;
    while (self->phase >= self->bounds[self->slot + 1]) {
        const ob_time time = ob_ramp_passed(ob_ramp_in_frame(frame, step),
                                            self->phase - self->bounds[self->slot + 1]);
        follow(self, bus, time, false, out);
        if (++self->slot == self->slot_count) {
            self->slot = 0;
            self->phase -= OB_CYCLE;
        }
        ob_edges_set(out, time, level(self, bus, false));
    }
}

static bool is_mean(const ob_interleaver *self, float rate_hz) {
    return rate_hz == 0 || rate_hz * self->step_per_hz > (double)OB_CYCLE * OB_MAX_CYCLES_PER_FRAME;
}

void ob_interleaver_run(ob_interleaver *interleaver, const ob_bus *bus, const ob_input *rate_hz,
                        size_t frames, ob_edges *out) {
    reader place = {bus->at, bus->at + bus->count, bus->first_levels, 0};
    for (size_t pin = 0; pin < interleaver->slot_count; pin++) {
        place.high_share += place.pins >> pin & 1U ? slot_length(interleaver, pin) : 0;
    }
    for (size_t frame = 0; frame < frames; frame++) {
        const float rate = ob_at(rate_hz, frame);
        const bool mean = is_mean(interleaver, rate);
        if (frame == 0 || mean != is_mean(interleaver, ob_at(rate_hz, frame - 1))) {
            ob_edges_set(out, ob_frame_start(frame), level(interleaver, &place, mean));
        }
        if (interleaver->started && !mean) {
            switch_slots(interleaver, &place, frame, (ob_phase)(rate * interleaver->step_per_hz),
                         out);
        }
        interleaver->started = true;
        follow(interleaver, &place, ob_frame_end(frame), mean, out);
    }
}
