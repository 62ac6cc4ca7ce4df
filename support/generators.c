/* Look-ups in the list of wavetable generators. */
#include "support/generators.h"

#include <string.h>

#define GENERATOR_NAME(id, name) name,
static const char *const names[GENERATOR_COUNT] = {GENERATORS(GENERATOR_NAME)};

const char *generator_name(Generator generator)
{
    return names[generator];
}

bool generator_find(const char *name, Generator *generator)
{
    for (size_t n = 0; n < GENERATOR_COUNT; n++) {
        if (strcmp(names[n], name) == 0) {
            *generator = (Generator)n;
            return true;
        }
    }
    return false;
}

Generator generator_in_draft(Generator generator)
{
    return generator == GENERATOR_WINDOW ? GENERATOR_WINDOW_DRAFT : generator;
}
