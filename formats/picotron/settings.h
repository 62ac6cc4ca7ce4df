/* The part of an instrument that runs once a tick: its envelopes and its nodes' parameters. A
 * statement is written when its value is first asked for, so none is unused, and a value that
 * never changes is just a number. */
#ifndef SAOL_FORMATS_PICOTRON_SETTINGS_H
#define SAOL_FORMATS_PICOTRON_SETTINGS_H

#include "formats/picotron/bank.h"
#include "formats/translation/writer.h"
#include "support/buffer.h"

typedef struct PicotronValue {
    const char *text; /* a variable or a number; NULL until it is known */
    bool is_constant, is_whole;
    float number; /* if it is constant */
} PicotronValue;

typedef struct PicotronSettings {
    Arena *arena;
    const PicotronInstrument *instrument;
    Writer *tables, *statements;
    Buffer variables; /* their names, with commas between */
    PicotronValue values[PICOTRON_NODES][PICOTRON_PARAMETERS], ratios[PICOTRON_NODES];
    const char *envelopes[PICOTRON_ENVELOPES][2]; /* by whether they continue */
} PicotronSettings;

PicotronSettings *picotron_settings(Arena *arena, const PicotronInstrument *instrument);

/* Declares a variable and assigns `expression` to it. Gives `name`. */
const char *picotron_set(PicotronSettings *settings, const char *name, const char *expression);

/* Such as "osc1" or "filter3"; the node's variables start with it. */
const char *picotron_node_name(const PicotronSettings *settings, unsigned node);

/* A parameter, combined with its parent's. */
PicotronValue picotron_value(PicotronSettings *settings, unsigned node, unsigned parameter);

/* What an oscillator's frequency is multiplied by. */
PicotronValue picotron_ratio(PicotronSettings *settings, unsigned node);

#endif
