/* Times Jagex or sfg sounds on one thread, beside the tests' model of the original engine.
 *
 *     effects jagex|sfg [FILE...]
 *
 * Without files it makes up sounds. Each sound is a piece of its own, so saol's time includes
 * translating and compiling it. Times are processor seconds, the best of several runs. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "api/saol.h"
#include "formats/jagex/reader.h"
#include "formats/sfg/reader.h"
#include "support/limits.h"
#include "tests/jagex/model.h"
#include "tests/jagex/sounds.h"
#include "tests/sfg/model.h"
#include "tests/sfg/sounds.h"

enum {
    RUNS = 5,
    MADE_UP_SOUNDS = 60,
    LONGEST_JAGEX_MS = 1500,
    LONGEST_SFG_MS = 700,
    FRAMES_AT_ONCE = 4096,
    MEBIBYTE = 1 << 20
};

typedef struct Bench {
    Arena *arena;
    Diagnostics *diagnostics;
    const char *kind;
    char **paths; /* ending in NULL */
    bool is_jagex;
    const JagexTables *tables; /* the original makes these once */
    LIST(const Source *) sounds;
} Bench;

typedef struct Cost {
    double audio_seconds, seconds, compile_seconds, peak_bytes;
} Cost;

typedef void Player(const Bench *bench, const Source *sound, Cost *cost);

static _Noreturn void fail(const char *name, const char *problem)
{
    fprintf(stderr, "%s: %s\n", name, problem);
    exit(EXIT_FAILURE);
}

static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static Buffer read_file(Arena *arena, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        fail(path, "cannot be read");
    Buffer bytes = {.arena = arena};
    for (int byte = getc(file); byte != EOF; byte = getc(file))
        buffer_append_byte(&bytes, (uint8_t)byte);
    fclose(file);
    return bytes;
}

static Buffer make_up(const Bench *bench, unsigned seed)
{
    if (bench->is_jagex) {
        JagexSound sound = jagex_random_sound(bench->arena, seed, LONGEST_JAGEX_MS, false);
        return jagex_file(bench->arena, &sound);
    }
    Buffer text = {.arena = bench->arena};
    buffer_append_text(&text, sfg_random_sound(bench->arena, seed, LONGEST_SFG_MS));
    return text;
}

static void gather_sounds(Bench *bench)
{
    for (unsigned i = 0; bench->paths[0] ? bench->paths[i] != NULL : i < MADE_UP_SOUNDS; i++) {
        const char *path = bench->paths[0] ? bench->paths[i] : NULL;
        Buffer file = path ? read_file(bench->arena, path) : make_up(bench, i + 1);
        LIST_PUSH(bench->arena, &bench->sounds,
                  source_binary(bench->arena, path ? path : "made up", file.bytes, file.size));
    }
}

static void play_with_saol(const Bench *bench, const Source *sound, Cost *cost)
{
    double start = processor_seconds();
    SaolPiece *piece = saol_piece_create();
    saol_piece_set_option(piece, SAOL_OPTION_THREADS, 1);
    saol_piece_add_memory(piece, sound->name, sound->bytes, sound->size, bench->kind);
    saol_piece_compile(piece);
    cost->compile_seconds += processor_seconds() - start;
    SaolPlayer *player = saol_player_create(piece);
    if (!player)
        fail(sound->name, "does not play");
    float samples[FRAMES_AT_ONCE];
    for (size_t frames = FRAMES_AT_ONCE; frames == FRAMES_AT_ONCE;) {
        frames = saol_player_render(player, samples, FRAMES_AT_ONCE);
        cost->audio_seconds += (double)frames / saol_player_rate(player);
    }
    cost->peak_bytes =
        fmax(cost->peak_bytes, saol_player_statistic(player, SAOL_STATISTIC_PEAK_MEMORY));
    saol_player_destroy(player);
    saol_piece_destroy(piece);
}

static void play_with_model(const Bench *bench, const Source *sound, Cost *cost)
{
    Arena *arena = arena_child(bench->arena);
    SfgSounds sfg = {0};
    if (bench->is_jagex) {
        const JagexSound *jagex = jagex_read(arena, bench->diagnostics, sound);
        cost->audio_seconds += (double)jagex_model(arena, bench->tables, jagex).frames / JAGEX_RATE;
    } else if (sfg_read(arena, bench->diagnostics, sound, &sfg)) {
        for (size_t i = 0; i < sfg.count; i++)
            cost->audio_seconds += (double)sfg_model(arena, &sfg.items[i]).frames / SFG_RATE;
    }
    arena_free(arena);
}

static Cost best_cost(const Bench *bench, Player *play)
{
    Cost best = {.seconds = INFINITY};
    for (int run = 0; run < RUNS; run++) {
        Cost cost = {0};
        double start = processor_seconds();
        for (size_t i = 0; i < bench->sounds.count; i++)
            play(bench, bench->sounds.items[i], &cost);
        cost.seconds = processor_seconds() - start;
        best = cost.seconds < best.seconds ? cost : best;
    }
    return best;
}

static void run_bench(void *context)
{
    Bench *bench = context;
    bench->tables = jagex_model_tables(bench->arena);
    gather_sounds(bench);
    /* saol goes first, and stops the run at a file that cannot be read. */
    Cost ours = best_cost(bench, play_with_saol);
    Cost model = best_cost(bench, play_with_model);
    printf("%zu %s sounds%s, %.1f s in all\n\n", bench->sounds.count, bench->kind,
           bench->paths[0] ? "" : ", made up", ours.audio_seconds);
    printf("| Player | Seconds | Of that, compiling | Times real time | Peak MiB |\n");
    printf("|---|---|---|---|---|\n");
    printf("| saol | %.3f | %.3f | %.0f | %.1f |\n", ours.seconds, ours.compile_seconds,
           ours.audio_seconds / ours.seconds, ours.peak_bytes / MEBIBYTE);
    printf("| The original's formulas in C | %.3f | | %.0f | %.1f |\n", model.seconds,
           model.audio_seconds / model.seconds,
           (double)arena_memory(bench->arena)->peak / MEBIBYTE);
}

int main(int argc, char **argv)
{
    if (argc < 2 || (strcmp(argv[1], "jagex") != 0 && strcmp(argv[1], "sfg") != 0))
        fail("usage", "effects jagex|sfg [FILE...]");
    Memory memory;
    memory_init(&memory, limits_default().memory);
    Bench bench = {.arena = arena_create(&memory),
                   .diagnostics = diagnostics_create(),
                   .kind = argv[1],
                   .paths = argv + 2,
                   .is_jagex = strcmp(argv[1], "jagex") == 0};
    if (!bench.arena || !bench.diagnostics || !arena_try(bench.arena, run_bench, &bench))
        fail(argv[1], "out of memory");
    diagnostics_destroy(bench.diagnostics);
    arena_free(bench.arena);
    return EXIT_SUCCESS;
}
