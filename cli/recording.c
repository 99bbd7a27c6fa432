#include "recording.h"

#include <sndfile.h>
#include <soxr.h>
#include <stdlib.h>
#include <string.h>

#include "console.h"
#include "core/span.h"
#include "files.h"

enum { CHUNK = 4096 };

#define LOUDEST 1e12F /* far enough below a float's limit to mix and filter */

/* libsndfile plays what is left of a cut-off file, and says so only in its log: for instance,
 * "data : 1000 (should be 500)". A stream's header cannot know its length, and claims 2 GB or more.
 */
static bool header_promises_more(SNDFILE *sound) {
    static const char *const lengths[] = {"\ndata : ", " SSND : ", "Data Size   : ", "\nriff : "};
    static char log[16384];
    sf_command(sound, SFC_GET_LOG_INFO, log, sizeof log);
    for (size_t i = 0; i < sizeof lengths / sizeof lengths[0]; i++) {
        const char *line = strstr(log, lengths[i]);
        char *rest = NULL;
        const long long promised = line ? strtoll(line + strlen(lengths[i]), &rest, 10) : 0;
        if (line && strncmp(rest, " (should be ", 12) == 0 && promised < 0x7E000000 &&
            promised > strtoll(rest + 12, NULL, 10) + 1) { /* a missing pad byte is no loss */
            return true;
        }
    }
    return strstr(log, "lacks an end-of-stream bit") || strstr(log, "ended unexpectedly");
}

static bool ended_early(const SF_INFO *info, sf_count_t frames_read) {
    /* An MP3's length may be only an estimate, and a stream's is unknown. */
    const double share = (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG ? 0.95 : 1;
    return info->frames < SF_COUNT_MAX && (double)frames_read < share * (double)info->frames;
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
    FILE *file = open_input(path);
    if (getc(file) == EOF) {
        fail(path, "the file is empty");
    }
    rewind(file);
    fflush(file); /* which hands the position over to the descriptor */
    SF_INFO info = {0};
    SNDFILE *sound = sf_open_fd(fileno(file), SFM_READ, &info, SF_FALSE);
    if (!sound) {
        fail(path, "not audio, or cut off in its header: %s", sf_strerror(NULL));
    }
    soxr_error_t error = NULL;
    soxr_t resampler = info.samplerate == rate_hz
                           ? NULL
                           : soxr_create(info.samplerate, rate_hz, 1, &error, NULL, NULL, NULL);
    if (error) {
        fail(path, "cannot resample from %d Hz: %s", info.samplerate, error);
    }

    const bool promises_more = header_promises_more(sound); /* reading adds noise to the log */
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
    if (damaged || promises_more || ended_early(&info, frames_read)) {
        fail(path, "cut off or damaged after %.2f s of audio",
             (double)frames_read / info.samplerate);
    }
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
