/* Reads the picture through libpng's row interface, since the simple one corrects gamma, which
 * would change the very bits that matter. */
#include "formats/picotron/label.h"

#include <limits.h>
#include <png.h>
#include <string.h>

#include "support/reader.h"
#include "support/text.h"

enum {
    LABEL_WIDTH = 512,
    LABEL_HEIGHT = 384,
    COMPONENTS = 4,
    ROW_BYTES = LABEL_WIDTH * COMPONENTS,
    PICTURE_BYTES = ROW_BYTES * LABEL_HEIGHT,
    SIGNATURE_BYTES = 8,
    LONGEST_COMPLAINT = 160
};

/* Of red, green, blue and alpha. */
static const unsigned HIDDEN_BITS[COMPONENTS] = {3, 3, 3, 2};

typedef struct Decoding {
    Reader reader;
    png_bytep rows[LABEL_HEIGHT];
    char complaint[LONGEST_COMPLAINT];
} Decoding;

bool picotron_is_png(const uint8_t *bytes, size_t size)
{
    return size >= SIGNATURE_BYTES && png_sig_cmp(bytes, 0, SIGNATURE_BYTES) == 0;
}

static void supply_bytes(png_structp png, png_bytep out, size_t size)
{
    Decoding *decoding = png_get_io_ptr(png);
    const uint8_t *bytes = reader_bytes(&decoding->reader, size);
    if (!bytes)
        png_error(png, "it is truncated");
    memcpy(out, bytes, size);
}

static void give_up(png_structp png, png_const_charp message)
{
    Decoding *decoding = png_get_error_ptr(png);
    text_format(decoding->complaint, sizeof decoding->complaint, "%s", message);
    png_longjmp(png, 1);
}

/* libpng would print it. */
static void ignore_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static bool read_rows(png_structp png, png_infop info, Decoding *decoding)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_read_fn(png, decoding, supply_bytes);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, info);
    if (png_get_image_width(png, info) != LABEL_WIDTH ||
        png_get_image_height(png, info) != LABEL_HEIGHT)
        png_error(png, "it is not 512 by 384 pixels");
    if (png_get_color_type(png, info) != PNG_COLOR_TYPE_RGBA ||
        png_get_bit_depth(png, info) != CHAR_BIT)
        png_error(png, "it is not 8-bit RGBA");
    png_set_interlace_handling(png);
    png_read_image(png, decoding->rows);
    return true;
}

/* Packs the hidden bits, the least significant first, over the start of the picture. */
static size_t gather_hidden_bits(uint8_t *picture)
{
    size_t size = 0;
    unsigned pending = 0;
    unsigned pending_bits = 0;
    for (size_t at = 0; at < PICTURE_BYTES; at++) {
        unsigned bits = HIDDEN_BITS[at % COMPONENTS];
        pending |= (picture[at] & ((1U << bits) - 1)) << pending_bits;
        pending_bits += bits;
        if (pending_bits >= CHAR_BIT) {
            picture[size++] = (uint8_t)pending;
            pending >>= CHAR_BIT;
            pending_bits -= CHAR_BIT;
        }
    }
    return size;
}

const Source *picotron_read_label(const PicotronContext *context, const Source *source)
{
    uint8_t *picture = ARENA_ARRAY(context->arena, uint8_t, PICTURE_BYTES);
    Decoding decoding = {.reader = reader_make(source->bytes, source->size),
                         .complaint = "out of memory"};
    for (size_t row = 0; row < LABEL_HEIGHT; row++)
        decoding.rows[row] = picture + row * ROW_BYTES;
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, &decoding, give_up, ignore_warning);
    png_infop info = png_create_info_struct(png);
    bool is_read = info && read_rows(png, info, &decoding);
    png_destroy_read_struct(&png, &info, NULL);
    if (!is_read) {
        picotron_fault(context, source, decoding.reader.offset,
                       "this picture is not a Picotron cartridge: %s", decoding.complaint);
        return NULL;
    }
    return picotron_layer(context, source, "hidden data", picture, gather_hidden_bits(picture));
}
