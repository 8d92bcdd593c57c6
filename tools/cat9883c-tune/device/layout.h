/* SPDX-License-Identifier: GPL-2.0 */
/* Pixel formats, and where the picture lies in a host's buffer. No I/O. */
#ifndef TUNE_LAYOUT_H
#define TUNE_LAYOUT_H

#include "picture.h"

enum packing { PACKED_RGB, PACKED_422, PLANAR_422, PLANAR_420 };

struct pixel_format {
	uint32_t fourcc;
	const char *gstreamer;
	enum packing packing;
	int step;			/* bytes to the next pixel, or luma sample */
	int offset[MAX_CHANNELS];	/* of R, G and B; or of Y, and a pair's Cb and Cr */
};

/* What a buffer holds. */
enum scan {
	SCAN_PROGRESSIVE,
	SCAN_BOTH_FIELDS,
	SCAN_MARKED_FIELD,	/* one field, and the host says which */
	SCAN_UNMARKED_FIELD,
};

struct layout {
	const struct pixel_format *format;	/* NULL for one that is not in the list */
	uint32_t fourcc;
	int width, height, stride;		/* of the buffer */
	struct v4l2_rect picture;
	bool cropped;				/* by the host */
	enum scan scan;
	double rate;				/* of buffers, in Hz */
	bool host_knows_rate;
	bool field_order_unknown;
	bool ycbcr_as_rgb;			/* red, green and blue hold Cr, Y and Cb */
	bool limited;				/* black is 16 and white 235 */
	bool bt709;				/* the YCbCr matrix; otherwise BT.601 */
	const char *warning;			/* why the picture may not be exact, or NULL */
};

/* The formats that can be read, in order of preference. NULL after the last. */
const struct pixel_format *pixel_format_listed(int index);
const struct pixel_format *pixel_format_find(uint32_t fourcc);

static inline bool layout_is_subsampled(const struct layout *layout)
{
	return layout->format->packing != PACKED_RGB;
}

static inline bool layout_is_rgb(const struct layout *layout)
{
	return !layout_is_subsampled(layout) && !layout->ycbcr_as_rgb;
}

static inline bool layout_is_one_field(const struct layout *layout)
{
	return layout->scan == SCAN_MARKED_FIELD || layout->scan == SCAN_UNMARKED_FIELD;
}

/* How much of a buffer has to be filled for the picture to be in it. */
size_t layout_size(const struct layout *layout);

/* The picture in @buffer. Of YCbCr, only luma has the full rate, so that is all it has. */
struct frame layout_frame(const struct layout *layout, const uint8_t *buffer);

/* A pixel of the source as full-range RGB, from the middle of its @oversampling samples. */
void layout_pixel(const struct layout *layout, const uint8_t *buffer, int x, int y,
		  int oversampling, uint8_t rgb[3]);

#endif
