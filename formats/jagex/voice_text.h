/* A voice's instrument while it is being written. Its sample number is `n`, and its sound `x`. */
#ifndef SAOL_FORMATS_JAGEX_VOICE_TEXT_H
#define SAOL_FORMATS_JAGEX_VOICE_TEXT_H

#include "formats/jagex/sound.h"
#include "formats/translation/library.h"
#include "formats/translation/writer.h"
#include "support/buffer.h"

typedef struct VoiceText {
    Arena *arena;
    Library *library;
    const JagexVoice *voice;
    uint32_t frames;
    Writer *tables, *control, *audio;
    Buffer control_variables, audio_variables; /* each name follows ", " */
    bool uses_until;                           /* the sample at which this control period ends */
} VoiceText;

/* Declares the table `name` for an envelope that lasts `frames`. */
void voice_text_points(VoiceText *text, const char *name, const JagexEnvelope *envelope,
                       uint32_t frames);

/* An audio-rate expression for the level of one of the voice's envelopes, whose table, unless
 * it is flat, is declared as `name`. */
const char *voice_text_envelope(VoiceText *text, const char *name, const JagexEnvelope *envelope);

/* Sets x to the sum of the oscillators, and gives a bound on its size. */
double voice_text_oscillators(VoiceText *text);

void voice_text_gate(VoiceText *text);

/* Filters x, whose size is within `peak`. */
void voice_text_filter(VoiceText *text, double peak);

#endif
