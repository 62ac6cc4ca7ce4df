/* When the native engine comes in, and what happens without it. */
#include <string.h>
#include <time.h>

#include "tests/harness.h"

enum { VERSION_SIZE = 200, FRAMES = 4096 };

/* Heavy enough to be worth compiling, if it is to go on for long. */
static const char filters[] = "global { srate 48000; krate 375; }\n"
                              "instr a(p) { oparray lopass[12]; asig x, n;\n"
                              "  x = arand(0.2); n = 0;\n"
                              "  while (n < 12) { x = lopass[n](x, p); n = n + 1; } output(x); }";

static bool has_native_engine(void)
{
    char version[VERSION_SIZE];
    return saol_native_version(version, sizeof version);
}

static SaolPlayer *player_of(const char *score, SaolEngine engine)
{
    SaolPiece *piece = test_piece(filters, score);
    saol_piece_set_option(piece, SAOL_OPTION_ENGINE, engine);
    return test_player(piece);
}

static double native_instruments(const SaolPlayer *player)
{
    return saol_player_statistic(player, SAOL_STATISTIC_NATIVE_INSTRUMENTS);
}

TEST(a_short_sound_never_loads_llvm)
{
    test_write_file("a.saol", filters, strlen(filters));
    CommandResult result =
        test_command("echo '0 a 1 3000' >a.sasl && "
                     "LD_DEBUG=files saol render a.saol a.sasl -o a.wav 2>log && "
                     "grep -c 'file=libsndfile.*needed by' log && "
                     "! grep -i llvm log");
    CHECK_EQUAL(result.status, 0);
}

TEST(native_code_is_swapped_into_a_long_piece_unheard)
{
    static const char score[] = "0 a 100000 3000\n0 a 100000 5000\n100000 end";
    SaolPlayer *fastest = player_of(score, SAOL_ENGINE_FASTEST);
    SaolPlayer *vector = player_of(score, SAOL_ENGINE_VECTOR);

    /* The compiler takes as long as it takes, so this plays on until its code has run a while. */
    unsigned native_turns = 0;
    for (unsigned turn = 0; turn < (has_native_engine() ? 20000 : 10) && native_turns < 5; turn++) {
        float ours[FRAMES];
        float theirs[FRAMES];
        REQUIRE(saol_player_render(fastest, ours, FRAMES) == FRAMES);
        REQUIRE(saol_player_render(vector, theirs, FRAMES) == FRAMES);
        REQUIRE(renderings_equal((Rendering){true, ours, FRAMES, .channels = 1},
                                 (Rendering){true, theirs, FRAMES, .channels = 1}));
        native_turns += native_instruments(fastest) > 0;
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
    CHECK_EQUAL(native_instruments(fastest), has_native_engine());
    CHECK_EQUAL(native_instruments(vector), 0);
}

TEST(without_its_module_the_native_engine_says_why_and_the_default_plays)
{
    test_write_file("a.saol", filters, strlen(filters));
    const char *command = "echo '0 a 0.1 3000' >a.sasl && "
                          "SAOL_MODULE_PATH=. saol render a.saol a.sasl -o a.wav";
    CommandResult result = test_command("%s --engine native", command);
    CHECK_EQUAL(result.status, 1);
    CHECK_CONTAINS(result.errors, "LLVM");
    CHECK_EQUAL(test_command("%s", command).status, 0);
}
