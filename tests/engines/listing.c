#include "tests/engines/listing.h"

#include <string.h>

const char *listing_of(const char *orchestra)
{
    SaolPiece *piece = test_piece(orchestra, NULL);
    const char *listing = saol_piece_disassemble(piece);
    if (!listing)
        test_abandon(__FILE__, __LINE__, test_piece_messages(piece));
    return listing;
}

size_t count_in(const char *listing, const char *title, const char *word)
{
    size_t count = 0;
    bool is_inside = false;
    for (const char *next = listing; *next;) {
        size_t length = strcspn(next, "\n");
        const char *line = arena_substring(test_arena(), next, length + 1);
        next += length + (next[length] == '\n');
        if (strncmp(line, "   ", 3) != 0)
            is_inside = strstr(line, title) != NULL;
        else if (is_inside && strstr(line, word))
            count++;
    }
    return count;
}
