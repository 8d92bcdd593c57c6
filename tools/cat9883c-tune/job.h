/* SPDX-License-Identifier: GPL-2.0 */
/* One piece of work on a device: all of it happens, or none. */
#ifndef TUNE_JOB_H
#define TUNE_JOB_H

#include "options.h"
#include "profile.h"

/* What a job may do beside other programs, from least to most. */
enum access { ACCESS_CONTROLS, ACCESS_TIMINGS, ACCESS_FRAMES };

struct outcome {
	int status;
	struct error *error;
	struct settings before, after;
	struct tune_result result;
	struct layout layout;		/* of the host's buffers; zeroed if they hold the picture */
	char video[PATH_MAX], node[PATH_MAX];	/* for frames, and for settings */
	char loaded[NAME_SIZE], saved[NAME_SIZE];
	struct error refusal;		/* of tuning, where the job went on without it */
	int frames;
	bool timings_wait;		/* the device is busy, and only the controls were set */
	bool unchanged;			/* a review found nothing to improve */
	bool phase_checked;		/* since the source was plugged in */
};

struct request {
	enum access access;
	bool stale;			/* the settings in force were made for another source */
	bool host_waits;		/* it could not be set up for this source so far */
	const struct outcome *review;	/* of the job whose result is to be checked, or NULL */
	int reviews;			/* of that source so far */
};

/* For job.c, and the files that do a part of its work. */
struct job {
	struct device *device;
	const struct options *options;
	struct request request;
	struct outcome *outcome;
	struct error *error;
	struct profile profile;
	struct settings fallback;	/* to leave after a failure */
	struct v4l2_bt_timings answer;	/* of the driver's query, or zeroed */
	bool rate_is_rough;		/* it comes from the timestamps of frames */
	bool worth_saving;
};

/* @error is the device's. Returns @outcome->status. */
int job_run(struct device *device, const struct options *options, const struct request *request,
	    struct outcome *outcome, struct error *error);

#endif
