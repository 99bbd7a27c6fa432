// buffers.cpp: the lists and Buffers that a UGen reads.
#include "unit.hpp"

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

void report_source(OneBit *unit, const char *what, const char *fault) {
    if (fault != nullptr && !unit->source_is_bad) {
        Print("%s: bad %s: %s\n", unit->object->class_name, what, fault);
    }
    unit->source_is_bad = fault != nullptr;
}

namespace {

// In place of a word's number: the remaining inputs are the list, or the one left names a Buffer.
constexpr float LIST_FOLLOWS = -1;
constexpr float BUFFER_FOLLOWS = -2;

void set_list(OneBit *unit, const ob_param &option, const float *values, size_t count) {
    char fault[128] = "";
    const bool taken = ob_set_list(unit->instance, &option, values, count, fault,
                                   unit->source_is_bad ? 0 : sizeof fault);
    report_source(unit, option.name, taken ? nullptr : fault);
}

void read_inline_list(OneBit *unit, const ob_param &option) {
    float values[OB_MAX_LIST];
    const size_t count = unit->mNumInputs - unit->fixed_inputs;
    for (size_t i = 0; i < count && i < OB_MAX_LIST; i++) {
        values[i] = IN0(unit->fixed_inputs + i);
    }
    set_list(unit, option, values, count);
}

// The list is copied, so the Buffer may be freed or refilled at any time.
void read_buffer(OneBit *unit, const ob_param &option) {
    SndBuf *buffer = find_buffer(unit, IN0(unit->fixed_inputs));
    if (buffer == nullptr) {
        report_source(unit, option.name, "there is no such Buffer");
        return;
    }
    LOCK_SNDBUF_SHARED(buffer);
    if (buffer->data == nullptr || buffer->channels != 1) {
        report_source(unit, option.name, "its Buffer is empty or not mono");
        return;
    }
    set_list(unit, option, buffer->data, static_cast<size_t>(buffer->frames));
}

} // namespace

void read_list(OneBit *unit, const ob_param &option, float code) {
    if (code == LIST_FOLLOWS) {
        read_inline_list(unit, option);
    } else if (code == BUFFER_FOLLOWS) {
        read_buffer(unit, option);
        unit->options_move = true;
    }
}
