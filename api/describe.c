/* What `saol info` shows: each input, and the orchestra that they make together. */
#include "api/kinds.h"
#include "support/buffer.h"
#include "support/dialect.h"
#include "vm/engine.h"

typedef struct Request {
    bool as_json;
    const char *text;
} Request;

static bool describe_input(SaolPiece *piece, const Input *input, Description *record)
{
    description_add_text(record, "file", input->source->name);
    description_add_text(record, "kind", input_kind_name(input));
    description_add_text(record, "type", input_kind_title(input));
    return !input->kind->describe || input->kind->describe(piece, input, record);
}

static const char *joined_fields(Arena *arena, const Routine *instrument)
{
    Buffer text = {.arena = arena};
    for (size_t i = 0; i < instrument->parameter_count; i++)
        buffer_format(&text, "%s%s", i ? " " : "", instrument->variables[i]->name);
    return buffer_text(&text);
}

static const char *joined_presets(Arena *arena, const RoutedInstrument *instrument)
{
    Buffer text = {.arena = arena};
    for (size_t i = 0; i < instrument->preset_count; i++)
        buffer_format(&text, "%s%u", i ? " " : "", instrument->presets[i]);
    return buffer_text(&text);
}

static void describe_instruments(Arena *arena, const Program *program, Description *record)
{
    Description *list = description_add_list(record, "instruments");
    for (size_t i = 0; i < program->routing.instrument_count; i++) {
        const RoutedInstrument *routed = &program->routing.instruments[i];
        Description *item = description_add_record(list, NULL);
        description_add_text(item, "name", routed->name);
        description_add_text(item, "fields", joined_fields(arena, program->instruments[i]));
        description_add_text(item, "presets", joined_presets(arena, routed));
    }
}

static void describe_buses(const Routing *routing, Description *record)
{
    Description *list = description_add_list(record, "buses");
    for (size_t i = 0; i < routing->bus_count; i++) {
        if (!routing->buses[i].width)
            continue;
        Description *item = description_add_record(list, NULL);
        description_add_text(item, "name", routing->buses[i].name);
        description_add_number(item, "width", routing->buses[i].width);
    }
}

static void describe_globals(const Program *program, Description *record)
{
    Description *list = description_add_list(record, "globals");
    for (size_t i = 0; i < program->global_count; i++) {
        const Global *global = &program->globals[i];
        const char *signal = global->rate == RATE_I ? "ivar" : "ksig";
        Description *item = description_add_record(list, NULL);
        description_add_text(item, "name", global->name);
        description_add_text(item, "type", global->is_table ? "table" : signal);
        description_add_number(item, "width", global->is_table ? 1 : global->width);
    }
}

static bool describe_orchestra(SaolPiece *piece, Description *record)
{
    SaolPlayer *player = saol_player_create(piece);
    if (!player)
        return false;
    double seconds = saol_player_statistic(player, SAOL_STATISTIC_EXPECTED_SECONDS);
    saol_player_destroy(player);

    const Routing *routing = &piece->program->routing;
    description_add_text(record, "dialect", dialect_rules(routing->dialect)->name);
    description_add_number(record, "sampling_rate", routing->sampling_rate);
    description_add_number(record, "control_rate", routing->control_rate);
    description_add_number(record, "input_channels", saol_piece_input_channels(piece));
    description_add_number(record, "output_channels", saol_piece_channels(piece));
    description_add_number(record, "seconds", seconds);
    describe_instruments(piece->arena, piece->program, record);
    describe_buses(routing, record);
    describe_globals(piece->program, record);
    return true;
}

/* A legacy file alone is not translated, so that one which cannot be still shows what it holds. */
static bool describe(SaolPiece *piece, void *context)
{
    Request *request = context;
    size_t count = piece->inputs.count;
    if (!(count == 1 && piece->inputs.items[0]->translator) && !piece_load(piece))
        return false;

    Description *record = description_new(piece->arena);
    Description *files = count == 1 ? NULL : description_add_list(record, "files");
    for (size_t i = 0; i < count; i++)
        if (!describe_input(piece, piece->inputs.items[i],
                            files ? description_add_record(files, NULL) : record))
            return false;
    if (piece->has_orchestra &&
        !(piece_compile(piece) &&
          describe_orchestra(piece, description_add_record(record, "orchestra"))))
        return false;
    request->text = request->as_json ? description_as_json(record) : description_as_text(record);
    return true;
}

const char *saol_piece_describe(SaolPiece *piece, bool as_json)
{
    Request request = {.as_json = as_json};
    return piece_try(piece, describe, &request) ? request.text : NULL;
}

static bool disassemble(SaolPiece *piece, void *listing)
{
    if (!piece_compile(piece))
        return false;
    module_disassemble(piece->module, listing);
    return true;
}

const char *saol_piece_disassemble(SaolPiece *piece)
{
    Buffer listing = {.arena = piece->arena};
    return piece_try(piece, disassemble, &listing) ? buffer_text(&listing) : NULL;
}
