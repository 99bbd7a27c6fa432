/* logic.inc: the kernels of bitwise logical modulation. Lanes run across frames.
 *
 * The clean form takes three passes. It fits a polynomial to each input over each frame. It applies
 * the formula at many points along them, and keeps only the result's moments: its sums weighted by
 * each power of time. It filters those back to samples. So the filters run once a frame, however
 * many points there are. */

/* Sums of the even and of the odd terms give the values at x and at -x for the price of one. */
_Static_assert(OB_CURVE_TERMS % 2 == 0, "terms are taken in pairs");

KERNEL ivec to_integer(vec x) {
    return round_product(clamp(x, splat(-1), splat(1)), 0x1p23F - 1);
}

/* The result as a whole number, not yet divided. */
KERNEL vec apply(ob_formula formula, vec a_lanes, vec b_lanes) {
    const ivec a = to_integer(a_lanes);
    const ivec b = to_integer(b_lanes);
    ivec result =
        formula.one ^ (b & formula.with_b) ^ (a & (formula.with_a ^ (b & formula.with_both)));
    if (formula.unfold) {
        const ivec wrong_sign = MASK((a ^ result) < 0);
        result = (result ^ wrong_sign) - wrong_sign;
    }
    return CONVERT(result, vec);
}

/* Writes out a span of the signal, and zeros to the end of its last vector. */
KERNEL void unpack(float *to, const ob_input *input, size_t frames) {
    if (frames % LANES != 0) {
        store(to + frames - frames % LANES, splat(0));
    }
    if (input->moves) {
        copy(to, input->samples, frames);
    } else {
        fill(to, input->samples[0], frames);
    }
}

KERNEL void logic_raw(const ob_formula *formula, const ob_input *a, const ob_input *b, float *out,
                      size_t frames) {
    float left[OB_SPAN];
    float right[OB_SPAN];
    float result[OB_SPAN];
    unpack(left, a, frames);
    unpack(right, b, frames);
    for (size_t i = 0; i < frames; i += LANES) {
        store(result + i, apply(*formula, load(left + i), load(right + i)) * 0x1p-23F);
    }
    copy(out, result, frames);
}

typedef struct {
    vec term[OB_CURVE_TERMS];
} terms;

/* Filters differences from a middle sample, so that a constant comes through to the last bit:
 * at 0.5 or 0.25 the least ripple would flip a top bit. */
KERNEL terms fit_curve(const float *samples) {
    const vec middle = load(samples + OB_CURVE_TAPS / 2);
    terms curve = {0};
    for (size_t tap = 0; tap < OB_CURVE_TAPS / 2; tap++) {
        const vec early = load(samples + tap) - middle;
        const vec late = load(samples + OB_CURVE_TAPS - 1 - tap) - middle;
        UNROLLED for (size_t k = 0; k < OB_CURVE_TERMS; k++) {
            curve.term[k] = multiply_add(k % 2 ? early - late : early + late,
                                         splat(ob_tables->curve[k][tap]), curve.term[k]);
        }
    }
    curve.term[0] += middle;
    return curve;
}

/* Every second term from `first` on, as a polynomial in the square of x. */
KERNEL vec half_of_curve(const terms *curve, size_t first, vec square) {
    vec sum = curve->term[first + OB_CURVE_TERMS - 2];
    UNROLLED for (size_t k = first + OB_CURVE_TERMS - 2; k > first; k -= 2) {
        sum = multiply_add(sum, square, curve->term[k - 2]);
    }
    return sum;
}

KERNEL terms measure_moments(ob_formula formula, const terms *a, const terms *b, size_t points) {
    const float spacing = 1 / (float)points;
    terms moments = {0};
    vec x = splat(-spacing / 2);
    for (size_t pair = 0; pair < points / 2; pair++) {
        x += spacing;
        const vec square = x * x;
        const vec a_even = half_of_curve(a, 0, square);
        const vec a_odd = half_of_curve(a, 1, square) * x;
        const vec b_even = half_of_curve(b, 0, square);
        const vec b_odd = half_of_curve(b, 1, square) * x;
        const vec after = apply(formula, a_even + a_odd, b_even + b_odd);
        const vec before = apply(formula, a_even - a_odd, b_even - b_odd);
        vec even = after + before;
        vec odd = (after - before) * x;
        UNROLLED for (size_t k = 0; k < OB_CURVE_TERMS; k += 2) {
            moments.term[k] += even;
            moments.term[k + 1] += odd;
            even *= square;
            odd *= square;
        }
    }
    UNROLLED for (size_t k = 0; k < OB_CURVE_TERMS; k++) {
        moments.term[k] *= spacing * 0x1p-23F;
    }
    return moments;
}

/* The history, and after it this span. */
typedef float logic_row[OB_CURVE_TAPS + OB_SPAN];

KERNEL vec filter_moments(logic_row *moments, size_t oldest) {
    terms sums = {0};
    for (size_t tap = 0; tap < OB_CURVE_TAPS / 2; tap++) {
        UNROLLED for (size_t k = 0; k < OB_CURVE_TERMS; k++) {
            const vec late = load(&moments[k][oldest + OB_CURVE_TAPS - 1 - tap]);
            const vec early = load(&moments[k][oldest + tap]);
            sums.term[k] = multiply_add(k % 2 ? late - early : late + early,
                                        splat(ob_tables->curve[k][tap]), sums.term[k]);
        }
    }
    vec sum = {0};
    UNROLLED for (size_t k = 0; k < OB_CURVE_TERMS; k++) {
        sum += sums.term[k];
    }
    return sum;
}

KERNEL void logic_clean(const ob_formula *formula, ob_logic_history *history, size_t points,
                        const ob_input *a, const ob_input *b, float *out, size_t frames) {
    logic_row left;
    logic_row right;
    logic_row moments[OB_CURVE_TERMS];
    float result[OB_SPAN];

    memcpy(left, history->a, sizeof history->a);
    memcpy(right, history->b, sizeof history->b);
    unpack(left + OB_CURVE_TAPS, a, frames);
    unpack(right + OB_CURVE_TAPS, b, frames);
    memcpy(history->a, left + frames, sizeof history->a);
    memcpy(history->b, right + frames, sizeof history->b);

    /* Starting from i, not i + 1, makes the latency OB_LOGIC_LATENCY and not one less. */
    for (size_t i = 0; i < frames; i += LANES) {
        const terms a_curve = fit_curve(left + i);
        const terms b_curve = fit_curve(right + i);
        const terms measured = measure_moments(*formula, &a_curve, &b_curve, points);
        UNROLLED for (size_t k = 0; k < OB_CURVE_TERMS; k++) {
            store(&moments[k][OB_CURVE_TAPS + i], measured.term[k]);
        }
    }
    for (size_t k = 0; k < OB_CURVE_TERMS; k++) {
        memcpy(moments[k], history->moments[k], sizeof history->moments[k]);
        memcpy(history->moments[k], moments[k] + frames, sizeof history->moments[k]);
    }
    for (size_t i = 0; i < frames; i += LANES) {
        store(result + i, filter_moments(moments, i + 1));
    }
    copy(out, result, frames);
}
