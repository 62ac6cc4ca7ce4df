/* A Jagex sound effect, as its file gives it. docs/jagex.md has the layout. */
#ifndef SAOL_FORMATS_JAGEX_SOUND_H
#define SAOL_FORMATS_JAGEX_SOUND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    JAGEX_RATE = 22050,
    JAGEX_SLOTS = 10,
    JAGEX_MOST_OSCILLATORS = 10,
    JAGEX_MOST_PAIRS = 15,
    JAGEX_TOP_LEVEL = 65535
};

/* The later revision added the filter, and clips its mix where the earlier one wraps. */
typedef enum JagexRevision { JAGEX_REVISION_244, JAGEX_REVISION_377 } JagexRevision;

typedef enum JagexForm { JAGEX_OFF, JAGEX_SQUARE, JAGEX_SINE, JAGEX_SAW, JAGEX_NOISE } JagexForm;

typedef struct JagexPoint {
    uint16_t place; /* in 1/65536 of the voice */
    uint16_t level;
} JagexPoint;

typedef struct JagexEnvelope {
    uint8_t form;       /* a JagexForm; any other value is silent */
    int32_t start, end; /* what the lowest and highest levels stand for */
    const JagexPoint *points;
    size_t point_count; /* at least 1, in a sound that has been read */
} JagexEnvelope;

typedef struct JagexLfo {
    bool is_present;
    JagexEnvelope rate, depth;
} JagexLfo;

typedef struct JagexGate {
    bool is_present;
    JagexEnvelope closed, open; /* the range of `closed` serves both */
} JagexGate;

typedef struct JagexOscillator {
    uint16_t volume; /* percent */
    int16_t pitch;   /* tenths of a semitone */
    uint16_t delay_ms;
} JagexOscillator;

/* Each array holds the values at the two ends of the sweep. */
typedef struct JagexPair {
    uint16_t frequency[2], resonance[2];
} JagexPair;

typedef struct JagexFilter {
    size_t zero_pairs, pole_pairs; /* both 0 without a filter */
    uint16_t attenuation[2];
    JagexPair pairs[2 * JAGEX_MOST_PAIRS]; /* the zeros, then the poles */
    JagexEnvelope sweep;
} JagexFilter;

typedef struct JagexVoice {
    unsigned number; /* of its slot, from 1 */
    JagexEnvelope pitch, volume;
    JagexLfo vibrato, tremolo;
    JagexGate gate;
    JagexOscillator oscillators[JAGEX_MOST_OSCILLATORS];
    size_t oscillator_count;
    uint16_t echo_ms, echo_percent;
    uint16_t duration_ms, start_ms;
    JagexFilter filter;
} JagexVoice;

typedef struct JagexSound {
    JagexRevision revision;
    JagexVoice voices[JAGEX_SLOTS];
    size_t voice_count;
    uint16_t loop_start_ms, loop_end_ms;
} JagexSound;

uint32_t jagex_samples(uint32_t milliseconds);

/* The length of one play. */
uint32_t jagex_frames(const JagexSound *sound);

/* The game ignores a loop that is reversed or runs past the end. */
bool jagex_has_loop(const JagexSound *sound);

bool jagex_form_sounds(uint8_t form);
const char *jagex_form_name(uint8_t form);

bool jagex_voice_sounds(const JagexVoice *voice);
bool jagex_has_filter(const JagexVoice *voice);
bool jagex_has_echo(const JagexVoice *voice);

/* A time within a sounding voice. The game scales it by the voice's own samples a millisecond. */
uint32_t jagex_voice_samples(const JagexVoice *voice, uint16_t milliseconds);

/* Whether every point has the same level. */
bool jagex_is_flat(const JagexEnvelope *envelope);

#endif
