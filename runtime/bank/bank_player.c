/* A fixed pool of layers, started and ended by MIDI messages. */
#include "runtime/bank/bank_player.h"

typedef struct {
    unsigned channel;
    int key;
    bool is_stale; /* its controls have changed */
} Owner;

struct BankPlayer {
    Banks banks;
    const GeneralMidi *midi;
    const Interpolator *interpolator;
    double sampling_rate;
    MixFunction *mix_layers;

    Layer *order[PLAYER_LAYERS]; /* first those that sound, then the free ones */
    size_t sounding;
    Owner owners[PLAYER_LAYERS];
    Layer layers[PLAYER_LAYERS];
};

BankPlayer *bank_player_create(Memory *memory, Banks banks, const GeneralMidi *midi,
                               const Interpolator *interpolator, double sampling_rate,
                               SimdLevel simd)
{
    static MixFunction *const mixers[SIMD_LEVELS] = SIMD_VARIANTS(mix_layers);
    BankPlayer *player = memory_allocate(memory, sizeof *player);
    if (!player)
        return NULL;
    player->banks = banks;
    player->midi = midi;
    player->interpolator = interpolator;
    player->sampling_rate = sampling_rate;
    player->mix_layers = mixers[simd];
    for (size_t n = 0; n < PLAYER_LAYERS; n++)
        player->order[n] = &player->layers[n];
    return player;
}

static Owner *owner_of(BankPlayer *player, const Layer *layer)
{
    return &player->owners[layer - player->layers];
}

/* Released layers go first, the quietest of them; those still in their attack go last. */
static float worth_of(const Layer *layer)
{
    float loudness = layer->aimed_gains[MIX_LEFT] + layer->aimed_gains[MIX_RIGHT];
    int rank = !layer->is_key_up + !envelope_is_falling(&layer->volume, layer->time);
    return (float)rank + loudness / (1 + loudness);
}

static Layer *claim_layer(BankPlayer *player)
{
    if (player->sounding < PLAYER_LAYERS)
        return player->order[player->sounding++];
    Layer *victim = player->order[0];
    float least = worth_of(victim);
    for (size_t n = 1; n < PLAYER_LAYERS; n++) {
        float worth = worth_of(player->order[n]);
        if (worth < least) {
            least = worth;
            victim = player->order[n];
        }
    }
    return victim;
}

static void cut_rivals(BankPlayer *player, unsigned channel, const LayerPlan *plan)
{
    int exclusive_class = plan->zones.of_instrument->values[BANK_EXCLUSIVE_CLASS];
    for (size_t n = 0; exclusive_class != 0 && n < player->sounding; n++) {
        Layer *layer = player->order[n];
        if (owner_of(player, layer)->channel == channel &&
            layer->patch.preset == plan->patch.preset &&
            layer_exclusive_class(layer) == exclusive_class)
            layer_cut(layer);
    }
}

static void start_note(BankPlayer *player, unsigned channel, Keystroke stroke)
{
    const GeneralChannel *state = &player->midi->channels[channel];
    LayerPlan plans[NOTE_LAYERS];
    size_t count = patch_plan_note(patch_find(player->banks, state->bank, state->program),
                                   stroke.key, stroke.velocity, plans);
    for (size_t n = 0; n < count; n++)
        cut_rivals(player, channel, &plans[n]);
    for (size_t n = 0; n < count; n++) {
        Layer *layer = claim_layer(player);
        *owner_of(player, layer) = (Owner){.channel = channel, .key = stroke.key};
        layer_start(layer, &plans[n], stroke, &state->controls, player->sampling_rate);
    }
}

static void affect_layer(Layer *layer, Owner *owner, const MidiEvent *event)
{
    bool is_its_key = owner->key == event->data[0];
    if (event->command == MIDI_NOTE_OFF) {
        if (is_its_key)
            layer_release(layer);
    } else if (event->command == MIDI_CONTROL_CHANGE && event->data[0] == CONTROLLER_SOUND_OFF) {
        layer->is_over = true;
    } else {
        if (event->command == MIDI_KEY_PRESSURE && is_its_key)
            layer->stroke.pressure = event->data[1];
        owner->is_stale = true;
    }
}

void bank_player_take(void *player, const MidiEvent *event)
{
    BankPlayer *self = player;
    if (event->command == MIDI_NOTE_ON) {
        start_note(self, event->channel,
                   (Keystroke){.key = event->data[0], .velocity = event->data[1]});
        return;
    }
    for (size_t n = 0; n < self->sounding; n++) {
        Owner *owner = owner_of(self, self->order[n]);
        if (owner->channel == event->channel)
            affect_layer(self->order[n], owner, event);
    }
}

static void free_finished_layers(BankPlayer *player)
{
    size_t kept = 0;
    for (size_t n = 0; n < player->sounding; n++) {
        Layer *layer = player->order[n];
        if (!layer->is_over) {
            player->order[n] = player->order[kept];
            player->order[kept++] = layer;
        }
    }
    player->sounding = kept;
}

void bank_player_step(BankPlayer *player, Mix *mix, size_t frames)
{
    for (size_t n = 0; n < player->sounding; n++) {
        Owner *owner = owner_of(player, player->order[n]);
        if (owner->is_stale)
            layer_modulate(player->order[n], &player->midi->channels[owner->channel].controls);
        owner->is_stale = false;
    }
    player->mix_layers(mix, player->interpolator, player->order, player->sounding, frames);
    free_finished_layers(player);
}

bool bank_player_is_sounding(const BankPlayer *player)
{
    return player->sounding > 0;
}
