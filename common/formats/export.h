/* export.h: writes encoded sounds in the forms that a chip's tools take. */
#ifndef OB_EXPORT_H
#define OB_EXPORT_H

#include "formats/bitstream.h"
#include "formats/library.h"

typedef enum { OB_AS_BTC, OB_AS_BTL, OB_AS_C, OB_AS_ARDUINO, OB_AS_IHEX } ob_export_format;

/* Their names, in that order. */
extern const ob_word ob_export_formats[];

typedef struct {
    const char *name; /* any text; a path is cut to its file's name */
    uint64_t bits;    /* of sound, without the padding */
} ob_sound;

typedef struct {
    ob_export_format format;
    ob_btc_playback playback;
    const ob_sound *sounds;
    size_t count; /* 1 for OB_AS_BTC */
} ob_export;

/* By the extension, in either case. Any other is OB_AS_BTC. */
ob_export_format ob_export_format_of(const char *path);
/* Bits written to such a name would most likely replace a recording. */
bool ob_is_named_as_audio(const char *path);
bool ob_has_extension(const char *path, const char *extension);

/* The multiple of bytes that each sound is to be padded to, and their padded total. */
size_t ob_export_block(const ob_export *job);
uint64_t ob_export_bytes(const ob_export *job);

/* Whether the format can hold these sounds. If not, `fault` says why. */
bool ob_export_fits(const ob_export *job, char *fault, size_t size);

/* `bits` holds the padded sounds end to end, and is read from its start. Check both streams' error
 * flags afterwards. */
void ob_export_write(const ob_export *job, FILE *bits, FILE *out);

/* c_source.c: the two formats that are source code. */
void ob_write_c_header(const ob_export *job, FILE *bits, FILE *out);
void ob_write_arduino_sketch(const ob_export *job, FILE *bits, FILE *out);

#endif
