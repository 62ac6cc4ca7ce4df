/* Events that arrive while a piece plays, and what the host may rely on. */
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <string.h>

#include "tests/runtime/stage.h"

/* A period is 40 frames. */
static const char ORCHESTRA[] = "global { srate 4000; krate 100; }\n"
                                "instr level(x) { output(x); }\n"
                                "instr sampled() { imports table t; output(tableread(t, 1)); }\n"
                                "instr tail(x) { ksig saved; output(x);\n"
                                "  if (released && !saved) { saved = 1; extend(0.05); } }";

typedef struct {
    SaolPiece *piece;
    Performance *performance;
} Live;

static Live start_live(const char *score)
{
    SaolPiece *piece = stage_piece(ORCHESTRA, score);
    PerformanceOptions options = stage_options(piece);
    options.ending = ENDING_NEVER;
    return (Live){piece, stage_performance(piece, &options)};
}

static const float *play(Live live, size_t frames)
{
    Rendering sound = stage_play(live.performance, live.piece, frames, frames);
    CHECK_EQUAL(sound.frames, frames);
    return sound.samples;
}

static Event note(TimeKind time_kind, double time, const float *level)
{
    return (Event){.kind = EVENT_NOTE,
                   .time_kind = time_kind,
                   .time = time,
                   .note = {.instrument = "level", .fields = level, .field_count = 1}};
}

static void add(Live live, Event event)
{
    CHECK(performance_add_event(live.performance, &event));
}

TEST(an_untimed_event_acts_in_the_next_period)
{
    Live live = start_live(NULL);
    play(live, 50);
    float level = 0.5F;
    add(live, note(TIME_NONE, 0, &level));
    level = 0; /* it was copied */
    const float *samples = play(live, 80);
    CHECK(samples[29] == 0 && samples[30] == 0.5F && samples[69] == 0.5F && samples[70] == 0);
    performance_destroy(live.performance);
}

TEST(a_late_event_acts_at_once_or_is_dropped)
{
    const float levels[] = {0.5F, 0.25F, 0.125F};
    Live live = start_live(NULL);
    play(live, 400);
    Event dropped = note(TIME_BEATS, 0.09, &levels[0]);
    Event just_in_time = note(TIME_BEATS, 0.1, &levels[1]);
    dropped.drop_if_late = just_in_time.drop_if_late = true;
    add(live, dropped);
    add(live, just_in_time);
    add(live, note(TIME_BEATS, 0.01, &levels[2]));
    CHECK_EQUAL(play(live, 1)[0], 0.375);
    performance_destroy(live.performance);
}

TEST(a_stamp_in_seconds_ignores_the_tempo)
{
    const float levels[] = {0.5F, 0.25F};
    Live live = start_live("0 tempo 120");
    add(live, note(TIME_SECONDS, 0.1, &levels[0]));
    add(live, note(TIME_BEATS, 0.1, &levels[1]));
    const float *samples = play(live, 440);
    CHECK(samples[199] == 0 && samples[200] == 0.25F && samples[399] == 0 && samples[400] == 0.5F);
    performance_destroy(live.performance);
}

TEST(a_streamed_table_line_is_copied_whole)
{
    Live live = start_live("0.02 sampled 0");
    char name[] = "part";
    const char *parts[] = {name, name};
    float numbers[] = {1, 0.25F};
    const float any_size = -1;
    add(live, (Event){.kind = EVENT_TABLE,
                      .table = {name, false, GENERATOR_DATA, numbers, 2, NULL, 0, NULL, NULL}});
    add(live, (Event){.kind = EVENT_TABLE,
                      .table = {"t", false, GENERATOR_CONCAT, &any_size, 1, parts, 2, NULL, NULL}});
    name[0] = 'x';
    numbers[1] = 0;
    CHECK_EQUAL(play(live, 81)[80], 0.25);
    performance_destroy(live.performance);
}

TEST(a_release_by_label_happens_once_and_leaves_the_tail)
{
    Live live = start_live("key: 0 tail -1 0.5\nother: 0 tail -1 0.25");
    play(live, 10);
    performance_release(live.performance, "key");
    play(live, 110);
    performance_release(live.performance, "key");
    const float *samples = play(live, 200);
    CHECK(samples[159] == 0.75F && samples[160] == 0.25F); /* released in period 1, and then 6 */
    performance_destroy(live.performance);
}

TEST(a_note_released_before_it_starts_does_not_hang)
{
    const float level = 0.5F;
    Live live = start_live(NULL);
    Event tapped = note(TIME_NONE, 0, &level);
    tapped.note.label = "key";
    tapped.note.duration = -1;
    add(live, tapped);
    performance_release(live.performance, "key");
    const float *samples = play(live, 41);
    CHECK(samples[39] == 0.5F && samples[40] == 0);
    performance_destroy(live.performance);
}

TEST(a_senseless_event_is_refused_and_the_piece_plays_on)
{
    const float level = 0.5F;
    const struct {
        Event event;
        const char *message;
    } cases[] = {
        {note(TIME_BEATS, (double)NAN, &level), "time of an event"},
        {{.kind = EVENT_NOTE, .note = {.instrument = "level", .duration = INFINITY}}, "duration"},
        {{.kind = EVENT_NOTE, .note = {.instrument = "absent"}}, "no instrument called 'absent'"},
        {{.kind = EVENT_TEMPO, .tempo = 0}, "a tempo must"},
        {{.kind = EVENT_MIDI, .midi = {.command = MIDI_CONTROL_CHANGE, .data = {200}}}, "MIDI"},
    };
    Live live = start_live("0 level 1 0.25");
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        CHECK(!performance_add_event(live.performance, &cases[n].event));
        CHECK_CONTAINS(test_piece_messages(live.piece), cases[n].message);
    }
    CHECK_EQUAL(play(live, 1)[0], 0.25);
    performance_destroy(live.performance);
}

static Event midi(uint32_t channel, MidiCommand command, uint8_t first, uint8_t second)
{
    return (Event){.kind = EVENT_MIDI, .midi = {channel, (uint8_t)command, {first, second}, false}};
}

TEST(tracks_have_channels_of_their_own_and_the_first_is_the_master)
{
    SaolPiece *piece = stage_piece("global { outchannels 2; }\n"
                                   "instr scored() { output(MIDIctrl[1] / 128, 0); }\n"
                                   "instr played() preset 0 { output(0, MIDIctrl[1] / 128); }",
                                   "0 scored 1");
    PerformanceOptions options = stage_options(piece);
    Live live = {piece, stage_performance(piece, &options)};
    add(live, midi(48, MIDI_CONTROL_CHANGE, 1, 16));
    add(live, midi(32, MIDI_CONTROL_CHANGE, 1, 32));
    add(live, midi(17, MIDI_CONTROL_CHANGE, 1, 64));
    add(live, midi(48, MIDI_NOTE_ON, 60, 1));
    const float *samples = play(live, 1);
    CHECK(samples[0] == 0.25F && samples[1] == 0.125F);
    performance_destroy(live.performance);
}

TEST(the_callers_floating_point_mode_neither_matters_nor_changes)
{
    SaolPiece *piece = stage_piece("instr a(x) { output(x / 3); }", "0 a 1 1");
    PerformanceOptions options = stage_options(piece);
    Live live = {piece, stage_performance(piece, &options)};
    fesetround(FE_DOWNWARD);
    float sample = play(live, 1)[0];
    int rounding = fegetround();
    fesetround(FE_TONEAREST);
    volatile float smallest_normal = FLT_MIN;
    CHECK(smallest_normal / 2 > 0);
    CHECK_EQUAL(rounding, FE_DOWNWARD);
    CHECK_EQUAL(sample, 0x1.555556p-2); /* a third, rounded up to the nearest float */
    performance_destroy(live.performance);
}

static const char RAIN[] =
    "global { srate 8000; krate 1000; table wave(harm, 64, 1); }\n"
    "instr rain() { instr drop(itime * 0, 0.02); instr drop(0.005 + itime * 0, 0.01); }\n"
    "instr drop() { imports table wave; table shape(window, 32, 2);\n"
    "  output(delay(oscil(wave, 500) * oscil(shape, 50), 0.002) / 64); }";

TEST(a_warm_performance_allocates_nothing)
{
    SaolPiece *piece = stage_piece(RAIN, "0 rain -1");
    PerformanceOptions options = stage_options(piece);
    Live live = {piece, stage_performance(piece, &options)};
    play(live, 800);
    piece->memory.limit = 0;
    play(live, 16000);
    CHECK(!performance_has_failed(live.performance));
    CHECK_EQUAL(performance_statistics(live.performance).run_time_errors, 0);
    CHECK(performance_statistics(live.performance).instances_started > 4000);
    performance_destroy(live.performance);
}

TEST(running_out_of_memory_anywhere_is_reported_and_leaks_nothing)
{
    SaolPiece *piece = stage_piece(RAIN, "0 table extra harm 99 1\nx: 0 rain 0.03\n0.1 end");
    bool has_played = false;
    for (size_t limit = 0; !has_played; limit += 199) {
        Memory memory;
        memory_init(&memory, limit);
        diagnostics_truncate(test_diagnostics(), 0);
        PerformanceOptions options = stage_options(piece);
        options.memory = &memory;
        options.diagnostics = test_diagnostics();
        Performance *performance = performance_create(piece->module, &options);
        float samples[800];
        if (performance && performance_add_score(performance, &piece->score))
            has_played = performance_render(performance, samples, 800) == 800;
        performance_destroy(performance);
        REQUIRE(memory.used == 0);
        REQUIRE(has_played || strstr(test_messages(test_diagnostics()), "memory"));
    }
}
