/* Makes each of the library's allocations fail in turn. The linker sends its calls of calloc here.
 */
#include <stdatomic.h>

#include "tests/api/sounds.h"

static atomic_long countdown = -1;

void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");

void *failing_calloc(size_t count, size_t size)
{
    return countdown >= 0 && countdown-- == 0 ? NULL : real_calloc(count, size);
}

enum { FRAMES = 1200 };

static const char orchestra[] =
    "global { srate 8000; interp 1; table shared(harm, 64, 1); route(wet, voice); send(hall; ; "
    "wet); }\n"
    "aopcode twice(asig x) { return(x + delay(x, 0.01)); }\n"
    "instr voice(f) { imports table shared; table own(sample, -1, \"s.wav\"); ksig k;\n"
    "  k = tablewrite(shared, 1, 0.5); if (f < 300) { instr voice(0.03, 0.05, f * 2); }\n"
    "  output(twice(oscil(shared, f) + oscil(own, f)) / 20); }\n"
    "instr hall() { output(reverb(input[0], 0.2) + input[0]); }\n";

static const char score[] = "0 voice 0.05 110\n0.02 table shared harm 32 1 1\n0.04 tempo 90\n1 end";

/* Gives whether all went well. If not, the piece must have said why. */
static bool attempt(const char *const *paths, float *samples)
{
    SaolPiece *piece = saol_piece_create();
    if (!piece)
        return false;
    saol_piece_set_option(piece, SAOL_OPTION_OUTPUT_RATE, 11025);
    for (; *paths; paths++)
        saol_piece_add_file(piece, *paths, NULL);
    SaolPlayer *player = saol_player_create(piece);
    bool played = player && saol_player_render(player, samples, FRAMES) == FRAMES &&
                  !saol_player_has_failed(player) && saol_piece_describe(piece, true) &&
                  saol_piece_disassemble(piece);
    CHECK_THAT(played || saol_piece_error_count(piece), "a failure has an error");
    saol_player_destroy(player);
    saol_piece_destroy(piece);
    return played;
}

TEST(any_allocation_may_fail)
{
    write_sound("s.wav", (float[]){0, 0.5F, -0.5F}, 8000, 1, 3);
    const char *paths[] = {write_text("a.saol", orchestra), write_text("a.sasl", score), NULL};
    float expected[FRAMES], samples[FRAMES];
    REQUIRE(attempt(paths, expected));

    long failures = 0;
    for (bool reached = true; reached; failures++) {
        countdown = failures;
        bool played = attempt(paths, samples);
        reached = countdown < 0;
        countdown = -1;
        CHECK_THAT(!played || largest_difference(samples, expected, FRAMES) == 0,
                   "failing allocation %ld changes the sound unreported", failures);
    }
    CHECK(failures > 20);
}
