/* Runs the front end alone on text, for the tests of this folder. */
#ifndef SAOL_TESTS_FRONT_FRONT_H
#define SAOL_TESTS_FRONT_FRONT_H

#include "lexer/lexer.h"
#include "sema/sema.h"
#include "tests/harness.h"

/* NULL after an error. */
static inline Program *check_source(Diagnostics *diagnostics, const Source *source,
                                    SemaOptions options)
{
    TokenList tokens = {0};
    bool is_scanned = lex_orchestra(test_arena(), diagnostics, source, &tokens);
    Program *program = sema_check(test_arena(), diagnostics, &tokens, &options);
    return is_scanned ? program : NULL;
}

/* Ends the test, showing the diagnostics, if there is an error. */
static inline Program *checked(const char *text, Dialect dialect)
{
    Program *program = check_source(test_diagnostics(), test_source("test.saol", text),
                                    (SemaOptions){.dialect = dialect});
    CHECK_THAT(program != NULL, "%s", test_messages(test_diagnostics()));
    REQUIRE(program);
    return program;
}

#endif
