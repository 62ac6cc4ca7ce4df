/* What every legacy format offers: it recognises its files, describes them, and translates them
 * to a standard orchestra and score. No format has a synthesizer of its own. */
#ifndef SAOL_FORMATS_TRANSLATION_TRANSLATOR_H
#define SAOL_FORMATS_TRANSLATION_TRANSLATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "formats/translation/description.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/limits.h"
#include "support/list.h"
#include "support/sample.h"
#include "support/source.h"

/* A file or a folder in a legacy format. All results live in `arena`. */
typedef struct TranslatorInput {
    Arena *arena;
    Diagnostics *diagnostics;
    const Limits *limits;
    const Source *source; /* the file's bytes, undecoded; for a folder, only its name */
    /* A folder's files that end in the translator's `member_extension`, named relative to it. */
    const Source *const *members;
    size_t member_count;
} TranslatorInput;

/* A value for a parameter, under the name that the file gives it. */
typedef struct TranslationSetting {
    const char *name;
    const float *values;
    size_t count;
} TranslationSetting;

/* A recording for a numbered buffer. */
typedef struct TranslationBuffer {
    uint32_t number;
    const float *points; /* interleaved */
    size_t frames;
    uint32_t channels, sampling_rate;
} TranslationBuffer;

/* Start from translation_default_options. Times are in seconds. */
typedef struct TranslationOptions {
    const char *select; /* which sound of the file; NULL for the default */
    int32_t loops;      /* how often a loop plays; negative if not given */
    double duration;    /* where the score ends; negative for the sound's own length */
    double release;     /* when a held note is let go; negative for never */
    const TranslationSetting *settings;
    size_t setting_count;
    const TranslationBuffer *buffers;
    size_t buffer_count;
    uint32_t input_channels; /* 0 without an input */
    double input_seconds;
    int32_t input_bus; /* negative for the default */
    /* The piece brings its own notes, so the translation's score starts none and has no end. */
    bool has_score, has_midi;
    bool allows_lead_in; /* the caller plays the translation itself, and heeds its `lead_in` */
} TranslationOptions;

/* Which options mean something to a format. */
typedef enum TranslatorTakes {
    TRANSLATOR_TAKES_SELECT = 1 << 0,
    TRANSLATOR_TAKES_LOOPS = 1 << 1,
    TRANSLATOR_TAKES_RELEASE = 1 << 2,
    TRANSLATOR_TAKES_SETTINGS = 1 << 3, /* if not, settings are for the orchestra's globals */
    TRANSLATOR_TAKES_BUFFERS = 1 << 4,
    TRANSLATOR_TAKES_INPUT_BUS = 1 << 5
} TranslatorTakes;

typedef struct Translation {
    const char *orchestra; /* SAOL */
    const char *score;     /* SASL */
    LIST(Sample) samples;  /* what the orchestra's `sample` tables name, such as "buffer0.wav" */
    /* A score ends with a whole control period. Where the sound ends within one, a render is cut
     * to `frames`, unless a duration was asked for. */
    bool has_exact_length;
    uint64_t frames;
    uint32_t lead_in; /* frames to drop from the start, before any are counted */
} Translation;

/* One of the sounds that a file holds. */
typedef struct TranslatorSound {
    const char *select; /* the value of TranslationOptions.select that picks it */
    const char *name;   /* fit for a file name, and unique within the file */
} TranslatorSound;

typedef LIST(TranslatorSound) TranslatorSounds;

/* A function that returns false has reported why. */
typedef struct Translator {
    const char *name;              /* as in --from: "jagex" */
    const char *title;             /* for people: "Jagex sound effect" */
    const char *const *extensions; /* lower case with the dot, ending in NULL */
    const char *member_extension;  /* NULL unless a folder can be an input */
    unsigned takes;                /* a union of TranslatorTakes */
    /* Whether the content alone shows that a file is in this format. Reports nothing. */
    bool (*recognise)(Arena *scratch, const uint8_t *bytes, size_t size);
    bool (*translate)(const TranslatorInput *input, const TranslationOptions *options,
                      Translation *translation);
    /* Adds fields to `record`. */
    bool (*describe)(const TranslatorInput *input, Description *record);
    /* NULL if a file is always one sound. */
    bool (*list_sounds)(const TranslatorInput *input, TranslatorSounds *sounds);
} Translator;

TranslationOptions translation_default_options(void);

/* Whether a score or MIDI plays the orchestra, in place of the translation's own notes. */
bool translation_is_played(const TranslationOptions *options);

/* Runs the translator, after a warning for each option that the format does not take. */
bool translator_translate(const Translator *translator, const TranslatorInput *input,
                          const TranslationOptions *options, Translation *translation);

#endif
