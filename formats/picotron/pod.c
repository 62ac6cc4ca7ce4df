/* A POD is a header and then an array inside up to three optional layers:
 *
 *     --[[pod,...]] unpod("  b64:  lz4\0  pxu\0 or userdata("u8",N,"hex")  ")
 */
#include "formats/picotron/pod.h"

#include "formats/picotron/bank.h"
#include "formats/picotron/packing.h"
#include "formats/picotron/pxu.h"

/* Far above any bank, also as hex: Picotron's whole address space is 16 MiB. */
static const size_t LARGEST_LAYER = (size_t)32 << 20;

static const char POD_START[] = "--[[pod";
static const char LZ4_SIGNATURE[] = "lz4";
static const char PXU_SIGNATURE[] = "pxu";

/* The counts of instruments, tracks and patterns, which the tracker always writes the same. */
static const uint8_t INDEX_START[] = {64, 0, 0, 2, 64, 0};

static bool has_image_size(size_t size)
{
    return size == PICOTRON_IMAGE_SIZE || size == PICOTRON_OLD_IMAGE_SIZE;
}

static bool starts_as_pod(Reader reader)
{
    return picotron_match(&reader, POD_START) || picotron_match(&reader, "unpod(\"") ||
           picotron_match(&reader, "b64:") || picotron_match(&reader, "userdata(\"") ||
           reader_match(&reader, LZ4_SIGNATURE, sizeof LZ4_SIGNATURE) ||
           reader_match(&reader, PXU_SIGNATURE, sizeof PXU_SIGNATURE);
}

bool picotron_is_bank_file(const uint8_t *bytes, size_t size)
{
    Reader reader = reader_make(bytes, size);
    return starts_as_pod(reader) ||
           (has_image_size(size) && reader_match(&reader, INDEX_START, sizeof INDEX_START));
}

static bool skip_header(const PicotronContext *context, const Source *source, Reader *reader)
{
    Reader metadata;
    if (!picotron_match(reader, POD_START))
        return true;
    if (!picotron_take_until(reader, "]]", &metadata)) {
        picotron_fault(context, source, reader->end, "truncated: the POD header has no end");
        return false;
    }
    if (picotron_match(&metadata, "_format=\"raw\"")) {
        picotron_fault(context, source, 0, "not a sound bank: this POD holds text or code");
        return false;
    }
    picotron_skip_spaces(reader);
    return true;
}

/* Takes the inside of a string and a closing parenthesis, from just after the opening quote. */
static bool take_argument(const PicotronContext *context, const Source *source, Reader *reader,
                          Reader *inside)
{
    if (!picotron_take_until(reader, "\")", inside)) {
        picotron_fault(context, source, reader->end, "truncated: a string has no end");
        return false;
    }
    return true;
}

static bool is_at_end(const PicotronContext *context, const Source *source, Reader reader)
{
    picotron_skip_spaces(&reader);
    if (reader_remaining(&reader) > 0) {
        picotron_fault(context, source, reader.offset, "%zu unexpected bytes follow the data",
                       reader_remaining(&reader));
    }
    return reader_remaining(&reader) == 0;
}

/* The product of the sizes in `,W,` or `,W,H,`, which stops growing once it is too large. */
static uint64_t take_dimensions(Reader *reader)
{
    uint64_t product = 1;
    while (picotron_match(reader, ",")) {
        picotron_skip_spaces(reader);
        uint64_t size = 0;
        if (reader_peek(reader) == '"')
            break;
        while (reader_peek(reader) >= '0' && reader_peek(reader) <= '9' && size <= LARGEST_LAYER)
            size = size * 10 + (uint64_t)(reader_u8(reader) - '0');
        product = product <= LARGEST_LAYER ? product * size : product;
    }
    return product;
}

static const Source *read_text_array(const PicotronContext *context, const Source *source,
                                     Reader *reader)
{
    size_t start = reader->offset;
    if (!picotron_match(reader, "\"u8\"")) {
        picotron_fault(context, source, start, "not a sound bank: its array is not of bytes");
        return NULL;
    }
    uint64_t size = take_dimensions(reader);
    Reader digits;
    if (!picotron_match(reader, "\"")) {
        picotron_fault(context, source, reader->offset, "expected the array's size and its hex");
        return NULL;
    }
    if (!take_argument(context, source, reader, &digits))
        return NULL;
    const Source *array = picotron_unpack_hex(context, source, digits);
    if (array && array->size != size) {
        picotron_fault(context, source, start, "the array holds %zu bytes, not the %llu it states",
                       array->size, (unsigned long long)size);
        return NULL;
    }
    return array;
}

static const Source *read_array(const PicotronContext *context, const Source *source, Reader reader)
{
    const Source *array = NULL;
    if (reader_match(&reader, PXU_SIGNATURE, sizeof PXU_SIGNATURE)) {
        array = picotron_unpack_pxu(context, source, &reader);
    } else if (picotron_match(&reader, "userdata(")) {
        array = read_text_array(context, source, &reader);
    } else {
        picotron_fault(context, source, reader.offset, "not a sound bank: this POD holds %s",
                       reader_remaining(&reader) > 0 ? "no array of bytes" : "nothing");
    }
    return array && is_at_end(context, source, reader) ? array : NULL;
}

static const Source *read_packed(const PicotronContext *context, const Source *source,
                                 Reader reader)
{
    if (!reader_match(&reader, LZ4_SIGNATURE, sizeof LZ4_SIGNATURE))
        return read_array(context, source, reader);
    const Source *inner = picotron_unpack_lz4(context, source, &reader, true);
    if (!inner || !is_at_end(context, source, reader))
        return NULL;
    return read_array(context, inner, reader_make(inner->bytes, inner->size));
}

static const Source *read_payload(const PicotronContext *context, const Source *source,
                                  Reader reader)
{
    if (picotron_match(&reader, "unpod(\"")) {
        Reader inside;
        if (!take_argument(context, source, &reader, &inside) ||
            !is_at_end(context, source, reader))
            return NULL;
        reader = inside;
    }
    if (!picotron_match(&reader, "b64:"))
        return read_packed(context, source, reader);
    const Source *inner = picotron_unpack_base64(context, source, reader);
    return inner ? read_packed(context, inner, reader_make(inner->bytes, inner->size)) : NULL;
}

const Source *picotron_read_image(const PicotronContext *context, const Source *source)
{
    Reader reader = reader_make(source->bytes, source->size);
    if (!starts_as_pod(reader)) {
        if (has_image_size(source->size))
            return source;
        picotron_fault(context, source, 0,
                       "not a Picotron sound bank or cartridge: it has no known signature, and a "
                       "bare memory image has %d or %d bytes",
                       PICOTRON_OLD_IMAGE_SIZE, PICOTRON_IMAGE_SIZE);
        return NULL;
    }
    PicotronContext bounded = *context;
    if (bounded.largest_size > LARGEST_LAYER)
        bounded.largest_size = LARGEST_LAYER;
    return skip_header(context, source, &reader) ? read_payload(&bounded, source, reader) : NULL;
}
