#include "y4m.h"

#include <string.h>

#include "number.h"

#define FIXED(value) ((int)((value) * (1 << FRACTION_BITS) + 0.5))
#define FRACTION_BITS 16
#define NO_COLOR 128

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

struct matrix {
	int black, luma;
	int red_from_v, green_from_u, green_from_v, blue_from_u;
};

#define BT601(black, luma_gain, color_gain)                                                        \
	{                                                                                          \
		black, FIXED(luma_gain), FIXED(1.402 * (color_gain)),                              \
			FIXED(0.344136 * (color_gain)), FIXED(0.714136 * (color_gain)),            \
			FIXED(1.772 * (color_gain))                                                \
	}

static const struct matrix full_range = BT601(0, 1.0, 1.0);
static const struct matrix limited_range = BT601(16, 255.0 / 219, 255.0 / 224);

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
			return "a side of 1 to 8192 pixels; scale the video with ffmpeg's -vf scale=320:-2";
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

static inline int sample_at(const uint8_t *frame, size_t index, int depth)
{
	if (depth == 8)
		return frame[index];
	return (uint8_t)((frame[2 * index] | frame[2 * index + 1] << 8) >> (depth - 8));
}

static inline uint8_t to_byte(int fixed)
{
	return CLAMP(fixed >> FRACTION_BITS, 0, UINT8_MAX);
}

void y4m_to_rgb24(const struct y4m *y4m, const uint8_t *frame, uint8_t *rgb)
{
	const struct matrix matrix = y4m->full_range ? full_range : limited_range;
	const struct y4m_sampling sampling = *y4m->sampling;
	const size_t width = y4m->width;
	const size_t to_v = color_samples(y4m);
	const int depth = y4m->depth;

	for (size_t y = 0; y < (size_t)y4m->height; y++) {
		size_t color_row = width * y4m->height + (y >> sampling.y_shift) * color_width(y4m);

		for (size_t x = 0; x < width; x++) {
			size_t color = color_row + (x >> sampling.x_shift);
			int luma = (sample_at(frame, y * width + x, depth) - matrix.black) *
			                   matrix.luma +
			           FIXED(0.5);
			int u = 0;
			int v = 0;

			if (sampling.planes > 1) {
				u = sample_at(frame, color, depth) - NO_COLOR;
				v = sample_at(frame, color + to_v, depth) - NO_COLOR;
			}
			*rgb++ = to_byte(luma + matrix.red_from_v * v);
			*rgb++ = to_byte(luma - matrix.green_from_u * u - matrix.green_from_v * v);
			*rgb++ = to_byte(luma + matrix.blue_from_u * u);
		}
	}
}
