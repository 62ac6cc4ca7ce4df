/* Checks the instruments in execution order, which settles the widths of their inputs, their
 * outputs and the buses between them (5.3.3.3.5, and the second corrigendum).
 *
 * A width that is needed before its instrument is checked comes from a probe: a silent check whose
 * tree is thrown away. */
#include "sema/checker.h"

static uint32_t wider(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

/* 0 if it has no output statement whose width is known. */
static uint32_t widest_output(const Host *host)
{
    uint32_t widest = 0;
    for (size_t n = 0; n < host->port_uses.count; n++)
        if (!host->port_uses.items[n].bus)
            widest = wider(widest, host->port_uses.items[n].width);
    return widest;
}

static void note_outbus_widths(const Host *host)
{
    for (size_t n = 0; n < host->port_uses.count; n++) {
        const PortUse *use = &host->port_uses.items[n];
        if (use->bus)
            use->bus->outbus_width = wider(use->bus->outbus_width, use->width);
    }
}

typedef struct {
    uint32_t output_width;
    bool uses_outchan;
} Probe;

static Probe probe(Checker *checker, InstrumentInfo *instrument, uint32_t inchan, uint32_t outchan)
{
    Arena *arena = checker->arena;
    size_t mistakes = checker->mistake_count;
    checker->arena = arena_child(arena);
    checker->is_probing = true;

    Host host = {.instrument = instrument, .inchan = inchan, .outchan = outchan};
    check_instrument(checker, &host);
    if (checker->rules->outbus_gives_width)
        note_outbus_widths(&host);
    Probe result = {widest_output(&host), host.uses_outchan};

    arena_free(checker->arena);
    checker->arena = arena;
    checker->is_probing = false;
    checker->mistake_count = mistakes;
    return result;
}

static uint32_t output_width_so_far(Checker *checker, InstrumentInfo *instrument)
{
    if (instrument->routine)
        return instrument->output_width;
    if (instrument->estimated_width == 0) {
        uint32_t outchan = checker->rules->outchan_is_own_width ? 1 : checker->output_channels;
        instrument->estimated_width = wider(1, probe(checker, instrument, 1, outchan).output_width);
    }
    return instrument->estimated_width;
}

static uint32_t route_width(Checker *checker, const RouteInfo *route)
{
    uint32_t width = 0;
    for (size_t n = 0; n < route->instruments.count && width <= CHANNEL_LIMIT; n++)
        width += output_width_so_far(checker, route->instruments.items[n]);
    return width;
}

static bool has_checked_source(const RouteInfo *route)
{
    for (size_t n = 0; n < route->instruments.count; n++)
        if (route->instruments.items[n]->routine)
            return true;
    return false;
}

/* A route whose instruments all run later gives no width yet. */
static uint32_t bus_width_so_far(Checker *checker, const BusInfo *bus)
{
    if (bus->declared_width > 0)
        return bus->declared_width;
    uint32_t width = 1;
    for (size_t n = 0; n < bus->routes.count; n++)
        if (has_checked_source(bus->routes.items[n]))
            width = wider(width, route_width(checker, bus->routes.items[n]));
    if (width > 1 || !checker->rules->outbus_gives_width)
        return width;
    for (size_t n = 0; n < checker->instruments.count; n++)
        output_width_so_far(checker, checker->instruments.items[n]);
    return wider(width, bus->outbus_width);
}

/* All instances share one code, so an instrument with several sends is as wide as the widest. */
static uint32_t find_input_width(Checker *checker, const InstrumentInfo *instrument)
{
    uint32_t widest = checker->rules->unfed_input_width;
    for (size_t s = 0; s < instrument->sends.count; s++) {
        const SendInfo *send = instrument->sends.items[s];
        uint32_t width = 0;
        for (size_t n = 0; n < send->buses.count && width <= CHANNEL_LIMIT; n++)
            width += bus_width_so_far(checker, send->buses.items[n]);
        if (width > CHANNEL_LIMIT) {
            check_error(checker, send->syntax->instrument.position,
                        "this sends more than %d channels", CHANNEL_LIMIT);
        }
        widest = wider(widest, width);
    }
    return widest;
}

/* The width of a bus that the instrument has a route to itself, or else the orchestra's. */
static uint32_t destination_width(Checker *checker, const InstrumentInfo *instrument)
{
    for (size_t r = 0; r < instrument->routes.count; r++) {
        const RouteInfo *route = instrument->routes.items[r];
        const BusInfo *bus = route->bus;
        if (route->instruments.count > 1)
            continue;
        if (bus->declared_width > 0)
            return bus->declared_width;
        uint32_t width = 0;
        for (size_t n = 0; n < bus->routes.count; n++)
            width = wider(width, route_width(checker, bus->routes.items[n]));
        if (width > 1)
            return width;
    }
    return checker->output_channels;
}

/* `outchan` is the width of the instrument's output, which may itself be [outchannels] wide. Two
 * probes tell whether it is. */
static uint32_t find_outchan(Checker *checker, InstrumentInfo *instrument, uint32_t inchan)
{
    if (!checker->rules->outchan_is_own_width || !checker->orchestra->mentions_output_width)
        return checker->output_channels;
    Probe narrow = probe(checker, instrument, inchan, 1);
    if (narrow.output_width > 1 || !narrow.uses_outchan)
        return wider(1, narrow.output_width);
    if (probe(checker, instrument, inchan, 2).output_width == 1)
        return 1;
    return destination_width(checker, instrument);
}

static void check_output_widths(Checker *checker, InstrumentInfo *instrument)
{
    const Host *host = &instrument->host;
    const PortUse *first_wide = NULL;
    for (size_t n = 0; n < host->port_uses.count; n++) {
        const PortUse *use = &host->port_uses.items[n];
        if (use->bus || use->width <= 1)
            continue;
        if (!first_wide)
            first_wide = use;
        else if (use->width != first_wide->width &&
                 check_error(checker, use->stmt->position,
                             "this outputs %u channels, but '%s' elsewhere outputs %u", use->width,
                             instrument->syntax->name.text, first_wide->width))
            check_note(checker, first_wide->stmt->position, "that 'output' is here");
    }
    instrument->output_width = first_wide ? first_wide->width : 1;
    instrument->output_position = first_wide ? first_wide->stmt->position : (Position){0};
    if (first_wide && checker->rules->outchan_is_own_width && host->uses_outchan &&
        first_wide->width != host->outchan) {
        check_error(checker, first_wide->stmt->position,
                    "'outchannels' is the width of this output, and so cannot be a part of it");
    }
}

static void check_route_width(Checker *checker, const RouteInfo *route)
{
    const BusInfo *bus = route->bus;
    const InstrumentInfo *first = route->instruments.items[0];
    uint32_t width = route_width(checker, route);
    if (width > CHANNEL_LIMIT) {
        check_error(checker, route->position, "a bus has at most %d channels", CHANNEL_LIMIT);
    } else if (width == 1 || width == bus->width) {
        return;
    } else if (!route->is_implicit) {
        check_error(checker, route->position, "this route has %u channels, but the bus '%s' has %u",
                    width, bus->name, bus->width);
    } else if (check_error(checker, first->output_position,
                           "'%s' outputs %u channels, but the orchestra has %u",
                           first->syntax->name.text, width, bus->width) &&
               bus->width == 1) {
        check_note(checker, (Position){0}, "the global block can say 'outchannels %u;'", width);
    }
}

static void check_outbus_widths(Checker *checker, const Host *host)
{
    for (size_t n = 0; n < host->port_uses.count; n++) {
        const PortUse *use = &host->port_uses.items[n];
        const BusInfo *bus = use->bus;
        if (!bus || use->width <= 1 || use->width == bus->width ||
            !check_error(checker, use->stmt->position,
                         "this puts %u channels on '%s', which has %u", use->width, bus->name,
                         bus->width))
            continue;
        if (bus->width == 1 && bus->declared_width == 0) {
            checker->outbus_errors++;
            check_note(
                checker, (Position){0},
                "only a route or a send gives a bus its width, as in 'send(...; ...; %s[%u]);'",
                bus->name, use->width);
        }
    }
}

/* Of routes that disagree, the first is taken to be right. */
static void settle_bus_width(Checker *checker, BusInfo *bus)
{
    bus->width = bus->declared_width;
    if (bus->declared_width > 0 || bus == checker->input_bus)
        return;
    bus->width = 1;
    for (size_t n = 0; n < bus->routes.count && bus->width == 1; n++)
        bus->width = route_width(checker, bus->routes.items[n]);
    if (bus->width == 1 && checker->rules->outbus_gives_width)
        bus->width = wider(1, bus->outbus_width);
}

void check_instruments(Checker *checker)
{
    size_t mistakes = checker->mistake_count;
    for (size_t n = 0; n < checker->instruments.count; n++) {
        InstrumentInfo *instrument = checker->instruments.items[n];
        Host *host = &instrument->host;
        host->instrument = instrument;
        host->inchan = find_input_width(checker, instrument);
        host->outchan = find_outchan(checker, instrument, host->inchan);

        /* After an error, the width of a bus may be wrong. */
        if (instrument->sends.count > 0 &&
            (checker->has_lost_routes || checker->mistake_count > mistakes))
            host->doubts_input = true;
        instrument->routine = check_instrument(checker, host);
        check_output_widths(checker, instrument);
        note_outbus_widths(host);
    }
    bool is_sound = !checker->has_lost_routes && checker->mistake_count == mistakes;
    for (size_t b = 0; b < checker->buses.count; b++) {
        BusInfo *bus = checker->buses.items[b];
        settle_bus_width(checker, bus);
        for (size_t n = 0; n < bus->routes.count; n++)
            if (is_sound || bus->routes.items[n]->is_implicit)
                check_route_width(checker, bus->routes.items[n]);
    }
    for (size_t n = 0; is_sound && n < checker->instruments.count; n++)
        check_outbus_widths(checker, &checker->instruments.items[n]->host);
}
