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

/* A sample of the buffer, and the samples around it that may lend it their colour. */
struct site {
	int x, y;
	int first, last;
};

/* In 4:2:2 the chip sends one colour difference of each even clock, and the other of each odd. */
static double chroma(const struct layout *layout, const uint8_t *buffer, const struct site *site,
		     int which)
{
	const uint8_t *row = buffer + (size_t)chroma_row(layout, site->y) * layout->stride +
			     offset_of(layout, which);
	bool odd = offset_of(layout, which) > offset_of(layout, which == CB ? CR : CB);
	int step = layout->format->step, before = site->x, after = site->x;

	if (!layout_is_subsampled(layout))
		return row[site->x * step] - 128;
	if (site->x % 2 != odd && site->first < site->last) {
		before += site->x > site->first ? -1 : 1;
		after += site->x < site->last ? 1 : -1;
	}
	return (row[before / 2 * 2 * step] + row[after / 2 * 2 * step]) / 2.0 - 128;
}

static struct site find_site(const struct layout *layout, int x, int y, int oversampling)
{
	int start = layout->picture.left + x * oversampling;
	struct site site = {
		.x = start + oversampling / 2,
		.y = layout->picture.top + y,
		.first = start,
		.last = start + oversampling - 1,
	};

	if (oversampling == 1) {
		site.first = layout->picture.left;
		site.last = site.first + layout->picture.width - 1;
	}
	return site;
}

static uint8_t to_code(double value)
{
	return iclamp(lround(value), 0, 255);
}

void layout_pixel(const struct layout *layout, const uint8_t *buffer, int x, int y,
		  int oversampling, uint8_t rgb[3])
{
	double kr = layout->bt709 ? 0.2126 : 0.299, kb = layout->bt709 ? 0.0722 : 0.114;
	double black = layout->limited ? 16 : 0, luma_gain = layout->limited ? 255.0 / 219 : 1;
	double chroma_gain = layout->limited ? 255.0 / 224 : 1, luma, red, blue;
	const int *offset = layout->format->offset;
	struct site site = find_site(layout, x, y, oversampling);
	const uint8_t *pixel = buffer + (size_t)site.y * layout->stride +
			       site.x * layout->format->step;

	if (layout_is_rgb(layout)) {
		for (int c = 0; c < MAX_CHANNELS; c++)
			rgb[c] = layout->limited ? to_code((pixel[offset[c]] - black) * luma_gain) :
						   pixel[offset[c]];
		return;
	}
	luma = (pixel[offset_of(layout, LUMA)] - black) * luma_gain;
	red = luma + 2 * (1 - kr) * chroma_gain * chroma(layout, buffer, &site, CR);
	blue = luma + 2 * (1 - kb) * chroma_gain * chroma(layout, buffer, &site, CB);
	rgb[0] = to_code(red);
	rgb[1] = to_code((luma - kr * red - kb * blue) / (1 - kr - kb));
	rgb[2] = to_code(blue);
}
