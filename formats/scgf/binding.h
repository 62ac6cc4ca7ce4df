/* What a name means in the call of a unit's opcode or in its formula. Besides the inputs of its
 * row:
 *
 *     NAME0                  an input's value in the start-up pass
 *     NAME_is_audio          whether both the input and the unit are at audio rate
 *     NAME_done              the done flag of the unit that gives the input
 *     NAME_table, _frames, _width, _rate    of the buffer whose number the input is
 *     first                  the unit's own value in the start-up pass
 *     sr                     its steps a second
 *     frame                  the place of a sample in its block; 0 at control rate
 *     fade, fade_ahead, stairs    how much of a ramp is still to go
 *     outlet, outlets        which call of several this is, and the number of outputs
 *     noise, chance          uniform from -1 to 1, and from 0 to 1
 *     nodes, opening         of an envelope
 *     streams, node          the table of streams, and the unit's place in it
 *     input_buses            the number of input channels */
#ifndef SAOL_FORMATS_SCGF_BINDING_H
#define SAOL_FORMATS_SCGF_BINDING_H

#include "formats/scgf/synth.h"

typedef enum Phase {
    PHASE_RUNNING,
    PHASE_START,
    PHASE_DECLARATION /* as PHASE_START, but before any variable has a value */
} Phase;

typedef struct Call {
    Synth *synth;
    Node *node;
    Phase phase;
    size_t outlet;
    bool is_at_rest;  /* in0 is 0 */
    bool hears_audio; /* a control unit is called for every sample */
    const char *old;  /* $old, of a bus */
    size_t *budget;   /* in PHASE_DECLARATION: how many more units may be written out */
} Call;

typedef struct Operand {
    const char *text;
    Pace pace;
} Operand;

/* The wire of a named input, or NULL if it is a constant of the row or no input. */
Wire *binding_wire(const Call *call, const char *name);

/* An input for a formal of the given type. This may write statements that prepare it. */
Operand binding_of_wire(const Call *call, Wire *wire, FormalType type, char ramp);

Operand binding_of(const Call *call, const char *name, FormalType type);

/* Replaces each $name in a formula by what `bind` gives. */
typedef const char *FormulaBinder(const void *context, const char *name);
const char *formula_expand(Arena *arena, const char *formula, FormulaBinder *bind,
                           const void *context);

/* The formula of the call's unit. */
const char *binding_formula(const Call *call);

#endif
