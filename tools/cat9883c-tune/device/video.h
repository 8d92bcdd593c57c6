/* SPDX-License-Identifier: GPL-2.0 */
/* Formats and selections of a video node, single- or multi-planar. */
#ifndef TUNE_VIDEO_H
#define TUNE_VIDEO_H

#include <linux/videodev2.h>

#include "node.h"

struct video {
	const struct node *node;
	enum v4l2_buf_type type;
	bool media_centric;		/* V4L2_CAP_IO_MC */
	char driver[17];
};

/* What an application may have set. A rectangle is empty if the node has none. */
struct video_state {
	struct v4l2_pix_format pix;
	struct v4l2_rect crop, compose;
};

void video_init(struct video *video, const struct node *node);

/* VIDIOC_G_FMT, VIDIOC_S_FMT or VIDIOC_TRY_FMT. Returns 0 or an errno value. */
int video_format(const struct video *video, unsigned long request, struct v4l2_pix_format *pix);

/* Whether the node can make @fourcc, or any format if that is 0, from the bus @code. */
bool video_offers(const struct video *video, uint32_t code, uint32_t fourcc);

int video_get_state(const struct video *video, struct video_state *state, struct error *error);

/* Sets the format and then the rectangles, and reads back what the node made of them. */
int video_set_state(const struct video *video, struct video_state *state, struct error *error);

/* Returns 0 or an errno value, which is EBUSY if another program has buffers. */
int video_request_buffers(const struct video *video, unsigned int *count);

#endif
