/* btc_decode.c: `onebit btc decode`. */
#include <inttypes.h>
#include <sndfile.h>
#include <string.h>

#include "btc.h"
#include "console.h"
#include "files.h"

enum { CHUNK_BYTES = 512 };

static int audio_format_of(const char *path, uint64_t frames) {
    static const ob_word known[] = {
        {"flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
        {"ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
        {"aif", SF_FORMAT_AIFF | SF_FORMAT_FLOAT},
        {"aiff", SF_FORMAT_AIFF | SF_FORMAT_FLOAT},
        {0},
    };
    for (const ob_word *format = known; format->name; format++) {
        if (ob_has_extension(path, format->name)) {
            return (int)format->value;
        }
    }
    const char *slash = strrchr(path, '/');
    if (strchr(slash ? slash : path, '.') && !ob_has_extension(path, "wav")) {
        fail_usage("%s: name the output .wav, .aiff, .flac or .ogg", path);
    }
    return (frames < 1000000000 ? SF_FORMAT_WAV : SF_FORMAT_RF64) | SF_FORMAT_FLOAT; /* 4 GB */
}

/* The sounds to play, as a library that starts with the first of them. */
static ob_library choose_sounds(const btc_request *request, FILE *file) {
    const char *path = request->inputs[0];
    const ob_export_format format =
        request->format ? (ob_export_format)request->format->value : ob_export_format_of(path);
    char fault[200];
    ob_library sounds;
    if (format != OB_AS_BTC && format != OB_AS_BTL) {
        fail(path, "it is named as text for a chip's tools; decode reads .btc and .btl");
    }
    if (!ob_find_sounds(file, format == OB_AS_BTL, &sounds, fault, sizeof fault)) {
        fail(path, "%s", fault);
    }
    if (request->sound > sounds.count) {
        fail(path, "there is no sound %zu; it holds %zu", request->sound, sounds.count);
    }
    const size_t chosen = request->sound;
    return chosen == 0 ? sounds
                       : (ob_library){1, {sounds.bounds[chosen - 1], sounds.bounds[chosen]}};
}

static void decode_sound(const btc_request *request, FILE *file, const ob_library *sounds,
                         size_t index, SNDFILE *audio) {
    const ob_btc_playback *playback = &request->settings.playback;
    const ob_btc_model model = {ob_btc_circuit_of(playback->algorithm), false};
    const uint64_t end = sounds->bounds[index + 1];
    ob_btc_state circuit = {0};
    fseeko(file, (off_t)sounds->bounds[index], SEEK_SET);
    for (uint64_t place = sounds->bounds[index]; place < end; place += CHUNK_BYTES) {
        unsigned char bytes[CHUNK_BYTES];
        float samples[8 * CHUNK_BYTES];
        const size_t count = (size_t)(end - place < CHUNK_BYTES ? end - place : CHUNK_BYTES);
        if (fread(bytes, 1, count, file) != count) {
            fail(request->inputs[0], "it could not be read to its end");
        }
        for (size_t i = 0; i < 8 * count; i++) {
            const bool bit = bytes[i / 8] >> ob_bit_place(i, playback->lsb_first) & 1;
            circuit = ob_btc_play(&model, circuit, bit, playback->fineness);
            samples[i] = (float)circuit.level;
        }
        if (sf_write_float(audio, samples, (sf_count_t)(8 * count)) != (sf_count_t)(8 * count)) {
            fail(request->output, "%s", sf_strerror(audio));
        }
        show_progress("decoding", (double)place / (double)sounds->bounds[sounds->count]);
    }
}

void btc_decode(const btc_request *request) {
    const ob_btc_playback *playback = &request->settings.playback;
    refuse_to_overwrite(request->inputs[0], request->output);
    FILE *file = open_input(request->inputs[0]);
    const ob_library sounds = choose_sounds(request, file);
    const uint64_t frames = 8 * (sounds.bounds[sounds.count] - sounds.bounds[0]);

    SF_INFO info = {.samplerate = (int)playback->rate,
                    .channels = 1,
                    .format = audio_format_of(request->output, frames)};
    FILE *output = begin_output(request->output);
    SNDFILE *audio = sf_open_fd(fileno(output), SFM_WRITE, &info, SF_FALSE);
    if (!audio) {
        fail(request->output, "%s", sf_strerror(NULL));
    }
    sf_command(audio, SFC_SET_CLIPPING, NULL, SF_TRUE);        /* the rails are at -2 and 2 */
    sf_command(audio, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE); /* it holds the time of day */
    for (size_t i = 0; i < sounds.count; i++) {
        decode_sound(request, file, &sounds, i, audio);
    }
    const int error = sf_close(audio);
    if (error != SF_ERR_NO_ERROR) {
        fail(request->output, "%s", sf_error_number(error));
    }
    commit_output(output, request->output);
    fclose(file);
    clear_progress();
    fprintf(stderr, "Size:     %" PRIu64 " samples, %.2f s, %zu sound%s\n", frames,
            (double)frames / playback->rate, sounds.count, sounds.count > 1 ? "s" : "");
    report_playback(playback);
}
