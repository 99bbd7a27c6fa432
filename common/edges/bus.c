#include "edges/bus.h"

#include <string.h>

enum { BUCKETS = 64, FEW_EDGES = 16 };

void ob_bus_begin(ob_bus *bus) {
    bus->pin_count = bus->count = 0;
    bus->first_levels = bus->levels = 0;
}

bool ob_bus_add(ob_bus *bus, const ob_edges *edges) {
    if (edges->count > OB_MAX_BUS_EDGES - bus->count) {
        return false;
    }
    const uint32_t pin = (uint32_t)bus->pin_count++;
    bus->first_levels |= (ob_pins)(edges->first_level > 0) << pin;
    bus->levels |= (ob_pins)(edges->level > 0) << pin;
    for (size_t i = 0; i < edges->count; i++) {
        bus->at[bus->count + i] = (ob_bus_edge){edges->at[i].time, pin};
    }
    bus->count += edges->count;
    return true;
}

static size_t bucket_of(ob_time time, size_t buckets_per_frame) {
    return (size_t)((uint64_t)(time - ob_frame_start(0)) * buckets_per_frame >> OB_TIME_BITS);
}

/* A counting sort by slices of the span, which leaves every edge near its place. */
static void sort_roughly(ob_bus *bus, size_t frames) {
    _Static_assert((int)BUCKETS >= (int)OB_SPAN, "each frame needs a bucket");
    const size_t buckets_per_frame = BUCKETS / frames;
    uint16_t starts[BUCKETS + 1] = {0};
    ob_bus_edge unsorted[OB_MAX_BUS_EDGES];
    memcpy(unsorted, bus->at, bus->count * sizeof *unsorted);

    for (size_t i = 0; i < bus->count; i++) {
        starts[bucket_of(unsorted[i].time, buckets_per_frame) + 1]++;
    }
    for (size_t bucket = 1; bucket < BUCKETS; bucket++) {
        starts[bucket] = (uint16_t)(starts[bucket] + starts[bucket - 1]);
    }
    for (size_t i = 0; i < bus->count; i++) {
        bus->at[starts[bucket_of(unsorted[i].time, buckets_per_frame)]++] = unsorted[i];
    }
}

/* Not qsort, which may allocate. */
void ob_bus_sort(ob_bus *bus, size_t frames) {
    if (bus->count > FEW_EDGES) {
        sort_roughly(bus, frames);
    }
    for (size_t i = 1; i < bus->count; i++) {
        const ob_bus_edge edge = bus->at[i];
        size_t place = i;
        for (; place > 0 && bus->at[place - 1].time > edge.time; place--) {
            bus->at[place] = bus->at[place - 1];
        }
        bus->at[place] = edge;
    }
}
