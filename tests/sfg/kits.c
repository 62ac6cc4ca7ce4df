/* Files of several sounds: listing, selecting, and playing them from MIDI or a score. */
#include <string.h>

#include "tests/translation/pieces.h"

#define KICK "master 0.5\nrate 200 20 50\nlevel 1 20 0\n"
#define HAT "master 0.5\nshape noise\nlevel 1 10 0\n"

static const char KIT[] = "sound 0x24\n" KICK "end\nsound 42\n" HAT "end\nsound output\nend\n";

/* At 120 beats a minute and 100 ticks a beat: note 42 at once, note 60, which is no sound, and
 * note 36 at half its velocity after 0.1 s. Each is released at once. */
static const uint8_t SONG[] = {'M', 'T', 'h', 'd', 0, 0,  0,  6,  0,    0,  0,   1, 0,    100,  'M',
                               'T', 'r', 'k', 0,   0, 0,  23, 0,  0x99, 42, 127, 0, 42,   0,    0,
                               60,  127, 0,   60,  0, 20, 36, 64, 0,    36, 0,   0, 0xFF, 0x2F, 0};

static SaolPiece *piece_of(const char *text, const char *select)
{
    SaolPiece *piece = legacy_piece("kit.sfg", text, strlen(text));
    if (select)
        saol_piece_select(piece, select);
    return piece;
}

static SaolPiece *with_song(SaolPiece *piece)
{
    test_add_file(piece, "song.mid", SONG, sizeof SONG);
    return piece;
}

static void check_holds(Rendering whole, size_t start, const char *sound, float level)
{
    Rendering part = legacy_render(piece_of(sound, NULL));
    REQUIRE(whole.frames >= start + part.frames);
    size_t wrong = 0;
    for (size_t n = 0; n < part.frames; n++)
        wrong += whole.samples[start + n] != part.samples[n] * level;
    CHECK_EQUAL(wrong, 0);
}

TEST(the_sounds_are_listed_by_their_ids)
{
    static const char *const IDS[] = {"36", "42", "output"};
    SaolPiece *piece = piece_of(KIT, NULL);
    const char *selector = NULL;
    const char *name = NULL;
    for (size_t i = 0; i < COUNT_OF(IDS); i++) {
        REQUIRE(saol_piece_sound(piece, i, &selector, &name));
        CHECK_TEXT(selector, IDS[i]);
    }
    CHECK(!saol_piece_sound(piece, COUNT_OF(IDS), &selector, &name));
    CHECK_CONTAINS(saol_piece_describe(piece, false), "42      10           441     0.5     noise");
}

TEST(a_sound_is_selected_by_its_number_in_any_base)
{
    Rendering kick = legacy_render(piece_of(KICK, NULL));
    CHECK(renderings_equal(legacy_render(piece_of(KIT, "36")), kick));
    CHECK(renderings_equal(legacy_render(piece_of(KIT, "0x24")), kick));
    CHECK_EQUAL(legacy_render(piece_of(KIT, "output")).frames, 1);
}

TEST(an_unknown_id_is_answered_with_the_known_ones)
{
    CHECK_CONTAINS(render_piece(piece_of(KIT, "snare")).messages,
                   "there is no sound 'snare'; it has 36, 42, output");
    CHECK_CONTAINS(render_piece(piece_of(KICK, "1")).messages, "its one sound has no ID");
}

TEST(a_repeated_id_can_still_be_selected)
{
    const char *twins = "sound 7\n" KICK "end\nsound 7\n" HAT "end\n";
    Rendering second = legacy_render(piece_of(twins, "7#2"));
    CHECK_CONTAINS(second.messages, "kit.sfg:6:1: warning: an earlier sound has this ID");
    CHECK(renderings_equal(second, legacy_render(piece_of(HAT, NULL))));
}

TEST(ids_that_differ_only_late_get_distinct_instruments)
{
    Rendering both = legacy_render_translation(piece_of(
        "sound a_very_long_name_one\n" KICK "end\nsound a_very_long_name_two\n" HAT "end\n", NULL));
    check_holds(both, 882, HAT, 1);
}

TEST(left_alone_the_sounds_play_in_turn)
{
    Rendering all = legacy_render(piece_of(KIT, NULL));
    check_holds(all, 0, KICK, 1);
    check_holds(all, 882, HAT, 1);
}

TEST(midi_plays_each_drum_to_its_end)
{
    Rendering song = legacy_render(with_song(piece_of(KIT, NULL)));
    check_holds(song, 0, HAT, 1);
    check_holds(song, 4410, KICK, 64.0F / 127);
    CHECK(song.frames < 44100);
}

TEST(the_translated_kit_plays_from_midi_too)
{
    SaolPiece *text = test_piece(legacy_translation(piece_of(KIT, NULL), 0), NULL);
    check_holds(legacy_render(with_song(text)), 4410, KICK, 64.0F / 127);
}

TEST(every_midi_note_plays_a_single_sound)
{
    check_holds(legacy_render(with_song(piece_of(KIT, "42"))), 4410, HAT, 64.0F / 127);
}

TEST(midi_needs_ids_that_are_notes)
{
    CHECK_CONTAINS(render_piece(with_song(piece_of("sound a\nend\nsound 200\nend", NULL))).messages,
                   "no sound's ID is a note");
}

TEST(a_score_plays_the_sounds_by_name)
{
    const char *score = "0.1 sound_42 -1\n";
    SaolPiece *piece = piece_of(KIT, NULL);
    test_add_file(piece, "beat.sasl", score, strlen(score));
    check_holds(legacy_render(piece), 4410, HAT, 1);
}
