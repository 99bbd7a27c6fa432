/* logic.inc: the formula of bitwise logical modulation, and its raw kernel. Lanes run across
 * frames. */

KERNEL ivec sized_to_integer(vec size, vec x) {
    return with_sign_of(round_product(least(size, splat(1)), 0x1p23F - 1), x);
}

/* `x` is not NaN. */
KERNEL ivec to_integer(vec x) {
    return sized_to_integer(magnitude(x), x);
}

KERNEL ivec any_to_integer(vec x) {
    return sized_to_integer(from_bits(bits_of(magnitude(x)) & is_usable(magnitude(x))), x);
}

KERNEL ivec apply(ob_formula formula, ivec a, ivec b) {
    const ivec result =
        formula.one ^ (b & formula.with_b) ^ (a & (formula.with_a ^ (b & formula.with_both)));
    if (!formula.unfold) {
        return result;
    }
    const ivec wrong_sign = MASK((a ^ result) < 0);
    return (result ^ wrong_sign) - wrong_sign;
}

KERNEL vec raw_lanes(ob_formula formula, vec a, vec b) {
    return CONVERT(apply(formula, any_to_integer(a), any_to_integer(b)), vec) * 0x1p-23F;
}

SELDOM void logic_raw_in_general(const ob_formula *formula, const ob_signal *in, float *out,
                                 size_t frames) {
    const float held[] = {in[0].samples[0], in[1].samples[0]}; /* they may lie in the output */
    for (size_t done = 0; done < frames;) {
        const size_t count = frames - done < LANES ? 1 : LANES; /* NOLINT(bugprone-branch-clone) */
        vec inputs[2];
        UNROLLED for (size_t k = 0; k < 2; k++) {
            const float *at = in[k].stride ? in[k].samples + done : &held[k];
            inputs[k] = in[k].stride && count == LANES ? load(at) : splat(*at);
        }
        float lanes[LANES];
        store(count == LANES ? out + done : lanes, raw_lanes(*formula, inputs[0], inputs[1]));
        if (count < LANES) {
            out[done] = lanes[0];
        }
        done += count;
    }
}

KERNEL void logic_raw(const ob_formula *chosen, const ob_signal *in, float *out, size_t frames) {
    const ob_formula formula = *chosen;
    if (formula.unfold || !(in[0].stride & in[1].stride) || frames % LANES != 0) {
        logic_raw_in_general(chosen, in, out, frames);
        return;
    }
    const float *a = in[0].samples;
    const float *b = in[1].samples;
    for (size_t i = 0; i < frames; i += LANES) {
        store(out + i, raw_lanes(formula, load(a + i), load(b + i)));
    }
}
