/* SPDX-License-Identifier: GPL-2.0 */
/* CAT6612 converter: the transmitter's sub-device. */
#ifndef CAT6612_DIRECT_NODE_H
#define CAT6612_DIRECT_NODE_H

#include <linux/mutex.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-subdev.h>

#include "follow.h"

/**
 * struct cat6612_node - only node.c writes the members
 * @sd: the sub-device
 * @pad: its input
 * @follower: takes the controls' values, and knows the video
 * @sync: which sync signals are wired
 * @lock: the controls' lock. It is taken before the transmitter's
 * @tx: the transmitter, or NULL once it is unbound
 * @handler: the controls
 * @hotplug: %V4L2_CID_DV_TX_HOTPLUG
 * @rx_sense: %V4L2_CID_DV_TX_RXSENSE
 * @edid_present: %V4L2_CID_DV_TX_EDID_PRESENT
 * @options: the values of the writable controls
 */
struct cat6612_node {
	struct v4l2_subdev sd;
	struct media_pad pad;
	struct cat6612_follower *follower;
	enum cat6612_sync sync;

	struct mutex lock; /* guards the members below */
	struct cat6612 *tx;
	struct v4l2_ctrl_handler handler;
	struct v4l2_ctrl *hotplug;
	struct v4l2_ctrl *rx_sense;
	struct v4l2_ctrl *edid_present;
	struct cat6612_options options;
};

/* Call cat6612_node_cleanup() also after this has failed. */
int cat6612_node_init(struct cat6612_node *node, struct cat6612 *tx,
		      struct device *dev, const struct cat6612_bus *bus,
		      struct cat6612_follower *follower);
void cat6612_node_cleanup(struct cat6612_node *node);

/* Brings the read-only controls up to date. */
void cat6612_node_update(struct cat6612_node *node);
/* No ioctl reaches the transmitter once this returns. */
void cat6612_node_disconnect(struct cat6612_node *node);

#endif
