/* What `saol info` shows of a synth definition file. */
#ifndef SAOL_FORMATS_SCGF_DESCRIPTION_H
#define SAOL_FORMATS_SCGF_DESCRIPTION_H

#include "formats/scgf/file.h"
#include "formats/translation/description.h"

void scgf_describe(Arena *arena, const ScgfFile *file, Description *record);

#endif
