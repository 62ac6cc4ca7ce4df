/* Live MIDI input, through RtMidi. Failures are printed. */
#ifndef SAOL_CLI_MIDI_PORT_H
#define SAOL_CLI_MIDI_PORT_H

#include "api/saol.h"

typedef struct MidiPort MidiPort;

void midi_ports_list(void);

/* `name` is a number or part of a name from the list, or "virtual" for a port of our own, which
 * is JACK's or else ALSA's. */
MidiPort *midi_port_open(const char *name, bool prefers_jack);
void midi_port_close(MidiPort *port);

/* Gives the player the messages that have come. Never waits. */
void midi_port_deliver(MidiPort *port, SaolPlayer *player);

#endif
