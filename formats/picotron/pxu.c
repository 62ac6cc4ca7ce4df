/* A pxu array is stored bytes, or tokens. The low bits of a token pick a slot of a small cache of
 * values, or say that a new value follows; its high bits are the length of the run. */
#include "formats/picotron/pxu.h"

#include <limits.h>
#include <string.h>

enum {
    FLAGS_ELEMENT = 0xf,
    ELEMENT_U8 = 3,
    FLAG_HAS_HEIGHT = 0x40,
    FLAG_LONG_SIZES = 0x800,
    METHOD_SHIFT = 12,
    METHOD_STORED = 1,
    METHOD_CACHED_RUNS = 2,
    METHOD_RUNS = 8
};

typedef struct Cache {
    unsigned count;
    uint8_t values[UINT8_MAX];
    uint8_t by_recency[UINT8_MAX]; /* slots, the last used first */
} Cache;

static uint8_t take_value(Cache *cache, unsigned slot, Reader *reader)
{
    if (slot == cache->count) {
        uint8_t value = reader_u8(reader);
        if (cache->count > 0)
            cache->values[cache->by_recency[cache->count - 1]] = value;
        return value;
    }
    size_t rank = 0;
    while (cache->by_recency[rank] != slot)
        rank++;
    memmove(cache->by_recency + 1, cache->by_recency, rank);
    cache->by_recency[0] = (uint8_t)slot;
    return cache->values[slot];
}

static size_t take_run(unsigned token, unsigned slot_bits, Reader *reader)
{
    size_t run = (token >> slot_bits) + 1;
    bool goes_on = run == (size_t)1 << (CHAR_BIT - slot_bits);
    while (goes_on) {
        uint8_t more = reader_u8(reader);
        run += more;
        goes_on = more == UINT8_MAX;
    }
    return run;
}

static bool read_runs(const PicotronContext *context, const Source *source, Reader *reader,
                      uint8_t *bytes, size_t size)
{
    unsigned slot_bits = reader_u8(reader);
    if (slot_bits > CHAR_BIT) {
        picotron_fault(context, source, reader->offset - 1, "a token cannot have %u bits of slot",
                       slot_bits);
        return false;
    }
    Cache cache = {.count = (1U << slot_bits) - 1};
    for (unsigned slot = 0; slot < cache.count; slot++)
        cache.values[slot] = cache.by_recency[slot] = (uint8_t)slot;
    for (size_t done = 0; done < size;) {
        size_t start = reader->offset;
        unsigned token = reader_u8(reader);
        uint8_t value = take_value(&cache, token & cache.count, reader);
        size_t run = take_run(token, slot_bits, reader);
        if (reader->failed) {
            picotron_fault(context, source, start, "truncated after %zu of %zu values", done, size);
            return false;
        }
        if (run > size - done) {
            picotron_fault(context, source, start, "a run of %zu passes the end of the array", run);
            return false;
        }
        memset(bytes + done, value, run);
        done += run;
    }
    return true;
}

static const uint8_t *read_values(const PicotronContext *context, const Source *source,
                                  Reader *reader, unsigned method, size_t size)
{
    if (method != METHOD_STORED) {
        uint8_t *bytes = ARENA_ARRAY(context->arena, uint8_t, size);
        return read_runs(context, source, reader, bytes, size) ? bytes : NULL;
    }
    if (reader_remaining(reader) < size) {
        picotron_fault(context, source, reader->end, "truncated after %zu of %zu values",
                       reader_remaining(reader), size);
    }
    return reader_bytes(reader, size);
}

const Source *picotron_unpack_pxu(const PicotronContext *context, const Source *source,
                                  Reader *reader)
{
    size_t start = reader->offset;
    unsigned flags = reader_u16le(reader);
    unsigned size_bytes = flags & FLAG_LONG_SIZES ? sizeof(uint32_t) : sizeof(uint8_t);
    uint64_t size = reader_le(reader, size_bytes);
    if (flags & FLAG_HAS_HEIGHT)
        size *= reader_le(reader, size_bytes);
    unsigned method = flags >> METHOD_SHIFT;
    if (reader->failed) {
        picotron_fault(context, source, start, "truncated in the header of its array");
    } else if ((flags & FLAGS_ELEMENT) != ELEMENT_U8) {
        picotron_fault(context, source, start, "not a sound bank: its array is not of bytes");
    } else if (method != METHOD_STORED && method != METHOD_CACHED_RUNS && method != METHOD_RUNS) {
        picotron_fault(context, source, start, "unknown pxu method %u", method);
    } else if (size > context->largest_size) {
        picotron_fault(context, source, start, "it unpacks to more than the limit of %zu bytes",
                       context->largest_size);
    } else {
        const uint8_t *bytes = read_values(context, source, reader, method, (size_t)size);
        return bytes ? picotron_layer(context, source, "array", bytes, (size_t)size) : NULL;
    }
    return NULL;
}
