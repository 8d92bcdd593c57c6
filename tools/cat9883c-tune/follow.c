// SPDX-License-Identifier: GPL-2.0
/* --follow: a job for every change of the source. No buffers are held in between. */
#include "detect.h"
#include "job.h"

#define TICK_MS		1000
/* Machines start with a black screen. Each try keeps others from capturing, so they are few. */
#define PICTURE_RETRIES	4

struct follower {
	struct device *device;
	const struct options *options;
	struct error *error;
	struct signal signal;	/* at the last look */
	int due;		/* ticks until the next job, or -1 for none */
	int retries;
	bool waiting;		/* for another program to let go */
};

static void say(const struct follower *follower, const char *text)
{
	if (!follower->options->quiet)
		report_progress("follow", text);
}

/* Returns a status only if following cannot go on. */
static int run_job(struct follower *follower)
{
	struct outcome outcome;
	int status;

	if (follower->waiting) {
		if (device_claim(follower->device) == ERR_BUSY)
			return OK;
		device_release(follower->device);
	}
	status = job_run(follower->device, follower->options, &outcome, follower->error);
	if (status == ERR_INTERRUPTED || status == ERR_DEVICE)
		return status;
	report(follower->options, &outcome);

	follower->waiting = status == ERR_BUSY || outcome.timings_wait;
	follower->due = follower->waiting ? 0 : -1;
	if (follower->waiting)
		say(follower, "waiting for the other program to free its buffers");
	else if (status && status != ERR_PROFILE && follower->retries < PICTURE_RETRIES)
		follower->due = 2 << follower->retries++;
	return OK;
}

static int look(struct follower *follower, bool changed)
{
	struct signal signal;
	int status = detect_read(follower->device, &signal);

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
