/* Compiles all of a module's scalar code and lanes into one mapping, which is never writable and
 * executable at once. Nothing is installed until all of it is done. */
#include "vm/stencil/stencil.h"

#include <string.h>
#include <sys/mman.h>

#include "vm/stencil/unit.h"

enum {
    /* Upper bounds. Pages that are not written cost nothing. */
    BYTES_FOR_A_FUNCTION = 1024,
    BYTES_FOR_AN_INSTRUCTION = 256,
    /* Code past this stays interpreted, which bounds the time and the memory taken here. */
    MOST_INSTRUCTIONS = 1 << 18
};

#if defined(__x86_64__) && defined(__LP64__)
static const bool IS_X86_64 = true;
#else
static const bool IS_X86_64 = false;
#endif

typedef struct {
    const Code *code;
    const InstrumentCode *owner;
    bool is_in_lanes;
    Runner **runner;
    size_t start; /* of its function; 0 if it has none */
} Piece;

typedef struct {
    Piece *pieces; /* NULL while they are only counted */
    size_t count, instruction_count;
    size_t longest_code, most_registers;
} Work;

static void add_piece(Work *work, Piece piece)
{
    size_t length = piece.code->count;
    if (code_is_empty(piece.code) || work->instruction_count + length > MOST_INSTRUCTIONS) {
        return;
    }
    if (work->pieces) {
        work->pieces[work->count] = piece;
    }
    size_t registers = piece.owner->register_count;
    work->count++;
    work->instruction_count += length;
    work->longest_code = length > work->longest_code ? length : work->longest_code;
    work->most_registers = registers > work->most_registers ? registers : work->most_registers;
}

static void add_instrument(Work *work, const InstrumentCode *code, Runners *runners)
{
    for (uint32_t s = 0; s < code->lean.stage_count; s++) {
        if (code->lean.stages[s].is_serial) {
            add_piece(work, (Piece){&code->lean.stages[s].code, code, false,
                                    &runners->lean[s].scalar, 0});
        }
    }
    for (uint32_t s = 0; code->fused.suits_lanes && s < code->fused.stage_count; s++) {
        if (code->fused.stages[s].is_serial) {
            add_piece(work, (Piece){&code->fused.stages[s].code, code, true,
                                    &runners->fused[s].lanes, 0});
        }
    }
    add_piece(work, (Piece){&code->control, code, false, &runners->control, 0});
    add_piece(work, (Piece){&code->lead, code, false, &runners->lead, 0});
    add_piece(work, (Piece){&code->audio, code, false, &runners->audio, 0});
    add_piece(work, (Piece){&code->init, code, false, &runners->init, 0});
}

static Work list_work(const Engine *engine, Piece *pieces)
{
    const Module *module = engine->world->module;
    Work work = {.pieces = pieces};
    for (size_t i = 0; i <= module->routing.instrument_count; i++) {
        add_instrument(&work, module->instruments[i].code, &engine->runners[i]);
    }
    return work;
}

static bool compile_pieces(const Engine *engine, const Work *work, Assembler *out)
{
    static Stepper *const scalar[] = SIMD_VARIANTS(step_from_stencil);
    static Stepper *const lanes[] = SIMD_VARIANTS(step_lanes);
    const World *world = engine->world;
    StencilUnit unit = {
        .out = out,
        .instructions =
            memory_allocate_array(world->memory, work->longest_code, sizeof(InstructionNotes)),
        .registers =
            memory_allocate_array(world->memory, work->most_registers, sizeof(RegisterNotes)),
    };
    bool has_room = unit.instructions && unit.registers;
    for (size_t i = 0; has_room && i < work->count; i++) {
        Piece *piece = &work->pieces[i];
        unit.code = piece->code;
        unit.first_temporary = piece->owner->first_temporary;
        unit.is_in_lanes = piece->is_in_lanes;
        unit.stepper = (piece->is_in_lanes ? lanes : scalar)[world->simd];
        piece->start = unit_compile(&unit);
    }
    memory_release(world->memory, unit.instructions);
    memory_release(world->memory, unit.registers);
    return has_room && !out->has_failed;
}

static void install(Engine *engine, const Work *work)
{
    size_t size =
        work->count * BYTES_FOR_A_FUNCTION + work->instruction_count * BYTES_FOR_AN_INSTRUCTION;
    void *mapping = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) {
        return;
    }
    Assembler out = {.bytes = mapping, .capacity = size};
    if (!compile_pieces(engine, work, &out) ||
        mprotect(mapping, size, PROT_READ | PROT_EXEC) != 0) {
        munmap(mapping, size);
        return;
    }
    for (size_t i = 0; i < work->count; i++) {
        const uint8_t *function = out.bytes + work->pieces[i].start;
        if (work->pieces[i].start != 0) {
            memcpy((void *)work->pieces[i].runner, (const void *)&function, sizeof(Runner *));
        }
    }
    engine->stencils = mapping;
    engine->stencil_bytes = size;
    engine->has_stencils = true;
}

void stencils_open(Engine *engine)
{
    if (!IS_X86_64 || engine->is_reference || engine->world->simd == SIMD_PORTABLE) {
        return;
    }
    Memory *memory = engine->world->memory;
    size_t count = list_work(engine, NULL).count;
    Piece *pieces = count > 0 ? memory_allocate_array(memory, count, sizeof(Piece)) : NULL;
    if (pieces) {
        Work work = list_work(engine, pieces);
        install(engine, &work);
        memory_release(memory, pieces);
    }
}

void stencils_close(Engine *engine)
{
    if (engine->has_stencils) {
        munmap(engine->stencils, engine->stencil_bytes);
    }
}
