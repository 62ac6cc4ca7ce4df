/* Turns a bitstream into files that play, and encode, as it does. */
#include <math.h>

#include "api/kinds.h"
#include "api/stream.h"
#include "api/stream_timeline.h"
#include "formats/midi/layout.h"
#include "formats/midi/midi.h"
#include "formats/sound/sample_file.h"
#include "formats/soundfont/soundfont.h"
#include "parser/printer.h"
#include "sema/sema.h"

typedef struct Decoder {
    SaolPiece *piece;
    const Stream *stream;
    const char *stem;
    Routing routing;
    Map sample_files; /* by a sample's name */
} Decoder;

/* Only the rates are wanted. A faulty orchestra is decoded all the same, to be looked at. */
static Routing find_rates(SaolPiece *piece, const Stream *stream)
{
    Routing rates = {.sampling_rate = RATE_WITHOUT_ORCHESTRA,
                     .control_rate = RATE_WITHOUT_ORCHESTRA};
    rates.dialect = piece->dialect == SAOL_DIALECT_DRAFT ? DIALECT_DRAFT : stream->dialect;
    if (!piece->has_orchestra)
        return rates;
    Diagnostics *ignored = diagnostics_in_arena(piece->arena);
    SemaOptions options = {.dialect = rates.dialect, .nesting_limit = piece->limits.nesting};
    const Program *program = sema_check(piece->arena, ignored, &piece->tokens, &options);
    if (!program)
        report_warning(piece->diagnostics, position_whole(piece->stream->input->source),
                       "the orchestra has errors, which 'saol check' shows");
    return program ? program->routing : rates;
}

/* Gives the name that the file will have. */
static const char *add_file(Decoder *decoder, const char *ending, const void *bytes, size_t size,
                            bool is_text)
{
    SaolPiece *piece = decoder->piece;
    piece_add_product(piece, arena_format(piece->arena, "%s%s", decoder->stem, ending), bytes, size,
                      is_text);
    return LIST_LAST(&piece->products).name;
}

static void add_samples(Decoder *decoder)
{
    SaolPiece *piece = decoder->piece;
    for (size_t i = 0; i < piece->samples.count; i++) {
        Sample sample = *piece->samples.items[i];
        if (!sample.sampling_rate)
            sample.sampling_rate = decoder->routing.sampling_rate;
        Buffer file = sample_as_wav(piece->arena, &sample);
        const char *name = add_file(decoder, arena_format(piece->arena, "-%s.wav", sample.name),
                                    file.bytes, file.size, false);
        map_put(piece->arena, &decoder->sample_files, sample.name, (void *)name);
    }
}

static void add_orchestra(Decoder *decoder)
{
    SaolPiece *piece = decoder->piece;
    TokenList tokens = tokens_with_sample_strings(piece);
    for (size_t i = 0; i < tokens.count; i++) {
        Token *token = &tokens.items[i];
        if (token->kind == TOKEN_STRING && map_get(&decoder->sample_files, token->text))
            token->text = map_get(&decoder->sample_files, token->text);
    }
    Buffer text = {.arena = piece->arena};
    if (decoder->routing.dialect == DIALECT_DRAFT)
        buffer_append_text(&text, DRAFT_MARK);
    print_orchestra(&text, &tokens);
    add_file(decoder, ".saol", text.bytes, text.size, true);
}

/* Lines keep their order. Those with only a stamp follow, at the beat on which they would act. */
static void add_score(Decoder *decoder, const Timeline *timeline)
{
    SaolPiece *piece = decoder->piece;
    const Source *stream_source = piece->stream->input->source;
    Buffer text = {.arena = piece->arena};
    for (size_t i = 0; i < piece->score.count + timeline->count; i++) {
        const Moment *moment =
            i < piece->score.count ? NULL : &timeline->items[i - piece->score.count];
        Event line = moment ? *moment->event : piece->score.items[i];
        if (line.kind == EVENT_MIDI || line.position.source != stream_source ||
            (line.time_kind == TIME_SECONDS) != (moment != NULL))
            continue;
        if (moment)
            line.time = moment->beats;
        if (line.kind == EVENT_TABLE && line.table.sample)
            line.table.sample_name = map_get(&decoder->sample_files, line.table.sample->name);
        print_score_line(&text, &line);
    }
    if (text.size || piece->has_orchestra)
        add_file(decoder, ".sasl", buffer_text(&text), text.size, true);
}

static bool suits_midi_file(float tempo)
{
    double microseconds = round(SMF_MICROSECONDS_PER_MINUTE / (double)tempo);
    return microseconds >= 1 && microseconds < 1 << (SMF_TEMPO_BYTES * 8) &&
           (float)(SMF_MICROSECONDS_PER_MINUTE / microseconds) == tempo;
}

/* A MIDI file sets the tempo at its start, so it must repeat the score's. It repeats the later
 * changes too where it can, so that it also plays alone. */
static bool add_streamed_midi(Decoder *decoder, const Timeline *timeline)
{
    SaolPiece *piece = decoder->piece;
    Score events = {0};
    LIST_PUSH(piece->arena, &events, (Event){.kind = EVENT_TEMPO, .tempo = SMF_SECONDS_PER_MINUTE});
    bool has_messages = false;
    for (size_t i = 0; i < timeline->count; i++) {
        const Moment *moment = &timeline->items[i];
        Event event = *moment->event;
        bool is_message = event.kind == EVENT_MIDI && event.midi.is_live;
        bool is_tempo = event.kind == EVENT_TEMPO && suits_midi_file(event.tempo);
        event.time = moment->early_beats;
        if (event.kind == EVENT_TEMPO && moment->cycle == 0)
            events.items[0].tempo = event.tempo;
        else if (is_message || is_tempo)
            LIST_PUSH(piece->arena, &events, event);
        has_messages |= is_message;
    }
    if (!has_messages)
        return true;
    Buffer file = {.arena = piece->arena};
    if (!midi_write(&file, &events, MIDI_MOST_TICKS_PER_BEAT))
        return piece_fail(piece,
                          "the streamed MIDI has a tempo or a time that no MIDI file can hold");
    add_file(decoder, decoder->stream->midi_file.file ? "-streamed.mid" : ".mid", file.bytes,
             file.size, false);
    return true;
}

static void add_carried_files(Decoder *decoder)
{
    const Stream *stream = decoder->stream;
    const Source *midi = stream->midi_file.file;
    if (midi)
        add_file(decoder, ".mid", midi->bytes, midi->size, false);
    for (size_t i = 0; i < stream->banks.count; i++) {
        const Source *bank = stream->banks.items[i].file;
        const char *type = soundfont_is_dls(bank->bytes, bank->size) ? "dls" : "sf2";
        Arena *arena = decoder->piece->arena;
        add_file(decoder,
                 i ? arena_format(arena, "-%zu.%s", i + 1, type) : arena_format(arena, ".%s", type),
                 bank->bytes, bank->size, false);
    }
}

static bool decode(SaolPiece *piece, void *context)
{
    (void)context;
    if (piece->inputs.count != 1)
        return piece_fail(piece, "decoding takes one bitstream, and nothing beside it");
    const Input *input = piece->inputs.items[0];
    if (input->kind != &bitstream_kind) {
        report_error(piece->diagnostics, position_whole(input->source),
                     "this is a %s, not a bitstream", input_kind_title(input));
        return false;
    }
    piece->is_exported = true;
    if (!piece_load(piece))
        return false;
    warn_of_sample_changes(piece);

    Decoder decoder = {
        .piece = piece, .stream = &piece->stream->stream, .stem = input_stem(piece->arena, input)};
    decoder.routing = find_rates(piece, decoder.stream);
    Timeline timeline = timeline_of(piece->arena, &piece->score, decoder.routing.control_rate);
    add_samples(&decoder);
    if (piece->has_orchestra)
        add_orchestra(&decoder);
    add_score(&decoder, &timeline);
    add_carried_files(&decoder);
    return add_streamed_midi(&decoder, &timeline);
}

bool saol_piece_decode(SaolPiece *piece)
{
    return !saol_piece_error_count(piece) && piece_try(piece, decode, NULL);
}
