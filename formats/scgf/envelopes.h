/* The envelope at the end of EnvGen's inputs, as the table and the array that its opcode takes. */
#ifndef SAOL_FORMATS_SCGF_ENVELOPES_H
#define SAOL_FORMATS_SCGF_ENVELOPES_H

#include "formats/scgf/synth.h"

/* The wire that gives every level of an envelope without a done action, if one does; else NULL. */
Wire *envelopes_only_level(const Node *node);

/* Declares both, and keeps the table up to date with the inputs that change. */
void envelopes_write_nodes(Synth *synth, Node *node);

/* Fills in what the start-up pass sees. */
void envelopes_write_start(Synth *synth, Node *node, Writer *writer);

#endif
