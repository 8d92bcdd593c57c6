/* SPDX-License-Identifier: GPL-2.0 */
/* Tuning a device to the source that it sees. */
#ifndef TUNE_TUNE_H
#define TUNE_TUNE_H

#include "device.h"

#define MAX_NOTES	6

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
	void (*progress)(const char *step, const char *text);
};

struct tune_result {
	struct signal signal;
	int oversampling;	/* 0 when the clock was not measured */
	int phase_window;	/* 0 when the phase was not measured */
	const char *note[MAX_NOTES];
	int notes;
};

/* Leaves the device tuned. After a failure its settings are the caller's to restore. */
int tune(struct device *device, const struct tune_options *options, struct tune_result *result,
	 struct error *error);

#endif
