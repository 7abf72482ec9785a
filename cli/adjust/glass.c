/*
 * Finds the size of the glass, where it lies in the chip's memory, and the size of that memory.
 *
 * The owner counts lines that are drawn at known addresses. Two counts leave a few usual modules,
 * and a frame tells those apart. Any other glass has its four edges measured by more counts.
 *
 * Rectangles here are in the chip's column and page addresses. The patterns reach beyond a small
 * chip's memory, where chips drop or wrap pixels as they like. So each pattern is made of flat
 * fills from address 0, the largest first, and a later fill covers whatever an earlier one has
 * spoilt.
 */
#include <string.h>

#include "adjust.h"
#include "canvas.h"

#define BLACK LCD_RGB(0, 0, 0)
#define GREEN LCD_RGB(0, 255, 0) /* looks the same in either colour order */
#define WHITE LCD_RGB(255, 255, 255)

/* As many lines as can be counted at a glance. */
#define LINES_MAX 8

/* Lines less far apart than this may blur into one. */
#define CLOSE_PIXELS 8

enum axis {
	AXIS_X,
	AXIS_Y
};

/* The addresses from start up to, but not including, end. */
struct range {
	int start, end;
};

/* Along each axis, the addresses that the glass of every known module covers. */
static const struct range always_on_glass[] = { [AXIS_X] = { 82, 104 }, [AXIS_Y] = { 80, 128 } };

struct placement {
	struct size memory;
	struct lcd_rect glass;
};

/* The most common first. A module may also have its glass at the mirrored place. */
static const struct placement usual_modules[] = {
	{ { 240, 320 }, { 0, 0, 240, 320 } },   { { 320, 480 }, { 0, 0, 320, 480 } },
	{ { 240, 320 }, { 0, 0, 240, 240 } },   { { 240, 240 }, { 0, 0, 240, 240 } },
	{ { 128, 160 }, { 0, 0, 128, 160 } },   { { 132, 162 }, { 2, 1, 128, 160 } },
	{ { 240, 320 }, { 52, 40, 135, 240 } }, { { 132, 162 }, { 26, 1, 80, 160 } },
	{ { 128, 160 }, { 24, 0, 80, 160 } },   { { 132, 132 }, { 2, 1, 128, 128 } },
	{ { 132, 162 }, { 2, 1, 128, 128 } },   { { 128, 160 }, { 0, 0, 128, 128 } },
	{ { 128, 128 }, { 0, 0, 128, 128 } },   { { 240, 320 }, { 0, 20, 240, 280 } },
	{ { 240, 320 }, { 34, 0, 172, 320 } },  { { 240, 320 }, { 35, 0, 170, 320 } },
	{ { 240, 320 }, { 82, 18, 76, 284 } },  { { 320, 240 }, { 0, 0, 320, 240 } },
	{ { 176, 220 }, { 0, 0, 176, 220 } },   { { 360, 360 }, { 0, 0, 360, 360 } },
	{ { 168, 428 }, { 12, 0, 142, 428 } },  { { 320, 480 }, { 49, 0, 222, 480 } },
};

struct lines {
	enum axis axis;
	int count;
	int addresses[LINES_MAX]; /* ascending */
	bool are_close;
};

/* Placed so that different sizes of usual_modules[] show different numbers of them. */
static const struct lines telling_lines[] = {
	{ .axis = AXIS_X, .count = 6, .addresses = { 12, 45, 115, 225, 280, 340 } },
	{ .axis = AXIS_Y, .count = 7, .addresses = { 8, 16, 30, 140, 200, 260, 400 } },
};

struct candidates {
	struct placement items[4 * ARRAY_SIZE(usual_modules)];
	int count;
};

static struct range range_along(struct lcd_rect rect, enum axis axis)
{
	return axis == AXIS_X ? (struct range){ rect.x, rect.x + rect.width }
	                      : (struct range){ rect.y, rect.y + rect.height };
}

static struct lcd_rect rect_of_ranges(enum axis axis, struct range along, struct range across)
{
	struct range x = axis == AXIS_X ? along : across;
	struct range y = axis == AXIS_X ? across : along;

	return (struct lcd_rect){ x.start, y.start, x.end - x.start, y.end - y.start };
}

static struct lcd_rect whole_canvas(const struct adjust *adjust)
{
	const struct lcd_canvas *canvas = lcd_get_canvas(adjust->trial.lcd);

	return canvas_bounds(canvas);
}

/* Where the glass lies when both addresses are mirrored, as they are at rotation 180. */
static struct lcd_rect mirrored_glass(struct placement placement)
{
	struct lcd_rect glass = placement.glass;

	glass.x = placement.memory.width - glass.x - glass.width;
	glass.y = placement.memory.height - glass.y - glass.height;
	return glass;
}

/* ---- The two questions ---- */

/*
 * lane is the range across the lines that is known to be on the glass. Lines that are too close to
 * tell apart are each drawn in a share of it, like stairs.
 */
static int count_lines(struct adjust *adjust, const struct lines *lines, struct range lane)
{
	struct range usual = always_on_glass[!lines->axis];
	struct range whole = { MIN(lane.start, usual.start), MAX(lane.end, usual.end) };
	int share = (lane.end - lane.start) / lines->count;
	int r = trial_fill(adjust, whole_canvas(adjust), BLACK);

	for (int i = lines->count - 1; i >= 0 && r == 0; i--) {
		struct range stair = { lane.start + i * share,
			               lane.start + i * share + share * 2 / 3 };
		struct range across = lines->are_close ? stair : whole;
		int address = lines->addresses[i];

		r = trial_fill(
			adjust,
			rect_of_ranges(lines->axis, (struct range){ 0, address + 1 }, across),
			WHITE);
		if (r == 0 && address > 0)
			r = trial_fill(
				adjust,
				rect_of_ranges(lines->axis, (struct range){ 0, address }, across),
				BLACK);
	}
	if (r < 0)
		return r;
	return ask_count(
		adjust,
		lines->are_close
			? "How many short white lines do you see, if any? Look closely along the edges."
			: "How many white lines do you see, if any? Some may be near an edge.",
		lines->count);
}

/* Gives 1 if a frame fits the glass exactly, and 0 if it does not. */
static int frame_fits(struct adjust *adjust, struct lcd_rect glass)
{
	struct lcd_rect inside = { glass.x + 1, glass.y + 1, glass.width - 2, glass.height - 2 };
	bool is_round = adjust->config->module.panel.round;
	int r = trial_fill(adjust, whole_canvas(adjust), GREEN);

	if (r == 0)
		r = trial_fill(adjust, glass, WHITE);
	if (r == 0)
		r = trial_fill(adjust, inside, BLACK);
	if (r < 0)
		return r;
	if (is_round)
		r = ASK(adjust,
		        "Is the screen black, with a short white line at four points of its rim?",
		        "Yes, and there is no green", "No");
	else
		r = ASK(adjust, "Is the screen black, with a thin white line along all four edges?",
		        "Yes, and there is no green", "No", "The glass is round");
	if (r == 2) {
		draft_set(&adjust->draft, "panel.shape", "round");
		r = adjust_resolve(adjust);
		return r < 0 ? r : frame_fits(adjust, glass);
	}
	return r < 0 ? r : r == 0;
}

/* ---- Usual modules ---- */

static bool chip_has_memory(const struct adjust *adjust, struct size memory)
{
	return !adjust_knows_chip(adjust) || controller_has_memory(adjust_chip(adjust), memory);
}

static void add_candidate(const struct adjust *adjust, struct candidates *list,
                          struct placement placement)
{
	for (int i = 0; i < list->count; i++)
		if (memcmp(&list->items[i], &placement, sizeof(placement)) == 0)
			return;
	if (chip_has_memory(adjust, placement.memory))
		list->items[list->count++] = placement;
}

static void list_candidates(const struct adjust *adjust, struct candidates *list)
{
	for (size_t i = 0; i < 4 * ARRAY_SIZE(usual_modules); i++) {
		struct placement placement = usual_modules[i / 4];
		struct lcd_rect mirrored = mirrored_glass(placement);

		placement.glass.x = i & 1 ? mirrored.x : placement.glass.x;
		placement.glass.y = i & 2 ? mirrored.y : placement.glass.y;
		add_candidate(adjust, list, placement);
	}
}

static int lines_on_glass(const struct lines *lines, struct lcd_rect glass)
{
	struct range range = range_along(glass, lines->axis);
	int count = 0;

	for (int i = 0; i < lines->count; i++)
		count += lines->addresses[i] >= range.start && lines->addresses[i] < range.end;
	return count;
}

static int narrow_by_lines(struct adjust *adjust, const struct lines *lines,
                           struct candidates *list)
{
	int seen = count_lines(adjust, lines, always_on_glass[!lines->axis]);
	int kept = 0;

	for (int i = 0; i < list->count && seen >= 0; i++)
		if (lines_on_glass(lines, list->items[i].glass) == seen)
			list->items[kept++] = list->items[i];
	list->count = kept;
	return MIN(seen, 0);
}

/* Shows each candidate's frame until one fits, and keeps the candidates which have that frame. */
static int narrow_by_frames(struct adjust *adjust, struct candidates *list, bool is_mirrored)
{
	int fits = 0;

	while (list->count > 0 && fits == 0) {
		struct lcd_rect tried =
			is_mirrored ? mirrored_glass(list->items[0]) : list->items[0].glass;
		int kept = 0;

		fits = frame_fits(adjust, tried);
		for (int i = 0; i < list->count; i++) {
			struct lcd_rect glass =
				is_mirrored ? mirrored_glass(list->items[i]) : list->items[i].glass;

			if ((memcmp(&glass, &tried, sizeof(glass)) == 0) == (fits == 1))
				list->items[kept++] = list->items[i];
		}
		list->count = kept;
	}
	return MIN(fits, 0);
}

/* ---- Any other glass ---- */

/* What is known of one edge: the outermost address on the glass is from inner to outer. */
struct edge {
	enum axis axis;
	int inner, outer;
};

/*
 * Draws lines evenly over the addresses where the edge may be. The number that the owner sees tells
 * between which two of them it lies.
 */
static int narrow_edge(struct adjust *adjust, struct edge *edge, struct range lane)
{
	int direction = edge->outer > edge->inner ? 1 : -1;
	int span = abs(edge->outer - edge->inner);
	int step = DIV_ROUND_UP(span + 1, LINES_MAX + 1);
	struct lines lines = { .axis = edge->axis,
		               .count = span / step,
		               .are_close = step < CLOSE_PIXELS };
	int seen;

	for (int i = 0; i < lines.count; i++)
		lines.addresses[direction > 0 ? i : lines.count - 1 - i] =
			edge->inner + direction * (i + 1) * step;
	seen = count_lines(adjust, &lines, lane);
	if (seen < 0)
		return seen;
	edge->inner += direction * seen * step;
	if (seen < lines.count)
		edge->outer = edge->inner + direction * (step - 1);
	return 0;
}

/* With size_is_known, only the corner is measured. */
static int measure_glass(struct adjust *adjust, struct lcd_rect *glass, bool size_is_known)
{
	struct lcd_rect canvas = whole_canvas(adjust);
	struct edge edges[4]; /* left, top, right and bottom */
	int r = 0;

	for (enum axis axis = AXIS_X; axis <= AXIS_Y; axis++) {
		int last = always_on_glass[axis].end - 1;

		edges[axis] = (struct edge){ .axis = axis, .inner = last };
		edges[axis + 2] = (struct edge){
			.axis = axis,
			.inner = last,
			.outer = size_is_known ? last : range_along(canvas, axis).end - 1,
		};
	}

	/* The least known edge goes first, so the lines grow longer before they get close. */
	while (r == 0) {
		struct edge *edge = &edges[0];
		enum axis across;
		struct range lane;

		for (size_t i = 1; i < ARRAY_SIZE(edges); i++)
			if (abs(edges[i].outer - edges[i].inner) > abs(edge->outer - edge->inner))
				edge = &edges[i];
		if (edge->inner == edge->outer)
			break;
		across = !edge->axis;
		lane = (struct range){ edges[across].inner, edges[across + 2].inner + 1 };
		if (size_is_known) {
			struct range size = range_along(*glass, across);

			lane.end = edges[across].outer + size.end - size.start;
		}
		r = narrow_edge(adjust, edge, lane);
	}
	glass->x = edges[0].inner;
	glass->y = edges[1].inner;
	if (!size_is_known) {
		glass->width = edges[2].inner + 1 - glass->x;
		glass->height = edges[3].inner + 1 - glass->y;
	}
	return r;
}

/* ---- The step ---- */

/* Mirroring the addresses brings the far margins of the glass to where they can be measured. */
static int find_memory(struct adjust *adjust, struct candidates *list, struct placement *found)
{
	struct lcd_rect mirrored = found->glass;
	int r = trial_start_on_memory(adjust, 180);

	if (r == 0)
		r = narrow_by_frames(adjust, list, true);
	if (r < 0 || list->count > 0) {
		found->memory = list->items[0].memory;
		return r;
	}
	r = measure_glass(adjust, &mirrored, true);
	found->memory = (struct size){ found->glass.x + mirrored.width + mirrored.x,
		                       found->glass.y + mirrored.height + mirrored.y };
	return r;
}

static int compare_memories(const void *first, const void *second)
{
	struct size a = ((const struct placement *)first)->memory;
	struct size b = ((const struct placement *)second)->memory;

	return a.width * a.height - b.width * b.height;
}

/* For an unusual glass, the guesses are the smallest usual memories that hold it. */
static void guess_memories(const struct adjust *adjust, struct lcd_rect glass,
                           struct candidates *list)
{
	const int most_guesses = 3;

	for (size_t i = 0; i < ARRAY_SIZE(usual_modules); i++) {
		struct size memory = usual_modules[i].memory;

		if (glass.x + glass.width <= memory.width &&
		    glass.y + glass.height <= memory.height)
			add_candidate(adjust, list,
			              (struct placement){ .memory = memory, .glass = glass });
	}
	qsort(list->items, list->count, sizeof(list->items[0]), compare_memories);
	list->count = MIN(list->count, most_guesses);
}

static int find_glass(struct adjust *adjust, struct candidates *list, struct lcd_rect *glass,
                      bool *is_usual)
{
	int r = trial_start_on_memory(adjust, 0);

	list_candidates(adjust, list);
	for (size_t i = 0; i < ARRAY_SIZE(telling_lines) && list->count > 2 && r == 0; i++)
		r = narrow_by_lines(adjust, &telling_lines[i], list);
	if (r == 0)
		r = narrow_by_frames(adjust, list, false);
	*glass = list->items[0].glass;
	*is_usual = list->count > 0;
	if (r < 0 || *is_usual)
		return r;

	say("This is not one of the usual sizes, so its edges are measured. That takes about ten counts.");
	r = measure_glass(adjust, glass, false);
	if (r == 0)
		r = frame_fits(adjust, *glass);
	guess_memories(adjust, *glass, list);
	return r < 0 ? r : r ? 0 : ADJUST_WRONG_CHIP;
}

int adjust_glass(struct adjust *adjust, bool is_repeat)
{
	bool memory_is_fixed = adjust_knows_chip(adjust) && !adjust_chip(adjust)->memories[1].width;
	struct candidates list = { .count = 0 };
	struct placement found;
	bool is_usual;
	int r = find_glass(adjust, &list, &found.glass, &is_usual);

	if (r != 0)
		return r;
	found.memory = memory_is_fixed ? adjust_chip(adjust)->memories[0] : list.items[0].memory;
	if (!memory_is_fixed && (list.count > 1 || !is_usual || is_repeat))
		r = find_memory(adjust, &list, &found);
	if (r < 0)
		return r;
	if (!chip_has_memory(adjust, found.memory))
		return ADJUST_WRONG_CHIP;

	say("The glass has %dx%d pixels.", found.glass.width, found.glass.height);
	draft_set(&adjust->draft, "panel.size", "%dx%d", found.glass.width, found.glass.height);
	draft_set(&adjust->draft, "panel.offset", "%d,%d", found.glass.x, found.glass.y);
	if (!memory_is_fixed)
		draft_set(&adjust->draft, "panel.memory", "%dx%d", found.memory.width,
		          found.memory.height);
	return adjust_resolve(adjust);
}
