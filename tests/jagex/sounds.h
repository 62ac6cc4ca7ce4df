/* Makes up Jagex sounds, and writes them as files. */
#ifndef SAOL_TESTS_JAGEX_SOUNDS_H
#define SAOL_TESTS_JAGEX_SOUNDS_H

#include "formats/jagex/sound.h"
#include "support/buffer.h"

/* An envelope from (place, level) pairs, which last as long as the enclosing block. */
#define ENVELOPE(form, start, end, ...)                                   \
    ((JagexEnvelope){form, start, end, (const JagexPoint[]){__VA_ARGS__}, \
                     sizeof((const JagexPoint[]){__VA_ARGS__}) / sizeof(JagexPoint)})

/* Adds a voice of 60 ms with one oscillator that sweeps from 200 to 900 Hz and fades. */
JagexVoice *jagex_add_voice(JagexSound *sound, JagexForm form);

/* An ordinary sound is like the game's; a wild one takes its fields to their limits. */
JagexSound jagex_random_sound(Arena *arena, uint64_t seed, int32_t longest_ms, bool is_wild);

Buffer jagex_file(Arena *arena, const JagexSound *sound);

#endif
