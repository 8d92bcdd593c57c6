// SPDX-License-Identifier: GPL-2.0
/*
 * --follow: a job for each new source, and from then on a review every few seconds.
 * No buffers are held in between, and none are taken while another program has the node open.
 */
#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "detect.h"
#include "follow.h"
#include "report.h"

#define TICK_MS		200
/* A pipeline frees its buffers while it renegotiates, and would fail if they were taken. */
#define GRACE_SECONDS	2.0
/* The pause before a review or another try doubles each time, up to these. */
#define FIRST_PAUSE	1.0
#define REVIEW_PAUSE	4.0
#define RETRY_PAUSE	16.0
/* Another machine on a switch box may differ by no more than this, and cause no event. */
#define OTHER_RATE	0.001
#define OTHER_TICKS	4

enum state {
	NO_SIGNAL,
	NEW_SOURCE,	/* a job is due, or is to be tried again */
	WAITING,	/* for another program to let the job finish */
	SETTLED,	/* reviews are due */
};

struct follower {
	struct device *device;
	const struct options *options;
	struct error *error;
	enum state state;
	struct signal signal;
	int other_ticks;		/* in a row, with another rate than the signal's */
	double due, pause;		/* in seconds */
	double grace_ends;
	bool opener_seen;		/* the program that had the buffers opened the node since */
	bool has_applied;		/* settings for any source */
	struct request request;		/* of the last job */
	struct outcome last;		/* when SETTLED */
	struct v4l2_bt_timings theirs;	/* when WAITING, the other program's timings */
	struct error reported;		/* the last failure with this source */
	struct stat profile;		/* after the last job */
};

static void say(const struct follower *follower, const char *text)
{
	if (!follower->options->quiet)
		report_progress("follow", text);
}

static void enter(struct follower *follower, enum state state, double pause)
{
	if (state != follower->state && state == NO_SIGNAL)
		say(follower, "no signal");
	if (state != follower->state && state == WAITING)
		say(follower, "waiting for the other program to close the device");
	follower->state = state;
	follower->pause = pause;
	follower->due = seconds_now() + pause;
}

static double longer_pause(const struct follower *follower, double longest)
{
	return fmin(fmax(2 * follower->pause, FIRST_PAUSE), longest);
}

static enum access find_access(struct follower *follower)
{
	double open_for = device_open_elsewhere(follower->device), now = seconds_now();

	if (device_is_busy(follower->device)) {
		follower->grace_ends = now + GRACE_SECONDS;
		follower->opener_seen = open_for >= 0;
	} else if (follower->opener_seen && open_for < 0) {
		follower->grace_ends = now;
	}
	if (now < follower->grace_ends || (open_for >= 0 && open_for < GRACE_SECONDS))
		return ACCESS_CONTROLS;
	return open_for < 0 && device_has_frames(follower->device) ? ACCESS_FRAMES : ACCESS_TIMINGS;
}

static bool is_due(struct follower *follower, enum access access)
{
	struct v4l2_bt_timings bt;

	switch (follower->state) {
	case NEW_SOURCE:
		return seconds_now() >= follower->due;
	case WAITING:
		return access > follower->request.access ||
		       (access == ACCESS_FRAMES && seconds_now() >= follower->due) ||
		       (!device_get_timings(follower->device, &bt) &&
			!timings_equal(&bt, &follower->theirs));
	case SETTLED:
		return seconds_now() >= follower->due && !follower->options->dry_run &&
		       (access == ACCESS_FRAMES ||
			(access == ACCESS_TIMINGS && !follower->request.reviews));
	default:
		return false;
	}
}

/* Whether the file was written since the last call. */
static bool profile_changed(struct follower *follower)
{
	struct stat old = follower->profile, *now = &follower->profile;

	if (!follower->options->load || stat(follower->options->load, now))
		memset(now, 0, sizeof(*now));
	return now->st_ino != old.st_ino || now->st_size != old.st_size ||
	       memcmp(&now->st_mtim, &old.st_mtim, sizeof(old.st_mtim));
}

static void after_success(struct follower *follower, const struct outcome *outcome)
{
	follower->has_applied = true;
	follower->request.stale = false;
	follower->request.host_waits = follower->request.access < ACCESS_FRAMES;
	follower->request.reviews += follower->state == SETTLED;
	*follower->reported.text = '\0';
	if (outcome->unchanged) {
		follower->last.phase_checked |= outcome->phase_checked;
		enter(follower, SETTLED, longer_pause(follower, REVIEW_PAUSE));
		return;
	}
	report(follower->options, outcome);
	follower->last = *outcome;
	enter(follower, outcome->timings_wait ? WAITING : SETTLED, FIRST_PAUSE);
}

static void after_failure(struct follower *follower, const struct outcome *outcome)
{
	if (outcome->status == ERR_BUSY) {
		enter(follower, outcome->unchanged ? SETTLED : WAITING, FIRST_PAUSE);
		return;
	}
	/* Machines start with a black screen, and games move, so it is worth trying on. */
	if (strcmp(follower->reported.text, outcome->error->text))
		report(follower->options, outcome);
	follower->reported = *outcome->error;
	follower->request.stale = false;
	enter(follower, NEW_SOURCE, longer_pause(follower, RETRY_PAUSE));
}

static int run_job(struct follower *follower, enum access access)
{
	struct request *request = &follower->request;
	struct outcome outcome;
	int status;

	request->access = access;
	request->review = follower->state == SETTLED ? &follower->last : NULL;
	status = job_run(follower->device, follower->options, request, &outcome, follower->error);
	if (status == ERR_INTERRUPTED)
		return status;
	if (*outcome.saved)
		profile_changed(follower);
	if (status)
		after_failure(follower, &outcome);
	else
		after_success(follower, &outcome);
	if (follower->state == WAITING)
		device_get_timings(follower->device, &follower->theirs);
	return OK;
}

static bool is_other_source(struct follower *follower, const struct signal *signal)
{
	const struct signal *known = &follower->signal;

	if (signal->rate && known->rate && fabs(signal->rate / known->rate - 1) > OTHER_RATE)
		follower->other_ticks++;
	else
		follower->other_ticks = 0;
	return !signal_same(signal, known) || follower->other_ticks >= OTHER_TICKS;
}

static int watch_source(struct follower *follower, bool event)
{
	bool edited = profile_changed(follower);
	struct signal signal;
	int status = detect_read(follower->device, &signal);

	/* A fault on the bus passes, and a device that is gone does not come back. */
	if (status)
		return status == ERR_DEVICE ? status : OK;
	if (is_other_source(follower, &signal) || event)
		follower->request.stale = follower->has_applied;
	else if (!edited)
		return OK;

	follower->signal = signal;
	follower->other_ticks = 0;
	follower->request.reviews = 0;
	*follower->reported.text = '\0';
	enter(follower, signal.sync == SYNC_NONE ? NO_SIGNAL : NEW_SOURCE, 0);
	return OK;
}

int follow(struct device *device, const struct options *options, struct error *error)
{
	struct follower follower = {
		.device = device, .options = options, .error = error, .state = NEW_SOURCE,
	};
	struct v4l2_bt_timings unused;
	bool event = true;
	enum query answer;
	int status = device_query(device, &answer, &unused);

	while (!status) {
		enum access access = find_access(&follower);

		status = watch_source(&follower, event);
		if (!status && is_due(&follower, access) && !device_is_being_tuned(device))
			status = run_job(&follower, access);
		status = status ?: device_wait_event(device, TICK_MS, &event);
	}
	/* That is how following ends. A job that was cut short has put its settings back. */
	return status == ERR_INTERRUPTED ? OK : status;
}
