/* Noise depends on a note's serial number, so the notes of other instruments are counted too. */
#include "runtime/forecast.h"

#include <string.h>

#include "runtime/lifetime.h"
#include "runtime/state.h"

enum { MOST_NOTES_READ = 96 };

typedef struct {
    const NoteEvent *note;
    const Section *section;
    uint64_t cycle;
} Coming;

/* In the order in which they will be made. A period is never read in part. */
static size_t read_coming_notes(Performance *performance, Coming *coming)
{
    Queue *queue = &performance->agenda.notes;
    QueueEntry entries[MOST_NOTES_READ];
    size_t count = queue_peek(queue, entries, MOST_NOTES_READ);
    for (size_t n = 0; n < count; n++) {
        Coming next = {&entries[n].event->note, agenda_section_of(performance, &entries[n]),
                       clock_cycle_of(&performance->clock, entries[n].key)};
        size_t place = n;
        for (; place > 0 && coming[place - 1].cycle == next.cycle &&
               coming[place - 1].section > next.section;
             place--)
            coming[place] = coming[place - 1];
        coming[place] = next;
    }
    size_t whole = count;
    while (count < queue->count && whole > 0 && coming[whole - 1].cycle == coming[count - 1].cycle)
        whole--;
    return whole;
}

static void fill_in(Performance *performance, Instance *instance, const Instance *model,
                    const Coming *coming)
{
    Voice *voice = &instance->voice;
    const NoteEvent *note = coming->note;
    memcpy(voice->frame, model->voice.frame, SLOT_FIRST_FIELD * sizeof(float));
    for (size_t n = 0; n < note->field_count && n < coming->section->routed->field_count; n++)
        voice->frame[SLOT_FIRST_FIELD + n] = note->fields[n];
    voice->frame[SLOT_RELEASED] = 0;
    voice->first_cycle = coming->cycle;
    voice->midi = model->voice.midi;
    voice->input = model->voice.input;
    lifetime_plan(performance, instance, coming->cycle, (double)note->duration);
}

size_t forecast_notes(Performance *performance, const Instance *model, Instance **notes,
                      size_t most)
{
    Section *section = &performance->roster.sections[model->voice.instrument->index];
    Coming coming[MOST_NOTES_READ];
    size_t coming_count = read_coming_notes(performance, coming);
    size_t count = 0;
    for (size_t n = 0; n < coming_count && count < most; n++) {
        if (coming[n].section != section)
            continue;
        Instance *instance = section_take_spare(performance, section);
        if (!instance)
            break;
        fill_in(performance, instance, model, &coming[n]);
        instance->voice.serial = performance->roster.started + n;
        if (instance->release_cycle >= performance->agenda.next_change) {
            section_keep_spare(section, instance);
            break;
        }
        notes[count++] = instance;
    }
    return count;
}
