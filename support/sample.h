/* A recorded mono sound, from a bitstream or a sound file, for the `sample` generator (5.6.2). */
#ifndef SAOL_SUPPORT_SAMPLE_H
#define SAOL_SUPPORT_SAMPLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Sample {
    const char *name;
    const float *points; /* a 16-bit value is divided by 32768 */
    size_t length;
    uint32_t sampling_rate; /* in Hz; 0 if unknown */
    float base_frequency;   /* in Hz; 0 if unknown */
    bool has_loop;
    uint32_t loop_start, loop_end; /* in points; 0 without a loop */
    bool is_16_bit;                /* so a bitstream can hold it in half the room without loss */
} Sample;

#endif
