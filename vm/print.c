/* The format comes from the orchestra, so it never reaches the C library: each conversion is taken
 * apart, and the number is laid out here. Every value is a float, also for %d. */
#include "vm/print.h"

#include <math.h>
#include <string.h>

#include "support/text.h"
#include "vm/world.h"

enum { MOST_DIGITS = 99, DEFAULT_PRECISION = 6, NUMBER_SIZE = 160, LINE_SIZE = 512, DECIMAL = 10 };

typedef struct {
    bool is_left_aligned, pads_with_zeros;
    const char *plus; /* what stands before a number that is not negative */
    int width, precision;
    char letter;
} Conversion;

/* Gathers small pieces, so that the host usually gets one call for each printf. */
typedef struct {
    World *world;
    size_t length;
    char text[LINE_SIZE];
} Line;

static void line_flush(Line *line)
{
    if (line->length > 0)
        line->world->scheduler->print(line->world->performance, line->text, line->length);
    line->length = 0;
}

static void line_repeat(Line *line, char character, int count)
{
    for (int n = 0; n < count; n++) {
        if (line->length == LINE_SIZE)
            line_flush(line);
        line->text[line->length++] = character;
    }
}

static void line_append(Line *line, const char *text)
{
    for (; *text; text++)
        line_repeat(line, *text, 1);
}

static int read_count(const char **cursor)
{
    int count = 0;
    for (; **cursor >= '0' && **cursor <= '9'; ++*cursor) {
        count = count * DECIMAL + (**cursor - '0');
        if (count > MOST_DIGITS)
            count = MOST_DIGITS;
    }
    return count;
}

/* Reads what follows a '%'. The letter is 0 at the end of the format. */
static Conversion read_conversion(const char **cursor)
{
    Conversion conversion = {.plus = "", .precision = DEFAULT_PRECISION};
    for (; **cursor && strchr("-+ 0#", **cursor); ++*cursor) {
        conversion.is_left_aligned |= **cursor == '-';
        conversion.pads_with_zeros |= **cursor == '0';
        if (**cursor == '+' || (**cursor == ' ' && !*conversion.plus))
            conversion.plus = **cursor == '+' ? "+" : " ";
    }
    conversion.width = read_count(cursor);
    if (**cursor == '.') {
        ++*cursor;
        conversion.precision = read_count(cursor);
    }
    *cursor += strspn(*cursor, "lh");
    conversion.letter = **cursor;
    if (**cursor)
        ++*cursor;
    return conversion;
}

static void write_digits(char digits[NUMBER_SIZE], const Conversion *conversion, double size)
{
    switch (conversion->letter) {
    case 'f':
        text_format(digits, NUMBER_SIZE, "%.*f", conversion->precision, size);
        break;
    case 'e':
        text_format(digits, NUMBER_SIZE, "%.*e", conversion->precision, size);
        break;
    case 'E':
        text_format(digits, NUMBER_SIZE, "%.*E", conversion->precision, size);
        break;
    case 'g':
        text_format(digits, NUMBER_SIZE, "%.*g", conversion->precision, size);
        break;
    case 'G':
        text_format(digits, NUMBER_SIZE, "%.*G", conversion->precision, size);
        break;
    default:
        text_format(digits, NUMBER_SIZE, "%.0f", size);
    }
}

static void print_number(Line *line, const Conversion *conversion, float value)
{
    if (conversion->letter == 'd' || conversion->letter == 'i')
        value = truncf(value) + 0.0F; /* the sum turns -0 into 0 */
    char digits[NUMBER_SIZE];
    write_digits(digits, conversion, (double)fabsf(value));
    const char *sign = signbit(value) && !isnan(value) ? "-" : conversion->plus;
    int padding = conversion->width - (int)(strlen(sign) + strlen(digits));
    int after = conversion->is_left_aligned ? padding : 0;
    int zeros = conversion->pads_with_zeros ? padding - after : 0;
    line_repeat(line, ' ', padding - after - zeros);
    line_append(line, sign);
    line_repeat(line, '0', zeros);
    line_append(line, digits);
    line_repeat(line, ' ', after);
}

static void print_frame(Line *line, const Call *call, size_t frame)
{
    size_t argument = 1;
    for (const char *cursor = call->site->text ? call->site->text : ""; *cursor;) {
        if (*cursor != '%') {
            line_repeat(line, *cursor++, 1);
            continue;
        }
        cursor++;
        Conversion conversion = read_conversion(&cursor);
        if (conversion.letter == '%') {
            line_append(line, "%");
        } else if (!conversion.letter || !strchr("feEgGdi", conversion.letter)) {
            world_report(line->world, call->site, "printf knows only %%f, %%e, %%g, %%d and %%%%");
            argument++;
        } else if (argument >= call->operand_count) {
            world_report(line->world, call->site, "the format needs more values than it is given");
        } else {
            print_number(line, &conversion, signal_at(call_signal(call, argument++), frame));
        }
    }
}

void print_call(const Call *call, size_t frames)
{
    Line line = {.world = call->voice->world};
    for (size_t frame = 0; frame < frames; frame++) {
        print_frame(&line, call, frame);
        call->out[frame] = 0;
    }
    line_flush(&line);
}
