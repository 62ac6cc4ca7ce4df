/* The syntax tree of an orchestra: what was written, before any name is looked up. */
#ifndef SAOL_PARSER_SYNTAX_H
#define SAOL_PARSER_SYNTAX_H

#include <stdbool.h>
#include <stdint.h>

#include "lexer/words.h"
#include "support/list.h"
#include "support/source.h"

typedef struct {
    const char *key;  /* its significant characters, by which it is looked up */
    const char *text; /* as written, for messages */
    Position position;
} Name;

typedef struct SyntaxExpr SyntaxExpr;
typedef struct SyntaxStmt SyntaxStmt;
typedef LIST(Name) NameList;
typedef LIST(SyntaxExpr *) SyntaxExprList;
typedef LIST(SyntaxExprList) SyntaxExprLists;
typedef LIST(SyntaxStmt *) SyntaxBlock;

typedef enum {
    SYNTAX_NUMBER,
    SYNTAX_STRING, /* in name.text */
    SYNTAX_NAME,   /* name, or name[index] */
    SYNTAX_UNARY,
    SYNTAX_BINARY,
    SYNTAX_SWITCH,
    SYNTAX_CALL, /* name(arguments), or name[index](arguments) */
    SYNTAX_SASBF
} SyntaxExprKind;

/* A sum may lean left to any depth, so whoever walks one takes operands[0] of a binary expression
 * in a loop. Any other nesting is within the limit. */
struct SyntaxExpr {
    SyntaxExprKind kind;
    Position position; /* of the operator, or of the name */
    Position span;     /* of all of it */
    uint32_t depth;
    bool is_parenthesised;
    float number;
    Word op;
    Name name;
    SyntaxExpr *index;
    SyntaxExpr *operands[3];
    SyntaxExprList arguments;
};

/* A statement is known by its keyword, an assignment by WORD_ASSIGN, and a null assignment by
 * WORD_SEMICOLON. */
struct SyntaxStmt {
    Word keyword;
    Position position;
    uint32_t depth;
    SyntaxExpr *target, *value;
    SyntaxBlock body, otherwise;
    Name name; /* the instrument of `instr`, the bus of `outbus` */
    SyntaxExprList arguments;
    NameList buses;           /* the second list of `sbsynth` */
    SyntaxExprList selectors; /* its third */
};

typedef enum { WIDTH_NONE, WIDTH_NUMBER, WIDTH_INCHANNELS, WIDTH_OUTCHANNELS } WidthKind;

/* name, or name[width] */
typedef struct {
    Name name;
    WidthKind width_kind;
    uint32_t width;
} Declarator;
typedef LIST(Declarator) DeclaratorList;

typedef struct {
    bool imports, exports;
} Sharing;

typedef struct {
    Word type; /* ivar, ksig, asig, xsig, table, tablemap or oparray */
    Declarator declarator;
    Sharing sharing;
    Name generator;           /* of a table that is made here; else all zeros */
    SyntaxExprList arguments; /* of the generator, or the tables of a tablemap */
} Declaration;
typedef LIST(Declaration) DeclarationList;

/* An instrument or an opcode. */
typedef struct {
    Word type; /* instr, iopcode, kopcode, aopcode or opcode */
    Name name;
    DeclarationList parameters, declarations;
    SyntaxBlock body;
    SyntaxExprList presets;
    SyntaxExpr *channel;
    uint32_t order;  /* among all that the orchestra defines */
    bool is_damaged; /* its body has a syntax error, so only its header can be trusted */
} SyntaxRoutine;

typedef struct {
    Position position;
    NameList names;
    SyntaxExprLists presets;
    NameList variables;
    SyntaxExprLists values;
    SyntaxRoutine *pattern;
} SyntaxTemplate;

typedef struct {
    Name name;
    uint32_t value;
    Position value_position;
} SyntaxParameter;

typedef struct {
    Name bus;
    NameList instruments;
} SyntaxRoute;

typedef struct {
    Name instrument;
    SyntaxExprList arguments;
    DeclaratorList buses;
} SyntaxSend;

typedef struct {
    LIST(SyntaxParameter) parameters;
    DeclarationList globals;
    LIST(SyntaxRoute) routes;
    LIST(SyntaxSend) sends;
    LIST(NameList) sequences;
    LIST(SyntaxRoutine *) routines;
    LIST(SyntaxTemplate) templates;

    bool mentions_output_width; /* `outchan` or `[outchannels]` occurs somewhere */
    bool uses_later_syntax;     /* something that the dialect lacks, and accepts all the same */
    bool is_incomplete;         /* a syntax error may have hidden a definition */
} Orchestra;

#endif
