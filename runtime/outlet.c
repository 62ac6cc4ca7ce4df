/* A queue of frames that is nearly always emptied at once, and grows only while it withholds. */
#include "runtime/outlet.h"

#include <math.h>
#include <string.h>

#include "vm/module.h"

/* Half the step of a 16-bit sample: anything quieter would be written as 0. */
static const float SILENCE = 0x1p-16F;

static bool make_room(Outlet *outlet, Memory *memory)
{
    size_t frame_bytes = outlet->channels * sizeof(float);
    if (outlet->taken > 0) {
        memmove(outlet->samples, outlet->samples + outlet->taken * outlet->channels,
                (outlet->count - outlet->taken) * frame_bytes);
        outlet->count -= outlet->taken;
        outlet->released -= outlet->taken;
        outlet->taken = 0;
    }
    if (2 * (outlet->count + BLOCK_FRAMES) <= outlet->capacity)
        return true;
    size_t capacity = 2 * (outlet->count + BLOCK_FRAMES);
    float *samples = memory_resize(memory, outlet->samples, capacity * frame_bytes);
    if (!samples)
        return false;
    outlet->samples = samples;
    outlet->capacity = capacity;
    return true;
}

/* A sum of finite voices can still overflow, and then turn into NaN, which is written as 0. */
static void clip(Outlet *outlet, float *samples, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        float size = fabsf(samples[n]);
        if (size <= 1)
            continue;
        outlet->clipped_samples++;
        if (size > outlet->peak && isfinite(size))
            outlet->peak = size;
        samples[n] = isnan(size) ? 0 : copysignf(1, samples[n]);
    }
}

static size_t frames_to_last_sound(const Outlet *outlet, const float *samples, size_t frames)
{
    size_t count = frames * outlet->channels;
    while (count > 0 && fabsf(samples[count - 1]) < SILENCE)
        count--;
    return (count + outlet->channels - 1) / outlet->channels;
}

bool outlet_add(Outlet *outlet, Memory *memory, const float *block, size_t frames, size_t certain)
{
    if (outlet->count + BLOCK_FRAMES > outlet->capacity && !make_room(outlet, memory))
        return false;
    float *samples = outlet->samples + outlet->count * outlet->channels;
    float peak = outlet->kernels->interleave(samples, block, outlet->channels, frames);
    if (!(peak <= 1))
        clip(outlet, samples, frames * outlet->channels);
    else if (peak > outlet->peak)
        outlet->peak = peak;

    if (certain < frames) {
        size_t sounding = frames_to_last_sound(outlet, samples, frames);
        certain = sounding > certain ? sounding : certain;
    }
    if (certain > 0)
        outlet->released = outlet->count + certain;
    outlet->count += frames;
    return true;
}

size_t outlet_take(Outlet *outlet, float *samples, size_t frames)
{
    if (frames > outlet_ready_frames(outlet))
        frames = outlet_ready_frames(outlet);
    if (frames == 0)
        return 0;
    memcpy(samples, outlet->samples + outlet->taken * outlet->channels,
           frames * outlet->channels * sizeof(float));
    outlet->taken += frames;
    outlet->frames_taken += frames;
    if (outlet->taken == outlet->count)
        outlet->taken = outlet->released = outlet->count = 0;
    return frames;
}
