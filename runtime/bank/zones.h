/* Finds what a note plays: the preset of its program, and in it the zones that hold its key and
 * velocity. */
#ifndef SAOL_RUNTIME_BANK_ZONES_H
#define SAOL_RUNTIME_BANK_ZONES_H

#include <stddef.h>

#include "support/bank.h"

typedef struct {
    const Bank *const *items;
    size_t count;
} Banks;

typedef struct {
    const Bank *bank;
    const BankPreset *preset; /* NULL if there is none */
} Patch;

/* Later banks hide earlier ones (5.9.6.2). A missing variation falls back on the nearest lower
 * MIDI bank that has the program, and a missing drum kit on the standard one. */
Patch patch_find(Banks banks, unsigned midi_bank, unsigned program);

typedef struct {
    const BankZone *of_preset, *of_instrument;
} ZonePair;

/* One sample of a note. */
typedef struct {
    Patch patch;
    ZonePair zones;
    ZonePair pitch_zones; /* the same, but the right side's for the left of a stereo pair */
} LayerPlan;

enum { NOTE_LAYERS = 64 };

/* Fills in at most NOTE_LAYERS plans, and returns how many. */
size_t patch_plan_note(Patch patch, int key, int velocity, LayerPlan *plans);

#endif
