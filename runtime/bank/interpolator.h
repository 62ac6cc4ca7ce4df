/* Reads 16-bit points between their places, through an eight-point windowed sinc that meets the
 * mask of 5.9.4.1.1. The sums are exact integers, so every machine gives the same bits. */
#ifndef SAOL_RUNTIME_BANK_INTERPOLATOR_H
#define SAOL_RUNTIME_BANK_INTERPOLATOR_H

#include <stdalign.h>
#include <stddef.h>
#include <stdint.h>

enum {
    INTERPOLATOR_TAPS = 8,
    INTERPOLATOR_LEAD = 3, /* taps ahead of the point that is being read */
    INTERPOLATOR_PHASE_BITS = 10,
    POINT_BYTES = 2
};

/* A place among points, or a distance: 32 bits of whole points and 32 of fraction. */
typedef uint64_t Place;

enum { PLACE_FRACTION_BITS = 32 };

typedef struct {
    /* Negated, since 16 bits hold -1 but not 1. */
    alignas(16) int16_t weights[1 << INTERPOLATOR_PHASE_BITS][INTERPOLATOR_TAPS];
} Interpolator;

void interpolator_init(Interpolator *interpolator);

/* Frame n comes from the taps that start at `place` + n * `stride`. Full scale is 1. */
void interpolator_read(const Interpolator *interpolator, const unsigned char *points, Place place,
                       Place stride, float *out, size_t frames);

#endif
