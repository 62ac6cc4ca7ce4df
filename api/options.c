/* What the host sets on a piece: options, limits, first values and the selected sound. */
#include "api/options.h"

#include <math.h>
#include <stddef.h>

#include "vm/simd.h"

enum { UNSET = -1, MOST_RATE = 1000000, MOST_CHANNELS = 1024, MOST_THREADS = 1024 };

#define MOST_SECONDS 1e9
#define MOST_SEED 0x1p53

/* An option starts at its least value. */
typedef struct OptionRule {
    const char *title;
    double least, most;
    bool is_time; /* the others are whole numbers */
} OptionRule;

static const OptionRule option_rules[OPTION_COUNT] = {
    [SAOL_OPTION_DIALECT] = {"dialect", 0, SAOL_DIALECT_DRAFT, false},
    [SAOL_OPTION_STRICT] = {"strict flag", 0, 1, false},
    [SAOL_OPTION_ENGINE] = {"engine", 0, SAOL_ENGINE_NATIVE, false},
    [SAOL_OPTION_INPUT_RATE] = {"input's rate", 0, MOST_RATE, false},
    [SAOL_OPTION_INPUT_CHANNELS] = {"input's channel count", 0, MOST_CHANNELS, false},
    [SAOL_OPTION_INPUT_SECONDS] = {"input's length", 0, INFINITY, true},
    [SAOL_OPTION_LIVE_MIDI] = {"live MIDI flag", 0, 1, false},
    [SAOL_OPTION_BUILTIN_MIDI] = {"built-in MIDI flag", 0, 1, false},
    [SAOL_OPTION_LOOPS] = {"number of loops", UNSET, INT32_MAX, false},
    [SAOL_OPTION_RELEASE] = {"release time", UNSET, MOST_SECONDS, true},
    [SAOL_OPTION_INPUT_BUS] = {"input bus", UNSET, INT32_MAX, false},
    [SAOL_OPTION_DURATION] = {"duration", UNSET, MOST_SECONDS, true},
    [SAOL_OPTION_ENDLESS] = {"endless flag", 0, 1, false},
    [SAOL_OPTION_SEED] = {"seed", 0, MOST_SEED, false},
    [SAOL_OPTION_THREADS] = {"number of threads", 0, MOST_THREADS, false},
    [SAOL_OPTION_OUTPUT_RATE] = {"output rate", 0, MOST_RATE, false},
    [SAOL_OPTION_INSTRUCTION_SET] = {"instruction set", UNSET, SIMD_LEVELS - 1, false},
};

void options_init(double options[OPTION_COUNT])
{
    for (size_t i = 0; i < OPTION_COUNT; i++)
        options[i] = option_rules[i].least;
}

bool saol_piece_set_option(SaolPiece *piece, SaolOption option, double value)
{
    if ((unsigned)option >= OPTION_COUNT)
        return piece_fail(piece, "libsaol %s has no option %d", saol_version(), (int)option);
    const OptionRule *rule = &option_rules[option];
    double most = option == SAOL_OPTION_INSTRUCTION_SET ? simd_best_level() : rule->most;
    bool fits = value >= 0 && value <= most && (rule->is_time || value == floor(value));
    if (!fits && value != rule->least)
        return piece_fail(piece, "the %s must be a%s number from 0 to %.16g, not %.16g",
                          rule->title, rule->is_time ? "" : " whole", most, value);
    if (option < SAOL_OPTION_DURATION && !piece_is_open(piece))
        return false;
    piece->options[option] = value;
    return true;
}

enum { DEEPEST_NESTING = 5000 }; /* what a thread's stack is sure to hold */

static const struct {
    const char *name;
    size_t offset, most;
} limit_rules[] = {
    [SAOL_LIMIT_INPUT] = {"input", offsetof(Limits, input_bytes), UINT32_MAX - 1},
    [SAOL_LIMIT_NESTING] = {"nesting", offsetof(Limits, nesting), DEEPEST_NESTING},
    [SAOL_LIMIT_CODE] = {"code", offsetof(Limits, code_size), INT32_MAX},
    [SAOL_LIMIT_MEMORY] = {"memory", offsetof(Limits, memory), SIZE_MAX},
    [SAOL_LIMIT_INSTANCES] = {"instances", offsetof(Limits, instances), INT32_MAX},
    [SAOL_LIMIT_EVENTS] = {"events", offsetof(Limits, events), INT32_MAX},
    [SAOL_LIMIT_WORK] = {"work", offsetof(Limits, work), SIZE_MAX},
};

const char *saol_limit_name(SaolLimit limit)
{
    return (unsigned)limit < COUNT_OF(limit_rules) ? limit_rules[limit].name : NULL;
}

size_t saol_piece_limit(const SaolPiece *piece, SaolLimit limit)
{
    if (!saol_limit_name(limit))
        return 0;
    return *(const size_t *)((const char *)&piece->limits + limit_rules[limit].offset);
}

bool saol_piece_set_limit(SaolPiece *piece, SaolLimit limit, size_t value)
{
    if (!saol_limit_name(limit))
        return piece_fail(piece, "libsaol %s has no limit %d", saol_version(), (int)limit);
    if (value < 1 || value > limit_rules[limit].most)
        return piece_fail(piece, "the %s limit must be from 1 to %zu", limit_rules[limit].name,
                          limit_rules[limit].most);
    if (!piece_is_open(piece))
        return false;
    *(size_t *)((char *)&piece->limits + limit_rules[limit].offset) = value;
    piece->memory.limit = piece->limits.memory;
    return true;
}

static bool keep_setting(SaolPiece *piece, void *context)
{
    TranslationSetting setting = *(const TranslationSetting *)context;
    setting.name = arena_string(piece->arena, setting.name);
    setting.values = arena_copy(piece->arena, setting.values, setting.count * sizeof(float));
    LIST_PUSH(piece->arena, &piece->settings, setting);
    return true;
}

bool piece_accepts_values(const SaolPiece *piece, const char *name, const float *values,
                          size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return piece_fail(piece, "value %zu for '%s' is not a finite number", i + 1, name);
    return true;
}

bool saol_piece_set_variable(SaolPiece *piece, const char *name, const float *values, size_t count)
{
    if (!count)
        return piece_fail(piece, "no value is given for '%s'", name);
    TranslationSetting setting = {name, values, count};
    return piece_is_open(piece) && piece_accepts_values(piece, name, values, count) &&
           piece_try(piece, keep_setting, &setting);
}

static bool keep_selector(SaolPiece *piece, void *selector)
{
    piece->selector = selector ? arena_string(piece->arena, selector) : NULL;
    return true;
}

bool saol_piece_select(SaolPiece *piece, const char *selector)
{
    return piece_is_open(piece) && piece_try(piece, keep_selector, (void *)selector);
}
