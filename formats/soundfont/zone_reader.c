/* Headers index zones, and zones index generators and modulators. What is structurally wrong is
 * an error; what is merely unknown or out of place is ignored (5.9.5). */
#include "formats/soundfont/zone_reader.h"

#include "support/midi_numbers.h"

enum {
    PRESET_NUMBER_BYTES = 4,
    GENERATOR_INDEX_FIELD = 0,
    MODULATOR_INDEX_FIELD = 2,
    DESTINATION_IS_LINK = 0x8000,
    TRANSFORM_LINEAR = 0,
    TRANSFORM_ABSOLUTE = 2
};

typedef struct {
    BankFile *file;
    bool is_preset;
    const Chunk *headers, *zones, *modulators, *generators, *targets;
    size_t zone_index_field;
} Level;

static size_t index_in(const Chunk *chunk, size_t record, size_t field)
{
    Reader reader = chunk_record(chunk, record);
    reader_skip(&reader, field);
    return reader_u16le(&reader);
}

static bool check_indices(const BankFile *file, const Chunk *from, size_t field, const Chunk *to)
{
    size_t previous = 0;
    for (size_t record = 0; record < from->count; record++) {
        size_t index = index_in(from, record, field);
        size_t offset = chunk_record(from, record).offset + field;
        if (index < previous)
            return bank_file_fail(file, offset, "the indices from '%s' into '%s' go backwards",
                                  from->tag, to->tag);
        if (index >= to->count || (record == from->count - 1 && index != to->count - 1))
            return bank_file_fail(file, offset,
                                  "'%s' has the index %zu, but the last record of '%s' is %zu",
                                  from->tag, index, to->tag, to->count - 1);
        previous = index;
    }
    return true;
}

static bool is_known_source(unsigned source)
{
    unsigned index = source & MODULATOR_INDEX_MASK;
    if ((source & MODULATOR_CURVE_MASK) > MODULATOR_SWITCH)
        return false;
    if (source & MODULATOR_IS_CONTROLLER) /* but not those that are commands (5.9.4.2) */
        return index != CONTROLLER_BANK && index != CONTROLLER_BANK_FINE &&
               index != CONTROLLER_DATA && index != CONTROLLER_DATA_FINE &&
               (index < CONTROLLER_UNREGISTERED_FINE || index > CONTROLLER_REGISTERED) &&
               index < CONTROLLER_SOUND_OFF;
    return index == MODULATOR_CONSTANT || index == MODULATOR_VELOCITY || index == MODULATOR_KEY ||
           index == MODULATOR_KEY_PRESSURE || index == MODULATOR_CHANNEL_PRESSURE ||
           index == MODULATOR_PITCH_WHEEL || index == MODULATOR_WHEEL_RANGE;
}

static bool takes_parameter(const Level *level, unsigned parameter)
{
    if (parameter >= BANK_PARAMETERS)
        return false;
    ParameterUse use = bank_parameter_rules[parameter].use;
    return use == PARAMETER_ANYWHERE || (use == PARAMETER_INSTRUMENT_ONLY && !level->is_preset);
}

static void warn_of_modulators(BankFile *file, size_t offset, const char *which)
{
    if (!file->has_warned_of_modulators)
        report_warning(file->diagnostics, position_at(file->source, offset), "%s are ignored",
                       which);
    file->has_warned_of_modulators = true;
}

/* Gives false for one that is to be ignored. */
static bool read_modulator(const Level *level, Reader record, BankModulator *modulator)
{
    size_t offset = record.offset;
    modulator->source = reader_u16le(&record);
    unsigned destination = reader_u16le(&record);
    modulator->destination = (uint8_t)destination;
    modulator->amount = reader_s16le(&record);
    modulator->scale = reader_u16le(&record);
    unsigned transform = reader_u16le(&record);
    modulator->is_absolute = transform == TRANSFORM_ABSOLUTE;
    if (destination & DESTINATION_IS_LINK)
        warn_of_modulators(level->file, offset, "modulators that feed other modulators");
    return is_known_source(modulator->source) && is_known_source(modulator->scale) &&
           takes_parameter(level, destination) &&
           (transform == TRANSFORM_LINEAR || transform == TRANSFORM_ABSOLUTE);
}

static BankModulators read_modulators(const Level *level, size_t zone)
{
    BankModulator kept[BANK_ZONE_MODULATORS];
    size_t count = 0;
    size_t end = index_in(level->zones, zone + 1, MODULATOR_INDEX_FIELD);
    for (size_t n = index_in(level->zones, zone, MODULATOR_INDEX_FIELD); n < end; n++) {
        Reader record = chunk_record(level->modulators, n);
        BankModulator modulator;
        if (!read_modulator(level, record, &modulator))
            continue;
        size_t place = 0;
        while (place < count && !bank_modulators_match(&kept[place], &modulator))
            place++;
        if (place == BANK_ZONE_MODULATORS) {
            warn_of_modulators(level->file, record.offset, "modulators past the 64th of a zone");
            continue;
        }
        kept[place] = modulator;
        count += place == count;
    }
    if (count == 0)
        return (BankModulators){NULL, 0};
    return (BankModulators){arena_copy(level->file->arena, kept, count * sizeof *kept), count};
}

static BankRange range_of(uint16_t amount)
{
    return (BankRange){(uint8_t)amount, (uint8_t)(amount >> 8)};
}

typedef enum { ZONE_BROKEN, ZONE_WITHOUT_TARGET, ZONE_COMPLETE } ZoneStatus;

static ZoneStatus read_generators(const Level *level, size_t number, BankZone *zone)
{
    size_t end = index_in(level->zones, number + 1, GENERATOR_INDEX_FIELD);
    size_t first = index_in(level->zones, number, GENERATOR_INDEX_FIELD);
    bool only_keys_so_far = true;
    for (size_t n = first; n < end; n++) {
        Reader record = chunk_record(level->generators, n);
        size_t offset = record.offset;
        unsigned parameter = reader_u16le(&record);
        uint16_t amount = reader_u16le(&record);
        if (parameter == (level->is_preset ? BANK_INSTRUMENT : BANK_SAMPLE)) {
            zone->target = amount;
            if (amount < level->targets->count - 1)
                return ZONE_COMPLETE;
            bank_file_fail(level->file, offset, "a zone plays %s %u, but the bank has only %zu",
                           level->is_preset ? "instrument" : "sample", amount,
                           level->targets->count - 1);
            return ZONE_BROKEN;
        }
        if (parameter == BANK_KEY_RANGE && n == first)
            zone->keys = range_of(amount);
        else if (parameter == BANK_VELOCITY_RANGE && only_keys_so_far)
            zone->velocities = range_of(amount);
        else if (takes_parameter(level, parameter))
            zone->values[parameter] = (int16_t)amount;
        only_keys_so_far &= parameter == BANK_KEY_RANGE;
    }
    return ZONE_WITHOUT_TARGET;
}

static BankZone default_zone(const Level *level)
{
    BankZone zone = {.keys = {0, MIDI_DATA_MAX}, .velocities = {0, MIDI_DATA_MAX}};
    for (size_t p = 0; p < BANK_PARAMETERS && !level->is_preset; p++)
        zone.values[p] = bank_parameter_rules[p].initial;
    return zone;
}

static bool read_zones_of(const Level *level, size_t header, BankZones *zones)
{
    size_t first = index_in(level->headers, header, level->zone_index_field);
    size_t end = index_in(level->headers, header + 1, level->zone_index_field);
    BankZone *items = ARENA_ARRAY(level->file->arena, BankZone, end - first);
    BankZone global = default_zone(level);
    zones->items = items;
    for (size_t number = first; number < end; number++) {
        BankZone zone = global;
        ZoneStatus status = read_generators(level, number, &zone);
        if (status == ZONE_BROKEN)
            return false;
        if (status == ZONE_COMPLETE) {
            zone.modulators = read_modulators(level, number);
            items[zones->count++] = zone;
        } else if (number == first) {
            global = zone;
            zones->global_modulators = read_modulators(level, number);
        }
    }
    return true;
}

BankZones *bank_file_read_zones(BankFile *file, ChunkKind headers)
{
    const Chunk *chunks = &file->chunks[headers];
    bool is_preset = headers == CHUNK_PRESETS;
    Level level = {
        .file = file,
        .is_preset = is_preset,
        .headers = &chunks[CHUNK_PRESETS],
        .zones = &chunks[CHUNK_PRESET_ZONES],
        .modulators = &chunks[CHUNK_PRESET_MODULATORS],
        .generators = &chunks[CHUNK_PRESET_GENERATORS],
        .targets = &file->chunks[is_preset ? CHUNK_INSTRUMENTS : CHUNK_SAMPLES],
        .zone_index_field = is_preset ? BANK_NAME_BYTES + PRESET_NUMBER_BYTES : BANK_NAME_BYTES,
    };
    if (!check_indices(file, level.headers, level.zone_index_field, level.zones) ||
        !check_indices(file, level.zones, GENERATOR_INDEX_FIELD, level.generators) ||
        !check_indices(file, level.zones, MODULATOR_INDEX_FIELD, level.modulators))
        return NULL;

    size_t count = level.headers->count - 1;
    BankZones *zones = ARENA_ARRAY(file->arena, BankZones, count);
    for (size_t header = 0; header < count; header++)
        if (!read_zones_of(&level, header, &zones[header]))
            return NULL;
    return zones;
}
