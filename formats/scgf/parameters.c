/* Names the parameters, gives them their values, and translates the units that read them. */
#include "formats/scgf/parameters.h"

#include <string.h>

static void set_value(Synth *synth, Parameter *parameter, float value)
{
    parameter->value = value;
    parameter->keyed = synth_number(synth, value);
}

static Parameter *new_parameter(Synth *synth, const char *name, float value)
{
    Parameter *parameter = ARENA_NEW(synth->arena, Parameter);
    parameter->name = name;
    parameter->variable = orchestra_claim(synth->orchestra, synth->names, name);
    set_value(synth, parameter, value);
    LIST_PUSH(synth->arena, &synth->parameters, parameter);
    return parameter;
}

static void name_field(Synth *synth, Parameter *parameter)
{
    const char *wanted = arena_format(synth->arena, "%s0", parameter->variable);
    parameter->field = orchestra_claim(synth->orchestra, synth->names, wanted);
}

/* Applies the settings for a name to the `width` parameters from `first` on. */
static void apply_settings(Synth *synth, const char *name, size_t first, size_t width)
{
    Orchestra *orchestra = synth->orchestra;
    for (size_t i = 0; i < orchestra->options->setting_count; i++) {
        const TranslationSetting *setting = &orchestra->options->settings[i];
        if (strcmp(setting->name, name) != 0)
            continue;
        orchestra->setting_is_used[i] = true;
        if (setting->count > width && !orchestra->failed) {
            report_error(orchestra->input->diagnostics, position_whole(orchestra->input->source),
                         "'%s' is set to %zu values, but it has %zu", name, setting->count, width);
            orchestra->failed = true;
        }
        for (size_t k = 0; k < setting->count && k < width; k++)
            set_value(synth, synth->parameters.items[first + k], setting->values[k]);
    }
}

/* "freq", "partials_0", "partials_1", and "parameter_5" for a slot that no name covers. */
static const char **slot_names(const Synth *synth)
{
    const ScgfDefinition *definition = synth->definition;
    const char **names = ARENA_ARRAY(synth->arena, const char *, definition->parameter_count);
    for (size_t i = 0; i < definition->names.count; i++) {
        const ScgfName *name = &definition->names.items[i];
        for (size_t k = 0; k < name->width && !names[name->slot + k]; k++) {
            names[name->slot + k] =
                name->width == 1 ? name->name : arena_format(synth->arena, "%s_%zu", name->name, k);
        }
    }
    for (size_t slot = 0; slot < definition->parameter_count; slot++)
        if (!names[slot])
            names[slot] = arena_format(synth->arena, "parameter_%zu", slot);
    return names;
}

void parameters_prepare(Synth *synth, const float *defaults)
{
    const ScgfDefinition *definition = synth->definition;
    const char **names = slot_names(synth);
    /* Variables are named before fields, so that they keep the file's names wherever they can. */
    for (size_t slot = 0; slot < definition->parameter_count; slot++)
        new_parameter(synth, names[slot], defaults[slot]);
    for (size_t slot = 0; slot < definition->parameter_count; slot++)
        name_field(synth, synth->parameters.items[slot]);
    for (size_t i = 0; i < definition->names.count; i++) {
        const ScgfName *name = &definition->names.items[i];
        /* Of two equal names, scsynth knows the first. */
        if (!map_get(&synth->parameters_by_name, name->name)) {
            map_put(synth->arena, &synth->parameters_by_name, name->name,
                    synth->parameters.items[name->slot]);
            apply_settings(synth, name->name, name->slot, name->width);
        }
    }
}

Parameter *parameters_add(Synth *synth, const char *name)
{
    Parameter *parameter = map_get(&synth->parameters_by_name, name);
    if (!parameter) {
        parameter = new_parameter(synth, name, 0);
        name_field(synth, parameter);
        map_put(synth->arena, &synth->parameters_by_name, name, parameter);
        apply_settings(synth, name, synth->parameters.count - 1, 1);
    }
    parameter->is_read = true;
    return parameter;
}

Parameter *parameters_find_running(const Synth *synth, const char *name)
{
    Parameter *parameter = map_get(&synth->parameters_by_name, name);
    return parameter && parameter->is_read ? parameter : NULL;
}

static void write_output(Synth *synth, Node *node, size_t index)
{
    Wire *wire = &node->outputs[index];
    const Parameter *parameter = wire->parameter;
    wire->value = parameter->variable;
    if (node->ugen->kind == UGEN_CONTROL && node->pace == PACE_CONTROL)
        return;
    wire->value = synth_variable(synth, node->pace, 1, "%s_now", parameter->variable);
    if (node->ugen->kind == UGEN_LAG_CONTROL && index < node->unit->inputs.count) {
        const char *seconds = wire_start(synth, node->inputs[index]);
        writer_line(synth_body(synth, PACE_CONTROL), "%s = k_Lag(1, %s, %s, %s, %s, 0, 0, k_rate);",
                    wire->value, parameter->variable, seconds, parameter->field, seconds);
        return;
    }
    writer_line(synth_body(synth, node->pace), "%s = %s;", wire->value, parameter->variable);
    if (node->ugen->kind == UGEN_TRIGGER_CONTROL)
        writer_line(synth->body, "%s = 0;", parameter->variable);
}

void parameters_write_unit(Synth *synth, Node *node)
{
    for (size_t i = 0; i < node->unit->output_count && node->pace != PACE_SCALAR; i++)
        if (node->outputs[i].parameter->is_read)
            write_output(synth, node, i);
}

bool parameters_follow_key(Synth *synth)
{
    static const struct {
        const char *name, *value;
    } PITCHES[] = {{"freq", "cpsmidi(key)"},
                   {"frequency", "cpsmidi(key)"},
                   {"note", "key"},
                   {"midinote", "key"}};
    for (size_t i = 0; i < COUNT_OF(PITCHES); i++) {
        Parameter *pitch = map_get(&synth->parameters_by_name, PITCHES[i].name);
        if (pitch)
            pitch->keyed = PITCHES[i].value;
    }
    Parameter *gate = map_get(&synth->parameters_by_name, "gate");
    if (gate && gate->value <= 0)
        gate->keyed = "1";
    Parameter *amp = map_get(&synth->parameters_by_name, "amp");
    if (amp) {
        amp->keyed =
            arena_format(synth->arena, "(%s * velocity / 127)", amp->value == 0 ? "1" : amp->keyed);
    }
    return amp != NULL;
}
