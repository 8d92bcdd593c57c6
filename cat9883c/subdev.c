// SPDX-License-Identifier: GPL-2.0
/* CAT9883C: the V4L2 sub-device. */

#include <linux/cleanup.h>
#include <linux/i2c.h>
#include <linux/pm_runtime.h>
#include <linux/v4l2-dv-timings.h>
#include <media/v4l2-common.h>
#include <media/v4l2-device.h>
#include <media/v4l2-dv-timings.h>
#include <media/v4l2-event.h>
#include <media/v4l2-rect.h>

#include "cat9883c.h"

/* A 16-bit bus can carry only the last. */
static const u32 cat9883c_codes[] = {
	MEDIA_BUS_FMT_RGB888_1X24,
	MEDIA_BUS_FMT_YUV8_1X24,
	MEDIA_BUS_FMT_UYVY8_1X16,
};

static const struct v4l2_event cat9883c_source_change = {
	.type = V4L2_EVENT_SOURCE_CHANGE,
	.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION,
};

/* A host may answer an event with calls that take the lock. */
static void cat9883c_notify(struct work_struct *work)
{
	struct cat9883c *adc = container_of(work, struct cat9883c, notify);
	enum cat9883c_audience audience;

	scoped_guard(mutex, &adc->lock) {
		audience = adc->audience;
		adc->audience = CAT9883C_TELL_NOBODY;
	}

	if (audience == CAT9883C_TELL_ALL)
		v4l2_subdev_notify_event(&adc->sd, &cat9883c_source_change);
	else if (audience == CAT9883C_TELL_HOST)
		v4l2_subdev_notify(&adc->sd, V4L2_DEVICE_NOTIFY_EVENT,
				   (void *)&cat9883c_source_change);
}

void cat9883c_source_changed(struct cat9883c *adc, enum cat9883c_audience audience)
{
	if (!adc->registered)
		return;

	adc->audience = max(adc->audience, audience);
	schedule_work(&adc->notify);
}

static u32 cat9883c_code(const struct cat9883c *adc, unsigned int index)
{
	if (adc->wiring.bus.bus_width == 16)
		return index ? 0 : MEDIA_BUS_FMT_UYVY8_1X16;

	return index < ARRAY_SIZE(cat9883c_codes) ? cat9883c_codes[index] : 0;
}

static bool cat9883c_has_code(const struct cat9883c *adc, u32 code)
{
	for (unsigned int i = 0; cat9883c_code(adc, i); i++)
		if (cat9883c_code(adc, i) == code)
			return true;

	return false;
}

static u32 cat9883c_active_code(const struct cat9883c *adc)
{
	if (!cat9883c_is_ypbpr(adc, &adc->settings))
		return MEDIA_BUS_FMT_RGB888_1X24;

	return adc->settings.yuv422 ? MEDIA_BUS_FMT_UYVY8_1X16 : MEDIA_BUS_FMT_YUV8_1X24;
}

/* A 4:2:2 line must start with Cb, which is taken to come on even clocks. */
static struct v4l2_rect cat9883c_default_crop(const struct cat9883c *adc, u32 code)
{
	struct v4l2_rect picture = cat9883c_picture(adc, code != MEDIA_BUS_FMT_RGB888_1X24);

	if (code == MEDIA_BUS_FMT_UYVY8_1X16)
		picture.left = round_down(picture.left, 2);

	return picture;
}

/* One field, blanking included. */
static struct v4l2_rect cat9883c_raster(const struct v4l2_bt_timings *bt)
{
	return (struct v4l2_rect) {
		.width = V4L2_DV_BT_FRAME_WIDTH(bt),
		.height = bt->vsync + bt->vbackporch + bt->vfrontporch +
			  (bt->interlaced ? bt->height / 2 : bt->height),
	};
}

/* No picture starts within Vsync. */
static bool cat9883c_is_raster(const struct v4l2_rect *crop)
{
	return crop->width && !crop->left && !crop->top;
}

/* Gives the frame that a gated receiver clocks in, and the picture inside it. */
static struct v4l2_rect cat9883c_gated_frame(const struct cat9883c *adc, u32 code,
					     struct v4l2_rect *crop)
{
	const struct v4l2_bt_timings *bt = &adc->settings.timings.bt;
	struct v4l2_rect picture = cat9883c_picture(adc, code != MEDIA_BUS_FMT_RGB888_1X24);
	struct v4l2_rect frame = cat9883c_raster(bt);
	int lines = adc->wiring.vsout_gates ? bt->vsync : 0;
	s32 value[CAT9883C_CTRLS];
	int clocks;

	cat9883c_resolve(adc, &adc->settings, value);
	clocks = value[CAT9883C_HSOUT_WIDTH];
	picture.left -= clocks;
	picture.top -= lines;
	frame.width = max(min_t(int, picture.left + picture.width + 1, frame.width - clocks), 2) & ~1;
	frame.height = min(picture.top + picture.height + 1, frame.height - lines) & ~1;
	v4l2_rect_intersect(crop, &picture, &frame);

	return frame;
}

/* All but the code and the choice between picture and raster follows from the timings. */
static void cat9883c_fill_state(struct cat9883c *adc, struct v4l2_subdev_state *state, u32 code)
{
	const struct v4l2_bt_timings *bt = &adc->settings.timings.bt;
	struct v4l2_mbus_framefmt *format = v4l2_subdev_state_get_format(state, 0);
	struct v4l2_rect *crop = v4l2_subdev_state_get_crop(state, 0);
	bool ypbpr = code != MEDIA_BUS_FMT_RGB888_1X24;

	*crop = cat9883c_is_raster(crop) ? cat9883c_raster(bt) : cat9883c_default_crop(adc, code);
	*format = (struct v4l2_mbus_framefmt) {
		.width = crop->width,
		.height = crop->height,
		.code = code,
		.field = bt->interlaced ? V4L2_FIELD_ALTERNATE : V4L2_FIELD_NONE,
		.colorspace = V4L2_COLORSPACE_SRGB,
		/* Black and white become codes 0 and 255, for YPbPr too. */
		.quantization = V4L2_QUANTIZATION_FULL_RANGE,
	};

	if (adc->wiring.hsout_gates) {
		struct v4l2_rect frame = cat9883c_gated_frame(adc, code, crop);

		format->width = frame.width;
		format->height = frame.height;
	}

	if (ypbpr) {
		format->colorspace = cat9883c_timings_are_hd(bt) ? V4L2_COLORSPACE_REC709 :
								   V4L2_COLORSPACE_SMPTE170M;
		format->ycbcr_enc = V4L2_MAP_YCBCR_ENC_DEFAULT(format->colorspace);
	}

	format->xfer_func = V4L2_MAP_XFER_FUNC_DEFAULT(format->colorspace);
}

void cat9883c_update_format(struct cat9883c *adc)
{
	cat9883c_fill_state(adc, v4l2_subdev_get_locked_active_state(&adc->sd),
			    cat9883c_active_code(adc));
}

static bool cat9883c_sync_differs(const struct cat9883c_settings *a,
				  const struct cat9883c_settings *b)
{
	return a->ctrl[CAT9883C_SYNC_SOURCE] != b->ctrl[CAT9883C_SYNC_SOURCE] ||
	       a->ctrl[CAT9883C_SOG_THRESHOLD] != b->ctrl[CAT9883C_SOG_THRESHOLD] ||
	       a->ctrl[CAT9883C_SEPARATOR_AUTO] != b->ctrl[CAT9883C_SEPARATOR_AUTO] ||
	       a->ctrl[CAT9883C_SEPARATOR] != b->ctrl[CAT9883C_SEPARATOR];
}

/* Makes @settings the current ones, or fails and changes nothing. */
int cat9883c_commit(struct cat9883c *adc, const struct cat9883c_settings *settings)
{
	bool retimed = memcmp(&settings->timings, &adc->settings.timings,
			      sizeof(settings->timings));
	u32 code = cat9883c_active_code(adc);
	int ret;

	ret = cat9883c_hw_apply(adc, settings);
	if (ret) {
		/* If the way back fails too, the poll tries again. */
		cat9883c_hw_apply(adc, &adc->settings);
		return ret;
	}

	if (cat9883c_sync_differs(settings, &adc->settings))
		cat9883c_detect_forgive(adc);

	if ((cat9883c_bus_flags(adc, settings) ^ cat9883c_bus_flags(adc, &adc->settings)) &
	    V4L2_MBUS_VSYNC_ACTIVE_HIGH)
		cat9883c_detect_vsout_inverted(adc);

	if (retimed)
		cat9883c_hw_calibrate_later(adc);

	adc->settings = *settings;
	cat9883c_update_format(adc);

	/* The receiver may be cropping a picture that is no longer there. */
	if (settings->streaming && (retimed || code != cat9883c_active_code(adc)))
		cat9883c_source_changed(adc, CAT9883C_TELL_HOST);

	return 0;
}

static int cat9883c_init_state(struct v4l2_subdev *sd, struct v4l2_subdev_state *state)
{
	struct cat9883c *adc = to_cat9883c(sd);

	cat9883c_fill_state(adc, state, cat9883c_active_code(adc));

	return 0;
}

static int cat9883c_enum_mbus_code(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				   struct v4l2_subdev_mbus_code_enum *code)
{
	code->code = cat9883c_code(to_cat9883c(sd), code->index);

	return code->code ? 0 : -EINVAL;
}

static int cat9883c_set_code(struct cat9883c *adc, u32 code)
{
	struct cat9883c_settings settings = adc->settings;
	bool ypbpr = code != MEDIA_BUS_FMT_RGB888_1X24;

	if (ypbpr != cat9883c_is_ypbpr(adc, &settings))
		settings.requested = ypbpr ? V4L2_CAT9883C_ENCODING_YPBPR :
					     V4L2_CAT9883C_ENCODING_RGB;
	if (ypbpr)
		settings.yuv422 = code == MEDIA_BUS_FMT_UYVY8_1X16;

	return cat9883c_commit(adc, &settings);
}

static int __cat9883c_set_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			      struct v4l2_subdev_format *format)
{
	struct cat9883c *adc = to_cat9883c(sd);
	u32 code = format->format.code;
	int ret;

	/* The user's control overrules the host. */
	if (!cat9883c_has_code(adc, code) ||
	    (adc->settings.ctrl[CAT9883C_ENCODING] != V4L2_CAT9883C_ENCODING_AUTO &&
	     (code != MEDIA_BUS_FMT_RGB888_1X24) != cat9883c_is_ypbpr(adc, &adc->settings)))
		code = cat9883c_active_code(adc);

	if (format->which == V4L2_SUBDEV_FORMAT_ACTIVE) {
		ret = cat9883c_set_code(adc, code);
		if (ret)
			return ret;
	}

	cat9883c_fill_state(adc, state, code);

	return v4l2_subdev_get_fmt(sd, state, format);
}

static int cat9883c_set_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			    struct v4l2_subdev_format *format)
{
	if (format->which == V4L2_SUBDEV_FORMAT_TRY || state == sd->active_state)
		return __cat9883c_set_fmt(sd, state, format);

	/* Older hosts set the active format through a state of their own, unlocked. */
	guard(mutex)(&to_cat9883c(sd)->lock);

	return __cat9883c_set_fmt(sd, sd->active_state, format);
}

/* There is no data enable: the crop tells the receiver where in the raster the picture is. */
static int cat9883c_get_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				  struct v4l2_subdev_selection *sel)
{
	struct cat9883c *adc = to_cat9883c(sd);
	u32 code = v4l2_subdev_state_get_format(state, 0)->code;
	struct v4l2_rect picture = cat9883c_default_crop(adc, code);
	struct v4l2_rect bounds = cat9883c_raster(&adc->settings.timings.bt);

	/* Behind a short front porch, the delay moves the picture past the next HSOUT. */
	bounds.width = max(bounds.width, picture.left + picture.width);
	if (adc->wiring.hsout_gates)
		bounds = cat9883c_gated_frame(adc, code, &picture);

	switch (sel->target) {
	case V4L2_SEL_TGT_CROP:
		sel->r = *v4l2_subdev_state_get_crop(state, 0);
		return 0;
	case V4L2_SEL_TGT_CROP_DEFAULT:
		sel->r = picture;
		return 0;
	case V4L2_SEL_TGT_CROP_BOUNDS:
		sel->r = bounds;
		return 0;
	default:
		return -EINVAL;
	}
}

/*
 * A crop at 0,0 selects the whole raster, for a host that can crop only within
 * the pad's format. Any other selects the picture. The pins stay the same.
 */
static int cat9883c_set_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				  struct v4l2_subdev_selection *sel)
{
	struct v4l2_rect *crop = v4l2_subdev_state_get_crop(state, 0);
	struct cat9883c *adc = to_cat9883c(sd);

	if (sel->target != V4L2_SEL_TGT_CROP)
		return -EINVAL;
	if (sel->which == V4L2_SUBDEV_FORMAT_ACTIVE && adc->settings.streaming &&
	    cat9883c_is_raster(&sel->r) != cat9883c_is_raster(crop))
		return -EBUSY;

	*crop = sel->r;
	cat9883c_fill_state(adc, state, v4l2_subdev_state_get_format(state, 0)->code);
	sel->r = *crop;

	return 0;
}

static int cat9883c_get_mbus_config(struct v4l2_subdev *sd, unsigned int pad,
				    struct v4l2_mbus_config *config)
{
	struct cat9883c *adc = to_cat9883c(sd);

	config->type = V4L2_MBUS_PARALLEL;
	config->bus.parallel = adc->wiring.bus;

	/* Without the lock, which a host may hold: this reads a single word of the timings. */
	config->bus.parallel.flags = cat9883c_bus_flags(adc, &adc->settings);

	return 0;
}

static int cat9883c_dv_timings_cap(struct v4l2_subdev *sd, struct v4l2_dv_timings_cap *cap)
{
	*cap = to_cat9883c(sd)->chip->cap;

	return 0;
}

static int cat9883c_enum_dv_timings(struct v4l2_subdev *sd, struct v4l2_enum_dv_timings *timings)
{
	memset(timings->reserved, 0, sizeof(timings->reserved));

	return cat9883c_mode_enum(to_cat9883c(sd)->chip, timings->index, &timings->timings);
}

static int cat9883c_g_dv_timings(struct v4l2_subdev *sd, unsigned int pad,
				 struct v4l2_dv_timings *timings)
{
	struct cat9883c *adc = to_cat9883c(sd);

	guard(mutex)(&adc->lock);

	*timings = adc->settings.timings;

	return 0;
}

static int cat9883c_s_dv_timings(struct v4l2_subdev *sd, unsigned int pad,
				 struct v4l2_dv_timings *timings)
{
	struct cat9883c *adc = to_cat9883c(sd);
	struct cat9883c_settings settings;

	guard(mutex)(&adc->lock);

	adc->refusal = cat9883c_timings_fault(adc->chip, timings);
	if (adc->refusal) {
		dev_dbg(adc->dev, "timings refused: %s\n", adc->refusal);
		return -ERANGE;
	}

	memset(timings->bt.reserved, 0, sizeof(timings->bt.reserved));
	settings = adc->settings;
	settings.timings.bt = timings->bt;
	settings.timings_chosen = true;

	return cat9883c_commit(adc, &settings);
}

static int cat9883c_query_dv_timings(struct v4l2_subdev *sd, unsigned int pad,
				     struct v4l2_dv_timings *timings)
{
	struct cat9883c *adc = to_cat9883c(sd);
	const struct v4l2_dv_timings *mode;
	struct cat9883c_signal signal;
	int ret;

	memset(timings, 0, sizeof(*timings));

	guard(mutex)(&adc->lock);

	ret = cat9883c_detect_measure(adc, true, &signal);
	if (ret)
		return ret;
	if (signal.state == CAT9883C_SIGNAL_NONE)
		return -ENOLINK;
	if (signal.state == CAT9883C_SIGNAL_UNSTABLE)
		return -ENOLCK;

	mode = cat9883c_mode_find(adc, &signal);
	if (!mode)
		return -ERANGE;

	*timings = *mode;

	return 0;
}

static int cat9883c_g_input_status(struct v4l2_subdev *sd, u32 *status)
{
	struct cat9883c *adc = to_cat9883c(sd);
	struct cat9883c_signal signal;
	int ret;

	guard(mutex)(&adc->lock);

	/* Hosts call this under the lock of their buffer queue, so it must not dawdle. */
	ret = cat9883c_detect_measure(adc, false, &signal);
	if (ret)
		return ret;

	if (signal.state == CAT9883C_SIGNAL_NONE)
		*status = V4L2_IN_ST_NO_SIGNAL;
	else if (signal.state == CAT9883C_SIGNAL_UNSTABLE)
		*status = V4L2_IN_ST_NO_SYNC;
	else
		*status = 0;

	return 0;
}

static int cat9883c_enable_streams(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				   u32 pad, u64 streams_mask)
{
	struct cat9883c *adc = to_cat9883c(sd);
	struct cat9883c_settings settings = adc->settings;
	int ret;

	/* The first frame needs VSOUT's polarity and the coast to suit the signal. */
	ret = cat9883c_detect_catch_up(adc);
	if (ret)
		return ret;

	settings.streaming = true;

	return cat9883c_commit(adc, &settings);
}

static int cat9883c_disable_streams(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				    u32 pad, u64 streams_mask)
{
	struct cat9883c *adc = to_cat9883c(sd);

	/* A host cannot act on an error here. The poll floats the outputs later. */
	adc->settings.streaming = false;
	cat9883c_hw_apply(adc, &adc->settings);

	return 0;
}

/* The streams API needs a media device, which older hosts do not have. */
static int cat9883c_s_stream(struct v4l2_subdev *sd, int enable)
{
	if (sd->entity.graph_obj.mdev)
		return v4l2_subdev_s_stream_helper(sd, enable);

	guard(mutex)(&to_cat9883c(sd)->lock);

	return enable ? cat9883c_enable_streams(sd, NULL, 0, BIT(0)) :
			cat9883c_disable_streams(sd, NULL, 0, BIT(0));
}

static int cat9883c_subscribe_event(struct v4l2_subdev *sd, struct v4l2_fh *fh,
				    struct v4l2_event_subscription *sub)
{
	if (sub->type == V4L2_EVENT_SOURCE_CHANGE)
		return v4l2_src_change_event_subdev_subscribe(sd, fh, sub);

	return v4l2_ctrl_subdev_subscribe_event(sd, fh, sub);
}

/* A host expects events at any time, and detection needs the supplies. */
static int cat9883c_registered(struct v4l2_subdev *sd)
{
	struct cat9883c *adc = to_cat9883c(sd);
	int ret;

	ret = pm_runtime_resume_and_get(adc->dev);
	if (ret)
		return ret;

	guard(mutex)(&adc->lock);

	adc->registered = true;

	/* V4L2 still counts a stream that the last host stopped late, or not at all. */
	sd->enabled_pads = 0;
	sd->s_stream_enabled = false;

	return 0;
}

static void cat9883c_unregistered(struct v4l2_subdev *sd)
{
	struct cat9883c *adc = to_cat9883c(sd);

	scoped_guard(mutex, &adc->lock) {
		adc->registered = false;
		if (adc->settings.streaming)
			cat9883c_disable_streams(sd, NULL, 0, BIT(0));
	}

	cancel_work_sync(&adc->notify);
	pm_runtime_put(adc->dev);
}

static const struct v4l2_subdev_core_ops cat9883c_core_ops = {
	.log_status = cat9883c_log_status,
#ifdef CONFIG_VIDEO_ADV_DEBUG
	.g_register = cat9883c_g_register,
	.s_register = cat9883c_s_register,
#endif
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
	.enable_streams = cat9883c_enable_streams,
	.disable_streams = cat9883c_disable_streams,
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
};

/* The caller runs cat9883c_subdev_cleanup(), also after an error. */
int cat9883c_subdev_init(struct cat9883c *adc)
{
	static const struct v4l2_dv_timings vga = V4L2_DV_BT_DMT_640X480P60;
	struct v4l2_subdev *sd = &adc->sd;
	int ret;

	adc->settings.timings = vga;
	adc->settings.yuv422 = adc->wiring.bus.bus_width == 16;
	INIT_WORK(&adc->notify, cat9883c_notify);

	v4l2_i2c_subdev_init(sd, to_i2c_client(adc->dev), &cat9883c_ops);
	sd->internal_ops = &cat9883c_internal_ops;
	sd->flags |= V4L2_SUBDEV_FL_HAS_DEVNODE | V4L2_SUBDEV_FL_HAS_EVENTS;
	sd->state_lock = &adc->lock;
	sd->entity.function = MEDIA_ENT_F_DV_DECODER;
	adc->pad.flags = MEDIA_PAD_FL_SOURCE;

	ret = cat9883c_ctrls_init(adc);
	if (ret)
		return ret;

	ret = media_entity_pads_init(&sd->entity, 1, &adc->pad);
	if (ret)
		return ret;

	return v4l2_subdev_init_finalize(sd);
}

void cat9883c_subdev_cleanup(struct cat9883c *adc)
{
	v4l2_subdev_cleanup(&adc->sd);
	media_entity_cleanup(&adc->sd.entity);
	v4l2_ctrl_handler_free(&adc->handler);
}
