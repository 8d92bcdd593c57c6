// SPDX-License-Identifier: GPL-2.0
/* CAT9883C: the V4L2 sub-device, and its lifetime. */

#include <linux/cleanup.h>
#include <linux/i2c.h>
#include <linux/slab.h>
#include <media/v4l2-common.h>
#include <media/v4l2-device.h>
#include <media/v4l2-event.h>

#include "timings.h"
#include "v4l2.h"
#include "compat.h"

static struct cat9883c_core *cat9883c_sd_core(struct v4l2_subdev *sd)
{
	return &to_cat9883c(sd)->core;
}

static int cat9883c_get_mbus_config(struct v4l2_subdev *sd, unsigned int pad,
				    struct v4l2_mbus_config *config)
{
	struct cat9883c_core *core = cat9883c_sd_core(sd);

	config->type = V4L2_MBUS_PARALLEL;
	config->bus.parallel = core->board->bus;

	/* A host may hold the lock. This reads one word of the settings. */
	config->bus.parallel.flags = cat9883c_bus_flags(core->board,
							&core->settings);

	return 0;
}

static int cat9883c_dv_timings_cap(struct v4l2_subdev *sd,
				   struct v4l2_dv_timings_cap *cap)
{
	*cap = to_cat9883c(sd)->board.cap;

	return 0;
}

static int cat9883c_enum_dv_timings(struct v4l2_subdev *sd,
				    struct v4l2_enum_dv_timings *timings)
{
	memset(timings->reserved, 0, sizeof(timings->reserved));

	return cat9883c_mode_enum(&to_cat9883c(sd)->board, timings->index,
				  &timings->timings);
}

static int cat9883c_g_dv_timings(struct v4l2_subdev *sd, unsigned int pad,
				 struct v4l2_dv_timings *timings)
{
	struct cat9883c_core *core = cat9883c_sd_core(sd);

	guard(mutex)(&core->lock);

	*timings = core->settings.timings;

	return 0;
}

static int cat9883c_s_dv_timings(struct v4l2_subdev *sd, unsigned int pad,
				 struct v4l2_dv_timings *timings)
{
	struct cat9883c *adc = to_cat9883c(sd);
	int ret;

	memset(timings->bt.reserved, 0, sizeof(timings->bt.reserved));

	guard(mutex)(&adc->core.lock);

	ret = cat9883c_core_set_timings(&adc->core, timings);
	if (!ret)
		cat9883c_update_format(adc);

	return ret;
}

static int cat9883c_query_dv_timings(struct v4l2_subdev *sd, unsigned int pad,
				     struct v4l2_dv_timings *timings)
{
	struct cat9883c_core *core = cat9883c_sd_core(sd);

	memset(timings, 0, sizeof(*timings));

	guard(mutex)(&core->lock);

	return cat9883c_core_query(core, timings);
}

static int cat9883c_g_input_status(struct v4l2_subdev *sd, u32 *status)
{
	struct cat9883c_core *core = cat9883c_sd_core(sd);
	int ret;

	guard(mutex)(&core->lock);

	ret = cat9883c_core_refresh(core);
	if (ret && ret != -ENOLCK)
		return ret;

	if (ret || core->detect.signal.state == CAT9883C_SIGNAL_UNSTABLE)
		*status = V4L2_IN_ST_NO_SYNC;
	else if (core->detect.signal.state == CAT9883C_SIGNAL_NONE)
		*status = V4L2_IN_ST_NO_SIGNAL;
	else
		*status = 0;

	return 0;
}

/* enable_streams would need a media device, which rcar-vin lacks on Gen2. */
static int cat9883c_s_stream(struct v4l2_subdev *sd, int enable)
{
	struct cat9883c_core *core = cat9883c_sd_core(sd);

	guard(mutex)(&core->lock);

	if (enable)
		return cat9883c_core_start_stream(core);

	cat9883c_core_stop_stream(core);

	return 0;
}

/* Nothing else shows that someone may wait for events on the host's node. */
static int cat9883c_s_power(struct v4l2_subdev *sd, int on)
{
	cat9883c_core_host_power(cat9883c_sd_core(sd), on);

	return 0;
}

static int cat9883c_subscribe_event(struct v4l2_subdev *sd, struct v4l2_fh *fh,
				    struct v4l2_event_subscription *sub)
{
	if (sub->type == V4L2_EVENT_SOURCE_CHANGE)
		return v4l2_src_change_event_subdev_subscribe(sd, fh, sub);

	return v4l2_ctrl_subdev_subscribe_event(sd, fh, sub);
}

#ifdef CONFIG_VIDEO_ADV_DEBUG
static int cat9883c_g_register(struct v4l2_subdev *sd,
			       struct v4l2_dbg_register *reg)
{
	struct cat9883c_core *core = cat9883c_sd_core(sd);
	int value;

	guard(mutex)(&core->lock);

	value = cat9883c_core_read(core, reg->reg);
	if (value < 0)
		return value;

	reg->val = value;
	reg->size = 1;

	return 0;
}

static int cat9883c_s_register(struct v4l2_subdev *sd,
			       const struct v4l2_dbg_register *reg)
{
	struct cat9883c_core *core = cat9883c_sd_core(sd);

	guard(mutex)(&core->lock);

	return cat9883c_core_write(core, reg->reg, reg->val);
}
#endif

static int cat9883c_open(struct v4l2_subdev *sd, struct v4l2_subdev_fh *fh)
{
	cat9883c_core_open(cat9883c_sd_core(sd));

	return 0;
}

static int cat9883c_close(struct v4l2_subdev *sd, struct v4l2_subdev_fh *fh)
{
	cat9883c_core_close(cat9883c_sd_core(sd));

	return 0;
}

static void cat9883c_free(struct kref *kref)
{
	struct cat9883c *adc = container_of(kref, struct cat9883c, kref);

	v4l2_subdev_cleanup(&adc->sd);
	media_entity_cleanup(&adc->sd.entity);
	v4l2_ctrl_handler_free(&adc->handler);
	mutex_destroy(&adc->core.lock);
	kfree(adc);
}

static void cat9883c_put(void *data)
{
	struct cat9883c *adc = data;

	kref_put(&adc->kref, cat9883c_free);
}

static void cat9883c_release_node(struct video_device *node)
{
	cat9883c_put(to_cat9883c(video_get_drvdata(node)));
	kfree(node);
}

/*
 * A node can stay open long after its host or this driver is unbound. V4L2
 * would then give the next host no node, and would write to the sub-device
 * after calling its release operation, which thus cannot free it. So the node
 * is cut off from the sub-device, and holds a reference until it is closed. Its
 * character device keeps this module loaded for that long.
 */
static void cat9883c_detach_node(struct cat9883c *adc)
{
	struct video_device *node = adc->sd.devnode;

	if (!node)
		return;

	kref_get(&adc->kref);
	adc->sd.devnode = NULL;
	node->release = cat9883c_release_node;
	video_unregister_device(node);
}

static int cat9883c_registered(struct v4l2_subdev *sd)
{
	/* V4L2 refuses a new stream while it counts one of the last host. */
	if (v4l2_subdev_is_streaming(sd) && sd->entity.graph_obj.mdev)
		v4l2_subdev_disable_streams(sd, 0, BIT_ULL(0));
	if (v4l2_subdev_is_streaming(sd))
		v4l2_subdev_call(sd, video, s_stream, 0);

	cat9883c_core_add_host(cat9883c_sd_core(sd));

	return 0;
}

static void cat9883c_unregistered(struct v4l2_subdev *sd)
{
	cat9883c_core_remove_host(cat9883c_sd_core(sd));
	cat9883c_detach_node(to_cat9883c(sd));
}

static const struct v4l2_subdev_core_ops cat9883c_core_ops = {
	.log_status = cat9883c_log_status,
#ifdef CONFIG_VIDEO_ADV_DEBUG
	.g_register = cat9883c_g_register,
	.s_register = cat9883c_s_register,
#endif
	.s_power = cat9883c_s_power,
	.subscribe_event = cat9883c_subscribe_event,
	.unsubscribe_event = v4l2_event_subdev_unsubscribe,
};

static const struct v4l2_subdev_video_ops cat9883c_video_ops = {
	.g_input_status = cat9883c_g_input_status,
	.s_stream = cat9883c_s_stream,
};

static const struct v4l2_subdev_pad_ops cat9883c_pad_ops = {
	.enum_mbus_code = cat9883c_enum_mbus_code,
	.get_fmt = v4l2_subdev_get_fmt,
	.set_fmt = cat9883c_set_fmt,
	.get_selection = cat9883c_get_selection,
	.set_selection = cat9883c_set_selection,
	.get_mbus_config = cat9883c_get_mbus_config,
	.dv_timings_cap = cat9883c_dv_timings_cap,
	.enum_dv_timings = cat9883c_enum_dv_timings,
	.g_dv_timings = cat9883c_g_dv_timings,
	.s_dv_timings = cat9883c_s_dv_timings,
	.query_dv_timings = cat9883c_query_dv_timings,
};

static const struct v4l2_subdev_ops cat9883c_ops = {
	.core = &cat9883c_core_ops,
	.video = &cat9883c_video_ops,
	.pad = &cat9883c_pad_ops,
};

static const struct v4l2_subdev_internal_ops cat9883c_internal_ops = {
	.init_state = cat9883c_init_state,
	.registered = cat9883c_registered,
	.unregistered = cat9883c_unregistered,
	.open = cat9883c_open,
	.close = cat9883c_close,
};

static int cat9883c_subdev_init(struct cat9883c *adc, struct device *dev)
{
	struct v4l2_subdev *sd = &adc->sd;
	int ret;

	v4l2_i2c_subdev_init(sd, to_i2c_client(dev), &cat9883c_ops);
	sd->internal_ops = &cat9883c_internal_ops;
	sd->flags |= V4L2_SUBDEV_FL_HAS_DEVNODE | V4L2_SUBDEV_FL_HAS_EVENTS;
	sd->state_lock = &adc->core.lock;
	sd->entity.function = MEDIA_ENT_F_DV_DECODER;
	adc->pad.flags = MEDIA_PAD_FL_SOURCE;

	ret = media_entity_pads_init(&sd->entity, 1, &adc->pad);
	if (ret)
		return ret;

	ret = v4l2_subdev_init_finalize(sd);
	if (ret)
		return ret;

	return cat9883c_ctrls_init(adc);
}

/* The result lasts at least as long as the driver is bound to @dev. */
struct cat9883c *cat9883c_create(struct device *dev,
				 const struct cat9883c_board *board)
{
	struct cat9883c *adc = kzalloc_obj(*adc);
	int ret;

	if (!adc)
		return ERR_PTR(-ENOMEM);

	kref_init(&adc->kref);
	adc->board = *board;

	ret = devm_add_action_or_reset(dev, cat9883c_put, adc);
	if (ret)
		return ERR_PTR(ret);

	ret = cat9883c_core_init(&adc->core, dev, &adc->board);
	if (ret)
		return ERR_PTR(ret);

	ret = cat9883c_subdev_init(adc, dev);
	if (ret)
		return dev_err_ptr_probe(dev, ret,
					 "cannot create the sub-device\n");

	return adc;
}
