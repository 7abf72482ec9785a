#include "y4m.h"

#include <string.h>

#include "number.h"
#include "scale/yuv.h"

struct y4m_sampling {
	const char *name; /* may be followed by the depth */
	int planes;
	int x_shift, y_shift; /* from a pixel's place to its sample in a colour plane */
};

/* A name comes before the shorter ones that it starts with. */
static const struct y4m_sampling samplings[] = {
	{ "420jpeg", 3, 1, 1 },  { "420mpeg2", 3, 1, 1 }, { "420paldv", 3, 1, 1 },
	{ "420", 3, 1, 1 },      { "411", 3, 2, 0 },      { "422", 3, 1, 0 },
	{ "444alpha", 4, 0, 0 }, { "444", 3, 0, 0 },      { "mono", 1, 0, 0 },
};

static bool parse_sampling(const char *text, struct y4m *y4m)
{
	for (size_t i = 0; i < ARRAY_SIZE(samplings); i++) {
		size_t length = strlen(samplings[i].name);

		if (strncmp(text, samplings[i].name, length) != 0)
			continue;
		y4m->sampling = &samplings[i];
		text += length;
		return !*text || number_parse(text + (*text == 'p'), 8, 16, &y4m->depth) == 0;
	}
	return false;
}

static bool parse_ratio(const char *text, struct ratio *ratio)
{
	int values[2];

	if (number_parse_list(text, ":", values, 2) < 0 || values[0] < 0 || values[1] < 0)
		return false;
	if (values[0] > 0 && values[1] > 0)
		*ratio = (struct ratio){ values[0], values[1] };
	return true;
}

/* Returns NULL, or what the field should have been. Unknown fields are to be ignored. */
static const char *parse_field(const char *field, struct y4m *y4m)
{
	const char *value = field + 1;

	switch (field[0]) {
	case 'W':
	case 'H':
		if (number_parse(value, 1, Y4M_SIDE_MAX,
		                 field[0] == 'W' ? &y4m->width : &y4m->height) < 0)
			return "a side of 1 to 8192 pixels; scale the video with ffmpeg's -vf scale=320:-2:out_color_matrix=bt601";
		break;
	case 'F':
	case 'A':
		if (!parse_ratio(value, field[0] == 'F' ? &y4m->rate : &y4m->aspect))
			return "a ratio such as 30:1";
		break;
	case 'C':
		if (!parse_sampling(value, y4m))
			return "a known kind of colour; give ffmpeg -pix_fmt yuv420p";
		break;
	default:
		y4m->full_range |= strcmp(field, "XCOLORRANGE=FULL") == 0;
	}
	return NULL;
}

int y4m_parse_header(char *line, struct y4m *y4m, struct error *error)
{
	char *rest;

	*y4m = (struct y4m){ .sampling = samplings, .depth = 8 };
	for (char *field = strtok_r(line, " ", &rest); field; field = strtok_r(NULL, " ", &rest)) {
		const char *expected = parse_field(field, y4m);

		if (expected)
			return error_set(error, -EBADMSG, "\"%.32s\" in the Y4M header is not %s",
			                 field, expected);
	}
	if (!y4m->width || !y4m->height)
		return error_set(error, -EBADMSG, "the Y4M header gives no size");
	return 0;
}

static size_t sample_size(const struct y4m *y4m)
{
	return y4m->depth > 8 ? 2 : 1;
}

static size_t color_width(const struct y4m *y4m)
{
	return DIV_ROUND_UP(y4m->width, 1 << y4m->sampling->x_shift);
}

static size_t color_samples(const struct y4m *y4m)
{
	return color_width(y4m) * DIV_ROUND_UP(y4m->height, 1 << y4m->sampling->y_shift);
}

size_t y4m_frame_size(const struct y4m *y4m)
{
	size_t samples =
		(size_t)y4m->width * y4m->height + (y4m->sampling->planes - 1) * color_samples(y4m);

	return samples * sample_size(y4m);
}

static uint8_t sample_at(const uint8_t *frame, size_t index, int depth)
{
	if (depth == 8)
		return frame[index];
	return (uint8_t)((frame[2 * index] | frame[2 * index + 1] << 8) >> (depth - 8));
}

void y4m_convert_row(const struct y4m *y4m, const uint8_t *frame, int y, uint32_t *pixels)
{
	const struct yuv_matrix *matrix = y4m->full_range ? &yuv_bt601_full : &yuv_bt601_limited;
	const struct y4m_sampling *sampling = y4m->sampling;
	size_t luma = (size_t)y * y4m->width;
	size_t u = (size_t)y4m->width * y4m->height + (y >> sampling->y_shift) * color_width(y4m);
	size_t v = u + color_samples(y4m);

	if (y4m->depth == 8 && sampling->x_shift == 1) {
		yuv_convert_row(matrix, (struct yuv_row){ frame + luma, frame + u, frame + v },
		                y4m->width, pixels);
		return;
	}
	for (int x = 0; x < y4m->width; x++) {
		size_t place = x >> sampling->x_shift;
		struct yuv_tint tint;

		if (sampling->planes > 1)
			tint = yuv_tint_of(matrix, sample_at(frame, u + place, y4m->depth),
			                   sample_at(frame, v + place, y4m->depth));
		else
			tint = yuv_tint_of(matrix, YUV_NO_COLOR, YUV_NO_COLOR);
		pixels[x] = yuv_pixel(matrix, sample_at(frame, luma + x, y4m->depth), tint);
	}
}
