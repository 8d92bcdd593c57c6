/* SPDX-License-Identifier: GPL-2.0 */
/* Measuring the signal. */
#ifndef TUNE_DETECT_H
#define TUNE_DETECT_H

#include "device.h"
#include "modes.h"

/* What the driver measures, as it stands. The sync is SYNC_NONE without a signal. */
int detect_read(struct device *device, struct signal *signal);

/* The same once it has settled. @found is the query's answer, with no clock for an unknown mode. */
int detect_wait(struct device *device, struct signal *signal, struct v4l2_bt_timings *found,
		struct error *error);

/* Measures from frames what the driver could not. This changes timings and controls. */
int detect_complete(struct device *device, struct signal *signal, struct error *error);

/* The known modes that fit @signal, with those like @found first. */
void detect_modes(struct device *device, const struct machines *machines,
		  const struct signal *signal, const struct v4l2_bt_timings *found,
		  struct modes *modes);

/* Whether two readings can be of one source. */
bool signal_same(const struct signal *a, const struct signal *b);

#endif
