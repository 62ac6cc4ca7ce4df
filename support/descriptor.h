/* Writing to a file descriptor, whole. */
#ifndef SAOL_SUPPORT_DESCRIPTOR_H
#define SAOL_SUPPORT_DESCRIPTOR_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <unistd.h>

/* Goes on after short writes and signals. False with errno set on failure. */
static inline bool descriptor_write(int descriptor, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(descriptor, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

#endif
