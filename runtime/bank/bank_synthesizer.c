/* Sends MIDI on to the piece's orchestra, the General MIDI orchestra or the bank player. */
#include "runtime/bank/bank_synthesizer.h"

#include <math.h>
#include <string.h>

#include "runtime/bank/bank_opcodes.h"
#include "runtime/bank/bank_player.h"
#include "runtime/bank/units.h"

/* The General MIDI orchestra takes the wheel's whole travel for this many semitones either way. */
enum { ORCHESTRA_WHEEL_SEMITONES = 48 };

typedef struct {
    BankContext shared; /* first, so that one pointer serves both */
    Synthesizer hooks;
    Memory *memory;
    Interpolator *interpolator;
    BankPlayer *player;
} BankSynthesizer;

static void take_for_own_orchestra(void *context, const MidiEvent *event, MidiHandler *to_orchestra,
                                   void *orchestra)
{
    BankSynthesizer *self = context;
    general_midi_take(&self->shared.midi, event, NULL, NULL);
    to_orchestra(orchestra, event);
}

typedef struct {
    const GeneralMidi *midi;
    MidiHandler *to_orchestra;
    void *orchestra;
} Relay;

static void relay_message(const Relay *relay, MidiEvent event, MidiCommand command, unsigned first,
                          unsigned second)
{
    event.command = (uint8_t)command;
    event.data[0] = (uint8_t)first;
    event.data[1] = (uint8_t)second;
    relay->to_orchestra(relay->orchestra, &event);
}

/* The orchestra's presets are the 128 programs, and then the drums. */
static void relay_program(const Relay *relay, const MidiEvent *event, const GeneralChannel *channel)
{
    bool is_drums = channel->bank == BANK_OF_DRUMS;
    relay_message(relay, *event, MIDI_CONTROL_CHANGE, CONTROLLER_BANK, is_drums);
    relay_message(relay, *event, MIDI_PROGRAM_CHANGE, is_drums ? 0 : channel->program, 0);
}

static void relay_wheel(const Relay *relay, const MidiEvent *event, const Controls *controls)
{
    double semitones = ((double)controls->wheel / MIDI_WHEEL_CENTRE - 1) * controls->wheel_range +
                       (double)controls->tuning / CENTS_PER_SEMITONE;
    double place = round((1 + semitones / ORCHESTRA_WHEEL_SEMITONES) * MIDI_WHEEL_CENTRE);
    unsigned wheel = (unsigned)clamped(place, 0, MIDI_WHEEL_MAX);
    relay_message(relay, *event, MIDI_PITCH_WHEEL, wheel & MIDI_DATA_MAX, wheel >> MIDI_DATA_BITS);
}

static void relay_event(void *context, const MidiEvent *event)
{
    const Relay *relay = context;
    const GeneralChannel *channel = &relay->midi->channels[event->channel];
    if (event->command == MIDI_NOTE_ON)
        relay_program(relay, event, channel);
    if (event->command == MIDI_PITCH_WHEEL)
        relay_wheel(relay, event, &channel->controls);
    else
        relay->to_orchestra(relay->orchestra, event);
}

static void take_for_general_orchestra(void *context, const MidiEvent *event,
                                       MidiHandler *to_orchestra, void *orchestra)
{
    BankSynthesizer *self = context;
    Relay relay = {&self->shared.midi, to_orchestra, orchestra};
    general_midi_take(&self->shared.midi, event, relay_event, &relay);
}

static void take_for_player(void *context, const MidiEvent *event, MidiHandler *to_orchestra,
                            void *orchestra)
{
    (void)to_orchestra;
    (void)orchestra;
    BankSynthesizer *self = context;
    general_midi_take(&self->shared.midi, event, bank_player_take, self->player);
}

_Static_assert((int)MIX_CHANNELS == (int)SYNTHESIZER_CHANNELS, "the mix is the input bus");

static void render(void *context, float *channels, size_t frames)
{
    BankSynthesizer *self = context;
    for (size_t done = 0; done < frames; done += STEP_FRAMES) {
        size_t step = frames - done < STEP_FRAMES ? frames - done : STEP_FRAMES;
        Mix mix;
        bank_player_step(self->player, &mix, step);
        for (size_t c = 0; c < MIX_CHANNELS; c++)
            memcpy(channels + c * BLOCK_FRAMES + done, mix.channels[c], step * sizeof(float));
    }
}

static bool is_sounding(const void *context)
{
    const BankSynthesizer *self = context;
    return bank_player_is_sounding(self->player);
}

static bool prepare_banks(BankSynthesizer *self, const SynthesizerSetup *setup)
{
    self->shared.banks = (Banks){setup->banks, setup->bank_count};
    if (setup->bank_count > 0) {
        self->interpolator = memory_allocate(self->memory, sizeof(Interpolator));
        if (!self->interpolator)
            return false;
        interpolator_init(self->interpolator);
        self->shared.interpolator = self->interpolator;
    }
    if (setup->profile != PROFILE_BANK)
        return true;
    self->player = bank_player_create(self->memory, self->shared.banks, &self->shared.midi,
                                      self->interpolator, setup->sampling_rate, setup->simd);
    self->hooks.take_midi = take_for_player;
    self->hooks.render = render;
    self->hooks.is_sounding = is_sounding;
    return self->player != NULL;
}

Synthesizer *bank_synthesizer_create(Memory *memory, const SynthesizerSetup *setup)
{
    BankSynthesizer *self = memory_allocate(memory, sizeof *self);
    if (!self)
        return NULL;
    self->memory = memory;
    self->hooks = (Synthesizer){
        .context = self,
        .take_midi = setup->profile == PROFILE_GENERAL_MIDI ? take_for_general_orchestra
                                                            : take_for_own_orchestra,
        .sasbf = bank_opcode_sasbf,
        .sbsynth = bank_opcode_sbsynth,
    };
    general_midi_init(&self->shared.midi);
    if (!prepare_banks(self, setup)) {
        bank_synthesizer_destroy(&self->hooks);
        return NULL;
    }
    return &self->hooks;
}

void bank_synthesizer_destroy(Synthesizer *synthesizer)
{
    if (!synthesizer)
        return;
    BankSynthesizer *self = synthesizer->context;
    memory_release(self->memory, self->player);
    memory_release(self->memory, self->interpolator);
    memory_release(self->memory, self);
}
