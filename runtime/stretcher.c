/* Overlap and add by waveform similarity. Each hop of output fades from the way that the source
 * would have gone on to a stretch near where the speed says that it should be, choosing the
 * stretch that looks most like the first, so that the two are in phase. */
#include "runtime/stretcher.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* A hop is 20 ms. The search is as wide, so it holds a whole cycle of any pitch above 50 Hz. */
enum { HOPS_PER_SECOND = 50 };

/* The window reaches from where the last hop left off, over this one, to the next. */
enum { WINDOW_HOPS = 2 * STRETCHER_MOST_SPEED + 4 };

struct Stretcher {
    FrameSource source;
    size_t hop;

    /* Places in the window, in frames. */
    size_t filled; /* with sound, or with zeros after its end */
    size_t sound;  /* the end of the sound that has been read */
    size_t onward; /* where the last hop left off */
    double wanted; /* where the speed puts the next hop */
    bool is_drained;

    size_t output_taken, output_count;
    float *output;
    float window[];
};

Stretcher *stretcher_create(Memory *memory, FrameSource source, double sampling_rate)
{
    size_t hop = (size_t)(sampling_rate / HOPS_PER_SECOND);
    size_t hop_samples = hop * source.channels;
    Stretcher *stretcher = memory_allocate(
        memory, sizeof *stretcher + (WINDOW_HOPS + 1) * hop_samples * sizeof(float));
    if (stretcher) {
        stretcher->source = source;
        stretcher->hop = hop;
        stretcher->output = stretcher->window + WINDOW_HOPS * hop_samples;
    }
    return stretcher;
}

static float *frame_at(Stretcher *stretcher, size_t place)
{
    return stretcher->window + place * stretcher->source.channels;
}

static void fill_to(Stretcher *stretcher, size_t end)
{
    if (end <= stretcher->filled)
        return;
    size_t missing = end - stretcher->filled;
    size_t count = 0;
    if (!stretcher->is_drained) {
        count = stretcher->source.read(stretcher->source.context,
                                       frame_at(stretcher, stretcher->filled), missing);
        stretcher->sound += count;
        stretcher->is_drained = count < missing;
    }
    memset(frame_at(stretcher, stretcher->filled + count), 0,
           (missing - count) * stretcher->source.channels * sizeof(float));
    stretcher->filled = end;
}

static void forget_before(Stretcher *stretcher, size_t place)
{
    memmove(stretcher->window, frame_at(stretcher, place),
            (stretcher->filled - place) * stretcher->source.channels * sizeof(float));
    stretcher->filled -= place;
    stretcher->sound -= place < stretcher->sound ? place : stretcher->sound;
    stretcher->onward -= place;
    stretcher->wanted -= (double)place;
}

static double likeness(Stretcher *stretcher, size_t place)
{
    const float *onward = frame_at(stretcher, stretcher->onward);
    const float *candidate = frame_at(stretcher, place);
    double product = 0;
    double energy = 0;
    for (size_t n = 0; n < stretcher->hop * stretcher->source.channels; n++) {
        product += (double)onward[n] * (double)candidate[n];
        energy += (double)candidate[n] * (double)candidate[n];
    }
    return energy > 0 ? product / sqrt(energy) : 0;
}

static size_t most_alike(Stretcher *stretcher, size_t first, size_t last, size_t step, size_t best)
{
    double best_likeness = likeness(stretcher, best);
    for (size_t place = first; place <= last; place += step) {
        double candidate = likeness(stretcher, place);
        if (candidate > best_likeness) {
            best_likeness = candidate;
            best = place;
        }
    }
    return best;
}

/* A coarse search and then a fine one. Where going straight on is near enough, nothing is cut. */
static size_t choose_stretch(Stretcher *stretcher, size_t first, size_t last)
{
    const size_t coarse_steps = 160;
    if (stretcher->onward >= first && stretcher->onward <= last)
        return stretcher->onward;
    size_t step = stretcher->hop / coarse_steps + 1;
    size_t best = most_alike(stretcher, first, last, step, (size_t)stretcher->wanted);
    return most_alike(stretcher, best > first + step ? best - step : first,
                      best + step < last ? best + step : last, 1, best);
}

static void make_hop(Stretcher *stretcher, double speed)
{
    size_t hop = stretcher->hop;
    size_t reach = hop / 2;
    size_t wanted = (size_t)stretcher->wanted;
    size_t first = wanted > reach ? wanted - reach : 0;
    size_t last = wanted + reach;
    fill_to(stretcher, (last > stretcher->onward ? last : stretcher->onward) + hop);

    size_t chosen = choose_stretch(stretcher, first, last);
    const float *from = frame_at(stretcher, stretcher->onward);
    const float *to = frame_at(stretcher, chosen);
    for (size_t n = 0; n < hop * stretcher->source.channels; n++) {
        size_t frame = n / stretcher->source.channels;
        stretcher->output[n] = from[n] + (to[n] - from[n]) * (float)frame / (float)hop;
    }

    /* So that the length is the source's over the speed, the end is known before it is passed. */
    fill_to(stretcher, wanted + (size_t)ceil(speed * (double)hop) + 1);
    double left = ceil(((double)stretcher->sound - stretcher->wanted) / speed);
    stretcher->output_count = (size_t)fmin(fmax(left, 0), (double)hop);
    stretcher->output_taken = 0;
    stretcher->onward = chosen + hop;
    stretcher->wanted += speed * (double)hop;

    size_t next_first = stretcher->wanted > (double)reach ? (size_t)stretcher->wanted - reach : 0;
    forget_before(stretcher, next_first < stretcher->onward ? next_first : stretcher->onward);
}

size_t stretcher_read(Stretcher *stretcher, double speed, float *samples, size_t frames)
{
    size_t channels = stretcher->source.channels;
    size_t done = 0;
    while (done < frames) {
        if (stretcher->output_taken == stretcher->output_count)
            make_hop(stretcher, speed);
        size_t ready = stretcher->output_count - stretcher->output_taken;
        size_t count = ready < frames - done ? ready : frames - done;
        if (count == 0)
            break;
        memcpy(samples + done * channels, stretcher->output + stretcher->output_taken * channels,
               count * channels * sizeof(float));
        stretcher->output_taken += count;
        done += count;
    }
    return done;
}
