// songs.cpp: brings songs to OneBitSong, through the same readers that Pd and the command use.
#include <cstdio>
#include <cstring>

#include "unit.hpp"

extern "C" {
#include "songs/rows.h"
#include "songs/song.h"
}

namespace {

constexpr size_t MAX_INLINE_TEXT = 8192;

// This runs off the audio thread. The server swaps the new data in, and then frees the old.
void fill(World *world, SndBuf *buffer, ob_song song, const char *fault) {
    if (*fault != '\0') {
        Print("OneBitSong: %s\n", fault);
    }
    if (song.values == nullptr) {
        return;
    }
    ob_stamp_apart(song.values, buffer->data,
                   buffer->data != nullptr ? static_cast<size_t>(buffer->samples) : 0);
    float *const old = buffer->data;
    const int frames = static_cast<int>(song.count);
    if (ft->fBufAlloc(buffer, 1, frames, world->mSampleRate) == 0) {
        buffer->channels = 1; // supernova has taken these two the other way round
        buffer->frames = frames;
        std::memcpy(buffer->data, song.values, song.count * sizeof(float));
    } else {
        buffer->data = old;
        Print("OneBitSong: out of memory\n");
    }
    ob_song_free(song);
}

const char *take_text(sc_msg_iter *arguments) {
    // NOLINTNEXTLINE(clang-analyzer-security.insecureAPI.gets): not libc's gets
    const char *text = arguments->gets();
    return text != nullptr ? text : "";
}

// /b_gen BUFNUM onebitSong PATH [ENGINE]
void read_file(World *world, SndBuf *buffer, sc_msg_iter *arguments) {
    char fault[1024];
    const char *path = take_text(arguments);
    const int engine = arguments->geti(OB_ENGINE_IN_SONG);
    fill(world, buffer, ob_song_read(path, engine, fault, sizeof fault), fault);
}

// /b_gen BUFNUM onebitRows TEXT [ENGINE]
void read_rows(World *world, SndBuf *buffer, sc_msg_iter *arguments) {
    char fault[1024];
    ob_place place = ob_place_in("row", fault, sizeof fault);
    const char *text = take_text(arguments);
    const int engine =
        arguments->geti(static_cast<int>(ob_find_option(&ob_bitsong, "engine")->initial));
    fill(world, buffer, ob_song_typed(text, std::strlen(text), engine, &place), fault);
}

} // namespace

// This runs on the audio thread, so it keeps to the stack, the real-time pool and a short text.
bool read_inline_song(OneBit *unit, char *fault, size_t size) {
    ob_place place = ob_place_in("row", fault, size);
    const size_t count = unit->mNumInputs - unit->fixed_inputs;
    if (count > MAX_INLINE_TEXT) {
        return ob_fail(&place, "the text is too long for a SynthDef; use a Buffer");
    }
    char bytes[MAX_INLINE_TEXT];
    char decoded[2 * MAX_INLINE_TEXT];
    for (size_t i = 0; i < count; i++) {
        const float code = IN0(unit->fixed_inputs + i);
        bytes[i] = static_cast<char>(code >= 0 && code < 256 ? static_cast<int>(code) : 0);
    }
    const double engine = ob_get_option(unit->instance, ob_find_option(&ob_bitsong, "engine"));
    ob_rows rows = {{}, OB_ENGINE_IN_SONG, static_cast<int>(engine), true};
    const size_t values = ob_decode_text(bytes, count, decoded, &rows.text, &place)
                              ? ob_read_rows(&rows, nullptr, &place)
                              : 0;
    if (values == 0) {
        return false;
    }
    unit->song = {static_cast<float *>(RTAlloc(unit->mWorld, values * sizeof(float))), values};
    if (unit->song.values == nullptr) {
        std::snprintf(fault, size, "%s", OUT_OF_MEMORY);
        return false;
    }
    ob_read_rows(&rows, unit->song.values, &place);
    if (place.warned) {
        Print("OneBitSong: %s\n", fault);
    }
    return true;
}

void define_song_commands() {
    ft->fDefineBufGen("onebitSong", read_file);
    ft->fDefineBufGen("onebitRows", read_rows);
}
