/* tape.h: what a beeper engine does to its pin, a short stretch at a time, in its own clock. */
#ifndef OB_TAPE_H
#define OB_TAPE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Engine time. An old engine counts whole ticks; the parts of one let a new engine be in tune. */
typedef int64_t ob_ticks;
#define OB_TICK ((ob_ticks)1 << 16)

enum {
    OB_TAPE_EDGES = 40,     /* a stretch may change the level this often */
    OB_TAPE_TICKS = 1 << 20 /* and last this long */
};

/* All zero is an empty stretch with the pin low. */
typedef struct {
    ob_ticks length;
    size_t count;
    bool level;                        /* after the last edge */
    ob_ticks edges[OB_TAPE_EDGES + 1]; /* from the start of the stretch; the last is a spare */
} ob_tape;

/* Begins the next stretch, at the level that the last ended on. */
static inline void ob_tape_begin(ob_tape *tape) {
    tape->length = 0;
    tape->count = 0;
}

static inline void ob_wait(ob_tape *tape, int64_t whole_ticks) {
    tape->length += whole_ticks * OB_TICK;
}

static inline void ob_wait_finely(ob_tape *tape, ob_ticks time) {
    tape->length += time;
}

/* Sets the pin, from now on. A full tape loses its last pulse. */
static inline void ob_write(ob_tape *tape, bool level) {
    tape->edges[tape->count] = tape->length;
    tape->count += level != tape->level;
    tape->level = level;
    if (__builtin_expect(tape->count > OB_TAPE_EDGES, 0)) {
        tape->count -= 2;
    }
}

/* The level after edge `index` of this stretch. */
static inline bool ob_level_after(const ob_tape *tape, size_t index) {
    return tape->level ^ ((tape->count - 1 - index) & 1U);
}

#endif
