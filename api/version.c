/* What this build of the library is, and what it can use on this machine. */
#include "api/saol.h"
#include "config.h"
#include "vm/engine.h"
#include "vm/simd.h"

const char *saol_version(void)
{
    return PACKAGE_VERSION;
}

bool saol_native_version(char *text, size_t size)
{
    return engine_native_version(text, size);
}

const char *saol_instruction_set(size_t index)
{
    return index <= (size_t)simd_best_level() ? simd_level_name((SimdLevel)index) : NULL;
}
