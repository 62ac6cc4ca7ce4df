/* Patterns and their flow, what is selected, where a render ends, and playing from MIDI. */
#include <string.h>

#include "tests/picotron/image.h"

/* Track n plays two ticks at volume 10 + n, on an instrument that is silent once released. */
static uint8_t *numbered_tracks(void)
{
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    SET_ENVELOPE(image, 0, 0, [10] = 255);
    for (uint8_t track = 0; track < 4; track++) {
        SET_TRACK(image, track, 2, {48, 0, (uint8_t)(10 + track)});
        set_pattern(image, track, 0, track, EMPTY);
    }
    return image;
}

static SaolPiece *selecting(const uint8_t *image, const char *selector, int loops)
{
    SaolPiece *piece = piece_of_image(image);
    saol_piece_set_option(piece, SAOL_OPTION_LOOPS, loops);
    if (selector)
        saol_piece_select(piece, selector);
    return piece;
}

static double ticks_of(Rendering sound)
{
    return (double)sound.frames / TICK;
}

TEST(patterns_follow_each_other_up_to_an_empty_one)
{
    uint8_t *image = numbered_tracks();
    set_pattern(image, 2, 0, EMPTY, EMPTY);
    Rendering sound = play_piece(piece_of_image(image));
    CHECK_VOLUMES(sound, 10, 10, 11, 11, 0);
    CHECK(ticks_of(sound) < 8);
}

TEST(a_loop_plays_once_or_as_often_as_asked_or_fills_a_duration)
{
    uint8_t *image = numbered_tracks();
    set_pattern(image, 1, LOOP_START, 1, EMPTY);
    set_pattern(image, 2, LOOP_END, 2, EMPTY);
    CHECK_VOLUMES(play_piece(selecting(image, NULL, -1)), 10, 10, 11, 11, 12, 12, 0);
    CHECK_VOLUMES(play_piece(selecting(image, NULL, 2)), 10, 10, 11, 11, 12, 12, 11, 11, 12, 12, 0);
    CHECK_VOLUMES(play(image, 11), 10, 10, 11, 11, 12, 12, 11, 11, 12, 12, 11);
}

TEST(a_loop_with_no_start_goes_back_to_pattern_0)
{
    uint8_t *image = numbered_tracks();
    set_pattern(image, 1, LOOP_END, 1, EMPTY);
    CHECK_VOLUMES(play_piece(selecting(image, "pattern:1", 2)), 11, 11, 10, 10, 11, 11, 0);
}

TEST(a_stop_silences_at_once_and_wins_over_a_loop)
{
    uint8_t *image = new_image(STEADY);
    SET_TRACK(image, 0, 2, {48, 0, 64});
    CHECK_VOLUMES(play(image, 4), 64, 64, 64, 64);
    set_pattern(image, 0, STOP | LOOP_END, 0, EMPTY);
    CHECK_VOLUMES(play(image, 4), 64, 64, 0, 0);
}

TEST(the_first_track_that_does_not_loop_sets_the_length)
{
    uint8_t *image = numbered_tracks();
    SET_TRACK(image, 0, 1, {48, 0, 1}, {48, 0, 2}, {48, 0, 3});
    loop_track(image, 0, 1, 3);
    SET_TRACK(image, 3, 6, {48, 0, 20});
    set_pattern(image, 0, 0, 0, 3);
    CHECK_VOLUMES(play(image, 8), 21, 22, 23, 22, 23, 22, 11, 11);
}

TEST(a_track_with_no_rows_takes_the_time_of_one)
{
    uint8_t *image = numbered_tracks();
    SET_TRACK(image, 1, 3, {48, 0, 50});
    memset(image + 0x20000 + 328, 0, 2);
    loop_track(image, 1, 0, 0);
    CHECK_VOLUMES(play(image, 6), 10, 10, 0, 0, 0, 12);
}

TEST(a_pattern_of_loops_never_reaches_the_next)
{
    uint8_t *image = numbered_tracks();
    loop_track(image, 0, 0, 1);
    CHECK_VOLUMES(play_piece(selecting(image, NULL, 2)), 10, 10, 10, 10, 0);
}

TEST(a_render_ends_when_the_release_and_the_echoes_have)
{
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    SET_ENVELOPE(image, 0, 0, [10] = 255, 40);
    CHECK_NEAR(ticks_of(play_piece(piece_of_image(image))), 16 + 81 + 1.5, 0.5);
    /* An echo at half volume is 60 dB down after 9.97 repeats of 126 * 30 samples. */
    set_node(image, 2, 0, ADD, ECHO, 0);
    set_parameter(image, 2, 0, ABSOLUTE, 30, 0, 0);
    set_parameter(image, 2, 1, ABSOLUTE, 128, 0, 0);
    CHECK_NEAR(ticks_of(play_piece(piece_of_image(image))), 16 + 81 + 103 + 1.5, 0.5);
}

TEST(a_note_that_never_ends_is_faded_after_a_second)
{
    Rendering sound = play_piece(piece_of_image(new_image(STEADY)));
    CHECK_NEAR(volume_at(sound, 16 + 119), 64, 0.001);
    CHECK_EQUAL(left_at(sound, (16 + 120) * TICK + FADE), 0);
}

TEST(the_default_is_the_first_pattern_with_notes_and_then_the_first_track)
{
    uint8_t *image = numbered_tracks();
    SET_TRACK(image, 0, 2, BLANK);
    CHECK_VOLUMES(play(image, 1), 11);
    memset(image + 0x100, 0, 80);
    CHECK_CONTAINS(score_of(piece_of_image(image)), "test.sfx, track:1");
    CHECK_VOLUMES(play_piece(selecting(image, "track:3", -1)), 13, 13, 0);
}

TEST(a_bad_selection_says_what_is_wrong)
{
    static const char *const cases[][2] = {
        {"song:1", "expected pattern:N, track:N or instrument:N"},
        {"pattern:128", "patterns are numbered from 0 to 127"},
        {"track:", "tracks are numbered from 0 to 398"},
        {"pattern:9", "pattern 9 leads to no notes"},
        {"track:9", "track 9 has no notes"},
        {"instrument:9", "instrument 9 has no oscillator"},
        {"sfx/1.sfx:track:0", "there is no member \"sfx/1.sfx\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_CONTAINS(score_of(selecting(numbered_tracks(), cases[i][0], -1)), cases[i][1]);
}

TEST(endless_loops_meet_a_limit)
{
    uint8_t *image = numbered_tracks();
    loop_track(image, 0, 0, 1);
    CHECK_CONTAINS(score_of(selecting(image, NULL, 100000000)), "more than 38 hours");
    SaolPiece *piece = selecting(image, NULL, 2000);
    saol_piece_set_limit(piece, SAOL_LIMIT_EVENTS, 1000);
    CHECK_CONTAINS(score_of(piece), "more than 1000 rows; shorten it or raise --limit events");
}

TEST(an_edited_score_plays_with_the_translated_orchestra)
{
    uint8_t *image = new_image(STEADY);
    SET_TRACK(image, 0, 2, {48, 0, 64}, {48, 0, 64}, {50, 0, 32, '>'});
    SaolPiece *piece = piece_of_image(image);
    char *score = arena_string(test_arena(), score_of(piece));
    CHECK_CONTAINS(score, "\n4      fade_out     2  0  50   0  32  0 0.5\n");
    char *line = strstr(score, "\n0      note         4  0  48   0  64\n");
    REQUIRE(line);
    *strstr(line, "64") = '2';
    const SaolProduct *product = saol_piece_product(piece, 0);
    char *orchestra = arena_substring(test_arena(), (const char *)product->bytes, product->size);
    CHECK_VOLUMES(render_text(orchestra, score), 24, 24, 24, 24, 32, 16);
    CHECK(!strstr(orchestra, "instr vibrato") && !strstr(orchestra, "aopcode echo"));
}

TEST(the_description_lists_songs_tracks_and_instruments)
{
    uint8_t *image = numbered_tracks();
    memcpy(instrument_at(image, 0) + 0x1f0, "sixteen letters!", 17);
    SET_TRACK(image, 3, 240, {48, 0, 64}, {50, 0, 64});
    set_pattern(image, 1, LOOP_END, 1, EMPTY);
    char *json = arena_string(test_arena(), saol_piece_describe(piece_of_image(image), true));
    char *end = json;
    for (const char *at = json; *at; at++) {
        *end = *at;
        end += *at != ' ' && *at != '\n' && *at != '"';
    }
    *end = '\0';
    CHECK_CONTAINS(json, "songs:[{pattern:0,last_pattern:1,seconds:0.03,loops:true},"
                         "{pattern:2,last_pattern:3,seconds:4.01,loops:false}]");
    CHECK_CONTAINS(json, "{track:3,rows:2,notes:2,speed:240,seconds:3.99,loops:false}");
    CHECK_CONTAINS(json, "instruments:[{instrument:0,name:sixteenletters!,nodes:1,used:true}]");
}

TEST(the_sounds_of_a_bank_are_its_songs_and_its_loose_tracks)
{
    uint8_t *image = numbered_tracks();
    SET_TRACK(image, 300, 2, {48, 0, 64});
    SaolPiece *piece = piece_of_image(image);
    const char *selector = NULL;
    const char *name = NULL;
    REQUIRE(saol_piece_sound(piece, 1, &selector, &name));
    CHECK_TEXT(selector, "track:300");
    CHECK_TEXT(name, "track-300");
    CHECK(!saol_piece_sound(piece, 2, &selector, &name));
}

/* Full volume, program 5, and A above middle C at full velocity for a quarter of a second. */
static const uint8_t MIDI_FILE[] = {'M', 'T',  'h', 'd', 0,   0,    0,    6, 0,    0,  0,
                                    1,   0,    96,  'M', 'T', 'r',  'k',  0, 0,    0,  19,
                                    0,   0xb0, 7,   127, 0,   0xc0, 5,    0, 0x90, 69, 127,
                                    48,  0x80, 69,  0,   0,   0xff, 0x2f, 0};

static SaolPiece *with_midi(const uint8_t *image, const char *selector)
{
    SaolPiece *piece = selecting(image, selector, -1);
    test_add_file(piece, "test.mid", MIDI_FILE, sizeof MIDI_FILE);
    return piece;
}

TEST(midi_plays_an_instrument_through_its_release)
{
    CHECK_PITCHES(play_piece(with_midi(new_image(WAVES), "instrument:0")), 57, 57);
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    SET_ENVELOPE(image, 0, 0, [10] = 255, 15);
    Rendering sound = play_piece(with_midi(image, "instrument:0"));
    /* The note-off is seen in the period from sample 11100, which holds the start of tick 31. */
    CHECK_NEAR(volume_at(sound, 30), 64, 0.001);
    CHECK_NEAR(volume_at(sound, 38), 32, 0.001);
    CHECK_EQUAL(left_at(sound, sound.frames - 1), 0);
    CHECK(ticks_of(sound) < 31 + 16 + 4);
}

TEST(midi_needs_an_instrument_to_be_selected)
{
    CHECK_CONTAINS(score_of(with_midi(new_image(WAVES), NULL)), "--select instrument:N");
    CHECK_CONTAINS(score_of(with_midi(new_image(WAVES), "track:0")), "--select instrument:N");
}

TEST(an_instrument_alone_plays_middle_c)
{
    uint8_t *image = new_image(WAVES);
    set_parameter(image, 1, VOLUME, ABSOLUTE, 64, 0, 0);
    CHECK_PITCHES(play_piece(selecting(image, "instrument:0", -1)), 48, 48);
}
