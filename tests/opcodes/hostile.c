/* Every opcode here with absurd arguments. The rig requires the same bits from all paths, results
 * within bounds and all memory returned; the sanitisers watch the rest. */
#include "tests/opcodes/rig.h"
#include "vm/services.h"

enum { ROUNDS = 30, FRAMES = PERIOD + 40 };

static uint64_t pick(uint64_t *state, uint64_t choices)
{
    *state = *state * UINT64_C(6364136223846793005) + 1;
    return (*state >> 33) % choices;
}

/* Mostly legal, so that one absurd argument gets past the checks of the others. */
static float some_number(uint64_t *state)
{
    static const float plausible[] = {0.0007F, 0.01F, 0.5F, 1, 1, 2, 3, 4, 5, 16, 100, 9000};
    static const float absurd[] = {
        0,     -0.0F, -1,     -3e4F,    1e-38F,    1e-9F, 2147483648.0F, 4294967296.0F,
        1e19F, 3e38F, -3e38F, INFINITY, -INFINITY, NAN};
    if (pick(state, 4))
        return plausible[pick(state, COUNT_OF(plausible))];
    return absurd[pick(state, COUNT_OF(absurd))];
}

static Table some_table(uint64_t *state)
{
    static const size_t lengths[] = {1, 2, 16, 300};
    static const float frequencies[] = {0, 1e-30F, 100, RATE, 3e38F};
    size_t length = lengths[pick(state, COUNT_OF(lengths))];
    Table table = table_of(
        pick(state, 4) ? white_noise(length) : TABULATE(length, some_number(state)), length);
    table.sampling_rate = frequencies[pick(state, COUNT_OF(frequencies))];
    table.base_frequency = frequencies[pick(state, COUNT_OF(frequencies))];
    table.loop_start = (double)pick(state, length + 1);
    table.loop_end = (double)pick(state, length + 1);
    return table;
}

static Argument some_argument(uint64_t *state, CoreFormal formal)
{
    if (formal.is_table)
        return T(some_table(state));
    if (formal.rate >= CORE_RATE_A && pick(state, 2))
        return A(TABULATE(3 * PERIOD, some_number(state)));
    if (formal.rate >= CORE_RATE_K && pick(state, 2))
        return K(TABULATE(3, some_number(state)));
    return N(some_number(state));
}

static Trial some_trial(uint64_t *state, CoreOpcode opcode)
{
    CoreRate rate = core_opcode_info(opcode)->rate;
    Trial trial = {.opcode = opcode,
                   .count = rate == CORE_RATE_A || rate == CORE_RATE_POLYMORPHIC ? FRAMES : 3,
                   .is_fine = pick(state, 5) == 0};
    size_t count = pick(state, MAX_ARGUMENTS);
    while (!core_accepts_argument_count(opcode, count))
        count = pick(state, MAX_ARGUMENTS);
    for (size_t n = 0; n < count; n++)
        trial.arguments[n] = some_argument(state, core_formal(opcode, n));
    return trial;
}

TEST(absurd_arguments_do_no_harm)
{
    uint64_t state = 1;
    for (CoreOpcode opcode = 0; opcode < CORE_OPCODE_COUNT; opcode++) {
        if (!core_implementation(opcode) || service_implementation(opcode))
            continue;
        for (int round = 0; round < ROUNDS; round++)
            play_trial(some_trial(&state, opcode));
    }
}
