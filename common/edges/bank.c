#include "edges/bank.h"

#include <string.h>

_Static_assert(OB_MAX_VOICES *OB_VOICE_EDGES_PER_FRAME <= OB_MAX_BUS_EDGES,
               "one frame of a full bank must fit the bus");

void ob_bank_configure(ob_bank *bank, ob_voice *voices, size_t count, double sample_rate_hz,
                       double clock_hz) {
    bank->voices = voices;
    bank->count = count;
    bank->rules.rests_at_zero = true;
    ob_voice_rules_set(&bank->rules, sample_rate_hz, clock_hz);
}

void ob_bank_reset(ob_bank *bank) {
    for (size_t i = 0; i < bank->count; i++) {
        ob_voice_reset(&bank->voices[i]);
    }
}

static bool fill_bus(ob_bank *bank, const ob_input *in, size_t frames, ob_bus *bus) {
    static const float zero = 0;
    static const ob_input none = {.samples = &zero};
    ob_edges edges;
    ob_bus_begin(bus);
    for (size_t i = 0; i < bank->count; i++, in += OB_BANK_INPUTS_PER_VOICE) {
        const ob_voice_inputs inputs = {&in[0], &in[1], &none, &none};
        ob_edges_begin(&edges, ob_pin_level(bank->levels, i));
        ob_voice_run(&bank->voices[i], &bank->rules, inputs, frames, &edges);
        if (!ob_bus_add(bus, &edges)) {
            return false;
        }
    }
    return true;
}

size_t ob_bank_run(ob_bank *bank, const ob_input *in, size_t frames, ob_bus *bus) {
    ob_voice before[OB_MAX_VOICES];
    memcpy(before, bank->voices, bank->count * sizeof *before);
    /* Only many voices at very high pitches overflow. Then go back, and take a shorter run. */
    while (!fill_bus(bank, in, frames, bus)) {
        memcpy(bank->voices, before, bank->count * sizeof *before);
        frames = (frames + 3) / 4;
    }
    ob_bus_sort(bus, frames);
    bank->levels = bus->levels;
    return frames;
}
