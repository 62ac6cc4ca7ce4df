/* Writes a song as SASL: a line for each row, with a tick as the beat. */
#ifndef SAOL_FORMATS_PICOTRON_SCORE_H
#define SAOL_FORMATS_PICOTRON_SCORE_H

#include "formats/picotron/song.h"
#include "formats/translation/writer.h"

/* What a score needs of its orchestra. */
typedef struct PicotronNeeds {
    LIST(const char *) row_instruments; /* of the library */
    bool instruments[PICOTRON_INSTRUMENT_NUMBERS];
} PicotronNeeds;

/* The legend, the tempo, and the instruments that run the channels. */
void picotron_write_score_head(Writer *writer);

/* The rows and the end, which is at `duration` seconds unless that is negative. False if there are
 * more than `most_rows` rows. */
bool picotron_write_song(Arena *arena, Writer *writer, const PicotronBank *bank,
                         const PicotronSong *song, double duration, size_t most_rows,
                         PicotronNeeds *needs);

#endif
