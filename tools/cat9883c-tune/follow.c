// SPDX-License-Identifier: GPL-2.0
/* --follow: a job for every change of the source. No buffers are held in between. */
#include "detect.h"
#include "job.h"

#define TICK_MS		500
/* A pipeline frees its buffers while it renegotiates, and would fail if they were taken. */
#define GRACE_TICKS	4
/* Machines start with a black screen. Each try keeps others from capturing, so they are few. */
#define RETRIES		4
#define FIRST_RETRY	4

struct follower {
	struct device *device;
	const struct options *options;
	struct error *error;
	struct signal signal;		/* at the last look */
	int due;			/* ticks until the next job, or -1 for none */
	int retries;
	int grace;			/* ticks for which another program keeps the device */
	bool waiting;			/* a job did what it could beside that program... */
	struct v4l2_bt_timings theirs;	/* ...when it had these timings */
};

static void say(const struct follower *follower, const char *text)
{
	if (!follower->options->quiet)
		report_progress("follow", text);
}

static bool nothing_new(struct follower *follower)
{
	struct v4l2_bt_timings bt;

	return follower->waiting && follower->grace && !device_get_timings(follower->device, &bt) &&
	       timings_equal(&bt, &follower->theirs);
}

/* Returns a status only if following cannot go on. */
static int run_job(struct follower *follower)
{
	struct outcome outcome;
	int status;

	if (nothing_new(follower))
		return OK;
	status = job_run(follower->device, follower->options, follower->grace, &outcome,
			 follower->error);
	if (status == ERR_INTERRUPTED || status == ERR_DEVICE)
		return status;
	if (status != ERR_BUSY || !follower->waiting)
		report(follower->options, &outcome);

	if (status == ERR_BUSY || outcome.timings_wait) {
		if (!follower->waiting)
			say(follower, "waiting for the other program to free its buffers");
		follower->waiting = true;
		follower->theirs = outcome.before.bt;
	} else if (status && status != ERR_PROFILE && follower->retries < RETRIES) {
		follower->due = FIRST_RETRY << follower->retries++;
	} else {
		follower->due = -1;
	}
	return OK;
}

static int look(struct follower *follower, bool changed)
{
	struct signal signal;
	int status = detect_read(follower->device, &signal);

	follower->grace = device_is_busy(follower->device) ? GRACE_TICKS :
							     imax(follower->grace - 1, 0);
	if (status)
		return status == ERR_DEVICE ? status : OK;
	if (!changed && signal_same(&signal, &follower->signal))
		return OK;

	follower->signal = signal;
	follower->retries = 0;
	follower->waiting = false;
	follower->due = signal.sync == SYNC_NONE ? -1 : 0;
	if (signal.sync == SYNC_NONE)
		say(follower, "no signal");
	return OK;
}

int follow(struct device *device, const struct options *options, struct error *error)
{
	struct follower follower = { .device = device, .options = options, .error = error };
	struct v4l2_bt_timings unused;
	bool changed = true;
	enum query answer;
	int status = device_query(device, &answer, &unused);

	while (!status) {
		status = look(&follower, changed);
		if (!status && follower.due == 0)
			status = run_job(&follower);
		else if (follower.due > 0)
			follower.due--;
		if (status)
			break;
		status = device_wait_event(device, TICK_MS, &changed);
		/* Between jobs, that is how following ends. */
		if (status == ERR_INTERRUPTED)
			return OK;
	}
	return status;
}
