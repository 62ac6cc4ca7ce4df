/* What differs between the final standard and the 1998 draft. */
#include "support/dialect.h"

static const DialectRules RULES[DIALECT_COUNT] = {
    [DIALECT_FINAL] =
        {
            .name = "final",
            .title = "the final standard",
            .has_later_syntax = true,
            .outbus_gives_width = false,
            .instr_takes_delay = true,
            .outchan_is_own_width = true,
            .unfed_input_width = 1,
            .bare_call_rate = RATE_K,
            .has_draft_generators = false,
            .interpolates_finely = false,
            .dur_follows_changes = true,
            .notes_off_ends_all = false,
            .midi_channel_tags = false,
            .score_line_flags = true,
            .concat_names_tables = true,
            .access_unit_is_list = true,
            .byte_token = true,
            .swaps_number_codes = false,
            .bank_has_length = true,
            .midi_file_length_bits = 32,
        },
    [DIALECT_DRAFT] =
        {
            .name = "draft",
            .title = "the 1998 draft",
            .has_later_syntax = false,
            .outbus_gives_width = true,
            .instr_takes_delay = false,
            .outchan_is_own_width = false,
            .unfed_input_width = 0,
            .bare_call_rate = RATE_I,
            .has_draft_generators = true,
            .interpolates_finely = true,
            .dur_follows_changes = false,
            .notes_off_ends_all = true,
            .midi_channel_tags = true,
            .score_line_flags = false,
            .concat_names_tables = false,
            .access_unit_is_list = false,
            .byte_token = false,
            .swaps_number_codes = true,
            .bank_has_length = false,
            .midi_file_length_bits = 20,
        },
};

const DialectRules *dialect_rules(Dialect dialect)
{
    return &RULES[dialect];
}
