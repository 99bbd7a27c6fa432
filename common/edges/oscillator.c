#include "edges/oscillator.h"

/* The oscillator at an instant. The position is not wrapped. */
typedef struct {
    ob_time time;
    ob_phase position, mark;
} moment;

/* The whole cycles that a phase passes as it moves along a line, in the order that it does. */
typedef struct {
    ob_ramp ramp;
    ob_phase excess; /* how far past the next one the line ends; negative when none is left */
} crossings;

static crossings find_crossings(ob_time first, ob_time last, ob_phase from, ob_phase to) {
    const bool forwards = to >= from;
    const ob_phase travel = forwards ? to - from : from - to;
    const ob_phase distance = forwards ? OB_CYCLE - ob_wrap(from) : ob_wrap(from) + 1;
    if (distance > travel) {
        return (crossings){.excess = -1};
    }
    return (crossings){ob_ramp_over(first, last, travel), travel - distance};
}

static ob_time next_crossing(const crossings *line) {
    return line->excess < 0 ? INT32_MAX : ob_ramp_passed(line->ramp, line->excess);
}

/* The pin changes whenever the position, or the position less the mark, passes a whole cycle. */
static void sweep(moment from, moment to, ob_edges *edges) {
    crossings starts = find_crossings(from.time, to.time, from.position, to.position);
    crossings marks =
        find_crossings(from.time, to.time, from.position - from.mark, to.position - to.mark);
    while (starts.excess >= 0 || marks.excess >= 0) {
        crossings *sooner = next_crossing(&starts) <= next_crossing(&marks) ? &starts : &marks;
        ob_edges_toggle(edges, next_crossing(sooner));
        sooner->excess -= OB_CYCLE;
    }
}

static void jump(moment to, ob_edges *edges) {
    ob_edges_set(edges, to.time, ob_wrap(to.position) < to.mark ? 1.0F : 0.0F);
}

static ob_phase part_of(ob_phase whole, double share) {
    return (ob_phase)((double)whole * share);
}

void ob_oscillator_step(ob_oscillator *oscillator, ob_pulse_shape shape, size_t frame,
                        ob_edges *edges) {
    const ob_pulse_shape *last = &oscillator->last;
    const ob_phase step = (last->step + shape.step) / 2;
    const ob_phase shift = ob_short_way(shape.offset - last->offset);
    const moment from = {ob_frame_start(frame), oscillator->position, last->mark};
    moment to = {ob_frame_end(frame), from.position + step + shift, shape.mark};

    if (!oscillator->started) {
        to.position = from.position + shift;
        jump(to, edges);
    } else if (ob_rises(last->sync, shape.sync)) {
        const double after = shape.sync / ((double)shape.sync - last->sync); /* of the frame */
        moment sync = {to.time - (ob_time)(after * (OB_FRAME - 1)),
                       from.position + part_of(step + shift, 1 - after),
                       from.mark + part_of(to.mark - from.mark, 1 - after)};
        sync.mark = sync.mark < 0 ? 0 : sync.mark > OB_CYCLE ? OB_CYCLE : sync.mark;
        sweep(from, sync, edges);
        sync.position = shape.offset - part_of(shift, after);
        jump(sync, edges);
        to.position = shape.offset + part_of(step, after);
        sweep(sync, to, edges);
    } else {
        sweep(from, to, edges);
    }
    *oscillator = (ob_oscillator){ob_wrap(to.position), shape, true};
}
