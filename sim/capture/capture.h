/* SPDX-License-Identifier: GPL-2.0 */
/* A parallel capture port that knows its digitiser only as a V4L2 sub-device. */
#ifndef CATSIM_CAPTURE_H
#define CATSIM_CAPTURE_H

#include <media/v4l2-ctrls.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-device.h>
#include <media/v4l2-fwnode.h>
#include <media/videobuf2-v4l2.h>

#include "catsim.h"

#define CAPTURE_NAME	"catsim-capture"

/**
 * struct capture_host - the port; it lasts until its last node is closed
 * @v4l2: the V4L2 device
 * @media: the media device
 * @notifier: waits for the digitiser
 * @endpoint: how the port is wired
 * @board: the board that it is on
 * @bus: its input pins
 * @node_lock: guards @node against notifications
 * @node: the video node, while a digitiser is bound
 */
struct capture_host {
	struct v4l2_device v4l2;
	struct media_device media;
	struct v4l2_async_notifier notifier;
	struct v4l2_fwnode_endpoint endpoint;
	struct catsim_board *board;
	struct catsim_video *bus;
	spinlock_t node_lock; /* guards node */
	struct capture_node *node;
};

/**
 * struct capture_frame - the last frame that was digitised
 * @data: its pixels in the node's format, with the fields woven
 * @words: scratch space for a line of the bus
 * @valid: @data shows the bus as it was at @generation, cropped by @crop
 * @generation: see @valid
 * @crop: see @valid
 */
struct capture_frame {
	u8 *data;
	u32 *words;
	bool valid;
	u32 generation;
	struct v4l2_rect crop;
};

/**
 * struct capture_node - the video node; it lasts until it is closed
 * @vdev: the video device
 * @pad: its sink pad
 * @host: the port
 * @sd: the digitiser
 * @sd_pad: the digitiser's source pad
 * @ctrls: the digitiser's controls
 * @lock: serialises ioctls, and guards @powered and @format
 * @powered: the node has asked the digitiser to stay on
 * @format: fixed while buffers exist; follows the digitiser otherwise
 * @code: the bus format that @format was derived from
 * @queue: the buffer queue
 * @buffers_lock: guards @buffers
 * @buffers: waiting to be filled
 * @thread: fills them
 * @frame: private to @thread
 */
struct capture_node {
	struct video_device vdev;
	struct media_pad pad;
	struct capture_host *host;
	struct v4l2_subdev *sd;
	unsigned int sd_pad;
	struct v4l2_ctrl_handler ctrls;
	struct mutex lock; /* serialises ioctls */
	bool powered;
	struct v4l2_pix_format format;
	u32 code;
	struct vb2_queue queue;
	spinlock_t buffers_lock; /* guards buffers */
	struct list_head buffers;
	struct task_struct *thread;
	struct capture_frame frame;
};

struct capture_buffer {
	struct vb2_v4l2_buffer vb;
	struct list_head list;
};

/* node.c */
struct capture_node *capture_node_create(struct capture_host *host, struct v4l2_subdev *sd,
					 unsigned int sd_pad);
void capture_node_destroy(struct capture_node *node);

/* format.c */
int capture_format_enum(struct capture_node *node, struct v4l2_fmtdesc *desc);
int capture_format_try(struct capture_node *node, struct v4l2_pix_format *pix, u32 *code);
int capture_format_refresh(struct capture_node *node);
int capture_format_check(struct capture_node *node);
/* Converts one line of the bus. In 4:2:2, its first sample is taken for Cb. */
void capture_format_pack(const struct capture_node *node, const u32 *words, u8 *out);

/* queue.c */
int capture_queue_init(struct capture_node *node);

/* engine.c */
int capture_engine_start(struct capture_node *node);
void capture_engine_stop(struct capture_node *node);

#endif
