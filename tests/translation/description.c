/* One description, as text and as JSON. */
#include "formats/translation/description.h"

#include <math.h>

#include "tests/harness.h"

static Description *example(void)
{
    Description *record = description_new(test_arena());
    description_add_text(record, "full_name", "a \"b\"\\\n");
    description_add_list(record, "loops");
    Description *tracks = description_add_list(record, "tracks");
    for (int i = 0; i < 2; i++) {
        Description *track = description_add_record(tracks, NULL);
        description_add_number(track, "level", i == 0 ? (double)0.1F : (double)INFINITY);
        description_add_flag(track, "on", i == 0);
    }
    Description *song = description_add_record(description_add_list(record, "songs"), NULL);
    Description *notes = description_add_list(song, "notes");
    description_add_number(notes, NULL, 60);
    description_add_number(notes, NULL, 16777217);
    description_add_number(description_add_record(song, "loop"), "start", 1);
    return record;
}

TEST(as_text_flat_records_make_a_table)
{
    CHECK_TEXT(description_as_text(example()), "full name: a \"b\"\\?\n"
                                               "loops: none\n"
                                               "tracks:\n"
                                               "  level  on\n"
                                               "  0.1    yes\n"
                                               "  inf    no\n"
                                               "songs:\n"
                                               "  - notes: 60, 16777217\n"
                                               "    loop:\n"
                                               "      start: 1\n");
}

TEST(as_json_strings_are_escaped_and_infinity_is_null)
{
    const char *json = description_as_json(example());
    CHECK_CONTAINS(json, "{\n  \"full_name\": \"a \\\"b\\\"\\\\?\",\n  \"loops\": [],\n");
    CHECK_CONTAINS(json, "\"level\": null,\n      \"on\": false\n    }\n  ],\n");
    CHECK_CONTAINS(json, "\"notes\": [60, 16777217],\n");
}
