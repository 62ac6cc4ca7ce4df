/* An sfg sound, with the fixed-point values of the binary form, which text is rounded to as well.
 * docs/sfg.md has both layouts. */
#ifndef SAOL_FORMATS_SFG_SOUND_H
#define SAOL_FORMATS_SFG_SOUND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/list.h"
#include "support/source.h"

enum {
    SFG_RATE = 44100,
    SFG_ONE_8_8 = 256,    /* 1 in a field of 8.8 bits */
    SFG_ONE_0_8 = 255,    /* in a field of 0.8 bits */
    SFG_ONE_0_16 = 65535, /* in a field of 0.16 bits */
    SFG_MOST_ITEMS = 255, /* harmonics, or legs of an envelope */
    SFG_MOST_FIELDS = 5
};

typedef enum SfgShape {
    SFG_SINE,
    SFG_SQUARE,
    SFG_SAW_UP,
    SFG_SAW_DOWN,
    SFG_TRIANGLE,
    SFG_NOISE,
    SFG_SILENCE,
    SFG_SHAPE_COUNT
} SfgShape;

/* First the features, in the order of their bits; then the ops, in the order of their codes. */
typedef enum SfgVerb {
    SFG_SHAPE,
    SFG_HARMONICS,
    SFG_FM,
    SFG_FM_ENVELOPE,
    SFG_RATE_ENVELOPE,
    SFG_RATE_LFO,
    SFG_LEVEL,
    SFG_GAIN,
    SFG_CLIP,
    SFG_DELAY,
    SFG_BANDPASS,
    SFG_NOTCH,
    SFG_LOPASS,
    SFG_HIPASS,
    SFG_VERB_COUNT,
    SFG_FEATURE_COUNT = SFG_LEVEL
} SfgVerb;

typedef enum SfgField {
    SFG_FIELD_NONE,
    SFG_FIELD_SHAPE, /* a byte */
    SFG_FIELD_0_8,
    SFG_FIELD_0_16,
    SFG_FIELD_8_8,
    SFG_FIELD_WHOLE /* 16 bits */
} SfgField;

typedef enum SfgLayout {
    SFG_LAYOUT_FIXED,   /* one value for each field */
    SFG_LAYOUT_LIST,    /* any number of the first field */
    SFG_LAYOUT_ENVELOPE /* the first field, then milliseconds and that field for each leg */
} SfgLayout;

/* How both forms write a command. */
typedef struct SfgSyntax {
    const char *name;
    const char *usage; /* its arguments, for messages */
    SfgLayout layout;
    SfgField fields[SFG_MOST_FIELDS + 1]; /* ending in SFG_FIELD_NONE */
} SfgSyntax;

typedef struct SfgCommand {
    SfgVerb verb;
    Position position;
    const uint16_t *values;
    size_t count;
} SfgCommand;

/* Its features, each at most once and in order, then its ops. */
typedef LIST(SfgCommand) SfgVoice;

typedef struct SfgSound {
    const char *id; /* a decimal number or an identifier; NULL without a `sound` line */
    Position position;
    uint16_t duration_ms, master;
    LIST(SfgVoice) voices;
} SfgSound;

typedef LIST(SfgSound) SfgSounds;

const SfgSyntax *sfg_syntax(SfgVerb verb);
const char *sfg_shape_name(SfgShape shape);

/* NULL if the voice does not have it. */
const SfgCommand *sfg_feature(const SfgVoice *voice, SfgVerb feature);

SfgShape sfg_shape(const SfgVoice *voice);
uint32_t sfg_frames(const SfgSound *sound);

/* The MIDI note that plays the sound in a kit, or 0 if its ID is none. */
unsigned sfg_note(const SfgSound *sound);

#endif
