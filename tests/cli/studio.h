/* A JACK server of the test's own, with a dummy driver, and on it a client called "studio" that
 * saol takes for a sound card and a keyboard. */
#ifndef SAOL_TESTS_CLI_STUDIO_H
#define SAOL_TESTS_CLI_STUDIO_H

#include "tests/harness.h"

enum { STUDIO_RATE = 48000, STUDIO_KEY = 69, STUDIO_VELOCITY = 100, STUDIO_RAMP_FRAMES = 4096 };

/* Both last until the test ends. The studio's outputs carry a rising ramp, 1/65536 a frame from
 * 1/65536, and its keyboard plays one note once something is connected to it. */
void studio_open(void);

/* The stereo sound that the studio has heard, from the first frame that was not silent. */
Rendering studio_recording(void);

#endif
