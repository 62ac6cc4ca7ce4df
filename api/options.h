/* The first values of a piece's options. */
#ifndef SAOL_API_OPTIONS_H
#define SAOL_API_OPTIONS_H

#include "api/piece.h"

void options_init(double options[OPTION_COUNT]);

#endif
