/* libFuzzer entry: a bitstream in the bare framing. */
#include "tests/fuzz/stream.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_stream(SAOL_CONTAINER_BARE, bytes, size);
    return 0;
}
