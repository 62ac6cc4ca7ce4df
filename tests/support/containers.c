/* The budget, arenas, lists, maps, buffers and the bounded reader. */
#include <stdint.h>
#include <string.h>

#include "support/buffer.h"
#include "support/list.h"
#include "support/map.h"
#include "support/reader.h"
#include "tests/harness.h"

TEST(the_budget_refuses_and_recovers)
{
    Memory memory;
    memory_init(&memory, 10000);
    char *first = memory_allocate(&memory, 6000);
    REQUIRE(first);
    CHECK((uintptr_t)first % MEMORY_ALIGNMENT == 0 && first[5999] == 0);
    CHECK(!memory_allocate(&memory, 6000));
    CHECK(!memory_allocate(&memory, SIZE_MAX));
    CHECK(!memory_allocate_array(&memory, SIZE_MAX / 2 + 2, 2));
    memory_release(&memory, first);
    CHECK_EQUAL(memory.used, 0);
    CHECK(memory.peak >= 6000);
}

static void allocate_for_ever(void *arena)
{
    for (Arena *child = arena_child(arena);;)
        arena_allocate(child, 100);
}

TEST(an_exhausted_arena_unwinds_and_leaks_nothing)
{
    Memory memory;
    memory_init(&memory, 100000);
    Arena *arena = arena_create(&memory);
    REQUIRE(arena);
    CHECK(!arena_try(arena, allocate_for_ever, arena));
    arena_free(arena);
    CHECK_EQUAL(memory.used, 0);
}

TEST(a_list_keeps_its_items_as_it_grows)
{
    LIST(size_t) squares = {0};
    for (size_t i = 0; i < 100000; i++)
        LIST_PUSH(test_arena(), &squares, i * i);
    size_t wrong = 0;
    for (size_t i = 0; i < squares.count; i++)
        wrong += squares.items[i] != i * i;
    CHECK(squares.count == 100000 && wrong == 0);
}

TEST(a_map_finds_exactly_its_keys)
{
    Map map = {0};
    CHECK(!map_get(&map, "absent"));
    for (int i = 0; i < 1000; i++) {
        char *key = arena_format(test_arena(), "key%d", i % 500);
        map_put(test_arena(), &map, key, key);
    }
    CHECK_EQUAL(map.count, 500);
    CHECK_TEXT(map_get(&map, "key499"), "key499");
    CHECK_TEXT(map_get_span(&map, "key499", 5), "key49");
    CHECK(!map_get(&map, "key"));
}

TEST(bits_are_written_and_read_most_significant_first)
{
    Buffer out = {.arena = test_arena()};
    buffer_append_bits(&out, 5, 3);
    buffer_append_bits(&out, 0x80000001, 32);
    CHECK_EQUAL(buffer_bit_count(&out), 35);
    CHECK(memcmp(out.bytes, "\xB0\x00\x00\x00\x20", 5) == 0);

    Reader in = reader_make(out.bytes, out.size);
    CHECK_EQUAL(reader_bits(&in, 3), 5);
    CHECK_EQUAL(reader_bits(&in, 32), 0x80000001);
    CHECK(!in.failed && reader_bits(&in, 6) == 0 && in.failed);
}

TEST(a_failed_reader_stays_where_the_data_ran_out)
{
    Reader in = reader_make("\x01\x02\xFF\xFE\x05", 5);
    CHECK_EQUAL(reader_u16le(&in), 0x0201);
    Reader slice = reader_slice(&in, 2);
    CHECK_EQUAL(reader_s16be(&slice), -2);
    CHECK(reader_u8(&slice) == 0 && slice.failed && slice.offset == 4 && !in.failed);
    CHECK(reader_u32be(&in) == 0 && reader_u8(&in) == 0 && in.failed && in.offset == 4);
}
