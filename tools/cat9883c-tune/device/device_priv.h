/* SPDX-License-Identifier: GPL-2.0 */
/* What device.c and stream.c share. */
#ifndef TUNE_DEVICE_PRIV_H
#define TUNE_DEVICE_PRIV_H

#include "device.h"

#define WANTED_BUFFERS	3
#define MAX_BUFFERS	VIDEO_MAX_FRAME

struct device_control {
	uint32_t id;
	int fd;
	int min, max, preset;
};

struct mapping {
	uint8_t *data;
	size_t length;
};

struct stream {
	struct mapping buffer[MAX_BUFFERS];
	int buffers;
	int held;		/* the buffer that the caller reads, or -1 */
	bool running;
	bool alternate;		/* a buffer holds one field */
	struct frame layout;
	int offset[MAX_CHANNELS];
	double period;		/* of a buffer, in seconds */
	double changed_at;
	int since_change;	/* buffers taken */
};

struct device {
	struct device_options options;
	struct error *error;
	int video, subdev;
	int timings_fd, events_fd;
	enum v4l2_buf_type type;
	struct limits limits;
	struct device_control control[CONTROLS];
	struct v4l2_format users_format;
	struct v4l2_bt_timings users_timings;
	bool claimed;
	struct stream stream;
	int frames_used;
};

/* Returns 0 or an errno value. */
int device_ioctl(int fd, unsigned long request, void *argument);

/* Describes a failed call, and returns the status that suits @code. */
int device_failure(struct device *device, int code, const char *action);

/* Waits for @events on @fd. @ready stays false if the time runs out. */
int device_poll(struct device *device, int fd, short events, int ms, bool *ready);

int stream_request_buffers(struct device *device, unsigned int *count);
void stream_note_change(struct device *device);
void stream_stop(struct device *device);
void stream_restore_format(struct device *device);

#endif
