#include "formats/library.h"

#include <inttypes.h>
#include <string.h>

static bool read_table(const unsigned char *table, uint64_t bytes, ob_library *library, char *fault,
                       size_t size) {
    *library = (ob_library){.bounds = {OB_LIBRARY_TABLE}};
    for (size_t i = 0; i < OB_LIBRARY_SOUNDS; i++) {
        const unsigned char *entry = table + 4 * i;
        const uint64_t blocks = (uint64_t)entry[1] << 16 | (uint64_t)entry[2] << 8 | entry[3];
        const uint64_t end = OB_LIBRARY_TABLE + blocks * OB_LIBRARY_BLOCK;
        if (entry[0] != 0) {
            snprintf(fault, size, "not a library: entry %zu does not start with a zero byte",
                     i + 1);
        } else if (blocks == 0) {
            continue;
        } else if (library->count < i) {
            snprintf(fault, size, "inconsistent library: sound %zu follows an unused entry", i + 1);
        } else if (end < library->bounds[i]) {
            snprintf(fault, size, "inconsistent library: sound %zu ends before it starts", i + 1);
        } else if (end > bytes) {
            snprintf(fault, size, "cut off: sound %zu ends at byte %" PRIu64 " of %" PRIu64, i + 1,
                     end, bytes);
        } else {
            library->bounds[++library->count] = end;
            continue;
        }
        return false;
    }
    if (library->count == 0) {
        snprintf(fault, size, "the library holds no sounds");
    }
    return library->count > 0;
}

static bool starts_as_audio(const unsigned char *head) {
    static const char *const marks[] = {"RIFF", "FORM", "fLaC", "OggS", "ID3\3", "ID3\4"};
    bool found = false;
    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++) {
        found = found || memcmp(head, marks[i], 4) == 0;
    }
    return found;
}

bool ob_find_sounds(FILE *file, bool is_library, ob_library *sounds, char *fault, size_t size) {
    unsigned char table[OB_LIBRARY_TABLE] = {0};
    rewind(file);
    const size_t head = fread(table, 1, sizeof table, file);
    const long bytes = ferror(file) || fseek(file, 0, SEEK_END) != 0 ? -1 : ftell(file);
    if (bytes <= 0) {
        snprintf(fault, size, bytes == 0 ? "the file is empty" : "it cannot be read");
    } else if (starts_as_audio(table)) {
        snprintf(fault, size, "it is an audio file, not BTc bits; encode it first");
    } else if (!is_library) {
        *sounds = (ob_library){1, {0, (uint64_t)bytes}};
        return true;
    } else if (head < sizeof table) {
        snprintf(fault, size, "cut off: a library starts with a table of %zu bytes", sizeof table);
    } else {
        return read_table(table, (uint64_t)bytes, sounds, fault, size);
    }
    return false;
}

void ob_library_table(const ob_library *library, unsigned char table[OB_LIBRARY_TABLE]) {
    memset(table, 0, OB_LIBRARY_TABLE);
    for (size_t i = 0; i < library->count; i++) {
        const uint64_t blocks = (library->bounds[i + 1] - OB_LIBRARY_TABLE) / OB_LIBRARY_BLOCK;
        for (size_t k = 1; k < 4; k++) {
            table[4 * i + k] = (unsigned char)(blocks >> 8 * (3 - k));
        }
    }
}
