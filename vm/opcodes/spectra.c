/* fft and ifft: windowed, overlapping transforms between a signal and two tables (5.5.10). */
#include <kiss_fft.h>

#include "vm/maths.h"
#include "vm/opcodes/ring.h"

/* Both list the same arguments, fft after its input. */
enum { REAL, IMAGINARY, LENGTH, SHIFT, SIZE, WINDOW };
enum { FFT_INPUT, FFT_FIRST, IFFT_FIRST = 0 };

enum { FINAL_MAX_SIZE = 8192, MAX_LENGTH = 1 << 20 };

/* A prime factor p costs p operations a point, and the draft allows any size. */
#define MAX_OPERATIONS 0x1p26

typedef struct Transform {
    kiss_fft_cfg plan; /* NULL until it is made */
    kiss_fft_cpx *from, *to;
    uint32_t length, shift, size;
    float scale;
    size_t first; /* its first argument in the list above */
    bool has_failed;
} Transform;

static uint32_t largest_prime_factor(uint32_t number)
{
    for (uint32_t factor = 2; factor * factor <= number;)
        if (number % factor == 0)
            number /= factor;
        else
            factor++;
    return number;
}

/* An argument that is left out or 0 takes its default. */
static bool read_count(const Call *call, size_t argument, const char *what, uint32_t fallback,
                       uint32_t *count)
{
    float value = roundf(call_optional(call, argument, 0));
    if (!(value >= 0 && value <= MAX_LENGTH))
        return call_reject(call, what, "from 0 to 1048576", value);
    *count = value > 0 ? (uint32_t)value : fallback;
    return true;
}

static bool read_shape(Transform *transform, const Call *call, bool is_draft)
{
    uint32_t period = call->voice->world->period_frames;
    uint32_t power_of_two = 1;
    while (power_of_two < period)
        power_of_two *= 2;
    size_t first = transform->first;
    if (!read_count(call, first + LENGTH, "the length", is_draft ? period : power_of_two,
                    &transform->length) ||
        !read_count(call, first + SHIFT, "the shift", transform->length, &transform->shift) ||
        !read_count(call, first + SIZE, "the size", transform->length, &transform->size))
        return false;

    uint32_t size = transform->size;
    if (!is_draft && (size > FINAL_MAX_SIZE || (size & (size - 1))))
        return call_reject(call, "the size", "a power of two up to 8192", (float)size);
    if ((double)size * largest_prime_factor(size) > MAX_OPERATIONS)
        return call_reject(call, "the size", "free of large prime factors", (float)size);
    transform->scale = (float)(1 / sqrt(is_draft ? 2 * MATHS_PI : size));
    return true;
}

static bool transform_start(Transform *transform, const Call *call, bool is_inverse, bool is_draft)
{
    transform->first = is_inverse ? IFFT_FIRST : FFT_FIRST;
    if (!read_shape(transform, call, is_draft))
        return false;
    size_t plan_bytes = 0;
    kiss_fft_alloc((int)transform->size, is_inverse, NULL, &plan_bytes);
    void *plan = call_allocate(call, (double)plan_bytes, 1);
    transform->from = call_allocate(call, 2.0 * transform->size, sizeof(kiss_fft_cpx));
    if (!plan || !transform->from)
        return false;
    transform->to = transform->from + transform->size;
    transform->plan = kiss_fft_alloc((int)transform->size, is_inverse, plan, &plan_bytes);
    return transform->plan != NULL;
}

/* Sets `window` to NULL if there is none. */
static bool tables_fit(const Transform *transform, const Call *call, const float **window)
{
    size_t first = transform->first;
    const Table *table =
        first + WINDOW < call->operand_count ? call_table(call, first + WINDOW) : NULL;
    *window = table ? table->points : NULL;
    return call_expect_points(call, "the real table", call_table(call, first + REAL),
                              transform->size) &&
           call_expect_points(call, "the imaginary table", call_table(call, first + IMAGINARY),
                              transform->size) &&
           (!table || call_expect_points(call, "the window", table, transform->length));
}

/* Only the last frame before a k-pass can be seen, so only that one is transformed. */
typedef struct Analyser {
    Transform transform;
    Ring ring;
    uint32_t to_go; /* frames of input until the next is complete */
    bool has_news;
} Analyser;

static Analyser *analyser_of(const Call *call)
{
    Analyser *analyser = call->state;
    Transform *transform = &analyser->transform;
    if (!analyser->ring.cells && !transform->has_failed) {
        bool is_draft = call->site->opcode == CORE_FFT_DRAFT;
        transform->has_failed =
            !transform_start(transform, call, false, is_draft) ||
            !ring_create(&analyser->ring, call, (double)transform->length + transform->shift);
        /* The draft waits for a full buffer each time; the final text starts it with zeros. */
        if (is_draft && transform->shift > transform->length)
            transform->shift = transform->length;
        analyser->to_go = is_draft ? transform->length : transform->shift;
    }
    return transform->has_failed ? NULL : analyser;
}

static void fft_feed(const Call *call, size_t frames)
{
    Analyser *analyser = analyser_of(call);
    if (!analyser)
        return;
    ring_push_signal(&analyser->ring, call_signal(call, FFT_INPUT), frames);
    while (frames >= analyser->to_go) {
        frames -= analyser->to_go;
        analyser->to_go = analyser->transform.shift;
        analyser->has_news = true;
    }
    analyser->to_go -= (uint32_t)frames;
}

static bool analyse(const Analyser *analyser, const Call *call)
{
    const Transform *transform = &analyser->transform;
    const float *window = NULL;
    if (!tables_fit(transform, call, &window))
        return false;
    uint32_t oldest = transform->shift - analyser->to_go + transform->length - 1;
    for (uint32_t n = 0; n < smaller(transform->length, transform->size); n++)
        transform->from[n].r = *ring_cell(&analyser->ring, oldest - n) * (window ? window[n] : 1);
    kiss_fft(transform->plan, transform->from, transform->to);

    Table *real = call_writable_table(call, FFT_FIRST + REAL);
    Table *imaginary = call_writable_table(call, FFT_FIRST + IMAGINARY);
    if (!real || !imaginary)
        return false;
    for (uint32_t n = 0; n < transform->size; n++) {
        real->points[n] = transform->to[n].r * transform->scale;
        imaginary->points[n] = transform->to[n].i * transform->scale;
    }
    table_close_cycle(real);
    table_close_cycle(imaginary);
    return true;
}

static void fft_frames(const Call *call, size_t frames)
{
    Analyser *analyser = analyser_of(call);
    bool has_news = analyser && analyser->has_news;
    call_fill(call, frames, has_news && analyse(analyser, call) ? 1 : 0);
    if (has_news)
        analyser->has_news = false;
}

OPCODE(fft, sizeof(Analyser), .feed = fft_feed);

typedef struct Synthesiser {
    Transform transform;
    float *pending; /* length + shift frames, of which the last `shift` stay 0 */
    uint32_t next;
} Synthesiser;

/* Drops the frames that have been played, and adds the tables' inverse transform to the rest. */
static void synthesise(Synthesiser *synthesiser, const Call *call)
{
    const Transform *transform = &synthesiser->transform;
    float *pending = synthesiser->pending;
    memmove(pending, pending + transform->shift, transform->length * sizeof(float));
    synthesiser->next = 0;

    const float *window = NULL;
    if (!tables_fit(transform, call, &window))
        return;
    const float *real = call_table(call, IFFT_FIRST + REAL)->points;
    const float *imaginary = call_table(call, IFFT_FIRST + IMAGINARY)->points;
    for (uint32_t n = 0; n < transform->size; n++)
        transform->from[n] = (kiss_fft_cpx){real[n], imaginary[n]};
    kiss_fft(transform->plan, transform->from, transform->to);
    for (uint32_t n = 0; n < smaller(transform->length, transform->size); n++)
        pending[n] += transform->to[n].r * transform->scale * (window ? window[n] : 1);
}

static bool synthesiser_start(Synthesiser *synthesiser, const Call *call)
{
    Transform *transform = &synthesiser->transform;
    bool is_draft = call->site->opcode == CORE_IFFT_DRAFT;
    if (!transform_start(transform, call, true, is_draft))
        return false;
    double steps = transform->length + transform->size * (log2(transform->size) +
                                                          largest_prime_factor(transform->size));
    if (!call_afford(call, steps / transform->shift))
        return false;
    if (!is_draft)
        transform->scale *= (float)transform->shift / (float)transform->length;
    synthesiser->pending =
        call_allocate(call, (double)transform->length + transform->shift, sizeof(float));
    if (synthesiser->pending)
        synthesise(synthesiser, call);
    return synthesiser->pending != NULL;
}

static void ifft_frames(const Call *call, size_t frames)
{
    Synthesiser *synthesiser = call->state;
    Transform *transform = &synthesiser->transform;
    if (!synthesiser->pending && !transform->has_failed)
        transform->has_failed = !synthesiser_start(synthesiser, call);
    if (!synthesiser->pending) {
        call_fill(call, frames, 0);
        return;
    }
    for (size_t n = 0; n < frames; n++) {
        call->out[n] = synthesiser->pending[synthesiser->next++];
        if (synthesiser->next == transform->shift)
            synthesise(synthesiser, call);
    }
}

OPCODE(ifft, sizeof(Synthesiser));
