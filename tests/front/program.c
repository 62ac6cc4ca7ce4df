/* What sema makes of correct programs: rates, order, widths and the marks of a dialect. */
#include <string.h>

#include "parser/score_parser.h"
#include "support/buffer.h"
#include "tests/front/front.h"

static const char *order_of(const char *global_block)
{
    const Program *program =
        checked(arena_format(test_arena(),
                             "global { %s } template <a, b, c, d> () map {} with {} { output(1); }",
                             global_block),
                DIALECT_FINAL);
    Buffer order = {.arena = test_arena()};
    for (size_t n = 0; n < program->routing.instrument_count; n++)
        buffer_append_text(&order, program->routing.instruments[n].name);
    return buffer_text(&order);
}

static bool runs_before(const char *order, char first, char second)
{
    return strchr(order, first) < strchr(order, second);
}

static const Routine *instrument(const Program *program, const char *name)
{
    size_t n = 0;
    while (n < program->routing.instrument_count &&
           strcmp(program->instruments[n]->name, name) != 0)
        n++;
    REQUIRE(n < program->routing.instrument_count);
    return program->instruments[n];
}

static const Expr *value_in(const Program *program, const char *name, size_t statement)
{
    return instrument(program, name)->body.items[statement]->value;
}

TEST(sources_run_before_their_effects)
{
    const char *order = order_of("route(bus1, b, c); send(a; ; bus1);");
    CHECK(runs_before(order, 'b', 'a') && runs_before(order, 'c', 'a'));
}

/* The second and fourth examples of 5.4.5.6. */
TEST(a_sequence_overrides_a_route_and_the_last_send_ends_a_loop)
{
    CHECK_TEXT(order_of("route(bus1, a, b); send(c; ; bus1); sequence(c, a); send(d; ; bus1);"),
               "bcad");
    CHECK(runs_before(order_of("route(bus1, a); send(b; ; bus1); route(bus2, b); send(a; ; bus2);"),
                      'b', 'a'));
    CHECK(runs_before(order_of("route(bus1, a); send(a; ; bus2); route(bus2, b); send(b; ; bus1);"),
                      'a', 'b'));
}

TEST(the_effect_on_output_bus_is_last_unless_a_sequence_says_otherwise)
{
    CHECK_EQUAL(order_of("send(a; ; output_bus); send(b; ; side); route(side, c);")[3], 'a');
    CHECK_TEXT(order_of("send(a; ; output_bus); sequence(a, b);") + 2, "ab");
}

TEST(startup_is_first_unless_a_sequence_says_otherwise)
{
    CHECK_EQUAL(checked("instr a() {} instr startup() {}", DIALECT_FINAL)->routing.startup, 0);
    const char *text =
        "global { sequence(a, startup); } instr startup() {} instr b() {} instr a() {}";
    CHECK_EQUAL(checked(text, DIALECT_FINAL)->routing.startup, 1);
}

TEST(the_control_rate_rises_to_a_divisor_of_the_sampling_rate)
{
    CHECK_EQUAL(checked("global { srate 44100; krate 1000; }", DIALECT_FINAL)->routing.control_rate,
                1050);
    const Routing *defaults = &checked("global { }", DIALECT_FINAL)->routing;
    CHECK_EQUAL(defaults->sampling_rate, 32000);
    CHECK_EQUAL(defaults->control_rate, 100);
}

TEST(an_input_gives_the_default_rate_and_width)
{
    const Source *source =
        test_source("fx.saol", "global { send(fx; ; input_bus); } instr fx() { }");
    const Program *program = check_source(test_diagnostics(), source,
                                          (SemaOptions){.input_rate = 22050, .input_channels = 3});
    REQUIRE(program);
    CHECK_EQUAL(program->routing.sampling_rate, 22050);
    CHECK_EQUAL(program->routing.instruments[0].input_width, 3);
}

TEST(outchan_and_inchan_depend_on_the_dialect)
{
    const char *text =
        "global { outchannels 2; } instr a() { ivar n; n = outchan; n = inchan; output(1); }";
    CHECK_EQUAL(value_in(checked(text, DIALECT_FINAL), "a", 0)->number, 1);
    CHECK_EQUAL(value_in(checked(text, DIALECT_FINAL), "a", 1)->number, 1);
    CHECK_EQUAL(value_in(checked(text, DIALECT_DRAFT), "a", 0)->number, 2);
    CHECK_EQUAL(value_in(checked(text, DIALECT_DRAFT), "a", 1)->number, 0);
}

TEST(an_output_that_follows_outchannels_takes_the_width_of_its_bus)
{
    const Program *program = checked(
        "global { outchannels 2; route(three, declared); route(four, beside); route(four, quad);"
        "  send(fx; ; three[3], four); }"
        "template <declared, beside, plain> () map {} with {} { asig s[outchannels]; output(s); }"
        "instr quad() { output(1, 2, 3, 4); } instr fx() { asig s[inchannels]; }",
        DIALECT_FINAL);
    CHECK_EQUAL(instrument(program, "declared")->variables[0]->width, 3);
    CHECK_EQUAL(instrument(program, "beside")->variables[0]->width, 4);
    CHECK_EQUAL(instrument(program, "plain")->variables[0]->width, 2);
    CHECK_EQUAL(instrument(program, "fx")->variables[0]->width, 7);
}

TEST(an_effect_that_runs_before_its_source_has_one_input)
{
    const Program *program =
        checked("global { route(side, a); send(fx; ; side); sequence(fx, a); }"
                "instr a() { output(1, 2); } instr fx() { asig s[inchannels]; }",
                DIALECT_FINAL);
    CHECK_EQUAL(instrument(program, "fx")->variables[0]->width, 1);
}

TEST(in_the_draft_outbus_and_sbsynth_give_a_bus_its_width)
{
    const Program *program =
        checked("global { send(fx; ; three, dry, wet); sequence(fx, a); } instr fx() { asig "
                "s[inchannels]; }"
                "instr a() { outbus(three, 1, 2, 3); sbsynth(0, 60, 100; dry, wet; ); }",
                DIALECT_DRAFT);
    CHECK_EQUAL(instrument(program, "fx")->variables[0]->width, 3 + 2 + 1);
}

/* The first, second and fourth examples of 5.4.7.7.2. */
TEST(a_polymorphic_call_takes_the_fastest_of_arguments_formals_and_guards)
{
    const Program *program = checked(
        "opcode xop(ksig p1, xsig p2) { xsig v1; return(v1); }"
        "instr a() { ksig k; asig a1, a2; oparray xop[10];"
        "  k = xop(1, 2); a1 = xop(1, a2); while (a1 < 10) { a2 = xop[a1](1, k); a1 = a1 + 1; } }",
        DIALECT_DRAFT);
    const Routine *by_formal = value_in(program, "a", 0)->callee;
    CHECK(by_formal->rate == RATE_K && by_formal->variables[1]->rate == RATE_I &&
          by_formal->variables[2]->rate == RATE_K);
    const Routine *by_argument = value_in(program, "a", 1)->callee;
    CHECK(by_argument->rate == RATE_A && by_argument->variables[2]->rate == RATE_A);
    const Routine *by_guard = instrument(program, "a")->body.items[2]->body.items[0]->value->callee;
    CHECK(by_guard->rate == RATE_A && by_guard->variables[2]->rate == RATE_A);
}

TEST(the_target_does_not_raise_a_call_but_the_enclosing_opcode_does)
{
    const Program *program = checked("opcode count(xsig step) { xsig n; n = n + step; return(n); }"
                                     "aopcode outer() { asig s; s = count(1); return(s); }"
                                     "instr a() { asig s; s = count(1); s = outer(); }",
                                     DIALECT_FINAL);
    CHECK_EQUAL(value_in(program, "a", 0)->rate, RATE_I);
    CHECK_EQUAL(value_in(program, "a", 1)->callee->body.items[0]->value->rate, RATE_A);
}

TEST(tableread_takes_the_rate_of_what_uses_it)
{
    const Program *program = checked("instr a() { table t(empty, 1); asig s;"
                                     "  s = 1 + tableread(t, 0); s = delay(s, tableread(t, 0)); }",
                                     DIALECT_FINAL);
    CHECK_EQUAL(value_in(program, "a", 0)->operands[1]->rate, RATE_A);
    CHECK_EQUAL(value_in(program, "a", 1)->arguments.items[1]->rate, RATE_I);
}

TEST(only_a_bare_variable_that_the_opcode_changes_is_copied_back)
{
    const Program *program =
        checked("kopcode set(ksig x, ksig y) { x = y; }"
                "instr a() { ksig k, j; set(k, j); set((k), j); set(released, j);"
                "  set(params[1], j); }",
                DIALECT_FINAL);
    CHECK(value_in(program, "a", 0)->arguments.items[0]->is_reference);
    CHECK(!value_in(program, "a", 0)->arguments.items[1]->is_reference);
    CHECK(!value_in(program, "a", 1)->arguments.items[0]->is_reference);
    CHECK(!value_in(program, "a", 2)->arguments.items[0]->is_reference);
    CHECK(value_in(program, "a", 3)->arguments.items[0]->is_reference);
}

TEST(the_draft_gets_its_own_opcodes_generators_and_instr_statement)
{
    const Program *program =
        checked("instr a() channel 3 { table t(window, 8, 2); ivar x; x = ampdb(1); instr a(5); }",
                DIALECT_DRAFT);
    const Routine *a = instrument(program, "a");
    CHECK_EQUAL(a->variables[0]->generator, GENERATOR_WINDOW_DRAFT);
    CHECK_EQUAL(a->body.items[0]->value->core, CORE_AMPDB_DRAFT);
    REQUIRE(a->body.items[1]->arguments.count == 2);
    CHECK_EQUAL(a->body.items[1]->arguments.items[0]->number, 0);
    CHECK_EQUAL(a->body.items[1]->arguments.items[1]->number, 5);
    CHECK_EQUAL(program->routing.instruments[0].midi_channel, 3);
    CHECK(program->routing.interpolates_well);
}

TEST(template_lists_are_transposed_only_if_they_must_be)
{
    const Program *program =
        checked("template <a, b> () map {x, y} with {<1, 2>, <3, 4>} { y; }"
                "template <c, d, e> () map {x, y} with {<1, 2, 3>, <4, 5, 6>} { y; }",
                DIALECT_FINAL);
    CHECK_EQUAL(value_in(program, "a", 0)->number, 2);
    CHECK_EQUAL(value_in(program, "d", 0)->number, 5);
}

TEST(a_dump_shows_strings_and_each_element)
{
    const Program *program =
        checked("instr a() { ksig two[2]; kdump(\"5%\", two); }", DIALECT_FINAL);
    CHECK_TEXT(value_in(program, "a", 0)->arguments.items[0]->string, "5%% %g %g\n");
    CHECK_EQUAL(value_in(program, "a", 0)->arguments.count, 3);
}

TEST(line_markers_place_errors_and_are_an_extension)
{
    const Source *source = test_source("piped", "# 7 \"song.saol\"\ninstr a() { x; }\n");
    CHECK(!check_source(test_diagnostics(), source, (SemaOptions){.strict = true}));
    CHECK_CONTAINS(test_messages(test_diagnostics()), "song.saol:7:13: error: 'x' is not declared");
    CHECK_CONTAINS(test_messages(test_diagnostics()),
                   "a line marker of the C preprocessor is not part");
}

TEST(errors_come_in_the_order_of_the_text)
{
    const Source *source =
        test_source("t", "kopcode f() { x; }\ninstr a() { y; }\ninstr b() { z; }");
    CHECK(!check_source(test_diagnostics(), source, (SemaOptions){0}));
    CHECK_TEXT(test_messages(test_diagnostics()),
               "t:1:15: error: 'x' is not declared\n"
               "t:2:13: error: 'y' is not declared\nt:3:13: error: 'z' is not declared\n");
}

TEST(a_score_line_keeps_all_its_parts)
{
    Score score = {0};
    REQUIRE(
        parse_score(test_arena(), test_diagnostics(),
                    test_source("test.sasl", "\n* solo: 0.1 a_name_of_more_than_16 -1 2 -3e2 // x\n"
                                             "1 table t sample -1 \"a b.wav\" 7"),
                    &score));
    REQUIRE(score.count == 2);
    const Event *note = &score.items[0];
    CHECK(note->high_priority && note->time == 0.1F && note->note.duration == -1);
    CHECK_TEXT(note->note.label, "solo");
    CHECK_TEXT(note->note.instrument, "a_name_of_more_t");
    CHECK(note->note.field_count == 2 && note->note.fields[1] == -300);
    const TableEvent *table = &score.items[1].table;
    CHECK_TEXT(table->sample_name, "a b.wav");
    CHECK(table->number_count == 2 && table->numbers[1] == 7);
}
