/* Decides what is worth compiling, and runs the compiler's thread.
 *
 * A task is wanted once the time it would save in the rest of the piece is well above the time it
 * takes to compile. So a short sound never loads LLVM, and a long one does so almost at once. */
#include "vm/native/native.h"

#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>
#include <string.h>
#include <time.h>

#include "support/plugin.h"
#include "support/text.h"
#include "vm/native/task.h"

#define SECONDS_TO_LOAD 0.05
#define WORTHWHILE_GAIN 1.5

/* Early work says little about a piece, so it is not scaled up by more than this. */
#define MOST_EXTRAPOLATION 100.0

enum { FIRST_REVIEW_CYCLE = 16, REVIEWS_A_SECOND = 8, STACK_BYTES = 8 << 20 };

struct Native {
    Engine *engine;
    World world; /* a copy, for the compiler's thread */
    Task *tasks;
    size_t task_count;
    uint64_t next_review;
    EngineStatistics statistics;

    bool has_thread;
    pthread_t thread;
    sem_t wanted;
    atomic_bool is_closing, has_news;
    atomic_size_t compile_microseconds;

    const NativeCompiler *compiler;
    Jit *jit;
};

static const NativeCompiler *load_compiler(const char **reason)
{
#ifdef HAVE_LLVM
    /* It is never unloaded: LLVM registers handlers that outlive any one use. */
    void *module = plugin_open(NATIVE_MODULE);
    const NativeCompiler *compiler = module ? dlsym(module, NATIVE_SYMBOL) : NULL;
    if (compiler && strcmp(compiler->build, NATIVE_BUILD) == 0)
        return compiler;
    *reason = compiler ? "the native engine's module is from another version of saol"
                       : "the native engine's module (" NATIVE_MODULE
                         ".so), or the LLVM library that it needs, is not installed";
#else
    *reason = "this saol was built without LLVM, which the native engine needs";
#endif
    return NULL;
}

bool engine_native_version(char *text, size_t size)
{
    const char *reason = NULL;
    const NativeCompiler *compiler = load_compiler(&reason);
    text_format(text, size, "%s", compiler ? compiler->version : reason);
    return compiler != NULL;
}

static bool open_jit(Native *native, const char **reason)
{
    static Stepper *const scalar[] = SIMD_VARIANTS(step_scalar);
    static Stepper *const lanes[] = SIMD_VARIANTS(step_lanes);
    SimdLevel level = native->world.simd;
    native->compiler = load_compiler(reason);
    if (native->compiler) {
        *reason = "LLVM cannot compile for this machine";
        native->jit =
            native->compiler->open(&(Target){level, level == simd_best_level(), scalar[level],
                                             lanes[level], loop_may_go_on, op_info});
    }
    return native->jit != NULL;
}

static size_t microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (size_t)now.tv_sec * 1000000 + (size_t)now.tv_nsec / 1000;
}

static bool compile(Native *native, Task *task)
{
    size_t start = microseconds();
    bool is_compiled = task_list_units(task, &native->world) &&
                       native->compiler->compile(native->jit, task->units, task->unit_count);
    native->compile_microseconds += microseconds() - start;
    task->state = is_compiled ? TASK_COMPILED : TASK_FINISHED;
    native->has_news = true;
    return is_compiled;
}

static Task *most_wanted(const Native *native)
{
    Task *best = NULL;
    for (size_t i = 0; i < native->task_count; i++) {
        Task *task = &native->tasks[i];
        if (task->state == TASK_WANTED &&
            (!best || task_saving(task) * task_cost(best) > task_saving(best) * task_cost(task)))
            best = task;
    }
    return best;
}

/* Without LLVM, or after any failure, the interpreters simply go on. */
static void *work(void *context)
{
    Native *native = context;
    const char *reason = NULL;
    if (!open_jit(native, &reason))
        return NULL;
    while (!native->is_closing) {
        Task *task = most_wanted(native);
        if (task)
            compile(native, task);
        else
            sem_wait(&native->wanted);
    }
    return NULL;
}

static void want(Native *native, Task *task)
{
    task->state = TASK_WANTED;
    if (native->has_thread)
        sem_post(&native->wanted);
}

static void start_thread(Native *native)
{
    pthread_attr_t attributes;
    if (!native->has_thread && !native->jit && pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_BYTES);
        native->has_thread = pthread_create(&native->thread, &attributes, work, native) == 0;
        pthread_attr_destroy(&attributes);
    }
}

static void install_compiled(Native *native)
{
    const World *world = native->engine->world;
    for (size_t i = 0; i < native->task_count; i++) {
        Task *task = &native->tasks[i];
        if (task->state != TASK_COMPILED)
            continue;
        const bool *is_native = task->runners->is_native;
        if (!is_native[PART_COMMON] && !is_native[PART_SOLO] && !is_native[PART_LANES] &&
            native->statistics.native_instruments++ == 0)
            native->statistics.native_since = (double)world->cycle / world->control_rate;
        task_install(task);
        task->state = TASK_FINISHED;
    }
}

/* What is left of the piece, as a multiple of what is past. If unknown, as much again. */
static double outlook(const World *world)
{
    if (world->expected_cycles == 0)
        return 1;
    double left = (double)world->expected_cycles / (double)world->cycle - 1;
    return left < MOST_EXTRAPOLATION ? left : MOST_EXTRAPOLATION;
}

static double gain(const Task *task, double scale)
{
    return task->state == TASK_IDLE ? task_saving(task) * scale - WORTHWHILE_GAIN * task_cost(task)
                                    : 0;
}

static void review(Native *native)
{
    double scale = outlook(native->engine->world);
    double total = 0;
    for (size_t i = 0; i < native->task_count; i++) {
        double own = gain(&native->tasks[i], scale);
        total += own > 0 ? own : 0;
    }
    if (total <= (native->has_thread ? 0 : WORTHWHILE_GAIN * SECONDS_TO_LOAD))
        return;
    for (size_t i = 0; i < native->task_count; i++)
        if (gain(&native->tasks[i], scale) > 0)
            want(native, &native->tasks[i]);
    start_thread(native);
}

void engine_between_periods(Engine *engine)
{
    Native *native = engine->native;
    if (!native)
        return;
    if (atomic_load_explicit(&native->has_news, memory_order_relaxed)) {
        native->has_news = false;
        install_compiled(native);
    }
    const World *world = engine->world;
    if (world->cycle > native->next_review) {
        native->next_review = world->cycle + (uint64_t)world->control_rate / REVIEWS_A_SECOND;
        review(native);
    }
}

/* A live piece has no known end, and no time to start a thread later. */
void engine_prepare(Engine *engine)
{
    if (engine->native)
        start_thread(engine->native);
}

EngineStatistics engine_statistics(const Engine *engine)
{
    EngineStatistics statistics = {0};
    if (engine->native) {
        statistics = engine->native->statistics;
        statistics.compile_seconds = (double)engine->native->compile_microseconds / 1e6;
    }
    return statistics;
}

static bool compile_all(Native *native, const char **reason)
{
    if (!open_jit(native, reason))
        return false;
    *reason = "LLVM could not compile the orchestra, or memory ran out";
    for (size_t i = 0; i < native->task_count; i++)
        if (native->tasks[i].state == TASK_IDLE && !compile(native, &native->tasks[i]))
            return false;
    install_compiled(native);
    return true;
}

bool native_open(Engine *engine, bool at_once, const char **reason)
{
    World *world = engine->world;
    Native *native = memory_allocate(world->memory, sizeof *native);
    if (!native)
        return false;
    engine->native = native;
    native->engine = engine;
    native->world = *world;
    native->next_review = FIRST_REVIEW_CYCLE;
    sem_init(&native->wanted, 0, 0);

    size_t count = world->module->routing.instrument_count * PART_COUNT;
    native->tasks = memory_allocate_array(world->memory, count + 1, sizeof(Task));
    if (!native->tasks)
        return false;
    for (; native->task_count < count; native->task_count++) {
        task_init(&native->tasks[native->task_count], engine, native->task_count / PART_COUNT,
                  (CompiledPart)(native->task_count % PART_COUNT));
    }
    return !at_once || compile_all(native, reason);
}

void native_close(Native *native)
{
    if (!native)
        return;
    Memory *memory = native->world.memory;
    if (native->has_thread) {
        native->is_closing = true;
        sem_post(&native->wanted);
        pthread_join(native->thread, NULL);
    }
    if (native->jit)
        native->compiler->close(native->jit);
    for (size_t i = 0; i < native->task_count; i++)
        task_release(&native->tasks[i], memory);
    sem_destroy(&native->wanted);
    memory_release(memory, native->tasks);
    memory_release(memory, native);
}
