/* flags.h: the command line. Each of these ends the program on bad usage. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include "onebit.h"

/* The next flag's letter, with its value in `optarg`, or 0 after the last. `argv` starts with the
 * command's last word, and `allowed` has the letters that the command takes. */
int next_flag(int argc, char **argv, const char *command, const char *allowed);

/* After the flags: there must be from `least` to `most` files. Returns the first. */
char *const *files_named(int argc, char **argv, const char *command, size_t least, size_t most);

/* Returns `output`. */
const char *require_output(const char *command, const char *output);

/* The rule has the flag's name. */
double flag_number(ob_param rule, const char *text);
const ob_word *flag_choice(int flag, const ob_word *words, const char *text);

const char *flag_name(int flag);

#endif
