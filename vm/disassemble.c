/* Lists bytecode for people. rN is a register, bN a block, and a constant is shown as its value. */
#include <inttypes.h>

#include "vm/bytecode.h"
#include "vm/engine.h"

enum { MOST_INDENT = 16 };

typedef struct {
    Buffer *out;
    const Instrument *instrument;
    uint32_t first_constant;
    uint32_t block_size;
} Listing;

static void put_operand(const Listing *listing, const char *before, uint32_t operand)
{
    const Instrument *instrument = listing->instrument;
    if (operand & OPERAND_IS_BLOCK) {
        buffer_format(listing->out, "%sb%" PRIu32, before,
                      (operand & ~OPERAND_IS_BLOCK) / listing->block_size);
    } else if (operand >= listing->first_constant && operand < instrument->initial_frame_size) {
        buffer_format(listing->out, "%s%.9g", before, (double)instrument->initial_frame[operand]);
    } else {
        buffer_format(listing->out, "%sr%" PRIu32, before, operand);
    }
}

static void put_call(const Listing *listing, const Instruction *instruction)
{
    const CallSite *call = instruction->call;
    buffer_format(listing->out, " %s", call->site.name);
    if (call->state_count > 1) {
        put_operand(listing, "[", instruction->a);
        buffer_append_text(listing->out, "]");
    }
    buffer_append_text(listing->out, "(");
    for (uint32_t i = 0; i < call->operand_count; i++)
        put_operand(listing, i > 0 ? ", " : "", call->operands[i]);
    buffer_append_text(listing->out, ")");
}

static void put_detail(const Listing *listing, const Instruction *instruction, uint32_t at)
{
    static const char *const spaces[] = {"frame", "globals", "midi"};
    Op op = instruction->op;
    if (op_jumps(op)) {
        buffer_format(listing->out, " -> %" PRIu32, at + instruction->c);
    } else if (op == OP_MATHS) {
        buffer_format(listing->out, " (%s)", maths_info(instruction->c)->name);
    } else if (op == OP_INDEX) {
        buffer_format(listing->out, " (of %" PRIu32 ")", instruction->array->width);
    } else if (op == OP_LOAD || op == OP_STORE) {
        buffer_format(listing->out, " (%s + %" PRIu32 ")", spaces[instruction->array->space],
                      instruction->array->base);
    } else if (op == OP_INPUT || op == OP_OUTPUT) {
        buffer_format(listing->out, " (channel %" PRIu32 ")", instruction->c);
    } else if (op == OP_PREVIOUS) {
        put_operand(listing, " through ", instruction->c);
    } else if (op == OP_FETCH || op == OP_EMIT) {
        put_operand(listing, op == OP_FETCH ? " " : " to ", instruction->b | OPERAND_IS_BLOCK);
    }
}

static void put_instruction(const Listing *listing, const Instruction *instruction, uint32_t at)
{
    const OpInfo *info = op_info(instruction->op);
    int indent = instruction->depth < MOST_INDENT ? (int)instruction->depth : MOST_INDENT;
    buffer_format(listing->out, "  %6" PRIu32 "  %*s", at, 2 * indent, "");
    if (info->has_result) {
        put_operand(listing, "", instruction->out);
        buffer_append_text(listing->out, " = ");
    }
    for (const char *letter = info->name; *letter; letter++)
        buffer_append_byte(listing->out, (uint8_t)(*letter == '_' ? '_' : *letter - 'A' + 'a'));
    if (instruction->op == OP_CALL || instruction->op == OP_LATENCY) {
        put_call(listing, instruction);
    } else {
        for (unsigned i = 0; i < info->sources; i++)
            put_operand(listing, i > 0 ? ", " : " ", instruction_source(instruction, i));
        put_detail(listing, instruction, at);
    }
    buffer_append_text(listing->out, "\n");
}

static void put_code(const Listing *listing, const char *title, const Code *code)
{
    if (!code_is_empty(code)) {
        buffer_format(listing->out, "  %s\n", title);
        for (uint32_t at = 0; at < code->count; at++)
            put_instruction(listing, &code->instructions[at], at);
    }
}

static void put_plan(const Listing *listing, const char *name, const Plan *plan)
{
    for (uint32_t s = 0; s < plan->stage_count; s++) {
        const Stage *stage = &plan->stages[s];
        put_code(listing,
                 arena_format(listing->out->arena, "%s plan, stage %" PRIu32 ": %s", name, s + 1,
                              stage->is_serial ? "serial" : "blocks"),
                 &stage->code);
    }
}

static void put_instrument(Buffer *out, const Instrument *instrument)
{
    const InstrumentCode *code = instrument->code;
    Listing listing = {out, instrument, code->first_constant, code->fused.block_size};
    buffer_format(out, "%s: %" PRIu32 " registers, %zu bytes of opcode state, %" PRIu32 " tables\n",
                  instrument->name, code->register_count, instrument->state_bytes,
                  instrument->table_count);
    put_code(&listing, "i-pass", &code->init);
    put_code(&listing, "k-pass", &code->control);
    put_code(&listing, "a-pass, once a period", &code->lead);
    put_code(&listing, "a-pass", &code->audio);
    put_code(&listing, "longest block", &code->latency);
    put_plan(&listing, "lean", &code->lean);
    if (code->fused.stages != code->lean.stages)
        put_plan(&listing, "fused", &code->fused);
}

void module_disassemble(const Module *module, Buffer *listing)
{
    put_instrument(listing, module->setup);
    for (size_t i = 0; i < module->routing.instrument_count; i++) {
        buffer_append_text(listing, "\n");
        put_instrument(listing, &module->instruments[i]);
    }
}
