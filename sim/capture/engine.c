// SPDX-License-Identifier: GPL-2.0
/*
 * What would be the port's counters and DMA. The bus has no data enable, so the
 * picture is found by counting clocks from Hsync and lines from Vsync.
 */

#include <linux/cleanup.h>
#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/math64.h>
#include <linux/vmalloc.h>
#include <media/v4l2-subdev.h>

#include "capture.h"

#define CAPTURE_IDLE_NS		(20 * NSEC_PER_MSEC)

/* The digitiser knows its own delays best; the timings are the fallback. */
static struct v4l2_rect capture_crop(struct capture_node *node)
{
	struct v4l2_subdev_selection selection = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = node->sd_pad,
		.target = V4L2_SEL_TGT_CROP,
	};
	struct v4l2_dv_timings t;

	if (v4l2_subdev_call_state_active(node->sd, pad, get_selection, &selection) &&
	    !v4l2_subdev_call(node->sd, pad, g_dv_timings, node->sd_pad, &t)) {
		selection.r.left = t.bt.hsync + t.bt.hbackporch;
		selection.r.top = t.bt.vsync + t.bt.vbackporch;
	}

	return selection.r;
}

static unsigned int capture_fields(const struct capture_node *node)
{
	return node->format.field == V4L2_FIELD_NONE ? 1 : 2;
}

static u32 capture_frame_lines(const struct capture_node *node)
{
	return node->format.height << (node->format.field == V4L2_FIELD_ALTERNATE);
}

static void capture_read_line(struct capture_node *node, const struct v4l2_rect *crop, u32 row)
{
	struct capture_host *host = node->host;
	const struct catsim_video_timing *t = &host->bus->timing;
	unsigned int flags = host->endpoint.bus.parallel.flags;
	unsigned int fields = capture_fields(node);
	u32 line = crop->top + row / fields;
	u32 clock = crop->left;

	guard(mutex)(&host->board->lock);

	if (t->interlaced && row % fields)
		line += (t->vtotal + 1) / 2;

	/* A pulse of the wrong polarity starts the count when it ends. */
	if (t->hsync_high != !(flags & V4L2_MBUS_HSYNC_ACTIVE_LOW))
		clock += t->hsync;
	if (t->vsync_high != !(flags & V4L2_MBUS_VSYNC_ACTIVE_LOW))
		line += t->vsync;

	catsim_video_read(host->bus, line, clock, ALIGN(node->format.width, 2), node->frame.words);
}

static void capture_digitise(struct capture_node *node)
{
	struct v4l2_rect crop = capture_crop(node);
	struct capture_frame *frame = &node->frame;
	struct catsim_video *bus = node->host->bus;

	scoped_guard(mutex, &node->host->board->lock) {
		if (frame->valid && frame->generation == bus->generation && !bus->noisy &&
		    !memcmp(&frame->crop, &crop, sizeof(crop)))
			return;
		frame->generation = bus->generation;
	}

	frame->crop = crop;
	frame->valid = true;

	for (u32 row = 0; row < capture_frame_lines(node); row++) {
		capture_read_line(node, &crop, row);
		capture_format_pack(node, frame->words,
				    frame->data + (size_t)row * node->format.bytesperline);
	}
}

static void capture_fill(struct capture_node *node, struct vb2_v4l2_buffer *vb, unsigned int field)
{
	const struct v4l2_pix_format *format = &node->format;
	u8 *out = vb2_plane_vaddr(&vb->vb2_buf, 0);

	capture_digitise(node);

	if (format->field != V4L2_FIELD_ALTERNATE) {
		memcpy(out, node->frame.data, format->sizeimage);
		vb->field = format->field;
		return;
	}

	for (size_t row = 0; row < format->height; row++)
		memcpy(out + row * format->bytesperline,
		       node->frame.data + (2 * row + field) * format->bytesperline,
		       format->bytesperline);
	vb->field = field ? V4L2_FIELD_BOTTOM : V4L2_FIELD_TOP;
}

/* The time that one buffer takes, or 0 while the clock or a sync is missing. */
static u64 capture_period(struct capture_node *node)
{
	const struct catsim_video_timing *t = &node->host->bus->timing;
	u64 period;

	guard(mutex)(&node->host->board->lock);

	if (!t->clock_hz || !t->hsync || !t->vsync)
		return 0;

	period = t->vsync_ns ?:
		 div_u64((u64)t->htotal * t->vtotal * NSEC_PER_SEC, t->clock_hz) >> t->interlaced;

	return node->format.field == V4L2_FIELD_INTERLACED ? 2 * period : period;
}

static void capture_sleep_until(ktime_t time)
{
	while (ktime_before(ktime_get(), time) && !kthread_should_stop()) {
		set_current_state(TASK_INTERRUPTIBLE);
		if (!kthread_should_stop())
			schedule_hrtimeout(&time, HRTIMER_MODE_ABS);
		__set_current_state(TASK_RUNNING);
	}
}

/* It stays on the list until it is done, so that stopping finds it there. */
static struct capture_buffer *capture_next_buffer(struct capture_node *node)
{
	guard(spinlock)(&node->buffers_lock);

	return list_first_entry_or_null(&node->buffers, struct capture_buffer, list);
}

/* Whether the next Vsync comes before the last line that was asked for. */
static bool capture_cut_short(struct capture_node *node)
{
	const struct catsim_video_timing *t = &node->host->bus->timing;

	guard(mutex)(&node->host->board->lock);

	return node->frame.crop.top + capture_frame_lines(node) / capture_fields(node) >
	       DIV_ROUND_UP(t->vtotal, 1 + t->interlaced);
}

static void capture_complete(struct capture_node *node, struct capture_buffer *buffer)
{
	bool error = capture_cut_short(node);

	guard(spinlock)(&node->buffers_lock);

	list_del(&buffer->list);
	vb2_buffer_done(&buffer->vb.vb2_buf, error ? VB2_BUF_STATE_ERROR : VB2_BUF_STATE_DONE);
}

static int capture_thread(void *data)
{
	struct capture_node *node = data;
	bool alternate = node->format.field == V4L2_FIELD_ALTERNATE;
	u32 count = 0;
	ktime_t start;

	set_freezable();

	/* Rendering takes time that a real port would not; don't start by losing a frame. */
	capture_digitise(node);
	start = ktime_get();

	while (!kthread_freezable_should_stop(NULL)) {
		u64 period = capture_period(node);
		struct capture_buffer *buffer;
		u32 missed;

		if (!period) {
			capture_sleep_until(ktime_add_ns(ktime_get(), CAPTURE_IDLE_NS));
			start = ktime_get();
			continue;
		}

		/* The source does not wait for a port that is late. Fields go in pairs. */
		missed = div64_u64(ktime_sub(ktime_get(), start), period << alternate) << alternate;
		count += missed;
		start = ktime_add_ns(start, missed * period);

		buffer = capture_next_buffer(node);
		if (buffer)
			capture_fill(node, &buffer->vb, count % 2);

		start = ktime_add_ns(start, period);
		capture_sleep_until(start);

		if (buffer && !kthread_should_stop() && capture_period(node)) {
			buffer->vb.sequence = count >> alternate;
			buffer->vb.vb2_buf.timestamp = start;
			capture_complete(node, buffer);
		}
		count++;
	}

	return 0;
}

static void capture_frame_free(struct capture_frame *frame)
{
	vfree(frame->data);
	kvfree(frame->words);
}

int capture_engine_start(struct capture_node *node)
{
	struct capture_frame *frame = &node->frame;

	frame->valid = false;
	frame->data = vmalloc(array_size(node->format.bytesperline, capture_frame_lines(node)));
	frame->words = kvmalloc_array(node->format.width + 1, sizeof(*frame->words), GFP_KERNEL);

	node->thread = frame->data && frame->words ?
		       kthread_run(capture_thread, node, CAPTURE_NAME) : ERR_PTR(-ENOMEM);
	if (IS_ERR(node->thread))
		capture_frame_free(frame);

	return PTR_ERR_OR_ZERO(node->thread);
}

void capture_engine_stop(struct capture_node *node)
{
	kthread_stop(node->thread);
	capture_frame_free(&node->frame);
}
