/* Which names a program may take, and what to say of one that it never declared. */
#include <string.h>

#include "sema/checker.h"
#include "sema/standard_names.h"

static unsigned core_dialects(Dialect dialect)
{
    static const unsigned SETS[DIALECT_COUNT] = {CORE_IN_FINAL, CORE_IN_DRAFT};
    return SETS[dialect];
}

bool find_core_opcode(Dialect dialect, const char *name, CoreOpcode *opcode)
{
    return core_opcode_find(name, core_dialects(dialect), opcode);
}

static bool is_core_opcode(Dialect dialect, const char *name)
{
    CoreOpcode opcode = CORE_INT;
    return find_core_opcode(dialect, name, &opcode);
}

/* Where an opcode or a generator is named, the syntax says so. A variable, an instrument or a bus
 * can therefore borrow such a name, as programs older than that opcode do. */
void check_new_name(Checker *checker, Name name, NameUse use)
{
    static const char *const USES[] = {"a variable", "an instrument", "an opcode", "a bus"};
    Generator generator = GENERATOR_EMPTY;
    bool is_opcode = is_core_opcode(checker->dialect, name.key);
    bool is_standard = standard_name_find(name.key, checker->dialect) != NULL;
    if (!is_opcode && !is_standard && !generator_find(name.key, &generator))
        return;

    const char *owner = is_opcode ? "a core opcode" : "a wavetable generator";
    if (is_standard)
        owner = "a standard name";
    if (is_standard || (is_opcode && use == NAMES_OPCODE) || checker->options->strict) {
        check_error(checker, name.position, "'%s' is %s, and cannot be the name of %s", name.text,
                    owner, USES[use]);
        return;
    }
    check_warning(checker, name.position,
                  "'%s' is also %s, so other decoders may refuse %s of "
                  "that name",
                  name.text, owner, USES[use]);
    if (is_opcode && !is_core_opcode(dialect_other(checker->dialect), name.key))
        checker->borrows_own_name = true;
}

void report_repeated_name(Checker *checker, Name name, const char *verb, Position first)
{
    if (!check_error(checker, name.position, "'%s' is already %s", name.text, verb))
        return;
    if (strlen(name.key) < NAME_SIGNIFICANT_LENGTH)
        check_note(checker, first, "it is first %s here", verb);
    else
        check_note(checker, first,
                   "it is first %s here; only the first %d characters of a name count", verb,
                   NAME_SIGNIFICANT_LENGTH);
}

InstrumentInfo *find_instrument(Checker *checker, Name name)
{
    InstrumentInfo *instrument = map_get(&checker->instruments_by_name, name.key);
    if (instrument)
        return instrument;
    if (map_get(&checker->opcodes, name.key)) {
        check_error(checker, name.position, "'%s' is an opcode, not an instrument", name.text);
        return NULL;
    }
    Suggestion suggestion = {.wanted = name.text};
    if (wants_suggestions(checker))
        suggest_keys(&suggestion, &checker->instruments_by_name);
    check_error(checker, name.position, "there is no instrument '%s'%s", name.text,
                suggestion_text(&suggestion).text);
    return NULL;
}

BusInfo *find_bus(Checker *checker, Name name)
{
    BusInfo *bus = map_get(&checker->buses_by_name, name.key);
    if (bus && bus == checker->input_bus) {
        check_error(checker, name.position, "nothing can be put on input_bus");
        return NULL;
    }
    if (bus)
        return bus;
    Suggestion suggestion = {.wanted = name.text};
    if (wants_suggestions(checker))
        suggest_keys(&suggestion, &checker->buses_by_name);
    check_error(checker, name.position, "no 'send' defines a bus '%s'%s", name.text,
                suggestion_text(&suggestion).text);
    return NULL;
}

static void note_other_dialect(Checker *checker, Name name)
{
    const DialectRules *other = dialect_rules(dialect_other(checker->dialect));
    check_note(checker, (Position){0}, "only %s has '%s' (--dialect %s)", other->title, name.text,
               other->name);
}

static bool is_opcode(const Checker *checker, Name name)
{
    return map_get(&checker->opcodes, name.key) || is_core_opcode(checker->dialect, name.key);
}

void report_unknown_variable(const Context *context, Name name)
{
    Checker *checker = context->scope->checker;
    const Global *global = map_get(&checker->globals, name.key);
    if (global && context->scope->syntax) {
        const char *type = global->rate == RATE_I ? "ivar" : "ksig";
        check_error(checker, name.position,
                    "'%s' is global, and needs 'imports %s %s' to be seen "
                    "here",
                    name.text, global->is_table ? "table" : type, name.text);
        return;
    }
    Suggestion suggestion = {.wanted = name.text};
    if (wants_suggestions(checker))
        suggest_keys(&suggestion, &context->scope->variables);
    for (size_t n = 0; standard_name_at(n); n++)
        if (dialect_in(checker->dialect, standard_name_at(n)->dialects))
            suggestion_offer(&suggestion, standard_name_at(n)->text);
    if (!check_error(checker, name.position, "'%s' is not declared%s", name.text,
                     suggestion_text(&suggestion).text))
        return;
    if (standard_name_find(name.key, dialect_other(checker->dialect)))
        note_other_dialect(checker, name);
    else if (is_opcode(checker, name))
        check_note(checker, (Position){0}, "the opcode is called as '%s(...)'", name.text);
}

void report_unknown_opcode(Scope *scope, Name name)
{
    Checker *checker = scope->checker;
    if (map_get(&checker->instruments_by_name, name.key)) {
        check_error(checker, name.position,
                    "'%s' is an instrument, not an opcode; it is started "
                    "by 'instr %s(...)'",
                    name.text, name.text);
        return;
    }
    Suggestion suggestion = {.wanted = name.text};
    if (wants_suggestions(checker))
        suggest_keys(&suggestion, &checker->opcodes);
    for (CoreOpcode each = 0; each < CORE_OPCODE_COUNT; each++)
        if (core_opcode_info(each)->dialects & core_dialects(checker->dialect))
            suggestion_offer(&suggestion, core_opcode_info(each)->name);
    static const Word STATEMENTS[] = {WORD_OUTPUT, WORD_OUTBUS, WORD_EXTEND, WORD_RETURN,
                                      WORD_SPATIALIZE};
    for (size_t n = 0; n < sizeof STATEMENTS / sizeof *STATEMENTS; n++)
        suggestion_offer(&suggestion, word_text(STATEMENTS[n]));
    if (check_error(checker, name.position, "there is no opcode '%s'%s", name.text,
                    suggestion_text(&suggestion).text) &&
        word_code(name.key, checker->dialect) == NO_CODE &&
        word_code(name.key, dialect_other(checker->dialect)) != NO_CODE)
        note_other_dialect(checker, name);
}
