// SPDX-License-Identifier: GPL-2.0
/* The video node: its ioctls, most of which it hands on to the digitiser. */

#include <linux/cleanup.h>
#include <media/v4l2-dv-timings.h>
#include <media/v4l2-event.h>
#include <media/v4l2-ioctl.h>

#include "capture.h"

static int capture_querycap(struct file *file, void *fh, struct v4l2_capability *cap)
{
	strscpy(cap->driver, CAPTURE_NAME);
	strscpy(cap->card, CAPTURE_NAME);

	return 0;
}

static int capture_enum_fmt(struct file *file, void *fh, struct v4l2_fmtdesc *desc)
{
	return capture_format_enum(video_drvdata(file), desc);
}

static int capture_g_fmt(struct file *file, void *fh, struct v4l2_format *format)
{
	struct capture_node *node = video_drvdata(file);
	int ret = capture_format_refresh(node);

	format->fmt.pix = node->format;

	return ret;
}

static int capture_try_fmt(struct file *file, void *fh, struct v4l2_format *format)
{
	u32 code;

	return capture_format_try(video_drvdata(file), &format->fmt.pix, &code);
}

static int capture_s_fmt(struct file *file, void *fh, struct v4l2_format *format)
{
	struct capture_node *node = video_drvdata(file);
	int ret;

	if (vb2_is_busy(&node->queue))
		return -EBUSY;

	ret = capture_format_try(node, &format->fmt.pix, &node->code);
	if (!ret)
		node->format = format->fmt.pix;

	return ret;
}

static int capture_enum_input(struct file *file, void *fh, struct v4l2_input *input)
{
	struct capture_node *node = video_drvdata(file);
	int ret;

	if (input->index)
		return -EINVAL;

	strscpy(input->name, "Analog");
	input->type = V4L2_INPUT_TYPE_CAMERA;
	input->capabilities = V4L2_IN_CAP_DV_TIMINGS;
	ret = v4l2_subdev_call(node->sd, video, g_input_status, &input->status);

	return ret == -ENOIOCTLCMD ? 0 : ret;
}

static int capture_g_input(struct file *file, void *fh, unsigned int *input)
{
	*input = 0;

	return 0;
}

static int capture_s_input(struct file *file, void *fh, unsigned int input)
{
	return input ? -EINVAL : 0;
}

static int capture_g_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings)
{
	struct capture_node *node = video_drvdata(file);

	return v4l2_subdev_call(node->sd, pad, g_dv_timings, node->sd_pad, timings);
}

static int capture_s_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings)
{
	struct capture_node *node = video_drvdata(file);
	struct v4l2_dv_timings now;

	if (!vb2_is_busy(&node->queue))
		return v4l2_subdev_call(node->sd, pad, s_dv_timings, node->sd_pad, timings);

	return capture_g_dv_timings(file, fh, &now) ?:
	       v4l2_match_dv_timings(timings, &now, 0, false) ? 0 : -EBUSY;
}

static int capture_query_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings)
{
	struct capture_node *node = video_drvdata(file);

	return v4l2_subdev_call(node->sd, pad, query_dv_timings, node->sd_pad, timings);
}

static int capture_enum_dv_timings(struct file *file, void *fh,
				   struct v4l2_enum_dv_timings *timings)
{
	struct capture_node *node = video_drvdata(file);
	int ret;

	timings->pad = node->sd_pad;
	ret = v4l2_subdev_call(node->sd, pad, enum_dv_timings, timings);
	timings->pad = 0;

	return ret;
}

static int capture_dv_timings_cap(struct file *file, void *fh, struct v4l2_dv_timings_cap *cap)
{
	struct capture_node *node = video_drvdata(file);
	int ret;

	cap->pad = node->sd_pad;
	ret = v4l2_subdev_call(node->sd, pad, dv_timings_cap, cap);
	cap->pad = 0;

	return ret;
}

static int capture_g_parm(struct file *file, void *fh, struct v4l2_streamparm *parm)
{
	struct v4l2_dv_timings timings;
	int ret;

	if (parm->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;

	ret = capture_g_dv_timings(file, fh, &timings);
	if (ret)
		return ret;

	parm->parm.capture.timeperframe = v4l2_calc_timeperframe(&timings);
	parm->parm.capture.readbuffers = 2;

	return 0;
}

static int capture_log_status(struct file *file, void *fh)
{
	struct capture_node *node = video_drvdata(file);

	v4l2_subdev_call(node->sd, core, log_status);

	return 0;
}

static int capture_subscribe_event(struct v4l2_fh *fh, const struct v4l2_event_subscription *sub)
{
	if (sub->type == V4L2_EVENT_SOURCE_CHANGE)
		return v4l2_src_change_event_subscribe(fh, sub);

	return v4l2_ctrl_subscribe_event(fh, sub);
}

static const struct v4l2_ioctl_ops capture_ioctl_ops = {
	.vidioc_querycap = capture_querycap,
	.vidioc_enum_fmt_vid_cap = capture_enum_fmt,
	.vidioc_g_fmt_vid_cap = capture_g_fmt,
	.vidioc_try_fmt_vid_cap = capture_try_fmt,
	.vidioc_s_fmt_vid_cap = capture_s_fmt,
	.vidioc_enum_input = capture_enum_input,
	.vidioc_g_input = capture_g_input,
	.vidioc_s_input = capture_s_input,
	.vidioc_g_dv_timings = capture_g_dv_timings,
	.vidioc_s_dv_timings = capture_s_dv_timings,
	.vidioc_query_dv_timings = capture_query_dv_timings,
	.vidioc_enum_dv_timings = capture_enum_dv_timings,
	.vidioc_dv_timings_cap = capture_dv_timings_cap,
	.vidioc_g_parm = capture_g_parm,
	.vidioc_log_status = capture_log_status,
	.vidioc_subscribe_event = capture_subscribe_event,
	.vidioc_unsubscribe_event = v4l2_event_unsubscribe,
	.vidioc_reqbufs = vb2_ioctl_reqbufs,
	.vidioc_create_bufs = vb2_ioctl_create_bufs,
	.vidioc_prepare_buf = vb2_ioctl_prepare_buf,
	.vidioc_querybuf = vb2_ioctl_querybuf,
	.vidioc_qbuf = vb2_ioctl_qbuf,
	.vidioc_dqbuf = vb2_ioctl_dqbuf,
	.vidioc_expbuf = vb2_ioctl_expbuf,
	.vidioc_streamon = vb2_ioctl_streamon,
	.vidioc_streamoff = vb2_ioctl_streamoff,
};

/* Like rcar-vin, the port keeps its digitiser powered while the node is open. */
static int capture_set_power(struct capture_node *node, bool on)
{
	int ret;

	lockdep_assert_held(&node->lock);

	if (on == node->powered)
		return 0;

	ret = v4l2_subdev_call(node->sd, core, s_power, on);
	if (on && ret && ret != -ENOIOCTLCMD)
		return ret;

	node->powered = on;

	return 0;
}

/* Under the lock, so that capture_node_destroy() can walk the open files. */
static int capture_open(struct file *file)
{
	struct capture_node *node = video_drvdata(file);
	int ret;

	guard(mutex)(&node->lock);

	if (!video_is_registered(&node->vdev))
		return -ENODEV;

	ret = v4l2_fh_open(file);
	if (ret)
		return ret;

	ret = capture_set_power(node, true);
	if (ret)
		v4l2_fh_release(file);

	return ret;
}

static int capture_close(struct file *file)
{
	struct capture_node *node = video_drvdata(file);
	bool last;
	int ret;

	guard(mutex)(&node->lock);

	last = v4l2_fh_is_singular_file(file);
	ret = _vb2_fop_release(file, NULL);
	if (last)
		capture_set_power(node, false);

	return ret;
}

static const struct v4l2_file_operations capture_fops = {
	.owner = THIS_MODULE,
	.open = capture_open,
	.release = capture_close,
	.read = vb2_fop_read,
	.poll = vb2_fop_poll,
	.mmap = vb2_fop_mmap,
	.unlocked_ioctl = video_ioctl2,
};

static void capture_node_release(struct video_device *vdev)
{
	struct capture_node *node = container_of(vdev, struct capture_node, vdev);

	v4l2_ctrl_handler_free(&node->ctrls);
	media_entity_cleanup(&vdev->entity);
	kfree(node);
}

struct capture_node *capture_node_create(struct capture_host *host, struct v4l2_subdev *sd,
					 unsigned int sd_pad)
{
	struct capture_node *node;
	struct video_device *vdev;
	int ret;

	node = kzalloc(sizeof(*node), GFP_KERNEL);
	if (!node)
		return ERR_PTR(-ENOMEM);

	node->host = host;
	node->sd = sd;
	node->sd_pad = sd_pad;
	node->pad.flags = MEDIA_PAD_FL_SINK | MEDIA_PAD_FL_MUST_CONNECT;
	mutex_init(&node->lock);

	vdev = &node->vdev;
	strscpy(vdev->name, CAPTURE_NAME);
	vdev->v4l2_dev = &host->v4l2;
	vdev->fops = &capture_fops;
	vdev->ioctl_ops = &capture_ioctl_ops;
	vdev->release = capture_node_release;
	vdev->lock = &node->lock;
	vdev->queue = &node->queue;
	vdev->ctrl_handler = &node->ctrls;
	vdev->device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING | V4L2_CAP_READWRITE;
	video_set_drvdata(vdev, node);

	ret = v4l2_ctrl_handler_init(&node->ctrls, 32) ?:
	      v4l2_ctrl_add_handler(&node->ctrls, sd->ctrl_handler, NULL, true) ?:
	      capture_queue_init(node) ?: capture_format_refresh(node) ?:
	      media_entity_pads_init(&vdev->entity, 1, &node->pad) ?:
	      video_register_device(vdev, VFL_TYPE_VIDEO, -1);
	if (ret) {
		capture_node_release(vdev);
		return ERR_PTR(ret);
	}

	/* video_register_device() reports success even if the entity was left out. */
	ret = !vdev->entity.graph_obj.mdev ? -ENOMEM :
	      media_create_pad_link(&sd->entity, sd_pad, &vdev->entity, 0,
				    MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
	if (ret) {
		capture_node_destroy(node);
		return ERR_PTR(ret);
	}

	return node;
}

/* The node may stay open for long after this, and must not touch the digitiser again. */
void capture_node_destroy(struct capture_node *node)
{
	struct v4l2_fh *fh;

	get_device(&node->vdev.dev);
	vb2_video_unregister_device(&node->vdev);
	media_device_unregister_entity(&node->vdev.entity);

	scoped_guard(mutex, &node->lock) {
		vb2_queue_error(&node->queue);
		/* Subscriptions hang on the digitiser's controls. */
		list_for_each_entry(fh, &node->vdev.fh_list, list)
			v4l2_event_unsubscribe_all(fh);
		v4l2_ctrl_handler_free(&node->ctrls);
		capture_set_power(node, false);
	}

	put_device(&node->vdev.dev);
}
