/* The table of commands, which both readers follow, and what follows from a sound's fields. */
#include "formats/sfg/sound.h"

#include <stdlib.h>

/* clang-format off */
static const SfgSyntax SYNTAX[SFG_VERB_COUNT] = {
    [SFG_SHAPE]         = {"shape",     "NAME",                 SFG_LAYOUT_FIXED,
                           {SFG_FIELD_SHAPE}},
    [SFG_HARMONICS]     = {"harmonics", "LEVEL...",             SFG_LAYOUT_LIST,
                           {SFG_FIELD_0_8}},
    [SFG_FM]            = {"fm",        "RATIO DEPTH",          SFG_LAYOUT_FIXED,
                           {SFG_FIELD_8_8, SFG_FIELD_8_8}},
    [SFG_FM_ENVELOPE]   = {"fmenv",     "LEVEL [MS LEVEL]...",  SFG_LAYOUT_ENVELOPE,
                           {SFG_FIELD_0_16}},
    [SFG_RATE_ENVELOPE] = {"rate",      "HZ [MS HZ]...",        SFG_LAYOUT_ENVELOPE,
                           {SFG_FIELD_WHOLE}},
    [SFG_RATE_LFO]      = {"ratelfo",   "HZ CENTS",             SFG_LAYOUT_FIXED,
                           {SFG_FIELD_8_8, SFG_FIELD_WHOLE}},
    [SFG_LEVEL]         = {"level",     "LEVEL [MS LEVEL]...",  SFG_LAYOUT_ENVELOPE,
                           {SFG_FIELD_0_16}},
    [SFG_GAIN]          = {"gain",      "FACTOR",               SFG_LAYOUT_FIXED,
                           {SFG_FIELD_8_8}},
    [SFG_CLIP]          = {"clip",      "LEVEL",                SFG_LAYOUT_FIXED,
                           {SFG_FIELD_0_8}},
    [SFG_DELAY]         = {"delay",     "MS DRY WET STORE FEEDBACK", SFG_LAYOUT_FIXED,
                           {SFG_FIELD_WHOLE, SFG_FIELD_0_8, SFG_FIELD_0_8, SFG_FIELD_0_8,
                            SFG_FIELD_0_8}},
    [SFG_BANDPASS]      = {"bandpass",  "MIDDLE_HZ WIDTH_HZ",   SFG_LAYOUT_FIXED,
                           {SFG_FIELD_WHOLE, SFG_FIELD_WHOLE}},
    [SFG_NOTCH]         = {"notch",     "MIDDLE_HZ WIDTH_HZ",   SFG_LAYOUT_FIXED,
                           {SFG_FIELD_WHOLE, SFG_FIELD_WHOLE}},
    [SFG_LOPASS]        = {"lopass",    "HZ",                   SFG_LAYOUT_FIXED,
                           {SFG_FIELD_WHOLE}},
    [SFG_HIPASS]        = {"hipass",    "HZ",                   SFG_LAYOUT_FIXED,
                           {SFG_FIELD_WHOLE}},
};
/* clang-format on */

const SfgSyntax *sfg_syntax(SfgVerb verb)
{
    return &SYNTAX[verb];
}

const char *sfg_shape_name(SfgShape shape)
{
    static const char *const NAMES[SFG_SHAPE_COUNT] = {"sine",     "square", "sawup",  "sawdown",
                                                       "triangle", "noise",  "silence"};
    return NAMES[shape];
}

const SfgCommand *sfg_feature(const SfgVoice *voice, SfgVerb feature)
{
    for (size_t i = 0; i < voice->count && voice->items[i].verb <= feature; i++)
        if (voice->items[i].verb == feature)
            return &voice->items[i];
    return NULL;
}

SfgShape sfg_shape(const SfgVoice *voice)
{
    const SfgCommand *shape = sfg_feature(voice, SFG_SHAPE);
    return shape ? (SfgShape)shape->values[0] : SFG_SINE;
}

/* In this order of operations, 350 ms is 15434 frames and not 15435, as in the original. */
uint32_t sfg_frames(const SfgSound *sound)
{
    const double ms_per_second = 1000;
    uint32_t frames = (uint32_t)(sound->duration_ms / ms_per_second * SFG_RATE);
    return frames > 0 ? frames : 1;
}

unsigned sfg_note(const SfgSound *sound)
{
    enum { DECIMAL = 10, HIGHEST_NOTE = 127 };
    char *rest = NULL;
    unsigned long number = strtoul(sound->id ? sound->id : "", &rest, DECIMAL);
    return *rest == '\0' && number <= HIGHEST_NOTE ? (unsigned)number : 0;
}
