/* The opcode library, and the forms that are derived from it. A SAOL opcode has one rate, but a
 * unit generator runs at any, so each is written once and its other forms are made by rewriting
 * words. A form's name is the opcode's with a prefix:
 *
 *     i_   one step in the i-pass
 *     k_   one step in each control period
 *     l_   control-rate code lifted to audio rate, to be called on the first sample of a block
 *     h_   an audio opcode whose control-rate inputs come from the a-pass and are held
 *
 * If the library defines such a name itself, that definition is used. */
#ifndef SAOL_FORMATS_SCGF_FORMS_H
#define SAOL_FORMATS_SCGF_FORMS_H

#include "formats/scgf/signature.h"
#include "formats/translation/library.h"

typedef enum Form { FORM_WRITTEN, FORM_START, FORM_CONTROL, FORM_LIFTED, FORM_HELD } Form;

typedef struct Opcode {
    const char *name;
    const LibraryDefinition *definition;
    Signature signature;
} Opcode;

typedef struct Forms Forms;

Forms *forms_new(Arena *arena);

/* Adds definitions that the translator has made up. */
void forms_add(Forms *forms, const char *text);

/* The opcode named PREFIX + NAME as the library has it, or NULL. */
const Opcode *forms_find(Forms *forms, const char *prefix, const char *name);

/* The start of a call, up to its first argument: "k_LPF(". */
const char *forms_call(const Forms *forms, const Opcode *opcode, Form form);

/* Whether a name could be that of an opcode, in any form. */
bool forms_owns_name(Forms *forms, const char *name);

/* Writes every opcode that `code` calls, deriving those that the library lacks. */
void forms_write_used(Forms *forms, Writer *writer, const char *code);

#endif
