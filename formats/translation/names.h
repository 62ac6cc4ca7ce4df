/* Hands out identifiers that SAOL takes and that differ in their 16 significant characters. */
#ifndef SAOL_FORMATS_TRANSLATION_NAMES_H
#define SAOL_FORMATS_TRANSLATION_NAMES_H

#include "support/arena.h"

typedef struct Names Names;

/* The words of both dialects, standard names, core opcodes and generators are taken already. */
Names *names_new(Arena *arena);

/* A scope that also avoids every name of `outer`, such as one instrument's variables. */
Names *names_new_inner(const Names *outer);

/* Takes a legal identifier as it is. */
void names_reserve(Names *names, const char *name);

/* Takes a free identifier close to `wanted`, which may hold any bytes: "cut off" gives "cut_off",
 * then "cut_off_2". */
const char *names_claim(Names *names, const char *wanted);

#endif
