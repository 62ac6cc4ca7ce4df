/* The text cartridge lists its members between ":: path" lines. The other forms all hold a ROM:
 * an LZ4 block of paths, sizes and contents. */
#include "formats/picotron/cartridge.h"

#include <string.h>

#include "formats/picotron/label.h"
#include "formats/picotron/packing.h"
#include "formats/picotron/pod.h"
#include "support/text.h"

enum { CARTRIDGE_VERSION = 2, LONG_SIZE_MARK = 255 };

static const char UTF8_MARK[] = "\xef\xbb\xbf";
static const char TEXT_SIGNATURE[] = "picotron cartridge";
static const char ROM_SIGNATURE[] = "p64";
static const char HTML_VARIABLE[] = "p64cart_str=\"";
static const char ROM_SIGNATURE_IN_HEX[] = "703634";

static bool is_text_cartridge(Reader reader)
{
    picotron_match(&reader, UTF8_MARK);
    return picotron_match(&reader, TEXT_SIGNATURE);
}

/* Text may start with the same letters, but no text has a version byte. */
static bool is_rom(Reader reader)
{
    return picotron_match(&reader, ROM_SIGNATURE) && reader_peek(&reader) < '\t';
}

/* Moves to the hex of the ROM. The player's script names the variable too. */
static bool find_exported_rom(Reader *reader)
{
    Reader before;
    while (picotron_take_until(reader, HTML_VARIABLE, &before)) {
        Reader ahead = *reader;
        if (picotron_match(&ahead, ROM_SIGNATURE_IN_HEX))
            return true;
    }
    return false;
}

bool picotron_is_cartridge(const uint8_t *bytes, size_t size)
{
    Reader reader = reader_make(bytes, size);
    return is_text_cartridge(reader) || is_rom(reader) || picotron_is_png(bytes, size) ||
           find_exported_rom(&reader);
}

static const char *remaining_text(Arena *arena, Reader reader)
{
    size_t length = reader_remaining(&reader);
    return arena_substring(arena, (const char *)reader_bytes(&reader, length), length);
}

static void add_member(const PicotronContext *context, const char *cartridge, const char *path,
                       Reader body, bool is_base64, PicotronMembers *members)
{
    if (!text_ends_with_folded(path, ".sfx"))
        return;
    size_t size = reader_remaining(&body);
    const char *name = arena_format(context->arena, "%s:%s", cartridge, path);
    const Source *source = source_binary(context->arena, name, reader_bytes(&body, size), size);
    LIST_PUSH(context->arena, members, (PicotronMember){path, source, is_base64});
}

/* Takes a line, and gives it without its end. */
static Reader take_line(Reader *reader)
{
    Reader line;
    if (!picotron_take_until(reader, "\n", &line))
        line = reader_slice(reader, reader_remaining(reader));
    if (line.end > line.offset && line.bytes[line.end - 1] == '\r')
        line.end--;
    return line;
}

static bool read_text(const PicotronContext *context, const Source *source,
                      PicotronMembers *members)
{
    Reader reader = reader_make(source->bytes, source->size);
    Reader body;
    bool has_next = picotron_take_until(&reader, "\n:: ", &body);
    while (has_next) {
        Reader line = take_line(&reader);
        const char *path = remaining_text(context->arena, line);
        if (strcmp(path, "[eoc]") == 0)
            return true;
        /* The line end stays, since an empty member shares it with the next marker. */
        reader_seek(&reader, line.end);
        has_next = picotron_take_until(&reader, "\n:: ", &body);
        if (!has_next)
            body = reader;
        picotron_skip_spaces(&body);
        bool is_base64 = picotron_match(&body, "b64$");
        add_member(context, source->name, path, body, is_base64, members);
    }
    report_warning(context->diagnostics, position_at(source, source->size),
                   "the cartridge is truncated: it does not end with \":: [eoc]\"");
    return true;
}

static bool read_rom_members(const PicotronContext *context, const char *cartridge,
                             const Source *tree, PicotronMembers *members)
{
    Reader reader = reader_make(tree->bytes, tree->size);
    while (reader_remaining(&reader) > 0) {
        size_t start = reader.offset;
        const char *path = (const char *)tree->bytes + start;
        size_t length = strnlen(path, reader_remaining(&reader));
        reader_skip(&reader, length + 1);
        if (!reader.failed && length > 0 && path[length - 1] == '/')
            continue;
        size_t size = reader_u8(&reader);
        Reader body = reader_slice(&reader, size == LONG_SIZE_MARK ? reader_u32le(&reader) : size);
        if (reader.failed) {
            picotron_fault(context, tree, start, "truncated in the member \"%s\"",
                           arena_substring(context->arena, path, length));
            return false;
        }
        add_member(context, cartridge, path, body, false, members);
    }
    return true;
}

static bool read_rom(const PicotronContext *context, const char *cartridge, const Source *rom,
                     PicotronMembers *members)
{
    Reader reader = reader_make(rom->bytes, rom->size);
    if (!picotron_match(&reader, ROM_SIGNATURE)) {
        picotron_fault(context, rom, 0, "no cartridge with files is hidden in this picture");
        return false;
    }
    unsigned version = reader_u8(&reader);
    if (version != CARTRIDGE_VERSION && !reader.failed) {
        report_warning(context->diagnostics, position_at(rom, reader.offset - 1),
                       "cartridge version %u is unknown, and is read as version %d", version,
                       CARTRIDGE_VERSION);
    }
    const Source *tree = picotron_unpack_lz4(context, rom, &reader, false);
    return tree && read_rom_members(context, cartridge, tree, members);
}

static const Source *read_exported_rom(const PicotronContext *context, const Source *source)
{
    Reader reader = reader_make(source->bytes, source->size);
    Reader digits;
    if (!find_exported_rom(&reader) || !picotron_take_until(&reader, "\"", &digits)) {
        picotron_fault(context, source, source->size, "truncated in the exported cartridge");
        return NULL;
    }
    return picotron_unpack_hex(context, source, digits);
}

bool picotron_read_cartridge(const PicotronContext *context, const Source *source,
                             PicotronMembers *members)
{
    Reader reader = reader_make(source->bytes, source->size);
    if (is_text_cartridge(reader))
        return read_text(context, source, members);
    const Source *rom = source;
    if (picotron_is_png(source->bytes, source->size))
        rom = picotron_read_label(context, source);
    else if (!is_rom(reader))
        rom = read_exported_rom(context, source);
    return rom && read_rom(context, source->name, rom, members);
}

const Source *picotron_member_image(const PicotronContext *context, const PicotronMember *member)
{
    const Source *file = member->source;
    if (member->is_base64)
        file = picotron_unpack_base64(context, file, reader_make(file->bytes, file->size));
    return file ? picotron_read_image(context, file) : NULL;
}
