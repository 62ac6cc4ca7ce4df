/* Bitstreams as inputs: their tokens, events, samples and banks join those of the piece. */
#include "api/stream.h"

#include "api/kinds.h"
#include "api/samples.h"
#include "formats/midi/midi.h"
#include "formats/soundfont/soundfont.h"
#include "lexer/roles.h"

static bool has_other_orchestra(const SaolPiece *piece)
{
    for (size_t i = 0; i < piece->inputs.count; i++)
        if (piece->inputs.items[i]->kind == &orchestra_kind || piece->inputs.items[i]->translator)
            return true;
    return false;
}

static bool load_midi_file(SaolPiece *piece, CarriedFile midi)
{
    MidiSummary summary;
    MidiOptions options = {piece->midi_tracks,
                           !piece->has_orchestra && !has_other_orchestra(piece)};
    piece->has_midi = true;
    if (!midi_read(piece->arena, piece->diagnostics, midi.file, options, &piece->score, &summary)) {
        report_note(piece->diagnostics, midi.position, "the MIDI file starts here");
        return false;
    }
    piece->midi_tracks += summary.track_count;
    return true;
}

static bool load_bank(SaolPiece *piece, CarriedFile carried)
{
    if (soundfont_is_dls(carried.file->bytes, carried.file->size)) {
        if (!piece->is_exported)
            report_warning(piece->diagnostics, carried.position,
                           "this is a DLS bank, which is not played; --bank names a SoundFont");
        return true;
    }
    Bank *bank = soundfont_read(piece->arena, piece->diagnostics, carried.file);
    if (bank)
        LIST_PUSH(piece->arena, &piece->banks, bank);
    else
        report_note(piece->diagnostics, carried.position, "the sample bank starts here");
    return bank != NULL;
}

/* The samples that the orchestra's tables name, each with the token that does. */
static Map named_samples(Arena *arena, const TokenList *tokens)
{
    Map names = {0};
    const TokenRole *roles = token_roles(arena, tokens);
    for (size_t i = 0; i < tokens->count; i++)
        if (role_may_name_sample(roles[i]))
            map_put(arena, &names, tokens->items[i].text, &tokens->items[i]);
    return names;
}

/* A later sample of a name is kept under a name of its own. Table lines are already bound to it. */
static void load_samples(SaolPiece *piece, const SampleList *samples, double seconds,
                         const Map *named)
{
    for (size_t i = 0; i < samples->count; i++) {
        Sample *sample = samples->items[i];
        if (piece_find_sample(piece, sample->name)) {
            if (map_get(named, sample->name))
                LIST_PUSH(piece->arena, &piece->stream->changes,
                          (SampleChange){seconds, sample->name, sample});
            sample->name = arena_format(piece->arena, "%s-%zu", sample->name, piece->samples.count);
        }
        piece_add_sample(piece, sample);
    }
}

/* A file is there in full from the start, so none of its lines is late. */
static void load_events(SaolPiece *piece, const Score *events)
{
    for (size_t i = 0; i < events->count; i++) {
        Event event = events->items[i];
        event.drop_if_late = false;
        if (event.kind == EVENT_TABLE && event.table.sample)
            event.table.sample_name = event.table.sample->name;
        piece->has_midi |= event.kind == EVENT_MIDI;
        piece->has_score |= event.kind != EVENT_MIDI;
        LIST_PUSH(piece->arena, &piece->score, event);
    }
}

static bool load_contents(SaolPiece *piece, const Stream *stream)
{
    for (size_t i = 0; i < stream->tokens.count; i++)
        LIST_PUSH(piece->arena, &piece->tokens, stream->tokens.items[i]);
    piece->has_orchestra |= stream->tokens.count > 0;
    if (stream->tokens.count && stream->dialect_is_shown && piece->dialect == SAOL_DIALECT_ANY)
        piece->dialect = stream->dialect == DIALECT_DRAFT ? SAOL_DIALECT_DRAFT : SAOL_DIALECT_FINAL;

    Map named = named_samples(piece->arena, &stream->tokens);
    load_samples(piece, &stream->samples, 0, &named);
    load_events(piece, &stream->score);
    bool succeeded = !stream->midi_file.file || load_midi_file(piece, stream->midi_file);
    for (size_t i = 0; i < stream->banks.count; i++)
        succeeded &= load_bank(piece, stream->banks.items[i]);
    for (size_t i = 0; i < stream->units.count; i++) {
        const AccessUnit *unit = &stream->units.items[i];
        load_samples(piece, &unit->samples, unit->seconds, &named);
        load_events(piece, &unit->events);
    }
    return succeeded;
}

/* A configuration comes with its container in `contents`; a file shows its own. */
static bool load_stream(SaolPiece *piece, Input *input)
{
    if (piece->stream) {
        report_error(piece->diagnostics, position_whole(input->source),
                     "a piece takes one bitstream, and already has %s",
                     piece->stream->input->source->name);
        return false;
    }
    const Container *container = input->contents;
    LoadedStream *loaded = piece->stream = ARENA_NEW(piece->arena, LoadedStream);
    *loaded = (LoadedStream){.input = input, .awaits_units = container != NULL};
    StreamInput from = {piece->arena, piece->diagnostics, input->source,
                        piece->dialect == SAOL_DIALECT_DRAFT ? DIALECT_DRAFT : DIALECT_FINAL};
    bool is_read = container ? stream_read_configuration(&from, *container, &loaded->stream)
                             : stream_read_file(&from, &loaded->stream);
    piece->has_midi |= loaded->awaits_units && !loaded->stream.tokens.count;
    return is_read && load_contents(piece, &loaded->stream);
}

const InputKind bitstream_kind = {
    .name = "bitstream",
    .title = "MPEG-4 Structured Audio bitstream",
    .extensions = (const char *const[]){".mp4", ".m4a", ".sasi", NULL},
    .recognise = stream_recognise,
    .load = load_stream,
    .describe = describe_stream,
};

static bool mark_as_configuration(SaolPiece *piece, void *container)
{
    LIST_LAST(&piece->inputs)->contents = arena_copy(piece->arena, container, sizeof(Container));
    return true;
}

bool saol_piece_add_configuration(SaolPiece *piece, const void *bytes, size_t size,
                                  SaolContainer container)
{
    Container kind = container == SAOL_CONTAINER_ISO ? CONTAINER_ISO : CONTAINER_BARE;
    return saol_piece_add_memory(piece, "configuration", bytes, size, bitstream_kind.name) &&
           piece_try(piece, mark_as_configuration, &kind);
}

TokenList tokens_with_sample_strings(SaolPiece *piece)
{
    const TokenRole *roles = token_roles(piece->arena, &piece->tokens);
    TokenList tokens = {0};
    for (size_t i = 0; i < piece->tokens.count; i++) {
        Token token = piece->tokens.items[i];
        if (role_may_name_sample(roles[i]) && piece_find_sample(piece, token.text))
            token.kind = TOKEN_STRING;
        LIST_PUSH(piece->arena, &tokens, token);
    }
    return tokens;
}

void warn_of_sample_changes(const SaolPiece *piece)
{
    if (piece->stream && piece->stream->changes.count)
        report_warning(piece->diagnostics, position_whole(piece->stream->input->source),
                       "the stream replaces the sample '%s' as it plays, but here the orchestra's "
                       "tables will have only the first",
                       piece->stream->changes.items[0].name);
}
