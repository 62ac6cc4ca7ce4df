/* The interface of the optional module that compiles bytecode with LLVM. The module calls nothing
 * in the library by name; it is handed the few functions that its code needs. */
#ifndef SAOL_VM_NATIVE_COMPILER_H
#define SAOL_VM_NATIVE_COMPILER_H

#include "config.h"
#include "vm/engines/faults.h"

typedef enum {
    UNIT_PASS,   /* a Runner for scalar code that runs once */
    UNIT_SCALAR, /* a Runner for scalar code that runs for each frame */
    UNIT_LANES,  /* a Runner for a serial stage in lanes */
    UNIT_FUSION  /* Fusion.run, for arithmetic in block code; the Code has no END */
} UnitKind;

typedef void NativeFunction(void);

typedef struct {
    UnitKind kind;
    Code code;
    const Instrument *instrument;
    NativeFunction *function; /* the result */
    void *destination;        /* the function pointer that it is to replace */
} Unit;

typedef struct {
    SimdLevel level;
    bool is_best_level; /* of this processor, so that the code may use all it has */
    Stepper *step_scalar, *step_lanes;
    bool (*loop_may_go_on)(Run *run, const Site *site);
    const OpInfo *(*op_info)(Op op);
} Target;

typedef struct Jit Jit;

typedef struct {
    const char *build; /* NATIVE_BUILD: the module works only with the library it was built with */
    const char *version;

    /* NULL, or false, on failure. A Jit's code lasts until it is closed. */
    Jit *(*open)(const Target *target);
    bool (*compile)(Jit *jit, Unit *units, size_t count);
    void (*close)(Jit *jit);
} NativeCompiler;

#define NATIVE_BUILD PACKAGE_VERSION
#define NATIVE_MODULE "native"
#define NATIVE_SYMBOL "saol_native_compiler"

#endif
