/* A binary heap. */
#include "runtime/queue.h"

enum { FIRST_CAPACITY = 256 };

static bool comes_before(const QueueEntry *a, const QueueEntry *b)
{
    return a->key < b->key || (a->key == b->key && a->arrival < b->arrival);
}

static bool grow(Queue *queue, Memory *memory)
{
    size_t capacity = queue->capacity ? 2 * queue->capacity : FIRST_CAPACITY;
    QueueEntry *entries = memory_resize(memory, queue->entries, capacity * sizeof *entries);
    if (!entries)
        return false;
    queue->entries = entries;
    queue->capacity = capacity;
    return true;
}

static void insert(Queue *queue, QueueEntry entry)
{
    size_t place = queue->count++;
    while (place > 0 && comes_before(&entry, &queue->entries[(place - 1) / 2])) {
        queue->entries[place] = queue->entries[(place - 1) / 2];
        place = (place - 1) / 2;
    }
    queue->entries[place] = entry;
}

bool queue_push(Queue *queue, Memory *memory, double key, const Event *event, OwnedEvent *owned)
{
    if (queue->count == queue->capacity && !grow(queue, memory))
        return false;
    insert(queue, (QueueEntry){key, queue->arrivals++, event, owned});
    return true;
}

QueueEntry queue_pop(Queue *queue)
{
    QueueEntry *entries = queue->entries;
    QueueEntry first = entries[0];
    QueueEntry last = entries[--queue->count];
    size_t place = 0;
    for (size_t child = 1; child < queue->count; child = 2 * place + 1) {
        if (child + 1 < queue->count && comes_before(&entries[child + 1], &entries[child]))
            child++;
        if (!comes_before(&entries[child], &last))
            break;
        entries[place] = entries[child];
        place = child;
    }
    entries[place] = last;
    return first;
}

size_t queue_peek(Queue *queue, QueueEntry *entries, size_t most)
{
    size_t count = 0;
    while (count < most && queue->count > 0)
        entries[count++] = queue_pop(queue);
    for (size_t n = 0; n < count; n++)
        insert(queue, entries[n]);
    return count;
}
