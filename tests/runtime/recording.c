/* Notes played ahead of their time sound as the reference engine plays them, whatever happens. */
#include "tests/runtime/stage.h"

enum { MOST_FRAMES = 12000, HOST_FRAME = 1234 };

/* A period is 8 frames. `speck` is short enough to record at once, and `string` needs lanes. */
static const char ORCHESTRA[] =
    "global { srate 8000; krate 1000; outchannels 2; ksig bend; table wave(harm, 64, 1);\n"
    "  sequence(early, string, cloud, speck, late); }\n"
    "instr speck(f) { imports table wave; asig y;\n"
    "  y = (oscil(wave, f) + arand(0.1)) * aline(0, 0.02, 0.02); output(y, y / 3); output(y); }\n"
    "instr cloud() { instr speck(0, 0.01 + krand(0.009), 300 + itime); }\n"
    "instr string(f, fault) { imports table wave; ksig fade, v[2]; asig y;\n"
    "  fade = v[fault * (itime > 0.05)] + (released ? 0.5 : 1 - itime / dur);\n"
    "  y = y / (1 + abs(y)) * 0.9 + (oscil(wave, f) + arand(0.1)) * fade * 0.01;\n"
    "  output(y, y * time); }\n"
    "instr early() { if (itime > 0.01) { settempo(70); } }\n"
    "instr late() { if (itime > 0.01) { settempo(50); } }\n"
    "%s";

typedef void HostAction(Performance *performance);

typedef struct {
    Rendering before, after;
    uint64_t recorded;
    const char *messages;
} Outcome;

static Outcome play_on(SaolEngine engine, const char *more, const char *score, HostAction *action)
{
    SaolPiece *piece = test_piece(arena_format(test_arena(), ORCHESTRA, more), score);
    saol_piece_set_option(piece, SAOL_OPTION_ENGINE, engine);
    if (!saol_piece_compile(piece))
        test_abandon(__FILE__, __LINE__, test_piece_messages(piece));
    PerformanceOptions options = stage_options(piece);
    options.engine = engine == SAOL_ENGINE_REFERENCE ? ENGINE_REFERENCE : ENGINE_VECTOR;
    options.threads = engine == SAOL_ENGINE_REFERENCE ? 1 : 2;
    options.forces_threads = true;
    size_t used = piece->memory.used;
    Performance *performance = stage_performance(piece, &options);
    Outcome outcome = {.before = stage_play(performance, piece, HOST_FRAME, HOST_FRAME)};
    if (action)
        action(performance);
    outcome.after = stage_play(performance, piece, MOST_FRAMES, MOST_FRAMES);
    outcome.recorded = performance_statistics(performance).instances_recorded;
    outcome.messages = test_piece_messages(piece);
    performance_destroy(performance);
    CHECK_EQUAL(piece->memory.used, used);
    return outcome;
}

/* Gives how many notes were recorded. */
static uint64_t compare(const char *more, const char *score, HostAction *action)
{
    Outcome reference = play_on(SAOL_ENGINE_REFERENCE, more, score, action);
    Outcome vector = play_on(SAOL_ENGINE_VECTOR, more, score, action);
    CHECK_THAT(renderings_equal(reference.before, vector.before) &&
                   renderings_equal(reference.after, vector.after),
               "the sound differs for: %s", *more ? more : score);
    CHECK_TEXT(vector.messages, reference.messages);
    CHECK_EQUAL(reference.recorded, 0);
    return vector.recorded;
}

/* Twenty notes, a few at a time. */
static const char *melody(const char *instrument, const char *first_lines)
{
    const char *score = first_lines;
    for (int n = 0; n < 20; n++) {
        score = arena_format(test_arena(), "%s\ntune: %g %s %g %d", score, n * 0.06, instrument,
                             0.07 + n % 3 * 0.02, 200 + 10 * n);
    }
    return score;
}

TEST(short_notes_are_recorded)
{
    CHECK_EQUAL(compare("", "0 cloud 0.3", NULL), 301);
}

TEST(notes_that_follow_one_another_are_recorded_in_lanes)
{
    CHECK_EQUAL(compare("", melody("string", ""), NULL), 20);
}

TEST(recorded_notes_mix_with_others_of_their_instrument)
{
    CHECK(compare("", melody("string", "0 string -1 99\n0.06 speck 0.01 50\n1.4 end"), NULL) >= 16);
    CHECK_EQUAL(compare("", "0 cloud 0.3\n0.1 speck 1 50\n0.2 speck 1 60", NULL), 301);
}

TEST(recording_stops_short_of_a_change_in_the_score_and_goes_on_after_it)
{
    CHECK(compare("", melody("string", "0.5 tempo 80\n0.9 table wave harm 9 0 1"), NULL) > 8);
    CHECK(compare("", "0 cloud 0.3\n0.1 tempo 80\n0.2 table wave harm 9 0 1", NULL) > 200);
}

TEST(notes_catch_up_when_the_orchestra_surprises_them)
{
    const char *surprises[] = {"0.2 early 0.1", "0.2 late 0.1", "0.2 cloud 0.01",
                               "0.33 string 0.1 99 5"};
    for (size_t n = 0; n < COUNT_OF(surprises); n++) {
        CHECK(compare("", melody("string", surprises[n]), NULL) > 0);
        CHECK(compare("", arena_format(test_arena(), "0 cloud 0.3\n%s", surprises[n]), NULL) > 0);
    }
}

static void release_the_tune(Performance *performance)
{
    performance_release(performance, "tune");
}

static void change_the_tempo(Performance *performance)
{
    Event tempo = {.kind = EVENT_TEMPO, .time_kind = TIME_NONE, .tempo = 99};
    CHECK(performance_add_event(performance, &tempo));
}

static void set_a_variable(Performance *performance)
{
    const float value = 2;
    performance_set_variable(performance, performance_find_variable(performance, "bend"), &value,
                             1);
}

TEST(notes_catch_up_when_the_host_surprises_them)
{
    HostAction *actions[] = {release_the_tune, change_the_tempo, set_a_variable};
    for (size_t n = 0; n < COUNT_OF(actions); n++)
        CHECK(compare("", melody("string", "0 cloud 0.3"), actions[n]) > 0);
    for (size_t n = 0; n < COUNT_OF(actions); n++)
        CHECK(compare("", melody("string", ""), actions[n]) > 0);
}

TEST(a_note_that_depends_on_more_than_itself_is_played_as_usual)
{
    const char *meddler = "instr meddler() { exports ksig bend; imports exports table wave;\n"
                          "  bend = itime; tablewrite(wave, 5, itime); settune(440 + itime * 99);\n"
                          "  MIDIctrl[1] = itime; params[0] = itime; }";
    const char *bodies[] = {
        "output(released / 2);",
        "output(itime);",
        "imports ksig bend; output(bend);",
        "imports table wave; output(oscil(wave, f));",
        "imports exports table wave; output(oscil(wave, f));",
        "output(cpsmidi(60) / 999);",
        "output(MIDIctrl[1]);",
        "output(params[0]);",
        "extend(0.01); output(0.1);",
        "instr speck(0.01, 0.01, f); output(0.1);",
        "output(upsamp(0.5));",
        "output(rms(aphasor(f)));",
    };
    for (size_t n = 0; n < COUNT_OF(bodies); n++) {
        compare(arena_format(test_arena(), "instr probe(f) { %s }\n%s", bodies[n], meddler),
                melody("probe", "0 meddler 1.3"), NULL);
    }
}
