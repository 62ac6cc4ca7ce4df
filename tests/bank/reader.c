/* Banks that are unsound (5.9.5.1) are refused with the place and the cause. */
#include <string.h>

#include "formats/soundfont/soundfont.h"
#include "tests/bank/rig.h"

static Buffer sound_bank(void)
{
    Builder builder = builder_make();
    PROGRAM(&builder, 0, 0, SINE, PLAIN);
    PROGRAM(&builder, 0, 1, STEADY, {BANK_CUTOFF, 9000});
    builder_modulator(&builder, MODULATOR_KEY, BANK_PAN, 100, 0, 0);
    return builder_bytes(&builder);
}

static const Bank *read_bytes(const void *bytes, size_t size)
{
    diagnostics_truncate(test_diagnostics(), 0);
    return soundfont_read(test_arena(), test_diagnostics(),
                          source_binary(test_arena(), "bank", bytes, size));
}

static size_t offset_of(Buffer file, const char *tag)
{
    const uint8_t *found = memmem(file.bytes, file.size, tag, 4);
    REQUIRE(found != NULL);
    return (size_t)(found - file.bytes);
}

TEST(a_bank_is_read_in_place)
{
    Buffer file = sound_bank();
    const Bank *bank = read_bytes(file.bytes, file.size);
    REQUIRE(bank != NULL);
    CHECK(soundfont_recognise(file.bytes, file.size));
    CHECK_TEXT(bank->name, "Tests");
    CHECK_EQUAL(bank->preset_count, 2);
    CHECK_EQUAL(bank->sample_count, 4);
    CHECK(bank->points == file.bytes + offset_of(file, "smpl") + 8);
    CHECK_TEXT(test_messages(test_diagnostics()), "");
}

TEST(each_kind_of_damage_is_named)
{
    static const struct {
        const char *tag;
        size_t offset;
        uint8_t byte;
        const char *message;
    } cases[] = {
        {"sfbk", 0, 'x', "not a SoundFont"},
        {"ifil", 0, 'x', "no 'ifil' chunk"},
        {"ifil", 8, 3, "compressed SoundFont 3"},
        {"ifil", 8, 1, "SoundFont 1.00"},
        {"LIST", 0, 'M', "unknown chunk 'MIST'"},
        {"pmod", 0, 'x', "unknown chunk 'xmod' in the bank's 'pdta' list"},
        {"imod", 0, 'p', "a second 'pmod'"},
        {"shdr", 6, 1, "cut short: chunk 'shdr'"},
        {"phdr", 4, 113, "records of 38"},
        {"phdr", 8 + 24, 2, "from 'phdr' into 'pbag' go backwards"},
        {"inst", 8 + 2 * 22 + 20, 1, "'inst' has the index 1, but the last record of 'ibag' is 2"},
        {"ibag", 8 + 4, 200, "'ibag' has the index 200"},
        {"pgen", 8 + 2, 2, "plays instrument 2, but the bank has only 2"},
        {"igen", 8 + 2 * 4 + 2, 4, "plays sample 4, but the bank has only 4"},
        {"shdr", 8 + 26, 1, "sample 'test' runs from point 0 to 65936"},
        {"shdr", 8 + 45, 0x80, "in a ROM, but the bank names none"},
    };
    for (size_t n = 0; n < sizeof cases / sizeof *cases; n++) {
        Buffer file = sound_bank();
        file.bytes[offset_of(file, cases[n].tag) + cases[n].offset] = cases[n].byte;
        CHECK(read_bytes(file.bytes, file.size) == NULL);
        CHECK_CONTAINS(test_messages(test_diagnostics()), cases[n].message);
    }
}

TEST(an_error_gives_the_offset_of_the_record)
{
    Buffer file = sound_bank();
    size_t record = offset_of(file, "pgen") + 8 + 4;
    file.bytes[record + 2] = 7;
    REQUIRE(read_bytes(file.bytes, file.size) == NULL);
    CHECK_EQUAL(diagnostics_get(test_diagnostics(), 0)->offset, record);
}

TEST(a_truncated_bank_is_refused)
{
    Buffer file = sound_bank();
    for (size_t size = 12; size < file.size; size += 997) {
        CHECK(read_bytes(file.bytes, size) == NULL);
        CHECK_CONTAINS(test_messages(test_diagnostics()), "cut short");
    }
}

TEST(a_dls_bank_is_refused_by_name)
{
    static const char dls[] = "RIFF\4\0\0\0DLS ";
    CHECK(soundfont_recognise(dls, 12) && soundfont_is_dls(dls, 12));
    CHECK(read_bytes(dls, 12) == NULL);
    CHECK_CONTAINS(test_messages(test_diagnostics()), "DLS");
}

TEST(samples_in_a_rom_are_silent_with_a_warning)
{
    Buffer file = sound_bank();
    memcpy(file.bytes + offset_of(file, "ICMT"), (const char[]){'i', 'r', 'o', 'm'}, 4);
    file.bytes[offset_of(file, "shdr") + 8 + 45] = 0x80;
    const Bank *bank = read_bytes(file.bytes, file.size);
    REQUIRE(bank != NULL);
    CHECK_CONTAINS(test_messages(test_diagnostics()), "warning: 1 of the bank's samples");
    Synthesizer *rig = rig_of_banks(&bank, 1);
    key_on(rig, 69, 127);
    CHECK(!rig->is_sounding(rig->context));
}

TEST(linked_modulators_are_ignored_with_a_warning)
{
    Builder builder = builder_make();
    PROGRAM(&builder, 0, 0, STEADY, PLAIN);
    builder_modulator(&builder, MODULATOR_KEY, 0x8000 | BANK_ATTENUATION, 900, 0, 0);
    Synthesizer *rig = rig_of(&builder);
    CHECK_CONTAINS(test_messages(test_diagnostics()), "modulators that feed other modulators");
    key_on(rig, 69, 127);
    CHECK_NEAR(settled_level(rig), 1, 1e-6);
}
