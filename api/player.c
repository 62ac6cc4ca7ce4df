/* Makes players, and draws sound from them. */
#include "api/player.h"

#include <math.h>
#include <string.h>

#include "api/stream.h"
#include "runtime/bank/bank_synthesizer.h"

static const Sample *find_sample(void *context, const char *name, Position position)
{
    (void)position;
    const SaolPlayer *player = context;
    return stream_player_find_sample(player, name);
}

static void print(void *context, const char *text, size_t length)
{
    const SaolPlayer *player = context;
    if (player->print)
        player->print(player->print_context, text, length);
}

static size_t read_from_host(void *context, float *samples, size_t frames)
{
    const SaolPlayer *player = context;
    size_t got = player->input ? player->input(player->input_context, samples, frames) : 0;
    if (got > frames)
        got = frames;
    for (size_t i = 0; i < got * player->input_channels; i++)
        samples[i] = isfinite(samples[i]) ? samples[i] : 0;
    return got;
}

static size_t read_at_own_rate(SaolPlayer *player, float *samples, size_t frames)
{
    return player->input_resampler ? resampler_read(player->input_resampler, samples, frames)
                                   : read_from_host(player, samples, frames);
}

static size_t read_input(void *context, float *samples, size_t frames)
{
    SaolPlayer *player = context;
    if (!player->input_block)
        return read_at_own_rate(player, samples, frames);
    size_t given = player->input_channels, taken = saol_piece_input_channels(player->piece);
    size_t done = 0;
    for (size_t got = BLOCK_FRAMES; got == BLOCK_FRAMES && done < frames; done += got) {
        got = read_at_own_rate(player, player->input_block,
                               frames - done < BLOCK_FRAMES ? frames - done : BLOCK_FRAMES);
        for (size_t frame = 0; frame < got; frame++)
            for (size_t c = 0; c < taken; c++)
                *samples++ = c < given ? player->input_block[frame * given + c] : 0;
    }
    return done;
}

static size_t read_performance(void *context, float *samples, size_t frames)
{
    SaolPlayer *player = context;
    while (player->lead_in && frames) {
        size_t count = player->lead_in < frames ? (size_t)player->lead_in : frames;
        performance_render(player->performance, samples, count);
        player->lead_in -= count;
    }
    return stream_player_render(player, samples, frames);
}

static bool make_resampler(SaolPlayer *player, Resampler **resampler, unsigned from, unsigned to,
                           unsigned channels, FrameSource *source)
{
    if (from == to)
        return true;
    const char *reason = NULL;
    *resampler =
        resampler_create(&player->piece->memory, from, to, channels, source, player, &reason);
    return *resampler ||
           piece_fail(player->piece, "cannot resample from %u to %u Hz: %s", from, to, reason);
}

static bool set_up_input_groups(SaolPlayer *player)
{
    SaolPiece *piece = player->piece;
    size_t width = saol_piece_input_channels(piece);
    for (size_t i = 0; i < piece->settings.count && !piece->settings_are_translated; i++) {
        const TranslationSetting *setting = &piece->settings.items[i];
        if (strcmp(setting->name, INPUT_GROUPS_NAME) != 0)
            continue;
        if (setting->count != width)
            return piece_fail(piece, "%s needs a value for each of the %zu input channels, not %zu",
                              setting->name, width, setting->count);
        player->input_groups = setting->values;
    }
    return true;
}

static bool set_up_input(SaolPlayer *player)
{
    SaolPiece *piece = player->piece;
    unsigned rate = (unsigned)piece->options[SAOL_OPTION_INPUT_RATE];
    player->input_channels = (unsigned)piece->options[SAOL_OPTION_INPUT_CHANNELS];
    if (!player->input_channels)
        player->input_channels = saol_piece_input_channels(piece);
    if (player->input_channels != saol_piece_input_channels(piece)) {
        player->input_block = memory_allocate_array(&piece->memory, player->input_channels,
                                                    BLOCK_FRAMES * sizeof(float));
        if (!player->input_block)
            return piece_out_of_memory(piece);
    }
    return !rate || !player->input_channels ||
           make_resampler(player, &player->input_resampler, rate, saol_piece_rate(piece),
                          player->input_channels, read_from_host);
}

static bool set_up_output(SaolPlayer *player)
{
    const SaolPiece *piece = player->piece;
    unsigned own_rate = saol_piece_rate(piece);
    unsigned wanted_rate = (unsigned)piece->options[SAOL_OPTION_OUTPUT_RATE];
    player->rate = wanted_rate ? wanted_rate : own_rate;
    player->channels = saol_piece_channels(piece);

    double seconds = piece->options[SAOL_OPTION_DURATION];
    if (seconds < 0 && piece->translation && piece->translation->has_exact_length &&
        piece->options[SAOL_OPTION_ENDLESS] == 0)
        seconds = (double)piece->translation->frames / own_rate;
    player->lead_in = piece->translation ? piece->translation->lead_in : 0;
    player->has_length = seconds >= 0;
    player->length = player->has_length ? (uint64_t)llround(seconds * player->rate) : 0;
    return make_resampler(player, &player->output_resampler, own_rate, player->rate,
                          player->channels, read_performance);
}

static EngineKind choose_engine(const SaolPiece *piece)
{
    static const EngineKind engines[] = {[SAOL_ENGINE_FASTEST] = ENGINE_FASTEST,
                                         [SAOL_ENGINE_REFERENCE] = ENGINE_REFERENCE,
                                         [SAOL_ENGINE_VECTOR] = ENGINE_VECTOR,
                                         [SAOL_ENGINE_NATIVE] = ENGINE_NATIVE};
    EngineKind engine = engines[(size_t)piece->options[SAOL_OPTION_ENGINE]];

    /* A bank's time goes into its synthesizer, so LLVM would cost memory and gain nothing. */
    return engine == ENGINE_FASTEST && piece->midi_profile == PROFILE_BANK ? ENGINE_VECTOR : engine;
}

static bool start_performance(SaolPlayer *player)
{
    SaolPiece *piece = player->piece;
    const double *given = piece->options;
    double level = given[SAOL_OPTION_INSTRUCTION_SET];
    bool plays_on =
        player->has_length || given[SAOL_OPTION_ENDLESS] != 0 || piece_awaits_units(piece);
    SimdLevel simd = level < 0 ? simd_best_level() : (SimdLevel)level;
    SynthesizerSetup setup = {piece->midi_profile, (const Bank *const *)piece->banks.items,
                              piece->banks.count, saol_piece_rate(piece), simd};
    player->synthesizer = bank_synthesizer_create(&piece->memory, &setup);
    if (!player->synthesizer)
        return piece_out_of_memory(piece);
    PerformanceOptions options = {
        .memory = &piece->memory,
        .diagnostics = piece->diagnostics,
        .limits = &piece->limits,
        .engine = choose_engine(piece),
        .simd = simd,
        .threads = (unsigned)given[SAOL_OPTION_THREADS],
        .seed = (uint64_t)given[SAOL_OPTION_SEED],
        .ending = plays_on ? ENDING_NEVER : ENDING_WHEN_SILENT,
        .duration = (double)player->length / player->rate,
        .is_live = given[SAOL_OPTION_LIVE_MIDI] != 0,
        .input_groups = player->input_groups,
        .host = {.context = player,
                 .find_sample = find_sample,
                 .print = print,
                 .read_input = saol_piece_input_channels(piece) ? read_input : NULL},
        .synthesizer = player->synthesizer,
    };
    player->performance = performance_create(piece->module, &options);
    return player->performance && performance_add_score(player->performance, &piece->score);
}

SaolPlayer *saol_player_create(SaolPiece *piece)
{
    if (!saol_piece_compile(piece))
        return NULL;
    SaolPlayer *player = memory_allocate(&piece->memory, sizeof *player);
    if (!player) {
        piece_out_of_memory(piece);
        return NULL;
    }
    player->piece = piece;
    if (!set_up_input(player) || !set_up_input_groups(player) || !set_up_output(player) ||
        !start_performance(player) || !player_apply_settings(player)) {
        saol_player_destroy(player);
        return NULL;
    }
    return player;
}

void saol_player_destroy(SaolPlayer *player)
{
    if (!player)
        return;
    Memory *memory = &player->piece->memory;
    if (player->performance)
        performance_destroy(player->performance);
    bank_synthesizer_destroy(player->synthesizer);
    resampler_destroy(player->input_resampler);
    resampler_destroy(player->output_resampler);
    arena_free(player->stream.arena);
    memory_release(memory, player->input_block);
    memory_release(memory, player);
}

unsigned saol_player_rate(const SaolPlayer *player)
{
    return player->rate;
}

unsigned saol_player_channels(const SaolPlayer *player)
{
    return player->channels;
}

void saol_player_set_input(SaolPlayer *player, SaolInputFunction *function, void *context)
{
    player->input = function;
    player->input_context = context;
}

void saol_player_set_print(SaolPlayer *player, SaolPrintFunction *function, void *context)
{
    player->print = function;
    player->print_context = context;
}

/* Interpolation overshoots at the edges of a loud sound, so it is clipped again. */
static size_t render_resampled(SaolPlayer *player, float *samples, size_t frames)
{
    size_t got = resampler_read(player->output_resampler, samples, frames);
    for (size_t i = 0; i < got * player->channels; i++)
        samples[i] = fminf(fmaxf(samples[i], -1), 1);
    return got;
}

size_t saol_player_render(SaolPlayer *player, float *samples, size_t frames)
{
    if (player->has_length && frames > player->length - player->frames)
        frames = (size_t)(player->length - player->frames);
    if (!frames)
        return 0;
    size_t got = player->output_resampler ? render_resampled(player, samples, frames)
                                          : read_performance(player, samples, frames);
    if (player->has_length && !saol_player_has_failed(player)) {
        memset(samples + got * player->channels, 0,
               (frames - got) * player->channels * sizeof(float));
        got = frames;
    }
    player->frames += got;
    return got;
}

bool saol_player_has_failed(const SaolPlayer *player)
{
    return performance_has_failed(player->performance);
}

static double expected_seconds(const SaolPlayer *player)
{
    if (player->has_length)
        return (double)player->length / player->rate;
    return fmax(performance_expected_seconds(player->performance),
                player->piece->options[SAOL_OPTION_INPUT_SECONDS]);
}

double saol_player_statistic(const SaolPlayer *player, SaolStatistic statistic)
{
    if (statistic == SAOL_STATISTIC_EXPECTED_SECONDS)
        return expected_seconds(player);
    PerformanceStatistics now = performance_statistics(player->performance);
    const double values[] = {
        [SAOL_STATISTIC_SECONDS] = (double)player->frames / player->rate,
        [SAOL_STATISTIC_PEAK] = now.peak,
        [SAOL_STATISTIC_CLIPPED] = (double)now.clipped_samples,
        [SAOL_STATISTIC_NOTES] = (double)now.instances_started,
        [SAOL_STATISTIC_VOICES] = (double)now.instances_alive,
        [SAOL_STATISTIC_MOST_VOICES] = (double)now.most_instances_alive,
        [SAOL_STATISTIC_RUN_TIME_ERRORS] = (double)now.run_time_errors,
        [SAOL_STATISTIC_THREADS] = now.threads,
        [SAOL_STATISTIC_NATIVE_INSTRUMENTS] = (double)now.engine.native_instruments,
        [SAOL_STATISTIC_NATIVE_SINCE] = now.engine.native_since,
        [SAOL_STATISTIC_NATIVE_SECONDS] = now.engine.compile_seconds,
        [SAOL_STATISTIC_PEAK_MEMORY] = (double)player->piece->memory.peak,
    };
    return (unsigned)statistic < COUNT_OF(values) ? values[statistic] : 0;
}
