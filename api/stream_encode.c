/* Makes a bitstream of a piece: decides what goes into the configuration, and what is sent in
 * access units and when. */
#include "api/kinds.h"
#include "api/samples.h"
#include "api/stream.h"
#include "api/stream_timeline.h"
#include "formats/midi/midi.h"

typedef struct Encoder {
    SaolPiece *piece;
    Stream stream;
    bool streams, keeps_names;
    Map placed_samples;
    const Source *midi_source; /* whose events travel in the stream's MIDI file */
} Encoder;

/* `source` is where its events have their positions. */
static bool carry_midi_file(Encoder *encoder, const Source *source, size_t offset, size_t size)
{
    SaolPiece *piece = encoder->piece;
    if (encoder->streams)
        return true;
    if (encoder->midi_source) {
        report_error(piece->diagnostics, position_whole(source),
                     "a stream holds one MIDI file, and already has %s; --stream can send both",
                     encoder->midi_source->name);
        return false;
    }
    encoder->midi_source = source;
    encoder->stream.midi_file.file =
        source_binary(piece->arena, source->name, source->bytes + offset, size);
    return true;
}

static bool carry_files(Encoder *encoder)
{
    SaolPiece *piece = encoder->piece;
    const Stream *given = piece->stream ? &piece->stream->stream : &(Stream){0};
    const Source *midi = given->midi_file.file;
    bool succeeded = !midi || carry_midi_file(encoder, midi, 0, midi->size);
    for (size_t i = 0; i < given->banks.count; i++)
        LIST_PUSH(piece->arena, &encoder->stream.banks, given->banks.items[i]);
    for (size_t i = 0; i < piece->inputs.count; i++) {
        const Input *input = piece->inputs.items[i];
        const MidiSummary *summary = input->contents;
        if (input->kind == &midi_kind)
            succeeded &=
                carry_midi_file(encoder, input->source, summary->plain_offset, summary->plain_size);
        if (input->kind == &bank_kind)
            LIST_PUSH(piece->arena, &encoder->stream.banks, (CarriedFile){.file = input->source});
    }
    return succeeded;
}

static void place_sample(Encoder *encoder, const Sample *sample, SampleList *list)
{
    Arena *arena = encoder->piece->arena;
    if (!sample || map_get(&encoder->placed_samples, sample->name))
        return;
    Sample *copy = arena_copy(arena, sample, sizeof *sample);
    map_put(arena, &encoder->placed_samples, sample->name, copy);
    LIST_PUSH(arena, list, copy);
}

static const Sample *sample_of(const Event *event)
{
    return event->kind == EVENT_TABLE ? event->table.sample : NULL;
}

/* The channel that `owner` has, or else one that nobody has; the count of channels if neither. */
static uint32_t channel_for(const uint32_t *owners, uint32_t owner)
{
    uint32_t vacant = MIDI_CHANNELS_PER_TRACK;
    for (uint32_t channel = 0; channel < MIDI_CHANNELS_PER_TRACK; channel++) {
        if (owners[channel] == owner)
            return channel;
        if (!owners[channel] && vacant == MIDI_CHANNELS_PER_TRACK)
            vacant = channel;
    }
    return vacant;
}

/* To an orchestra each track of a MIDI file has channels of its own, but streamed MIDI has sixteen
 * in all. The first track to use a channel keeps it, and later ones get those left over. */
static bool share_out_channels(const SaolPiece *piece, Score *events)
{
    uint32_t owners[MIDI_CHANNELS_PER_TRACK] = {0}; /* an extended channel plus one */
    for (size_t i = events->count; i > 0; i--) {
        const Event *event = &events->items[i - 1];
        if (event->kind == EVENT_MIDI)
            owners[event->midi.channel % MIDI_CHANNELS_PER_TRACK] = event->midi.channel + 1;
    }
    for (size_t i = 0; i < events->count; i++) {
        Event *event = &events->items[i];
        if (event->kind != EVENT_MIDI)
            continue;
        uint32_t channel = channel_for(owners, event->midi.channel + 1);
        if (channel == MIDI_CHANNELS_PER_TRACK) {
            report_error(piece->diagnostics, event->position,
                         "the tracks use more than 16 channels in all, which cannot be streamed");
            return false;
        }
        owners[channel] = event->midi.channel + 1;
        event->midi.channel = channel;
    }
    return true;
}

/* In a bare file the stamp lies half a period early, where sfront too takes it for that period. */
static AccessUnit *unit_for(Encoder *encoder, uint64_t cycle, uint32_t control_rate)
{
    Stream *stream = &encoder->stream;
    double lead = stream->container == CONTAINER_BARE && cycle > 0 ? 1.0 / 2 : 0;
    double seconds = ((double)cycle - lead) / control_rate;
    if (!stream->units.count || LIST_LAST(&stream->units).seconds != seconds)
        LIST_PUSH(encoder->piece->arena, &stream->units, (AccessUnit){.seconds = seconds});
    return &LIST_LAST(&stream->units);
}

static bool is_in_midi_file(const Encoder *encoder, const Event *event)
{
    return encoder->midi_source && event->position.source == encoder->midi_source;
}

static bool is_sent(const Encoder *encoder, const Event *event)
{
    /* Stamps already allow for the tempo, and MIDI alone has no other use for it. */
    bool is_all_midi = !encoder->piece->has_orchestra && !encoder->piece->has_score;
    if (is_in_midi_file(encoder, event) || (is_all_midi && event->kind == EVENT_TEMPO))
        return false;
    return encoder->streams || event->time_kind != TIME_BEATS;
}

static void place_score(Encoder *encoder)
{
    SaolPiece *piece = encoder->piece;
    Stream *stream = &encoder->stream;
    for (size_t i = 0; !encoder->streams && i < piece->score.count; i++) {
        const Event *event = &piece->score.items[i];
        if (!is_in_midi_file(encoder, event) && event->time_kind == TIME_BEATS) {
            LIST_PUSH(piece->arena, &stream->score, *event);
            place_sample(encoder, sample_of(event), &stream->samples);
        }
    }
}

static bool place_units(Encoder *encoder)
{
    SaolPiece *piece = encoder->piece;
    const Stream *stream = &encoder->stream;
    Score events = {0};
    for (size_t i = 0; i < piece->score.count; i++) {
        const Event *event = &piece->score.items[i];
        if (event->kind == EVENT_TEMPO || is_sent(encoder, event))
            LIST_PUSH(piece->arena, &events, *event);
    }
    if (piece->has_orchestra && !dialect_rules(stream->dialect)->midi_channel_tags &&
        !share_out_channels(piece, &events))
        return false;

    uint32_t rate =
        piece->has_orchestra ? piece->program->routing.control_rate : stream->time_scale;
    Timeline timeline = timeline_of(piece->arena, &events, rate);
    for (size_t i = 0; i < timeline.count; i++) {
        const Event *event = timeline.items[i].event;
        if (!is_sent(encoder, event))
            continue;
        AccessUnit *unit = unit_for(encoder, timeline.items[i].cycle, rate);
        place_sample(encoder, sample_of(event), &unit->samples);
        LIST_PUSH(piece->arena, &unit->events, *event);
    }
    return true;
}

/* The orchestra's own samples are needed from the start, so they are never streamed. */
static bool place_contents(Encoder *encoder)
{
    SaolPiece *piece = encoder->piece;
    Stream *stream = &encoder->stream;
    stream->tokens = tokens_with_sample_strings(piece);
    for (size_t i = 0; i < stream->tokens.count; i++)
        if (stream->tokens.items[i].kind == TOKEN_STRING)
            place_sample(encoder, piece_find_sample(piece, stream->tokens.items[i].text),
                         &stream->samples);
    place_score(encoder);
    if (!place_units(encoder))
        return false;
    for (size_t i = 0; i < piece->samples.count; i++)
        place_sample(encoder, piece->samples.items[i], &stream->samples);
    stream->object_type = stream_least_object_type(stream);
    return true;
}

static void warn_of_idle_options(const SaolPiece *piece)
{
    if (piece->settings.count && !piece->settings_are_translated)
        report_warning(piece->diagnostics, (Position){0}, "--set has no effect on this bitstream");
    if (piece->options[SAOL_OPTION_DURATION] >= 0 && !piece->translation)
        report_warning(piece->diagnostics, (Position){0},
                       "--duration has no effect on this bitstream; a score's 'end' line has");
}

static bool encode(SaolPiece *piece, void *context)
{
    Encoder *encoder = context;
    Stream *stream = &encoder->stream;
    if (piece->stage != STAGE_OPEN && piece->translation && !piece->is_exported)
        return piece_fail(piece, "a legacy sound must be encoded before it is compiled to play");
    piece->is_exported = true;
    if (!piece_load(piece))
        return false;
    if (!piece->has_orchestra && !piece->has_midi)
        return piece_fail(piece, "there is nothing to encode: no input is an orchestra or MIDI");
    if (!carry_files(encoder) || !measure_stream(piece, stream))
        return false;
    stream->dialect = piece->dialect == SAOL_DIALECT_DRAFT ? DIALECT_DRAFT : DIALECT_FINAL;
    if (piece->has_orchestra)
        stream->dialect = piece->program->routing.dialect;
    warn_of_idle_options(piece);
    warn_of_sample_changes(piece);

    Buffer file = {.arena = piece->arena};
    if (!place_contents(encoder) ||
        !stream_write_file(&file, piece->diagnostics, stream, encoder->keeps_names))
        return false;
    const char *stem = input_stem(piece->arena, piece->inputs.items[0]);
    piece_add_product(piece, arena_format(piece->arena, "%s.mp4", stem), file.bytes, file.size,
                      false);
    return true;
}

bool saol_piece_encode(SaolPiece *piece, SaolContainer container, unsigned flags)
{
    Encoder encoder = {
        .piece = piece,
        .stream.container = container == SAOL_CONTAINER_ISO ? CONTAINER_ISO : CONTAINER_BARE,
        .streams = flags & SAOL_ENCODE_STREAM,
        .keeps_names = !(flags & SAOL_ENCODE_STRIP),
    };
    return piece_try(piece, encode, &encoder);
}
