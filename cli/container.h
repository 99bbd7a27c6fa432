/* container.h: whether an audio file is whole, by its own framing. libsndfile plays what is left of
 * a cut-off file without complaint, so this is asked first. */
#ifndef CLI_CONTAINER_H
#define CLI_CONTAINER_H

#include <stdbool.h>
#include <stdio.h>

/* What is wrong with a WAV, RF64, W64, AIFF, AU or Ogg file, or NULL. */
const char *container_fault(FILE *file);

/* Without a Xing or Info frame, an MP3's length is only a guess. */
bool mp3_states_its_length(FILE *file);

#endif
