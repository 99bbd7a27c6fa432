#include "formats/export.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

/* What the sketch's board allows: an Uno's flash less the player, and its 16-bit timer at 16 MHz.
 */
enum { SKETCH_MAX_BYTES = 30000, SKETCH_MIN_RATE = 250, SKETCH_MAX_RATE = 100000 };

const ob_word ob_export_formats[] = {{"btc", OB_AS_BTC},   {"btl", OB_AS_BTL},
                                     {"c", OB_AS_C},       {"arduino", OB_AS_ARDUINO},
                                     {"ihex", OB_AS_IHEX}, {0}};

bool ob_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    size_t i = 0;
    while (dot && extension[i] && tolower((unsigned char)dot[i + 1]) == extension[i]) {
        i++;
    }
    return dot && !extension[i] && !dot[i + 1];
}

ob_export_format ob_export_format_of(const char *path) {
    static const ob_word extensions[] = {{"btl", OB_AS_BTL},
                                         {"h", OB_AS_C},
                                         {"c", OB_AS_C},
                                         {"ino", OB_AS_ARDUINO},
                                         {"hex", OB_AS_IHEX},
                                         {"ihex", OB_AS_IHEX},
                                         {0}};
    const ob_word *known = extensions;
    while (known->name && !ob_has_extension(path, known->name)) {
        known++;
    }
    return known->name ? (ob_export_format)known->value : OB_AS_BTC;
}

bool ob_is_named_as_audio(const char *path) {
    static const char *const extensions[] = {"wav", "aif", "aiff", "flac", "ogg", "opus", "mp3"};
    bool found = false;
    for (size_t i = 0; i < sizeof extensions / sizeof extensions[0]; i++) {
        found = found || ob_has_extension(path, extensions[i]);
    }
    return found;
}

/* Several sounds in one memory image need a table to find them by. */
static bool has_table(const ob_export *job) {
    return job->format == OB_AS_BTL || (job->format == OB_AS_IHEX && job->count > 1);
}

size_t ob_export_block(const ob_export *job) {
    return has_table(job) ? OB_LIBRARY_BLOCK : 1;
}

uint64_t ob_export_bytes(const ob_export *job) {
    uint64_t bytes = 0;
    for (size_t i = 0; i < job->count; i++) {
        bytes += ob_padded_bytes(job->sounds[i].bits, ob_export_block(job));
    }
    return bytes;
}

bool ob_export_fits(const ob_export *job, char *fault, size_t size) {
    const bool sketch = job->format == OB_AS_ARDUINO;
    const uint64_t room = sketch           ? SKETCH_MAX_BYTES
                          : has_table(job) ? OB_LIBRARY_MAX_BYTES
                                           : INT32_MAX;
    const double rate = job->playback.rate;
    if (job->count > OB_LIBRARY_SOUNDS) {
        snprintf(fault, size, "too many sounds: %zu, where a file holds %d", job->count,
                 OB_LIBRARY_SOUNDS);
    } else if (ob_export_bytes(job) > room) {
        snprintf(fault, size,
                 "too big: %" PRIu64 " bytes, where %s holds %" PRIu64
                 "; shorten the sound or lower the rate",
                 ob_export_bytes(job), sketch ? "an Arduino Uno" : "this format", room);
    } else if (sketch && (rate < SKETCH_MIN_RATE || rate > SKETCH_MAX_RATE)) {
        snprintf(fault, size, "the sketch plays from %d to %d bit/s", SKETCH_MIN_RATE,
                 SKETCH_MAX_RATE);
    } else {
        return true;
    }
    return false;
}

static void write_hex_record(FILE *out, unsigned type, unsigned address, const unsigned char *data,
                             size_t count) {
    unsigned sum = (unsigned)count + (address >> 8) + address + type;
    fprintf(out, ":%02zX%04X%02X", count, address, type);
    for (size_t i = 0; i < count; i++) {
        fprintf(out, "%02X", data[i]);
        sum += data[i];
    }
    fprintf(out, "%02X\n", -sum & 0xFFU);
}

enum { ROW = 16 };

/* One row of the memory image, as it is or as Intel HEX. */
static void write_row(const ob_export *job, uint32_t address, const unsigned char *data,
                      size_t count, FILE *out) {
    enum { DATA = 0, UPPER_ADDRESS = 4 };
    if (job->format != OB_AS_IHEX) {
        fwrite(data, 1, count, out);
        return;
    }
    if (address > 0 && address % 0x10000 == 0) {
        const unsigned char upper[] = {(unsigned char)(address >> 24),
                                       (unsigned char)(address >> 16)};
        write_hex_record(out, UPPER_ADDRESS, 0, upper, sizeof upper);
    }
    write_hex_record(out, DATA, address % 0x10000, data, count);
}

static void write_image(const ob_export *job, FILE *bits, FILE *out) {
    uint32_t address = 0;
    if (has_table(job)) {
        ob_library library = {job->count, {OB_LIBRARY_TABLE}};
        for (size_t i = 0; i < job->count; i++) {
            library.bounds[i + 1] =
                library.bounds[i] + ob_padded_bytes(job->sounds[i].bits, OB_LIBRARY_BLOCK);
        }
        unsigned char table[OB_LIBRARY_TABLE];
        ob_library_table(&library, table);
        for (; address < sizeof table; address += ROW) {
            write_row(job, address, table + address, ROW, out);
        }
    }
    unsigned char row[ROW];
    for (size_t count = 0; (count = fread(row, 1, ROW, bits)) > 0; address += ROW) {
        write_row(job, address, row, count, out);
    }
    if (job->format == OB_AS_IHEX) {
        fputs(":00000001FF\n", out);
    }
}

void ob_export_write(const ob_export *job, FILE *bits, FILE *out) {
    if (fseek(bits, 0, SEEK_SET) == 0) { /* not rewind(), which would clear an error */
        (job->format == OB_AS_C         ? ob_write_c_header
         : job->format == OB_AS_ARDUINO ? ob_write_arduino_sketch
                                        : write_image)(job, bits, out);
    }
}
