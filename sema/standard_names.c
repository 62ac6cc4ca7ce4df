/* The table of standard names. */
#include "sema/standard_names.h"

#include <string.h>

#include "lexer/words.h"

enum { SPACE = 3, CONTROLLERS = 128, PARAMS = 128 };

#define CONSTANT(text, value)                                 \
    {                                                         \
        text, IN_BOTH, value, RATE_I, 1, STANDARD_TIME, false \
    }
#define SINGLE(name, text, rate, dialects) \
    [name] = {text, dialects, VALUE_SINGLE, rate, 1, name, false}
#define ARRAY(name, text, width, is_writable) \
    [name] = {text, IN_BOTH, VALUE_ARRAY, RATE_K, width, name, is_writable}
#define PER_INPUT(name, text, rate) [name] = {text, IN_BOTH, VALUE_PER_INPUT, rate, 0, name, false}

static const StandardNameInfo NAMES[] = {
    SINGLE(STANDARD_TIME, "time", RATE_I, IN_BOTH),
    SINGLE(STANDARD_DUR, "dur", RATE_I, IN_BOTH),
    SINGLE(STANDARD_ITIME, "itime", RATE_K, IN_FINAL),
    SINGLE(STANDARD_RELEASED, "released", RATE_K, IN_BOTH),
    SINGLE(STANDARD_CHANNEL, "channel", RATE_I, IN_FINAL),
    SINGLE(STANDARD_PRESET, "preset", RATE_I, IN_FINAL),
    SINGLE(STANDARD_TEMPO, "tempo", RATE_K, IN_DRAFT),
    SINGLE(STANDARD_CPULOAD, "cpuload", RATE_K, IN_BOTH),
    ARRAY(STANDARD_MIDI_CTRL, "MIDIctrl", CONTROLLERS, true),
    SINGLE(STANDARD_MIDI_TOUCH, "MIDItouch", RATE_K, IN_BOTH),
    SINGLE(STANDARD_MIDI_BEND, "MIDIbend", RATE_K, IN_BOTH),
    PER_INPUT(STANDARD_INPUT, "input", RATE_A),
    PER_INPUT(STANDARD_IN_GROUP, "inGroup", RATE_I),
    ARRAY(STANDARD_POSITION, "position", SPACE, false),
    ARRAY(STANDARD_DIRECTION, "direction", SPACE, false),
    ARRAY(STANDARD_LISTENER_POSITION, "listenerPosition", SPACE, false),
    ARRAY(STANDARD_LISTENER_DIRECTION, "listenerDirection", SPACE, false),
    SINGLE(STANDARD_MIN_FRONT, "minFront", RATE_K, IN_BOTH),
    SINGLE(STANDARD_MAX_FRONT, "maxFront", RATE_K, IN_BOTH),
    SINGLE(STANDARD_MIN_BACK, "minBack", RATE_K, IN_BOTH),
    SINGLE(STANDARD_MAX_BACK, "maxBack", RATE_K, IN_BOTH),
    ARRAY(STANDARD_PARAMS, "params", PARAMS, true),
    CONSTANT("s_rate", VALUE_S_RATE),
    CONSTANT("k_rate", VALUE_K_RATE),
    CONSTANT("inchan", VALUE_INCHAN),
    CONSTANT("outchan", VALUE_OUTCHAN),
};
enum { NAME_COUNT = sizeof NAMES / sizeof *NAMES };

const StandardNameInfo *standard_name_at(size_t index)
{
    return index < NAME_COUNT ? &NAMES[index] : NULL;
}

const StandardNameInfo *standard_name_find(const char *key, Dialect dialect)
{
    for (size_t n = 0; n < NAME_COUNT; n++)
        if (strncmp(NAMES[n].text, key, NAME_SIGNIFICANT_LENGTH) == 0)
            return dialect_in(dialect, NAMES[n].dialects) ? &NAMES[n] : NULL;
    return NULL;
}

const StandardNameInfo *standard_name_info(StandardName name)
{
    return &NAMES[name];
}
