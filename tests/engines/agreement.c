/* Renders one piece in every way there is. */
#include "tests/engines/agreement.h"

#include "tests/runtime/stage.h"

enum { VERSION_SIZE = 200, MOST_FRAMES = 4096 };

typedef struct {
    const char *name;
    SaolEngine engine;
    size_t level;
    unsigned threads;
} Way;

/* Through the API, threads would be used only where they pay. */
static Rendering render_on_threads(const char *orchestra, const char *score, Way way)
{
    return stage_play_on(stage_piece(orchestra, score), way.threads, MOST_FRAMES, MOST_FRAMES);
}

static Rendering render(const char *orchestra, const char *score, Way way)
{
    SaolPiece *piece = test_piece(orchestra, score);
    saol_piece_set_option(piece, SAOL_OPTION_ENGINE, way.engine);
    saol_piece_set_option(piece, SAOL_OPTION_INSTRUCTION_SET, (double)way.level);
    saol_piece_set_option(piece, SAOL_OPTION_THREADS, 1);
    return render_piece(piece);
}

Rendering render_every_way(const char *orchestra, const char *score, int turn,
                           const char **dissenter)
{
    Way ways[SIMD_TURNS + 2];
    size_t levels = 0;
    do {
        ways[levels] = (Way){"vector", SAOL_ENGINE_VECTOR, levels, 1};
    } while (saol_instruction_set(++levels));
    size_t count = levels;
    ways[count++] = (Way){"vector", SAOL_ENGINE_VECTOR, levels - 1, 3};
    char version[VERSION_SIZE];
    if (turn >= 0 && saol_native_version(version, sizeof version))
        ways[count++] = (Way){"native", SAOL_ENGINE_NATIVE, (size_t)turn % levels, 1};

    Rendering expected = render(orchestra, score, (Way){"reference", SAOL_ENGINE_REFERENCE, 0, 1});
    *dissenter = NULL;
    for (size_t i = 0; i < count && expected.played && !*dissenter; i++) {
        Rendering actual =
            (ways[i].threads > 1 ? render_on_threads : render)(orchestra, score, ways[i]);
        if (!renderings_equal(actual, expected)) {
            *dissenter = arena_format(test_arena(), "the %s engine differs (%s, %u threads) %s",
                                      ways[i].name, saol_instruction_set(ways[i].level),
                                      ways[i].threads, actual.played ? "" : actual.messages);
        }
    }
    return expected;
}
