/* Arrays, tables and calls in lanes, where each voice has memory of its own. Indices are checked
 * a vector at a time; if any is unusual, the lanes go one by one. Compiled once for each SIMD
 * level.
 */
#include "vm/engines/rows.h"
#include "vm/opcodes/linear.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): `lane` is declared here */
#define EACH_LANE(lane, active)                                                                    \
    for (uint32_t rest = (active), lane = 0; rest && (lane = (uint32_t)__builtin_ctz(rest), true); \
         rest &= rest - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

typedef union {
    Ints vectors[ROW_VECTORS];
    uint32_t of[LANES];
} LaneIndices;

static inline float *row(const Run *run, uint32_t reg)
{
    return run->rows + (size_t)reg * LANES;
}

static inline Floats *row_vectors(const Run *run, uint32_t reg)
{
    return (Floats *)row(run, reg);
}

/* As index_round. Where there is no such element, `*is_inside` is clear and the result is 0. */
static inline Ints round_indices(Floats index, Floats width, Ints *is_inside)
{
    Floats whole = floats_round_in(index);
    whole += floats_truth(index - whole >= 0.5F);
    *is_inside = (index >= 0) & (whole < width);
    return ints_from_floats((Floats)((Ints)whole & *is_inside));
}

static bool find_elements(const Instruction *at, const Run *run, uint32_t active,
                          LaneIndices *elements)
{
    const Array *array = at->array;
    uint32_t inside = 0;
    EACH_VECTOR
    {
        Ints is_inside;
        Ints element = round_indices(row_vectors(run, at->a)[v], floats_splat((float)array->width),
                                     &is_inside);
        if (at->op != OP_INDEX) {
            Floats offset = row_vectors(run, at->b)[v];
            is_inside &=
                (offset >= 0) & (offset + floats_from_ints(element) < (float)array->extent);
            element += ints_from_floats((Floats)((Ints)offset & is_inside));
        }
        elements->vectors[v] = element;
        inside |= lane_bits(is_inside, v);
    }
    return (active & ~inside) == 0;
}

/* A full batch needs no search for its active lanes. */
static bool use_fixed_element(const Instruction *at, const Run *run, uint32_t active)
{
    float *const *frames = run->cache->frames;
    size_t base = at->array->base;
    if (at->op == OP_STORE) {
        EACH_LANE(lane, active)
        {
            frames[lane][base] = row(run, at->c)[lane];
        }
    } else if (at->op == OP_LOAD && active == (1U << LANES) - 1) {
        EACH_VECTOR
        {
            Floats values;
#pragma GCC unroll 16
            for (unsigned lane = 0; lane < SIMD_WIDTH; lane++)
                values[lane] = frames[v * SIMD_WIDTH + lane][base];
            row_vectors(run, at->out)[v] = values;
        }
    } else if (at->op == OP_LOAD) {
        EACH_LANE(lane, active)
        {
            row(run, at->out)[lane] = frames[lane][base];
        }
    }
    return at->op != OP_INDEX;
}

static bool use_array(const Instruction *at, const Run *run, uint32_t active)
{
    LaneIndices elements;
    if (at->array->space != SPACE_FRAME)
        return false;
    if (at->array->is_fixed)
        return use_fixed_element(at, run, active);
    if (!find_elements(at, run, active, &elements))
        return false;
    float *const *frames = run->cache->frames;
    size_t base = at->array->base;
    if (at->op == OP_INDEX) {
        EACH_VECTOR
        {
            row_vectors(run, at->out)[v] = floats_from_ints(elements.vectors[v]);
        }
    } else if (at->op == OP_LOAD) {
        float *out = row(run, at->out);
        EACH_LANE(lane, active)
        {
            out[lane] = frames[lane][base + elements.of[lane]];
        }
    } else {
        const float *values = row(run, at->c);
        EACH_LANE(lane, active)
        {
            frames[lane][base + elements.of[lane]] = values[lane];
        }
    }
    return true;
}

static RARELY_CALLED void look_up_tables(const Run *run, uint32_t slot, LaneTables *tables)
{
    tables->slot = slot;
    tables->writable = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        const Table *table = run->voices[lane < run->voice_count ? lane : 0]->tables[slot];
        tables->points[lane] = table->points;
        tables->lengths[lane] =
            table->length <= (uint32_t)FLOAT_WHOLE_FROM ? (float)table->length : 0;
        tables->writable |= (uint32_t)table->writable << lane;
    }
}

/* NULL unless the active lanes all name the same slot. */
static inline const LaneTables *tables_of(const Instruction *at, const Run *run, uint32_t active)
{
    float slot = row(run, at->b)[__builtin_ctz(active)];
    uint32_t same = 0;
    EACH_VECTOR
    {
        same |= lane_bits(row_vectors(run, at->b)[v] == slot, v);
    }
    if (active & ~same)
        return NULL;
    LaneCache *cache = run->cache;
    uint32_t entry = whole(slot) % CACHED_TABLES;
    if (!(cache->known >> entry & 1U) || cache->tables[entry].slot != whole(slot)) {
        look_up_tables(run, whole(slot), &cache->tables[entry]);
        cache->known |= UINT64_C(1) << entry;
    }
    return &cache->tables[entry];
}

/* As linear_read_lanes, with a table for each lane. */
static inline Floats read_between(float *const *points, Indices indices, Floats fractions)
{
    const float *places[SIMD_WIDTH];
#pragma GCC unroll 16
    for (size_t lane = 0; lane < SIMD_WIDTH; lane++)
        places[lane] = points[lane] + indices.of[lane];
    return linear_read_places(places, fractions);
}

static bool read_tables(const Instruction *at, const Run *run, uint32_t active)
{
    const LaneTables *tables = tables_of(at, run, active);
    if (!tables)
        return false;
    Floats values[ROW_VECTORS];
    uint32_t usual = 0;
    EACH_VECTOR
    {
        Floats index = row_vectors(run, at->a)[v];
        Ints is_inside = (index >= 0) & (index < floats_load(tables->lengths + v * SIMD_WIDTH));
        index = (Floats)((Ints)index & is_inside);
        Ints point = ints_from_floats(index);
        values[v] = read_between(tables->points + v * SIMD_WIDTH, indices_of((Words)point),
                                 index - floats_from_ints(point));
        usual |= lane_bits(is_inside & floats_are_finite(values[v]), v);
    }
    if (active & ~usual)
        return false;
    EACH_VECTOR
    {
        row_vectors(run, at->out)[v] = values[v];
    }
    return true;
}

static bool write_tables(const Instruction *at, const Run *run, uint32_t active)
{
    const LaneTables *tables = tables_of(at, run, active);
    if (!tables)
        return false;
    LaneIndices points;
    uint32_t inside = 0;
    uint32_t at_start = 0;
    EACH_VECTOR
    {
        Ints is_inside;
        points.vectors[v] = round_indices(
            row_vectors(run, at->a)[v], floats_load(tables->lengths + v * SIMD_WIDTH), &is_inside);
        inside |= lane_bits(is_inside, v);
        at_start |= lane_bits(points.vectors[v] == 0, v);
    }
    if (active & ~(inside & tables->writable))
        return false;
    const float *values = row(run, at->c);
    EACH_LANE(lane, active)
    {
        tables->points[lane][points.of[lane]] = values[lane];
    }
    EACH_LANE(lane, active & at_start)
    {
        tables->points[lane][whole(tables->lengths[lane])] = values[lane];
    }
    return true;
}

/* A lane looks like a frame whose registers lie far apart, so an opcode can use it as it is. */
static void call_each(const Instruction *at, const Run *run, uint32_t active)
{
    const CallSite *target = at->call;
    if (target->in_lanes) {
        LaneCall all = {run->voices, run->rows, target->lane_operands, row(run, at->out),
                        target->state_offset};
        active = target->in_lanes[SIMD_BUILT_LEVEL](&all, active);
    }
    CallFunction *function = target->run[SIMD_BUILT_LEVEL];
    Call call = call_at(at);
    call.operands = target->lane_operands;
    call.out_stride = LANES;
    float *rows = run->rows;
    float *out = row(run, at->out);
    const float *states = row(run, at->a);
    EACH_LANE(lane, active)
    {
        uint32_t state = whole(states[lane]);
        call.voice = run->voices[lane];
        call.state =
            call.voice->states + target->state_offset + (size_t)state * target->state_bytes;
        call.state_index = target->first_state + state;
        call.frame = rows + lane;
        call.out = out + lane;
        function(&call, 1);
    }
    if (target->has_effect)
        run->cache->known = 0;
}

static void one_by_one(const Instruction *at, const Run *run, uint32_t active)
{
    float *out = row(run, at->out);
    EACH_LANE(lane, active)
    {
        Voice *voice = run->voices[lane];
        float a = row(run, at->a)[lane];
        float b = row(run, at->b)[lane];
        if (at->op == OP_STORE) {
            step_store(at, voice, a, b, row(run, at->c)[lane]);
        } else if (at->op == OP_TABLE_WRITE) {
            step_table_write(at, voice, a, b, row(run, at->c)[lane]);
            run->cache->known = 0; /* the table may have moved */
        } else if (at->op == OP_CHECK) {
            step_check(at, voice, a);
        } else {
            out[lane] = step_read(at, voice, a, b);
        }
    }
}

void SIMD_NAME(step_lanes)(const Instruction *instruction, Run *run, size_t where)
{
    const Instruction *at = instruction;
    uint32_t active = (uint32_t)where;
    bool is_done = true;
    switch (at->op) {
    case OP_MATHS:
        maths_block(at->c, SIMD_BUILT_LEVEL)(row(run, at->a), row(run, at->b), row(run, at->out),
                                             LANES);
        break;
    case OP_CALL:
        call_each(at, run, active);
        break;
    case OP_TABLE_READ:
        is_done = read_tables(at, run, active);
        break;
    case OP_TABLE_WRITE:
        is_done = write_tables(at, run, active);
        break;
    default:
        is_done = at->op != OP_CHECK && use_array(at, run, active);
    }
    if (!is_done)
        one_by_one(at, run, active);
}
