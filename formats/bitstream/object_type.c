/* Which of the four object types of Structured Audio a stream needs (5.2). */
#include "formats/bitstream/stream.h"

static bool suits_algorithmic_synthesis(const Stream *stream)
{
    static const uint32_t RATES[] = {4000,  8000,  11025, 12000, 16000, 22050,
                                     24000, 32000, 44100, 48000, 88200, 96000};
    bool has_rate = false;
    for (size_t n = 0; n < sizeof RATES / sizeof *RATES; n++)
        has_rate |= RATES[n] == stream->sampling_rate;
    for (size_t n = 0; n < stream->tokens.count; n++) {
        const Token *token = &stream->tokens.items[n];
        if ((token_is(token, WORD_SASBF) || token_is(token, WORD_SBSYNTH)) &&
            word_is_reserved(token->word, stream->dialect))
            return false;
    }
    return has_rate && !stream->midi_file.file && stream->banks.count == 0;
}

static bool holds_only_midi(const Stream *stream)
{
    for (size_t u = 0; u < stream->units.count; u++) {
        const AccessUnit *unit = &stream->units.items[u];
        for (size_t n = 0; n < unit->events.count; n++) {
            const Event *event = &unit->events.items[n];
            bool is_midi_tempo = event->kind == EVENT_TEMPO && event->time_kind == TIME_SECONDS;
            if (event->kind != EVENT_MIDI && !is_midi_tempo)
                return false;
        }
    }
    return stream->tokens.count == 0 && stream->score.count == 0 && stream->samples.count == 0;
}

ObjectType stream_least_object_type(const Stream *stream)
{
    if (holds_only_midi(stream))
        return stream->banks.count > 0 ? OBJECT_WAVETABLE : OBJECT_GENERAL_MIDI;
    return suits_algorithmic_synthesis(stream) ? OBJECT_ALGORITHMIC : OBJECT_MAIN_SYNTHETIC;
}
