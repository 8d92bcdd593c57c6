/* SPDX-License-Identifier: GPL-2.0 */
/* One run of the program against a device: all of it happens, or none. */
#ifndef TUNE_JOB_H
#define TUNE_JOB_H

#include "profile.h"
#include "tune.h"

struct options {
	struct device_options device;
	struct tune_options tune;
	const char *load, *save, *check;
	const char *name;		/* of the section, or NULL for the source's */
	struct v4l2_bt_timings mode;	/* from --modeline, or zeroed */
	bool follow, dry_run, json, quiet;
};

struct outcome {
	int status;
	struct error *error;
	struct settings before, after;
	struct tune_result result;
	char loaded[NAME_SIZE], saved[NAME_SIZE];
	int frames;
	bool timings_wait;	/* the device is busy, and only the controls were set */
};

/*
 * With @guest it leaves the buffers and timings to another program, even if that
 * lets go of them for a moment. @error is the device's. Returns @outcome->status.
 */
int job_run(struct device *device, const struct options *options, bool guest,
	    struct outcome *outcome, struct error *error);

/* Runs a job for each change of the source, until interrupted. */
int follow(struct device *device, const struct options *options, struct error *error);

void report(const struct options *options, const struct outcome *outcome);
void report_progress(const char *step, const char *text);

#endif
