/* Whole pieces must sound the same as text, as every kind of stream, and decoded again. */
#include <math.h>
#include <string.h>

#include "formats/sound/sample_file.h"
#include "tests/bank/builder.h"
#include "tests/bitstream/streams.h"

typedef SaolPiece *PieceMaker(void);

static SaolPiece *in_dialect(PieceMaker *make, SaolDialect dialect)
{
    SaolPiece *piece = make();
    saol_piece_set_option(piece, SAOL_OPTION_DIALECT, dialect);
    return piece;
}

static void check_every_stream(PieceMaker *make)
{
    for (SaolDialect dialect = SAOL_DIALECT_FINAL; dialect <= SAOL_DIALECT_DRAFT; dialect++) {
        Rendering text = played(in_dialect(make, dialect));
        float peak = 0;
        for (size_t n = 0; n < text.frames * text.channels; n++)
            peak = fmaxf(peak, fabsf(text.samples[n]));
        CHECK(peak > 0.001F);
        for (unsigned variant = 0; variant < 4; variant++) {
            SaolContainer container = variant % 2 ? SAOL_CONTAINER_ISO : SAOL_CONTAINER_BARE;
            unsigned flags = variant / 2 ? SAOL_ENCODE_STREAM | SAOL_ENCODE_STRIP : 0;
            Buffer stream = encoded(in_dialect(make, dialect), container, flags);
            Buffer again = encoded(decoded(stream), SAOL_CONTAINER_BARE, 0);
            Buffer recoded = encoded(piece_of_stream(stream), SAOL_CONTAINER_ISO, 0);
            SaolPiece *forms[] = {piece_of_stream(stream), decoded(stream), piece_of_stream(again),
                                  piece_of_stream(recoded)};
            for (size_t n = 0; n < COUNT_OF(forms); n++) {
                CHECK_THAT(renderings_equal(played(forms[n]), text),
                           "form %zu of variant %u in dialect %d differs", n, variant, dialect);
            }
        }
    }
}

static void add_sample(SaolPiece *piece, const char *name, float level)
{
    Sample sample = {.points = (const float[]){level, -level, level / 3, 0},
                     .length = 4,
                     .sampling_rate = 8000,
                     .base_frequency = 440,
                     .has_loop = true,
                     .loop_start = 1,
                     .loop_end = 3};
    Buffer file = sample_as_wav(test_arena(), &sample);
    test_add_file(piece, name, file.bytes, file.size);
}

static SaolPiece *scored_piece(void)
{
    SaolPiece *piece = test_piece(
        "global { srate 4000; krate 200; ksig volume; }"
        "template <low, high> (max) map {file} with {<\"low.wav\">, <\"2 high.wav\">} {"
        "  imports ksig volume, bend; imports table wave; table own(sample, -1, file);"
        "  printf(\"%g\", bend); output(volume * sgn(max) * (loscil(own, max + bend) + oscil(wave, "
        "50))); }"
        "global { send(master; ; output_bus); ivar a_name_of_16_chr1, a_name_of_16_chs; }"
        "instr startup() { exports ivar a_name_of_16_chs; a_name_of_16_chs = ampdb(90) / 900; }"
        "instr master() { imports ivar a_name_of_16_chs; output(input / 2 + a_name_of_16_chs); }",
        "0 control volume 0.3\n0 table wave harm 64 0.5 0.25\nlead: 0.01 low 0.2 220\n0.033 tempo "
        "171\n"
        "0.1 lead control bend 30\n0.15 table wave sample -1 \"wave.wav\"\n0.15 high 0.1 330\n0.3 "
        "end");
    add_sample(piece, "low.wav", 0.5F);
    add_sample(piece, "2 high.wav", 0.3F);
    add_sample(piece, "wave.wav", 0.7F);
    return piece;
}

TEST(a_piece_with_samples_and_extensions_survives_every_stream)
{
    check_every_stream(scored_piece);
}

/* Two tracks on one channel, with different programs and a change of tempo. */
static void add_midi(SaolPiece *piece)
{
    Buffer file =
        bits("'MThd 32:6 16:1 16:2 16:96 'MTrk 32:22 #00 #C0 #00 #03 #90 #45 #64 #05 #FF #51 #03 "
             "24:400000 #0B #80 #45 #00 #00 #FF #2F #00 "
             "'MTrk 32:15 #00 #C0 #01 #07 #90 #4C #50 #11 #80 #4C #00 #00 #FF #2F #00");
    test_add_file(piece, "tune.mid", file.bytes, file.size);
}

static SaolPiece *midi_piece(void)
{
    SaolPiece *piece = test_piece("global { srate 4000; } instr a(key, speed) preset 0 { "
                                  "output(aphasor(cpsmidi(key)) * speed / 400); }"
                                  "instr b(key, speed) preset 1 { output(-key / 400); }",
                                  "0.1 b 0.1 20 0\n0.4 end");
    add_midi(piece);
    return piece;
}

TEST(a_piece_with_midi_survives_every_stream)
{
    check_every_stream(midi_piece);
}

static Buffer small_bank(void)
{
    Builder builder = builder_make();
    PROGRAM(&builder, 0, 0, SINE, PLAIN);
    PROGRAM(&builder, 0, 1, STEADY, PLAIN);
    return builder_bytes(&builder);
}

static SaolPiece *bank_piece(void)
{
    SaolPiece *piece = test_piece(NULL, NULL);
    Buffer bank = small_bank();
    add_midi(piece);
    test_add_file(piece, "bank.sf2", bank.bytes, bank.size);
    return piece;
}

TEST(a_bank_is_carried_whole_in_both_dialects)
{
    Buffer bank = small_bank();
    for (SaolDialect dialect = SAOL_DIALECT_FINAL; dialect <= SAOL_DIALECT_DRAFT; dialect++) {
        Buffer stream = encoded(in_dialect(bank_piece, dialect), (SaolContainer)(dialect % 2), 0);
        Stream back = read_back(stream);
        REQUIRE(back.banks.count == 1 && back.banks.items[0].file->size == bank.size);
        CHECK(memcmp(back.banks.items[0].file->bytes, bank.bytes, bank.size) == 0);
        CHECK((memmem(stream.bytes, stream.size, "ifil\0\0\0\4\0\2", 10) != NULL) ==
              (dialect == SAOL_DIALECT_DRAFT));
    }
    Rendering expected = played(bank_piece());
    for (unsigned flags = 0; flags <= SAOL_ENCODE_STREAM; flags += SAOL_ENCODE_STREAM) {
        Buffer stream = encoded(bank_piece(), SAOL_CONTAINER_ISO, flags);
        CHECK(renderings_equal(played(piece_of_stream(stream)), expected));
    }
}

static ObjectType object_type(SaolPiece *piece, unsigned flags)
{
    return read_back(encoded(piece, SAOL_CONTAINER_ISO, flags)).object_type;
}

TEST(an_iso_file_has_the_least_object_type_that_allows_it)
{
    SaolPiece *plain_midi = test_piece(NULL, NULL);
    add_midi(plain_midi);
    CHECK_EQUAL(object_type(plain_midi, SAOL_ENCODE_STREAM), 15);
    CHECK_EQUAL(object_type(bank_piece(), 0), 14);
    CHECK_EQUAL(object_type(midi_piece(), 0), 13);
    CHECK_EQUAL(object_type(midi_piece(), SAOL_ENCODE_STREAM), 16);
    CHECK_EQUAL(object_type(test_piece("global { srate 5000; }", NULL), 0), 13);
    CHECK_EQUAL(object_type(test_piece("instr a() { sasbf(60, 90); }", NULL), 0), 13);
}

TEST(decoded_text_is_laid_out_for_people)
{
    const char *text = "global {\n    outchannels 2;\n    send(b; 1; side);\n}\n\n"
                       "template <a, b> (p)\n    map {x}\n    with {<p > 1>, <-2>} {\n"
                       "    ksig k[2];\n\n    if (!k[0] && x) {\n        k = -max(p, 0.1) - 1;\n"
                       "    } else {\n        turnoff;\n    }\n}\n";
    CHECK_TEXT(decoded_text(encoded(test_piece(text, NULL), SAOL_CONTAINER_BARE, 0), ".saol"),
               text);
}

TEST(the_command_encodes_describes_and_decodes)
{
    const char *orchestra = "instr a(p) { output(aphasor(p) / 2); }\n";
    test_write_file("x.saol", orchestra, strlen(orchestra));
    CommandResult result =
        test_command("printf '0 a 1 100\\n0.5 a 1 50\\n2 end\\n' >x.sasl && saol encode x.saol "
                     "x.sasl --stream --container iso -o y.mp4"
                     " && saol decode y.mp4 -o out && saol render x.saol x.sasl -o x.wav && saol "
                     "render - -o y.wav <y.mp4"
                     " && cmp x.wav y.wav && cmp x.sasl out/y.sasl && saol info y.mp4");
    CHECK_THAT(result.status == 0, "%s", result.errors);
    size_t size = 0;
    test_read_file(test_scratch_path("y.mp4"), &size);
    const char *const lines[] = {"container: iso\n",
                                 "dialect: final\n",
                                 "object type: 16\n",
                                 "seconds: 2\n",
                                 "access units: 3\n",
                                 "symbol table",
                                 arena_format(test_arena(), "bit rate: %zu\n", size * 4)};
    for (size_t n = 0; n < COUNT_OF(lines); n++)
        CHECK_CONTAINS(result.output, lines[n]);
    CHECK_CONTAINS(test_command("saol decode x.saol -o out").errors, "not a bitstream");
}
