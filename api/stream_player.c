/* Access units for a running player (5.3.3.2). */
#include "api/stream_player.h"

#include <string.h>

#include "api/player.h"
#include "api/samples.h"
#include "api/stream.h"
#include "runtime/clock.h"

const Sample *stream_player_find_sample(const SaolPlayer *player, const char *name)
{
    const Sample *streamed = map_get(&player->stream.samples, name);
    for (size_t i = player->stream.changes_made; !streamed && i > 0; i--) {
        const SampleChange *change = &player->piece->stream->changes.items[i - 1];
        streamed = strcmp(change->name, name) == 0 ? change->sample : NULL;
    }
    return streamed ? streamed : piece_find_sample(player->piece, name);
}

/* Makes the changes that are due, and gives how many frames, at most `frames`, precede the next. */
static size_t frames_until_change(SaolPlayer *player, size_t frames)
{
    const LoadedStream *loaded = player->piece->stream;
    const Routing *routing = &player->piece->module->routing;
    const Clock wall_clock = {.beats_per_cycle = 1.0 / routing->control_rate};
    uint64_t period = routing->sampling_rate / routing->control_rate;
    StreamPlayer *state = &player->stream;
    for (; loaded && state->changes_made < loaded->changes.count; state->changes_made++) {
        uint64_t cycle =
            clock_cycle_of(&wall_clock, loaded->changes.items[state->changes_made].seconds);
        if (cycle > (state->frames + frames) / period)
            break;
        if (cycle * period > state->frames)
            return (size_t)(cycle * period - state->frames);
    }
    return frames;
}

size_t stream_player_render(SaolPlayer *player, float *samples, size_t frames)
{
    size_t done = 0;
    while (done < frames) {
        size_t wanted = frames_until_change(player, frames - done);
        size_t got =
            performance_render(player->performance, samples + done * player->channels, wanted);
        player->stream.frames += got;
        done += got;
        if (got < wanted)
            break;
    }
    return done;
}

typedef struct Delivery {
    SaolPlayer *player;
    const void *bytes;
    size_t size;
    double seconds;
    Arena *scratch;
    bool succeeded;
} Delivery;

/* A unit is refused whole, before any of it has acted. */
static bool check_unit(const SaolPlayer *player, Arena *scratch, const AccessUnit *unit)
{
    const SaolPiece *piece = player->piece;
    Map brought = {0};
    for (size_t i = 0; i < unit->samples.count; i++)
        map_put(scratch, &brought, unit->samples.items[i]->name, unit->samples.items[i]);
    for (size_t i = 0; i < unit->events.count; i++) {
        const Event *event = &unit->events.items[i];
        const char *sample = event->kind == EVENT_TABLE ? event->table.sample_name : NULL;
        if (sample && !map_get(&brought, sample) && !stream_player_find_sample(player, sample)) {
            report_error(piece->diagnostics, event->position,
                         "the stream has brought no sample '%s'", sample);
            return false;
        }
        if (event->kind == EVENT_NOTE &&
            !routing_has_instrument(&piece->module->routing, event->note.instrument)) {
            report_error(piece->diagnostics, event->position, "there is no instrument '%s'",
                         event->note.instrument);
            return false;
        }
    }
    return true;
}

static void keep_sample(StreamPlayer *state, const Sample *sample)
{
    Sample *kept = arena_copy(state->arena, sample, sizeof *sample);
    kept->name = arena_string(state->arena, sample->name);
    kept->points = arena_copy(state->arena, sample->points, sample->length * sizeof(float));
    map_put(state->arena, &state->samples, kept->name, kept);
}

static void deliver(void *context)
{
    Delivery *delivery = context;
    SaolPlayer *player = delivery->player;
    const SaolPiece *piece = player->piece;
    Arena *scratch = delivery->scratch = arena_child(player->stream.arena);
    const char *name = arena_format(scratch, "access unit %zu", ++player->stream.unit_count);
    StreamInput input = {.arena = scratch,
                         .diagnostics = piece->diagnostics,
                         .source = source_binary(scratch, name, delivery->bytes, delivery->size)};
    AccessUnit unit = {.seconds = delivery->seconds};
    if (!stream_read_unit(&input, &piece->stream->stream, &unit) ||
        !check_unit(player, scratch, &unit))
        return;

    for (size_t i = 0; i < unit.samples.count; i++)
        keep_sample(&player->stream, unit.samples.items[i]);
    delivery->succeeded = true;
    for (size_t i = 0; i < unit.events.count; i++) {
        Event *event = &unit.events.items[i];
        event->position = (Position){0}; /* the event outlives the unit's bytes */
        if (event->kind == EVENT_TABLE && event->table.sample_name)
            event->table.sample = stream_player_find_sample(player, event->table.sample_name);
        delivery->succeeded &= performance_add_event(player->performance, event);
    }
}

bool saol_player_access_unit(SaolPlayer *player, const void *bytes, size_t size, double seconds)
{
    SaolPiece *piece = player->piece;
    if (!piece->stream)
        return piece_fail(piece, "an access unit needs a piece that was made from a bitstream");
    if (!(seconds >= 0 && isfinite(seconds)))
        return piece_fail(piece, "the time of an access unit must be finite, and not negative");
    if (!player->stream.arena)
        player->stream.arena = arena_create(&piece->memory);
    Delivery delivery = {.player = player, .bytes = bytes, .size = size, .seconds = seconds};
    bool has_memory = player->stream.arena && arena_try(player->stream.arena, deliver, &delivery);
    arena_free(delivery.scratch);
    return has_memory ? delivery.succeeded : piece_out_of_memory(piece);
}

void saol_player_end_stream(SaolPlayer *player)
{
    if (!player->has_length && player->piece->options[SAOL_OPTION_ENDLESS] == 0)
        performance_set_ending(player->performance, ENDING_WHEN_SILENT);
}
