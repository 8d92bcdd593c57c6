/* SPDX-License-Identifier: GPL-2.0 */
/* CAT6612 HDMI transmitter: what the files of the direct front end share. */
#ifndef CAT6612_DIRECT_H
#define CAT6612_DIRECT_H

#include <linux/mutex.h>
#include <linux/workqueue.h>
#include <media/media-device.h>
#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>
#include <media/v4l2-subdev.h>

#include "cat6612/cat6612.h"

/**
 * struct cat6612_input - what the digitiser says of its output
 * @timings: the analog signal's
 * @format: the bus format
 * @picture: where it lies in a field, counted from the leading edges of the syncs
 * @hsync_positive: on the bus
 * @vsync_positive: on the bus
 */
struct cat6612_input {
	struct v4l2_dv_timings timings;
	struct v4l2_mbus_framefmt format;
	struct v4l2_rect picture;
	bool hsync_positive;
	bool vsync_positive;
};

/**
 * struct cat6612_direct - a converter; it lasts until its last node is closed
 * @v4l2: holds both sub-devices
 * @media: the same
 * @notifier: waits for the digitiser
 * @sd: the transmitter's sub-device
 * @pad: its input
 * @dev: the transmitter's device
 * @bus: how its input is wired
 * @work: follows the source, and is the only writer of the members from @streaming on
 * @lock: the lock of the controls; guards all below. Taken before the chip's lock
 * @tx: the chip, or NULL once it is unbound
 * @handler: the controls
 * @hotplug: %V4L2_CID_DV_TX_HOTPLUG
 * @rx_sense: %V4L2_CID_DV_TX_RXSENSE
 * @edid_present: %V4L2_CID_DV_TX_EDID_PRESENT
 * @mode: %V4L2_CID_DV_TX_MODE
 * @rgb_range: %V4L2_CID_DV_TX_RGB_RANGE
 * @content_type: %V4L2_CID_DV_TX_IT_CONTENT_TYPE
 * @source: the digitiser, or NULL
 * @source_pad: its output
 * @news: something has happened that calls for a query
 * @streaming: @source has been started
 * @timings: what @source was set to at the last query
 * @trouble: why nothing is being sent, or NULL
 * @video: what is being sent otherwise
 * @warned: a hash of the last unlisted mode, and the monitor that lacks it
 */
struct cat6612_direct {
	struct v4l2_device v4l2;
	struct media_device media;
	struct v4l2_async_notifier notifier;
	struct v4l2_subdev sd;
	struct media_pad pad;
	struct device *dev;
	struct cat6612_bus bus;
	struct delayed_work work;

	struct mutex lock; /* see above */
	struct cat6612 *tx;
	struct v4l2_ctrl_handler handler;
	struct v4l2_ctrl *hotplug;
	struct v4l2_ctrl *rx_sense;
	struct v4l2_ctrl *edid_present;
	struct v4l2_ctrl *mode;
	struct v4l2_ctrl *rgb_range;
	struct v4l2_ctrl *content_type;
	struct v4l2_subdev *source;
	unsigned int source_pad;
	atomic_t news;

	bool streaming;
	struct v4l2_dv_timings timings;
	const char *trouble;
	struct cat6612_video video;
	u32 warned;
};

/* cat6612_direct_follow.c */
void cat6612_direct_follow_init(struct cat6612_direct *direct);
/* From any context. */
void cat6612_direct_follow(struct cat6612_direct *direct);
void cat6612_direct_set_source(struct cat6612_direct *direct, struct v4l2_subdev *source,
			       unsigned int pad);

/* cat6612_direct_node.c. After any result of the first, call the second. */
int cat6612_direct_node_init(struct cat6612_direct *direct);
void cat6612_direct_node_cleanup(struct cat6612_direct *direct);
void cat6612_direct_node_update(struct cat6612_direct *direct);

/* cat6612_direct_mode.c: arithmetic, without I/O */
bool cat6612_direct_describe(const struct cat6612_input *input, struct cat6612_video *video);
unsigned int cat6612_direct_rate(const struct cat6612_timing *timing);
bool cat6612_direct_sink_lists(const struct cat6612_sink *sink, const struct cat6612_video *video);
bool cat6612_direct_block_lists(const u8 *block, unsigned int index,
				const struct cat6612_timing *timing);

#endif
