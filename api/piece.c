/* The life of a piece, and its diagnostics. */
#include "api/piece.h"

#include <stdlib.h>

#include "api/options.h"

enum { MEBIBYTE = 1 << 20 };

SaolPiece *saol_piece_create(void)
{
    SaolPiece *piece = calloc(1, sizeof *piece);
    if (!piece)
        return NULL;
    piece->limits = limits_default();
    memory_init(&piece->memory, piece->limits.memory);
    options_init(piece->options);
    piece->arena = arena_create(&piece->memory);
    piece->diagnostics = diagnostics_create();
    if (!piece->arena || !piece->diagnostics) {
        saol_piece_destroy(piece);
        return NULL;
    }
    return piece;
}

void saol_piece_destroy(SaolPiece *piece)
{
    if (!piece)
        return;
    arena_free(piece->arena);
    diagnostics_destroy(piece->diagnostics);
    free(piece);
}

typedef struct Attempt {
    SaolPiece *piece;
    PieceWork *work;
    void *context;
    bool succeeded;
} Attempt;

static void run_attempt(void *context)
{
    Attempt *attempt = context;
    attempt->succeeded = attempt->work(attempt->piece, attempt->context);
}

bool piece_try(SaolPiece *piece, PieceWork *work, void *context)
{
    Attempt attempt = {piece, work, context, false};
    return arena_try(piece->arena, run_attempt, &attempt) ? attempt.succeeded
                                                          : piece_out_of_memory(piece);
}

bool piece_fail(const SaolPiece *piece, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(piece->diagnostics, SEVERITY_ERROR, (Position){0}, format, arguments);
    va_end(arguments);
    return false;
}

bool piece_out_of_memory(const SaolPiece *piece)
{
    return piece_fail(
        piece,
        "out of memory: the system has no more, or the piece has its %g MiB (--limit memory)",
        (double)piece->limits.memory / MEBIBYTE);
}

bool piece_is_open(const SaolPiece *piece)
{
    return piece->stage == STAGE_OPEN ||
           piece_fail(piece, "the piece has been read already, and cannot be changed");
}

bool saol_piece_diagnostic(const SaolPiece *piece, size_t index, SaolDiagnostic *diagnostic)
{
    static const SaolSeverity severities[] = {[SEVERITY_ERROR] = SAOL_ERROR,
                                              [SEVERITY_WARNING] = SAOL_WARNING,
                                              [SEVERITY_NOTE] = SAOL_NOTE};
    const Diagnostic *found = diagnostics_get(piece->diagnostics, index);
    if (!found)
        return false;
    *diagnostic = (SaolDiagnostic){
        .severity = severities[found->severity],
        .message = found->message,
        .file = found->file,
        .line = found->line,
        .column = found->column,
        .offset = found->file ? found->offset : SAOL_WHOLE_FILE,
        .length = found->length,
        .excerpt = found->excerpt,
        .caret = found->caret,
    };
    return true;
}

size_t saol_piece_error_count(const SaolPiece *piece)
{
    return diagnostics_error_count(piece->diagnostics);
}
