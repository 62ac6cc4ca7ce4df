/* The offsets here are written out from the format's description, not shared with the reader. */
#include "tests/picotron/image.h"

#include <math.h>
#include <string.h>

enum { STEADY_OFFSET = 0x8000 };

uint8_t *instrument_at(uint8_t *image, unsigned instrument)
{
    return image + 0x10000 + 512 * instrument;
}

void set_parameter(uint8_t *image, unsigned node, unsigned parameter, unsigned flags, int knob,
                   int other_end, unsigned envelope_and_scale)
{
    uint8_t bytes[] = {(uint8_t)flags, (uint8_t)knob, (uint8_t)other_end,
                       (uint8_t)envelope_and_scale};
    memcpy(instrument_at(image, 0) + 32 * node + 4 + 4 * parameter, bytes, sizeof bytes);
}

void set_node(uint8_t *image, unsigned node, unsigned parent, unsigned operation, unsigned kind,
              unsigned wavetable)
{
    uint8_t *bytes = instrument_at(image, 0) + 32 * node;
    memset(bytes, 0, 32);
    bytes[0] = (uint8_t)(parent | operation << 4);
    bytes[1] = (uint8_t)(kind | wavetable << 4);
    if (kind <= OSCILLATOR) {
        set_parameter(image, node, VOLUME, TIMES, 64, 0, 0);
        set_parameter(image, node, PAN, PLUS, 0, 0, 0);
        set_parameter(image, node, TUNE, PLUS, 0, 0, 0);
        set_parameter(image, node, BEND, PLUS, 0, 0, 0);
        set_parameter(image, node, WAVE, ABSOLUTE, SAW, 0, 0);
    }
}

void set_instrument_flags(uint8_t *image, unsigned flags)
{
    instrument_at(image, 0)[0x1df] = (uint8_t)flags;
}

void set_envelope(uint8_t *image, unsigned number, const uint8_t *bytes)
{
    memcpy(instrument_at(image, 0) + 0x100 + 24 * number, bytes, 24);
}

void use_envelope(uint8_t *image, unsigned more_flags)
{
    set_parameter(image, 0, VOLUME, TIMES | ENVELOPE | more_flags, 64, 0, 0);
}

void set_track(uint8_t *image, unsigned number, unsigned speed, const Row *rows, size_t count)
{
    uint8_t *track = image + 0x20000 + 328 * number;
    memset(track, 0, 328);
    memset(track + 8, EMPTY, 3 * 64);
    track[0] = 64;
    track[2] = (uint8_t)speed;
    track[3] = (uint8_t)count;
    for (size_t row = 0; row < count; row++)
        for (size_t column = 0; column < sizeof(Row); column++)
            track[8 + 64 * column + row] = rows[row][column];
}

void loop_track(uint8_t *image, unsigned number, unsigned start, unsigned end)
{
    image[0x20000 + 328 * number + 3] = (uint8_t)start;
    image[0x20000 + 328 * number + 4] = (uint8_t)end;
}

void set_pattern(uint8_t *image, unsigned number, unsigned flow, unsigned first, unsigned second)
{
    uint8_t *pattern = image + 0x100 + 20 * number;
    pattern[0] = (uint8_t)first;
    pattern[1] = (uint8_t)second;
    pattern[8] = (uint8_t)flow;
    pattern[9] = (uint8_t)((first != EMPTY) | (second != EMPTY) << 1);
}

uint8_t *new_image(unsigned wavetable)
{
    static const uint8_t index[] = {64, 0, 0, 2, 64, 0, 1, 0};
    static const uint8_t wavetables[] = {0, 0xf8, 10, 255, 0x80, 0xf7, 13, 1, 0x80, 0x03, 2, 1};
    uint8_t *image = arena_allocate(test_arena(), IMAGE_SIZE);
    memcpy(image, index, sizeof index);
    memcpy(instrument_at(image, 0) + 0x1e0, wavetables, sizeof wavetables);
    for (size_t point = 0; point < 4; point++)
        image[STEADY_OFFSET + 2 * point + 1] = 0x20;
    set_node(image, 0, 0, ADD, 1, 0);
    set_node(image, 1, 0, ADD, OSCILLATOR, wavetable);
    memcpy(instrument_at(image, 1), instrument_at(image, 0), 512);
    set_pattern(image, 0, 0, 0, EMPTY);
    SET_TRACK(image, 0, 16, {57, 0, 64});
    return image;
}

SaolPiece *piece_of(const char *name, const void *bytes, size_t size)
{
    SaolPiece *piece = test_piece(NULL, NULL);
    saol_piece_set_option(piece, SAOL_OPTION_STRICT, 1);
    test_add_file(piece, name, bytes, size);
    return piece;
}

SaolPiece *piece_of_image(const uint8_t *image)
{
    return piece_of("test.sfx", image, IMAGE_SIZE);
}

Rendering play_piece(SaolPiece *piece)
{
    Rendering sound = render_piece(piece);
    if (!sound.played || *sound.messages)
        test_abandon(__FILE__, __LINE__, sound.messages);
    REQUIRE(sound.rate == 44100 && sound.channels == 2);
    return sound;
}

Rendering play(const uint8_t *image, unsigned ticks)
{
    SaolPiece *piece = piece_of_image(image);
    saol_piece_set_option(piece, SAOL_OPTION_DURATION, ticks * TICK / 44100.0);
    return play_piece(piece);
}

const char *score_of(SaolPiece *piece)
{
    if (!saol_piece_translate(piece, "test"))
        return test_piece_messages(piece);
    const SaolProduct *score = saol_piece_product(piece, 1);
    return arena_substring(test_arena(), (const char *)score->bytes, score->size);
}

double left_at(Rendering sound, size_t frame)
{
    REQUIRE(frame < sound.frames);
    return sound.samples[2 * frame];
}

double right_at(Rendering sound, size_t frame)
{
    REQUIRE(frame < sound.frames);
    return sound.samples[2 * frame + 1];
}

double volume_at(Rendering sound, unsigned tick)
{
    return 64 * left_at(sound, tick * TICK + 200) / (CENTRE_GAIN * STEADY_LEVEL);
}

double hertz_at(Rendering sound, unsigned tick)
{
    double rise = 0;
    double steps = 0;
    for (size_t frame = tick * TICK + FADE + 2; frame + 2 < (tick + 1) * TICK; frame++) {
        double step = left_at(sound, frame) - left_at(sound, frame - 1);
        bool is_clear_of_the_drop = step > 0 && left_at(sound, frame + 1) > left_at(sound, frame) &&
                                    left_at(sound, frame - 1) > left_at(sound, frame - 2);
        rise += is_clear_of_the_drop ? step : 0;
        steps += is_clear_of_the_drop;
    }
    return rise / steps / (2 * CENTRE_GAIN) * 44100;
}

double hertz_of(double pitch)
{
    static const double high[] = {523, 554, 587, 622, 659, 698, 740, 784, 831, 880, 932, 985, 1046};
    static const double low[] = {521, 552, 585, 620, 656, 696, 737, 782, 828, 879, 924, 984};
    int steps = (int)floor(256 * pitch);
    int degree = steps / 256 % 12;
    double part = steps % 256 / 256.0;
    double hertz = part == 0 ? high[degree] : low[degree] + part * (high[degree + 1] - low[degree]);
    return ldexp(hertz, steps / 256 / 12 - 5);
}

/* A step of 1/256 semitone is 0.06 Hz at middle C. */
void check_ticks(Rendering sound, bool are_pitches, const double *expected, size_t count,
                 const char *file, int line)
{
    for (unsigned tick = 0; tick < count; tick++) {
        const char *what = arena_format(test_arena(), "tick %u", tick);
        if (are_pitches) {
            test_check_near(hertz_at(sound, tick), hertz_of(expected[tick]), 0.02, file, line,
                            what);
        } else {
            test_check_near(volume_at(sound, tick), expected[tick], 0.001, file, line, what);
        }
    }
}
