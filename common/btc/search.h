/* search.h: chooses BTc bits by looking ahead.
 *
 * It is Viterbi's algorithm on 64 paths, each with its own voltage and its squared error so far.
 * Every path is continued by both bits, and of those that have come to much the same state the best
 * is kept. A bit is settled once it is OB_SEARCH_DELAY old, so memory and cost are fixed. */
#ifndef OB_SEARCH_H
#define OB_SEARCH_H

#include <stdint.h>

#include "btc/codec.h"

enum { OB_SEARCH_PATHS = 64, OB_SEARCH_DELAY = 31, OB_WEIGHTING_ORDER = 3 };

/* The filter that the error passes through before it is squared. All zero is no weighting. */
typedef struct {
    float zeros[OB_WEIGHTING_ORDER], poles[OB_WEIGHTING_ORDER]; /* coefficients after a leading 1 */
    float stray_cost; /* of a large error, whatever its frequency */
} ob_weighting;

/* A path's newest bit is the lowest of its `bits`, and of its own number. */
typedef struct {
    float level[OB_SEARCH_PATHS], cost[OB_SEARCH_PATHS];
    float memory[OB_WEIGHTING_ORDER][OB_SEARCH_PATHS];
    uint32_t bits[OB_SEARCH_PATHS];
} ob_search;

/* A wider band leaves too little room to push noise into, and is not weighted. */
#define OB_WIDEST_BAND 0.2

/* Favours the band from 0 to `band`, in cycles a bit. 0 is the whole band. */
ob_weighting ob_weighting_for(double band);

void ob_search_start(ob_search *search, ob_btc_state from);

/* Takes one more target, and returns the bit for the one OB_SEARCH_DELAY before it. */
bool ob_search_next(ob_search *search, const ob_btc_model *model, const ob_weighting *weighting,
                    float target, float fineness);

#endif
