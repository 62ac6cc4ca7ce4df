/* Compiled once for each instruction set. */
#include "runtime/kernels.h"

#include "support/number.h"
#include "vm/module.h"

/* Two vectors' lanes in turn: the first halves of both, and then the second. */
#if SIMD_WIDTH == 16
#define ZIP_LOW 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23
#define ZIP_HIGH 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31
#elif SIMD_WIDTH == 8
#define ZIP_LOW 0, 8, 1, 9, 2, 10, 3, 11
#define ZIP_HIGH 4, 12, 5, 13, 6, 14, 7, 15
#else
#define ZIP_LOW 0, 4, 1, 5
#define ZIP_HIGH 2, 6, 3, 7
#endif

#if defined(__clang__) || __GNUC__ >= 12
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Ints){__VA_ARGS__})
#endif

static void clear(float *block, size_t channels, size_t frames)
{
    for (size_t n = 0; n < frames; n += SIMD_WIDTH)
        for (size_t channel = 0; channel < channels; channel++)
            floats_store(block + channel * BLOCK_FRAMES + n, (Floats){0});
}

static void add_ports(float *buses, const float *ports, const RoutedInstrument *routed,
                      size_t frames)
{
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        float *bus = buses + (size_t)routed->wires[wire].bus_channel * BLOCK_FRAMES;
        const float *port = ports + (size_t)routed->wires[wire].port * BLOCK_FRAMES;
        for (size_t n = 0; n < frames; n += SIMD_WIDTH)
            floats_store(bus + n, floats_load(bus + n) + floats_load(port + n));
    }
}

static void save_ports(float *samples, size_t stride, const float *ports, size_t port_count,
                       size_t frames)
{
    for (size_t n = 0; n < frames; n += SIMD_WIDTH)
        for (size_t port = 0; port < port_count; port++)
            floats_store(samples + port * stride + n, floats_load(ports + port * BLOCK_FRAMES + n));
}

/* There are too many voices for the processor to see by itself what the next period will read. */
static inline Floats recorded_vector(VoicePorts voice, size_t port, size_t frame, size_t frames)
{
    const float *samples = voice.samples + port * voice.stride + frame;
    __builtin_prefetch(samples + (size_t)2 * SIMD_WIDTH + frames);
    return floats_load(samples);
}

/* Two ports at a time, so that each sum need not wait for the last. An odd one is done twice. */
static void sum_voices(float *ports, size_t port_count, const VoicePorts *voices,
                       size_t voice_count, size_t frames)
{
    for (size_t port = 0; port < port_count; port += 2) {
        size_t next = port + 1 < port_count ? port + 1 : port;
        for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
            Floats first = {0};
            Floats second = {0};
            for (size_t voice = 0; voice < voice_count; voice++) {
                first += recorded_vector(voices[voice], port, n, frames);
                second += recorded_vector(voices[voice], next, n, frames);
            }
            floats_store(ports + port * BLOCK_FRAMES + n, first);
            floats_store(ports + next * BLOCK_FRAMES + n, second);
        }
    }
}

/* Without their signs, floats are in the order of their bits, and NaNs come last. */
static float greatest_magnitude(const float *block, size_t channels, size_t frames)
{
    Ints greatest = {0};
    for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
        Ints mask = (ints_ramp() < (int32_t)(frames - n)) & INT32_MAX;
        for (size_t channel = 0; channel < channels; channel++) {
            Ints size = (Ints)floats_load(block + channel * BLOCK_FRAMES + n) & mask;
            greatest = (Ints)floats_select(size > greatest, (Floats)size, (Floats)greatest);
        }
    }
    int32_t bits = 0;
    for (size_t lane = 0; lane < SIMD_WIDTH; lane++)
        bits = greatest[lane] > bits ? greatest[lane] : bits;
    return float_from_bits((uint32_t)bits);
}

static float interleave(float *samples, const float *block, size_t channels, size_t frames)
{
    if (channels == 1) {
        memcpy(samples, block, frames * sizeof(float));
    } else if (channels == 2) {
        for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
            Floats left = floats_load(block + n);
            Floats right = floats_load(block + BLOCK_FRAMES + n);
            floats_store(samples + 2 * n, SHUFFLE(left, right, ZIP_LOW));
            floats_store(samples + 2 * n + SIMD_WIDTH, SHUFFLE(left, right, ZIP_HIGH));
        }
    } else {
        for (size_t channel = 0; channel < channels; channel++)
            for (size_t n = 0; n < frames; n++)
                samples[n * channels + channel] = block[channel * BLOCK_FRAMES + n];
    }
    return greatest_magnitude(block, channels, frames);
}

const MixKernels SIMD_NAME(mix_kernels) = {clear, add_ports, save_ports, sum_voices, interleave};
