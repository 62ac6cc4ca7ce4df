/* Turns the words after a command into the values that the binary form would hold. */
#ifndef SAOL_FORMATS_SFG_ARGUMENTS_H
#define SAOL_FORMATS_SFG_ARGUMENTS_H

#include "formats/sfg/sound.h"
#include "formats/sfg/words.h"
#include "support/diagnostics.h"

/* Each reads on in the scanner's line, and gives false after reporting an error. */

/* Fills in the values of a command whose verb is set. */
bool sfg_read_arguments(Arena *arena, Diagnostics *diagnostics, SfgScanner *scanner,
                        SfgCommand *command);

bool sfg_read_master(Diagnostics *diagnostics, SfgScanner *scanner, uint16_t *master);

/* `after` names what the line holds. */
bool sfg_expect_line_end(Diagnostics *diagnostics, SfgScanner *scanner, const char *after);

#endif
