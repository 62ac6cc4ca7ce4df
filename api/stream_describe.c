/* What `saol info` shows of a bitstream. */
#include <math.h>

#include "api/stream.h"
#include "api/stream_timeline.h"

enum { WAVETABLE_RATE = 22050, STEREO = 2, BYTE_BITS = 8 };

bool measure_stream(SaolPiece *piece, Stream *stream)
{
    if (!piece->has_orchestra) {
        stream->sampling_rate = stream->banks.count ? WAVETABLE_RATE : RATE_WITHOUT_ORCHESTRA;
        stream->time_scale = RATE_WITHOUT_ORCHESTRA;
        stream->channels = STEREO;
        Timeline timeline = timeline_of(piece->arena, &piece->score, stream->time_scale);
        stream->seconds =
            timeline.count ? (double)LIST_LAST(&timeline).cycle / stream->time_scale : 0;
        return true;
    }
    SaolPlayer *player = piece_compile(piece) ? saol_player_create(piece) : NULL;
    if (!player)
        return false;
    stream->time_scale = stream->sampling_rate = saol_piece_rate(piece);
    stream->channels = saol_piece_channels(piece);
    stream->seconds = saol_player_statistic(player, SAOL_STATISTIC_EXPECTED_SECONDS);
    saol_player_destroy(player);
    return true;
}

static void describe_chunks(const Stream *stream, Description *record)
{
    static const char *const names[CHUNK_TYPES][2] = {
        {"orchestra", "tokens"}, {"score", "lines"}, {"MIDI file", "bytes"},
        {"sample", "points"},    {"bank", "bytes"},  {"symbol table", "names"}};
    Description *list = description_add_list(record, "chunks");
    for (size_t i = 0; i < stream->chunks.count; i++) {
        const ChunkSummary *chunk = &stream->chunks.items[i];
        Description *item = description_add_record(list, NULL);
        description_add_text(item, "type", names[chunk->type][0]);
        description_add_number(item, "offset", floor((double)chunk->first_bit / BYTE_BITS));
        description_add_number(item, "bytes", ceil((double)chunk->bits / BYTE_BITS));
        description_add_number(item, "count", (double)chunk->count);
        description_add_text(item, "of", names[chunk->type][1]);
    }
}

static const char *object_type_name(ObjectType type)
{
    static const char *const names[] = {"main synthetic", "wavetable synthesis", "General MIDI",
                                        "algorithmic synthesis and audio effects"};
    return names[type - OBJECT_MAIN_SYNTHETIC];
}

bool describe_stream(SaolPiece *piece, const Input *input, Description *record)
{
    static const char *const containers[] = {
        [CONTAINER_BARE] = "bare", [CONTAINER_ISO] = "iso", [CONTAINER_EARLY] = "early bare"};
    Stream stream = piece->stream->stream;
    if (!measure_stream(piece, &stream))
        return false;
    ObjectType type =
        stream.container == CONTAINER_ISO ? stream.object_type : stream_least_object_type(&stream);
    description_add_text(record, "container", containers[stream.container]);
    description_add_text(record, "dialect", dialect_rules(stream.dialect)->name);
    if (stream.syntax != stream.dialect)
        description_add_text(record, "score_syntax", dialect_rules(stream.syntax)->name);
    description_add_number(record, "object_type", type);
    description_add_text(record, "object_name", object_type_name(type));
    description_add_number(record, "bytes", (double)input->source->size);
    description_add_number(record, "seconds", stream.seconds);
    if (stream.seconds > 0)
        description_add_number(record, "bit_rate",
                               round((double)input->source->size * BYTE_BITS / stream.seconds));
    description_add_number(record, "access_units", (double)stream.units.count);
    description_add_number(record, "access_unit_bytes", ceil((double)stream.unit_bits / BYTE_BITS));
    describe_chunks(&stream, record);
    return true;
}
