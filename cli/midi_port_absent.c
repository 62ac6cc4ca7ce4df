/* Stands in for midi_port.c in a build without RtMidi, where no port is ever opened. */
#include "cli/midi_port.h"
#include "cli/terminal.h"

void midi_ports_list(void)
{
    puts("No MIDI ports: this saol was built without RtMidi.");
}

MidiPort *midi_port_open(const char *name, bool prefers_jack)
{
    (void)name, (void)prefers_jack;
    print_error("--midi-in needs RtMidi, and this saol was built without it");
    return NULL;
}

void midi_port_close(MidiPort *port)
{
    (void)port;
}

void midi_port_deliver(MidiPort *port, SaolPlayer *player)
{
    (void)port, (void)player;
}
