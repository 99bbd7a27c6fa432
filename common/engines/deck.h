/* deck.h: plays an engine's tape in the host's time, as a source of edges.
 *
 * For each frame: advance the deck, then for as long as ob_deck_play() runs out of tape, record the
 * next stretch on it. So a stretch is recorded in the frame where it starts, and no sooner. */
#ifndef OB_DECK_H
#define OB_DECK_H

#include "edges/phase.h"
#include "engines/tape.h"

/* The deck counts this many steps to each of ob_ticks, which makes a frame a whole number of steps
 * at every usual sample rate. */
#define OB_DECK_STEPS ((int64_t)OB_COMMON_RATE)

/* A frame plays at most this much of a song, which bounds its cost at low sample rates. */
#define OB_DECK_LONGEST_FRAME_S 0.002

/* All zero, once it has a speed, is a deck about to start. */
typedef struct {
    ob_tape tape;
    size_t next;      /* of the tape's edges */
    int64_t position; /* in the stretch, at the end of this frame */
    ob_pace pace;
    bool running;
} ob_deck;

static inline void ob_deck_set_speed(ob_deck *deck, double clock_hz, double speed,
                                     double sample_rate_hz) {
    const double steps_per_tick = (double)(OB_DECK_STEPS * OB_TICK);
    deck->pace = ob_pace_of((int64_t)ob_clamp(steps_per_tick / sample_rate_hz * clock_hz * speed, 1,
                                              steps_per_tick * clock_hz * OB_DECK_LONGEST_FRAME_S));
}

/* Drops the tape. The next frame ends at the very start of a new one, whose pin starts low. */
static inline void ob_deck_stop(ob_deck *deck) {
    ob_tape_begin(&deck->tape);
    deck->tape.level = deck->running = false;
    deck->next = 0;
}

/* The level at the deck's position. */
static inline bool ob_deck_level(const ob_deck *deck) {
    return deck->tape.level ^ ((deck->tape.count - deck->next) & 1U);
}

static inline void ob_deck_advance(ob_deck *deck) {
    deck->position = deck->running ? deck->position + deck->pace.speed : 0;
    deck->running = true;
}

/* Whether a list is sure to hold another frame of an engine that writes up to 400000 edges a
 * second. A busier one loses edges, and does no other harm. */
static inline bool ob_deck_has_room(const ob_edges *edges) {
    return edges->count < OB_MAX_EDGES / 2;
}

/* Plays the edges that are due. Returns true, with the tape empty, if the stretch is over. */
static inline bool ob_deck_play(ob_deck *deck, size_t frame, ob_edges *edges) {
    ob_tape *tape = &deck->tape;
    for (; deck->next < tape->count; deck->next++) {
        const int64_t excess = deck->position - tape->edges[deck->next] * OB_DECK_STEPS;
        if (excess < 0) {
            return false;
        }
        if (edges->count < OB_MAX_EDGES - 4) {
            ob_edges_set(edges, ob_pace_passed(&deck->pace, frame, excess),
                         (float)ob_level_after(tape, deck->next));
        }
    }
    if (deck->position < tape->length * OB_DECK_STEPS) {
        return false;
    }
    deck->position -= tape->length * OB_DECK_STEPS;
    deck->next = 0;
    ob_tape_begin(tape);
    return true;
}

/* Plays up to `most` frames from `first`, edge by edge, just as they would be played one by one. It
 * stops before the frame in which the stretch ends, and returns how many it played. The deck has
 * played a frame to its end, and the list has room. */
static inline size_t ob_deck_glide(ob_deck *deck, size_t first, size_t most, ob_edges *edges) {
    const ob_tape *tape = &deck->tape;
    const ob_pace pace = deck->pace;
    const int64_t position = deck->position;
    const int64_t left = tape->length * OB_DECK_STEPS - position;
    const size_t frames =
        left > pace.speed * (int64_t)most ? most : ob_frame_of(ob_time_to_cover(&pace, 0, left));
    const int64_t reach = pace.speed * (int64_t)frames;
    size_t next = deck->next;
    for (; next < tape->count; next++) {
        const int64_t distance = tape->edges[next] * OB_DECK_STEPS - position;
        if (distance > reach) {
            break;
        }
        ob_edges_set(edges, ob_time_to_cover(&pace, first, distance),
                     (float)ob_level_after(tape, next));
    }
    deck->next = next;
    deck->position = position + reach;
    return frames;
}

#endif
