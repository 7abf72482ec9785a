#include "mapping.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "last_error.h"
#include "rect.h"

void mapping_finish(struct mapping *mapping)
{
	if (mapping->memory)
		munmap(TAKE(mapping->memory), canvas_file_size(mapping->side));
}

void mapping_acknowledge(struct mapping *mapping)
{
	if (mapping->state == MAPPING_WIPED)
		mapping->state = MAPPING_SHARED;
}

bool mapping_is_outdated(const struct mapping *mapping)
{
	return mapping->state == MAPPING_PLACEHOLDER ||
	       __atomic_load_n(canvas_retired_flag(mapping->memory, mapping->side),
	                       __ATOMIC_RELAXED);
}

/* An fd of -1 gives black memory. The address stays if it can, so that kept pointers stay good. */
static int map(struct mapping *mapping, int fd, int side, int width, int height)
{
	bool in_place = mapping->memory && side == mapping->side;
	int flags =
		(fd < 0 ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED) | (in_place ? MAP_FIXED : 0);
	void *memory = mmap(in_place ? mapping->memory : NULL, canvas_file_size(side),
	                    PROT_READ | PROT_WRITE, flags, fd, 0);

	if (memory == MAP_FAILED)
		return error_set(last_error(), negative_errno(), "cannot map the canvas: %m");
	if (!in_place)
		mapping_finish(mapping);
	mapping->canvas = (struct lcd_canvas){
		.pixels = memory, .width = width, .height = height, .stride = width
	};
	mapping->memory = memory;
	mapping->width = width;
	mapping->height = height;
	mapping->side = side;
	return 0;
}

/*
 * Copies the old canvas, with its unpresented drawing, to the new one. The area that others have
 * presented meanwhile is left out, except for what this client is presenting now, or has ever
 * presented if the daemon has lost the picture.
 */
static bool carry_over(const struct mapping *mapping, int fd, const struct wire_welcome *welcome,
                       enum arrival arrival)
{
	struct wire_rect own =
		arrival == ARRIVAL_PICTURE_LOST ? mapping->presented : mapping->presenting;
	struct wire_rect missed = rect_clip(welcome->changed, mapping->width, mapping->height);
	size_t size = sizeof(uint16_t) * mapping->width * mapping->height;
	uint16_t *fresh = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (fresh == MAP_FAILED)
		return false;

	if (arrival == ARRIVAL_FORKED)
		missed = (struct wire_rect){ 0 };
	/* This canvas had stopped following the picture even before the restart. */
	if (arrival != ARRIVAL_RESIZED && mapping_is_outdated(mapping))
		missed = (struct wire_rect){ 0, 0, mapping->width, mapping->height };
	for (int y = 0, i = 0; y < mapping->height; y++)
		for (int x = 0; x < mapping->width; x++, i++)
			if (rect_holds(own, x, y) || !rect_holds(missed, x, y))
				fresh[i] = mapping->memory[i];
	munmap(fresh, size);
	return true;
}

int mapping_adopt(struct mapping *mapping, int fd, const struct reply_header *header,
                  const struct wire_welcome *welcome, enum arrival arrival)
{
	bool first = !mapping->memory;
	bool is_placeholder = mapping->state == MAPPING_PLACEHOLDER;
	bool same_size = header->width == mapping->width && header->height == mapping->height;
	struct stat file;

	if (fstat(fd, &file) < 0 || welcome->side < MAX(header->width, header->height) ||
	    welcome->side > UINT16_MAX || file.st_size < (off_t)canvas_file_size(welcome->side))
		return error_set(last_error(), -EPROTO, "tftd sent no usable canvas");

	if (first || is_placeholder || file.st_ino != mapping->inode) {
		bool carried = !first && same_size &&
		               (arrival != ARRIVAL_RESIZED || is_placeholder) &&
		               carry_over(mapping, fd, welcome, arrival);
		int r = map(mapping, fd, welcome->side, header->width, header->height);

		if (r < 0)
			return r;
		if (is_placeholder)
			mapping->state = MAPPING_SHARED;
		if (!carried && !first) {
			mapping->state = MAPPING_WIPED;
			mapping->presented = (struct wire_rect){ 0 };
		}
	}
	mapping->inode = file.st_ino;
	mapping->serial = header->canvas_serial;
	return 0;
}

int mapping_use_placeholder(struct mapping *mapping, int width, int height)
{
	int old_width = mapping->width;
	int rows = MIN(height, mapping->height);
	AUTO_FREE uint16_t *old = malloc(sizeof(uint16_t) * old_width * rows);
	int r;

	if (!old)
		return error_no_memory(last_error());
	memcpy(old, mapping->memory, sizeof(uint16_t) * old_width * rows);
	r = map(mapping, -1, MAX(mapping->side, MAX(width, height)), width, height);
	if (r < 0)
		return r;
	for (int y = 0; y < rows; y++)
		memcpy(mapping->memory + y * width, old + y * old_width,
		       sizeof(uint16_t) * MIN(width, old_width));
	mapping->state = MAPPING_PLACEHOLDER;
	mapping->presented = (struct wire_rect){ 0 };
	return 0;
}
