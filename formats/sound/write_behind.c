/* Two blocks: the caller fills one while the thread writes the other. */
#include "formats/sound/write_behind.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <string.h>

enum { BLOCK_SAMPLES = 128 * 1024 };

struct WriteBehind {
    SoundWriter *writer;
    size_t block_frames;
    float *filling, *writing;
    size_t filled_frames, handed_frames; /* handing over none ends the thread */
    bool has_thread, thread_succeeded, has_failed;
    pthread_t thread;
    sem_t handed, written;
    float blocks[2][BLOCK_SAMPLES];
};

WriteBehind *write_behind_create(SoundWriter *writer)
{
    WriteBehind *queue = memory_allocate(writer->memory, sizeof *queue);
    if (!queue)
        return NULL;
    queue->writer = writer;
    queue->block_frames = BLOCK_SAMPLES / writer->shape.channels;
    queue->filling = queue->blocks[0];
    queue->writing = queue->blocks[1];
    queue->thread_succeeded = true;
    sem_init(&queue->handed, 0, 0);
    sem_init(&queue->written, 0, 1);
    return queue;
}

static void wait_for(sem_t *semaphore)
{
    while (sem_wait(semaphore) != 0 && errno == EINTR)
        continue;
}

static void *write_blocks(void *context)
{
    WriteBehind *queue = context;
    for (wait_for(&queue->handed); queue->handed_frames; wait_for(&queue->handed)) {
        queue->thread_succeeded =
            sound_writer_write(queue->writer, queue->writing, queue->handed_frames);
        sem_post(&queue->written);
    }
    return NULL;
}

static void hand_over(WriteBehind *queue, size_t frames)
{
    wait_for(&queue->written);
    queue->has_failed = !queue->thread_succeeded;
    float *full = queue->filling;
    queue->filling = queue->writing;
    queue->writing = full;
    queue->handed_frames = frames;
    sem_post(&queue->handed);
}

static void write_filled(WriteBehind *queue)
{
    if (queue->has_thread)
        hand_over(queue, queue->filled_frames);
    else
        queue->has_failed =
            !sound_writer_write(queue->writer, queue->filling, queue->filled_frames);
    queue->filled_frames = 0;
}

bool write_behind_write(WriteBehind *queue, const float *samples, size_t frames)
{
    size_t channels = queue->writer->shape.channels;
    while (frames && !queue->has_failed) {
        size_t room = queue->block_frames - queue->filled_frames;
        size_t count = frames < room ? frames : room;
        memcpy(queue->filling + queue->filled_frames * channels, samples,
               count * channels * sizeof(float));
        queue->filled_frames += count;
        samples += count * channels;
        frames -= count;
        if (count < room)
            break;
        if (!queue->has_thread)
            queue->has_thread = pthread_create(&queue->thread, NULL, write_blocks, queue) == 0;
        write_filled(queue);
    }
    return !queue->has_failed;
}

void write_behind_finish(WriteBehind *queue)
{
    if (queue->filled_frames)
        write_filled(queue);
    if (queue->has_thread) {
        hand_over(queue, 0);
        pthread_join(queue->thread, NULL);
    }
    sem_destroy(&queue->handed);
    sem_destroy(&queue->written);
    memory_release(queue->writer->memory, queue);
}
