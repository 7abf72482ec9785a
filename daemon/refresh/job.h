/* Work for another thread. */
#pragma once

#include <stdbool.h>
#include <sys/queue.h>

#include "error.h"

struct panel;

enum job_kind {
	JOB_WAIT,           /* ends once all that was wanted before it has been sent to the panel */
	JOB_WAIT_FOR_LIGHT, /* the same, and fails if the backlight cannot be set */
	JOB_USE_PANEL,      /* then runs with the panel */
	JOB_TAKE_BUS, /* runs with the panel closed, even a broken one; ends after the repaint */
};

/* run() returns this to be called again, so that a long job does not hold up the picture. */
#define JOB_AGAIN 1

/*
 * A job is embedded in a struct that holds all its inputs and results. run() must use nothing else
 * that can change, because the client that asked may have gone.
 */
struct job {
	enum job_kind kind;
	int (*run)(struct job *job, struct panel *panel);

	int status;
	struct error error;

	TAILQ_ENTRY(job) link;
};

TAILQ_HEAD(job_list, job);

static inline bool job_list_remove(struct job_list *list, struct job *job)
{
	struct job *listed = TAILQ_FIRST(list);

	while (listed && listed != job)
		listed = TAILQ_NEXT(listed, link);
	if (listed)
		TAILQ_REMOVE(list, job, link);
	return listed != NULL;
}
