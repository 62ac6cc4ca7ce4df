/* Buses. Each voice has its own copy of the buses that can matter to it: the outputs, the inputs,
 * and those that it reads. A bus number that may change is compared with each of them. */
#ifndef SAOL_FORMATS_SCGF_BUSES_H
#define SAOL_FORMATS_SCGF_BUSES_H

#include "formats/scgf/binding.h"

/* Chooses the buses, and writes their values before the first unit. */
void buses_prepare(Synth *synth);

/* Translates In, Out, LocalIn, LocalOut and their kin. */
void buses_write_unit(Synth *synth, Node *node);

/* What an output of In reads. */
const char *buses_read(const Call *call);

/* What an audio bus holds before the synth runs. */
const char *buses_initial(const Synth *synth, int32_t number);

#endif
