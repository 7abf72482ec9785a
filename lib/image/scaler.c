#include "scaler.h"

#include <math.h>

#include "last_error.h"

/* The run of source samples that one result sample is made of. */
struct taps {
	int first, count;
	const float *weights;
};

struct filter {
	int count;
	struct taps *taps;
	float *weights;
};

struct scaler {
	struct filter columns, rows;
	premultiplied *source_row, *scaled_row, *result;
};

DEFINE_CLEANUP(struct scaler *, scaler_destroy)

/* It passes through its samples, so a picture that keeps its size is unchanged. */
static double catmull_rom(double distance)
{
	double x = fabs(distance);

	if (x < 1)
		return (1.5 * x - 2.5) * x * x + 1;
	return x < 2 ? ((-0.5 * x + 2.5) * x - 4) * x + 2 : 0;
}

/* centre and reach are in source samples. */
static struct taps weigh(double centre, double reach, int samples, bool pixelated, float *weights)
{
	int first = (int)CLAMP(floor(centre - reach + 0.5), 0, samples - 1);
	int end = (int)CLAMP(floor(centre + reach + 0.5), first + 1, samples);
	double sum = 0;

	for (int i = first; i < end; i++) {
		weights[i - first] = pixelated ? 1 : catmull_rom((i + 0.5 - centre) * 2 / reach);
		sum += weights[i - first];
	}
	for (int i = first; i < end; i++)
		weights[i - first] /= sum;
	return (struct taps){ .first = first, .count = end - first, .weights = weights };
}

static bool filter_init(struct filter *filter, const struct scaler_axis *axis, bool pixelated)
{
	double step = axis->extent / (double)axis->scaled;
	bool box = pixelated || step == 1;
	double reach = fmax(step, 1) * (box ? 0.5 : 2);
	size_t most_taps = (size_t)(2 * reach) + 2;

	filter->count = axis->count;
	filter->taps = calloc(axis->count, sizeof(*filter->taps));
	filter->weights = calloc(axis->count, most_taps * sizeof(*filter->weights));
	if (!filter->taps || !filter->weights)
		return false;
	for (int i = 0; i < axis->count; i++)
		filter->taps[i] = weigh(((double)(axis->first + i) + 0.5) * step, reach,
		                        axis->samples, box, filter->weights + i * most_taps);
	return true;
}

static void filter_finish(struct filter *filter)
{
	free(filter->taps);
	free(filter->weights);
}

int scaler_create(const struct scaler_axis *columns, const struct scaler_axis *rows, bool pixelated,
                  struct scaler **scaler)
{
	CLEANUP(scaler_destroy) struct scaler *created = calloc(1, sizeof(*created));

	if (!created)
		return error_no_memory(last_error());
	created->source_row = calloc(columns->samples, sizeof(premultiplied));
	created->scaled_row = calloc(columns->count, sizeof(premultiplied));
	created->result = calloc((size_t)columns->count * rows->count, sizeof(premultiplied));
	if (!created->source_row || !created->scaled_row || !created->result ||
	    !filter_init(&created->columns, columns, pixelated) ||
	    !filter_init(&created->rows, rows, pixelated))
		return error_no_memory(last_error());
	*scaler = TAKE(created);
	return 0;
}

void scaler_destroy(struct scaler *scaler)
{
	if (!scaler)
		return;
	filter_finish(&scaler->columns);
	filter_finish(&scaler->rows);
	free(scaler->source_row);
	free(scaler->scaled_row);
	free(scaler->result);
	free(scaler);
}

static premultiplied premultiply(struct rgba pixel)
{
	premultiplied opaque = { pixel.red, pixel.green, pixel.blue, UINT8_MAX };

	return pixel.alpha == UINT8_MAX ? opaque : opaque * (pixel.alpha * (1.0F / UINT8_MAX));
}

static void scale_row(struct scaler *scaler, const struct rgba *pixels)
{
	const struct filter *columns = &scaler->columns;
	const struct taps *last = &columns->taps[columns->count - 1];

	for (int x = columns->taps[0].first; x < last->first + last->count; x++)
		scaler->source_row[x] = premultiply(pixels[x]);

	for (int x = 0; x < columns->count; x++) {
		const struct taps *taps = &columns->taps[x];
		const premultiplied *source = scaler->source_row + taps->first;
		premultiplied sum = { 0 };

		for (int i = 0; i < taps->count; i++)
			sum += source[i] * taps->weights[i];
		scaler->scaled_row[x] = sum;
	}
}

void scaler_add_row(struct scaler *scaler, int y, const struct rgba *pixels)
{
	int width = scaler->columns.count;
	bool scaled = false;

	for (int row = 0; row < scaler->rows.count && scaler->rows.taps[row].first <= y; row++) {
		const struct taps *taps = &scaler->rows.taps[row];
		premultiplied *result = scaler->result + (size_t)row * width;
		float weight;

		if (y >= taps->first + taps->count)
			continue;
		if (!scaled)
			scale_row(scaler, pixels);
		scaled = true;

		weight = taps->weights[y - taps->first];
		for (int x = 0; x < width; x++)
			result[x] += scaler->scaled_row[x] * weight;
	}
}

const premultiplied *scaler_get_result(const struct scaler *scaler)
{
	return scaler->result;
}
