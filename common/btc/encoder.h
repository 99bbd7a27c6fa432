/* encoder.h: chooses BTc bits in any mode, and plays them through the circuit. */
#ifndef OB_ENCODER_H
#define OB_ENCODER_H

#include "btc/search.h"

typedef enum {
    OB_BTC_PREDICTIVE, /* tries both bits, and keeps the nearer; a tie gives 1 */
    OB_BTC_REACTIVE,   /* gives 1 when the sample is above the voltage */
    OB_BTC_SEARCH,
} ob_btc_mode;

extern const ob_word ob_btc_modes[];

/* All zero, once configured, is at the start. */
typedef struct {
    ob_btc_model model;
    ob_btc_mode mode;
    ob_btc_state state; /* of the circuit, after the last bit played */
    double band;
    ob_weighting weighting;
    uint64_t searched;                      /* samples taken since the search started */
    double finenesses[OB_SEARCH_DELAY + 1]; /* a ring: what each unsettled bit was chosen for */
    ob_search search;
} ob_btc_encoder;

void ob_btc_encoder_configure(ob_btc_encoder *encoder, ob_btc_model model, ob_btc_mode mode);
void ob_btc_encoder_reset(ob_btc_encoder *encoder);

/* The band that the search favours, in cycles a bit. Cheap if it has not changed. */
void ob_btc_encoder_weigh(ob_btc_encoder *encoder, double band);

/* Takes a sample and plays a bit. In search mode that is the bit for the sample OB_SEARCH_DELAY
 * before, and until there is one the result is false and the state stays. */
bool ob_btc_encode(ob_btc_encoder *encoder, double sample, double fineness);

#endif
