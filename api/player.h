/* A player: one performance, with what brings sound in and takes it out.
 *
 *     host's input -> resampler -> channels fitted -> performance -> resampler -> cut or padded */
#ifndef SAOL_API_PLAYER_H
#define SAOL_API_PLAYER_H

#include "api/piece.h"
#include "api/stream_player.h"
#include "formats/sound/resampler.h"
#include "runtime/performance.h"

struct SaolPlayer {
    SaolPiece *piece;
    Performance *performance;
    Synthesizer *synthesizer;

    SaolPrintFunction *print;
    void *print_context;

    SaolInputFunction *input;
    void *input_context;
    unsigned input_channels;
    Resampler *input_resampler; /* or NULL */
    float *input_block;         /* unless the input is as wide as its bus */
    const float *input_groups;

    unsigned rate, channels;
    Resampler *output_resampler; /* or NULL */
    uint64_t lead_in;            /* frames of a translation that are still to be dropped */
    bool has_length;
    uint64_t length, frames;

    StreamPlayer stream;
};

/* Gives the player the variables set on its piece. */
bool player_apply_settings(SaolPlayer *player);

/* The setting that goes to the input's phase groups and not to a variable. */
#define INPUT_GROUPS_NAME "inGroup"

#endif
