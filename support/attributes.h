/* Compiler annotations that catch mistakes at build time. */
#ifndef SAOL_SUPPORT_ATTRIBUTES_H
#define SAOL_SUPPORT_ATTRIBUTES_H

#define PRINTF_LIKE(format_index, first) __attribute__((format(printf, format_index, first)))
#define NEVER_NULL __attribute__((returns_nonnull))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
