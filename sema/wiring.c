/* Numbers the ports and bus channels of a correct orchestra, and joins them with wires. */
#include "sema/checker.h"

typedef LIST(Wire) WireList;

/* A single port goes to every channel of the bus. */
static void connect(Checker *checker, WireList *wires, uint32_t first_port, uint32_t width,
                    const BusInfo *bus)
{
    for (uint32_t n = 0; n < bus->width; n++)
        LIST_PUSH(checker->arena, wires,
                  (Wire){first_port + (width == 1 ? 0 : n), bus->first_channel + n});
}

static bool has_output(const InstrumentInfo *instrument)
{
    for (size_t n = 0; n < instrument->host.port_uses.count; n++)
        if (!instrument->host.port_uses.items[n].bus)
            return true;
    return false;
}

static void wire_route(Checker *checker, WireList *wires, const RouteInfo *route)
{
    uint32_t channel = route->bus->first_channel;
    for (size_t n = 0; n < route->instruments.count; n++) {
        const InstrumentInfo *instrument = route->instruments.items[n];
        WireList *own = &wires[instrument->index];
        if (has_output(instrument) && route->instruments.count == 1)
            connect(checker, own, 0, instrument->output_width, route->bus);
        else if (has_output(instrument))
            for (uint32_t port = 0; port < instrument->output_width; port++)
                LIST_PUSH(checker->arena, own, (Wire){port, channel + port});
        channel += instrument->output_width;
    }
}

/* Statements that put the same width on the same bus share their ports. The results of one
 * sbsynth must be neighbours, and so share with nothing. Returns the number of ports. */
static uint32_t assign_ports(Checker *checker, const InstrumentInfo *instrument, WireList *wires)
{
    uint32_t port_count = has_output(instrument) ? instrument->output_width : 0;
    Map shared = {0};
    for (size_t n = 0; n < instrument->host.port_uses.count; n++) {
        const PortUse *use = &instrument->host.port_uses.items[n];
        Stmt *stmt = use->stmt;
        if (!use->bus) {
            stmt->port_count = instrument->output_width;
            continue;
        }
        const char *key = arena_format(checker->arena, "%u %u", use->bus->index, use->width);
        const Stmt *same = stmt->kind == STMT_SBSYNTH ? NULL : map_get(&shared, key);
        if (stmt->port_count == 0)
            stmt->first_port = same ? same->first_port : port_count;
        stmt->port_count += use->width;
        if (same)
            continue;
        if (stmt->kind != STMT_SBSYNTH)
            map_put(checker->arena, &shared, key, stmt);
        connect(checker, wires, port_count, use->width, use->bus);
        port_count += use->width;
    }
    return port_count;
}

static RoutedInstrument route_instrument(Checker *checker, const InstrumentInfo *instrument,
                                         WireList *wires)
{
    const SyntaxRoutine *syntax = instrument->syntax;
    uint32_t *presets = ARENA_ARRAY(checker->arena, uint32_t, syntax->presets.count);
    for (size_t n = 0; n < syntax->presets.count; n++)
        presets[n] = (uint32_t)syntax->presets.items[n]->number;
    uint32_t port_count = assign_ports(checker, instrument, wires);
    return (RoutedInstrument){.name = syntax->name.key,
                              .field_count = (uint32_t)syntax->parameters.count,
                              .input_width = instrument->host.inchan,
                              .port_count = port_count,
                              .wires = wires->items,
                              .wire_count = wires->count,
                              .presets = presets,
                              .preset_count = syntax->presets.count,
                              .declaration_order = instrument->declaration_order,
                              .midi_channel =
                                  syntax->channel ? (uint32_t)syntax->channel->number : 1};
}

static void number_buses(Checker *checker, Routing *routing)
{
    Bus *buses = ARENA_ARRAY(checker->arena, Bus, checker->buses.count);
    for (size_t n = 0; n < checker->buses.count; n++) {
        BusInfo *bus = checker->buses.items[n];
        bus->first_channel = routing->bus_channel_count;
        routing->bus_channel_count += bus->width;
        buses[n] = (Bus){bus->name, bus->first_channel, bus->width};
    }
    routing->buses = buses;
    routing->bus_count = checker->buses.count;
    routing->input_bus = checker->input_bus->index;
    routing->output_bus = checker->output_bus->index;
    routing->sound_bus = checker->sound_bus->index;
}

static void list_sends(Checker *checker, Routing *routing)
{
    Send *sends = ARENA_ARRAY(checker->arena, Send, checker->sends.count);
    for (size_t s = 0; s < checker->sends.count; s++) {
        const SendInfo *send = checker->sends.items[s];
        uint32_t *buses = ARENA_ARRAY(checker->arena, uint32_t, send->buses.count);
        for (size_t n = 0; n < send->buses.count; n++)
            buses[n] = send->buses.items[n]->index;
        sends[s] = (Send){send->instrument->index, buses, send->buses.count};
    }
    routing->sends = sends;
    routing->send_count = checker->sends.count;
}

void build_routing(Checker *checker)
{
    Program *program = checker->program;
    Routing *routing = &program->routing;
    size_t count = checker->instruments.count;
    number_buses(checker, routing);
    list_sends(checker, routing);

    WireList *wires = ARENA_ARRAY(checker->arena, WireList, count);
    for (size_t b = 0; b < checker->buses.count; b++)
        for (size_t n = 0; n < checker->buses.items[b]->routes.count; n++)
            wire_route(checker, wires, checker->buses.items[b]->routes.items[n]);
    RoutedInstrument *instruments = ARENA_ARRAY(checker->arena, RoutedInstrument, count);
    program->instruments = ARENA_ARRAY(checker->arena, Routine *, count);
    for (size_t n = 0; n < count; n++) {
        instruments[n] = route_instrument(checker, checker->instruments.items[n], &wires[n]);
        program->instruments[n] = checker->instruments.items[n]->routine;
    }
    routing->instruments = instruments;
    routing->instrument_count = count;
    const InstrumentInfo *startup = map_get(&checker->instruments_by_name, "startup");
    routing->startup = startup ? startup->index : ROUTING_NONE;
}
