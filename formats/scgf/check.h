/* Whether a definition can be translated. */
#ifndef SAOL_FORMATS_SCGF_CHECK_H
#define SAOL_FORMATS_SCGF_CHECK_H

#include "formats/scgf/file.h"
#include "formats/translation/translator.h"

/* What a unit is called in messages and listings: its class, with the number of an operator that
 * is unknown. */
const char *check_unit_title(Arena *arena, const ScgfUnit *unit);

/* Reports every class that is missing, or else the first unit whose shape is not its class's. */
bool check_definition(const TranslatorInput *input, const ScgfDefinition *definition);

#endif
