/* Checks the arguments of the calls that act on the performance, and passes them to the scheduler.
 * A statement has no result, and writes none. */
#include "vm/services.h"

#include <math.h>
#include <string.h>

#include "vm/print.h"
#include "vm/table_calls.h"
#include "vm/world.h"

static void instr_call(const Call *call, size_t frames)
{
    (void)frames;
    World *world = call->voice->world;
    world->scheduler->start_instance(world->performance, call);
}

static void send_call(const Call *call, size_t frames)
{
    (void)frames;
    World *world = call->voice->world;
    world->scheduler->start_send(world->performance, call);
}

static void extend_call(const Call *call, size_t frames)
{
    (void)frames;
    World *world = call->voice->world;
    float seconds = call_value(call, 0);
    if (isfinite(seconds))
        world->scheduler->extend(world->performance, call->voice, seconds);
    else
        world_report(world, call->site, "extend needs a finite time, not %g", (double)seconds);
}

static void turnoff_call(const Call *call, size_t frames)
{
    (void)frames;
    World *world = call->voice->world;
    world->scheduler->turn_off(world->performance, call->voice);
}

/* These opcodes return their argument, and do nothing else unless it is positive. */
static bool take_positive_argument(const Call *call, float *value)
{
    *value = call_value(call, 0);
    call->out[0] = *value;
    if (*value > 0 && isfinite(*value))
        return true;
    world_report(call->voice->world, call->site, "%s needs a value above 0, not %g",
                 core_opcode_info(call->site->opcode)->name, (double)*value);
    return false;
}

static void settempo_call(const Call *call, size_t frames)
{
    (void)frames;
    World *world = call->voice->world;
    float tempo = 0;
    if (take_positive_argument(call, &tempo))
        world->scheduler->set_tempo(world->performance, tempo);
}

static void settune_call(const Call *call, size_t frames)
{
    (void)frames;
    float tuning = 0;
    if (take_positive_argument(call, &tuning))
        call->voice->world->globals[GLOBAL_TUNING] = tuning;
}

static void fx_speedc_call(const Call *call, size_t frames)
{
    (void)frames;
    World *world = call->voice->world;
    float factor = 0;
    if (take_positive_argument(call, &factor))
        world->scheduler->set_input_speed(world->performance, call->site, factor);
}

static void play_bank(const Call *call, size_t frames, CallFunction *synthesize)
{
    if (synthesize) {
        synthesize(call, frames);
        return;
    }
    const CoreOpcodeInfo *info = core_opcode_info(call->site->opcode);
    world_report(call->voice->world, call->site, "%s needs a sample bank; give one with --bank",
                 info->name);
    for (size_t result = 0; result < info->width; result++)
        memset(call->out + result * call->out_stride, 0, frames * sizeof(float));
}

static void sasbf_call(const Call *call, size_t frames)
{
    play_bank(call, frames, call->voice->world->sasbf);
}

static void sbsynth_call(const Call *call, size_t frames)
{
    play_bank(call, frames, call->voice->world->sbsynth);
}

static const CoreImplementation SERVICES[CORE_OPCODE_COUNT] = {
    [CORE_INSTR] = {.run = {instr_call}},
    [CORE_SEND] = {.run = {send_call}},
    [CORE_EXTEND] = {.run = {extend_call}},
    [CORE_TURNOFF] = {.run = {turnoff_call}},
    [CORE_BUILD_TABLE] = {.run = {table_build_call}},
    [CORE_IMPORT_TABLE] = {.run = {table_import_call}},
    [CORE_SETTEMPO] = {.run = {settempo_call}},
    [CORE_SETTUNE] = {.run = {settune_call}},
    [CORE_FX_SPEEDC] = {.run = {fx_speedc_call}},
    [CORE_PRINTF] = {.run = {print_call}},
    [CORE_IDUMP] = {.run = {print_call}},
    [CORE_KDUMP] = {.run = {print_call}},
    [CORE_ADUMP] = {.run = {print_call}},
    [CORE_SASBF] = {.state_bytes = BANK_CALL_STATE_BYTES, .run = {sasbf_call}},
    [CORE_SBSYNTH] = {.state_bytes = BANK_CALL_STATE_BYTES, .run = {sbsynth_call}},
};

const CoreImplementation *service_implementation(CoreOpcode opcode)
{
    return SERVICES[opcode].run[SIMD_PORTABLE] ? &SERVICES[opcode] : NULL;
}
