/* Reads sound files through libsndfile. */
#include "formats/sound/sound_reader.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/reader.h"

enum { MOST_RATE = 1000000, LOG_BYTES = 4096, UNKNOWN_SIZE = 0x7F000000 };

bool sound_recognise(const uint8_t *bytes, size_t size)
{
    static const struct {
        const char *start, *form; /* at offsets 0 and 8 */
    } signatures[] = {{"RIFF", "WAVE"}, {"RIFX", "WAVE"}, {"RF64", "WAVE"}, {"FORM", "AIF"},
                      {"fLaC", ""},     {"OggS", ""},     {".snd", ""},     {"caff", ""}};
    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        Reader reader = reader_make(bytes, size);
        bool starts = reader_match(&reader, signatures[i].start, 4);
        reader_skip(&reader, 4);
        if (starts && reader_match(&reader, signatures[i].form, strlen(signatures[i].form)))
            return !source_looks_like_text(bytes, size);
    }
    return false;
}

static sf_count_t memory_length(void *context)
{
    const SoundReader *reader = context;
    return (sf_count_t)reader->source->size;
}

static sf_count_t memory_tell(void *context)
{
    const SoundReader *reader = context;
    return reader->cursor;
}

static sf_count_t memory_seek(sf_count_t offset, int whence, void *context)
{
    SoundReader *reader = context;
    sf_count_t base = whence == SEEK_CUR ? reader->cursor : 0, target = 0;
    if (whence == SEEK_END)
        base = memory_length(reader);
    if (__builtin_add_overflow(base, offset, &target) || target < 0)
        return -1;
    reader->cursor = target;
    return target;
}

static sf_count_t memory_read(void *out, sf_count_t wanted, void *context)
{
    SoundReader *reader = context;
    sf_count_t left = memory_length(reader) - reader->cursor;
    sf_count_t count = wanted < left ? wanted : left;
    if (count <= 0)
        return 0;
    memcpy(out, reader->source->bytes + reader->cursor, (size_t)count);
    reader->cursor += count;
    return count;
}

/* libsndfile ends its messages with a full stop, and ours have none. */
static void report_failure(SoundReader *reader, const char *what)
{
    const char *why = sf_strerror(reader->file);
    size_t length = strlen(why);
    while (length && strchr(".\n ", why[length - 1]))
        length--;
    report_error(reader->diagnostics, position_whole(reader->source), "%s: %.*s", what, (int)length,
                 why);
    reader->has_failed = true;
}

/* libsndfile reads what there is of a short file, and tells only its log: "data : 900 (should be
 * 100)". A size near a power of two is what a program that wrote to a pipe put for "unknown". */
static void warn_if_cut_short(const SoundReader *reader)
{
    static const char *const chunks[] = {"data : ", "SSND : "};
    static const char correction[] = " (should be ";
    char log[LOG_BYTES] = "";
    sf_command(reader->file, SFC_GET_LOG_INFO, log, sizeof log);
    for (size_t i = 0; i < COUNT_OF(chunks); i++) {
        char *line = strstr(log, chunks[i]);
        long long promised = line ? strtoll(line + strlen(chunks[i]), &line, 10) : 0;
        if (promised <= 0 || promised >= UNKNOWN_SIZE ||
            strncmp(line, correction, strlen(correction)) != 0)
            continue;
        long long present = strtoll(line + strlen(correction), NULL, 10);
        if (present < promised)
            report_warning(reader->diagnostics, position_whole(reader->source),
                           "the file is cut short: it has %lld of its %lld bytes of sound", present,
                           promised);
    }
}

static bool check_opened(SoundReader *reader)
{
    if (!reader->file) {
        report_failure(reader, "cannot be read as sound");
        return false;
    }
    if (reader->info.samplerate > MOST_RATE) {
        report_error(reader->diagnostics, position_whole(reader->source),
                     "its sampling rate of %d Hz is above %d", reader->info.samplerate, MOST_RATE);
        sound_reader_close(reader);
        return false;
    }
    warn_if_cut_short(reader);
    return true;
}

bool sound_reader_open(SoundReader *reader, const Source *source, Diagnostics *diagnostics)
{
    SF_VIRTUAL_IO access = {memory_length, memory_seek, memory_read, NULL, memory_tell};
    *reader = (SoundReader){.source = source, .diagnostics = diagnostics};
    reader->file = sf_open_virtual(&access, SFM_READ, &reader->info, reader);
    return check_opened(reader);
}

bool sound_reader_open_descriptor(SoundReader *reader, int descriptor, const Source *source,
                                  Diagnostics *diagnostics)
{
    *reader = (SoundReader){.source = source, .diagnostics = diagnostics};

    /* It gets a copy, since libsndfile 1.2 closes what it cannot read, even if told not to. */
    int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    reader->file = sf_open_fd(copy, SFM_READ, &reader->info, SF_TRUE);
    return check_opened(reader);
}

void sound_reader_close(SoundReader *reader)
{
    if (reader->file)
        sf_close(reader->file);
    reader->file = NULL;
}

static bool length_is_known(const SoundReader *reader)
{
    return reader->info.seekable && reader->info.frames != SF_COUNT_MAX;
}

double sound_reader_seconds(const SoundReader *reader)
{
    return length_is_known(reader) ? (double)reader->info.frames / reader->info.samplerate : 0;
}

size_t sound_reader_read(SoundReader *reader, float *samples, size_t frames)
{
    size_t channels = (size_t)reader->info.channels, done = 0;
    while (done < frames && !reader->has_failed) {
        sf_count_t got =
            sf_readf_float(reader->file, samples + done * channels, (sf_count_t)(frames - done));
        if (sf_error(reader->file) != SF_ERR_NO_ERROR)
            report_failure(reader, "the sound is damaged");
        if (got <= 0)
            break;
        done += (size_t)got;
        reader->frames_read += got;
    }
    bool is_flac = (reader->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC;
    if (done < frames && !reader->has_failed && is_flac && length_is_known(reader) &&
        reader->frames_read < reader->info.frames) {
        report_error(reader->diagnostics, position_whole(reader->source),
                     "the sound stops after %lld of its %lld frames",
                     (long long)reader->frames_read, (long long)reader->info.frames);
        reader->has_failed = true;
    }
    for (size_t i = 0; i < done * channels; i++)
        samples[i] = isfinite(samples[i]) ? samples[i] : 0;
    return done;
}
