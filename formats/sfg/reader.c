/* Tells the two forms apart, and makes the IDs of a file's sounds distinct. */
#include "formats/sfg/reader.h"

#include "formats/sfg/binary.h"
#include "formats/sfg/text.h"
#include "support/map.h"

bool sfg_recognise(Arena *scratch, const uint8_t *bytes, size_t size)
{
    return sfg_is_binary(bytes, size) || sfg_is_text(scratch, bytes, size);
}

/* The original compiler does not check IDs, so a repeated one is no error. */
static void separate_ids(Arena *arena, Diagnostics *diagnostics, SfgSounds *sounds)
{
    Map uses_by_id = {0};
    for (size_t i = 0; i < sounds->count && sounds->items[i].id; i++) {
        SfgSound *sound = &sounds->items[i];
        size_t *uses = map_get(&uses_by_id, sound->id);
        if (!uses) {
            uses = ARENA_NEW(arena, size_t);
            map_put(arena, &uses_by_id, sound->id, uses);
        }
        if (++*uses > 1) {
            sound->id = arena_format(arena, "%s#%zu", sound->id, *uses);
            report_warning(diagnostics, sound->position,
                           "an earlier sound has this ID; select this one as '%s'", sound->id);
        }
    }
}

bool sfg_read(Arena *arena, Diagnostics *diagnostics, const Source *source, SfgSounds *sounds)
{
    *sounds = (SfgSounds){0};
    if (sfg_is_binary(source->bytes, source->size) ||
        (source->size > 0 && !source_looks_like_text(source->bytes, source->size)))
        return sfg_read_binary(arena, diagnostics, source, sounds);
    if (!sfg_read_text(arena, diagnostics, source, sounds))
        return false;
    separate_ids(arena, diagnostics, sounds);
    return true;
}
