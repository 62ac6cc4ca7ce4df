/* Checks that bytecode stays within its frame, blocks, ports and states, before it ever runs. */
#include "vm/bytecode.h"

typedef enum { SCALAR_CODE, SERIAL_STAGE, BLOCK_STAGE } Manner;

typedef struct {
    const Module *module;
    const Instrument *instrument;
    uint32_t input_width, port_count;
    Manner manner;
    const Plan *plan;
    const Stage *stage;
} Verifier;

static bool is_block(const Verifier *verifier, uint32_t offset, uint32_t count)
{
    const Plan *plan = verifier->plan;
    return plan && offset % plan->block_size == 0 &&
           offset / plan->block_size + count <= plan->block_count;
}

static bool are_operands(const Verifier *verifier, uint32_t first, uint32_t count)
{
    if (first & OPERAND_IS_BLOCK) {
        return verifier->manner == BLOCK_STAGE &&
               is_block(verifier, first & ~OPERAND_IS_BLOCK, count);
    }
    return first + count <= verifier->instrument->code->register_count;
}

static bool has_valid_operands(const Verifier *verifier, const Instruction *instruction)
{
    const OpInfo *info = op_info(instruction->op);
    bool is_call = instruction->op == OP_CALL || instruction->op == OP_LATENCY;
    bool is_valid = true;
    for (unsigned i = 0; i < info->sources; i++)
        is_valid &= are_operands(verifier, instruction_source(instruction, i), 1);
    for (uint32_t i = 0; is_call && i < instruction->call->operand_count; i++)
        is_valid &= are_operands(verifier, instruction->call->operands[i], 1);
    if (info->has_result) {
        bool gives_block = (instruction->out & OPERAND_IS_BLOCK) != 0;
        is_valid &=
            gives_block == (verifier->manner == BLOCK_STAGE) &&
            are_operands(verifier, instruction->out, is_call ? instruction->call->result_count : 1);
    }
    return is_valid;
}

static bool is_array(const Verifier *verifier, const Array *array)
{
    uint32_t size = array->space == SPACE_FRAME  ? verifier->instrument->frame_size
                    : array->space == SPACE_MIDI ? MIDI_VALUES
                                                 : verifier->module->global_size;
    return array->width > 0 && (uint64_t)array->base + array->extent <= size;
}

static bool has_valid_detail(const Verifier *verifier, const Instruction *instruction)
{
    const Stage *stage = verifier->stage;
    switch (instruction->op) {
    case OP_MATHS:
        return instruction->c < MATHS_COUNT;
    case OP_LOAD:
    case OP_STORE:
        return is_array(verifier, instruction->array);
    case OP_TABLE_READ:
    case OP_TABLE_WRITE:
        return verifier->instrument->table_count > 0;
    case OP_CALL:
    case OP_LATENCY: {
        const CallSite *call = instruction->call;
        return call->run[SIMD_PORTABLE] &&
               call->state_offset + (uint64_t)call->state_bytes * call->state_count <=
                   verifier->instrument->state_bytes;
    }
    case OP_INPUT:
        return instruction->c < verifier->input_width;
    case OP_OUTPUT:
        return instruction->c < verifier->port_count;
    case OP_PREVIOUS:
        return instruction->c < verifier->instrument->code->register_count;
    case OP_FETCH:
    case OP_EMIT:
        return stage && is_block(verifier, instruction->b, 1) &&
               instruction->c < stage->fetched.count + stage->emitted.count;
    default:
        return true;
    }
}

static bool suits_manner(Op op, Manner manner)
{
    switch (op) {
    case OP_FETCH:
    case OP_EMIT:
        return manner == SERIAL_STAGE;
    case OP_PREVIOUS:
        return manner == BLOCK_STAGE;
    case OP_INPUT:
    case OP_OUTPUT:
        return manner != SERIAL_STAGE;
    case OP_LATENCY:
    case OP_ITIME:
    case OP_PERIOD:
        return manner == SCALAR_CODE;
    case OP_STORE:
    case OP_TABLE_WRITE:
    case OP_LOOP:
    case OP_WHILE:
    case OP_CARRY:
    case OP_REPEAT:
        return manner != BLOCK_STAGE;
    default:
        return true;
    }
}

static const char *verify_code(const Verifier *verifier, const Code *code)
{
    if (code->count == 0 || code->instructions[code->count - 1].op != OP_END)
        return "code without an end";
    for (uint32_t at = 0; at < code->count; at++) {
        const Instruction *instruction = &code->instructions[at];
        if (instruction->op >= OP_COUNT ||
            instruction->form / FORWARDING_FORMS != instruction->op ||
            !suits_manner(instruction->op, verifier->manner))
            return "an instruction out of place";
        if ((op_jumps(instruction->op) && at + instruction->c >= code->count) ||
            (verifier->manner != SCALAR_CODE && instruction->depth >= STAGE_DEPTH))
            return "a branch that leads nowhere";
        if (!has_valid_operands(verifier, instruction))
            return "a register that does not exist";
        if (!has_valid_detail(verifier, instruction))
            return "an array, state or channel that does not exist";
    }
    return NULL;
}

static const char *verify_plan(Verifier verifier, const Plan *plan)
{
    const char *fault = NULL;
    verifier.plan = plan;
    for (uint32_t s = 0; s < plan->stage_count && !fault; s++) {
        verifier.stage = &plan->stages[s];
        verifier.manner = verifier.stage->is_serial ? SERIAL_STAGE : BLOCK_STAGE;
        fault = verify_code(&verifier, &verifier.stage->code);
    }
    return fault;
}

static const char *verify_instrument(Verifier verifier)
{
    const InstrumentCode *code = verifier.instrument->code;
    const Code *const passes[] = {&code->init, &code->control, &code->lead, &code->audio,
                                  &code->latency};
    const char *fault =
        code->register_count > verifier.instrument->frame_size ? "too small a frame" : NULL;
    for (size_t i = 0; i < sizeof passes / sizeof *passes && !fault; i++)
        fault = verify_code(&verifier, passes[i]);
    fault = fault ? fault : verify_plan(verifier, &code->lean);
    return fault ? fault : verify_plan(verifier, &code->fused);
}

const char *module_verify(const Module *module)
{
    const char *fault = verify_instrument((Verifier){module, .instrument = module->setup});
    for (size_t i = 0; i < module->routing.instrument_count && !fault; i++) {
        const RoutedInstrument *routed = &module->routing.instruments[i];
        fault = verify_instrument((Verifier){module, &module->instruments[i], routed->input_width,
                                             .port_count = routed->port_count});
    }
    return fault;
}
