/* song.h: the ways of reading a song that are not public. */
#ifndef OB_SONG_H
#define OB_SONG_H

#include "songs/sources.h"

/* Reads the first of the sources as whichever kind of song it is, unless `place` has failed
 * already, and frees them. */
ob_song ob_song_from(ob_sources *sources, int engine, ob_place *place);

/* Rows typed live, for the engine that they name, or else for `engine`. */
ob_song ob_song_typed(const char *bytes, size_t count, int engine, ob_place *place);

#endif
