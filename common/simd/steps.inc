/* steps.inc: the renderer's kernels. */

/* Writes `count` frames of one level: a constant number of whole vectors, so that nothing about it
 * has to be predicted. */
KERNEL void lay_level(float *to, float level, size_t count) {
    UNROLLED for (size_t i = 0; i < count; i += LANES) {
        store(to + i, splat(level));
    }
}

KERNEL void render_raw(ob_step_tail *tail, const ob_edges *edges, float *out, size_t frames) {
    size_t done = 0;
    float level = edges->first_level;
    for (size_t i = 0; i < edges->count; i++) {
        const size_t frame = ob_frame_of(edges->at[i].time);
        fill(out + done, level, frame - done);
        done = frame;
        level = edges->at[i].level;
    }
    fill(out + done, level, frames - done);
    lay_level(tail->samples, level, OB_TAIL);
}

/* Adds the step of one edge to the output, and returns where that step ends.
 *
 * The output is touched only in aligned vectors, and the table's padding takes up the slack. So a
 * load meets the whole of an earlier store, and does not stall waiting for two halves. */
KERNEL float *add_step(float *output, size_t margin, ob_time time, float height) {
    enum { X_BITS = OB_TIME_BITS - OB_STEP_PHASE_BITS };
    const size_t frame = ob_frame_of(time);
    const size_t slack = frame % LANES;
    const uint32_t early = (uint32_t)(ob_frame_end(frame) - time);
    const ob_step_row *rows =
        (margin ? ob_tables->short_step : ob_tables->long_step)[early >> X_BITS];
    const vec x = splat((float)(early % (1U << X_BITS)) / (1U << X_BITS));

    const float *column = (const float *)rows + OB_STEP_PAD - slack;
    float *sum = output + frame - slack;
    UNROLLED for (size_t i = margin; i < OB_STEP_TAPS - margin + LANES; i += LANES) {
        vec step = load(column + i + (size_t)(OB_STEP_TERMS - 1) * OB_STEP_ROW);
        UNROLLED for (size_t term = OB_STEP_TERMS - 1; term > 0; term--) {
            step = multiply_add(step, x, load(column + i + (term - 1) * OB_STEP_ROW));
        }
        store(sum + i, multiply_add(step, splat(height), load(sum + i)));
    }
    return sum + OB_STEP_TAPS - margin + LANES;
}

/* Inlined, so that `margin` is a constant in each of its two uses. */
KERNEL __attribute__((always_inline)) void
render_steps(size_t margin, ob_step_tail *tail, const ob_edges *edges, float *out, size_t frames) {
    _Alignas(64) float output[OB_SPAN + OB_TAIL + OB_SPAN];
    float level = edges->first_level;
    copy_whole(output, tail->samples, OB_TAIL);
    lay_level(output + OB_TAIL, level, OB_SPAN);
    for (size_t i = 0; i < edges->count; i++) {
        float *after =
            add_step(output + OB_LOOKAHEAD, margin, edges->at[i].time, edges->at[i].level - level);
        level = edges->at[i].level;
        lay_level(after, level, OB_SPAN + margin - LANES);
    }
    copy(out, output + tail->skipped, frames);
    copy_whole(tail->samples, output + frames, OB_TAIL);
}

KERNEL void render_long(ob_step_tail *tail, const ob_edges *edges, float *out, size_t frames) {
    render_steps(0, tail, edges, out, frames);
}

KERNEL void render_short(ob_step_tail *tail, const ob_edges *edges, float *out, size_t frames) {
    render_steps(OB_SHORT_STEP_MARGIN, tail, edges, out, frames);
}
