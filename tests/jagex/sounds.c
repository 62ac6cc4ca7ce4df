/* Sounds for the tests and the benchmark. */
#include "tests/jagex/sounds.h"

#include "tests/dice.h"

static const JagexPoint RISING[] = {{0, 0}, {65535, 65535}};
static const JagexPoint FADING[] = {{0, 0}, {3000, 60000}, {65535, 9000}};

JagexVoice *jagex_add_voice(JagexSound *sound, JagexForm form)
{
    JagexVoice *voice = &sound->voices[sound->voice_count++];
    *voice = (JagexVoice){
        .number = (unsigned)sound->voice_count,
        .pitch = {(uint8_t)form, 200, 900, RISING, COUNT_OF(RISING)},
        .volume = {0, 0, 100, FADING, COUNT_OF(FADING)},
        .oscillators = {{.volume = 90}},
        .oscillator_count = 1,
        .duration_ms = 60,
        .filter.sweep = {.points = RISING, .point_count = COUNT_OF(RISING)},
    };
    return voice;
}

typedef struct Maker {
    Arena *arena;
    Dice dice;
    bool is_wild;
} Maker;

/* Up to `usual`; when wild, often up to `limit`, on a logarithmic scale. */
static int32_t size_up_to(Maker *maker, int32_t usual, int32_t limit)
{
    bool is_usual = !maker->is_wild || dice_percent(&maker->dice, 50);
    int32_t top = is_usual ? usual : limit >> dice_between(&maker->dice, 0, 14);
    return dice_between(&maker->dice, 0, top);
}

static int32_t signed_up_to(Maker *maker, int32_t usual, int32_t limit)
{
    int32_t size = size_up_to(maker, usual, limit);
    return maker->is_wild && dice_percent(&maker->dice, 25) ? -size : size;
}

static JagexEnvelope random_envelope(Maker *maker, int32_t usual_end)
{
    Dice *dice = &maker->dice;
    int32_t count = dice_between(dice, maker->is_wild ? 1 : 2, maker->is_wild ? 12 : 6);
    JagexPoint *points = ARENA_ARRAY(maker->arena, JagexPoint, (size_t)count);
    for (int32_t i = 0; i < count; i++) {
        int32_t place = i == 0 ? 0 : dice_between(dice, points[i - 1].place, 65535);
        points[i].place = (uint16_t)(i == count - 1 && !maker->is_wild ? 65535 : place);
        points[i].level = (uint16_t)(dice_percent(dice, 15) ? 65535 : dice_between(dice, 0, 65535));
    }
    JagexEnvelope envelope = {.points = points, .point_count = (size_t)count};
    envelope.form = (uint8_t)dice_between(dice, JAGEX_SQUARE, JAGEX_NOISE);
    envelope.start = signed_up_to(maker, usual_end / 8, INT32_MAX);
    envelope.end = signed_up_to(maker, usual_end, INT32_MAX);
    return envelope;
}

static bool random_envelopes(Maker *maker, int32_t percent, int32_t usual_end, JagexEnvelope *first,
                             JagexEnvelope *second)
{
    *first = random_envelope(maker, usual_end);
    *second = random_envelope(maker, 100);
    return dice_percent(&maker->dice, percent);
}

static void random_filter(Maker *maker, JagexFilter *filter)
{
    Dice *dice = &maker->dice;
    int32_t most = maker->is_wild ? 4 : 2;
    filter->zero_pairs = (size_t)dice_between(dice, 0, most);
    filter->pole_pairs = (size_t)dice_between(dice, filter->zero_pairs == 0, most);
    filter->sweep = random_envelope(maker, 0);
    for (size_t end = 0; end < 2; end++) {
        filter->attenuation[end] = (uint16_t)dice_between(dice, 0, 6000);
        for (size_t i = 0; i < filter->zero_pairs + filter->pole_pairs; i++) {
            filter->pairs[i].frequency[end] = (uint16_t)dice_between(dice, 40000, 65535);
            filter->pairs[i].resonance[end] = (uint16_t)dice_between(dice, 0, 20000);
        }
    }
}

static void random_voice(Maker *maker, JagexVoice *voice, int32_t longest_ms)
{
    Dice *dice = &maker->dice;
    voice->duration_ms = (uint16_t)dice_between(dice, longest_ms / 4, longest_ms);
    voice->start_ms =
        (uint16_t)(dice_percent(dice, 50) ? 0 : dice_between(dice, 0, longest_ms / 3));
    voice->pitch = random_envelope(maker, 4000);
    voice->volume = random_envelope(maker, 100);
    voice->vibrato.is_present =
        random_envelopes(maker, 60, 100, &voice->vibrato.rate, &voice->vibrato.depth);
    voice->tremolo.is_present =
        random_envelopes(maker, 35, 100, &voice->tremolo.rate, &voice->tremolo.depth);
    voice->gate.is_present =
        random_envelopes(maker, 25, 300, &voice->gate.closed, &voice->gate.open);
    voice->oscillator_count = (size_t)dice_between(dice, 1, maker->is_wild ? 5 : 2);
    for (size_t i = 0; i < voice->oscillator_count; i++) {
        voice->oscillators[i].volume = (uint16_t)(1 + size_up_to(maker, 100, 32766));
        voice->oscillators[i].pitch = (int16_t)signed_up_to(maker, 240, 16383);
        voice->oscillators[i].delay_ms = (uint16_t)(i > 0 ? size_up_to(maker, 20, 32767) : 0);
    }
    if (dice_percent(dice, 25)) {
        voice->echo_ms = (uint16_t)dice_between(dice, 1, longest_ms / 2);
        voice->echo_percent = (uint16_t)dice_between(dice, 1, maker->is_wild ? 130 : 80);
    }
}

JagexSound jagex_random_sound(Arena *arena, uint64_t seed, int32_t longest_ms, bool is_wild)
{
    Maker maker = {arena, {seed * 0x9E3779B97F4A7C15U}, is_wild};
    bool is_later = dice_percent(&maker.dice, 75);
    JagexSound sound = {.revision = is_later ? JAGEX_REVISION_377 : JAGEX_REVISION_244};
    for (int32_t left = dice_between(&maker.dice, 1, 4); left > 0; left--) {
        JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SINE);
        random_voice(&maker, voice, longest_ms);
        if (is_later && dice_percent(&maker.dice, 45))
            random_filter(&maker, &voice->filter);
    }
    return sound;
}

static void put_16(Buffer *file, unsigned value)
{
    buffer_append_be(file, value, 2);
}

static void put_unsigned_smart(Buffer *file, unsigned value)
{
    buffer_append_be(file, value < 128 ? value : value + 32768, value < 128 ? 1 : 2);
}

static void put_smart(Buffer *file, int value)
{
    bool is_short = value >= -64 && value < 64;
    buffer_append_be(file, (uint16_t)(value + (is_short ? 64 : 49152)), is_short ? 1 : 2);
}

static void put_points(Buffer *file, const JagexEnvelope *envelope)
{
    buffer_append_byte(file, (uint8_t)envelope->point_count);
    for (size_t i = 0; i < envelope->point_count; i++) {
        put_16(file, envelope->points[i].place);
        put_16(file, envelope->points[i].level);
    }
}

static void put_envelopes(Buffer *file, bool are_present, const JagexEnvelope *first,
                          const JagexEnvelope *second)
{
    if (!are_present) {
        buffer_append_byte(file, 0);
        return;
    }
    const JagexEnvelope *both[] = {first, second};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        buffer_append_byte(file, both[i]->form);
        buffer_append_be(file, (uint32_t)both[i]->start, 4);
        buffer_append_be(file, (uint32_t)both[i]->end, 4);
        put_points(file, both[i]);
    }
}

static bool pair_moves(const JagexPair *pair)
{
    return pair->frequency[0] != pair->frequency[1] || pair->resonance[0] != pair->resonance[1];
}

static void put_filter(Buffer *file, const JagexFilter *filter)
{
    size_t count = filter->zero_pairs + filter->pole_pairs;
    buffer_append_byte(file, (uint8_t)(filter->zero_pairs << 4 | filter->pole_pairs));
    if (count == 0)
        return;
    put_16(file, filter->attenuation[0]);
    put_16(file, filter->attenuation[1]);
    unsigned mask = 0;
    for (size_t i = 0; i < count; i++) {
        size_t bit = i < filter->zero_pairs ? i : 4 + i - filter->zero_pairs;
        mask |= (unsigned)pair_moves(&filter->pairs[i]) << bit;
    }
    buffer_append_byte(file, (uint8_t)mask);
    for (size_t end = 0; end < 2; end++) {
        for (size_t i = 0; i < count; i++) {
            if (end == 0 || pair_moves(&filter->pairs[i])) {
                put_16(file, filter->pairs[i].frequency[end]);
                put_16(file, filter->pairs[i].resonance[end]);
            }
        }
    }
    if (mask != 0 || filter->attenuation[0] != filter->attenuation[1])
        put_points(file, &filter->sweep);
}

static void put_voice(Buffer *file, const JagexVoice *voice)
{
    put_envelopes(file, true, &voice->pitch, &voice->volume);
    put_envelopes(file, voice->vibrato.is_present, &voice->vibrato.rate, &voice->vibrato.depth);
    put_envelopes(file, voice->tremolo.is_present, &voice->tremolo.rate, &voice->tremolo.depth);
    put_envelopes(file, voice->gate.is_present, &voice->gate.closed, &voice->gate.open);
    for (size_t i = 0; i < voice->oscillator_count; i++) {
        put_unsigned_smart(file, voice->oscillators[i].volume);
        put_smart(file, voice->oscillators[i].pitch);
        put_unsigned_smart(file, voice->oscillators[i].delay_ms);
    }
    if (voice->oscillator_count < JAGEX_MOST_OSCILLATORS)
        buffer_append_byte(file, 0);
    put_unsigned_smart(file, voice->echo_ms);
    put_unsigned_smart(file, voice->echo_percent);
    put_16(file, voice->duration_ms);
    put_16(file, voice->start_ms);
}

Buffer jagex_file(Arena *arena, const JagexSound *sound)
{
    Buffer file = {.arena = arena};
    size_t written = 0;
    for (unsigned slot = 1; slot <= JAGEX_SLOTS; slot++) {
        if (written == sound->voice_count || sound->voices[written].number != slot) {
            buffer_append_byte(&file, 0);
            continue;
        }
        const JagexVoice *voice = &sound->voices[written++];
        put_voice(&file, voice);
        if (sound->revision == JAGEX_REVISION_377)
            put_filter(&file, &voice->filter);
    }
    put_16(&file, sound->loop_start_ms);
    put_16(&file, sound->loop_end_ms);
    return file;
}
