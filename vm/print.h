/* printf and the dump opcodes, which are extensions. */
#ifndef SAOL_VM_PRINT_H
#define SAOL_VM_PRINT_H

#include "vm/call.h"

/* The format is Site.text, and argument 0 stands for it. */
CallFunction print_call;

#endif
