#include "recording.h"

#include <sndfile.h>
#include <soxr.h>
#include <string.h>
#include <unistd.h>

#include "console.h"
#include "container.h"
#include "files.h"
#include "formats/export.h"

enum { CHUNK = 4096 };

#define LOUDEST 1e12F /* far enough below a float's limit to mix and filter */

/* No louder than this is dither, or the floor of the format. */
static float silence_in(const SF_INFO *info) {
    const int coding = info->format & SF_FORMAT_SUBMASK;
    return coding == SF_FORMAT_PCM_U8 || coding == SF_FORMAT_PCM_S8 ? 0x1p-6F
           : coding == SF_FORMAT_ULAW || coding == SF_FORMAT_ALAW   ? 0x1p-10F
                                                                    : 0x1p-13F;
}

static SNDFILE *open_sound(const char *path, FILE *file, SF_INFO *info) {
    lseek(fileno(file), 0, SEEK_SET);
    SNDFILE *sound = sf_open_fd(fileno(file), SFM_READ, info, SF_FALSE);
    if (!sound && ob_has_extension(path, "mp3") && strcmp(path, "-") != 0) {
        sound = sf_open(path, SFM_READ, info); /* one that starts in mid-frame needs its name */
    }
    if (!sound) {
        fail(path, "not audio, or cut off in its header: %s", sf_strerror(NULL));
    }
    return sound;
}

/* For FLAC and MP3, whose framing shows only as they are decoded. */
static void check_read_whole(const char *path, FILE *file, const SF_INFO *info,
                             bool length_is_exact, sf_count_t frames_read, bool damaged) {
    const double seconds = (double)frames_read / info->samplerate;
    if (length_is_exact ? frames_read < info->frames : damaged) {
        fail(path, "cut off or damaged after %.2f s of audio", seconds);
    }
    /* libsndfile stops at its guess of the length, however much is left. */
    const off_t used = lseek(fileno(file), 0, SEEK_CUR);
    const off_t size = lseek(fileno(file), 0, SEEK_END);
    if (!length_is_exact && frames_read == info->frames && used > 0 &&
        size - used > 4096 + size / 100) {
        fail(path, "it does not state its length, and only %.2f s can be read; convert it to WAV",
             seconds);
    }
}

static size_t read_mono(SNDFILE *sound, size_t channels, float *mono) {
    float samples[CHUNK]; /* libsndfile allows up to 1024 channels */
    const size_t frames = (size_t)sf_readf_float(sound, samples, (sf_count_t)(CHUNK / channels));
    for (size_t i = 0; i < frames; i++) {
        double sum = 0;
        for (size_t channel = 0; channel < channels; channel++) {
            sum += ob_safe(samples[i * channels + channel], -LOUDEST, LOUDEST);
        }
        mono[i] = (float)(sum / (double)channels);
    }
    return frames;
}

static void append(recording *to, const float *samples, size_t count, FILE *spool) {
    for (size_t i = 0; i < count; i++) {
        to->peak = fabsf(samples[i]) > to->peak ? fabsf(samples[i]) : to->peak;
    }
    to->frames += count;
    if (fwrite(samples, sizeof *samples, count, spool) != count) {
        check_scratch(spool);
    }
}

/* With no samples, drains the resampler. */
static void resample(soxr_t resampler, const float *samples, size_t count, recording *to,
                     FILE *spool) {
    float out[CHUNK];
    size_t used = 0;
    size_t made = 0;
    do {
        size_t taken = 0;
        soxr_process(resampler, count > 0 ? samples + used : NULL, count - used, &taken, out, CHUNK,
                     &made);
        append(to, out, made, spool);
        used += taken;
    } while (!soxr_error(resampler) && (used < count || made == CHUNK));
}

recording spool_recording(const char *path, double rate_hz, FILE *spool) {
    FILE *file = open_input(path, UINT64_MAX);
    const char *fault = container_fault(file);
    if (fault) {
        fail(path, "%s", fault);
    }
    const bool states_length = mp3_states_its_length(file);
    SF_INFO info = {0};
    SNDFILE *sound = open_sound(path, file, &info);
    const bool is_mp3 = (info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG;
    const bool length_is_exact = info.frames < SF_COUNT_MAX && (states_length || !is_mp3);
    soxr_error_t error = NULL;
    soxr_t resampler = info.samplerate == rate_hz
                           ? NULL
                           : soxr_create(info.samplerate, rate_hz, 1, &error, NULL, NULL, NULL);
    if (error) {
        fail(path, "cannot resample from %d Hz: %s", info.samplerate, error);
    }

    recording result = {.first = (uint64_t)ftello(spool) / sizeof(float)};
    sf_count_t frames_read = 0;
    bool damaged = false;
    for (size_t count = 1; count > 0; frames_read += (sf_count_t)count) {
        float mono[CHUNK];
        count = read_mono(sound, (size_t)info.channels, mono);
        damaged = damaged || sf_error(sound) != SF_ERR_NO_ERROR;
        if (resampler) {
            resample(resampler, mono, count, &result, spool);
        } else {
            append(&result, mono, count, spool);
        }
        show_progress("reading", (double)frames_read / ((double)info.frames + 1));
    }
    check_read_whole(path, file, &info, length_is_exact, frames_read, damaged);
    result.silent = result.peak <= silence_in(&info);
    if (result.frames == 0) {
        fail(path,
             frames_read == 0 ? "it is empty: it holds no samples" : "it is shorter than one bit");
    }
    soxr_delete(resampler);
    sf_close(sound);
    fclose(file);
    check_scratch(spool);
    return result;
}
