/* Random expressions. */
#include "support/attributes.h"
#include "tests/engines/random_writer.h"

unsigned pick(Writer *writer, unsigned count)
{
    writer->random = writer->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (unsigned)(writer->random >> 33U) % count;
}

bool chance(Writer *writer, unsigned percent)
{
    return pick(writer, 100) < percent;
}

bool uses(Writer *writer, Feature feature, unsigned percent)
{
    return writer->has[feature] && chance(writer, percent);
}

char rate_letter(Rate rate)
{
    return "ika"[rate];
}

static Rate up_to(Writer *writer, Rate rate)
{
    return chance(writer, 60) ? rate : (Rate)pick(writer, rate + 1U);
}

void put_variable(Writer *writer, Rate rate)
{
    unsigned number = pick(writer, VARIABLES);
    if (rate == RATE_A && !writer->is_assigned[number] && !writer->has[FEATURE_FEEDBACK])
        number = 0; /* always assigned first */
    PUT(writer, "%c%u", rate_letter(rate), number);
}

void put_array(Writer *writer, Rate rate)
{
    PUT(writer, rate == RATE_K && chance(writer, 50) ? "%cg[" : "%cv[", rate_letter(rate));
}

void put_index(Writer *writer, Rate rate, unsigned width)
{
    if (writer->loop_depth > 0 && writer->guard_rate <= rate && chance(writer, 60)) {
        PUT(writer, "%cn%u", rate_letter(writer->guard_rate), writer->loop_depth - 1);
    } else if (uses(writer, FEATURE_INDICES, 40)) {
        PUT(writer, "%g * abs(", width - (uses(writer, FEATURE_FAULTS, 30) ? -0.5 : 0.6));
        put_variable(writer, up_to(writer, rate));
        PUT(writer, ")");
    } else {
        PUT(writer, "%u", pick(writer, width));
    }
}

void put_table(Writer *writer, Rate rate)
{
    static const char *const tables[] = {"own", "copied", "shared"};
    if (uses(writer, FEATURE_INDICES, 20)) {
        PUT(writer, "either[");
        put_variable(writer, up_to(writer, rate));
        PUT(writer, " > 0]");
    } else {
        PUT(writer, "%s", tables[pick(writer, writer->has[FEATURE_SHARING] ? 3 : 2)]);
    }
}

static void put_leaf(Writer *writer, Rate rate)
{
    static const char *const numbers[] = {"0",    "1",     "2",   "0.5", "-1",
                                          "0.37", "-0.81", "3.3", "0.1"};
    static const char *const standard[][3] = {{"time", "dur", "k_rate / s_rate"},
                                              {"itime", "released", "MIDIctrl[7] / 128"},
                                              {"input[0]", "input[1]", "input[k0 > 0]"}};
    unsigned kind = pick(writer, 10);
    if (kind < 2) {
        PUT(writer, "%s", numbers[pick(writer, COUNT_OF(numbers))]);
    } else if (kind == 2 && (rate < RATE_A || writer->has_input)) {
        PUT(writer, "%s", standard[rate][pick(writer, 3)]);
    } else if (kind <= 4 && (rate < RATE_A || writer->has[FEATURE_FEEDBACK])) {
        put_array(writer, rate);
        put_index(writer, rate, ARRAY_WIDTH);
        PUT(writer, "]");
    } else {
        put_variable(writer, rate);
    }
}

/* In a pattern, $ is an expression of the rate, K and I are slower ones, V is a variable of exactly
 * the rate, T a table, and N an oparray index. */
static void put_pattern(Writer *writer, const char *pattern, Rate rate, unsigned depth)
{
    for (; *pattern; pattern++)
        if (*pattern == '$')
            put_expression(writer, rate, depth);
        else if (*pattern == 'K' || *pattern == 'I')
            put_expression(writer, *pattern == 'K' ? RATE_K : RATE_I, 0);
        else if (*pattern == 'V')
            put_variable(writer, rate);
        else if (*pattern == 'T')
            put_table(writer, rate);
        else if (*pattern == 'N')
            put_index(writer, rate, OPARRAY_WIDTH);
        else
            buffer_append_byte(&writer->out, (uint8_t)*pattern);
}

static const char *const operators[] = {
    "($ + $)",  "($ - $)",  "($ * $)",         "($ * $ + $)", "($ - $ * $)", "($ / 4)",
    "(-($))",   "(!($))",   "($ < $)",         "($ >= $)",    "($ == $)",    "($ != $)",
    "($ && $)", "($ || $)", "($ > 0 ? $ : $)", "($ ? $ : $)", "($ * 1)",     "($ / ($ * 0.1 + 7))",
};
static const char *const functions[] = {
    "abs($)",
    "sgn($)",
    "floor($ * 3)",
    "ceil($ * 3)",
    "int($ * 3)",
    "frac($)",
    "min($, $)",
    "max($, $, $)",
    "sin($)",
    "cos($ * 9)",
    "atan($)",
    "exp(V)",
    "sqrt(abs($))",
    "pow(abs(V), 1.5)",
    "cpsmidi(V + 9) / 20",
    "tableread(T, abs(V) * 15)",
};
static const char *const faulty[] = {"(1 / $)", "log($)", "sqrt($)", "tableread(T, V * 30)"};
static const char *const i_calls[] = {"irand(I)", "ilinrand(0, 1)"};
static const char *const k_calls[] = {
    "kline(I, 0.01, I, 0.02, 1)", "kphasor($ * 90)", "krand(1)", "port($, 0.004)", "koscil(T, 70)",
};
static const char *const a_calls[] = {
    "oscil(T, 700 + I)",
    "oscil(T, $ * 900)",
    "aline(I, 0.013, 1, 0.02, 0)",
    "aphasor($ * 500)",
    "arand(1)",
    "delay1($)",
    "delay($, 0.0061)",
    "delay($, abs(i0) * 0.02)",
    "comb(V, 0.0043, 0.5)",
    "allpass(V, 0.001, 0.5)",
    "biquad(V, 0.2, 0.1, 0.3, -0.5, 0.2)",
    "lopass(V, 900 + 500 * k0)",
    "bandpass(V, 800, 300 + i1)",
    "samphold($, K > 0)",
    "fir($, K, 0.3)",
    "upsamp(K)",
};
static const char *const oparray_calls[] = {"aphasor[N](400)", "delay1[N]($)", "delay[N]($, 0.005)",
                                            "hipass[N](V, 500)"};

#define ONE_OF(writer, patterns) ((patterns)[pick(writer, COUNT_OF(patterns))])

/* The parameters of every opcode are (ivar i0, ksig k0, asig a0, ...sig v[3], table own), as far as
 * its rate allows. */
static void put_user_call(Writer *writer, unsigned opcode, unsigned depth)
{
    Rate rate = writer->opcode_rates[opcode];
    PUT(writer, "op%u", opcode);
    if (uses(writer, FEATURE_OPARRAYS, 60))
        put_pattern(writer, "[N]", rate, 0);
    PUT(writer, "(");
    for (Rate formal = RATE_I; formal <= rate; formal++) {
        if (chance(writer, 40)) {
            put_variable(writer, formal);
        } else {
            PUT(writer, "0.9 * sgn(");
            put_expression(writer, formal, formal == rate ? depth : 0);
            PUT(writer, ") * ");
            put_variable(writer, formal);
        }
        PUT(writer, ", ");
    }
    PUT(writer, chance(writer, 50) ? "%cv, " : "%cv * 0.5, ", rate_letter(rate));
    put_table(writer, rate);
    PUT(writer, ")");
}

static void put_call(Writer *writer, Rate rate, unsigned depth)
{
    unsigned opcode = writer->opcode_count > 0 ? pick(writer, writer->opcode_count) : 0;
    if (opcode < writer->opcode_count && writer->opcode_rates[opcode] == rate) {
        put_user_call(writer, opcode, depth);
    } else if (rate == RATE_A) {
        bool is_oparray = uses(writer, FEATURE_OPARRAYS, 25);
        put_pattern(writer, is_oparray ? ONE_OF(writer, oparray_calls) : ONE_OF(writer, a_calls),
                    rate, depth);
    } else if (rate == RATE_K && writer->routine_rate == RATE_A && writer->guard_depth == 0 &&
               chance(writer, 15)) {
        PUT(writer, chance(writer, 50) ? "rms(a%u)" : "decimate(a%u)", pick(writer, VARIABLES));
    } else {
        put_pattern(writer, rate == RATE_K ? ONE_OF(writer, k_calls) : ONE_OF(writer, i_calls),
                    rate, depth);
    }
}

void put_expression(Writer *writer, Rate rate, unsigned depth)
{
    rate = up_to(writer, rate);
    bool may_call = rate >= writer->guard_rate;
    unsigned kind = pick(writer, 10);
    if (depth == 0 || kind == 0) {
        put_leaf(writer, rate);
    } else if (kind <= 3 && may_call) {
        put_call(writer, rate, depth - 1);
    } else if (kind <= 5 && may_call && (!writer->is_opcode || rate == writer->routine_rate)) {
        bool is_faulty = uses(writer, FEATURE_FAULTS, 10);
        put_pattern(writer, is_faulty ? ONE_OF(writer, faulty) : ONE_OF(writer, functions), rate,
                    depth - 1);
    } else {
        put_pattern(writer, ONE_OF(writer, operators), rate, depth - 1);
    }
}

void put_expression_at(Writer *writer, Rate rate, unsigned depth)
{
    put_variable(writer, rate);
    PUT(writer, chance(writer, 50) ? " * 0.7 + " : " - ");
    put_expression(writer, rate, depth);
}
