/* The gate is odd while a job is open. A helper counts itself in and then looks at the gate again;
 * the owner shuts the gate and then looks at the count. So one of them always sees the other. */
#include "runtime/crew.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <unistd.h>

#include "runtime/float_mode.h"

/* Some tens of microseconds of pausing, and then some hundreds of yielding. */
enum { PAUSING_TURNS = 1000, WAKEFUL_TURNS = PAUSING_TURNS + 500 };

typedef struct {
    Crew *crew;
    size_t index;
    pthread_t thread;
} Helper;

struct Crew { /* NOLINT(clang-analyzer-optin.performance.Padding): a cache line for each writer */
    Memory *memory;
    CrewJob *job;
    void *context;
    size_t helper_count;
    Helper helpers[CREW_MOST_HELPERS];
    pthread_mutex_t lock;
    pthread_cond_t alarm;
    atomic_uint sleepers;
    atomic_bool is_dismissed;
    alignas(MEMORY_ALIGNMENT) atomic_uint gate;
    alignas(MEMORY_ALIGNMENT) atomic_uint inside;
};

void crew_relax(unsigned *turns)
{
    if (++*turns > PAUSING_TURNS) {
        sched_yield();
        return;
    }
#if defined(__x86_64__)
    _mm_pause();
#elif defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}

size_t crew_processors(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (size_t)count : 1;
}

static bool has_news(Crew *crew, unsigned last_job)
{
    unsigned gate = atomic_load(&crew->gate);
    return (gate % 2 == 1 && gate != last_job) || atomic_load(&crew->is_dismissed);
}

static void await_news(Crew *crew, unsigned last_job)
{
    for (unsigned turns = 0; turns < WAKEFUL_TURNS; crew_relax(&turns))
        if (has_news(crew, last_job))
            return;
    pthread_mutex_lock(&crew->lock);
    atomic_fetch_add(&crew->sleepers, 1);
    if (!has_news(crew, last_job))
        pthread_cond_wait(&crew->alarm, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
}

static void *serve(void *argument)
{
    const Helper *helper = argument;
    Crew *crew = helper->crew;
    float_mode_enter();
    for (unsigned last_job = 0; !atomic_load(&crew->is_dismissed);) {
        await_news(crew, last_job);
        atomic_fetch_add(&crew->inside, 1);
        unsigned gate = atomic_load(&crew->gate);
        if (gate % 2 == 1 && gate != last_job) {
            last_job = gate;
            crew->job(crew->context, helper->index);
        }
        atomic_fetch_sub(&crew->inside, 1);
    }
    return NULL;
}

/* The count is cleared here, not by the sleepers, so that one nap costs one system call. */
static void wake_sleepers(Crew *crew)
{
    pthread_mutex_lock(&crew->lock);
    atomic_store(&crew->sleepers, 0);
    pthread_cond_broadcast(&crew->alarm);
    pthread_mutex_unlock(&crew->lock);
}

Crew *crew_create(Memory *memory, CrewJob *job, void *context)
{
    Crew *crew = memory_allocate(memory, sizeof *crew);
    if (!crew)
        return NULL;
    crew->memory = memory;
    crew->job = job;
    crew->context = context;
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->alarm, NULL);
    return crew;
}

void crew_destroy(Crew *crew)
{
    if (!crew)
        return;
    atomic_store(&crew->is_dismissed, true);
    wake_sleepers(crew);
    for (size_t n = 0; n < crew->helper_count; n++)
        pthread_join(crew->helpers[n].thread, NULL);
    pthread_cond_destroy(&crew->alarm);
    pthread_mutex_destroy(&crew->lock);
    memory_release(crew->memory, crew);
}

bool crew_hire(Crew *crew)
{
    if (crew->helper_count == CREW_MOST_HELPERS)
        return false;
    Helper *helper = &crew->helpers[crew->helper_count];
    *helper = (Helper){.crew = crew, .index = crew->helper_count};

    /* Signals are for the host's threads. */
    sigset_t all;
    sigset_t saved;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &saved);
    bool has_started = pthread_create(&helper->thread, NULL, serve, helper) == 0;
    pthread_sigmask(SIG_SETMASK, &saved, NULL);
    crew->helper_count += has_started;
    return has_started;
}

void crew_open(Crew *crew)
{
    atomic_fetch_add(&crew->gate, 1);
    if (atomic_load(&crew->sleepers) > 0)
        wake_sleepers(crew);
}

void crew_close(Crew *crew)
{
    atomic_fetch_add(&crew->gate, 1);
}

void crew_wait(Crew *crew)
{
    for (unsigned turns = 0; atomic_load(&crew->inside) > 0;)
        crew_relax(&turns);
}
