#include "stack.h"

#include <assert.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>

#include "io/host.h"

/* Another layout of the file needs another value, since an upgrade passes the file on. */
#define STACK_MAGIC 0x3152594C /* "LYR1" */

/* The largest page of any kernel, so that a layer's memory can be given back by itself. */
#define SLOT_ALIGNMENT ((size_t)65536)

#define NOTICE_GAP 6
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-"

/* The pixels of each record follow, in slots of one size. */
struct stack_file {
	uint32_t magic, store_id;
	uint32_t run, unused;
	uint64_t sequence;
	struct layer_record records[PROTOCOL_MAX_LAYERS];
};

_Static_assert(sizeof(struct stack_file) <= SLOT_ALIGNMENT, "the records come before the slots");

static size_t slot_size(int width, int height)
{
	return DIV_ROUND_UP(sizeof(uint16_t) * width * height, SLOT_ALIGNMENT) * SLOT_ALIGNMENT;
}

size_t stack_file_size(int side)
{
	return SLOT_ALIGNMENT + PROTOCOL_MAX_LAYERS * slot_size(side, side);
}

static uint16_t *slot_pixels(const struct stack *stack, const struct layer *layer)
{
	size_t index = layer - stack->slots;

	return (uint16_t *)stack->file +
	       (SLOT_ALIGNMENT + index * slot_size(stack->side, stack->side)) / sizeof(uint16_t);
}

/* Returns a slot's memory to the kernel, except for the first kept bytes. */
static void trim_slot(const struct stack *stack, const struct layer *layer, size_t kept)
{
	madvise((char *)slot_pixels(stack, layer) + kept,
	        slot_size(stack->side, stack->side) - kept, MADV_REMOVE);
}

/* Early at boot the kernel has no random numbers yet, and the clock has to do. */
static uint32_t random_id(void)
{
	uint32_t id = (uint32_t)monotonic_ns();

	if (getrandom(&id, sizeof(id), GRND_NONBLOCK) < 0)
		id ^= (uint32_t)getpid() << 16;
	return MAX(id, 1);
}

/* ---- Order ---- */

static bool has_flag(const struct layer *layer, enum wire_layer_flags flag)
{
	return layer->record->settings.flags & flag;
}

static bool is_above(const struct layer *first, const struct layer *second)
{
	bool notice = has_flag(first, WIRE_LAYER_NOTICE);

	if (notice != has_flag(second, WIRE_LAYER_NOTICE))
		return notice;
	if (!notice && first->record->settings.z != second->record->settings.z)
		return first->record->settings.z > second->record->settings.z;
	return first->record->sequence > second->record->sequence;
}

/* The height of as many of the newest notices as fit the circle together; of the first at least. */
static int measure_round_column(const struct stack *stack)
{
	int64_t diameter = MIN(stack->screen_width, stack->screen_height);
	int64_t width = 0, height = 0;

	for (size_t i = stack->count; i-- > 0 && has_flag(stack->layers[i], WIRE_LAYER_NOTICE);) {
		const struct wire_rect *box = &stack->layers[i]->record->settings.box;
		int64_t taller = height + (height ? NOTICE_GAP : 0) + box->height;

		if (has_flag(stack->layers[i], WIRE_LAYER_HIDDEN))
			continue;

		/* Centring may be half a pixel off along each axis. */
		width = MAX(width, box->width + 1);
		if (height && width * width + (taller + 1) * (taller + 1) > diameter * diameter)
			break;
		height = taller;
	}
	return (int)height;
}

/* They form a column, with the newest at the top. On round glass, those that would be cut wait
 * below the screen. */
static void place_notices(struct stack *stack)
{
	int height = stack->round ? measure_round_column(stack) : 0;
	int top = stack->round ? (stack->screen_height - height) / 2 : NOTICE_GAP;
	int bottom = top + height;

	for (size_t i = stack->count; i-- > 0 && has_flag(stack->layers[i], WIRE_LAYER_NOTICE);) {
		struct wire_rect *box = &stack->layers[i]->record->settings.box;

		box->x = (stack->screen_width - box->width) / 2;
		box->y = stack->round && top >= bottom ? stack->screen_height : top;
		if (!has_flag(stack->layers[i], WIRE_LAYER_HIDDEN))
			top = MIN(top + box->height + NOTICE_GAP, PROTOCOL_MAX_LAYER_OFFSET);
	}
}

static void arrange(struct stack *stack)
{
	stack->count = 0;
	for (struct layer *layer = stack->slots; layer < stack->slots + PROTOCOL_MAX_LAYERS;
	     layer++) {
		size_t place = stack->count;

		if (!layer->record->settings.id)
			continue;
		for (; place > 0 && is_above(stack->layers[place - 1], layer); place--)
			stack->layers[place] = stack->layers[place - 1];
		stack->layers[place] = layer;
		stack->count++;
	}
	place_notices(stack);
}

void stack_set_screen(struct stack *stack, int width, int height, bool round)
{
	stack->screen_width = width;
	stack->screen_height = height;
	stack->round = round;
	place_notices(stack);
}

/* ---- Checks ---- */

int stack_check_name(const char name[PROTOCOL_NAME_SIZE], struct error *error)
{
	if (!memchr(name, '\0', PROTOCOL_NAME_SIZE) || name[strspn(name, NAME_CHARACTERS)])
		return error_set(
			error, -EINVAL,
			"a layer's name is made of up to %d ASCII letters, digits, '.', '_' and '-'",
			PROTOCOL_NAME_SIZE - 1);
	return 0;
}

static bool is_within(int32_t value, int least, int most)
{
	return value >= least && value <= most;
}

static int check_settings(const struct stack *stack, const struct wire_layer *settings,
                          struct error *error)
{
	const struct wire_rect *box = &settings->box;
	const int reach = PROTOCOL_MAX_LAYER_OFFSET;

	if (!is_within(box->width, 1, stack->side) || !is_within(box->height, 1, stack->side))
		return error_set(
			error, -EINVAL,
			"a layer's width and height are 1 to %d, the screen's longer side, not %dx%d",
			stack->side, box->width, box->height);
	if (!is_within(box->x, -reach, reach) || !is_within(box->y, -reach, reach))
		return error_set(
			error, -EINVAL,
			"a layer's corner lies within %d pixels of the screen's, not at %d,%d",
			reach, box->x, box->y);
	if (!is_within(settings->transparency, 0, 100))
		return error_set(error, -EINVAL, "a transparency is 0 to 100 percent, not %d",
		                 settings->transparency);
	if (settings->lifetime_ms < 0)
		return error_set(error, -EINVAL, "a layer's lifetime cannot be negative");
	if (settings->color_key > UINT16_MAX)
		return error_set(error, -EINVAL, "%#x is not an RGB565 colour",
		                 settings->color_key);
	if (settings->flags & ~WIRE_LAYER_ALL_FLAGS)
		return error_set(
			error, -EINVAL,
			"this tftd does not know the layer flags %#x; upgrade it, or restart it after an upgrade",
			settings->flags & ~WIRE_LAYER_ALL_FLAGS);
	return 0;
}

static size_t box_bytes(struct wire_rect box)
{
	return sizeof(uint16_t) * box.width * box.height;
}

static int check_memory(const struct stack *stack, const struct layer *replaced,
                        struct wire_rect box, struct error *error)
{
	size_t used = 0;

	for (size_t i = 0; i < stack->count; i++)
		if (stack->layers[i] != replaced)
			used += box_bytes(stack->layers[i]->record->settings.box);
	if (used + box_bytes(box) > PROTOCOL_MAX_LAYER_BYTES)
		return error_set(
			error, -ENOSPC,
			"layers may hold %d KiB of pixels together, and this one's %zu would come on top of %zu; see 'ili-cli layer list', and remove some",
			PROTOCOL_MAX_LAYER_BYTES / 1024, DIV_ROUND_UP(box_bytes(box), 1024),
			used / 1024);
	return 0;
}

struct layer *stack_find_notice_to_evict(const struct stack *stack, const struct layer *replaced,
                                         const struct wire_layer *settings)
{
	struct layer *oldest = NULL;
	size_t others_bytes = 0;

	if (check_settings(stack, settings, NULL) < 0 ||
	    ((replaced || stack->count < PROTOCOL_MAX_LAYERS) &&
	     check_memory(stack, replaced, settings->box, NULL) == 0))
		return NULL;
	for (size_t i = stack->count; i-- > 0;) {
		if (stack->layers[i] == replaced)
			continue;
		if (has_flag(stack->layers[i], WIRE_LAYER_NOTICE))
			oldest = stack->layers[i];
		else
			others_bytes += box_bytes(stack->layers[i]->record->settings.box);
	}
	return others_bytes + box_bytes(settings->box) <= PROTOCOL_MAX_LAYER_BYTES ? oldest : NULL;
}

/* ---- Changes ---- */

void stack_init(struct stack *stack, void *memory, int side, int screen_width, bool resume)
{
	struct stack_file *file = memory;

	*stack = (struct stack){ .file = file, .side = side, .screen_width = screen_width };
	if (!resume || file->magic != STACK_MAGIC)
		*file = (struct stack_file){ .magic = STACK_MAGIC, .store_id = random_id() };
	file->run++;

	for (size_t i = 0; i < PROTOCOL_MAX_LAYERS; i++) {
		struct wire_layer *settings = &file->records[i].settings;
		struct layer *layer = &stack->slots[i];

		layer->record = &file->records[i];
		if (check_settings(stack, settings, NULL) < 0 ||
		    stack_check_name(settings->name, NULL) < 0)
			settings->id = 0;
		if (settings->id)
			surface_init(&layer->surface, slot_pixels(stack, layer),
			             settings->box.width, settings->box.height);
		else
			trim_slot(stack, layer, 0);
	}
	arrange(stack);
}

uint32_t stack_store_id(const struct stack *stack)
{
	return stack->file->store_id;
}

uint32_t stack_run(const struct stack *stack)
{
	return stack->file->run;
}

struct layer *stack_find_id(const struct stack *stack, uint32_t id)
{
	for (size_t i = 0; i < stack->count; i++)
		if (stack->layers[i]->record->settings.id == id)
			return stack->layers[i];
	return NULL;
}

struct layer *stack_find_name(const struct stack *stack, const char *name)
{
	for (size_t i = 0; *name && i < stack->count; i++)
		if (strcmp(stack->layers[i]->record->settings.name, name) == 0)
			return stack->layers[i];
	return NULL;
}

static uint32_t unused_id(const struct stack *stack, uint32_t preferred)
{
	while (!preferred || stack_find_id(stack, preferred))
		preferred = random_id();
	return preferred;
}

void stack_renumber(struct stack *stack, struct layer *layer)
{
	layer->record->settings.id = unused_id(stack, 0);
}

static void apply(struct stack *stack, struct layer *layer, const struct wire_layer *settings,
                  uint64_t now_ns)
{
	struct layer_record *record = layer->record;
	const struct wire_rect *box = &settings->box;

	if (box->width != layer->surface.width || box->height != layer->surface.height) {
		surface_resize(&layer->surface, box->width, box->height,
		               settings->flags & WIRE_LAYER_COLOR_KEY ? settings->color_key : 0);
		trim_slot(stack, layer, slot_size(box->width, box->height));
	}
	record->deadline_ns =
		settings->lifetime_ms ? now_ns + settings->lifetime_ms * NS_PER_MS : 0;
	record->settings.box = *box;
	record->settings.z = settings->z;
	record->settings.transparency = settings->transparency;
	record->settings.flags = settings->flags;
	record->settings.color_key = settings->color_key;
}

int stack_add(struct stack *stack, const struct wire_layer *settings, uint64_t now_ns,
              struct layer **layer, struct error *error)
{
	struct layer *added = stack->slots;
	uint32_t id = unused_id(stack, settings->id);
	int r = stack_check_name(settings->name, error);

	if (r == 0)
		r = check_settings(stack, settings, error);
	if (r == 0 && stack->count == PROTOCOL_MAX_LAYERS)
		r = error_set(
			error, -ENOSPC,
			"there are %d layers already, which is the limit; see 'ili-cli layer list', and remove one",
			PROTOCOL_MAX_LAYERS);
	if (r == 0)
		r = check_memory(stack, NULL, settings->box, error);
	if (r < 0)
		return r;
	assert(!stack_find_name(stack, settings->name));

	while (added->record->settings.id)
		added++;
	*added->record = (struct layer_record){ .sequence = ++stack->file->sequence };
	memcpy(added->record->settings.name, settings->name, strlen(settings->name));
	surface_init(&added->surface, slot_pixels(stack, added), 0, 0);
	apply(stack, added, settings, now_ns);

	/* The id is written last, so that a crash leaves a whole layer or none. */
	__atomic_store_n(&added->record->settings.id, id, __ATOMIC_RELEASE);
	arrange(stack);
	*layer = added;
	return 0;
}

int stack_change(struct stack *stack, struct layer *layer, const struct wire_layer *settings,
                 uint64_t now_ns, struct error *error)
{
	int r = check_settings(stack, settings, error);

	if (r == 0)
		r = check_memory(stack, layer, settings->box, error);
	if (r < 0)
		return r;
	apply(stack, layer, settings, now_ns);
	arrange(stack);
	return 0;
}

void stack_remove(struct stack *stack, struct layer *layer)
{
	assert(layer->record->settings.id);
	layer->record->settings.id = 0;
	surface_finish(&layer->surface);
	trim_slot(stack, layer, 0);
	arrange(stack);
}

/* ---- One layer ---- */

struct wire_layer layer_get_settings(const struct layer *layer, uint64_t now_ns)
{
	struct wire_layer settings = layer->record->settings;
	uint64_t deadline_ns = layer->record->deadline_ns;

	if (deadline_ns)
		settings.lifetime_ms =
			deadline_ns > now_ns
				? (int32_t)DIV_ROUND_UP(deadline_ns - now_ns, NS_PER_MS)
				: 1;
	return settings;
}

bool layer_is_owned(const struct layer *layer)
{
	return !*layer->record->settings.name && !layer->record->deadline_ns;
}

bool layer_get_plane(const struct layer *layer, struct plane *plane)
{
	const struct wire_layer *settings = &layer->record->settings;

	*plane = (struct plane){
		.pixels = layer->surface.pixels,
		.box = settings->box,
		.alpha = alpha_of_transparency(settings->transparency),
		.keyed = has_flag(layer, WIRE_LAYER_COLOR_KEY),
		.key = (uint16_t)settings->color_key,
	};
	return plane->alpha > 0 && !has_flag(layer, WIRE_LAYER_HIDDEN);
}
