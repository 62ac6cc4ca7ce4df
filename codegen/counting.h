/* Recognises a loop that counts through arrays. */
#ifndef SAOL_CODEGEN_COUNTING_H
#define SAOL_CODEGEN_COUNTING_H

#include "sema/program.h"

typedef struct {
    float step;     /* above 0 */
    uint32_t width; /* of the widest array or oparray that the counter indexes */
} Counting;

/* True for `while (n < bound) { ... a[n] ... n = n + step; ... }`, or the same with <=, if the
 * bound is plain, nothing else changes n, and nothing returns. */
bool counting_of(const Stmt *loop, Counting *counting);

#endif
