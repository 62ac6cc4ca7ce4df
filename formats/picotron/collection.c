/* Brings the containers to one form: a list of members that are unpacked on demand. */
#include "formats/picotron/collection.h"

#include <stdlib.h>
#include <string.h>

#include "formats/picotron/pod.h"

static const char DEFAULT_MEMBER[] = "sfx/0.sfx";

static int compare_members(const void *first, const void *second)
{
    const char *a = ((const PicotronMember *)first)->path;
    const char *b = ((const PicotronMember *)second)->path;
    int precedence = (strcmp(b, DEFAULT_MEMBER) == 0) - (strcmp(a, DEFAULT_MEMBER) == 0);
    return precedence != 0 ? precedence : strcmp(a, b);
}

static PicotronContext context_of(const TranslatorInput *input, Arena *arena, Severity severity)
{
    return (PicotronContext){arena, input->diagnostics, severity, input->limits->input_bytes};
}

bool picotron_list_members(const TranslatorInput *input, PicotronMembers *members)
{
    const Source *source = input->source;
    *members = (PicotronMembers){0};
    for (size_t i = 0; i < input->member_count; i++) {
        const Source *file = input->members[i];
        const char *name = arena_format(input->arena, "%s:%s", source->name, file->name);
        LIST_PUSH(input->arena, members,
                  (PicotronMember){file->name,
                                   source_binary(input->arena, name, file->bytes, file->size),
                                   false});
    }
    if (input->member_count == 0) {
        if (picotron_is_bank_file(source->bytes, source->size) ||
            !picotron_is_cartridge(source->bytes, source->size)) {
            LIST_PUSH(input->arena, members, (PicotronMember){NULL, source, false});
            return true;
        }
        PicotronContext context = context_of(input, input->arena, SEVERITY_ERROR);
        if (!picotron_read_cartridge(&context, source, members))
            return false;
    }
    if (members->count == 0) {
        report_error(input->diagnostics, position_whole(source),
                     "the cartridge holds no sound bank (.sfx)");
        return false;
    }
    qsort(members->items, members->count, sizeof *members->items, compare_members);
    return true;
}

bool picotron_open_bank(const TranslatorInput *input, Arena *arena, const PicotronMember *member,
                        bool is_needed, PicotronBank *bank)
{
    PicotronContext context =
        context_of(input, arena, is_needed ? SEVERITY_ERROR : SEVERITY_WARNING);
    const Source *image = picotron_member_image(&context, member);
    if (image)
        *bank = picotron_bank(image);
    return image != NULL;
}
