#include "tests/bitstream/streams.h"

#include <stdlib.h>
#include <string.h>

#include "support/number.h"
#include "support/text.h"

static void add_text(Buffer *out, const char *text)
{
    for (; *text; text++)
        buffer_append_bits(out, (uint8_t)*text, 8);
}

static void add_field(Buffer *out, const char *field)
{
    if (field[0] == '#') {
        buffer_append_bits(out, (uint32_t)strtoul(field + 1, NULL, 16), 8);
    } else if (field[0] == '@') {
        buffer_append_bits(out, 0xF00000 | (uint32_t)strtoul(field + 1, NULL, 10), 24);
    } else if (field[0] == '\'') {
        add_text(out, field + 1);
    } else if (field[0] == 'n') {
        buffer_append_bits(out, (uint32_t)strlen(field + 2), 4);
        add_text(out, field + 2);
    } else if (field[0] == 'f') {
        buffer_append_bits(out, float_to_bits(strtof(field + 2, NULL)), 32);
    } else if (strchr(field, ':')) {
        buffer_append_bits(out, (uint32_t)strtoll(strchr(field, ':') + 1, NULL, 0),
                           (unsigned)strtoul(field, NULL, 10));
    } else {
        buffer_append_bits(out, (uint32_t)strtoul(field, NULL, 2), (unsigned)strlen(field));
    }
}

Buffer bits(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *fields = arena_vformat(test_arena(), format, arguments);
    va_end(arguments);
    Buffer out = {.arena = test_arena()};
    while (fields) {
        const char *field = strsep(&fields, " ");
        if (*field)
            add_field(&out, field);
    }
    return out;
}

SaolPiece *piece_of_stream(Buffer stream)
{
    SaolPiece *piece = test_piece(NULL, NULL);
    test_add_file(piece, "test.mp4", buffer_text(&stream), stream.size);
    return piece;
}

static void require_success(bool succeeded, const SaolPiece *piece)
{
    CHECK_THAT(succeeded, "%s", test_piece_messages(piece));
    REQUIRE(succeeded);
}

Buffer encoded(SaolPiece *piece, SaolContainer container, unsigned flags)
{
    require_success(saol_piece_encode(piece, container, flags), piece);
    Buffer stream = {.arena = test_arena()};
    buffer_append(&stream, saol_piece_product(piece, 0)->bytes, saol_piece_product(piece, 0)->size);
    return stream;
}

Rendering played(SaolPiece *piece)
{
    saol_piece_set_option(piece, SAOL_OPTION_THREADS, 1);
    Rendering sound = render_piece(piece);
    require_success(sound.played && sound.errors == 0, piece);
    return sound;
}

Stream read_back(Buffer stream)
{
    StreamInput input = {test_arena(), test_diagnostics(),
                         source_binary(test_arena(), "test.mp4", stream.bytes, stream.size),
                         DIALECT_FINAL};
    Stream contents;
    bool is_read = stream_read_file(&input, &contents);
    CHECK_THAT(is_read, "%s", test_messages(test_diagnostics()));
    REQUIRE(is_read);
    return contents;
}

SaolPiece *decoded(Buffer stream)
{
    SaolPiece *decoder = piece_of_stream(stream);
    require_success(saol_piece_decode(decoder), decoder);
    SaolPiece *piece = test_piece(NULL, NULL);
    for (size_t n = 0; saol_piece_product(decoder, n); n++) {
        const SaolProduct *file = saol_piece_product(decoder, n);
        test_add_file(piece, file->name, file->bytes, file->size);
    }
    return piece;
}

const char *decoded_text(Buffer stream, const char *ending)
{
    SaolPiece *decoder = piece_of_stream(stream);
    require_success(saol_piece_decode(decoder), decoder);
    size_t n = 0;
    while (saol_piece_product(decoder, n) &&
           !text_ends_with_folded(saol_piece_product(decoder, n)->name, ending))
        n++;
    const SaolProduct *file = saol_piece_product(decoder, n);
    REQUIRE(file);
    return arena_substring(test_arena(), (const char *)file->bytes, file->size);
}

double level_in(Rendering sound, size_t period)
{
    REQUIRE(period * PERIOD < sound.frames);
    return sound.samples[period * PERIOD] * 128;
}
