/* The expected bytes are the GNU assembler's. tests/engines compares what the stencils compute. */
#include <string.h>

#include "tests/harness.h"
#include "vm/stencil/x86.h"

enum { ROOM = 256 };

static Assembler *new_assembler(size_t capacity)
{
    Assembler *code = ARENA_NEW(test_arena(), Assembler);
    *code = (Assembler){.bytes = arena_allocate(test_arena(), capacity), .capacity = capacity};
    return code;
}

#define CHECK_BYTES(code, literal)                                      \
    CHECK(!(code)->has_failed && (code)->size == sizeof(literal) - 1 && \
          memcmp((code)->bytes, literal, sizeof(literal) - 1) == 0)

TEST(vector_instructions_with_each_kind_of_operand)
{
    Assembler *code = new_assembler(ROOM);
    x86_vector(code, V_ADD | VEX_SINGLE, 2, 3, x86_memory(RBX, 8));
    x86_vector(code, V_MULTIPLY | VEX_256, 14, 9, x86_memory(R13, 512));
    x86_vector(code, V_STORE | VEX_SINGLE, 15, 0, x86_element(RSI, RDX, 2, 4));
    x86_vector(code, V_ROUND, 0, 0, x86_register(12));
    x86_byte(code, ROUNDS_DOWN);
    x86_vector(code, V_BROADCAST | VEX_256, 14, 0, x86_memory(RSP, 4));
    CHECK_BYTES(code, "\xC5\xE2\x58\x53\x08"
                      "\xC4\x41\x34\x59\xB5\x00\x02\x00\x00"
                      "\xC5\x7A\x11\x7C\x96\x04"
                      "\xC4\xC3\x79\x08\xC4\x09"
                      "\xC4\x62\x7D\x18\x74\x24\x04");
}

TEST(instructions_for_sixteen_lanes)
{
    Assembler *code = new_assembler(ROOM);
    x86_vector(code, V_ADD | EVEX_512, 30, 17, x86_memory(RBX, 128));
    x86_vector(code, V_MULTIPLY | EVEX_512, 2, 9, x86_register(25));
    x86_vector(code, V_STORE | EVEX_512, 12, 0, x86_memory(R13, 8200));
    x86_vector(code, V_LOAD | EVEX_512 | EVEX_ZEROING | 6 * EVEX_MASK, 3, 0, x86_memory(R14, 64));
    x86_vector(code, V_BROADCAST | EVEX_512, 14, 0, x86_memory(RAX, 8));
    x86_vector(code, V_BLEND_BY_MASK | EVEX_512 | 7 * EVEX_MASK, 0, 15, x86_register(16));
    x86_vector(code, K_BITS, RAX, 0, x86_register(6));
    CHECK_BYTES(code, "\x62\x61\x74\x40\x58\x73\x02"
                      "\x62\x91\x34\x48\x59\xD1"
                      "\x62\x51\x7C\x48\x11\xA5\x08\x20\x00\x00"
                      "\x62\xD1\x7C\xCE\x10\x5E\x01"
                      "\x62\x72\x7D\x48\x18\x70\x02"
                      "\x62\xB2\x05\x4F\x65\xC0"
                      "\xC5\xF8\x93\xC6");
}

TEST(integer_instructions)
{
    Assembler *code = new_assembler(ROOM);
    x86_integer(code, X_64 | X_LOAD, R15, x86_memory(RBP, 16));
    x86_with_value(code, X_64 | X_ADD, x86_register(R12), 0x1000);
    x86_push(code, R14);
    x86_call_register(code, RAX);
    CHECK_BYTES(code, "\x4C\x8B\x7D\x10"
                      "\x49\x81\xC4\x00\x10\x00\x00"
                      "\x41\x56"
                      "\xFF\xD0");
}

TEST(jumps_reach_a_label_from_before_and_after)
{
    Assembler *code = new_assembler(ROOM);
    X86Label label = {0};
    x86_jump(code, WHEN_ZERO, &label);
    x86_jump(code, AS_A_CALL, &label);
    x86_place(code, &label);
    x86_jump(code, ALWAYS, &label);
    CHECK_BYTES(code, "\x0F\x84\x05\x00\x00\x00"
                      "\xE8\x00\x00\x00\x00"
                      "\xE9\xFB\xFF\xFF\xFF");
}

TEST(too_much_code_or_too_far_an_offset_fails)
{
    Assembler *code = new_assembler(32);
    X86Label label = {0};
    for (int i = 0; i < 100; i++)
        x86_jump(code, ALWAYS, &label);
    x86_place(code, &label);
    CHECK(code->has_failed && code->size <= code->capacity);

    code = new_assembler(ROOM);
    x86_integer(code, X_LOAD, RAX, x86_memory(RBX, (size_t)INT32_MAX + 1));
    CHECK(code->has_failed);
}
