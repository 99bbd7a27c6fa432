/* none.c: for an object that has no messages of its own. */
#include "wrapper.h"

const box_extra box_extras[] = {{0}};
