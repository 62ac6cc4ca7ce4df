/* Parameters. Each is a field of the instrument, for its value at the start, and a variable that
 * control lines can change. */
#ifndef SAOL_FORMATS_SCGF_PARAMETERS_H
#define SAOL_FORMATS_SCGF_PARAMETERS_H

#include "formats/scgf/synth.h"

/* Makes those of the definition, from `defaults` and the settings. */
void parameters_prepare(Synth *synth, const float *defaults);

/* One that stands for something outside the synth, such as the mouse; 0 unless it is set. */
Parameter *parameters_add(Synth *synth, const char *name);

/* NULL unless there is one of that name in the file which the synth reads while it runs. */
Parameter *parameters_find_running(const Synth *synth, const char *name);

/* Translates a unit of one of the Control classes. */
void parameters_write_unit(Synth *synth, Node *node);

/* For ROLE_KEY: has the key and the velocity set the parameters that are named for them. Gives
 * whether one takes the velocity. */
bool parameters_follow_key(Synth *synth);

#endif
