/* One definition on its way to an instrument: its units as nodes, their outputs as wires, and the
 * code written so far. The files that translate one aspect each share this. */
#ifndef SAOL_FORMATS_SCGF_SYNTH_H
#define SAOL_FORMATS_SCGF_SYNTH_H

#include "formats/scgf/file.h"
#include "formats/scgf/forms.h"
#include "formats/scgf/ugens.h"
#include "formats/translation/translator.h"
#include "support/buffer.h"
#include "support/map.h"

enum { SCGF_SAMPLING_RATE = 48000, SCGF_BLOCK = 64, SCGF_OUTPUTS = 2 };

/* When a value is worked out. scsynth runs units in one order whatever their rates, but SAOL runs
 * the k-pass before the a-pass. So a control unit that depends on audio is "late": it runs in the
 * a-pass, on the first sample of each block. */
typedef enum Pace { PACE_SCALAR, PACE_CONTROL, PACE_LATE, PACE_AUDIO } Pace;

/* The ways in which a control signal moves to its new value over a block. */
typedef enum Ramp { RAMP_PLAIN, RAMP_AHEAD, RAMP_STAIRS, RAMP_COUNT } Ramp;

typedef struct Node Node;
typedef struct Wire Wire;

typedef struct Parameter {
    const char *name;     /* as in the file */
    const char *field;    /* the value at the start */
    const char *variable; /* the value now, which control lines set */
    const char *keyed;    /* what `field` is for a key: an expression */
    float value;
    bool is_read;
} Parameter;

/* An output of a node, or a constant. Its texts are SAOL operands. */
struct Wire {
    Node *node; /* NULL for a constant */
    Pace pace;
    const char *value, *start;
    const char *held, *ramped[RAMP_COUNT]; /* made when first wanted */
    Wire *start_source;                    /* the wire whose start-up value it has */
    Wire *buffer;                          /* the wire whose buffer it stands for */
    Parameter *parameter;
    bool is_known; /* `number` is its value while the parameters are as the score first sets them */
    float number;
};

struct Node {
    const ScgfUnit *unit;
    const Ugen *ugen;
    UgenShape shape;
    Pace pace;
    const char *name; /* what its variables are named after */
    Wire **inputs, *outputs;
    bool is_live, needs_start;
    bool is_steady;              /* it has a memory, but provably keeps its start-up value */
    const char *done;            /* its done flag, or NULL */
    const char *table, *opening; /* of an envelope or a local buffer */
    size_t stream;               /* its place in the table of streams, or 0 */
};

typedef struct Bus {
    int32_t number;
    const char *variable;
    const char *past; /* audio: its last block, once that is read; control: its first value */
    bool is_written;  /* by an input, or by a unit so far */
} Bus;

typedef LIST(Bus) BusList;
typedef LIST(const char *) TextList;

/* LocalIn and LocalOut of one rate. */
typedef struct LocalLoop {
    TextList variables;
    const Node *reader;
    bool is_written; /* by a unit so far */
} LocalLoop;

/* What the instruments of one translation share. */
typedef struct Orchestra {
    Arena *arena;
    const TranslatorInput *input;
    const TranslationOptions *options;
    Forms *forms;
    Names *names;
    bool *setting_is_used;
    bool *buffer_is_used;
    TextList stream_steps; /* the statement for each kind of stream node */
    bool has_presets;      /* an instrument has taken the MIDI programs */
    bool failed;
} Orchestra;

typedef enum Role {
    ROLE_NOTE,  /* started by a score, with the parameters as its fields */
    ROLE_KEY,   /* started by a key and a velocity */
    ROLE_EFFECT /* runs throughout, and hears the input */
} Role;

typedef struct Synth {
    Arena *arena;
    Orchestra *orchestra;
    const ScgfDefinition *definition;
    Role role;
    const char *name;
    bool has_fixed_parameters; /* no control line can reach it, so only the gate ever changes */
    bool reads_done_flags;
    Names *names;
    Node *nodes;
    LIST(Parameter *) parameters;
    Map parameters_by_name;
    BusList audio_buses, control_buses;
    LocalLoop audio_loop, control_loop;
    LIST(Node *) local_buffers;
    LIST(float) stream_points;
    TextList ivars, ksigs, asigs;
    Writer *tables, *before, *body, *after;
    bool in_first_sample; /* `body` is within "if (frame == 0)" */
    bool uses_frame, uses_ramp[RAMP_COUNT];
    bool uses_no_buffer, uses_buffer_map;
    bool ends_in_k_pass, ends_in_a_pass;
    bool reaches_output;
    const Node *unfed_reader; /* an In whose bus nothing has written */
} Synth;

/* Names and variables */

/* A free name near `wanted` that is no opcode's. */
const char *orchestra_claim(Orchestra *orchestra, Names *names, const char *wanted);

/* Declares a variable for values of the given pace, and gives its name. */
const char *synth_variable(Synth *synth, Pace pace, size_t width, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* An element of such a variable. */
const char *synth_element(const Synth *synth, const char *variable, size_t width, size_t index);

/* A number that can stand beside any operator. */
const char *synth_number(const Synth *synth, float value);

/* Code */

/* Where to write the next statement of the given pace. */
Writer *synth_body(Synth *synth, Pace pace);

/* The place of a sample in its block, and how much of a ramp is still to go there. */
const char *synth_frame(Synth *synth);
const char *synth_ramp_left(Synth *synth, Ramp ramp);

void synth_error(Synth *synth, const Node *node, const char *format, ...) PRINTF_LIKE(3, 4);

/* Wires */

/* Makes the nodes and wires, and finds their paces and which of them matter. */
void synth_wire_up(Synth *synth);

/* The value in the start-up pass. Asking for it has it worked out. */
const char *wire_start(Synth *synth, Wire *wire);

const char *wire_value(Synth *synth, Wire *wire);

/* The same, but of audio only the first sample of each block. */
const char *wire_held(Synth *synth, Wire *wire);

const char *wire_ramped(Synth *synth, Wire *wire, Ramp ramp);

/* The value for the k-pass. Of a wire from the a-pass, that is the last block's. */
const char *wire_for_k_pass(Synth *synth, Wire *wire);

#endif
