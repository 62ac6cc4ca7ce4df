/* An instruction is a prefix (REX, VEX or EVEX), an opcode, and a ModRM byte with what follows it.
 */
#include "vm/stencil/x86.h"

#include <string.h>

enum {
    LONGEST_INSTRUCTION = 16,
    FUNCTION_ALIGNMENT = 32,
    OFFSET_SIZE = 4,

    MODE_SHORT_OFFSET = 0x40,
    MODE_LONG_OFFSET = 0x80,
    MODE_REGISTER = 0xC0,
    FIELD_MASK = 7,

    REX = 0x40,
    REX_64 = 0x08,
    VEX_LONG = 0xC4,
    VEX_SHORT = 0xC5,
    VEX_KIND_MASK = VEX_DOUBLE | VEX_256,
    VEX_MAP_SHIFT = 11,
    VEX_MAP_MASK = 3,
    EVEX = 0x62,
    WIDE_VECTOR_BYTES = 64,

    CODE_ESCAPE = 0x0F,
    CODE_PUSH = 0x50,
    CODE_POP = 0x58,
    CODE_JUMP_WHEN = 0x80,
    CODE_WITH_VALUE = 0x81,
    CODE_LOAD_VALUE = 0xB8,
    CODE_SHIFT = 0xC1,
    CODE_RETURN = 0xC3,
    CODE_TRAP = 0xCC,
    CODE_CALL = 0xE8,
    CODE_JUMP = 0xE9,
    CODE_INDIRECT = 0xFF,
    FIELD_CALL = 2,
    FIELD_SHIFT_LEFT = 4
};

/* Little-endian. All eight bytes are written, which is quicker, but only `count` are kept. */
static inline void put(Assembler *code, uint64_t bytes, size_t count)
{
    if (code->capacity - code->size < LONGEST_INSTRUCTION) {
        code->has_failed = true;
        return;
    }
    memcpy(code->bytes + code->size, &bytes, sizeof bytes);
    code->size += count;
}

void x86_byte(Assembler *code, unsigned byte)
{
    put(code, byte, 1);
}

/* The fourth bits of the three register numbers, as a prefix holds them. */
static unsigned high_bits(unsigned reg, X86Operand operand)
{
    return (reg >> 3) << 2 | (unsigned)(operand.index >> 3) << 1 | operand.base >> 3;
}

/* A short offset counts in `unit` bytes. */
static void put_operands(Assembler *code, unsigned reg, X86Operand operand, size_t unit)
{
    unsigned fields = (reg & FIELD_MASK) << 3;
    unsigned base = operand.base & FIELD_MASK;
    if (!operand.is_memory) {
        put(code, MODE_REGISTER | fields | base, 1);
        return;
    }
    code->has_failed |= operand.offset > INT32_MAX;
    bool is_short = operand.offset % unit == 0 && operand.offset / unit <= INT8_MAX;
    fields |= is_short ? MODE_SHORT_OFFSET : MODE_LONG_OFFSET;
    if (operand.index != RSP || base == RSP) {
        unsigned index = operand.index & FIELD_MASK;
        unsigned scaled = (unsigned)operand.shift << 6 | index << 3 | base;
        put(code, fields | RSP | scaled << 8, 2);
    } else {
        put(code, fields | base, 1);
    }
    put(code, is_short ? operand.offset / unit : operand.offset, is_short ? 1 : OFFSET_SIZE);
}

/* The prefix's three bytes are R X B R' 0 0 m m, then W v v v v 1 p p, then z L' L b V' a a a. The
 * bits of register numbers are inverted. */
static void put_wide_vector(Assembler *code, unsigned op, unsigned target, unsigned first,
                            X86Operand second)
{
    unsigned second_high = second.is_memory ? high_bits(0, second) : (unsigned)second.base >> 3;
    unsigned high = (target & 8U) | second_high << 1 | target >> 4;
    unsigned places = (~high & 0xFU) << 4 | (op >> VEX_MAP_SHIFT & VEX_MAP_MASK);
    unsigned kind = (~first & 0xFU) << 3 | 4U | (op & VEX_DOUBLE) >> 8;
    unsigned form = (op & EVEX_ZEROING ? 0xC0U : 0x40U) | (~first & 0x10U) >> 1 | op / EVEX_MASK;
    put(code, EVEX | places << 8 | kind << 16 | form << 24, 4);
    put(code, op, 1);
    bool reads_one = (op & (EVEX_512 - 1)) == V_BROADCAST;
    put_operands(code, target, second, reads_one ? sizeof(float) : WIDE_VECTOR_BYTES);
}

void x86_vector(Assembler *code, unsigned op, unsigned target, unsigned first, X86Operand second)
{
    if (op & EVEX_512) {
        put_wide_vector(code, op, target, first, second);
        return;
    }
    unsigned inverted = ~high_bits(target, second) & FIELD_MASK;
    unsigned map = op >> VEX_MAP_SHIFT;
    unsigned kind = (~first & 0xFU) << 3 | (op & VEX_KIND_MASK) >> 8;
    unsigned opcode = op & UINT8_MAX;
    if (map == 1 && (inverted & 3) == 3)
        put(code, VEX_SHORT | ((inverted >> 2) << 7 | kind) << 8 | opcode << 16, 3);
    else
        put(code, VEX_LONG | (inverted << 5 | map) << 8 | kind << 16 | opcode << 24, 4);
    put_operands(code, target, second, 1);
}

static void put_rex(Assembler *code, unsigned op, unsigned high)
{
    unsigned bits = (op & X_64 ? REX_64 : 0) | high;
    put(code, REX | bits, bits != 0);
}

void x86_integer(Assembler *code, unsigned op, unsigned reg, X86Operand operand)
{
    put_rex(code, op, high_bits(reg, operand));
    put(code, op, 1);
    put_operands(code, reg, operand, 1);
}

/* The forms with a value share an opcode, and take the operation in the register's field. */
void x86_with_value(Assembler *code, unsigned op, X86Operand operand, uint32_t value)
{
    x86_integer(code, (op & X_64) | CODE_WITH_VALUE, op >> 3 & FIELD_MASK, operand);
    put(code, value, sizeof value);
}

void x86_shift_left(Assembler *code, unsigned reg, unsigned bits)
{
    x86_integer(code, CODE_SHIFT, FIELD_SHIFT_LEFT, x86_register(reg));
    put(code, bits, 1);
}

static void put_with_register(Assembler *code, unsigned op, unsigned reg)
{
    put_rex(code, op, reg >> 3);
    put(code, op | (reg & FIELD_MASK), 1);
}

void x86_load_address(Assembler *code, unsigned reg, uintptr_t address)
{
    put_with_register(code, X_64 | CODE_LOAD_VALUE, reg);
    put(code, address, sizeof(uint64_t));
}

void x86_push(Assembler *code, unsigned reg)
{
    put_with_register(code, CODE_PUSH, reg);
}

void x86_pop(Assembler *code, unsigned reg)
{
    put_with_register(code, CODE_POP, reg);
}

void x86_call_register(Assembler *code, unsigned reg)
{
    x86_integer(code, CODE_INDIRECT, FIELD_CALL, x86_register(reg));
}

void x86_return(Assembler *code)
{
    put(code, CODE_RETURN, 1);
}

void x86_clear_upper_halves(Assembler *code)
{
    enum { VZEROUPPER = 0x77F8C5 };
    put(code, VZEROUPPER, 3);
}

void x86_jump(Assembler *code, X86Jump jump, X86Label *label)
{
    if (jump == ALWAYS || jump == AS_A_CALL)
        put(code, jump == ALWAYS ? CODE_JUMP : CODE_CALL, 1);
    else
        put(code, CODE_ESCAPE | (CODE_JUMP_WHEN | (unsigned)jump) << 8, 2);
    uint32_t field = (uint32_t)code->size;
    if (label->place != 0) {
        put(code, label->place - (field + OFFSET_SIZE), OFFSET_SIZE);
    } else {
        put(code, label->last_jump, OFFSET_SIZE);
        label->last_jump = field;
    }
}

void x86_place(Assembler *code, X86Label *label)
{
    label->place = (uint32_t)code->size;
    while (label->last_jump != 0 && !code->has_failed) {
        uint8_t *field = code->bytes + label->last_jump;
        uint32_t distance = label->place - (label->last_jump + OFFSET_SIZE);
        memcpy(&label->last_jump, field, OFFSET_SIZE);
        memcpy(field, &distance, OFFSET_SIZE);
    }
}

size_t x86_start_function(Assembler *code)
{
    const uint32_t endbr64 = 0xFA1E0FF3;
    do {
        put(code, CODE_TRAP, 1);
    } while (code->size % FUNCTION_ALIGNMENT != 0 && !code->has_failed);
    size_t start = code->size;
    put(code, endbr64, sizeof endbr64);
    return start;
}
