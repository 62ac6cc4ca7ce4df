/* The list of core opcodes: their names, rates and formal parameters, and the dialects that have
 * them. Where the 1998 draft gives a name another meaning, that meaning is a row of its own.
 *
 * A signature has one letter for each formal parameter:
 *
 *     i k a   a signal of at most that rate       t   a table that is only read
 *     x       a signal of any rate                T   a table that is written
 *     s       a string constant
 *
 * Formals after `|` may be left out, from the right. The group after `*` may follow them any
 * number of times, always whole. */
#ifndef SAOL_SUPPORT_CORE_OPCODES_H
#define SAOL_SUPPORT_CORE_OPCODES_H

#include <stdbool.h>
#include <stddef.h>

#include "support/rate.h"

typedef enum CoreRate {
    CORE_RATE_I = RATE_I,
    CORE_RATE_K = RATE_K,
    CORE_RATE_A = RATE_A,
    CORE_RATE_POLYMORPHIC,
    CORE_RATE_SPECIAL /* takes its first argument at a-rate and gives its result at k-rate */
} CoreRate;

/* Where a program may name a row. */
typedef enum CoreDialects {
    CORE_IN_NONE = 0, /* the row stands for a statement or other syntax */
    CORE_IN_FINAL = 1,
    CORE_IN_DRAFT = 2,
    CORE_IN_BOTH = CORE_IN_FINAL | CORE_IN_DRAFT,
    CORE_IN_EXTENSIONS = 4 /* in neither standard */
} CoreDialects;

typedef enum CoreKind {
    CORE_KIND_PURE,   /* depends on its arguments alone */
    CORE_KIND_READER, /* has no state, but reads a table, the tuning or the tempo */
    CORE_KIND_STATE,  /* has a state of its own, and changes nothing else */
    CORE_KIND_EFFECT  /* has an effect beyond its state and result, so is never dead code */
} CoreKind;

/* X(enumerator, name, rate, signature, result width, dialects, kind) */
/* clang-format off */
#define CORE_OPCODES(X)                                                                     \
    /* Maths */                                                                             \
    X(INT,           "int",          POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(FRAC,          "frac",         POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(ABS,           "abs",          POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(SGN,           "sgn",          POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(EXP,           "exp",          POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(LOG,           "log",          POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(LOG10,         "log10",        POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(SQRT,          "sqrt",         POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(SIN,           "sin",          POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(COS,           "cos",          POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(ASIN,          "asin",         POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(ACOS,          "acos",         POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(ATAN,          "atan",         POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(FLOOR,         "floor",        POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(CEIL,          "ceil",         POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(POW,           "pow",          POLYMORPHIC, "xx",         1, BOTH,       PURE)        \
    X(MIN,           "min",          POLYMORPHIC, "x*x",        1, BOTH,       PURE)        \
    X(MAX,           "max",          POLYMORPHIC, "x*x",        1, BOTH,       PURE)        \
    X(DBAMP,         "dbamp",        POLYMORPHIC, "x",          1, FINAL,      PURE)        \
    X(DBAMP_DRAFT,   "dbamp",        POLYMORPHIC, "x",          1, DRAFT,      PURE)        \
    X(AMPDB,         "ampdb",        POLYMORPHIC, "x",          1, FINAL,      PURE)        \
    X(AMPDB_DRAFT,   "ampdb",        POLYMORPHIC, "x",          1, DRAFT,      PURE)        \
    /* Pitch and tempo */                                                                   \
    X(GETTUNE,       "gettune",      POLYMORPHIC, "|x",         1, BOTH,       READER)      \
    X(SETTUNE,       "settune",      K,           "k",          1, BOTH,       EFFECT)      \
    X(GETTEMPO,      "gettempo",     POLYMORPHIC, "|x",         1, FINAL,      READER)      \
    X(SETTEMPO,      "settempo",     K,           "k",          1, FINAL,      EFFECT)      \
    X(OCTPCH,        "octpch",       POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(PCHOCT,        "pchoct",       POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(MIDIPCH,       "midipch",      POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(PCHMIDI,       "pchmidi",      POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(MIDIOCT,       "midioct",      POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(OCTMIDI,       "octmidi",      POLYMORPHIC, "x",          1, BOTH,       PURE)        \
    X(CPSPCH,        "cpspch",       POLYMORPHIC, "x",          1, BOTH,       READER)      \
    X(PCHCPS,        "pchcps",       POLYMORPHIC, "x",          1, BOTH,       READER)      \
    X(CPSOCT,        "cpsoct",       POLYMORPHIC, "x",          1, BOTH,       READER)      \
    X(OCTCPS,        "octcps",       POLYMORPHIC, "x",          1, BOTH,       READER)      \
    X(MIDICPS,       "midicps",      POLYMORPHIC, "x",          1, BOTH,       READER)      \
    X(CPSMIDI,       "cpsmidi",      POLYMORPHIC, "x",          1, BOTH,       READER)      \
    /* Tables */                                                                            \
    X(FTLEN,         "ftlen",        POLYMORPHIC, "t",          1, BOTH,       READER)      \
    X(FTLOOP,        "ftloop",       POLYMORPHIC, "t",          1, BOTH,       READER)      \
    X(FTLOOPEND,     "ftloopend",    POLYMORPHIC, "t",          1, BOTH,       READER)      \
    X(FTSR,          "ftsr",         POLYMORPHIC, "t",          1, BOTH,       READER)      \
    X(FTBASECPS,     "ftbasecps",    POLYMORPHIC, "t",          1, BOTH,       READER)      \
    X(FTSETLOOP,     "ftsetloop",    K,           "Tk",         1, BOTH,       EFFECT)      \
    X(FTSETEND,      "ftsetend",     K,           "Tk",         1, BOTH,       EFFECT)      \
    X(FTSETBASE,     "ftsetbase",    K,           "Tk",         1, BOTH,       EFFECT)      \
    X(FTSETSR,       "ftsetsr",      K,           "Tk",         1, FINAL,      EFFECT)      \
    X(TABLEREAD,     "tableread",    POLYMORPHIC, "tx",         1, BOTH,       READER)      \
    X(TABLEWRITE,    "tablewrite",   POLYMORPHIC, "Txx",        1, BOTH,       EFFECT)      \
    X(OSCIL,         "oscil",        A,           "ta|i",       1, BOTH,       STATE)       \
    X(KOSCIL,        "koscil",       K,           "tk|i",       1, BOTH,       STATE)       \
    X(LOSCIL,        "loscil",       A,           "ta|iii",     1, FINAL,      STATE)       \
    X(LOSCIL_DRAFT,  "loscil",       A,           "ta|iii",     1, DRAFT,      STATE)       \
    X(DOSCIL,        "doscil",       A,           "t",          1, BOTH,       STATE)       \
    /* Signal generators */                                                                 \
    X(KLINE,         "kline",        K,           "iii*ii",     1, BOTH,       STATE)       \
    X(ALINE,         "aline",        A,           "iii*ii",     1, BOTH,       STATE)       \
    X(KEXPON,        "kexpon",       K,           "iii*ii",     1, BOTH,       STATE)       \
    X(AEXPON,        "aexpon",       A,           "iii*ii",     1, BOTH,       STATE)       \
    X(KPHASOR,       "kphasor",      K,           "k",          1, BOTH,       STATE)       \
    X(APHASOR,       "aphasor",      A,           "a",          1, BOTH,       STATE)       \
    X(PLUCK,         "pluck",        A,           "aitkk",      1, BOTH,       STATE)       \
    X(BUZZ,          "buzz",         A,           "akkk",       1, FINAL,      STATE)       \
    X(BUZZ_DRAFT,    "buzz",         A,           "akkk",       1, DRAFT,      STATE)       \
    X(GRAIN,         "grain",        A,           "ttkkkkkk",   1, FINAL,      STATE)       \
    X(FOF,           "fof",          A,           "aattk",      1, DRAFT,      STATE)       \
    /* Noise */                                                                             \
    X(IRAND,         "irand",        I,           "i",          1, BOTH,       STATE)       \
    X(KRAND,         "krand",        K,           "k",          1, BOTH,       STATE)       \
    X(ARAND,         "arand",        A,           "a",          1, BOTH,       STATE)       \
    X(ILINRAND,      "ilinrand",     I,           "ii",         1, BOTH,       STATE)       \
    X(KLINRAND,      "klinrand",     K,           "kk",         1, BOTH,       STATE)       \
    X(ALINRAND,      "alinrand",     A,           "aa",         1, BOTH,       STATE)       \
    X(IEXPRAND,      "iexprand",     I,           "i",          1, BOTH,       STATE)       \
    X(KEXPRAND,      "kexprand",     K,           "k",          1, BOTH,       STATE)       \
    X(AEXPRAND,      "aexprand",     A,           "a",          1, BOTH,       STATE)       \
    X(IGAUSSRAND,    "igaussrand",   I,           "ii",         1, BOTH,       STATE)       \
    X(KGAUSSRAND,    "kgaussrand",   K,           "kk",         1, BOTH,       STATE)       \
    X(AGAUSSRAND,    "agaussrand",   A,           "aa",         1, BOTH,       STATE)       \
    X(KPOISSONRAND,  "kpoissonrand", K,           "k",          1, BOTH,       STATE)       \
    X(APOISSONRAND,  "apoissonrand", A,           "a",          1, BOTH,       STATE)       \
    /* Filters */                                                                           \
    X(PORT,          "port",         K,           "kk",         1, BOTH,       STATE)       \
    X(HIPASS,        "hipass",       A,           "ak",         1, BOTH,       STATE)       \
    X(LOPASS,        "lopass",       A,           "ak",         1, BOTH,       STATE)       \
    X(BANDPASS,      "bandpass",     A,           "akk",        1, BOTH,       STATE)       \
    X(BANDSTOP,      "bandstop",     A,           "akk",        1, BOTH,       STATE)       \
    X(BIQUAD,        "biquad",       A,           "aiiiii",     1, FINAL,      STATE)       \
    X(BIQUAD_DRAFT,  "biquad",       A,           "aiiiii",     1, DRAFT,      STATE)       \
    X(ALLPASS,       "allpass",      A,           "aii",        1, FINAL,      STATE)       \
    X(ALLPASS_DRAFT, "allpass",      A,           "aii",        1, DRAFT,      STATE)       \
    X(COMB,          "comb",         A,           "aii",        1, BOTH,       STATE)       \
    X(FIR,           "fir",          A,           "ak*k",       1, BOTH,       STATE)       \
    X(IIR,           "iir",          A,           "ak*k",       1, BOTH,       STATE)       \
    X(FIRT,          "firt",         A,           "at|k",       1, BOTH,       STATE)       \
    X(IIRT,          "iirt",         A,           "att|k",      1, BOTH,       STATE)       \
    /* Spectra */                                                                           \
    X(FFT,           "fft",          SPECIAL,     "aTT|iiit",   1, FINAL,      EFFECT)      \
    X(FFT_DRAFT,     "fft",          SPECIAL,     "aTT|iiit",   1, DRAFT,      EFFECT)      \
    X(IFFT,          "ifft",         A,           "tt|iiit",    1, FINAL,      STATE)       \
    X(IFFT_DRAFT,    "ifft",         A,           "tt|iiit",    1, DRAFT,      STATE)       \
    /* Level */                                                                             \
    X(RMS,           "rms",          SPECIAL,     "a|i",        1, BOTH,       STATE)       \
    X(GAIN,          "gain",         A,           "ak|i",       1, BOTH,       STATE)       \
    X(BALANCE,       "balance",      A,           "aa|i",       1, BOTH,       STATE)       \
    X(COMPRESSOR,    "compressor",   A,           "aakkkkkkki", 1, FINAL,      STATE)       \
    X(COMPRESS,      "compress",     A,           "at",         1, DRAFT,      READER)      \
    X(PCOMPRESS,     "pcompress",    A,           "at|i",       1, DRAFT,      STATE)       \
    /* Rate conversion */                                                                   \
    X(DECIMATE,      "decimate",     SPECIAL,     "a",          1, BOTH,       STATE)       \
    X(DOWNSAMP,      "downsamp",     SPECIAL,     "a|t",        1, BOTH,       STATE)       \
    X(SBLOCK,        "sblock",       SPECIAL,     "aT",         1, BOTH,       EFFECT)      \
    X(UPSAMP,        "upsamp",       A,           "k|t",        1, BOTH,       STATE)       \
    X(SAMPHOLD,      "samphold",     POLYMORPHIC, "xk",         1, BOTH,       STATE)       \
    /* Delays and effects */                                                                \
    X(DELAY,         "delay",        A,           "ai",         1, BOTH,       STATE)       \
    X(DELAY1,        "delay1",       A,           "a",          1, BOTH,       STATE)       \
    X(FRACDELAY,     "fracdelay",    A,           "k|xx",       1, BOTH,       STATE)       \
    X(REVERB,        "reverb",       A,           "ai|i*ii",    1, BOTH,       STATE)       \
    X(CHORUS,        "chorus",       A,           "akk",        1, BOTH,       STATE)       \
    X(FLANGE,        "flange",       A,           "akk",        1, BOTH,       STATE)       \
    X(SPEEDT,        "speedt",       I,           "tTi",        1, FINAL,      EFFECT)      \
    X(FX_SPEEDC,     "fx_speedc",    K,           "i",          1, FINAL,      EFFECT)      \
    /* Extensions. A dump is a printf of a fixed rate, whose format sema makes up. */       \
    X(PRINTF,        "printf",       POLYMORPHIC, "s*x",        1, EXTENSIONS, EFFECT)      \
    X(IDUMP,         "idump",        I,           "s*i",        1, EXTENSIONS, EFFECT)      \
    X(KDUMP,         "kdump",        K,           "s*k",        1, EXTENSIONS, EFFECT)      \
    X(ADUMP,         "adump",        A,           "s*a",        1, EXTENSIONS, EFFECT)      \
    /* Statements and other syntax */                                                       \
    X(INSTR,         "instr",        POLYMORPHIC, "xx*x",       1, NONE,       EFFECT)      \
    X(EXTEND,        "extend",       POLYMORPHIC, "x",          1, NONE,       EFFECT)      \
    X(TURNOFF,       "turnoff",      K,           "",           1, NONE,       EFFECT)      \
    X(SEND,          "send",         I,           "*i",         1, NONE,       EFFECT)      \
    X(BUILD_TABLE,   "build_table",  I,           "T*i",        1, NONE,       EFFECT)      \
    X(IMPORT_TABLE,  "import_table", I,           "T",          1, NONE,       EFFECT)      \
    X(SPATIALIZE,    "spatialize",   A,           "akkk",       2, NONE,       STATE)       \
    X(SBSYNTH,       "sbsynth",      A,           "iii|iii",    4, NONE,       STATE)       \
    X(SASBF,         "sasbf",        A,           "ii|ii",      2, NONE,       STATE)
/* clang-format on */

typedef enum CoreOpcode {
#define CORE_ENUMERATOR(id, name, rate, signature, width, dialects, kind) CORE_##id,
    CORE_OPCODES(CORE_ENUMERATOR)
#undef CORE_ENUMERATOR
        CORE_OPCODE_COUNT
} CoreOpcode;

typedef struct CoreOpcodeInfo {
    const char *name;
    const char *signature;
    CoreRate rate;
    unsigned width;
    CoreDialects dialects;
    CoreKind kind;
} CoreOpcodeInfo;

typedef struct CoreFormal {
    CoreRate rate; /* I, K, A or POLYMORPHIC; I for tables and strings */
    bool is_table;
    bool is_written;
    bool is_string;
} CoreFormal;

/* Room for any text that core_describe_argument_count writes. */
enum { CORE_COUNT_TEXT_SIZE = 64 };

const CoreOpcodeInfo *core_opcode_info(CoreOpcode opcode);

/* Finds the row called `name` in any of `dialects`, a union of CoreDialects. */
bool core_opcode_find(const char *name, unsigned dialects, CoreOpcode *opcode);

bool core_has_effect(CoreOpcode opcode);

/* The formal that takes argument `index`, counted from 0. An argument that is one too many gets a
 * polymorphic signal, so that it causes no second error. */
CoreFormal core_formal(CoreOpcode opcode, size_t index);

bool core_accepts_argument_count(CoreOpcode opcode, size_t count);

/* Completes "... takes ": "2 or 3 arguments", "3, 5, 7, ... arguments". */
void core_describe_argument_count(CoreOpcode opcode, char text[CORE_COUNT_TEXT_SIZE]);

#endif
