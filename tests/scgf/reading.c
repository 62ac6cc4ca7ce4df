/* The file format, and what is said of files that cannot be played. */
#include <math.h>

#include "tests/scgf/builder.h"
#include "tests/translation/pieces.h"

static const char TONE[] = "Control k 0 1\nSinOsc a 0 1 #0.0 0\nOut a 0 0 0 #1.0\n";
static const char LEVEL[] = "Control k 0 1\nK2A a 0 1 #0.0\nOut a 0 0 0 #1.0\n";

static Rendering briefly(SaolPiece *piece)
{
    saol_piece_set_option(piece, SAOL_OPTION_DURATION, 0.01);
    return render_piece(piece);
}

static const char *refusal(SaolPiece *piece)
{
    Rendering sound = briefly(piece);
    CHECK(!sound.played);
    return sound.messages;
}

TEST(every_version_plays_the_same_sine)
{
    for (int version = 0; version <= 3; version++) {
        Buffer file = build_file(version, &(Definition){"tone", "freq=750", TONE, NULL, 0}, 1);
        Rendering sound = briefly(file_piece(&file));
        CHECK_TEXT(sound.messages, "");
        REQUIRE(sound.frames == 480 && sound.rate == 48000 && sound.channels == 2);
        for (size_t frame = 0; frame < sound.frames; frame++)
            CHECK_NEAR(sound.samples[2 * frame], sin(2 * M_PI * (double)frame / 64), 1e-6);
    }
}

TEST(a_definition_or_a_variant_is_selected_by_name)
{
    const Definition both[] = {{"first", "level=0.25", LEVEL, "first.loud=0.75", 0},
                               {"second", "level=0.5", LEVEL, NULL, 0}};
    const struct {
        const char *name;
        float level;
    } choices[] = {{NULL, 0.25F}, {"second", 0.5F}, {"first.loud", 0.75F}};
    for (int version = 1; version <= 3; version++) {
        Buffer file = build_file(version, both, 2);
        for (size_t i = 0; i < COUNT_OF(choices); i++) {
            SaolPiece *piece = file_piece(&file);
            if (choices[i].name)
                saol_piece_select(piece, choices[i].name);
            CHECK_EQUAL(sample_in_block(briefly(piece), 1, 0), choices[i].level);
        }
        SaolPiece *piece = file_piece(&file);
        saol_piece_select(piece, "third");
        CHECK_CONTAINS(refusal(piece), "'third'; there are: first, first.loud, second");
    }
}

TEST(a_score_plays_every_definition_of_a_file)
{
    const Definition both[] = {{"first", "level=0", LEVEL, NULL, 0},
                               {"second", "level=0", LEVEL, NULL, 0}};
    static const char SCORE[] = "0 first 1 0.25\n0 second 1 0.5\n";
    Buffer file = build_file(2, both, 2);
    SaolPiece *piece = file_piece(&file);
    saol_piece_add_memory(piece, "test.sasl", SCORE, sizeof SCORE - 1, "sasl");
    CHECK_EQUAL(sample_in_block(briefly(piece), 1, 0), 0.75);
}

TEST(every_truncation_is_refused_with_a_place)
{
    for (int version = 0; version <= 3; version++) {
        const char *variant = version > 0 ? "tone.low=110" : NULL;
        Buffer file = build_file(version, &(Definition){"tone", "freq=750", TONE, variant, 0}, 1);
        while (--file.size > 4)
            CHECK_CONTAINS(refusal(file_piece(&file)), "test.scsyndef: byte ");
    }
}

TEST(a_faulty_graph_is_refused_with_its_cause)
{
    static const struct {
        const char *units, *message;
    } FAULTS[] = {
        {"SinOsc a 0 1 #0.0 0\n", "unit 0 (SinOsc) reads unit 0, which does not come before it"},
        {"DC a 0 1 1\nLPF a 0 1 #0.1 9\n", "unit 1 (LPF) reads output 1 of unit 0, which has 1"},
        {"DC x 0 1 1\n", "unit 0 (DC) has rate 4"},
        {"LPF a 0 1 1\n", "unit 0 (LPF) has 1 inputs, but needs 2"},
        {"LPF a 0 2 1 1\n", "unit 0 (LPF) has 2 outputs, but can have only 1"},
        {"Control k 1 1\n", "unit 0 (Control) has 1 outputs, but can have only 0"},
        {"Saw d 0 1 1\n", "unit 0 (Saw) cannot run at demand rate"},
        {"Rand i 0 1 1 9\nLocalBuf i 0 1 1 #0.0\nClearBuf i 0 1 #1.0\n", "cannot depend on Rand"},
    };
    for (size_t i = 0; i < COUNT_OF(FAULTS); i++)
        CHECK_CONTAINS(refusal(synth_piece("a=1", FAULTS[i].units, NULL)), FAULTS[i].message);
}

TEST(a_faulty_header_is_refused_with_its_cause)
{
    Buffer file = build_file(4, NULL, 0);
    CHECK_CONTAINS(refusal(file_piece(&file)), "byte 4: error: version 4 is not one of 0 to 3");
    file = build_file(2, NULL, 0);
    CHECK_CONTAINS(refusal(file_piece(&file)), "byte 8: error: the file holds no definition");
    file = build_file(2, &(Definition){"a", "", "DC a 0 1 1\n", NULL, 0}, 1);
    file.bytes[12] = 0x7f;
    CHECK_CONTAINS(refusal(file_piece(&file)), "byte 12: error: 2130706433 constants do not fit");
}

TEST(all_unsupported_classes_are_named_and_marked)
{
    static const char UNITS[] =
        "MdaPiano a 0 2\nDC a 0 1 1\nDecimator a 0 1\nMdaPiano a 0 2\nUnaryOpUGen a 99 1 1\n";
    CHECK_CONTAINS(refusal(synth_piece("", UNITS, NULL)),
                   "not supported: MdaPiano, Decimator, UnaryOpUGen 99\n");
    const char *listing = saol_piece_describe(synth_piece("", UNITS, NULL), false);
    REQUIRE(listing);
    CHECK_CONTAINS(listing, "MdaPiano        2      unsupported");
    CHECK_CONTAINS(listing, "DC              1      supported");
}

TEST(what_is_played_otherwise_than_written_brings_a_warning)
{
    Buffer file = build_file(3, &(Definition){"tone", "freq=750", TONE, NULL, 16}, 1);
    CHECK_CONTAINS(briefly(file_piece(&file)).messages, "warning: 'tone' asks for a block size");
    CHECK_CONTAINS(briefly(synth_piece("", "In a 0 1 8\nOut a 0 0 0 #0.0\n", NULL)).messages,
                   "In reads bus 8, which is silent");
    CHECK_CONTAINS(briefly(synth_piece("", "DC a 0 1 1\nOut a 0 0 8 #0.0\n", NULL)).messages,
                   "writes nothing to the output buses");
    CHECK_CONTAINS(
        briefly(synth_piece("", "PlayBuf a 0 1 3 1 1 0 0 0\nOut a 0 0 0 #0.0\n", NULL)).messages,
        "PlayBuf finds buffer 3 empty");
}
