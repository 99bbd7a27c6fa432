/* btc_flags.c: the flags of the `onebit btc` commands, read and written. */
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "btc.h"
#include "console.h"

static const struct option flags[] = {
    {"output", required_argument, NULL, 'o'},   {"alg", required_argument, NULL, 'a'},
    {"fineness", required_argument, NULL, 'n'}, {"rate", required_argument, NULL, 'r'},
    {"mode", required_argument, NULL, 'm'},     {"band", required_argument, NULL, 'b'},
    {"format", required_argument, NULL, 'f'},   {"bit-order", required_argument, NULL, 'e'},
    {"no-normalize", no_argument, NULL, 'z'},   {"farads", required_argument, NULL, 'c'},
    {"sound", required_argument, NULL, 's'},    {0},
};

/* Which of those each command takes. */
static const char *flags_of(const char *command) {
    return strcmp(command, "encode") == 0   ? "oanrmbfezc"
           : strcmp(command, "decode") == 0 ? "oanrfecs"
                                            : "anrc";
}

static const char *name_of(int flag) {
    const struct option *known = flags;
    while (known->val != flag) {
        known++;
    }
    return known->name;
}

static _Noreturn void refuse(const ob_param *rule, const char *text) {
    char allowed[200];
    ob_describe_option(rule, allowed, sizeof allowed);
    fail_usage("bad --%s '%s'; use %s", rule->name, text, allowed);
}

static double number(ob_param rule, const char *text) {
    char *rest = NULL;
    const double value = strtod(text, &rest);
    if (rest == text || *rest || !ob_option_allows(&rule, value)) {
        refuse(&rule, text);
    }
    return value;
}

static const ob_word *choice(int flag, const ob_word *words, const char *text) {
    const ob_param rule = {name_of(flag), .kind = OB_CHOICE, .words = words};
    const ob_word *word = ob_find_word(&rule, text);
    if (!word) {
        refuse(&rule, text);
    }
    return word;
}

/* As a capacitor is marked, 220n or 0.22uF, or in plain farads. */
static double farads(const char *text) {
    static const ob_word units[] = {{"", 1},     {"u", 1e-6},  {"\xC2\xB5", 1e-6},
                                    {"n", 1e-9}, {"p", 1e-12}, {0}};
    char *rest = NULL;
    const double value = strtod(text, &rest);
    for (const ob_word *unit = units; unit->name; unit++) {
        const size_t length = strlen(unit->name);
        if (strncmp(rest, unit->name, length) == 0 &&
            (!rest[length] || strcmp(rest + length, "F") == 0) && value * unit->value >= 1e-12 &&
            value * unit->value <= 0.01) {
            return value * unit->value;
        }
    }
    fail_usage("bad --farads '%s'; use 1p to 10000u, such as 220n, 0.22u or 2.2e-7", text);
}

static void take_flag(btc_request *request, int flag, const char *text, bool encoding) {
    static const ob_word orders[] = {{"msb", 0}, {"lsb", 1}, {0}};
    static const ob_word bit_files[] = {{"btc", OB_AS_BTC}, {"btl", OB_AS_BTL}, {0}};
    ob_btc_playback *playback = &request->settings.playback;
    switch (flag) {
    case 'o':
        request->output = text;
        break;
    case 'a':
        text = strcmp(text, "1") == 0 ? "1.0" : text;
        playback->algorithm =
            (ob_btc_algorithm)(choice(flag, ob_btc_algorithms, text) - ob_btc_algorithms);
        break;
    case 'n':
        request->auto_fineness = encoding && strcmp(text, "auto") == 0;
        playback->fineness = request->auto_fineness ? playback->fineness
                                                    : number((ob_param)OB_BTC_FINENESS_INPUT, text);
        break;
    case 'r':
        playback->rate =
            number((ob_param){"rate", "bit/s", OB_WHOLE, .min = 100, .max = 1e6}, text);
        break;
    case 'm':
        request->settings.mode = (ob_btc_mode)choice(flag, ob_btc_modes, text)->value;
        break;
    case 'b':
        request->settings.band_hz = number((ob_param){"band", "Hz", OB_WHOLE, .max = 500000}, text);
        break;
    case 'f':
        request->format = choice(flag, encoding ? ob_export_formats : bit_files, text);
        break;
    case 'e':
        playback->lsb_first = choice(flag, orders, text)->value > 0;
        break;
    case 'c':
        playback->farads = farads(text);
        break;
    case 's':
        request->sound = (size_t)number(
            (ob_param){"sound", .kind = OB_WHOLE, .min = 1, .max = OB_LIBRARY_SOUNDS}, text);
        break;
    default:
        request->normalize = false;
    }
}

btc_request read_btc_flags(int argc, char **argv) {
    const char *command = argv[0];
    const bool encoding = strcmp(command, "encode") == 0;
    btc_request request = {
        .settings = {{OB_BTC_1_0, 16, 22050, OB_BTC_USUAL_FARADS, false}, .mode = OB_BTC_SEARCH},
        .normalize = true,
    };
    for (int flag = 0; (flag = getopt_long(argc, argv, ":o:", flags, NULL)) != -1;) {
        if (flag == '?' && optopt && strncmp(argv[optind - 1], "--", 2) != 0) {
            fail_usage("unknown option '-%c'", optopt);
        } else if (flag == '?' || flag == ':') {
            fail_usage(flag == '?' ? "unknown option '%s'" : "%s needs a value", argv[optind - 1]);
        } else if (!strchr(flags_of(command), flag)) {
            fail_usage("btc %s takes no --%s", command, name_of(flag));
        }
        take_flag(&request, flag, optarg, encoding);
    }
    request.inputs = argv + optind;
    request.input_count = (size_t)(argc - optind);

    const size_t files = strchr(flags_of(command), 'o') ? 1 : 0;
    if (request.input_count < files) {
        fail_usage("btc %s needs a file to read", command);
    } else if (request.input_count > files && !encoding) {
        fail_usage("btc %s has no use for '%s'", command, request.inputs[files]);
    } else if (files > 0 && !(request.output && *request.output)) {
        fail_usage("btc %s needs -o and a file to write", command);
    }
    return request;
}

void report_playback(const ob_btc_playback *playback) {
    fprintf(stderr, "Playback: --alg %s --fineness %g --rate %.0f --bit-order %s\n",
            ob_btc_algorithms[playback->algorithm].name, playback->fineness, playback->rate,
            playback->lsb_first ? "lsb" : "msb");
    ob_btc_write_values(stderr, "Parts:    ", playback);
}
