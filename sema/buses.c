/* The buses that the global block defines, and its sends and routes (5.4.5.4, 5.4.5.5). */
#include "sema/checker.h"

static BusInfo *new_bus(Checker *checker, const char *name, uint32_t declared_width)
{
    BusInfo *bus = ARENA_NEW(checker->arena, BusInfo);
    *bus = (BusInfo){
        .name = name, .index = (uint32_t)checker->buses.count, .declared_width = declared_width};
    LIST_PUSH(checker->arena, &checker->buses, bus);
    return bus;
}

static BusInfo *define_bus(Checker *checker, const char *name, uint32_t declared_width)
{
    BusInfo *bus = new_bus(checker, name, declared_width);
    map_put(checker->arena, &checker->buses_by_name, name, bus);
    return bus;
}

static BusInfo *sent_bus(Checker *checker, const Declarator *declarator)
{
    Name name = declarator->name;
    BusInfo *bus = map_get(&checker->buses_by_name, name.key);
    if (!bus) {
        check_new_name(checker, name, NAMES_BUS);
        bus = define_bus(checker, name.key, 0);
    }
    if (declarator->width_kind == WIDTH_NONE)
        return bus;

    Host host = global_host(checker);
    uint32_t width = declared_width(checker, &host, declarator);
    if (width > CHANNEL_LIMIT) {
        check_error(checker, name.position, "a bus has at most %d channels", CHANNEL_LIMIT);
    } else if (widths_differ(width, bus->declared_width)) {
        check_error(checker, name.position, "the bus '%s' already has width %u, not %u", name.text,
                    bus->declared_width, width);
    } else if (width != UNKNOWN_WIDTH) {
        bus->declared_width = width;
    }
    return bus;
}

static void send_output_bus(Checker *checker, InstrumentInfo *instrument, Position position)
{
    if (checker->sound_bus != checker->output_bus) {
        check_error(checker, position, "output_bus can be sent only once");
        return;
    }
    checker->sound_bus = new_bus(checker, "(sound)", checker->output_channels);
    if (instrument)
        instrument->is_master = true;
}

static void collect_send(Checker *checker, const SyntaxSend *syntax)
{
    SendInfo *send = ARENA_NEW(checker->arena, SendInfo);
    send->syntax = syntax;
    send->instrument = find_instrument(checker, syntax->instrument);
    for (size_t n = 0; n < syntax->buses.count; n++) {
        Position position = syntax->buses.items[n].name.position;
        BusInfo *bus = sent_bus(checker, &syntax->buses.items[n]);
        LIST_PUSH(checker->arena, &send->buses, bus);
        if (bus == checker->output_bus)
            send_output_bus(checker, send->instrument, position);
        if (bus == checker->input_bus && bus->declared_width == 0) {
            check_warning(checker, position,
                          "input_bus is silent: there is no input (--input), and no 'inchannels'");
        }
    }
    if (send->instrument) {
        LIST_PUSH(checker->arena, &send->instrument->sends, send);
        LIST_PUSH(checker->arena, &checker->sends, send);
    }
}

static void add_route(Checker *checker, RouteInfo route)
{
    RouteInfo *kept = arena_copy(checker->arena, &route, sizeof route);
    LIST_PUSH(checker->arena, &route.bus->routes, kept);
    for (size_t n = 0; n < route.instruments.count; n++)
        LIST_PUSH(checker->arena, &route.instruments.items[n]->routes, kept);
}

static void collect_route(Checker *checker, const SyntaxRoute *syntax)
{
    size_t mistakes = checker->mistake_count;
    RouteInfo route = {.position = syntax->bus.position, .bus = find_bus(checker, syntax->bus)};
    for (size_t n = 0; n < syntax->instruments.count; n++) {
        Name name = syntax->instruments.items[n];
        InstrumentInfo *instrument = find_instrument(checker, name);
        if (!instrument)
            continue;
        if (instrument->is_master) {
            check_error(checker, name.position, "'%s' receives output_bus, and so cannot be routed",
                        name.text);
        }
        instrument->is_routed = true;
        LIST_PUSH(checker->arena, &route.instruments, instrument);
    }
    if (checker->mistake_count == mistakes)
        add_route(checker, route);
    else
        checker->has_lost_routes = true;
}

void collect_buses(Checker *checker)
{
    const Orchestra *orchestra = checker->orchestra;
    checker->input_bus = define_bus(checker, "input_bus", checker->input_channels);
    checker->output_bus = define_bus(checker, "output_bus", checker->output_channels);
    checker->sound_bus = checker->output_bus;
    for (size_t n = 0; n < orchestra->sends.count; n++)
        collect_send(checker, &orchestra->sends.items[n]);
    for (size_t n = 0; n < orchestra->routes.count; n++)
        collect_route(checker, &orchestra->routes.items[n]);

    for (size_t n = 0; n < checker->instruments.count; n++) {
        InstrumentInfo *instrument = checker->instruments.items[n];
        if (instrument->is_routed)
            continue;
        RouteInfo route = {.bus = instrument->is_master ? checker->sound_bus : checker->output_bus,
                           .is_implicit = true};
        LIST_PUSH(checker->arena, &route.instruments, instrument);
        add_route(checker, route);
    }
}
