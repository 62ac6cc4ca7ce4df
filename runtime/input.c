/* Input is pulled a block at a time. A sample that is not finite would ruin every filter that it
 * met for good, so it is read as 0. */
#include "runtime/input.h"

#include <math.h>

#include "runtime/state.h"

bool input_open(Performance *performance)
{
    const PerformanceHost *host = &performance->options.host;
    Input *input = &performance->input;
    size_t channels = performance->routing->buses[performance->routing->input_bus].width;
    *input = (Input){.source = {host->read_input, host->context, channels}, .speed = 1};
    if (!host->read_input || channels == 0)
        return true;
    input->samples = performance_allocate(performance, channels * BLOCK_FRAMES, sizeof(float));
    return input->samples != NULL;
}

void input_close(Performance *performance)
{
    memory_release(performance->world.memory, performance->input.samples);
    memory_release(performance->world.memory, performance->input.stretcher);
}

void input_read_block(Input *input, float *block, size_t frames)
{
    const FrameSource *source = &input->source;
    size_t count = input->stretcher
                       ? stretcher_read(input->stretcher, input->speed, input->samples, frames)
                       : source->read(source->context, input->samples, frames);
    for (size_t channel = 0; channel < source->channels; channel++) {
        for (size_t n = 0; n < count; n++) {
            float sample = input->samples[n * source->channels + channel];
            block[channel * BLOCK_FRAMES + n] = isfinite(sample) ? sample : 0;
        }
    }
    input->block_frames = count;
    input->is_over = count < frames;
}

void input_set_speed(Performance *performance, const Site *site, float factor)
{
    World *world = &performance->world;
    Input *input = &performance->input;
    if (factor > STRETCHER_MOST_SPEED || factor * STRETCHER_MOST_SPEED < 1) {
        world_report(world, site, "fx_speedc needs a factor from 1/%d to %d, not %g",
                     STRETCHER_MOST_SPEED, STRETCHER_MOST_SPEED, (double)factor);
        return;
    }
    input->speed = (double)factor;
    if (factor == 1 || input->stretcher || !input_is_open(input))
        return;
    input->stretcher = stretcher_create(world->memory, input->source, world->sampling_rate);
    if (!input->stretcher)
        world_run_out_of_memory(world, site->position);
}
