/* Random programs must give the same bits however they are run. For a long run by hand:
 *
 *     SAOL_RANDOM_FIRST=1000 SAOL_RANDOM_COUNT=500 build/tests/engines/run random_programs
 */
#include <stdlib.h>

#include "tests/engines/agreement.h"
#include "tests/engines/random_program.h"

enum { QUICK_COUNT = 120, NATIVE_EVERY = 5 };

static unsigned long setting(const char *name, unsigned long otherwise)
{
    const char *text = getenv(name);
    return text ? strtoul(text, NULL, 10) : otherwise;
}

static bool is_audible(Rendering sound)
{
    for (size_t i = 0; i < sound.frames * sound.channels; i++)
        if (sound.samples[i] != 0)
            return true;
    return false;
}

TEST(random_programs_give_the_same_bits_every_way)
{
    unsigned long first = setting("SAOL_RANDOM_FIRST", 0);
    unsigned long count = setting("SAOL_RANDOM_COUNT", QUICK_COUNT);
    unsigned long audible = 0;
    for (unsigned long seed = first; seed < first + count; seed++) {
        RandomProgram program = random_program(test_arena(), seed);
        int turn = seed % NATIVE_EVERY == 0 ? (int)(seed / NATIVE_EVERY % SIMD_TURNS) : -1;
        const char *dissenter = NULL;
        Rendering sound = render_every_way(program.orchestra, program.score, turn, &dissenter);
        CHECK_THAT(sound.played && !dissenter, "seed %lu: %s\n%s// score\n%s", seed,
                   sound.played ? dissenter : sound.messages, program.orchestra, program.score);
        audible += is_audible(sound);
    }
    CHECK_THAT(audible * 10 >= count * 9, "only %lu of %lu made a sound", audible, count);
}
