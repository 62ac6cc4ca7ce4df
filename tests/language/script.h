/* A language test is a small orchestra whose comments say how to play it and what must happen:
 *
 *     // score: 0 tone 1              a line of its score
 *     // dialect: draft
 *     // limit: instances 8
 *     // set: volume 0.5              first values of a variable
 *     // input: 0.5 0.25              mono samples for input_bus
 *     // midi at 4096: 90 3C 40       a live message, sent after that many frames
 *
 *     // expect: 1 2 3                the next line that it prints; it must print no others
 *     // unit: 1024                   what samples are multiplied by before they are compared
 *     // tolerance: 0.001             and how near they must then be; exact by default
 *     // frames: 8192                 its length
 *     // samples at 4096: 1 2 3       interleaved, from that frame on
 *     // warning: part of the text    on this line, if code stands before it; there must be no
 *     // error: part of the text      others, and an error must stop it
 *
 * Most tests set `krate 1`, so that a time in seconds is also a count of control periods. */
#ifndef SAOL_TESTS_LANGUAGE_SCRIPT_H
#define SAOL_TESTS_LANGUAGE_SCRIPT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/list.h"

typedef struct {
    const char *word; /* "score", "samples"... */
    size_t frame;     /* after "at" */
    const char *text;
    uint32_t line;
    bool follows_code;
} Directive;

typedef struct {
    const char *path, *orchestra;
    LIST(Directive) directives;
} Script;

typedef LIST(float) Numbers;

/* Ends the test at a directive that it does not know, or if the script expects nothing. */
Script script_read(const char *path);

/* The next directive with this word after `previous`, or the first after NULL. */
const Directive *script_next(const Script *script, const char *word, const Directive *previous);

/* The texts of all such directives, a line each. */
const char *script_lines(const Script *script, const char *word);

Numbers numbers_in(const char *text);

#endif
