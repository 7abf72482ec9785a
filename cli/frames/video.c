#include "video.h"

#include <poll.h>
#include <string.h>

const char *const video_format_names[] = {
	[LCD_FORMAT_RGB565LE] = "rgb565le",
	[LCD_FORMAT_RGB24] = "rgb24",
	[LCD_FORMAT_BGRX32] = "bgra",
	[LCD_FORMAT_RGBA32] = "rgba",
	NULL,
};

static const size_t pixel_sizes[] = {
	[LCD_FORMAT_RGB565LE] = 2,
	[LCD_FORMAT_RGB24] = 3,
	[LCD_FORMAT_BGRX32] = 4,
	[LCD_FORMAT_RGBA32] = 4,
};

/* Returns how many bytes came before the input ended. */
static ssize_t read_fully(int fd, void *data, size_t size, struct error *error)
{
	size_t filled = 0;

	while (filled < size) {
		ssize_t count = read(fd, (uint8_t *)data + filled, size - filled);

		if (count == 0)
			break;
		if (count > 0)
			filled += count;
		else if (errno == EAGAIN)
			poll(&(struct pollfd){ fd, POLLIN }, 1, -1);
		else if (errno != EINTR)
			return error_set(error, negative_errno(), "%m");
	}
	return (ssize_t)filled;
}

/* Returns how many bytes it took, with the line's end. That is not stored. */
static int read_line(int fd, char line[Y4M_LINE_MAX], struct error *error)
{
	int length = 0;
	ssize_t count = 1;

	memset(line, 0, Y4M_LINE_MAX);
	while (length < Y4M_LINE_MAX - 1 &&
	       (count = read_fully(fd, &line[length], 1, error)) == 1) {
		if (line[length++] == '\n') {
			line[length - 1] = '\0';
			break;
		}
	}
	return count < 0 ? (int)count : length;
}

/* It reads a byte at a time, so that a tiny raw frame need not wait for the next. */
static int read_header(struct video *video, struct error *error)
{
	char line[Y4M_LINE_MAX];
	int r;

	for (const char *expected = Y4M_MAGIC; *expected; expected++) {
		r = (int)read_fully(video->fd, &video->ahead[video->ahead_size], 1, error);
		if (r <= 0)
			return r;
		if (video->ahead[video->ahead_size++] != *expected)
			return 0;
	}
	video->ahead_size = 0;
	r = read_line(video->fd, line, error);
	return r < 0 ? r : y4m_parse_header(line, &video->y4m, error);
}

int video_init(struct video *video, int fd, struct lcd_frame raw, struct error *error)
{
	const struct y4m *y4m = &video->y4m;
	int r;

	*video = (struct video){ .frame = raw, .raw_format = raw.format, .fd = fd };
	r = read_header(video, error);
	if (r < 0)
		return r;
	if (y4m->sampling) {
		video->size = y4m_frame_size(y4m);
		video->frame = (struct lcd_frame){ .width = y4m->width, .height = y4m->height };
	} else {
		video->size = pixel_sizes[raw.format] * raw.width * raw.height;
		if (raw.format == LCD_FORMAT_RGBA32)
			video->frame.format = LCD_FORMAT_BGRX32;
	}
	video->frame.data = video->data = malloc(video->size);
	return video->data ? 0 : error_no_memory(error);
}

void video_finish(struct video *video)
{
	free(video->data);
}

struct lcd_frame video_crop(struct lcd_frame frame, struct lcd_rect part)
{
	size_t pixel_size = pixel_sizes[frame.format];

	frame.stride = frame.width * pixel_size;
	frame.data = (const uint8_t *)frame.data + part.y * frame.stride + part.x * pixel_size;
	frame.width = part.width;
	frame.height = part.height;
	return frame;
}

/* Each frame replaces the last, so RGBA is blended over black. The result is BGRX. */
static void flatten(uint8_t *pixels, size_t size)
{
	for (uint8_t *pixel = pixels; pixel < pixels + size; pixel += 4) {
		int red = pixel[0];

		pixel[0] = (pixel[2] * pixel[3] + UINT8_MAX / 2) / UINT8_MAX;
		pixel[1] = (pixel[1] * pixel[3] + UINT8_MAX / 2) / UINT8_MAX;
		pixel[2] = (red * pixel[3] + UINT8_MAX / 2) / UINT8_MAX;
	}
}

static int next_raw(struct video *video, struct error *error)
{
	const struct lcd_frame *frame = &video->frame;
	size_t filled = MIN(video->ahead_size, video->size);
	ssize_t count;

	memcpy(video->data, video->ahead, filled);
	video->ahead_size -= filled;
	memmove(video->ahead, video->ahead + filled, video->ahead_size);
	count = read_fully(video->fd, video->data + filled, video->size - filled, error);
	if (count < 0)
		return (int)count;
	filled += count;
	if (filled == 0)
		return -ENODATA;
	if (filled < video->size)
		return error_set(
			error, -EBADMSG,
			"frame %llu is cut off after %zu bytes and was not shown; a %dx%d %s frame has %zu bytes, so check --size and --format, or send Y4M, which needs neither",
			video->count + 1, filled, frame->width, frame->height,
			video_format_names[video->raw_format], video->size);
	if (video->raw_format == LCD_FORMAT_RGBA32)
		flatten(video->data, video->size);
	return 0;
}

static int next_y4m(struct video *video, struct error *error)
{
	char line[Y4M_LINE_MAX];
	ssize_t count = read_line(video->fd, line, error);

	if (count <= 0)
		return count < 0 ? (int)count : -ENODATA;
	if (strncmp(line, Y4M_FRAME_MAGIC, MIN(strlen(Y4M_FRAME_MAGIC), (size_t)count)) != 0)
		return error_set(error, -EBADMSG,
		                 "frame %llu does not start with " Y4M_FRAME_MAGIC
		                 "; the Y4M is damaged, or has other output mixed in",
		                 video->count + 1);
	count = read_fully(video->fd, video->data, video->size, error);
	if (count < 0)
		return (int)count;
	if ((size_t)count < video->size)
		return error_set(
			error, -EBADMSG,
			"frame %llu is cut off after %zd of its %zu bytes and was not shown",
			video->count + 1, count, video->size);
	return 0;
}

int video_next(struct video *video, struct error *error)
{
	int r = video->y4m.sampling ? next_y4m(video, error) : next_raw(video, error);

	video->count += r == 0;
	return r;
}
