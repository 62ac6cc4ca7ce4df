/* Reads a synth definition file. scsynth checks nothing, so everything is checked here. */
#include "formats/scgf/file.h"

#include <stdarg.h>
#include <string.h>

#include "support/reader.h"
#include "support/text.h"

enum { LAST_VERSION = 3, FLOAT_SIZE = 4, SHORT_SIZE = 2, SERVER_BLOCK = 64 };

static const char SIGNATURE[] = {'S', 'C', 'g', 'f'};

typedef struct Parse {
    Arena *arena;
    Diagnostics *diagnostics;
    const Source *source;
    Reader reader;
    int32_t version;
    bool failed;
} Parse;

PRINTF_LIKE(3, 4) static void fail(Parse *parse, size_t offset, const char *format, ...)
{
    if (!parse->failed) {
        va_list arguments;
        va_start(arguments, format);
        report_va(parse->diagnostics, SEVERITY_ERROR, position_at(parse->source, offset), format,
                  arguments);
        va_end(arguments);
    }
    parse->failed = true;
}

/* Whether all is well after reading `what`. */
static bool survived(Parse *parse, const char *what)
{
    if (parse->reader.failed)
        fail(parse, parse->reader.offset, "the data ends within %s", what);
    return !parse->failed;
}

/* Counts and indices grew to 32 bits in version 2. */
static size_t number_size(const Parse *parse)
{
    return parse->version >= 2 ? sizeof(int32_t) : sizeof(int16_t);
}

static int32_t read_signed(Parse *parse, size_t size)
{
    return size == sizeof(int32_t) ? reader_s32be(&parse->reader) : reader_s16be(&parse->reader);
}

/* A number of things that take at least `item_size` bytes each; 0 after a failure. */
static size_t read_count(Parse *parse, size_t size, size_t item_size, const char *things)
{
    size_t offset = parse->reader.offset;
    int32_t count = read_signed(parse, size);
    if (parse->reader.failed) {
        fail(parse, offset, "the data ends before the number of %s", things);
    } else if (count < 0) {
        fail(parse, offset, "the number of %s is negative: %d", things, count);
    } else if ((size_t)count > reader_remaining(&parse->reader) / item_size) {
        fail(parse, offset, "%d %s do not fit in the %zu bytes that are left", count, things,
             reader_remaining(&parse->reader));
    }
    return parse->failed ? 0 : (size_t)count;
}

static const char *read_string(Parse *parse)
{
    size_t length = reader_u8(&parse->reader);
    const uint8_t *bytes = reader_bytes(&parse->reader, length);
    if (!bytes)
        return "";
    char *text = arena_allocate(parse->arena, length + 1);
    memcpy(text, bytes, length);
    text_sanitise(text, length);
    return text;
}

static const float *read_floats(Parse *parse, size_t count)
{
    float *values = ARENA_ARRAY(parse->arena, float, count);
    for (size_t i = 0; i < count; i++)
        values[i] = reader_f32be(&parse->reader);
    return values;
}

static void measure_names(Arena *arena, ScgfDefinition *definition)
{
    size_t count = definition->parameter_count;
    size_t *widths = ARENA_ARRAY(arena, size_t, count);
    for (size_t i = 0; i < definition->names.count; i++)
        widths[definition->names.items[i].slot] = 1;
    for (size_t slot = count, next = count; slot-- > 0;) {
        if (widths[slot] > 0) {
            widths[slot] = next - slot;
            next = slot;
        }
    }
    for (size_t i = 0; i < definition->names.count; i++)
        definition->names.items[i].width = widths[definition->names.items[i].slot];
}

static void read_names(Parse *parse, ScgfDefinition *definition)
{
    size_t size = number_size(parse);
    size_t count = read_count(parse, size, 1 + size, "parameter names");
    for (size_t i = 0; i < count; i++) {
        const char *name = read_string(parse);
        size_t offset = parse->reader.offset;
        int32_t slot = read_signed(parse, size);
        if (!survived(parse, "a parameter name"))
            return;
        if (slot < 0 || (size_t)slot >= definition->parameter_count) {
            fail(parse, offset, "'%s' names parameter %d, but there are %zu", name, slot,
                 definition->parameter_count);
            return;
        }
        LIST_PUSH(parse->arena, &definition->names, (ScgfName){name, (size_t)slot, 1});
    }
    measure_names(parse->arena, definition);
}

static void read_input(Parse *parse, const ScgfDefinition *definition, ScgfUnit *unit)
{
    size_t offset = parse->reader.offset;
    int32_t source = read_signed(parse, number_size(parse));
    int32_t index = read_signed(parse, number_size(parse));
    if (!survived(parse, "a unit generator"))
        return;
    size_t place = definition->units.count;
    if (source == SCGF_CONSTANT) {
        if (index < 0 || (size_t)index >= definition->constant_count) {
            fail(parse, offset, "unit %zu (%s) reads constant %d, but there are %zu", place,
                 unit->class_name, index, definition->constant_count);
        }
    } else if (source < 0 || (size_t)source >= place) {
        fail(parse, offset, "unit %zu (%s) reads unit %d, which does not come before it", place,
             unit->class_name, source);
    } else if (index < 0 || (size_t)index >= definition->units.items[source].output_count) {
        fail(parse, offset, "unit %zu (%s) reads output %d of unit %d, which has %zu", place,
             unit->class_name, index, source, definition->units.items[source].output_count);
    }
    LIST_PUSH(parse->arena, &unit->inputs, (ScgfInput){source, (uint32_t)index});
}

static void read_unit(Parse *parse, ScgfDefinition *definition)
{
    size_t size = number_size(parse);
    ScgfUnit unit = {.offset = parse->reader.offset};
    unit.class_name = read_string(parse);
    size_t rate_offset = parse->reader.offset;
    unsigned rate = reader_u8(&parse->reader);
    if (survived(parse, "a unit generator") && rate > SCGF_DEMAND) {
        fail(parse, rate_offset, "unit %zu (%s) has rate %u, which is not one of 0 to %d",
             definition->units.count, unit.class_name, rate, SCGF_DEMAND);
    }
    unit.rate = parse->failed ? SCGF_SCALAR : (ScgfRate)rate;
    size_t input_count = read_count(parse, size, 2 * size, "inputs");
    unit.output_count = read_count(parse, size, 1, "outputs");
    unit.special = reader_s16be(&parse->reader);
    for (size_t i = 0; i < input_count && !parse->failed; i++)
        read_input(parse, definition, &unit);
    /* The rates of the outputs only repeat the unit's. */
    reader_skip(&parse->reader, unit.output_count);
    if (survived(parse, "a unit generator"))
        LIST_PUSH(parse->arena, &definition->units, unit);
}

static void read_variants(Parse *parse, ScgfDefinition *definition)
{
    size_t count =
        read_count(parse, SHORT_SIZE, 1 + FLOAT_SIZE * definition->parameter_count, "variants");
    for (size_t i = 0; i < count && survived(parse, "a variant"); i++) {
        ScgfVariant variant = {.name = read_string(parse)};
        variant.defaults = read_floats(parse, definition->parameter_count);
        LIST_PUSH(parse->arena, &definition->variants, variant);
    }
    survived(parse, "a variant");
}

static void read_clock(Parse *parse, ScgfDefinition *definition)
{
    int32_t block = reader_s32be(&parse->reader);
    reader_skip(&parse->reader, sizeof(int32_t));
    float resampling = reader_f32be(&parse->reader);
    reader_skip(&parse->reader, sizeof(int32_t));
    survived(parse, "the block size and resampling factor");
    definition->has_own_clock = (block != 0 && block != SERVER_BLOCK) || resampling != 1;
}

static void read_graph(Parse *parse, ScgfDefinition *definition)
{
    size_t size = number_size(parse);
    definition->name = read_string(parse);
    survived(parse, "the name of a definition");
    definition->constant_count = read_count(parse, size, FLOAT_SIZE, "constants");
    definition->constants = read_floats(parse, definition->constant_count);
    definition->parameter_count = read_count(parse, size, FLOAT_SIZE, "parameters");
    definition->defaults = read_floats(parse, definition->parameter_count);
    read_names(parse, definition);
    size_t unit_count = read_count(parse, size, 1, "unit generators");
    for (size_t i = 0; i < unit_count && !parse->failed; i++)
        read_unit(parse, definition);
    if (parse->version >= 1)
        read_variants(parse, definition);
}

static ScgfDefinition read_definition(Parse *parse)
{
    ScgfDefinition definition = {.offset = parse->reader.offset};
    if (parse->version < LAST_VERSION) {
        read_graph(parse, &definition);
        return definition;
    }
    /* Version 3 gives the size first, itself included, so that later fields can be skipped. */
    uint32_t size = reader_u32be(&parse->reader);
    if (survived(parse, "the size of a definition") &&
        (size < sizeof size || size - sizeof size > reader_remaining(&parse->reader)))
        fail(parse, definition.offset, "a definition of %u bytes does not fit in the file", size);
    if (!parse->failed) {
        Reader rest = parse->reader;
        parse->reader = reader_slice(&rest, size - sizeof size);
        read_graph(parse, &definition);
        read_clock(parse, &definition);
        parse->reader = rest;
    }
    return definition;
}

bool scgf_recognise(const uint8_t *bytes, size_t size)
{
    /* The zero that begins the version tells it from text that starts with the same letters. */
    return size > sizeof SIGNATURE && memcmp(bytes, SIGNATURE, sizeof SIGNATURE) == 0 &&
           bytes[sizeof SIGNATURE] == 0;
}

bool scgf_read(Arena *arena, Diagnostics *diagnostics, const Source *source, ScgfFile *file)
{
    Parse parse = {arena, diagnostics, source, reader_make(source->bytes, source->size), 0, false};
    if (!reader_match(&parse.reader, SIGNATURE, sizeof SIGNATURE))
        fail(&parse, 0, "a synth definition file starts with \"SCgf\", and this one does not");
    parse.version = reader_s32be(&parse.reader);
    if (survived(&parse, "the version") && (parse.version < 0 || parse.version > LAST_VERSION)) {
        fail(&parse, sizeof SIGNATURE, "version %d is not one of 0 to %d", parse.version,
             LAST_VERSION);
    }
    *file = (ScgfFile){.version = parse.version};
    size_t offset = parse.reader.offset;
    size_t count = read_count(&parse, SHORT_SIZE, 1, "definitions");
    if (count == 0)
        fail(&parse, offset, "the file holds no definition");
    for (size_t i = 0; i < count && !parse.failed; i++)
        LIST_PUSH(arena, &file->definitions, read_definition(&parse));
    if (!parse.failed && reader_remaining(&parse.reader) > 0) {
        report_warning(diagnostics, position_at(source, parse.reader.offset),
                       "%zu bytes after the last definition are ignored",
                       reader_remaining(&parse.reader));
    }
    return !parse.failed;
}
