/* The numbers in a Standard MIDI File that its reader and writer share. */
#ifndef SAOL_FORMATS_MIDI_LAYOUT_H
#define SAOL_FORMATS_MIDI_LAYOUT_H

enum {
    SMF_TAG_BYTES = 4,
    SMF_HEADER_BYTES = 6,
    SMF_TEMPO_BYTES = 3,
    SMF_QUANTITY_BYTES = 4, /* at most, of seven bits each */
    SMF_HIGH_BIT = 0x80,    /* marks a status, and a quantity's byte that is not its last */
    SMF_COMMAND_MASK = 0xF0,
    SMF_CHANNEL_MASK = 0x0F,
    SMF_EXCLUSIVE = 0xF0,
    SMF_ESCAPE = 0xF7,
    SMF_META = 0xFF,
    SMF_META_TRACK_NAME = 0x03,
    SMF_META_END_OF_TRACK = 0x2F,
    SMF_META_TEMPO = 0x51,
    SMF_SECONDS_PER_MINUTE = 60
};

#define SMF_MICROSECONDS_PER_MINUTE 60e6

#endif
