/* An input held in memory, and places in it. This is the one place that knows how people save
 * text: whoever scans a text source sees UTF-8 with LF line ends. */
#ifndef SAOL_SUPPORT_SOURCE_H
#define SAOL_SUPPORT_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"
#include "support/list.h"

/* A `# 12 "file"` line of the C preprocessor. */
typedef struct LineMarker {
    uint32_t first_line; /* index of the line after the marker */
    uint32_t number;     /* what that line is called */
    const char *file;
} LineMarker;

typedef struct Source {
    const char *name;
    const uint8_t *bytes;
    size_t size;
    bool is_text;
    LIST(uint32_t) line_starts;
    LIST(LineMarker) markers;
} Source;

/* A zeroed position means "nowhere in particular". */
typedef struct Position {
    const Source *source;
    uint32_t offset, length;
} Position;

/* The bytes are not copied. */
NEVER_NULL Source *source_binary(Arena *arena, const char *name, const void *bytes, size_t size);

/* Makes a clean copy: no BOM; UTF-16 and Latin-1 as UTF-8; CR and CRLF as LF; a final LF unless
 * empty; line markers blanked. Two zero bytes follow it. Zero bytes within it are kept. */
NEVER_NULL Source *source_text(Arena *arena, const char *name, const void *bytes, size_t size);

/* Whether the bytes start like text in one of those encodings. */
bool source_looks_like_text(const void *bytes, size_t size);

static inline Position position_at(const Source *source, size_t offset)
{
    return (Position){source, (uint32_t)offset, 0};
}

/* Its name without the folders. */
const char *source_file_name(Arena *arena, const Source *source);

#define WHOLE_SOURCE UINT32_MAX

/* For what is about a file, and no one place in it. */
static inline Position position_whole(const Source *source)
{
    return (Position){source, WHOLE_SOURCE, 0};
}

/* From the start of `first` to the end of `last`. */
Position position_join(Position first, Position last);

typedef struct Location {
    const char *file;      /* after line markers; NULL for nowhere */
    uint32_t line, column; /* from 1, the column in characters; 0 in a binary source */
    const char *line_text; /* without its line end, and not terminated */
    size_t line_length;
    size_t line_offset; /* of the position within line_text, in bytes */
} Location;

Location position_locate(Position position);

#endif
