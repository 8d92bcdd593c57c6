/* SPDX-License-Identifier: GPL-2.0 */
/* CAT6612 converter: keeps the transmitter set to the digitiser's output. */
#ifndef CAT6612_DIRECT_FOLLOW_H
#define CAT6612_DIRECT_FOLLOW_H

#include <linux/atomic.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "../cat6612.h"
#include "source.h"

/**
 * struct cat6612_options - the user's choices, as in &struct cat6612_video
 * @protocol: DVI, or whatever the monitor takes
 * @rgb_range: the range of RGB on the cable
 * @aspect: the picture's shape, or none to go by the mode
 * @itc: whether @content_type counts
 * @content_type: for the AVI infoframe
 */
struct cat6612_options {
	enum cat6612_protocol protocol;
	enum hdmi_quantization_range rgb_range;
	enum hdmi_picture_aspect aspect;
	bool itc;
	enum hdmi_content_type content_type;
};

/**
 * struct cat6612_follow_status - what the transmitter has been given
 * @off_reason: why it has no video, or NULL
 * @video: its video otherwise
 * @unlisted: the monitor has an EDID, which does not list @video
 */
struct cat6612_follow_status {
	const char *off_reason;
	struct cat6612_video video;
	bool unlisted;
};

/**
 * struct cat6612_follower - only follow.c uses the members
 * @tx: the transmitter
 * @dev: its device
 * @bus: how its input is wired
 * @work: does all the following; disabled while there is no digitiser
 * @query: the next run has to query the digitiser
 * @source: the digitiser
 * @has_input: it has a signal, and is set to it
 * @warned: a hash of the last unlisted mode and the monitor that lacks it
 * @lock: guards @options, and @status against readers other than @work
 * @options: the user's choices
 * @status: the result
 */
struct cat6612_follower {
	struct cat6612 *tx;
	struct device *dev;
	struct cat6612_bus bus;
	struct delayed_work work;
	atomic_t query;
	struct cat6612_source source;
	bool has_input;
	u32 warned;

	spinlock_t lock; /* guards the members below */
	struct cat6612_options options;
	struct cat6612_follow_status status;
};

void cat6612_follow_init(struct cat6612_follower *f, struct cat6612 *tx,
			 struct device *dev, const struct cat6612_bus *bus);
void cat6612_follow_start(struct cat6612_follower *f, struct v4l2_subdev *sd,
			  unsigned int pad);
/* Neither chip is called again once this returns. */
void cat6612_follow_stop(struct cat6612_follower *f);

/* These do not sleep, and may be called while the follower is stopped. */
void cat6612_follow_source_changed(struct cat6612_follower *f);
void cat6612_follow_sink_changed(struct cat6612_follower *f);
void cat6612_follow_set_options(struct cat6612_follower *f,
				const struct cat6612_options *options);
void cat6612_follow_get_status(struct cat6612_follower *f,
			       struct cat6612_follow_status *status);

#endif
