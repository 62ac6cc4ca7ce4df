/* The unit generators that can be translated. To add one, write its opcode in library/ and give it
 * a row in ugens.c; docs/scgf-internals.md shows how. */
#ifndef SAOL_FORMATS_SCGF_UGENS_H
#define SAOL_FORMATS_SCGF_UGENS_H

#include <stdbool.h>
#include <stddef.h>

#include "formats/scgf/file.h"

/* What becomes of a unit. */
typedef enum UgenKind {
    UGEN_OPCODE,  /* a call of the opcode `code` */
    UGEN_FORMULA, /* the expression `code`, in which $name stands for an input */
    UGEN_STREAM,  /* a node at demand rate, stepped by the opcode `code` */
    UGEN_SILENT,  /* nothing: it only reports or records */
    UGEN_SELECT,
    UGEN_CONTROL,
    UGEN_TRIGGER_CONTROL,
    UGEN_LAG_CONTROL,
    UGEN_IN,
    UGEN_IN_FEEDBACK,
    UGEN_OUT, /* `code` is the new value of the bus, which is $old, as a formula */
    UGEN_LOCAL_IN,
    UGEN_LOCAL_OUT,
    UGEN_LOCAL_BUFFER,
    UGEN_WHEN_DONE
} UgenKind;

/* An opcode's value in the start-up pass is by default that of the opcode "start_NAME", or else one
 * step of its own. */
typedef enum UgenTrait {
    UGEN_STARTS_AT_ZERO = 1 << 0,
    UGEN_STARTS_AT_INPUT = 1 << 1, /* its first input */
    UGEN_STARTS_AT_REST = 1 << 2,  /* one step, with in0 = 0 */
    UGEN_STEREO = 1 << 3,
    UGEN_PER_OUTPUT = 1 << 4, /* one call for each output */
    UGEN_SUMS = 1 << 5,       /* the calls for its groups of inputs are added */
    UGEN_ENDS = 1 << 6,       /* the opcode also gives a done flag */
    UGEN_ACTS = 1 << 7,       /* it matters even if nothing reads it */
    UGEN_AUDIO_ONLY = 1 << 8,
    UGEN_SCALAR_ONLY = 1 << 9,
    UGEN_CHAIN = 1 << 10,    /* its output stands for the buffer of its first input */
    UGEN_PULLS = 1 << 11,    /* it reads streams */
    UGEN_ENVELOPE = 1 << 12, /* its inputs end in an envelope */
    UGEN_LAGS = 1 << 13,     /* at control rate its ramps stay at the last step's value */
    UGEN_SETTLES = 1 << 14,  /* if its first input never changes, nor does it */
} UgenTrait;

/* `inputs` names the inputs in the order of the file:
 *
 *     name      an input; at audio rate a control signal is held through the block
 *     ~name     ... is ramped from the last block's value; ^name a sample ahead, %name in threes
 *     name?1    is 1 if the file, being older, ends before it
 *     name=1    is no input, but a constant for the opcode
 *     name@key  is no input, but the parameter `key`, which is added to the synth's
 *     * a b     these repeat to the end, and the opcode is called for each group */
typedef struct Ugen {
    const char *name;
    UgenKind kind;
    const char *code;
    const char *inputs;
    unsigned traits;
} Ugen;

typedef enum UgenSource { UGEN_FROM_FILE, UGEN_FROM_ROW, UGEN_FROM_PARAMETER } UgenSource;

/* One word of `inputs`. */
typedef struct UgenInput {
    UgenSource source;
    size_t index; /* among the unit's inputs; for the first group, if it repeats */
    bool repeats;
    char ramp;        /* '~', '^', '%' or 0 */
    const char *text; /* what follows '?', '=' or '@'; not terminated */
    size_t text_length;
} UgenInput;

typedef struct UgenShape {
    size_t required, fixed; /* inputs before any group */
    size_t group;           /* inputs in a group; 0 if none repeat */
} UgenShape;

/* NULL past the last. Operators are not among these. */
const Ugen *ugen_at(size_t index);

/* The row of a class, or of one operator of the two operator classes; NULL if there is none. */
const Ugen *ugen_for(const ScgfUnit *unit);

/* The row of an operator; NULL if the unit is none or its number is unknown. */
const Ugen *ugen_operator(const ScgfUnit *unit);
bool ugen_is_operator_class(const char *class_name);

/* Whether it is a formula whose value depends on its inputs alone. */
bool ugen_is_pure_formula(const Ugen *ugen);

bool ugen_find_input(const Ugen *ugen, const char *name, size_t length, UgenInput *input);
UgenShape ugen_shape(const Ugen *ugen);

#endif
