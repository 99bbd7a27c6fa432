/* btc_decode.c: `onebit btc decode`. */
#include <inttypes.h>

#include "btc.h"
#include "console.h"
#include "files.h"

enum { CHUNK_BYTES = BTC_CHUNK / 8 };

ob_library choose_sounds(const btc_request *request, FILE *file) {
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
                         size_t index, sound_sink *sink) {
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
        sink(samples, 8 * count);
        show_progress("decoding", (double)place / (double)sounds->bounds[sounds->count]);
    }
}

void decode_sounds(const btc_request *request, FILE *file, const ob_library *sounds,
                   sound_sink *sink) {
    for (size_t i = 0; i < sounds->count; i++) {
        decode_sound(request, file, sounds, i, sink);
    }
}

void btc_decode(const btc_request *request) {
    const ob_btc_playback *playback = &request->settings.playback;
    refuse_to_overwrite(request->inputs[0], request->output);
    FILE *file = open_input(request->inputs[0], UINT64_MAX);
    const ob_library sounds = choose_sounds(request, file);
    const uint64_t frames = 8 * (sounds.bounds[sounds.count] - sounds.bounds[0]);

    begin_audio_file(request->output, NULL, playback->rate, frames);
    decode_sounds(request, file, &sounds, write_audio_file);
    commit_audio_file();
    fclose(file);
    fprintf(stderr, "Size:     %" PRIu64 " samples, %.2f s, %zu sound%s\n", frames,
            (double)frames / playback->rate, sounds.count, sounds.count > 1 ? "s" : "");
    report_playback(playback);
}
