/* The checked orchestra: what sema hands to codegen.
 *
 * Nothing here can be wrong any more. Names are resolved, templates are expanded, every
 * expression has its rate and width, and the dialect has left no trace: where the draft means
 * something else, sema has chosen another core opcode or rewritten the statement. Standard names
 * that are constant (s_rate, k_rate, inchan, outchan) have become numbers.
 */
#ifndef SAOL_SEMA_PROGRAM_H
#define SAOL_SEMA_PROGRAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/core_opcodes.h"
#include "support/generators.h"
#include "support/rate.h"
#include "support/routing.h"
#include "support/source.h"

typedef struct Expr Expr;
typedef struct Stmt Stmt;
typedef struct Routine Routine;
typedef struct Variable Variable;

typedef struct {
    Expr **items;
    size_t count;
} ExprList;

typedef struct {
    Stmt **items;
    size_t count;
} Block;

/* A variable or table of the global block, or a table that only the score will define. */
typedef struct {
    const char *name;
    bool is_table;
    Rate rate;
    uint32_t width;
    uint32_t index; /* in Program.globals */
} Global;

typedef enum { VARIABLE_SIGNAL, VARIABLE_TABLE, VARIABLE_TABLEMAP, VARIABLE_OPARRAY } VariableKind;

struct Variable {
    const char *name;
    Position position;
    VariableKind kind;
    uint32_t index;        /* in Routine.variables */
    Rate rate;             /* never xsig: a routine is checked once for each way it is called */
    uint32_t width;        /* values of a signal, tables of a tablemap, states of an oparray */
    bool is_array;         /* it was declared with a width, even if that is 1 */
    bool follows_channels; /* that width is inchannels or outchannels */
    bool is_polymorphic;   /* it was declared xsig */
    bool is_written;       /* it is assigned, or copied back to from a call */
    bool imports, exports;
    const Global *global; /* NULL for an `imports ksig` that only labelled control reaches */

    /* A table is a formal, or imported, or made by this generator. */
    bool is_generated;
    Generator generator;
    ExprList arguments; /* the size first. A tablemap's tables, as EXPR_VARIABLE. */
};

typedef enum {
    STANDARD_TIME,
    STANDARD_DUR,
    STANDARD_ITIME,
    STANDARD_RELEASED,
    STANDARD_CHANNEL,
    STANDARD_PRESET,
    STANDARD_TEMPO,
    STANDARD_CPULOAD,
    STANDARD_MIDI_CTRL,
    STANDARD_MIDI_TOUCH,
    STANDARD_MIDI_BEND,
    STANDARD_INPUT,
    STANDARD_IN_GROUP,
    STANDARD_POSITION,
    STANDARD_DIRECTION,
    STANDARD_LISTENER_POSITION,
    STANDARD_LISTENER_DIRECTION,
    STANDARD_MIN_FRONT,
    STANDARD_MAX_FRONT,
    STANDARD_MIN_BACK,
    STANDARD_MAX_BACK,
    STANDARD_PARAMS
} StandardName;

typedef enum {
    OPERATOR_NEGATE,
    OPERATOR_NOT,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_LESS,
    OPERATOR_GREATER,
    OPERATOR_LESS_EQUAL,
    OPERATOR_GREATER_EQUAL,
    OPERATOR_EQUAL,
    OPERATOR_NOT_EQUAL,
    OPERATOR_AND,
    OPERATOR_OR
} Operator;

typedef enum {
    EXPR_NUMBER,    /* number */
    EXPR_STRING,    /* string: a printf format or the name of a sample */
    EXPR_VARIABLE,  /* variable, a signal or a table; with index, one of an array or tablemap */
    EXPR_STANDARD,  /* standard, and perhaps index */
    EXPR_UNARY,     /* op operands[0] */
    EXPR_BINARY,    /* operands[0] op operands[1]; a chain may lean left to any depth */
    EXPR_SWITCH,    /* operands[0] ? operands[1] : operands[2] */
    EXPR_CORE_CALL, /* core(arguments); through an oparray, also variable and index */
    EXPR_USER_CALL  /* callee(arguments); likewise */
} ExprKind;

struct Expr {
    ExprKind kind;
    Position position; /* of the operator, or of the name */
    Rate rate;         /* a specialop call is k-rate */
    uint32_t width;
    bool is_reference;  /* an argument of a user opcode that is copied back */
    bool reads_table;   /* it is, or is computed from, a `tableread` */
    bool has_specialop; /* it, or a part of it, is a specialop call */

    float number;
    const char *string;
    const Variable *variable;
    StandardName standard;
    Expr *index;
    Operator op;
    Expr *operands[3];
    CoreOpcode core;
    const Routine *callee;
    ExprList arguments;
};

typedef enum {
    STMT_ASSIGN,     /* target = value; the target is an EXPR_VARIABLE or EXPR_STANDARD */
    STMT_EVALUATE,   /* value; */
    STMT_IF,         /* if (value) body else otherwise */
    STMT_WHILE,      /* while (value) body */
    STMT_RETURN,     /* arguments, none for `return();` */
    STMT_OUTPUT,     /* output and outbus: arguments, as wide as port_count or 1, add to ports */
    STMT_SPATIALIZE, /* arguments; port_count is the orchestra's output width */
    STMT_SBSYNTH,    /* all six arguments; its first port_count results add to ports */
    STMT_INSTR,      /* instrument; arguments are delay, duration and the fields */
    STMT_EXTEND,     /* value */
    STMT_TURNOFF,
    STMT_SEND /* in Program.setup only: send; arguments are the fields */
} StmtKind;

struct Stmt {
    StmtKind kind;
    Position position;
    Rate rate; /* of an `if`: the fastest of its guard and its statements */
    Expr *target;
    Expr *value;
    Block body, otherwise;
    ExprList arguments;
    uint32_t first_port, port_count;
    uint32_t instrument; /* in Program.instruments */
    uint32_t send;       /* in Routing.sends */
};

/* An instrument, or an opcode as one instrument calls it with one combination of rates. All
 * versions of an opcode list the same variables in the same order, so they can share a state. */
struct Routine {
    const char *name;
    Position position;
    Rate rate;            /* of the call; RATE_A for an instrument */
    uint32_t width;       /* of the returned value */
    Variable **variables; /* parameter fields or formals first, then in the order declared */
    size_t variable_count, parameter_count;
    Block body;
    bool has_specialop;
};

typedef struct {
    Routing routing;
    Global *globals;
    size_t global_count;
    Routine **instruments; /* in execution order, as routing.instruments */

    /* The global block as a routine that runs once, after `startup`. Its variables import the
     * global ivars; its generated tables have `global` set; its body is a STMT_SEND for each
     * send, in execution order. */
    Routine *setup;

    bool is_strict; /* its score may not use extensions either */
} Program;

#endif
