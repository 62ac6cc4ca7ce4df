/* The few System Exclusive messages that decide how a General MIDI file sounds. */
#ifndef SAOL_FORMATS_MIDI_EXCLUSIVE_H
#define SAOL_FORMATS_MIDI_EXCLUSIVE_H

#include <stdint.h>

#include "support/reader.h"

typedef enum {
    EXCLUSIVE_OTHER,
    EXCLUSIVE_RESET,    /* of General MIDI 1 or 2, or Roland's GS */
    EXCLUSIVE_XG_RESET, /* Yamaha's, after which banks 126 and 127 hold drums */
    EXCLUSIVE_RHYTHM_PART,
    EXCLUSIVE_MELODY_PART
} ExclusiveKind;

typedef struct {
    ExclusiveKind kind;
    uint8_t channel; /* of a part */
} Exclusive;

/* `body` is what follows the length. */
Exclusive exclusive_classify(Reader body);

#endif
