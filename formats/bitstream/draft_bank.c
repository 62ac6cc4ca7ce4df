/* Both forms are a bank of three lists of chunks, so one walk converts either way. */
#include "formats/bitstream/draft_bank.h"

#include <string.h>

enum { TAG_BYTES = 4, SIZE_BYTES = 4, LIST_LEVELS = 2 };

/* The widths of a record's fields in bytes; `n` is a name, which keeps its order. */
static const struct {
    const char *tag, *fields;
} RECORDS[] = {
    {"ifil", "2"}, {"iver", "2"}, {"smpl", "2"}, {"phdr", "n222444"},
    {"pbag", "2"}, {"pmod", "2"}, {"pgen", "2"}, {"inst", "n2"},
    {"ibag", "2"}, {"imod", "2"}, {"igen", "2"}, {"shdr", "n444441122"},
};
enum { NAME_BYTES = 20 };

static bool swap_records(Buffer *out, const uint8_t *tag, Reader body)
{
    const char *fields = "1";
    for (size_t n = 0; n < sizeof RECORDS / sizeof *RECORDS; n++)
        if (memcmp(tag, RECORDS[n].tag, TAG_BYTES) == 0)
            fields = RECORDS[n].fields;
    while (reader_remaining(&body) > 0) {
        for (const char *field = fields; *field; field++) {
            size_t width = *field == 'n' ? NAME_BYTES : (size_t)(*field - '0');
            const uint8_t *bytes = reader_bytes(&body, width);
            if (!bytes)
                return false;
            uint8_t *swapped = buffer_extend(out, width);
            for (size_t n = 0; n < width; n++)
                swapped[n] = bytes[*field == 'n' ? n : width - 1 - n];
        }
    }
    return true;
}

static void set_size(Buffer *out, size_t place, bool is_riff)
{
    size_t size = out->size - place - SIZE_BYTES;
    for (unsigned n = 0; n < SIZE_BYTES; n++)
        out->bytes[place + (is_riff ? n : SIZE_BYTES - 1 - n)] = (uint8_t)(size >> (8 * n));
}

static bool convert_chunk(Buffer *out, Reader *in, unsigned level, bool to_riff)
{
    const uint8_t *tag = reader_bytes(in, TAG_BYTES);
    size_t size = to_riff ? reader_u32be(in) : reader_u32le(in);
    Reader body = reader_slice(in, size);
    if (size % 2 != 0 && reader_remaining(in) > 0)
        reader_skip(in, 1);
    bool is_list = level < LIST_LEVELS;
    if (is_list && !to_riff && tag && level > 0 && memcmp(tag, "LIST", TAG_BYTES) != 0)
        return !body.failed;
    if (is_list && !to_riff)
        tag = reader_bytes(&body, TAG_BYTES);
    if (!tag || body.failed)
        return false;

    const void *wrapper = level == 0 ? "RIFF" : "LIST";
    buffer_append(out, is_list && to_riff ? wrapper : tag, TAG_BYTES);
    size_t size_place = out->size;
    buffer_extend(out, SIZE_BYTES);
    if (is_list && to_riff)
        buffer_append(out, tag, TAG_BYTES);
    bool fits = is_list || swap_records(out, tag, body);
    while (is_list && fits && reader_remaining(&body) > 0)
        fits = convert_chunk(out, &body, level + 1, to_riff);
    set_size(out, size_place, to_riff);
    buffer_extend(out, (out->size - size_place) % 2);
    return fits;
}

bool draft_bank_from_soundfont(Buffer *out, Reader soundfont)
{
    return convert_chunk(out, &soundfont, 0, false);
}

bool draft_bank_to_soundfont(Buffer *out, Reader bank)
{
    return convert_chunk(out, &bank, 0, true);
}
