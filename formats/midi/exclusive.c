/* Recognises System Exclusive messages by their maker and address. */
#include "formats/midi/exclusive.h"

#include "support/midi_numbers.h"

enum { MAKER_ROLAND = 0x41, MAKER_YAMAHA = 0x43, MAKER_UNIVERSAL = 0x7E };

enum { GS_PART_BLOCK = 0x10, GS_PART_MASK = 0x0F, GS_USE_FOR_RHYTHM = 0x15 };

#define MATCHES(reader, bytes) reader_match(reader, bytes, sizeof(bytes) - 1)

/* GS counts its parts from the drum channel, then the others in order. */
static uint8_t channel_of_part(unsigned part)
{
    if (part == 0)
        return MIDI_DRUM_CHANNEL;
    return (uint8_t)(part <= MIDI_DRUM_CHANNEL ? part - 1 : part);
}

static Exclusive classify_gs(Reader *body)
{
    if (MATCHES(body, "\x00\x7F\x00"))
        return (Exclusive){.kind = EXCLUSIVE_RESET};
    unsigned block = reader_u8(body);
    unsigned parameter = reader_u8(body);
    unsigned drum_map = reader_u8(body);
    if (body->failed || (block & ~(unsigned)GS_PART_MASK) != GS_PART_BLOCK ||
        parameter != GS_USE_FOR_RHYTHM)
        return (Exclusive){.kind = EXCLUSIVE_OTHER};
    return (Exclusive){drum_map != 0 ? EXCLUSIVE_RHYTHM_PART : EXCLUSIVE_MELODY_PART,
                       channel_of_part(block & GS_PART_MASK)};
}

Exclusive exclusive_classify(Reader body)
{
    unsigned maker = reader_u8(&body);
    reader_skip(&body, 1); /* the device */
    if (maker == MAKER_UNIVERSAL && (MATCHES(&body, "\x09\x01") || MATCHES(&body, "\x09\x03")))
        return (Exclusive){.kind = EXCLUSIVE_RESET};
    if (maker == MAKER_YAMAHA && MATCHES(&body, "\x4C\x00\x00\x7E\x00"))
        return (Exclusive){.kind = EXCLUSIVE_XG_RESET};
    if (maker == MAKER_ROLAND && MATCHES(&body, "\x42\x12\x40"))
        return classify_gs(&body);
    return (Exclusive){.kind = EXCLUSIVE_OTHER};
}
