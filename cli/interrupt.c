/* Catches the signals that ask a program to end. */
#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <time.h>
#include <unistd.h>

enum { ECHO_MILLISECONDS = 250, PATIENCE_SECONDS = 5 };

static atomic_int pending_signal;

/* A second signal ends the program at once, unless it comes too soon to be a person's: `timeout`
 * and some terminals send each one twice. */
static void note_signal(int number)
{
    static atomic_llong first_seen;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    long long milliseconds = now.tv_sec * 1000LL + now.tv_nsec / 1000000;
    if (!pending_signal) {
        first_seen = milliseconds;
        pending_signal = number;
        alarm(PATIENCE_SECONDS);
    } else if (milliseconds - first_seen > ECHO_MILLISECONDS) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

/* A piece may be too slow to reach the next chance of stopping cleanly. */
static void lose_patience(int number)
{
    (void)number;
    interrupt_pass_on();
}

void interrupt_catch(void)
{
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = lose_patience, .sa_flags = SA_RESTART},
              NULL);
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = note_signal}, old;
    /* What nohup or a shell's & has set to be ignored stays so. */
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL && !pending_signal)
            sigaction(numbers[i], &action, NULL);
}

bool interrupt_is_pending(void)
{
    return pending_signal != 0;
}

void interrupt_forget(void)
{
    pending_signal = 0;
}

void interrupt_pass_on(void)
{
    if (pending_signal) {
        signal(pending_signal, SIG_DFL);
        raise(pending_signal);
    }
}
