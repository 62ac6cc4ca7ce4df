/* A sound bank: the image of the memory from which Picotron plays, read as plain structs. Bytes
 * past the end of the image are zero, as that memory is. */
#ifndef SAOL_FORMATS_PICOTRON_BANK_H
#define SAOL_FORMATS_PICOTRON_BANK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/source.h"

enum {
    PICOTRON_IMAGE_ADDRESS = 0x30000,
    PICOTRON_IMAGE_SIZE = 0x40000,
    PICOTRON_OLD_IMAGE_SIZE = 0x30000,

    PICOTRON_SAMPLE_RATE = 44100,
    PICOTRON_TICK_SAMPLES = 367,
    PICOTRON_PERIOD_SAMPLES = 300, /* the orchestra's control period: see library/time.saol */

    PICOTRON_CHANNELS = 8,
    PICOTRON_PATTERNS = 128,
    PICOTRON_TRACKS = 399,
    PICOTRON_INSTRUMENTS = 128,        /* below the tracks */
    PICOTRON_INSTRUMENT_NUMBERS = 255, /* that a row can hold */
    PICOTRON_NODES = 8,
    PICOTRON_PARAMETERS = 7,
    PICOTRON_ENVELOPES = 8,
    PICOTRON_ENVELOPE_POINTS = 16,
    PICOTRON_WAVETABLES = 4,
    PICOTRON_NAME_LENGTH = 16,
    PICOTRON_DEFAULT_SPEED = 16,
    PICOTRON_ECHO_STEP_SAMPLES = 126,
    PICOTRON_ECHO_LINE_SAMPLES = 32768,
    PICOTRON_NONE = -1
};

typedef struct PicotronPattern {
    int tracks[PICOTRON_CHANNELS]; /* PICOTRON_NONE on a disabled channel */
    bool is_empty, starts_loop, ends_loop, stops;
} PicotronPattern;

typedef struct PicotronTrack {
    size_t columns;      /* offset in the image */
    unsigned row_count;  /* stored; rows after them are blank */
    unsigned length;     /* rows played, up to the end of the loop if it has one */
    unsigned loop_start; /* a row */
    unsigned speed;      /* ticks a row */
    bool loops;
} PicotronTrack;

typedef struct PicotronRow {
    int pitch, instrument, volume; /* or PICOTRON_NONE */
    uint8_t effect, parameter;
} PicotronRow;

typedef enum PicotronRelation {
    PICOTRON_ABSOLUTE,
    PICOTRON_ADDS,
    PICOTRON_MULTIPLIES
} PicotronRelation;

/* What Picotron calls a PVAL. An envelope or chance moves it from `other_end` to `knob`. */
typedef struct PicotronParameter {
    uint8_t knob, other_end;
    float scale;
    PicotronRelation relation; /* to the parent's value */
    int envelope;              /* or PICOTRON_NONE */
    bool continues, is_random, is_quantised;
} PicotronParameter;

typedef enum PicotronNodeKind {
    PICOTRON_UNUSED, /* also one that is muted, or that no sound passes through */
    PICOTRON_ROOT,
    PICOTRON_CARRIER,
    PICOTRON_RING,
    PICOTRON_FM,
    PICOTRON_FILTER,
    PICOTRON_ECHO,
    PICOTRON_SHAPE
} PicotronNodeKind;

/* The parameters of each kind of node. The root has the first four of an oscillator. */
enum { PICOTRON_VOLUME, PICOTRON_PAN, PICOTRON_TUNE, PICOTRON_BEND, PICOTRON_WAVE, PICOTRON_PHASE };
enum { PICOTRON_FILTER_LOW, PICOTRON_FILTER_HIGH, PICOTRON_FILTER_RES };
enum { PICOTRON_ECHO_DELAY, PICOTRON_ECHO_VOLUME };
enum { PICOTRON_SHAPE_GAIN, PICOTRON_SHAPE_ELBOW, PICOTRON_SHAPE_CUT, PICOTRON_SHAPE_MIX };

typedef struct PicotronWavetable {
    uint32_t address;
    unsigned width_bits, height;
} PicotronWavetable;

typedef struct PicotronNode {
    PicotronNodeKind kind;
    unsigned parent; /* an earlier node */
    bool keeps_phase;
    PicotronWavetable wavetable;
    PicotronParameter parameters[PICOTRON_PARAMETERS];
} PicotronNode;

typedef enum PicotronEnvelopeKind {
    PICOTRON_ADSR,
    PICOTRON_LFO,
    PICOTRON_DATA,
    PICOTRON_NO_ENVELOPE
} PicotronEnvelopeKind;

typedef enum PicotronLfoShape {
    PICOTRON_SINE,
    PICOTRON_TRIANGLE,
    PICOTRON_SAW,
    PICOTRON_REVERSE_SAW,
    PICOTRON_SQUARE,
    PICOTRON_PULSE
} PicotronLfoShape;

/* Times are in ticks. A `unit` or `period` of 0 stands for the track's speed. */
typedef struct PicotronEnvelope {
    PicotronEnvelopeKind kind;
    unsigned unit;
    unsigned start, loop_start, loop_end; /* in units; `loop_end` is 0 without a loop */
    bool starts_at_random, interpolates;
    unsigned attack, decay, sustain, release;
    unsigned period, phase;
    PicotronLfoShape shape;
    uint8_t points[PICOTRON_ENVELOPE_POINTS];
} PicotronEnvelope;

typedef struct PicotronInstrument {
    char name[PICOTRON_NAME_LENGTH + 1];
    bool has_retrig, is_wide;
    PicotronNode nodes[PICOTRON_NODES];
    PicotronEnvelope envelopes[PICOTRON_ENVELOPES];
} PicotronInstrument;

typedef struct PicotronBank {
    const Source *image;
    bool track_has_notes[PICOTRON_TRACKS];
} PicotronBank;

PicotronBank picotron_bank(const Source *image);
PicotronPattern picotron_pattern(const PicotronBank *bank, unsigned number);
PicotronTrack picotron_track(const PicotronBank *bank, unsigned number);
PicotronRow picotron_row(const PicotronBank *bank, const PicotronTrack *track, unsigned number);
PicotronInstrument picotron_instrument(const PicotronBank *bank, unsigned number);

/* The 16-bit sample at an offset in the image. */
int picotron_sample(const PicotronBank *bank, size_t offset);

bool picotron_pattern_has_notes(const PicotronBank *bank, unsigned number);
bool picotron_is_oscillator(const PicotronNode *node);

/* False if it has no oscillator to be heard. */
bool picotron_instrument_sounds(const PicotronInstrument *instrument);

/* The ticks that a duration byte stands for: its steps widen as it grows. */
unsigned picotron_duration(unsigned code);

#endif
