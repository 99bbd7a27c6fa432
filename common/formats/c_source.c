/* c_source.c: encoded sounds as a C header, and as a whole Arduino sketch.
 *
 * A file's name reaches the source only as an identifier, so no name can break out of a comment. */
#include <inttypes.h>
#include <string.h>

#include "formats/export.h"

enum { STEM = 40, NAME = STEM + 16 };

static bool is_plain(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

/* The file's name without folder or extension. Each run of other characters becomes one '_'. A name
 * that is not ASCII gets a hash, or all the names in one script would come out alike. */
static void stem_of(const char *path, char stem[STEM]) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    size_t length = 0;
    for (const char *c = name; *c && (c != dot || c == name) && length + 8 < STEM; c++) {
        if (is_plain(*c) && length > 0 && !is_plain(c[-1])) {
            stem[length++] = '_';
        }
        if (is_plain(*c)) {
            stem[length++] = *c;
        }
    }
    unsigned hash = 0;
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        hash = *c < 128 ? hash : hash * 31 + *c;
    }
    const char *filler = length == 0 ? "sound" : "";
    if (hash == 0) {
        snprintf(stem + length, STEM - length, "%s", filler);
    } else {
        snprintf(stem + length, STEM - length, "%s_%04x", filler, hash % 65521);
    }
}

/* The prefix keeps it from being a keyword or starting with a digit. With several sounds, the
 * number keeps two files of one name apart. */
static void name_of(const ob_export *job, size_t index, char name[NAME]) {
    char stem[STEM];
    stem_of(job->sounds[index].name, stem);
    if (job->count > 1) {
        snprintf(name, NAME, "btc%u_%s", (unsigned)index + 1, stem);
    } else {
        snprintf(name, NAME, "btc_%s", stem);
    }
}

static void write_preface(const ob_export *job, FILE *out) {
    fputs("/* Written by onebit.\n *\n", out);
    ob_btc_draw_circuit(out, " * ", &job->playback);
    fprintf(out,
            " *\n * Bits are played %s significant first. The bit before the first is 0.\n */\n",
            job->playback.lsb_first ? "least" : "most");
}

static void write_sound(const ob_export *job, size_t index, const char *storage, FILE *bits,
                        FILE *out) {
    const uint64_t bytes = ob_padded_bytes(job->sounds[index].bits, 1);
    char name[NAME];
    name_of(job, index, name);
    fprintf(out, "\n#define %s_RATE %.0fUL /* bit/s */\n", name, job->playback.rate);
    fprintf(out, "#define %s_BITS %" PRIu64 "UL /* of sound; the rest is padding */\n", name,
            job->sounds[index].bits);
    fprintf(out, "#define %s_BYTES %" PRIu64 "UL\n", name, bytes);
    fprintf(out, "#define %s_MSB_FIRST %d\n", name, !job->playback.lsb_first);
    fprintf(out, "static const unsigned char %s[%" PRIu64 "] %s = {", name, bytes, storage);
    for (uint64_t i = 0; i < bytes; i++) {
        fprintf(out, "%s0x%02X,", i % 16 ? " " : "\n    ", (unsigned)getc(bits) & 0xFFU);
    }
    fputs("\n};\n", out);
}

void ob_write_c_header(const ob_export *job, FILE *bits, FILE *out) {
    char name[NAME];
    name_of(job, 0, name);
    write_preface(job, out);
    fprintf(out, "#ifndef INCLUDED_%s\n#define INCLUDED_%s\n", name, name);
    fputs("\n"
          "/* On AVR the bytes stay in flash: read them with pgm_read_byte(). */\n"
          "#ifdef __AVR__\n"
          "#include <avr/pgmspace.h>\n"
          "#define BTC_IN_FLASH PROGMEM\n"
          "#else\n"
          "#define BTC_IN_FLASH\n"
          "#endif\n",
          out);
    for (size_t i = 0; i < job->count; i++) {
        write_sound(job, i, "BTC_IN_FLASH", bits, out);
    }
    fputs("\n#endif\n", out);
}

static const char player[] =
    "\n"
    "static const unsigned char *next_byte;\n"
    "static unsigned int bytes_left;\n"
    "static unsigned char bits, bits_left, last_bit;\n"
    "static unsigned char levels, driven; /* of the pins, for the next tick */\n"
    "static unsigned long cycles_owed;\n"
    "static volatile bool playing;\n"
    "\n"
    "/* Sets the pins first and works out the next bit after, so that every edge is on time. */\n"
    "ISR(TIMER1_COMPA_vect) {\n"
    "    const unsigned char pins = PIN_OF_A | PIN_OF_B;\n"
    "    const unsigned char ddr = (DDRB & ~pins) | driven;\n"
    "    const unsigned char port = (PORTB & ~pins) | (levels & driven);\n"
    "    DDRB &= ddr; /* let go first and take hold last, so that no pin is driven wrong */\n"
    "    PORTB = port;\n"
    "    DDRB = ddr;\n"
    "\n"
    "    /* A bit is seldom a whole number of cycles, so some take one more. */\n"
    "    cycles_owed += F_CPU % BIT_RATE;\n"
    "    if (cycles_owed >= BIT_RATE) {\n"
    "        cycles_owed -= BIT_RATE;\n"
    "        OCR1A = F_CPU / BIT_RATE;\n"
    "    } else {\n"
    "        OCR1A = F_CPU / BIT_RATE - 1;\n"
    "    }\n"
    "\n"
    "    if (bits_left == 0) {\n"
    "        if (bytes_left == 0) { /* one more tick lets go of the pins */\n"
    "            playing = driven != 0;\n"
    "            driven = 0;\n"
    "            return;\n"
    "        }\n"
    "        bits = pgm_read_byte(next_byte++);\n"
    "        bytes_left--;\n"
    "        bits_left = 8;\n"
    "    }\n"
    "    const unsigned char now = MSB_FIRST ? bits >> 7 : bits & 1;\n"
    "    bits = MSB_FIRST ? bits << 1 : bits >> 1;\n"
    "    bits_left--;\n"
    "    levels = (now ? PIN_OF_A : 0) | (last_bit ? PIN_OF_B : 0);\n"
    "    driven = now == last_bit ? pins : pins & ~FLOATING;\n"
    "    last_bit = now;\n"
    "}\n"
    "\n"
    "/* Returns when the sound ends. millis() stands still meanwhile, as it would jog the bits. "
    "*/\n"
    "static void play(const unsigned char *sound, unsigned int bytes) {\n"
    "    const unsigned char timer0 = TIMSK0;\n"
    "    next_byte = sound;\n"
    "    bytes_left = bytes;\n"
    "    bits_left = last_bit = driven = 0;\n"
    "    playing = true;\n"
    "    noInterrupts();\n"
    "    TIMSK0 = 0;\n"
    "    TCNT1 = 0;\n"
    "    TIFR1 = _BV(OCF1A);\n"
    "    TIMSK1 = _BV(OCIE1A);\n"
    "    interrupts();\n"
    "    while (playing) {\n"
    "    }\n"
    "    TIMSK1 = 0;\n"
    "    TIFR0 = _BV(TOV0);\n"
    "    TIMSK0 = timer0;\n"
    "}\n"
    "\n"
    "void setup() {\n"
    "    TCCR1A = 0;\n"
    "    TCCR1B = _BV(WGM12) | _BV(CS10);\n"
    "    OCR1A = F_CPU / BIT_RATE - 1;\n"
    "}\n"
    "\n"
    "void loop() {\n";

void ob_write_arduino_sketch(const ob_export *job, FILE *bits, FILE *out) {
    ob_btc_pin pins[2];
    const size_t count = ob_btc_pins(&job->playback, pins);
    write_preface(job, out);
    fputs("#include <Arduino.h>\n"
          "\n"
          "#if !defined(__AVR_ATmega328P__)\n"
          "#error This sketch is for an Arduino Uno, Nano or Pro Mini.\n"
          "#endif\n"
          "\n"
          "#define PIN_OF_A _BV(PB0) /* digital pin 8 */\n",
          out);
    fprintf(out, "#define PIN_OF_B %s\n",
            count > 1 ? "_BV(PB1) /* digital pin 9 */" : "0 /* not used */");
    fprintf(out, "#define FLOATING %s /* while a bit differs from the last */\n",
            pins[0].floats   ? "PIN_OF_A"
            : pins[1].floats ? "PIN_OF_B"
                             : "0");
    fprintf(out, "#define BIT_RATE %.0fUL\n#define MSB_FIRST %d\n", job->playback.rate,
            !job->playback.lsb_first);
    for (size_t i = 0; i < job->count; i++) {
        write_sound(job, i, "PROGMEM", bits, out);
    }
    fputs(player, out);
    for (size_t i = 0; i < job->count; i++) {
        char name[NAME];
        name_of(job, i, name);
        fprintf(out, "    play(%s, sizeof %s);\n    delay(1000);\n", name, name);
    }
    fputs("}\n", out);
}
