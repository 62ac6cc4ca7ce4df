/* The table from core opcodes to their implementations. */
#include "vm/opcodes/implementations.h"

#include "vm/services.h"

#define IMPLEMENTATION_ROW(id, name) [CORE_##id] = &core_##name,

static const CoreImplementation *const implementations[CORE_OPCODE_COUNT] = {
    /* A random number is drawn in the same way at every rate. */
    [CORE_IRAND] = &core_arand,
    [CORE_KRAND] = &core_arand,
    [CORE_ILINRAND] = &core_alinrand,
    [CORE_KLINRAND] = &core_alinrand,
    [CORE_IEXPRAND] = &core_aexprand,
    [CORE_KEXPRAND] = &core_aexprand,
    [CORE_IGAUSSRAND] = &core_agaussrand,
    [CORE_KGAUSSRAND] = &core_agaussrand,
    /* These tell the dialect from their site. */
    [CORE_FFT_DRAFT] = &core_fft,
    [CORE_IFFT_DRAFT] = &core_ifft,
    IMPLEMENTED_OPCODES(IMPLEMENTATION_ROW)};

const CoreImplementation *core_implementation(CoreOpcode opcode)
{
    return implementations[opcode] ? implementations[opcode] : service_implementation(opcode);
}
