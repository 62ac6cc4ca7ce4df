/* Sound files as output: an encoder, perhaps on its own thread, into a file that is safe. */
#include "api/output_file.h"
#include "formats/sound/write_behind.h"

struct SaolWriter {
    OutputFile file;
    SoundWriter encoder;
    WriteBehind *queue; /* NULL if the caller's thread encodes */
    bool has_failed;
};

static Container container_for(const char *path)
{
    Container container = container_for_name(path);
    return container == CONTAINER_NONE && output_is_stream(path) ? CONTAINER_WAV : container;
}

const char *saol_writer_objection(const char *path, SaolSampleFormat format)
{
    Container container = container_for(path);
    if ((unsigned)format > SAOL_F32)
        return "there is no such sample format";
    if (container == CONTAINER_NONE)
        return "its name must end in .wav, .aiff, .flac, .ogg or .raw";
    if (container == CONTAINER_FLAC && format == SAOL_F32)
        return "FLAC holds s16 or s24 samples, not f32";
    return NULL;
}

static void drain(SaolWriter *writer)
{
    if (writer->queue)
        write_behind_finish(writer->queue);
    writer->queue = NULL;
}

static bool fail_once(SaolWriter *writer)
{
    if (!writer->has_failed)
        output_file_fail(&writer->file, writer->encoder.problem);
    writer->has_failed = true;
    return false;
}

SaolWriter *saol_writer_open(SaolPiece *piece, const char *path, SaolSampleFormat format,
                             unsigned rate, unsigned channels)
{
    static const PcmFormat formats[] = {
        [SAOL_S16] = PCM_S16, [SAOL_S24] = PCM_S24, [SAOL_F32] = PCM_F32};
    const char *objection =
        rate && channels ? saol_writer_objection(path, format) : "it needs a rate and a channel";
    if (objection) {
        piece_fail(piece, "cannot write %s: %s", path, objection);
        return NULL;
    }
    SaolWriter *writer = memory_allocate(&piece->memory, sizeof *writer);
    if (!writer) {
        piece_out_of_memory(piece);
        return NULL;
    }
    if (!output_file_open(&writer->file, piece, path)) {
        memory_release(&piece->memory, writer);
        return NULL;
    }
    if (!sound_writer_open(&writer->encoder, &piece->memory, writer->file.descriptor,
                           container_for(path), (SoundShape){formats[format], rate, channels})) {
        fail_once(writer);
        saol_writer_abandon(writer);
        return NULL;
    }
    if (piece->options[SAOL_OPTION_THREADS] != 1)
        writer->queue = write_behind_create(&writer->encoder);
    return writer;
}

bool saol_writer_write(SaolWriter *writer, const float *samples, size_t frames)
{
    if (writer->queue ? write_behind_write(writer->queue, samples, frames)
                      : sound_writer_write(&writer->encoder, samples, frames))
        return true;
    drain(writer);
    return fail_once(writer);
}

bool saol_writer_finish(SaolWriter *writer)
{
    drain(writer);
    bool succeeded = sound_writer_close(&writer->encoder) || fail_once(writer);
    if (succeeded)
        succeeded = output_file_commit(&writer->file);
    else
        output_file_discard(&writer->file);
    memory_release(writer->encoder.memory, writer);
    return succeeded;
}

void saol_writer_abandon(SaolWriter *writer)
{
    if (!writer)
        return;
    drain(writer);
    sound_writer_close(&writer->encoder);
    output_file_discard(&writer->file);
    memory_release(writer->encoder.memory, writer);
}
