/* WAV and raw samples are converted here and written in large pieces. The other containers go
 * through libsndfile, but by our own writes, since its Ogg and FLAC code overlooks a full disk. */
#include "formats/sound/sound_writer.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/sound/wav_header.h"
#include "support/descriptor.h"
#include "support/text.h"

enum {
    PENDING_BYTES = 256 * 1024,
    LIBRARY_FRAMES = 4096, /* the Vorbis encoder overflows its stack on long writes */
    FLAC_MOST_CHANNELS = 8,
    AIFF_HEADER_ALLOWANCE = 4096,
};

Container container_for_name(const char *path)
{
    static const struct {
        const char *extension;
        Container container;
    } known[] = {{".wav", CONTAINER_WAV},   {".raw", CONTAINER_RAW},   {".aif", CONTAINER_AIFF},
                 {".aiff", CONTAINER_AIFF}, {".flac", CONTAINER_FLAC}, {".ogg", CONTAINER_OGG},
                 {".oga", CONTAINER_OGG}};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (text_ends_with_folded(path, known[i].extension))
            return known[i].container;
    return CONTAINER_NONE;
}

static bool fail(SoundWriter *writer, const char *problem)
{
    if (!writer->problem[0])
        text_format(writer->problem, sizeof writer->problem, "%s", problem);
    return false;
}

static bool is_sound(SoundWriter *writer)
{
    return writer->system_error ? fail(writer, strerror(writer->system_error))
                                : !writer->problem[0];
}

static sf_count_t file_write(const void *bytes, sf_count_t size, void *context)
{
    SoundWriter *writer = context;
    if (!writer->system_error && !descriptor_write(writer->descriptor, bytes, (size_t)size))
        writer->system_error = errno;
    return writer->system_error ? 0 : size;
}

static sf_count_t file_seek(sf_count_t offset, int whence, void *context)
{
    const SoundWriter *writer = context;
    return lseek(writer->descriptor, offset, whence);
}

static sf_count_t file_tell(void *context)
{
    return file_seek(0, SEEK_CUR, context);
}

static sf_count_t file_length(void *context)
{
    const SoundWriter *writer = context;
    struct stat status;
    return fstat(writer->descriptor, &status) == 0 ? status.st_size : -1;
}

static int library_format(Container container, PcmFormat format)
{
    static const int encodings[] = {
        [PCM_S16] = SF_FORMAT_PCM_16, [PCM_S24] = SF_FORMAT_PCM_24, [PCM_F32] = SF_FORMAT_FLOAT};
    if (container == CONTAINER_OGG)
        return SF_FORMAT_OGG | SF_FORMAT_VORBIS;
    return (container == CONTAINER_FLAC ? SF_FORMAT_FLAC : SF_FORMAT_AIFF) | encodings[format];
}

static bool open_in_library(SoundWriter *writer)
{
    if (writer->container == CONTAINER_FLAC && writer->shape.channels > FLAC_MOST_CHANNELS)
        return fail(writer, "FLAC holds at most 8 channels");
    if (writer->header_offset < 0 && writer->container != CONTAINER_OGG)
        return fail(writer, "only WAV, Ogg and raw samples can go to a pipe");
    SF_VIRTUAL_IO access = {file_length, file_seek, NULL, file_write, file_tell};
    SF_INFO info = {.samplerate = (int)writer->shape.rate,
                    .channels = (int)writer->shape.channels,
                    .format = library_format(writer->container, writer->shape.format)};
    writer->file = sf_open_virtual(&access, SFM_WRITE, &info, writer);
    if (!is_sound(writer) || !writer->file)
        return fail(writer, sf_strerror(NULL));
    /* This chunk holds the time of day, so no two renders would be the same. */
    sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    return true;
}

static off_t rewritable_offset(int descriptor)
{
    return fcntl(descriptor, F_GETFL) & O_APPEND ? -1 : lseek(descriptor, 0, SEEK_CUR);
}

bool sound_writer_open(SoundWriter *writer, Memory *memory, int descriptor, Container container,
                       SoundShape shape)
{
    *writer = (SoundWriter){.memory = memory,
                            .container = container,
                            .shape = shape,
                            .descriptor = descriptor,
                            .header_offset = rewritable_offset(descriptor),
                            .pending = memory_allocate(memory, PENDING_BYTES)};
    if (!writer->pending)
        return fail(writer, "out of memory");
    if (shape.channels > WAV_MOST_FRAME_BYTES / sizeof(float))
        return fail(writer, "too many channels");
    if (container == CONTAINER_WAV) {
        WavHeader header = writer->header_offset < 0 ? wav_header(shape, WAV_UNKNOWN_SIZE, 0)
                                                     : wav_header_with_room(shape, 0);
        memcpy(writer->pending, header.bytes, header.size);
        writer->pending_bytes = header.size;
    }
    return container == CONTAINER_WAV || container == CONTAINER_RAW || open_in_library(writer);
}

static void flush(SoundWriter *writer)
{
    file_write(writer->pending, (sf_count_t)writer->pending_bytes, writer);
    writer->pending_bytes = 0;
}

/* Each of these two takes some of the frames, and gives how many. */
static size_t write_directly(SoundWriter *writer, const float *samples, size_t frames)
{
    size_t frame_bytes = pcm_size(writer->shape.format) * writer->shape.channels;
    if (PENDING_BYTES - writer->pending_bytes < frame_bytes)
        flush(writer);
    size_t room = (PENDING_BYTES - writer->pending_bytes) / frame_bytes;
    size_t count = frames < room ? frames : room;
    pcm_encode(writer->shape.format, samples, count * writer->shape.channels,
               writer->pending + writer->pending_bytes);
    writer->pending_bytes += count * frame_bytes;
    return count;
}

static size_t write_in_library(SoundWriter *writer, const float *samples, size_t frames)
{
    size_t room = PENDING_BYTES / sizeof(int32_t) / writer->shape.channels;
    size_t count = frames < room ? frames : room;
    if (count > LIBRARY_FRAMES)
        count = LIBRARY_FRAMES;
    sf_count_t written = 0;
    if (writer->container == CONTAINER_OGG || writer->shape.format == PCM_F32) {
        written = sf_writef_float(writer->file, samples, (sf_count_t)count);
    } else {
        int32_t *wide = (int32_t *)(void *)writer->pending;
        pcm_widen(writer->shape.format, samples, count * writer->shape.channels, wide);
        written = sf_writef_int(writer->file, wide, (sf_count_t)count);
    }
    if (is_sound(writer) && written != (sf_count_t)count)
        fail(writer, sf_strerror(writer->file));
    return count;
}

bool sound_writer_write(SoundWriter *writer, const float *samples, size_t frames)
{
    writer->data_bytes += frames * writer->shape.channels * pcm_size(writer->shape.format);
    if (writer->container == CONTAINER_AIFF &&
        writer->data_bytes > UINT32_MAX - AIFF_HEADER_ALLOWANCE)
        fail(writer, "AIFF holds at most 4 GB; WAV and FLAC hold more");
    while (frames && is_sound(writer)) {
        size_t taken = writer->file ? write_in_library(writer, samples, frames)
                                    : write_directly(writer, samples, frames);
        samples += taken * writer->shape.channels;
        frames -= taken;
    }
    return is_sound(writer);
}

static void complete_wav(SoundWriter *writer)
{
    WavHeader header = wav_header_with_room(writer->shape, writer->data_bytes);
    file_write("", (sf_count_t)(writer->data_bytes % 2), writer);
    if (is_sound(writer) && pwrite(writer->descriptor, header.bytes, header.size,
                                   writer->header_offset) != (ssize_t)header.size)
        writer->system_error = errno ? errno : EIO;
}

bool sound_writer_close(SoundWriter *writer)
{
    if (writer->file) {
        /* FLAC writes its header with the first frame, and an empty sound has none. */
        if (!writer->data_bytes)
            sf_command(writer->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
        int error = sf_close(writer->file);
        if (is_sound(writer) && error != SF_ERR_NO_ERROR)
            fail(writer, sf_error_number(error));
    } else if (is_sound(writer)) {
        flush(writer);
        if (writer->container == CONTAINER_WAV && writer->header_offset >= 0)
            complete_wav(writer);
    }
    memory_release(writer->memory, writer->pending);
    writer->file = NULL;
    writer->pending = NULL;
    return is_sound(writer);
}
