/* The rules that hold for every object. They read the descriptors, so a new object is covered. */
#include <string.h>

#include "support/rig.h"

enum { FRAMES = 3000, SCENES = 40 };

#define EACH_OBJECT(object)                                                                        \
    for (const ob_object *const *at = ob_objects, *(object) = *at; (object); (object) = *++at)

static const float wild[] = {NAN, INFINITY, -INFINITY, 1e30F, -1e30F, 1e-40F, 0,     -1,
                             2,   1e-6F,    48000,     24000, 1e5F,   -1e5F,  1e-19F};

/* Mostly a musical value, and sometimes anything in range. */
static double plausible(const ob_param *param, uint64_t *seed) {
    if (param->kind == OB_CHOICE) {
        size_t count = 0;
        while (param->words[count].name) {
            count++;
        }
        return param->words[pick(seed, count)].value;
    }
    if (param->kind == OB_AUDIO || param->kind == OB_TRIGGER) {
        return 2 * uniform(seed) - 1;
    }
    const double share = param->max > 100 ? pow(uniform(seed), 8) : uniform(seed);
    const double value = pick(seed, 5) ? param->max * share : 0;
    return param->min < 0 && pick(seed, 4) == 0 ? -value : value;
}

/* Stretches that hold still, glide, or jump about. */
static float *random_signal(const ob_param *param, uint64_t *seed, bool with_wild) {
    float *samples = scratch(FRAMES, sizeof(float));
    for (size_t i = 0; i < FRAMES;) {
        const size_t length = 1 + pick(seed, 900);
        const size_t manner = pick(seed, 5);
        const double from = plausible(param, seed);
        const double to = manner == 0 ? plausible(param, seed) : from;
        for (size_t k = 0; k < length && i < FRAMES; k++, i++) {
            samples[i] = manner != 1 ? (float)(from + (to - from) * (double)k / (double)length)
                         : with_wild ? wild[pick(seed, OB_COUNT(wild))]
                                     : (float)plausible(param, seed);
        }
    }
    return samples;
}

static void give_random_list(rig *bench, const ob_param *option, uint64_t *seed) {
    const size_t count = pick(seed, 2) ? option->max_elements : 1 + pick(seed, 20);
    const double largest = pick(seed, 2) ? 0.2 : 100;
    float *values = scratch(count, sizeof(float));
    for (size_t i = 0; i < count; i++) {
        values[i] = (float)(option->element->kind == OB_WHOLE ? (double)pick(seed, 2)
                                                              : largest * uniform(seed));
    }
    cr_assert(ob_set_list(bench->instance, option, values, count, NULL, 0));
}

/* The same seed gives the same scene. */
static rig *random_scene(const ob_object *object, uint64_t seed, bool with_wild) {
    static const size_t voice_counts[] = {1, 2, 5, OB_MAX_VOICES};
    static const double rates[] = {48000, 44100, 750};
    seed = seed * 0x9E3779B97F4A7C15U + 1;
    rig *bench = rig_new(object, object->default_voices ? voice_counts[pick(&seed, 4)] : 0);
    ob_set_sample_rate(bench->instance, rates[pick(&seed, 3)]);
    for (size_t slot = 0; slot < bench->slots; slot++) {
        const ob_param *input = ob_input_in_slot(object, bench->voices, slot);
        if (pick(&seed, 2)) {
            rig_feed(bench, slot, random_signal(input, &seed, with_wild));
        } else {
            rig_hold(bench, slot, plausible(input, &seed));
        }
    }
    for (size_t i = 0; i < object->option_count; i++) {
        const ob_param *option = &object->options[i];
        if (option->element && pick(&seed, 2)) {
            give_random_list(bench, option, &seed);
            continue;
        }
        for (size_t voice = 0; voice < (option->per_voice ? bench->voices : 1); voice++) {
            if (pick(&seed, 2)) {
                ob_set_option(bench->instance, option, voice,
                              with_wild && pick(&seed, 2) ? wild[pick(&seed, OB_COUNT(wild))]
                                                          : plausible(option, &seed));
            }
        }
    }
    return bench;
}

/* The last run of `part` against `whole` from frame `first` on. */
static void assert_outputs(const rig *part, const rig *whole, size_t first, size_t frames,
                           double tolerance) {
    for (size_t i = 0; i < whole->object->output_count; i++) {
        assert_same(part->outputs[i], whole->outputs[i] + first, frames, tolerance,
                    whole->object->name);
    }
}

static void expect_same_in_blocks(const ob_object *object, uint64_t scene, const ob_kernels *set) {
    static const size_t longest[] = {1, 7, 64, 200};
    rig *whole = random_scene(object, scene, true);
    ob_use_kernels(whole->instance, set);
    rig_run(whole, FRAMES);
    rig *cut = random_scene(object, scene, true);
    ob_use_kernels(cut->instance, set);
    uint64_t seed = scene;
    for (size_t done = 0; done < FRAMES;) {
        const size_t frames = ob_fewer(1 + pick(&seed, longest[scene % 4]), FRAMES - done);
        rig_run(cut, frames);
        assert_outputs(cut, whole, done, frames, 0);
        done += frames;
    }
}

Test(every_object, any_cut_into_blocks_gives_the_same_samples) {
    const ob_kernels *const *set = ob_available_kernels();
    EACH_OBJECT(object) {
        for (uint64_t scene = 0; scene < SCENES; scene++) {
            expect_same_in_blocks(object, scene, *set);
            set = set[1] ? set + 1 : ob_available_kernels();
        }
    }
}

static void expect_same_when_shared(const ob_object *object, uint64_t scene, size_t slot,
                                    size_t output) {
    rig *apart = random_scene(object, scene, false);
    rig *shared = random_scene(object, scene, false);
    rig_run(apart, FRAMES);
    for (size_t i = 0; i < object->output_count; i++) {
        shared->outputs[i] = scratch(FRAMES, sizeof(float));
    }
    for (size_t i = 0; i < FRAMES; i++) {
        shared->outputs[output][i] = shared->inputs[slot].samples[i * shared->inputs[slot].stride];
    }
    rig_feed(shared, slot, shared->outputs[output]);
    ob_process(shared->instance, shared->inputs, shared->outputs, FRAMES);
    assert_outputs(shared, apart, 0, FRAMES, 0);
}

Test(every_object, an_output_may_share_a_buffer_with_any_input) {
    EACH_OBJECT(object) {
        for (uint64_t scene = 0; scene < 8; scene++) {
            const size_t slots = random_scene(object, scene, false)->slots;
            for (size_t slot = 0; slot<slots; slot += slots> 20 ? 16 : 1) {
                for (size_t output = 0; output < object->output_count; output++) {
                    expect_same_when_shared(object, scene, slot, output);
                }
            }
        }
    }
}

/* Where a bit is decided after a filter, rounding may tip it, and samples then differ by more than
 * rounding. The tests of bitlogic and the resampler hold each set to theory instead. */
static bool decides_after_filtering(const ob_object *object) {
    return object == &ob_bitlogic || object == &ob_logicosc || object == &ob_btc;
}

Test(every_object, every_instruction_set_agrees_with_the_fastest) {
    EACH_OBJECT(object) {
        for (uint64_t scene = 0; scene < 12; scene++) {
            rig *fastest = NULL;
            for (const ob_kernels *const *set = ob_available_kernels(); *set; set++) {
                rig *bench = random_scene(object, scene, true);
                ob_use_kernels(bench->instance, *set);
                if (decides_after_filtering(object)) {
                    rig_set(bench, "raw", 1);
                }
                if (object == &ob_logicosc) { /* even raw; so just pass oscillator 1 through */
                    rig_set(bench, "op", 12);
                    rig_set(bench, "bits", 24);
                }
                rig_run(bench, FRAMES);
                fastest = fastest ? fastest : bench;
                assert_outputs(bench, fastest, 0, FRAMES, 5e-6);
            }
        }
    }
}

Test(every_object, wild_numbers_leave_the_output_finite_and_bounded) {
    EACH_OBJECT(object) {
        for (uint64_t scene = 100; scene < 100 + SCENES; scene++) {
            rig *bench = random_scene(object, scene, true);
            rig_run(bench, FRAMES);
            for (size_t i = 0; i < object->output_count; i++) {
                assert_same(bench->outputs[i], sine(0, 0, 0, 0), FRAMES,
                            object == &ob_beeper ? 64 : 8, object->name);
            }
        }
    }
}

static void play_plainly(rig *bench) {
    ob_set_sample_rate(bench->instance, RATE);
    for (size_t slot = 0; slot < bench->slots; slot++) {
        const ob_param *input = ob_input_in_slot(bench->object, bench->voices, slot);
        if (input->kind == OB_AUDIO) {
            rig_feed(bench, slot, sine(200 + 100 * (double)slot, 0.6, 0, 0));
        } else if (input->kind == OB_TRIGGER) {
            rig_feed(bench, slot, sine(5, 100, 0, 0));
        } else {
            const bool pitch = input->name[0] == 'f' && input->unit && !strcmp(input->unit, "Hz");
            rig_hold(bench, slot, pitch ? 200 + 7 * (double)slot : input->initial);
        }
    }
    for (size_t i = 0; i < bench->object->option_count; i++) {
        const ob_param *option = &bench->object->options[i];
        for (size_t voice = 0; voice <= bench->voices; voice++) {
            ob_set_option(bench->instance, option, voice, option->initial);
        }
    }
}

Test(every_object, the_sound_returns_after_wild_numbers_and_reset_restarts_it) {
    EACH_OBJECT(object) {
        for (uint64_t scene = 200; scene < 208; scene++) {
            rig *used = random_scene(object, scene, true);
            rig *fresh = rig_new(object, used->voices);
            rig_run(used, FRAMES);
            play_plainly(used);
            play_plainly(fresh);
            const double expected = variance_of(rig_steady_second(fresh), RATE);
            const double got = variance_of(rig_steady_second(used), RATE);
            cr_assert_gt(expected, 1e-5, "%s", object->name);
            cr_assert_float_eq(got, expected, 0.15 * expected, "%s", object->name);
            play_plainly(used);
            ob_reset(used->instance);
            rig_steady_second(used);
            assert_outputs(used, fresh, 0, RATE, 1e-6);
        }
    }
}

Test(every_object, nan_and_infinity_read_as_zero) {
    EACH_OBJECT(object) {
        for (size_t slot = 0; slot < ob_input_slots(object, object->default_voices); slot++) {
            rig *benches[2];
            for (size_t bad = 0; bad < 2; bad++) {
                float *signal = sine(300, 0.5, 0.5, 0);
                for (size_t i = 0; i < FRAMES; i++) {
                    signal[i] = i % 1000 < 500 ? signal[i] : bad ? wild[i / 1000] : 0;
                }
                benches[bad] = rig_new(object, object->default_voices);
                play_plainly(benches[bad]);
                rig_feed(benches[bad], slot, signal);
                rig_run(benches[bad], FRAMES);
            }
            assert_outputs(benches[1], benches[0], 0, FRAMES, 0);
        }
    }
}
