/* Finding a translator, and what all of them share. */
#include "formats/translation/registry.h"

#include "tests/harness.h"

TEST(each_translator_is_found_by_its_name_and_extensions)
{
    size_t count = 0;
    for (const Translator *translator; (translator = translator_at(count)); count++) {
        CHECK(translator_named(translator->name) == translator);
        for (const char *const *extension = translator->extensions; *extension; extension++) {
            CHECK(translator_for_extension(arena_format(test_arena(), "a/b%s", *extension)) ==
                  translator);
        }
    }
    CHECK(count > 0);
    CHECK(translator_for_extension("COW.SYNTH") == translator_named("jagex"));
    CHECK(!translator_named("saol") && !translator_for_extension("a.synth/b"));
}

TEST(content_picks_a_translator_or_none)
{
    static const uint8_t SFG[] = {0xEB, 0xEB, 0, 1, 1, 0};
    static const uint8_t ORCHESTRA[] = "instr a() { output(0); }";
    CHECK(translator_for_content(test_arena(), SFG, sizeof SFG) == translator_named("sfg"));
    CHECK(!translator_for_content(test_arena(), ORCHESTRA, sizeof ORCHESTRA - 1));
    CHECK(!translator_for_content(test_arena(), SFG, 0));
}

TEST(an_option_that_a_format_does_not_take_is_warned_of)
{
    Limits limits = limits_default();
    TranslatorInput input = {.arena = test_arena(),
                             .diagnostics = test_diagnostics(),
                             .limits = &limits,
                             .source = source_binary(test_arena(), "sounds/a.sfg", "gain 1", 6)};
    TranslationOptions options = translation_default_options();
    options.loops = 2;
    Translation translation;
    REQUIRE(translator_translate(translator_named("sfg"), &input, &options, &translation));
    CHECK_CONTAINS(test_messages(test_diagnostics()), "--loops has no effect on sounds/a.sfg");
    CHECK_CONTAINS(translation.orchestra, "// Translated from the sfg file a.sfg.\n");
}
