/* The variables of a routine (5.4.6.5, 5.4.7.4, 5.4.7.5), and how they share with the globals. */
#include "sema/checker.h"

bool declared_rate(Word type, Rate *rate)
{
    *rate = RATE_I;
    if (type == WORD_KSIG || type == WORD_KOPCODE)
        *rate = RATE_K;
    if (type == WORD_ASIG || type == WORD_AOPCODE)
        *rate = RATE_A;
    return type != WORD_XSIG && type != WORD_OPCODE;
}

Rate fastest_fixed_formal(const SyntaxRoutine *opcode)
{
    Rate fastest = RATE_I;
    for (size_t n = 0; n < opcode->parameters.count; n++) {
        Rate rate = RATE_I;
        declared_rate(opcode->parameters.items[n].type, &rate);
        fastest = rate_faster(fastest, rate);
    }
    return fastest;
}

uint32_t input_width(Checker *checker, const Host *host, Name user)
{
    if (host->inchan == 0 && host->kind != HOST_NOBODY) {
        check_error(checker, user.position, "'%s' has no width, because %s has no input", user.text,
                    host->instrument ? "this instrument" : "the orchestra");
    }
    return host->doubts_input ? UNKNOWN_WIDTH : host->inchan;
}

uint32_t declared_width(Checker *checker, Host *host, const Declarator *declarator)
{
    switch (declarator->width_kind) {
    case WIDTH_NONE:
        return 1;
    case WIDTH_INCHANNELS:
        return input_width(checker, host, declarator->name);
    case WIDTH_OUTCHANNELS:
        host->uses_outchan = true;
        return host->outchan;
    default:
        if (declarator->width > 0 && declarator->width <= WIDTH_LIMIT)
            return declarator->width;
        check_error(checker, declarator->name.position, "the width of '%s' must be from 1 to %d",
                    declarator->name.text, WIDTH_LIMIT);
        return UNKNOWN_WIDTH;
    }
}

static const Global *declared_global(const Checker *checker, const char *name)
{
    const Global *global = map_get(&checker->globals, name);
    return global && global->index < checker->declared_global_count ? global : NULL;
}

static const char *global_type(const Global *global)
{
    if (global->is_table)
        return "a table";
    return global->rate == RATE_I ? "an ivar" : "a ksig";
}

static void report_missing_global(Checker *checker, Name name, const char *verb)
{
    Suggestion suggestion = {.wanted = name.text};
    if (wants_suggestions(checker))
        suggest_keys(&suggestion, &checker->globals);
    check_error(checker, name.position, "there is no global '%s' to %s%s", name.text, verb,
                suggestion_text(&suggestion).text);
}

static void share_table(Checker *checker, Variable *table, Name name)
{
    const Global *global = declared_global(checker, name.key);
    if (!table->imports) {
        check_error(checker, name.position,
                    "a table is shared by 'imports' or 'imports exports', "
                    "not by 'exports' alone");
    } else if (global && !global->is_table) {
        check_error(checker, name.position, "the global '%s' is %s, not a table", name.text,
                    global_type(global));
    } else if (!global && table->exports) {
        report_missing_global(checker, name, "export to");
    }
    table->global = map_get(&checker->globals, name.key);
}

static void share_signal(Scope *scope, Variable *signal, Name name)
{
    Checker *checker = scope->checker;
    const Global *global = declared_global(checker, name.key);
    signal->global = global;
    if (signal->is_polymorphic || signal->rate == RATE_A) {
        check_error(checker, name.position,
                    "only an ivar, a ksig or a table can be imported or "
                    "exported");
    } else if (!global) {
        /* What is left is the target of a labelled control line. */
        if (signal->exports || signal->rate == RATE_I || scope->is_opcode)
            report_missing_global(checker, name, signal->imports ? "import" : "export to");
    } else if (global->is_table || global->rate != signal->rate) {
        check_error(checker, name.position, "the global '%s' is %s, not %s", name.text,
                    global_type(global), signal->rate == RATE_I ? "an ivar" : "a ksig");
    } else if (widths_differ(signal->width, global->width)) {
        check_error(checker, name.position, "'%s' has width %u here, but %u in the global block",
                    name.text, signal->width, global->width);
    }
}

static void check_local_rate(Scope *scope, const Variable *variable, Name name, Word type)
{
    const SyntaxRoutine *routine = scope->syntax;
    if (variable->is_polymorphic && routine->type != WORD_OPCODE) {
        check_error(scope->checker, name.position, "only a polymorphic 'opcode' can have an xsig");
    } else if (variable->is_polymorphic || !scope->is_opcode) {
        return;
    } else if (routine->type != WORD_OPCODE && variable->rate > scope->routine->rate) {
        check_error(scope->checker, name.position, "'%s' is %s, which is faster than its %s",
                    name.text, rate_name(variable->rate), word_text(routine->type));
    } else if (routine->type == WORD_OPCODE && variable->rate > scope->fixed_rate_limit) {
        check_error(scope->checker, name.position,
                    "a polymorphic opcode can declare '%s' only if it has a formal parameter that "
                    "fast; '%s' could be an xsig",
                    word_text(type), name.text);
    }
}

static void declare_signal(Scope *scope, Variable *signal, const Declaration *declaration,
                           Rate polymorphic_rate)
{
    Name name = declaration->declarator.name;
    signal->is_polymorphic = !declared_rate(declaration->type, &signal->rate);
    if (signal->is_polymorphic)
        signal->rate = polymorphic_rate;
    if (!scope->syntax)
        return;
    check_local_rate(scope, signal, name, declaration->type);
    if (signal->imports || signal->exports)
        share_signal(scope, signal, name);
}

static void check_oparray(Scope *scope, const Declarator *declarator)
{
    Checker *checker = scope->checker;
    CoreOpcode core = CORE_INT;
    if (!map_get(&checker->opcodes, declarator->name.key) &&
        !find_core_opcode(checker->dialect, declarator->name.key, &core)) {
        report_unknown_opcode(scope, declarator->name);
    } else if (declarator->width_kind == WIDTH_NONE) {
        check_error(checker, declarator->name.position, "an oparray needs a length, as in '%s[4]'",
                    declarator->name.text);
    }
}

static VariableKind variable_kind(Word type)
{
    switch (type) {
    case WORD_TABLE:
        return VARIABLE_TABLE;
    case WORD_TABLEMAP:
        return VARIABLE_TABLEMAP;
    case WORD_OPARRAY:
        return VARIABLE_OPARRAY;
    default:
        return VARIABLE_SIGNAL;
    }
}

/* Oparrays bear the names of opcodes, and so have a name space of their own. */
static void enter_name(Scope *scope, Variable *variable, Name name)
{
    Checker *checker = scope->checker;
    Map *names = variable->kind == VARIABLE_OPARRAY ? &scope->oparrays : &scope->variables;
    const Variable *earlier = map_get(names, name.key);
    if (earlier) {
        report_repeated_name(checker, name, "declared", earlier->position);
        return;
    }
    if (variable->kind != VARIABLE_OPARRAY)
        check_new_name(checker, name, NAMES_VARIABLE);
    map_put(checker->arena, names, name.key, variable);
}

static Variable *declare(Scope *scope, const Declaration *declaration, Rate polymorphic_rate)
{
    Checker *checker = scope->checker;
    const Declarator *declarator = &declaration->declarator;
    Variable *variable = ARENA_NEW(checker->arena, Variable);
    *variable = (Variable){.name = declarator->name.key,
                           .position = declarator->name.position,
                           .kind = variable_kind(declaration->type),
                           .index = (uint32_t)scope->declared.count,
                           .width = declared_width(checker, scope->host, declarator),
                           .is_array = declarator->width_kind != WIDTH_NONE,
                           .follows_channels = declarator->width_kind > WIDTH_NUMBER,
                           .imports = declaration->sharing.imports,
                           .exports = declaration->sharing.exports,
                           .is_generated = declaration->generator.key != NULL};
    enter_name(scope, variable, declarator->name);

    if (variable->kind == VARIABLE_SIGNAL)
        declare_signal(scope, variable, declaration, polymorphic_rate);
    else if (variable->kind == VARIABLE_OPARRAY)
        check_oparray(scope, declarator);
    else if (variable->is_array)
        check_error(checker, variable->position, "there are no arrays of tables; use a tablemap");
    else if (scope->syntax && (variable->imports || variable->exports))
        share_table(checker, variable, declarator->name);

    /* The global block runs once, at i-rate: it imports the ivars and builds the tables. */
    if (!scope->syntax) {
        variable->global = map_get(&checker->globals, variable->name);
        variable->imports = variable->kind == VARIABLE_SIGNAL;
    }
    if (scope->syntax || variable->rate == RATE_I)
        LIST_PUSH(checker->arena, &scope->declared, variable);
    return variable;
}

/* Every name is entered before any table is checked, since a tablemap may come first. */
void declare_variables(const Context *context, const Rate *parameter_rates)
{
    Scope *scope = context->scope;
    Routine *routine = scope->routine;
    const SyntaxRoutine *syntax = scope->syntax;
    const DeclarationList *list =
        syntax ? &syntax->declarations : &scope->checker->orchestra->globals;

    routine->parameter_count = syntax ? syntax->parameters.count : 0;
    for (size_t n = 0; n < routine->parameter_count; n++)
        declare(scope, &syntax->parameters.items[n], parameter_rates ? parameter_rates[n] : RATE_I);
    Variable **locals = ARENA_ARRAY(scope->checker->arena, Variable *, list->count);
    for (size_t n = 0; n < list->count; n++)
        locals[n] = declare(scope, &list->items[n], routine->rate);
    routine->variables = scope->declared.items;
    routine->variable_count = scope->declared.count;

    for (size_t n = 0; n < list->count; n++)
        if (locals[n]->kind == VARIABLE_TABLEMAP)
            check_tablemap(context, locals[n], &list->items[n]);
    for (size_t n = 0; n < list->count; n++)
        if (locals[n]->is_generated)
            check_table(context, locals[n], &list->items[n]);
}
