/* An oscillator is modulated by its FM children, and then takes its other children in order: it
 * adds them, is multiplied by them, or passes through them. The root does so from silence. */
#include "formats/picotron/node_tree.h"

#include <math.h>

enum { WAVE_VALUES = 256 };

typedef struct Tree {
    Arena *arena;
    const PicotronNode *nodes;
    PicotronSettings *settings;
    PicotronTables *tables;
    PicotronSignal signal;
} Tree;

/* The waves that an oscillator reads, and which of them it is on. */
typedef struct Waves {
    PicotronTable table;
    const char *entry;
} Waves;

static const char *write_oscillator(Tree *tree, unsigned index, bool modulates);

static void declare(Tree *tree, const char *name, const char *width)
{
    buffer_format(&tree->signal.variables, ", %s%s", name, width);
}

static const char *value_text(Tree *tree, unsigned index, unsigned parameter)
{
    return picotron_value(tree->settings, index, parameter).text;
}

static bool is_zero(Tree *tree, unsigned index, unsigned parameter)
{
    PicotronValue value = picotron_value(tree->settings, index, parameter);
    return value.is_constant && value.number == 0;
}

static bool is_child(const Tree *tree, unsigned index, unsigned parent)
{
    return tree->nodes[index].kind != PICOTRON_UNUSED && tree->nodes[index].parent == parent;
}

static unsigned entry_of(float wave, unsigned height)
{
    double wrapped = wave - WAVE_VALUES * floor(wave / WAVE_VALUES);
    return (unsigned)(wrapped * height / WAVE_VALUES);
}

static void import_table(Tree *tree, const char *name)
{
    for (size_t i = 0; i < tree->signal.imported_tables.count; i++)
        if (tree->signal.imported_tables.items[i] == name)
            return;
    LIST_PUSH(tree->arena, &tree->signal.imported_tables, name);
}

static Waves find_waves(Tree *tree, unsigned index)
{
    const PicotronWavetable *wavetable = &tree->nodes[index].wavetable;
    const PicotronParameter *range = &tree->nodes[index].parameters[PICOTRON_WAVE];
    unsigned first = 0;
    unsigned last = wavetable->height - 1;
    PicotronValue wave = {0};
    if (last > 0) {
        wave = picotron_value(tree->settings, index, PICOTRON_WAVE);
        float lowest = fminf(range->knob, range->other_end) * range->scale;
        float highest = fmaxf(range->knob, range->other_end) * range->scale;
        if (wave.is_constant) {
            first = last = entry_of(wave.number, wavetable->height);
        } else if (range->relation == PICOTRON_ABSOLUTE && highest < WAVE_VALUES) {
            first = entry_of(floorf(lowest), wavetable->height);
            last = entry_of(highest, wavetable->height);
        }
    }
    Waves waves = {picotron_find_table(tree->arena, tree->tables, wavetable, first, last), "0"};
    import_table(tree, waves.table.name);
    if (waves.table.source == PICOTRON_WAVES_MISSING && wavetable->address != 0)
        tree->signal.missing_address = wavetable->address;
    if (!wave.is_constant && wave.text) {
        const char *name = picotron_node_name(tree->settings, index);
        waves.entry = picotron_set(tree->settings, arena_format(tree->arena, "%s_entry", name),
                                   arena_format(tree->arena, "wave_entry(%s, %u, %u, %u)",
                                                wave.text, wavetable->height, first, last));
    }
    return waves;
}

static const char *write_stride(Tree *tree, unsigned index, const char *name)
{
    const char *tune = value_text(tree, index, PICOTRON_TUNE);
    const char *bend = value_text(tree, index, PICOTRON_BEND);
    const char *ratio = picotron_ratio(tree->settings, index).text;
    return picotron_set(tree->settings, arena_format(tree->arena, "%s_stride", name),
                        arena_format(tree->arena, "pitch_stride(%s, %s, %s)", tune, bend, ratio));
}

static void write_filter(Tree *tree, unsigned index, const char *target)
{
    const char *result = target;
    if (!is_zero(tree, index, PICOTRON_FILTER_LOW) || !is_zero(tree, index, PICOTRON_FILTER_RES)) {
        const char *low = value_text(tree, index, PICOTRON_FILTER_LOW);
        result = arena_format(tree->arena, "low_filter(%s, tick, since, %s, %s)", result, low,
                              value_text(tree, index, PICOTRON_FILTER_RES));
    }
    if (!is_zero(tree, index, PICOTRON_FILTER_HIGH)) {
        result = arena_format(tree->arena, "high_filter(%s, tick, since, %s)", result,
                              value_text(tree, index, PICOTRON_FILTER_HIGH));
    }
    if (result != target)
        writer_line(tree->signal.statements, "%s = clip(%s);", target, result);
}

static void write_echo(Tree *tree, unsigned index, const char *target)
{
    if (is_zero(tree, index, PICOTRON_ECHO_VOLUME))
        return;
    Writer *writer = tree->signal.statements;
    const char *volume = value_text(tree, index, PICOTRON_ECHO_VOLUME);
    PicotronValue delay = picotron_value(tree->settings, index, PICOTRON_ECHO_DELAY);
    long samples = lroundf(delay.number * PICOTRON_ECHO_STEP_SAMPLES) % PICOTRON_ECHO_LINE_SAMPLES;
    if (!delay.is_constant) {
        writer_line(writer, "%s = moving_echo(%s, tick, since, %s, %s);", target, target,
                    delay.text, volume);
    } else if (samples > 0) {
        writer_line(writer, "%s = echo(%s, tick, since, %ld, %s);", target, target, samples,
                    volume);
    } else {
        writer_line(writer, "%s = clip(%s * smoothed(tick, since, 1 + %s / 256));", target, target,
                    volume);
    }
}

static void write_shape(Tree *tree, unsigned index, const char *target)
{
    const char *values[PICOTRON_SHAPE_MIX + 1];
    for (unsigned parameter = 0; parameter < COUNT_OF(values); parameter++)
        values[parameter] = value_text(tree, index, parameter);
    writer_line(tree->signal.statements, "%s = clip(shape(%s, tick, since, %s, %s, %s, %s));",
                target, target, values[PICOTRON_SHAPE_GAIN], values[PICOTRON_SHAPE_ELBOW],
                values[PICOTRON_SHAPE_CUT], values[PICOTRON_SHAPE_MIX]);
}

/* Applies a child to `target`. `source` is the child's signal, if it is an oscillator. */
static void apply_child(Tree *tree, unsigned index, const char *target, const char *source,
                        bool is_first)
{
    Writer *writer = tree->signal.statements;
    switch (tree->nodes[index].kind) {
    case PICOTRON_FILTER:
        write_filter(tree, index, target);
        break;
    case PICOTRON_ECHO:
        write_echo(tree, index, target);
        break;
    case PICOTRON_SHAPE:
        write_shape(tree, index, target);
        break;
    default:
        if (is_first) {
            writer_line(writer, "%s = clip(%s);", target, source);
        } else {
            writer_line(writer, "%s = clip(%s %c %s);", target, target,
                        tree->nodes[index].kind == PICOTRON_RING ? '*' : '+', source);
        }
    }
}

static void apply_children(Tree *tree, unsigned parent, const char *target, bool modulates)
{
    bool is_first = parent == 0;
    for (unsigned index = parent + 1; index < PICOTRON_NODES; index++) {
        const PicotronNode *node = &tree->nodes[index];
        if (is_child(tree, index, parent) && node->kind != PICOTRON_FM) {
            const char *source =
                picotron_is_oscillator(node) ? write_oscillator(tree, index, modulates) : NULL;
            apply_child(tree, index, target, source, is_first);
            is_first = false;
        }
    }
}

/* The sum of an oscillator's FM children, or NULL. */
static const char *write_modulators(Tree *tree, unsigned parent)
{
    const char *sum = NULL;
    for (unsigned index = parent + 1; index < PICOTRON_NODES; index++) {
        if (is_child(tree, index, parent) && tree->nodes[index].kind == PICOTRON_FM) {
            const char *source = write_oscillator(tree, index, true);
            sum = sum ? arena_format(tree->arena, "%s + %s", sum, source) : source;
        }
    }
    return sum;
}

/* Gives the variable that holds its signal. `modulates` tells that it ends in some frequency. */
static const char *write_oscillator(Tree *tree, unsigned index, bool modulates)
{
    Writer *writer = tree->signal.statements;
    const char *name = picotron_node_name(tree->settings, index);
    const char *restart = tree->nodes[index].keeps_phase ? "0" : "trigger";
    const char *volume = value_text(tree, index, PICOTRON_VOLUME);
    const char *stride = write_stride(tree, index, name);
    Waves waves = find_waves(tree, index);
    const char *phase = value_text(tree, index, PICOTRON_PHASE);
    const char *modulation = write_modulators(tree, index);
    const char *drift = modulates ? "0" : "0, 0";
    if (modulation) {
        declare(tree, name, "_drift[2]");
        writer_line(writer, "%s_drift = deviation(clip(%s), %u, tick, %s, since);", name,
                    modulation, waves.table.width, restart);
        drift = modulates ? arena_format(tree->arena, "%s_drift[0]", name)
                          : arena_format(tree->arena, "%s_drift[0], %s_drift[1]", name, name);
    }
    declare(tree, name, "");
    writer_line(writer, "%s = %s(%s, %u, tick, %s, since, %s, %s, %s, %s, %s);", name,
                modulates ? "modulator" : "carrier", waves.table.name, waves.table.width, restart,
                stride, volume, waves.entry, phase, drift);
    apply_children(tree, index, name, modulates);
    return name;
}

static void write_narrow_root(Tree *tree)
{
    declare(tree, "mix", "");
    apply_children(tree, 0, "mix", false);
    writer_line(tree->signal.statements,
                "output(stereo(while_alive(mix, elapsed, since), tick, since, %s, pan));",
                value_text(tree, 0, PICOTRON_PAN));
}

/* Each oscillator is panned by itself, and the other nodes work on each side. */
static void write_wide_root(Tree *tree)
{
    declare(tree, "sides[2], left, right", "");
    bool is_first = true;
    for (unsigned index = 1; index < PICOTRON_NODES; index++) {
        if (!is_child(tree, index, 0))
            continue;
        if (picotron_is_oscillator(&tree->nodes[index])) {
            const char *source = write_oscillator(tree, index, false);
            writer_line(tree->signal.statements, "sides = stereo(%s, tick, since, %s, pan);",
                        source, value_text(tree, index, PICOTRON_PAN));
        }
        apply_child(tree, index, "left", "sides[0]", is_first);
        apply_child(tree, index, "right", "sides[1]", is_first);
        is_first = false;
    }
    writer_line(tree->signal.statements,
                "output(while_alive(left, elapsed, since), while_alive(right, elapsed, since));");
}

PicotronSignal picotron_signal(PicotronSettings *settings, PicotronTables *tables)
{
    Arena *arena = settings->arena;
    Tree tree = {arena, settings->instrument->nodes, settings, tables,
                 .signal = {.statements = writer_new_score(arena), .variables = {.arena = arena}}};
    buffer_append_text(&tree.signal.variables, "since");
    writer_line(tree.signal.statements, "since = tick_position(elapsed);");
    if (settings->instrument->is_wide)
        write_wide_root(&tree);
    else
        write_narrow_root(&tree);
    return tree.signal;
}
