/* Sound files as the input of an effect. They are streamed, so they may be of any length. */
#include "api/file_input.h"
#include "formats/sound/sound_reader.h"

struct SaolReader {
    Arena *arena; /* holds this, and the open file */
    SoundReader sound;
};

typedef struct Request {
    const char *path;
    SaolReader *reader;
} Request;

static void close_sound(void *sound)
{
    sound_reader_close(sound);
}

static bool open_reader(SaolPiece *piece, void *context)
{
    Request *request = context;
    Arena *arena = arena_child(piece->arena);
    SaolReader *reader = ARENA_NEW(arena, SaolReader);
    reader->arena = arena;
    const Source *name = source_binary(arena, path_as_input_name(request->path), "", 0);
    int descriptor = piece_open_file(piece, arena, request->path, (Position){0});
    arena_defer(arena, close_sound, &reader->sound);
    if (descriptor < 0 ||
        !sound_reader_open_descriptor(&reader->sound, descriptor, name, piece->diagnostics)) {
        arena_free(arena);
        return false;
    }
    request->reader = reader;
    return true;
}

SaolReader *saol_reader_open(SaolPiece *piece, const char *path)
{
    Request request = {.path = path};
    return piece_try(piece, open_reader, &request) ? request.reader : NULL;
}

void saol_reader_close(SaolReader *reader)
{
    if (reader)
        arena_free(reader->arena);
}

unsigned saol_reader_rate(const SaolReader *reader)
{
    return (unsigned)reader->sound.info.samplerate;
}

unsigned saol_reader_channels(const SaolReader *reader)
{
    return (unsigned)reader->sound.info.channels;
}

double saol_reader_seconds(const SaolReader *reader)
{
    return sound_reader_seconds(&reader->sound);
}

bool saol_reader_has_failed(const SaolReader *reader)
{
    return reader->sound.has_failed;
}

size_t saol_reader_read(void *reader, float *samples, size_t frames)
{
    return sound_reader_read(&((SaolReader *)reader)->sound, samples, frames);
}
