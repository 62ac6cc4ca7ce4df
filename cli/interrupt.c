/* Catches the signals that ask a program to end. */
#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_int pending_signal;

static void note_signal(int number)
{
    pending_signal = number;
}

void interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = (int)SA_RESETHAND}, old;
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
