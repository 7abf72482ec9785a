/* A thread for jobs that wait for the disk, so that neither the loop nor the panel has to. */
#pragma once

#include <pthread.h>

#include "refresh/job.h"

/* The thread exists only while it has a job. */
struct worker {
	int done_fd;
	pthread_t thread;
	struct job *running;
	struct job_list queued;
	bool threadless; /* the job in hand has failed for want of a thread */
};

/* Returns a negative errno. Finish it even if this fails. */
int worker_init(struct worker *worker);

/* It must have no jobs left. */
void worker_finish(struct worker *worker);

/* Like refresh_submit(). Jobs run one at a time and in order, and get NULL for the panel. */
void worker_submit(struct worker *worker, struct job *job);
bool worker_cancel(struct worker *worker, struct job *job);

/* Waits for the job in hand, so call it when done_fd is readable. NULL if there is none. */
struct job *worker_take_done(struct worker *worker);
