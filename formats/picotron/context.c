/* Messages and names for the layers of a container. */
#include "formats/picotron/context.h"

void picotron_fault(const PicotronContext *context, const Source *source, size_t offset,
                    const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(context->diagnostics, context->severity, position_at(source, offset), format,
              arguments);
    va_end(arguments);
}

const Source *picotron_layer(const PicotronContext *context, const Source *outer, const char *how,
                             const uint8_t *bytes, size_t size)
{
    const char *name = arena_format(context->arena, "%s (%s)", outer->name, how);
    return source_binary(context->arena, name, bytes, size);
}
