/* Banks inside an orchestra: the final standard's `sasbf` and the draft's `sbsynth` (5.4.6.6.9).
 * Each call site plays one note, and keeps its released instance alive until that has died away. */
#ifndef SAOL_RUNTIME_BANK_BANK_OPCODES_H
#define SAOL_RUNTIME_BANK_BANK_OPCODES_H

#include <stdatomic.h>
#include <stdint.h>

#include "runtime/bank/general_midi.h"
#include "runtime/bank/interpolator.h"
#include "runtime/bank/zones.h"
#include "vm/call.h"

enum { EXCLUSIVE_CLASSES = 128 };

/* What the calls share. World.bank_context points to it. */
typedef struct {
    Banks banks;
    const Interpolator *interpolator; /* NULL if there are no banks */
    GeneralMidi midi;

    /* The newest note of each exclusive class. Notes write one half in a control period and read
     * the other, so that the result does not depend on which thread comes first. */
    _Atomic uint64_t claims[2][MIDI_CHANNELS_PER_TRACK][EXCLUSIVE_CLASSES];
} BankContext;

/* sasbf(pitch, velocity [, preset [, bank]]) gives left and right. */
void bank_opcode_sasbf(const Call *call, size_t frames);

/* sbsynth(sample bank, pitch, velocity, MIDI bank, channel, preset) adds reverb and chorus. */
void bank_opcode_sbsynth(const Call *call, size_t frames);

#endif
