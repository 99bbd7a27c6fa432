/* catalog.c: the list of objects. It stands alone, so that a Pd external links only its own. */
#include "onebit.h"

const ob_object *const ob_objects[] = {
    &ob_pulse,  &ob_ppm,      &ob_pim,     &ob_bitlogic, &ob_btc,     &ob_logicosc,
    &ob_bitmix, &ob_bitnoise, &ob_bitwave, &ob_pindrive, &ob_bitenv,  &ob_bitdrum,
    &ob_bitpwm, &ob_beeper,   &ob_btcplay, &ob_archie,   &ob_bitsong, NULL};

_Static_assert(sizeof ob_objects / sizeof ob_objects[0] == OB_OBJECT_COUNT + 1, "count them all");
