/* The order in which patterns play: their lengths, flow flags and loops. */
#ifndef SAOL_FORMATS_PICOTRON_SONG_H
#define SAOL_FORMATS_PICOTRON_SONG_H

#include "formats/picotron/bank.h"
#include "support/list.h"

/* One playing of a pattern, or of a track alone on channel 0. */
typedef struct PicotronPassage {
    int number; /* of the pattern; PICOTRON_NONE for a track */
    PicotronPattern pattern;
    uint64_t start, ticks;
} PicotronPassage;

typedef struct PicotronSong {
    LIST(PicotronPassage) passages;
    uint64_t ticks;
    bool loops;       /* in Picotron it would go on for ever */
    bool is_too_long; /* it met `most_passages` */
} PicotronSong;

/* How far to follow a song. */
typedef struct PicotronExtent {
    uint32_t passes; /* through a loop; 0 for as many as `most_ticks` has room for */
    uint64_t most_ticks;
    size_t most_passages;
} PicotronExtent;

/* One pass through any loop. */
PicotronExtent picotron_single_pass(void);

PicotronSong picotron_song(Arena *arena, const PicotronBank *bank, unsigned first_pattern,
                           PicotronExtent extent);
PicotronSong picotron_track_song(Arena *arena, const PicotronBank *bank, unsigned track,
                                 PicotronExtent extent);

/* Gives the first patterns of the bank's songs, and their count. A song starts at each pattern with
 * notes that no earlier song reaches. */
size_t picotron_find_songs(Arena *arena, const PicotronBank *bank,
                           unsigned first_patterns[PICOTRON_PATTERNS]);

double picotron_seconds(uint64_t ticks);

#endif
