/* Draws an analysis with cairo: the waveform above, and below it the spectrogram, on a
 * logarithmic frequency axis. */
#include "cli/plot.h"

#include <cairo.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/analysis.h"
#include "cli/optional_library.h"
#include "cli/terminal.h"

/* clang-format off */
#define CAIRO_FUNCTIONS(X) \
    X(cairo_create) X(cairo_destroy) X(cairo_fill) X(cairo_image_surface_create) \
    X(cairo_move_to) X(cairo_rectangle) X(cairo_restore) X(cairo_rotate) \
    X(cairo_save) X(cairo_set_font_size) X(cairo_set_source_rgb) X(cairo_show_text) \
    X(cairo_surface_destroy) X(cairo_surface_write_to_png_stream) X(cairo_text_extents) \
    X(cairo_translate) X(cairo_image_surface_get_data) X(cairo_image_surface_get_stride) \
    X(cairo_surface_flush) X(cairo_surface_mark_dirty)
/* clang-format on */

static struct {
    CAIRO_FUNCTIONS(LIBRARY_POINTER)
} cairo;

enum {
    WIDTH = 1200,
    HEIGHT = 760,
    LEFT = 80,
    SPAN = 1024,
    WAVE_TOP = 44,
    WAVE_HEIGHT = 250,
    SPECTRUM_TOP = 314,
    SPECTRUM_HEIGHT = 390,
    KEY_LEFT = LEFT + SPAN + 16,
    KEY_WIDTH = 14,
    GAP = 10,
    TICK = 5,
    FONT_SIZE = 13,
    AXIS_TITLE_LEFT = 22,
    RANGE_DB = 100,
    KEY_STEP_DB = 20,
    LOWEST_HZ = 30,
    MOST_TIME_TICKS = 12,
    SHORT_WINDOW = 512,
    LABEL_BYTES = 160,
};

typedef struct Colour {
    double red, green, blue;
} Colour;

static const Colour PAPER = {1, 1, 1}, INK = {0.13, 0.13, 0.16}, PANEL = {0.95, 0.95, 0.96},
                    OUTLINE = {0.45, 0.62, 0.85}, BODY = {0.13, 0.3, 0.62};

struct Plot {
    Analysis *analysis;
    unsigned rate;
    size_t columns;
    cairo_surface_t *surface;
    cairo_t *pen;
};

Plot *plot_create(unsigned rate, unsigned channels, double expected_seconds)
{
    if (!library_open("libcairo.so.2", "--plot",
                      (const char *[]){CAIRO_FUNCTIONS(LIBRARY_NAME) NULL}, &cairo))
        return NULL;
    Plot *plot = calloc(1, sizeof *plot);
    bool is_short = expected_seconds > 0 && expected_seconds < 1;
    Analysis *analysis = analysis_create(channels, is_short ? SHORT_WINDOW : LONGEST_WINDOW);
    if (!plot || !analysis) {
        print_error("out of memory");
        analysis_destroy(analysis);
        free(plot);
        return NULL;
    }
    *plot = (Plot){.analysis = analysis, .rate = rate};
    return plot;
}

void plot_destroy(Plot *plot)
{
    if (plot)
        analysis_destroy(plot->analysis);
    free(plot);
}

void plot_add(Plot *plot, const float *samples, size_t frames)
{
    analysis_add(plot->analysis, samples, frames);
}

static void fill(const Plot *plot, Colour colour, double x, double y, double width, double height)
{
    cairo.cairo_set_source_rgb(plot->pen, colour.red, colour.green, colour.blue);
    cairo.cairo_rectangle(plot->pen, x, y, width, height);
    cairo.cairo_fill(plot->pen);
}

/* `alignment` is 0 for the text's left end at x, and 1 for its right end. */
static void label(const Plot *plot, double x, double y, double alignment, const char *text)
{
    cairo_text_extents_t extents;
    cairo.cairo_text_extents(plot->pen, text, &extents);
    cairo.cairo_set_source_rgb(plot->pen, INK.red, INK.green, INK.blue);
    cairo.cairo_move_to(plot->pen, x - extents.x_advance * alignment, y + FONT_SIZE / 3.0);
    cairo.cairo_show_text(plot->pen, text);
}

static void label_number(const Plot *plot, double x, double y, double alignment, double number)
{
    char text[LABEL_BYTES];
    snprintf(text, sizeof text, "%g", number);
    label(plot, x, y, alignment, text);
}

static void label_upright(const Plot *plot, double x, double y, const char *text)
{
    cairo.cairo_save(plot->pen);
    cairo.cairo_translate(plot->pen, x, y);
    cairo.cairo_rotate(plot->pen, -M_PI / 2);
    label(plot, 0, 0, 0.5, text);
    cairo.cairo_restore(plot->pen);
}

static void tick_left(const Plot *plot, double y, double number)
{
    fill(plot, INK, LEFT - TICK, floor(y), TICK, 1);
    label_number(plot, LEFT - GAP, y, 1, number);
}

/* The columns under one pixel run from this to the next pixel's, and are at least one. */
static size_t first_column(const Plot *plot, size_t x)
{
    return x * plot->columns / SPAN;
}

static size_t last_column(const Plot *plot, size_t x)
{
    size_t first = first_column(plot, x), next = first_column(plot, x + 1);
    return next > first ? next - 1 : first;
}

static void draw_lane(const Plot *plot, unsigned lane, double top, double height)
{
    static const char *const titles[][MOST_LANES] = {{"amplitude"}, {"left", "right"}};
    double scale = height / 2, middle = top + scale;
    fill(plot, PANEL, LEFT, top, SPAN, height);
    for (size_t x = 0; x < SPAN && plot->columns; x++) {
        double low = 1, high = -1, energy = 0, frames = 0;
        for (size_t i = first_column(plot, x); i <= last_column(plot, x); i++) {
            const Column *column = &plot->analysis->columns[i];
            low = fmin(low, column->low[lane]);
            high = fmax(high, column->high[lane]);
            energy += column->energy[lane];
            frames += (double)column->frames;
        }
        double level = sqrt(energy / frames), above = fmin(level, high), below = fmax(-level, low);
        fill(plot, OUTLINE, LEFT + (double)x, middle - high * scale - 0.5, 1,
             (high - low) * scale + 1);
        fill(plot, BODY, LEFT + (double)x, middle - above * scale, 1, (above - below) * scale);
    }
    for (int amplitude = -1; amplitude <= 1; amplitude++)
        tick_left(plot, middle - amplitude * (scale - 1), amplitude);
    label_upright(plot, AXIS_TITLE_LEFT, middle, titles[plot->analysis->lanes - 1][lane]);
}

/* From 0, black, through violet and orange to 1, pale yellow: lighter is always louder. */
static Colour heat(double level)
{
    static const Colour stops[] = {{0, 0, 0.03},      {0.2, 0.06, 0.42},  {0.55, 0.15, 0.48},
                                   {0.88, 0.3, 0.34}, {0.99, 0.62, 0.33}, {1, 0.98, 0.78}};
    size_t last = COUNT_OF(stops) - 1;
    double place = fmin(fmax(level, 0), 1) * (double)last;
    size_t below = place < (double)last ? (size_t)place : last - 1;
    double part = place - (double)below;
    Colour a = stops[below], b = stops[below + 1];
    return (Colour){a.red + (b.red - a.red) * part, a.green + (b.green - a.green) * part,
                    a.blue + (b.blue - a.blue) * part};
}

static uint32_t pixel_of(Colour colour)
{
    return (uint32_t)(colour.red * UINT8_MAX) << 16 | (uint32_t)(colour.green * UINT8_MAX) << 8 |
           (uint32_t)(colour.blue * UINT8_MAX);
}

static double octaves_shown(const Plot *plot)
{
    return fmax(log2(plot->rate / 2.0 / LOWEST_HZ), 1);
}

static double bin_at(const Plot *plot, double y)
{
    double frequency = plot->rate / 2.0 * exp2(-octaves_shown(plot) * y / SPECTRUM_HEIGHT);
    return frequency / plot->rate * plot->analysis->window;
}

/* Between two bins it interpolates; of several bins under one pixel it takes the loudest. */
static double power_at(const Column *column, double low_bin, double high_bin)
{
    size_t below = (size_t)low_bin;
    double part = low_bin - (double)below;
    double power = column->power[below] * (1 - part) + column->power[below + 1] * part;
    for (size_t bin = below + 1; bin <= (size_t)high_bin; bin++)
        power = fmax(power, column->power[bin]);
    return column->spectra ? power / column->spectra : 0;
}

static void draw_spectrogram(const Plot *plot)
{
    cairo.cairo_surface_flush(plot->surface);
    unsigned char *pixels = cairo.cairo_image_surface_get_data(plot->surface);
    size_t stride = (size_t)cairo.cairo_image_surface_get_stride(plot->surface);
    for (size_t y = 0; pixels && y < SPECTRUM_HEIGHT; y++) {
        double low_bin = bin_at(plot, (double)y + 1), high_bin = bin_at(plot, (double)y);
        for (size_t x = 0; x < SPAN; x++) {
            double power = 0;
            for (size_t i = first_column(plot, x); i <= last_column(plot, x); i++)
                power = fmax(power, power_at(&plot->analysis->columns[i], low_bin, high_bin));
            uint32_t pixel = pixel_of(heat(1 + 10 * log10(power) / RANGE_DB));
            memcpy(pixels + (SPECTRUM_TOP + y) * stride + (LEFT + x) * sizeof pixel, &pixel,
                   sizeof pixel);
        }
    }
    cairo.cairo_surface_mark_dirty(plot->surface);
}

/* The series 1, 2, 5, 10, 20, 50... from any power of ten. */
static double round_number(double start, int index)
{
    static const double steps[] = {1, 2, 5};
    int decade = index / 3;
    return start * steps[index % 3] * pow(10, decade);
}

static void draw_frequency_axis(const Plot *plot)
{
    for (int i = 0; round_number(10, i) <= plot->rate / 2.0; i++) {
        double frequency = round_number(10, i);
        double y = log2(plot->rate / 2.0 / frequency) / octaves_shown(plot) * SPECTRUM_HEIGHT;
        if (y < SPECTRUM_HEIGHT)
            tick_left(plot, SPECTRUM_TOP + y, frequency);
    }
    label_upright(plot, AXIS_TITLE_LEFT - GAP / 2.0, SPECTRUM_TOP + SPECTRUM_HEIGHT / 2.0,
                  "frequency (Hz)");
}

static void draw_time_axis(const Plot *plot, double seconds)
{
    double bottom = SPECTRUM_TOP + SPECTRUM_HEIGHT, step = 0;
    for (int i = 0; step * MOST_TIME_TICKS <= seconds; i++)
        step = round_number(1e-5, i);
    for (int i = 0; i * step <= seconds && seconds > 0; i++) {
        double x = LEFT + floor(i * step / seconds * (SPAN - 1));
        fill(plot, INK, x, bottom, 1, TICK);
        fill(plot, INK, x, WAVE_TOP + WAVE_HEIGHT, 1, TICK);
        label_number(plot, x, bottom + TICK + GAP, 0.5, i * step);
    }
    label(plot, LEFT + SPAN / 2.0, HEIGHT - 2 * GAP, 0.5, "time (s)");
}

static void draw_key(const Plot *plot)
{
    for (int y = 0; y < SPECTRUM_HEIGHT; y++)
        fill(plot, heat(1 - (double)y / SPECTRUM_HEIGHT), KEY_LEFT, SPECTRUM_TOP + y, KEY_WIDTH, 1);
    for (int level = 0; level <= RANGE_DB; level += KEY_STEP_DB)
        label_number(plot, KEY_LEFT + KEY_WIDTH + TICK,
                     SPECTRUM_TOP + (double)level / RANGE_DB * SPECTRUM_HEIGHT, 0, -level);
    label_upright(plot, WIDTH - 2 * GAP, SPECTRUM_TOP + SPECTRUM_HEIGHT / 2.0, "level (dB)");
}

/* cairo stops drawing at the first text that is not UTF-8, and a file's name may be anything. */
static void draw_title(const Plot *plot, const char *name, double seconds)
{
    char text[LABEL_BYTES];
    const char *slash = strrchr(name, '/');
    unsigned channels = plot->analysis->channels;
    snprintf(text, sizeof text, "%.80s    %.2f s, %u Hz, %u channel%s", slash ? slash + 1 : name,
             seconds, plot->rate, channels, channels == 1 ? "" : "s");
    cairo_t *trial = cairo.cairo_create(plot->surface);
    cairo_text_extents_t extents;
    cairo.cairo_text_extents(trial, text, &extents);
    cairo.cairo_destroy(trial);
    for (char *at = text; extents.width == 0 && *at; at++)
        if ((unsigned char)*at > '~')
            *at = '?';
    label(plot, LEFT, WAVE_TOP / 2.0, 0, text);
}

static void draw(const Plot *plot, const char *title)
{
    unsigned lanes = plot->analysis->lanes;
    double seconds = (double)plot->analysis->frames / plot->rate;
    double lane_step = (double)(WAVE_HEIGHT + 2 * GAP) / lanes;
    fill(plot, PAPER, 0, 0, WIDTH, HEIGHT);
    cairo.cairo_set_font_size(plot->pen, FONT_SIZE);
    draw_title(plot, title, seconds);
    for (unsigned lane = 0; lane < lanes; lane++)
        draw_lane(plot, lane, WAVE_TOP + lane * lane_step, lane_step - 2 * GAP);
    draw_spectrogram(plot);
    draw_frequency_axis(plot);
    draw_time_axis(plot, seconds);
    draw_key(plot);
}

static cairo_status_t append_bytes(void *stream, const unsigned char *bytes, unsigned size)
{
    return fwrite(bytes, 1, size, stream) == size ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

bool plot_save(Plot *plot, SaolPiece *piece, const char *path, const char *title)
{
    plot->columns = analysis_finish(plot->analysis);
    plot->surface = cairo.cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    plot->pen = cairo.cairo_create(plot->surface);
    draw(plot, title);

    char *png = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&png, &size);
    bool drawn = stream && cairo.cairo_surface_write_to_png_stream(plot->surface, append_bytes,
                                                                   stream) == CAIRO_STATUS_SUCCESS;
    drawn &= stream && fclose(stream) == 0;
    if (!drawn)
        print_error("out of memory while drawing %s", path);
    bool saved = drawn && saol_piece_save(piece, path, png, size);
    free(png);
    cairo.cairo_destroy(plot->pen);
    cairo.cairo_surface_destroy(plot->surface);
    return saved;
}
