#include "btc/search.h"

#include <complex.h>
#include <string.h>

enum { PATHS = OB_SEARCH_PATHS, SLOTS = PATHS / 2, ORDER = OB_WEIGHTING_ORDER };

#define DEAD 1e30F /* the cost of a path that cannot be taken */

/* A narrower band asks for so much pushing of noise that loud sound upsets the search. A fourth
 * order does that too. */
#define NARROWEST_BAND 0.045

/* The poles of a Chebyshev low-pass with 2 dB of ripple. Its zeros are drawn in from -1 to here, so
 * that noise near half the bit rate still counts for something. */
#define ZERO (-0.3)
#define REAL_POLE (-0.36891)
#define COMPLEX_POLE (-0.18446 + 0.92308 * I)

/* Weighting alone lets a loud passage throw the search into a lasting oscillation. So error beyond
 * a few steps also counts unweighted, at this share of what it would count in the band. */
#define FREE_STEPS 2
#define STRAY_SHARE 0.1

ob_weighting ob_weighting_for(double band) {
    if (!(band > 0 && band <= OB_WIDEST_BAND)) {
        return (ob_weighting){0};
    }
    const double corner = tan(OB_PI * fmax(band, NARROWEST_BAND));
    const double real = (1 + corner * REAL_POLE) / (1 - corner * REAL_POLE);
    const double complex pair = (1 + corner * COMPLEX_POLE) / (1 - corner * COMPLEX_POLE);
    const double sum = 2 * creal(pair);
    const double product = creal(pair * conj(pair));
    const double gain_at_dc = pow(1 - ZERO, 3) / ((1 - real) * (1 - sum + product));
    return (ob_weighting){
        {(float)(-3 * ZERO), (float)(3 * ZERO * ZERO), (float)(-ZERO * ZERO * ZERO)},
        {(float)(-sum - real), (float)(product + sum * real), (float)(-product * real)},
        (float)(STRAY_SHARE * gain_at_dc * gain_at_dc),
    };
}

void ob_search_start(ob_search *search, ob_btc_state from) {
    memset(search, 0, sizeof *search);
    for (size_t k = 0; k < PATHS; k++) {
        search->level[k] = (float)from.level;
        search->cost[k] = k == from.bit ? 0 : DEAD;
    }
}

/* ob_btc_play() on every path, in floats, which vectorise. The error that this leaves dies away. */
static void play_all(const ob_btc_model *model, const float *from, uint32_t bit, float fineness,
                     float *restrict to) {
    const float sign = bit ? 1 : -1;
    const float rail = sign * (float)OB_BTC_RAIL;
    /* Not quite 0, or the failed circuit would decay into subnormals. */
    const float target = sign * (float)fmax(model->circuit.target, 1e-9);
    const float speed = (float)model->circuit.speed / fineness;
    for (size_t k = 0; k < PATHS; k += 2) { /* paths that end in 0, and in 1 */
        to[k] = from[k] + ((bit ? target : rail) - from[k]) * (bit ? speed : 1 / fineness);
        to[k + 1] =
            from[k + 1] + ((bit ? rail : target) - from[k + 1]) * (bit ? 1 / fineness : speed);
    }
    for (size_t k = 0; model->int8 && k < PATHS; k++) {
        to[k] = (float)ob_btc_play(model, (ob_btc_state){from[k], k % 2}, bit, fineness).level;
    }
}

/* Every path, continued by one bit. */
static void extend(const ob_search *from, const ob_btc_model *model, ob_weighting weighting,
                   uint32_t bit, float target, float fineness, ob_search *restrict to) {
    const float free_error = FREE_STEPS * (float)OB_BTC_RAIL / fineness;
    play_all(model, from->level, bit, fineness, to->level);
    for (size_t k = 0; k < PATHS; k++) {
        const float error = to->level[k] - target;
        const float heard = error + from->memory[0][k];
        for (size_t i = 0; i < ORDER; i++) {
            const float older = i + 1 < ORDER ? from->memory[i + 1][k] : 0;
            to->memory[i][k] = older + weighting.zeros[i] * error - weighting.poles[i] * heard;
        }
        const float beyond = fabsf(error) - free_error;
        const float stray = (beyond + fabsf(beyond)) / 2; /* the part above 0, with no branch */
        to->cost[k] = from->cost[k] + heard * heard + weighting.stray_cost * stray * stray;
        to->bits[k] = from->bits[k] << 1 | bit;
    }
}

/* Paths that share a slot have much the same future, so only the better is kept. Unweighted, the
 * future hangs on the voltage, and a slot is a quarter of a step of it, wrapping round. Weighted,
 * it hangs more on the filter's memory, and a slot is an ending of bits. */
static void find_slots(const ob_search *extended, bool weighted, float fineness,
                       uint32_t *restrict slots) {
    const float above_any_level = 8192;
    const float slots_per_level = 4 * fineness / (float)OB_BTC_RAIL;
    for (size_t k = 0; k < PATHS; k++) {
        const uint32_t height =
            (uint32_t)(int32_t)(extended->level[k] * slots_per_level + above_any_level);
        slots[k] = (weighted ? extended->bits[k] >> 1 : height) % SLOTS;
    }
}

static void keep_best(const ob_search *extended, const uint32_t *slots, size_t bit,
                      ob_search *restrict to) {
    /* Costs are not negative, so they sort as their bit patterns do. The path's number rides along.
     */
    uint64_t best[SLOTS];
    memset(best, 0xFF, sizeof best);
    for (size_t k = 0; k < PATHS; k++) {
        uint32_t cost = 0;
        memcpy(&cost, &extended->cost[k], sizeof cost);
        const uint64_t entry = (uint64_t)cost * PATHS + k;
        best[slots[k]] = entry < best[slots[k]] ? entry : best[slots[k]];
    }
    for (size_t slot = 0; slot < SLOTS; slot++) {
        const size_t from = best[slot] % PATHS;
        const size_t path = 2 * slot + bit;
        to->level[path] = extended->level[from];
        to->cost[path] = best[slot] == UINT64_MAX ? DEAD : extended->cost[from];
        to->bits[path] = extended->bits[from];
        for (size_t i = 0; i < ORDER; i++) {
            to->memory[i][path] = extended->memory[i][from];
        }
    }
}

/* Takes the best path's oldest bit, and ends the paths that disagree with it. */
static bool settle(ob_search *search) {
    size_t best = 0;
    float least = search->cost[0];
    for (size_t k = 1; k < PATHS; k++) {
        best = search->cost[k] < least ? k : best;
        least = search->cost[k] < least ? search->cost[k] : least;
    }
    const uint32_t oldest = search->bits[best] >> OB_SEARCH_DELAY;
    for (size_t k = 0; k < PATHS; k++) {
        const float penalty = (float)(int32_t)(search->bits[k] >> OB_SEARCH_DELAY ^ oldest) * DEAD;
        const float cost = search->cost[k] + penalty - least;
        search->cost[k] = cost < DEAD ? cost : DEAD;
    }
    return oldest;
}

bool ob_search_next(ob_search *search, const ob_btc_model *model, const ob_weighting *weighting,
                    float target, float fineness) {
    ob_search extended[2];
    for (uint32_t bit = 0; bit < 2; bit++) {
        extend(search, model, *weighting, bit, target, fineness, &extended[bit]);
    }
    for (size_t bit = 0; bit < 2; bit++) {
        uint32_t slots[PATHS];
        find_slots(&extended[bit], weighting->stray_cost > 0, fineness, slots);
        keep_best(&extended[bit], slots, bit, search);
    }
    return settle(search);
}
