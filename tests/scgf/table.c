/* The table of unit generators as a whole. compare.py holds each row's sound against scsynth. */
#include <string.h>

#include "formats/scgf/ugens.h"
#include "tests/scgf/builder.h"
#include "tests/translation/pieces.h"

/* Units 0 to 4: a parameter, and a scalar, a control, an audio and a late control signal. */
static const char SOURCES[] =
    "Control i 0 1\nControl k 0 1\nLine k 0 1 1 2 1 0\nLine a 0 1 1 2 1 0\n"
    "A2K k 0 1 #3.0\n";
enum { SOURCE_COUNT = 5, ENVELOPE_SEGMENT = 4 };

static bool takes_part(const Ugen *ugen, char rate)
{
    unsigned traits = ugen->traits;
    return (ugen->kind == UGEN_OPCODE || ugen->kind == UGEN_FORMULA || ugen->kind == UGEN_SELECT) &&
           (rate == 'a' || !(traits & UGEN_AUDIO_ONLY)) &&
           (rate == 'i' || !(traits & UGEN_SCALAR_ONLY)) && (rate == 'k' || !(traits & UGEN_CHAIN));
}

/* Every class at one rate, with all its inputs from one source, and each heard through a filter so
 * that its start-up value is needed too. */
static const char *every_class(char rate, int source)
{
    Buffer units = {.arena = test_arena()};
    buffer_append_text(&units, SOURCES);
    size_t next = SOURCE_COUNT;
    for (size_t i = 0; ugen_at(i); i++) {
        const Ugen *ugen = ugen_at(i);
        UgenShape shape = ugen_shape(ugen);
        if (!takes_part(ugen, rate))
            continue;
        buffer_format(&units, "%s %c 0 1", ugen->name, rate);
        for (size_t k = 0; k < shape.fixed + shape.group + ENVELOPE_SEGMENT; k++)
            buffer_format(&units, " #%d.0", source);
        buffer_format(&units, "\nHPZ1 a 0 1 #%zu.0\nOut a 0 0 0 #%zu.0\n", next, next + 1);
        next += 3;
    }
    return buffer_text(&units);
}

TEST(every_class_at_every_rate_from_every_source_is_standard_saol)
{
    for (const char *rate = "ika"; *rate; rate++) {
        for (int source = 0; source < SOURCE_COUNT; source++) {
            SaolPiece *piece = synth_piece("one=1", every_class(*rate, source), NULL);
            SaolPiece *text = test_piece(legacy_translation(piece, 0), NULL);
            saol_piece_set_option(text, SAOL_OPTION_STRICT, 1);
            saol_piece_set_option(text, SAOL_OPTION_ENGINE, SAOL_ENGINE_REFERENCE);
            CHECK_THAT(saol_piece_compile(text), "rate %c, source %d: %s", *rate, source,
                       test_piece_messages(text));
        }
    }
}

TEST(the_manual_lists_every_class)
{
    const char *manual = test_read_file(test_source_path("docs/scgf-ugens.md"), NULL);
    for (size_t i = 0; ugen_at(i); i++) {
        const Ugen *ugen = ugen_at(i);
        const char *entry =
            arena_format(test_arena(), ugen->kind == UGEN_SILENT ? "`%s`" : "| %s |", ugen->name);
        CHECK_THAT(strstr(manual, entry) != NULL, "%s is missing", ugen->name);
    }
}

TEST(a_translation_holds_only_what_is_heard)
{
    const char *text = legacy_translation(
        synth_piece("", "SinOsc a 0 1 440 0\nSaw a 0 1 55\nPoll a 0 1 1 #1.0\nOut a 0 0 0 #0.0\n",
                    NULL),
        0);
    CHECK_CONTAINS(text, "SinOsc(");
    CHECK(strstr(text, "Saw") == NULL);
}

TEST(a_long_chain_does_not_exhaust_the_stack)
{
    enum { LENGTH = 20000 };
    Buffer units = {.arena = test_arena()};
    buffer_append_text(&units, "DC a 0 1 0.5\n");
    for (int i = 0; i < LENGTH; i++)
        buffer_format(&units, "UnaryOpUGen a 0 1 #%d.0\n", i);
    buffer_format(&units, "Lag a 0 1 #%d.0 1\nOut a 0 0 0 #%d.0\n", LENGTH, LENGTH + 1);
    SaolPiece *piece = synth_piece("", buffer_text(&units), NULL);
    saol_piece_set_option(piece, SAOL_OPTION_DURATION, 0.002);
    CHECK_EQUAL(sample_in_block(legacy_render(piece), 0, 0), 0.5);
}
