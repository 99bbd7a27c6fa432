#include "container.h"

#include <stdint.h>
#include <string.h>

#define CUT_OFF "cut off: it is shorter than its header says"

/* A stream's header cannot know its length, and claims about 2 GB or more. */
#define UNKNOWN_LENGTH 0x7E000000

/* What lies past the end reads as 0. */
static size_t read_at(FILE *file, uint64_t place, unsigned char *bytes, size_t count) {
    memset(bytes, 0, count);
    return fseeko(file, (off_t)place, SEEK_SET) == 0 ? fread(bytes, 1, count, file) : 0;
}

static bool is(const unsigned char *bytes, const char *tag) {
    return memcmp(bytes, tag, strlen(tag)) == 0;
}

static uint64_t number(const unsigned char *bytes, size_t count, bool big_endian) {
    uint64_t value = 0;
    for (size_t i = 0; i < count; i++) {
        value = value << 8 | bytes[big_endian ? i : count - 1 - i];
    }
    return value;
}

/* A missing pad byte is no loss. */
static const char *check_length(uint64_t start, uint64_t length, uint64_t size) {
    return length < UNKNOWN_LENGTH && start + length > size + 1 ? CUT_OFF : NULL;
}

static const char *check_chunks(FILE *file, bool big_endian, uint64_t size) {
    unsigned char head[8];
    for (uint64_t place = 12; read_at(file, place, head, sizeof head) == sizeof head;) {
        const uint64_t length = number(head + 4, 4, big_endian);
        if (is(head, "data") || is(head, "SSND")) {
            return check_length(place + 8, length, size);
        }
        place += 8 + length + length % 2;
    }
    return NULL;
}

static const char *check_pages(FILE *file, uint64_t size) {
    enum { HEAD = 27, FIRST_PAGE = 2, LAST_PAGE = 4 };
    unsigned char page[HEAD + 255];
    bool ended = false;
    uint64_t place = 0;
    while (read_at(file, place, page, sizeof page) > 0 && is(page, "OggS")) {
        if (ended && page[5] & FIRST_PAGE) {
            return "it is a chain of Ogg streams, and all but the first would be lost";
        }
        ended = page[5] & LAST_PAGE;
        place += (uint64_t)HEAD + page[HEAD - 1];
        for (size_t i = 0; i < page[HEAD - 1]; i++) {
            place += page[HEAD + i];
        }
    }
    return ended && place <= size ? NULL : "cut off: its last Ogg page is missing";
}

const char *container_fault(FILE *file) {
    unsigned char head[32];
    fseeko(file, 0, SEEK_END);
    const uint64_t size = (uint64_t)ftello(file);
    if (read_at(file, 0, head, sizeof head) == 0) {
        return "the file is empty";
    }
    if (is(head, "RIFF") || is(head, "RIFX") || is(head, "FORM")) {
        return check_chunks(file, !is(head, "RIFF"), size);
    }
    if (is(head, "RF64") || is(head, "riff")) {
        return check_length(0, number(head + (is(head, "RF64") ? 20 : 16), 8, false), size);
    }
    if (is(head, ".snd")) {
        return check_length(number(head + 4, 4, true), number(head + 8, 4, true), size);
    }
    return is(head, "OggS") ? check_pages(file, size) : NULL;
}

bool mp3_states_its_length(FILE *file) {
    unsigned char bytes[64];
    uint64_t start = 0;
    read_at(file, 0, bytes, sizeof bytes);
    if (is(bytes, "ID3")) { /* whose length is in four bytes of seven bits */
        for (size_t i = 6; i < 10; i++) {
            start = start << 7 | bytes[i];
        }
        read_at(file, 10 + start, bytes, sizeof bytes);
    }
    for (size_t i = 0; i + 4 <= sizeof bytes; i++) {
        if (is(bytes + i, "Xing") || is(bytes + i, "Info")) {
            return true;
        }
    }
    return false;
}
