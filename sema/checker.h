/* What the parts of sema share. Private to sema/.
 *
 * The width of an instrument's input depends on the instruments before it, and an opcode's rates
 * and widths depend on its caller. So instruments are checked in execution order, each as the Host
 * of its own versions of the opcodes that it calls. After an error an expression has UNKNOWN_WIDTH,
 * which fits everything, so that one mistake is one message. */
#ifndef SAOL_SEMA_CHECKER_H
#define SAOL_SEMA_CHECKER_H

#include "lexer/spelling.h"
#include "parser/syntax.h"
#include "sema/sema.h"
#include "support/map.h"

enum {
    UNKNOWN_WIDTH = 0,
    WIDTH_LIMIT = 1 << 24, /* beyond this a float cannot index every element */
    CHANNEL_LIMIT = 1024
};

typedef struct Checker Checker;
typedef struct InstrumentInfo InstrumentInfo;
typedef struct BusInfo BusInfo;
typedef LIST(InstrumentInfo *) InstrumentList;
typedef LIST(const SyntaxRoutine *) SyntaxRoutineList;

typedef struct {
    const SyntaxRoutine *syntax;
    bool is_called;
    bool is_being_checked; /* so a call to it now is a recursion */
} OpcodeInfo;

typedef struct {
    Position position;
    BusInfo *bus;
    InstrumentList instruments;
    bool is_implicit; /* it stands for the lack of a route */
} RouteInfo;

typedef struct {
    const SyntaxSend *syntax;
    InstrumentInfo *instrument;
    LIST(BusInfo *) buses;
} SendInfo;

struct BusInfo {
    const char *name;
    uint32_t index;
    uint32_t declared_width; /* by a send or a global parameter; 0 if not */
    uint32_t outbus_width;   /* the widest that an instrument puts on it without a route */
    uint32_t width, first_channel;
    LIST(RouteInfo *) routes;
};

/* Channels that a statement adds to a bus, or with no bus to the instrument's output. */
typedef struct {
    Stmt *stmt;
    BusInfo *bus;
    uint32_t width;
} PortUse;

typedef enum { HOST_INSTRUMENT, HOST_GLOBAL_BLOCK, HOST_NOBODY } HostKind;

/* On whose behalf code is checked. An opcode that nobody calls has no widths to go by. */
typedef struct {
    HostKind kind;
    InstrumentInfo *instrument;
    uint32_t inchan, outchan;
    bool uses_outchan;
    bool doubts_input; /* an earlier error may have made inchan wrong */
    Map versions;
    LIST(PortUse) port_uses;
} Host;

struct InstrumentInfo {
    const SyntaxRoutine *syntax;
    uint32_t index; /* in Checker.instruments */
    uint32_t declaration_order;
    LIST(RouteInfo *) routes;
    LIST(SendInfo *) sends;
    bool is_routed;
    bool is_master; /* output_bus is sent to it */

    Routine *routine; /* NULL until it is checked */
    Host host;
    uint32_t output_width;
    Position output_position; /* of the statement that sets that width */
    uint32_t estimated_width; /* of its output before it is checked; 0 until it is needed */
};

typedef struct {
    Severity severity;
    Position position;
    const char *text;

    /* Where it belongs among the others. A note goes with the error that it explains. */
    size_t file;
    Position subject;
    size_t number;
} Message;

struct Checker {
    Arena *arena;
    Diagnostics *diagnostics;
    const SemaOptions *options;
    Dialect dialect;
    const DialectRules *rules;
    const Orchestra *orchestra;
    Program *program;

    uint32_t input_channels, output_channels;
    SyntaxRoutineList routines;   /* as written, with the templates expanded */
    size_t declared_global_count; /* the other globals are tables left to the score */
    Map globals, opcodes, instruments_by_name, buses_by_name;
    InstrumentList instruments; /* as written, then in execution order */
    LIST(BusInfo *) buses;
    LIST(SendInfo *) sends;
    BusInfo *input_bus, *output_bus, *sound_bus;
    bool has_lost_routes; /* to errors */

    bool is_probing;       /* checking only to learn a width: nothing is reported */
    size_t mistake_count;  /* all that were met, reported or not */
    size_t error_count;    /* those that were reported */
    size_t outbus_errors;  /* of those, the ones that only ask for a bus to be given a width */
    bool borrows_own_name; /* the program declares a name that only this dialect has taken */
    Map reported;
    LIST(Message) messages;
};

/* The routine being checked. */
typedef struct {
    Checker *checker;
    Host *host;
    const SyntaxRoutine *syntax; /* NULL for the global block */
    Routine *routine;
    bool is_opcode;
    Rate fixed_rate_limit; /* of a polymorphic opcode: its fastest formal that is no xsig */
    Map variables, oparrays;
    LIST(Variable *) declared;
    const Stmt *first_return;
    size_t deepest; /* of its nesting, the opcodes that it calls included */
} Scope;

/* Where in that routine a statement or an expression stands. */
typedef struct {
    Scope *scope;
    size_t depth;
    const Expr *guard;      /* the fastest around it, or NULL */
    const Expr *loop_guard; /* of the innermost `while`, or NULL */
    bool bars_specialops;   /* in an `if` whose guard has none */
    bool is_in_guard, is_in_loop_guard;
    const Variable *table; /* whose generator's arguments these are, or NULL */

    /* The fastest rate that this place can take. The surroundings of a polymorphic call raise its
     * rate this far and no further. */
    Rate ceiling;
} Context;

/* An opcode, checked for one host and one combination of rates. */
typedef struct {
    Routine routine;
    size_t height; /* of its nesting */
    bool is_faulty;
} Version;

static inline bool widths_differ(uint32_t a, uint32_t b)
{
    return a != b && a != UNKNOWN_WIDTH && b != UNKNOWN_WIDTH;
}

static inline Rate rate_slower(Rate a, Rate b)
{
    return a < b ? a : b;
}

/* messages.c. An error is reported once, however often its code is checked; these return whether
 * it was, so that its notes follow it. */
bool check_error(Checker *checker, Position position, const char *format, ...) PRINTF_LIKE(3, 4);
bool check_warning(Checker *checker, Position position, const char *format, ...) PRINTF_LIKE(3, 4);
void check_note(Checker *checker, Position position, const char *format, ...) PRINTF_LIKE(3, 4);
void report_messages(Checker *checker, const TokenList *tokens);
void check_extension(Checker *checker, Position position, const char *what);
bool wants_suggestions(const Checker *checker);
void suggest_keys(Suggestion *suggestion, const Map *map);
const char *rate_with_article(Rate rate);
const char *plural(size_t count);

/* rate_notes.c */
void explain_rate(const Context *context, const Expr *expr);
void explain_guard_rate(const Context *context, const Expr *guard);

/* names.c */
typedef enum { NAMES_VARIABLE, NAMES_INSTRUMENT, NAMES_OPCODE, NAMES_BUS } NameUse;
void check_new_name(Checker *checker, Name name, NameUse use);
void report_repeated_name(Checker *checker, Name name, const char *verb, Position first);
bool find_core_opcode(Dialect dialect, const char *name, CoreOpcode *opcode);
InstrumentInfo *find_instrument(Checker *checker, Name name);
BusInfo *find_bus(Checker *checker, Name name);
void report_unknown_variable(const Context *context, Name name);
void report_unknown_opcode(Scope *scope, Name name);

/* templates.c */
void expand_template(Checker *checker, const SyntaxTemplate *template, SyntaxRoutineList *routines);

/* definitions.c */
void collect_routines(Checker *checker);
void collect_parameters(Checker *checker);
void collect_globals(Checker *checker);

/* declarations.c */
bool declared_rate(Word type, Rate *rate); /* false for xsig and opcode */
Rate fastest_fixed_formal(const SyntaxRoutine *opcode);
uint32_t input_width(Checker *checker, const Host *host, Name user);
uint32_t declared_width(Checker *checker, Host *host, const Declarator *declarator);
void declare_variables(const Context *context, const Rate *parameter_rates);

/* tables.c */
void check_table(const Context *context, Variable *table, const Declaration *declaration);
void check_tablemap(const Context *context, Variable *map, const Declaration *declaration);

/* routines.c */
Host global_host(const Checker *checker);
Routine *check_instrument(Checker *checker, Host *host);
const Version *check_opcode(const Context *caller, OpcodeInfo *opcode, Rate rate,
                            const Rate *formal_rates);
Routine *check_global_block(Checker *checker);
void check_uncalled_opcodes(Checker *checker);

/* expressions.c */
Expr *new_expr(Checker *checker, ExprKind kind, Position position);
Expr *number_expr(Checker *checker, float number, Position position);
Expr *string_expr(Checker *checker, const char *string, Position position);
ExprList new_expr_list(Checker *checker, size_t count);
bool constant_value(const Expr *expr, float *value);
Context context_deeper(const Context *context);
Context context_capped(const Context *context, Rate ceiling);
Expr *invalid_expr(Checker *checker, Position position);
void absorb_operand(Expr *expr, const Expr *operand);
bool is_table_expr(const Expr *expr);
Expr *check_argument(const Context *context, const SyntaxExpr *syntax); /* signal or table */
Expr *check_signal(const Context *context, const SyntaxExpr *syntax);
Expr *check_single(const Context *context, const SyntaxExpr *syntax, const char *what);
Expr *check_slow_single(const Context *context, const SyntaxExpr *syntax, Rate fastest,
                        const char *what);
void report_too_fast(const Context *context, const Expr *expr, const SyntaxExpr *syntax,
                     Rate fastest, const char *what);
void reread_tables(Expr *expr, Rate rate);

/* references.c */
Expr *check_reference(const Context *context, const SyntaxExpr *syntax);
bool mark_written(Scope *scope, const Expr *reference); /* false if it cannot be */

/* calls.c */
Expr *check_call(const Context *context, const SyntaxExpr *syntax);
Rate surrounding_rate(const Context *context, CoreKind kind);

/* prints.c */
Expr *check_print(const Context *context, const SyntaxExpr *syntax, CoreOpcode core);

/* statements.c */
Stmt *new_stmt(Checker *checker, StmtKind kind, Position position);
Block check_block(const Context *context, const SyntaxBlock *syntax);
uint32_t check_signals(const Context *context, const SyntaxExprList *syntax, Stmt *stmt);

/* instance_statements.c: output, outbus, spatialize, sbsynth, instr, extend and turnoff */
Stmt *check_instance_statement(const Context *context, const SyntaxStmt *syntax);

/* buses.c */
void collect_buses(Checker *checker);

/* wiring.c */
void build_routing(Checker *checker);

/* order.c */
void order_instruments(Checker *checker);

/* widths.c */
void check_instruments(Checker *checker);

#endif
