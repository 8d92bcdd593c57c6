// SPDX-License-Identifier: GPL-2.0
/* Reading pixels from a buffer. */
#include <math.h>

#include "layout.h"

enum { LUMA, CB, CR };
enum { RED, GREEN, BLUE };

static const struct pixel_format pixel_formats[] = {
	{ V4L2_PIX_FMT_RGB24, "RGB", PACKED_RGB, 3, { 0, 1, 2 } },
	{ V4L2_PIX_FMT_BGR24, "BGR", PACKED_RGB, 3, { 2, 1, 0 } },
	{ V4L2_PIX_FMT_XBGR32, "BGRx", PACKED_RGB, 4, { 2, 1, 0 } },
	{ V4L2_PIX_FMT_ABGR32, "BGRA", PACKED_RGB, 4, { 2, 1, 0 } },
	{ V4L2_PIX_FMT_BGR32, "BGRx", PACKED_RGB, 4, { 2, 1, 0 } },
	{ V4L2_PIX_FMT_XRGB32, "xRGB", PACKED_RGB, 4, { 1, 2, 3 } },
	{ V4L2_PIX_FMT_RGBX32, "RGBx", PACKED_RGB, 4, { 0, 1, 2 } },
	{ V4L2_PIX_FMT_YUYV, "YUY2", PACKED_422, 2, { 0, 1, 3 } },
	{ V4L2_PIX_FMT_YVYU, "YVYU", PACKED_422, 2, { 0, 3, 1 } },
	{ V4L2_PIX_FMT_UYVY, "UYVY", PACKED_422, 2, { 1, 0, 2 } },
	{ V4L2_PIX_FMT_VYUY, "VYUY", PACKED_422, 2, { 1, 2, 0 } },
	{ V4L2_PIX_FMT_NV16, "NV16", PLANAR_422, 1, { 0, 0, 1 } },
	{ V4L2_PIX_FMT_NV12, "NV12", PLANAR_420, 1, { 0, 0, 1 } },
};

const struct pixel_format *pixel_format_listed(int index)
{
	return index < COUNT(pixel_formats) ? &pixel_formats[index] : NULL;
}

const struct pixel_format *pixel_format_find(uint32_t fourcc)
{
	for (int i = 0; i < COUNT(pixel_formats); i++)
		if (pixel_formats[i].fourcc == fourcc)
			return &pixel_formats[i];
	return NULL;
}

/* The row of the buffer that has the colour of its row @y. */
static int chroma_row(const struct layout *layout, int y)
{
	switch (layout->format->packing) {
	case PLANAR_422:
		return layout->height + y;
	case PLANAR_420:
		return layout->height + y / 2;
	default:
		return y;
	}
}

size_t layout_size(const struct layout *layout)
{
	int right = layout->picture.left + layout->picture.width;
	int last = chroma_row(layout, layout->picture.top + layout->picture.height - 1);

	if (layout_is_subsampled(layout))
		right += right % 2;
	return (size_t)last * layout->stride + right * layout->format->step;
}

static int offset_of(const struct layout *layout, int channel)
{
	static const int lane[] = { [LUMA] = GREEN, [CB] = BLUE, [CR] = RED };

	return layout->format->offset[layout->ycbcr_as_rgb ? lane[channel] : channel];
}

struct frame layout_frame(const struct layout *layout, const uint8_t *buffer)
{
	struct frame frame = {
		.channels = layout_is_rgb(layout) ? MAX_CHANNELS : 1,
		.width = layout->picture.width,
		.height = layout->picture.height,
		.step = layout->format->step,
		.stride = layout->stride,
		.limited = layout->limited,
	};

	buffer += (size_t)layout->picture.top * frame.stride + layout->picture.left * frame.step;
	for (int c = 0; c < frame.channels; c++)
		frame.channel[c] = buffer + offset_of(layout, c);
	return frame;
}

/* The chip samples colour at even clocks, so an odd pixel lies between two samples. */
static double chroma(const struct layout *layout, const uint8_t *buffer, int x, int y, int which)
{
	const uint8_t *row = buffer + (size_t)chroma_row(layout, y) * layout->stride +
			     offset_of(layout, which);
	int last = (layout->picture.left + layout->picture.width - 1) / 2;
	int first = imin((layout->picture.left + 1) / 2, last);
	int pair = 2 * layout->format->step;

	if (!layout_is_subsampled(layout))
		return row[x * layout->format->step] - 128;
	return (row[imax(x / 2, first) * pair] + row[imin((x + 1) / 2, last) * pair]) / 2.0 - 128;
}

static uint8_t to_code(double value)
{
	return iclamp(lround(value), 0, 255);
}

void layout_pixel(const struct layout *layout, const uint8_t *buffer, int x, int y, uint8_t rgb[3])
{
	double kr = layout->bt709 ? 0.2126 : 0.299, kb = layout->bt709 ? 0.0722 : 0.114;
	double black = layout->limited ? 16 : 0, luma_gain = layout->limited ? 255.0 / 219 : 1;
	double chroma_gain = layout->limited ? 255.0 / 224 : 1, luma, red, blue;
	const int *offset = layout->format->offset;
	const uint8_t *pixel;

	x += layout->picture.left;
	y += layout->picture.top;
	pixel = buffer + (size_t)y * layout->stride + x * layout->format->step;
	if (layout_is_rgb(layout)) {
		for (int c = 0; c < MAX_CHANNELS; c++)
			rgb[c] = layout->limited ? to_code((pixel[offset[c]] - black) * luma_gain) :
						   pixel[offset[c]];
		return;
	}
	luma = (pixel[offset_of(layout, LUMA)] - black) * luma_gain;
	red = luma + 2 * (1 - kr) * chroma_gain * chroma(layout, buffer, x, y, CR);
	blue = luma + 2 * (1 - kb) * chroma_gain * chroma(layout, buffer, x, y, CB);
	rgb[0] = to_code(red);
	rgb[1] = to_code((luma - kr * red - kb * blue) / (1 - kr - kb));
	rgb[2] = to_code(blue);
}
