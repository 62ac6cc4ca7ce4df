/* Whole recordings in memory. A WAV file keeps loop and pitch in its `smpl` chunk. */
#include "formats/sound/sample_file.h"

#include <math.h>
#include <string.h>

#include "formats/sound/pcm.h"
#include "formats/sound/sound_reader.h"
#include "formats/sound/wav_header.h"
#include "support/reader.h"

enum {
    FRAMES_AT_ONCE = 4096,
    DEFAULT_RATE = 32000,
    A_NOTE = 69,
    A_FREQUENCY = 440,
    SMPL_NOTE_OFFSET = 12,
    SMPL_HEADER_BYTES = 36,
    SMPL_LOOP_BYTES = 24,
};

static const double SMPL_SEMITONE = 4294967296.0;

static void close_reader(void *reader)
{
    sound_reader_close(reader);
}

/* libsndfile rounds the pitch of a `smpl` chunk to cents, so that is read here. */
static bool read_smpl_note(SNDFILE *file, double *note)
{
    uint8_t bytes[SMPL_HEADER_BYTES] = {0};
    SF_CHUNK_INFO chunk = {.id = "smpl", .id_size = 4, .datalen = sizeof bytes, .data = bytes};
    SF_CHUNK_ITERATOR *found = sf_get_chunk_iterator(file, &chunk);
    if (!found || sf_get_chunk_data(found, &chunk) != SF_ERR_NO_ERROR)
        return false;
    Reader reader = reader_make(bytes, sizeof bytes);
    reader_skip(&reader, SMPL_NOTE_OFFSET);
    *note = reader_s32le(&reader);
    *note += reader_u32le(&reader) / SMPL_SEMITONE;
    return true;
}

static void read_loop_and_pitch(SNDFILE *file, Sample *sample)
{
    SF_INSTRUMENT instrument = {0};
    if (sf_command(file, SFC_GET_INSTRUMENT, &instrument, sizeof instrument) != SF_TRUE)
        return;
    double note = 0;
    if (!read_smpl_note(file, &note))
        note = instrument.basenote - instrument.detune / 100.0;
    float frequency = (float)(A_FREQUENCY * exp2((note - A_NOTE) / 12));
    if (note != 0 && isfinite(frequency))
        sample->base_frequency = frequency;

    uint32_t start = instrument.loops[0].start, end = instrument.loops[0].end;
    if (end > sample->length)
        end = (uint32_t)sample->length;
    if (instrument.loop_count > 0 && instrument.loops[0].mode != SF_LOOP_NONE && start < end) {
        sample->has_loop = true;
        sample->loop_start = start;
        sample->loop_end = end;
    }
}

static bool has_16_bit_points(int format)
{
    int encoding = format & SF_FORMAT_SUBMASK;
    return encoding == SF_FORMAT_PCM_16 || encoding == SF_FORMAT_PCM_S8 ||
           encoding == SF_FORMAT_PCM_U8;
}

Recording *recording_read(Arena *arena, Diagnostics *diagnostics, const Source *source)
{
    SoundReader *reader = ARENA_NEW(arena, SoundReader);
    arena_defer(arena, close_reader, reader);
    if (!sound_reader_open(reader, source, diagnostics))
        return NULL;

    /* The length in the header is not trusted with an allocation. */
    Recording *recording = ARENA_NEW(arena, Recording);
    Sample *sample = &recording->sample;
    size_t channels = recording->channels = (unsigned)reader->info.channels;
    LIST(float) points = {0};
    for (size_t got = FRAMES_AT_ONCE; got == FRAMES_AT_ONCE; sample->length += got) {
        LIST_RESERVE(arena, &points, (sample->length + got) * channels);
        got = sound_reader_read(reader, points.items + sample->length * channels, got);
    }
    sample->name = source->name;
    sample->points = points.items;
    sample->sampling_rate = (uint32_t)reader->info.samplerate;
    sample->is_16_bit = has_16_bit_points(reader->info.format);
    read_loop_and_pitch(reader->file, sample);
    sound_reader_close(reader);
    return reader->has_failed ? NULL : recording;
}

Sample *recording_as_sample(Arena *arena, const Recording *recording, int channel)
{
    Sample *sample = arena_copy(arena, &recording->sample, sizeof *sample);
    size_t channels = recording->channels;
    if (channels == 1)
        return sample;

    size_t first = channel == ALL_CHANNELS ? 0 : (size_t)channel;
    size_t count = channel == ALL_CHANNELS ? channels : 1;
    float *points = ARENA_ARRAY(arena, float, sample->length);
    for (size_t frame = 0; frame < sample->length; frame++) {
        double sum = 0;
        for (size_t c = first; c < first + count; c++)
            sum += sample->points[frame * channels + c];
        points[frame] = (float)(sum / (double)count);
    }
    sample->points = points;
    sample->is_16_bit &= count == 1;
    return sample;
}

static void append_words(Buffer *out, const uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        buffer_append_le(out, words[i], 4);
}

/* Note 0 stands for no base frequency, and a loop's end is its last point. */
static void append_smpl(Buffer *out, const Sample *sample, uint32_t rate)
{
    double frequency = sample->base_frequency;
    double note =
        frequency > 0 && isfinite(frequency) ? A_NOTE + 12 * log2(frequency / A_FREQUENCY) : 0;
    uint32_t loops = sample->has_loop;
    uint32_t nanoseconds = (uint32_t)(1e9 / rate), key = (uint32_t)(int32_t)floor(note);
    uint32_t fraction = (uint32_t)((note - floor(note)) * SMPL_SEMITONE);
    uint32_t header[] = {0, 0, nanoseconds, key, fraction, 0, 0, loops, 0};
    uint32_t loop[] = {0, 0, sample->loop_start, sample->loop_end - 1, 0, 0};

    buffer_append_text(out, "smpl");
    buffer_append_le(out, SMPL_HEADER_BYTES + loops * SMPL_LOOP_BYTES, 4);
    append_words(out, header, COUNT_OF(header));
    append_words(out, loop, loops * COUNT_OF(loop));
}

Buffer sample_as_wav(Arena *arena, const Sample *sample)
{
    SoundShape shape = {sample->is_16_bit ? PCM_S16 : PCM_F32,
                        sample->sampling_rate ? sample->sampling_rate : DEFAULT_RATE, 1};
    Buffer trailer = {.arena = arena};
    if (sample->has_loop || sample->base_frequency > 0)
        append_smpl(&trailer, sample, shape.rate);

    size_t data_bytes = sample->length * pcm_size(shape.format);
    WavHeader header = wav_header(shape, data_bytes, trailer.size);
    Buffer out = {.arena = arena};
    buffer_append(&out, header.bytes, header.size);
    pcm_encode(shape.format, sample->points, sample->length, buffer_extend(&out, data_bytes));
    buffer_append(&out, trailer.bytes, trailer.size);
    return out;
}
