// wrapper.cpp: any onebit object as a UGen, for scsynth and supernova.
//
// A UGen's inputs are the object's input slots, then its options in order. An option that is per
// voice takes one input for each voice, so the number of inputs tells the number of voices.
#include <SC_PlugIn.h>

#include <utility>

#include "onebit.h"

namespace {

InterfaceTable *ft;

struct OneBit : Unit {
    const ob_object *object;
    ob_instance *instance;
    ob_signal *signals; // the start of the one allocation, which holds the instance too
    size_t voices, slots;
    bool options_move;
};

size_t inputs_taken_by(const ob_param &option, size_t voices) {
    return option.per_voice ? voices : 1;
}

size_t input_count(const ob_object *object, size_t voices) {
    size_t count = ob_input_slots(object, voices);
    for (size_t i = 0; i < object->option_count; i++) {
        count += inputs_taken_by(object->options[i], voices);
    }
    return count;
}

bool count_voices(OneBit *unit) {
    for (unit->voices = 0; unit->voices <= OB_MAX_VOICES; unit->voices++) {
        if (ob_instance_size(unit->object, unit->voices) > 0 &&
            input_count(unit->object, unit->voices) == unit->mNumInputs) {
            return true;
        }
    }
    return false;
}

void read_options(OneBit *unit) {
    size_t input = unit->slots;
    for (size_t i = 0; i < unit->object->option_count; i++) {
        const ob_param &option = unit->object->options[i];
        for (size_t voice = 0; voice < inputs_taken_by(option, unit->voices); voice++) {
            ob_set_option(unit->instance, &option, voice, IN0(input++));
        }
    }
}

void start(OneBit *unit) {
    unit->instance =
        ob_instance_init(unit->signals + unit->slots, unit->object, unit->voices, SAMPLERATE);
    read_options(unit);
}

void next(OneBit *unit, int frames) {
    if (unit->options_move) {
        read_options(unit);
    }
    // Read afresh each block: some UGens, such as In, may move their output between blocks.
    for (size_t slot = 0; slot < unit->slots; slot++) {
        unit->signals[slot].samples = IN(slot);
    }
    ob_process(unit->instance, unit->signals, unit->mOutBuf, static_cast<size_t>(frames));
}

void fall_silent(OneBit *unit, const char *cause) {
    Print("%s: %s\n", unit->object->class_name, cause);
    SETCALC(ClearUnitOutputs);
    ClearUnitOutputs(unit, 1);
    unit->mDone = true;
}

void construct(OneBit *unit, const ob_object *object) {
    unit->object = object;
    unit->signals = nullptr;
    if (!count_voices(unit) || unit->mNumOutputs != object->output_count) {
        fall_silent(unit, "wrong number of inputs or outputs; do the classes match the plug-in?");
        return;
    }
    unit->slots = ob_input_slots(object, unit->voices);
    unit->signals = static_cast<ob_signal *>(RTAlloc(
        unit->mWorld, unit->slots * sizeof(ob_signal) + ob_instance_size(object, unit->voices)));
    if (unit->signals == nullptr) {
        fall_silent(unit, "out of real-time memory; raise the server's memSize");
        return;
    }
    for (size_t slot = 0; slot < unit->slots; slot++) {
        unit->signals[slot].stride = INRATE(slot) == calc_FullRate ? 1 : 0;
    }
    unit->options_move = false;
    for (size_t input = unit->slots; input < unit->mNumInputs; input++) {
        unit->options_move = unit->options_move || INRATE(input) != calc_ScalarRate;
    }
    SETCALC(next);

    // Later constructors read our first sample. Render it, then start again so that it is not lost.
    start(unit);
    next(unit, 1);
    start(unit);
}

void destroy(Unit *base) {
    auto *unit = static_cast<OneBit *>(base);
    if (unit->signals != nullptr) {
        RTFree(unit->mWorld, unit->signals);
    }
}

// The servers do not tell a constructor which UGen it makes, so each object needs one of its own.
template <size_t Index> void construct_object(Unit *unit) {
    construct(static_cast<OneBit *>(unit), ob_objects[Index]);
}

template <size_t... Index> void define_units(std::index_sequence<Index...> /*objects*/) {
    (ft->fDefineUnit(ob_objects[Index]->class_name, sizeof(OneBit), construct_object<Index>,
                     destroy, 0),
     ...);
}

void post_info(World * /*world*/, void * /*data*/, sc_msg_iter * /*arguments*/, void * /*reply*/) {
    Print("onebit %s, rendering with %s\n", OB_VERSION, ob_instruction_set());
}

} // namespace

PluginLoad(OneBit) {
    ft = inTable;
    define_units(std::make_index_sequence<OB_OBJECT_COUNT>());
    DefinePlugInCmd("onebitInfo", post_info, nullptr);
}
