/* Adds inputs to a piece. They are only read and recognised here; api/compile.c loads them. */
#include <string.h>
#include <sys/stat.h>

#include "api/file_input.h"
#include "api/kinds.h"
#include "formats/sound/sample_file.h"
#include "formats/translation/registry.h"

typedef struct Request {
    const char *name, *kind;
    const void *bytes;
    size_t size;
    uint32_t buffer;
} Request;

static bool keep_input(SaolPiece *piece, Input *input)
{
    for (size_t i = 0; input->translator && i < piece->inputs.count; i++) {
        if (piece->inputs.items[i]->translator) {
            report_error(piece->diagnostics, position_whole(input->source),
                         "this and %s are each a piece of their own; --each takes them one by one",
                         piece->inputs.items[i]->source->name);
            return false;
        }
    }
    LIST_PUSH(piece->arena, &piece->inputs, input);
    return true;
}

static bool add_source(SaolPiece *piece, const Source *source, const char *kind, bool from_file)
{
    Input *input = ARENA_NEW(piece->arena, Input);
    *input = (Input){.source = source, .may_open_files = from_file};
    return input_identify(piece, input, kind) && keep_input(piece, input);
}

static bool add_folder(SaolPiece *piece, const char *path, const Translator *translator)
{
    Input *input = ARENA_NEW(piece->arena, Input);
    *input = (Input){.kind = &legacy_kind,
                     .source = source_binary(piece->arena, path, "", 0),
                     .translator = translator};
    return piece_read_folder(piece, path, translator->member_extension, input) &&
           keep_input(piece, input);
}

static bool add_file(SaolPiece *piece, void *context)
{
    const Request *request = context;
    struct stat status;
    if (!path_is_standard_stream(request->name) && stat(request->name, &status) == 0 &&
        S_ISDIR(status.st_mode) && translator_for_folders())
        return add_folder(piece, request->name, translator_for_folders());
    const Source *source = piece_read_file(piece, request->name, (Position){0});
    return source && add_source(piece, source, request->kind, true);
}

bool saol_piece_add_file(SaolPiece *piece, const char *path, const char *kind)
{
    Request request = {.name = path, .kind = kind};
    return piece_is_open(piece) && piece_try(piece, add_file, &request);
}

static bool add_memory(SaolPiece *piece, void *context)
{
    const Request *request = context;
    const void *copy = arena_copy(piece->arena, request->bytes, request->size);
    return add_source(piece, source_binary(piece->arena, request->name, copy, request->size),
                      request->kind, false);
}

bool saol_piece_add_memory(SaolPiece *piece, const char *name, const void *bytes, size_t size,
                           const char *kind)
{
    if (size > piece->limits.input_bytes)
        return piece_fail(piece, "%s is larger than %zu bytes (--limit input)", name,
                          piece->limits.input_bytes);
    Request request = {.name = name, .kind = kind, .bytes = bytes, .size = size};
    return piece_is_open(piece) && piece_try(piece, add_memory, &request);
}

static bool add_buffer(SaolPiece *piece, void *context)
{
    const Request *request = context;
    const Source *source = piece_read_file(piece, request->name, (Position){0});
    const Recording *sound =
        source ? recording_read(piece->arena, piece->diagnostics, source) : NULL;
    if (!sound)
        return false;
    LIST_PUSH(piece->arena, &piece->buffers,
              (TranslationBuffer){.number = request->buffer,
                                  .points = sound->sample.points,
                                  .frames = sound->sample.length,
                                  .channels = sound->channels,
                                  .sampling_rate = sound->sample.sampling_rate});
    return true;
}

bool saol_piece_add_buffer(SaolPiece *piece, uint32_t number, const char *path)
{
    Request request = {.name = path, .buffer = number};
    return piece_is_open(piece) && piece_try(piece, add_buffer, &request);
}

const char *saol_piece_path(const SaolPiece *piece, size_t index)
{
    return index < piece->files.count ? piece->files.items[index].path : NULL;
}

const char *input_stem(Arena *arena, const Input *input)
{
    if (strcmp(input->source->name, path_as_input_name("-")) == 0)
        return "stdin";
    const char *name = source_file_name(arena, input->source);
    const char *dot = strrchr(name, '.');
    return dot && dot > name ? arena_substring(arena, name, (size_t)(dot - name)) : name;
}
