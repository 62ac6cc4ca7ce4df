/* RIFF and RF64 headers (EBU Tech 3306). */
#include "formats/sound/wav_header.h"

#include <stdbool.h>
#include <string.h>

enum {
    TAG_PCM = 1,
    TAG_FLOAT = 3,
    PCM_FORMAT_BYTES = 16,
    CHUNK_HEADER_BYTES = 8,
    FORM_HEADER_BYTES = 12,
    DS64_BYTES = 28,
};

static void put_number(WavHeader *header, uint64_t value, size_t byte_count)
{
    for (size_t i = 0; i < byte_count; i++)
        header->bytes[header->size++] = (uint8_t)(value >> 8 * i);
}

static void put_bytes(WavHeader *header, const void *bytes, size_t size)
{
    memcpy(header->bytes + header->size, bytes, size);
    header->size += size;
}

static uint32_t saturated(uint64_t size)
{
    return size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
}

static void put_chunk(WavHeader *header, const char *name, uint64_t size)
{
    put_bytes(header, name, 4);
    put_number(header, saturated(size), 4);
}

static uint64_t frame_bytes(SoundShape shape)
{
    return pcm_size(shape.format) * shape.channels;
}

/* The chunks from `fmt ` to the start of `data`. */
static WavHeader sound_chunks(SoundShape shape, uint64_t data_bytes)
{
    bool is_float = shape.format == PCM_F32;
    WavHeader chunks = {0};
    put_chunk(&chunks, "fmt ", PCM_FORMAT_BYTES + (is_float ? 2 : 0));
    put_number(&chunks, is_float ? TAG_FLOAT : TAG_PCM, 2);
    put_number(&chunks, shape.channels, 2);
    put_number(&chunks, shape.rate, 4);
    put_number(&chunks, shape.rate * frame_bytes(shape), 4);
    put_number(&chunks, frame_bytes(shape), 2);
    put_number(&chunks, 8 * pcm_size(shape.format), 2);
    if (is_float) {
        put_number(&chunks, 0, 2);
        put_chunk(&chunks, "fact", 4);
        put_number(&chunks, saturated(data_bytes / frame_bytes(shape)), 4);
    }
    put_chunk(&chunks, "data", data_bytes);
    return chunks;
}

static uint64_t form_size(uint64_t other_bytes, uint64_t data_bytes)
{
    if (data_bytes == WAV_UNKNOWN_SIZE)
        return WAV_UNKNOWN_SIZE;
    return FORM_HEADER_BYTES - CHUNK_HEADER_BYTES + other_bytes + data_bytes + data_bytes % 2;
}

WavHeader wav_header(SoundShape shape, uint64_t data_bytes, size_t trailer_bytes)
{
    WavHeader chunks = sound_chunks(shape, data_bytes), header = {0};
    put_chunk(&header, "RIFF", form_size(chunks.size + trailer_bytes, data_bytes));
    put_bytes(&header, "WAVE", 4);
    put_bytes(&header, chunks.bytes, chunks.size);
    return header;
}

WavHeader wav_header_with_room(SoundShape shape, uint64_t data_bytes)
{
    WavHeader chunks = sound_chunks(shape, data_bytes), header = {0};
    uint64_t size = form_size(CHUNK_HEADER_BYTES + DS64_BYTES + chunks.size, data_bytes);
    bool is_large = size >= UINT32_MAX;
    if (is_large) {
        chunks.size -= 4;
        put_number(&chunks, UINT32_MAX, 4);
    }
    put_chunk(&header, is_large ? "RF64" : "RIFF", size);
    put_bytes(&header, "WAVE", 4);
    put_chunk(&header, is_large ? "ds64" : "JUNK", DS64_BYTES);
    put_number(&header, is_large ? size : 0, 8);
    put_number(&header, is_large ? data_bytes : 0, 8);
    put_number(&header, is_large ? data_bytes / frame_bytes(shape) : 0, 8);
    put_number(&header, 0, 4);
    put_bytes(&header, chunks.bytes, chunks.size);
    return header;
}
