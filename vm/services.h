/* The calls that act on the performance itself: statements, and opcodes with effects on it. */
#ifndef SAOL_VM_SERVICES_H
#define SAOL_VM_SERVICES_H

#include "support/core_opcodes.h"
#include "vm/call.h"

enum { BANK_CALL_STATE_BYTES = 32 };

/* Implements INSTR, SEND, EXTEND, TURNOFF, BUILD_TABLE, IMPORT_TABLE, SETTEMPO, SETTUNE, FX_SPEEDC,
 * PRINTF, IDUMP, KDUMP, ADUMP, SASBF and SBSYNTH. NULL for any other. */
const CoreImplementation *service_implementation(CoreOpcode opcode);

#endif
