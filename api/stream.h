/* A bitstream as a part of a piece. */
#ifndef SAOL_API_STREAM_H
#define SAOL_API_STREAM_H

#include "api/piece.h"
#include "formats/bitstream/stream.h"

/* MIDI alone is timed to the sample, at the rate at which it will be played. */
enum { RATE_WITHOUT_ORCHESTRA = 44100 };

/* A streamed sample that takes over a name which the orchestra's tables use. */
typedef struct SampleChange {
    double seconds;
    const char *name;
    const Sample *sample;
} SampleChange;

typedef struct LoadedStream {
    const Input *input;
    Stream stream;
    bool awaits_units; /* it is only a configuration */
    LIST(SampleChange) changes;
} LoadedStream;

static inline bool piece_awaits_units(const SaolPiece *piece)
{
    return piece->stream && piece->stream->awaits_units;
}

/* The rest run inside piece_try, on a loaded piece. */

/* A copy of the orchestra in which each sample that the piece holds is named by a string. */
TokenList tokens_with_sample_strings(SaolPiece *piece);

/* Text and new streams have one sample for a name. Warns if the orchestra had more. */
void warn_of_sample_changes(const SaolPiece *piece);

/* Compiles the piece if it has an orchestra, and fills in the stream's rate, channels and length.
 */
bool measure_stream(SaolPiece *piece, Stream *stream);

bool describe_stream(SaolPiece *piece, const Input *input, Description *record);

#endif
