/* A library gives only what is used. */
#include "formats/translation/library.h"

#include "tests/harness.h"

#define HALF "// Halves x.\nopcode half(xsig x) {\n  return (x / 2); // not } double\n}\n"
#define QUARTER "aopcode quarter(asig x) {\n  if (x) {\n    return (half(half(x)));\n  }\n}\n"
#define DOUBLE "kopcode double(ksig x) { return (2 * x); }\n"

static Library *small_library(void)
{
    Library *library = library_new(test_arena());
    library_add(library, "// The heading.\n\n" QUARTER "\n" HALF DOUBLE);
    return library;
}

TEST(used_definitions_are_written_once_after_those_they_call)
{
    Library *library = small_library();
    Writer *writer = writer_new_orchestra(test_arena());
    library_write_used(library, writer, "y = quarter(doubled); f(\"double\"); // double");
    library_write_used(library, writer, "y = half(y);");
    CHECK_TEXT(writer_text(writer), HALF "\n" QUARTER);
}

TEST(a_definition_is_found_with_its_own_comment)
{
    Library *library = small_library();
    CHECK_TEXT(library_find(library, "half")->comment, "// Halves x.\n");
    CHECK_TEXT(library_find(library, "quarter")->comment, "");
    CHECK_TEXT(library_find(library, "double")->text, DOUBLE);
    CHECK(!library_find(library, "hal"));
}

TEST(a_librarys_names_can_be_reserved)
{
    Names *names = names_new(test_arena());
    library_reserve_names(small_library(), names);
    CHECK_TEXT(names_claim(names, "half"), "half_2");
}
