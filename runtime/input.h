/* The sound that the host feeds to input_bus (5.11.2), at the speed that fx_speedc asks for. */
#ifndef SAOL_RUNTIME_INPUT_H
#define SAOL_RUNTIME_INPUT_H

#include <stdbool.h>
#include <stddef.h>

#include "runtime/stretcher.h"
#include "vm/world.h"

typedef struct {
    FrameSource source;
    float *samples;       /* one block, interleaved; NULL if there is no input */
    Stretcher *stretcher; /* NULL until the speed is first changed */
    double speed;
    size_t block_frames; /* how many of the last block were input, and not silence after it */
    bool is_over;
} Input;

bool input_open(Performance *performance);
void input_close(Performance *performance);

/* Fills a block of zeros whose channel c starts at c * BLOCK_FRAMES. */
void input_read_block(Input *input, float *block, size_t frames);

void input_set_speed(Performance *performance, const Site *site, float factor);

static inline bool input_is_open(const Input *input)
{
    return input->samples && !input->is_over;
}

#endif
