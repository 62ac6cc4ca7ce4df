/* Each extended channel holds its controllers, which its instances read in place, and the
 * instrument that its last program change chose. In the draft there are only sixteen channels,
 * and until a program change a note starts every instrument that is tagged with its channel. */
#include "runtime/midi.h"

#include "runtime/lifetime.h"
#include "runtime/state.h"

enum { MOST_CHANNELS = 1 << 24 };

void midi_close(Performance *performance)
{
    Midi *midi = &performance->midi;
    for (size_t place = 0; place < midi->capacity; place++)
        memory_release(performance->world.memory, midi->channels[place]);
    memory_release(performance->world.memory, midi->channels);
}

/* Of two instruments that claim a preset, the later wins. */
static Section *section_with_preset(const Performance *performance, uint32_t preset)
{
    Section *found = NULL;
    for (size_t index = 0; index < performance->routing->instrument_count; index++) {
        Section *section = &performance->roster.sections[index];
        const RoutedInstrument *routed = section->routed;
        for (size_t n = 0; n < routed->preset_count; n++)
            if (routed->presets[n] == preset &&
                (!found || routed->declaration_order > found->routed->declaration_order))
                found = section;
    }
    return found;
}

static bool make_room(Performance *performance, size_t place)
{
    Midi *midi = &performance->midi;
    if (place < midi->capacity)
        return true;
    size_t capacity = 2 * (place + MIDI_CHANNELS_PER_TRACK);
    MidiChannel **channels = place < MOST_CHANNELS
                                 ? memory_resize(performance->world.memory, midi->channels,
                                                 capacity * sizeof(MidiChannel *))
                                 : NULL;
    if (!channels) {
        world_run_out_of_memory(&performance->world, (Position){0});
        return false;
    }
    midi->channels = channels;
    midi->capacity = capacity;
    return true;
}

static void forget_keys(MidiChannel *channel)
{
    for (size_t key = 0; key < MIDI_KEY_COUNT; key++)
        channel->down_since[key] = NEVER;
}

/* NULL if memory has run out. */
static MidiChannel *find_channel(Performance *performance, uint32_t number, bool is_live)
{
    size_t place = (size_t)number + MIDI_CHANNELS_PER_TRACK;
    if (is_live || performance->rules->midi_channel_tags) {
        number %= MIDI_CHANNELS_PER_TRACK;
        place = number;
    }
    if (!make_room(performance, place))
        return NULL;
    MidiChannel **channel = &performance->midi.channels[place];
    if (!*channel && (*channel = performance_allocate(performance, 1, sizeof **channel))) {
        **channel = (MidiChannel){.values = {[CONTROLLER_VOLUME] = MIDI_DEFAULT_VOLUME,
                                             [CONTROLLER_PAN] = MIDI_DATA_CENTRE,
                                             [CONTROLLER_EXPRESSION] = MIDI_DATA_MAX,
                                             [MIDI_BEND] = MIDI_WHEEL_CENTRE},
                                  .number = number,
                                  .section = section_with_preset(performance, 0)};
        forget_keys(*channel);
    }
    return *channel;
}

bool midi_expect(Performance *performance, const MidiEvent *event)
{
    Midi *midi = &performance->midi;
    midi->has_live_input |= event->is_live;
    if (!event->is_live && event->channel % MIDI_CHANNELS_PER_TRACK == 0 &&
        event->channel < midi->first_file_channel)
        midi->first_file_channel = event->channel;
    return find_channel(performance, event->channel, event->is_live) != NULL;
}

bool midi_start(Performance *performance)
{
    Midi *midi = &performance->midi;
    for (uint32_t number = 0; number < MIDI_CHANNELS_PER_TRACK; number++)
        if (!find_channel(performance, number, true))
            return false;
    bool is_live = performance->options.is_live || midi->has_live_input ||
                   midi->first_file_channel == ROUTING_NONE;
    midi->master = find_channel(performance, is_live ? 0 : midi->first_file_channel, is_live);
    return true;
}

/* Tags count from 1, as musicians do. */
static uint32_t tagged_channel(const RoutedInstrument *routed)
{
    return routed->midi_channel > 0 ? routed->midi_channel - 1 : 0;
}

void midi_attach(Performance *performance, Instance *instance)
{
    Voice *voice = &instance->voice;
    Lineage *lineage = &instance->lineage;
    if (!lineage->channel) {
        uint32_t tagged =
            tagged_channel(&performance->routing->instruments[voice->instrument->index]);
        lineage->channel = performance->rules->midi_channel_tags && tagged < MIDI_CHANNELS_PER_TRACK
                               ? performance->midi.channels[tagged]
                               : performance->midi.master;
        lineage->touch = lineage->channel->touch;
        lineage->preset = lineage->channel->preset;
    }
    voice->midi = lineage->channel->values;
    voice->frame[SLOT_CHANNEL] = (float)lineage->channel->number;
    voice->frame[SLOT_PRESET] = (float)lineage->preset;
    voice->frame[SLOT_MIDI_TOUCH] = lineage->touch;
}

/* One message on its way to the orchestra. */
typedef struct {
    Performance *performance;
    Position position;
    MidiChannel *channel;
} Delivery;

static void start_note(const Delivery *delivery, Section *section, const MidiEvent *event)
{
    MidiChannel *channel = delivery->channel;
    const float fields[] = {event->data[0], event->data[1]};
    NoteRequest request = {
        .section = section,
        .duration = ENDLESS,
        .fields = fields,
        .field_count = COUNT_OF(fields),
        .lineage = {.channel = channel,
                    .touch = channel->touch,
                    .key = event->data[0],
                    .preset = channel->preset},
        .position = delivery->position,
    };
    instances_start_midi_note(delivery->performance, &request);
}

/* Every instrument has a tag by default, but effects and `startup` are not for playing. */
static bool start_tagged_notes(const Delivery *delivery, const MidiEvent *event)
{
    const Performance *performance = delivery->performance;
    bool has_started = false;
    for (size_t index = 0; index < performance->routing->instrument_count; index++) {
        Section *section = &performance->roster.sections[index];
        if (tagged_channel(section->routed) == delivery->channel->number && section->sends == 0 &&
            index != performance->routing->startup) {
            start_note(delivery, section, event);
            has_started = true;
        }
    }
    return has_started;
}

static void note_on(const Delivery *delivery, const MidiEvent *event)
{
    Performance *performance = delivery->performance;
    MidiChannel *channel = delivery->channel;
    unsigned shown_channel = channel->number % MIDI_CHANNELS_PER_TRACK + 1;
    bool has_warned = channel->has_warned;
    if (channel->down_since[event->data[0]] == NEVER)
        channel->down_since[event->data[0]] = performance->world.cycle;
    if (performance->rules->midi_channel_tags && !channel->has_program) {
        if (start_tagged_notes(delivery, event))
            return;
        if (!has_warned) {
            report_warning(performance->options.diagnostics, delivery->position,
                           "no instrument is tagged 'channel %u', so its notes are ignored",
                           shown_channel);
        }
    } else if (channel->section) {
        start_note(delivery, channel->section, event);
        return;
    } else if (!has_warned) {
        report_warning(performance->options.diagnostics, delivery->position,
                       "no instrument has preset %u, so notes on MIDI channel %u are ignored",
                       channel->preset, shown_channel);
    }
    channel->has_warned = true;
}

static void lift_key(Performance *performance, Instance *instance)
{
    if (instance->lineage.channel->values[CONTROLLER_SUSTAIN] != 0) {
        instance->key_state = KEY_SUSTAINED;
        performance->midi.has_sustained_notes = true;
    } else {
        instance->key_state = KEY_NONE;
        lifetime_end_by(performance, instance, performance->world.cycle);
    }
}

/* Some files strike a key again before they let it go, in the same period. Such a note off is for
 * the old stroke, and spares the new. */
static void note_off(const Delivery *delivery, int key)
{
    Performance *performance = delivery->performance;
    uint64_t now = performance->world.cycle;
    uint64_t *down_since = &delivery->channel->down_since[key];
    bool spares_new = *down_since < now;
    *down_since = NEVER;
    RosterWalk walk = {0};
    for (Instance *each = NULL; (each = roster_walk(&performance->roster, &walk));) {
        if (each->key_state != KEY_DOWN || each->lineage.channel != delivery->channel ||
            each->lineage.key != key)
            continue;
        if (spares_new && each->voice.first_cycle == now)
            *down_since = now;
        else
            lift_key(performance, each);
    }
}

void midi_watch_pedals(Performance *performance)
{
    if (!performance->midi.has_sustained_notes)
        return;
    performance->midi.has_sustained_notes = false;
    RosterWalk walk = {0};
    for (Instance *each = NULL; (each = roster_walk(&performance->roster, &walk));)
        if (each->key_state == KEY_SUSTAINED)
            lift_key(performance, each);
}

/* A key of NO_KEY is the whole channel. */
static void press(const Delivery *delivery, int key, float pressure)
{
    if (key == NO_KEY)
        delivery->channel->touch = pressure;
    RosterWalk walk = {0};
    for (Instance *each = NULL; (each = roster_walk(&delivery->performance->roster, &walk));)
        if (each->lineage.channel == delivery->channel &&
            (key == NO_KEY || each->lineage.key == key))
            each->voice.frame[SLOT_MIDI_TOUCH] = pressure;
}

static void doom(Performance *performance, Instance *instance)
{
    instance->is_doomed = true;
    lifetime_end_by(performance, instance, performance->world.cycle);
}

static void silence_channel(const Delivery *delivery, unsigned controller)
{
    Performance *performance = delivery->performance;
    MidiChannel *channel = delivery->channel;
    bool ends_all = controller == CONTROLLER_NOTES_OFF && performance->rules->notes_off_ends_all;
    RosterWalk walk = {0};
    for (Instance *each = NULL; (each = roster_walk(&performance->roster, &walk));) {
        bool is_ours = each->is_midi_note && each->lineage.channel == channel;
        if (ends_all ? !each->is_background : is_ours && controller == CONTROLLER_SOUND_OFF)
            doom(performance, each);
        else if (is_ours && each->key_state == KEY_DOWN)
            lift_key(performance, each);
    }
    forget_keys(channel);
    channel->values[controller] = 1;
    if (!channel->is_flashing) {
        channel->is_flashing = true;
        channel->next_flashing = performance->midi.flashing;
        performance->midi.flashing = channel;
    }
}

void midi_finish_period(Midi *midi)
{
    for (; midi->flashing; midi->flashing = midi->flashing->next_flashing) {
        midi->flashing->values[CONTROLLER_SOUND_OFF] = 0;
        midi->flashing->values[CONTROLLER_NOTES_OFF] = 0;
        midi->flashing->is_flashing = false;
    }
}

static void change_control(const Delivery *delivery, unsigned controller, uint8_t value)
{
    delivery->channel->values[controller] = value;
    if (controller == CONTROLLER_BANK)
        delivery->channel->coarse_bank = value;
    else if (controller == CONTROLLER_BANK_FINE)
        delivery->channel->fine_bank = value;
    else if (controller == CONTROLLER_SUSTAIN)
        midi_watch_pedals(delivery->performance);
    else if (controller == CONTROLLER_SOUND_OFF || controller == CONTROLLER_NOTES_OFF)
        silence_channel(delivery, controller);
}

/* The standard does not say which controller selects the bank, and decoders differ: either does. */
static void change_program(const Delivery *delivery, uint32_t program)
{
    MidiChannel *channel = delivery->channel;
    uint32_t bank = channel->coarse_bank ? channel->coarse_bank : channel->fine_bank;
    channel->preset = bank << MIDI_DATA_BITS | program;
    channel->section = section_with_preset(delivery->performance, channel->preset);
    channel->has_program = true;
}

static void deliver(void *context, const MidiEvent *event)
{
    Delivery *delivery = context;
    delivery->channel = find_channel(delivery->performance, event->channel, event->is_live);
    if (!delivery->channel)
        return;
    if (event->command == MIDI_NOTE_ON && event->data[1] > 0)
        note_on(delivery, event);
    else if (event->command == MIDI_NOTE_ON || event->command == MIDI_NOTE_OFF)
        note_off(delivery, event->data[0]);
    else if (event->command == MIDI_KEY_PRESSURE)
        press(delivery, event->data[0], event->data[1]);
    else if (event->command == MIDI_CHANNEL_PRESSURE)
        press(delivery, NO_KEY, event->data[0]);
    else if (event->command == MIDI_CONTROL_CHANGE)
        change_control(delivery, event->data[0], event->data[1]);
    else if (event->command == MIDI_PROGRAM_CHANGE)
        change_program(delivery, event->data[0]);
    else
        delivery->channel->values[MIDI_BEND] =
            (float)(event->data[1] << MIDI_DATA_BITS | event->data[0]);
}

void midi_dispatch(Performance *performance, const Event *event)
{
    const Synthesizer *synthesizer = performance->options.synthesizer;
    Delivery delivery = {.performance = performance, .position = event->position};
    if (synthesizer && synthesizer->take_midi)
        synthesizer->take_midi(synthesizer->context, &event->midi, deliver, &delivery);
    else
        deliver(&delivery, &event->midi);
}
