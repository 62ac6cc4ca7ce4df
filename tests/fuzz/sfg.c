/* libFuzzer entry: translates an sfg file, and plays the start of the translation. */
#include "tests/fuzz/legacy.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_legacy("sfg", bytes, size);
    return 0;
}
