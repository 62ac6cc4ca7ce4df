/* Renders SAOL and SASL text through the public API. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/buffer.h"
#include "support/list.h"
#include "tests/harness.h"

enum { FRAMES_AT_ONCE = 1000, LARGEST_SEED = 1 << 15 };

static void destroy_piece(void *piece)
{
    saol_piece_destroy(piece);
}

static void destroy_player(void *player)
{
    saol_player_destroy(player);
}

/* Named by its FNV-1a hash, so that each is kept once. */
static void keep_seed(const void *bytes, size_t size)
{
    const char *folder = getenv("SAOL_FUZZ_SEEDS");
    if (!folder || size > LARGEST_SEED)
        return;
    uint32_t hash = 2166136261U;
    for (size_t n = 0; n < size; n++)
        hash = (hash ^ ((const uint8_t *)bytes)[n]) * 16777619U;
    FILE *file = fopen(arena_format(test_arena(), "%s/%08x", folder, hash), "wb");
    REQUIRE(file);
    bool is_written = fwrite(bytes, 1, size, file) == size;
    REQUIRE(fclose(file) == 0 && is_written);
}

void test_add_file(SaolPiece *piece, const char *name, const void *bytes, size_t size)
{
    keep_seed(bytes, size);
    saol_piece_add_memory(piece, name, bytes, size, NULL);
}

void test_add_text(SaolPiece *piece, const char *orchestra, const char *score)
{
    if (orchestra) {
        const char *both = arena_format(test_arena(), "%s\f%s", orchestra, score ? score : "");
        keep_seed(both, strlen(both));
        saol_piece_add_memory(piece, "test.saol", orchestra, strlen(orchestra), "saol");
    }
    if (score) {
        keep_seed(score, strlen(score));
        saol_piece_add_memory(piece, "test.sasl", score, strlen(score), "sasl");
    }
}

SaolPiece *test_piece(const char *orchestra, const char *score)
{
    SaolPiece *piece = saol_piece_create();
    REQUIRE(piece);
    arena_defer(test_arena(), destroy_piece, piece);
    test_add_text(piece, orchestra, score);
    return piece;
}

SaolPlayer *test_player(SaolPiece *piece)
{
    SaolPlayer *player = saol_player_create(piece);
    if (!player)
        test_abandon(__FILE__, __LINE__, test_piece_messages(piece));
    arena_defer(test_arena(), destroy_player, player);
    return player;
}

const char *test_piece_messages(const SaolPiece *piece)
{
    static const char *const severities[] = {"error", "warning", "note"};
    Buffer text = {.arena = test_arena()};
    SaolDiagnostic item;
    for (size_t i = 0; saol_piece_diagnostic(piece, i, &item); i++) {
        if (item.line)
            buffer_format(&text, "%s:%u:%u: ", item.file, item.line, item.column);
        else if (item.file && item.offset != SAOL_WHOLE_FILE)
            buffer_format(&text, "%s: byte %u: ", item.file, item.offset);
        else if (item.file)
            buffer_format(&text, "%s: ", item.file);
        buffer_format(&text, "%s: %s\n", severities[item.severity], item.message);
    }
    return buffer_text(&text);
}

static void keep_printed(void *buffer, const char *text, size_t length)
{
    buffer_append(buffer, text, length);
}

Rendering render_piece(SaolPiece *piece)
{
    Rendering result = {0};
    Buffer printed = {.arena = test_arena()};
    LIST(float) samples = {0};
    LIST_RESERVE(test_arena(), &samples, 1);
    SaolPlayer *player = saol_player_create(piece);
    if (player) {
        saol_player_set_print(player, keep_printed, &printed);
        result.rate = saol_player_rate(player);
        result.channels = saol_player_channels(player);
        for (size_t got = FRAMES_AT_ONCE; got == FRAMES_AT_ONCE; result.frames += got) {
            LIST_RESERVE(test_arena(), &samples, (result.frames + got) * result.channels);
            got = saol_player_render(player, samples.items + result.frames * result.channels, got);
        }
        result.played = !saol_player_has_failed(player);
        saol_player_destroy(player);
    }
    result.samples = samples.items;
    result.errors = saol_piece_error_count(piece);
    result.messages = test_piece_messages(piece);
    result.printed = buffer_text(&printed);
    return result;
}

Rendering render_text(const char *orchestra, const char *score)
{
    Rendering result = render_piece(test_piece(orchestra, score));
    if (!result.played || result.errors)
        test_abandon(__FILE__, __LINE__, result.messages);
    return result;
}

bool renderings_equal(Rendering a, Rendering b)
{
    return a.frames == b.frames && a.channels == b.channels && a.rate == b.rate &&
           memcmp((const void *)a.samples, (const void *)b.samples,
                  a.frames * a.channels * sizeof(float)) == 0;
}
