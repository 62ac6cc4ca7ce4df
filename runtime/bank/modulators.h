/* How velocity, controllers and the pitch wheel move a layer's parameters (5.9.3.2). */
#ifndef SAOL_RUNTIME_BANK_MODULATORS_H
#define SAOL_RUNTIME_BANK_MODULATORS_H

#include <stdbool.h>
#include <stddef.h>

#include "support/bank.h"
#include "support/midi_numbers.h"

/* What a channel tells its notes. Values are as MIDI sends them, but need not be whole. */
typedef struct {
    float controllers[CONTROLLER_COUNT];
    float wheel, pressure;
    float wheel_range; /* semitones */
    float tuning;      /* cents */
} Controls;

typedef struct {
    int key, velocity;
    float pressure;
} Keystroke;

enum { DEFAULT_MODULATORS = 10 };

/* Room for the defaults, and for a global and a local zone of an instrument and of a preset. */
typedef struct {
    size_t count;
    BankModulator items[DEFAULT_MODULATORS + 4 * BANK_ZONE_MODULATORS];
} ModulatorSet;

/* Banks up to version 2.00 are the draft's. Later ones were voiced on SoundFont players, which
 * depart from it in panning and in the velocity's effect on the filter. */
bool bank_follows_draft(const Bank *bank);

/* An instrument's modulators replace the defaults of the same identity, and local ones replace
 * global ones. A preset's then add to the result. */
void modulators_gather(ModulatorSet *set, const Bank *bank, const BankPreset *preset,
                       const BankZone *preset_zone, const BankZone *instrument_zone);

/* Adds each modulator's output to `values`, which is indexed by BankParameter. */
void modulators_apply(const ModulatorSet *set, const Controls *controls, const Keystroke *stroke,
                      float *values);

#endif
