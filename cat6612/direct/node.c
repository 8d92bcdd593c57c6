// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: its sub-device in a converter, with EDID, controls and status. */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/string_choices.h>
#include <media/v4l2-event.h>

#include "direct.h"

static struct cat6612_direct *sd_to_direct(struct v4l2_subdev *sd)
{
	return container_of(sd, struct cat6612_direct, sd);
}

void cat6612_direct_node_update(struct cat6612_direct *direct)
{
	struct cat6612_status status;

	guard(mutex)(&direct->lock);

	cat6612_get_status(direct->tx, &status);
	__v4l2_ctrl_s_ctrl(direct->hotplug, status.connected);
	__v4l2_ctrl_s_ctrl(direct->rx_sense, status.rx_sense);
	__v4l2_ctrl_s_ctrl(direct->edid_present, !!status.edid_blocks);
}

static int cat6612_direct_get_edid(struct v4l2_subdev *sd, struct v4l2_edid *edid)
{
	struct cat6612_direct *direct = sd_to_direct(sd);
	struct cat6612_status status;

	memset(edid->reserved, 0, sizeof(edid->reserved));

	guard(mutex)(&direct->lock);

	if (!direct->tx)
		return -ENODEV;

	cat6612_get_status(direct->tx, &status);
	if (!edid->start_block && !edid->blocks) {
		edid->blocks = status.edid_blocks;
		return 0;
	}

	if (!status.edid_blocks)
		return -ENODATA;
	if (edid->start_block >= status.edid_blocks)
		return -EINVAL;

	edid->blocks = cat6612_edid_get(direct->tx, edid->edid, edid->start_block, edid->blocks);

	return 0;
}

/* Returns why the output is off, or NULL. */
static const char *cat6612_direct_why_off(const struct cat6612_direct *direct,
					  const struct cat6612_status *status)
{
	if (direct->trouble)
		return direct->trouble;
	if (!status->connected)
		return "no monitor";
	if (status->refusal)
		return cat6612_refusal_text(status->refusal);

	switch (status->link) {
	case CAT6612_LINK_UP:
		return NULL;
	case CAT6612_LINK_FAILED:
		return "the transmitter does not respond";
	case CAT6612_LINK_NO_INPUT:
		return direct->bus.sync == CAT6612_SYNC_DE ?
		       "no stable video on the pins; without DE, set ite,no-data-enable" :
		       "no stable video on the pins";
	default:
		return "the monitor is not ready";
	}
}

static void cat6612_direct_log_color(struct v4l2_subdev *sd, const char *side,
				     const struct cat6612_color *color)
{
	v4l2_info(sd, "%s pixels: %s%s, %s range\n", side,
		  color->format == HDMI_COLORSPACE_RGB ? "RGB" :
		  color->format == HDMI_COLORSPACE_YUV422 ? "YCbCr 4:2:2" : "YCbCr 4:4:4",
		  color->format == HDMI_COLORSPACE_RGB ? "" : color->bt709 ? " BT.709" : " BT.601",
		  color->full_range ? "full" : "limited");
}

static void cat6612_direct_log_link(struct cat6612_direct *direct)
{
	const struct cat6612_timing *t = &direct->video.timing;
	struct v4l2_subdev *sd = &direct->sd;
	struct cat6612_status status;
	const char *why_off;

	cat6612_get_status(direct->tx, &status);
	if (status.connected)
		v4l2_info(sd, "Monitor: %s, %u EDID block%s\n", status.sink.hdmi ? "HDMI" : "DVI",
			  status.edid_blocks, str_plural(status.edid_blocks));
	else
		v4l2_info(sd, "Monitor: none\n");

	if (!direct->trouble) {
		v4l2_info(sd, "Input: %ux%u%c%u, from clock %u of %u and line %u of %u\n",
			  t->hactive, t->vactive << t->interlaced, t->interlaced ? 'i' : 'p',
			  cat6612_direct_rate(t), t->hstart, t->htotal, t->vstart, t->vtotal);
		cat6612_direct_log_color(sd, "Input", &direct->video.color);
	}

	why_off = cat6612_direct_why_off(direct, &status);
	if (why_off) {
		v4l2_info(sd, "Output: off (%s)\n", why_off);
		return;
	}

	if (status.output.hdmi)
		v4l2_info(sd, "Output: HDMI, VIC %u%s\n", direct->video.vic,
			  t->repeat ? ", each pixel twice" : "");
	else
		v4l2_info(sd, "Output: DVI\n");
	cat6612_direct_log_color(sd, "Output", &status.output.color);

	if (status.audio_rate)
		v4l2_info(sd, "Audio: %u Hz\n", status.audio_rate);
}

static int cat6612_direct_log_status(struct v4l2_subdev *sd)
{
	struct cat6612_direct *direct = sd_to_direct(sd);

	scoped_guard(mutex, &direct->lock) {
		if (!direct->tx)
			return -ENODEV;

		cat6612_direct_log_link(direct);
	}

	return v4l2_ctrl_subdev_log_status(sd);
}

static const struct v4l2_subdev_core_ops cat6612_direct_core_ops = {
	.log_status = cat6612_direct_log_status,
	.subscribe_event = v4l2_ctrl_subdev_subscribe_event,
	.unsubscribe_event = v4l2_event_subdev_unsubscribe,
};

static const struct v4l2_subdev_pad_ops cat6612_direct_pad_ops = {
	.get_edid = cat6612_direct_get_edid,
};

static const struct v4l2_subdev_ops cat6612_direct_ops = {
	.core = &cat6612_direct_core_ops,
	.pad = &cat6612_direct_pad_ops,
};

/* The work item reads the values once the lock is free. */
static int cat6612_direct_s_ctrl(struct v4l2_ctrl *ctrl)
{
	cat6612_direct_follow(container_of(ctrl->handler, struct cat6612_direct, handler));

	return 0;
}

static const struct v4l2_ctrl_ops cat6612_direct_ctrl_ops = {
	.s_ctrl = cat6612_direct_s_ctrl,
};

static int cat6612_direct_ctrls_init(struct cat6612_direct *direct)
{
	const struct v4l2_ctrl_ops *ops = &cat6612_direct_ctrl_ops;
	struct v4l2_ctrl_handler *handler = &direct->handler;

	v4l2_ctrl_handler_init(handler, 6);
	handler->lock = &direct->lock;

	direct->hotplug = v4l2_ctrl_new_std(handler, NULL, V4L2_CID_DV_TX_HOTPLUG, 0, 1, 0, 0);
	direct->rx_sense = v4l2_ctrl_new_std(handler, NULL, V4L2_CID_DV_TX_RXSENSE, 0, 1, 0, 0);
	direct->edid_present = v4l2_ctrl_new_std(handler, NULL, V4L2_CID_DV_TX_EDID_PRESENT,
						 0, 1, 0, 0);
	direct->mode = v4l2_ctrl_new_std_menu(handler, ops, V4L2_CID_DV_TX_MODE,
					      V4L2_DV_TX_MODE_HDMI, 0, V4L2_DV_TX_MODE_HDMI);
	direct->rgb_range = v4l2_ctrl_new_std_menu(handler, ops, V4L2_CID_DV_TX_RGB_RANGE,
						   V4L2_DV_RGB_RANGE_FULL, 0,
						   V4L2_DV_RGB_RANGE_AUTO);
	direct->content_type = v4l2_ctrl_new_std_menu(handler, ops, V4L2_CID_DV_TX_IT_CONTENT_TYPE,
						      V4L2_DV_IT_CONTENT_TYPE_NO_ITC, 0,
						      V4L2_DV_IT_CONTENT_TYPE_NO_ITC);

	return handler->error;
}

int cat6612_direct_node_init(struct cat6612_direct *direct)
{
	struct v4l2_subdev *sd = &direct->sd;
	int ret;

	v4l2_subdev_init(sd, &cat6612_direct_ops);
	snprintf(sd->name, sizeof(sd->name), "cat6612 %s", dev_name(direct->dev));
	sd->owner = THIS_MODULE;
	sd->dev = direct->dev;
	sd->flags = V4L2_SUBDEV_FL_HAS_DEVNODE | V4L2_SUBDEV_FL_HAS_EVENTS;
	sd->ctrl_handler = &direct->handler;
	sd->entity.function = MEDIA_ENT_F_DV_ENCODER;
	direct->pad.flags = MEDIA_PAD_FL_SINK;

	ret = cat6612_direct_ctrls_init(direct);
	if (ret)
		return ret;

	return media_entity_pads_init(&sd->entity, 1, &direct->pad);
}

void cat6612_direct_node_cleanup(struct cat6612_direct *direct)
{
	media_entity_cleanup(&direct->sd.entity);
	v4l2_ctrl_handler_free(&direct->handler);
}
