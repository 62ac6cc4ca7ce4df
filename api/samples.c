/* A sample's name is looked up among those of a bitstream or a translation, then among the sound
 * files given as inputs, then beside the file that names it, and last in the current folder.
 * "drum.wav@1" is the second channel of drum.wav. */
#include "api/samples.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "api/file_input.h"
#include "api/kinds.h"
#include "formats/sound/sample_file.h"
#include "lexer/roles.h"

enum { MOST_CHANNEL_DIGITS = 4 };

typedef struct Search {
    SaolPiece *piece;
    Map files;       /* Recordings, by path */
    Map first_paths; /* by a sample's name */
    Map used;        /* Inputs that a table has named, by name */
} Search;

void piece_add_sample(SaolPiece *piece, const Sample *sample)
{
    LIST_PUSH(piece->arena, &piece->samples, sample);
    map_put(piece->arena, &piece->samples_by_name, sample->name, (void *)sample);
}

const Sample *piece_find_sample(const SaolPiece *piece, const char *name)
{
    return map_get(&piece->samples_by_name, name);
}

static const Recording *find_among_inputs(Search *search, const char *file)
{
    SaolPiece *piece = search->piece;
    for (size_t i = 0; i < piece->inputs.count; i++) {
        Input *input = piece->inputs.items[i];
        const char *name = input->source->name, *slash = strrchr(name, '/');
        if (input->kind == &sound_kind &&
            (strcmp(name, file) == 0 || (slash && strcmp(slash + 1, file) == 0))) {
            map_put(piece->arena, &search->used, name, input);
            return input->contents;
        }
    }
    return NULL;
}

static bool may_open_files(const SaolPiece *piece, const Source *text)
{
    for (size_t i = 0; i < piece->inputs.count; i++)
        if (text && piece->inputs.items[i]->text == text)
            return piece->inputs.items[i]->may_open_files;
    return false;
}

/* Only plain files count, so that a name cannot leave us waiting on a device. */
static bool is_plain_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static const char *path_beside(Arena *arena, const char *file, Position named_at)
{
    const char *namer = position_locate(named_at).file, *slash = strrchr(namer, '/');
    if (file[0] == '/')
        return file;
    return slash ? arena_format(arena, "%.*s/%s", (int)(slash - namer), namer, file)
                 : arena_format(arena, "./%s", file);
}

static const Recording *find_on_disk(Search *search, const char *file, Position named_at)
{
    SaolPiece *piece = search->piece;
    if (!may_open_files(piece, named_at.source)) {
        report_error(piece->diagnostics, named_at, "the piece holds no sample called \"%s\"", file);
        return NULL;
    }
    const char *path = path_beside(piece->arena, file, named_at);
    if (!is_plain_file(path) && is_plain_file(file) && !path_is_standard_stream(file))
        path = file;
    if (!is_plain_file(path)) {
        report_error(piece->diagnostics, named_at, "there is no sample file %s", path);
        return NULL;
    }
    Recording *recording = map_get(&search->files, path);
    if (!recording) {
        const Source *source = piece_read_file(piece, path, named_at);
        recording = source ? recording_read(piece->arena, piece->diagnostics, source) : NULL;
        if (source && !recording)
            report_note(piece->diagnostics, named_at, "the sample is named here");
        map_put(piece->arena, &search->files, path, recording);
    }
    return recording;
}

/* Splits a trailing "@N" from the name. */
static const char *file_of(Arena *arena, const char *name, int *channel)
{
    const char *mark = strrchr(name, '@');
    size_t digits = mark ? strspn(mark + 1, "0123456789") : 0;
    *channel = ALL_CHANNELS;
    if (!digits || digits > MOST_CHANNEL_DIGITS || mark[1 + digits])
        return name;
    *channel = (int)strtol(mark + 1, NULL, 10);
    return arena_substring(arena, name, (size_t)(mark - name));
}

static const Sample *read_sample(Search *search, const char *name, const char *kept_name,
                                 Position named_at)
{
    SaolPiece *piece = search->piece;
    int channel = ALL_CHANNELS;
    const char *file = file_of(piece->arena, name, &channel);
    const Recording *recording = find_among_inputs(search, file);
    if (!recording)
        recording = find_on_disk(search, file, named_at);
    if (!recording)
        return NULL;
    if (channel >= (int)recording->channels) {
        report_error(piece->diagnostics, named_at, "%s has no channel %d; its last is %u", file,
                     channel, recording->channels - 1);
        return NULL;
    }
    Sample *sample = recording_as_sample(piece->arena, recording, channel);
    sample->name = kept_name;
    piece_add_sample(piece, sample);
    return sample;
}

/* Files in two folders may each have their own sample of one name. The later is known by its path.
 */
static const char *distinct_name(Search *search, const char *name, Position named_at)
{
    Arena *arena = search->piece->arena;
    if (!may_open_files(search->piece, named_at.source))
        return name;
    const char *path = path_beside(arena, name, named_at);
    const char *first_path = map_get(&search->first_paths, name);
    if (!first_path)
        map_put(arena, &search->first_paths, name, (void *)path);
    int channel = ALL_CHANNELS;
    bool differs = first_path && strcmp(path, first_path) != 0 &&
                   is_plain_file(file_of(arena, path, &channel));
    return differs ? path : name;
}

static const Sample *resolve(Search *search, const char **name, Position named_at)
{
    const char *written = *name;
    *name = distinct_name(search, written, named_at);
    const Sample *known = piece_find_sample(search->piece, *name);
    return known ? known : read_sample(search, written, *name, named_at);
}

static bool gather_from_orchestra(Search *search)
{
    TokenList *tokens = &search->piece->tokens;
    const TokenRole *roles = token_roles(search->piece->arena, tokens);
    bool succeeded = true;
    for (size_t i = 0; i < tokens->count; i++) {
        Token *token = &tokens->items[i];
        if (token->kind == TOKEN_STRING && role_may_name_sample(roles[i]))
            succeeded &= resolve(search, &token->text, token->position) != NULL;
    }
    return succeeded;
}

static bool gather_from_score(Search *search)
{
    Score *score = &search->piece->score;
    bool succeeded = true;
    for (size_t i = 0; i < score->count; i++) {
        Event *event = &score->items[i];
        if (event->kind != EVENT_TABLE || !event->table.sample_name || event->table.sample)
            continue;
        event->table.sample = resolve(search, &event->table.sample_name, event->position);
        succeeded &= event->table.sample != NULL;
    }
    return succeeded;
}

bool piece_gather_samples(SaolPiece *piece)
{
    Search search = {.piece = piece};
    bool succeeded = gather_from_orchestra(&search);
    succeeded &= gather_from_score(&search);
    for (size_t i = 0; piece->has_orchestra && i < piece->inputs.count; i++) {
        const Input *input = piece->inputs.items[i];
        if (input->kind == &sound_kind && !map_get(&search.used, input->source->name))
            report_warning(piece->diagnostics, position_whole(input->source),
                           "no table names this sound; to process it, give it with --input");
    }
    return succeeded;
}
