/* The head of an AudioSpecificConfig: object type, sampling rate and channels. */
#include "formats/mp4/mp4.h"

enum {
    OBJECT_TYPE_BITS = 5,
    RATE_INDEX_BITS = 4,
    RATE_BITS = 24,
    CHANNEL_BITS = 4,
    RATE_FOLLOWS = 15,
    FIRST_STRUCTURED_TYPE = 13,
    LAST_STRUCTURED_TYPE = 16
};

static const uint32_t RATES[RATE_FOLLOWS] = {96000, 88200, 64000, 48000, 44100, 32000, 24000,
                                             22050, 16000, 12000, 11025, 8000,  7350};
static const uint32_t CHANNELS[1 << CHANNEL_BITS] = {0, 1, 2, 3, 4, 5, 6, 8};

AudioConfig audio_config_read(Reader *bits)
{
    AudioConfig config = {.object_type = reader_bits(bits, OBJECT_TYPE_BITS)};
    uint32_t index = reader_bits(bits, RATE_INDEX_BITS);
    config.sampling_rate = index == RATE_FOLLOWS ? reader_bits(bits, RATE_BITS) : RATES[index];
    config.channels = CHANNELS[reader_bits(bits, CHANNEL_BITS)];
    return config;
}

static uint32_t index_of(uint32_t value, const uint32_t *values, uint32_t count, uint32_t otherwise)
{
    for (uint32_t n = 0; n < count; n++)
        if (values[n] == value)
            return n;
    return otherwise;
}

void audio_config_write(Buffer *out, AudioConfig config)
{
    uint32_t index = index_of(config.sampling_rate, RATES, RATE_FOLLOWS, RATE_FOLLOWS);
    buffer_append_bits(out, config.object_type, OBJECT_TYPE_BITS);
    buffer_append_bits(out, index, RATE_INDEX_BITS);
    if (index == RATE_FOLLOWS)
        buffer_append_bits(out, config.sampling_rate, RATE_BITS);
    buffer_append_bits(out, index_of(config.channels, CHANNELS, 1 << CHANNEL_BITS, 0),
                       CHANNEL_BITS);
}

bool audio_config_is_structured(AudioConfig config)
{
    return config.object_type >= FIRST_STRUCTURED_TYPE &&
           config.object_type <= LAST_STRUCTURED_TYPE;
}
