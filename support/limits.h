/* How much a piece may ask for. Each default is far above what real files need; docs/limits.md
 * explains them. A refusal names the limit as "--limit NAME", NAME being given below. */
#ifndef SAOL_SUPPORT_LIMITS_H
#define SAOL_SUPPORT_LIMITS_H

#include <stddef.h>

typedef struct Limits {
    size_t input_bytes; /* "input": one file, or what one file unpacks to */
    size_t nesting;     /* "nesting": depth of expressions, blocks, calls and containers */
    size_t code_size;   /* "code": operations in the orchestra after inlining */
    size_t memory;      /* "memory": bytes held at once, compiling and running */
    size_t instances;   /* "instances": notes alive at once */
    size_t events;      /* "events": events pending at once */
    size_t work;        /* "work": turns of loops that one note makes in one pass or block */
} Limits;

static inline Limits limits_default(void)
{
    return (Limits){
        .input_bytes = (size_t)1 << 30,
        .nesting = 1000,
        .code_size = 4000000,
        .memory = (size_t)2 << 30,
        .instances = 65536,
        .events = 4000000,
        .work = 100000000,
    };
}

#endif
