/* libsaol: an MPEG-4 Structured Audio compiler and player.
 *
 * Put files into a piece, compile it, and draw samples from a player:
 *
 *     SaolPiece *piece = saol_piece_create();
 *     saol_piece_add_file(piece, "song.saol", NULL);
 *     saol_piece_add_file(piece, "song.sasl", NULL);
 *     SaolPlayer *player = saol_player_create(piece);
 *     while (player && (frames = saol_player_render(player, samples, 512)) > 0)
 *         ...
 *     saol_player_destroy(player);
 *     saol_piece_destroy(piece);
 *
 * Errors. A function that gives false or NULL has added an error to the diagnostics of its piece,
 * unless it says otherwise. A piece that had an error before it was compiled will not compile, so
 * one check at the end is enough. The library never prints and never exits.
 *
 * Ownership. What you pass in is copied. What you get back belongs to the piece, and lasts as long
 * as it does. Destroy players, readers and writers before their piece. Every function that
 * destroys a handle accepts NULL.
 *
 * Threads. A handle may be used by one thread at a time; different handles by different threads
 * at once, also players of the same piece. Diagnostics may be read by any thread at any time.
 * There is no global state, the locale is ignored, and the floating-point mode is left as found.
 *
 * Compatibility. Handles are opaque, structs never change, and enums only grow. */
#ifndef SAOL_H
#define SAOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct SaolPiece SaolPiece;
typedef struct SaolPlayer SaolPlayer;
typedef struct SaolReader SaolReader;
typedef struct SaolWriter SaolWriter;

/* ---- The library ---- */

/* Such as "1.0.0". */
const char *saol_version(void);

/* Loads the native engine to write its version in `text`; or gives false and writes why not. */
bool saol_native_version(char *text, size_t size);

/* The instruction sets that this processor runs, the best last: "sse2", "avx2"... NULL past the
 * last. */
const char *saol_instruction_set(size_t index);

/* The kinds of input: "saol", "sasl", "midi"... NULL past the last. */
const char *saol_kind(size_t index);

/* ---- Making a piece ---- */

/* NULL if out of memory. */
SaolPiece *saol_piece_create(void);
void saol_piece_destroy(SaolPiece *piece);

/* Adds an orchestra, score, MIDI file, bitstream, sample bank, sample or legacy sound, in any
 * order. `kind` is one of saol_kind, or NULL to tell it from the content and then the name.
 * The path "-" is standard input. Samples that the file names are read from beside it. */
bool saol_piece_add_file(SaolPiece *piece, const char *path, const char *kind);

/* The same from memory. Such an input never makes the library open a file: add the samples that it
 * names under those names. */
bool saol_piece_add_memory(SaolPiece *piece, const char *name, const void *bytes, size_t size,
                           const char *kind);

/* Reads a sound file into a numbered buffer of a SuperCollider definition. */
bool saol_piece_add_buffer(SaolPiece *piece, uint32_t number, const char *path);

/* The files that the piece has read so far, samples included. NULL past the last. */
const char *saol_piece_path(const SaolPiece *piece, size_t index);

typedef enum SaolDialect { SAOL_DIALECT_ANY, SAOL_DIALECT_FINAL, SAOL_DIALECT_DRAFT } SaolDialect;

/* All engines give the same bits. */
typedef enum SaolEngine {
    SAOL_ENGINE_FASTEST,
    SAOL_ENGINE_REFERENCE,
    SAOL_ENGINE_VECTOR,
    SAOL_ENGINE_NATIVE
} SaolEngine;

/* Flags are 0 or 1, and times are in seconds. Each starts as 0 unless it says otherwise. */
typedef enum SaolOption {
    /* These act when the piece is compiled. */
    SAOL_OPTION_DIALECT,        /* a SaolDialect */
    SAOL_OPTION_STRICT,         /* refuse all extensions of the standard */
    SAOL_OPTION_ENGINE,         /* a SaolEngine */
    SAOL_OPTION_INPUT_RATE,     /* of the sound for input_bus; 0 is the orchestra's own */
    SAOL_OPTION_INPUT_CHANNELS, /* of that sound; 0 if there is none */
    SAOL_OPTION_INPUT_SECONDS,  /* its length, if known */
    SAOL_OPTION_LIVE_MIDI,      /* saol_player_midi will play the piece */
    SAOL_OPTION_BUILTIN_MIDI,   /* play MIDI on the built-in orchestra, not the system's bank */
    SAOL_OPTION_LOOPS,          /* how often a legacy sound plays its loop; starts as -1, unset */
    SAOL_OPTION_RELEASE,        /* when a SuperCollider gate closes; starts as -1, never */
    SAOL_OPTION_INPUT_BUS,      /* the SuperCollider bus of the input; starts as -1, unset */

    /* These act when a player is created. */
    SAOL_OPTION_DURATION,       /* give exactly this much, cut or padded; starts as -1, unset */
    SAOL_OPTION_ENDLESS,        /* play on in silence, waiting for notes, unless an `end` comes */
    SAOL_OPTION_SEED,           /* for noise; up to 2^53 */
    SAOL_OPTION_THREADS,        /* at most this many; 0 is as many as pay */
    SAOL_OPTION_OUTPUT_RATE,    /* resample to this; 0 is the orchestra's own */
    SAOL_OPTION_INSTRUCTION_SET /* an index for saol_instruction_set; starts as -1, the best */
} SaolOption;

bool saol_piece_set_option(SaolPiece *piece, SaolOption option, double value);

/* What a piece may ask for before it is refused. Set limits before adding inputs. */
typedef enum SaolLimit {
    SAOL_LIMIT_INPUT,     /* bytes in one file, or that it unpacks to */
    SAOL_LIMIT_NESTING,   /* depth of expressions, blocks and calls */
    SAOL_LIMIT_CODE,      /* operations in the orchestra after inlining */
    SAOL_LIMIT_MEMORY,    /* bytes held at once by the piece and all its players */
    SAOL_LIMIT_INSTANCES, /* notes alive at once */
    SAOL_LIMIT_EVENTS,    /* events pending at once */
    SAOL_LIMIT_WORK       /* turns of loops that one note makes in one pass or block */
} SaolLimit;

/* "input", "nesting"... NULL past the last. */
const char *saol_limit_name(SaolLimit limit);
bool saol_piece_set_limit(SaolPiece *piece, SaolLimit limit, size_t value);
size_t saol_piece_limit(const SaolPiece *piece, SaolLimit limit);

/* Gives first values to a global variable, `params`, `inGroup`, a position or listener name, or a
 * SuperCollider parameter. Call it before compiling; creating a player checks the name. */
bool saol_piece_set_variable(SaolPiece *piece, const char *name, const float *values, size_t count);

/* Picks one of the sounds in a legacy file. */
bool saol_piece_select(SaolPiece *piece, const char *selector);

/* Lists those sounds: each one's selector, and a name that is fit for a file. Gives false past the
 * last, which is no error. Other files have none. */
bool saol_piece_sound(SaolPiece *piece, size_t index, const char **selector, const char **name);

/* ---- Compiling ---- */

/* Reads and compiles all inputs, once; after that the piece takes no more. */
bool saol_piece_compile(SaolPiece *piece);

/* The same, but it accepts a score or a bank with nothing to play it. */
bool saol_piece_check(SaolPiece *piece);

/* Of a compiled piece, else 0: the orchestra's sampling rate, and its output and input widths. */
unsigned saol_piece_rate(const SaolPiece *piece);
unsigned saol_piece_channels(const SaolPiece *piece);
unsigned saol_piece_input_channels(const SaolPiece *piece);

/* What the inputs hold, for people or as JSON. */
const char *saol_piece_describe(SaolPiece *piece, bool as_json);

/* Compiles the piece and lists its bytecode. */
const char *saol_piece_disassemble(SaolPiece *piece);

/* ---- Diagnostics ---- */

typedef enum SaolSeverity { SAOL_ERROR, SAOL_WARNING, SAOL_NOTE } SaolSeverity;

/* Its strings are UTF-8 with no control characters but tab. A note follows what it explains. */
typedef struct SaolDiagnostic {
    SaolSeverity severity;
    const char *message;
    const char *file;        /* NULL if it is about no file */
    uint32_t line, column;   /* from 1; both 0 if the file is not text */
    uint32_t offset, length; /* in bytes; the offset is SAOL_WHOLE_FILE if there is no place */
    const char *excerpt;     /* the source line, or "" */
    const char *caret;       /* a line to show under it */
} SaolDiagnostic;

#define SAOL_WHOLE_FILE UINT32_MAX

/* The list only grows, also while the piece plays. Gives false past the last. */
bool saol_piece_diagnostic(const SaolPiece *piece, size_t index, SaolDiagnostic *diagnostic);
size_t saol_piece_error_count(const SaolPiece *piece);

/* ---- Playing ---- */

/* Compiles the piece if need be. A piece may have any number of players. */
SaolPlayer *saol_player_create(SaolPiece *piece);
void saol_player_destroy(SaolPlayer *player);

/* Of what saol_player_render gives. */
unsigned saol_player_rate(const SaolPlayer *player);
unsigned saol_player_channels(const SaolPlayer *player);

/* Writes up to `frames` interleaved frames within -1..1, and gives their number: fewer than asked
 * once the piece is over. The samples do not depend on how they are asked for. A run-time error,
 * such as a bad index, is reported once and the piece plays on. This may allocate when notes start,
 * so call it from a thread that feeds an audio callback, not from the callback. */
size_t saol_player_render(SaolPlayer *player, float *samples, size_t frames);

/* Whether it stopped early: at a limit, out of memory, or on a damaged input. */
bool saol_player_has_failed(const SaolPlayer *player);

/* Fills in up to `frames` interleaved frames, as SAOL_OPTION_INPUT_RATE and _CHANNELS describe
 * them, and gives their number. Fewer than asked means that the input is over. */
typedef size_t SaolInputFunction(void *context, float *samples, size_t frames);

/* Takes what printf and the dump opcodes write. The text is not terminated. */
typedef void SaolPrintFunction(void *context, const char *text, size_t length);

/* Both are called from within saol_player_render. Set them before the first frame. */
void saol_player_set_input(SaolPlayer *player, SaolInputFunction *function, void *context);
void saol_player_set_print(SaolPlayer *player, SaolPrintFunction *function, void *context);

/* The following act at the next control period. */

/* Starts a note of `beats` (-1 is endless). `label` may be NULL. */
bool saol_player_note(SaolPlayer *player, const char *label, const char *instrument, float beats,
                      const float *fields, size_t field_count);

/* Releases the notes that have this label. */
void saol_player_release(SaolPlayer *player, const char *label);

/* As a score's `control` line: sets a variable in the notes with this label, or, with NULL, a
 * global one. */
bool saol_player_control(SaolPlayer *player, const char *label, const char *variable, float value);

/* Takes one whole MIDI message. System messages are ignored. */
bool saol_player_midi(SaolPlayer *player, const uint8_t *message, size_t size);

/* Write and read the first `count` values of a global variable, `params`, or a position or
 * listener name. */
bool saol_player_set_variable(SaolPlayer *player, const char *name, const float *values,
                              size_t count);
bool saol_player_get_variable(const SaolPlayer *player, const char *name, float *values,
                              size_t count);

typedef enum SaolStatistic {
    SAOL_STATISTIC_SECONDS,            /* rendered so far */
    SAOL_STATISTIC_EXPECTED_SECONDS,   /* in all, as far as the score tells */
    SAOL_STATISTIC_PEAK,               /* before clipping */
    SAOL_STATISTIC_CLIPPED,            /* samples */
    SAOL_STATISTIC_NOTES,              /* started so far */
    SAOL_STATISTIC_VOICES,             /* alive now */
    SAOL_STATISTIC_MOST_VOICES,        /* alive at once */
    SAOL_STATISTIC_RUN_TIME_ERRORS,    /* reported so far */
    SAOL_STATISTIC_THREADS,            /* the most that worked at once */
    SAOL_STATISTIC_NATIVE_INSTRUMENTS, /* how many run as native code */
    SAOL_STATISTIC_NATIVE_SINCE,       /* the time in the piece at which the first did */
    SAOL_STATISTIC_NATIVE_SECONDS,     /* spent compiling them */
    SAOL_STATISTIC_PEAK_MEMORY         /* bytes, of the piece and all its players */
} SaolStatistic;

double saol_player_statistic(const SaolPlayer *player, SaolStatistic statistic);

/* ---- Making files ---- */

/* A file in memory, made from the piece. */
typedef struct SaolProduct {
    const char *name; /* with no folder in it */
    const uint8_t *bytes;
    size_t size;
    bool is_text;
} SaolProduct;

/* Makes NAME.saol, NAME.sasl and any samples from the piece's legacy file. A NULL `name` is the
 * file's own, less its extension. SAOL_OPTION_DURATION gives the score's end. */
bool saol_piece_translate(SaolPiece *piece, const char *name);

/* What has been made so far. NULL past the last. */
const SaolProduct *saol_piece_product(const SaolPiece *piece, size_t index);

/* Files are written under a temporary name and then renamed, so a failure leaves an older file
 * whole. An input of the piece is never overwritten. The path "-" is standard output. */

/* Writes the products into a folder, which is created. Unless forced, it writes nothing if that
 * would replace text that is different. */
bool saol_piece_save_products(SaolPiece *piece, const char *folder, bool force);

bool saol_piece_save(SaolPiece *piece, const char *path, const void *bytes, size_t size);

/* Creates a folder and its parents. */
bool saol_piece_make_folder(SaolPiece *piece, const char *path);

/* ---- Bitstreams ---- */

typedef enum SaolContainer {
    SAOL_CONTAINER_BARE, /* the configuration and then stamped access units, as sfront reads */
    SAOL_CONTAINER_ISO   /* an ISO base media file, the usual .mp4 */
} SaolContainer;

typedef enum SaolEncodeFlag {
    SAOL_ENCODE_STRIP = 1, /* leave out the names */
    SAOL_ENCODE_STREAM = 2 /* send the score, its samples and MIDI as access units */
} SaolEncodeFlag;

/* Checks the piece and makes one product, NAME.mp4, in the dialect of its orchestra. `flags` is a
 * sum of SaolEncodeFlags. Call it before anything else has compiled the piece. */
bool saol_piece_encode(SaolPiece *piece, SaolContainer container, unsigned flags);

/* Makes NAME.saol, NAME.sasl, NAME.mid, samples and banks from the piece's bitstream, as far as it
 * has them. The orchestra need not be correct. */
bool saol_piece_decode(SaolPiece *piece);

/* For a demultiplexer. Adds a stream's configuration: an AudioSpecificConfig if the container is
 * ISO, else what follows its head. The piece's players then play on, waiting for access units,
 * until an `end` event comes or saol_player_end_stream is called. */
bool saol_piece_add_configuration(SaolPiece *piece, const void *bytes, size_t size,
                                  SaolContainer container);

/* Takes one access unit, which may be given ahead of its time `seconds`; give 0 for "now". Events
 * that have no time of their own act then, or in the next control period if that has passed. A line
 * whose own time has passed acts at once if it is marked use_if_late, and is dropped otherwise. A
 * damaged unit is refused whole, and the piece plays on. Samples are kept as long as the player. */
bool saol_player_access_unit(SaolPlayer *player, const void *bytes, size_t size, double seconds);

/* No more access units will come, so the piece is over once it falls silent. */
void saol_player_end_stream(SaolPlayer *player);

/* ---- Sound files ---- */

/* Reads whatever libsndfile can; "-" is standard input. Problems go to the piece. */
SaolReader *saol_reader_open(SaolPiece *piece, const char *path);
void saol_reader_close(SaolReader *reader);
unsigned saol_reader_rate(const SaolReader *reader);
unsigned saol_reader_channels(const SaolReader *reader);
double saol_reader_seconds(const SaolReader *reader); /* 0 if unknown */
bool saol_reader_has_failed(const SaolReader *reader);

/* A SaolInputFunction, whose context is a SaolReader. */
size_t saol_reader_read(void *reader, float *samples, size_t frames);

typedef enum SaolSampleFormat { SAOL_S16, SAOL_S24, SAOL_F32 } SaolSampleFormat;

/* Why such a file cannot be written, judging by its name, or NULL if it can. */
const char *saol_writer_objection(const char *path, SaolSampleFormat format);

/* Writes WAV (RF64 past 4 GB), AIFF, FLAC, Ogg Vorbis or raw samples, by the extension. "-" is WAV
 * on standard output. Encoding has its own thread unless SAOL_OPTION_THREADS is 1. */
SaolWriter *saol_writer_open(SaolPiece *piece, const char *path, SaolSampleFormat format,
                             unsigned rate, unsigned channels);
bool saol_writer_write(SaolWriter *writer, const float *samples, size_t frames);

/* Each destroys the writer. Only saol_writer_finish puts the file in place. */
bool saol_writer_finish(SaolWriter *writer);
void saol_writer_abandon(SaolWriter *writer);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
