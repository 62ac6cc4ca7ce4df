/* Writes a file of one audio track, with its index before its data so that it can be streamed:
 *
 *     ftyp  moov(mvhd trak(tkhd mdia(mdhd hdlr minf(smhd dinf stbl))))  mdat
 *
 * It carries no dates, so the same piece always gives the same bytes. */
#include "formats/mp4/layout.h"
#include "formats/mp4/mp4.h"

enum {
    TRACK_NUMBER = 1,
    TRACK_ENABLED_IN_MOVIE = 3,
    DATA_IS_IN_THIS_FILE = 1,
    ONE_IN_16_16 = 0x10000,
    ONE_IN_8_8 = 0x100,
    ONE_IN_2_30 = 0x40000000,
    LANGUAGE_UNDETERMINED = 0x55C4,
    SAMPLE_BITS = 16,
    AUDIO_STREAM = 5 << 2 | 1, /* its type, downstream, and a reserved 1 */
    SYNC_LAYER_OF_FILES = 2,
    LARGEST_DESCRIPTOR = (1 << (LENGTH_DIGITS * LENGTH_DIGIT_BITS)) - 1,
    LARGEST_BUFFER = 0xFFFFFF,
    ROOM_FOR_FIELDS = 64,
    BYTE_BITS = 8
};

typedef struct {
    Buffer *out;
    const Mp4Track *track;
    uint64_t duration;
    unsigned time_width;
    size_t largest_packet;
    size_t data_offset_place;
} Mp4Writer;

static void put(Buffer *out, uint64_t value, unsigned width)
{
    buffer_append_be(out, value, width);
}

static void patch(Buffer *out, size_t place, size_t value)
{
    for (unsigned n = 0; n < U32; n++)
        out->bytes[place + n] = (uint8_t)(value >> (BYTE_BITS * (U32 - 1 - n)));
}

static void put_bytes(Buffer *out, Reader bytes)
{
    size_t size = reader_remaining(&bytes);
    buffer_append(out, reader_bytes(&bytes, size), size);
}

static size_t open_box(Buffer *out, const char *type)
{
    size_t start = out->size;
    put(out, 0, U32);
    buffer_append_text(out, type);
    return start;
}

static size_t open_full_box(Buffer *out, const char *type, uint32_t version_and_flags)
{
    size_t start = open_box(out, type);
    put(out, version_and_flags, U32);
    return start;
}

static void close_box(Buffer *out, size_t start)
{
    patch(out, start, out->size - start);
}

/* A header starts with two dates, which are as wide as its duration. */
static size_t open_header(const Mp4Writer *writer, const char *type, uint32_t flags)
{
    uint32_t version = writer->time_width == U64;
    size_t start = open_full_box(writer->out, type, version << VERSION_SHIFT | flags);
    buffer_extend(writer->out, (size_t)2 * writer->time_width);
    return start;
}

static size_t open_descriptor(Buffer *out, uint8_t tag)
{
    buffer_append_byte(out, tag);
    buffer_extend(out, LENGTH_DIGITS);
    return out->size;
}

static void close_descriptor(Buffer *out, size_t content)
{
    size_t length = out->size - content;
    for (unsigned n = 0; n < LENGTH_DIGITS; n++) {
        size_t digit = length >> (n * LENGTH_DIGIT_BITS) & (LENGTH_MORE - 1);
        out->bytes[content - 1 - n] = (uint8_t)(n > 0 ? digit | LENGTH_MORE : digit);
    }
}

static void put_identity_matrix(Buffer *out)
{
    static const uint32_t MATRIX[] = {ONE_IN_16_16, 0, 0, 0, ONE_IN_16_16, 0, 0, 0, ONE_IN_2_30};
    for (size_t n = 0; n < sizeof MATRIX / sizeof *MATRIX; n++)
        put(out, MATRIX[n], U32);
}

static void write_movie_header(const Mp4Writer *writer)
{
    enum { RESERVED_BYTES = 10, UNUSED_BYTES = 24 };
    Buffer *out = writer->out;
    size_t box = open_header(writer, "mvhd", 0);
    put(out, writer->track->time_scale, U32);
    put(out, writer->duration, writer->time_width);
    put(out, ONE_IN_16_16, U32); /* speed */
    put(out, ONE_IN_8_8, U16);   /* volume */
    buffer_extend(out, RESERVED_BYTES);
    put_identity_matrix(out);
    buffer_extend(out, UNUSED_BYTES);
    put(out, TRACK_NUMBER + 1, U32);
    close_box(out, box);
}

static void write_track_header(const Mp4Writer *writer)
{
    Buffer *out = writer->out;
    size_t box = open_header(writer, "tkhd", TRACK_ENABLED_IN_MOVIE);
    put(out, TRACK_NUMBER, U32);
    put(out, 0, U32);
    put(out, writer->duration, writer->time_width);
    buffer_extend(out, U64 + U16 + U16); /* reserved, layer, group */
    put(out, ONE_IN_8_8, U16);           /* volume */
    put(out, 0, U16);
    put_identity_matrix(out);
    buffer_extend(out, U32 + U32); /* width and height */
    close_box(out, box);
}

/* The most bits in any one second. */
static uint32_t peak_bit_rate(const Mp4Track *track)
{
    const Mp4Packet *packets = track->packets.items;
    uint64_t bits = 0;
    uint64_t peak = 0;
    for (size_t first = 0, n = 0; n < track->packets.count; n++) {
        bits += reader_remaining_bits(&packets[n].bytes);
        for (; packets[n].time - packets[first].time >= track->time_scale; first++)
            bits -= reader_remaining_bits(&packets[first].bytes);
        peak = bits > peak ? bits : peak;
    }
    return peak < UINT32_MAX ? (uint32_t)peak : UINT32_MAX;
}

static void write_stream_descriptor(const Mp4Writer *writer)
{
    Buffer *out = writer->out;
    size_t box = open_full_box(out, "esds", 0);
    size_t stream = open_descriptor(out, TAG_ELEMENTARY_STREAM);
    put(out, 0, U16 + 1); /* its number and flags */
    size_t decoder = open_descriptor(out, TAG_DECODER_CONFIG);
    put(out, MPEG4_AUDIO, 1);
    put(out, AUDIO_STREAM, 1);
    put(out, writer->largest_packet < LARGEST_BUFFER ? writer->largest_packet : LARGEST_BUFFER,
        U24);
    put(out, peak_bit_rate(writer->track), U32);
    put(out, 0, U32); /* the average, which is 0 for a variable rate */
    size_t specific = open_descriptor(out, TAG_DECODER_SPECIFIC);
    put_bytes(out, writer->track->configuration);
    close_descriptor(out, specific);
    close_descriptor(out, decoder);
    size_t sync_layer = open_descriptor(out, TAG_SYNC_LAYER);
    put(out, SYNC_LAYER_OF_FILES, 1);
    close_descriptor(out, sync_layer);
    close_descriptor(out, stream);
    close_box(out, box);
}

static void write_description(const Mp4Writer *writer)
{
    Buffer *out = writer->out;
    uint32_t rate = writer->track->sampling_rate;
    size_t box = open_full_box(out, "stsd", 0);
    put(out, 1, U32);
    size_t entry = open_box(out, "mp4a");
    put(out, DATA_IS_IN_THIS_FILE, U64);
    put(out, 0, U64);
    put(out, writer->track->channels, U16);
    put(out, SAMPLE_BITS, U16);
    put(out, 0, U32);
    put(out, rate <= UINT16_MAX ? (uint64_t)rate * ONE_IN_16_16 : 0, U32);
    write_stream_descriptor(writer);
    close_box(out, entry);
    close_box(out, box);
}

static uint64_t packet_length(const Mp4Writer *writer, size_t index)
{
    const Mp4Track *track = writer->track;
    uint64_t end =
        index + 1 < track->packets.count ? track->packets.items[index + 1].time : writer->duration;
    return end - track->packets.items[index].time;
}

static void write_times(const Mp4Writer *writer)
{
    Buffer *out = writer->out;
    size_t box = open_full_box(out, "stts", 0);
    size_t count_place = out->size;
    size_t runs = 0;
    put(out, 0, U32);
    for (size_t first = 0, end = 0; first < writer->track->packets.count; first = end, runs++) {
        while (end < writer->track->packets.count &&
               packet_length(writer, end) == packet_length(writer, first))
            end++;
        put(out, end - first, U32);
        put(out, packet_length(writer, first), U32);
    }
    patch(out, count_place, runs);
    close_box(out, box);
}

/* All packets lie in one chunk. */
static void write_sample_table(Mp4Writer *writer)
{
    Buffer *out = writer->out;
    size_t count = writer->track->packets.count;
    size_t table = open_box(out, "stbl");
    write_description(writer);
    write_times(writer);

    size_t box = open_full_box(out, "stsc", 0);
    const size_t run[] = {1, 1, count, 1}; /* one run: from chunk 1, this many, of description 1 */
    for (size_t n = 0; n < sizeof run / sizeof *run; n++)
        put(out, run[n], U32);
    close_box(out, box);

    box = open_full_box(out, "stsz", 0);
    put(out, 0, U32);
    put(out, count, U32);
    for (size_t n = 0; n < count; n++)
        put(out, reader_remaining(&writer->track->packets.items[n].bytes), U32);
    close_box(out, box);

    box = open_full_box(out, "stco", 0);
    put(out, 1, U32);
    writer->data_offset_place = out->size;
    put(out, 0, U32);
    close_box(out, box);
    close_box(out, table);
}

static void write_media_information(Mp4Writer *writer)
{
    Buffer *out = writer->out;
    size_t information = open_box(out, "minf");
    size_t sound = open_full_box(out, "smhd", 0);
    put(out, 0, U32); /* balance */
    close_box(out, sound);
    size_t data = open_box(out, "dinf");
    size_t references = open_full_box(out, "dref", 0);
    put(out, 1, U32);
    close_box(out, open_full_box(out, "url ", DATA_IS_IN_THIS_FILE));
    close_box(out, references);
    close_box(out, data);
    write_sample_table(writer);
    close_box(out, information);
}

static void write_media(Mp4Writer *writer)
{
    static const char NAME[] = "Structured Audio";
    Buffer *out = writer->out;
    size_t media = open_box(out, "mdia");
    size_t box = open_header(writer, "mdhd", 0);
    put(out, writer->track->time_scale, U32);
    put(out, writer->duration, writer->time_width);
    put(out, LANGUAGE_UNDETERMINED, U16);
    put(out, 0, U16);
    close_box(out, box);

    box = open_full_box(out, "hdlr", 0);
    put(out, 0, U32);
    buffer_append_text(out, "soun");
    buffer_extend(out, U32 + U64);
    buffer_append(out, NAME, sizeof NAME);
    close_box(out, box);
    write_media_information(writer);
    close_box(out, media);
}

static const char *measure(Mp4Writer *writer)
{
    const Mp4Track *track = writer->track;
    uint64_t last = LIST_LAST(&track->packets).time;
    writer->duration = track->duration > last ? track->duration : last + 1;
    writer->time_width = writer->duration > INT32_MAX ? U64 : U32;
    for (size_t n = 0; n < track->packets.count; n++) {
        size_t size = reader_remaining(&track->packets.items[n].bytes);
        writer->largest_packet = size > writer->largest_packet ? size : writer->largest_packet;
        if (packet_length(writer, n) > UINT32_MAX)
            return "a gap of more than 4294967295 ticks between access units";
    }
    if (reader_remaining(&track->configuration) > LARGEST_DESCRIPTOR - ROOM_FOR_FIELDS)
        return "a configuration of 256 MB or more";
    return NULL;
}

const char *mp4_write(Buffer *out, const Mp4Track *track)
{
    Mp4Writer writer = {.out = out, .track = track};
    const char *objection = measure(&writer);
    if (objection)
        return objection;
    size_t box = open_box(out, "ftyp");
    buffer_append_text(out, "mp42");
    put(out, 0, U32);
    buffer_append_text(out, "mp42isom");
    close_box(out, box);

    size_t movie = open_box(out, "moov");
    write_movie_header(&writer);
    box = open_box(out, "trak");
    write_track_header(&writer);
    write_media(&writer);
    close_box(out, box);
    close_box(out, movie);

    box = open_box(out, "mdat");
    patch(out, writer.data_offset_place, out->size);
    for (size_t n = 0; n < track->packets.count; n++)
        put_bytes(out, track->packets.items[n].bytes);
    close_box(out, box);
    return out->size > UINT32_MAX ? "4 GB or more" : NULL;
}
