/* What a player needs for a bitstream: the access units that a host gives it, and samples that
 * are replaced as the piece plays. */
#ifndef SAOL_API_STREAM_PLAYER_H
#define SAOL_API_STREAM_PLAYER_H

#include "api/piece.h"

typedef struct StreamPlayer {
    Arena *arena; /* for what access units bring; NULL until one comes */
    Map samples;  /* the latest of each name that they have brought */
    size_t unit_count;
    size_t changes_made; /* of those that a whole file lists */
    uint64_t frames;     /* rendered, at the orchestra's rate */
} StreamPlayer;

/* The sample that a table built now would get. Any rendering thread may ask. */
const Sample *stream_player_find_sample(const SaolPlayer *player, const char *name);

/* As performance_render, but it replaces samples on the way. */
size_t stream_player_render(SaolPlayer *player, float *samples, size_t frames);

#endif
