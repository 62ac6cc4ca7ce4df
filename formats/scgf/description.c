/* Lists the definitions of a file with their parameters, variants and unit generators. */
#include "formats/scgf/description.h"

#include "formats/scgf/check.h"
#include "formats/scgf/ugens.h"
#include "support/map.h"

typedef struct Tally {
    const char *title;
    size_t count;
    const Ugen *ugen;
} Tally;

static void describe_parameters(const ScgfDefinition *definition, Description *list)
{
    for (size_t i = 0; i < definition->names.count; i++) {
        const ScgfName *name = &definition->names.items[i];
        Description *record = description_add_record(list, NULL);
        description_add_text(record, "name", name->name);
        description_add_number(record, "field", (double)name->slot + 1);
        if (name->width == 1) {
            description_add_number(record, "default", definition->defaults[name->slot]);
            continue;
        }
        Description *values = description_add_list(record, "default");
        for (size_t k = 0; k < name->width; k++)
            description_add_number(values, NULL, definition->defaults[name->slot + k]);
    }
}

static void describe_units(Arena *arena, const ScgfDefinition *definition, Description *record)
{
    Map by_title = {0};
    LIST(Tally *) tallies = {0};
    for (size_t i = 0; i < definition->units.count; i++) {
        const ScgfUnit *unit = &definition->units.items[i];
        const char *title = check_unit_title(arena, unit);
        Tally *tally = map_get(&by_title, title);
        if (!tally) {
            tally = ARENA_NEW(arena, Tally);
            *tally = (Tally){title, 0, ugen_for(unit)};
            map_put(arena, &by_title, title, tally);
            LIST_PUSH(arena, &tallies, tally);
        }
        tally->count++;
    }
    Description *list = description_add_list(record, "unit_generators");
    for (size_t i = 0; i < tallies.count; i++) {
        const Tally *tally = tallies.items[i];
        Description *row = description_add_record(list, NULL);
        description_add_text(row, "class", tally->title);
        description_add_number(row, "count", (double)tally->count);
        description_add_text(row, "status",
                             !tally->ugen                       ? "unsupported"
                             : tally->ugen->kind == UGEN_SILENT ? "has no effect"
                                                                : "supported");
    }
}

void scgf_describe(Arena *arena, const ScgfFile *file, Description *record)
{
    description_add_number(record, "version", file->version);
    Description *definitions = description_add_list(record, "definitions");
    for (size_t i = 0; i < file->definitions.count; i++) {
        const ScgfDefinition *definition = &file->definitions.items[i];
        Description *entry = description_add_record(definitions, NULL);
        description_add_text(entry, "name", definition->name);
        description_add_number(entry, "units", (double)definition->units.count);
        describe_parameters(definition, description_add_list(entry, "parameters"));
        Description *variants = description_add_list(entry, "variants");
        for (size_t k = 0; k < definition->variants.count; k++)
            description_add_text(variants, NULL, definition->variants.items[k].name);
        describe_units(arena, definition, entry);
    }
}
