/* Follows the text line by line: fences, voices, and the order of commands. */
#include "formats/sfg/text.h"

#include "formats/sfg/arguments.h"
#include "formats/sfg/words.h"

/* Recognising looks no further than this for the first command. */
enum { RECOGNITION_BYTES = 1 << 16 };

typedef struct TextReader {
    Arena *arena;
    Diagnostics *diagnostics;
    SfgScanner scanner;
    SfgSounds *sounds;
    bool is_fenced, in_sound, in_voice;
    bool has_failed;
} TextReader;

static bool find_verb(SfgWord word, SfgVerb *verb)
{
    for (unsigned i = 0; i < SFG_VERB_COUNT; i++) {
        if (sfg_word_is(word, sfg_syntax((SfgVerb)i)->name)) {
            *verb = (SfgVerb)i;
            return true;
        }
    }
    return false;
}

bool sfg_is_text(Arena *scratch, const uint8_t *bytes, size_t size)
{
    if (!source_looks_like_text(bytes, size))
        return false;
    size_t looked_at = size < RECOGNITION_BYTES ? size : RECOGNITION_BYTES;
    SfgScanner scanner = {.source = source_text(scratch, "", bytes, looked_at)};
    SfgWord first;
    SfgWord second;
    SfgVerb verb = SFG_SHAPE;
    if (!sfg_next_line(&scanner, &first))
        return false;
    bool is_score_label = sfg_next_word(&scanner, &second) && second.text[0] == ':';
    return !is_score_label && (find_verb(first, &verb) || sfg_word_is(first, "sound") ||
                               sfg_word_is(first, "master") || sfg_word_is(first, "endvoice"));
}

static SfgSound *begin_sound(TextReader *reader, Position position)
{
    LIST_PUSH(reader->arena, reader->sounds,
              (SfgSound){.position = position, .master = SFG_ONE_8_8});
    reader->in_sound = true;
    reader->in_voice = false;
    return &LIST_LAST(reader->sounds);
}

static bool check_closed(TextReader *reader)
{
    if (!reader->is_fenced || !reader->in_sound)
        return true;
    report_error(reader->diagnostics, LIST_LAST(reader->sounds).position,
                 "this sound has no 'end'");
    return false;
}

static bool read_fence(TextReader *reader, SfgWord keyword)
{
    bool was_closed = check_closed(reader);
    SfgWord id;
    sfg_next_word(&reader->scanner, &id);
    SfgSound *sound = begin_sound(reader, position_join(keyword.position, id.position));
    int64_t number = 0;
    if (sfg_word_is_identifier(id)) {
        sound->id = arena_substring(reader->arena, id.text, (size_t)id.length);
    } else if (sfg_word_integer(id, &number) && number >= 1 && number <= UINT16_MAX) {
        sound->id = arena_format(reader->arena, "%d", (int)number);
    } else {
        report_error(reader->diagnostics, id.position,
                     "a sound's ID is an identifier, or a number from 1 to %d", UINT16_MAX);
        return false;
    }
    return sfg_expect_line_end(reader->diagnostics, &reader->scanner, "the ID") && was_closed;
}

static bool check_order(TextReader *reader, const SfgVoice *voice, const SfgCommand *command)
{
    if (command->verb >= SFG_FEATURE_COUNT || voice->count == 0 ||
        LIST_LAST(voice).verb < command->verb)
        return true;
    const SfgCommand *earlier = sfg_feature(voice, command->verb);
    const char *name = sfg_syntax(command->verb)->name;
    if (earlier) {
        report_error(reader->diagnostics, command->position, "this voice already has a '%s'", name);
        report_note(reader->diagnostics, earlier->position,
                    "it is here; 'endvoice' starts another voice");
    } else {
        report_error(reader->diagnostics, command->position, "'%s' must come before '%s'", name,
                     sfg_syntax(LIST_LAST(voice).verb)->name);
    }
    return false;
}

/* A sound lasts as long as its longest `level`. */
static bool extend_sound(TextReader *reader, SfgSound *sound, const SfgCommand *level)
{
    uint32_t total_ms = 0;
    for (size_t i = 1; i < level->count; i += 2)
        total_ms += level->values[i];
    if (total_ms > UINT16_MAX) {
        report_error(reader->diagnostics, level->position,
                     "this envelope takes %u ms, but a sound lasts at most %d", total_ms,
                     UINT16_MAX);
        return false;
    }
    sound->duration_ms = total_ms > sound->duration_ms ? (uint16_t)total_ms : sound->duration_ms;
    return true;
}

static bool read_command(TextReader *reader, SfgSound *sound, SfgCommand command)
{
    if (!reader->in_voice) {
        LIST_PUSH(reader->arena, &sound->voices, (SfgVoice){0});
        reader->in_voice = true;
    }
    SfgVoice *voice = &LIST_LAST(&sound->voices);
    if (!check_order(reader, voice, &command) ||
        !sfg_read_arguments(reader->arena, reader->diagnostics, &reader->scanner, &command))
        return false;
    LIST_PUSH(reader->arena, voice, command);
    return command.verb != SFG_LEVEL || extend_sound(reader, sound, &command);
}

static bool read_sound_line(TextReader *reader, SfgSound *sound, SfgWord keyword)
{
    SfgCommand command = {.position = keyword.position};
    if (find_verb(keyword, &command.verb))
        return read_command(reader, sound, command);
    if (sfg_word_is(keyword, "endvoice")) {
        reader->in_voice = false;
        return true;
    }
    if (sfg_word_is(keyword, "master") && sound->voices.count == 0)
        return sfg_read_master(reader->diagnostics, &reader->scanner, &sound->master);
    if (sfg_word_is(keyword, "master")) {
        report_error(reader->diagnostics, keyword.position,
                     "'master' must come before the first voice");
    } else if (sfg_word_is(keyword, "sound") || sfg_word_is(keyword, "end")) {
        report_error(reader->diagnostics, keyword.position,
                     "'%.*s' is only for a file whose first command is 'sound'", keyword.length,
                     keyword.text);
    } else {
        report_error(reader->diagnostics, keyword.position, "unknown command '%.*s'",
                     keyword.length, keyword.text);
    }
    return false;
}

static bool read_line(TextReader *reader, SfgWord keyword)
{
    if (reader->is_fenced && sfg_word_is(keyword, "sound"))
        return read_fence(reader, keyword);
    if (!reader->in_sound) {
        report_error(reader->diagnostics, keyword.position, "expected 'sound ID', but found '%.*s'",
                     keyword.length, keyword.text);
        return false;
    }
    if (reader->is_fenced && sfg_word_is(keyword, "end")) {
        reader->in_sound = false;
        return sfg_expect_line_end(reader->diagnostics, &reader->scanner, "'end'");
    }
    return read_sound_line(reader, &LIST_LAST(reader->sounds), keyword);
}

bool sfg_read_text(Arena *arena, Diagnostics *diagnostics, const Source *source, SfgSounds *sounds)
{
    const Source *text = source_text(arena, source->name, source->bytes, source->size);
    TextReader reader = {
        .arena = arena, .diagnostics = diagnostics, .scanner.source = text, .sounds = sounds};
    SfgWord keyword;
    if (!sfg_next_line(&reader.scanner, &keyword)) {
        report_error(diagnostics, position_whole(source), "the file has no commands, so no sound");
        return false;
    }
    reader.is_fenced = sfg_word_is(keyword, "sound");
    if (!reader.is_fenced)
        begin_sound(&reader, keyword.position);
    do {
        reader.has_failed |= !read_line(&reader, keyword);
    } while (sfg_next_line(&reader.scanner, &keyword));
    return check_closed(&reader) && !reader.has_failed;
}
