/* What a host sends to a player: notes, controls, MIDI and variables. */
#include <string.h>

#include "api/player.h"
#include "formats/midi/midi.h"
#include "lexer/words.h"
#include "support/text.h"

enum { MIDI_STATUS_BIT = 0x80, MIDI_SYSTEM = 0xF0, MIDI_CHANNEL_MASK = 0x0F, LISTED_BYTES = 400 };

/* The characters of a name that count. */
typedef struct ShortName {
    char text[NAME_SIGNIFICANT_LENGTH + 1];
} ShortName;

static ShortName shortened(const char *name)
{
    ShortName out = {""};
    if (name)
        memcpy(out.text, name, strnlen(name, NAME_SIGNIFICANT_LENGTH));
    return out;
}

bool saol_player_note(SaolPlayer *player, const char *label, const char *instrument, float beats,
                      const float *fields, size_t field_count)
{
    const SaolPiece *piece = player->piece;
    ShortName short_label = shortened(label), name = shortened(instrument);
    if (!routing_has_instrument(&piece->module->routing, name.text))
        return piece_fail(piece, "the orchestra has no instrument '%s'", instrument);
    if (!piece_accepts_values(piece, "dur", &beats, 1) ||
        !piece_accepts_values(piece, instrument, fields, field_count))
        return false;
    Event event = {
        .kind = EVENT_NOTE,
        .time_kind = TIME_NONE,
        .note = {label ? short_label.text : NULL, name.text, beats, fields, field_count}};
    return performance_add_event(player->performance, &event);
}

void saol_player_release(SaolPlayer *player, const char *label)
{
    performance_release(player->performance, shortened(label).text);
}

bool saol_player_control(SaolPlayer *player, const char *label, const char *variable, float value)
{
    ShortName short_label = shortened(label), name = shortened(variable);
    Event event = {.kind = EVENT_CONTROL,
                   .time_kind = TIME_NONE,
                   .control = {label ? short_label.text : NULL, name.text, value}};
    return piece_accepts_values(player->piece, variable, &value, 1) &&
           performance_add_event(player->performance, &event);
}

bool saol_player_midi(SaolPlayer *player, const uint8_t *message, size_t size)
{
    if (!size || !(message[0] & MIDI_STATUS_BIT))
        return piece_fail(player->piece, "a MIDI message must start with its status byte");
    if (message[0] >= MIDI_SYSTEM)
        return true;
    MidiEvent midi = {.channel = message[0] & MIDI_CHANNEL_MASK,
                      .command = message[0] & MIDI_SYSTEM,
                      .is_live = true};
    size_t length = midi_data_length(midi.command);
    if (size != 1 + length || ((message[1] | message[length]) & MIDI_STATUS_BIT))
        return piece_fail(player->piece, "the MIDI message 0x%02X takes %zu bytes below 128",
                          message[0], length);
    memcpy(midi.data, message + 1, length);
    Event event = {.kind = EVENT_MIDI, .time_kind = TIME_NONE, .midi = midi};
    return performance_add_event(player->performance, &event);
}

static void note_variables(const SaolPiece *piece)
{
    char list[LISTED_BYTES] = "params";
    size_t length = strlen(list);
    for (size_t i = 0; i < piece->program->global_count && length < sizeof list; i++)
        if (!piece->program->globals[i].is_table)
            length += text_format(list + length, sizeof list - length, ", %s",
                                  piece->program->globals[i].name);
    report_note(piece->diagnostics, (Position){0}, "it has %s%s", list,
                length < sizeof list ? "" : "...");
}

static const NamedVariable *find_variable(const SaolPlayer *player, const char *name, size_t count)
{
    const NamedVariable *variable = performance_find_variable(player->performance, name);
    if (!variable)
        variable = performance_find_variable(player->performance, shortened(name).text);
    if (!variable) {
        piece_fail(player->piece, "the orchestra has no global variable '%s'", name);
        note_variables(player->piece);
    } else if (count > variable->width) {
        piece_fail(player->piece, "'%s' holds %u value%s, not %zu", name, variable->width,
                   variable->width == 1 ? "" : "s", count);
        return NULL;
    }
    return variable;
}

bool saol_player_set_variable(SaolPlayer *player, const char *name, const float *values,
                              size_t count)
{
    const NamedVariable *variable = find_variable(player, name, count);
    if (!variable || !piece_accepts_values(player->piece, name, values, count))
        return false;
    performance_set_variable(player->performance, variable, values, count);
    return true;
}

bool saol_player_get_variable(const SaolPlayer *player, const char *name, float *values,
                              size_t count)
{
    const NamedVariable *variable = find_variable(player, name, count);
    if (variable && count)
        memcpy(values, performance_get_variable(player->performance, variable),
               count * sizeof(float));
    return variable != NULL;
}

bool player_apply_settings(SaolPlayer *player)
{
    const SaolPiece *piece = player->piece;
    bool succeeded = true;
    for (size_t i = 0; i < piece->settings.count && !piece->settings_are_translated; i++) {
        const TranslationSetting *setting = &piece->settings.items[i];
        if (strcmp(setting->name, INPUT_GROUPS_NAME) != 0)
            succeeded &=
                saol_player_set_variable(player, setting->name, setting->values, setting->count);
    }
    return succeeded;
}
