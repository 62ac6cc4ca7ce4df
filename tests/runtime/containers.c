/* The event queue, the name map, the pool and the table cache. */
#include <string.h>

#include "runtime/names.h"
#include "runtime/queue.h"
#include "tests/harness.h"
#include "vm/pool.h"
#include "vm/table_store.h"

TEST(a_queue_sorts_and_keeps_the_order_of_equals)
{
    enum { COUNT = 1000, KEYS = 37 };
    Memory memory;
    memory_init(&memory, SIZE_MAX);
    const Event *events = ARENA_ARRAY(test_arena(), Event, COUNT);
    Queue queue = {0};
    for (size_t n = 0; n < COUNT; n++)
        REQUIRE(queue_push(&queue, &memory, (double)(n * 11 % KEYS), &events[n], NULL));
    for (size_t key = 0; key < KEYS; key++) {
        for (size_t n = 0; n < COUNT; n++)
            if (n * 11 % KEYS == key)
                CHECK(queue_pop(&queue).event == &events[n]);
    }
    CHECK_EQUAL(queue.count, 0);
    memory_release(&memory, queue.entries);
}

TEST(names_survive_the_removal_of_their_neighbours)
{
    enum { COUNT = 1000 };
    Memory memory;
    memory_init(&memory, SIZE_MAX);
    Names names = {0};
    char *texts[COUNT];
    for (int n = 0; n < COUNT; n++) {
        texts[n] = (char *)arena_format(test_arena(), "label%d", n);
        REQUIRE(names_put(&names, &memory, texts[n], texts[n]));
    }
    for (int n = 0; n < COUNT; n += 3)
        names_remove(&names, texts[n]);
    for (int n = 0; n < COUNT; n++)
        CHECK(names_find(&names, texts[n]) == (n % 3 ? texts[n] : NULL));
    memory_release(&memory, names.entries);
}

TEST(a_pool_gives_a_returned_block_again_as_zeros)
{
    Memory memory;
    memory_init(&memory, SIZE_MAX);
    Pool *pool = pool_create(&memory);
    for (size_t size = 1; size < 5000; size += size / 8 + 1) {
        PoolLoan loan = {0};
        unsigned char *block = pool_borrow(pool, &loan, size);
        REQUIRE(block && (uintptr_t)block % MEMORY_ALIGNMENT == 0);
        CHECK(pool_loan_bytes(loan) >= size && pool_loan_bytes(loan) <= size + size / 4 + 64);
        memset(block, 0xFF, size);
        pool_return(pool, loan);
        loan = (PoolLoan){0};
        REQUIRE(pool_borrow(pool, &loan, size) == block);
        CHECK(block[0] == 0 && block[size - 1] == 0);
        pool_return(pool, loan);
    }
    pool_destroy(pool);
    CHECK_EQUAL(memory.used, 0);
}

TEST(spare_blocks_give_way_when_memory_is_short)
{
    Memory memory;
    memory_init(&memory, 100000);
    Pool *pool = pool_create(&memory);
    PoolLoan first = {0};
    PoolLoan second = {0};
    CHECK(pool_borrow(pool, &first, 60000));
    CHECK(!pool_borrow(pool, &second, 80000));
    pool_return(pool, first);
    CHECK(pool_borrow(pool, &second, 80000));
    pool_return(pool, second);
    pool_destroy(pool);
}

static Table ramp_table(TableStore *store, float size, float top)
{
    const float numbers[] = {size, 0, 0, size, top};
    GeneratorRequest request = {
        .generator = GENERATOR_LINESEG, .numbers = numbers, .number_count = COUNT_OF(numbers)};
    Table table;
    char message[GENERATOR_MESSAGE_SIZE];
    CHECK(table_store_generate(store, &table, &request, message));
    return table;
}

TEST(equal_tables_share_their_points_and_the_cache_is_bounded)
{
    enum { SIZE = 1 << 18, MEGABYTE = 1 << 20 };
    Memory memory;
    memory_init(&memory, SIZE_MAX);
    TableStore *store = table_store_create(&memory, 0);
    Table first = ramp_table(store, SIZE, 1);
    Table second = ramp_table(store, SIZE, 1);
    CHECK(first.points == second.points);
    for (int top = 2; top < 30; top++) {
        Table other = ramp_table(store, SIZE, (float)top);
        CHECK_EQUAL(other.points[SIZE / 2], top / 2.0);
        table_release(&other);
    }
    CHECK(memory.used < (size_t)10 * MEGABYTE);
    CHECK_EQUAL(second.points[SIZE / 2], 0.5);
    table_release(&first);
    table_release(&second);
    table_store_destroy(store);
    CHECK_EQUAL(memory.used, 0);
}
