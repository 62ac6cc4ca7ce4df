/* Nothing in a file says which revision it is. So it is read as both, and the reading that fits
 * better is kept. */
#include "formats/jagex/reader.h"

#include "support/reader.h"

enum {
    /* Beyond these the game throws an exception; the format itself goes further. */
    GAME_OSCILLATORS = 5,
    GAME_PAIRS = 4,
    GAME_DURATION_MS = 10000,

    LARGEST_USUAL_FORM = 5,
    LARGEST_USUAL_RANGE = 10000000,
    SWEEPABLE_PAIRS = 4, /* the mask has this many bits for the zeros, then for the poles */
    NIBBLE_BITS = 4,
    NIBBLE_MASK = 0x0F,
    LONG_SMART = 0x80,
    UNSIGNED_SMART_BIAS = 0x8000,
    SHORT_SMART_BIAS = 0x40,
    LONG_SMART_BIAS = 0xC000
};

typedef enum Ending {
    ENDS_EXACTLY,
    ENDS_WITHOUT_LOOP,
    ENDS_WITH_SURPLUS,
    ENDS_IN_LOOP,
    ENDS_IN_SLOTS
} Ending;

/* The file, read as one revision. */
typedef struct Reading {
    Arena *arena;
    Reader reader;
    JagexSound sound;
    Ending ending;
    unsigned last_slot; /* that was started, from 1 */
    size_t slot_offset; /* of that slot */
    bool exceeds_game;
    unsigned oddities;          /* fields that no real file would have */
    unsigned complete_oddities; /* those of them that are in complete voices */
} Reading;

static void note_oddity(Reading *reading, bool is_odd)
{
    reading->oddities += is_odd && !reading->reader.failed;
}

static void note_excess(Reading *reading, bool exceeds)
{
    reading->exceeds_game |= exceeds && !reading->reader.failed;
}

static uint16_t read_unsigned_smart(Reader *reader)
{
    return reader_peek(reader) < LONG_SMART
               ? reader_u8(reader)
               : (uint16_t)(reader_u16be(reader) - UNSIGNED_SMART_BIAS);
}

static int16_t read_smart(Reader *reader)
{
    return (int16_t)(reader_peek(reader) < LONG_SMART ? reader_u8(reader) - SHORT_SMART_BIAS
                                                      : reader_u16be(reader) - LONG_SMART_BIAS);
}

/* An absent part is a zero byte; any other byte is the part's first. */
static bool read_presence(Reader *reader)
{
    if (reader_peek(reader) > 0)
        return true;
    reader_skip(reader, 1);
    return false;
}

static void read_points(Reading *reading, JagexEnvelope *envelope)
{
    static const JagexPoint WHOLE_RANGE[] = {{0, 0}, {UINT16_MAX, JAGEX_TOP_LEVEL}};
    size_t count = reader_u8(&reading->reader);
    if (count == 0) {
        note_excess(reading, true);
        envelope->points = WHOLE_RANGE;
        envelope->point_count = envelope->start != envelope->end ? COUNT_OF(WHOLE_RANGE) : 1;
        return;
    }
    JagexPoint *points = ARENA_ARRAY(reading->arena, JagexPoint, count);
    for (size_t i = 0; i < count; i++) {
        points[i].place = reader_u16be(&reading->reader);
        note_oddity(reading, i > 0 && points[i].place < points[i - 1].place);
        points[i].level = reader_u16be(&reading->reader);
    }
    envelope->points = points;
    envelope->point_count = count;
}

static int32_t read_range_end(Reading *reading)
{
    int32_t value = reader_s32be(&reading->reader);
    note_oddity(reading, value < -LARGEST_USUAL_RANGE || value > LARGEST_USUAL_RANGE);
    return value;
}

static void read_envelope(Reading *reading, JagexEnvelope *envelope)
{
    envelope->form = reader_u8(&reading->reader);
    note_oddity(reading, envelope->form > LARGEST_USUAL_FORM);
    envelope->start = read_range_end(reading);
    envelope->end = read_range_end(reading);
    read_points(reading, envelope);
}

static bool read_optional_envelopes(Reading *reading, JagexEnvelope *first, JagexEnvelope *second)
{
    if (!read_presence(&reading->reader))
        return false;
    read_envelope(reading, first);
    read_envelope(reading, second);
    return true;
}

/* A full list has no terminator. */
static void read_oscillators(Reading *reading, JagexVoice *voice)
{
    while (voice->oscillator_count < JAGEX_MOST_OSCILLATORS) {
        uint16_t volume = read_unsigned_smart(&reading->reader);
        if (volume == 0)
            break;
        JagexOscillator *oscillator = &voice->oscillators[voice->oscillator_count++];
        oscillator->volume = volume;
        oscillator->pitch = read_smart(&reading->reader);
        oscillator->delay_ms = read_unsigned_smart(&reading->reader);
    }
    note_excess(reading, voice->oscillator_count > GAME_OSCILLATORS);
}

static bool pair_is_swept(const JagexFilter *filter, size_t pair, unsigned mask)
{
    bool is_pole = pair >= filter->zero_pairs;
    size_t index = is_pole ? pair - filter->zero_pairs : pair;
    return index < SWEEPABLE_PAIRS && (mask >> (index + (is_pole ? SWEEPABLE_PAIRS : 0)) & 1U);
}

static void read_filter(Reading *reading, JagexFilter *filter)
{
    static const JagexPoint UNSWEPT = {0, 0};
    Reader *reader = &reading->reader;
    unsigned counts = reader_u8(reader);
    if (counts == 0)
        return;
    filter->zero_pairs = counts >> NIBBLE_BITS;
    filter->pole_pairs = counts & NIBBLE_MASK;
    note_excess(reading, filter->zero_pairs > GAME_PAIRS || filter->pole_pairs > GAME_PAIRS);
    filter->attenuation[0] = reader_u16be(reader);
    filter->attenuation[1] = reader_u16be(reader);
    unsigned mask = reader_u8(reader);
    for (size_t end = 0; end < 2; end++) {
        for (size_t i = 0; i < filter->zero_pairs + filter->pole_pairs; i++) {
            JagexPair *pair = &filter->pairs[i];
            bool is_stored = end == 0 || pair_is_swept(filter, i, mask);
            pair->frequency[end] = is_stored ? reader_u16be(reader) : pair->frequency[0];
            pair->resonance[end] = is_stored ? reader_u16be(reader) : pair->resonance[0];
        }
    }
    if (mask != 0 || filter->attenuation[0] != filter->attenuation[1])
        read_points(reading, &filter->sweep);
    else
        filter->sweep = (JagexEnvelope){.points = &UNSWEPT, .point_count = 1};
}

static void read_voice(Reading *reading, JagexVoice *voice)
{
    Reader *reader = &reading->reader;
    read_envelope(reading, &voice->pitch);
    read_envelope(reading, &voice->volume);
    voice->vibrato.is_present =
        read_optional_envelopes(reading, &voice->vibrato.rate, &voice->vibrato.depth);
    voice->tremolo.is_present =
        read_optional_envelopes(reading, &voice->tremolo.rate, &voice->tremolo.depth);
    voice->gate.is_present =
        read_optional_envelopes(reading, &voice->gate.closed, &voice->gate.open);
    read_oscillators(reading, voice);
    voice->echo_ms = read_unsigned_smart(reader);
    voice->echo_percent = read_unsigned_smart(reader);
    voice->duration_ms = reader_u16be(reader);
    note_excess(reading, voice->duration_ms > GAME_DURATION_MS);
    voice->start_ms = reader_u16be(reader);
    if (reading->sound.revision == JAGEX_REVISION_377)
        read_filter(reading, &voice->filter);
}

static Ending read_slots_and_loop(Reading *reading)
{
    Reader *reader = &reading->reader;
    JagexSound *sound = &reading->sound;
    while (reading->last_slot < JAGEX_SLOTS) {
        JagexVoice voice = {.number = ++reading->last_slot};
        reading->slot_offset = reader->offset;
        bool is_present = read_presence(reader);
        if (is_present)
            read_voice(reading, &voice);
        if (reader->failed)
            return ENDS_IN_SLOTS;
        if (is_present) {
            sound->voices[sound->voice_count++] = voice;
            reading->complete_oddities = reading->oddities;
        }
    }
    if (reader_remaining(reader) == 0)
        return ENDS_WITHOUT_LOOP;
    uint16_t loop_start_ms = reader_u16be(reader);
    uint16_t loop_end_ms = reader_u16be(reader);
    if (reader->failed)
        return ENDS_IN_LOOP;
    sound->loop_start_ms = loop_start_ms;
    sound->loop_end_ms = loop_end_ms;
    return reader_remaining(reader) == 0 ? ENDS_EXACTLY : ENDS_WITH_SURPLUS;
}

static Reading *read_as(Arena *arena, const uint8_t *bytes, size_t size, JagexRevision revision)
{
    Reading *reading = ARENA_NEW(arena, Reading);
    reading->arena = arena;
    reading->reader = reader_make(bytes, size);
    reading->sound.revision = revision;
    reading->ending = read_slots_and_loop(reading);
    return reading;
}

/* What speaks for a reading without any guessing, best first. */
typedef enum Standing { GAME_PLAYS_WHOLE, FORMAT_ALLOWS, GAME_PLAYS_PART, DAMAGED } Standing;

static Standing standing(const Reading *reading)
{
    if (reading->ending == ENDS_EXACTLY)
        return reading->exceeds_game ? FORMAT_ALLOWS : GAME_PLAYS_WHOLE;
    bool game_plays = reading->ending == ENDS_WITH_SURPLUS && !reading->exceeds_game &&
                      reading->sound.revision == JAGEX_REVISION_377;
    return game_plays ? GAME_PLAYS_PART : DAMAGED;
}

/* Of a damaged file, the wrong reading soon makes nonsense of the fields. */
static bool fits_better(const Reading *reading, const Reading *rival)
{
    if (standing(reading) != standing(rival))
        return standing(reading) < standing(rival);
    if (standing(reading) != DAMAGED)
        return false;
    unsigned doubts = reading->oddities + reading->exceeds_game;
    unsigned rival_doubts = rival->oddities + rival->exceeds_game;
    if (doubts != rival_doubts)
        return doubts < rival_doubts;
    return reading->ending == ENDS_WITHOUT_LOOP ||
           (doubts == 0 && reading->sound.voice_count > rival->sound.voice_count);
}

static const Reading *read_best(Arena *arena, const uint8_t *bytes, size_t size)
{
    const Reading *later = read_as(arena, bytes, size, JAGEX_REVISION_377);
    const Reading *earlier = read_as(arena, bytes, size, JAGEX_REVISION_244);
    return fits_better(earlier, later) ? earlier : later;
}

static bool report_ending(Diagnostics *diagnostics, const Source *source, const Reading *reading)
{
    Position end = position_at(source, source->size);
    size_t voices = reading->sound.voice_count;
    if (reading->ending == ENDS_IN_SLOTS && voices == 0) {
        report_error(diagnostics, end, "the file ends in voice slot %u, before any complete voice",
                     reading->last_slot);
        return false;
    }
    if (reading->ending == ENDS_IN_SLOTS) {
        report_warning(diagnostics, end,
                       "the file is truncated in voice slot %u, which starts at byte %zu; "
                       "keeping %zu complete voice%s",
                       reading->last_slot, reading->slot_offset, voices, voices == 1 ? "" : "s");
    } else if (reading->ending == ENDS_IN_LOOP) {
        report_warning(diagnostics, end, "the file is truncated in its loop, which is ignored");
    } else if (reading->ending == ENDS_WITH_SURPLUS) {
        size_t surplus = reader_remaining(&reading->reader);
        report_warning(diagnostics, position_at(source, reading->reader.offset),
                       "ignoring %zu byte%s after the end of the sound", surplus,
                       surplus == 1 ? "" : "s");
    }
    return true;
}

/* Almost any bytes read as something. What neither ends where it should nor looks like a sound is
 * some other kind of file. */
static bool is_nonsense(const Reading *reading)
{
    enum { TOLERATED_ODDITIES = 2 };
    if (reading->ending == ENDS_WITH_SURPLUS && reading->sound.voice_count == 0)
        return true;
    bool has_voices = reading->sound.voice_count > 0;
    return standing(reading) == DAMAGED && reading->ending != ENDS_WITHOUT_LOOP &&
           (has_voices ? reading->complete_oddities : reading->oddities) > TOLERATED_ODDITIES;
}

const JagexSound *jagex_read(Arena *arena, Diagnostics *diagnostics, const Source *source)
{
    if (source->size > JAGEX_LARGEST_FILE) {
        report_error(diagnostics, position_at(source, JAGEX_LARGEST_FILE),
                     "a Jagex sound has at most 1 MB, but this file has %zu bytes", source->size);
        return NULL;
    }
    const Reading *reading = read_best(arena, source->bytes, source->size);
    if (is_nonsense(reading)) {
        report_error(diagnostics, position_at(source, 0),
                     "not a Jagex sound: it fits the layout of neither revision");
        return NULL;
    }
    return report_ending(diagnostics, source, reading) ? &reading->sound : NULL;
}

bool jagex_recognise(Arena *scratch, const uint8_t *bytes, size_t size)
{
    if (size > JAGEX_LARGEST_FILE)
        return false;
    const Reading *reading = read_best(scratch, bytes, size);
    return reading->ending == ENDS_EXACTLY && reading->sound.voice_count > 0 &&
           (!reading->exceeds_game || reading->oddities == 0);
}
