/* Plays a bank through the synthesizer's hooks, and measures what comes out. */
#ifndef SAOL_TESTS_BANK_RIG_H
#define SAOL_TESTS_BANK_RIG_H

#include "runtime/bank/bank_synthesizer.h"
#include "support/midi_numbers.h"
#include "tests/bank/builder.h"
#include "tests/harness.h"

/* Of a centred STEADY or SINE on each side, with nothing turned down. */
#define FULL 0.25

typedef struct {
    const float *left, *right, *reverb, *chorus;
    size_t frames;
} Take;

/* These last for one test. All channels start at full volume. */
Synthesizer *rig_of_banks(const Bank *const *banks, size_t count);
Synthesizer *rig_of(const Builder *builder);

/* A rig whose program 0 is one looped zone, with key 69 already struck at full velocity. */
Synthesizer *rig_playing(int sample, const Setting *settings, size_t count);

#define PLAYING(sample, ...) rig_playing(sample, SETTINGS(__VA_ARGS__))

void send_message(Synthesizer *rig, unsigned channel, MidiCommand command, int first, int second);

/* On channel 0. */
void key_on(Synthesizer *rig, int key, int velocity);
void key_off(Synthesizer *rig, int key);
void control(Synthesizer *rig, int number, int value);

Take record(Synthesizer *rig, double seconds);

/* The last frame on the left after 20 ms, as a share of FULL. */
double settled_level(Synthesizer *rig);

/* These look at the left side. Levels are in dB from FULL; pitch is in cents from 441 Hz. */
double level_at(Take take, double seconds);
double peak_level(Take take, double from_seconds);
double pitch_between(Take take, double from_seconds, double to_seconds);

double decibels(double ratio);
int timecents(double seconds);
int cents_of_hertz(double hertz);

#endif
