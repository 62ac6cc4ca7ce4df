/* Look-ups in the list of core opcodes, and the reading of their signatures. */
#include "support/core_opcodes.h"

#include <stdio.h>
#include <string.h>

#define CORE_ROW(id, name, rate, signature, width, dialects, kind) \
    {name, signature, CORE_RATE_##rate, width, CORE_IN_##dialects, CORE_KIND_##kind},
static const CoreOpcodeInfo rows[CORE_OPCODE_COUNT] = {CORE_OPCODES(CORE_ROW)};

/* The three parts of a signature. */
typedef struct Signature {
    const char *required, *optional, *repeated;
    size_t required_count, optional_count, repeated_count;
} Signature;

static Signature signature_of(CoreOpcode opcode)
{
    Signature parts = {.required = rows[opcode].signature};
    parts.required_count = strcspn(parts.required, "|*");
    parts.optional = parts.required + parts.required_count;
    parts.optional += *parts.optional == '|';
    parts.optional_count = strcspn(parts.optional, "*");
    parts.repeated = parts.optional + parts.optional_count;
    parts.repeated += *parts.repeated == '*';
    parts.repeated_count = strlen(parts.repeated);
    return parts;
}

static char formal_letter(CoreOpcode opcode, size_t index)
{
    Signature parts = signature_of(opcode);
    if (index < parts.required_count)
        return parts.required[index];
    index -= parts.required_count;
    if (index < parts.optional_count)
        return parts.optional[index];
    if (parts.repeated_count == 0)
        return 'x';
    return parts.repeated[(index - parts.optional_count) % parts.repeated_count];
}

const CoreOpcodeInfo *core_opcode_info(CoreOpcode opcode)
{
    return &rows[opcode];
}

bool core_opcode_find(const char *name, unsigned dialects, CoreOpcode *opcode)
{
    for (size_t n = 0; n < CORE_OPCODE_COUNT; n++) {
        const CoreOpcodeInfo *row = &rows[n];
        if (row->name[0] == name[0] && (row->dialects & dialects) && strcmp(row->name, name) == 0) {
            *opcode = (CoreOpcode)n;
            return true;
        }
    }
    return false;
}

bool core_has_effect(CoreOpcode opcode)
{
    return rows[opcode].kind == CORE_KIND_EFFECT;
}

CoreFormal core_formal(CoreOpcode opcode, size_t index)
{
    switch (formal_letter(opcode, index)) {
    case 'i':
        return (CoreFormal){.rate = CORE_RATE_I};
    case 'k':
        return (CoreFormal){.rate = CORE_RATE_K};
    case 'a':
        return (CoreFormal){.rate = CORE_RATE_A};
    case 't':
        return (CoreFormal){.rate = CORE_RATE_I, .is_table = true};
    case 'T':
        return (CoreFormal){.rate = CORE_RATE_I, .is_table = true, .is_written = true};
    case 's':
        return (CoreFormal){.rate = CORE_RATE_I, .is_string = true};
    default:
        return (CoreFormal){.rate = CORE_RATE_POLYMORPHIC};
    }
}

bool core_accepts_argument_count(CoreOpcode opcode, size_t count)
{
    Signature parts = signature_of(opcode);
    size_t listed = parts.required_count + parts.optional_count;
    if (count <= listed)
        return count >= parts.required_count;
    return parts.repeated_count > 0 && (count - listed) % parts.repeated_count == 0;
}

void core_describe_argument_count(CoreOpcode opcode, char text[CORE_COUNT_TEXT_SIZE])
{
    Signature parts = signature_of(opcode);
    size_t least = parts.required_count;
    size_t listed = least + parts.optional_count;
    size_t step = parts.repeated_count;
    const size_t size = CORE_COUNT_TEXT_SIZE;

    if (step == 1)
        (void)snprintf(text, size, "at least %zu argument%s", least, least == 1 ? "" : "s");
    else if (step > 1 && listed == least)
        (void)snprintf(text, size, "%zu, %zu, %zu, ... arguments", least, least + step,
                       least + 2 * step);
    else if (step > 1)
        (void)snprintf(text, size, "%zu, or %zu, %zu, %zu, ... arguments", least, listed,
                       listed + step, listed + 2 * step);
    else if (listed == least)
        (void)snprintf(text, size, "%zu argument%s", least, least == 1 ? "" : "s");
    else
        (void)snprintf(text, size, "%zu %s %zu arguments", least, listed == least + 1 ? "or" : "to",
                       listed);
}
