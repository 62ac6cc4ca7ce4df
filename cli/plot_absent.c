/* Stands in for plot.c in a build without cairo, where no plot is ever created. */
#include "cli/plot.h"
#include "cli/terminal.h"

Plot *plot_create(unsigned rate, unsigned channels, double expected_seconds)
{
    (void)rate, (void)channels, (void)expected_seconds;
    print_error("--plot needs cairo, and this saol was built without it");
    return NULL;
}

void plot_destroy(Plot *plot)
{
    (void)plot;
}

void plot_add(Plot *plot, const float *samples, size_t frames)
{
    (void)plot, (void)samples, (void)frames;
}

bool plot_save(Plot *plot, SaolPiece *piece, const char *path, const char *title)
{
    (void)plot, (void)piece, (void)path, (void)title;
    return false;
}
