/* cosines.inc: the cosine kernel. */

/* cos 2t = 1 - 2 sin^2 t. Taylor's series for sin t reaches a float's precision within the quarter
 * turn that t spans, and at 0 the result is exact. */
KERNEL void cosines(float *phases) {
    static const float series[] = {
        1, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880, -1 / 39916800.0F, 1 / 6227020800.0F};
    enum { TERMS = sizeof series / sizeof series[0] };
    for (size_t i = 0; i < OB_SPAN; i += LANES) {
        const vec angle = load(phases + i) * (float)OB_PI;
        vec sum = splat(series[TERMS - 1]);
        UNROLLED for (size_t term = TERMS - 1; term > 0; term--) {
            sum = multiply_add(sum, angle * angle, splat(series[term - 1]));
        }
        const vec sine = sum * angle;
        store(phases + i, multiply_add(sine * sine, splat(-2), splat(1)));
    }
}
