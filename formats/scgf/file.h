/* A SuperCollider synth definition file, versions 0 to 3, as plain data. */
#ifndef SAOL_FORMATS_SCGF_FILE_H
#define SAOL_FORMATS_SCGF_FILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/list.h"
#include "support/source.h"

typedef enum ScgfRate { SCGF_SCALAR, SCGF_CONTROL, SCGF_AUDIO, SCGF_DEMAND } ScgfRate;

enum { SCGF_CONSTANT = -1 };

/* An output of an earlier unit or, if `unit` is SCGF_CONSTANT, a constant. */
typedef struct ScgfInput {
    int32_t unit;
    uint32_t index;
} ScgfInput;

typedef struct ScgfUnit {
    const char *class_name;
    ScgfRate rate;
    int16_t special; /* an operator, or the first parameter of a control */
    LIST(ScgfInput) inputs;
    size_t output_count;
    size_t offset; /* in the file */
} ScgfUnit;

/* A name covers the parameters from `slot` up to the next named one. */
typedef struct ScgfName {
    const char *name;
    size_t slot, width;
} ScgfName;

typedef struct ScgfVariant {
    const char *name; /* "definition.variant" */
    const float *defaults;
} ScgfVariant;

typedef struct ScgfDefinition {
    const char *name;
    const float *constants, *defaults;
    size_t constant_count, parameter_count;
    LIST(ScgfName) names;
    LIST(ScgfUnit) units;
    LIST(ScgfVariant) variants;
    bool has_own_clock; /* version 3: it asks for a block size or a sampling rate of its own */
    size_t offset;
} ScgfDefinition;

typedef struct ScgfFile {
    int32_t version;
    LIST(ScgfDefinition) definitions;
} ScgfFile;

bool scgf_recognise(const uint8_t *bytes, size_t size);

/* Reports the first fault and gives false. After success every index in `file` is in range, and
 * there is at least one definition. */
bool scgf_read(Arena *arena, Diagnostics *diagnostics, const Source *source, ScgfFile *file);

#endif
