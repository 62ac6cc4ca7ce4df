/* The statements by which an instance makes sound, starts another, or changes its own length
 * (5.4.6.6.7 to 5.4.6.6.13). */
#include "sema/checker.h"

enum { SPATIALIZE_ARGUMENTS = 4, SBSYNTH_LIST_LENGTH = 3, STEREO = 2 };

static void use_ports(const Context *context, Stmt *stmt, BusInfo *bus, uint32_t width)
{
    Checker *checker = context->scope->checker;
    if (width > CHANNEL_LIMIT) {
        check_error(checker, stmt->position, "these are more than %d channels", CHANNEL_LIMIT);
        width = UNKNOWN_WIDTH;
    }
    LIST_PUSH(checker->arena, &context->scope->host->port_uses,
              (PortUse){.stmt = stmt, .bus = bus, .width = width});
}

static void check_output(const Context *context, const SyntaxStmt *syntax, Stmt *stmt)
{
    Checker *checker = context->scope->checker;
    BusInfo *bus = syntax->keyword == WORD_OUTBUS ? find_bus(checker, syntax->name) : NULL;
    uint32_t width = check_signals(context, &syntax->arguments, stmt);
    if (syntax->arguments.count == 0)
        check_error(checker, stmt->position, "'output' needs at least one value");
    if (bus || syntax->keyword == WORD_OUTPUT)
        use_ports(context, stmt, bus, width);
}

static void check_spatialize(const Context *context, const SyntaxStmt *syntax, Stmt *stmt)
{
    static const char *const ARGUMENTS[SPATIALIZE_ARGUMENTS] = {"the sound", "the azimuth",
                                                                "the elevation", "the distance"};
    Checker *checker = context->scope->checker;
    if (syntax->arguments.count != SPATIALIZE_ARGUMENTS) {
        check_error(checker, stmt->position,
                    "'spatialize' takes 4 arguments (sound, azimuth, elevation, distance), not %zu",
                    syntax->arguments.count);
        return;
    }
    stmt->arguments = new_expr_list(checker, SPATIALIZE_ARGUMENTS);
    for (size_t n = 0; n < SPATIALIZE_ARGUMENTS; n++) {
        Rate rate = n == 0 ? RATE_A : RATE_K;
        stmt->arguments.items[n] =
            check_slow_single(context, syntax->arguments.items[n], rate, ARGUMENTS[n]);
        reread_tables(stmt->arguments.items[n], rate);
    }
    use_ports(context, stmt, checker->sound_bus, checker->output_channels);
}

/* What an omitted MIDI bank, channel or preset is (5.4.6.6.9). */
static float default_selector(const Host *host, size_t index)
{
    const SyntaxRoutine *instrument = host->instrument ? host->instrument->syntax : NULL;
    if (index == 1 && instrument && instrument->channel)
        return instrument->channel->number;
    if (index == 2 && instrument && instrument->presets.count > 0)
        return instrument->presets.items[0]->number;
    return 1;
}

static void check_sbsynth(const Context *context, const SyntaxStmt *syntax, Stmt *stmt)
{
    Checker *checker = context->scope->checker;
    if (syntax->arguments.count != SBSYNTH_LIST_LENGTH ||
        syntax->buses.count > SBSYNTH_LIST_LENGTH ||
        syntax->selectors.count > SBSYNTH_LIST_LENGTH) {
        check_error(
            checker, stmt->position,
            "'sbsynth' takes a bank, a pitch and a velocity; then 1 to 3 buses; then at most "
            "a MIDI bank, a channel and a preset");
        return;
    }
    const char *what = "an argument of 'sbsynth'";
    stmt->arguments = new_expr_list(checker, (size_t)SBSYNTH_LIST_LENGTH * 2);
    for (size_t n = 0; n < SBSYNTH_LIST_LENGTH; n++) {
        stmt->arguments.items[n] =
            check_slow_single(context, syntax->arguments.items[n], RATE_I, what);
        stmt->arguments.items[SBSYNTH_LIST_LENGTH + n] =
            n < syntax->selectors.count
                ? check_slow_single(context, syntax->selectors.items[n], RATE_I, what)
                : number_expr(checker, default_selector(context->scope->host, n), stmt->position);
    }
    for (size_t n = 0; n < syntax->buses.count; n++) {
        BusInfo *bus = find_bus(checker, syntax->buses.items[n]);
        if (bus)
            use_ports(context, stmt, bus, n == 0 ? STEREO : 1);
    }
}

static void check_instr_count(Checker *checker, const SyntaxStmt *syntax,
                              const InstrumentInfo *instrument)
{
    bool takes_delay = checker->rules->instr_takes_delay;
    size_t fields = instrument->syntax->parameters.count;
    size_t wanted = fields + 1 + takes_delay;
    if (syntax->arguments.count != wanted) {
        check_error(checker, syntax->name.position,
                    "starting '%s' takes %zu value%s (%sa duration and %zu field%s), not %zu",
                    syntax->name.text, wanted, plural(wanted), takes_delay ? "a delay, " : "",
                    fields, plural(fields), syntax->arguments.count);
    }
}

static void check_instr(const Context *context, const SyntaxStmt *syntax, Stmt *stmt)
{
    Checker *checker = context->scope->checker;
    const InstrumentInfo *instrument = find_instrument(checker, syntax->name);
    if (instrument) {
        stmt->instrument = instrument->index;
        check_instr_count(checker, syntax, instrument);
    }
    stmt->rate = surrounding_rate(context, CORE_KIND_EFFECT);
    if (stmt->rate == RATE_A) {
        bool is_guarded = context->guard && context->guard->rate == RATE_A;
        if (check_error(checker, stmt->position,
                        "an instrument cannot be started at a-rate, as it "
                        "would be %s",
                        is_guarded ? "under this guard" : "in this opcode") &&
            is_guarded)
            explain_guard_rate(context, context->guard);
    }
    size_t first = checker->rules->instr_takes_delay ? 0 : 1;
    stmt->arguments = new_expr_list(checker, first + syntax->arguments.count);
    if (first > 0)
        stmt->arguments.items[0] = number_expr(checker, 0, stmt->position);
    for (size_t n = 0; n < syntax->arguments.count; n++) {
        Expr *value =
            check_slow_single(context, syntax->arguments.items[n], RATE_K, "a value for 'instr'");
        stmt->arguments.items[first + n] = value;
        stmt->rate = rate_faster(stmt->rate, value->rate);
    }
    for (size_t n = 0; n < stmt->arguments.count; n++)
        reread_tables(stmt->arguments.items[n], stmt->rate);
}

static void check_extend(const Context *context, const SyntaxStmt *syntax, Stmt *stmt)
{
    stmt->value = check_slow_single(context, syntax->value, RATE_K, "the time for 'extend'");
    stmt->rate = rate_faster(stmt->value->rate,
                             rate_slower(surrounding_rate(context, CORE_KIND_EFFECT), RATE_K));
}

static void check_host(const Context *context, const SyntaxStmt *syntax)
{
    Checker *checker = context->scope->checker;
    const Host *host = context->scope->host;
    Word keyword = syntax->keyword;
    bool suits_master =
        keyword == WORD_OUTPUT || keyword == WORD_SPATIALIZE || keyword == WORD_INSTR;
    if (host->kind == HOST_GLOBAL_BLOCK) {
        check_error(checker, syntax->position,
                    "'%s' needs an instrument, but this opcode is called from the global block",
                    word_text(keyword));
    } else if (host->instrument && host->instrument->is_master && !suits_master) {
        check_error(checker, syntax->position, "'%s' receives output_bus, and so cannot use '%s'",
                    host->instrument->syntax->name.text, word_text(keyword));
    }
}

Stmt *check_instance_statement(const Context *context, const SyntaxStmt *syntax)
{
    Stmt *stmt = new_stmt(context->scope->checker, STMT_OUTPUT, syntax->position);
    stmt->rate = RATE_A;
    check_host(context, syntax);
    switch (syntax->keyword) {
    case WORD_SPATIALIZE:
        stmt->kind = STMT_SPATIALIZE;
        check_spatialize(context, syntax, stmt);
        break;
    case WORD_SBSYNTH:
        stmt->kind = STMT_SBSYNTH;
        check_sbsynth(context, syntax, stmt);
        break;
    case WORD_INSTR:
        stmt->kind = STMT_INSTR;
        check_instr(context, syntax, stmt);
        break;
    case WORD_EXTEND:
        stmt->kind = STMT_EXTEND;
        check_extend(context, syntax, stmt);
        break;
    case WORD_TURNOFF:
        stmt->kind = STMT_TURNOFF;
        stmt->rate = RATE_K;
        break;
    default:
        check_output(context, syntax, stmt);
    }
    return stmt;
}
