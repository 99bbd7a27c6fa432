/* search.h: chooses BTc bits by looking ahead.
 *
 * It is Viterbi's algorithm over the last five bits. Each of the 32 endings keeps the one path to
 * it with the least squared error so far, and that path's own voltage. A bit is settled once it is
 * OB_SEARCH_DELAY old, so memory and the cost of a bit are fixed. */
#ifndef OB_SEARCH_H
#define OB_SEARCH_H

#include <stdint.h>

#include "btc/codec.h"

enum { OB_SEARCH_PATHS = 32, OB_SEARCH_DELAY = 31, OB_WEIGHTING_ORDER = 3 };

/* The filter that the error passes through before it is squared. All zero is no weighting. */
typedef struct {
    float zeros[OB_WEIGHTING_ORDER], poles[OB_WEIGHTING_ORDER]; /* coefficients after a leading 1 */
    float stray_cost; /* of a large error, whatever its frequency */
} ob_weighting;

/* Path k is the one whose bits end in k, the newest being the lowest. */
typedef struct {
    float level[OB_SEARCH_PATHS], cost[OB_SEARCH_PATHS];
    float memory[OB_WEIGHTING_ORDER][OB_SEARCH_PATHS];
    uint32_t bits[OB_SEARCH_PATHS];
} ob_search;

/* Favours the band from 0 to `band`, in cycles a bit. 0 is the whole band. */
ob_weighting ob_weighting_for(double band);

void ob_search_start(ob_search *search, ob_btc_state from);

/* Takes one more target, and returns the bit for the one OB_SEARCH_DELAY before it. */
bool ob_search_next(ob_search *search, const ob_btc_model *model, const ob_weighting *weighting,
                    float target, float fineness);

#endif
