/* A tail is the slowest oscillator's release, and then the time that the echoes take to die. */
#include "formats/picotron/tail.h"

#include <math.h>

enum {
    DRONE_TICKS = 120,    /* for an oscillator that no envelope silences: a second */
    LONGEST_TICKS = 3600, /* half a minute, which is above the longest release */
    ECHO_FULL_VOLUME = 256
};

static const double INAUDIBLE = 1e-3;

static double envelope_ticks(const PicotronEnvelope *envelope, unsigned speed)
{
    if (envelope->kind == PICOTRON_ADSR)
        return envelope->release + 1;
    if (envelope->kind == PICOTRON_DATA)
        return PICOTRON_ENVELOPE_POINTS * (envelope->unit > 0 ? envelope->unit : speed) + 1;
    return INFINITY;
}

/* Until the node's volume is 0 for good. */
static double volume_ticks(const PicotronInstrument *instrument, unsigned index, unsigned speed)
{
    const PicotronNode *node = &instrument->nodes[index];
    const PicotronParameter *volume = &node->parameters[PICOTRON_VOLUME];
    double own = volume->knob == 0 && volume->other_end == 0 ? 0 : INFINITY;
    if (volume->envelope != PICOTRON_NONE && volume->other_end == 0)
        own = fmin(own, envelope_ticks(&instrument->envelopes[volume->envelope], speed));
    if (volume->relation == PICOTRON_ABSOLUTE)
        return own;
    double parent = index > 0 ? volume_ticks(instrument, node->parent, speed) : INFINITY;
    return volume->relation == PICOTRON_ADDS ? fmax(own, parent) : fmin(own, parent);
}

static double largest_value(const PicotronParameter *parameter)
{
    bool moves = parameter->envelope != PICOTRON_NONE || parameter->is_random;
    return fmax(parameter->knob, moves ? parameter->other_end : 0) * parameter->scale;
}

static double echo_ticks(const PicotronNode *node)
{
    double steps = largest_value(&node->parameters[PICOTRON_ECHO_DELAY]);
    double gain = largest_value(&node->parameters[PICOTRON_ECHO_VOLUME]) / ECHO_FULL_VOLUME;
    if (steps == 0 || gain == 0)
        return 0;
    double repeats = gain < 1 ? log(INAUDIBLE) / log(gain) : INFINITY;
    return repeats * fmin(steps * PICOTRON_ECHO_STEP_SAMPLES, PICOTRON_ECHO_LINE_SAMPLES) /
           PICOTRON_TICK_SAMPLES;
}

static bool is_heard(const PicotronInstrument *instrument, unsigned index)
{
    const PicotronNode *node = &instrument->nodes[index];
    return index == 0 || (node->kind != PICOTRON_FM && node->kind != PICOTRON_RING &&
                          node->kind != PICOTRON_UNUSED && is_heard(instrument, node->parent));
}

PicotronTail picotron_tail(const PicotronInstrument *instrument, unsigned speed)
{
    PicotronTail tail = {0};
    double release = 0;
    double echoes = 0;
    for (unsigned index = 1; index < PICOTRON_NODES; index++) {
        const PicotronNode *node = &instrument->nodes[index];
        if (node->kind == PICOTRON_CARRIER && is_heard(instrument, index)) {
            double ticks = volume_ticks(instrument, index, speed);
            tail.is_cut_short |= isinf(ticks) != 0;
            release = fmax(release, isinf(ticks) ? DRONE_TICKS : ticks);
        } else if (node->kind == PICOTRON_ECHO && is_heard(instrument, index)) {
            echoes += echo_ticks(node);
        }
    }
    tail.is_cut_short |= release + echoes > LONGEST_TICKS;
    tail.ticks = (unsigned)ceil(fmin(release + echoes, LONGEST_TICKS));
    return tail;
}
