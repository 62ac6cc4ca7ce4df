/* Long programs take no stack, and deep ones are refused by name. */
#include "parser/score_parser.h"
#include "support/buffer.h"
#include "tests/front/front.h"

static const char *repeated(const char *text, size_t count)
{
    Buffer out = {.arena = test_arena()};
    for (size_t n = 0; n < count; n++)
        buffer_append_text(&out, text);
    return buffer_text(&out);
}

static void check_too_deep(const char *text)
{
    diagnostics_truncate(test_diagnostics(), 0);
    CHECK(!check_source(test_diagnostics(), test_source("deep.saol", text), (SemaOptions){0}));
    CHECK_CONTAINS(test_messages(test_diagnostics()),
                   "nested more than 1000 deep (--limit nesting)");
}

static const char *nested(const char *open, const char *middle, const char *close, size_t depth)
{
    return arena_format(test_arena(), "instr a() { ksig k[1]; %s%s%s%s }", repeated(open, depth),
                        middle, repeated(close, depth), *close == '}' ? "" : ";");
}

TEST(a_sum_may_have_a_hundred_thousand_terms)
{
    const Program *program =
        checked(arena_format(test_arena(),
                             "template <a> () map {x} with {<2>} { table t(empty, 1); "
                             "output(tableread(t, 0)%s); }",
                             repeated(" + x", 100000)),
                DIALECT_FINAL);
    size_t terms = 0;
    const Expr *sum = program->instruments[0]->body.items[0]->arguments.items[0];
    for (; sum->kind == EXPR_BINARY; sum = sum->operands[0])
        terms += sum->operands[1]->number == 2;
    CHECK_EQUAL(terms, 100000);
}

TEST(a_score_may_have_very_many_lines)
{
    Score score = {0};
    CHECK(parse_score(test_arena(), test_diagnostics(),
                      test_source("long.sasl", repeated("0 a 1 2\n", 200000)), &score));
    CHECK_EQUAL(score.count, 200000);
}

TEST(nesting_within_the_limit_is_accepted)
{
    CHECK(checked(nested("abs(", "1", ")", 990), DIALECT_FINAL));
    CHECK(checked(nested("if (k) { } else {", "", "}", 990), DIALECT_FINAL));
}

TEST(nesting_beyond_the_limit_is_refused)
{
    for (size_t depth = 1100; depth < 20000; depth *= 12) {
        check_too_deep(nested("abs(", "1", ")", depth));
        check_too_deep(nested("k[", "0", "]", depth));
        check_too_deep(nested("-", "1", "", depth));
        check_too_deep(nested("1 ? 2 : ", "3", "", depth));
        check_too_deep(nested("1 + (", "1", ")", depth));
        check_too_deep(nested("if (k) {", "", "}", depth));
    }
    check_too_deep(nested("(", "1", ")", 20000));
}

TEST(a_long_chain_of_opcodes_is_refused)
{
    Buffer text = {.arena = test_arena()};
    buffer_append_text(&text, "kopcode f0() { return(1); }\n");
    for (size_t n = 1; n <= 3000; n++)
        buffer_format(&text, "kopcode f%zu() { return(f%zu()); }\n", n, n - 1);
    check_too_deep(buffer_text(&text));
    buffer_append_text(&text, "instr a() { output(f3000()); }");
    check_too_deep(buffer_text(&text));
}

TEST(an_opcode_is_checked_once_however_many_paths_reach_it)
{
    Buffer text = {.arena = test_arena()};
    buffer_append_text(&text, "instr a() { output(f80()); } kopcode f0() { return(1); }");
    for (size_t n = 1; n <= 80; n++)
        buffer_format(&text, "kopcode f%zu() { return(f%zu() + f%zu()); }", n, n - 1, n - 1);
    const Stmt *output = checked(buffer_text(&text), DIALECT_FINAL)->instruments[0]->body.items[0];
    const Expr *sum = output->arguments.items[0]->callee->body.items[0]->arguments.items[0];
    CHECK(sum->operands[0]->callee == sum->operands[1]->callee);
}
