/* btc.h: the `onebit btc` commands. */
#ifndef CLI_BTC_H
#define CLI_BTC_H

#include "formats/export.h"
#include "sink.h"

typedef struct {
    ob_btc_settings settings;
    bool auto_fineness, normalize;
    const ob_word *format; /* NULL to go by the file's extension */
    size_t sound;          /* of a library, from 1; 0 for all */
    const char *output;
    char *const *inputs;
    size_t input_count;
} btc_request;

/* btc_flags.c: `argv` starts with the command's name. Ends the program on bad usage. */
btc_request read_btc_flags(int argc, char **argv);
btc_request usual_btc_request(void);
void take_btc_flag(btc_request *request, int flag, const char *text, bool encoding);

/* Writes the flags that decode needs, and the resistors, on standard error. */
void report_playback(const ob_btc_playback *playback);

void btc_encode(btc_request request);
void btc_decode(const btc_request *request);

/* btc_decode.c: the sounds to play, as a library that starts with the first of them; and their
 * samples, up to BTC_CHUNK at a time. */
enum { BTC_CHUNK = 4096 };
ob_library choose_sounds(const btc_request *request, FILE *file);
void decode_sounds(const btc_request *request, FILE *file, const ob_library *sounds,
                   sound_sink *sink);

#endif
