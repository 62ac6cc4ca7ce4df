/* What the tools that read bytecode know about each instruction. */
#include "vm/bytecode.h"

#define ARITHMETIC_INFO(name, sources, value) {#name, sources, true},
#define OTHER_INFO(name, sources, has_result) {#name, sources, has_result},

static const OpInfo op_infos[OP_COUNT] = {ARITHMETIC_OPS(ARITHMETIC_INFO) OTHER_OPS(OTHER_INFO)};

const OpInfo *op_info(Op op)
{
    return &op_infos[op];
}
