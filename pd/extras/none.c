/* none.c: for an object that has no messages of its own. */
#include "wrapper.h"

const box_extension box_extras = {.messages = (const box_message_handler[]){{0}}};
