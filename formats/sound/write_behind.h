/* Feeds a sound writer from a thread of its own, so that encoding overlaps rendering. The thread
 * starts only once a block is full: a short sound never pays for it. */
#ifndef SAOL_FORMATS_SOUND_WRITE_BEHIND_H
#define SAOL_FORMATS_SOUND_WRITE_BEHIND_H

#include "formats/sound/sound_writer.h"

typedef struct WriteBehind WriteBehind;

/* NULL when out of memory. Leave the writer alone until write_behind_finish. */
WriteBehind *write_behind_create(SoundWriter *writer);

/* False once the writer has failed. */
bool write_behind_write(WriteBehind *queue, const float *samples, size_t frames);

/* Writes what is left, and destroys the queue. */
void write_behind_finish(WriteBehind *queue);

#endif
