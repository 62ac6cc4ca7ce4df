/* The list of core opcodes. */
#include "tests/opcodes/rig.h"

static const char *count_text(CoreOpcode opcode)
{
    char *text = arena_allocate(test_arena(), CORE_COUNT_TEXT_SIZE);
    core_describe_argument_count(opcode, text);
    return text;
}

TEST(a_name_finds_the_row_of_its_dialect)
{
    CoreOpcode opcode = CORE_INT;
    CHECK(core_opcode_find("dbamp", CORE_IN_FINAL, &opcode) && opcode == CORE_DBAMP);
    CHECK(core_opcode_find("dbamp", CORE_IN_DRAFT, &opcode) && opcode == CORE_DBAMP_DRAFT);
    CHECK(core_opcode_find("printf", CORE_IN_DRAFT | CORE_IN_EXTENSIONS, &opcode) &&
          opcode == CORE_PRINTF);
    CHECK(!core_opcode_find("printf", CORE_IN_BOTH, &opcode));
    CHECK(!core_opcode_find("fof", CORE_IN_FINAL, &opcode));
    CHECK(!core_opcode_find("turnoff", CORE_IN_BOTH | CORE_IN_EXTENSIONS, &opcode));
}

TEST(signatures_give_formals_and_counts)
{
    CHECK(core_formal(CORE_FFT, 1).is_written && core_formal(CORE_FFT, 6).is_table &&
          !core_formal(CORE_FFT, 6).is_written);
    CHECK(core_formal(CORE_FIR, 0).rate == CORE_RATE_A &&
          core_formal(CORE_FIR, 9).rate == CORE_RATE_K);
    for (size_t count = 0; count < 9; count++) {
        CHECK(core_accepts_argument_count(CORE_KLINE, count) == (count >= 3 && count % 2 == 1));
        CHECK(core_accepts_argument_count(CORE_REVERB, count) ==
              (count == 2 || (count >= 3 && count % 2 == 1)));
        CHECK(core_accepts_argument_count(CORE_LOSCIL, count) == (count >= 2 && count <= 5));
    }
    CHECK_TEXT(count_text(CORE_SIN), "1 argument");
    CHECK_TEXT(count_text(CORE_OSCIL), "2 or 3 arguments");
    CHECK_TEXT(count_text(CORE_LOSCIL), "2 to 5 arguments");
    CHECK_TEXT(count_text(CORE_FIR), "at least 2 arguments");
    CHECK_TEXT(count_text(CORE_KLINE), "3, 5, 7, ... arguments");
    CHECK_TEXT(count_text(CORE_REVERB), "2, or 3, 5, 7, ... arguments");
}
