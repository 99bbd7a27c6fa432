/* inputs.inc: kernels that make a host's signals safe, and notice those that hold still. */

/* Pd passes even an unconnected inlet as a full block, so this test is what makes it cheap. */
KERNEL bool holds_still(const float *samples, size_t frames) {
    if (frames == OB_SPAN) {
        const ivec first = bits_of(splat(samples[0]));
        ivec differences = {0};
        UNROLLED for (size_t i = 0; i < OB_SPAN; i += LANES) {
            differences |= bits_of(load(samples + i)) ^ first;
        }
        return !any(differences);
    }
    return memcmp(samples, samples + 1, (frames - 1) * sizeof *samples) == 0;
}

/* ob_safe() on every lane. */
KERNEL vec safe_lanes(vec x, ob_range range) {
    const vec size = from_bits(bits_of(x) & INT32_MAX);
    const ivec usable = MASK(size >= OB_TINY) & MASK(size <= OB_LARGEST);
    return clamp(from_bits(bits_of(x) & usable), splat(range.min), splat(range.max));
}

KERNEL void copy_safely(float *to, const float *from, ob_range range, size_t frames) {
    size_t i = 0;
    for (; i + LANES <= frames; i += LANES) {
        store(to + i, safe_lanes(load(from + i), range));
    }
    for (; i < frames; i++) {
        to[i] = ob_safe(from[i], range.min, range.max);
    }
}

KERNEL void read_inputs(const ob_signal *signals, const ob_range *ranges, size_t count,
                        size_t first, size_t frames, float (*copies)[OB_SPAN], ob_signal *safe) {
    for (size_t i = 0; i < count; i++) {
        const float *samples = signals[i].samples + first * signals[i].stride;
        const bool moves = signals[i].stride != 0 && !holds_still(samples, frames);
        if (moves) {
            copy_safely(copies[i], samples, ranges[i], frames);
        } else {
            copies[i][0] = ob_safe(samples[0], ranges[i].min, ranges[i].max);
        }
        safe[i] = (ob_signal){copies[i], moves};
    }
}
