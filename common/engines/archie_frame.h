/* archie_frame.h: the inner loop of utz's Archie engine for the ZX Spectrum. In one frame the pin
 * visits five square waves, each for a slot of its own length, which is its volume. */
#ifndef OB_ARCHIE_FRAME_H
#define OB_ARCHIE_FRAME_H

#include "engines/tape.h"

enum {
    OB_ARCHIE_CLOCK_HZ = 3500000,
    OB_ARCHIE_FRAME_TICKS = 224,
    OB_ARCHIE_FRAMES_PER_TICK = 256,
    OB_ARCHIE_CYCLE = 1 << 13 /* of a phase, whose higher bits are never heard */
};

enum { OB_CH1, OB_CH1A, OB_CH2, OB_CH2A, OB_CH3, OB_ARCHIE_CHANNELS };

typedef struct {
    uint16_t phase[OB_ARCHIE_CHANNELS], divider[OB_ARCHIE_CHANNELS];
    uint8_t duty;
    bool pending; /* channel 3, which is heard a frame after it is worked out */
} ob_archie_channels;

static inline bool ob_archie_step(ob_archie_channels *self, size_t channel) {
    self->phase[channel] = (uint16_t)(self->phase[channel] + self->divider[channel]);
    return self->phase[channel] & OB_ARCHIE_CYCLE / 2;
}

static inline void ob_archie_frame(ob_archie_channels *self, ob_tape *tape) {
    ob_wait(tape, 21);
    ob_write(tape, self->pending);
    ob_wait(tape, 44);
    ob_write(tape, ob_archie_step(self, OB_CH1A));
    ob_wait(tape, 26);
    ob_write(tape, ob_archie_step(self, OB_CH1));
    ob_wait(tape, 65);
    ob_write(tape, ob_archie_step(self, OB_CH2A));
    ob_wait(tape, 19);
    ob_write(tape, ob_archie_step(self, OB_CH2));
    ob_wait(tape, 49);
    const bool square = ob_archie_step(self, OB_CH3);
    self->pending = square | ((self->phase[OB_CH3] / 256 + self->duty) >> 4 & 1);
}

#endif
