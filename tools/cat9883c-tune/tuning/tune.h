/* SPDX-License-Identifier: GPL-2.0 */
/* Tuning a device to the source that it sees. */
#ifndef TUNE_TUNE_H
#define TUNE_TUNE_H

#include "clock.h"
#include "device.h"
#include "machines.h"

#define MAX_NOTES	8

enum step {
	STEP_MODE	= BIT(0),
	STEP_CLOCK	= BIT(1),
	STEP_PHASE	= BIT(2),
	STEP_POSITION	= BIT(3),
	STEP_LEVELS	= BIT(4),
	ALL_STEPS	= BIT(5) - 1,
};

struct tune_options {
	unsigned int steps;
	bool trust_outline;	/* take whatever is lit for the picture */
	const struct machines *machines;	/* or NULL */
	void (*progress)(const char *step, const char *text);
};

struct tune_result {
	struct signal signal;
	struct source_info source;
	struct v4l2_bt_timings fallback;	/* for this signal after a failure, or zeroed */
	int phase_window;	/* 0 when the phase was not measured */
	const char *note[MAX_NOTES];
	int notes;
};

/* Leaves the device tuned. After a failure its settings are the caller's to restore. */
int tune(struct device *device, const struct tune_options *options, struct tune_result *result,
	 struct error *error);

/*
 * Whether the picture's edges lie on the pixels of the settings in force, which
 * are @oversampling clocks wide (0 if unknown). It changes only the phase, and
 * puts that back.
 */
int tune_verify(struct device *device, int oversampling, enum clock_fit *fit, struct error *error);

/*
 * Joins what the present picture shows with @source, which describes the
 * settings in force, and leaves those as they are or better. @improved says
 * that the settings or @source changed. After a failure the settings are the
 * caller's to restore.
 */
int tune_refine(struct device *device, const struct tune_options *options,
		struct source_info *source, bool *improved, struct error *error);

#endif
