/* Stands in for an engine: lays out a call's operands, and cuts its frames into calls. */
#include "tests/opcodes/rig.h"

#include <stdlib.h>
#include <string.h>

#include "support/limits.h"
#include "vm/call.h"
#include "vm/opcodes/sinc.h"
#include "vm/world.h"

enum { MEMORY_LIMIT = 64 << 20 };

#define UNTOUCHED 12345.678F

typedef enum {
    SINGLE_FRAMES, /* as the reference engine does it */
    LONGEST_BLOCKS,
    UNEVEN_BLOCKS,  /* with steady arguments passed as blocks too */
    PARTIAL_BLOCKS, /* uneven, and with no room after them */
    CUTTINGS
} Cutting;

typedef struct Player {
    const Trial *trial;
    const CoreImplementation *implementation;
    Cutting cutting;
    size_t calls;
    Module module;
    Instrument instrument;
    Memory memory;
    World world;
    Site site;
    Call call;
    uint32_t operands[MAX_ARGUMENTS];
    float blocks[MAX_ARGUMENTS][BLOCK_FRAMES];
    float out[2][BLOCK_FRAMES];
    float *values[2];
    bool has_overrun, has_peeked_wrongly;
} Player;

static const SincTable *shared_sinc(void)
{
    static Memory memory;
    static const SincTable *sinc;
    if (!sinc) {
        memory_init(&memory, MEMORY_LIMIT);
        sinc = sinc_table_create(&memory);
    }
    return sinc;
}

static void player_open(Player *player, Diagnostics *diagnostics, SimdLevel level)
{
    const Trial *trial = player->trial;
    player->implementation = core_implementation(trial->opcode);
    REQUIRE(player->implementation);
    player->module = (Module){.routing = {.sampling_rate = RATE, .control_rate = CONTROL_RATE},
                              .global_size = GLOBAL_FIRST_VARIABLE,
                              .site_count = 1};
    player->instrument = (Instrument){.frame_size = MAX_ARGUMENTS,
                                      .state_bytes = player->implementation->state_bytes,
                                      .table_count = MAX_ARGUMENTS};
    memory_init(&player->memory, MEMORY_LIMIT);
    REQUIRE(world_open(&player->world, &player->module, &player->memory, diagnostics));
    player->world.loop_limit = limits_default().work;
    player->world.simd = level;
    player->world.seed = trial->seed;
    player->world.sinc = trial->is_fine ? shared_sinc() : NULL;
    Voice *voice = voice_create(&player->world, &player->instrument, sizeof(Voice));
    REQUIRE(voice);
    voice->serial = trial->serial;

    uint32_t count = 0;
    for (; count < MAX_ARGUMENTS && trial->arguments[count].kind != END_OF_ARGUMENTS; count++)
        if (trial->arguments[count].kind == WAVETABLE)
            *voice->tables[count] = trial->arguments[count].table;
    REQUIRE(core_accepts_argument_count(trial->opcode, count));
    player->site = (Site){.opcode = trial->opcode, .identity = trial->identity};
    player->call = (Call){.state = voice->states,
                          .out = player->out[0],
                          .frame = voice->frame,
                          .blocks = player->blocks[0],
                          .operands = player->operands,
                          .voice = voice,
                          .site = &player->site,
                          .operand_count = count,
                          .out_stride = BLOCK_FRAMES,
                          .state_index = trial->state_index};
    for (size_t result = 0; result < 2; result++)
        player->values[result] = new_floats(trial->count);
}

static void player_close(Player *player, Outcome *outcome)
{
    for (size_t n = 0; n < player->call.operand_count; n++) {
        Table *table = player->call.voice->tables[n];
        outcome->tables[n] = *table;
        outcome->tables[n].points = new_floats(table->length + TABLE_PADDING);
        outcome->tables[n].storage = NULL;
        outcome->tables[n].writable = false;
        memcpy(outcome->tables[n].points, table->points, (table->length + 1) * sizeof(float));
    }
    voice_destroy(player->call.voice);
    player->world.sinc = NULL;
    world_close(&player->world);
    CHECK_EQUAL(player->memory.used, 0);
}

static float argument_at(const Argument *argument, size_t index, size_t frame)
{
    switch (argument->kind) {
    case EACH_FRAME:
        return argument->values[frame];
    case EACH_PERIOD:
        return argument->values[frame / PERIOD];
    case WAVETABLE:
        return (float)index;
    default:
        return argument->number;
    }
}

/* What lies past the frames is NaN, and must have no effect. */
static void lay_out(Player *player, size_t first, size_t frames, bool is_audio)
{
    for (uint32_t n = 0; n < player->call.operand_count; n++) {
        const Argument *argument = &player->trial->arguments[n];
        bool may_be_block = is_audio && core_formal(player->trial->opcode, n).rate >= CORE_RATE_A;
        bool is_block =
            may_be_block && (argument->kind == EACH_FRAME ? player->cutting != SINGLE_FRAMES
                                                          : player->cutting == UNEVEN_BLOCKS);
        player->operands[n] = is_block ? OPERAND_IS_BLOCK | n * BLOCK_FRAMES : n;
        player->call.voice->frame[n] = is_block ? NAN : argument_at(argument, n, first);
        for (size_t frame = 0; is_block && frame < BLOCK_FRAMES; frame++)
            player->blocks[n][frame] =
                frame < frames ? argument_at(argument, n, first + frame) : NAN;
    }
}

static CallFunction *run_function(const Player *player)
{
    SimdLevel level = player->world.simd;
    while (!player->implementation->run[level])
        level--;
    return player->implementation->run[level];
}

static void run(Player *player, size_t at_result, size_t frames)
{
    const CoreImplementation *implementation = player->implementation;
    float peeked[BLOCK_FRAMES];
    bool peeks = implementation->peek[0] && player->cutting == UNEVEN_BLOCKS &&
                 implementation->latency(&player->call) >= frames;
    if (peeks) {
        implementation->peek[player->world.simd](&player->call, frames);
        memcpy(peeked, player->out[0], sizeof peeked);
    }

    size_t allowed = frames == 1 || player->call.is_partial ? frames : (frames + 15) / 16 * 16;
    if (allowed < BLOCK_FRAMES)
        player->out[0][allowed] = UNTOUCHED;
    run_function(player)(&player->call, frames);
    player->has_overrun |= allowed < BLOCK_FRAMES && player->out[0][allowed] != UNTOUCHED;
    player->has_peeked_wrongly |=
        peeks && memcmp((void *)peeked, (void *)player->out[0], frames * sizeof(float)) != 0;
    for (size_t result = 0; result < core_opcode_info(player->trial->opcode)->width; result++)
        memcpy(player->values[result] + at_result, player->out[result], frames * sizeof(float));
}

static size_t next_cut(Player *player, size_t left)
{
    static const size_t uneven[] = {12, 1, 64, 7, 2, 33, 16, 5, 100, 8, 3};
    size_t frames = player->cutting == SINGLE_FRAMES ? 1 : BLOCK_FRAMES;
    if (player->cutting >= UNEVEN_BLOCKS)
        frames = uneven[player->calls++ % COUNT_OF(uneven)];
    return frames < left ? frames : left;
}

static void play_audio(Player *player, size_t first, size_t end)
{
    while (first < end) {
        size_t frames = next_cut(player, end - first);
        lay_out(player, first, frames, true);
        player->call.is_partial = player->cutting == PARTIAL_BLOCKS;
        if (player->implementation->feed)
            player->implementation->feed(&player->call, frames);
        else
            run(player, first, frames);
        first += frames;
    }
}

static bool is_audio_rate(const Trial *trial)
{
    CoreRate rate = core_opcode_info(trial->opcode)->rate;
    return rate == CORE_RATE_A || rate == CORE_RATE_POLYMORPHIC;
}

static void play(Player *player)
{
    size_t count = player->trial->count;
    bool is_audio = is_audio_rate(player->trial);
    for (size_t first = 0; first < (is_audio ? count : count * PERIOD); first += PERIOD) {
        player->world.cycle = first / PERIOD;
        if (!is_audio) {
            lay_out(player, first, 1, false);
            run(player, first / PERIOD, 1);
        }
        if (is_audio || player->implementation->feed)
            play_audio(player, first, is_audio && count < first + PERIOD ? count : first + PERIOD);
    }
}

/* Which NaN an operation gives may depend on the order of its operands. */
static size_t first_difference(const float *a, const float *b, size_t count)
{
    size_t n = 0;
    while (n < count &&
           ((a[n] == b[n] && !signbit(a[n]) == !signbit(b[n])) || (isnan(a[n]) && isnan(b[n]))))
        n++;
    return n;
}

static Outcome play_once(const Trial *trial, SimdLevel level, Cutting cutting)
{
    Player *player = ARENA_NEW(test_arena(), Player);
    player->trial = trial;
    player->cutting = cutting;
    diagnostics_truncate(test_diagnostics(), 0);
    player_open(player, test_diagnostics(), level);
    play(player);
    const char *name = core_opcode_info(trial->opcode)->name;
    CHECK_THAT(!player->has_overrun, "%s wrote past its results", name);
    CHECK_THAT(!player->has_peeked_wrongly, "%s gave other results than it foretold", name);
    Outcome outcome = {
        player->values[0], player->values[1], test_messages(test_diagnostics()), {{0}}};
    player_close(player, &outcome);
    return outcome;
}

Outcome play_trial(Trial trial)
{
    Outcome first = play_once(&trial, SIMD_PORTABLE, SINGLE_FRAMES);
    bool is_cut = is_audio_rate(&trial) || core_implementation(trial.opcode)->feed;
    for (SimdLevel level = SIMD_PORTABLE; level <= simd_best_level(); level++) {
        if (!core_implementation(trial.opcode)->run[level])
            continue;
        for (Cutting cutting = level == SIMD_PORTABLE; cutting < (is_cut ? CUTTINGS : 1);
             cutting++) {
            Outcome other = play_once(&trial, level, cutting);
            size_t n = first_difference(first.values, other.values, trial.count);
            CHECK_THAT(n == trial.count,
                       "%s at %s, cutting %d: value %zu is %a, and %a frame by frame",
                       core_opcode_info(trial.opcode)->name, simd_level_name(level), (int)cutting,
                       n, other.values[n], first.values[n]);
            CHECK_EQUAL(first_difference(first.second_values, other.second_values, trial.count),
                        trial.count);
        }
    }
    return first;
}

const float *play_cleanly(Trial trial)
{
    Outcome outcome = play_trial(trial);
    CHECK_TEXT(outcome.messages, "");
    return outcome.values;
}
