/* The sound card, through PortAudio. */
#include "cli/sound_card.h"

#include <dlfcn.h>
#include <math.h>
#include <portaudio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "cli/optional_library.h"
#include "cli/terminal.h"

/* clang-format off */
#define PORTAUDIO_FUNCTIONS(X) \
    X(Pa_AbortStream) X(Pa_CloseStream) X(Pa_GetDefaultInputDevice) X(Pa_GetDefaultOutputDevice) \
    X(Pa_GetDeviceCount) X(Pa_GetDeviceInfo) X(Pa_GetErrorText) X(Pa_GetHostApiInfo) \
    X(Pa_Initialize) X(Pa_IsFormatSupported) X(Pa_IsStreamActive) X(Pa_OpenStream) \
    X(Pa_StartStream) X(Pa_StopStream) X(Pa_Terminate)
/* clang-format on */

static struct {
    PORTAUDIO_FUNCTIONS(LIBRARY_POINTER)
} audio;

enum {
    STEREO = 2,
    SPARE_FRAMES = 32768, /* in each ring, beyond the lead */
    WAIT_NANOSECONDS = 20 * 1000 * 1000,
    SECOND_NANOSECONDS = 1000 * 1000 * 1000,
};

static const char no_device_advice[] = "'saol render' writes the sound to a file";

bool sound_cards_begin(void)
{
    void *library = library_open("libportaudio.so.2", "'saol play'",
                                 (const char *[]){PORTAUDIO_FUNCTIONS(LIBRARY_NAME) NULL}, &audio);
    if (!library)
        return false;
    PaError (*name_jack_client)(const char *) = NULL;
    *(void **)&name_jack_client = dlsym(library, "PaJack_SetClientName");
    if (name_jack_client)
        name_jack_client("saol");

    int saved = library_chatter_hide();
    PaError error = audio.Pa_Initialize();
    library_chatter_show(saved);
    if (error != paNoError)
        print_error("cannot reach the sound system: %s; %s", audio.Pa_GetErrorText(error),
                    no_device_advice);
    return error == paNoError;
}

void sound_cards_end(void)
{
    int saved = library_chatter_hide();
    audio.Pa_Terminate();
    library_chatter_show(saved);
}

static const PaHostApiInfo *host_of(const PaDeviceInfo *device)
{
    return audio.Pa_GetHostApiInfo(device->hostApi);
}

/* PortAudio's default is that of its first sound system, which may have no device. */
static int default_output(void)
{
    int chosen = audio.Pa_GetDefaultOutputDevice();
    for (int i = 0; chosen == paNoDevice && i < audio.Pa_GetDeviceCount(); i++)
        if (audio.Pa_GetDeviceInfo(i)->maxOutputChannels > 0)
            chosen = i;
    return chosen;
}

void sound_cards_list(void)
{
    puts(audio.Pa_GetDeviceCount() > 0 ? "Sound devices, for --device:" : "No sound devices.");
    for (int i = 0; i < audio.Pa_GetDeviceCount(); i++) {
        const PaDeviceInfo *device = audio.Pa_GetDeviceInfo(i);
        printf("%3d  ", i);
        print_name(stdout, device->name);
        printf(" (%s; %d out, %d in, %.0f Hz)%s\n", host_of(device)->name,
               device->maxOutputChannels, device->maxInputChannels, device->defaultSampleRate,
               i == default_output() ? ", the default" : "");
    }
}

static int device_called(const char *wanted)
{
    int chosen = paNoDevice;
    for (int i = audio.Pa_GetDeviceCount(); i-- > 0;) {
        const PaDeviceInfo *device = audio.Pa_GetDeviceInfo(i);
        if (device->maxOutputChannels > 0 && strcmp(device->name, wanted) == 0)
            return i;
        if (device->maxOutputChannels > 0 && is_called(wanted, (size_t)i, device->name))
            chosen = i;
    }
    return chosen;
}

static bool find_input(SoundCard *card, const PaDeviceInfo *output)
{
    card->input_device =
        output->maxInputChannels > 0 ? card->output_device : host_of(output)->defaultInputDevice;
    if (card->input_device == paNoDevice) {
        print_error("%s has no input; --input takes a sound file", output->name);
        return false;
    }
    int most = audio.Pa_GetDeviceInfo(card->input_device)->maxInputChannels;
    card->input_channels = most < STEREO ? (unsigned)most : STEREO;
    return true;
}

bool sound_card_find(SoundCard *card, const char *device, bool with_input)
{
    *card = (SoundCard){.output_device = device ? device_called(device) : default_output()};
    if (card->output_device == paNoDevice) {
        if (device)
            print_error("no sound device is called '%s'; --list-devices shows them", device);
        else
            print_error("there is no sound device; %s", no_device_advice);
        return false;
    }
    const PaDeviceInfo *output = audio.Pa_GetDeviceInfo(card->output_device);
    card->name = output->name;
    card->is_jack = host_of(output)->type == paJACK;
    card->rate = (unsigned)lround(output->defaultSampleRate);
    card->output_channels = (unsigned)output->maxOutputChannels;
    return !with_input || find_input(card, output);
}

static int exchange(const void *input, void *output, unsigned long frames,
                    const PaStreamCallbackTimeInfo *time, PaStreamCallbackFlags flags,
                    void *context)
{
    (void)time;
    SoundCard *card = context;
    float *samples = output, peak = card->peak;
    if (input)
        ring_write(&card->input, input, frames);
    bool expects_sound = card->expects_sound;
    size_t got = ring_read(&card->output, samples, frames), channels = card->output_channels;
    memset(samples + got * channels, 0, (frames - got) * channels * sizeof(float));
    if (expects_sound && got < frames)
        card->underruns++;
    if (expects_sound && (flags & paOutputUnderflow))
        card->dropouts++;
    for (size_t i = 0; i < got * channels; i++)
        peak = fabsf(samples[i]) > peak ? fabsf(samples[i]) : peak;
    card->peak = peak;
    if (frames > card->longest_call)
        card->longest_call = frames;
    card->calls++;
    sem_post(&card->has_run);
    return paContinue;
}

static PaError open_stream(SoundCard *card, unsigned rate, double latency_seconds)
{
    const PaDeviceInfo *device = audio.Pa_GetDeviceInfo(card->output_device);
    double own_latency = fmin(device->defaultHighOutputLatency,
                              fmax(device->defaultLowOutputLatency, latency_seconds / 2));
    PaStreamParameters out = {card->output_device, (int)card->output_channels, paFloat32,
                              own_latency, NULL};
    PaStreamParameters in = {card->input_device, (int)card->input_channels, paFloat32, own_latency,
                             NULL};
    if (!card->input_channels &&
        audio.Pa_IsFormatSupported(NULL, &out, rate) == paFormatIsSupported)
        card->rate = rate;
    return audio.Pa_OpenStream(&card->stream, card->input_channels ? &in : NULL, &out, card->rate,
                               paFramesPerBufferUnspecified, paNoFlag, exchange, card);
}

bool sound_card_open(SoundCard *card, unsigned rate, unsigned channels, double latency_seconds)
{
    unsigned wanted_channels = channels > STEREO ? channels : STEREO;
    if (card->output_channels > wanted_channels)
        card->output_channels = wanted_channels;
    int saved = library_chatter_hide();
    PaError error = open_stream(card, rate, latency_seconds);
    library_chatter_show(saved);
    if (error != paNoError) {
        print_error("cannot open %s: %s; %s", card->name, audio.Pa_GetErrorText(error),
                    no_device_advice);
        return false;
    }
    card->lead = (size_t)ceil(latency_seconds * card->rate);
    sem_init(&card->has_run, 0, 0);
    if (ring_init(&card->output, card->lead + SPARE_FRAMES, card->output_channels) &&
        ring_init(&card->input, card->lead + SPARE_FRAMES, card->input_channels))
        return true;
    print_error("out of memory");
    sound_card_close(card, false);
    return false;
}

bool sound_card_start(SoundCard *card)
{
    PaError error = audio.Pa_StartStream(card->stream);
    if (error != paNoError)
        print_error("cannot start %s: %s", card->name, audio.Pa_GetErrorText(error));
    return error == paNoError;
}

bool sound_card_is_running(const SoundCard *card)
{
    return audio.Pa_IsStreamActive(card->stream) == 1;
}

void sound_card_close(SoundCard *card, bool drain)
{
    int saved = library_chatter_hide();
    if (sound_card_is_running(card))
        (drain ? audio.Pa_StopStream : audio.Pa_AbortStream)(card->stream);
    audio.Pa_CloseStream(card->stream);
    library_chatter_show(saved);
    sem_destroy(&card->has_run);
    ring_free(&card->output);
    ring_free(&card->input);
}

size_t sound_card_wanted(const SoundCard *card)
{
    size_t bite = card->longest_call;
    if (bite > SPARE_FRAMES / 2)
        bite = SPARE_FRAMES / 2;
    return card->lead > bite ? card->lead : bite;
}

void sound_card_wait(SoundCard *card)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += WAIT_NANOSECONDS;
    until.tv_sec += until.tv_nsec / SECOND_NANOSECONDS;
    until.tv_nsec %= SECOND_NANOSECONDS;
    sem_timedwait(&card->has_run, &until);
}
