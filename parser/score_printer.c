/* Events as the lines of a score (5.7.2). */
#include "parser/printer.h"
#include "support/number.h"

static void print_numbers(Buffer *out, const float *numbers, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        buffer_append_byte(out, ' ');
        buffer_append_text(out, number_text(numbers[n]).text);
    }
}

static void print_table(Buffer *out, const TableEvent *table)
{
    buffer_format(out, " table %s %s", table->name,
                  table->destroys ? "destroy" : generator_name(table->generator));
    if (table->destroys || table->number_count == 0)
        return;
    print_numbers(out, table->numbers, 1);
    if (table->sample_name) {
        buffer_append_byte(out, ' ');
        print_string(out, table->sample_name);
    }
    print_numbers(out, table->numbers + 1, table->number_count - 1);
    for (size_t n = 0; n < table->table_count; n++)
        buffer_format(out, " %s", table->tables[n]);
}

void print_score_line(Buffer *out, const Event *event)
{
    if (event->high_priority && event->kind != EVENT_END)
        buffer_append_text(out, "* ");
    if (event->kind == EVENT_NOTE && event->note.label)
        buffer_format(out, "%s: ", event->note.label);
    buffer_append_text(out, number_text((float)event->time).text);

    if (event->kind == EVENT_NOTE) {
        buffer_format(out, " %s", event->note.instrument);
        print_numbers(out, &event->note.duration, 1);
        print_numbers(out, event->note.fields, event->note.field_count);
    } else if (event->kind == EVENT_CONTROL) {
        if (event->control.label)
            buffer_format(out, " %s", event->control.label);
        buffer_format(out, " control %s", event->control.variable);
        print_numbers(out, &event->control.value, 1);
    } else if (event->kind == EVENT_TABLE) {
        print_table(out, &event->table);
    } else if (event->kind == EVENT_TEMPO) {
        buffer_append_text(out, " tempo");
        print_numbers(out, &event->tempo, 1);
    } else {
        buffer_append_text(out, " end");
    }
    buffer_append_byte(out, '\n');
}
