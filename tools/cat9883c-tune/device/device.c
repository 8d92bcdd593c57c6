// SPDX-License-Identifier: GPL-2.0
/* The device as the layers above see it: a digitiser, and its host if it has one. */
#include <errno.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "device.h"
#include "devfs.h"
#include "share.h"
#include "weave.h"

/* Whatever the capability says, the divider has 12 bits. */
#define MAX_TOTAL	4095
/* A gated host's line starts up to three clocks early, and HSOUT hides at least this many. */
#define GATE_SLACK	4
#define GATE_CLOCKS	240
/* HDMI starts at 25 MHz, and a converter sends each pixel twice at most. */
#define CONVERTER_CLOCK	12.5e6
#define FRAME_TIMEOUT	3.0
#define POLL_MS		250
#define SHARED_POLL_MS	2

struct device {
	struct device_options options;
	struct error *error;
	struct nodes nodes;
	struct digitiser digitiser;
	struct host host;
	struct stream stream;
	struct claim claim;
	struct share share;
	struct weave weave;
	struct limits limits;
	const struct node *events;	/* NULL if no node has them */
};

static int find_limits(struct device *device)
{
	const struct v4l2_bt_timings_cap *cap = &device->digitiser.cap;
	struct limits *limits = &device->limits;
	const struct host *host = &device->host;
	uint32_t first_code = digitiser_listed_code(&device->digitiser, 0);
	struct v4l2_bt_timings bt;
	struct bus bus;
	int status = digitiser_get_timings(&device->digitiser, &bt, device->error) ?:
		     digitiser_get_bus(&device->digitiser, &bt, &bus, device->error);

	if (status)
		return status;
	*limits = (struct limits){
		.min_clock = cap->min_pixelclock,
		.max_clock = cap->max_pixelclock,
		.min_width = cap->min_width,
		.max_width = cap->max_width < MAX_TOTAL ? cap->max_width : MAX_TOTAL,
		.min_height = cap->min_height,
		.max_height = cap->max_height < MAX_TOTAL ? cap->max_height : MAX_TOTAL,
		.after_vsync = bus.gated && bus.picture.top < timings_window(&bt).top,
		.ypbpr_only = first_code && !code_is_rgb(first_code),
	};
	if (!device_has_frames(device))
		limits->min_clock = fmax(limits->min_clock, CONVERTER_CLOCK);
	if (!host->max_width)
		return OK;
	limits->max_width = imin(limits->max_width, host->max_width - (bus.gated ? GATE_SLACK : 0));
	limits->max_height = imin(limits->max_height, host->max_height);
	if (bus.gated && host->crop != CROP_WORKS) {
		limits->max_right = host->max_width + GATE_CLOCKS;
		limits->max_bottom = host->max_height;
	}
	return OK;
}

/* A host may pass events on only while the link is enabled, or not at all. */
static const struct node *subscribe(const struct nodes *nodes)
{
	struct v4l2_event_subscription source = { .type = V4L2_EVENT_SOURCE_CHANGE };

	if (!node_ioctl(&nodes->subdev, VIDIOC_SUBSCRIBE_EVENT, &source))
		return &nodes->subdev;
	return node_ioctl(&nodes->video, VIDIOC_SUBSCRIBE_EVENT, &source) ? NULL : &nodes->video;
}

int device_open(struct device **opened, const struct device_options *options, struct error *error)
{
	struct device *device = calloc(1, sizeof(*device));
	struct nodes *nodes;
	int status;

	if (!device)
		return no_memory(error);
	nodes = &device->nodes;
	device->options = *options;
	device->error = error;
	device->claim = (struct claim){ .host = &device->host, .stream = &device->stream };
	stream_init(&device->stream, &device->host.video, options->settle);
	share_init(&device->share, &device->claim);

	status = nodes_open(nodes, options->video, options->subdev, error) ?:
		 digitiser_init(&device->digitiser, &nodes->video, &nodes->subdev, error);
	if (!status && device_has_frames(device))
		host_init(&device->host, nodes, &device->digitiser, options->shared);
	status = status ?: find_limits(device);
	if (!status && options->shared && device_has_frames(device))
		status = share_start(&device->share, error);
	if (status) {
		device_close(device);
		return status;
	}
	device->events = subscribe(nodes);
	*opened = device;
	return OK;
}

void device_close(struct device *device)
{
	device_release(device);
	share_stop(&device->share);
	nodes_close(&device->nodes);
	free(device);
}

bool device_has_frames(const struct device *device)
{
	return node_is_open(&device->nodes.video);
}

const char *device_video_path(const struct device *device)
{
	return device_has_frames(device) ? device->nodes.video.path : NULL;
}

const char *device_settings_path(const struct device *device)
{
	return device->options.subdev ?: device->digitiser.timings->path;
}

void device_name(const struct device *device, char name[DEVICE_NAME_SIZE])
{
	const struct node *node = device->digitiser.controls;

	devfs_name(node->number, name, DEVICE_NAME_SIZE);
	if (!*name)
		snprintf(name, DEVICE_NAME_SIZE, "digitiser");
}

static int lock(struct device *device)
{
	return share_lock(&device->share, device->error);
}

static int unlock(struct device *device, int status)
{
	share_unlock(&device->share);
	return status;
}

int device_busy_failure(struct device *device)
{
	return node_failure(&device->nodes.video, EBUSY, "capture", device->error);
}

int device_need_frames(struct device *device)
{
	if (device_has_frames(device))
		return OK;
	return fail(device->error, ERR_DEVICE,
		    "%s leads to no video node, so there are no frames; use --load, --machine or --modeline",
		    device->nodes.subdev.path);
}

int device_claim(struct device *device)
{
	if (!device_has_frames(device))
		return OK;
	return unlock(device, lock(device) ?: claim_take(&device->claim, device->error) ?:
		      share_publish(&device->share, device->error));
}

int device_publish(struct device *device)
{
	return unlock(device, lock(device) ?: share_publish(&device->share, device->error));
}

void device_release(struct device *device)
{
	share_lock_now(&device->share);
	stream_stop(&device->stream);
	claim_drop(&device->claim);
	share_end(&device->share);
	share_unlock(&device->share);
	weave_free(&device->weave);
}

int device_leave_picture(struct device *device, struct layout *layout)
{
	*layout = (struct layout){ 0 };
	if (!device_has_frames(device))
		return OK;
	return unlock(device, lock(device) ?:
		      claim_leave_picture(&device->claim, layout, device->error));
}

int device_leave_frame(struct device *device, struct layout *layout)
{
	return unlock(device, lock(device) ?: device_need_frames(device) ?:
		      claim_leave_frame(&device->claim, layout, device->error));
}

bool device_is_busy(struct device *device)
{
	return device_has_frames(device) && host_is_busy(&device->host);
}

bool device_is_being_tuned(struct device *device)
{
	return device_has_frames(device) && claim_is_held_elsewhere(&device->claim);
}

double device_open_elsewhere(struct device *device)
{
	const struct share *share = &device->share;
	double seconds;

	share_lock_now(&device->share);
	seconds = share->opens[WATCH_VIDEO] ? seconds_now() - share->opened_at : -1;
	share_unlock(&device->share);
	return seconds;
}

const struct limits *device_limits(const struct device *device)
{
	return &device->limits;
}

int device_get(struct device *device, enum control control, int *value)
{
	*value = 0;
	return unlock(device, lock(device) ?:
		      digitiser_get(&device->digitiser, control, value, device->error));
}

int device_set(struct device *device, enum control control, int value)
{
	int status = lock(device);

	/* The bus format follows the encoding. */
	if (!status && control == CTL_ENCODING) {
		int old;

		status = digitiser_get(&device->digitiser, control, &old, device->error);
		if (!status && old != value)
			stream_stop(&device->stream);
	}
	status = status ?: digitiser_set(&device->digitiser, control, value, device->error);
	if (!status)
		share_note_control(&device->share, control, value);
	stream_note_change(&device->stream);
	return unlock(device, status);
}

int device_default(const struct device *device, enum control control)
{
	return device->digitiser.control[control].preset;
}

int device_get_timings(struct device *device, struct v4l2_bt_timings *bt)
{
	return unlock(device, lock(device) ?:
		      digitiser_get_timings(&device->digitiser, bt, device->error));
}

int device_set_timings(struct device *device, const struct v4l2_bt_timings *bt)
{
	int status = lock(device);

	stream_stop(&device->stream);
	status = status ?: digitiser_set_timings(&device->digitiser, bt, device->error);
	if (!status) {
		claim_note_timings(&device->claim);
		share_note_timings(&device->share, bt);
	}
	return unlock(device, status);
}

int device_query(struct device *device, enum query *answer, struct v4l2_bt_timings *bt)
{
	const struct node *node = device->digitiser.pad ?: device->digitiser.timings;
	struct v4l2_dv_timings timings = { 0 };
	int code = node_ioctl(node, VIDIOC_QUERY_DV_TIMINGS, &timings);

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
		return node_failure(node, code, "query the signal", device->error);
	return OK;
}

bool device_listed_timings(struct device *device, int index, struct v4l2_bt_timings *bt)
{
	struct v4l2_enum_dv_timings entry = { .index = index };

	if (node_ioctl(device->digitiser.timings, VIDIOC_ENUM_DV_TIMINGS, &entry))
		return false;
	*bt = entry.timings.bt;
	return true;
}

static int check_stop(struct device *device)
{
	return *device->options.stop ? fail(device->error, ERR_INTERRUPTED, "interrupted") : OK;
}

/*
 * A watcher may free the buffers at any moment, and polling a node that has none
 * would make it start capturing for read(). So a shared device only sleeps.
 */
static void wait_for_buffer(const struct device *device)
{
	struct pollfd video = { .fd = device->nodes.video.fd, .events = POLLIN };

	if (device->options.shared)
		poll(NULL, 0, SHARED_POLL_MS);
	else
		poll(&video, 1, POLL_MS);
}

static int next_buffer(struct device *device, struct buffer *buffer, struct layout *layout)
{
	double deadline = seconds_now() + FRAME_TIMEOUT;

	for (;;) {
		int status = lock(device) ?: check_stop(device);

		if (!status && !device->stream.running) {
			status = claim_start_stream(&device->claim, EXTENT_PICTURE, device->error);
			device->weave.fields = 0;
			deadline = seconds_now() + FRAME_TIMEOUT;
		}
		status = status ?: stream_next(&device->stream, buffer, device->error);
		*layout = device->stream.layout;
		share_unlock(&device->share);
		if (status || buffer->state != BUFFER_NONE)
			return status;
		if (seconds_now() > deadline)
			return fail(device->error, ERR_SIGNAL, "%s delivers no frames",
				    device->nodes.video.path);
		wait_for_buffer(device);
	}
}

static int next_good_buffer(struct device *device, int *patience, struct buffer *buffer,
			    struct layout *layout)
{
	int status;

	while (!(status = next_buffer(device, buffer, layout)) && buffer->state != BUFFER_GOOD)
		if (buffer->state == BUFFER_DAMAGED && --*patience <= 0)
			return fail(device->error, ERR_SIGNAL,
				    "%s delivers only damaged frames: the signal is gone or does not fit the timings",
				    device->nodes.video.path);
	return status;
}

/* Makes a frame of @buffer and, if that is one field, of those that follow it. */
static int weave_fields(struct device *device, int patience, struct buffer *buffer,
			struct layout *layout)
{
	int status = weave_start(&device->weave, layout, device->error);

	for (int i = 0; i < PATIENCE && !status; i++) {
		if (weave_add(&device->weave, layout, buffer->data, buffer->second_field))
			return OK;
		status = next_good_buffer(device, &patience, buffer, layout);
	}
	return status ?: fail(device->error, ERR_SIGNAL, "%s delivers only one of the fields",
			      device->nodes.video.path);
}

int device_capture(struct device *device, int patience, struct shot *shot)
{
	struct weave *weave = &device->weave;
	struct buffer buffer;
	struct layout layout;
	int status = device_need_frames(device) ?:
		     next_good_buffer(device, &patience, &buffer, &layout);

	if (status)
		return status;
	*shot = (struct shot){ .buffer = buffer.data, .layout = &device->stream.layout };
	if (weave_is_needed(&layout)) {
		status = weave_fields(device, patience, &buffer, &layout);
		*shot = (struct shot){ .buffer = weave->data, .layout = &weave->layout };
	}
	if (status)
		return status;
	shot->frame = layout_frame(shot->layout, shot->buffer);
	shot->time = buffer.time;
	shot->sequence = buffer.sequence;
	return OK;
}

int device_frames_used(const struct device *device)
{
	return device->stream.frames_used;
}

static int wait_for_event(struct device *device, int fd, int ms, bool *ready)
{
	struct pollfd request = { .fd = fd, .events = POLLPRI };

	*ready = !*device->options.stop && poll(&request, 1, ms) > 0;
	return check_stop(device);
}

int device_sleep(struct device *device, int ms)
{
	bool unused;

	return wait_for_event(device, -1, ms, &unused);
}

int device_wait_event(struct device *device, int ms, bool *changed)
{
	const struct node *events = device->events;
	struct v4l2_dv_timings timings;
	struct v4l2_event event;
	bool ready;
	int status = wait_for_event(device, events ? events->fd : -1, ms, &ready);

	*changed = false;
	if (status || !ready)
		return status;
	while (!node_ioctl(events, VIDIOC_DQEVENT, &event))
		*changed = true;
	if (*changed)
		return OK;
	/* Awake with no event: the node is gone, or its driver's poll is careless. */
	if (node_ioctl(device->digitiser.timings, VIDIOC_G_DV_TIMINGS, &timings) == ENODEV)
		return node_failure(events, ENODEV, "wait for the source", device->error);
	return device_sleep(device, ms);
}
