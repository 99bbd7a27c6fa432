/* steps.inc: the renderer's kernels. */

KERNEL void render_raw(const ob_edges *edges, float *out, size_t frames) {
    size_t done = 0;
    float level = edges->first_level;
    for (size_t i = 0; i < edges->count; i++) {
        const size_t frame = ob_frame_of(edges->at[i].time);
        fill(out + done, level, frame - done);
        done = frame;
        level = edges->at[i].level;
    }
    fill(out + done, level, frames - done);
}

/* Writes the pin's level into the ring from `from` up to `to`, in whole vectors. */
KERNEL void extend(float *ring, size_t from, size_t to, float level) {
    for (size_t place = from; place < to; place += LANES) {
        store(ring + place % OB_STEP_RING, splat(level));
    }
}

/* Adds a step of the given height to the ring, `early` before the frame at `place`.
 *
 * The ring is touched only in aligned vectors, and the table's padding takes up the slack. So each
 * load meets the whole of an earlier store, and does not stall waiting for two halves. */
KERNEL void add_step(float *ring, size_t place, uint32_t early, float height) {
    enum { X_BITS = OB_TIME_BITS - OB_STEP_PHASE_BITS };
    const ob_step_row *rows = ob_tables->step[early >> X_BITS];
    const vec x = splat((float)(early % (1U << X_BITS)) / (1U << X_BITS));
    const size_t slack = place % LANES;

    UNROLLED for (size_t i = 0; i < OB_STEP_TAPS + LANES; i += LANES) {
        const size_t column = OB_STEP_PAD - slack + i;
        vec step = load(&rows[OB_STEP_TERMS - 1][column]);
        UNROLLED for (size_t term = OB_STEP_TERMS - 1; term > 0; term--) {
            step = multiply_add(step, x, load(&rows[term - 1][column]));
        }
        float *sum = ring + (place - slack + i) % OB_STEP_RING;
        store(sum, multiply_add(step, splat(height), load(sum)));
    }
}

KERNEL void render_clean(ob_step_buffer *steps, const ob_edges *edges, float *out, size_t frames) {
    const size_t now = steps->now;
    size_t horizon = steps->horizon;
    float level = edges->first_level;

    if (edges->count == 0 && horizon <= now) {
        fill(out, level, frames);
    } else {
        horizon = horizon > now ? horizon : now - now % LANES;
        for (size_t i = 0; i < edges->count; i++) {
            const ob_edge edge = edges->at[i];
            const size_t frame = ob_frame_of(edge.time);
            const size_t place = now + frame;
            const size_t reach = place - place % LANES + OB_STEP_TAPS + LANES;
            extend(steps->ring, horizon, reach, level);
            add_step(steps->ring, place, (uint32_t)(ob_frame_end(frame) - edge.time),
                     edge.level - level);
            horizon = reach;
            level = edge.level;
        }
        extend(steps->ring, horizon, now + frames, level);
        const size_t before_wrap = ob_fewer(frames, OB_STEP_RING - now);
        copy(out, steps->ring + now, before_wrap);
        if (before_wrap < frames) {
            copy(out + before_wrap, steps->ring, frames - before_wrap);
        }
    }
    steps->now = (now + frames) % OB_STEP_RING;
    steps->horizon = horizon > now + frames ? steps->now + (horizon - now - frames) : 0;
}
