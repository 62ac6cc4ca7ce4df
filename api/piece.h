/* What the files of api/ share: a piece on its way from inputs to a module.
 *
 *     inputs --load--> tokens, score, samples, banks --compile--> program, module */
#ifndef SAOL_API_PIECE_H
#define SAOL_API_PIECE_H

#include <sys/types.h>

#include "api/saol.h"
#include "formats/translation/translator.h"
#include "lexer/token.h"
#include "runtime/bank/profiles.h"
#include "sema/program.h"
#include "support/arena.h"
#include "support/bank.h"
#include "support/diagnostics.h"
#include "support/limits.h"
#include "support/list.h"
#include "support/map.h"
#include "support/score.h"
#include "vm/module.h"

typedef struct Input Input;

/* One kind of input. Its functions run inside piece_try; false means they have reported why. */
typedef struct InputKind {
    const char *name;              /* as in --from */
    const char *title;             /* for people */
    const char *const *extensions; /* lower case with the dot, ending in NULL */
    bool (*recognise)(Arena *scratch, const uint8_t *bytes, size_t size);
    bool (*load)(SaolPiece *piece, Input *input); /* adds to tokens, score, samples and banks */

    /* Adds fields to the record; may be NULL. It runs after `load`, but for a legacy file. */
    bool (*describe)(SaolPiece *piece, const Input *input, Description *record);
} InputKind;

struct Input {
    const InputKind *kind;
    const Source *source;            /* the bytes as they came */
    const Source *text;              /* an orchestra or score, decoded, once it is loaded */
    bool may_open_files;             /* it came from a file, so the samples that it names may too */
    size_t first_event, event_count; /* its part of the piece's score */
    void *contents;                  /* for `load` to leave what `describe` needs */

    const Translator *translator; /* of a legacy file */
    LIST(const Source *) members; /* of a legacy folder */
};

/* A file that was read, and so must not be overwritten. */
typedef struct FileIdentity {
    const char *path;
    dev_t device;
    ino_t inode;
} FileIdentity;

typedef enum PieceStage { STAGE_OPEN, STAGE_LOADED, STAGE_COMPILED, STAGE_FAILED } PieceStage;

enum { OPTION_COUNT = SAOL_OPTION_INSTRUCTION_SET + 1 };

struct SaolPiece {
    Memory memory;
    Arena *arena;
    Diagnostics *diagnostics;
    Limits limits;
    PieceStage stage;

    /* What the host gave. */
    double options[OPTION_COUNT];
    const char *selector;
    LIST(TranslationSetting) settings;
    LIST(TranslationBuffer) buffers;
    LIST(Input *) inputs;
    LIST(FileIdentity) files;

    /* What loading gives. */
    bool has_orchestra, has_score, has_midi;
    SaolDialect dialect; /* the option's, unless a bitstream says */
    TokenList tokens;
    Score score;
    uint32_t midi_tracks;
    LIST(const Sample *) samples; /* each under the name that the orchestra or score gives it */
    Map samples_by_name;
    LIST(Bank *) banks;
    const Translation *translation;
    bool settings_are_translated;
    bool is_exported; /* set before loading for a file that others play: a translation has no
                         lead-in */
    struct LoadedStream *stream; /* of its bitstream, or NULL */
    TranslatorSounds sounds;
    bool sounds_are_listed;

    /* What compiling gives. */
    MidiProfile midi_profile;
    const Program *program;
    const Module *module;

    LIST(SaolProduct) products;
};

/* Runs work(piece, context) in the piece's arena, and reports if memory runs out. */
typedef bool PieceWork(SaolPiece *piece, void *context);
bool piece_try(SaolPiece *piece, PieceWork *work, void *context);

/* Reports an error that has no place, and gives false. Any thread may. */
bool piece_fail(const SaolPiece *piece, const char *format, ...) PRINTF_LIKE(2, 3);
bool piece_out_of_memory(const SaolPiece *piece);

/* Whether the piece still takes inputs and settings; reports if not. */
bool piece_is_open(const SaolPiece *piece);

/* Whether all are finite; reports if not. */
bool piece_accepts_values(const SaolPiece *piece, const char *name, const float *values,
                          size_t count);

/* The following run inside piece_try. The first two do their work once. */

/* Reads all inputs, and the sample files that they name. */
bool piece_load(SaolPiece *piece);

/* Loads, chooses an orchestra for MIDI if there is none, checks, and makes the module. */
bool piece_compile(SaolPiece *piece);

/* Makes a sample known under its name. */
void piece_add_sample(SaolPiece *piece, const Sample *sample);

/* The bytes are not copied. Folders and control characters in the name are replaced. */
void piece_add_product(SaolPiece *piece, const char *name, const void *bytes, size_t size,
                       bool is_text);

/* An input's name without its folders and extension. */
const char *input_stem(Arena *arena, const Input *input);

#endif
