/* The server runs in synchronous mode, so that a busy machine delays it and drops nothing. */
#include "tests/cli/studio.h"

#include <fcntl.h>
#include <jack/jack.h>
#include <jack/midiport.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_FRAMES = 30 * STUDIO_RATE, ATTEMPTS = 300, ATTEMPT_MICROSECONDS = 50000 };

static struct {
    pid_t server;
    jack_client_t *client;
    jack_port_t *inputs[2], *outputs[2], *keys;
    float *heard;
    atomic_size_t frames;
    size_t clock;
    bool has_played;
} studio;

static void record(jack_nframes_t frames)
{
    const float *left = jack_port_get_buffer(studio.inputs[0], frames);
    const float *right = jack_port_get_buffer(studio.inputs[1], frames);
    for (size_t i = 0; i < frames && studio.frames < MOST_FRAMES; i++) {
        studio.heard[2 * studio.frames] = left[i];
        studio.heard[2 * studio.frames + 1] = right[i];
        studio.frames += studio.frames || left[i] != 0;
    }
}

static int run_period(jack_nframes_t frames, void *context)
{
    (void)context;
    record(frames);
    for (size_t c = 0; c < 2; c++) {
        float *out = jack_port_get_buffer(studio.outputs[c], frames);
        for (size_t i = 0; i < frames; i++)
            out[i] = (float)((studio.clock + i) % STUDIO_RAMP_FRAMES + 1) / 65536;
    }
    studio.clock += frames;

    void *keys = jack_port_get_buffer(studio.keys, frames);
    jack_midi_clear_buffer(keys);
    if (!studio.has_played && jack_port_connected(studio.keys) &&
        jack_port_connected(studio.inputs[0])) {
        jack_midi_event_write(keys, 0, (const jack_midi_data_t[]){0xC0, 0}, 2);
        jack_midi_event_write(keys, 0,
                              (const jack_midi_data_t[]){0x90, STUDIO_KEY, STUDIO_VELOCITY}, 3);
        studio.has_played = true;
    }
    return 0;
}

static void studio_close(void *context)
{
    (void)context;
    if (studio.client)
        jack_client_close(studio.client);
    kill(studio.server, SIGTERM);
    waitpid(studio.server, NULL, 0);
}

static void start_server(void)
{
    char *name = arena_format(test_arena(), "saol-test-%ld", (long)getpid());
    setenv("JACK_DEFAULT_SERVER", name, 1);
    setenv("JACK_NO_AUDIO_RESERVATION", "1", 1);
    char *arguments[] = {
        "jackd", "--no-realtime", "--sync", "--timeout", "5000",     "--name", name,
        "-d",    "dummy",         "--rate", "48000",     "--period", "256",    NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    int error = posix_spawnp(&studio.server, "jackd", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    REQUIRE(error == 0);
    arena_defer(test_arena(), studio_close, NULL);
}

static void ignore_message(const char *message)
{
    (void)message;
}

static jack_port_t *add_port(const char *name, const char *type, unsigned long direction)
{
    jack_port_t *port = jack_port_register(studio.client, name, type, direction, 0);
    REQUIRE(port);
    return port;
}

void studio_open(void)
{
    studio = (__typeof__(studio)){.heard = ARENA_ARRAY(test_arena(), float, 2 * MOST_FRAMES)};
    start_server();
    jack_set_error_function(ignore_message);
    for (int i = 0; i < ATTEMPTS && !studio.client; i++) {
        usleep(ATTEMPT_MICROSECONDS);
        studio.client = jack_client_open("studio", JackNoStartServer, NULL);
    }
    REQUIRE(studio.client);
    studio.inputs[0] = add_port("in_1", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput);
    studio.inputs[1] = add_port("in_2", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput);
    studio.outputs[0] = add_port("out_1", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput);
    studio.outputs[1] = add_port("out_2", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput);
    studio.keys = add_port("keys", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput);
    jack_set_process_callback(studio.client, run_period, NULL);
    REQUIRE(jack_activate(studio.client) == 0);
}

Rendering studio_recording(void)
{
    return (Rendering){
        .samples = studio.heard, .frames = studio.frames, .channels = 2, .rate = STUDIO_RATE};
}
