#include "channels.h"

#ifdef CLASS_MULTICHANNEL
#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

/* Naming it would keep an older Pd from loading the binary. It is set only in setup. */
static void (*set_multichannel_outlet)(t_signal **signal, int count);

int channels_setup(void) {
#ifdef _WIN32
    const HMODULE pd = GetModuleHandleA(PD_FLOATSIZE == 64 ? "pd64.dll" : "pd.dll");
    *(FARPROC *)&set_multichannel_outlet = pd ? GetProcAddress(pd, "signal_setmultiout") : NULL;
#else
    *(void **)&set_multichannel_outlet = dlsym(dlopen(NULL, RTLD_LAZY), "signal_setmultiout");
#endif
    return channels_available() ? CLASS_MULTICHANNEL | CLASS_NOPROMOTESIG | CLASS_NOPROMOTELEFT : 0;
}

bool channels_available(void) {
    return set_multichannel_outlet != NULL;
}

size_t channels_in(const t_signal *signal) {
    return !channels_available() ? 1 : signal->s_isscalar ? 0 : (size_t)signal->s_nchans;
}

void channels_make_outlet(t_signal **signal, size_t count) {
    if (channels_available()) {
        set_multichannel_outlet(signal, (int)count);
    }
}

#else

int channels_setup(void) {
    return 0;
}

bool channels_available(void) {
    return false;
}

size_t channels_in(const t_signal *signal) {
    (void)signal;
    return 1;
}

void channels_make_outlet(t_signal **signal, size_t count) {
    (void)signal;
    (void)count;
}

#endif
