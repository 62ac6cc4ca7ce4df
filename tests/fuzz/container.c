/* libFuzzer entry: a bitstream in an ISO base media file. */
#include "tests/fuzz/stream.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_stream(SAOL_CONTAINER_ISO, bytes, size);
    return 0;
}
