#include "songs/expression.h"

/* Loosest first. A prefix may stand only where its own level is expected. */
typedef enum { BYTE_OF, EITHER, BOTH, SIGNED, SUM, PRODUCT, VALUE } level;

typedef struct {
    ob_lexer *lexer;
    const ob_context *context;
    size_t depth;
} parser;

/* VALUE for what is no such operator. */
static level level_between(ob_token token) {
    return token == OB_T_OR || token == OB_T_XOR       ? EITHER
           : token == OB_T_AND                         ? BOTH
           : token == OB_T_PLUS || token == OB_T_MINUS ? SUM
           : token >= OB_T_TIMES && token <= OB_T_SHR  ? PRODUCT
                                                       : VALUE;
}

static level level_before(ob_token token) {
    return token == OB_T_HIGH || token == OB_T_LOW                          ? BYTE_OF
           : token == OB_T_PLUS || token == OB_T_MINUS || token == OB_T_NOT ? SIGNED
                                                                            : VALUE;
}

static uint32_t apply_before(ob_token token, uint32_t a) {
    return token == OB_T_HIGH    ? a >> 8
           : token == OB_T_LOW   ? a & 0xFF
           : token == OB_T_MINUS ? -a
           : token == OB_T_NOT   ? ~a
                                 : a;
}

static uint32_t apply_between(parser *self, ob_token token, uint32_t a, uint32_t b) {
    if (b == 0 && (token == OB_T_DIVIDE || token == OB_T_MOD)) {
        if (!self->context->lenient) {
            ob_fail(self->lexer->place, "division by zero");
        }
        return 0;
    }
    switch (token) {
    case OB_T_TIMES:
        return a * b;
    case OB_T_DIVIDE:
        return a / b;
    case OB_T_MOD:
        return a % b;
    case OB_T_SHL:
        return b < 16 ? a << b : 0;
    case OB_T_SHR:
        return b < 16 ? a >> b : 0;
    case OB_T_PLUS:
        return a + b;
    case OB_T_MINUS:
        return a - b;
    case OB_T_AND:
        return a & b;
    case OB_T_OR:
        return a | b;
    default:
        return a ^ b;
    }
}

static uint16_t value_of_character(ob_lexer *lexer) {
    ob_text string = lexer->text;
    uint8_t character = 0;
    if (!ob_take_character(&string, *lexer->text.at, &character) ||
        ob_take_character(&string, *lexer->text.at, &(uint8_t){0})) {
        ob_fail(lexer->place, "only a string of one character is a value, not %s",
                ob_quoted(lexer->text).chars);
    }
    return character;
}

static uint16_t take_value(parser *self) {
    ob_lexer *lexer = self->lexer;
    uint16_t value = 0;
    if (lexer->token == OB_T_NUMBER) {
        value = lexer->value;
    } else if (lexer->token == OB_T_HERE) {
        value = self->context->here;
    } else if (lexer->token == OB_T_STRING) {
        value = value_of_character(lexer);
    } else if (level_before(lexer->token) != VALUE) {
        ob_fail(lexer->place, "'%s' needs brackets here, around itself and its value",
                ob_quoted(lexer->text).chars);
    } else if (lexer->token != OB_T_NAME) {
        ob_expected(lexer, "a value");
    } else if (!ob_look_up(self->context->symbols, lexer->text, &value) &&
               !self->context->lenient) {
        ob_fail(lexer->place, "'%s' is not defined%s", ob_quoted(lexer->text).chars,
                *lexer->text.at == '_' ? " between the names around it that have no _" : "");
    }
    ob_next_token(lexer);
    return value;
}

/* NOLINTNEXTLINE(misc-no-recursion): OB_MAX_EXPRESSION_DEPTH bounds it */
static uint16_t take_expression(parser *self, level loosest) {
    ob_lexer *lexer = self->lexer;
    const ob_token first = lexer->token;
    const bool prefixed = level_before(first) != VALUE && level_before(first) >= loosest;
    uint16_t value = 0;
    if (!prefixed && first != OB_T_OPEN) {
        value = take_value(self);
    } else if (self->depth == OB_MAX_EXPRESSION_DEPTH) {
        ob_fail(lexer->place, "the expression is nested too deeply; the most is %d",
                OB_MAX_EXPRESSION_DEPTH);
        ob_next_token(lexer);
    } else {
        ob_next_token(lexer);
        self->depth++;
        value = take_expression(self, prefixed ? level_before(first) : BYTE_OF);
        value = (uint16_t)apply_before(first, value);
        self->depth--;
        if (!prefixed && (lexer->token == OB_T_CLOSE || ob_expected(lexer, "')'"))) {
            ob_next_token(lexer);
        }
    }
    while (level_between(lexer->token) != VALUE && level_between(lexer->token) >= loosest) {
        const ob_token token = lexer->token;
        ob_next_token(lexer);
        const uint16_t right = take_expression(self, (level)(level_between(token) + 1));
        value = (uint16_t)apply_between(self, token, value, right);
    }
    return value;
}

uint16_t ob_evaluate(ob_lexer *lexer, const ob_context *context) {
    const uint16_t value = take_expression(&(parser){lexer, context, 0}, BYTE_OF);
    return lexer->place->failed ? 0 : value;
}
