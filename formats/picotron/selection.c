/* Reads a selection, and searches the members for it. */
#include "formats/picotron/selection.h"

#include <string.h>

#include "formats/picotron/song.h"
#include "support/text.h"

static const struct {
    const char *name;
    unsigned count;
    const char *lack;
} TARGETS[] = {
    [PICOTRON_PATTERN] = {"pattern", PICOTRON_PATTERNS, "leads to no notes"},
    [PICOTRON_TRACK] = {"track", PICOTRON_TRACKS, "has no notes"},
    [PICOTRON_INSTRUMENT] = {"instrument", PICOTRON_INSTRUMENTS, "has no oscillator"},
};

typedef struct Request {
    const char *member;
    PicotronTarget target;
    unsigned number;
} Request;

const char *picotron_selector(Arena *arena, const char *member, PicotronTarget target,
                              unsigned number)
{
    return arena_format(arena, "%s%s%s:%u", member ? member : "", member ? ":" : "",
                        TARGETS[target].name, number);
}

static bool parse_number(const char *digits, unsigned count, unsigned *number)
{
    *number = 0;
    for (const char *digit = digits; *digit; digit++) {
        if (*digit < '0' || *digit > '9' || *number >= count)
            return false;
        *number = *number * 10 + (unsigned)(*digit - '0');
    }
    return *digits && *number < count;
}

static bool parse_request(const TranslatorInput *input, const char *select, Request *request)
{
    *request = (Request){select, PICOTRON_FIRST_MUSIC, 0};
    if (!select || text_ends_with_folded(select, ".sfx"))
        return true;
    const char *colon = strrchr(select, ':');
    size_t length = colon ? (size_t)(colon - select) : 0;
    const char *before = memrchr(select, ':', length);
    const char *word = before ? before + 1 : select;
    for (PicotronTarget target = 0; colon && target < COUNT_OF(TARGETS); target++) {
        const char *name = TARGETS[target].name;
        if (word + strlen(name) != colon || strncmp(word, name, strlen(name)) != 0)
            continue;
        request->member =
            before ? arena_substring(input->arena, select, (size_t)(before - select)) : NULL;
        request->target = target;
        if (parse_number(colon + 1, TARGETS[target].count, &request->number))
            return true;
        report_error(input->diagnostics, position_whole(input->source),
                     "cannot select \"%s\": %ss are numbered from 0 to %u", select, name,
                     TARGETS[target].count - 1);
        return false;
    }
    report_error(input->diagnostics, position_whole(input->source),
                 "cannot select \"%s\": expected pattern:N, track:N or instrument:N, a member such "
                 "as sfx/1.sfx, or both as in sfx/1.sfx:track:3",
                 select);
    return false;
}

static bool keep_member(const TranslatorInput *input, const char *path, PicotronMembers *members)
{
    for (size_t i = 0; i < members->count; i++) {
        if (members->items[i].path && strcmp(members->items[i].path, path) == 0) {
            *members = (PicotronMembers){&members->items[i], 1, 1};
            return true;
        }
    }
    report_error(input->diagnostics, position_whole(input->source),
                 "there is no member \"%s\"; `saol info` lists what there is", path);
    return false;
}

static bool song_has_notes(Arena *arena, const PicotronBank *bank, unsigned first_pattern)
{
    PicotronSong song = picotron_song(arena, bank, first_pattern, picotron_single_pass());
    for (size_t i = 0; i < song.passages.count; i++)
        if (picotron_pattern_has_notes(bank, (unsigned)song.passages.items[i].number))
            return true;
    return false;
}

static bool can_be_heard(Arena *arena, const PicotronBank *bank, Request request)
{
    if (request.target == PICOTRON_INSTRUMENT) {
        PicotronInstrument instrument = picotron_instrument(bank, request.number);
        return picotron_instrument_sounds(&instrument);
    }
    return request.target == PICOTRON_TRACK ? bank->track_has_notes[request.number]
                                            : song_has_notes(arena, bank, request.number);
}

/* The first pattern with notes, or else the first such track. */
static bool find_first_music(const PicotronBank *bank, Request *request)
{
    for (unsigned number = 0; number < PICOTRON_PATTERNS; number++) {
        if (picotron_pattern_has_notes(bank, number)) {
            *request = (Request){NULL, PICOTRON_PATTERN, number};
            return true;
        }
    }
    for (unsigned number = 0; number < PICOTRON_TRACKS; number++) {
        if (bank->track_has_notes[number]) {
            *request = (Request){NULL, PICOTRON_TRACK, number};
            return true;
        }
    }
    return false;
}

static void report_silence(const TranslatorInput *input, const PicotronMembers *members,
                           Request request)
{
    bool is_one = members->count == 1;
    Position position = position_whole(is_one ? members->items[0].source : input->source);
    if (request.target != PICOTRON_FIRST_MUSIC) {
        report_error(input->diagnostics, position, "%s %u %s%s", TARGETS[request.target].name,
                     request.number, TARGETS[request.target].lack, is_one ? "" : " in any bank");
    } else if (is_one) {
        report_error(input->diagnostics, position, "the sound bank has no notes");
    } else {
        report_error(input->diagnostics, position, "none of its %zu sound banks has notes",
                     members->count);
    }
}

bool picotron_select(const TranslatorInput *input, const char *select, PicotronSelection *selection)
{
    Request request;
    PicotronMembers members;
    if (!parse_request(input, select, &request) || !picotron_list_members(input, &members) ||
        (request.member && !keep_member(input, request.member, &members)))
        return false;
    bool is_found = false;
    for (size_t i = 0; i < members.count; i++) {
        Arena *arena = arena_child(input->arena);
        PicotronBank bank;
        Request found = request;
        bool is_open =
            picotron_open_bank(input, arena, &members.items[i], members.count == 1, &bank);
        if (!is_open && members.count == 1)
            return false;
        bool fits = is_open &&
                    (request.target == PICOTRON_FIRST_MUSIC ? find_first_music(&bank, &found)
                                                            : can_be_heard(arena, &bank, request));
        /* A loose track is only the default until some member has a song. */
        bool is_final = found.target == PICOTRON_PATTERN || found.target == request.target;
        if (!fits || (is_found && !is_final)) {
            arena_free(arena);
            continue;
        }
        *selection = (PicotronSelection){members.items[i].path, bank, found.target, found.number};
        is_found = true;
        if (is_final)
            break;
    }
    if (!is_found)
        report_silence(input, &members, request);
    return is_found;
}
