/* scenes.h: settings for any object, read from its descriptor. */
#ifndef TEST_SCENES_H
#define TEST_SCENES_H

#include "support/rig.h"

enum { FRAMES = 3000 }; /* of a random scene's signals */

#define EACH_OBJECT(object)                                                                        \
    for (const ob_object *const *at = ob_objects, *(object) = *at; (object); (object) = *++at)

/* NaN and the two infinities come first. */
enum { WILD_COUNT = 18 };
extern const float wild[WILD_COUNT];

/* Mostly a musical value, and sometimes anything in range. */
double plausible(const ob_param *param, uint64_t *seed);
void give_random_list(rig *bench, const ob_param *option, uint64_t *seed);

/* The same seed gives the same scene. */
rig *random_scene(const ob_object *object, uint64_t seed, bool with_wild);

/* Makes it sound for a steady second, with its options as at first. Every signal repeats each
 * second. */
void play_plainly(rig *bench);

/* The last run of `part` against `whole` from frame `first` on. */
void assert_outputs(const rig *part, const rig *whole, size_t first, size_t frames,
                    double tolerance);
void assert_bounded(const rig *bench, size_t frames);

#endif
