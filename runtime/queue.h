/* A priority queue of events: by key, and among equal keys in the order of arrival. */
#ifndef SAOL_RUNTIME_QUEUE_H
#define SAOL_RUNTIME_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/memory.h"
#include "support/score.h"

typedef struct OwnedEvent OwnedEvent;

typedef struct {
    double key;
    uint64_t arrival;
    const Event *event;
    OwnedEvent *owned; /* what holds the event, or NULL if it is borrowed */
} QueueEntry;

/* It starts as zeros. entries[0] is the first; the rest are in no useful order. */
typedef struct {
    QueueEntry *entries;
    size_t count, capacity;
    uint64_t arrivals;
} Queue;

/* False if memory has run out. */
bool queue_push(Queue *queue, Memory *memory, double key, const Event *event, OwnedEvent *owned);

QueueEntry queue_pop(Queue *queue);

/* Copies the first entries in order, at most `most`, and returns how many. */
size_t queue_peek(Queue *queue, QueueEntry *entries, size_t most);

#endif
