/* The statements of each unit: those that run it, and those of the start-up pass. */
#ifndef SAOL_FORMATS_SCGF_UNITS_H
#define SAOL_FORMATS_SCGF_UNITS_H

#include "formats/scgf/synth.h"

/* Writes the units in order, into the synth's body. */
void units_write_running(Synth *synth);

/* Afterwards, writes as much of the start-up pass as that code needs. */
void units_write_start(Synth *synth, Writer *writer);

#endif
