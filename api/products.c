/* The files that a piece makes in memory, and saving them. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "api/output_file.h"
#include "support/descriptor.h"
#include "support/text.h"

enum { NEW_FOLDER_MODE = 0777 };

void piece_add_product(SaolPiece *piece, const char *name, const void *bytes, size_t size,
                       bool is_text)
{
    char *safe = arena_string(piece->arena, name[0] ? name : "_");
    for (char *at = safe; *at; at++)
        if (*at == '/' || (uint8_t)*at < ' ' || (at == safe && *at == '.'))
            *at = '_';
    LIST_PUSH(piece->arena, &piece->products, (SaolProduct){safe, bytes, size, is_text});
}

const SaolProduct *saol_piece_product(const SaolPiece *piece, size_t index)
{
    return index < piece->products.count ? &piece->products.items[index] : NULL;
}

bool saol_piece_save(SaolPiece *piece, const char *path, const void *bytes, size_t size)
{
    OutputFile file;
    if (!output_file_open(&file, piece, path))
        return false;
    if (descriptor_write(file.descriptor, bytes, size))
        return output_file_commit(&file);
    output_file_fail(&file, strerror(errno));
    output_file_discard(&file);
    return false;
}

static bool make_one_folder(const char *path)
{
    if (mkdir(path, NEW_FOLDER_MODE) == 0)
        return true;
    int error = errno == EEXIST ? ENOTDIR : errno;
    struct stat status;
    bool is_there = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    errno = error;
    return is_there;
}

bool saol_piece_make_folder(SaolPiece *piece, const char *path)
{
    char part[PATH_MAX];
    bool made = text_format(part, sizeof part, "%s", path) < sizeof part;
    errno = ENAMETOOLONG;
    for (char *slash = part; made && *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        made = make_one_folder(part);
        *slash = '/';
    }
    return (made && make_one_folder(path)) ||
           piece_fail(piece, "cannot make the folder %s: %s", path, strerror(errno));
}

static bool holds_other_text(const char *path, const SaolProduct *product)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    FILE *file = (uint64_t)status.st_size == product->size ? fopen(path, "rbe") : NULL;
    if (!file)
        return true;
    size_t same = 0;
    while (same < product->size && getc(file) == product->bytes[same])
        same++;
    fclose(file);
    return same < product->size;
}

typedef struct Request {
    const char *folder;
    bool force;
} Request;

static const char *product_path(SaolPiece *piece, const char *folder, const SaolProduct *product)
{
    bool has_slash = folder[0] && folder[strlen(folder) - 1] == '/';
    return arena_format(piece->arena, "%s%s%s", folder, has_slash ? "" : "/", product->name);
}

static bool save_products(SaolPiece *piece, void *context)
{
    const Request *request = context;
    bool allowed = true;
    for (size_t i = 0; i < piece->products.count; i++) {
        const SaolProduct *product = &piece->products.items[i];
        const char *path = product_path(piece, request->folder, product);
        if (!output_is_allowed(piece, path))
            allowed = false;
        else if (product->is_text && !request->force && holds_other_text(path, product))
            allowed = piece_fail(piece, "%s holds other text; --force overwrites it", path);
    }
    if (!allowed || !saol_piece_make_folder(piece, request->folder))
        return false;
    for (size_t i = 0; i < piece->products.count; i++) {
        const SaolProduct *product = &piece->products.items[i];
        if (!saol_piece_save(piece, product_path(piece, request->folder, product), product->bytes,
                             product->size))
            return false;
    }
    return true;
}

bool saol_piece_save_products(SaolPiece *piece, const char *folder, bool force)
{
    Request request = {folder, force};
    return piece_try(piece, save_products, &request);
}
