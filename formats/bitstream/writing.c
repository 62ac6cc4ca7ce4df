/* The fields of a stream, none of which may wrap, and the numbering of its symbols (5.8). */
#include "formats/bitstream/writing.h"

#include <inttypes.h>
#include <string.h>

#include "support/number.h"

void writing_fail(StreamWriter *writer, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(writer->diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
    writer->failed = true;
}

void write_bits(StreamWriter *writer, uint32_t value, unsigned count)
{
    buffer_append_bits(writer->out, value, count);
}

void write_flag(StreamWriter *writer, bool flag)
{
    write_bits(writer, flag, 1);
}

void write_float(StreamWriter *writer, float value)
{
    write_bits(writer, float_to_bits(value), FLOAT_BITS);
}

void write_bytes(StreamWriter *writer, const uint8_t *bytes, size_t size)
{
    for (size_t n = 0; n < size; n++)
        write_bits(writer, bytes[n], BYTE_BITS);
}

void write_chunk_start(StreamWriter *writer, ChunkType type)
{
    write_flag(writer, true);
    write_bits(writer, type, CHUNK_TYPE_BITS);
}

void write_count(StreamWriter *writer, uint64_t value, unsigned bits, Position position,
                 const char *what)
{
    if (value > largest_in(bits)) {
        writing_fail(writer, position, "a stream cannot hold %" PRIu64 " %s; the most is %" PRIu64,
                     value, what, largest_in(bits));
    }
    write_bits(writer, (uint32_t)value, bits);
}

static WrittenSymbol *new_symbol(StreamWriter *writer, Map *map, const char *key, const char *name)
{
    WrittenSymbol *symbol = ARENA_NEW(writer->arena, WrittenSymbol);
    *symbol = (WrittenSymbol){.number = (uint32_t)writer->symbol_order.count, .name = name};
    if (symbol->number == largest_in(NAME_COUNT_BITS)) {
        writing_fail(writer, (Position){0},
                     "a stream cannot hold more than %" PRIu64 " different names",
                     largest_in(NAME_COUNT_BITS));
    }
    map_put(writer->arena, map, key, symbol);
    LIST_PUSH(writer->arena, &writer->symbol_order, symbol);
    return symbol;
}

WrittenSymbol *symbol_for(StreamWriter *writer, const char *name)
{
    WrittenSymbol *symbol =
        map_get_span(&writer->symbols, name, strnlen(name, NAME_SIGNIFICANT_LENGTH));
    if (!symbol) {
        symbol = new_symbol(writer, &writer->symbols, name_significant(writer->arena, name), name);
        symbol->is_needed = word_class(name, writer->dialect) != CLASS_NONE;
    }
    return symbol;
}

/* "drums/kick 1.wav" is called kick_1_wav. */
WrittenSymbol *symbol_for_sample(StreamWriter *writer, const char *name)
{
    WrittenSymbol *symbol = map_get(&writer->sample_symbols, name);
    if (symbol)
        return symbol;
    const char *file = strrchr(name, '/') ? strrchr(name, '/') + 1 : name;
    char *identifier =
        arena_format(writer->arena, "%s%s", *file >= '0' && *file <= '9' ? "_" : "", file);
    for (char *at = identifier; *at; at++) {
        bool is_letter = (*at >= 'a' && *at <= 'z') || (*at >= 'A' && *at <= 'Z');
        if (!is_letter && (*at < '0' || *at > '9'))
            *at = '_';
    }
    bool is_free = word_class(identifier, writer->dialect) == CLASS_NONE;
    return new_symbol(writer, &writer->sample_symbols, name, is_free ? identifier : "");
}

/* Names are cut to fit, and of two that then agree only the first is kept. */
void write_symbol_table(StreamWriter *writer, bool keeps_names)
{
    size_t count = writer->symbol_order.count;
    while (!keeps_names && count > 0 && !writer->symbol_order.items[count - 1]->is_needed)
        count--;
    if (count == 0 || writer->failed)
        return;
    write_chunk_start(writer, CHUNK_SYMBOLS);
    write_bits(writer, (uint32_t)count, NAME_COUNT_BITS);
    Map taken = {0};
    for (size_t n = 0; n < count; n++) {
        const WrittenSymbol *symbol = writer->symbol_order.items[n];
        size_t length =
            keeps_names || symbol->is_needed ? strnlen(symbol->name, LONGEST_SYMBOL_NAME) : 0;
        if (map_get_span(&taken, symbol->name, length))
            length = 0;
        map_put(writer->arena, &taken, arena_substring(writer->arena, symbol->name, length),
                writer);
        write_bits(writer, (uint32_t)length, NAME_LENGTH_BITS);
        write_bytes(writer, (const uint8_t *)symbol->name, length);
    }
}
