/* The two editions of Structured Audio, and the one table of how they differ.
 *
 * Code asks this table for a rule and never compares a Dialect. Words, core opcodes and
 * wavetable generators are lists of their own, whose rows each carry a DialectSet. */
#ifndef SAOL_SUPPORT_DIALECT_H
#define SAOL_SUPPORT_DIALECT_H

#include <stdbool.h>
#include <stdint.h>

#include "support/rate.h"

typedef enum {
    DIALECT_FINAL, /* ISO/IEC 14496-3:1999 with its two corrigenda */
    DIALECT_DRAFT, /* the Final Committee Draft of 1998 */
    DIALECT_COUNT
} Dialect;

typedef enum {
    IN_FINAL = 1 << DIALECT_FINAL,
    IN_DRAFT = 1 << DIALECT_DRAFT,
    IN_BOTH = IN_FINAL | IN_DRAFT
} DialectSet;

typedef struct {
    const char *name;  /* as --dialect spells it */
    const char *title; /* for messages */

    /* The language. */
    bool has_later_syntax;      /* interp, preset lists, template presets and bus widths */
    bool outbus_gives_width;    /* to a bus that no route or send gives one */
    bool instr_takes_delay;     /* `instr name(delay, duration, ...)`, or the duration first */
    bool outchan_is_own_width;  /* in an instrument: its own output width, or the orchestra's */
    uint32_t unfed_input_width; /* `inchan` of an instrument that no bus feeds */
    Rate bare_call_rate;        /* of a polymorphic call that nothing else gives a rate */
    bool has_draft_generators;  /* see generator_in_draft */
    bool interpolates_finely;   /* when there is no `interp` parameter */

    /* The scheduler. */
    bool dur_follows_changes; /* `dur` follows `extend` and tempo changes, or is constant */
    bool notes_off_ends_all;  /* All Notes Off destroys every note, whatever it extends */
    bool midi_channel_tags;   /* a note starts every instrument tagged with its channel */

    /* The bitstream. */
    bool score_line_flags;    /* has_time, use_if_late and high_priority exist */
    bool concat_names_tables; /* a `concat` score line carries symbols */
    bool access_unit_is_list; /* or holds exactly one event */
    bool byte_token;          /* small integers have a token of their own */
    bool swaps_number_codes;  /* some streams exchange the codes of reals and integers */
    bool bank_has_length;     /* a bank is a counted blob, or inline chunks */
    uint32_t midi_file_length_bits;
} DialectRules;

const DialectRules *dialect_rules(Dialect dialect);

static inline bool dialect_in(Dialect dialect, DialectSet set)
{
    return ((unsigned)set >> (unsigned)dialect & 1U) != 0;
}

static inline Dialect dialect_other(Dialect dialect)
{
    return dialect == DIALECT_FINAL ? DIALECT_DRAFT : DIALECT_FINAL;
}

#endif
