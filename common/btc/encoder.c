#include "btc/encoder.h"

const ob_word ob_btc_modes[] = {{"predictive", OB_BTC_PREDICTIVE},
                                {"reactive", OB_BTC_REACTIVE},
                                {"search", OB_BTC_SEARCH},
                                {0}};

void ob_btc_encoder_configure(ob_btc_encoder *encoder, ob_btc_model model, ob_btc_mode mode) {
    encoder->searched = mode == encoder->mode ? encoder->searched : 0;
    encoder->model = model;
    encoder->mode = mode;
}

void ob_btc_encoder_reset(ob_btc_encoder *encoder) {
    encoder->state = (ob_btc_state){0};
    encoder->searched = 0;
}

void ob_btc_encoder_weigh(ob_btc_encoder *encoder, double band) {
    if (encoder->mode == OB_BTC_SEARCH && band != encoder->band) {
        encoder->band = band;
        encoder->weighting = ob_weighting_for(band);
    }
}

static bool search(ob_btc_encoder *self, double target, double fineness) {
    enum { RING = OB_SEARCH_DELAY + 1 };
    if (self->searched == 0) {
        ob_search_start(&self->search, self->state);
    }
    const bool bit = ob_search_next(&self->search, &self->model, &self->weighting, (float)target,
                                    (float)fineness);
    self->finenesses[self->searched++ % RING] = fineness;
    if (self->searched < RING) {
        return false;
    }
    self->state =
        ob_btc_play(&self->model, self->state, bit, self->finenesses[self->searched % RING]);
    return true;
}

bool ob_btc_encode(ob_btc_encoder *encoder, double sample, double fineness) {
    const double target = ob_btc_target(&encoder->model, sample);
    if (encoder->mode == OB_BTC_SEARCH) {
        return search(encoder, target, fineness);
    }
    const ob_btc_state low = ob_btc_play(&encoder->model, encoder->state, false, fineness);
    const ob_btc_state high = ob_btc_play(&encoder->model, encoder->state, true, fineness);
    const bool bit = encoder->mode == OB_BTC_REACTIVE
                         ? target > encoder->state.level
                         : fabs(high.level - target) <= fabs(low.level - target);
    encoder->state = (ob_btc_state){bit ? high.level : low.level, bit};
    return true;
}
