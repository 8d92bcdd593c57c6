// SPDX-License-Identifier: GPL-2.0
/* The device nodes, their controls, timings and events. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device_priv.h"

/* Whatever the capability says, the divider has 12 bits. */
#define MAX_TOTAL	4095

int device_ioctl(int fd, unsigned long request, void *argument)
{
	while (ioctl(fd, request, argument))
		if (errno != EINTR)
			return errno;
	return 0;
}

int device_failure(struct device *device, int code, const char *action)
{
	if (code == EBUSY)
		return fail(device->error, ERR_BUSY,
			    "%s is busy: another program is capturing from it; stop that first",
			    device->options.video);
	return fail(device->error, code == ENODEV ? ERR_DEVICE : ERR_SYSTEM, "%s: cannot %s: %s",
		    device->options.video, action, strerror(code));
}

int device_poll(struct device *device, int fd, short events, int ms, bool *ready)
{
	struct pollfd request = { .fd = fd, .events = events };
	int count = *device->options.stop ? 0 : poll(&request, 1, ms);

	*ready = count > 0;
	if (*device->options.stop)
		return fail(device->error, ERR_INTERRUPTED, "interrupted");
	if (count < 0 && errno != EINTR)
		return device_failure(device, errno, "wait");
	return OK;
}

int device_sleep(struct device *device, int ms)
{
	bool unused;

	return device_poll(device, -1, 0, ms, &unused);
}

static int open_node(struct device *device, const char *path, int *fd)
{
	*fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
	if (*fd < 0)
		return fail(device->error, errno == EBUSY ? ERR_BUSY : ERR_DEVICE,
			    "cannot open %s: %s", path, strerror(errno));
	return OK;
}

static void find_controls(struct device *device, int fd)
{
	struct v4l2_queryctrl query = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };

	for (; !device_ioctl(fd, VIDIOC_QUERYCTRL, &query); query.id |= V4L2_CTRL_FLAG_NEXT_CTRL) {
		char name[sizeof(query.name) + 2];
		enum control control;

		normalise_name((const char *)query.name, sizeof(query.name), name, sizeof(name));
		control = control_named(name);
		if (control < CONTROLS)
			device->control[control] = (struct device_control){
				query.id, fd, query.minimum, query.maximum, query.default_value
			};
	}
}

static int identify(struct device *device)
{
	const char *path = device->options.video;
	struct v4l2_capability cap = { 0 };
	uint32_t caps;

	if (device_ioctl(device->video, VIDIOC_QUERYCAP, &cap))
		return fail(device->error, ERR_DEVICE, "%s is not a V4L2 video node", path);
	caps = cap.capabilities & V4L2_CAP_DEVICE_CAPS ? cap.device_caps : cap.capabilities;
	if (!(caps & (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE)) ||
	    !(caps & V4L2_CAP_STREAMING))
		return fail(device->error, ERR_DEVICE, "%s (driver %.16s) cannot capture video",
			    path, cap.driver);
	device->type = caps & V4L2_CAP_VIDEO_CAPTURE ? V4L2_BUF_TYPE_VIDEO_CAPTURE :
						       V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;

	find_controls(device, device->video);
	if (device->subdev >= 0)
		find_controls(device, device->subdev);
	for (enum control control = 0; control < CONTROLS; control++)
		if (!device->control[control].id)
			return fail(device->error, ERR_DEVICE,
				    "%s (driver %.16s) shows no CAT9883C or AD9883A: it has no %s control; %s",
				    path, cap.driver, control_info[control].name,
				    "if the digitiser has a node of its own, name it with --subdev");
	return OK;
}

static int read_limits(struct device *device)
{
	struct v4l2_dv_timings_cap cap = { 0 };

	device->timings_fd = device->video;
	if (device_ioctl(device->video, VIDIOC_DV_TIMINGS_CAP, &cap)) {
		device->timings_fd = device->subdev;
		if (device_ioctl(device->subdev, VIDIOC_DV_TIMINGS_CAP, &cap))
			return fail(device->error, ERR_DEVICE,
				    "%s has no DV timings; name the digitiser's node with --subdev",
				    device->options.video);
	}
	device->limits = (struct limits){
		.min_clock = cap.bt.min_pixelclock,
		.max_clock = cap.bt.max_pixelclock,
		.min_width = cap.bt.min_width,
		.max_width = cap.bt.max_width < MAX_TOTAL ? cap.bt.max_width : MAX_TOTAL,
		.min_height = cap.bt.min_height,
		.max_height = cap.bt.max_height < MAX_TOTAL ? cap.bt.max_height : MAX_TOTAL,
	};
	return OK;
}

static void subscribe(struct device *device)
{
	struct v4l2_event_subscription source = { .type = V4L2_EVENT_SOURCE_CHANGE };

	if (!device_ioctl(device->video, VIDIOC_SUBSCRIBE_EVENT, &source))
		device->events_fd = device->video;
	else if (!device_ioctl(device->subdev, VIDIOC_SUBSCRIBE_EVENT, &source))
		device->events_fd = device->subdev;
}

int device_open(struct device **opened, const struct device_options *options, struct error *error)
{
	struct device *device = malloc(sizeof(*device));
	int status;

	if (!device)
		return no_memory(error);
	*device = (struct device){
		.options = *options, .error = error, .video = -1, .subdev = -1, .events_fd = -1,
	};
	status = open_node(device, options->video, &device->video);
	if (!status && options->subdev)
		status = open_node(device, options->subdev, &device->subdev);
	status = status ?: identify(device) ?: read_limits(device);
	if (status) {
		device_close(device);
		return status;
	}
	subscribe(device);
	*opened = device;
	return OK;
}

void device_close(struct device *device)
{
	device_release(device);
	if (device->subdev >= 0)
		close(device->subdev);
	if (device->video >= 0)
		close(device->video);
	free(device);
}

int device_claim(struct device *device)
{
	unsigned int none = 0;
	int status, code;

	/* The queue is free for a moment whenever a tuner changes the timings. */
	if (flock(device->video, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
		return fail(device->error, ERR_BUSY, "%s is busy: it is being tuned already",
			    device->options.video);
	device->users_format = (struct v4l2_format){ .type = device->type };
	code = device_ioctl(device->video, VIDIOC_G_FMT, &device->users_format);
	status = code ? device_failure(device, code, "read the format") :
			stream_request_buffers(device, &none);
	status = status ?: device_get_timings(device, &device->users_timings);
	if (status)
		flock(device->video, LOCK_UN);
	device->claimed = !status;
	return status;
}

bool device_is_busy(struct device *device)
{
	unsigned int none = 0;

	return stream_request_buffers(device, &none) == ERR_BUSY;
}

void device_release(struct device *device)
{
	if (!device->claimed)
		return;
	stream_stop(device);
	stream_restore_format(device);
	flock(device->video, LOCK_UN);
	device->claimed = false;
}

const struct limits *device_limits(const struct device *device)
{
	return &device->limits;
}

static int access_control(struct device *device, unsigned long request, enum control control,
			  int *value)
{
	struct v4l2_ext_control one = { .id = device->control[control].id, .value = *value };
	struct v4l2_ext_controls all = { .count = 1, .controls = &one };
	int code = device_ioctl(device->control[control].fd, request, &all);
	char action[64];

	if (!code) {
		*value = one.value;
		return OK;
	}
	snprintf(action, sizeof(action), "%s %s", request == VIDIOC_G_EXT_CTRLS ? "read" : "set",
		 control_info[control].name);
	return device_failure(device, code, action);
}

int device_get(struct device *device, enum control control, int *value)
{
	*value = 0;
	return access_control(device, VIDIOC_G_EXT_CTRLS, control, value);
}

int device_set(struct device *device, enum control control, int value)
{
	const struct device_control *range = &device->control[control];
	int status;

	/* The kernel would take the nearest value without a word. */
	if (value < range->min || value > range->max)
		return fail(device->error, ERR_USAGE, "%s is %d, but this device takes %d to %d",
			    control_info[control].name, value, range->min, range->max);
	status = access_control(device, VIDIOC_S_EXT_CTRLS, control, &value);
	stream_note_change(device);
	return status;
}

int device_default(const struct device *device, enum control control)
{
	return device->control[control].preset;
}

int device_get_timings(struct device *device, struct v4l2_bt_timings *bt)
{
	struct v4l2_dv_timings timings = { 0 };
	int code = device_ioctl(device->timings_fd, VIDIOC_G_DV_TIMINGS, &timings);

	*bt = timings.bt;
	return code ? device_failure(device, code, "read the timings") : OK;
}

int device_set_timings(struct device *device, const struct v4l2_bt_timings *bt)
{
	struct v4l2_dv_timings timings = { .type = V4L2_DV_BT_656_1120, .bt = *bt };
	char modeline[MODELINE_SIZE];
	int code;

	stream_stop(device);
	code = device_ioctl(device->timings_fd, VIDIOC_S_DV_TIMINGS, &timings);
	if (code == EINVAL || code == ERANGE)
		return fail(device->error, ERR_SIGNAL,
			    "%s refuses the timings '%s' (%.1f kHz); it takes %.0f to %.0f MHz and 15 to 110 kHz",
			    device->options.video, modeline_format(bt, modeline),
			    timings_line_rate(bt) / 1e3, device->limits.min_clock / 1e6,
			    device->limits.max_clock / 1e6);
	return code ? device_failure(device, code, "set the timings") : OK;
}

int device_query(struct device *device, enum query *answer, struct v4l2_bt_timings *bt)
{
	struct v4l2_dv_timings timings = { 0 };
	int code = device_ioctl(device->timings_fd, VIDIOC_QUERY_DV_TIMINGS, &timings);

	*bt = timings.bt;
	if (!code)
		*answer = QUERY_FOUND;
	else if (code == ENOLINK)
		*answer = QUERY_NO_SIGNAL;
	else if (code == ENOLCK)
		*answer = QUERY_UNSETTLED;
	else if (code == ERANGE || code == ENODATA || code == ENOTTY)
		*answer = QUERY_UNKNOWN;
	else
		return device_failure(device, code, "query the signal");
	return OK;
}

bool device_listed_timings(struct device *device, int index, struct v4l2_bt_timings *bt)
{
	struct v4l2_enum_dv_timings entry = { .index = index };

	if (device_ioctl(device->timings_fd, VIDIOC_ENUM_DV_TIMINGS, &entry))
		return false;
	*bt = entry.timings.bt;
	return true;
}

int device_wait_event(struct device *device, int ms, bool *changed)
{
	struct v4l2_capability cap;
	struct v4l2_event event;
	bool ready;
	int status = device_poll(device, device->events_fd, POLLPRI, ms, &ready);

	*changed = false;
	if (status || !ready)
		return status;
	while (!device_ioctl(device->events_fd, VIDIOC_DQEVENT, &event))
		*changed = true;
	if (*changed)
		return OK;
	/* Awake with no event: the node is gone, or its driver's poll is careless. */
	if (device_ioctl(device->video, VIDIOC_QUERYCAP, &cap))
		return device_failure(device, ENODEV, "wait for the source");
	return device_sleep(device, ms);
}
