/* Standard MIDI Files as they occur, and as they break. */
#include <string.h>

#include "formats/midi/midi.h"
#include "tests/harness.h"

#define BYTES(text) text, sizeof(text) - 1
#define HEADER(format, tracks, division) "MThd\0\0\0\6\0" format "\0" tracks division
#define ONE_TRACK HEADER("\0", "\1", "\0\x60")
#define TRACK(length) "MTrk\0\0\0" length
#define END "\0\xFF\x2F\0"

typedef struct {
    bool is_read;
    Score score;
    MidiSummary summary;
    const char *events, *messages;
} Reading;

static const char *listing(const Score *score)
{
    Buffer text = {.arena = test_arena()};
    for (size_t n = 0; n < score->count; n++) {
        const Event *event = &score->items[n];
        if (event->kind == EVENT_TEMPO)
            buffer_format(&text, "%g tempo %g; ", event->time, (double)event->tempo);
        else
            buffer_format(&text, "%g %u:%X %u %u; ", event->time, event->midi.channel,
                          event->midi.command, event->midi.data[0], event->midi.data[1]);
    }
    return buffer_text(&text);
}

static Reading read_with(const void *bytes, size_t size, MidiOptions options)
{
    Reading reading = {0};
    diagnostics_truncate(test_diagnostics(), 0);
    Source *source = source_binary(test_arena(), "a.mid", bytes, size);
    reading.is_read = midi_read(test_arena(), test_diagnostics(), source, options, &reading.score,
                                &reading.summary);
    reading.events = listing(&reading.score);
    reading.messages = test_messages(test_diagnostics());
    return reading;
}

static Reading read_plain(const void *bytes, size_t size)
{
    return read_with(bytes, size, (MidiOptions){0});
}

static Reading read_track(const void *bytes, size_t size, bool is_general_midi)
{
    Buffer file = {.arena = test_arena()};
    buffer_append(&file, BYTES(ONE_TRACK "MTrk"));
    buffer_append_be(&file, size, 4);
    buffer_append(&file, bytes, size);
    return read_with(file.bytes, file.size, (MidiOptions){.is_general_midi = is_general_midi});
}

TEST(running_status_outlasts_meta_and_system_events)
{
    Reading reading = read_track(BYTES("\0\x92\x3C\x40"
                                       "\x30\x3E\x41"
                                       "\0\xFF\x03\4S\xF6ng"
                                       "\0\xF0\3\x7D\1\xF7"
                                       "\0\xF8"
                                       "\0\xF2\1\2"
                                       "\x81\x10\x3C\0"
                                       "\0\xC2\5"
                                       "\0\6" END),
                                 false);
    CHECK_TEXT(reading.events, "0 tempo 120; 0 2:90 60 64; 0.5 2:90 62 65; 2 2:90 60 0; "
                               "2 2:C0 5 0; 2 2:C0 6 0; ");
    CHECK_TEXT(reading.summary.title, "S?ng");
    CHECK_EQUAL(reading.summary.note_count, 2);
    CHECK_TEXT(reading.messages, "");
}

#define TEMPO_TRACK TRACK("\x0B") "\x60\xFF\x51\3\x0F\x42\x40" END
#define NOTE_TRACK TRACK("\x09") "\x82\x20\x91\x3C\x40" END

TEST(tracks_extend_the_channel_and_tempo_sets_the_length)
{
    Reading reading =
        read_with(BYTES(HEADER("\1", "\2", "\0\x60") TEMPO_TRACK "XFIH\0\0\0\1?" NOTE_TRACK),
                  (MidiOptions){.first_track = 2});
    CHECK_TEXT(reading.events, "0 tempo 120; 1 tempo 60; 3 49:90 60 64; ");
    CHECK_EQUAL(reading.summary.seconds, 0.5 + 2);
}

TEST(the_tracks_of_format_2_follow_one_another)
{
    CHECK_TEXT(read_plain(BYTES(HEADER("\2", "\2", "\0\x60") NOTE_TRACK NOTE_TRACK)).events,
               "0 tempo 120; 3 1:90 60 64; 6 17:90 60 64; ");
}

TEST(smpte_time_ignores_tempo)
{
    CHECK_TEXT(read_plain(BYTES(HEADER("\1", "\2", "\xE7\x28") TEMPO_TRACK NOTE_TRACK)).events,
               "0 tempo 60; 0.288 17:90 60 64; ");
    CHECK_NEAR(read_plain(BYTES(HEADER("\0", "\1", "\xE3\1") NOTE_TRACK)).summary.seconds,
               288 * 1.001 / 30, 1e-9);
}

TEST(a_riff_wrapper_is_looked_through)
{
    static const char file[] =
        "RIFF\x42\0\0\0RMIDDISP\1\0\0\0?\0data\x1F\0\0\0" ONE_TRACK NOTE_TRACK "\0LIST\0\0\0\0";
    CHECK(midi_recognise(BYTES(file)));
    CHECK(!midi_recognise(BYTES("RIFF\0\0\0\0WAVE")));
    Reading reading = read_plain(BYTES(file));
    CHECK_TEXT(reading.events, "0 tempo 120; 3 1:90 60 64; ");
    CHECK_EQUAL(reading.summary.plain_offset, 30);
    CHECK_EQUAL(reading.summary.plain_size, 31);
}

TEST(harmless_faults_pass)
{
    Reading readings[] = {
        read_plain(BYTES(ONE_TRACK TRACK("\5") "\x82\x20\x91\x3C\x40")),
        read_plain(BYTES(ONE_TRACK NOTE_TRACK "\x1A\x1A\x1A\x1A\x1A\x1A\x1A\x1A\x1A\x1A")),
        read_plain(BYTES(ONE_TRACK TRACK("\x70") "\x82\x20\x91\x3C\x40" END)),
        read_plain(BYTES(ONE_TRACK TRACK("\x0B") "\x82\x20\x91\x3C\x40" END "\xFF\xFF")),
    };
    for (size_t n = 0; n < sizeof readings / sizeof *readings; n++) {
        CHECK_TEXT(readings[n].events, "0 tempo 120; 3 1:90 60 64; ");
        CHECK_TEXT(readings[n].messages, "");
    }
    CHECK_CONTAINS(read_plain(BYTES(ONE_TRACK NOTE_TRACK NOTE_TRACK)).messages, "not played");
}

static void check_refused(Reading reading, const char *message)
{
    CHECK(!reading.is_read && reading.score.count == 0);
    CHECK_CONTAINS(reading.messages, message);
}

TEST(faults_that_lose_music_are_errors_with_an_offset)
{
    check_refused(read_track(BYTES("\0\x3C\x40"), false),
                  "byte 22: error: MIDI track 1 has a data");
    check_refused(read_track(BYTES("\0\xC0\1\0\x90\x3C\x90"), false), "byte 25");
    check_refused(read_track(BYTES("\x81\x81\x81\x81\1\xC0\1"), false), "more than four bytes");
    check_refused(read_track(BYTES("\0\xFF\x51\3\0\0\0"), false), "takes no time");
    check_refused(read_track(BYTES("\0\xFF\x51\1\7"), false), "fewer than three");
    check_refused(read_track(BYTES("\0\xF0\xFF\xFF\xFF\x7F"), false), "cut short");
    check_refused(read_plain(BYTES(HEADER("\3", "\1", "\0\x60") NOTE_TRACK)), "format");
    check_refused(read_plain(BYTES(HEADER("\0", "\1", "\0\0") NOTE_TRACK)), "division");
    check_refused(read_plain(BYTES("RIFF\4\0\0\0RMID")), "no 'data' chunk");

    static const char whole[] = HEADER("\1", "\2", "\0\x60") TEMPO_TRACK NOTE_TRACK;
    for (size_t size = 4; size < sizeof whole - 2; size++)
        check_refused(read_plain(whole, size), "cut short");
}

#define GS_DRUMS_ON_CHANNEL_11 "\0\xF0\x0A\x41\x10\x42\x12\x40\x1A\x15\2\x0F\xF7"
#define GM_RESET "\xF0\5\x7E\x7F\x09\1\xF7"

TEST(system_exclusive_matters_only_to_general_midi)
{
    CHECK_TEXT(read_track(BYTES(GS_DRUMS_ON_CHANNEL_11 "\x60" GM_RESET), false).events,
               "0 tempo 120; ");
    CHECK_TEXT(read_track(BYTES("\0" GM_RESET GS_DRUMS_ON_CHANNEL_11), true).events,
               "0 tempo 120; 0 10:B0 0 120; 0 10:C0 0 0; ");
    CHECK_CONTAINS(read_track(BYTES("\x60" GM_RESET), true).events,
                   "1 9:B0 121 0; 1 9:B0 123 0; 1 9:B0 7 100; 1 9:B0 10 64; 1 9:B0 0 120; ");
    CHECK_TEXT(read_track(BYTES("\0\xF0\x08\x43\x10\x4C\0\0\x7E\0\xF7\0\xB3\0\x7F"), true).events,
               "0 tempo 120; 0 3:B0 0 120; ");
}

TEST(general_midi_notes_left_down_end_with_the_file)
{
    CHECK_TEXT(
        read_track(BYTES("\0\x91\x3C\x40\0\x3E\x40\0\xB1\x40\x7F\x60\x81\x3E\0"), true).events,
        "0 tempo 120; 0 1:90 60 64; 0 1:90 62 64; 0 1:B0 64 127; 1 1:80 62 0; "
        "1 1:80 60 0; 1 1:B0 64 0; ");
}

TEST(events_are_written_by_track_and_time)
{
    Event events[] = {
        {.kind = EVENT_MIDI, .time = 3, .midi = {17, MIDI_NOTE_ON, {60, 64}, false}},
        {.kind = EVENT_END, .time = 9},
        {.kind = EVENT_TEMPO, .time = 1, .tempo = 60},
    };
    Score score = {events, 3, 3};
    static const char expected[] = HEADER("\1", "\2", "\0\x60") TEMPO_TRACK NOTE_TRACK;
    Buffer file = {.arena = test_arena()};
    REQUIRE(midi_write(&file, &score, 96) && file.size == sizeof expected - 1);
    CHECK(memcmp(file.bytes, expected, file.size) == 0);

    events[0].time = 30000; /* more ticks than one delta holds */
    buffer_truncate(&file, 0);
    REQUIRE(midi_write(&file, &score, MIDI_MOST_TICKS_PER_BEAT));
    CHECK_CONTAINS(read_plain(file.bytes, file.size).events, "30000 17:90 60 64");
    events[0].time = -1;
    CHECK(!midi_write(&file, &score, 96));
}
