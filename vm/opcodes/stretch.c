/* speedt: changes a sound's length and keeps its pitch, by overlap-add of similar waveforms
 * (WSOLA).
 *
 * The output is made a hop at a time. Each hop fades from the way the last one would go on into a
 * piece from near the place that the factor asks for: the piece most like that continuation. */
#include "vm/maths.h"
#include "vm/opcodes/opcode.h"

enum { SOURCE, DESTINATION, FACTOR };
enum { SHORTEST_HOP = 8, LONGEST_HOP = 2048, LANES = 8 };

/* A search this wide covers a whole cycle of any pitch down to 50 Hz. */
#define HOP_SECONDS 0.020

/* `count` is a multiple of LANES. */
static double dot_product(const float *a, const float *b, size_t count)
{
    float sums[LANES] = {0};
    for (size_t n = 0; n < count; n += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] += a[n + lane] * b[n + lane];
    double total = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        total += sums[lane];
    return total;
}

static double likeness(const float *piece, const float *model, size_t hop)
{
    double energy = dot_product(piece, piece, hop);
    return energy > 0 ? dot_product(piece, model, hop) / sqrt(energy) : 0;
}

/* Leaves room for the piece and for its own continuation. */
static size_t best_start(const Table *source, const float *model, size_t aim, size_t hop)
{
    size_t highest = smaller(aim + hop / 2, source->length - 2 * hop);
    size_t lowest = highest > hop ? highest - hop : 0;
    size_t best = smaller(aim, highest);
    double best_likeness = likeness(source->points + best, model, hop);
    for (size_t start = lowest; start <= highest; start++) {
        double candidate = likeness(source->points + start, model, hop);
        if (candidate > best_likeness) {
            best = start;
            best_likeness = candidate;
        }
    }
    return best;
}

static void stretch(const Table *source, float *out, size_t count, double factor, double rate)
{
    size_t hop = (size_t)fmin(fmax(rate * HOP_SECONDS, SHORTEST_HOP), LONGEST_HOP);
    hop = smaller(hop, source->length / 3) / LANES * LANES;
    if (hop == 0 || factor == 1) {
        /* Too short to have a pitch, or nothing to do. */
        for (size_t n = 0; n < count; n++)
            out[n] = source->points[smaller((size_t)((double)n / factor), source->length - 1)];
        return;
    }
    const float *continuation = source->points;
    for (size_t at = 0; at < count; at += hop) {
        const float *piece =
            source->points + best_start(source, continuation, (size_t)((double)at / factor), hop);
        for (size_t n = 0; n < smaller(hop, count - at); n++) {
            float fade = (float)(0.5 - 0.5 * cos(MATHS_PI * (double)n / (double)hop));
            out[at + n] = continuation[n] + fade * (piece[n] - continuation[n]);
        }
        continuation = piece + hop;
    }
}

static void speedt_frames(const Call *call, size_t frames)
{
    call_fill(call, frames, 0);
    float factor = call_value(call, FACTOR);
    if (!call_expect_positive(call, "the factor", factor))
        return;
    Table *given = call_table(call, SOURCE);
    size_t count = (size_t)fmin(snap_to_whole((double)factor * given->length), UINT32_MAX);
    if (!call_expect_points(call, "the output table", call_table(call, DESTINATION), count))
        return;

    /* Sharing keeps the old points while a table is stretched into itself. */
    bool is_in_place = given == call_table(call, DESTINATION);
    Table source = is_in_place ? table_share(given) : *given;
    Table *destination = call_writable_table(call, DESTINATION);
    if (destination) {
        stretch(&source, destination->points, count, factor,
                source.sampling_rate > 0 ? source.sampling_rate : call_sampling_rate(call));
        memset(destination->points + count, 0, (destination->length - count) * sizeof(float));
        table_close_cycle(destination);
    }
    if (is_in_place)
        table_release(&source);
}

OPCODE(speedt, 0);
