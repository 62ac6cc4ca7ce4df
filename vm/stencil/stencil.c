/* Compiles all of a module's code into one mapping, which is never writable and
 * executable at once. No function is installed until all of it is done. */
#include "vm/stencil/stencil.h"

#include <string.h>
#include <sys/mman.h>

#include "vm/stencil/unit.h"

enum {
    SHORTEST_PIECE = 2,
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

typedef enum { PIECE_SCALAR, PIECE_LANES, PIECE_FUSION } PieceKind;

typedef struct {
    PieceKind kind;
    Code code;
    const InstrumentCode *owner;
    void *destination; /* the pointer to its function */
    size_t start;      /* of that function; 0 if it has none */
} Piece;

/* The pieces are listed twice: first, with no arrays, only to count them. */
typedef struct {
    Piece *pieces;
    Fusion *fusions;
    size_t count, fusion_count, instruction_count;
    size_t longest_code, most_registers;
    const InstrumentCode *owner; /* of the pieces that are being added */
} Work;

static void add_piece(Work *work, PieceKind kind, Code code, void *destination)
{
    if (code.count < SHORTEST_PIECE || work->instruction_count + code.count > MOST_INSTRUCTIONS)
        return;
    if (work->pieces)
        work->pieces[work->count] = (Piece){kind, code, work->owner, destination, 0};
    size_t registers = work->owner->register_count;
    work->count++;
    work->instruction_count += code.count;
    work->longest_code = code.count > work->longest_code ? code.count : work->longest_code;
    work->most_registers = registers > work->most_registers ? registers : work->most_registers;
}

/* The row of arithmetic that starts at `first`. A branch ends where the depth changes. */
static Code arithmetic_from(const Instruction *first)
{
    Code row = {first, 0};
    while (row.count < LONGEST_FUSION && op_is_arithmetic(first[row.count].op) &&
           first[row.count].depth == first->depth)
        row.count++;
    return row;
}

static void add_fusions(Work *work, const Code *code, StageRunners *runners)
{
    Fusion *fusions = work->fusions ? work->fusions + work->fusion_count : NULL;
    runners->fusions = fusions;
    work->fusion_count += code->count;
    for (uint32_t at = 0; at < code->count;) {
        Code row = arithmetic_from(&code->instructions[at]);
        if (fusions)
            fusions[at].count = row.count;
        add_piece(work, PIECE_FUSION, row, fusions ? (void *)&fusions[at].run : NULL);
        at += row.count > 0 ? row.count : 1;
    }
}

static void add_instrument(Work *work, const InstrumentCode *code, Runners *runners)
{
    work->owner = code;
    for (uint32_t s = 0; s < code->lean.stage_count; s++) {
        const Stage *stage = &code->lean.stages[s];
        if (stage->is_serial)
            add_piece(work, PIECE_SCALAR, stage->code, (void *)&runners->lean[s].scalar);
        else
            add_fusions(work, &stage->code, &runners->lean[s]);
    }
    for (uint32_t s = 0; code->fused.suits_lanes && s < code->fused.stage_count; s++) {
        const Stage *stage = &code->fused.stages[s];
        if (stage->is_serial)
            add_piece(work, PIECE_LANES, stage->code, (void *)&runners->fused[s].lanes);
        else if (runners->fused != runners->lean)
            add_fusions(work, &stage->code, &runners->fused[s]);
    }
    add_piece(work, PIECE_SCALAR, code->control, (void *)&runners->control);
    add_piece(work, PIECE_SCALAR, code->lead, (void *)&runners->lead);
    add_piece(work, PIECE_SCALAR, code->audio, (void *)&runners->audio);
    add_piece(work, PIECE_SCALAR, code->init, (void *)&runners->init);
}

static Work list_work(const Engine *engine, Piece *pieces, Fusion *fusions)
{
    const Module *module = engine->world->module;
    Work work = {.pieces = pieces, .fusions = fusions};
    for (size_t i = 0; i <= module->routing.instrument_count; i++)
        add_instrument(&work, module->instruments[i].code, &engine->runners[i]);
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
    bool has_avx512 = world->simd == SIMD_AVX512;
    bool has_room = unit.instructions && unit.registers;
    for (size_t i = 0; has_room && i < work->count; i++) {
        Piece *piece = &work->pieces[i];
        unit.code = &piece->code;
        unit.first_temporary = piece->owner->first_temporary;
        unit.is_in_lanes = piece->kind == PIECE_LANES;
        unit.is_wide = unit.is_in_lanes && has_avx512;
        unit.stepper = (unit.is_in_lanes ? lanes : scalar)[world->simd];
        piece->start = piece->kind == PIECE_FUSION ? fusion_compile(out, &piece->code, has_avx512)
                                                   : unit_compile(&unit);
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
    if (mapping == MAP_FAILED)
        return;
    Assembler out = {.bytes = mapping, .capacity = size};
    if (!compile_pieces(engine, work, &out) ||
        mprotect(mapping, size, PROT_READ | PROT_EXEC) != 0) {
        munmap(mapping, size);
        return;
    }
    for (size_t i = 0; i < work->count; i++) {
        const uint8_t *function = out.bytes + work->pieces[i].start;
        if (work->pieces[i].start != 0)
            memcpy(work->pieces[i].destination, (const void *)&function, sizeof function);
    }
    engine->stencils = mapping;
    engine->stencil_bytes = size;
    engine->has_stencils = true;
}

void stencils_open(Engine *engine)
{
    if (!IS_X86_64 || engine->is_reference || engine->world->simd == SIMD_PORTABLE)
        return;
    Memory *memory = engine->world->memory;
    Work work = list_work(engine, NULL, NULL);
    Piece *pieces = memory_allocate_array(memory, work.count + 1, sizeof(Piece));
    engine->stencil_fusions = memory_allocate_array(memory, work.fusion_count + 1, sizeof(Fusion));
    if (pieces && engine->stencil_fusions && work.count > 0) {
        work = list_work(engine, pieces, engine->stencil_fusions);
        install(engine, &work);
    }
    memory_release(memory, pieces);
}

void stencils_close(Engine *engine)
{
    memory_release(engine->world->memory, engine->stencil_fusions);
    if (engine->has_stencils)
        munmap(engine->stencils, engine->stencil_bytes);
}
