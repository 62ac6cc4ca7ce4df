/* A sound's outline and spectrum in columns of time. Its memory is fixed: whenever the columns are
 * full, neighbours merge and each covers twice as long. */
#ifndef SAOL_CLI_ANALYSIS_H
#define SAOL_CLI_ANALYSIS_H

#include <kiss_fftr.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MOST_COLUMNS = 2048,
    MOST_LANES = 2,
    LONGEST_WINDOW = 2048,
    MOST_BINS = LONGEST_WINDOW / 2 + 1
};

typedef struct Column {
    float low[MOST_LANES], high[MOST_LANES];
    float energy[MOST_LANES];
    float power[MOST_BINS]; /* summed over the spectra; a full-scale sine gives 1 in each */
    unsigned spectra;
    uint64_t frames;
} Column;

/* A lane is a channel; with more than two, one lane shows the loudest. */
typedef struct Analysis {
    unsigned channels, lanes, window;
    uint64_t frames, fed_frames, column_frames;
    kiss_fftr_cfg transform;
    float taper[LONGEST_WINDOW];
    float recent[MOST_LANES][LONGEST_WINDOW];
    Column columns[MOST_COLUMNS];
} Analysis;

/* `window` is a power of two. NULL when out of memory. */
Analysis *analysis_create(unsigned channels, unsigned window);
void analysis_destroy(Analysis *analysis);

void analysis_add(Analysis *analysis, const float *samples, size_t frames);

/* Takes the spectra of the last half window, and gives the number of columns. */
size_t analysis_finish(Analysis *analysis);

#endif
