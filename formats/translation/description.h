/* What a file holds, as a tree of records, lists and values that prints as text or as JSON. */
#ifndef SAOL_FORMATS_TRANSLATION_DESCRIPTION_H
#define SAOL_FORMATS_TRANSLATION_DESCRIPTION_H

#include <stdbool.h>

#include "support/arena.h"

typedef struct Description Description;

/* An empty record. */
Description *description_new(Arena *arena);

/* Each of these adds a child to `parent`. In a record, `key` is lower case with underscores, which
 * the text form shows as spaces; in a list it is NULL. Strings are copied, and may hold any bytes.
 */
void description_add_text(Description *parent, const char *key, const char *text);
void description_add_number(Description *parent, const char *key, double number);
void description_add_flag(Description *parent, const char *key, bool flag);
Description *description_add_record(Description *parent, const char *key);
Description *description_add_list(Description *parent, const char *key);

/* Indented "key: value" lines. A list of values takes one line, and a list of flat records with
 * the same keys becomes a table. */
const char *description_as_text(const Description *record);

const char *description_as_json(const Description *record);

#endif
