/* What each MIDI message does to its channel. */
#include "runtime/bank/general_midi.h"

#include "runtime/bank/units.h"

enum { DEFAULT_WHEEL_SEMITONES = 2, SOFT_PEDAL_PERCENT = 80, COARSE = 0, FINE = 1 };

typedef struct {
    GeneralChannel *channel;
    MidiEvent event;
    MidiHandler *handler;
    void *context;
} Dispatch;

static void emit(const Dispatch *dispatch, MidiCommand command, unsigned first, unsigned second)
{
    MidiEvent event = dispatch->event;
    event.command = (uint8_t)command;
    event.data[0] = (uint8_t)first;
    event.data[1] = (uint8_t)second;
    if (dispatch->handler)
        dispatch->handler(dispatch->context, &event);
}

static bool is_pressed(const GeneralChannel *channel, unsigned pedal)
{
    return channel->controls.controllers[pedal] >= MIDI_DATA_CENTRE;
}

static void end_if_free(const Dispatch *dispatch, unsigned key)
{
    KeyState *state = &dispatch->channel->keys[key];
    if (!state->is_sounding || state->is_down || state->is_caught ||
        is_pressed(dispatch->channel, CONTROLLER_SUSTAIN))
        return;
    state->is_sounding = false;
    emit(dispatch, MIDI_NOTE_OFF, key, 0);
}

static void lift_key(const Dispatch *dispatch, unsigned key)
{
    dispatch->channel->keys[key].is_down = false;
    end_if_free(dispatch, key);
}

static void strike_key(const Dispatch *dispatch, unsigned key, unsigned velocity)
{
    lift_key(dispatch, key);
    dispatch->channel->keys[key].is_down = true;
    dispatch->channel->keys[key].is_sounding = true;
    if (is_pressed(dispatch->channel, CONTROLLER_SOFT))
        velocity = (velocity * SOFT_PEDAL_PERCENT + 99) / 100;
    emit(dispatch, MIDI_NOTE_ON, key, velocity);
}

static void move_pedal(const Dispatch *dispatch, unsigned pedal, unsigned value)
{
    GeneralChannel *channel = dispatch->channel;
    bool was_pressed = is_pressed(channel, pedal);
    channel->controls.controllers[pedal] = (float)value;
    if (is_pressed(channel, pedal) == was_pressed)
        return;
    for (unsigned key = 0; key < MIDI_KEY_COUNT; key++) {
        if (pedal == CONTROLLER_SOSTENUTO)
            channel->keys[key].is_caught = !was_pressed && channel->keys[key].is_sounding;
        end_if_free(dispatch, key);
    }
}

static void move_wheel(const Dispatch *dispatch, unsigned value)
{
    dispatch->channel->controls.wheel = (float)value;
    emit(dispatch, MIDI_PITCH_WHEEL, value & MIDI_DATA_MAX, value >> MIDI_DATA_BITS);
}

static unsigned joined(unsigned coarse, unsigned fine)
{
    return coarse << MIDI_DATA_BITS | fine;
}

static void apply_registered(GeneralChannel *channel)
{
    const uint8_t *range = channel->registered[REGISTERED_WHEEL_RANGE];
    const uint8_t *fine = channel->registered[REGISTERED_FINE_TUNING];
    int semitones = channel->registered[REGISTERED_COARSE_TUNING][COARSE] - MIDI_DATA_CENTRE;
    float fraction = (float)joined(fine[COARSE], fine[FINE]) / MIDI_WHEEL_CENTRE - 1;
    channel->controls.wheel_range = (float)range[COARSE] + (float)range[FINE] / CENTS_PER_SEMITONE;
    channel->controls.tuning = ((float)semitones + fraction) * CENTS_PER_SEMITONE;
}

static void enter_data(const Dispatch *dispatch, unsigned half, unsigned value)
{
    GeneralChannel *channel = dispatch->channel;
    const float *controllers = channel->controls.controllers;
    unsigned parameter = joined((unsigned)controllers[CONTROLLER_REGISTERED],
                                (unsigned)controllers[CONTROLLER_REGISTERED_FINE]);
    if (!channel->takes_registered || parameter >= REGISTERED_COUNT)
        return;
    channel->registered[parameter][FINE] = 0;
    channel->registered[parameter][half] = (uint8_t)value;
    apply_registered(channel);
    move_wheel(dispatch, (unsigned)channel->controls.wheel);
}

static void set_controller(const Dispatch *dispatch, unsigned number, unsigned value)
{
    dispatch->channel->controls.controllers[number] = (float)value;
    emit(dispatch, MIDI_CONTROL_CHANGE, number, value);
}

static void set_pressure(const Dispatch *dispatch, unsigned value)
{
    dispatch->channel->controls.pressure = (float)value;
    emit(dispatch, MIDI_CHANNEL_PRESSURE, value, 0);
}

/* Volume, pan, the sends and the program stay, as MIDI asks. */
static void reset_controllers(const Dispatch *dispatch)
{
    set_controller(dispatch, CONTROLLER_MODULATION, 0);
    set_controller(dispatch, CONTROLLER_EXPRESSION, MIDI_DATA_MAX);
    move_pedal(dispatch, CONTROLLER_SUSTAIN, 0);
    move_pedal(dispatch, CONTROLLER_SOSTENUTO, 0);
    move_pedal(dispatch, CONTROLLER_SOFT, 0);
    move_wheel(dispatch, MIDI_WHEEL_CENTRE);
    set_pressure(dispatch, 0);
    dispatch->channel->takes_registered = false;
}

static void change_mode(const Dispatch *dispatch, unsigned number)
{
    if (number == CONTROLLER_RESET) {
        reset_controllers(dispatch);
    } else if (number == CONTROLLER_SOUND_OFF) {
        for (unsigned key = 0; key < MIDI_KEY_COUNT; key++)
            dispatch->channel->keys[key] = (KeyState){0};
        emit(dispatch, MIDI_CONTROL_CHANGE, number, 0);
    } else if (number >= CONTROLLER_NOTES_OFF) {
        for (unsigned key = 0; key < MIDI_KEY_COUNT; key++)
            lift_key(dispatch, key);
    }
}

static void change_control(const Dispatch *dispatch, unsigned number, unsigned value)
{
    GeneralChannel *channel = dispatch->channel;
    if (number >= CONTROLLER_SOUND_OFF) {
        change_mode(dispatch, number);
    } else if (number == CONTROLLER_SUSTAIN || number == CONTROLLER_SOSTENUTO) {
        move_pedal(dispatch, number, value);
    } else if (number == CONTROLLER_DATA || number == CONTROLLER_DATA_FINE) {
        enter_data(dispatch, number == CONTROLLER_DATA ? COARSE : FINE, value);
    } else if (number >= CONTROLLER_UNREGISTERED_FINE && number <= CONTROLLER_REGISTERED) {
        channel->controls.controllers[number] = (float)value;
        channel->takes_registered = number >= CONTROLLER_REGISTERED_FINE;
    } else if (number == CONTROLLER_BANK) {
        channel->controls.controllers[number] = (float)value;
        if (value == MIDI_RHYTHM_BANK || value == MIDI_MELODY_BANK)
            channel->is_rhythm = value == MIDI_RHYTHM_BANK;
    } else if (number != CONTROLLER_BANK_FINE) {
        set_controller(dispatch, number, value);
    }
}

static void change_program(GeneralChannel *channel, unsigned program)
{
    unsigned bank = (unsigned)channel->controls.controllers[CONTROLLER_BANK];
    channel->program = program;
    if (channel->is_rhythm)
        channel->bank = BANK_OF_DRUMS;
    else
        channel->bank = bank == MIDI_MELODY_BANK ? 0 : bank;
}

void general_midi_init(GeneralMidi *midi)
{
    for (unsigned number = 0; number < MIDI_CHANNELS_PER_TRACK; number++) {
        GeneralChannel *channel = &midi->channels[number];
        *channel = (GeneralChannel){
            .controls = {.controllers = {[CONTROLLER_VOLUME] = MIDI_DEFAULT_VOLUME,
                                         [CONTROLLER_PAN] = MIDI_DATA_CENTRE,
                                         [CONTROLLER_EXPRESSION] = MIDI_DATA_MAX},
                         .wheel = MIDI_WHEEL_CENTRE},
            .is_rhythm = number == MIDI_DRUM_CHANNEL,
            .registered = {{DEFAULT_WHEEL_SEMITONES}, {MIDI_DATA_CENTRE}, {MIDI_DATA_CENTRE}},
        };
        apply_registered(channel);
        change_program(channel, 0);
    }
}

void general_midi_take(GeneralMidi *midi, const MidiEvent *event, MidiHandler *handler,
                       void *context)
{
    Dispatch dispatch = {.event = *event, .handler = handler, .context = context};
    dispatch.event.channel %= MIDI_CHANNELS_PER_TRACK;
    dispatch.event.is_live = false; /* a port and a file share the channels too */
    dispatch.channel = &midi->channels[dispatch.event.channel];
    unsigned first = event->data[0] & MIDI_DATA_MAX;
    unsigned second = event->data[1] & MIDI_DATA_MAX;

    if (event->command == MIDI_NOTE_ON && second > 0)
        strike_key(&dispatch, first, second);
    else if (event->command == MIDI_NOTE_ON || event->command == MIDI_NOTE_OFF)
        lift_key(&dispatch, first);
    else if (event->command == MIDI_CONTROL_CHANGE)
        change_control(&dispatch, first, second);
    else if (event->command == MIDI_PROGRAM_CHANGE)
        change_program(dispatch.channel, first);
    else if (event->command == MIDI_PITCH_WHEEL)
        move_wheel(&dispatch, joined(second, first));
    else if (event->command == MIDI_CHANNEL_PRESSURE)
        set_pressure(&dispatch, first);
    else if (event->command == MIDI_KEY_PRESSURE)
        emit(&dispatch, MIDI_KEY_PRESSURE, first, second);
}
