/* Preset fallback, key and velocity splits, and stereo pairs. */
#include "runtime/bank/zones.h"

#include <stdbool.h>

static Patch find_exactly(Banks banks, unsigned midi_bank, unsigned program)
{
    for (size_t n = banks.count; n-- > 0;) {
        const BankPreset *preset = bank_find_preset(banks.items[n], midi_bank, program);
        if (preset)
            return (Patch){banks.items[n], preset};
    }
    return (Patch){NULL, NULL};
}

Patch patch_find(Banks banks, unsigned midi_bank, unsigned program)
{
    Patch patch = find_exactly(banks, midi_bank, program);
    if (midi_bank == BANK_OF_DRUMS)
        return patch.preset ? patch : find_exactly(banks, BANK_OF_DRUMS, 0);
    for (unsigned lower = midi_bank < BANK_OF_DRUMS ? midi_bank : BANK_OF_DRUMS;
         !patch.preset && lower-- > 0;)
        patch = find_exactly(banks, lower, program);
    return patch;
}

static bool zone_holds(const BankZone *zone, int key, int velocity)
{
    return key >= zone->keys.low && key <= zone->keys.high && velocity >= zone->velocities.low &&
           velocity <= zone->velocities.high;
}

static bool is_stereo_pair(const Bank *bank, ZonePair left_zones, ZonePair right_zones)
{
    const BankSample *left = &bank->samples[left_zones.of_instrument->target];
    const BankSample *right = &bank->samples[right_zones.of_instrument->target];
    return left->side == BANK_LEFT && right->side == BANK_RIGHT &&
           left->partner == right_zones.of_instrument->target &&
           right->partner == left_zones.of_instrument->target &&
           left_zones.of_preset == right_zones.of_preset;
}

static void link_stereo_pairs(const Bank *bank, LayerPlan *plans, size_t count)
{
    for (size_t left = 0; left < count; left++) {
        for (size_t right = 0; right < count; right++) {
            if (is_stereo_pair(bank, plans[left].zones, plans[right].zones)) {
                plans[left].pitch_zones = plans[right].zones;
                break;
            }
        }
    }
}

size_t patch_plan_note(Patch patch, int key, int velocity, LayerPlan *plans)
{
    size_t count = 0;
    for (size_t p = 0; patch.preset && p < patch.preset->zones.count; p++) {
        const BankZone *outer = &patch.preset->zones.items[p];
        if (!zone_holds(outer, key, velocity))
            continue;
        const BankZones *instrument = &patch.bank->instruments[outer->target];
        for (size_t i = 0; i < instrument->count && count < NOTE_LAYERS; i++) {
            const BankZone *inner = &instrument->items[i];
            if (zone_holds(inner, key, velocity) && patch.bank->samples[inner->target].is_playable)
                plans[count++] = (LayerPlan){patch, {outer, inner}, {outer, inner}};
        }
    }
    link_stereo_pairs(patch.bank, plans, count);
    return count;
}
