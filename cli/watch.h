/* --watch: notices when a file of the piece has been saved. */
#ifndef SAOL_CLI_WATCH_H
#define SAOL_CLI_WATCH_H

#include "cli/options.h"

typedef struct Watch {
    Words files;
    uint64_t named, found; /* sums over the files named, and over those that the piece read */
    bool is_settling;
} Watch;

/* Call this before the files are read, and watch_follow with each piece that is made of them. */
Watch watch_begin(Words files);
void watch_follow(Watch *watch, const SaolPiece *piece);

/* To be polled. True once a change has been followed by a poll without one, so that a file is not
 * read while an editor is writing it. `piece` may be NULL. */
bool watch_has_changed(Watch *watch, const SaolPiece *piece);

#endif
