/* The simplest writer of each container. */
#include "tests/picotron/packers.h"

#include <lz4.h>
#include <png.h>
#include <string.h>

#include "tests/picotron/image.h"

Buffer bytes_of(const void *bytes, size_t size)
{
    Buffer out = {.arena = test_arena()};
    buffer_append(&out, bytes, size);
    return out;
}

Buffer between(const char *before, Buffer inside, const char *after)
{
    Buffer out = bytes_of(before, strlen(before));
    buffer_append(&out, inside.bytes, inside.size);
    buffer_append_text(&out, after);
    return out;
}

Buffer as_hex(Buffer bytes)
{
    Buffer out = {.arena = test_arena()};
    for (size_t i = 0; i < 2 * bytes.size; i++) {
        unsigned nibble = (unsigned)bytes.bytes[i / 2] >> (i % 2 ? 0 : 4) & 15;
        buffer_append_byte(&out, (uint8_t) "0123456789abcdef"[nibble]);
    }
    return out;
}

Buffer as_base64(Buffer bytes)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";
    Buffer out = {.arena = test_arena()};
    for (size_t bit = 0; bit < 8 * bytes.size; bit += 6) {
        size_t at = bit / 8;
        unsigned pair = bytes.bytes[at] * 256U + (at + 1 < bytes.size ? bytes.bytes[at + 1] : 0U);
        buffer_append_byte(&out, (uint8_t)digits[pair >> (10 - bit % 8) & 63]);
    }
    while (out.size % 4 != 0)
        buffer_append_byte(&out, '=');
    return out;
}

static Buffer lz4_block(Buffer bytes)
{
    int room = LZ4_compressBound((int)bytes.size);
    char *block = arena_allocate(test_arena(), (size_t)room);
    int size = LZ4_compress_default((const char *)bytes.bytes, block, (int)bytes.size, room);
    return bytes_of(block, (size_t)size);
}

Buffer as_lz4(Buffer bytes)
{
    Buffer block = lz4_block(bytes);
    Buffer out = bytes_of("lz4", 4);
    buffer_append_le(&out, block.size, 4);
    buffer_append_le(&out, bytes.size, 4);
    buffer_append(&out, block.bytes, block.size);
    return out;
}

/* Every value is a literal, so the cache is never used. */
static void append_run(Buffer *out, uint8_t value, size_t run, unsigned slot_bits)
{
    size_t longest = 256U >> slot_bits;
    size_t first = run < longest ? run : longest;
    buffer_append_byte(out, (uint8_t)((first - 1) << slot_bits | ((1U << slot_bits) - 1)));
    buffer_append_byte(out, value);
    if (first == longest) {
        for (run -= longest; run >= 255; run -= 255)
            buffer_append_byte(out, 255);
        buffer_append_byte(out, (uint8_t)run);
    }
}

Buffer as_pxu(Buffer bytes, unsigned method)
{
    Buffer out = bytes_of("pxu", 4);
    buffer_append_le(&out, method << 12 | 0x803, 2);
    buffer_append_le(&out, bytes.size, 4);
    if (method == 1) {
        buffer_append(&out, bytes.bytes, bytes.size);
        return out;
    }
    unsigned slot_bits = method == 2 ? 4 : 0;
    buffer_append_byte(&out, (uint8_t)slot_bits);
    for (size_t at = 0, end = 0; at < bytes.size; at = end) {
        while (end < bytes.size && bytes.bytes[end] == bytes.bytes[at])
            end++;
        append_run(&out, bytes.bytes[at], end - at, slot_bits);
    }
    return out;
}

Buffer as_sfx(const uint8_t *image)
{
    return between("--[[pod,revision=1]]", as_lz4(as_pxu(bytes_of(image, IMAGE_SIZE), 2)), "");
}

Buffer as_text_cartridge(const Member *members, size_t count, const char *line_end)
{
    Buffer out = {.arena = test_arena()};
    buffer_format(&out, "picotron cartridge // www.picotron.net%sversion 2%s%s", line_end, line_end,
                  line_end);
    for (size_t i = 0; i < count; i++) {
        buffer_format(&out, ":: %s%s", members[i].path, line_end);
        Buffer body = between("b64$", as_base64(members[i].contents), "");
        for (size_t at = 0; members[i].contents.size > 0 && at < body.size; at += 76)
            buffer_format(&out, "%.76s%s", buffer_text(&body) + at, line_end);
    }
    buffer_format(&out, ":: [eoc]%s", line_end);
    return out;
}

Buffer as_rom(const Member *members, size_t count)
{
    Buffer tree = {.arena = test_arena()};
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(members[i].path);
        size_t size = members[i].contents.size;
        buffer_append(&tree, members[i].path, length + 1);
        if (members[i].path[length - 1] != '/') {
            buffer_append_le(&tree, size < 255 ? size : size << 8 | 255, size < 255 ? 1 : 5);
            buffer_append(&tree, members[i].contents.bytes, size);
        }
    }
    Buffer block = lz4_block(tree);
    Buffer out = bytes_of("p64\2", 4);
    buffer_append_le(&out, block.size, 4);
    buffer_append(&out, block.bytes, block.size);
    return out;
}

Buffer as_png(Buffer rom, unsigned width)
{
    png_image picture = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = 384, .format = PNG_FORMAT_RGBA};
    uint8_t *pixels = arena_allocate(test_arena(), PNG_IMAGE_SIZE(picture));
    memset(pixels, 0xa8, PNG_IMAGE_SIZE(picture));
    for (size_t bit = 0; bit < 8 * rom.size; bit++) {
        unsigned value = (unsigned)rom.bytes[bit / 8] >> bit % 8 & 1;
        pixels[bit / 11 * 4 + bit % 11 / 3] |= (uint8_t)(value << bit % 11 % 3);
    }
    png_alloc_size_t size = PNG_IMAGE_SIZE(picture);
    void *file = arena_allocate(test_arena(), size);
    REQUIRE(png_image_write_to_memory(&picture, file, &size, 0, pixels, 0, NULL));
    return bytes_of(file, size);
}
