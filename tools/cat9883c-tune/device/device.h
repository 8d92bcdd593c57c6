/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The capture device. Functions that return int return a status, and describe
 * a failure in the error that was given to device_open().
 */
#ifndef TUNE_DEVICE_H
#define TUNE_DEVICE_H

#include <signal.h>

#include "controls.h"
#include "layout.h"

/*
 * How many damaged frames to sit out: those that follow a change of the PLL, or
 * just enough to learn that the timings do not fit.
 */
#define PATIENCE	30
#define SHORT_PATIENCE	3

#define DEVICE_NAME_SIZE 64

struct device;

struct device_options {
	const char *video;	/* NULL to find it */
	const char *subdev;	/* the digitiser's own node; NULL to find it */
	int settle;		/* frames that a change may take to show */
	const sig_atomic_t *stop;	/* ends any wait once it is set */
	bool shared;		/* give way to any program that opens a node */
};

struct limits {
	double min_clock, max_clock;
	int min_width, max_width, min_height, max_height;
	int max_right, max_bottom;	/* where a window has to end; 0 for anywhere */
	bool after_vsync;		/* the host counts lines from the end of Vsync */
	bool ypbpr_only;		/* the bus is too narrow for RGB */
};

struct shot {
	struct frame frame;	/* valid until the next call that captures or sets timings */
	double time;		/* in seconds */
	unsigned int sequence;
	const uint8_t *buffer;	/* that the frame is in, for its colours */
	const struct layout *layout;
};

enum query {
	QUERY_FOUND,
	QUERY_UNKNOWN,
	QUERY_NO_SIGNAL,
	QUERY_UNSETTLED,
};

int device_open(struct device **device, const struct device_options *options, struct error *error);
void device_close(struct device *device);

/* False on a converter. */
bool device_has_frames(const struct device *device);

/* These describe why there can be no frames: on a converter, or beside another program. */
int device_need_frames(struct device *device);
int device_busy_failure(struct device *device);

/* NULL on a converter. */
const char *device_video_path(const struct device *device);

/* The node that takes the timings and the controls. */
const char *device_settings_path(const struct device *device);

/* The kernel's name for the digitiser, such as "cat9883c 0-004c". It outlasts a reboot. */
void device_name(const struct device *device, char name[DEVICE_NAME_SIZE]);

/*
 * Fails with ERR_BUSY if another program captures or tunes. On a shared device,
 * any call can fail so from here to device_release(). The settings are then back
 * at what they were at the claim, or at the last device_publish().
 */
int device_claim(struct device *device);
int device_publish(struct device *device);

/* Stops capturing. Unless the host was set up to stay, its format is back. */
void device_release(struct device *device);

/*
 * These set the host up to stay: to deliver as little but the picture as it can,
 * in the pixel format that it had; or to deliver all that the digitiser sends.
 * @layout is zeroed if the host sees to the first by itself.
 */
int device_leave_picture(struct device *device, struct layout *layout);
int device_leave_frame(struct device *device, struct layout *layout);

/* Whether another program has buffers, and whether another has claimed the device. */
bool device_is_busy(struct device *device);
bool device_is_being_tuned(struct device *device);

/* If others have a shared device's video node open, the seconds since it last was opened; or -1. */
double device_open_elsewhere(struct device *device);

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
 * comes, or after @patience damaged ones. With interlace it has both fields.
 */
int device_capture(struct device *device, int patience, struct shot *shot);

/* All frames taken from the driver, including those that were thrown away. */
int device_frames_used(const struct device *device);

int device_sleep(struct device *device, int ms);

/* Waits up to @ms for a source change event. Without events, it only waits. */
int device_wait_event(struct device *device, int ms, bool *changed);

#endif
