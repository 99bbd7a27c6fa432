/* params.h: fitting numbers to an option. */
#ifndef OB_PARAMS_H
#define OB_PARAMS_H

#include "onebit.h"

/* Turns any number into the value that the DSP sees, by the rules of ob_set_option(). Returns
 * false, leaving `fitted` alone, if the option is a choice and no word has that value. */
bool ob_fit_option(const ob_param *option, double value, double *fitted);

/* Whether the option takes this list. If not, `fault` says why. */
bool ob_check_list(const ob_param *option, const float *values, size_t count, char *fault,
                   size_t size);

#endif
