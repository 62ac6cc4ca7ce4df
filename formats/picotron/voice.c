/* A voice follows its channel or its key, works out its settings at each tick, and plays them. */
#include "formats/picotron/voice.h"

#include <string.h>

#include "formats/picotron/node_tree.h"
#include "formats/picotron/tail.h"

enum { MIDI_PROGRAMS = 128 };

static const char FOLLOWED[] =
    "elapsed, trigger, held, age, song_age, speed, volume, pan, tune, bend";

static void write_wrapped(Writer *writer, const Writer *statements)
{
    for (const char *line = writer_text(statements); *line;) {
        int length = (int)strcspn(line, "\n");
        writer_line(writer, "%.*s", length, line);
        line += length + 1;
    }
}

static void write_heading(Arena *arena, Writer *writer, const PicotronVoice *voice)
{
    const char *title = voice->instrument.name;
    writer_blank(writer);
    writer_comment(writer, "Instrument %u%s%s", voice->number, *title ? ": " : "", title);
    if (!voice->is_for_keyboard) {
        writer_open(writer, "instr %s(chan)", voice->name);
        return;
    }
    Buffer presets = {.arena = arena};
    for (unsigned program = 0; program < MIDI_PROGRAMS; program++)
        buffer_format(&presets, " %u", program);
    writer_open(writer, "instr %s(key, velocity) preset%s", voice->name, buffer_text(&presets));
}

void picotron_write_voice(const TranslatorInput *input, Writer *writer, const PicotronVoice *voice,
                          PicotronTables *tables)
{
    PicotronSettings *settings = picotron_settings(input->arena, &voice->instrument);
    PicotronSignal signal = picotron_signal(settings, tables);
    if (signal.missing_address != 0) {
        report_warning(input->diagnostics, position_whole(input->source),
                       "instrument %u reads a wavetable at 0x%x, which only a cartridge's code "
                       "could fill; it is played as silence",
                       voice->number, (unsigned)signal.missing_address);
    }
    write_heading(input->arena, writer, voice);
    for (size_t i = 0; i < signal.imported_tables.count; i++)
        writer_line(writer, "imports exports table %s;", signal.imported_tables.items[i]);
    writer_lines(writer, writer_text(settings->tables));
    writer_line(writer, "ksig tick, %s;", FOLLOWED);
    writer_line(writer, "ksig %s;", buffer_text(&settings->variables));
    writer_line(writer, "asig %s;", buffer_text(&signal.variables));
    writer_blank(writer);
    if (voice->is_for_keyboard) {
        PicotronTail tail = picotron_tail(&voice->instrument, PICOTRON_DEFAULT_SPEED);
        writer_line(writer, "tick = follow_keyboard(key, velocity, %u, %s);", tail.ticks, FOLLOWED);
    } else {
        writer_line(writer, "tick = follow_channel(chan, %u, %s);", voice->number, FOLLOWED);
    }
    writer_open(writer, "if (tick)");
    write_wrapped(writer, settings->statements);
    writer_close(writer);
    write_wrapped(writer, signal.statements);
    writer_close(writer);
}
