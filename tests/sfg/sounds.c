/* Sounds for the tests and the benchmark. */
#include "tests/sfg/sounds.h"

#include "formats/sfg/sound.h"
#include "support/buffer.h"
#include "tests/dice.h"

static void put_fractions(Buffer *text, Dice *dice, int32_t count, int32_t most_percent)
{
    for (int32_t i = 0; i < count; i++)
        buffer_format(text, " %.2f", dice_between(dice, 0, most_percent) / 100.0);
}

static void put_envelope(Buffer *text, Dice *dice, const char *name, double top, int32_t longest_ms)
{
    int32_t legs = dice_between(dice, 1, 4);
    buffer_format(text, "\n%s", name);
    for (int32_t i = 0; i <= legs; i++) {
        if (i > 0)
            buffer_format(text, " %d", dice_between(dice, 1, longest_ms / legs));
        buffer_format(text, " %.3f", top * dice_between(dice, 1, 1000) / 1000);
    }
}

static void put_tone(Buffer *text, Dice *dice, int32_t longest_ms)
{
    buffer_format(text, "\nshape %s",
                  sfg_shape_name((SfgShape)dice_between(dice, SFG_SINE, SFG_TRIANGLE)));
    if (dice_percent(dice, 70)) {
        buffer_append_text(text, "\nharmonics 0.4");
        put_fractions(text, dice, dice_between(dice, 2, 12), 30);
    }
    if (dice_percent(dice, 80)) {
        buffer_append_text(text, "\nfm");
        put_fractions(text, dice, 2, 600);
        if (dice_percent(dice, 60))
            put_envelope(text, dice, "fmenv", 1, longest_ms);
    }
    if (dice_percent(dice, 80))
        put_envelope(text, dice, "rate", 3000, longest_ms);
    if (dice_percent(dice, 25)) {
        buffer_format(text, "\nratelfo %d", dice_between(dice, 1, 60));
        buffer_format(text, " %d", dice_between(dice, 10, 900));
    }
}

static void put_ops(Buffer *text, Dice *dice, int32_t longest_ms)
{
    put_envelope(text, dice, "level", 1, longest_ms);
    if (dice_percent(dice, 40)) {
        buffer_format(text, "\nbandpass %d", dice_between(dice, 300, 8000));
        buffer_format(text, " %d\ngain 2", dice_between(dice, 50, 900));
    }
    if (dice_percent(dice, 20))
        buffer_format(text, "\nhipass %d", dice_between(dice, 300, 8000));
    if (dice_percent(dice, 15)) {
        buffer_format(text, "\ndelay %d 0.8", dice_between(dice, 1, longest_ms / 4));
        put_fractions(text, dice, 3, 60);
    }
}

const char *sfg_random_sound(Arena *arena, uint64_t seed, int32_t longest_ms)
{
    Dice dice = {seed * 0x9E3779B97F4A7C15U};
    Buffer text = {.arena = arena};
    buffer_append_text(&text, "master 0.3");
    for (int voices = dice_percent(&dice, 25) ? 2 : 1; voices > 0; voices--) {
        if (dice_percent(&dice, 20))
            buffer_append_text(&text, "\nshape noise");
        else
            put_tone(&text, &dice, longest_ms);
        put_ops(&text, &dice, longest_ms);
        buffer_append_text(&text, "\nendvoice\n");
    }
    return buffer_text(&text);
}
