/* The default modulators, their precedence, and the curves of their sources. */
#include "runtime/bank/modulators.h"

#include <math.h>

#include "runtime/bank/units.h"

enum {
    FADER = MODULATOR_IS_FALLING | MODULATOR_CONCAVE,
    CONTROLLER = MODULATOR_IS_CONTROLLER,
    SOFTNESS = MODULATOR_VELOCITY | MODULATOR_IS_FALLING,
    IF_SOFT = SOFTNESS | MODULATOR_SWITCH /* 1 below velocity 64, else 0 */
};

/* The rows that depend on the bank's version. */
enum { VELOCITY_TO_CUTOFF, CONTROLLER_TO_PAN };

enum { LAST_VERSION_WITH_SWITCH = 3, PAN_AMOUNT_IN_PRACTICE = 500 };

/* clang-format off */
static const BankModulator defaults[DEFAULT_MODULATORS] = {
    {SOFTNESS,                                           0, BANK_CUTOFF,           false, -2400},
    {CONTROLLER | CONTROLLER_PAN | MODULATOR_IS_BIPOLAR, 0, BANK_PAN,              false, 1000},
    {MODULATOR_VELOCITY | FADER,                         0, BANK_ATTENUATION,      false, 960},
    {CONTROLLER | CONTROLLER_VOLUME | FADER,             0, BANK_ATTENUATION,      false, 960},
    {CONTROLLER | CONTROLLER_EXPRESSION | FADER,         0, BANK_ATTENUATION,      false, 960},
    {MODULATOR_CHANNEL_PRESSURE,                         0, BANK_VIBRATO_TO_PITCH, false, 50},
    {CONTROLLER | CONTROLLER_MODULATION,                 0, BANK_VIBRATO_TO_PITCH, false, 50},
    {CONTROLLER | CONTROLLER_REVERB,                     0, BANK_REVERB_SEND,      false, 200},
    {CONTROLLER | CONTROLLER_CHORUS,                     0, BANK_CHORUS_SEND,      false, 200},

    /* The draft's 12700 would leave every bend 1/128 short of its range. */
    {MODULATOR_PITCH_WHEEL | MODULATOR_IS_BIPOLAR, MODULATOR_WHEEL_RANGE,
                                                            BANK_FINE_TUNE,        false, 12800},
};
/* clang-format on */

bool bank_follows_draft(const Bank *bank)
{
    return bank->major_version < 2 || bank->minor_version == 0;
}

static void start_from_defaults(ModulatorSet *set, const Bank *bank)
{
    for (set->count = 0; set->count < DEFAULT_MODULATORS; set->count++)
        set->items[set->count] = defaults[set->count];
    if (bank_follows_draft(bank))
        return;
    set->items[CONTROLLER_TO_PAN].amount = PAN_AMOUNT_IN_PRACTICE;
    if (bank->minor_version <= LAST_VERSION_WITH_SWITCH)
        set->items[VELOCITY_TO_CUTOFF].scale = IF_SOFT;
}

/* Editors cancel the velocity's effect on the cutoff in either of its two forms, whatever version
 * they write, so both name the default. */
static bool names_velocity_to_cutoff(const BankModulator *modulator)
{
    return modulator->source == SOFTNESS && modulator->destination == BANK_CUTOFF &&
           (modulator->scale == MODULATOR_CONSTANT || modulator->scale == IF_SOFT);
}

/* Replaces the modulators from `first` on that have the same identity, and appends the rest. */
static void override(ModulatorSet *set, size_t first, BankModulators modulators)
{
    for (size_t m = 0; m < modulators.count; m++) {
        const BankModulator *modulator = &modulators.items[m];
        if (first == 0 && names_velocity_to_cutoff(modulator))
            set->items[VELOCITY_TO_CUTOFF].amount = 0;
        size_t place = first;
        while (place < set->count && !bank_modulators_match(&set->items[place], modulator))
            place++;
        set->items[place] = *modulator;
        set->count += place == set->count;
    }
}

void modulators_gather(ModulatorSet *set, const Bank *bank, const BankPreset *preset,
                       const BankZone *preset_zone, const BankZone *instrument_zone)
{
    start_from_defaults(set, bank);
    override(set, 0, bank->instruments[preset_zone->target].global_modulators);
    override(set, 0, instrument_zone->modulators);

    size_t first_of_preset = set->count;
    override(set, first_of_preset, preset->zones.global_modulators);
    override(set, first_of_preset, preset_zone->modulators);
}

/* The attenuation, as a share of 96 dB, at which the amplitude is (1 - x) squared. */
static double concave(double x)
{
    if (x >= 1)
        return 1;
    return clamped(2 * attenuation_from_gain(1 - x) / AUDIBLE_CENTIBELS, 0, 1);
}

static double curved(unsigned curve, double x)
{
    return curve == MODULATOR_CONCAVE ? concave(x) : 1 - concave(1 - x);
}

/* Maps a value of 0 to `most` as the flags and curve of `source` say. */
static double shaped(unsigned source, double value, double most)
{
    unsigned curve = source & MODULATOR_CURVE_MASK;
    bool is_bipolar = (source & MODULATOR_IS_BIPOLAR) != 0;
    value = clamped(value, 0, most);
    if (source & MODULATOR_IS_FALLING)
        value = most - value;

    double linear = value / (most + 1);
    if (curve == MODULATOR_SWITCH)
        linear = linear >= 0.5 ? 1 : 0;
    if (curve == MODULATOR_SWITCH || curve == MODULATOR_LINEAR)
        return is_bipolar ? 2 * linear - 1 : linear;
    if (!is_bipolar)
        return curved(curve, value / most);
    return copysign(curved(curve, fabs(2 * linear - 1)), 2 * linear - 1);
}

static double source_level(unsigned source, const Controls *controls, const Keystroke *stroke)
{
    unsigned index = source & MODULATOR_INDEX_MASK;
    if (source & MODULATOR_IS_CONTROLLER)
        return shaped(source, controls->controllers[index], MIDI_DATA_MAX);
    switch (index) {
    case MODULATOR_VELOCITY:
        return shaped(source, stroke->velocity, MIDI_DATA_MAX);
    case MODULATOR_KEY:
        return shaped(source, stroke->key, MIDI_DATA_MAX);
    case MODULATOR_KEY_PRESSURE:
        return shaped(source, stroke->pressure, MIDI_DATA_MAX);
    case MODULATOR_CHANNEL_PRESSURE:
        return shaped(source, controls->pressure, MIDI_DATA_MAX);
    case MODULATOR_PITCH_WHEEL:
        return shaped(source, controls->wheel, MIDI_WHEEL_MAX);
    case MODULATOR_WHEEL_RANGE:
        return shaped(source, controls->wheel_range, MIDI_DATA_MAX);
    default:
        return 1;
    }
}

void modulators_apply(const ModulatorSet *set, const Controls *controls, const Keystroke *stroke,
                      float *values)
{
    for (size_t m = 0; m < set->count; m++) {
        const BankModulator *modulator = &set->items[m];
        double output = modulator->amount * source_level(modulator->source, controls, stroke);
        if (modulator->scale != MODULATOR_CONSTANT)
            output *= source_level(modulator->scale, controls, stroke);
        values[modulator->destination] += (float)(modulator->is_absolute ? fabs(output) : output);
    }
}
