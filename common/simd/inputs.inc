/* inputs.inc: kernels that make a host's signals safe, and notice those that hold still. */

/* Bit for bit, so that NaN equals itself. Pd passes even an unconnected inlet as a full block, and
 * this test is what makes that cheap. */
KERNEL bool all_equal(const float *samples, size_t count, float value) {
    const ivec wanted = bits_of(splat(value));
    ivec differences = {0};
    if (count == OB_SPAN) {
        UNROLLED for (size_t i = 0; i < OB_SPAN; i += LANES) {
            differences |= bits_of(load(samples + i)) ^ wanted;
        }
    } else {
        for (size_t i = 0; i < count; i++) {
            differences |= bits_of(splat(samples[i])) ^ wanted;
        }
    }
    return !any(differences);
}

/* ob_safe() on every lane. */
KERNEL vec safe_lanes(vec x, float min, float max) {
    const vec size = from_bits(bits_of(x) & INT32_MAX);
    const ivec usable = MASK(size >= OB_TINY) & MASK(size <= OB_LARGEST);
    return clamp(from_bits(bits_of(x) & usable), splat(min), splat(max));
}

KERNEL void copy_safely(float *to, const float *from, size_t frames, float min, float max) {
    size_t i = 0;
    for (; i + LANES <= frames; i += LANES) {
        store(to + i, safe_lanes(load(from + i), min, max));
    }
    for (; i < frames; i++) {
        to[i] = ob_safe(from[i], min, max);
    }
}

KERNEL void read_changed_input(ob_input *input, const float *samples, size_t count, float *copy) {
    input->moves = !all_equal(samples, count, samples[0]);
    input->cached = !input->moves;
    if (input->moves) {
        copy_safely(copy, samples, count, input->min, input->max);
        input->samples = copy;
    } else {
        input->given = samples[0];
        input->held = ob_safe(samples[0], input->min, input->max);
        input->samples = &input->held;
    }
}

/* The usual span is a whole one in which nothing has changed, so that gets a loop to itself. */
KERNEL size_t count_unchanged(ob_input *inputs, const ob_signal *signals, size_t count) {
    size_t i = 0;
    while (i < count && inputs[i].cached &&
           (signals[i].stride ? all_equal(signals[i].samples, OB_SPAN, inputs[i].given)
                              : all_equal(signals[i].samples, 1, inputs[i].given))) {
        inputs[i++].changed = false;
    }
    return i;
}

SELDOM void read_remaining(ob_input *inputs, const ob_signal *signals, size_t count, size_t first,
                           size_t frames, float (*copies)[OB_SPAN]) {
    for (size_t i = 0; i < count; i++) {
        if (signals[i].stride == 0 && first > 0) { /* read already, and perhaps overwritten */
            inputs[i].changed = false;
            continue;
        }
        const float *samples = signals[i].samples + first;
        const size_t length = signals[i].stride ? frames : 1;
        inputs[i].changed = !inputs[i].cached || !all_equal(samples, length, inputs[i].given);
        if (inputs[i].changed) {
            read_changed_input(&inputs[i], samples, length, copies[i]);
        }
    }
}

KERNEL void read_inputs(ob_input *inputs, const ob_signal *signals, size_t count, size_t first,
                        size_t frames, float (*copies)[OB_SPAN]) {
    const size_t done =
        first == 0 && frames == OB_SPAN ? count_unchanged(inputs, signals, count) : 0;
    if (done < count) {
        read_remaining(inputs + done, signals + done, count - done, first, frames, copies + done);
    }
}
