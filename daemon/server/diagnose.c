/* REQUEST_DIAGNOSE: runs the doctor within the running daemon. */
#include <inttypes.h>

#include "doctor/doctor.h"
#include "requests.h"

#define FIND_SPEED 1u /* LCD_DIAGNOSE_FIND_SPEED */
#define REPORT 2u     /* LCD_DIAGNOSE_REPORT */

struct diagnosis_task {
	struct task task;
	struct doctor_request request;
};

/* Adds what the tests cannot see: why the screen is dark just now, and earlier resets. */
static void describe_state(const struct server *server, const struct health_status *status,
                           struct report *report)
{
	struct output_state state = screen_get_state(&server->screen);

	if (!state.power)
		report_text(report, FINDING_NOTE,
		            "the panel has been put to sleep; wake it with 'ili-cli power on'");
	if (state.brightness == 0)
		report_text(report, FINDING_NOTE,
		            "the backlight is turned off; light it with 'ili-cli backlight 100'");
	if (server->screen.is_idle)
		report_text(report, FINDING_NOTE,
		            "the screen is dark until the next touch, by backlight.idle_seconds");
	if (status->repairs > 0)
		report_text(
			report, FINDING_NOTE,
			"the panel has lost its settings %" PRIu64
			" time%s since tftd started; if that goes on, check its supply and the RESET wire",
			status->repairs, status->repairs == 1 ? "" : "s");
}

static int diagnose(struct job *job, UNUSED struct panel *panel)
{
	struct diagnosis_task *task = (struct diagnosis_task *)job;

	doctor_diagnose(&task->request, task->task.answer.report);
	return 0;
}

int serve_diagnose(struct call *call)
{
	const struct server *server = call->server;
	struct health_status status = refresh_get_status(server->refresh).health;
	struct report *report = call->answer.report;
	unsigned int flags = call->body->value;
	struct diagnosis_task *task;

	if (flags & ~(FIND_SPEED | REPORT))
		return error_set(
			&call->error, -EINVAL,
			"this tftd does not know the diagnosis flags %#x; upgrade it, or restart it after an upgrade",
			flags & ~(FIND_SPEED | REPORT));
	task = task_create(sizeof(*task), JOB_TAKE_BUS, diagnose);
	if (!task)
		return error_no_memory(&call->error);
	task->request = (struct doctor_request){
		.host = server->host,
		.module = &server->config->module,
		.find_speed = flags & FIND_SPEED,
		.measure = flags & REPORT,
		.answered_before = status.panel.identity.answered,
		.driven_as = status.panel.controller,
	};

	/* Collect the event loop's findings before the refresh thread takes the job. */
	if (flags & REPORT)
		doctor_list_settings(server->config, report);
	doctor_describe_config(server->config, report);
	describe_state(server, &status, report);
	doctor_describe_touch(server->touch, report);
	doctor_describe_buttons(server->buttons, report);
	return call_defer(call, &task->task);
}
