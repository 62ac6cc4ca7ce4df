/* Encodes the few x86-64 instructions that the stencils are made of. */
#ifndef SAOL_VM_STENCIL_X86_H
#define SAOL_VM_STENCIL_X86_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Failure is sticky: write a whole function, then check once. */
typedef struct {
    uint8_t *bytes;
    size_t size, capacity;
    bool has_failed; /* it ran out of room, or an offset is too large */
} Assembler;

/* Vector registers go by their numbers. */
enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R12 = 12, R13, R14, R15 };

/* A register, or the memory at base + 2^shift * index + offset. */
typedef struct {
    size_t offset;
    uint8_t base, index, shift;
    bool is_memory;
} X86Operand;

static inline X86Operand x86_register(unsigned number)
{
    return (X86Operand){.base = (uint8_t)number};
}

static inline X86Operand x86_element(unsigned base, unsigned index, unsigned shift, size_t offset)
{
    return (X86Operand){offset, (uint8_t)base, (uint8_t)index, (uint8_t)shift, true};
}

/* RSP as an index means none. */
static inline X86Operand x86_memory(unsigned base, size_t offset)
{
    return x86_element(base, RSP, 0, offset);
}

/* The low byte is the opcode. The bits above are the VEX prefix's fields. */
typedef enum {
    VEX_66 = 1 << 8,
    VEX_SINGLE = 2 << 8, /* added to a packed form, gives the form for one float */
    VEX_DOUBLE = 3 << 8,
    VEX_256 = 1 << 10, /* added to a packed form, gives the form for eight */
    VEX_0F = 1 << 11,
    VEX_0F38 = 2 << 11,
    VEX_0F3A = 3 << 11,

    /* Added to a packed form, gives the form for sixteen, which may use 32 registers. It may also
     * have a mask: that register's number times EVEX_MASK. */
    EVEX_512 = 1 << 13,
    EVEX_ZEROING = 1 << 14, /* lanes outside the mask become 0 */
    EVEX_MASK = 1 << 15,

    V_LOAD = VEX_0F | 0x10,
    V_STORE = VEX_0F | 0x11,
    V_COPY = VEX_0F | 0x28,
    V_SIGN_BITS = VEX_0F | 0x50,
    V_SQRT = VEX_0F | 0x51,
    V_AND = VEX_0F | 0x54,
    V_OR = VEX_0F | 0x56,
    V_XOR = VEX_0F | 0x57,
    V_ADD = VEX_0F | 0x58,
    V_MULTIPLY = VEX_0F | 0x59,
    V_SUBTRACT = VEX_0F | 0x5C,
    V_MIN = VEX_0F | 0x5D,
    V_DIVIDE = VEX_0F | 0x5E,
    V_MAX = VEX_0F | 0x5F,
    V_COMPARE = VEX_0F | 0xC2,          /* an X86Comparison follows */
    V_ROUND = VEX_0F3A | VEX_66 | 0x08, /* an X86Rounding follows */
    V_BLEND = VEX_0F3A | VEX_66 | 0x4A, /* the mask's register follows, times 16 */
    V_BROADCAST = VEX_0F38 | VEX_66 | 0x18,
    V_SHIFT_LEFT = VEX_0F38 | VEX_66 | 0x47,
    V_FLOAT_FROM_INTEGER = VEX_0F | VEX_SINGLE | 0x2A,
    V_INTEGER_FROM_FLOAT = VEX_0F | VEX_SINGLE | 0x2C,
    V_DOUBLE_FROM_FLOAT = VEX_0F | VEX_SINGLE | 0x5A,
    V_INTEGER_FROM_DOUBLE = VEX_0F | VEX_DOUBLE | 0x2C,
    V_ADD_DOUBLE = VEX_0F | VEX_DOUBLE | 0x58,

    /* For sixteen lanes, whose comparisons go to mask registers. */
    V_BLEND_BY_MASK = VEX_0F38 | VEX_66 | 0x65,
    K_AND = VEX_0F | VEX_256 | 0x41,
    K_OR = VEX_0F | VEX_256 | 0x45,
    K_LOAD = VEX_0F | 0x90,
    K_BITS = VEX_0F | 0x93
} X86VectorOp;

/* With a NaN, the two NOT forms hold and the others do not, as in C. */
typedef enum {
    IS_EQUAL = 0x00,
    IS_NOT_EQUAL = 0x04,
    IS_LESS = 0x11,
    IS_LESS_EQUAL = 0x12,
    IS_NOT_LESS_EQUAL = 0x16,
    IS_GREATER = 0x1E
} X86Comparison;

typedef enum { ROUNDS_DOWN = 0x09, ROUNDS_UP = 0x0A, ROUNDS_IN = 0x0B } X86Rounding;

/* These work on 32 bits, unless X_64 is added. */
typedef enum {
    X_64 = 1 << 8,
    X_ADD = 0x03,
    X_OR = 0x0B,
    X_AND = 0x23,
    X_SUBTRACT = 0x2B,
    X_XOR = 0x33,
    X_COMPARE = 0x3B,
    X_TEST_BYTE = 0x84,
    X_STORE = 0x89,
    X_LOAD_BYTE = 0x8A,
    X_LOAD = 0x8B
} X86IntegerOp;

typedef enum {
    WHEN_BELOW = 0x2,
    WHEN_NOT_BELOW = 0x3,
    WHEN_ZERO = 0x4,
    WHEN_NOT_ZERO = 0x5,
    WHEN_ABOVE = 0x7,
    ALWAYS,
    AS_A_CALL
} X86Jump;

/* A zeroed label has no place yet, and nothing jumps to it. */
typedef struct {
    uint32_t place;     /* once it is known; the first byte of the code is never a label */
    uint32_t last_jump; /* until then; each jump's offset field holds the one before */
} X86Label;

/* target = first OP second. An instruction with one source wants a `first` of 0. */
void x86_vector(Assembler *code, unsigned op, unsigned target, unsigned first, X86Operand second);
void x86_byte(Assembler *code, unsigned byte);

/* reg = reg OP operand; or, for X_STORE, operand = reg. */
void x86_integer(Assembler *code, unsigned op, unsigned reg, X86Operand operand);

/* operand = operand OP value, for X_ADD to X_COMPARE. */
void x86_with_value(Assembler *code, unsigned op, X86Operand operand, uint32_t value);

void x86_shift_left(Assembler *code, unsigned reg, unsigned bits);
void x86_load_address(Assembler *code, unsigned reg, uintptr_t address);
void x86_push(Assembler *code, unsigned reg);
void x86_pop(Assembler *code, unsigned reg);
void x86_call_register(Assembler *code, unsigned reg);
void x86_return(Assembler *code);

/* Before code that may use the older vector instructions, which are slow otherwise. */
void x86_clear_upper_halves(Assembler *code);

void x86_jump(Assembler *code, X86Jump jump, X86Label *label);
void x86_place(Assembler *code, X86Label *label);

/* Starts a function that may be called through a pointer, and gives its offset. */
size_t x86_start_function(Assembler *code);

#endif
