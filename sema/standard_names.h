/* The names that every instrument and opcode has without declaring them (5.4.6.8). */
#ifndef SAOL_SEMA_STANDARD_NAMES_H
#define SAOL_SEMA_STANDARD_NAMES_H

#include "sema/program.h"
#include "support/dialect.h"

/* The first four become numbers in the checked program. */
typedef enum {
    VALUE_S_RATE,
    VALUE_K_RATE,
    VALUE_INCHAN,
    VALUE_OUTCHAN,
    VALUE_SINGLE,
    VALUE_ARRAY,
    VALUE_PER_INPUT /* an array as wide as the instrument's input */
} StandardValue;

typedef struct {
    const char *text;
    DialectSet dialects;
    StandardValue value;
    Rate rate;
    uint32_t width;
    StandardName name;
    bool is_writable;
} StandardNameInfo;

/* NULL past the last. */
const StandardNameInfo *standard_name_at(size_t index);

const StandardNameInfo *standard_name_find(const char *key, Dialect dialect);
const StandardNameInfo *standard_name_info(StandardName name);

#endif
