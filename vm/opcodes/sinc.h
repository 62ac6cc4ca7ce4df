/* Band-limited interpolation, for `interp 1` and the draft: a sinc under a Kaiser window, cut off
 * at the Nyquist frequency. Its transition is a tenth of that wide and its stop band 80 dB down,
 * as 5.5.6.9 asks. At a whole position it gives the point itself. */
#ifndef SAOL_VM_OPCODES_SINC_H
#define SAOL_VM_OPCODES_SINC_H

#include <stdint.h>

#include "support/memory.h"
#include "vm/table.h"

/* A read between points i and i + 1 uses points i - SINC_TAPS_BEFORE onwards. */
enum { SINC_TAPS = 104, SINC_TAPS_BEFORE = SINC_TAPS / 2 - 1 };

typedef struct SincTable SincTable;

/* NULL if memory is short. To be freed with memory_release. */
SincTable *sinc_table_create(Memory *memory);

/* What the filter finds where it reaches past a waveform's points. */
typedef enum Beyond { BEYOND_SILENCE, BEYOND_HOLD, BEYOND_REPEAT } Beyond;

typedef struct Waveform {
    const float *points;
    int64_t first, end; /* the points first..end-1 are read as they are */
    Beyond before, after;
    int64_t period; /* of the repeats; from 1 to end - first */
} Waveform;

static inline Waveform waveform_of(const float *points, uint32_t length, Beyond beyond)
{
    return (Waveform){points, 0, length, beyond, beyond, length};
}

/* `fraction` is from 0 to below 1. */
float sinc_filter(const SincTable *sinc, const float taps[SINC_TAPS], float fraction);
float sinc_read(const SincTable *sinc, const Waveform *waveform, int64_t index, float fraction);

/* For a reader that moves `speed` points a frame. Above 1 the cut-off falls to the reader's own
 * Nyquist frequency, so that nothing folds back; it falls by two octaves at most. */
float sinc_read_at_speed(const SincTable *sinc, const Waveform *waveform, int64_t index,
                         float fraction, double speed);

/* The value at a position from 0 to the table's length. Linear if `sinc` is NULL. */
float table_interpolate(const Table *table, const SincTable *sinc, double position, Beyond beyond);

#endif
