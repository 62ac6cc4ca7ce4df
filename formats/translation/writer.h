/* Lays out generated SAOL and SASL: indentation, wrapping, comments and exact numbers.
 *
 * Formats are printf's. Pass a float as "%s" of writer_number, since "%g" loses digits. */
#ifndef SAOL_FORMATS_TRANSLATION_WRITER_H
#define SAOL_FORMATS_TRANSLATION_WRITER_H

#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"

typedef struct Writer Writer;

Writer *writer_new_orchestra(Arena *arena);

/* A score's lines are never wrapped, since a line is an event. */
Writer *writer_new_score(Arena *arena);

/* One statement or event. A long statement is broken at spaces, preferably after commas. */
void writer_line(Writer *writer, const char *format, ...) PRINTF_LIKE(2, 3);

/* Writes "HEAD {" and indents up to writer_close. */
void writer_open(Writer *writer, const char *format, ...) PRINTF_LIKE(2, 3);
void writer_else(Writer *writer);
void writer_close(Writer *writer);

/* A wrapped comment on lines of its own. The text may hold any bytes, such as a name from a file.
 */
void writer_comment(Writer *writer, const char *format, ...) PRINTF_LIKE(2, 3);

/* An empty line, unless it would be the first of the text or of a block, the last of a block, or
 * follow another. */
void writer_blank(Writer *writer);

/* Lines that are already laid out, such as another writer's text, at the present indentation. */
void writer_lines(Writer *writer, const char *text);

/* "table NAME(data, COUNT, VALUES...);" */
void writer_data_table(Writer *writer, const char *name, const float *values, size_t count);

/* The shortest constant that reads back as `value`. SAOL has no infinity and no NaN, so these are
 * written as the largest float and as 0. */
const char *writer_number(Writer *writer, float value);

/* "A, B, C" in an orchestra and "A B C" in a score. */
const char *writer_numbers(Writer *writer, const float *values, size_t count);

/* A score time or duration, to a millionth. */
const char *writer_time(Writer *writer, double beats);

/* A score time, at 60 beats a minute, that any decoder puts in this control period, however it
 * rounds: half a period before it starts. */
const char *writer_period_time(Writer *writer, uint64_t period, unsigned control_rate);

/* Valid until the next write. */
const char *writer_text(const Writer *writer);

#endif
