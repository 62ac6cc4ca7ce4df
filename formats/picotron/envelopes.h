/* An instrument's envelopes, as calls of library/envelopes.saol. */
#ifndef SAOL_FORMATS_PICOTRON_ENVELOPES_H
#define SAOL_FORMATS_PICOTRON_ENVELOPES_H

#include "formats/picotron/settings.h"

/* The variable that holds an envelope's value. One that `continues` counts its time from the start
 * of the song, and not of the note. */
const char *picotron_envelope(PicotronSettings *settings, unsigned number, bool continues);

#endif
