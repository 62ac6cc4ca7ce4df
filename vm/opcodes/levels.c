/* The opcodes that measure or set a signal's level: rms, gain, balance, and the draft's compress
 * and pcompress (5.5.11). */
#include "vm/opcodes/ring.h"
#include "vm/opcodes/sinc.h"

enum { INPUT, RMS_LENGTH = 1, TARGET = 1, BLOCK_LENGTH };

/* An optional length in seconds, as at least one frame; 0 after a report. */
static double length_in_frames(const Call *call, size_t argument)
{
    if (argument >= call->operand_count)
        return call->voice->world->period_frames;
    float seconds = call_value(call, argument);
    return call_expect_positive(call, "the length", seconds)
               ? fmax(call_whole_frames(call, seconds), 1)
               : 0;
}

/* A long window is summed in parts, and only the parts that have changed are summed again. */
enum { PART_FRAMES = 256 };

typedef struct Meter {
    Ring ring;
    double *energies; /* of each part; NULL until it is made */
    uint64_t fed;     /* since the parts were summed */
    uint32_t first_stale;
} Meter;

static Meter *meter_of(const Call *call)
{
    Meter *meter = call->state;
    if (!meter->ring.cells) {
        double length = length_in_frames(call, RMS_LENGTH);
        if (length > 0 && ring_create(&meter->ring, call, length))
            meter->energies = call_allocate(call, ceil(length / PART_FRAMES), sizeof(double));
    }
    return meter->energies ? meter : NULL;
}

static void rms_feed(const Call *call, size_t frames)
{
    Meter *meter = meter_of(call);
    if (meter) {
        ring_push_signal(&meter->ring, call_signal(call, INPUT), frames);
        meter->fed += frames;
    }
}

static double energy_of(const float *values, size_t count)
{
    enum { LANES = 4 };
    double sums[LANES] = {0};
    size_t n = 0;
    for (; n + LANES <= count; n += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] += (double)values[n + lane] * values[n + lane];
    for (; n < count; n++)
        sums[0] += (double)values[n] * values[n];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static double meter_energy(Meter *meter)
{
    const Ring *ring = &meter->ring;
    size_t parts = (ring->size + PART_FRAMES - 1) / PART_FRAMES;
    const size_t partly_covered = 3; /* at both ends, and the ring's short last part */
    size_t stale = meter->fed < ring->size
                       ? smaller((size_t)meter->fed / PART_FRAMES + partly_covered, parts)
                       : parts;
    for (size_t n = 0; n < stale; n++) {
        size_t part = (meter->first_stale + n) % parts;
        size_t first = part * PART_FRAMES;
        meter->energies[part] =
            energy_of(ring->cells + first, smaller(PART_FRAMES, ring->size - first));
    }
    meter->first_stale = ring->next / PART_FRAMES;
    meter->fed = 0;

    double energy = 0;
    for (size_t part = 0; part < parts; part++)
        energy += meter->energies[part];
    return energy;
}

static void rms_frames(const Call *call, size_t frames)
{
    Meter *meter = meter_of(call);
    call_fill(call, frames, meter ? (float)sqrt(meter_energy(meter) / meter->ring.size) : 0);
}

OPCODE(rms, sizeof(Meter), .feed = rms_feed);

/* Scales each block of the input by a factor that the block before it gave. */
typedef struct Leveller {
    double length, count; /* of a block */
    double energy, reference_energy;
    float factor;
} Leveller;

typedef float FactorRule(const Call *call, const Leveller *leveller);

static ALWAYS_INLINE void level(const Call *call, size_t frames, Signal reference, FactorRule *rule)
{
    Leveller leveller = *(Leveller *)call->state;
    if (leveller.length == 0)
        leveller = (Leveller){.length = length_in_frames(call, BLOCK_LENGTH), .factor = 1};
    if (leveller.length == 0) {
        call_fill(call, frames, 0);
        return;
    }
    Signal input = call_signal(call, INPUT);
    for (size_t n = 0; n < frames; n++) {
        float x = signal_at(input, n);
        float wanted = signal_at(reference, n);
        call->out[n] = x * leveller.factor;
        leveller.energy += (double)x * x;
        leveller.reference_energy += (double)wanted * wanted;
        if (++leveller.count == leveller.length) {
            /* Silence calls for no finite factor, and leaves the last one. */
            float factor = rule(call, &leveller);
            leveller = (Leveller){.length = leveller.length,
                                  .factor = isfinite(factor) ? factor : leveller.factor};
        }
    }
    *(Leveller *)call->state = leveller;
}

static float gain_factor(const Call *call, const Leveller *leveller)
{
    return (float)(call_value(call, TARGET) / sqrt(leveller->energy / leveller->length));
}

static void gain_frames(const Call *call, size_t frames)
{
    level(call, frames, call_signal(call, INPUT), gain_factor);
}

OPCODE(gain, sizeof(Leveller));

static float balance_factor(const Call *call, const Leveller *leveller)
{
    (void)call;
    return (float)sqrt(leveller->reference_energy / leveller->energy);
}

static void balance_frames(const Call *call, size_t frames)
{
    level(call, frames, call_signal(call, TARGET), balance_factor);
}

OPCODE(balance, sizeof(Leveller));

/* The table at `share` of its length. A curve does not come round again, so its ends are held. */
static float curve_at(const Call *call, double share)
{
    const Table *curve = call_table(call, TARGET);
    return table_interpolate(curve, call->voice->world->sinc,
                             fmin(fmax(share, 0), 1) * curve->length, BEYOND_HOLD);
}

static float pcompress_factor(const Call *call, const Leveller *leveller)
{
    return curve_at(call, sqrt(leveller->energy / leveller->length));
}

static void pcompress_frames(const Call *call, size_t frames)
{
    level(call, frames, call_signal(call, INPUT), pcompress_factor);
}

OPCODE(pcompress, sizeof(Leveller));

static void compress_frames(const Call *call, size_t frames)
{
    Signal input = call_signal(call, INPUT);
    for (size_t n = 0; n < frames; n++)
        call->out[n] = curve_at(call, (signal_at(input, n) + 1.0) / 2);
}

OPCODE(compress, 0);
