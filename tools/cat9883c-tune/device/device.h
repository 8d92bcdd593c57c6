/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The capture device. Functions that return int return a status, and describe
 * a failure in the error that was given to device_open().
 */
#ifndef TUNE_DEVICE_H
#define TUNE_DEVICE_H

#include <signal.h>

#include "controls.h"
#include "picture.h"

/*
 * How many damaged frames to sit out: those that follow a change of the PLL, or
 * just enough to learn that the timings do not fit.
 */
#define PATIENCE	30
#define SHORT_PATIENCE	3

struct device;

struct device_options {
	const char *video;
	const char *subdev;	/* for what the video node does not pass on, or NULL */
	int settle;		/* frames that a change may take to show */
	const sig_atomic_t *stop;	/* ends any wait once it is set */
};

struct limits {
	double min_clock, max_clock;
	int min_width, max_width, min_height, max_height;
	int max_right, max_bottom;	/* where a window has to end; 0 for anywhere */
	bool after_vsync;		/* the host counts lines from the end of the source's Vsync */
};

struct shot {
	struct frame frame;	/* valid until the next call that captures or sets timings */
	double time;		/* in seconds */
	unsigned int sequence;
};

enum query {
	QUERY_FOUND,
	QUERY_UNKNOWN,
	QUERY_NO_SIGNAL,
	QUERY_UNSETTLED,
};

int device_open(struct device **device, const struct device_options *options, struct error *error);
void device_close(struct device *device);

/* Fails with ERR_BUSY if another program captures or tunes. */
int device_claim(struct device *device);

/* Whether another program has buffers. */
bool device_is_busy(struct device *device);

/* Stops capturing and puts the pixel format back. */
void device_release(struct device *device);

const struct limits *device_limits(const struct device *device);
int device_get(struct device *device, enum control control, int *value);
int device_set(struct device *device, enum control control, int value);
int device_default(const struct device *device, enum control control);

int device_get_timings(struct device *device, struct v4l2_bt_timings *bt);
int device_set_timings(struct device *device, const struct v4l2_bt_timings *bt);
int device_query(struct device *device, enum query *answer, struct v4l2_bt_timings *bt);
bool device_listed_timings(struct device *device, int index, struct v4l2_bt_timings *bt);

/*
 * The next frame that shows all changes so far. Fails with ERR_SIGNAL if none
 * comes, or after @patience damaged ones.
 */
int device_capture(struct device *device, int patience, struct shot *shot);

/* All frames taken from the driver, including those that were thrown away. */
int device_frames_used(const struct device *device);

int device_sleep(struct device *device, int ms);

/* Waits up to @ms for a source change event. Without events, it only waits. */
int device_wait_event(struct device *device, int ms, bool *changed);

#endif
