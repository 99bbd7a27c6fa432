// wrapper.cpp: any onebit object as a UGen, for scsynth and supernova.
//
// A UGen's inputs are the object's input slots, then its options in order. An option that is per
// voice takes one input for each voice, so the number of inputs tells the number of voices. Then
// come, each only if the object has it: doneAction, the Buffer that it plays, and a list's source.
#include <SC_PlugIn.h>

#include <algorithm>
#include <utility>

#include "onebit.h"

namespace {

InterfaceTable *ft;

// In place of a word's number: the remaining inputs are the list, or the one left names a Buffer.
constexpr float LIST_FOLLOWS = -1;
constexpr float BUFFER_FOLLOWS = -2;

struct OneBit : Unit {
    const ob_object *object;
    ob_instance *instance;
    ob_signal *signals; // the start of the one allocation, which holds the instance too
    size_t voices, slots;
    size_t fixed_inputs; // all but the source of a list
    bool options_move;
    bool list_is_bad; // and has been reported
};

size_t inputs_taken_by(const ob_param &option, size_t voices) {
    return option.per_voice ? voices : 1;
}

size_t input_count(const ob_object *object, size_t voices) {
    size_t count = ob_input_slots(object, voices);
    for (size_t i = 0; i < object->option_count; i++) {
        count += inputs_taken_by(object->options[i], voices);
    }
    return count + (object->finishes ? 1 : 0) + (object->plays_bytes ? 1 : 0);
}

bool count_voices(OneBit *unit) {
    const ob_object *object = unit->object;
    const bool takes_list =
        std::any_of(object->options, object->options + object->option_count,
                    [](const ob_param &option) { return option.element != nullptr; });
    for (unit->voices = 0; unit->voices <= OB_MAX_VOICES; unit->voices++) {
        unit->fixed_inputs = input_count(object, unit->voices);
        if (ob_instance_size(object, unit->voices) > 0 &&
            (takes_list ? unit->fixed_inputs <= unit->mNumInputs
                        : unit->fixed_inputs == unit->mNumInputs)) {
            return true;
        }
    }
    return false;
}

// A bad list is met again on every block, and is reported on the first only.
void report_list(OneBit *unit, const ob_param &option, const char *fault) {
    if (fault != nullptr && !unit->list_is_bad) {
        Print("%s: bad %s: %s\n", unit->object->class_name, option.name, fault);
    }
    unit->list_is_bad = fault != nullptr;
}

void set_list(OneBit *unit, const ob_param &option, const float *values, size_t count) {
    char fault[128] = "";
    const bool taken = ob_set_list(unit->instance, &option, values, count, fault,
                                   unit->list_is_bad ? 0 : sizeof fault);
    report_list(unit, option, taken ? nullptr : fault);
}

void read_inline_list(OneBit *unit, const ob_param &option) {
    float values[OB_MAX_LIST];
    const size_t count = unit->mNumInputs - unit->fixed_inputs;
    for (size_t i = 0; i < count && i < OB_MAX_LIST; i++) {
        values[i] = IN0(unit->fixed_inputs + i);
    }
    set_list(unit, option, values, count);
}

// Not GET_BUF, which reads only input 0, and turns a bad number into buffer 0.
SndBuf *find_buffer(const OneBit *unit, double number) {
    const World *world = unit->mWorld;
    if (!(number >= 0 &&
          number < static_cast<double>(world->mNumSndBufs) + unit->mParent->localBufNum)) {
        return nullptr;
    }
    const auto index = static_cast<uint32>(number);
    return index < world->mNumSndBufs ? world->mSndBufs + index
                                      : unit->mParent->mLocalSndBufs + (index - world->mNumSndBufs);
}

// The list is copied, so the Buffer may be freed or refilled at any time.
void read_buffer(OneBit *unit, const ob_param &option) {
    SndBuf *buffer = find_buffer(unit, IN0(unit->fixed_inputs));
    if (buffer == nullptr) {
        report_list(unit, option, "there is no such Buffer");
        return;
    }
    LOCK_SNDBUF_SHARED(buffer);
    if (buffer->data == nullptr || buffer->channels != 1) {
        report_list(unit, option, "its Buffer is empty or not mono");
        return;
    }
    set_list(unit, option, buffer->data, static_cast<size_t>(buffer->frames));
}

// An option at audio rate is read at the end of the block. One that changes with a trigger, as
// from Demand.ar, is then in place for that trigger.
void read_options(OneBit *unit, int frames) {
    size_t input = unit->slots;
    for (size_t i = 0; i < unit->object->option_count; i++) {
        const ob_param &option = unit->object->options[i];
        const bool has_source = option.element != nullptr && unit->mNumInputs > unit->fixed_inputs;
        if (has_source && IN0(input) == LIST_FOLLOWS) {
            read_inline_list(unit, option);
        } else if (has_source && IN0(input) == BUFFER_FOLLOWS) {
            read_buffer(unit, option);
            unit->options_move = true;
        }
        for (size_t voice = 0; voice < inputs_taken_by(option, unit->voices); voice++) {
            const float value = IN(input)[INRATE(input) == calc_FullRate ? frames - 1 : 0];
            ob_set_option(unit->instance, &option, voice, value); // ignores those two codes
            input++;
        }
    }
}

void start(OneBit *unit) {
    unit->instance =
        ob_instance_init(unit->signals + unit->slots, unit->object, unit->voices, SAMPLERATE);
    read_options(unit, 1);
}

void process(OneBit *unit, int frames) {
    // Read afresh each block: some UGens, such as In, may move their output between blocks.
    for (size_t slot = 0; slot < unit->slots; slot++) {
        unit->signals[slot].samples = IN(slot);
    }
    ob_process(unit->instance, unit->signals, unit->mOutBuf, static_cast<size_t>(frames));
}

// A Buffer may be freed or replaced between blocks, so it is lent for one at a time.
void render(OneBit *unit, int frames) {
    SndBuf *buffer =
        unit->object->plays_bytes ? find_buffer(unit, IN0(unit->fixed_inputs - 1)) : nullptr;
    if (buffer == nullptr) {
        if (unit->object->plays_bytes) {
            ob_lend_bytes(unit->instance, nullptr, 0);
        }
        process(unit, frames);
        return;
    }
    LOCK_SNDBUF_SHARED(buffer);
    ob_lend_bytes(unit->instance, buffer->data,
                  buffer->data != nullptr ? static_cast<size_t>(buffer->samples) : 0);
    process(unit, frames);
}

void next(OneBit *unit, int frames) {
    if (unit->options_move) {
        read_options(unit, frames);
    }
    render(unit, frames);
    if (unit->object->finishes && ob_finished(unit->instance) != (unit->mDone != 0)) {
        unit->mDone = unit->mDone != 0 ? 0 : 1;
        const float action = IN0(unit->fixed_inputs - (unit->object->plays_bytes ? 2 : 1));
        if (unit->mDone != 0 && action > 0 && action < 256) {
            DoneAction(static_cast<int>(action), unit);
        }
    }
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
    unit->options_move = unit->list_is_bad = false;
    for (size_t input = unit->slots; input < unit->mNumInputs; input++) {
        unit->options_move = unit->options_move || INRATE(input) != calc_ScalarRate;
    }
    SETCALC(next);

    // Later constructors read our first sample. Render it, then start again so that it is not lost.
    start(unit);
    render(unit, 1);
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
