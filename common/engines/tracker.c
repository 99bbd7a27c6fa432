/* tracker.c: the list of tracker engines. A song names its engine by number, so add to the end. */
#include "engines/tracker.h"

extern const ob_engine ob_square_engine, ob_duet_engine, ob_sextet_engine;

const ob_engine *const ob_engines[OB_ENGINE_COUNT] = {&ob_square_engine, &ob_duet_engine,
                                                      &ob_sextet_engine};
