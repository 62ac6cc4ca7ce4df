/* A sample bank (5.9) as plain data: presets made of instruments made of samples.
 *
 * Whoever makes a Bank has checked it: every index is in range, and every playable sample lies
 * within the points. */
#ifndef SAOL_SUPPORT_BANK_H
#define SAOL_SUPPORT_BANK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The standard calls these generators (5.9.3.1.2), a word that SAOL uses for something else. */
typedef enum {
    BANK_START_OFFSET = 0,
    BANK_END_OFFSET = 1,
    BANK_LOOP_START_OFFSET = 2,
    BANK_LOOP_END_OFFSET = 3,
    BANK_START_COARSE_OFFSET = 4,
    BANK_MOD_LFO_TO_PITCH = 5,
    BANK_VIBRATO_TO_PITCH = 6,
    BANK_MOD_ENVELOPE_TO_PITCH = 7,
    BANK_CUTOFF = 8,
    BANK_RESONANCE = 9,
    BANK_MOD_LFO_TO_CUTOFF = 10,
    BANK_MOD_ENVELOPE_TO_CUTOFF = 11,
    BANK_END_COARSE_OFFSET = 12,
    BANK_MOD_LFO_TO_VOLUME = 13,
    BANK_CHORUS_SEND = 15,
    BANK_REVERB_SEND = 16,
    BANK_PAN = 17,
    BANK_MOD_LFO_DELAY = 21,
    BANK_MOD_LFO_FREQUENCY = 22,
    BANK_VIBRATO_DELAY = 23,
    BANK_VIBRATO_FREQUENCY = 24,
    BANK_MOD_DELAY = 25,
    BANK_MOD_ATTACK = 26,
    BANK_MOD_HOLD = 27,
    BANK_MOD_DECAY = 28,
    BANK_MOD_SUSTAIN = 29,
    BANK_MOD_RELEASE = 30,
    BANK_KEY_TO_MOD_HOLD = 31,
    BANK_KEY_TO_MOD_DECAY = 32,
    BANK_VOLUME_DELAY = 33,
    BANK_VOLUME_ATTACK = 34,
    BANK_VOLUME_HOLD = 35,
    BANK_VOLUME_DECAY = 36,
    BANK_VOLUME_SUSTAIN = 37,
    BANK_VOLUME_RELEASE = 38,
    BANK_KEY_TO_VOLUME_HOLD = 39,
    BANK_KEY_TO_VOLUME_DECAY = 40,
    BANK_INSTRUMENT = 41,
    BANK_KEY_RANGE = 43,
    BANK_VELOCITY_RANGE = 44,
    BANK_LOOP_START_COARSE_OFFSET = 45,
    BANK_FIXED_KEY = 46,
    BANK_FIXED_VELOCITY = 47,
    BANK_ATTENUATION = 48,
    BANK_LOOP_END_COARSE_OFFSET = 50,
    BANK_COARSE_TUNE = 51,
    BANK_FINE_TUNE = 52,
    BANK_SAMPLE = 53,
    BANK_LOOP_MODE = 54,
    BANK_SCALE_TUNING = 56,
    BANK_EXCLUSIVE_CLASS = 57,
    BANK_ROOT_KEY = 58,
    BANK_PARAMETERS
} BankParameter;

typedef enum {
    PARAMETER_UNUSED, /* reserved, or part of a zone's structure */
    PARAMETER_ANYWHERE,
    PARAMETER_INSTRUMENT_ONLY
} ParameterUse;

/* A row of 5.9.3.1.3. */
typedef struct {
    ParameterUse use;
    int16_t initial, lowest, highest;
} ParameterRule;

extern const ParameterRule bank_parameter_rules[BANK_PARAMETERS];

/* A modulator's source is a number in the low seven bits, these flags, and a curve. */
enum {
    MODULATOR_INDEX_MASK = 0x7F,
    MODULATOR_IS_CONTROLLER = 0x80,
    MODULATOR_IS_FALLING = 0x100,
    MODULATOR_IS_BIPOLAR = 0x200,
    MODULATOR_CURVE_MASK = 0xFC00,
    MODULATOR_LINEAR = 0x000,
    MODULATOR_CONCAVE = 0x400,
    MODULATOR_CONVEX = 0x800,
    MODULATOR_SWITCH = 0xC00
};

/* The numbers of the sources that are not controllers. */
enum {
    MODULATOR_CONSTANT = 0,
    MODULATOR_VELOCITY = 2,
    MODULATOR_KEY = 3,
    MODULATOR_KEY_PRESSURE = 10,
    MODULATOR_CHANNEL_PRESSURE = 13,
    MODULATOR_PITCH_WHEEL = 14,
    MODULATOR_WHEEL_RANGE = 16
};

/* Adds amount * source * scale to a parameter. The first three fields are its identity. */
typedef struct {
    uint16_t source, scale;
    uint8_t destination; /* a BankParameter */
    bool is_absolute;    /* the product loses its sign */
    int32_t amount;
} BankModulator;

enum { BANK_ZONE_MODULATORS = 64 };

typedef struct {
    const BankModulator *items;
    size_t count; /* at most BANK_ZONE_MODULATORS */
} BankModulators;

typedef struct {
    uint8_t low, high;
} BankRange;

/* The values of the global zone and the defaults are folded in. Those of an instrument are
 * absolute; those of a preset are added to them. */
typedef struct {
    BankRange keys, velocities;
    uint16_t target; /* a preset zone's instrument; an instrument zone's sample */
    int16_t values[BANK_PARAMETERS];
    BankModulators modulators;
} BankZone;

typedef struct {
    const BankZone *items;
    size_t count;
    BankModulators global_modulators;
} BankZones;

enum { BANK_OF_DRUMS = 128 };

typedef struct {
    const char *name;
    uint16_t bank, program;
    BankZones zones;
} BankPreset;

typedef enum { BANK_MONO, BANK_LEFT, BANK_RIGHT } BankSide;

typedef struct {
    uint32_t start, end, loop_start, loop_end; /* in points; the loop is not checked */
    uint32_t rate;
    uint8_t root_key;
    int8_t correction; /* cents */
    BankSide side;
    uint16_t partner; /* the other side; not checked */
    bool is_playable; /* it is neither empty nor in a ROM */
} BankSample;

typedef struct Bank {
    const char *name;
    uint16_t major_version, minor_version;

    const unsigned char *points; /* 16 bits each, little-endian, not aligned */
    size_t point_count;

    const BankPreset *presets; /* ordered by bank, then program */
    const BankZones *instruments;
    const BankSample *samples;
    size_t preset_count, instrument_count, sample_count;
} Bank;

/* The first preset with these numbers, or NULL. */
const BankPreset *bank_find_preset(const Bank *bank, unsigned midi_bank, unsigned program);

bool bank_modulators_match(const BankModulator *a, const BankModulator *b);

#endif
