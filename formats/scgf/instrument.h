/* A definition as a whole instrument. */
#ifndef SAOL_FORMATS_SCGF_INSTRUMENT_H
#define SAOL_FORMATS_SCGF_INSTRUMENT_H

#include "formats/scgf/synth.h"

/* A definition, with its own defaults or a variant's. */
typedef struct Choice {
    const ScgfDefinition *definition;
    const char *name;
    const float *defaults;
} Choice;

/* Keeps the names that every instrument uses from being handed out. */
void instrument_reserve_names(Orchestra *orchestra);

/* Writes the instrument. The definition must have passed check_definition. */
Synth *instrument_write(Orchestra *orchestra, const Choice *choice, Role role, Writer *writer);

#endif
