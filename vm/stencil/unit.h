/* One piece of bytecode while it is being turned into a machine function.
 *
 * A bytecode register has one *part* in scalar code, a float; in lanes it has two, of eight floats
 * each, or with AVX-512 one *wide* part. The registers that are used most are *pinned* to machine
 * registers for the whole function. The others live in memory, and the last of them to be written
 * is also *held* in a register. */
#ifndef SAOL_VM_STENCIL_UNIT_H
#define SAOL_VM_STENCIL_UNIT_H

#include "support/attributes.h"
#include "vm/engines/run.h"
#include "vm/stencil/x86.h"

/* What the machine's registers are for. Calls keep the first six. */
enum {
    AT_REGISTERS = RBX, /* the voice's frame, or the rows */
    AT_RUN = RBP,
    FRAME_NUMBER = R12,
    AT_STREAMS = R13, /* this frame of the first block or stream */
    AT_CONSTANTS = R14,
    AT_VOICE = R15,

    HELD = 0,
    SCALAR_SCRATCH = 1, /* in lanes, the second part of HELD */
    FIRST_PIN = 2,
    SCRATCH_A = 14,
    SCRATCH_B = 15,
    NARROW_PINS = SCRATCH_A - FIRST_PIN,
    MOST_PINS = NARROW_PINS + 16, /* a wide unit has registers past the scratch ones */
    PART_LANE_COUNT = 8           /* of a part that is not wide */
};

#define NOTHING_HELD UINT32_MAX

typedef struct {
    float zero[LANES], one[LANES], largest[LANES];
    uint32_t sign[LANES], magnitude[LANES];
    uint32_t to_sign[LANES]; /* the shift that makes each lane's bit of a mask its sign */
    double half;
} StencilConstants;

#define CONSTANT(field) x86_memory(AT_CONSTANTS, offsetof(StencilConstants, field))

typedef struct {
    X86Label start;
    X86Label detour; /* leaves a rare case to the interpreter, and goes on at the next start */
    uint32_t held_after;
    bool is_jumped_to;
} InstructionNotes;

typedef struct {
    uint32_t score;
    uint8_t pin; /* its first machine register, or 0 */
} RegisterNotes;

typedef struct {
    X86Operand first_part;
    size_t part_bytes; /* 0 if the parts are the same */
} ValueHome;

typedef struct {
    Assembler *out;
    const Code *code;
    uint32_t first_temporary;
    bool is_in_lanes, is_wide;
    Stepper *stepper;               /* runs an instruction that has no stencil */
    InstructionNotes *instructions; /* room for each of the code's */
    RegisterNotes *registers;       /* for each of the instrument's; zero between units */
    const ValueHome *homes; /* for each register; NULL if they are in the frame or the rows */

    uint32_t pinned[MOST_PINS];
    unsigned pin_count;
    uint32_t held;
    X86Label call_out; /* calls RAX(RDI, the run, RDX), with the pinned registers in memory */
} StencilUnit;

static inline unsigned unit_parts(const StencilUnit *unit)
{
    return unit->is_in_lanes && !unit->is_wide ? LANES / PART_LANE_COUNT : 1;
}

/* How many values can be pinned, and the first machine register of each. */
static inline unsigned unit_pin_room(const StencilUnit *unit)
{
    return unit->is_wide ? MOST_PINS : NARROW_PINS / unit_parts(unit);
}

static inline uint8_t unit_pin(const StencilUnit *unit, unsigned number)
{
    unsigned pin = FIRST_PIN + number * unit_parts(unit);
    return (uint8_t)(pin < SCRATCH_A ? pin : pin + 2);
}

/* Where a wide unit keeps the mask that a narrow one has in this scratch register. */
static inline unsigned mask_register(unsigned scratch)
{
    return scratch % 8;
}

static inline InstructionNotes *unit_notes(const StencilUnit *unit, const Instruction *instruction)
{
    return &unit->instructions[instruction - unit->code->instructions];
}

/* The form of an instruction that has no scalar one, whose operand must come from value_whole; and
 * the form that reads just one part from memory. */
static inline unsigned packed(const StencilUnit *unit, X86VectorOp op)
{
    return op | (unit->is_wide ? EVEX_512 : unit->is_in_lanes ? VEX_256 : 0);
}

static inline unsigned sized(const StencilUnit *unit, X86VectorOp op)
{
    return unit->is_in_lanes ? packed(unit, op) : op | VEX_SINGLE;
}

/* In lanes, the bits of those that are active at this depth. */
static inline X86Operand unit_mask(uint32_t depth)
{
    return x86_memory(RSP, depth * sizeof(uint32_t));
}

/* function.c: writes the function and gives its offset; 0 if some instruction has no stencil. */
size_t unit_compile(StencilUnit *unit);

/* fusion.c: the same for a row of arithmetic in block code, with no END. Its length is limited so
 * that its steady values take less than a page of stack. */
enum { LONGEST_FUSION = 30 };
size_t fusion_compile(Assembler *out, const Code *code, bool is_wide);

/* pins.c */
void pins_choose(StencilUnit *unit);
void pins_forget(StencilUnit *unit);
void pins_load(const StencilUnit *unit, bool with_temporaries);
void pins_store(const StencilUnit *unit, bool with_temporaries);

/* values.c: sets AT_CONSTANTS. */
void value_find_constants(const StencilUnit *unit);

/* Where a part of a bytecode register is kept, and where it is quickest to read now. */
X86Operand value_home(const StencilUnit *unit, uint32_t reg, unsigned part);
X86Operand value_at(const StencilUnit *unit, uint32_t reg, unsigned part);

/* The same as a machine register, or as an operand that a packed instruction may read. Each loads
 * `scratch` if need be. */
unsigned value_in_register(const StencilUnit *unit, uint32_t reg, unsigned part, unsigned scratch);
X86Operand value_whole(const StencilUnit *unit, uint32_t reg, unsigned part, unsigned scratch);

void value_move(const StencilUnit *unit, unsigned target, X86Operand source);
void value_store(const StencilUnit *unit, X86Operand target, unsigned source);

/* Where to compute a result. Write it last, since it may be where a source is; then call
 * value_written, once for all parts. */
unsigned value_target(const StencilUnit *unit, uint32_t reg, unsigned part);
void value_written(StencilUnit *unit, uint32_t reg);

/* target = a mask of the lanes in which `first` and `second` compare so, or are not finite. */
void value_compare(const StencilUnit *unit, unsigned target, unsigned first, X86Operand second,
                   X86Comparison comparison);
void value_not_finite(const StencilUnit *unit, unsigned target, unsigned value);

/* arithmetic.c: false for an instruction that it does not know. */
bool stencil_arithmetic(StencilUnit *unit, const Instruction *instruction);

/* access.c: whether there is a stencil for this use of an array, table, input or port. */
bool stencil_has_access(const StencilUnit *unit, const Instruction *instruction);
void stencil_access(StencilUnit *unit, const Instruction *instruction);

/* Whether the instruction is always left to the stepper. */
bool stencil_calls_out(const StencilUnit *unit, const Instruction *instruction);

#endif
