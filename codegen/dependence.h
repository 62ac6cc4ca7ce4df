/* Which parts of an audio pass depend on which, and where they feed back.
 *
 * A *component* is a set of nodes that must run together. It is *serial* if each of its samples
 * needs the one before: it is a feedback cycle, holds a loop, or writes what it also reads. */
#ifndef SAOL_CODEGEN_DEPENDENCE_H
#define SAOL_CODEGEN_DEPENDENCE_H

#include "codegen/ir.h"

typedef struct {
    NodeList nodes;
    uint32_t *component_of; /* for each node, by position */

    /* Components are numbered so that each comes after those that it depends on. */
    uint32_t component_count;
    bool *is_serial;
    uint32_t *first_need; /* component c needs needs[first_need[c]] up to first_need[c + 1] */
    uint32_t *needs;
} Dependence;

Dependence dependence_analyse(Arena *arena, NodeList nodes);

typedef void NeedVisitor(void *context, const Node *node, Node *need);

/* Visits the audio-rate values that a node uses, those in its guard too. */
void node_visit_needs(const Node *node, NeedVisitor *visit, void *context);

#endif
