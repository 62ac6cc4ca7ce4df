/* An import costs no copy: the voice shares the global table's points until either is written. */
#include "vm/table_calls.h"

#include "vm/table_store.h"
#include "vm/world.h"

/* The arguments of BUILD_TABLE and IMPORT_TABLE. */
enum { ARGUMENT_TABLE, ARGUMENT_GLOBAL, ARGUMENT_GENERATOR, ARGUMENT_SIZE };
enum { ARGUMENT_IS_EXPORTED = ARGUMENT_GLOBAL + 1 };

/* Most declarations have few enough arguments to gather them on the stack. */
enum { FEW_ARGUMENTS = 64 };

static const uint64_t SERIAL_STRIDE = UINT64_C(0xD1342543DE82EF95);
static const uint64_t STATE_STRIDE = UINT64_C(0xAF251AF3B0F025B5);

static void copy_global(Voice *voice, uint32_t slot)
{
    TableStore *store = voice->world->tables;
    TableSlot *place = &voice->slots[slot];
    if (place->own.storage)
        table_release(&place->own);
    table_store_lock(store);
    place->own = table_share(&table_store_global(store, place->global)->table);
    table_store_unlock(store);
    voice->tables[slot] = &place->own;
}

void table_import_call(const Call *call, size_t frames)
{
    (void)frames;
    Voice *voice = call->voice;
    World *world = voice->world;
    uint32_t slot = call_table_slot(call, ARGUMENT_TABLE);
    uint32_t index = (uint32_t)call_value(call, ARGUMENT_GLOBAL);
    GlobalTable *global = table_store_global(world->tables, index);

    /* `startup` runs before the global tables are made, and gets them when they are. */
    bool is_starting_up = voice->instrument->index == world->module->routing.startup;
    if (!global->is_defined && !is_starting_up) {
        world_report(world, call->site, "table '%s' does not exist yet, or has been destroyed",
                     world->module->table_names[index]);
    }
    voice->slots[slot].global = index;
    if (call_value(call, ARGUMENT_IS_EXPORTED) != 0)
        voice->tables[slot] = &global->table;
    else
        copy_global(voice, slot);
}

void voice_follow_table(Voice *voice, uint32_t global)
{
    for (uint32_t slot = 0; slot < voice->instrument->table_count; slot++)
        if (voice->slots[slot].global == global && voice->tables[slot] == &voice->slots[slot].own)
            copy_global(voice, slot);
}

void voice_keep_table(Voice *voice, uint32_t global)
{
    for (uint32_t slot = 0; slot < voice->instrument->table_count; slot++)
        if (voice->slots[slot].global == global && voice->tables[slot] != &voice->slots[slot].own)
            copy_global(voice, slot);
}

/* `numbers` and `tables` each have room for all the arguments. */
static GeneratorRequest gather_request(const Call *call, float *numbers, const Table **tables)
{
    World *world = call->voice->world;
    GeneratorRequest request = {
        .generator = (Generator)call_value(call, ARGUMENT_GENERATOR),
        .numbers = numbers,
        .tables = tables,
        .sampling_rate = (float)world->sampling_rate,
        .seed = world->seed ^ (call->site->identity + call->voice->serial * SERIAL_STRIDE +
                               call->state_index * STATE_STRIDE),
    };
    for (size_t argument = ARGUMENT_SIZE; argument < call->operand_count; argument++)
        if (request.generator == GENERATOR_CONCAT && argument > ARGUMENT_SIZE)
            tables[request.table_count++] = call_table(call, argument);
        else if (request.generator != GENERATOR_SAMPLE || argument != ARGUMENT_SIZE + 1)
            numbers[request.number_count++] = call_value(call, argument);
    return request;
}

static Table generate(const Call *call, GeneratorRequest *request)
{
    World *world = call->voice->world;
    Table table = table_blank();
    if (request->generator == GENERATOR_SAMPLE) {
        table_store_lock(world->tables);
        request->sample = world->scheduler->find_sample(world->performance, call->site);
        table_store_unlock(world->tables);
        if (!request->sample) {
            world_report(world, call->site, "there is no sample called '%s'",
                         call->site->text ? call->site->text : "");
            return table;
        }
    }
    char message[GENERATOR_MESSAGE_SIZE];
    if (table_store_generate(world->tables, &table, request, message))
        return table;
    if (message[0])
        world_report(world, call->site, "%s", message);
    else
        world_run_out_of_memory(world, call->site->position);
    return table;
}

static void install(const Call *call, Table table)
{
    Voice *voice = call->voice;
    uint32_t slot = call_table_slot(call, ARGUMENT_TABLE);
    float index = call_value(call, ARGUMENT_GLOBAL);
    if (index >= 0) {
        GlobalTable *global = table_store_global(voice->world->tables, (uint32_t)index);
        global->is_defined = true;
        voice->tables[slot] = &global->table;
    }
    table_release(voice->tables[slot]);
    *voice->tables[slot] = table;
}

void table_build_call(const Call *call, size_t frames)
{
    (void)frames;
    World *world = call->voice->world;
    float few_numbers[FEW_ARGUMENTS];
    const Table *few_tables[FEW_ARGUMENTS];
    float *numbers = few_numbers;
    const Table **tables = few_tables;
    PoolLoan loan = {0};
    if (call->operand_count > FEW_ARGUMENTS) {
        numbers = pool_borrow(world->pool, &loan, call->operand_count * sizeof(float));
        tables = pool_borrow(world->pool, &loan, call->operand_count * sizeof(Table *));
    }
    if (numbers && tables) {
        GeneratorRequest request = gather_request(call, numbers, tables);
        install(call, generate(call, &request));
    } else {
        world_run_out_of_memory(world, call->site->position);
    }
    pool_return(world->pool, loan);
}
