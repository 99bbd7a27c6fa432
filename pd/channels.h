/* channels.h: multichannel signals, which came with Pd 0.54. A binary built with them still loads
 * in an older Pd, where every signal has one channel. */
#ifndef OB_PD_CHANNELS_H
#define OB_PD_CHANNELS_H

#include <m_pd.h>
#include <stdbool.h>

/* Call it in setup. Returns the flags for the class, which are 0 if there is only one channel. */
int channels_setup(void);
bool channels_available(void);

/* Of an inlet, in the dsp method and before any outlet is made. An inlet with no cord has 0, and a
 * single sample: its float. In an older Pd every inlet has 1. */
size_t channels_in(const t_signal *signal);

void channels_make_outlet(t_signal **signal, size_t count);

#endif
