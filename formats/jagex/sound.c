/* What follows from a sound's fields: lengths, and which parts are heard. */
#include "formats/jagex/sound.h"

enum { MS_PER_SECOND = 1000, SHORTEST_VOICE_MS = 10 };

uint32_t jagex_samples(uint32_t milliseconds)
{
    return (uint32_t)((uint64_t)milliseconds * JAGEX_RATE / MS_PER_SECOND);
}

uint32_t jagex_frames(const JagexSound *sound)
{
    uint32_t longest_ms = 0;
    for (size_t i = 0; i < sound->voice_count; i++) {
        uint32_t end_ms = (uint32_t)sound->voices[i].start_ms + sound->voices[i].duration_ms;
        longest_ms = end_ms > longest_ms ? end_ms : longest_ms;
    }
    return jagex_samples(longest_ms);
}

bool jagex_has_loop(const JagexSound *sound)
{
    return sound->loop_start_ms < sound->loop_end_ms &&
           jagex_samples(sound->loop_end_ms) <= jagex_frames(sound);
}

bool jagex_form_sounds(uint8_t form)
{
    return form >= JAGEX_SQUARE && form <= JAGEX_NOISE;
}

const char *jagex_form_name(uint8_t form)
{
    static const char *const NAMES[] = {"off", "square", "sine", "saw", "noise"};
    return NAMES[jagex_form_sounds(form) ? form : JAGEX_OFF];
}

bool jagex_voice_sounds(const JagexVoice *voice)
{
    if (voice->duration_ms < SHORTEST_VOICE_MS || !jagex_form_sounds(voice->pitch.form))
        return false;
    for (size_t i = 0; i < voice->oscillator_count; i++)
        if (jagex_voice_samples(voice, voice->oscillators[i].delay_ms) <
            jagex_samples(voice->duration_ms))
            return true;
    return false;
}

bool jagex_has_filter(const JagexVoice *voice)
{
    return voice->filter.zero_pairs + voice->filter.pole_pairs > 0;
}

bool jagex_has_echo(const JagexVoice *voice)
{
    return voice->echo_ms > 0 && voice->echo_percent > 0 && voice->echo_ms <= voice->duration_ms;
}

uint32_t jagex_voice_samples(const JagexVoice *voice, uint16_t milliseconds)
{
    double per_ms = (double)jagex_samples(voice->duration_ms) / voice->duration_ms;
    return (uint32_t)(milliseconds * per_ms);
}

bool jagex_is_flat(const JagexEnvelope *envelope)
{
    for (size_t i = 1; i < envelope->point_count; i++)
        if (envelope->points[i].level != envelope->points[0].level)
            return false;
    return true;
}
