#include "edges/gate.h"

static float gate_level(ob_gate gate, ob_pins pins, ob_pins all) {
    const bool high = gate == OB_GATE_OR    ? pins != 0
                      : gate == OB_GATE_XOR ? __builtin_parity(pins) != 0
                                            : pins == all;
    return (float)high;
}

void ob_gate_run(ob_gate gate, const ob_bus *bus, ob_edges *out) {
    const ob_pins all = (ob_pins)(((uint64_t)1 << bus->pin_count) - 1);
    ob_pins pins = bus->first_levels;
    ob_edges_set(out, ob_frame_start(0), gate_level(gate, pins, all));
    for (size_t i = 0; i < bus->count; i++) {
        pins ^= 1U << bus->at[i].pin;
        ob_edges_set(out, bus->at[i].time, gate_level(gate, pins, all));
    }
}
