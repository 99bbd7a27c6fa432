/* stub.c: an external's entry point. The build compiles it for each object, naming OBJECT and
 * SETUP: for pulse~, ob_pulse and pulse_tilde_setup. */
#include "wrapper.h"

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

EXPORT void SETUP(void) {
    box_setup(&OBJECT);
}
