/* steps.inc: the renderer's kernels. */

/* Writes `count` frames of one level: a constant number of whole vectors, so that nothing about it
 * has to be predicted. */
KERNEL void lay_level(float *to, float level, size_t count) {
    UNROLLED for (size_t i = 0; i < count; i += LANES) {
        store(to + i, splat(level));
    }
}

enum { MOST_VECTORS = OB_STEP_TAPS / LANES + 1, CROWD = 24 };

/* Every frame chooses between its level and each edge's, which takes no branch. */
KERNEL void choose_levels(const ob_edges *edges, float *out) {
    static const int32_t lanes[] = {0, 1, 2, 3, 4, 5, 6, 7};
    ivec levels[OB_SPAN / LANES];
    UNROLLED for (size_t i = 0; i < OB_SPAN / LANES; i++) {
        levels[i] = bits_of(splat(edges->first_level));
    }
    for (const ob_edge *edge = edges->at; edge < edges->at + edges->count; edge++) {
        const ivec frames_ahead = (int32_t)ob_frame_of(edge->time) - load_whole(lanes);
        UNROLLED for (size_t i = 0; i < OB_SPAN / LANES; i++) {
            levels[i] = either(MASK(frames_ahead > (int32_t)(i * LANES)),
                               bits_of(splat(edge->level)), levels[i]);
        }
    }
    UNROLLED for (size_t i = 0; i < OB_SPAN / LANES; i++) {
        store(out + i * LANES, from_bits(levels[i]));
    }
}

KERNEL void render_raw(ob_step_tail *tail, const ob_edges *edges, float *out, size_t frames) {
    lay_level(tail->samples, edges->level, OB_TAIL);
    if (frames == OB_SPAN && edges->count < 2 * (size_t)LANES) {
        choose_levels(edges, out);
        return;
    }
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

/* Adds the step of one edge to the vectors that it reaches. They are aligned, and the table's
 * padding takes up the slack. So a load meets the whole of an earlier store, and does not stall
 * waiting for two halves. */
KERNEL INLINED void add_step(vec *sums, size_t vectors, size_t margin, ob_time time, float height) {
    _Static_assert(OB_STEP_PHASE_BITS + OB_STEP_X_BITS == OB_TIME_BITS, "they share a time");
    const uint32_t early = (uint32_t)-time % OB_FRAME;
    const ob_step_window *windows =
        (margin ? ob_tables->short_step : ob_tables->long_step)[early >> OB_STEP_X_BITS];
    const vec x = CONVERT(((ivec){0} - time) & ((1 << OB_STEP_X_BITS) - 1), vec);
    const size_t start = OB_STEP_STRIDE - ob_frame_of(time) % LANES;
    UNROLLED for (size_t i = 0; i < vectors; i++) {
        const size_t tap = margin + i * LANES;
        const ob_step_window *window = windows + tap / OB_STEP_STRIDE;
        const size_t column = start + tap % OB_STEP_STRIDE;
        vec step = load(&(*window)[OB_STEP_TERMS - 1][column]);
        UNROLLED for (size_t term = OB_STEP_TERMS - 1; term > 0; term--) {
            step = multiply_add(step, x, load(&(*window)[term - 1][column]));
        }
        sums[i] = multiply_add(step, splat(height), sums[i]);
    }
}

/* In a crowd, edges that reach the same vectors are added while those stay in registers. Otherwise
 * guessing whether they do would cost more than it saves. The sums are the same either way. */
KERNEL INLINED void add_steps(float *output, size_t margin, const ob_edges *edges, bool crowded) {
    const size_t vectors = MOST_VECTORS - 2 * margin / LANES;
    const ob_edge *end = edges->at + edges->count;
    float level = edges->first_level;
    for (const ob_edge *edge = edges->at; edge < end;) {
        const size_t first = ob_frame_of(edge->time) / LANES * LANES;
        float *reached = output + margin + first;
        vec sums[MOST_VECTORS];
        UNROLLED for (size_t i = 0; i < vectors; i++) {
            sums[i] = load(reached + i * LANES);
        }
        do {
            add_step(sums, vectors, margin, edge->time, edge->level - level);
            level = edge++->level;
        } while (crowded && edge < end && edge->time < ob_frame_start(first + LANES));
        UNROLLED for (size_t i = 0; i < vectors; i++) {
            store(reached + i * LANES, sums[i]);
        }
        lay_level(reached + vectors * LANES, level, OB_SPAN + margin - LANES);
    }
}

/* Inlined, so that `margin` is a constant in each of its two uses. */
KERNEL INLINED void render_steps(size_t margin, ob_step_tail *tail, const ob_edges *edges,
                                 float *out, size_t frames) {
    _Alignas(64) float output[OB_SPAN + OB_TAIL + OB_SPAN];
    copy_whole(output, tail->samples, OB_TAIL);
    lay_level(output + OB_TAIL, edges->first_level, OB_SPAN);
    if (edges->count < CROWD) {
        add_steps(output + OB_LOOKAHEAD, margin, edges, false);
    } else {
        add_steps(output + OB_LOOKAHEAD, margin, edges, true);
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
