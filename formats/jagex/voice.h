/* Writes one voice of a Jagex sound as an instrument. */
#ifndef SAOL_FORMATS_JAGEX_VOICE_H
#define SAOL_FORMATS_JAGEX_VOICE_H

#include "formats/jagex/sound.h"
#include "formats/translation/library.h"
#include "formats/translation/writer.h"

/* Samples in a control period: of the divisors of the rate, the largest in which a filter, updated
 * every 128 samples, changes at most once. */
enum { JAGEX_PERIOD = 126 };

/* How a voice lies on the grid of control periods. */
typedef struct VoiceTiming {
    uint32_t first_period;
    uint32_t wait;     /* samples from the start of that period to the voice's first */
    uint32_t catch_up; /* samples of the voice that would come before the piece starts */
    uint32_t length;   /* samples from the start of that period to the voice's end */
} VoiceTiming;

/* The samples by which a voice's filter reads ahead of its output. */
uint32_t jagex_look_ahead(const JagexVoice *voice);

/* `lead_in` is the number of frames that the piece has before the sound starts. */
VoiceTiming jagex_voice_timing(const JagexVoice *voice, uint32_t lead_in);

/* Whether the instrument reads the global table of this waveform. */
bool jagex_voice_uses(const JagexVoice *voice, JagexForm form);

/* Writes `instr voice_N`, and adds to the library the opcodes that it makes up for it. */
void jagex_write_voice(Arena *arena, Library *library, Writer *writer, const JagexVoice *voice,
                       VoiceTiming timing);

#endif
