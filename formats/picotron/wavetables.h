/* The global tables of an orchestra. Each holds only the waves that some oscillator can reach. */
#ifndef SAOL_FORMATS_PICOTRON_WAVETABLES_H
#define SAOL_FORMATS_PICOTRON_WAVETABLES_H

#include "formats/picotron/bank.h"
#include "formats/translation/writer.h"
#include "support/list.h"

typedef enum PicotronWaveSource {
    PICOTRON_WAVES_MISSING, /* a cartridge's code would have to fill them: silence */
    PICOTRON_WAVES_DEFAULT,
    PICOTRON_WAVES_NOISE,
    PICOTRON_WAVES_IN_IMAGE
} PicotronWaveSource;

typedef struct PicotronTable {
    const char *name;
    PicotronWaveSource source;
    uint32_t address; /* of its first wave */
    unsigned width, wave_count;
} PicotronTable;

typedef LIST(PicotronTable) PicotronTables;

/* The table for the waves `first` to `last` of a wavetable, added to `tables` if it is new. */
PicotronTable picotron_find_table(Arena *arena, PicotronTables *tables,
                                  const PicotronWavetable *wavetable, unsigned first,
                                  unsigned last);

/* Their declarations, for the global block. */
void picotron_declare_tables(Arena *arena, Writer *writer, const PicotronBank *bank,
                             const PicotronTables *tables);

/* Writes the instrument `wavetables`, which the score must start first. False if none is needed. */
bool picotron_write_table_filler(Writer *writer, const PicotronTables *tables);

#endif
