// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: following a digitiser. This does what an application
 * does with a capture device, and by the same sub-device calls.
 */

#include <linux/cleanup.h>
#include <linux/jhash.h>
#include <media/v4l2-dv-timings.h>

#include "direct.h"

/* For a failed call, a digitiser without events, and timings that were set without one. */
#define CAT6612_DIRECT_POLL_MS	500

void cat6612_direct_follow(struct cat6612_direct *direct)
{
	atomic_set(&direct->news, 1);
	mod_delayed_work(system_freezable_wq, &direct->work, 0);
}

static void cat6612_direct_stop(struct cat6612_direct *direct, const char *trouble)
{
	if (!direct->trouble)
		cat6612_video_disable(direct->tx);

	guard(mutex)(&direct->lock);

	direct->trouble = trouble;
}

/* Without a data enable, only the digitiser knows how far its data lags its syncs. */
static void cat6612_direct_locate(struct v4l2_subdev *source, unsigned int pad,
				  struct cat6612_input *input)
{
	const struct v4l2_bt_timings *bt = &input->timings.bt;
	struct v4l2_subdev_selection selection = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = pad,
		.target = V4L2_SEL_TGT_CROP_DEFAULT,
	};
	struct v4l2_mbus_config config;

	input->picture.left = bt->hsync + bt->hbackporch;
	input->picture.top = bt->vsync + bt->vbackporch;
	input->hsync_positive = bt->polarities & V4L2_DV_HSYNC_POS_POL;
	input->vsync_positive = bt->polarities & V4L2_DV_VSYNC_POS_POL;

	/* A rectangle at the origin is counted from the picture, not from the syncs. */
	if (!v4l2_subdev_call_state_active(source, pad, get_selection, &selection) &&
	    selection.r.left > 0 && selection.r.top > 0)
		input->picture = selection.r;

	if (!v4l2_subdev_call(source, pad, get_mbus_config, pad, &config) &&
	    config.type == V4L2_MBUS_PARALLEL) {
		input->hsync_positive = config.bus.parallel.flags & V4L2_MBUS_HSYNC_ACTIVE_HIGH;
		input->vsync_positive = config.bus.parallel.flags & V4L2_MBUS_VSYNC_ACTIVE_HIGH;
	}
}

/*
 * Sets the digitiser to its signal. Timings that the user has set survive this
 * for as long as the digitiser's query gives them back.
 */
static int cat6612_direct_retime(struct cat6612_direct *direct, struct v4l2_subdev *source,
				 unsigned int pad, struct v4l2_dv_timings *timings)
{
	struct v4l2_dv_timings now;
	int ret;

	ret = v4l2_subdev_call(source, pad, query_dv_timings, pad, timings);
	if (ret)
		return ret;

	ret = v4l2_subdev_call(source, pad, g_dv_timings, pad, &now);
	if (ret)
		return ret;

	if (v4l2_match_dv_timings(timings, &now, 0, true))
		return 0;
	/* The user came between the query and now. */
	if (!v4l2_match_dv_timings(&direct->timings, &now, 0, true))
		return -EAGAIN;

	cat6612_direct_stop(direct, "the mode is changing");
	ret = v4l2_subdev_call(source, pad, s_dv_timings, pad, timings);
	if (!ret)
		direct->timings = *timings;

	return ret;
}

static int cat6612_direct_read_input(struct cat6612_direct *direct, struct v4l2_subdev *source,
				     unsigned int pad, struct cat6612_input *input)
{
	struct v4l2_subdev_format format = { .which = V4L2_SUBDEV_FORMAT_ACTIVE, .pad = pad };
	int ret;

	/* It stays on: without a signal there is nothing to send, and the chip idles by itself. */
	if (!direct->streaming) {
		ret = v4l2_subdev_enable_streams(source, pad, BIT_ULL(0));
		if (ret)
			return ret;

		direct->streaming = true;
	}

	ret = cat6612_direct_retime(direct, source, pad, &input->timings);
	if (ret)
		return ret;

	ret = v4l2_subdev_call_state_active(source, pad, get_fmt, &format);
	if (ret)
		return ret;

	input->format = format.format;
	cat6612_direct_locate(source, pad, input);

	return 0;
}

static void cat6612_direct_apply_controls(struct cat6612_direct *direct,
					  struct cat6612_video *video)
{
	static const u8 ranges[] = {
		[V4L2_DV_RGB_RANGE_AUTO] = HDMI_QUANTIZATION_RANGE_DEFAULT,
		[V4L2_DV_RGB_RANGE_LIMITED] = HDMI_QUANTIZATION_RANGE_LIMITED,
		[V4L2_DV_RGB_RANGE_FULL] = HDMI_QUANTIZATION_RANGE_FULL,
	};
	static const u8 content_types[] = {
		[V4L2_DV_IT_CONTENT_TYPE_GRAPHICS] = HDMI_CONTENT_TYPE_GRAPHICS,
		[V4L2_DV_IT_CONTENT_TYPE_PHOTO] = HDMI_CONTENT_TYPE_PHOTO,
		[V4L2_DV_IT_CONTENT_TYPE_CINEMA] = HDMI_CONTENT_TYPE_CINEMA,
		[V4L2_DV_IT_CONTENT_TYPE_GAME] = HDMI_CONTENT_TYPE_GAME,
		[V4L2_DV_IT_CONTENT_TYPE_NO_ITC] = HDMI_CONTENT_TYPE_GRAPHICS,
	};

	guard(mutex)(&direct->lock);

	/* The control has no automatic value, and HDMI would blank a DVI monitor. */
	if (direct->mode->cur.val == V4L2_DV_TX_MODE_DVI_D)
		video->protocol = CAT6612_PROTOCOL_DVI;
	video->rgb_range = ranges[direct->rgb_range->cur.val];
	video->itc = direct->content_type->cur.val != V4L2_DV_IT_CONTENT_TYPE_NO_ITC;
	video->content_type = content_types[direct->content_type->cur.val];
}

/* Many monitors show more than they list, so an unlisted mode only earns a warning. */
static void cat6612_direct_check_listed(struct cat6612_direct *direct)
{
	const struct cat6612_timing *t = &direct->video.timing;
	u32 key = jhash_3words(t->hactive, t->vactive, cat6612_direct_rate(t), 0);
	u8 block[CAT6612_EDID_BLOCK];
	struct cat6612_status status;

	cat6612_get_status(direct->tx, &status);
	if (!status.edid_blocks || status.refusal ||
	    cat6612_direct_sink_lists(&status.sink, &direct->video))
		return;

	for (unsigned int i = 0; cat6612_edid_get(direct->tx, block, i, 1); i++) {
		if (cat6612_edid_block_valid(block, i) && cat6612_direct_block_lists(block, i, t))
			return;
		key = jhash(block, sizeof(block), key);
	}

	if (key != direct->warned)
		dev_warn_ratelimited(direct->dev,
				     "the monitor does not list %ux%u%c%u; sending it all the same\n",
				     t->hactive, t->vactive << t->interlaced,
				     t->interlaced ? 'i' : 'p', cat6612_direct_rate(t));
	direct->warned = key;
}

static void cat6612_direct_send(struct cat6612_direct *direct, const struct cat6612_input *input)
{
	enum cat6612_refusal refusal;
	struct cat6612_video video;

	/* The padding takes part in the comparison below. */
	memset(&video, 0, sizeof(video));
	if (!cat6612_direct_describe(input, &video)) {
		cat6612_direct_stop(direct, "the digitiser's bus format is not supported");
		return;
	}

	cat6612_direct_apply_controls(direct, &video);
	refusal = cat6612_video_check(&direct->bus, &video.timing, video.color.format,
				      video.protocol != CAT6612_PROTOCOL_DVI);
	if (refusal) {
		cat6612_direct_stop(direct, cat6612_refusal_text(refusal));
		return;
	}

	if (direct->trouble || memcmp(&video, &direct->video, sizeof(video))) {
		scoped_guard(mutex, &direct->lock) {
			direct->trouble = NULL;
			memcpy(&direct->video, &video, sizeof(video));
		}

		/* The chip functions retry whatever can still go wrong. */
		cat6612_video_enable(direct->tx, &video);
	}

	cat6612_direct_check_listed(direct);
}

/* Returns false if another try may go better. */
static bool cat6612_direct_update(struct cat6612_direct *direct, struct v4l2_subdev *source,
				  unsigned int pad)
{
	struct cat6612_input input = {};

	switch (cat6612_direct_read_input(direct, source, pad, &input)) {
	case 0:
		cat6612_direct_send(direct, &input);
		return true;
	case -ENOLINK:
		cat6612_direct_stop(direct, "no signal");
		return true;
	case -ERANGE:
		cat6612_direct_stop(direct, "the signal is in no known mode; set its timings");
		return true;
	case -ENOLCK:
		/* A signal that settles as it was before brings no event. */
		cat6612_direct_stop(direct, "the signal is unstable");
		return false;
	default:
		/* One failed transfer is no reason to take a good picture away. */
		if (direct->trouble)
			cat6612_direct_stop(direct, "the digitiser does not respond");
		return false;
	}
}

static void cat6612_direct_work(struct work_struct *work)
{
	struct cat6612_direct *direct = container_of(work, struct cat6612_direct, work.work);
	bool news = atomic_xchg(&direct->news, 0);
	struct v4l2_dv_timings timings;
	struct v4l2_subdev *source;
	unsigned int pad;

	scoped_guard(mutex, &direct->lock) {
		source = direct->source;
		pad = direct->source_pad;
	}
	if (!source)
		return;

	if (!v4l2_subdev_call(source, pad, g_dv_timings, pad, &timings)) {
		news |= !v4l2_match_dv_timings(&timings, &direct->timings, 0, true);
		direct->timings = timings;
	}

	if ((news || !(source->flags & V4L2_SUBDEV_FL_HAS_EVENTS)) &&
	    !cat6612_direct_update(direct, source, pad))
		atomic_set(&direct->news, 1);

	queue_delayed_work(system_freezable_wq, &direct->work,
			   msecs_to_jiffies(CAT6612_DIRECT_POLL_MS));
}

/* Takes NULL when the digitiser goes, and has let go of it on return. */
void cat6612_direct_set_source(struct cat6612_direct *direct, struct v4l2_subdev *source,
			       unsigned int pad)
{
	scoped_guard(mutex, &direct->lock) {
		swap(direct->source, source);
		swap(direct->source_pad, pad);
	}

	if (!source) {
		cat6612_direct_follow(direct);
		return;
	}

	cancel_delayed_work_sync(&direct->work);
	cat6612_direct_stop(direct, "no digitiser is bound");
	if (direct->streaming)
		v4l2_subdev_disable_streams(source, pad, BIT_ULL(0));
	direct->streaming = false;
}

void cat6612_direct_follow_init(struct cat6612_direct *direct)
{
	direct->trouble = "the digitiser has not been asked yet";
	INIT_DELAYED_WORK(&direct->work, cat6612_direct_work);
}
