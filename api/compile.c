/* Joins the stages: loads every input, checks the orchestra and the score, and makes bytecode. */
#include "api/general_midi.h"
#include "api/kinds.h"
#include "api/samples.h"
#include "codegen/codegen.h"
#include "sema/sema.h"

/* A translation depends on what plays it, and a MIDI file on whether there is an orchestra. */
typedef enum LoadTurn { TURN_FIRST, TURN_LEGACY, TURN_MIDI, TURN_COUNT } LoadTurn;

static LoadTurn load_turn(const Input *input)
{
    if (input->kind == &midi_kind)
        return TURN_MIDI;
    return input->translator ? TURN_LEGACY : TURN_FIRST;
}

static void warn_of_legacy_options(const SaolPiece *piece)
{
    const struct {
        const char *name;
        bool is_given;
    } options[] = {
        {"--select", piece->selector != NULL},
        {"--loops", piece->options[SAOL_OPTION_LOOPS] >= 0},
        {"--release", piece->options[SAOL_OPTION_RELEASE] >= 0},
        {"--input-bus", piece->options[SAOL_OPTION_INPUT_BUS] >= 0},
        {"--buffer", piece->buffers.count > 0},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (options[i].is_given)
            report_warning(piece->diagnostics, (Position){0},
                           "%s has no effect, since no input is a legacy sound", options[i].name);
}

static bool has_orchestra_text(const SaolPiece *piece)
{
    bool found = false;
    for (size_t i = 0; i < piece->inputs.count; i++) {
        const Input *input = piece->inputs.items[i];
        if (input->kind == &orchestra_kind && !input->text)
            return false;
        found |= input->kind == &orchestra_kind;
    }
    return found && piece->tokens.count;
}

static const Program *check_orchestra(SaolPiece *piece)
{
    for (size_t i = 0; !piece->tokens.count && i < piece->inputs.count; i++) {
        if (piece->inputs.items[i]->kind == &orchestra_kind) {
            report_error(piece->diagnostics, position_whole(piece->inputs.items[i]->source),
                         "the orchestra is empty");
            return NULL;
        }
    }
    SemaOptions options = {
        .dialect = piece->dialect == SAOL_DIALECT_DRAFT ? DIALECT_DRAFT : DIALECT_FINAL,
        .recognise_dialect = piece->dialect == SAOL_DIALECT_ANY,
        .strict = piece->options[SAOL_OPTION_STRICT] != 0,
        .nesting_limit = piece->limits.nesting,
        .input_rate = (uint32_t)piece->options[SAOL_OPTION_INPUT_RATE],
        .input_channels = (uint32_t)piece->options[SAOL_OPTION_INPUT_CHANNELS],
    };
    return sema_check(piece->arena, piece->diagnostics, &piece->tokens, &options);
}

bool piece_load(SaolPiece *piece)
{
    if (piece->stage != STAGE_OPEN)
        return piece->stage != STAGE_FAILED;
    /* Set first, so that it stays if memory runs out on the way. */
    piece->stage = STAGE_FAILED;
    if (saol_piece_error_count(piece))
        return false;

    piece->dialect = (SaolDialect)piece->options[SAOL_OPTION_DIALECT];
    piece->has_midi = piece->options[SAOL_OPTION_LIVE_MIDI] != 0;
    bool succeeded = true;
    for (LoadTurn turn = TURN_FIRST; turn < TURN_COUNT; turn++) {
        for (size_t i = 0; i < piece->inputs.count; i++) {
            Input *input = piece->inputs.items[i];
            if (load_turn(input) != turn)
                continue;
            input->first_event = piece->score.count;
            succeeded &= input->kind->load(piece, input);
            input->event_count = piece->score.count - input->first_event;
        }
    }
    if (!succeeded || !piece_gather_samples(piece)) {
        /* Whatever is wrong elsewhere, the author of an orchestra hears of its errors too. */
        if (has_orchestra_text(piece))
            check_orchestra(piece);
        return false;
    }
    if (!piece->translation)
        warn_of_legacy_options(piece);
    piece->stage = STAGE_LOADED;
    return true;
}

static bool sends_input_bus(const Routing *routing)
{
    for (size_t i = 0; i < routing->send_count; i++)
        for (size_t bus = 0; bus < routing->sends[i].bus_count; bus++)
            if (routing->sends[i].buses[bus] == routing->input_bus)
                return true;
    return false;
}

/* 5.4.5.2.3 drops the extra channels and leaves the missing ones silent. */
static void warn_of_unheard_input(const SaolPiece *piece)
{
    const Routing *routing = &piece->program->routing;
    unsigned given = (unsigned)piece->options[SAOL_OPTION_INPUT_CHANNELS];
    if (!given)
        return;
    unsigned taken = routing->buses[routing->input_bus].width;
    if (!sends_input_bus(routing) || !piece->has_orchestra)
        report_warning(piece->diagnostics, (Position){0},
                       "the input is not heard: the orchestra sends input_bus to no instrument");
    else if (given != taken && !piece->translation)
        report_warning(piece->diagnostics, (Position){0},
                       "the input has %u channel%s and the orchestra takes %u, so the rest are %s",
                       given, given == 1 ? "" : "s", taken, given > taken ? "dropped" : "silent");
}

static const Program *check_program(SaolPiece *piece)
{
    const Program *program = NULL;
    if (piece->has_orchestra) {
        program = check_orchestra(piece);
    } else {
        const TokenList *tokens = general_midi_orchestra(piece);
        SemaOptions options = {.dialect = DIALECT_FINAL};
        program = tokens ? sema_check(piece->arena, piece->diagnostics, tokens, &options) : NULL;
    }
    return program && sema_check_score(piece->arena, piece->diagnostics, program, &piece->score)
               ? program
               : NULL;
}

static bool refuse_unplayable(const SaolPiece *piece)
{
    if (!piece->inputs.count)
        return piece_fail(piece, "the piece has no inputs");
    const Input *input = piece->inputs.items[0];
    report_error(piece->diagnostics, position_whole(input->source),
                 "a %s does not play by itself; give %s with it", input_kind_title(input),
                 input->kind == &bank_kind ? "a MIDI file" : "an orchestra");
    return false;
}

bool piece_compile(SaolPiece *piece)
{
    if (!piece_load(piece) || piece->stage == STAGE_COMPILED)
        return piece->stage == STAGE_COMPILED;
    piece->stage = STAGE_FAILED;
    if (!piece->has_orchestra && !piece->has_midi)
        return refuse_unplayable(piece);
    piece->program = check_program(piece);
    if (!piece->program)
        return false;
    warn_of_unheard_input(piece);

    CodegenOptions options = {
        .optimise = piece->options[SAOL_OPTION_ENGINE] != SAOL_ENGINE_REFERENCE,
        .code_limit = piece->limits.code_size,
        .frame_limit = piece->limits.memory,
    };
    piece->module = codegen_compile(piece->arena, piece->program, &options, piece->diagnostics);
    if (piece->module)
        piece->stage = STAGE_COMPILED;
    return piece->module != NULL;
}

static bool compile(SaolPiece *piece, void *context)
{
    (void)context;
    return piece_compile(piece);
}

bool saol_piece_compile(SaolPiece *piece)
{
    return piece->stage == STAGE_COMPILED || piece_try(piece, compile, NULL);
}

static bool check(SaolPiece *piece, void *context)
{
    (void)context;
    return piece_load(piece) && (!piece->has_orchestra || piece_compile(piece));
}

bool saol_piece_check(SaolPiece *piece)
{
    return piece_try(piece, check, NULL);
}

unsigned saol_piece_rate(const SaolPiece *piece)
{
    return piece->module ? piece->module->routing.sampling_rate : 0;
}

unsigned saol_piece_channels(const SaolPiece *piece)
{
    const Module *module = piece->module;
    return module ? module->routing.buses[module->routing.sound_bus].width : 0;
}

unsigned saol_piece_input_channels(const SaolPiece *piece)
{
    const Module *module = piece->module;
    return module && piece->has_orchestra ? module->routing.buses[module->routing.input_bus].width
                                          : 0;
}
