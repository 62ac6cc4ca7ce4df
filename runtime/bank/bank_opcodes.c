/* A note runs its layers a step ahead, never past the control period, and hands out the frames as
 * they are asked for. */
#include "runtime/bank/bank_opcodes.h"

#include <math.h>
#include <string.h>

#include "runtime/bank/mixer.h"
#include "runtime/bank/units.h"
#include "vm/services.h"
#include "vm/world.h"

enum { SASBF_PITCH, SASBF_VELOCITY, SASBF_PRESET, SASBF_BANK };

enum {
    SBSYNTH_SAMPLE_BANK,
    SBSYNTH_PITCH,
    SBSYNTH_VELOCITY,
    SBSYNTH_BANK,
    SBSYNTH_CHANNEL,
    SBSYNTH_PRESET
};

enum { STEREO = 2, LAST_NUMBER = UINT16_MAX, CLAIM_PRESET_BITS = 16 };

typedef struct {
    Banks banks;
    float pitch, velocity, midi_bank, program, channel;
    bool follows_instance; /* its controllers are the instance's, not the channel's */
} Request;

typedef struct {
    Mix mix;
    size_t mixed, taken, left_in_period;
    uint64_t cycle, claim;
    unsigned channel;
    bool follows_instance;
    Controls controls;
    size_t layer_count;
    Layer *layers[NOTE_LAYERS];
    Layer storage[];
} Note;

typedef struct {
    Note *note; /* NULL if it is silent */
    bool has_started;
} NoteState;

_Static_assert(sizeof(NoteState) <= BANK_CALL_STATE_BYTES, "the state must fit");

static BankContext *context_of(const Call *call)
{
    return call->voice->world->bank_context;
}

static Controls current_controls(const Call *call, const Note *note)
{
    Controls controls = context_of(call)->midi.channels[note->channel].controls;
    if (note->follows_instance) {
        memcpy(controls.controllers, call->voice->midi, sizeof controls.controllers);
        controls.wheel = call->voice->midi[MIDI_BEND];
        controls.pressure = call->voice->frame[SLOT_MIDI_TOUCH];
    }
    return controls;
}

static bool controls_equal(const Controls *a, const Controls *b)
{
    int differences = 0;
    for (size_t n = 0; n < CONTROLLER_COUNT; n++)
        differences += a->controllers[n] != b->controllers[n];
    return differences == 0 && a->wheel == b->wheel && a->pressure == b->pressure &&
           a->wheel_range == b->wheel_range && a->tuning == b->tuning;
}

static _Atomic uint64_t *claim_on(const Call *call, const Note *note, const Layer *layer,
                                  uint64_t cycle)
{
    return &context_of(call)->claims[cycle % 2][note->channel][layer_exclusive_class(layer)];
}

static void raise_claim(_Atomic uint64_t *claim, uint64_t value)
{
    uint64_t seen = atomic_load(claim);
    while (seen < value && !atomic_compare_exchange_weak(claim, &seen, value))
        continue;
}

static bool is_displaced(const Call *call, const Note *note, const Layer *layer)
{
    uint64_t newest = atomic_load(claim_on(call, note, layer, note->cycle + 1));
    return newest > note->claim && (uint16_t)newest == (uint16_t)note->claim;
}

static bool take_number(const Call *call, const char *what, float value, int highest, int *number)
{
    float nearest = floorf(value + 0.5F);
    if (nearest >= 0 && nearest <= (float)highest) {
        *number = (int)nearest;
        return true;
    }
    world_report(call->voice->world, call->site, "the %s of %s is %g, but must be from 0 to %d",
                 what, call->site->name, (double)value, highest);
    return false;
}

static Patch find_patch(const Call *call, const Request *request)
{
    int midi_bank;
    int program;
    if (!take_number(call, "bank", request->midi_bank, LAST_NUMBER, &midi_bank) ||
        !take_number(call, "preset", request->program, MIDI_DATA_MAX, &program))
        return (Patch){0};
    Patch patch = patch_find(request->banks, (unsigned)midi_bank, (unsigned)program);
    if (request->banks.count == 0)
        world_report(call->voice->world, call->site, "%s needs a sample bank, and none is loaded",
                     call->site->name);
    else if (!patch.preset)
        world_report(call->voice->world, call->site, "no sample bank has preset %d in bank %d",
                     program, midi_bank);
    return patch;
}

static Note *start_note(const Call *call, const Request *request)
{
    Keystroke stroke = {0};
    Patch patch = find_patch(call, request);
    if (!patch.preset || !take_number(call, "pitch", request->pitch, MIDI_DATA_MAX, &stroke.key) ||
        !take_number(call, "velocity", request->velocity, MIDI_DATA_MAX, &stroke.velocity) ||
        stroke.velocity == 0)
        return NULL;
    LayerPlan plans[NOTE_LAYERS];
    size_t count = patch_plan_note(patch, stroke.key, stroke.velocity, plans);
    World *world = call->voice->world;
    Note *note = voice_allocate(call->voice, sizeof(Note) + count * sizeof(Layer));
    if (!note) {
        world_abort(world, call->site, "out of memory for a note of %s", call->site->name);
        return NULL;
    }
    note->channel = (unsigned)clamped(request->channel, 0, INT32_MAX) % MIDI_CHANNELS_PER_TRACK;
    note->follows_instance = request->follows_instance;
    note->controls = current_controls(call, note);
    note->claim = (call->voice->serial + 1) << CLAIM_PRESET_BITS |
                  (uint16_t)(patch.preset - patch.bank->presets);
    note->layer_count = count;
    for (size_t n = 0; n < count; n++) {
        Layer *layer = note->layers[n] = &note->storage[n];
        layer_start(layer, &plans[n], stroke, &note->controls, world->sampling_rate);
        if (layer_exclusive_class(layer) != 0)
            raise_claim(claim_on(call, note, layer, world->cycle), note->claim);
    }
    return note;
}

static void begin_period(const Call *call, Note *note)
{
    note->cycle = call->voice->world->cycle;
    note->left_in_period = call->voice->world->period_frames;
    Controls controls = current_controls(call, note);
    bool has_changed = !controls_equal(&controls, &note->controls);
    if (has_changed)
        note->controls = controls;
    for (size_t n = 0; n < note->layer_count; n++) {
        Layer *layer = note->layers[n];
        if (has_changed)
            layer_modulate(layer, &controls);
        if (call->voice->frame[SLOT_RELEASED] != 0)
            layer_release(layer);
        if (is_displaced(call, note, layer))
            layer_cut(layer);
    }
}

static void mix_step(const Call *call, Note *note)
{
    if (note->left_in_period == 0 || note->cycle != call->voice->world->cycle)
        begin_period(call, note);
    note->mixed = note->left_in_period < STEP_FRAMES ? note->left_in_period : STEP_FRAMES;
    note->left_in_period -= note->mixed;
    note->taken = 0;

    /* A note has too few layers to fill a wider vector. */
    mix_layers_portable(&note->mix, context_of(call)->interpolator, note->layers, note->layer_count,
                        note->mixed);
}

static bool is_sounding(const Note *note)
{
    for (size_t n = 0; n < note->layer_count; n++)
        if (!note->layers[n]->is_over)
            return true;
    return false;
}

static void play(const Call *call, size_t channels, size_t frames)
{
    Note *note = ((NoteState *)call->state)->note;
    if (!note) {
        for (size_t c = 0; c < channels; c++)
            memset(call->out + c * call->out_stride, 0, frames * sizeof(float));
        return;
    }
    for (size_t done = 0; done < frames;) {
        if (note->taken == note->mixed) {
            /* Decided once a step, so that it does not depend on how frames are cut into calls. */
            if (call->voice->frame[SLOT_RELEASED] != 0 && is_sounding(note))
                call->voice->is_ringing = true;
            mix_step(call, note);
        }
        size_t ready = note->mixed - note->taken;
        size_t run = ready < frames - done ? ready : frames - done;
        for (size_t c = 0; c < channels; c++)
            memcpy(call->out + c * call->out_stride + done, note->mix.channels[c] + note->taken,
                   run * sizeof(float));
        note->taken += run;
        done += run;
    }
}

/* Without them, the preset and the bank are those that the instance was chosen by. */
static Note *start_sasbf(const Call *call)
{
    unsigned preset = (unsigned)clamped(call->voice->frame[SLOT_PRESET], 0, INT32_MAX);
    unsigned midi_bank = preset >> MIDI_DATA_BITS;
    Request request = {
        .banks = context_of(call)->banks,
        .pitch = call_value(call, SASBF_PITCH),
        .velocity = call_value(call, SASBF_VELOCITY),
        .program = call_optional(call, SASBF_PRESET, (float)(preset & MIDI_DATA_MAX)),
        .midi_bank = call_optional(call, SASBF_BANK, (float)midi_bank),
        .channel = call->voice->frame[SLOT_CHANNEL],
        .follows_instance = true,
    };
    return start_note(call, &request);
}

/* A preset that the sample bank lacks is sought in those numbered below it (5.9.6.2). */
static Note *start_sbsynth(const Call *call)
{
    Request request = {
        .banks = context_of(call)->banks,
        .pitch = call_value(call, SBSYNTH_PITCH),
        .velocity = call_value(call, SBSYNTH_VELOCITY),
        .program = call_value(call, SBSYNTH_PRESET),
        .midi_bank = call_value(call, SBSYNTH_BANK),
        .channel = call_value(call, SBSYNTH_CHANNEL) - 1, /* the draft counts them from 1 */
    };
    int sample_bank;
    if (!take_number(call, "sample bank", call_value(call, SBSYNTH_SAMPLE_BANK), LAST_NUMBER,
                     &sample_bank))
        return NULL;
    if ((size_t)sample_bank < request.banks.count)
        request.banks.count = (size_t)sample_bank + 1;
    return start_note(call, &request);
}

void bank_opcode_sasbf(const Call *call, size_t frames)
{
    NoteState *state = call->state;
    if (!state->has_started)
        *state = (NoteState){start_sasbf(call), true};
    play(call, STEREO, frames);
}

void bank_opcode_sbsynth(const Call *call, size_t frames)
{
    NoteState *state = call->state;
    if (!state->has_started)
        *state = (NoteState){start_sbsynth(call), true};
    play(call, MIX_CHANNELS, frames);
}
