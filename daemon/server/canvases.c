#include "canvases.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>

#include "memfile.h"

/* How long the shared canvas waits for the last run's clients. A later one gets a new canvas. */
#define AWAITED_NS (60 * NS_PER_SECOND)

static void catch_up(struct canvas *canvas, struct surface *surface)
{
	memcpy(canvas->pixels, surface->pixels,
	       sizeof(uint16_t) * surface->width * surface->height);
	surface_attach(surface, canvas);
}

int canvas_renew(struct canvas *canvas, struct surface *surface, int side, struct error *error)
{
	void *memory;
	int fd = memfile_create_mapped("tftd-canvas", canvas_file_size(side), &memory, error);

	if (fd < 0)
		return fd;
	canvas_finish(canvas);
	*canvas = (struct canvas){ .pixels = memory, .side = side };
	catch_up(canvas, surface);
	return fd;
}

void canvas_finish(struct canvas *canvas)
{
	surface_detach(canvas);
	if (canvas->pixels)
		munmap(TAKE(canvas->pixels), canvas_file_size(canvas->side));
}

void canvas_confirm(struct canvas *canvas)
{
	__atomic_store_n(canvas_retired_flag(canvas->pixels, canvas->side), 0, __ATOMIC_RELAXED);
}

void shared_canvas_init(struct shared_canvas *shared, struct screen *screen,
                        struct passed_fds *passed)
{
	struct canvas *canvas = &shared->canvas;

	*shared = (struct shared_canvas){ .canvas.side = screen->side,
		                          .fd = TAKE_FD(passed->canvas) };
	canvas->pixels = memfile_map(shared->fd, canvas_file_size(screen->side));
	if (!canvas->pixels || *canvas_retired_flag(canvas->pixels, screen->side))
		return;
	if (!screen->resumed) {
		canvas_retire(canvas);
		return;
	}
	surface_attach(&screen->base, canvas);
	shared->serial = screen->base.serial;
	shared->awaited_until_ns = monotonic_ns() + AWAITED_NS;
}

void shared_canvas_finish(struct shared_canvas *shared)
{
	canvas_finish(&shared->canvas);
	if (shared->fd >= 0)
		close(TAKE_FD(shared->fd));
}

int shared_canvas_open(struct shared_canvas *shared, struct screen *screen, struct error *error)
{
	int fd;

	if (shared->serial != screen->base.serial) {
		fd = canvas_renew(&shared->canvas, &screen->base, screen->side, error);
		if (fd < 0)
			return fd;
		close_cleanup(&shared->fd);
		shared->fd = fd;
		shared->serial = screen->base.serial;
		shared->awaited_until_ns = 0;
		fd_store_put(STORED_CANVAS, fd);
	} else if (!shared->canvas.surface) {
		catch_up(&shared->canvas, &screen->base);
	}
	canvas_confirm(&shared->canvas);
	fd = fcntl(shared->fd, F_DUPFD_CLOEXEC, 0);
	return fd < 0 ? error_set(error, negative_errno(), "tftd cannot pass the canvas: %m") : fd;
}

void shared_canvas_prune(struct shared_canvas *shared)
{
	if (shared->canvas.surface && shared->users == 0 &&
	    monotonic_ns() >= shared->awaited_until_ns)
		canvas_retire(&shared->canvas);
}
