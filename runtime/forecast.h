/* Foresees the notes that the score will start, as far as the next event that is not a note. */
#ifndef SAOL_RUNTIME_FORECAST_H
#define SAOL_RUNTIME_FORECAST_H

#include <stddef.h>

#include "runtime/instances.h"

/* Makes up to `most` instances, not enrolled, as the next notes of `model`'s instrument should be
 * just before their i-passes. Returns how many. */
size_t forecast_notes(Performance *performance, const Instance *model, Instance **notes,
                      size_t most);

#endif
