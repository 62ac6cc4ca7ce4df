/* The library in library/ is the synthesizer and the sequencer. Only the instruments, the tables
 * and the two opcodes that know instruments by number are made here. */
#include "formats/picotron/orchestra.h"

#include "formats/picotron/voice.h"
#include "formats/translation/library.h"
#include "support/buffer.h"

static const char LIBRARY_FOLDER[] = "formats/picotron/library/";

static const char CHANNEL_VARIABLES[] =
    "// Whether a tick starts in this period, the samples since it did, and the ticks so far.\n"
    "ksig clock_tick, clock_elapsed, clock_age;\n"
    "// What the rows have set on each channel.\n"
    "ksig chan_instrument[8], chan_pitch[8], chan_goal_pitch[8], chan_volume[8];\n"
    "ksig chan_goal_volume[8], chan_pan[8], chan_speed[8], chan_is_cut[8], chan_was_held[8];\n"
    "// Ticks since its note and its track began, and the phase of vibrato and tremolo.\n"
    "ksig chan_age[8], chan_track_age[8], chan_wobble[8];\n"
    "// What holds for one tick only.\n"
    "ksig chan_held[8], chan_trigger[8], chan_transpose[8], chan_vibrato[8], chan_swell[8];\n";

typedef struct Assembly {
    const TranslatorInput *input;
    const PicotronBank *bank;
    Library *library;
    Names *names;
    LIST(PicotronVoice) voices;
    PicotronTables tables;
    Writer *instruments;
} Assembly;

static Assembly start_assembly(const TranslatorInput *input, const PicotronBank *bank)
{
    Arena *arena = input->arena;
    Assembly assembly = {input, bank, library_new(arena), names_new(arena),
                         .instruments = writer_new_orchestra(arena)};
    library_add_embedded(assembly.library, LIBRARY_FOLDER);
    return assembly;
}

static void add_voice(Assembly *assembly, unsigned number, bool is_for_keyboard)
{
    Arena *arena = assembly->input->arena;
    PicotronVoice voice = {NULL, number, picotron_instrument(assembly->bank, number),
                           is_for_keyboard};
    if (!picotron_instrument_sounds(&voice.instrument))
        return;
    /* The number is what rows use, and keeps the name apart from all others. */
    const char *title = voice.instrument.name;
    voice.name = names_claim(assembly->names,
                             arena_format(arena, "i%u%s%s", number, *title ? "_" : "", title));
    picotron_write_voice(assembly->input, assembly->instruments, &voice, &assembly->tables);
    LIST_PUSH(arena, &assembly->voices, voice);
}

static void define_start_voice(Assembly *assembly)
{
    Writer *writer = writer_new_orchestra(assembly->input->arena);
    writer_comment(writer, "Starts the instrument with this number on a channel.");
    writer_open(writer, "kopcode start_voice(ksig chan, ksig number)");
    for (size_t i = 0; i < assembly->voices.count; i++) {
        const PicotronVoice *voice = &assembly->voices.items[i];
        writer_open(writer, "if (number == %u)", voice->number);
        writer_line(writer, "instr %s(0, -1, chan);", voice->name);
        writer_close(writer);
    }
    writer_line(writer, "return(0);");
    writer_close(writer);
    library_add(assembly->library, writer_text(writer));
}

static void define_has_retrig(Assembly *assembly)
{
    Buffer test = {.arena = assembly->input->arena};
    for (size_t i = 0; i < assembly->voices.count; i++) {
        const PicotronVoice *voice = &assembly->voices.items[i];
        if (voice->instrument.has_retrig)
            buffer_format(&test, "%snumber == %u", test.size > 0 ? " || " : "", voice->number);
    }
    Writer *writer = writer_new_orchestra(assembly->input->arena);
    writer_comment(writer, "Whether an instrument starts again when a row repeats its pitch.");
    writer_open(writer, "kopcode has_retrig(ksig number)");
    writer_line(writer, "return(%s);", test.size > 0 ? buffer_text(&test) : "0");
    writer_close(writer);
    library_add(assembly->library, writer_text(writer));
}

/* `order` lists the instruments of a song, and is NULL for a keyboard. */
static PicotronOrchestra finish(Assembly *assembly, const char *order)
{
    Arena *arena = assembly->input->arena;
    PicotronOrchestra orchestra = {
        .first_voice = assembly->voices.count > 0 ? assembly->voices.items[0].name : NULL,
        .fills_tables = picotron_write_table_filler(assembly->instruments, &assembly->tables),
    };
    Writer *writer = writer_new_orchestra(arena);
    writer_open(writer, "global");
    writer_line(writer, "srate %d;", PICOTRON_SAMPLE_RATE);
    writer_comment(writer, "No control period is a tick of 367 samples, so the instruments count "
                           "samples from the start of each tick, in the signal `since`.");
    writer_line(writer, "krate %d;", PICOTRON_SAMPLE_RATE / PICOTRON_PERIOD_SAMPLES);
    writer_line(writer, "outchannels 2;");
    writer_blank(writer);
    picotron_declare_tables(arena, writer, assembly->bank, &assembly->tables);
    if (order) {
        writer_blank(writer);
        writer_lines(writer, CHANNEL_VARIABLES);
        writer_blank(writer);
        writer_line(writer, "sequence(%s);", order);
    }
    writer_close(writer);
    library_write_used(assembly->library, writer, order ? order : "");
    library_write_used(assembly->library, writer, writer_text(assembly->instruments));
    writer_lines(writer, writer_text(assembly->instruments));
    orchestra.text = writer_text(writer);
    return orchestra;
}

PicotronOrchestra picotron_song_orchestra(const TranslatorInput *input, const PicotronBank *bank,
                                          const PicotronNeeds *needs)
{
    Assembly assembly = start_assembly(input, bank);
    for (unsigned number = 0; number < PICOTRON_INSTRUMENT_NUMBERS; number++)
        if (needs->instruments[number])
            add_voice(&assembly, number, false);
    define_start_voice(&assembly);
    define_has_retrig(&assembly);
    Buffer order = {.arena = input->arena};
    buffer_append_text(&order, "clock");
    for (size_t i = 0; i < needs->row_instruments.count; i++)
        buffer_format(&order, ", %s", needs->row_instruments.items[i]);
    buffer_append_text(&order, ", dispatch");
    for (size_t i = 0; i < assembly.voices.count; i++)
        buffer_format(&order, ", %s", assembly.voices.items[i].name);
    return finish(&assembly, buffer_text(&order));
}

PicotronOrchestra picotron_keyboard_orchestra(const TranslatorInput *input,
                                              const PicotronBank *bank, unsigned instrument)
{
    Assembly assembly = start_assembly(input, bank);
    add_voice(&assembly, instrument, true);
    return finish(&assembly, NULL);
}
