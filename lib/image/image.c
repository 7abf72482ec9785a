/* Picture files. Each is an animation, and a still picture is one with a single frame. */
#include <fcntl.h>

#include "decoders.h"
#include "last_error.h"

struct lcd_animation {
	struct source source;
	const struct format *format;
	void *decoder; /* the state of format->frames */
	struct anim_canvas composed;

	bool started;
	bool has_frame; /* lcd_animation_draw() has something to draw */
	bool ended;
};

DEFINE_CLEANUP(struct lcd_animation *, lcd_animation_close)

/* Reads data first, and then fd unless it is -1. */
static int open_source(const void *data, size_t size, int fd, struct lcd_animation **animation)
{
	AUTO_FREE struct lcd_animation *opened = calloc(1, sizeof(*opened));
	int r;

	if (!opened)
		return error_no_memory(last_error());
	opened->source.next = data;
	opened->source.available = size;
	opened->source.fd = fd;
	r = format_recognise(&opened->source, &opened->format);
	if (r == 0 && opened->format->frames)
		r = opened->format->frames->open(&opened->source, &opened->decoder);
	if (r < 0)
		return r;
	*animation = TAKE(opened);
	return 0;
}

int lcd_animation_open(int fd, struct lcd_animation **animation)
{
	if (fd < 0)
		return error_set(last_error(), -EBADF, "%d is not a file descriptor", fd);
	return open_source(NULL, 0, fd, animation);
}

void lcd_animation_close(struct lcd_animation *animation)
{
	if (!animation)
		return;
	if (animation->decoder)
		animation->format->frames->close(animation->decoder);
	anim_canvas_finish(&animation->composed);
	free(animation);
}

int lcd_animation_next(struct lcd_animation *animation, int *milliseconds)
{
	const struct frame_decoder *frames = animation->format->frames;
	bool first = !animation->started;
	int r = first ? 0 : -ENODATA;

	if (frames && !animation->ended)
		r = frames->next(animation->decoder, &animation->composed);
	animation->started = true;
	animation->has_frame = r == 0;
	animation->ended = r < 0;

	if (r == -ENODATA && first)
		return error_set(last_error(), -EBADMSG, "the %s file holds no picture",
		                 animation->format->name);
	if (r == -ENODATA)
		return error_set(last_error(), r, "the picture has no more frames");
	if (r == 0 && milliseconds)
		*milliseconds = animation->composed.frame.milliseconds;
	return r;
}

static int feed(struct lcd_animation *animation, struct picture *picture)
{
	if (!animation->has_frame)
		return error_set(last_error(), -EINVAL,
		                 "there is no frame to draw; call lcd_animation_next() first");
	if (animation->format->frames)
		return anim_canvas_feed(&animation->composed, picture);
	/* A still format is decoded as it is drawn, which uses up the file. */
	animation->has_frame = false;
	return animation->format->decode(&animation->source, picture);
}

int lcd_animation_draw(struct lcd_animation *animation, struct lcd_canvas *canvas,
                       struct lcd_rect area, const struct lcd_image_options *options,
                       struct lcd_rect *drawn)
{
	struct picture picture;
	int r = picture_init(&picture, canvas, area, options);

	if (r == 0)
		r = feed(animation, &picture);
	if (r == 0)
		area = picture_paint(&picture);
	if (r == 0 && drawn)
		*drawn = area;
	picture_finish(&picture);
	return r;
}

static int draw_first_frame(struct lcd_animation *animation, struct lcd_canvas *canvas,
                            struct lcd_rect area, const struct lcd_image_options *options,
                            struct lcd_rect *drawn)
{
	int r = lcd_animation_next(animation, NULL);

	return r < 0 ? r : lcd_animation_draw(animation, canvas, area, options, drawn);
}

int lcd_draw_image(struct lcd_canvas *canvas, struct lcd_rect area, const void *data, size_t size,
                   const struct lcd_image_options *options, struct lcd_rect *drawn)
{
	CLEANUP(lcd_animation_close) struct lcd_animation *animation = NULL;
	int r = open_source(data, size, -1, &animation);

	return r < 0 ? r : draw_first_frame(animation, canvas, area, options, drawn);
}

int lcd_draw_image_fd(struct lcd_canvas *canvas, struct lcd_rect area, int fd,
                      const struct lcd_image_options *options, struct lcd_rect *drawn)
{
	CLEANUP(lcd_animation_close) struct lcd_animation *animation = NULL;
	int r = lcd_animation_open(fd, &animation);

	return r < 0 ? r : draw_first_frame(animation, canvas, area, options, drawn);
}

int lcd_draw_image_file(struct lcd_canvas *canvas, struct lcd_rect area, const char *path,
                        const struct lcd_image_options *options, struct lcd_rect *drawn)
{
	AUTO_CLOSE int fd = open(path, O_RDONLY | O_CLOEXEC);
	int r;

	if (fd < 0)
		return error_set(last_error(), negative_errno(), "cannot read %s: %m", path);
	r = lcd_draw_image_fd(canvas, area, fd, options, drawn);
	return r < 0 ? error_wrap(last_error(), r, "%s: ", path) : 0;
}
