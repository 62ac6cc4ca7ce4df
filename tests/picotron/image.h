/* Builds Picotron memory images byte by byte, plays them, and measures what comes out. */
#ifndef SAOL_TESTS_PICOTRON_IMAGE_H
#define SAOL_TESTS_PICOTRON_IMAGE_H

#include <stdint.h>

#include "tests/harness.h"

enum { IMAGE_SIZE = 0x40000, TICK = 367, FADE = 64, EMPTY = 0xff };
enum { OSCILLATOR = 2, FILTER = 8, ECHO = 9, SHAPE = 10 };
enum { ADD, FM, RING };
enum { VOLUME, PAN, TUNE, BEND, WAVE, PHASE };
enum { ABSOLUTE, PLUS, TIMES, ENVELOPE = 4, CONTINUE = 8, RANDOM = 0x10, QUANTISE = 0x20 };
enum { TIMES_4 = 0x40, BY_4 = 0x60 };
enum { RETRIG = 1, WIDE = 2 };
enum { LOOP_START = 1, LOOP_END = 2, STOP = 4 };

/* Wavetables. STEADY is a quarter of full scale throughout, so that the output shows the gain. */
enum { WAVES, NOISE, STEADY };

/* Values of the wave parameter. */
enum { SINE = 0, SAW = 129 };

#define CENTRE_GAIN (3272.0 / 4096)
#define STEADY_LEVEL 0.25

/* Pitch, instrument, volume, effect and parameter. */
typedef uint8_t Row[5];

#define BLANK               \
    {                       \
        EMPTY, EMPTY, EMPTY \
    }

/* Pattern 0 plays track 0. Instruments 0 and 1 are a root and one oscillator, which both pass the
 * channel's volume, pan and pitch on unchanged. The oscillator reads the SAW of WAVES. */
uint8_t *new_image(unsigned wavetable);

uint8_t *instrument_at(uint8_t *image, unsigned instrument);

/* These work on instrument 0. A new oscillator is like the first. */
void set_node(uint8_t *image, unsigned node, unsigned parent, unsigned operation, unsigned kind,
              unsigned wavetable);
void set_parameter(uint8_t *image, unsigned node, unsigned parameter, unsigned flags, int knob,
                   int other_end, unsigned envelope_and_scale);
void set_instrument_flags(uint8_t *image, unsigned flags);
#define SET_ENVELOPE(image, number, ...) set_envelope(image, number, (uint8_t[24]){__VA_ARGS__})
void set_envelope(uint8_t *image, unsigned number, const uint8_t *bytes);

/* Makes the root's volume follow envelope 0. */
void use_envelope(uint8_t *image, unsigned more_flags);

/* The track ends after these rows. */
#define SET_TRACK(image, number, speed, ...)                    \
    set_track(image, number, speed, (const Row[]){__VA_ARGS__}, \
              COUNT_OF(((const Row[]){__VA_ARGS__})))
void set_track(uint8_t *image, unsigned number, unsigned speed, const Row *rows, size_t count);
void loop_track(uint8_t *image, unsigned number, unsigned start, unsigned end);

/* Tracks for the first two channels; EMPTY disables one. */
void set_pattern(uint8_t *image, unsigned number, unsigned flow, unsigned first, unsigned second);

/* A piece that refuses extensions of SAOL, with one input. */
SaolPiece *piece_of(const char *name, const void *bytes, size_t size);
SaolPiece *piece_of_image(const uint8_t *image);

/* These end the test if there is any message. */
Rendering play_piece(SaolPiece *piece);
Rendering play(const uint8_t *image, unsigned ticks);

/* The score of a translation, or the messages if there is none. */
const char *score_of(SaolPiece *piece);

double left_at(Rendering sound, size_t frame);
double right_at(Rendering sound, size_t frame);

/* Of a centred STEADY oscillator, after the tick's crossfade. */
double volume_at(Rendering sound, unsigned tick);

/* Of a centred SAW at full volume, from its slope. */
double hertz_at(Rendering sound, unsigned tick);

/* Picotron's scale, for a pitch in semitones. */
double hertz_of(double pitch);

/* Checks the first ticks against a list. */
#define CHECK_VOLUMES(sound, ...)                                                           \
    check_ticks(sound, false, (double[]){__VA_ARGS__}, COUNT_OF(((double[]){__VA_ARGS__})), \
                __FILE__, __LINE__)
#define CHECK_PITCHES(sound, ...)                                                          \
    check_ticks(sound, true, (double[]){__VA_ARGS__}, COUNT_OF(((double[]){__VA_ARGS__})), \
                __FILE__, __LINE__)
void check_ticks(Rendering sound, bool are_pitches, const double *expected, size_t count,
                 const char *file, int line);

#endif
