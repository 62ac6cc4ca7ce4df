/* Demand rate. The units become nodes in one table, which library/streams.saol describes and runs.
 */
#ifndef SAOL_FORMATS_SCGF_STREAMS_H
#define SAOL_FORMATS_SCGF_STREAMS_H

#include "formats/scgf/synth.h"

/* Gives a stream, or a unit that reads streams, its node, and keeps the node's inputs up to date.
 */
void streams_write_node(Synth *synth, Node *node);

/* Stores the start-up values of those inputs. */
void streams_write_start(Synth *synth, Node *node, Writer *writer);

/* Adds to the library the opcode that steps the kinds of node that have been used. */
void streams_finish(Orchestra *orchestra);

#endif
