/* The module's entry point: sets up LLVM's ORC JIT, and takes units through it. */
#include <llvm-c/Error.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/Config/llvm-config.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "vm/native/llvm/builder.h"

/* Codegen has done the rest, and a full pipeline would take several times as long. */
#if LLVM_VERSION_MAJOR >= 18
#define PASSES "function(sroa,early-cse,instcombine<no-verify-fixpoint>,simplifycfg)"
#else
#define PASSES "function(sroa,early-cse,instcombine,simplifycfg)"
#endif

enum { NAME_SIZE = 32 };

struct Jit {
    Target target;
    LLVMOrcLLJITRef orc;
    LLVMTargetMachineRef machine; /* for the passes; ORC has taken another for itself */
    size_t function_count;
};

/* An error that is not consumed would end the program. */
static bool succeeded(LLVMErrorRef error)
{
    if (error)
        LLVMConsumeError(error);
    return !error;
}

static void ignore_error(void *context, LLVMErrorRef error)
{
    (void)context;
    LLVMConsumeError(error); /* ORC would print it; the lookup fails as well */
}

static void initialise_llvm(void)
{
    LLVMInitializeNativeTarget();
    LLVMInitializeNativeAsmPrinter();
}

static LLVMTargetMachineRef create_machine(const Target *target)
{
    static const char *const x86_processors[SIMD_LEVELS] = {"x86-64", "haswell", "skylake-avx512"};
    char *triple = LLVMGetDefaultTargetTriple();
    char *processor = LLVMGetHostCPUName();
    char *features = LLVMGetHostCPUFeatures();
    LLVMTargetRef architecture = NULL;
    LLVMTargetMachineRef machine = NULL;
    if (!LLVMGetTargetFromTriple(triple, &architecture, NULL)) {
        machine = LLVMCreateTargetMachine(
            architecture, triple, target->is_best_level ? processor : x86_processors[target->level],
            target->is_best_level ? features : "", LLVMCodeGenLevelDefault, LLVMRelocPIC,
            LLVMCodeModelSmall);
    }
    LLVMDisposeMessage(triple);
    LLVMDisposeMessage(processor);
    LLVMDisposeMessage(features);
    return machine;
}

static void close_jit(Jit *jit)
{
    if (jit->orc)
        succeeded(LLVMOrcDisposeLLJIT(jit->orc));
    if (jit->machine)
        LLVMDisposeTargetMachine(jit->machine);
    free(jit);
}

static bool start_orc(Jit *jit)
{
    LLVMTargetMachineRef machine = create_machine(&jit->target);
    if (!machine)
        return false;
    LLVMOrcLLJITBuilderRef builder = LLVMOrcCreateLLJITBuilder();
    LLVMOrcLLJITBuilderSetJITTargetMachineBuilder(
        builder, LLVMOrcJITTargetMachineBuilderCreateFromTargetMachine(machine));
    if (!succeeded(LLVMOrcCreateLLJIT(&jit->orc, builder)))
        return false;
    LLVMOrcExecutionSessionSetErrorReporter(LLVMOrcLLJITGetExecutionSession(jit->orc), ignore_error,
                                            NULL);
    return true;
}

static Jit *open_jit(const Target *target)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT; /* LLVM's registry is one for the process */
    pthread_once(&once, initialise_llvm);
    Jit *jit = calloc(1, sizeof *jit);
    if (!jit)
        return NULL;
    jit->target = *target;
    jit->machine = create_machine(target);
    if (!jit->machine || !start_orc(jit)) {
        close_jit(jit);
        return NULL;
    }
    return jit;
}

static void name_function(char name[NAME_SIZE], size_t number)
{
    snprintf(name, NAME_SIZE, "saol_unit_%zu", number);
}

static bool build_units(const Jit *jit, LLVMModuleRef module, const Unit *units, size_t count)
{
    LLVMContextRef context = LLVMGetModuleContext(module);
    Builder b = {
        .target = &jit->target,
        .context = context,
        .module = module,
        .code = LLVMCreateBuilderInContext(context),
        .entry = LLVMCreateBuilderInContext(context),
        .pointer = LLVMPointerType(LLVMInt8TypeInContext(context), 0),
        .size = LLVMIntPtrTypeInContext(context, LLVMGetModuleDataLayout(module)),
        .int32 = LLVMInt32TypeInContext(context),
        .real = LLVMFloatTypeInContext(context),
    };
    bool is_built = true;
    for (size_t i = 0; i < count && is_built; i++) {
        char name[NAME_SIZE];
        name_function(name, jit->function_count + i);
        b.unit = &units[i];
        is_built = units[i].kind == UNIT_FUSION ? build_fusion(&b, name) : build_runner(&b, name);
    }
    LLVMDisposeBuilder(b.code);
    LLVMDisposeBuilder(b.entry);
    return is_built;
}

static bool optimise(const Jit *jit, LLVMModuleRef module)
{
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    bool is_done = succeeded(LLVMRunPasses(module, PASSES, jit->machine, options));
    LLVMDisposePassBuilderOptions(options);
    return is_done;
}

static bool add_module(Jit *jit, const Unit *units, size_t count)
{
    LLVMOrcThreadSafeContextRef context = LLVMOrcCreateNewThreadSafeContext();
    LLVMModuleRef module =
        LLVMModuleCreateWithNameInContext("saol", LLVMOrcThreadSafeContextGetContext(context));
    LLVMSetTarget(module, LLVMOrcLLJITGetTripleString(jit->orc));
    LLVMSetDataLayout(module, LLVMOrcLLJITGetDataLayoutStr(jit->orc));
    bool is_added = build_units(jit, module, units, count) && optimise(jit, module);
    if (is_added) { /* ORC owns the module from here on, even if it fails */
        is_added = succeeded(
            LLVMOrcLLJITAddLLVMIRModule(jit->orc, LLVMOrcLLJITGetMainJITDylib(jit->orc),
                                        LLVMOrcCreateNewThreadSafeModule(module, context)));
    } else {
        LLVMDisposeModule(module);
    }
    LLVMOrcDisposeThreadSafeContext(context);
    return is_added;
}

static bool compile(Jit *jit, Unit *units, size_t count)
{
    bool is_compiled = add_module(jit, units, count);
    for (size_t i = 0; i < count && is_compiled; i++) {
        char name[NAME_SIZE];
        name_function(name, jit->function_count + i);
        LLVMOrcExecutorAddress address = 0;
        is_compiled = succeeded(LLVMOrcLLJITLookup(jit->orc, &address, name));
        units[i].function = (NativeFunction *)(uintptr_t)address;
    }
    jit->function_count += count;
    return is_compiled;
}

__attribute__((visibility("default"))) const NativeCompiler saol_native_compiler = {
    NATIVE_BUILD, "LLVM " LLVM_VERSION_STRING, open_jit, compile, close_jit};
