/* RtMidi has a set of ports for each MIDI system; they are numbered straight through. Its C
 * wrapper's `msg` points into an exception that is gone, so only `ok` is read. */
#include "cli/midi_port.h"

#include <rtmidi_c.h>
#include <string.h>

#include "cli/optional_library.h"
#include "cli/terminal.h"
#include "config.h"

/* clang-format off */
#define RTMIDI_FUNCTIONS(X) \
    X(rtmidi_api_display_name) X(rtmidi_get_compiled_api) X(rtmidi_get_port_count) \
    X(rtmidi_get_port_name) X(rtmidi_in_create) X(rtmidi_in_free) X(rtmidi_in_get_message) \
    X(rtmidi_open_port) X(rtmidi_open_virtual_port)
/* clang-format on */

static struct {
    RTMIDI_FUNCTIONS(LIBRARY_POINTER)
} midi;

enum { QUEUED_MESSAGES = 4096, NAME_BYTES = 256, MOST_PORTS = 256, LONGEST_MESSAGE = 3 };

typedef struct PortEntry {
    enum RtMidiApi system;
    unsigned number;
    char name[NAME_BYTES];
} PortEntry;

typedef struct PortList {
    PortEntry entries[MOST_PORTS];
    size_t count;
} PortList;

static bool load(void)
{
    return library_open(RTMIDI_LIBRARY, "MIDI input",
                        (const char *[]){RTMIDI_FUNCTIONS(LIBRARY_NAME) NULL}, &midi) != NULL;
}

static RtMidiInPtr connect_to(enum RtMidiApi system)
{
    RtMidiInPtr client = midi.rtmidi_in_create(system, "saol-midi", QUEUED_MESSAGES);
    if (client->ok)
        return client;
    midi.rtmidi_in_free(client);
    return NULL;
}

static void find_ports(PortList *list)
{
    enum RtMidiApi systems[RTMIDI_API_NUM];
    int system_count = midi.rtmidi_get_compiled_api(systems, RTMIDI_API_NUM);
    int saved = library_chatter_hide();
    list->count = 0;
    for (int i = 0; i < system_count; i++) {
        RtMidiInPtr client = connect_to(systems[i]);
        unsigned count = client ? midi.rtmidi_get_port_count(client) : 0;
        for (unsigned number = 0; number < count && client->ok && list->count < MOST_PORTS;
             number++) {
            PortEntry *entry = &list->entries[list->count++];
            *entry = (PortEntry){.system = systems[i], .number = number};
            midi.rtmidi_get_port_name(client, number, entry->name, &(int){NAME_BYTES});
        }
        if (client)
            midi.rtmidi_in_free(client);
    }
    library_chatter_show(saved);
}

void midi_ports_list(void)
{
    PortList list;
    if (!load())
        return;
    find_ports(&list);
    puts(list.count ? "MIDI ports, for --midi-in:" : "No MIDI ports.");
    for (size_t i = 0; i < list.count; i++) {
        printf("%3zu  ", i);
        print_name(stdout, list.entries[i].name);
        printf(" (%s)\n", midi.rtmidi_api_display_name(list.entries[i].system));
    }
}

static bool find_port(const char *name, PortEntry *found)
{
    PortList list;
    find_ports(&list);
    for (size_t i = 0; i < list.count; i++) {
        if (is_called(name, i, list.entries[i].name)) {
            *found = list.entries[i];
            return true;
        }
    }
    print_error("no MIDI port is called '%s'; --list-devices shows them", name);
    return false;
}

MidiPort *midi_port_open(const char *name, bool prefers_jack)
{
    bool is_virtual = strcmp(name, "virtual") == 0;
    PortEntry port = {.system = prefers_jack ? RTMIDI_API_UNIX_JACK : RTMIDI_API_LINUX_ALSA};
    if (!load() || (!is_virtual && !find_port(name, &port)))
        return NULL;
    int saved = library_chatter_hide();
    RtMidiInPtr client = connect_to(port.system);
    if (client && is_virtual)
        midi.rtmidi_open_virtual_port(client, "in");
    else if (client)
        midi.rtmidi_open_port(client, port.number, "in");
    library_chatter_show(saved);
    if (client && client->ok)
        return (MidiPort *)client;
    print_error("cannot open the MIDI port '%s' on %s", name,
                midi.rtmidi_api_display_name(port.system));
    midi_port_close((MidiPort *)client);
    return NULL;
}

void midi_port_close(MidiPort *port)
{
    if (port)
        midi.rtmidi_in_free((RtMidiInPtr)port);
}

/* RtMidi leaves out System Exclusive, and reports the size of a longer message without copying. */
void midi_port_deliver(MidiPort *port, SaolPlayer *player)
{
    for (size_t size = 1; size && ((RtMidiInPtr)port)->ok;) {
        unsigned char message[LONGEST_MESSAGE];
        size = sizeof message;
        midi.rtmidi_in_get_message((RtMidiInPtr)port, message, &size);
        if (size && size <= sizeof message && player)
            saol_player_midi(player, message, size);
    }
}
