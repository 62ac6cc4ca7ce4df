/* Oscillator, filter, amplifier. Filtered layers wait until they fill the widest vector,
 * whatever this one's width, so that every instruction set adds layers in the same order. */
#include "runtime/bank/mixer.h"

#include <string.h>

#include "runtime/bank/filter_lanes.h"

typedef struct {
    alignas(MEMORY_ALIGNMENT) float signals[SIMD_MAX_WIDTH][STEP_FRAMES];
    Layer *layers[SIMD_MAX_WIDTH];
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
        Floats frame = first_frames;
        float *out = mix->channels[channel];
        for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
            Floats gain = from + slope * frame;
            floats_store(out + n, floats_load(out + n) + gain * floats_load(signal + n));
            frame += SIMD_WIDTH;
        }
    }
}

static void flush(FilterQueue *queue, Mix *mix, size_t frames)
{
    for (size_t first = 0; first < queue->count; first += SIMD_WIDTH) {
        size_t left = queue->count - first;
        SIMD_NAME(filter_layers)
        (queue->layers + first, queue->signals + first, left < SIMD_WIDTH ? left : SIMD_WIDTH,
         frames);
    }
    for (size_t n = 0; n < queue->count; n++)
        amplify(mix, queue->layers[n], queue->signals[n], frames);
    queue->count = 0;
}

void SIMD_NAME(mix_layers)(Mix *mix, const Interpolator *interpolator, Layer *const *layers,
                           size_t count, size_t frames)
{
    memset(mix, 0, sizeof *mix);
    FilterQueue queue;
    queue.count = 0;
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
        if (queue.count == SIMD_MAX_WIDTH)
            flush(&queue, mix, frames);
    }
    if (queue.count > 0)
        flush(&queue, mix, frames);
}
