/* What plays MIDI in each profile of 5.2, and the orchestras for pieces that bring none. */
#ifndef SAOL_RUNTIME_BANK_PROFILES_H
#define SAOL_RUNTIME_BANK_PROFILES_H

#include <stddef.h>

#include "support/arena.h"
#include "support/source.h"

typedef enum {
    PROFILE_ORCHESTRA,   /* Profile 4: the piece's own, which may use banks */
    PROFILE_BANK,        /* Profile 2, and Profile 1 where the system has a bank */
    PROFILE_GENERAL_MIDI /* Profile 1 without a bank: the built-in orchestra */
} MidiProfile;

/* The SAOL, in the final dialect, to compile for either of the last two. */
NEVER_NULL Source *profile_orchestra(Arena *arena, MidiProfile profile);

/* The system's General MIDI SoundFont, or NULL. */
const char *default_bank_path(void);

#endif
