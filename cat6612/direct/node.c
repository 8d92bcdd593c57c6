// SPDX-License-Identifier: GPL-2.0
/* CAT6612 converter: the transmitter's sub-device: EDID, status, controls. */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/string_choices.h>
#include <media/v4l2-event.h>
#include <uapi/linux/cat6612.h>

#include "node.h"

static struct cat6612_node *to_cat6612_node(struct v4l2_subdev *sd)
{
	return container_of(sd, struct cat6612_node, sd);
}

static int cat6612_node_get_edid(struct v4l2_subdev *sd, struct v4l2_edid *edid)
{
	struct cat6612_node *node = to_cat6612_node(sd);
	struct cat6612_status status;

	memset(edid->reserved, 0, sizeof(edid->reserved));

	guard(mutex)(&node->lock);

	if (!node->tx)
		return -ENODEV;

	cat6612_get_status(node->tx, &status);
	if (!edid->start_block && !edid->blocks) {
		edid->blocks = status.edid_blocks;
		return 0;
	}

	if (!status.edid_blocks)
		return -ENODATA;
	if (edid->start_block >= status.edid_blocks)
		return -EINVAL;

	edid->blocks = cat6612_edid_get(node->tx, edid->edid, edid->start_block,
					edid->blocks);

	return 0;
}

/* Returns why the user's EDID is refused, or NULL. */
static const char *cat6612_node_check_edid(const struct v4l2_edid *edid)
{
	const struct cat6612_edid whole = { edid->edid, edid->blocks };

	if (edid->start_block)
		return "it does not start at block 0";

	for (unsigned int i = 0; i < edid->blocks; i++)
		if (!cat6612_edid_block_valid(edid->edid +
					      i * CAT6612_EDID_BLOCK, i))
			return "a block has a wrong header or checksum";

	if (edid->blocks && edid->blocks < cat6612_edid_declared_blocks(&whole))
		return "it has fewer blocks than it declares";

	return NULL;
}

/*
 * V4L2 lets no transmitter take an EDID. This one departs from that only for a
 * monitor that does not give its own.
 */
static int cat6612_node_set_edid(struct v4l2_subdev *sd, struct v4l2_edid *edid)
{
	const char *error = cat6612_node_check_edid(edid);
	struct cat6612_node *node = to_cat6612_node(sd);
	struct cat6612_status status;

	memset(edid->reserved, 0, sizeof(edid->reserved));

	guard(mutex)(&node->lock);

	if (!node->tx)
		return -ENODEV;

	cat6612_get_status(node->tx, &status);
	if (edid->blocks && status.edid_intact && !status.edid_override) {
		dev_info_ratelimited(sd->dev,
				     "EDID refused: the monitor gives its own\n");
		return -ENOTTY;
	}

	if (error) {
		dev_info_ratelimited(sd->dev, "EDID refused: %s\n", error);
		return -EINVAL;
	}

	return cat6612_edid_override(node->tx, edid->edid, edid->blocks);
}

/* Returns why the video that the transmitter was given is not sent, or NULL. */
static const char *cat6612_node_off_reason(const struct cat6612_node *node,
					   const struct cat6612_status *status)
{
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
		if (node->sync == CAT6612_SYNC_DE)
			return "no stable video on the pins; without DE, set ite,no-data-enable";
		return "no stable video on the pins";
	default:
		return "the monitor is not ready";
	}
}

static void cat6612_node_log_color(struct v4l2_subdev *sd, const char *side,
				   const struct cat6612_color *color)
{
	static const char * const formats[] = {
		[HDMI_COLORSPACE_RGB] = "RGB",
		[HDMI_COLORSPACE_YUV422] = "YCbCr 4:2:2",
		[HDMI_COLORSPACE_YUV444] = "YCbCr 4:4:4",
	};
	const char *matrix = color->bt709 ? " BT.709" : " BT.601";

	v4l2_info(sd, "%s pixels: %s%s, %s range\n", side,
		  formats[color->format],
		  color->format == HDMI_COLORSPACE_RGB ? "" : matrix,
		  color->full_range ? "full" : "limited");
}

static void cat6612_node_log_input(struct v4l2_subdev *sd,
				   const struct cat6612_video *video)
{
	const struct cat6612_timing *t = &video->timing;

	v4l2_info(sd, "Input: %ux%u%c%u, from clock %u of %u and line %u of %u\n",
		  t->hactive, t->vactive << t->interlaced,
		  t->interlaced ? 'i' : 'p', cat6612_mode_rate(t),
		  t->hstart, t->htotal, t->vstart, t->vtotal);
	v4l2_info(sd, "Input clock: %u Hz\n", t->pixelclock);
	cat6612_node_log_color(sd, "Input", &video->color);
}

static void cat6612_node_log_output(struct v4l2_subdev *sd,
				    const struct cat6612_status *status,
				    const struct cat6612_follow_status *given)
{
	if (status->output.hdmi)
		v4l2_info(sd, "Output: HDMI, VIC %u%s\n", given->video.vic,
			  given->video.timing.repeat ?
			  ", each pixel twice" : "");
	else
		v4l2_info(sd, "Output: DVI\n");
	cat6612_node_log_color(sd, "Output", &status->output.color);

	if (status->audio_rate)
		v4l2_info(sd, "Audio: %u Hz\n", status->audio_rate);
	if (given->unlisted)
		v4l2_info(sd, "Warning: this mode is not in the monitor's EDID\n");
	if (!status->rx_sense)
		v4l2_info(sd, "Warning: no receiver sense; the monitor may be off\n");
}

static void cat6612_node_log_link(struct cat6612_node *node)
{
	struct cat6612_follow_status given;
	struct v4l2_subdev *sd = &node->sd;
	struct cat6612_status status;
	const char *off_reason;

	cat6612_get_status(node->tx, &status);
	if (status.connected)
		v4l2_info(sd, "Monitor: %s, %u EDID block%s%s\n",
			  status.sink.hdmi ? "HDMI" : "DVI", status.edid_blocks,
			  str_plural(status.edid_blocks),
			  status.edid_override ? ", set by the user" : "");
	else
		v4l2_info(sd, "Monitor: none\n");

	cat6612_follow_get_status(node->follower, &given);
	if (!given.off_reason)
		cat6612_node_log_input(sd, &given.video);

	off_reason = given.off_reason ?: cat6612_node_off_reason(node, &status);
	if (off_reason)
		v4l2_info(sd, "Output: off (%s)\n", off_reason);
	else
		cat6612_node_log_output(sd, &status, &given);
}

static int cat6612_node_log_status(struct v4l2_subdev *sd)
{
	struct cat6612_node *node = to_cat6612_node(sd);

	scoped_guard(mutex, &node->lock) {
		if (!node->tx)
			return -ENODEV;

		cat6612_node_log_link(node);
	}

	return v4l2_ctrl_subdev_log_status(sd);
}

static const struct v4l2_subdev_core_ops cat6612_node_core_ops = {
	.log_status = cat6612_node_log_status,
	.subscribe_event = v4l2_ctrl_subdev_subscribe_event,
	.unsubscribe_event = v4l2_event_subdev_unsubscribe,
};

static const struct v4l2_subdev_pad_ops cat6612_node_pad_ops = {
	.get_edid = cat6612_node_get_edid,
	.set_edid = cat6612_node_set_edid,
};

static const struct v4l2_subdev_ops cat6612_node_ops = {
	.core = &cat6612_node_core_ops,
	.pad = &cat6612_node_pad_ops,
};

static const u8 cat6612_node_ranges[] = {
	[V4L2_DV_RGB_RANGE_AUTO] = HDMI_QUANTIZATION_RANGE_DEFAULT,
	[V4L2_DV_RGB_RANGE_LIMITED] = HDMI_QUANTIZATION_RANGE_LIMITED,
	[V4L2_DV_RGB_RANGE_FULL] = HDMI_QUANTIZATION_RANGE_FULL,
};

static const u8 cat6612_node_content_types[] = {
	[V4L2_DV_IT_CONTENT_TYPE_GRAPHICS] = HDMI_CONTENT_TYPE_GRAPHICS,
	[V4L2_DV_IT_CONTENT_TYPE_PHOTO] = HDMI_CONTENT_TYPE_PHOTO,
	[V4L2_DV_IT_CONTENT_TYPE_CINEMA] = HDMI_CONTENT_TYPE_CINEMA,
	[V4L2_DV_IT_CONTENT_TYPE_GAME] = HDMI_CONTENT_TYPE_GAME,
	[V4L2_DV_IT_CONTENT_TYPE_NO_ITC] = HDMI_CONTENT_TYPE_GRAPHICS,
};

static const u8 cat6612_node_aspects[] = {
	[V4L2_CAT6612_ASPECT_RATIO_AUTO] = HDMI_PICTURE_ASPECT_NONE,
	[V4L2_CAT6612_ASPECT_RATIO_4_3] = HDMI_PICTURE_ASPECT_4_3,
	[V4L2_CAT6612_ASPECT_RATIO_16_9] = HDMI_PICTURE_ASPECT_16_9,
};

static int cat6612_node_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct cat6612_node *node =
		container_of(ctrl->handler, struct cat6612_node, handler);
	struct cat6612_options *options = &node->options;

	switch (ctrl->id) {
	case V4L2_CID_DV_TX_MODE:
		/* Forcing HDMI would blank a DVI monitor. */
		options->protocol = ctrl->val == V4L2_DV_TX_MODE_DVI_D ?
				    CAT6612_PROTOCOL_DVI :
				    CAT6612_PROTOCOL_AUTO;
		break;
	case V4L2_CID_DV_TX_RGB_RANGE:
		options->rgb_range = cat6612_node_ranges[ctrl->val];
		break;
	case V4L2_CID_DV_TX_IT_CONTENT_TYPE:
		options->itc = ctrl->val != V4L2_DV_IT_CONTENT_TYPE_NO_ITC;
		options->content_type = cat6612_node_content_types[ctrl->val];
		break;
	case V4L2_CID_CAT6612_ASPECT_RATIO:
		options->aspect = cat6612_node_aspects[ctrl->val];
		break;
	default:
		return -EINVAL;
	}

	cat6612_follow_set_options(node->follower, options);

	return 0;
}

static const struct v4l2_ctrl_ops cat6612_node_ctrl_ops = {
	.s_ctrl = cat6612_node_s_ctrl,
};

static const char * const cat6612_node_aspect_menu[] = {
	[V4L2_CAT6612_ASPECT_RATIO_AUTO] = "Automatic",
	[V4L2_CAT6612_ASPECT_RATIO_4_3] = "4:3",
	[V4L2_CAT6612_ASPECT_RATIO_16_9] = "16:9",
};

static const struct v4l2_ctrl_config cat6612_node_aspect = {
	.ops = &cat6612_node_ctrl_ops,
	.id = V4L2_CID_CAT6612_ASPECT_RATIO,
	.name = "Aspect Ratio",
	.type = V4L2_CTRL_TYPE_MENU,
	.max = ARRAY_SIZE(cat6612_node_aspect_menu) - 1,
	.qmenu = cat6612_node_aspect_menu,
};

static struct v4l2_ctrl *cat6612_node_add_flag(struct cat6612_node *node,
					       u32 id)
{
	return v4l2_ctrl_new_std(&node->handler, NULL, id, 0, 1, 0, 0);
}

static int cat6612_node_init_controls(struct cat6612_node *node)
{
	const struct v4l2_ctrl_ops *ops = &cat6612_node_ctrl_ops;
	struct v4l2_ctrl_handler *handler = &node->handler;

	v4l2_ctrl_handler_init(handler, 7);
	handler->lock = &node->lock;

	node->hotplug = cat6612_node_add_flag(node, V4L2_CID_DV_TX_HOTPLUG);
	node->rx_sense = cat6612_node_add_flag(node, V4L2_CID_DV_TX_RXSENSE);
	node->edid_present = cat6612_node_add_flag(node,
						   V4L2_CID_DV_TX_EDID_PRESENT);
	v4l2_ctrl_new_std_menu(handler, ops, V4L2_CID_DV_TX_MODE,
			       V4L2_DV_TX_MODE_HDMI, 0, V4L2_DV_TX_MODE_HDMI);
	v4l2_ctrl_new_std_menu(handler, ops, V4L2_CID_DV_TX_RGB_RANGE,
			       V4L2_DV_RGB_RANGE_FULL, 0,
			       V4L2_DV_RGB_RANGE_AUTO);
	v4l2_ctrl_new_std_menu(handler, ops, V4L2_CID_DV_TX_IT_CONTENT_TYPE,
			       V4L2_DV_IT_CONTENT_TYPE_NO_ITC, 0,
			       V4L2_DV_IT_CONTENT_TYPE_NO_ITC);
	v4l2_ctrl_new_custom(handler, &cat6612_node_aspect, NULL);
	if (handler->error)
		return handler->error;

	return v4l2_ctrl_handler_setup(handler);
}

void cat6612_node_update(struct cat6612_node *node)
{
	struct cat6612_status status;

	guard(mutex)(&node->lock);

	cat6612_get_status(node->tx, &status);
	__v4l2_ctrl_s_ctrl(node->hotplug, status.connected);
	__v4l2_ctrl_s_ctrl(node->rx_sense, status.rx_sense);
	__v4l2_ctrl_s_ctrl(node->edid_present, !!status.edid_blocks);
}

void cat6612_node_disconnect(struct cat6612_node *node)
{
	guard(mutex)(&node->lock);
	node->tx = NULL;
}

int cat6612_node_init(struct cat6612_node *node, struct cat6612 *tx,
		      struct device *dev, const struct cat6612_bus *bus,
		      struct cat6612_follower *follower)
{
	struct v4l2_subdev *sd = &node->sd;
	int ret;

	node->tx = tx;
	node->follower = follower;
	node->sync = bus->sync;
	node->pad.flags = MEDIA_PAD_FL_SINK;
	mutex_init(&node->lock);

	v4l2_subdev_init(sd, &cat6612_node_ops);
	snprintf(sd->name, sizeof(sd->name), "cat6612 %s", dev_name(dev));
	sd->owner = THIS_MODULE;
	sd->dev = dev;
	sd->flags = V4L2_SUBDEV_FL_HAS_DEVNODE | V4L2_SUBDEV_FL_HAS_EVENTS;
	sd->ctrl_handler = &node->handler;
	sd->entity.function = MEDIA_ENT_F_DV_ENCODER;

	ret = cat6612_node_init_controls(node);
	if (ret)
		return ret;

	return media_entity_pads_init(&sd->entity, 1, &node->pad);
}

void cat6612_node_cleanup(struct cat6612_node *node)
{
	media_entity_cleanup(&node->sd.entity);
	v4l2_ctrl_handler_free(&node->handler);
	mutex_destroy(&node->lock);
}
