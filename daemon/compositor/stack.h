/*
 * The layers: their settings, their pixels and their order. All that must outlive the daemon is in
 * one block of memory, which the caller maps from a file.
 */
#pragma once

#include <stdbool.h>

#include "compose.h"
#include "error.h"
#include "surface.h"

struct layer_record {
	uint64_t deadline_ns; /* on the monotonic clock, or 0 */
	uint64_t sequence;    /* newer layers have higher ones */
	int32_t owner_pid;    /* of the process that made it, or 0 if that is not known */
	uint32_t unused;
	struct wire_layer settings; /* with an id of 0 in a free record, and with no lifetime */
};

struct layer {
	struct layer_record *record;
	struct surface surface;
};

struct stack {
	struct stack_file *file;
	int side;                        /* no layer is wider or higher */
	int screen_width, screen_height; /* notices are placed on a screen of this size */
	bool round;                      /* and inside the circle that fits it */
	struct layer slots[PROTOCOL_MAX_LAYERS];
	struct layer *layers[PROTOCOL_MAX_LAYERS]; /* from the bottom up */
	size_t count;
};

/* In bytes, for a screen whose longer side is side. Pages that are never touched take no memory. */
size_t stack_file_size(int side);

/* With resume, it keeps the layers that an earlier run left in the memory, if they are valid. */
void stack_init(struct stack *stack, void *memory, int side, int screen_width, bool resume);

/* Identifies this set of layers: it changes when a restart has lost them. It is never 0. */
uint32_t stack_store_id(const struct stack *stack);

/* How many runs of the daemon have used the set. */
uint32_t stack_run(const struct stack *stack);

void stack_set_screen(struct stack *stack, int width, int height, bool round);

/* An id of 0 and an empty name find nothing. */
struct layer *stack_find_id(const struct stack *stack, uint32_t id);
struct layer *stack_find_name(const struct stack *stack, const char *name);

/*
 * Settings are a client's, and may be nonsense. stack_add() keeps their id if it is free, and
 * stack_change() ignores the id and the name. A lifetime counts from now_ns.
 */
int stack_check_name(const char name[PROTOCOL_NAME_SIZE], struct error *error);
int stack_add(struct stack *stack, const struct wire_layer *settings, uint64_t now_ns,
              struct layer **layer, struct error *error);
int stack_change(struct stack *stack, struct layer *layer, const struct wire_layer *settings,
                 uint64_t now_ns, struct error *error);
void stack_remove(struct stack *stack, struct layer *layer);

/*
 * The oldest notice, if a layer with these settings is over a limit only because of the notices; or
 * else NULL. replaced is the layer that is to take the settings, or NULL for a new one.
 */
struct layer *stack_find_notice_to_evict(const struct stack *stack, const struct layer *replaced,
                                         const struct wire_layer *settings);

/* Gives it a new id, so that the connections which had it find that it has gone. */
void stack_renumber(struct stack *stack, struct layer *layer);

/* Its lifetime_ms is the time that is left. */
struct wire_layer layer_get_settings(const struct layer *layer, uint64_t now_ns);

/* Whether it is removed when its client disconnects: it has no name and no lifetime. */
bool layer_is_owned(const struct layer *layer);

/* Returns false for a layer that is hidden or wholly transparent. */
bool layer_get_plane(const struct layer *layer, struct plane *plane);
