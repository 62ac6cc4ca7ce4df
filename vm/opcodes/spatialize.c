/* The spatialize statement: left and right ear signals from a structural model of hearing, after
 * Brown and Duda. Distance dulls the sound. Each ear hears it later and duller the more it is
 * turned away, with echoes from its folds that tell the elevation; and both hear one from a wall.
 */
#include "vm/opcodes/butterworth.h"
#include "vm/opcodes/ring.h"

enum { INPUT, AZIMUTH, ELEVATION, DISTANCE };
enum { LEFT, RIGHT, EARS };

#define CUTOFF_AT_ONE_METRE 70000.0
#define NEAREST_METRES 0.3
#define WALL_SECONDS 0.020
#define WALL_GAIN 0.178F /* -15 dB */
#define LONGEST_EAR_SECONDS 0.00047
#define HEAD_RADIANS_A_SECOND 7840.0 /* twice the speed of sound over the head's radius */
#define SHADOW_DEPTH 0.95
#define DARKEST_ANGLE (MATHS_PI * 5 / 6)
#define GLIDE_SECONDS 0.005 /* a jump in a delay would click */
#define LEVEL 0.5F          /* the near ear doubles the treble */

/* An echo comes after `least` + `range` cos(azimuth / 2) sin(`tilt` (pi / 2 - elevation)) frames at
 * PINNA_RATE. The gains add up to 0, so that low sounds pass unchanged. */
#define PINNA_RATE 44100.0
static const struct {
    float gain;
    double least, range, tilt;
} folds[] = {
    {0.5F, 2, 1, 1}, {-1, 4, 5, 0.5}, {0.5F, 7, 5, 0.5}, {-0.25F, 11, 5, 0.5}, {0.25F, 13, 5, 0.5}};

enum { FOLDS = COUNT_OF(folds) };

typedef struct Ear {
    double delay, wanted_delay; /* in frames */
    double treble;              /* the shadow's gain at high frequencies */
    double bass;                /* the state of its low-pass part */
} Ear;

typedef struct Listener {
    Ring ring;
    Butterworth air;
    Ear ears[EARS];
    double fold_delays[FOLDS];
    float azimuth, elevation, distance; /* that the above were made for */
} Listener;

/* `facing` is the cosine of the angle between the ear's axis and the source. */
static void aim_ear(Ear *ear, double facing, double rate)
{
    double angle = acos(facing);
    double path = facing > 0 ? 1 - facing : 1 + angle - MATHS_PI / 2; /* in head radii */
    ear->wanted_delay = rate * LONGEST_EAR_SECONDS * path / (1 + MATHS_PI / 2);
    ear->treble = 2 - SHADOW_DEPTH * (1 - cos(MATHS_PI * angle / DARKEST_ANGLE));
}

static void aim(Listener *listener, float azimuth, float elevation, float distance, double rate)
{
    double rightward = sin((double)azimuth) * cos((double)elevation);
    aim_ear(&listener->ears[LEFT], -rightward, rate);
    aim_ear(&listener->ears[RIGHT], rightward, rate);
    double from_above = acos(sin((double)elevation));
    for (size_t n = 0; n < FOLDS; n++) {
        double spread = fabs(cos(azimuth / 2.0) * sin(folds[n].tilt * from_above));
        listener->fold_delays[n] = (folds[n].least + folds[n].range * spread) * rate / PINNA_RATE;
    }
    butterworth_tune(&listener->air,
                     CUTOFF_AT_ONE_METRE * pow(fmax(distance, NEAREST_METRES), -2.0 / 3) / rate);
    listener->azimuth = azimuth;
    listener->elevation = elevation;
    listener->distance = distance;
}

static float finite_argument(const Call *call, size_t argument, const char *what)
{
    float value = call_value(call, argument);
    return isfinite(value) || call_reject(call, what, "finite", value) ? value : 0;
}

static bool listener_update(Listener *listener, const Call *call)
{
    double rate = call_sampling_rate(call);
    float azimuth = finite_argument(call, AZIMUTH, "the azimuth");
    float elevation = finite_argument(call, ELEVATION, "the elevation");
    float distance = finite_argument(call, DISTANCE, "the distance");
    bool is_new = !listener->ring.cells;
    if (is_new && !ring_create(&listener->ring, call, ceil(WALL_SECONDS * rate) + 2))
        return false;
    if (is_new || azimuth != listener->azimuth || elevation != listener->elevation ||
        distance != listener->distance)
        aim(listener, azimuth, elevation, distance, rate);
    for (size_t side = 0; is_new && side < EARS; side++)
        listener->ears[side].delay = listener->ears[side].wanted_delay;
    return true;
}

static float hear(const Listener *listener, Ear *ear, double glide, double corner)
{
    ear->delay += glide * (ear->wanted_delay - ear->delay);
    double heard = ring_read(&listener->ring, ear->delay);
    for (size_t n = 0; n < FOLDS; n++)
        heard += folds[n].gain * ring_read(&listener->ring, ear->delay + listener->fold_delays[n]);

    /* A first-order shelf, integrated by the trapezium rule. */
    double half_step = corner * (heard - ear->bass);
    double bass = ear->bass + half_step;
    ear->bass = bass + half_step;
    return (float)(bass + ear->treble * (heard - bass));
}

static void spatialize_frames(const Call *call, size_t frames)
{
    Listener *listener = call->state;
    if (!listener_update(listener, call)) {
        for (size_t side = 0; side < EARS; side++)
            memset(call->out + side * call->out_stride, 0, frames * sizeof(float));
        return;
    }
    double rate = call_sampling_rate(call);
    double glide = 1 / (GLIDE_SECONDS * rate);
    double corner = HEAD_RADIANS_A_SECOND / (HEAD_RADIANS_A_SECOND + 2 * rate);
    uint32_t wall_delay = (uint32_t)(WALL_SECONDS * rate);
    Signal input = call_signal(call, INPUT);
    for (size_t n = 0; n < frames; n++) {
        ring_push(&listener->ring, butterworth_next(&listener->air, signal_at(input, n)));
        float wall = WALL_GAIN * *ring_cell(&listener->ring, wall_delay);
        for (size_t side = 0; side < EARS; side++)
            call->out[side * call->out_stride + n] =
                LEVEL * (hear(listener, &listener->ears[side], glide, corner) + wall);
    }
}

OPCODE(spatialize, sizeof(Listener));
