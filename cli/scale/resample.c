/*
 * A separable box filter. Each source row is scaled across as it is read, and kept in a small ring.
 * A target row is then a weighted sum of the rows in the ring. So the picture is read once, and
 * what is being worked on stays in the CPU's cache.
 */
#include "resample.h"

#include <stdbool.h>

#include "loops.h"

struct resampler {
	const struct loops *loops;
	struct lcd_point size; /* of the target */
	struct filter columns, rows;
	uint32_t *room;                  /* one source row */
	union pixel_pair *ring;          /* source row y, scaled across, is row y % rows.taps */
	const union pixel_pair **window; /* the rows of the ring that one target row is made of */
};

/* One dimension of the picture. A source pixel is 2 * target units long, so all edges are whole. */
struct axis {
	int64_t source, target; /* in pixels */
	int64_t reach;          /* in units: half the length that a target pixel covers */
};

struct span {
	int start, end;
};

static struct axis make_axis(int source, int target, enum resample_filter filter)
{
	/* A box that is one source pixel long gives linear interpolation. */
	return (struct axis){
		.source = source,
		.target = target,
		.reach = filter == RESAMPLE_SMOOTH ? MAX(source, target) : source,
	};
}

static int64_t box_start(struct axis axis, int pixel)
{
	return (2 * pixel + 1) * axis.source - axis.reach;
}

/* The source pixels that a target pixel covers. */
static struct span covered(struct axis axis, int pixel)
{
	int64_t start = box_start(axis, pixel), end = start + 2 * axis.reach;

	return (struct span){ (int)(MAX(start, 0) / (2 * axis.target)),
		              (int)MIN(DIV_ROUND_UP(end, 2 * axis.target), axis.source) };
}

/*
 * The weight of all the source pixels before an edge. Rounding this, and not each pixel's weight,
 * makes the weights add up exactly. What lies beyond the picture counts for its outermost pixel.
 */
static uint32_t weight_before(struct axis axis, int pixel, int edge)
{
	int64_t length = CLAMP(2 * axis.target * edge - box_start(axis, pixel), 0, 2 * axis.reach);

	if (edge == 0 || edge == axis.source)
		return edge ? 1 << WEIGHT_BITS : 0;
	return ((length << WEIGHT_BITS) + axis.reach) / (2 * axis.reach);
}

static int count_taps(struct axis axis, int multiple)
{
	int taps = 1;

	for (int pixel = 0; pixel < axis.target; pixel++) {
		struct span span = covered(axis, pixel);

		taps = MAX(taps, span.end - span.start);
	}
	return roundup(taps, multiple);
}

static bool filter_init(struct filter *filter, struct axis axis, const struct loops *loops)
{
	int taps = filter->taps = count_taps(axis, loops->tap_multiple);
	uint32_t *weight = filter->weights =
		calloc((axis.target + LOOP_GROUP) * taps, sizeof(*weight));

	filter->first = calloc(axis.target + LOOP_GROUP, sizeof(*filter->first));
	if (!filter->first || !filter->weights)
		return false;
	for (int pixel = 0; pixel < axis.target; pixel++) {
		int first = (int)MIN(covered(axis, pixel).start, axis.source - taps);

		filter->first[pixel] = first;
		for (int edge = first; edge < first + taps; edge++)
			*weight++ = loops->weight_factor * (weight_before(axis, pixel, edge + 1) -
			                                    weight_before(axis, pixel, edge));
	}
	return true;
}

static size_t ring_stride(const struct resampler *resampler)
{
	return roundup(resampler->size.x, LOOP_GROUP) / 2;
}

static struct resampler *create(struct lcd_point source, struct lcd_point target,
                                enum resample_filter filter, const struct loops *loops)
{
	CLEANUP(resampler_destroy) struct resampler *resampler = calloc(1, sizeof(*resampler));
	struct axis columns = make_axis(source.x, target.x, filter);

	if (count_taps(columns, loops->tap_multiple) > source.x)
		loops = &portable_loops;
	if (!resampler || !filter_init(&resampler->columns, columns, loops) ||
	    !filter_init(&resampler->rows, make_axis(source.y, target.y, filter), &portable_loops))
		return NULL;
	resampler->loops = loops;
	resampler->size = target;
	resampler->room = calloc(source.x, sizeof(*resampler->room));
	resampler->ring =
		calloc(resampler->rows.taps * ring_stride(resampler), sizeof(*resampler->ring));
	resampler->window = calloc(resampler->rows.taps, sizeof(void *));
	return resampler->room && resampler->ring && resampler->window ? TAKE(resampler) : NULL;
}

struct resampler *resampler_create(struct lcd_point source_size, struct lcd_point target_size,
                                   enum resample_filter filter)
{
	return create(source_size, target_size, filter, fastest_loops());
}

struct resampler *resampler_create_portable(struct lcd_point source_size,
                                            struct lcd_point target_size,
                                            enum resample_filter filter)
{
	return create(source_size, target_size, filter, &portable_loops);
}

void resampler_destroy(struct resampler *resampler)
{
	if (!resampler)
		return;
	free(resampler->columns.first);
	free(resampler->columns.weights);
	free(resampler->rows.first);
	free(resampler->rows.weights);
	free(resampler->room);
	free(resampler->ring);
	free(resampler->window);
	free(resampler);
}

static union pixel_pair *ring_row(const struct resampler *resampler, int source_y)
{
	return resampler->ring + source_y % resampler->rows.taps * ring_stride(resampler);
}

/* area is a part of the target, and not empty. */
static void draw(struct resampler *resampler, resample_reader *read, void *data,
                 struct lcd_rect area, struct lcd_canvas *target)
{
	const struct filter *rows = &resampler->rows;
	struct filter columns = resampler->columns;
	int left, right, unread = 0;

	columns.first += area.x;
	columns.weights += (size_t)area.x * columns.taps;
	left = (int)columns.first[0];
	right = (int)columns.first[area.width - 1] + columns.taps;

	for (int y = area.y; y < area.y + area.height; y++) {
		int first = (int)rows->first[y];

		for (unread = MAX(unread, first); unread < first + rows->taps; unread++)
			resampler->loops->across(read(data, unread, left, right, resampler->room),
			                         columns, area.width, ring_row(resampler, unread));
		for (int tap = 0; tap < rows->taps; tap++)
			resampler->window[tap] = ring_row(resampler, first + tap);
		resampler->loops->down(resampler->window, rows->weights + (size_t)y * rows->taps,
		                       rows->taps, area.width,
		                       target->pixels + (size_t)y * target->stride + area.x);
	}
}

void resample_rows(struct resampler *resampler, resample_reader *read, void *data,
                   struct lcd_canvas *target)
{
	draw(resampler, read, data, (struct lcd_rect){ 0, 0, resampler->size.x, resampler->size.y },
	     target);
}

static bool uses(const struct filter *filter, int pixel, struct span source)
{
	int first = (int)filter->first[pixel];

	for (int i = MAX(source.start, first); i < MIN(source.end, first + filter->taps); i++)
		if (filter->weights[pixel * filter->taps + i - first])
			return true;
	return false;
}

/* Of count target pixels, those that depend on some source pixels. */
static struct span dependents(const struct filter *filter, int count, struct span source)
{
	struct span span = { 0, count };

	while (span.start < span.end && !uses(filter, span.start, source))
		span.start++;
	while (span.start < span.end && !uses(filter, span.end - 1, source))
		span.end--;
	return span;
}

struct canvas_reader {
	const struct loops *loops;
	const struct lcd_canvas *canvas;
};

static const uint32_t *read_canvas(void *data, int y, int left, int right, uint32_t *room)
{
	const struct canvas_reader *reader = data;
	const uint16_t *row = reader->canvas->pixels + (size_t)y * reader->canvas->stride;

	reader->loops->unpack_rgb565(row + left, right - left, room + left);
	return room;
}

struct lcd_rect resample_canvas(struct resampler *resampler, const struct lcd_canvas *source,
                                struct lcd_rect damage, struct lcd_canvas *target)
{
	struct canvas_reader reader = { .loops = resampler->loops, .canvas = source };
	struct span columns = dependents(&resampler->columns, resampler->size.x,
	                                 (struct span){ damage.x, damage.x + damage.width });
	struct span rows = dependents(&resampler->rows, resampler->size.y,
	                              (struct span){ damage.y, damage.y + damage.height });
	struct lcd_rect area = { columns.start, rows.start, columns.end - columns.start,
		                 rows.end - rows.start };

	if (area.width == 0 || area.height == 0)
		return (struct lcd_rect){ 0 };
	draw(resampler, read_canvas, &reader, area, target);
	return area;
}
