/* performer.h: plays any score on its engine, a stretch of tape at a time, pass after pass.
 * Any values are safe as a score. */
#ifndef OB_PERFORMER_H
#define OB_PERFORMER_H

#include "engines/archie.h"
#include "engines/tracker.h"

typedef struct {
    const ob_engine *engine; /* NULL for Archie */
    bool concert;            /* see ob_row; it may be changed at any time */
    bool in_row;
    size_t rows;  /* begun in this pass */
    size_t place; /* of a tracker's next row, in the score */
    union {
        ob_archie_player archie;
        max_align_t alignment;
        unsigned char tracker[OB_ENGINE_BYTES];
    } state;
} ob_performer;

/* From the top, with the engine as it is at first. */
void ob_performer_start(ob_performer *performer, ob_values score);

/* Whether the score is for the tracker engine that is playing. */
bool ob_performer_can_go_on(const ob_performer *performer, ob_values score);

/* Moves to another such score, at a row counted from 0 and wrapped to its length. The engine keeps
 * its tempo, settings and held notes, and unless `at_once` it first finishes its row. */
void ob_performer_go_on(ob_performer *performer, ob_values score, size_t row, bool at_once);

/* Records on an empty tape. A tracker's row may have no length, and so may its whole song. */
ob_cue ob_perform(ob_performer *performer, ob_values score, ob_tape *tape);

static inline double ob_performer_clock_hz(const ob_performer *performer) {
    return performer->engine ? performer->engine->clock_hz : OB_ARCHIE_CLOCK_HZ;
}

#endif
