/* An orchestra's rates, instruments and buses: worked out by sema, obeyed by the runtime.
 *
 * An instrument knows nothing of buses. It reads its input channels and adds to its ports: first
 * the channels of `output`, then those that outbus, sbsynth and spatialize need. Wires carry ports
 * to bus channels, which are numbered straight through all buses.
 */
#ifndef SAOL_SUPPORT_ROUTING_H
#define SAOL_SUPPORT_ROUTING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "support/dialect.h"

#define ROUTING_NONE UINT32_MAX

typedef struct {
    uint32_t port, bus_channel;
} Wire;

typedef struct {
    const char *name;
    uint32_t first_channel, width;
} Bus;

typedef struct {
    const char *name;
    uint32_t field_count;
    uint32_t input_width, port_count;
    const Wire *wires;
    size_t wire_count;
    const uint32_t *presets;
    size_t preset_count;
    uint32_t declaration_order; /* of two that claim a preset, the later wins */
    uint32_t midi_channel;      /* the draft's channel tag */
} RoutedInstrument;

typedef struct {
    uint32_t instrument;
    const uint32_t *buses;
    size_t bus_count;
} Send;

typedef struct {
    Dialect dialect;
    uint32_t sampling_rate, control_rate; /* the second divides the first */
    bool interpolates_well;               /* interp 1 */

    const RoutedInstrument *instruments; /* in execution order */
    size_t instrument_count;
    uint32_t startup; /* or ROUTING_NONE */

    const Bus *buses;
    size_t bus_count;
    uint32_t bus_channel_count;
    uint32_t input_bus;  /* as wide as the orchestra's input, perhaps 0 */
    uint32_t output_bus; /* as the orchestra names it */
    uint32_t sound_bus;  /* what is heard: output_bus, unless that is sent to an instrument */

    const Send *sends;
    size_t send_count;
} Routing;

static inline bool routing_has_instrument(const Routing *routing, const char *name)
{
    for (size_t i = 0; i < routing->instrument_count; i++)
        if (strcmp(routing->instruments[i].name, name) == 0)
            return true;
    return false;
}

#endif
