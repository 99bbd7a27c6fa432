/* stand_ins.c: with no argument, lists the suites of the unit tests. With one, runs that suite. */
#include <complex.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "criterion/criterion.h"
#include "fftw3.h"
#include "onebit.h"

enum { MAX_TESTS = 1000 };

static struct {
    const char *suite, *name;
    void (*body)(void);
} tests[MAX_TESTS];
static size_t test_count, running, failures;

void stand_in_add(const char *suite, const char *name, void (*body)(void)) {
    if (test_count == MAX_TESTS) {
        abort();
    }
    tests[test_count].suite = suite;
    tests[test_count].name = name;
    tests[test_count++].body = body;
}

void stand_in_check(bool holds, bool fatal, const char *file, int line, const char *format, ...) {
    if (holds) {
        return;
    }
    va_list values;
    va_start(values, format);
    printf("FAILED %s::%s at %s:%d: ", tests[running].suite, tests[running].name, file, line);
    vprintf(format, values);
    putchar('\n');
    va_end(values);
    failures++;
    if (fatal) {
        exit(1);
    }
}

/* Stockham's form of the transform: one pass for each prime factor of the size. */
void fftw_execute(fftw_plan plan) {
    const size_t size = plan.size;
    double complex *turns = calloc(3 * size, sizeof *turns);
    if (!turns) {
        abort();
    }
    double complex *from = turns + size;
    double complex *to = from + size;
    for (size_t i = 0; i < size; i++) {
        turns[i] = cexp(-2 * acos(-1) * I * (double)i / (double)size);
        from[i] = plan.in[i];
    }
    for (size_t done = 1, radix = 2; done < size; done *= radix) {
        while (size / done % radix != 0) {
            radix++;
        }
        const size_t stride = size / done / radix;
        for (size_t i = 0; i < size; i++) {
            const size_t bin = i / stride;
            to[i] = 0;
            for (size_t k = 0; k < radix; k++) {
                to[i] += from[(bin % done * radix + k) * stride + i % stride] *
                         turns[bin * k * stride % size];
            }
        }
        memcpy(from, to, size * sizeof *to);
    }
    memcpy(plan.out, from, (size / 2 + 1) * sizeof *from);
    free(turns);
}

int main(int argc, char **argv) {
    size_t ran = 0;
    for (running = 0; running < test_count; running++) {
        const char *suite = tests[running].suite;
        size_t first = 0;
        while (strcmp(tests[first].suite, suite) != 0) {
            first++;
        }
        if (argc < 2 && first == running) {
            puts(suite);
        } else if (argc >= 2 && strcmp(argv[1], suite) == 0) {
            tests[running].body();
            ran++;
        }
    }
    if (argc >= 2) {
        printf("%s: %zu tests on %s, %zu failures\n", argv[1], ran, ob_instruction_set(), failures);
    }
    return failures > 0 || (argc >= 2 && ran == 0);
}
