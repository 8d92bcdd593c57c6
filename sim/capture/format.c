// SPDX-License-Identifier: GPL-2.0
/* Pixel formats. The port packs what the bus carries; it neither scales nor converts. */

#include <media/v4l2-subdev.h>

#include "capture.h"

static const u32 capture_rgb_formats[] = { V4L2_PIX_FMT_RGB24, V4L2_PIX_FMT_XBGR32, 0 };
static const u32 capture_yuv_formats[] = { V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_UYVY, 0 };

/* Returns the pixel formats that suit the digitiser's bus format, ended by 0. */
static const u32 *capture_bus_format(struct capture_node *node, struct v4l2_mbus_framefmt *bus)
{
	struct v4l2_subdev_format format = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = node->sd_pad,
	};
	int ret;

	ret = v4l2_subdev_call_state_active(node->sd, pad, get_fmt, &format);
	if (ret)
		return ERR_PTR(ret);

	*bus = format.format;

	switch (bus->code) {
	case MEDIA_BUS_FMT_RGB888_1X24:
		return capture_rgb_formats;
	case MEDIA_BUS_FMT_YUV8_1X24:
	case MEDIA_BUS_FMT_UYVY8_1X16:
		return capture_yuv_formats;
	default:
		return ERR_PTR(-EINVAL);
	}
}

int capture_format_enum(struct capture_node *node, struct v4l2_fmtdesc *desc)
{
	struct v4l2_mbus_framefmt bus;
	const u32 *formats = capture_bus_format(node, &bus);

	if (IS_ERR(formats))
		return PTR_ERR(formats);

	for (unsigned int i = 0; formats[i]; i++) {
		if (i == desc->index) {
			desc->pixelformat = formats[i];
			return 0;
		}
	}

	return -EINVAL;
}

int capture_format_try(struct capture_node *node, struct v4l2_pix_format *pix, u32 *code)
{
	bool alternate = pix->field == V4L2_FIELD_ALTERNATE;
	struct v4l2_mbus_framefmt bus;
	const u32 *formats = capture_bus_format(node, &bus);
	u32 pixelformat;

	if (IS_ERR(formats))
		return PTR_ERR(formats);

	pixelformat = formats[0];
	for (unsigned int i = 0; formats[i]; i++)
		if (formats[i] == pix->pixelformat)
			pixelformat = formats[i];

	v4l2_fill_pix_format(pix, &bus);
	if (bus.field == V4L2_FIELD_ALTERNATE && !alternate) {
		pix->field = V4L2_FIELD_INTERLACED;
		pix->height *= 2;
	}

	pix->pixelformat = pixelformat;
	if (formats == capture_yuv_formats)
		pix->bytesperline = 2 * ALIGN(pix->width, 2);
	else
		pix->bytesperline = pix->width * (pixelformat == V4L2_PIX_FMT_RGB24 ? 3 : 4);
	pix->sizeimage = pix->bytesperline * pix->height;
	pix->flags = 0;
	*code = bus.code;

	return 0;
}

int capture_format_refresh(struct capture_node *node)
{
	return vb2_is_busy(&node->queue) ? 0 : capture_format_try(node, &node->format, &node->code);
}

/* The digitiser may have been changed through its own node since the buffers were made. */
int capture_format_check(struct capture_node *node)
{
	struct v4l2_pix_format now = node->format;
	int ret;

	ret = capture_format_try(node, &now, &node->code);
	if (ret)
		return ret;

	if (now.pixelformat != node->format.pixelformat || now.field != node->format.field ||
	    now.width != node->format.width || now.height != node->format.height)
		return -EPIPE;

	return 0;
}

static void capture_pack_yuv(const struct capture_node *node, const u32 *words, u8 *out)
{
	unsigned int luma = node->format.pixelformat == V4L2_PIX_FMT_UYVY;
	unsigned int chroma = !luma;

	for (u32 x = 0; x < node->format.width; x += 2, words += 2, out += 4) {
		out[luma] = words[0] >> 8;
		out[luma + 2] = words[1] >> 8;

		if (node->code == MEDIA_BUS_FMT_YUV8_1X24) {
			/* Not the lanes that the code names: this port takes Cr, Y, Cb. */
			out[chroma] = words[0];
			out[chroma + 2] = words[0] >> 16;
		} else {
			out[chroma] = words[0] >> 16;
			out[chroma + 2] = words[1] >> 16;
		}
	}
}

void capture_format_pack(const struct capture_node *node, const u32 *words, u8 *out)
{
	const u32 *end = words + node->format.width;

	switch (node->format.pixelformat) {
	case V4L2_PIX_FMT_RGB24:
		for (; words < end; words++, out += 3) {
			u32 word = *words;

			out[0] = word >> 16;
			out[1] = word >> 8;
			out[2] = word;
		}
		break;
	case V4L2_PIX_FMT_XBGR32:
		for (__le32 *pixel = (__le32 *)out; words < end; words++)
			*pixel++ = cpu_to_le32(*words | 0xff000000);
		break;
	default:
		capture_pack_yuv(node, words, out);
	}
}
