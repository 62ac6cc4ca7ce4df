/* Oscillator, filter, amplifier. Filtered layers wait until they fill the filter's lanes. */
#include "runtime/bank/mixer.h"

#include <string.h>

#include "vm/simd.h"

typedef struct {
    float signals[FILTER_LANES][STEP_FRAMES];
    Layer *layers[FILTER_LANES];
    size_t count;
} FilterQueue;

/* Whole vectors only: what lands past `frames` is never read. */
static void amplify(Mix *mix, const Layer *layer, const float *signal, size_t frames)
{
    Floats first_frames = floats_from_ints(ints_ramp() + 1);
    float per_frame = 1.0F / (float)frames;
    for (size_t channel = 0; channel < MIX_CHANNELS; channel++) {
        float from = layer->gains[channel];
        float to = layer->aimed_gains[channel];
        if (from == 0 && to == 0)
            continue;
        float slope = (to - from) * per_frame;
        Floats gain = from + slope * first_frames;
        float *out = mix->channels[channel];
        for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
            floats_store(out + n, floats_load(out + n) + gain * floats_load(signal + n));
            gain += slope * SIMD_WIDTH;
        }
    }
}

static void flush(FilterQueue *queue, Mix *mix, size_t frames)
{
    Filter *filters[FILTER_LANES] = {NULL};
    float *signals[FILTER_LANES];
    for (size_t lane = 0; lane < FILTER_LANES; lane++) {
        signals[lane] = queue->signals[lane];
        if (lane < queue->count)
            filters[lane] = &queue->layers[lane]->filter;
    }
    filters_run(filters, queue->count, signals, frames);
    for (size_t lane = 0; lane < queue->count; lane++)
        amplify(mix, queue->layers[lane], signals[lane], frames);
    queue->count = 0;
}

void mix_layers(Mix *mix, const Interpolator *interpolator, Layer *const *layers, size_t count,
                size_t frames)
{
    memset(mix, 0, sizeof *mix);
    FilterQueue queue = {0};
    for (size_t n = 0; n < count; n++) {
        Layer *layer = layers[n];
        if (layer->is_over || !layer_step(layer, frames))
            continue;
        float *signal = queue.signals[queue.count];
        oscillator_run(&layer->oscillator, interpolator, layer->speed, signal, frames);
        if (!layer->filter.is_engaged) {
            amplify(mix, layer, signal, frames);
            continue;
        }
        queue.layers[queue.count++] = layer;
        if (queue.count == FILTER_LANES)
            flush(&queue, mix, frames);
    }
    if (queue.count > 0)
        flush(&queue, mix, frames);
}
