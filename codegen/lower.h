/* Lowering: from an instrument's checked tree to the intermediate form. Shared by the files that
 * each lower one part of the language. */
#ifndef SAOL_CODEGEN_LOWER_H
#define SAOL_CODEGEN_LOWER_H

#include "codegen/codegen.h"
#include "codegen/flow.h"
#include "codegen/survey.h"

/* In one array, or tables in one voice: an offset is a float, and must be exact. */
enum { MOST_VALUES = 1 << 24 };

/* What all the instruments of a module share. */
typedef struct {
    Arena *arena;   /* the module's */
    Arena *scratch; /* lasts until the module is done */
    const Program *program;
    const CodegenOptions *options;
    Diagnostics *diagnostics;
    Survey survey;
    uint32_t *global_offsets; /* for each Global: in World.globals, or in Module.table_names */
    uint32_t global_size, table_count;
    PairMap sites;
    uint32_t site_count;
    size_t work; /* of the instruments that are done */
    bool has_refused;
} Compiler;

/* The states of one call of an opcode, or of the instrument itself. An oparray that is only ever
 * given constant indices has a scope for each; otherwise one scope holds `count` states. */
typedef struct {
    uint64_t identity;
    uint32_t count;
    uint32_t first_state;
} Scope;

typedef struct {
    Scope *scope;
    Node *index;
} State;

/* Names something that a scope owns. */
typedef enum {
    KEY_VARIABLE, /* by its index */
    KEY_IMPORT,   /* likewise */
    KEY_EXPORT,
    KEY_NODE /* a call or statement, by its ordinal; 0 is the scope's own core opcode */
} KeyKind;

typedef uint64_t Key;

static inline Key key_of(KeyKind kind, uint32_t number)
{
    return (uint64_t)kind << 32U | number;
}

/* The facts about one of those. */
typedef struct {
    Level level;     /* it has proved unable to run in a slower pass than this */
    bool is_lowered; /* in this round */
    bool keeps_loop; /* a `while` that is not to be unrolled */
    bool is_indexed; /* an oparray whose index is not always constant */
} Facts;

typedef struct {
    Node *slot;
    Touches touches; /* as reads */
} TableRef;

/* What a name stands for in one inlined call. */
typedef struct {
    Place place;
    Node *value; /* instead, for a parameter that is never assigned */
    TableRef table;
} Binding;

typedef struct {
    const Routine *routine;
    State state;
    Binding *bindings;
    Place result, has_returned;
} Activation;

/* A variable that labelled control lines can set: in a latch, or else in memory. */
typedef struct {
    const Variable *variable;
    const Storage *storage;
    Latch *latch;
} Control;

/* What one round of lowering has gathered. */
typedef struct {
    Place ports;
    const Site **port_sites;
    PairMap allotted;
    size_t state_bytes, table_count;
    LIST(uint32_t) shared_tables; /* some perhaps more than once */
    LIST(Control) controls;
    size_t work;
    unsigned nesting;
} Round;

typedef struct {
    Compiler *compiler;
    const RoutedInstrument *routed;

    /* Kept from round to round. */
    Arena *arena;
    PairMap owned;
    LIST(Storage *) storages;
    LIST(Resource *) resources;
    LIST(Facts *) facts;
    Scope root;
    Resource *world, *host, *duration;
    Resource **global_tables;
    Storage *globals, *midi, *header, *in_group;

    Flow flow;
    Round round;
    Activation *activation;
    Rate rate; /* of the code being lowered */
} Lowering;

static inline bool lower_is_in_opcode(const Lowering *lowering)
{
    return lowering->activation->has_returned.storage != NULL;
}

/* scope.c */

/* Reports that the orchestra is past a limit, and unwinds. */
_Noreturn void lower_refuse(Lowering *lowering, Position position, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Count the work and the nesting of an expression or statement, against their limits. */
void lower_enter(Lowering *lowering, Position position, size_t work);
void lower_leave(Lowering *lowering);

const Site *lower_site(Lowering *lowering, Position position, const char *name, const char *text);
Key lower_key(Lowering *lowering, const void *call_or_statement);
Facts *scope_facts(Lowering *lowering, const Scope *scope, Key key);

/* What a key can own. */
typedef enum { PART_VALUES, PART_FLAG, PART_PASSING_VALUES, PART_PASSING_FLAG } Part;

/* `written` is a first guess at the fastest pass that writes it. */
Place state_place(Lowering *lowering, State state, Key key, Part part, uint32_t width,
                  Level written);
Resource *scope_resource(Lowering *lowering, const Scope *scope, Key key);
Resource *lower_resource(Lowering *lowering, Resource model);
Storage *lower_storage(Lowering *lowering, uint32_t size, Level written);
Place lower_temporary(Lowering *lowering, uint32_t width);

/* The first of `size` units for each of the scope's states, taken from `*used`. */
size_t scope_allot(Lowering *lowering, const Scope *scope, Key key, size_t size, size_t *used);

/* The state for a plain call or a statement, and for any call. */
State lower_own_state(Lowering *lowering, Key key);
State lower_call_state(Lowering *lowering, const Expr *call);

/* once.c */

typedef void LowerFunction(Lowering *lowering, const void *subject);

/* Lowers code of a slower rate so that it runs only the first time it is reached, in the voice's
 * life (i-rate) or in each control period (k-rate). */
void lower_once(Lowering *lowering, Key key, Rate rate, LowerFunction *lower, const void *subject);

/* lower_once if `rate` is slower than the code around it; otherwise just lowers it. */
void lower_at_rate(Lowering *lowering, Key key, Rate rate, LowerFunction *lower,
                   const void *subject);

/* A call that is slower than its statement, and whose value is therefore held. */
Node **lower_slower_call(Lowering *lowering, const Expr *call);

/* The slowest pass that can run code of this rate. */
Level lower_level_of(const Lowering *lowering, Rate rate);

/* expression.c */

Node **lower_expr(Lowering *lowering, const Expr *expr);
Node *lower_scalar(Lowering *lowering, const Expr *expr);

/* A call at the rate of the code around it. */
Node **lower_call(Lowering *lowering, const Expr *call);
Node **lower_values(Lowering *lowering, uint32_t width);

/* The a-pass of each specialop in the expression. */
void lower_feeds(Lowering *lowering, const Expr *expr);

/* names.c */

Node **lower_name(Lowering *lowering, const Expr *name);
void lower_assignment(Lowering *lowering, const Expr *target, Node **values, uint32_t width);

/* All of a variable or standard name, or the element that it picks. */
Place lower_place(Lowering *lowering, const Expr *name);
Node *lower_global(Lowering *lowering, uint32_t offset);
bool expr_is_table(const Expr *expr);
TableRef lower_table(Lowering *lowering, const Expr *name);

/* declaration.c */

/* Gives each variable from `first` on its storage or table slot. */
void lower_bindings(Lowering *lowering, size_t first);
Place lower_variable_place(Lowering *lowering, const Variable *variable, bool is_assigned);
void lower_imports(Lowering *lowering, Rate rate);
void lower_exports(Lowering *lowering, Rate rate);
void lower_tables(Lowering *lowering);

/* statement.c */

/* The part of a statement that runs at the present rate: all, nothing, or its specialops' feeds. */
void lower_statement(Lowering *lowering, const Stmt *stmt);
void lower_block(Lowering *lowering, Block block);

/* True where the opcode being lowered has not returned. */
Node *lower_is_running(Lowering *lowering);
bool block_may_return(Block block);

/* loop.c */

void lower_while(Lowering *lowering, const Stmt *stmt);

/* user_call.c */

Node **lower_user_call(Lowering *lowering, const Expr *call);

/* core_call.c */

typedef struct {
    CoreOpcode opcode;
    Position position;
    State state;
    NodeList operands;
    LIST(Touch) touches;
    const char *text;
    bool is_feed;
} CoreCall;

void core_call_add_number(Lowering *lowering, CoreCall *call, float number);
void core_call_add_table(Lowering *lowering, CoreCall *call, TableRef table, bool writes);
void core_call_add_arguments(Lowering *lowering, CoreCall *call, ExprList arguments);
Node **core_call_finish(Lowering *lowering, CoreCall *call);

Node **lower_core_call(Lowering *lowering, const Expr *expr);
void lower_specialop_feed(Lowering *lowering, const Expr *expr);

/* expansion.c */

/* The opcodes that become instructions. NULL for any other. */
Node *lower_expansion(Lowering *lowering, const CoreCall *call);

/* instrument.c */

/* Lowers all passes, as many times as it takes for the facts to hold. */
Lowering *lower_instrument(Compiler *compiler, Arena *arena, const Routine *routine,
                           const RoutedInstrument *routed);

/* The registers that come before the code's own. */
uint32_t lower_header_size(const RoutedInstrument *routed);

#endif
