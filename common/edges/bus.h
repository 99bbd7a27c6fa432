/* bus.h: up to 32 pins side by side, with their edges merged in order of time. Combiners read a
 * bus and write one pin. */
#ifndef OB_BUS_H
#define OB_BUS_H

#include "edges/edges.h"

/* Bit k is the level of pin k. */
typedef uint32_t ob_pins;

/* Half a list, which leaves a combiner the other half for edges of its own. */
enum { OB_MAX_BUS_EDGES = OB_MAX_EDGES / 2 };

typedef struct {
    ob_time time;
    uint32_t pin; /* the one that toggles */
} ob_bus_edge;

typedef struct {
    size_t pin_count, count;
    ob_pins first_levels, levels; /* before the first edge, and after the last */
    ob_bus_edge at[OB_MAX_BUS_EDGES];
} ob_bus;

static inline float ob_pin_level(ob_pins pins, size_t pin) {
    return (float)(pins >> pin & 1U);
}

void ob_bus_begin(ob_bus *bus);

/* Adds the next pin. Returns false, and adds nothing, if its edges do not fit. */
bool ob_bus_add(ob_bus *bus, const ob_edges *edges);

/* Puts the edges in order, once the last pin is added. */
void ob_bus_sort(ob_bus *bus, size_t frames);

#endif
