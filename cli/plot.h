/* --plot: a picture of a sound's waveform and spectrogram. Failures are printed. */
#ifndef SAOL_CLI_PLOT_H
#define SAOL_CLI_PLOT_H

#include "api/saol.h"

typedef struct Plot Plot;

/* The expected length only chooses the resolution. NULL if plots are not available. */
Plot *plot_create(unsigned rate, unsigned channels, double expected_seconds);
void plot_destroy(Plot *plot);

void plot_add(Plot *plot, const float *samples, size_t frames);
bool plot_save(Plot *plot, SaolPiece *piece, const char *path, const char *title);

#endif
