/* Decodes effect commands. x and y are the high and the low nibble of the parameter. */
#include "formats/picotron/effects.h"

#include <string.h>

#define EFFECT(name, ...) \
    ((PicotronEffect){name, {__VA_ARGS__}, sizeof((float[]){__VA_ARGS__}) / sizeof(float)})

enum {
    NIBBLE_VALUES = 16,
    DEFAULT_FALL = 0xf0,
    DEFAULT_RISE = 0x10,
    DEFAULT_SWING_TICKS = 16,
    DEFAULT_VIBRATO = 10,
    DEFAULT_TREMOLO = 16,
    FAST_TRACK_SPEED = 8, /* at which arpeggios double their pace */
    ARPEGGIO_ROWS = 4,
    PAN_CENTRE = 128
};

/* What the codes are divided by. */
static const float SLIDE_STEPS = 256, SWEEP_STEPS = 512, VOLUME_STEPS = 64, SPEED_STEPS = 256;
static const float VIBRATO_STEPS = 32, TREMOLO_STEPS = 64;

static const uint8_t FADE_SPEEDS[] = {0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64};
static const uint8_t SWING_SPEEDS[] = {0, 1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 20, 24, 32, 48, 64};
static const uint8_t VIBRATO_DEPTHS[] = {4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 20, 24, 32, 48, 64};
static const uint8_t TREMOLO_DEPTHS[] = {4,  6,  8,  10, 12, 14, 16, 20,
                                         24, 28, 32, 36, 40, 48, 56, 64};

/* With steps of 1, 2, 4 and 8 ticks, upwards and then downwards. */
static const char ARPEGGIOS[] = "mnabMNAB";

typedef struct Command {
    uint8_t letter;
    unsigned parameter, x, y;
    unsigned speed; /* of the track */
} Command;

static float rate(unsigned code, unsigned usual_code, float steps)
{
    return (float)picotron_duration(code > 0 ? code : usual_code) / steps;
}

static PicotronEffect fade(const char *name, Command command)
{
    float least = (float)command.x / NIBBLE_VALUES;
    return EFFECT(name, least,
                  command.y > 0 ? (float)FADE_SPEEDS[command.y] / SPEED_STEPS
                                : (1 - least) / (float)command.speed);
}

static PicotronEffect swing(Command command)
{
    float period = DEFAULT_SWING_TICKS;
    float semitones = DEFAULT_VIBRATO / VIBRATO_STEPS;
    float depth = DEFAULT_TREMOLO / TREMOLO_STEPS;
    if (command.parameter > 0) {
        period =
            command.x > 0 ? SPEED_STEPS / (float)SWING_SPEEDS[command.x] : (float)command.speed;
        semitones = (float)VIBRATO_DEPTHS[command.y] / VIBRATO_STEPS;
        depth = (float)TREMOLO_DEPTHS[command.y] / TREMOLO_STEPS;
    }
    if (command.letter == 'w')
        return EFFECT("wobble", period, semitones, depth);
    return command.letter == 't' ? EFFECT("tremolo", period, depth)
                                 : EFFECT("vibrato", period, semitones);
}

static float step_ticks(unsigned ticks, Command command)
{
    ticks = command.speed <= FAST_TRACK_SPEED ? ticks / 2 : ticks;
    return ticks > 0 ? (float)ticks : 1;
}

static PicotronEffect trill(Command command)
{
    float ticks = step_ticks(command.y, command);
    bool starts_high = command.letter == 'O';
    float interval = (float)command.x;
    if (command.x == 0)
        return EFFECT("stutter", ticks, starts_high ? 1 : 0);
    return starts_high ? EFFECT("trill", ticks, interval, 0) : EFFECT("trill", ticks, 0, interval);
}

static PicotronEffect arpeggio_of_rows(const PicotronBank *bank, const PicotronTrack *track,
                                       unsigned row_number, float ticks, unsigned count)
{
    PicotronEffect effect = {"arpeggio_rows", {ticks, (float)count}, 2};
    unsigned first = row_number - row_number % count;
    for (unsigned i = 0; i < ARPEGGIO_ROWS; i++) {
        int pitch = i < count ? picotron_row(bank, track, first + i).pitch : PICOTRON_NONE;
        effect.fields[effect.field_count++] = (float)pitch;
    }
    return effect;
}

static PicotronEffect arpeggio(const PicotronBank *bank, const PicotronTrack *track,
                               unsigned row_number, Command command)
{
    /* The draft's trills, which Picotron ignores, are a and b over a group of rows. */
    bool is_trill = command.letter == '6' || command.letter == '7';
    int letter = is_trill ? 'a' + command.letter - '6' : command.letter;
    size_t index = (size_t)(strchr(ARPEGGIOS, letter) - ARPEGGIOS);
    size_t pace_count = strlen(ARPEGGIOS) / 2;
    float ticks = step_ticks(1U << index % pace_count, command);
    if (command.parameter == 0 || is_trill) {
        bool has_group = command.parameter > 0 && command.parameter < ARPEGGIO_ROWS;
        return arpeggio_of_rows(bank, track, row_number, ticks,
                                has_group ? command.parameter : ARPEGGIO_ROWS);
    }
    float x = (float)command.x;
    float y = (float)command.y;
    return index < pace_count ? EFFECT("arpeggio", ticks, 0, x, y)
                              : EFFECT("arpeggio", ticks, y, x, 0);
}

PicotronEffect picotron_effect(const PicotronBank *bank, const PicotronTrack *track,
                               unsigned row_number)
{
    PicotronRow row = picotron_row(bank, track, row_number);
    unsigned code = row.parameter;
    Command command = {row.effect, code, code / NIBBLE_VALUES, code % NIBBLE_VALUES, track->speed};
    switch (command.letter) {
    case 's':
    case 'g':
    case '1':
        return EFFECT("slide", (float)track->speed, rate(code, 0, SLIDE_STEPS));
    case 'f':
        return EFFECT("fade_to", (float)track->speed, rate(code, 0, VOLUME_STEPS));
    case '-':
    case '*':
    case '3':
        return EFFECT("sweep", -rate(code, DEFAULT_FALL, SWEEP_STEPS));
    case '+':
        return EFFECT("sweep", rate(code, DEFAULT_RISE, SWEEP_STEPS));
    case '<':
    case '4':
        return fade("fade_in", command);
    case '>':
    case '5':
        return fade("fade_out", command);
    case 'v':
    case '2':
    case 't':
    case 'w':
        return swing(command);
    case 'o':
    case 'O':
        return trill(command);
    case 'r':
        return EFFECT("retrigger", (float)code);
    case 'd':
        return EFFECT("late_note", (float)code);
    case 'c':
        return EFFECT("cut_note", (float)code);
    case 'p':
        return EFFECT("pan_to", (float)code - PAN_CENTRE);
    default:
        break;
    }
    bool is_arpeggio = command.letter == '6' || command.letter == '7' ||
                       (command.letter != 0 && strchr(ARPEGGIOS, command.letter));
    return is_arpeggio ? arpeggio(bank, track, row_number, command) : (PicotronEffect){0};
}
