/* The orchestra and the score around the instruments. */
#ifndef SAOL_FORMATS_SCGF_PIECE_H
#define SAOL_FORMATS_SCGF_PIECE_H

#include "formats/scgf/instrument.h"

/* Translates one or more definitions, of which the first is the one that plays by default. */
bool scgf_write_piece(const TranslatorInput *input, const TranslationOptions *options,
                      const Choice *choices, size_t count, Translation *translation);

#endif
