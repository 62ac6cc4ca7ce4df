/* Plays every script on the reference engine and holds it to its expectations. Then it requires the
 * same bits and the same text from each other engine and instruction set. script.h tells how a
 * test is written. */
#include <glob.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/number.h"
#include "tests/harness.h"
#include "tests/language/script.h"

/* An odd size, so that requests end in the middle of blocks. */
enum { REQUEST_FRAMES = 1001, MOST_CHANNELS = 8, BEST_INSTRUCTION_SET = -1 };

typedef struct {
    SaolPiece *piece;
    Numbers input;
    size_t input_taken;
    Numbers samples;
    unsigned channels;
    const char *printed;
    bool has_failed;
} Playing;

static size_t give_input(void *context, float *samples, size_t frames)
{
    Playing *playing = context;
    size_t count = 0;
    while (count < frames && playing->input_taken < playing->input.count)
        samples[count++] = playing->input.items[playing->input_taken++];
    return count;
}

static void take_text(void *context, const char *text, size_t length)
{
    Playing *playing = context;
    playing->printed = arena_format(test_arena(), "%s%.*s", playing->printed, (int)length, text);
}

static const char *first_word(const char *text)
{
    return arena_format(test_arena(), "%.*s", (int)strcspn(text, " "), text);
}

static void set_limit(SaolPiece *piece, const char *text)
{
    const char *name = first_word(text);
    SaolLimit limit = 0;
    while (saol_limit_name(limit) && strcmp(saol_limit_name(limit), name) != 0)
        limit++;
    REQUIRE(saol_piece_set_limit(piece, limit, strtoul(text + strlen(name), NULL, 10)));
}

static SaolPiece *make_piece(const Script *script)
{
    SaolPiece *piece = test_piece(NULL, NULL);
    for (const Directive *each = NULL; (each = script_next(script, "limit", each));)
        set_limit(piece, each->text);
    const char *score = script_lines(script, "score");
    test_add_text(piece, script->orchestra, *score ? score : NULL);

    bool is_draft = strcmp(script_lines(script, "dialect"), "draft\n") == 0;
    saol_piece_set_option(piece, SAOL_OPTION_DIALECT,
                          is_draft ? SAOL_DIALECT_DRAFT : SAOL_DIALECT_FINAL);
    if (script_next(script, "input", NULL))
        saol_piece_set_option(piece, SAOL_OPTION_INPUT_CHANNELS, 1);
    for (const Directive *each = NULL; (each = script_next(script, "set", each));) {
        const char *name = first_word(each->text);
        Numbers values = numbers_in(each->text + strlen(name));
        saol_piece_set_variable(piece, name, values.items, values.count);
    }
    return piece;
}

static void play_until(Playing *playing, SaolPlayer *player, size_t frame)
{
    float block[REQUEST_FRAMES * MOST_CHANNELS];
    for (size_t count = 1; count > 0;) {
        size_t left = frame - playing->samples.count / playing->channels;
        count = saol_player_render(player, block, left < REQUEST_FRAMES ? left : REQUEST_FRAMES);
        for (size_t n = 0; n < count * playing->channels; n++)
            LIST_PUSH(test_arena(), &playing->samples, block[n]);
    }
}

static void send_midi(SaolPlayer *player, const char *text)
{
    uint8_t message[3];
    size_t size = 0;
    for (char *rest = NULL; *text && size < sizeof message; text = rest)
        message[size++] = (uint8_t)strtoul(text, &rest, 16);
    CHECK(saol_player_midi(player, message, size));
}

static Playing play(const Script *script, SaolEngine engine, int instruction_set)
{
    Playing playing = {.piece = make_piece(script),
                       .input = numbers_in(script_lines(script, "input")),
                       .channels = 1,
                       .printed = ""};
    saol_piece_set_option(playing.piece, SAOL_OPTION_ENGINE, engine);
    saol_piece_set_option(playing.piece, SAOL_OPTION_INSTRUCTION_SET, instruction_set);
    SaolPlayer *player = saol_player_create(playing.piece);
    playing.has_failed = !player;
    if (!player)
        return playing;
    playing.channels = saol_player_channels(player);
    REQUIRE(playing.channels <= MOST_CHANNELS);
    saol_player_set_print(player, take_text, &playing);
    if (playing.input.count > 0)
        saol_player_set_input(player, give_input, &playing);
    for (const Directive *each = NULL; (each = script_next(script, "midi", each));) {
        play_until(&playing, player, each->frame);
        send_midi(player, each->text);
    }
    play_until(&playing, player, SIZE_MAX);
    playing.has_failed = saol_player_has_failed(player);
    saol_player_destroy(player);
    return playing;
}

static double setting(const Script *script, const char *word, double otherwise)
{
    Numbers numbers = numbers_in(script_lines(script, word));
    return numbers.count > 0 ? (double)numbers.items[0] : otherwise;
}

static void check_samples(const Script *script, const Playing *playing)
{
    double unit = setting(script, "unit", 1);
    double tolerance = setting(script, "tolerance", 0);
    for (const Directive *each = NULL; (each = script_next(script, "samples", each));) {
        Numbers expected = numbers_in(each->text);
        for (size_t n = 0; n < expected.count; n++) {
            size_t place = each->frame * playing->channels + n;
            double actual = place < playing->samples.count
                                ? (double)playing->samples.items[place] * unit
                                : (double)NAN;
            if (!test_check(fabs(actual - (double)expected.items[n]) <= tolerance, script->path,
                            (int)each->line, "value %zu is %.9g, not %.9g", n + 1, actual,
                            (double)expected.items[n]))
                break;
        }
    }
    const Directive *length = script_next(script, "frames", NULL);
    size_t frames = playing->samples.count / playing->channels;
    if (length) {
        test_check(frames == strtoul(length->text, NULL, 10), script->path, (int)length->line,
                   "it has %zu frames", frames);
    }
}

/* How many have this severity, and also match `wanted` unless that is NULL. */
static size_t count_diagnostics(const SaolPiece *piece, SaolSeverity severity,
                                const Directive *wanted)
{
    size_t count = 0;
    SaolDiagnostic found;
    for (size_t n = 0; saol_piece_diagnostic(piece, n, &found); n++) {
        count += found.severity == severity &&
                 (!wanted || (strstr(found.message, wanted->text) &&
                              (!wanted->follows_code || found.line == wanted->line)));
    }
    return count;
}

static void check_diagnostics(const Script *script, const Playing *playing, const char *word,
                              SaolSeverity severity)
{
    const char *messages = test_piece_messages(playing->piece);
    size_t expected = 0;
    for (const Directive *each = NULL; (each = script_next(script, word, each)); expected++) {
        test_check(count_diagnostics(playing->piece, severity, each) == 1, script->path,
                   (int)each->line, "this is not said exactly once in:\n%s", messages);
    }
    test_check(count_diagnostics(playing->piece, severity, NULL) == expected, script->path, 1,
               "expected %zu of kind '%s', but got:\n%s", expected, word, messages);
}

static void check_expectations(const Script *script, const Playing *playing, const char *engine)
{
    const char *expected = script_lines(script, "expect");
    test_check(strcmp(playing->printed, expected) == 0, script->path, 1,
               "on %s it printed:\n%sand not:\n%s", engine, playing->printed, expected);
    test_check(playing->has_failed == (script_next(script, "error", NULL) != NULL), script->path, 1,
               "on %s it %s", engine, playing->has_failed ? "failed" : "did not fail");
    check_diagnostics(script, playing, "warning", SAOL_WARNING);
    check_diagnostics(script, playing, "error", SAOL_ERROR);
}

static void check_same(const Script *script, const Playing *reference, Playing other,
                       const char *engine)
{
    size_t count = reference->samples.count;
    size_t same = 0;
    while (same < count && same < other.samples.count &&
           float_to_bits(reference->samples.items[same]) ==
               float_to_bits(other.samples.items[same]))
        same++;
    test_check(same == count && same == other.samples.count, script->path, 1,
               "%s differs from the reference engine at frame %zu", engine,
               same / reference->channels);
    check_expectations(script, &other, engine);
}

static void run_script(const char *path, bool has_native_engine)
{
    Script script = script_read(path);
    Playing reference = play(&script, SAOL_ENGINE_REFERENCE, 0);
    check_expectations(&script, &reference, "the reference engine");
    check_samples(&script, &reference);
    for (int set = 0; saol_instruction_set((size_t)set); set++) {
        check_same(&script, &reference, play(&script, SAOL_ENGINE_VECTOR, set),
                   saol_instruction_set((size_t)set));
    }
    if (has_native_engine) {
        check_same(&script, &reference, play(&script, SAOL_ENGINE_NATIVE, BEST_INSTRUCTION_SET),
                   "the native engine");
    }
}

static void run_folder(const char *folder)
{
    char version[200];
    bool has_native_engine = saol_native_version(version, sizeof version);
    const char *pattern =
        test_source_path(arena_format(test_arena(), "tests/language/%s/*.saol", folder));
    glob_t found;
    REQUIRE(glob(pattern, 0, NULL, &found) == 0);
    LIST(const char *) paths = {0};
    for (size_t n = 0; n < found.gl_pathc; n++)
        LIST_PUSH(test_arena(), &paths, arena_format(test_arena(), "%s", found.gl_pathv[n]));
    globfree(&found);
    for (size_t n = 0; n < paths.count; n++)
        run_script(paths.items[n], has_native_engine);
}

#define FOLDER(name)       \
    TEST(name)             \
    {                      \
        run_folder(#name); \
    }

FOLDER(expressions)
FOLDER(statements)
FOLDER(opcodes)
FOLDER(rates)
FOLDER(sharing)
FOLDER(tables)
FOLDER(buses)
FOLDER(notes)
FOLDER(score)
FOLDER(midi)
FOLDER(ending)
FOLDER(errors)
FOLDER(draft)
