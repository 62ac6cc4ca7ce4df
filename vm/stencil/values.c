/* Finds, loads and stores the parts of bytecode registers. */
#include <float.h>

#include "vm/stencil/unit.h"

#define EVERY_LANE(x)                                  \
    {                                                  \
        x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x \
    }

static const _Alignas(64) StencilConstants CONSTANTS = {
    .zero = EVERY_LANE(0),
    .one = EVERY_LANE(1),
    .largest = EVERY_LANE(FLT_MAX),
    .sign = EVERY_LANE(UINT32_C(1) << 31),
    .magnitude = EVERY_LANE(INT32_MAX),
    .to_sign = {31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16},
    .half = 0.5,
};

void value_find_constants(const StencilUnit *unit)
{
    x86_load_address(unit->out, AT_CONSTANTS, (uintptr_t)&CONSTANTS);
}

X86Operand value_home(const StencilUnit *unit, uint32_t reg, unsigned part)
{
    if (unit->homes) {
        X86Operand home = unit->homes[reg].first_part;
        home.offset += part * unit->homes[reg].part_bytes;
        return home;
    }
    size_t floats = unit->is_in_lanes ? (size_t)reg * LANES + (size_t)part * PART_LANE_COUNT : reg;
    return x86_memory(AT_REGISTERS, floats * sizeof(float));
}

X86Operand value_at(const StencilUnit *unit, uint32_t reg, unsigned part)
{
    if (unit->registers[reg].pin || reg == unit->held)
        return x86_register(value_target(unit, reg, part));
    return value_home(unit, reg, part);
}

void value_move(const StencilUnit *unit, unsigned target, X86Operand source)
{
    if (source.is_memory)
        x86_vector(unit->out, sized(unit, V_LOAD), target, 0, source);
    else if (source.base != target)
        x86_vector(unit->out, packed(unit, V_COPY), target, 0, source);
}

void value_store(const StencilUnit *unit, X86Operand target, unsigned source)
{
    x86_vector(unit->out, sized(unit, V_STORE), source, 0, target);
}

unsigned value_in_register(const StencilUnit *unit, uint32_t reg, unsigned part, unsigned scratch)
{
    X86Operand place = value_at(unit, reg, part);
    if (!place.is_memory)
        return place.base;
    value_move(unit, scratch, place);
    return scratch;
}

X86Operand value_whole(const StencilUnit *unit, uint32_t reg, unsigned part, unsigned scratch)
{
    return unit->is_in_lanes ? value_at(unit, reg, part)
                             : x86_register(value_in_register(unit, reg, part, scratch));
}

unsigned value_target(const StencilUnit *unit, uint32_t reg, unsigned part)
{
    unsigned pin = unit->registers[reg].pin;
    return (pin ? pin : HELD) + part;
}

void value_written(StencilUnit *unit, uint32_t reg)
{
    if (unit->registers[reg].pin)
        return;
    for (unsigned part = 0; part < unit_parts(unit); part++)
        value_store(unit, value_home(unit, reg, part), HELD + part);
    unit->held = reg;
}

void value_compare(const StencilUnit *unit, unsigned target, unsigned first, X86Operand second,
                   X86Comparison comparison)
{
    x86_vector(unit->out, sized(unit, V_COMPARE), unit->is_wide ? mask_register(target) : target,
               first, second);
    x86_byte(unit->out, comparison);
}

void value_not_finite(const StencilUnit *unit, unsigned target, unsigned value)
{
    x86_vector(unit->out, packed(unit, V_AND), target, value, CONSTANT(magnitude));
    value_compare(unit, target, target, CONSTANT(largest), IS_NOT_LESS_EQUAL);
}
