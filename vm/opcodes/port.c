/* port: a glide that covers half the remaining way in each `htime` seconds. */
#include "vm/opcodes/opcode.h"

enum { CONTROL, HALF_TIME };

typedef struct Glide {
    float value, from, to;
    bool has_started;
    double periods; /* since `to` changed */
} Glide;

static void port_frames(const Call *call, size_t frames)
{
    (void)frames;
    Glide *glide = call->state;
    float control = call_value(call, CONTROL);
    float half_time = call_value(call, HALF_TIME);
    if (!glide->has_started || !isfinite(glide->value))
        *glide = (Glide){control, control, control, true, 0};
    if (control != glide->to)
        *glide = (Glide){glide->value, glide->value, control, true, 0};

    if (half_time == 0 || !call_expect_not_negative(call, "the half time", half_time)) {
        glide->value = glide->to;
    } else if (glide->value != glide->to) {
        double halvings = ++glide->periods / (call_control_rate(call) * half_time);
        glide->value = (float)(glide->to + ((double)glide->from - glide->to) * exp2(-halvings));
    }
    *call->out = glide->value;
}

OPCODE(port, sizeof(Glide));
