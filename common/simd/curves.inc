/* curves.inc: the resampler's kernels. Lanes run across the taps of one tick. */

KERNEL float read_curve(const float *samples, float x) {
    const ob_curve_row *rows = ob_tables->curve;
    vec sum = {0};
    UNROLLED for (size_t tap = 0; tap < OB_CURVE_TAPS; tap += LANES) {
        vec weight = load(&rows[OB_CURVE_TERMS - 1][tap]);
        UNROLLED for (size_t term = OB_CURVE_TERMS - 1; term > 0; term--) {
            weight = multiply_add(weight, splat(x), load(&rows[term - 1][tap]));
        }
        sum = multiply_add(weight, load(samples + tap), sum);
    }
    return sum_lanes(sum);
}

KERNEL void spread_moments(const float *moments, float *samples) {
    const ob_curve_row *rows = ob_tables->curve;
    UNROLLED for (size_t tap = 0; tap < OB_CURVE_TAPS; tap += LANES) {
        vec share = {0};
        UNROLLED for (size_t term = 0; term < OB_CURVE_TERMS; term++) {
            share = multiply_add(splat(moments[term]), load(&rows[term][tap]), share);
        }
        store(samples + tap, load(samples + tap + 1) + share);
    }
}
