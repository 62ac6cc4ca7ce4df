/* Checks whole routines: an instrument, one version of an opcode, or the global block. */
#include "sema/checker.h"
#include "support/buffer.h"

Host global_host(const Checker *checker)
{
    return (Host){.kind = HOST_GLOBAL_BLOCK,
                  .inchan = checker->input_channels,
                  .outchan = checker->output_channels};
}

/* Returns how deep its nesting reaches, counting from `depth`. */
static size_t check_routine(Checker *checker, Host *host, const SyntaxRoutine *syntax,
                            Routine *routine, const Rate *formal_rates, size_t depth)
{
    routine->name = syntax->name.key;
    routine->position = syntax->name.position;
    if (syntax->is_damaged) {
        checker->mistake_count++;
        return depth;
    }
    Scope scope = {.checker = checker,
                   .host = host,
                   .syntax = syntax,
                   .routine = routine,
                   .is_opcode = syntax->type != WORD_INSTR,
                   .fixed_rate_limit = fastest_fixed_formal(syntax),
                   .deepest = depth};
    Context context = {.scope = &scope, .depth = depth, .ceiling = routine->rate};
    declare_variables(&context, formal_rates);
    routine->body = check_block(&context, &syntax->body);
    if (!scope.first_return)
        routine->width = 1;
    return scope.deepest;
}

Routine *check_instrument(Checker *checker, Host *host)
{
    Routine *routine = ARENA_NEW(checker->arena, Routine);
    routine->rate = RATE_A;
    check_routine(checker, host, host->instrument->syntax, routine, NULL, 0);
    return routine;
}

static const char *version_key(Checker *checker, const SyntaxRoutine *opcode, Rate rate,
                               const Rate *formal_rates)
{
    Buffer key = {.arena = checker->arena};
    buffer_append_byte(&key, (uint8_t)('0' + rate));
    for (size_t n = 0; n < opcode->parameters.count; n++)
        buffer_append_byte(&key, (uint8_t)('0' + formal_rates[n]));
    buffer_append_text(&key, opcode->name.key);
    return buffer_text(&key);
}

const Version *check_opcode(const Context *caller, OpcodeInfo *opcode, Rate rate,
                            const Rate *formal_rates)
{
    Checker *checker = caller->scope->checker;
    Host *host = caller->scope->host;
    const char *key = version_key(checker, opcode->syntax, rate, formal_rates);
    Version *version = map_get(&host->versions, key);
    if (version)
        return version;

    version = ARENA_NEW(checker->arena, Version);
    version->routine.rate = rate;
    size_t mistakes = checker->mistake_count;
    opcode->is_called |= !checker->is_probing;
    opcode->is_being_checked = true;
    version->height = check_routine(checker, host, opcode->syntax, &version->routine, formal_rates,
                                    caller->depth) -
                      caller->depth;
    opcode->is_being_checked = false;
    version->is_faulty = checker->mistake_count > mistakes;
    map_put(checker->arena, &host->versions, key, version);
    return version;
}

static Stmt *check_send(const Context *context, const SendInfo *send, size_t index)
{
    Checker *checker = context->scope->checker;
    const SyntaxExprList *fields = &send->syntax->arguments;
    Name name = send->syntax->instrument;
    size_t expected = send->instrument->syntax->parameters.count;
    if (fields->count != expected) {
        check_error(checker, name.position,
                    "'%s' has %zu parameter field%s, but this send gives %zu", name.text, expected,
                    plural(expected), fields->count);
    }
    Stmt *stmt = new_stmt(checker, STMT_SEND, name.position);
    stmt->send = (uint32_t)index;
    stmt->instrument = send->instrument->index;
    stmt->arguments = new_expr_list(checker, fields->count);
    for (size_t n = 0; n < fields->count; n++)
        stmt->arguments.items[n] =
            check_slow_single(context, fields->items[n], RATE_I, "a field of a send");
    return stmt;
}

Routine *check_global_block(Checker *checker)
{
    Routine *routine = ARENA_NEW(checker->arena, Routine);
    *routine = (Routine){.name = "global", .rate = RATE_A, .width = 1};
    Host host = global_host(checker);
    Scope scope = {.checker = checker, .host = &host, .routine = routine};
    Context context = {.scope = &scope, .ceiling = RATE_I};
    declare_variables(&context, NULL);

    routine->body.count = checker->sends.count;
    routine->body.items = ARENA_ARRAY(checker->arena, Stmt *, checker->sends.count);
    for (size_t n = 0; n < checker->sends.count; n++)
        routine->body.items[n] = check_send(&context, checker->sends.items[n], n);
    return routine;
}

static bool check_uncalled_at(Checker *checker, Host *host, OpcodeInfo *opcode, Rate rate,
                              Rate argument_rate)
{
    const DeclarationList *formals = &opcode->syntax->parameters;
    Rate *formal_rates = ARENA_ARRAY(checker->arena, Rate, formals->count);
    for (size_t n = 0; n < formals->count; n++)
        if (!declared_rate(formals->items[n].type, &formal_rates[n]))
            formal_rates[n] = argument_rate;
    Scope scope = {.checker = checker, .host = host};
    return !check_opcode(&(Context){.scope = &scope}, opcode, rate, formal_rates)->is_faulty;
}

/* A polymorphic opcode is at fault only if no call could suit it. */
static bool suits_some_call(Checker *checker, Host *host, OpcodeInfo *opcode)
{
    bool suits = false;
    checker->is_probing = true;
    for (Rate rate = fastest_fixed_formal(opcode->syntax); rate <= RATE_A && !suits; rate++)
        for (Rate arguments = RATE_I; arguments <= rate && !suits; arguments++)
            suits = check_uncalled_at(checker, host, opcode, rate, arguments);
    checker->is_probing = false;
    return suits;
}

void check_uncalled_opcodes(Checker *checker)
{
    Host nobody = {.kind = HOST_NOBODY};
    Host prober = {.kind = HOST_NOBODY};
    for (size_t n = 0; n < checker->routines.count; n++) {
        const SyntaxRoutine *syntax = checker->routines.items[n];
        OpcodeInfo *opcode = map_get(&checker->opcodes, syntax->name.key);
        if (!opcode || opcode->syntax != syntax || opcode->is_called)
            continue;
        Rate rate = RATE_A;
        if (declared_rate(syntax->type, &rate))
            check_uncalled_at(checker, &nobody, opcode, rate, rate);
        else if (!suits_some_call(checker, &prober, opcode))
            check_uncalled_at(checker, &nobody, opcode, RATE_A, RATE_A);
    }
}
