/* expression.h: the arithmetic of Archie's song source. It is pasmo's, and not C's: values have 16
 * bits and no sign, shifts bind as tightly as products, and a leading minus covers a whole sum. */
#ifndef OB_EXPRESSION_H
#define OB_EXPRESSION_H

#include "songs/lexer.h"
#include "songs/symbols.h"

enum { OB_MAX_EXPRESSION_DEPTH = 64 }; /* of brackets and prefixes */

typedef struct {
    const ob_symbols *symbols;
    uint16_t here; /* the value of $ */
    bool lenient;  /* in the first pass, an undefined name and a division by it give 0 */
} ob_context;

/* Starts at the lexer's token, and leaves it at the one after. Gives 0 after an error. */
uint16_t ob_evaluate(ob_lexer *lexer, const ob_context *context);

#endif
