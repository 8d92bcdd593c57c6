// SPDX-License-Identifier: GPL-2.0
/* Calls on a video node. */
#include <string.h>

#include "video.h"

void video_init(struct video *video, const struct node *node)
{
	struct v4l2_capability cap = { 0 };
	uint32_t caps;

	node_ioctl(node, VIDIOC_QUERYCAP, &cap);
	caps = cap.capabilities & V4L2_CAP_DEVICE_CAPS ? cap.device_caps : cap.capabilities;
	*video = (struct video){
		.node = node,
		.type = caps & V4L2_CAP_VIDEO_CAPTURE ? V4L2_BUF_TYPE_VIDEO_CAPTURE :
							V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE,
		.media_centric = caps & V4L2_CAP_IO_MC,
	};
	memcpy(video->driver, cap.driver, sizeof(cap.driver));
}

int video_format(const struct video *video, unsigned long request, struct v4l2_pix_format *pix)
{
	struct v4l2_format format = { .type = video->type };
	struct v4l2_pix_format_mplane *mp = &format.fmt.pix_mp;
	int code;

	if (!V4L2_TYPE_IS_MULTIPLANAR(video->type)) {
		format.fmt.pix = *pix;
		format.fmt.pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
		code = node_ioctl(video->node, request, &format);
		*pix = format.fmt.pix;
		return code;
	}
	mp->width = pix->width;
	mp->height = pix->height;
	mp->pixelformat = pix->pixelformat;
	mp->field = pix->field;
	mp->num_planes = 1;
	mp->plane_fmt[0].bytesperline = pix->bytesperline;
	code = node_ioctl(video->node, request, &format);
	*pix = (struct v4l2_pix_format){
		.width = mp->width, .height = mp->height, .field = mp->field,
		.pixelformat = mp->pixelformat,
		.bytesperline = mp->plane_fmt[0].bytesperline,
		.colorspace = mp->colorspace, .ycbcr_enc = mp->ycbcr_enc,
		.quantization = mp->quantization,
	};
	return code;
}

bool video_offers(const struct video *video, uint32_t code, uint32_t fourcc)
{
	struct v4l2_fmtdesc offer = {
		.type = video->type, .mbus_code = video->media_centric ? code : 0,
	};

	for (; !node_ioctl(video->node, VIDIOC_ENUM_FMT, &offer); offer.index++)
		if (!fourcc || offer.pixelformat == fourcc)
			return true;
	return false;
}

static struct v4l2_rect selection(const struct video *video, unsigned long request,
				  uint32_t target, struct v4l2_rect rectangle)
{
	struct v4l2_selection selection = {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .target = target, .r = rectangle,
	};

	return node_ioctl(video->node, request, &selection) ? (struct v4l2_rect){ 0 } : selection.r;
}

int video_get_state(const struct video *video, struct video_state *state, struct error *error)
{
	int code;

	*state = (struct video_state){ 0 };
	code = video_format(video, VIDIOC_G_FMT, &state->pix);
	state->crop = selection(video, VIDIOC_G_SELECTION, V4L2_SEL_TGT_CROP, state->crop);
	state->compose = selection(video, VIDIOC_G_SELECTION, V4L2_SEL_TGT_COMPOSE, state->compose);
	return code ? node_failure(video->node, code, "read the format", error) : OK;
}

int video_set_state(const struct video *video, struct video_state *state, struct error *error)
{
	int code = video_format(video, VIDIOC_S_FMT, &state->pix);

	if (code)
		return node_failure(video->node, code, "set the format", error);
	if (state->crop.width)
		selection(video, VIDIOC_S_SELECTION, V4L2_SEL_TGT_CROP, state->crop);
	if (state->compose.width)
		selection(video, VIDIOC_S_SELECTION, V4L2_SEL_TGT_COMPOSE, state->compose);
	return video_get_state(video, state, error);
}

int video_request_buffers(const struct video *video, unsigned int *count)
{
	struct v4l2_requestbuffers request = {
		.count = *count, .type = video->type, .memory = V4L2_MEMORY_MMAP,
	};
	int code = node_ioctl(video->node, VIDIOC_REQBUFS, &request);

	*count = request.count;
	return code;
}
