/* Wall time, for measuring load. Nothing that is heard depends on it but `cpuload`. */
#ifndef SAOL_RUNTIME_STOPWATCH_H
#define SAOL_RUNTIME_STOPWATCH_H

#include <time.h>

static inline double stopwatch_seconds(void)
{
    const double nanosecond = 1e-9;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * nanosecond;
}

#endif
