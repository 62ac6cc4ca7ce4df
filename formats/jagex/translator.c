/* Translates a Jagex sound: an instrument for each voice, a mixer that adds them in the game's
 * order, and a score that starts each voice in the control period of its first sample. */
#include "formats/jagex/translator.h"

#include "formats/jagex/describe.h"
#include "formats/jagex/reader.h"
#include "formats/jagex/voice.h"
#include "support/buffer.h"

enum { MOST_LOOPS = 1000000, CONTROL_RATE = JAGEX_RATE / JAGEX_PERIOD };

typedef struct Piece {
    Arena *arena;
    const JagexSound *sound;
    const JagexVoice *voices[JAGEX_SLOTS]; /* those that sound */
    size_t voice_count;
    uint32_t lead_in;
    uint32_t repeats; /* of the loop, after its first play */
    bool uses_sine, uses_noise;
} Piece;

static void gather_voices(Piece *piece, bool allows_lead_in)
{
    for (size_t i = 0; i < piece->sound->voice_count; i++) {
        const JagexVoice *voice = &piece->sound->voices[i];
        if (!jagex_voice_sounds(voice))
            continue;
        piece->voices[piece->voice_count++] = voice;
        piece->uses_sine |= jagex_voice_uses(voice, JAGEX_SINE);
        piece->uses_noise |= jagex_voice_uses(voice, JAGEX_NOISE);
        if (allows_lead_in)
            piece->lead_in += jagex_voice_timing(voice, piece->lead_in).catch_up;
    }
}

static void write_global(Writer *writer, const Piece *piece)
{
    writer_open(writer, "global");
    writer_line(writer, "srate %d;", JAGEX_RATE);
    writer_line(writer, "krate %d;", CONTROL_RATE);
    writer_line(writer, "outchannels 1;");
    if (piece->uses_sine)
        writer_line(writer, "table sine(periodic, 32768, 0.99999976, 16384, 0);");
    if (piece->uses_noise)
        writer_line(writer, "table noise(empty, 256);");
    if (piece->voice_count > 0) {
        Buffer names = {.arena = piece->arena};
        for (size_t i = 0; i < piece->voice_count; i++)
            buffer_format(&names, ", voice_%u", piece->voices[i]->number);
        writer_line(writer, "route(voices%s);", buffer_text(&names));
        writer_line(writer, "send(mixer; ; voices);");
    }
    writer_close(writer);
}

static void write_mix(Writer *writer, const Piece *piece)
{
    const JagexSound *sound = piece->sound;
    const char *add = sound->revision == JAGEX_REVISION_244 ? "add_wrapping" : "add_clipping";
    writer_line(writer, "mix = %s;", piece->voice_count > 0 ? "input[0]" : "0");
    for (size_t i = 1; i < piece->voice_count; i++)
        writer_line(writer, "mix = %s(mix, input[%zu]);", add, i);
    if (piece->repeats > 0) {
        writer_line(writer, "mix = loop(mix, recording, %u, %u, %u, %u);",
                    piece->lead_in + jagex_frames(sound),
                    piece->lead_in + jagex_samples(sound->loop_start_ms),
                    piece->lead_in + jagex_samples(sound->loop_end_ms), piece->repeats);
    }
    writer_line(writer, "output(mix / 128);");
}

static void write_mixer(Writer *writer, const Piece *piece)
{
    writer_comment(writer, "Adds the voices in order%s.",
                   piece->uses_sine || piece->uses_noise ? ", having made their tables" : "");
    writer_open(writer, "instr mixer()");
    if (piece->uses_sine)
        writer_line(writer, "imports exports table sine;");
    if (piece->uses_noise)
        writer_line(writer, "imports exports table noise;");
    if (piece->repeats > 0) {
        writer_line(writer, "table recording(empty, %u);",
                    piece->lead_in + jagex_frames(piece->sound) + 1);
    }
    writer_line(writer, "asig mix;");
    writer_blank(writer);
    if (piece->uses_sine)
        writer_line(writer, "mend_sine(sine);");
    if (piece->uses_noise)
        writer_line(writer, "fill_noise(noise);");
    write_mix(writer, piece);
    writer_close(writer);
}

static const char *write_orchestra(const Piece *piece, const char *file_name)
{
    Library *library = library_new(piece->arena);
    library_add_embedded(library, "formats/jagex/");
    Writer *instruments = writer_new_orchestra(piece->arena);
    for (size_t i = 0; i < piece->voice_count; i++) {
        jagex_write_voice(piece->arena, library, instruments, piece->voices[i],
                          jagex_voice_timing(piece->voices[i], piece->lead_in));
        writer_blank(instruments);
    }
    write_mixer(instruments, piece);

    Writer *writer = writer_new_orchestra(piece->arena);
    writer_comment(writer, "Translated from the Jagex sound %s.", file_name);
    writer_comment(writer, "Signals are whole numbers, as in the game. In a voice, n counts the "
                           "samples, an envelope's points are sample,level, and a wave's phase "
                           "rises by 32768 a cycle: 1 Hz is about 1.486 a sample.");
    writer_blank(writer);
    write_global(writer, piece);
    writer_blank(writer);
    writer_lines(writer, writer_text(instruments));
    library_write_used(library, writer, writer_text(instruments));
    return writer_text(writer);
}

static const char *write_score(const Piece *piece, uint64_t frames, double duration)
{
    Writer *writer = writer_new_score(piece->arena);
    for (size_t i = 0; i < piece->voice_count; i++) {
        VoiceTiming timing = jagex_voice_timing(piece->voices[i], piece->lead_in);
        writer_line(
            writer, "%s voice_%u %s", writer_period_time(writer, timing.first_period, CONTROL_RATE),
            piece->voices[i]->number, writer_time(writer, (double)timing.length / JAGEX_RATE));
    }
    uint64_t periods = (piece->lead_in + frames + JAGEX_PERIOD - 1) / JAGEX_PERIOD;
    writer_line(writer, "%s end",
                duration >= 0 ? writer_time(writer, duration + (double)piece->lead_in / JAGEX_RATE)
                              : writer_period_time(writer, periods, CONTROL_RATE));
    return writer_text(writer);
}

static bool choose_repeats(const TranslatorInput *input, Piece *piece, int32_t loops)
{
    if (loops == 0 || loops > MOST_LOOPS) {
        report_error(input->diagnostics, position_whole(input->source),
                     "a Jagex sound plays its loop from 1 to %d times, not %d", MOST_LOOPS, loops);
        return false;
    }
    if (loops > 1 && jagex_has_loop(piece->sound)) {
        piece->repeats = (uint32_t)loops - 1;
    } else if (loops > 1) {
        report_warning(input->diagnostics, position_whole(input->source),
                       "the sound has no valid loop, so it plays once");
    }
    return true;
}

static bool jagex_translate(const TranslatorInput *input, const TranslationOptions *options,
                            Translation *translation)
{
    const JagexSound *sound = jagex_read(input->arena, input->diagnostics, input->source);
    Piece piece = {.arena = input->arena, .sound = sound};
    if (!sound || !choose_repeats(input, &piece, options->loops))
        return false;
    if (translation_is_played(options)) {
        report_error(input->diagnostics, position_whole(input->source),
                     "a Jagex sound plays by itself, not from a score or MIDI");
        return false;
    }
    gather_voices(&piece, options->allows_lead_in);
    uint32_t loop_frames = jagex_samples(sound->loop_end_ms) - jagex_samples(sound->loop_start_ms);
    translation->has_exact_length = true;
    translation->frames = jagex_frames(sound) + (uint64_t)piece.repeats * loop_frames;
    translation->lead_in = piece.lead_in;
    translation->orchestra = write_orchestra(&piece, source_file_name(input->arena, input->source));
    translation->score = write_score(&piece, translation->frames, options->duration);
    return true;
}

static const char *const EXTENSIONS[] = {".synth", NULL};

const Translator jagex_translator = {
    .name = "jagex",
    .title = "Jagex sound effect",
    .extensions = EXTENSIONS,
    .takes = TRANSLATOR_TAKES_LOOPS,
    .recognise = jagex_recognise,
    .translate = jagex_translate,
    .describe = jagex_describe,
};
