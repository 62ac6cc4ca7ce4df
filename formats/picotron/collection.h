/* The banks of an input: one for a .sfx file, any number for a cartridge or its folder. */
#ifndef SAOL_FORMATS_PICOTRON_COLLECTION_H
#define SAOL_FORMATS_PICOTRON_COLLECTION_H

#include "formats/picotron/bank.h"
#include "formats/picotron/cartridge.h"
#include "formats/translation/translator.h"

/* Lists them by path, but with sfx/0.sfx first, which is the one that Picotron loads by itself.
 * False after an error, which it is for there to be none. */
bool picotron_list_members(const TranslatorInput *input, PicotronMembers *members);

/* Unpacks a member into `arena`. Damage is an error if the member `is_needed`, else a warning. */
bool picotron_open_bank(const TranslatorInput *input, Arena *arena, const PicotronMember *member,
                        bool is_needed, PicotronBank *bank);

#endif
