/* What would make the compiler or an engine run away is refused; what is merely big is not. */
#include "support/buffer.h"
#include "tests/engines/agreement.h"
#include "vm/bytecode.h"

static const SaolEngine engines[] = {SAOL_ENGINE_REFERENCE, SAOL_ENGINE_VECTOR, SAOL_ENGINE_NATIVE};

static bool has_engine(SaolEngine engine)
{
    char version[200];
    return engine != SAOL_ENGINE_NATIVE || saol_native_version(version, sizeof version);
}

TEST(opcodes_that_each_call_the_next_twice_are_refused)
{
    Buffer text = {.arena = test_arena()};
    buffer_append_text(&text, "aopcode f0() { return(1); }\n");
    for (unsigned i = 1; i <= 60; i++)
        buffer_format(&text, "aopcode f%u() { return(f%u() + f%u()); }\n", i, i - 1, i - 1);
    buffer_append_text(&text, "instr a() { output(f60()); }\n");
    SaolPiece *piece = test_piece(buffer_text(&text), "0 a 1");
    saol_piece_set_limit(piece, SAOL_LIMIT_CODE, 100000);
    Rendering sound = render_piece(piece);
    CHECK(!sound.played);
    CHECK_CONTAINS(sound.messages, "more than 100000 operations (--limit code)");
}

TEST(oparrays_within_oparrays_are_refused_before_they_take_memory)
{
    Rendering sound = render_piece(
        test_piece("aopcode f(asig n) { oparray delay1[60000]; return(delay1[n](1)); }\n"
                   "instr a() { oparray f[60000]; asig n; n = n + 1; output(f[n](n)); }",
                   "0 a 1"));
    CHECK(!sound.played);
    CHECK_CONTAINS(sound.messages, "test.saol:1:9: error: an array of 'f' has more than");
}

TEST(an_endless_loop_is_stopped_at_every_rate_on_every_engine)
{
    static const char *const types[] = {"ivar", "ksig", "asig"};
    for (size_t e = 0; e < COUNT_OF(engines) && has_engine(engines[e]); e++) {
        for (size_t i = 0; i < COUNT_OF(types) * 2; i++) {
            const char *orchestra = arena_format(
                test_arena(), "instr a() { %s x;\nwhile (x >= 0) { x = x + 1; } output(x); }",
                types[i / 2]);
            SaolPiece *piece =
                test_piece(orchestra, i % 2 ? "0 a 1" : "0 a 1\n0 a 1\n0 a 1\n0 a 1");
            saol_piece_set_option(piece, SAOL_OPTION_ENGINE, engines[e]);
            saol_piece_set_limit(piece, SAOL_LIMIT_WORK, 50000);
            Rendering sound = render_piece(piece);
            CHECK(!sound.played);
            CHECK_CONTAINS(sound.messages, "test.saol:2:1: error");
            CHECK_CONTAINS(sound.messages, "the loop does not end");
        }
    }
}

TEST(opcodes_that_take_too_long_over_each_sample_are_stopped)
{
    static const char *const calls[] = {"firt(1, t)", "iirt(1, t, t)", "pluck(9, 8192, t, 1, 1)",
                                        "ifft(t, t, 1024, 1)", "fracdelay(1, 0.26)"};
    for (size_t i = 0; i < COUNT_OF(calls) * 2; i++) {
        SaolPiece *piece = test_piece(
            arena_format(test_arena(), "instr a() { table t(empty, 8192);\noutput(%s); }",
                         calls[i / 2]),
            "0 a 1\n0.01 end");
        bool is_generous = i % 2;
        saol_piece_set_limit(piece, SAOL_LIMIT_WORK, is_generous ? 64 * 16384 : 64 * 8000);
        Rendering sound = render_piece(piece);
        CHECK_THAT(sound.played == is_generous, "%s: %s", calls[i / 2], sound.messages);
        if (!is_generous) {
            CHECK_CONTAINS(sound.messages, "test.saol:2:8: error");
            CHECK_CONTAINS(sound.messages, "more than the 8000 allowed (--limit work)");
        }
    }
}

TEST(a_sum_of_a_hundred_thousand_terms_plays)
{
    Buffer text = {.arena = test_arena()};
    buffer_append_text(&text, "instr a() { asig x; x = x + 1; output((x");
    for (unsigned i = 1; i < 100000; i++)
        buffer_append_text(&text, " + x");
    buffer_append_text(&text, ") / 1048576); }");
    SaolPiece *piece = test_piece(buffer_text(&text), "0 a 1\n0.01 end");
    saol_piece_set_option(piece, SAOL_OPTION_DURATION, 0.001);
    Rendering sound = render_piece(piece);
    REQUIRE(sound.played);
    CHECK_EQUAL(sound.samples[2] * 1048576, 300000);
}

TEST(branches_deeper_than_the_masks_go_still_play)
{
    enum { DEPTH = STAGE_DEPTH + 10 };
    Buffer text = {.arena = test_arena()};
    buffer_append_text(&text, "instr a() { asig t, x; t = t + 1; x = 0;\n");
    for (unsigned i = 0; i < DEPTH; i++)
        buffer_format(&text, "if (t > %u) { x = x + 1 + arand(0);\n", i);
    for (unsigned i = 0; i < DEPTH; i++)
        buffer_append_text(&text, "}");
    buffer_append_text(&text, "output(x / 128); }");
    const char *dissenter = NULL;
    Rendering sound = render_every_way(buffer_text(&text), "0 a 1\n0.01 end", 0, &dissenter);
    CHECK_THAT(!dissenter, "%s", dissenter);
    REQUIRE(sound.played);
    CHECK_EQUAL(sound.samples[9] * 128, 10);
    CHECK_EQUAL(sound.samples[200] * 128, DEPTH);
}

static const char *verdict_on(Instruction instruction)
{
    static const Instruction end = {.form = OP_END * FORWARDING_FORMS, .op = OP_END};
    instruction.form = (uint16_t)(instruction.op * FORWARDING_FORMS);
    Instruction both[] = {instruction, end};
    Code empty = {&end, 1};
    InstrumentCode code = {{both, 2}, empty, empty, empty, .latency = empty, .register_count = 8};
    Instrument setup = {.frame_size = 10, .code = &code};
    const char *fault = module_verify(&(Module){.setup = &setup});
    return fault ? fault : "";
}

TEST(the_verifier_finds_what_lies_outside_the_voice)
{
    CHECK_TEXT(verdict_on((Instruction){.op = OP_ADD, .out = 7, .a = 7, .b = 7}), "");
    CHECK_CONTAINS(verdict_on((Instruction){.op = OP_ADD, .b = 8}), "register");
    CHECK_CONTAINS(verdict_on((Instruction){.op = OP_MOVE, .a = OPERAND_IS_BLOCK}), "register");
    CHECK_CONTAINS(verdict_on((Instruction){.op = OP_IF, .c = 2}), "branch");
    CHECK_CONTAINS(verdict_on((Instruction){.op = OP_OUTPUT}), "channel");
    CHECK_CONTAINS(verdict_on((Instruction){.op = OP_FETCH}), "out of place");
    Array array = {.base = 8, .width = 3, .extent = 3};
    CHECK_CONTAINS(verdict_on((Instruction){.op = OP_LOAD, .array = &array}), "array");
}
