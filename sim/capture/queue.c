// SPDX-License-Identifier: GPL-2.0
/* The buffer queue. */

#include <linux/cleanup.h>
#include <media/v4l2-subdev.h>
#include <media/videobuf2-vmalloc.h>

#include "capture.h"
#include "catsim-compat.h"

static int capture_queue_setup(struct vb2_queue *queue, unsigned int *buffers,
			       unsigned int *planes, unsigned int sizes[], struct device *devs[])
{
	struct capture_node *node = vb2_get_drv_priv(queue);
	int ret;

	ret = capture_format_refresh(node);
	if (ret)
		return ret;

	if (*planes)
		return sizes[0] < node->format.sizeimage ? -EINVAL : 0;

	*planes = 1;
	sizes[0] = node->format.sizeimage;

	return 0;
}

static int capture_buf_prepare(struct vb2_buffer *vb)
{
	struct capture_node *node = vb2_get_drv_priv(vb->vb2_queue);

	if (vb2_plane_size(vb, 0) < node->format.sizeimage || !vb2_plane_vaddr(vb, 0))
		return -EINVAL;

	vb2_set_plane_payload(vb, 0, node->format.sizeimage);

	return 0;
}

static void capture_buf_queue(struct vb2_buffer *vb)
{
	struct capture_buffer *buffer = container_of(vb, struct capture_buffer, vb.vb2_buf);
	struct capture_node *node = vb2_get_drv_priv(vb->vb2_queue);

	guard(spinlock)(&node->buffers_lock);

	list_add_tail(&buffer->list, &node->buffers);
}

static void capture_return_buffers(struct capture_node *node, enum vb2_buffer_state state)
{
	struct capture_buffer *buffer;

	guard(spinlock)(&node->buffers_lock);

	list_for_each_entry(buffer, &node->buffers, list)
		vb2_buffer_done(&buffer->vb.vb2_buf, state);
	INIT_LIST_HEAD(&node->buffers);
}

static int capture_start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct capture_node *node = vb2_get_drv_priv(queue);
	int ret;

	ret = capture_format_check(node) ?:
	      v4l2_subdev_enable_streams(node->sd, node->sd_pad, BIT_ULL(0));
	if (!ret) {
		ret = capture_engine_start(node);
		if (ret)
			v4l2_subdev_disable_streams(node->sd, node->sd_pad, BIT_ULL(0));
	}

	if (ret)
		capture_return_buffers(node, VB2_BUF_STATE_QUEUED);

	return ret;
}

static void capture_stop_streaming(struct vb2_queue *queue)
{
	struct capture_node *node = vb2_get_drv_priv(queue);

	capture_engine_stop(node);
	v4l2_subdev_disable_streams(node->sd, node->sd_pad, BIT_ULL(0));
	capture_return_buffers(node, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops capture_queue_ops = {
	.queue_setup = capture_queue_setup,
	.buf_prepare = capture_buf_prepare,
	.buf_queue = capture_buf_queue,
	.start_streaming = capture_start_streaming,
	.stop_streaming = capture_stop_streaming,
	CATSIM_VB2_WAIT_OPS
};

int capture_queue_init(struct capture_node *node)
{
	struct vb2_queue *queue = &node->queue;

	spin_lock_init(&node->buffers_lock);
	INIT_LIST_HEAD(&node->buffers);

	queue->type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
	queue->io_modes = VB2_MMAP | VB2_DMABUF | VB2_READ;
	queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
	queue->dev = node->host->v4l2.dev;
	queue->ops = &capture_queue_ops;
	queue->mem_ops = &vb2_vmalloc_memops;
	queue->drv_priv = node;
	queue->buf_struct_size = sizeof(struct capture_buffer);
	queue->lock = &node->lock;

	return vb2_queue_init(queue);
}
