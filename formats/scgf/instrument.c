/* Puts an instrument together: its head, the life of its note, and the code of its units. */
#include "formats/scgf/instrument.h"

#include "formats/scgf/buffers.h"
#include "formats/scgf/buses.h"
#include "formats/scgf/parameters.h"
#include "formats/scgf/units.h"

/* Seconds that a synth may go on after its note: until it frees itself, or, if it has a gate but no
 * done action, for its release. */
enum { LONGEST_TAIL = 30, GATED_TAIL = 2, PRESETS = 128 };

void instrument_reserve_names(Orchestra *orchestra)
{
    static const char *const NAMES[] = {"frame",       "fade",      "fade_ahead", "stairs",
                                        "key",         "velocity",  "key_up",     "ending",
                                        "ends_now",    "has_ended", "stopped",    "streams",
                                        "stream_step", "no_buffer", "buffers"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        names_reserve(orchestra->names, NAMES[i]);
    for (size_t i = 0; i < orchestra->options->buffer_count; i++) {
        names_reserve(orchestra->names,
                      buffers_table_name(orchestra->arena, &orchestra->options->buffers[i]));
    }
}

static const char *joined(Arena *arena, const TextList *texts, const char *separator)
{
    Buffer out = {.arena = arena};
    for (size_t i = 0; i < texts->count; i++)
        buffer_format(&out, "%s%s", i > 0 ? separator : "", texts->items[i]);
    return buffer_text(&out);
}

static void declare(Synth *synth, Writer *writer, const char *type, const TextList *names)
{
    if (names->count > 0)
        writer_line(writer, "%s %s;", type, joined(synth->arena, names, ", "));
}

static bool can_stop(const Synth *synth)
{
    return synth->ends_in_k_pass || synth->ends_in_a_pass;
}

static void write_parameters(Synth *synth, Writer *writer)
{
    bool is_open = false;
    for (size_t i = 0; i < synth->parameters.count; i++) {
        const Parameter *parameter = synth->parameters.items[i];
        if (parameter->is_read && !is_open) {
            writer_comment(writer, "A parameter starts as its field, unless a control line of the "
                                   "same moment has set it.");
            writer_open(writer, "if (itime == 0)");
            is_open = true;
        }
        if (parameter->is_read) {
            writer_line(writer, "%s = %s ? %s : %s;", parameter->variable, parameter->variable,
                        parameter->variable, parameter->field);
        }
    }
    if (is_open)
        writer_close(writer);
}

static void write_release(Synth *synth, Writer *writer)
{
    const Parameter *gate = parameters_find_running(synth, "gate");
    if (synth->role == ROLE_EFFECT || (!gate && !can_stop(synth)))
        return;
    LIST_PUSH(synth->arena, &synth->ksigs, "key_up");
    writer_comment(writer, "The synth outlasts its note.");
    writer_open(writer, "if (released && !key_up%s)", can_stop(synth) ? " && !stopped" : "");
    writer_line(writer, "key_up = 1;");
    if (gate)
        writer_line(writer, "%s = 0;", gate->variable);
    writer_line(writer, "extend(%d);", can_stop(synth) ? LONGEST_TAIL : GATED_TAIL);
    writer_close(writer);
}

static void write_clock(Synth *synth, Writer *writer)
{
    static const char *const RAMPS[RAMP_COUNT] = {"1 - frame / 64", "(63 - frame) / 64",
                                                  "1 - floor(frame / 3) / 21"};
    if (!synth->uses_frame)
        return;
    LIST_PUSH(synth->arena, &synth->asigs, "frame");
    writer_comment(writer, "The place in the block, and how much of a ramp is left there.");
    writer_line(writer, "frame = %d * aphasor(k_rate);", SCGF_BLOCK);
    for (size_t i = 0; i < RAMP_COUNT; i++) {
        if (synth->uses_ramp[i]) {
            const char *name = synth_ramp_left(synth, (Ramp)i);
            LIST_PUSH(synth->arena, &synth->asigs, name);
            writer_line(writer, "%s = %s;", name, RAMPS[i]);
        }
    }
}

static void write_opening(Synth *synth, Writer *writer)
{
    write_parameters(synth, writer);
    if (can_stop(synth))
        LIST_PUSH(synth->arena, &synth->ksigs, "stopped");
    if (synth->ends_in_k_pass) {
        LIST_PUSH(synth->arena, &synth->ksigs, "ending");
        writer_line(writer, "stopped = stopped || ending;");
    }
    write_release(synth, writer);
    write_clock(synth, writer);
    if (synth->ends_in_a_pass) {
        LIST_PUSH(synth->arena, &synth->asigs, "ends_now");
        writer_line(writer, "ends_now = 0;");
    }
    writer_lines(writer, writer_text(synth->before));
}

static void write_output(Synth *synth, Writer *writer, const char *gain)
{
    if (synth->ends_in_a_pass) {
        LIST_PUSH(synth->arena, &synth->ksigs, "has_ended");
        writer_line(writer, "has_ended = downsamp(ends_now);");
        writer_line(writer, "stopped = stopped || has_ended > 0;");
    }
    if (can_stop(synth)) {
        writer_comment(writer, "The block of a done action is still heard.");
        writer_open(writer, "if (stopped)");
        if (synth->role == ROLE_EFFECT) {
            writer_line(writer, "output(%s, %s);", buses_initial(synth, 0),
                        buses_initial(synth, 1));
        } else {
            writer_line(writer, "turnoff;");
        }
        writer_else(writer);
    }
    writer_line(writer, "output(%s%s, %s%s);", synth->audio_buses.items[0].variable, gain,
                synth->audio_buses.items[1].variable, gain);
    if (can_stop(synth))
        writer_close(writer);
}

static const char *presets(Arena *arena)
{
    Buffer out = {.arena = arena};
    for (int preset = 0; preset < PRESETS; preset++)
        buffer_format(&out, " %d", preset);
    return buffer_text(&out);
}

static void write_head(Synth *synth, Writer *writer, bool takes_midi)
{
    TextList fields = {0};
    TextList variables = {0};
    for (size_t i = 0; i < synth->parameters.count; i++) {
        const Parameter *parameter = synth->parameters.items[i];
        LIST_PUSH(synth->arena, &fields, parameter->field);
        if (parameter->is_read)
            LIST_PUSH(synth->arena, &variables, parameter->variable);
    }
    if (synth->role == ROLE_KEY) {
        writer_open(writer, "instr %s(key, velocity)%s%s", synth->name, takes_midi ? " preset" : "",
                    takes_midi ? presets(synth->arena) : "");
        declare(synth, writer, "ivar", &fields);
    } else {
        writer_open(writer, "instr %s(%s)", synth->name, joined(synth->arena, &fields, ", "));
    }
    declare(synth, writer, synth->role == ROLE_EFFECT ? "imports exports ksig" : "imports ksig",
            &variables);
    declare(synth, writer, "ivar", &synth->ivars);
    declare(synth, writer, "ksig", &synth->ksigs);
    declare(synth, writer, "asig", &synth->asigs);
    writer_lines(writer, writer_text(synth->tables));
    if (synth->stream_points.count > 0) {
        writer_data_table(writer, "streams", synth->stream_points.items,
                          synth->stream_points.count);
    }
    buffers_declare(synth, writer);
}

static void write_start(Synth *synth, Writer *writer)
{
    Writer *units = writer_new_orchestra(synth->arena);
    units_write_start(synth, units);
    for (size_t i = 0; i < synth->parameters.count && synth->role == ROLE_KEY; i++) {
        const Parameter *parameter = synth->parameters.items[i];
        writer_line(writer, "%s = %s;", parameter->field, parameter->keyed);
    }
    writer_blank(writer);
    if (*writer_text(units)) {
        writer_comment(writer, "The start-up pass, from whose values later units set out.");
        writer_lines(writer, writer_text(units));
    }
}

static Synth *new_synth(Orchestra *orchestra, const Choice *choice, Role role)
{
    Arena *arena = orchestra->arena;
    const char *name =
        role == ROLE_KEY ? arena_format(arena, "key_%s", choice->name) : choice->name;
    Synth *synth = ARENA_NEW(arena, Synth);
    *synth = (Synth){.arena = arena,
                     .orchestra = orchestra,
                     .definition = choice->definition,
                     .role = role,
                     .has_fixed_parameters = role == ROLE_KEY && !orchestra->options->has_score,
                     .name = orchestra_claim(orchestra, orchestra->names, name),
                     .names = names_new_inner(orchestra->names),
                     .tables = writer_new_orchestra(arena),
                     .before = writer_new_orchestra(arena),
                     .body = writer_new_orchestra(arena),
                     .after = writer_new_orchestra(arena)};
    return synth;
}

Synth *instrument_write(Orchestra *orchestra, const Choice *choice, Role role, Writer *writer)
{
    Synth *synth = new_synth(orchestra, choice, role);
    parameters_prepare(synth, choice->defaults);
    bool scales_output = role == ROLE_KEY && !parameters_follow_key(synth);
    synth_wire_up(synth);
    buses_prepare(synth);
    units_write_running(synth);
    if (orchestra->failed)
        return synth;
    Writer *code = writer_new_orchestra(synth->arena);
    write_start(synth, code);
    writer_blank(code);
    write_opening(synth, code);
    writer_blank(code);
    writer_lines(code, writer_text(synth->body));
    writer_blank(code);
    writer_lines(code, writer_text(synth->after));
    write_output(synth, code, scales_output ? " * (velocity / 127)" : "");

    writer_blank(writer);
    writer_comment(writer, role == ROLE_KEY ? "%s, played by a key and a velocity." : "%s",
                   choice->name);
    write_head(synth, writer, orchestra->options->has_midi && !orchestra->has_presets);
    orchestra->has_presets = orchestra->has_presets || role == ROLE_KEY;
    writer_blank(writer);
    writer_lines(writer, writer_text(code));
    writer_close(writer);
    return synth;
}
