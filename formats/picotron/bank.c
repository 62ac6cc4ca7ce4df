/* The layout of the image. Its first bytes are an index, which Picotron itself ignores. */
#include "formats/picotron/bank.h"

#include <math.h>

#include "support/reader.h"

enum {
    PATTERNS_OFFSET = 0x100,
    PATTERN_SIZE = 20,
    INSTRUMENTS_OFFSET = 0x10000,
    INSTRUMENT_SIZE = 512,
    TRACKS_OFFSET = 0x20000,
    TRACK_SIZE = 328,
    TRACK_HEADER_SIZE = 8,

    INSTRUMENT_FLAGS_OFFSET = 0x1df,
    WAVETABLE_PAGE = 256,
    FULL_HEIGHT = 256,
    EMPTY_COLUMN = 0xff,
    NIBBLE_BITS = 4,
    NIBBLE = 0xf
};

enum { FLOW_LOOP_START = 1, FLOW_LOOP_END = 2, FLOW_STOP = 4 };
enum { COLUMN_PITCH, COLUMN_INSTRUMENT, COLUMN_VOLUME, COLUMN_EFFECT, COLUMN_PARAMETER };
enum { INSTRUMENT_RETRIG = 1, INSTRUMENT_WIDE = 2 };
enum { KIND_OSCILLATOR = 2, KIND_FILTER = 8, KIND_ECHO = 9, KIND_SHAPE = 10 };
enum { OPERATOR_FM = 1, OPERATOR_RING = 2 };
enum { NODE_MUTED = 2, NODE_KEEPS_PHASE = 8 };
enum { ENVELOPE_INTERPOLATES = 1, ENVELOPE_RANDOM_START = 8, ENVELOPE_HAS_HEADER = 0x10 };
enum { ADSR_ATTACK, ADSR_DECAY, ADSR_SUSTAIN, ADSR_RELEASE, LFO_PERIOD, LFO_SHAPE, LFO_PHASE };

enum {
    PARAMETER_RELATION = 3,
    PARAMETER_ENVELOPE = 4,
    PARAMETER_CONTINUES = 8,
    PARAMETER_RANDOM = 0x10,
    PARAMETER_QUANTISED = 0x20,
    SCALE_DIVIDES = 0x20,
    SCALE_SHIFT = 6
};

/* A reader gives zeroes past its end, which is what the memory there holds. */
static Reader reader_at(const PicotronBank *bank, size_t offset)
{
    Reader reader = reader_make(bank->image->bytes, bank->image->size);
    reader_seek(&reader, offset);
    return reader;
}

unsigned picotron_duration(unsigned code)
{
    /* Steps are 1 below 16, and double there and at each power of two after it. */
    unsigned ticks = code;
    unsigned step = 1;
    for (unsigned knee = 16; knee < code; knee *= 2) {
        ticks += (code - knee) * step;
        step *= 2;
    }
    return ticks;
}

int picotron_sample(const PicotronBank *bank, size_t offset)
{
    Reader reader = reader_at(bank, offset);
    return reader_s16le(&reader);
}

PicotronPattern picotron_pattern(const PicotronBank *bank, unsigned number)
{
    Reader reader = reader_at(bank, PATTERNS_OFFSET + (size_t)number * PATTERN_SIZE);
    PicotronPattern pattern = {0};
    for (unsigned channel = 0; channel < PICOTRON_CHANNELS; channel++)
        pattern.tracks[channel] = reader_u8(&reader);
    unsigned flow = reader_u8(&reader);
    unsigned mask = reader_u8(&reader);
    for (unsigned channel = 0; channel < PICOTRON_CHANNELS; channel++)
        if (!(mask >> channel & 1))
            pattern.tracks[channel] = PICOTRON_NONE;
    pattern.is_empty = mask == 0;
    pattern.starts_loop = flow & FLOW_LOOP_START;
    pattern.ends_loop = flow & FLOW_LOOP_END;
    pattern.stops = flow & FLOW_STOP;
    return pattern;
}

PicotronTrack picotron_track(const PicotronBank *bank, unsigned number)
{
    size_t offset = TRACKS_OFFSET + (size_t)number * TRACK_SIZE;
    Reader reader = reader_at(bank, offset);
    int row_count = reader_s16le(&reader);
    unsigned speed = reader_u8(&reader);
    unsigned loop_start = reader_u8(&reader);
    unsigned loop_end = reader_u8(&reader);
    PicotronTrack track = {
        .columns = offset + TRACK_HEADER_SIZE,
        .row_count = row_count > 0 ? (unsigned)row_count : 0,
        .speed = speed > 0 ? speed : PICOTRON_DEFAULT_SPEED,
        .loops = loop_end > loop_start,
    };
    if (track.loops) {
        track.loop_start = loop_start;
        track.length = loop_end;
    } else if (loop_start > 0) {
        track.length = loop_start;
    } else {
        /* A track with no rows still takes the time of one. */
        track.length = track.row_count > 0 ? track.row_count : 1;
    }
    return track;
}

static int read_column(const PicotronBank *bank, const PicotronTrack *track, unsigned column,
                       unsigned row, int otherwise)
{
    Reader reader = reader_at(bank, track->columns + (size_t)column * track->row_count + row);
    int value = reader_u8(&reader);
    bool is_empty = otherwise == PICOTRON_NONE && value == EMPTY_COLUMN;
    return row >= track->row_count || reader.failed || is_empty ? otherwise : value;
}

PicotronRow picotron_row(const PicotronBank *bank, const PicotronTrack *track, unsigned number)
{
    return (PicotronRow){
        .pitch = read_column(bank, track, COLUMN_PITCH, number, PICOTRON_NONE),
        .instrument = read_column(bank, track, COLUMN_INSTRUMENT, number, PICOTRON_NONE),
        .volume = read_column(bank, track, COLUMN_VOLUME, number, PICOTRON_NONE),
        .effect = (uint8_t)read_column(bank, track, COLUMN_EFFECT, number, 0),
        .parameter = (uint8_t)read_column(bank, track, COLUMN_PARAMETER, number, 0),
    };
}

PicotronBank picotron_bank(const Source *image)
{
    PicotronBank bank = {.image = image};
    for (unsigned number = 0; number < PICOTRON_TRACKS; number++) {
        PicotronTrack track = picotron_track(&bank, number);
        for (unsigned row = 0; row < track.length && !bank.track_has_notes[number]; row++) {
            bank.track_has_notes[number] =
                read_column(&bank, &track, COLUMN_PITCH, row, PICOTRON_NONE) != PICOTRON_NONE;
        }
    }
    return bank;
}

bool picotron_pattern_has_notes(const PicotronBank *bank, unsigned number)
{
    PicotronPattern pattern = picotron_pattern(bank, number);
    for (unsigned channel = 0; channel < PICOTRON_CHANNELS; channel++) {
        int track = pattern.tracks[channel];
        if (track != PICOTRON_NONE && bank->track_has_notes[track])
            return true;
    }
    return false;
}

static PicotronParameter read_parameter(Reader *reader)
{
    unsigned flags = reader_u8(reader);
    PicotronParameter parameter = {.knob = reader_u8(reader)};
    parameter.other_end = reader_u8(reader);
    unsigned last = reader_u8(reader);
    int exponent = 2 * (int)(last >> SCALE_SHIFT);
    unsigned relation = flags & PARAMETER_RELATION;
    parameter.scale = ldexpf(1, last & SCALE_DIVIDES ? -exponent : exponent);
    parameter.relation = relation <= PICOTRON_MULTIPLIES ? relation : PICOTRON_ABSOLUTE;
    parameter.envelope =
        flags & PARAMETER_ENVELOPE ? (int)(last % PICOTRON_ENVELOPES) : PICOTRON_NONE;
    parameter.continues = flags & PARAMETER_CONTINUES;
    parameter.is_random = flags & PARAMETER_RANDOM;
    parameter.is_quantised = flags & PARAMETER_QUANTISED;
    return parameter;
}

static PicotronNodeKind node_kind(unsigned kind, unsigned operation)
{
    switch (kind) {
    case KIND_OSCILLATOR:
        if (operation == OPERATOR_FM)
            return PICOTRON_FM;
        return operation == OPERATOR_RING ? PICOTRON_RING : PICOTRON_CARRIER;
    case KIND_FILTER:
        return PICOTRON_FILTER;
    case KIND_ECHO:
        return PICOTRON_ECHO;
    case KIND_SHAPE:
        return PICOTRON_SHAPE;
    default:
        return PICOTRON_UNUSED;
    }
}

bool picotron_is_oscillator(const PicotronNode *node)
{
    return node->kind == PICOTRON_CARRIER || node->kind == PICOTRON_RING ||
           node->kind == PICOTRON_FM;
}

bool picotron_instrument_sounds(const PicotronInstrument *instrument)
{
    for (unsigned index = 1; index < PICOTRON_NODES; index++)
        if (instrument->nodes[index].kind != PICOTRON_UNUSED)
            return true;
    return false;
}

/* The root starts from silence, so only a carrier can be the first of its children to matter. */
static bool carries_sound(const PicotronInstrument *instrument, const PicotronNode *node,
                          unsigned index)
{
    if (node->parent >= index)
        return false;
    if (node->parent > 0)
        return picotron_is_oscillator(&instrument->nodes[node->parent]);
    return node->kind == PICOTRON_CARRIER ||
           (node->kind != PICOTRON_FM && picotron_instrument_sounds(instrument));
}

static PicotronNode read_node(Reader *reader, const PicotronWavetable *wavetables)
{
    unsigned link = reader_u8(reader);
    unsigned kind = reader_u8(reader);
    unsigned flags = reader_u8(reader);
    reader_skip(reader, 1);
    PicotronNode node = {
        .kind =
            flags & NODE_MUTED ? PICOTRON_UNUSED : node_kind(kind & NIBBLE, link >> NIBBLE_BITS),
        .parent = link & NIBBLE,
        .keeps_phase = flags & NODE_KEEPS_PHASE,
        .wavetable = wavetables[(kind >> NIBBLE_BITS) % PICOTRON_WAVETABLES],
    };
    for (unsigned index = 0; index < PICOTRON_PARAMETERS; index++)
        node.parameters[index] = read_parameter(reader);
    return node;
}

/* Picotron plays every LFO as a sine, and its tracker sets no shape. Where that byte is not zero
 * in a real bank, it is left over from a DATA envelope, and so are the bytes after it. */
static PicotronLfoShape lfo_shape(const uint8_t *bytes)
{
    for (unsigned at = LFO_PHASE + 1; at < PICOTRON_ENVELOPE_POINTS; at++)
        if (bytes[at] != 0)
            return PICOTRON_SINE;
    return bytes[LFO_SHAPE] <= PICOTRON_PULSE ? bytes[LFO_SHAPE] : PICOTRON_SINE;
}

static PicotronEnvelope read_envelope(Reader *reader)
{
    unsigned kind = reader_u8(reader);
    unsigned flags = reader_u8(reader);
    PicotronEnvelope envelope = {.kind = kind <= PICOTRON_DATA ? kind : PICOTRON_NO_ENVELOPE};
    envelope.unit = picotron_duration(reader_u8(reader));
    envelope.loop_start = reader_u8(reader);
    envelope.loop_end = reader_u8(reader);
    envelope.start = reader_u8(reader);
    reader_skip(reader, 2);
    bool has_header = kind == PICOTRON_DATA || flags & ENVELOPE_HAS_HEADER;
    if (!has_header || envelope.loop_end <= envelope.loop_start)
        envelope.loop_start = envelope.loop_end = 0;
    envelope.start = has_header ? envelope.start : 0;
    envelope.starts_at_random = flags & ENVELOPE_RANDOM_START;
    envelope.interpolates = flags & ENVELOPE_INTERPOLATES;
    for (unsigned at = 0; at < PICOTRON_ENVELOPE_POINTS; at++)
        envelope.points[at] = reader_u8(reader);
    envelope.attack = picotron_duration(envelope.points[ADSR_ATTACK]);
    envelope.decay = picotron_duration(envelope.points[ADSR_DECAY]);
    envelope.sustain = envelope.points[ADSR_SUSTAIN];
    envelope.release = picotron_duration(envelope.points[ADSR_RELEASE]);
    envelope.period = picotron_duration(envelope.points[LFO_PERIOD]);
    envelope.phase = envelope.points[LFO_PHASE];
    envelope.shape = lfo_shape(envelope.points);
    return envelope;
}

static PicotronWavetable read_wavetable(Reader *reader)
{
    PicotronWavetable wavetable = {.address = (uint32_t)reader_u16le(reader) * WAVETABLE_PAGE};
    wavetable.width_bits = reader_u8(reader);
    unsigned height = reader_u8(reader);
    wavetable.height = height > 0 ? height : FULL_HEIGHT;
    return wavetable;
}

PicotronInstrument picotron_instrument(const PicotronBank *bank, unsigned number)
{
    size_t offset = INSTRUMENTS_OFFSET + (size_t)number * INSTRUMENT_SIZE;
    Reader reader = reader_at(bank, offset + INSTRUMENT_FLAGS_OFFSET);
    unsigned flags = reader_u8(&reader);
    PicotronInstrument instrument = {.has_retrig = flags & INSTRUMENT_RETRIG,
                                     .is_wide = flags & INSTRUMENT_WIDE};
    PicotronWavetable wavetables[PICOTRON_WAVETABLES];
    for (unsigned index = 0; index < PICOTRON_WAVETABLES; index++)
        wavetables[index] = read_wavetable(&reader);
    for (unsigned at = 0; at < PICOTRON_NAME_LENGTH; at++)
        instrument.name[at] = (char)reader_u8(&reader);
    reader = reader_at(bank, offset);
    for (unsigned index = 0; index < PICOTRON_NODES; index++) {
        PicotronNode node = read_node(&reader, wavetables);
        if (index == 0)
            node.kind = PICOTRON_ROOT;
        else if (!carries_sound(&instrument, &node, index))
            node.kind = PICOTRON_UNUSED;
        instrument.nodes[index] = node;
    }
    for (unsigned index = 0; index < PICOTRON_ENVELOPES; index++)
        instrument.envelopes[index] = read_envelope(&reader);
    return instrument;
}
