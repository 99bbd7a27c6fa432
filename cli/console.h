/* console.h: errors and progress, on standard error. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

/* These end the program, with status 1 and 2. `file` may be "-". */
_Noreturn void fail(const char *file, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
_Noreturn void fail_usage(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* For a message that starts with "file:line:", where editors look for it. The status is 1. */
_Noreturn void fail_with(const char *message);

const char *input_name(const char *path);

/* Shows how far a step has come, from 0 to 1: only on a terminal, and only in a long run. */
void show_progress(const char *step, double share);
void clear_progress(void);

#endif
