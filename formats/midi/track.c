/* Delta times, running status, meta events and System Exclusive. */
#include "formats/midi/track.h"

#include "formats/midi/exclusive.h"
#include "formats/midi/layout.h"
#include "support/list.h"
#include "support/midi_numbers.h"

enum { TIME_CODE = 0xF1, SONG_POSITION = 0xF2, SONG_SELECT = 0xF3, XG_FIRST_DRUM_BANK = 126 };

static Position event_position(const MidiTrack *track)
{
    return position_at(track->file->source, track->event_offset);
}

static bool fail(const MidiTrack *track, const char *problem)
{
    report_error(track->file->diagnostics, event_position(track), "MIDI track %u %s",
                 track->number + 1, problem);
    return false;
}

static bool read_quantity(MidiTrack *track, uint32_t *quantity)
{
    *quantity = 0;
    for (int n = 0; n < SMF_QUANTITY_BYTES; n++) {
        uint8_t byte = reader_u8(&track->bytes);
        *quantity = *quantity << MIDI_DATA_BITS | (byte & MIDI_DATA_MAX);
        if (!(byte & SMF_HIGH_BIT))
            return true;
    }
    return fail(track, "has a time or length of more than four bytes");
}

static Event *add_event(const MidiTrack *track, EventKind kind)
{
    MidiFile *file = track->file;
    LIST_PUSH(file->arena, file->score,
              (Event){.kind = kind,
                      .time = (double)track->tick / file->ticks_per_beat,
                      .position = event_position(track)});
    return &LIST_LAST(file->score);
}

static void add_message(const MidiTrack *track, unsigned channel, uint8_t command, uint8_t first,
                        uint8_t second)
{
    uint32_t number = track->file->options.first_track + track->number;
    add_event(track, EVENT_MIDI)->midi = (MidiEvent){
        .channel = number * MIDI_CHANNELS_PER_TRACK + channel,
        .command = command,
        .data = {first, second},
    };
}

static void add_part_mode(const MidiTrack *track, unsigned channel, bool is_rhythm)
{
    add_message(track, channel, MIDI_CONTROL_CHANGE, CONTROLLER_BANK,
                is_rhythm ? MIDI_RHYTHM_BANK : MIDI_MELODY_BANK);
    add_message(track, channel, MIDI_PROGRAM_CHANGE, 0, 0);
}

static void add_reset(const MidiTrack *track)
{
    static const uint8_t settings[][2] = {
        {CONTROLLER_RESET, 0},
        {CONTROLLER_NOTES_OFF, 0},
        {CONTROLLER_VOLUME, MIDI_DEFAULT_VOLUME},
        {CONTROLLER_PAN, MIDI_DATA_CENTRE},
    };
    for (unsigned channel = 0; channel < MIDI_CHANNELS_PER_TRACK; channel++) {
        for (size_t n = 0; n < sizeof settings / sizeof *settings; n++)
            add_message(track, channel, MIDI_CONTROL_CHANGE, settings[n][0], settings[n][1]);
        add_part_mode(track, channel, channel == MIDI_DRUM_CHANNEL);
    }
}

static void take_exclusive(const MidiTrack *track, Reader body)
{
    Exclusive message = exclusive_classify(body);
    if (message.kind == EXCLUSIVE_RESET || message.kind == EXCLUSIVE_XG_RESET) {
        track->file->is_xg = message.kind == EXCLUSIVE_XG_RESET;
        if (track->tick > 0) /* at the start it could only undo other tracks' settings */
            add_reset(track);
    } else if (message.kind != EXCLUSIVE_OTHER) {
        add_part_mode(track, message.channel, message.kind == EXCLUSIVE_RHYTHM_PART);
    }
}

static bool take_tempo(const MidiTrack *track, Reader body)
{
    uint64_t microseconds = reader_be(&body, SMF_TEMPO_BYTES);
    if (body.failed)
        return fail(track, "has a tempo of fewer than three bytes");
    if (microseconds == 0)
        return fail(track, "has a tempo whose beat takes no time");
    if (track->file->summary->ticks_per_beat != 0)
        add_event(track, EVENT_TEMPO)->tempo =
            (float)(SMF_MICROSECONDS_PER_MINUTE / (double)microseconds);
    return true;
}

static void take_name(const MidiTrack *track, Reader body)
{
    MidiFile *file = track->file;
    size_t length = reader_remaining(&body);
    if (track->number > 0 || file->summary->title || length == 0)
        return;
    char *title = arena_substring(file->arena, (const char *)reader_bytes(&body, length), length);
    for (char *letter = title; *letter; letter++)
        if (*letter < ' ' || *letter > '~') /* a file does not say how its text is encoded */
            *letter = '?';
    file->summary->title = title;
}

static bool read_long_event(MidiTrack *track, uint8_t status)
{
    uint8_t type = status == SMF_META ? reader_u8(&track->bytes) : 0;
    if (type == SMF_META_END_OF_TRACK) {
        track->has_ended = true;
        return true;
    }
    uint32_t length;
    if (!read_quantity(track, &length))
        return false;
    Reader body = reader_slice(&track->bytes, length);
    if (track->bytes.failed)
        return true;
    if (status == SMF_EXCLUSIVE && track->file->options.is_general_midi)
        take_exclusive(track, body);
    if (type == SMF_META_TRACK_NAME)
        take_name(track, body);
    return type != SMF_META_TEMPO || take_tempo(track, body);
}

static bool read_channel_message(MidiTrack *track)
{
    uint8_t command = track->running_status & SMF_COMMAND_MASK;
    uint8_t first = reader_u8(&track->bytes);
    uint8_t second = midi_data_length(command) == 2 ? reader_u8(&track->bytes) : 0;
    if ((first | second) & SMF_HIGH_BIT)
        return fail(track, "has a message with a data byte above 127");
    if (track->file->is_xg && command == MIDI_CONTROL_CHANGE && first == CONTROLLER_BANK &&
        second >= XG_FIRST_DRUM_BANK)
        second = MIDI_RHYTHM_BANK;
    track->file->summary->note_count += command == MIDI_NOTE_ON && second > 0;
    add_message(track, track->running_status & SMF_CHANNEL_MASK, command, first, second);
    return true;
}

/* Running status should end at a meta event, but files rely on its going on. */
static bool read_event(MidiTrack *track)
{
    if (reader_peek(&track->bytes) < SMF_HIGH_BIT) {
        if (track->running_status == 0 && reader_remaining(&track->bytes) > 0)
            return fail(track, "has a data byte where its first status byte should be");
        return read_channel_message(track);
    }
    uint8_t status = reader_u8(&track->bytes);
    if (status < SMF_EXCLUSIVE) {
        track->running_status = status;
        return read_channel_message(track);
    }
    if (status == SMF_META || status == SMF_EXCLUSIVE || status == SMF_ESCAPE)
        return read_long_event(track, status);

    /* Clock and transport messages, left in by a recorder. */
    if (status == SONG_POSITION)
        reader_skip(&track->bytes, 2);
    else if (status == TIME_CODE || status == SONG_SELECT)
        reader_skip(&track->bytes, 1);
    return true;
}

bool midi_track_read(MidiTrack *track)
{
    while (!track->has_ended && reader_remaining(&track->bytes) > 0) {
        track->event_offset = track->bytes.offset;
        uint32_t delta;
        if (!read_quantity(track, &delta))
            return false;
        track->tick += delta;
        if (!read_event(track))
            return false;
        if (track->bytes.failed)
            return fail(track, "is cut short in the middle of an event");
    }
    return true;
}
