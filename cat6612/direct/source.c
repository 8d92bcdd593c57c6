// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 converter: the calls to the digitiser's sub-device. They are those
 * that an application makes to a capture device.
 */

#include <media/v4l2-dv-timings.h>
#include <uapi/linux/cat9883c.h>

#include "source.h"

/* These change the raster on the bus, but not the timings. */
static const u32 cat6612_raster_controls[] = {
	V4L2_CID_CAT9883C_PLL_AUTO,
	V4L2_CID_CAT9883C_PLL_DIVIDER,
	V4L2_CID_CAT9883C_HSOUT_AUTO,
	V4L2_CID_CAT9883C_HSOUT_WIDTH,
};

static void cat6612_source_watch(struct cat6612_source *source,
				 v4l2_ctrl_notify_fnc notify, void *data)
{
	for (size_t i = 0; i < ARRAY_SIZE(cat6612_raster_controls); i++) {
		struct v4l2_ctrl *ctrl =
			v4l2_ctrl_find(source->sd->ctrl_handler,
				       cat6612_raster_controls[i]);

		if (!ctrl)
			continue;

		v4l2_ctrl_lock(ctrl);
		v4l2_ctrl_notify(ctrl, notify, data);
		/* V4L2 would keep it, and refuse that of a reloaded module. */
		ctrl->handler->notify = notify;
		v4l2_ctrl_unlock(ctrl);
	}
}

void cat6612_source_init(struct cat6612_source *source, struct v4l2_subdev *sd,
			 unsigned int pad, v4l2_ctrl_notify_fnc notify,
			 void *data)
{
	*source = (struct cat6612_source) { .sd = sd, .pad = pad };
	cat6612_source_watch(source, notify, data);
}

void cat6612_source_cleanup(struct cat6612_source *source)
{
	cat6612_source_watch(source, NULL, NULL);
	if (source->streaming)
		v4l2_subdev_disable_streams(source->sd, source->pad, BIT(0));
}

int cat6612_source_query(struct cat6612_source *source,
			 struct v4l2_dv_timings *timings)
{
	struct v4l2_subdev *sd = source->sd;
	int ret;

	/* The stream stays on without a signal, to hear of the next one. */
	if (!source->streaming) {
		ret = v4l2_subdev_enable_streams(sd, source->pad, BIT(0));
		if (ret)
			return ret;

		source->streaming = true;
	}

	ret = v4l2_subdev_call(sd, pad, g_dv_timings, source->pad,
			       &source->timings);
	if (ret)
		return ret;

	return v4l2_subdev_call(sd, pad, query_dv_timings, source->pad,
				timings);
}

int cat6612_source_set(struct cat6612_source *source,
		       struct v4l2_dv_timings *timings)
{
	struct v4l2_subdev *sd = source->sd;
	struct v4l2_dv_timings now;
	int ret;

	ret = v4l2_subdev_call(sd, pad, g_dv_timings, source->pad, &now);
	if (ret)
		return ret;
	if (!v4l2_match_dv_timings(&now, &source->timings, 0, true))
		return -EAGAIN;

	/* Equal timings are set too: that adopts the new signal's encoding. */
	return v4l2_subdev_call(sd, pad, s_dv_timings, source->pad, timings);
}

/* Leaves *@value alone if this digitiser has no such control. */
static void cat6612_source_control(struct v4l2_subdev *sd, u32 id, u32 *value)
{
	struct v4l2_ctrl *ctrl = v4l2_ctrl_find(sd->ctrl_handler, id);

	if (ctrl)
		*value = v4l2_ctrl_g_ctrl(ctrl);
}

/* There is no data enable. Only the digitiser knows how late its data is. */
static void cat6612_source_locate(struct cat6612_source *source,
				  struct cat6612_input *input)
{
	const struct v4l2_bt_timings *bt = &input->bt;
	struct v4l2_subdev_selection crop = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = source->pad,
		.target = V4L2_SEL_TGT_CROP_DEFAULT,
	};
	struct v4l2_subdev *sd = source->sd;
	struct v4l2_mbus_config config;

	input->left = bt->hsync + bt->hbackporch;
	input->top = bt->vsync + bt->vbackporch;
	input->htotal = V4L2_DV_BT_FRAME_WIDTH(bt);
	input->hsync = bt->hsync;
	input->hsync_positive = bt->polarities & V4L2_DV_HSYNC_POS_POL;
	input->vsync_positive = bt->polarities & V4L2_DV_VSYNC_POS_POL;

	/* A rectangle at the origin counts from the picture, not the syncs. */
	if (!v4l2_subdev_call_state_active(sd, pad, get_selection, &crop) &&
	    crop.r.left > 0 && crop.r.top > 0) {
		input->left = crop.r.left;
		input->top = crop.r.top;
	}

	if (!v4l2_subdev_call(sd, pad, get_mbus_config, source->pad, &config) &&
	    config.type == V4L2_MBUS_PARALLEL) {
		unsigned int flags = config.bus.parallel.flags;

		input->hsync_positive = flags & V4L2_MBUS_HSYNC_ACTIVE_HIGH;
		input->vsync_positive = flags & V4L2_MBUS_VSYNC_ACTIVE_HIGH;
	}

	cat6612_source_control(sd, V4L2_CID_CAT9883C_PLL_DIVIDER,
			       &input->htotal);
	cat6612_source_control(sd, V4L2_CID_CAT9883C_HSOUT_WIDTH,
			       &input->hsync);
}

int cat6612_source_read(struct cat6612_source *source,
			struct cat6612_input *input)
{
	struct v4l2_subdev_format format = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = source->pad,
	};
	struct v4l2_subdev *sd = source->sd;
	struct v4l2_dv_timings timings;
	int ret;

	ret = v4l2_subdev_call(sd, pad, g_dv_timings, source->pad, &timings);
	if (ret)
		return ret;

	ret = v4l2_subdev_call_state_active(sd, pad, get_fmt, &format);
	if (ret)
		return ret;

	input->bt = timings.bt;
	input->format = format.format;
	cat6612_source_locate(source, input);

	return 0;
}
