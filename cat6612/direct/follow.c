// SPDX-License-Identifier: GPL-2.0
/* CAT6612 converter: keeps the transmitter set to the digitiser's output. */

#include <linux/cleanup.h>
#include <linux/jhash.h>
#include <media/v4l2-dv-timings.h>

#include "follow.h"

/* After a failed query, and for a digitiser without events. */
#define CAT6612_QUERY_AGAIN_MS	500

static const char cat6612_no_digitiser[] = "no digitiser is bound";

static void cat6612_follow_off(struct cat6612_follower *f, const char *reason)
{
	bool was_on = !f->status.off_reason;

	scoped_guard(spinlock, &f->lock)
		f->status.off_reason = reason;

	if (was_on)
		cat6612_video_disable(f->tx);
}

static void cat6612_follow_lose_input(struct cat6612_follower *f,
				      const char *reason)
{
	f->has_input = false;
	cat6612_follow_off(f, reason);
}

/* Timings that the user has set last for as long as the query returns them. */
static int cat6612_follow_adopt_signal(struct cat6612_follower *f)
{
	struct v4l2_dv_timings timings;
	int ret;

	ret = cat6612_source_query(&f->source, &timings);
	if (ret)
		return ret;

	/* Mute the monitor before the clock changes. */
	if (!v4l2_match_dv_timings(&timings, &f->source.timings, 0, true))
		cat6612_follow_lose_input(f, "the mode is changing");

	return cat6612_source_set(&f->source, &timings);
}

/* Returns whether to query again although no event may come. */
static bool cat6612_follow_query(struct cat6612_follower *f)
{
	switch (cat6612_follow_adopt_signal(f)) {
	case 0:
		f->has_input = true;
		break;
	case -ENOLINK:
		cat6612_follow_lose_input(f, "no signal");
		break;
	case -ERANGE:
		cat6612_follow_lose_input(f, "the signal is in no known mode; set its timings");
		break;
	case -ENOLCK:
		/* A signal that settles as it was before raises no event. */
		cat6612_follow_lose_input(f, "the signal is unstable");
		return true;
	case -EAGAIN:
		return true;
	default:
		/* One failed transfer does not take a good picture away. */
		if (f->status.off_reason)
			cat6612_follow_lose_input(f, "the digitiser does not respond");
		return true;
	}

	return !(f->source.sd->flags & V4L2_SUBDEV_FL_HAS_EVENTS);
}

static void cat6612_follow_send(struct cat6612_follower *f)
{
	struct cat6612_options options;
	enum cat6612_refusal refusal;
	struct cat6612_input input;
	struct cat6612_video video;

	scoped_guard(spinlock, &f->lock)
		options = f->options;

	/* memcmp() compares the padding too. */
	memset(&video, 0, sizeof(video));
	video.protocol = options.protocol;
	video.rgb_range = options.rgb_range;
	video.itc = options.itc;
	video.content_type = options.content_type;

	if (cat6612_source_read(&f->source, &input) ||
	    !cat6612_mode_describe(&input, options.aspect, &video)) {
		cat6612_follow_off(f, "the digitiser's bus format is not supported");
		return;
	}

	refusal = cat6612_video_check(&f->bus, &video.timing,
				      video.color.format,
				      video.protocol != CAT6612_PROTOCOL_DVI);
	if (refusal) {
		cat6612_follow_off(f, cat6612_refusal_text(refusal));
		return;
	}

	if (!f->status.off_reason &&
	    !memcmp(&video, &f->status.video, sizeof(video)))
		return;

	scoped_guard(spinlock, &f->lock) {
		f->status.off_reason = NULL;
		memcpy(&f->status.video, &video, sizeof(video));
	}

	/* The core retries whatever can still go wrong. */
	cat6612_video_enable(f->tx, &video);
}

/* Adds the EDID to the hash in *@key. Without one, no mode is unlisted. */
static bool cat6612_follow_unlisted(struct cat6612_follower *f, u32 *key)
{
	const struct cat6612_timing *t = &f->status.video.timing;
	u8 block[CAT6612_EDID_BLOCK];
	struct cat6612_status status;

	cat6612_get_status(f->tx, &status);
	if (!status.edid_blocks || status.refusal ||
	    cat6612_sink_lists(&status.sink, t))
		return false;

	for (unsigned int i = 0; cat6612_edid_get(f->tx, block, i, 1); i++) {
		if (cat6612_edid_block_valid(block, i) &&
		    cat6612_block_lists(block, i, t))
			return false;
		*key = jhash(block, sizeof(block), *key);
	}

	return true;
}

/* Many monitors show more than they list, so this only warns. */
static void cat6612_follow_check_listed(struct cat6612_follower *f)
{
	const struct cat6612_timing *t = &f->status.video.timing;
	unsigned int rate = cat6612_mode_rate(t);
	u32 key = jhash_3words(t->hactive, t->vactive, rate, 0);
	bool unlisted = cat6612_follow_unlisted(f, &key);

	scoped_guard(spinlock, &f->lock)
		f->status.unlisted = unlisted;

	if (!unlisted || key == f->warned)
		return;

	f->warned = key;
	dev_warn_ratelimited(f->dev,
			     "the monitor does not list %ux%u%c%u; sending it all the same\n",
			     t->hactive, t->vactive << t->interlaced,
			     t->interlaced ? 'i' : 'p', rate);
}

static void cat6612_follow_work(struct work_struct *work)
{
	struct cat6612_follower *f =
		container_of(work, struct cat6612_follower, work.work);

	if (atomic_xchg(&f->query, 0) && cat6612_follow_query(f)) {
		atomic_set(&f->query, 1);
		queue_delayed_work(system_freezable_wq, &f->work,
				   msecs_to_jiffies(CAT6612_QUERY_AGAIN_MS));
	}

	if (f->has_input)
		cat6612_follow_send(f);
	if (!f->status.off_reason)
		cat6612_follow_check_listed(f);
}

static void cat6612_follow_schedule(struct cat6612_follower *f)
{
	mod_delayed_work(system_freezable_wq, &f->work, 0);
}

static void cat6612_follow_control_changed(struct v4l2_ctrl *ctrl, void *f)
{
	cat6612_follow_schedule(f);
}

void cat6612_follow_source_changed(struct cat6612_follower *f)
{
	atomic_set(&f->query, 1);
	cat6612_follow_schedule(f);
}

void cat6612_follow_sink_changed(struct cat6612_follower *f)
{
	cat6612_follow_schedule(f);
}

void cat6612_follow_set_options(struct cat6612_follower *f,
				const struct cat6612_options *options)
{
	scoped_guard(spinlock, &f->lock)
		f->options = *options;

	cat6612_follow_schedule(f);
}

void cat6612_follow_get_status(struct cat6612_follower *f,
			       struct cat6612_follow_status *status)
{
	guard(spinlock)(&f->lock);
	*status = f->status;
}

void cat6612_follow_start(struct cat6612_follower *f, struct v4l2_subdev *sd,
			  unsigned int pad)
{
	cat6612_source_init(&f->source, sd, pad,
			    cat6612_follow_control_changed, f);
	cat6612_follow_off(f, "the digitiser has not been asked yet");
	enable_delayed_work(&f->work);
	cat6612_follow_source_changed(f);
}

void cat6612_follow_stop(struct cat6612_follower *f)
{
	disable_delayed_work_sync(&f->work);
	cat6612_follow_lose_input(f, cat6612_no_digitiser);
	cat6612_source_cleanup(&f->source);
}

void cat6612_follow_init(struct cat6612_follower *f, struct cat6612 *tx,
			 struct device *dev, const struct cat6612_bus *bus)
{
	f->tx = tx;
	f->dev = dev;
	f->bus = *bus;
	f->status.off_reason = cat6612_no_digitiser;
	spin_lock_init(&f->lock);
	INIT_DELAYED_WORK(&f->work, cat6612_follow_work);
	disable_delayed_work(&f->work);
}
