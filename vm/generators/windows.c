/* The window generator, in both dialects. */
#include <math.h>

#include "support/number.h"
#include "vm/generators/builder.h"
#include "vm/kaiser.h"
#include "vm/maths.h"

typedef enum { HAMMING = 1, HANN, BARTLETT, GAUSS, KAISER, BOXCAR } WindowType;

typedef struct Window {
    WindowType type;
    double size;
    double beta, scaled_peak; /* of a Kaiser window */
} Window;

typedef double WindowShape(const Window *window, double x);

static double final_shape(const Window *window, double x)
{
    double middle = (window->size - 1) / 2;
    double offset = middle > 0 ? (x - middle) / middle : 0; /* from -1 to 1 */
    double from_centre = x / window->size - 0.5;
    switch (window->type) {
    case HAMMING:
        return 0.54 + 0.46 * cos(MATHS_PI * offset);
    case HANN:
        return 0.5 + 0.5 * cos(MATHS_PI * offset);
    case BARTLETT:
        return 1 - fabs(offset);
    case GAUSS:
        return exp(-18 * from_centre * from_centre);
    case KAISER:
        return kaiser_window(offset, window->beta, window->scaled_peak);
    default:
        return 1;
    }
}

/* 5.6.11 as printed. It leaves the Hamming and Kaiser windows "to be completed". */
static double draft_shape(const Window *window, double x)
{
    double middle = window->size / 2;
    double variance = sqrt(window->size / 6);
    switch (window->type) {
    case HANN:
        return cos((x - window->size) / window->size * MATHS_PI / 2);
    case BARTLETT:
        return 1 - fabs((middle - x) / middle);
    case GAUSS:
        return exp(-(middle - x) * (middle - x) / (2 * variance)) / sqrt(2 * MATHS_PI * variance);
    default:
        return final_shape(window, x);
    }
}

static bool draw_window(Builder *builder, WindowShape *shape)
{
    if (builder->count != 2 && !builder_expect(builder, 1, 0, "size, type [, p]"))
        return false;
    float type = roundf(builder->arguments[0]);
    if (type < HAMMING || type > BOXCAR)
        return builder_fail(builder, "the type must be from 1 to 6, but is %s",
                            number_text(type).text);

    Window window = {.type = (WindowType)type, .size = builder->size};
    if (window.type == KAISER) {
        if (builder->count < 2)
            return builder_fail(builder, "type 5, the Kaiser window, needs the argument p");
        window.beta = builder->arguments[1] * (builder->size - 1) / 2;
        window.scaled_peak = scaled_bessel(window.beta);
    }
    if (!builder_allocate(builder))
        return false;
    for (uint32_t x = 0; x < builder->table->length; x++)
        builder->table->points[x] = (float)shape(&window, x);
    return true;
}

bool generate_window(Builder *builder)
{
    return draw_window(builder, final_shape);
}

bool generate_draft_window(Builder *builder)
{
    return draw_window(builder, draft_shape);
}
