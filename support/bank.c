/* The defaults and ranges of a bank's parameters, and look-ups in a bank. */
#include "support/bank.h"

/* clang-format off */
#define OFFSET              {PARAMETER_INSTRUMENT_ONLY, 0, INT16_MIN, INT16_MAX}
#define KEY_OR_NONE         {PARAMETER_INSTRUMENT_ONLY, -1, -1, 127}
#define DEPTH(most)         {PARAMETER_ANYWHERE, 0, -(most), most}
#define UP_TO(most)         {PARAMETER_ANYWHERE, 0, 0, most}
#define TIMECENTS(longest)  {PARAMETER_ANYWHERE, -12000, -12000, longest}
#define LFO_CENTS           {PARAMETER_ANYWHERE, 0, -16000, 4500}

const ParameterRule bank_parameter_rules[BANK_PARAMETERS] = {
    [BANK_START_OFFSET]             = OFFSET,
    [BANK_END_OFFSET]               = OFFSET,
    [BANK_LOOP_START_OFFSET]        = OFFSET,
    [BANK_LOOP_END_OFFSET]          = OFFSET,
    [BANK_START_COARSE_OFFSET]      = OFFSET,
    [BANK_END_COARSE_OFFSET]        = OFFSET,
    [BANK_LOOP_START_COARSE_OFFSET] = OFFSET,
    [BANK_LOOP_END_COARSE_OFFSET]   = OFFSET,
    [BANK_LOOP_MODE]                = {PARAMETER_INSTRUMENT_ONLY, 0, INT16_MIN, INT16_MAX},
    [BANK_EXCLUSIVE_CLASS]          = {PARAMETER_INSTRUMENT_ONLY, 0, 0, 127},
    [BANK_FIXED_KEY]                = KEY_OR_NONE,
    [BANK_FIXED_VELOCITY]           = KEY_OR_NONE,
    [BANK_ROOT_KEY]                 = KEY_OR_NONE,

    [BANK_COARSE_TUNE]              = DEPTH(120),
    [BANK_FINE_TUNE]                = DEPTH(12700), /* the pitch wheel moves it */
    [BANK_SCALE_TUNING]             = {PARAMETER_ANYWHERE, 100, 0, 1200},
    [BANK_MOD_LFO_TO_PITCH]         = DEPTH(12000),
    [BANK_VIBRATO_TO_PITCH]         = DEPTH(12000),
    [BANK_MOD_ENVELOPE_TO_PITCH]    = DEPTH(12000),

    [BANK_CUTOFF]                   = {PARAMETER_ANYWHERE, 13500, 1500, 13500},
    [BANK_RESONANCE]                = UP_TO(960),
    [BANK_MOD_LFO_TO_CUTOFF]        = DEPTH(12000),
    [BANK_MOD_ENVELOPE_TO_CUTOFF]   = DEPTH(12000),

    [BANK_ATTENUATION]              = UP_TO(1440),
    [BANK_MOD_LFO_TO_VOLUME]        = DEPTH(960),
    [BANK_PAN]                      = DEPTH(500),
    [BANK_CHORUS_SEND]              = UP_TO(1000),
    [BANK_REVERB_SEND]              = UP_TO(1000),

    [BANK_MOD_LFO_DELAY]            = TIMECENTS(5000),
    [BANK_MOD_LFO_FREQUENCY]        = LFO_CENTS,
    [BANK_VIBRATO_DELAY]            = TIMECENTS(5000),
    [BANK_VIBRATO_FREQUENCY]        = LFO_CENTS,

    [BANK_MOD_DELAY]                = TIMECENTS(5000),
    [BANK_MOD_ATTACK]               = TIMECENTS(8000),
    [BANK_MOD_HOLD]                 = TIMECENTS(5000),
    [BANK_MOD_DECAY]                = TIMECENTS(8000),
    [BANK_MOD_SUSTAIN]              = UP_TO(1000),
    [BANK_MOD_RELEASE]              = TIMECENTS(8000),
    [BANK_KEY_TO_MOD_HOLD]          = DEPTH(1200),
    [BANK_KEY_TO_MOD_DECAY]         = DEPTH(1200),

    [BANK_VOLUME_DELAY]             = TIMECENTS(5000),
    [BANK_VOLUME_ATTACK]            = TIMECENTS(8000),
    [BANK_VOLUME_HOLD]              = TIMECENTS(5000),
    [BANK_VOLUME_DECAY]             = TIMECENTS(8000),
    [BANK_VOLUME_SUSTAIN]           = UP_TO(1440),
    [BANK_VOLUME_RELEASE]           = TIMECENTS(8000),
    [BANK_KEY_TO_VOLUME_HOLD]       = DEPTH(1200),
    [BANK_KEY_TO_VOLUME_DECAY]      = DEPTH(1200),
};
/* clang-format on */

const BankPreset *bank_find_preset(const Bank *bank, unsigned midi_bank, unsigned program)
{
    size_t low = 0;
    size_t high = bank->preset_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const BankPreset *preset = &bank->presets[middle];
        if (preset->bank < midi_bank || (preset->bank == midi_bank && preset->program < program))
            low = middle + 1;
        else
            high = middle;
    }
    if (low == bank->preset_count)
        return NULL;
    const BankPreset *preset = &bank->presets[low];
    return preset->bank == midi_bank && preset->program == program ? preset : NULL;
}

bool bank_modulators_match(const BankModulator *a, const BankModulator *b)
{
    return a->source == b->source && a->scale == b->scale && a->destination == b->destination;
}
