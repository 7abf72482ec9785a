/* The requests that read: pixels from the panel or from the daemon's record, and the panel's ID. */
#include "memfile.h"
#include "rect.h"
#include "requests.h"

/* A read goes in strips of whole rows with about this many pixels. Updates pass between them. */
#define STRIP_PIXELS 256

struct read_task {
	struct task task;
	struct wire_rect area; /* on the screen */
	int rotation;          /* under which the first strip was read */
	int rows_read;
	uint16_t pixels[];
};

static size_t area_size(struct wire_rect area)
{
	return sizeof(uint16_t) * area.width * area.height;
}

/* From the client's coordinates to the screen's. */
static int take_area(struct call *call, struct wire_rect *area)
{
	const struct surface *base = &call->server->screen.base;
	const struct wire_rect asked = call->body->rects[0];

	*area = asked;
	if (!rect_is_inside(asked, call->surface->width, call->surface->height))
		return error_set(&call->error, -EINVAL,
		                 "the area of %dx%d at %d,%d is not within the %s of %dx%d",
		                 asked.width, asked.height, asked.x, asked.y,
		                 call->layer ? "layer" : "screen", call->surface->width,
		                 call->surface->height);
	if (call->layer)
		*area = rect_move(asked, call->layer->record->settings.box.x,
		                  call->layer->record->settings.box.y);
	if (!rect_is_inside(*area, base->width, base->height))
		return error_set(
			&call->error, -EINVAL,
			"the layer's area of %dx%d at %d,%d reaches beyond the screen of %dx%d",
			asked.width, asked.height, asked.x, asked.y, base->width, base->height);
	return call_check_may_get_file(call);
}

static int answer_with_pixels(struct answer *answer, struct wire_rect area, const uint16_t *pixels,
                              struct error *error)
{
	size_t size = area_size(area);

	answer->fd = memfile_create("tftd-pixels", size, error);
	if (answer->fd < 0)
		return answer->fd;
	return pwrite(answer->fd, pixels, size, 0) == (ssize_t)size ? 0 : error_no_memory(error);
}

static int read_strip(struct job *job, struct panel *panel)
{
	struct read_task *task = (struct read_task *)job;
	struct panel_screen screen = panel_get_screen(panel);
	struct wire_rect area = task->area;
	int rows = MIN(DIV_ROUND_UP(STRIP_PIXELS, area.width), area.height - task->rows_read);
	int top = area.y + task->rows_read;
	int r;

	if (task->rows_read == 0)
		task->rotation = screen.rotation;
	if (screen.rotation != task->rotation || !rect_is_inside(area, screen.width, screen.height))
		return error_set(&job->error, -ESTALE,
		                 "the screen was rotated before it could be read");
	r = panel_read(panel,
	               (struct window){ area.x, area.x + area.width - 1, top, top + rows - 1 },
	               task->pixels + (size_t)task->rows_read * area.width, &job->error);
	if (r < 0)
		return r;
	task->rows_read += rows;
	if (task->rows_read < area.height)
		return JOB_AGAIN;
	return answer_with_pixels(&task->task.answer, area, task->pixels, &job->error);
}

int serve_read_pixels(struct call *call)
{
	struct read_task *task;
	struct wire_rect area;
	int r = take_area(call, &area);

	if (r < 0)
		return r;
	task = task_create(sizeof(*task) + area_size(area), JOB_USE_PANEL, read_strip);
	if (!task)
		return error_no_memory(&call->error);
	task->area = area;
	return call_defer(call, &task->task);
}

int serve_copy_picture(struct call *call)
{
	AUTO_FREE uint16_t *pixels = NULL;
	struct wire_rect area;
	int r = take_area(call, &area);

	if (r < 0)
		return r;
	pixels = malloc(area_size(area));
	if (!pixels)
		return error_no_memory(&call->error);
	screen_copy(&call->server->screen, area, pixels);
	return answer_with_pixels(&call->answer, area, pixels, &call->error);
}

static int read_id(struct job *job, struct panel *panel)
{
	struct report *report = ((struct task *)job)->answer.report;
	struct identity identity;
	int r = panel_read_id(panel, &identity, &job->error);

	if (r == 0) {
		report_text(report, "id", "%04X", identity.id);
		report_text(report, "name", "%s", identity.name ?: "unknown");
	}
	return r;
}

int serve_read_id(struct call *call)
{
	return call_defer(call, task_create(sizeof(struct task), JOB_USE_PANEL, read_id));
}
