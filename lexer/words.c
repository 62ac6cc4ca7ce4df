/* The codes of the names that the grammar does not spell out, and look-ups in the whole table. */
#include "lexer/words.h"

#include <stddef.h>
#include <string.h>

typedef struct {
    const char *text;
    int codes[DIALECT_COUNT];
} WordRow;

/* clang-format off */
#define SAME(text, code) {text, {code, code}}
#define EACH(text, final_code, draft_code) {text, {final_code, draft_code}}
#define GRAMMAR_ROW(name, text, final_code, draft_code) EACH(text, final_code, draft_code),

static const WordRow GRAMMAR[WORD_COUNT] = {GRAMMAR_WORDS(GRAMMAR_ROW)};

/* Standard names, header tags and special names. */
static const WordRow NAMES[] = {
    EACH("tempo", NO_CODE, BY_NAME),
    SAME("preset", 0x25), SAME("k_rate", 0x30), SAME("s_rate", 0x31), SAME("inchan", 0x32),
    SAME("outchan", 0x33), SAME("time", 0x34), SAME("dur", 0x35), SAME("MIDIctrl", 0x36),
    SAME("MIDItouch", 0x37), SAME("MIDIbend", 0x38), SAME("input", 0x39), SAME("inGroup", 0x3A),
    SAME("released", 0x3B), SAME("cpuload", 0x3C), SAME("position", 0x3D),
    SAME("direction", 0x3E), SAME("listenerPosition", 0x3F),
    EACH("listenerDirection", 0x40, BY_NAME), EACH("minFront", 0x41, 0x40),
    EACH("minBack", 0x42, 0x41), EACH("maxFront", 0x43, 0x42), EACH("maxBack", 0x44, 0x43),
    EACH("params", 0x45, 0x44), EACH("itime", 0x46, NO_CODE), EACH("channel", 0x48, 0x24),
    EACH("input_bus", 0x49, BY_NAME), EACH("output_bus", 0x4A, BY_NAME),
    EACH("startup", 0x4B, BY_NAME),
};

/* Wavetable generators. */
static const WordRow GENERATOR_NAMES[] = {
    EACH("sample", 0x6F, 0x70), EACH("data", 0x70, 0x71), EACH("random", 0x71, 0x72),
    EACH("step", 0x72, 0x73), EACH("lineseg", 0x73, 0x74), EACH("expseg", 0x74, 0x75),
    EACH("cubicseg", 0x75, 0x76), EACH("polynomial", 0x76, 0x77), EACH("spline", 0x77, BY_NAME),
    SAME("window", 0x78), SAME("harm", 0x79), SAME("harm_phase", 0x7A), SAME("periodic", 0x7B),
    SAME("buzz", 0x7C), SAME("concat", 0x7D), SAME("empty", 0x7E),
};

/* Core opcodes. */
static const WordRow OPCODE_NAMES[] = {
    SAME("int", 0x80), SAME("frac", 0x81), SAME("dbamp", 0x82), SAME("ampdb", 0x83),
    SAME("abs", 0x84), SAME("exp", 0x85), SAME("log", 0x86), SAME("sqrt", 0x87),
    SAME("sin", 0x88), SAME("cos", 0x89), SAME("atan", 0x8A), SAME("pow", 0x8B),
    SAME("log10", 0x8C), SAME("asin", 0x8D), SAME("acos", 0x8E), SAME("floor", 0x8F),
    SAME("ceil", 0x90), SAME("min", 0x91), SAME("max", 0x92), SAME("pchoct", 0x93),
    SAME("octpch", 0x94), SAME("cpspch", 0x95), SAME("pchcps", 0x96), SAME("cpsoct", 0x97),
    SAME("octcps", 0x98), SAME("pchmidi", 0x99), SAME("midipch", 0x9A), SAME("octmidi", 0x9B),
    SAME("midioct", 0x9C), SAME("cpsmidi", 0x9D), SAME("midicps", 0x9E),
    EACH("sgn", 0x9F, BY_NAME), SAME("ftlen", 0xA0), SAME("ftloop", 0xA1),
    SAME("ftloopend", 0xA2), SAME("ftsetloop", 0xA3), SAME("ftsetend", 0xA4),
    SAME("ftbasecps", 0xA5), SAME("ftsetbase", 0xA6), SAME("tableread", 0xA7),
    SAME("tablewrite", 0xA8), SAME("oscil", 0xA9), SAME("loscil", 0xAA), SAME("doscil", 0xAB),
    SAME("koscil", 0xAC), SAME("kline", 0xAD), SAME("aline", 0xAE), SAME("sblock", 0xAF),
    SAME("kexpon", 0xB0), SAME("aexpon", 0xB1), SAME("kphasor", 0xB2), SAME("aphasor", 0xB3),
    SAME("pluck", 0xB4), SAME("buzz", 0xB5), EACH("grain", 0xB6, NO_CODE), SAME("irand", 0xB7),
    SAME("krand", 0xB8), SAME("arand", 0xB9), SAME("ilinrand", 0xBA), SAME("klinrand", 0xBB),
    SAME("alinrand", 0xBC), SAME("iexprand", 0xBD), SAME("kexprand", 0xBE),
    SAME("aexprand", 0xBF), SAME("kpoissonrand", 0xC0), SAME("apoissonrand", 0xC1),
    SAME("igaussrand", 0xC2), SAME("kgaussrand", 0xC3), SAME("agaussrand", 0xC4),
    SAME("port", 0xC5), SAME("hipass", 0xC6), SAME("lopass", 0xC7), SAME("bandpass", 0xC8),
    SAME("bandstop", 0xC9), SAME("fir", 0xCA), SAME("iir", 0xCB), SAME("firt", 0xCC),
    SAME("iirt", 0xCD), SAME("biquad", 0xCE), SAME("fft", 0xCF), SAME("ifft", 0xD0),
    SAME("rms", 0xD1), SAME("gain", 0xD2), SAME("balance", 0xD3), SAME("decimate", 0xD4),
    SAME("upsamp", 0xD5), SAME("downsamp", 0xD6), SAME("samphold", 0xD7), SAME("delay", 0xD8),
    SAME("delay1", 0xD9), SAME("fracdelay", 0xDA), SAME("comb", 0xDB), SAME("allpass", 0xDC),
    SAME("chorus", 0xDD), SAME("flange", 0xDE), SAME("reverb", 0xDF),
    EACH("compressor", 0xE0, NO_CODE), EACH("gettune", 0xE1, 0xE2), EACH("settune", 0xE2, 0xE3),
    EACH("ftsr", 0xE3, 0xE4), EACH("ftsetsr", 0xE4, NO_CODE), EACH("gettempo", 0xE5, NO_CODE),
    EACH("settempo", 0xE6, NO_CODE), EACH("fx_speedc", 0xE7, NO_CODE),
    EACH("speedt", 0xE8, NO_CODE), EACH("fof", NO_CODE, 0xB6), EACH("compress", NO_CODE, 0xE0),
    EACH("pcompress", NO_CODE, 0xE1),
};

/* Extensions. The codes are the reference software's, from those left to implementers. */
static const WordRow EXTENSION_NAMES[] = {
    EACH("printf", BY_NAME, BY_NAME),
    SAME("idump", 0xF6), SAME("kdump", 0xF7), SAME("adump", 0xF8),
};

/* clang-format on */

typedef struct {
    const WordRow *rows;
    size_t count;
} Section;

#define SECTION(rows)                       \
    {                                       \
        rows, sizeof(rows) / sizeof *(rows) \
    }

/* Opcodes come before generators, so that a plain `buzz` is the opcode. */
static const Section SECTIONS[CLASS_NONE] = {[CLASS_GRAMMAR] = SECTION(GRAMMAR),
                                             [CLASS_NAME] = SECTION(NAMES),
                                             [CLASS_OPCODE] = SECTION(OPCODE_NAMES),
                                             [CLASS_GENERATOR] = SECTION(GENERATOR_NAMES),
                                             [CLASS_EXTENSION] = SECTION(EXTENSION_NAMES)};

const char *word_text(Word word)
{
    return GRAMMAR[word].text;
}

bool word_find(const char *text, Word *word)
{
    for (size_t n = 0; n < WORD_COUNT; n++) {
        if (strcmp(GRAMMAR[n].text, text) == 0) {
            *word = (Word)n;
            return true;
        }
    }
    return false;
}

bool word_is_reserved(Word word, Dialect dialect)
{
    return GRAMMAR[word].codes[dialect] != NO_CODE;
}

static int section_code(Section section, const char *text, Dialect dialect)
{
    for (size_t n = 0; n < section.count; n++) {
        const WordRow *row = &section.rows[n];
        if (row->text[0] == text[0] && strncmp(row->text, text, NAME_SIGNIFICANT_LENGTH) == 0)
            return row->codes[dialect];
    }
    return NO_CODE;
}

WordClass word_class(const char *text, Dialect dialect)
{
    WordClass kind = CLASS_GRAMMAR;
    while (kind < CLASS_NONE && section_code(SECTIONS[kind], text, dialect) == NO_CODE)
        kind++;
    return kind;
}

int word_code(const char *text, Dialect dialect)
{
    WordClass kind = word_class(text, dialect);
    return kind == CLASS_NONE ? NO_CODE : section_code(SECTIONS[kind], text, dialect);
}

int word_generator_code(const char *text, Dialect dialect)
{
    return section_code(SECTIONS[CLASS_GENERATOR], text, dialect);
}

const char *word_of_code(uint8_t code, Dialect dialect)
{
    for (size_t s = 0; s < CLASS_NONE; s++) {
        for (size_t n = 0; n < SECTIONS[s].count; n++)
            if (SECTIONS[s].rows[n].codes[dialect] == code)
                return SECTIONS[s].rows[n].text;
    }
    return NULL;
}

const char *name_significant(Arena *arena, const char *name)
{
    if (strlen(name) <= NAME_SIGNIFICANT_LENGTH)
        return name;
    return arena_substring(arena, name, NAME_SIGNIFICANT_LENGTH);
}
