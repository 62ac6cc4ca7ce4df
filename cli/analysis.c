/* Each spectrum goes to the column at the middle of its window. */
#include "cli/analysis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Analysis *analysis_create(unsigned channels, unsigned window)
{
    Analysis *analysis = calloc(1, sizeof *analysis);
    if (!analysis)
        return NULL;
    analysis->channels = channels;
    analysis->lanes = channels <= MOST_LANES ? channels : 1;
    analysis->window = window;
    analysis->column_frames = 1;
    analysis->transform = kiss_fftr_alloc((int)window, 0, NULL, NULL);
    /* A Hann window, scaled so that a sine's bin holds its amplitude. */
    for (unsigned i = 0; i < window; i++)
        analysis->taper[i] = (float)((1 - cos(2 * M_PI * i / window)) * 2 / window);
    if (analysis->transform)
        return analysis;
    free(analysis);
    return NULL;
}

void analysis_destroy(Analysis *analysis)
{
    if (analysis)
        kiss_fftr_free(analysis->transform);
    free(analysis);
}

static void merge_columns(Analysis *analysis)
{
    for (size_t i = 0; i < MOST_COLUMNS / 2; i++) {
        Column merged = analysis->columns[2 * i];
        const Column *next = &analysis->columns[2 * i + 1];
        for (unsigned lane = 0; lane < analysis->lanes; lane++) {
            merged.low[lane] = fminf(merged.low[lane], next->low[lane]);
            merged.high[lane] = fmaxf(merged.high[lane], next->high[lane]);
            merged.energy[lane] += next->energy[lane];
        }
        for (size_t bin = 0; bin < MOST_BINS; bin++)
            merged.power[bin] += next->power[bin];
        merged.spectra += next->spectra;
        merged.frames += next->frames;
        analysis->columns[i] = merged;
    }
    memset(analysis->columns + MOST_COLUMNS / 2, 0, sizeof analysis->columns / 2);
    analysis->column_frames *= 2;
}

static void take_spectrum(Analysis *analysis, Column *column)
{
    float tapered[LONGEST_WINDOW];
    kiss_fft_cpx bins[MOST_BINS];
    for (unsigned lane = 0; lane < analysis->lanes; lane++) {
        for (unsigned i = 0; i < analysis->window; i++)
            tapered[i] =
                analysis->taper[i] *
                analysis->recent[lane][(analysis->fed_frames + i) & (analysis->window - 1)];
        kiss_fftr(analysis->transform, tapered, bins);
        for (unsigned bin = 0; bin <= analysis->window / 2; bin++)
            column->power[bin] += bins[bin].r * bins[bin].r + bins[bin].i * bins[bin].i;
        column->spectra++;
    }
}

static void feed_spectrum(Analysis *analysis, const float values[MOST_LANES])
{
    uint64_t half = analysis->window / 2;
    for (unsigned lane = 0; lane < MOST_LANES; lane++)
        analysis->recent[lane][analysis->fed_frames & (analysis->window - 1)] = values[lane];
    if (++analysis->fed_frames <= half)
        return;
    uint64_t middle = analysis->fed_frames - half - 1;
    uint64_t hop = analysis->column_frames < half ? analysis->column_frames : half;
    if ((middle & (hop - 1)) == 0)
        take_spectrum(analysis, &analysis->columns[middle / analysis->column_frames]);
}

static void add_frame(Analysis *analysis, const float *frame)
{
    float values[MOST_LANES] = {0};
    for (unsigned channel = 0; channel < analysis->channels; channel++) {
        float *value = &values[channel < analysis->lanes ? channel : 0];
        if (fabsf(frame[channel]) > fabsf(*value))
            *value = frame[channel];
    }
    if (analysis->frames == MOST_COLUMNS * analysis->column_frames)
        merge_columns(analysis);
    Column *column = &analysis->columns[analysis->frames++ / analysis->column_frames];
    for (unsigned lane = 0; lane < MOST_LANES; lane++) {
        float value = values[lane];
        if (!column->frames || value < column->low[lane])
            column->low[lane] = value;
        if (!column->frames || value > column->high[lane])
            column->high[lane] = value;
        column->energy[lane] += value * value;
    }
    column->frames++;
    feed_spectrum(analysis, values);
}

void analysis_add(Analysis *analysis, const float *samples, size_t frames)
{
    for (size_t i = 0; i < frames; i++)
        add_frame(analysis, samples + i * analysis->channels);
}

size_t analysis_finish(Analysis *analysis)
{
    static const float silence[MOST_LANES] = {0};
    while (analysis->fed_frames < analysis->frames + analysis->window / 2)
        feed_spectrum(analysis, silence);
    return (size_t)((analysis->frames + analysis->column_frames - 1) / analysis->column_frames);
}
