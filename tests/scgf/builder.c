/* Turns the notation of builder.h into bytes. */
#include "tests/scgf/builder.h"

#include <stdlib.h>
#include <string.h>

#include "tests/translation/pieces.h"

enum { BLOCK = 64 };

typedef struct Parts {
    unsigned width; /* of a count or an index */
    Buffer constants, defaults, names, units;
    size_t name_count, unit_count;
} Parts;

static void put_float(Buffer *out, float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    buffer_append_be(out, bits, sizeof bits);
}

static void put_string(Buffer *out, const char *text, size_t length)
{
    buffer_append_byte(out, (uint8_t)length);
    buffer_append(out, text, length);
}

/* Takes "NAME=1,2,3", and gives what follows it. */
static const char *put_assignment(const char *text, Buffer *name, Buffer *values)
{
    size_t length = strcspn(text, "=");
    put_string(name, text, length);
    char *end = strchr(text, '=');
    do {
        put_float(values, strtof(end + 1, &end));
    } while (*end == ',');
    return end + strspn(end, " ");
}

static void put_parameters(Parts *parts, const char *text)
{
    while (*text) {
        size_t slot = parts->defaults.size / sizeof(float);
        text = put_assignment(text, &parts->names, &parts->defaults);
        buffer_append_be(&parts->names, slot, parts->width);
        parts->name_count++;
    }
}

static const char *put_unit(Parts *parts, const char *text)
{
    static const char RATES[] = "ikad";
    size_t length = strcspn(text, " ");
    put_string(&parts->units, text, length);
    uint8_t rate = (uint8_t)strcspn(RATES, (char[]){text[length + 1], '\0'});
    char *end = NULL;
    long special = strtol(text + length + 2, &end, 10);
    size_t outputs = strtoul(end, &end, 10);
    Buffer inputs = {.arena = test_arena()};
    while (*end == ' ') {
        if (end[1] == '#') {
            buffer_append_be(&inputs, (uint64_t)strtol(end + 2, &end, 10), parts->width);
            buffer_append_be(&inputs, (uint64_t)strtol(end + 1, &end, 10), parts->width);
        } else {
            buffer_append_be(&inputs, UINT64_MAX, parts->width);
            buffer_append_be(&inputs, parts->constants.size / sizeof(float), parts->width);
            put_float(&parts->constants, strtof(end, &end));
        }
    }
    buffer_append_byte(&parts->units, rate);
    buffer_append_be(&parts->units, inputs.size / parts->width / 2, parts->width);
    buffer_append_be(&parts->units, outputs, parts->width);
    buffer_append_be(&parts->units, (uint64_t)special, 2);
    buffer_append(&parts->units, inputs.bytes, inputs.size);
    for (size_t i = 0; i < outputs; i++)
        buffer_append_byte(&parts->units, rate);
    parts->unit_count++;
    return end + 1;
}

static void put_counted(Buffer *out, const Parts *parts, size_t count, const Buffer *items)
{
    buffer_append_be(out, count, parts->width);
    buffer_append(out, items->bytes, items->size);
}

static Buffer build_definition(int version, const Definition *definition)
{
    Buffer empty = {.arena = test_arena()};
    Parts parts = {version >= 2 ? 4 : 2, empty, empty, empty, empty, 0, 0};
    put_parameters(&parts, definition->parameters);
    for (const char *text = definition->units; *text;)
        text = put_unit(&parts, text);
    Buffer out = empty;
    put_string(&out, definition->name, strlen(definition->name));
    put_counted(&out, &parts, parts.constants.size / sizeof(float), &parts.constants);
    put_counted(&out, &parts, parts.defaults.size / sizeof(float), &parts.defaults);
    put_counted(&out, &parts, parts.name_count, &parts.names);
    put_counted(&out, &parts, parts.unit_count, &parts.units);
    if (version >= 1)
        buffer_append_be(&out, definition->variant != NULL, 2);
    if (definition->variant)
        put_assignment(definition->variant, &out, &out);
    if (version >= 3) {
        buffer_append_be(&out, (uint64_t)definition->block_size, 4);
        buffer_append_be(&out, 0, 4);
        put_float(&out, 1);
        buffer_append_be(&out, 0, 4);
        buffer_append_text(&out, "a later field");
    }
    return out;
}

Buffer build_file(int version, const Definition *definitions, size_t count)
{
    Buffer out = {.arena = test_arena()};
    buffer_append_text(&out, "SCgf");
    buffer_append_be(&out, (uint64_t)version, 4);
    buffer_append_be(&out, count, 2);
    for (size_t i = 0; i < count; i++) {
        Buffer definition = build_definition(version, &definitions[i]);
        if (version >= 3)
            buffer_append_be(&out, definition.size + 4, 4);
        buffer_append(&out, definition.bytes, definition.size);
    }
    return out;
}

SaolPiece *file_piece(const Buffer *file)
{
    return legacy_piece("test.scsyndef", file->bytes, file->size);
}

SaolPiece *synth_piece(const char *parameters, const char *units, const char *score)
{
    Buffer file = build_file(2, &(Definition){"synth", parameters, units, NULL, 0}, 1);
    SaolPiece *piece = file_piece(&file);
    test_add_text(piece, NULL, score);
    return piece;
}

float sample_in_block(Rendering sound, size_t block, unsigned channel)
{
    size_t frame = block * BLOCK + BLOCK / 2;
    REQUIRE(frame < sound.frames);
    return sound.samples[frame * sound.channels + channel];
}
