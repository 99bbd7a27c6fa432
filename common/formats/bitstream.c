#include "formats/bitstream.h"

#include <string.h>

enum { CHUNK = 1024 };

typedef struct {
    const ob_btc_settings *settings;
    ob_btc_encoder encoder;
    FILE *out;
    uint64_t bits;
    unsigned byte;
} writer;

/* Returns whether a bit came out. */
static bool put(writer *self, float sample) {
    const ob_btc_playback *playback = &self->settings->playback;
    if (!ob_btc_encode(&self->encoder, sample, playback->fineness)) {
        return false;
    }
    self->byte |= (unsigned)self->encoder.state.bit
                  << ob_bit_place(self->bits++, playback->lsb_first);
    if (self->bits % 8 == 0) {
        if (self->out) {
            putc((int)self->byte, self->out);
        }
        self->byte = 0;
    }
    return true;
}

uint64_t ob_btc_write_bits(const ob_btc_settings *settings, ob_btc_source source, size_t block,
                           FILE *out) {
    writer self = {.settings = settings, .out = out};
    const ob_btc_model model = {ob_btc_circuit_of(settings->playback.algorithm), settings->int8};
    ob_btc_encoder_configure(&self.encoder, model, settings->mode);
    ob_btc_encoder_weigh(&self.encoder, settings->band_hz / settings->playback.rate);

    float
        wanted[OB_SEARCH_DELAY + CHUNK]; /* starts with the samples whose bits are still to come */
    float played[OB_SEARCH_DELAY + CHUNK];
    uint64_t samples = 0;
    for (size_t fresh = 1; fresh > 0;) {
        const size_t waiting = (size_t)(samples - self.bits);
        size_t count = 0;
        fresh = source.read(source.context, wanted + waiting, CHUNK);
        samples += fresh;
        for (size_t i = 0; fresh > 0 ? i < fresh : count < waiting; i++) {
            if (put(&self, fresh > 0 ? wanted[waiting + i] : 0)) {
                played[count++] = (float)self.encoder.state.level;
            }
        }
        if (source.heard) {
            source.heard(source.context, wanted, played, count);
        }
        memmove(wanted, wanted + count, (waiting + fresh - count) * sizeof *wanted);
    }
    while (self.bits < 8 * ob_padded_bytes(samples, block)) {
        put(&self, 0);
    }
    return samples;
}
