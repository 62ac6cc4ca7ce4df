/* Finds the sound banks in a cartridge: .p64, .p64.rom, .p64.png or an HTML export. A cartridge is
 * a tree of files; nothing but the names of its other members is looked at. */
#ifndef SAOL_FORMATS_PICOTRON_CARTRIDGE_H
#define SAOL_FORMATS_PICOTRON_CARTRIDGE_H

#include "formats/picotron/context.h"
#include "support/list.h"

typedef struct PicotronMember {
    const char *path;     /* within the cartridge; NULL for a bank that is a file of its own */
    const Source *source; /* as stored */
    bool is_base64;
} PicotronMember;

typedef LIST(PicotronMember) PicotronMembers;

bool picotron_is_cartridge(const uint8_t *bytes, size_t size);

/* Adds the members whose names end in .sfx. False after a fault. */
bool picotron_read_cartridge(const PicotronContext *context, const Source *source,
                             PicotronMembers *members);

/* A member's memory image, or NULL after a fault. */
const Source *picotron_member_image(const PicotronContext *context, const PicotronMember *member);

#endif
