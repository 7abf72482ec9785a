/* Frames from a file or a pipe: Y4M, which is known by its header, or else raw pixels. */
#pragma once

#include "lcd.h"
#include "y4m.h"

struct video {
	struct lcd_frame frame; /* the last one read; of Y4M, its data is in planes */
	struct y4m y4m;         /* zeros for raw pixels */
	unsigned long long count;

	int fd;
	enum lcd_format raw_format;    /* as it is in the file */
	char ahead[sizeof(Y4M_MAGIC)]; /* what was read in search of the header */
	size_t ahead_size;
	uint8_t *data;
	size_t size; /* of a frame in the file */
};

/* ffmpeg's names for the raw formats, by enum lcd_format, and then NULL. */
extern const char *const video_format_names[];

/* raw gives the format and size for a video with no header. Finish the video even if this fails. */
int video_init(struct video *video, int fd, struct lcd_frame raw, struct error *error);
void video_finish(struct video *video);

/* Waits for the next frame. Returns -ENODATA after the last. */
int video_next(struct video *video, struct error *error);

/* A part of a frame of raw pixels whose rows are not padded. */
struct lcd_frame video_crop(struct lcd_frame frame, struct lcd_rect part);
