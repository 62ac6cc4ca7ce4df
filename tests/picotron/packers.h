/* Writes Picotron's containers, for the tests to read back. */
#ifndef SAOL_TESTS_PICOTRON_PACKERS_H
#define SAOL_TESTS_PICOTRON_PACKERS_H

#include "support/buffer.h"

typedef struct Member {
    const char *path;
    Buffer contents;
} Member;

Buffer bytes_of(const void *bytes, size_t size);
Buffer between(const char *before, Buffer inside, const char *after);

Buffer as_hex(Buffer bytes);
Buffer as_base64(Buffer bytes);
Buffer as_lz4(Buffer bytes);
Buffer as_pxu(Buffer bytes, unsigned method);

/* A header, and pxu within LZ4, as Picotron saves a bank. */
Buffer as_sfx(const uint8_t *image);

Buffer as_text_cartridge(const Member *members, size_t count, const char *line_end);
Buffer as_rom(const Member *members, size_t count);
Buffer as_png(Buffer rom, unsigned width);

#endif
