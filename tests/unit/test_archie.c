/* archie~ against the levels measured on the original engine, with the divider 128. */
#include "support/rig.h"
#include "support/spectrum.h"

#define STEP (15625.0 / 8192)
#define F (128 * STEP)
enum { NONE = -60 }; /* or lower */

static const double *spectrum_with(const double inputs[8]) {
    rig *archie = rig_new(&ob_archie, 0);
    rig_hold_all(archie, inputs, 8);
    return spectrum_of(rig_steady_second(archie), RATE);
}

static double harmonic_db(const double *spectrum, int k) {
    return 20 * log10(amplitude_at(spectrum, k * F) / amplitude_at(spectrum, F));
}

Test(archie, the_recipes_have_the_originals_harmonics) {
    static const struct {
        double inputs[8], first, db[8];
    } recipes[] = {
        {{F}, 0.185, {NONE, -9.5, NONE, -13.9, NONE, -16.7, NONE, -18.8}},
        {{F, 3 * F, 0.5}, 0.187, {NONE, -23.6, NONE, -14.5, NONE, -16.2, NONE, -32.5}},
        {{0, 0, 0, F, 3 * F, 0.5}, 0.201, {NONE, -23.9, NONE, -14.3, NONE, -16.4, NONE, -31.6}},
        {{F, 3 * F}, 0.183, {NONE, -2.6, NONE, -13.3, NONE, -17.2, NONE, -12.0}},
        {{0, 3 * F, 0.5, 0, 0, 0, F, 0.5},
         0.123,
         {NONE, -0.5, NONE, -13.3, NONE, -18.3, NONE, -10.2}},
        {{0, 0, 0, 0, 3 * F, 0.5, F, 0.5},
         0.127,
         {NONE, -20.3, NONE, -14.4, NONE, -15.9, NONE, -29.8}},
        {{0, 2 * F, 0, 0, 0, 0, F, 0.5},
         0.125,
         {-4.6, -9.5, NONE, -13.9, -14.0, -16.7, NONE, -18.8}},
        {{0, 0, 0, 0, 2 * F, 0, F, 0.5},
         0.125,
         {-7.3, -9.5, NONE, -13.9, -16.7, -16.7, NONE, -18.8}},
        {{F, 2 * F}, 0.185, {-7.9, -9.5, NONE, -13.9, -17.4, -16.7, NONE, -18.8}},
        {{0, 0, 0, F, 2 * F}, 0.199, {-11.3, -9.5, NONE, -13.9, -20.7, -16.8, NONE, -18.8}},
    };
    EACH(recipe, recipes) {
        const double *spectrum = spectrum_with(recipe->inputs);
        cr_expect_float_eq(amplitude_at(spectrum, F), recipe->first, 0.001);
        for (int k = 2; k <= 9; k++) {
            const double got = fmax(harmonic_db(spectrum, k), NONE);
            cr_expect_float_eq(got, recipe->db[k - 2], 0.11, "recipe %td, harmonic %d is %.2f",
                               recipe - recipes, k, got);
        }
    }
}

Test(archie, the_offset_between_equal_channels_is_their_volume) {
    static const struct {
        double offset, first[3], third_db[3];
    } levels[] = {
        {0, {0.259, 0.253, 0.128}, {-9.5, -9.5, -9.5}},
        {0x400, {0.244, 0.240, 0.119}, {-13.9, -12.9, -15.7}},
        {0x800, {0.200, 0.205, 0.093}, {-9.8, -9.3, -10.2}},
        {0xC00, {0.144, 0.164, 0.054}, {-4.9, -6.3, -2.6}},
        {0xE00, {0.121, 0.150, 0.034}, {-6.3, -7.8, -2.1}},
        {0xF00, {0.114, 0.146, 0.025}, {-8.1, -9.0, -3.8}},
        {0x1000, {0.111, 0.145, 0.020}, {-9.5, -9.5, -9.0}},
    };
    EACH(level, levels) {
        const double cycles = level->offset / 0x2000;
        const double pairs[3][8] = {
            {F, F, cycles}, {0, 0, 0, F, F, cycles}, {0, F, 0, 0, F, cycles}};
        for (size_t i = 0; i < 3; i++) {
            const double *spectrum = spectrum_with(pairs[i]);
            cr_expect_float_eq(amplitude_at(spectrum, F), level->first[i], 0.001);
            cr_expect_float_eq(harmonic_db(spectrum, 3), level->third_db[i], 0.11);
        }
    }
}

Test(archie, a_pitch_goes_to_the_nearest_divider) {
    const double *spectrum = spectrum_with((const double[8]){F + 0.49 * STEP});
    cr_expect_float_eq(amplitude_at(spectrum, F), 0.185, 0.001);
    rig *low = rig_new(&ob_archie, 0);
    rig *high = rig_new(&ob_archie, 0);
    HOLD(low, F - 0.49 * STEP);
    HOLD(high, F + 0.49 * STEP);
    assert_same(rig_run(low, RATE), rig_run(high, RATE), RATE, 0, "one divider");
}

/* Channel 3's slot is 44 ticks of the frame's 224. */
static double share_high(rig *archie, size_t frames) {
    return mean_of(rig_run(archie, frames), frames) * 224 / 44;
}

Test(archie, duty_is_the_share_that_channel_3_is_high_or_low) {
    static const double duties[][2] = {
        {0.5, 0.5}, {0.75, 0.75}, {0.25, 0.75}, {0.97, 31.0 / 32}, {0, 1}};
    EACH(duty, duties) {
        rig *archie = rig_new(&ob_archie, 0);
        HOLD(archie, 0, 0, 0, 0, 0, 0, F, (*duty)[0]);
        const double share = share_high(archie, RATE);
        cr_expect_float_eq(share, (*duty)[1], 0.003);
    }
}

Test(archie, the_sweep_takes_a_step_every_256_frames) {
    rig *archie = rig_new(&ob_archie, 0);
    HOLD(archie, 0, 0, 0, 0, 0, 0, F, 0.5);
    rig_set(archie, "sweep", 1);
    ob_set_sample_rate(archie->instance, 62500); /* so that a step is 1024 samples */
    rig_run(archie, LATENCY);
    for (int step = 0; step < 40; step++) {
        const int d = step % 32;
        const double share = share_high(archie, 1024);
        cr_expect_float_eq(share, (d <= 16 ? 16 + d : 48 - d) / 32.0, 0.01);
    }
}

Test(archie, with_no_pitch_it_is_silent_and_a_pair_wakes_in_step) {
    rig *archie = rig_new(&ob_archie, 0);
    HOLD(archie, 333, 0, 0.5, 77, 90, 0.7, 100, 0);
    rig_run(archie, 777);
    HOLD(archie, 0, 0, 0.5, 0, 0, 0.7, 0, 0);
    cr_expect_eq(variance_of(rig_steady_second(archie), RATE), 0);
    cr_expect_eq(archie->outputs[0][0], 0);
    HOLD(archie, F);
    rig_run(archie, 777);
    HOLD(archie, F, 3 * F);
    cr_expect_float_eq(harmonic_db(spectrum_of(rig_steady_second(archie), RATE), 3), -23.6, 0.11);
}
