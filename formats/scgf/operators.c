/* The operators of UnaryOpUGen and BinaryOpUGen, in the order of their special indices.
 * $noise is uniform between -1 and 1, and $chance between 0 and 1. */
#include <string.h>

#include "formats/scgf/ugens.h"

#define UNARY(name, formula)                \
    {                                       \
        name, UGEN_FORMULA, formula, "a", 0 \
    }
#define BINARY(name, formula)                   \
    {                                           \
        name, UGEN_FORMULA, formula, "~a ~b", 0 \
    }

static const Ugen UNARY_OPERATORS[] = {
    UNARY("neg", "-$a"),
    UNARY("not", "$a <= 0"),
    UNARY("isNil", "$a"),
    UNARY("notNil", "$a"),
    UNARY("bitNot", "-int($a) - 1"),
    UNARY("abs", "abs($a)"),
    UNARY("asFloat", "$a"),
    UNARY("asInteger", "$a"),
    UNARY("ceil", "ceil($a)"),
    UNARY("floor", "floor($a)"),
    UNARY("frac", "$a - floor($a)"),
    UNARY("sign", "sgn($a)"),
    UNARY("squared", "$a * $a"),
    UNARY("cubed", "$a * $a * $a"),
    UNARY("sqrt", "signed_root($a)"),
    UNARY("exp", "exp($a)"),
    UNARY("reciprocal", "1 / $a"),
    UNARY("midicps", "440 * pow(2, ($a - 69) * 0.0833333333)"),
    UNARY("cpsmidi", "69 + 17.3123405 * logarithm($a / 440)"),
    UNARY("midiratio", "pow(2, $a * 0.0833333333)"),
    UNARY("ratiomidi", "17.3123405 * fast_log($a)"),
    UNARY("dbamp", "pow(10, $a / 20)"),
    UNARY("ampdb", "8.68588964 * logarithm($a)"),
    UNARY("octcps", "440 * pow(2, $a - 4.75)"),
    UNARY("cpsoct", "4.75 + 1.44269504 * logarithm($a / 440)"),
    UNARY("log", "fast_log($a)"),
    UNARY("log2", "1.44269504 * fast_log($a)"),
    UNARY("log10", "0.434294482 * logarithm($a)"),
    UNARY("sin", "sin($a)"),
    UNARY("cos", "cos($a)"),
    UNARY("tan", "tangent($a)"),
    UNARY("asin", "asin(abs($a) <= 1 ? $a : 0)"),
    UNARY("acos", "acos(abs($a) <= 1 ? $a : 1)"),
    UNARY("atan", "atan($a)"),
    UNARY("sinh", "hyperbolic_sin($a)"),
    UNARY("cosh", "(exp($a) + exp(-$a)) / 2"),
    UNARY("tanh", "hyperbolic_tan($a)"),
    UNARY("rand", "$a * $chance"),
    UNARY("rand2", "$a * $noise"),
    UNARY("linrand", "$a * min($chance, $chance)"),
    UNARY("bilinrand", "$a * ($chance - $chance)"),
    UNARY("sum3rand", "$a * ($noise + $noise + $noise) / 3"),
    UNARY("distort", "$a / (1 + abs($a))"),
    UNARY("softclip", "abs($a) <= 0.5 ? $a : (abs($a) - 0.25) / $a"),
    UNARY("coin", "$chance < $a"),
    UNARY("digitValue", "$a"),
    UNARY("silence", "0"),
    UNARY("thru", "$a"),
    UNARY("rectWindow", "$a >= 0 && $a <= 1"),
    UNARY("hanWindow", "0.5 - 0.5 * cos(6.28318531 * clip($a, 0, 1))"),
    UNARY("welWindow", "$a >= 0 && $a <= 1 ? sin(3.14159265 * $a) : 0"),
    UNARY("triWindow", "max(0, 1 - abs(2 * $a - 1))"),
    UNARY("ramp", "clip($a, 0, 1)"),
    UNARY("scurve", "smooth_step($a)"),
};

static const Ugen BINARY_OPERATORS[] = {
    BINARY("add", "$a + $b"),
    BINARY("sub", "$a - $b"),
    BINARY("mul", "$a * $b"),
    BINARY("idiv", "floor($a / $b)"),
    BINARY("div", "$a / $b"),
    BINARY("mod", "wrap($a, 0, $b)"),
    BINARY("eq", "$a == $b"),
    BINARY("ne", "$a != $b"),
    BINARY("lt", "$a < $b"),
    BINARY("gt", "$a > $b"),
    BINARY("le", "$a <= $b"),
    BINARY("ge", "$a >= $b"),
    BINARY("min", "min($a, $b)"),
    BINARY("max", "max($a, $b)"),
    BINARY("bitAnd", "bit_and($a, $b)"),
    BINARY("bitOr", "int($a) + int($b) - bit_and($a, $b)"),
    BINARY("bitXor", "bit_xor($a, $b)"),
    BINARY("lcm", "common_multiple($a, $b)"),
    BINARY("gcd", "common_divisor($a, $b)"),
    BINARY("round", "$b == 0 ? $a : $b * floor($a / $b + 0.5)"),
    BINARY("roundUp", "$b == 0 ? $a : $b * ceil($a / $b)"),
    BINARY("trunc", "$b == 0 ? $a : $b * floor($a / $b)"),
    BINARY("atan2", "bearing($a, $b)"),
    BINARY("hypot", "sqrt($a * $a + $b * $b)"),
    BINARY("hypotApx", "abs($a) + abs($b) - 0.414213562 * min(abs($a), abs($b))"),
    BINARY("pow", "signed_power($a, $b)"),
    BINARY("leftShift", "floor(int($a) * pow(2, int($b)))"),
    BINARY("rightShift", "floor(int($a) * pow(2, -int($b)))"),
    /* scsynth has no code for these two, and adds. */
    BINARY("unsignedRightShift", "$a + $b"),
    BINARY("fill", "$a + $b"),
    BINARY("ring1", "$a * $b + $a"),
    BINARY("ring2", "$a * $b + $a + $b"),
    BINARY("ring3", "$a * $a * $b"),
    BINARY("ring4", "$a * $a * $b - $a * $b * $b"),
    BINARY("difsqr", "$a * $a - $b * $b"),
    BINARY("sumsqr", "$a * $a + $b * $b"),
    BINARY("sqrsum", "($a + $b) * ($a + $b)"),
    BINARY("sqrdif", "($a - $b) * ($a - $b)"),
    BINARY("absdif", "abs($a - $b)"),
    BINARY("thresh", "$a < $b ? 0 : $a"),
    BINARY("amclip", "$b > 0 ? $a * $b : 0"),
    BINARY("scaleneg", "$a < 0 ? $a * $b : $a"),
    BINARY("clip2", "clip($a, -$b, $b)"),
    BINARY("excess", "$a - clip($a, -$b, $b)"),
    BINARY("fold2", "fold($a, -$b, $b)"),
    BINARY("wrap2", "wrap($a, -$b, $b)"),
    BINARY("firstArg", "$a"),
    BINARY("rrand", "min($a, $b) + abs($b - $a) * ($a_is_audio && $b_is_audio ? $noise : $chance)"),
    BINARY("exprand", "$a * growth($a, $b, $chance)"),
};

bool ugen_is_operator_class(const char *class_name)
{
    return strcmp(class_name, "UnaryOpUGen") == 0 || strcmp(class_name, "BinaryOpUGen") == 0;
}

const Ugen *ugen_operator(const ScgfUnit *unit)
{
    if (!ugen_is_operator_class(unit->class_name) || unit->special < 0)
        return NULL;
    size_t index = (size_t)unit->special;
    if (strcmp(unit->class_name, "UnaryOpUGen") == 0)
        return index < COUNT_OF(UNARY_OPERATORS) ? &UNARY_OPERATORS[index] : NULL;
    return index < COUNT_OF(BINARY_OPERATORS) ? &BINARY_OPERATORS[index] : NULL;
}
