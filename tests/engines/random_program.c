/* Random statements, routines and scores. */
#include "tests/engines/random_program.h"

#include <string.h>

#include "support/attributes.h"
#include "tests/engines/random_writer.h"

enum { EXPRESSION_DEPTH = 3, BRANCH_DEPTH = 3, INSTRUMENTS = 2 };

static void put_statements(Writer *writer, Rate slowest, Rate fastest, unsigned count);

static void put_assignment(Writer *writer, Rate rate)
{
    char letter = rate_letter(rate);
    unsigned kind = pick(writer, 10);
    unsigned number = pick(writer, VARIABLES);
    if (kind == 0) {
        PUT(writer, "%cv = %cv * -0.5 + 0.4 * ", letter, letter);
        put_variable(writer, rate);
    } else if (kind == 1) {
        put_array(writer, rate);
        put_index(writer, rate, ARRAY_WIDTH);
        PUT(writer, "] = ");
        put_variable(writer, rate);
    } else if (kind == 2) {
        PUT(writer, "%c%u = ", letter, number);
        put_variable(writer, (Rate)pick(writer, rate + 1U));
    } else if (kind == 3) {
        PUT(writer, "%c%u = %g", letter, number, pick(writer, 3) * 0.5);
    } else {
        /* In an opcode, frac would take the opcode's rate. */
        bool may_call = !writer->is_opcode || rate == writer->routine_rate;
        PUT(writer, may_call ? "%c%u = frac(" : "%c%u = 0.3 * %c0 + 0.6 * (0.1 < ", letter, number,
            letter);
        put_expression_at(writer, rate, pick(writer, EXPRESSION_DEPTH + 1));
        PUT(writer, ")");
    }
    PUT(writer, ";\n");
    writer->is_assigned[number] |= rate == RATE_A && kind > 1 && writer->guard_depth == 0;
}

static void put_guarded(Writer *writer, Rate guard, Rate fastest)
{
    Rate outer = writer->guard_rate;
    writer->guard_rate = guard;
    writer->guard_depth++;
    put_statements(writer, uses(writer, FEATURE_SLOWER_CODE, 50) ? guard : fastest, fastest,
                   1 + pick(writer, 3));
    writer->guard_depth--;
    writer->guard_rate = outer;
}

static void put_if(Writer *writer, Rate rate)
{
    Rate guard = writer->guard_rate + pick(writer, rate - writer->guard_rate + 1U);
    writer->guard_depth++;
    PUT(writer, "if (");
    put_expression_at(writer, guard, pick(writer, 2));
    PUT(writer, " > 0.1) {\n");
    writer->guard_depth--;
    put_guarded(writer, guard, rate);
    if (writer->is_opcode && rate == writer->routine_rate && chance(writer, 15))
        PUT(writer, "return(%c1);\n", rate_letter(rate));
    if (chance(writer, 40)) {
        PUT(writer, "} else {\n");
        put_guarded(writer, guard, rate);
    }
    PUT(writer, "}\n");
}

static void put_while(Writer *writer, Rate rate)
{
    char letter = rate_letter(rate);
    unsigned counter = writer->loop_depth++;
    PUT(writer, "%cn%u = 0;\nwhile (%cn%u < ", letter, counter, letter, counter);
    if (chance(writer, 40)) {
        PUT(writer, "%u) {\n", 1 + pick(writer, ARRAY_WIDTH));
    } else if (chance(writer, 50)) {
        PUT(writer, "(i%u > 0) * 1.5 + %g) {\n", pick(writer, VARIABLES),
            uses(writer, FEATURE_FAULTS, 50) ? 3.5 : 1.4);
    } else {
        PUT(writer, "1.4 + 1.5 * ");
        put_variable(writer, (Rate)pick(writer, rate + 1U));
        PUT(writer, " && %cn%u < %d) {\n", letter, counter, ARRAY_WIDTH);
    }
    put_guarded(writer, rate, rate);
    PUT(writer, "%cn%u = %cn%u + 1;\n}\n", letter, counter, letter, counter);
    writer->loop_depth--;
}

static void put_lifetime(Writer *writer)
{
    static const char *const statements[] = {
        "if (k1 > 0.9) { turnoff; }\n",
        "if (released && itime < 0.03) { extend(0.005); }\n",
        "if (k2 > 0.8 && itime < 0.004) { instr voice1(0, 0.01, k0, k1); }\n",
    };
    PUT(writer, "%s", statements[pick(writer, writer->may_spawn ? 3 : 2)]);
}

static void put_statement(Writer *writer, Rate rate)
{
    bool is_own_rate = !writer->is_opcode || rate == writer->routine_rate;
    if (writer->guard_depth < BRANCH_DEPTH && uses(writer, FEATURE_BRANCHES, 25)) {
        put_if(writer, rate);
    } else if (writer->loop_depth < LOOP_DEPTH && uses(writer, FEATURE_LOOPS, 12)) {
        put_while(writer, rate);
    } else if (is_own_rate && uses(writer, FEATURE_TABLE_WRITES, 10)) {
        PUT(writer, "tablewrite(");
        put_table(writer, rate);
        PUT(writer, ", abs(%c1) * 15, %c2);\n", rate_letter(rate), rate_letter(rate));
    } else if (rate == RATE_K && !writer->is_opcode && uses(writer, FEATURE_LIFETIME, 15)) {
        put_lifetime(writer);
    } else if (rate == RATE_A && !writer->is_opcode && chance(writer, 8)) {
        PUT(writer, "output(0.01 * a%u);\n", pick(writer, VARIABLES));
    } else {
        put_assignment(writer, rate);
    }
}

static void put_statements(Writer *writer, Rate slowest, Rate fastest, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        bool is_fastest = chance(writer, 40);
        put_statement(writer,
                      is_fastest ? fastest : slowest + pick(writer, fastest - slowest + 1U));
    }
}

static void put_declarations(Writer *writer)
{
    static const char *const types[] = {"ivar", "ksig", "asig"};
    bool shares = writer->has[FEATURE_SHARING];
    for (Rate rate = RATE_I; rate <= writer->routine_rate; rate++) {
        char c = rate_letter(rate);
        bool is_field = rate == RATE_I && !writer->is_opcode;
        PUT(writer, "%s %c2, %cn0, %cn1", types[rate], c, c, c);
        PUT(writer, is_field ? "" : writer->is_opcode ? ", %c1" : ", %c1, %c0", c, c);
        PUT(writer, writer->is_opcode && rate == writer->routine_rate ? ";\n" : ", %cv[3];\n", c);
        PUT(writer, "%s%s %c3;\n",
            rate < RATE_A && shares && chance(writer, 40) ? "imports exports " : "", types[rate],
            c);
    }
    if (writer->routine_rate >= RATE_K) {
        static const char *const tags[] = {"", "imports ", "imports exports "};
        PUT(writer, "%sksig kg[3];\n", tags[shares ? pick(writer, COUNT_OF(tags)) : 0]);
    }
    PUT(writer, "imports table copied;\n%s", shares ? "imports exports table shared;\n" : "");
    PUT(writer, writer->is_opcode ? "" : "table own(harm, 16, i0, 0.3);\n");
    PUT(writer, "tablemap either(own, copied);\n");
    for (unsigned i = 0; i < writer->opcode_count; i++)
        PUT(writer, "oparray op%u[%d];\n", i, OPARRAY_WIDTH);
    if (writer->routine_rate == RATE_A) {
        PUT(writer,
            "oparray aphasor[3];\noparray delay1[3];\noparray delay[3];\noparray hipass[3];\n");
    }
}

static void begin_routine(Writer *writer, bool is_opcode, Rate rate)
{
    writer->is_opcode = is_opcode;
    writer->routine_rate = rate;
    memset(writer->is_assigned, 0, sizeof writer->is_assigned);
    put_declarations(writer);
}

static void put_opcode(Writer *writer)
{
    static const char *const formals[] = {"ivar i0, ivar iv[3]", "ivar i0, ksig k0, ksig kv[3]",
                                          "ivar i0, ksig k0, asig a0, asig av[3]"};
    Rate rate = chance(writer, 50) ? RATE_A : (Rate)pick(writer, 3);
    char c = rate_letter(rate);
    PUT(writer, "\n%copcode op%u(%s, table own) {\n", c, writer->opcode_count, formals[rate]);
    begin_routine(writer, true, rate);
    put_statements(writer, writer->has[FEATURE_SLOWER_CODE] ? RATE_I : rate, rate,
                   2 + pick(writer, 5));
    PUT(writer, "return(0.3 * (%c0 + %c1 - %c2) + 0.1 * i1);\n}\n", c, c, c);
    writer->opcode_rates[writer->opcode_count++] = rate;
}

static void put_instrument(Writer *writer, const char *name, unsigned statements)
{
    PUT(writer, "\ninstr %s(i0, i1) {\n", name);
    begin_routine(writer, false, RATE_A);
    PUT(writer, "k0 = kphasor(60 + 50 * i0) - 0.5;\n");
    PUT(writer,
        writer->has_input ? "a0 = frac(input[0] * 9);\n" : "a0 = oscil(copied, 400 + 300 * i1);\n");
    put_statements(writer, RATE_I, RATE_A, statements);
    PUT(writer,
        "output(0.002 * (a0 + a1 + av[0] + k1 + kv[1] + i2)%s,\n"
        "       0.002 * (a2 + a3 + av[2] + k2 + k3 + iv[0]));\n}\n",
        writer->has_input ? " + input[0] - input[1]" : "");
}

static const char *write_orchestra(Writer *writer)
{
    static const unsigned periods[] = {1, 2, 5, 16, 20, 32, 40, 64, 100, 160, 200};
    PUT(writer,
        "global {\nsrate 8000; krate %u; outchannels 2;\nivar i3; ksig k3, kg[3];\n"
        "table copied(harm, 16, 0.6, 0.3); table shared(harm, 16, 0.2, 0.7);\n"
        "route(wet, voice1); send(effect; 0.3, -0.6; wet);\n}\n",
        8000 / periods[pick(writer, COUNT_OF(periods))]);
    for (unsigned count = pick(writer, MOST_OPCODES + 1); count > 0; count--)
        put_opcode(writer);
    writer->may_spawn = true;
    put_instrument(writer, "voice0", 3 + pick(writer, 14));
    writer->may_spawn = false;
    put_instrument(writer, "voice1", pick(writer, 6));
    writer->has_input = true;
    put_instrument(writer, "effect", pick(writer, 4));
    return buffer_text(&writer->out);
}

static const char *write_score(Writer *writer)
{
    writer->out = (Buffer){.arena = writer->out.arena};
    for (unsigned notes = 1 + pick(writer, chance(writer, 50) ? 40 : 4); notes > 0; notes--) {
        unsigned start = pick(writer, 40);
        unsigned instrument = chance(writer, 75) ? 0 : INSTRUMENTS - 1;
        PUT(writer, "%g voice%u ", start / 1000.0, instrument);
        PUT(writer, "%g ", (10 + pick(writer, 60)) / 1000.0);
        PUT(writer, "%g ", pick(writer, 199) / 100.0 - 0.99);
        PUT(writer, "%g\n", pick(writer, 199) / 100.0 - 0.99);
    }
    if (chance(writer, 30))
        PUT(writer, "0.03 table copied harm 16 0.1 0.2 0.6\n0.02 control k3 0.4\n0.04 tempo 70\n");
    PUT(writer, "0.1 end\n");
    return buffer_text(&writer->out);
}

RandomProgram random_program(Arena *arena, uint64_t seed)
{
    Writer writer = {.out.arena = arena, .random = seed * UINT64_C(0x9E3779B97F4A7C15)};
    for (Feature feature = 0; feature < FEATURE_COUNT; feature++)
        writer.has[feature] = chance(&writer, feature == FEATURE_FAULTS ? 20 : 55);
    const char *orchestra = write_orchestra(&writer);
    return (RandomProgram){orchestra, write_score(&writer)};
}
