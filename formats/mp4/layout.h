/* The numbers of the boxes and descriptors that an audio track needs. */
#ifndef SAOL_FORMATS_MP4_LAYOUT_H
#define SAOL_FORMATS_MP4_LAYOUT_H

enum {
    U16 = 2, /* widths in bytes */
    U24 = 3,
    U32 = 4,
    U64 = 8,
    BOX_TYPE_BYTES = 4,
    BOX_HEAD_BYTES = 8,
    VERSION_SHIFT = 24, /* above the flags of a full box */
    AUDIO_ENTRY_BYTES = 28
};

enum {
    TAG_ELEMENTARY_STREAM = 3,
    TAG_DECODER_CONFIG = 4,
    TAG_DECODER_SPECIFIC = 5,
    TAG_SYNC_LAYER = 6,
    LENGTH_DIGITS = 4, /* of a descriptor, each of seven bits and a flag for more */
    LENGTH_DIGIT_BITS = 7,
    LENGTH_MORE = 0x80,
    MPEG4_AUDIO = 0x40
};

#endif
