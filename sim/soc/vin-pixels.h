/* SPDX-License-Identifier: GPL-2.0 */
/* What R-Car VIN does to a line: scaling, colour conversion and packing. */
#ifndef CATSIM_VIN_PIXELS_H
#define CATSIM_VIN_PIXELS_H

#include <linux/types.h>

/* A scale factor is input over output, in these parts. */
#define VIN_SCALE_ONE	4096

enum vin_input {
	VIN_IN_RGB,		/* red on D23:16, green on D15:8, blue on D7:0 */
	VIN_IN_LUMA_HIGH,	/* luma on D15:8, chroma on D7:0 */
	VIN_IN_LUMA_LOW,	/* chroma on D15:8, luma on D7:0 */
};

enum vin_output {
	VIN_OUT_ARGB32,
	VIN_OUT_RGB565,
	VIN_OUT_ARGB1555,
	VIN_OUT_UYVY,
	VIN_OUT_YUYV,
	VIN_OUT_PLANES,		/* luma in one plane; pairs of Cb and Cr in another */
};

/**
 * struct vin_pixels - the path from the pins to memory, for one field
 * @input: what the data pins carry
 * @output: what memory gets
 * @convert: between RGB and YCbCr, whichever the input is
 * @alpha: for the outputs that have it
 * @half_chroma: the chroma plane has every second row
 * @left: the first clock of the pre-clip window
 * @top: its first line
 * @width: its clocks
 * @height: its lines
 * @x_scale: from the window to memory
 * @y_scale: likewise
 * @out_width: pixels in a row in memory
 * @out_height: the most rows that memory gets
 */
struct vin_pixels {
	enum vin_input input;
	enum vin_output output;
	bool convert;
	u8 alpha;
	bool half_chroma;
	u32 left;
	u32 top;
	u32 width;
	u32 height;
	u32 x_scale;
	u32 y_scale;
	u32 out_width;
	u32 out_height;
};

/* Turns the window's clocks in @words into a row. @scratch takes @p->out_width words. */
void vin_pixels_row(const struct vin_pixels *p, u32 *words, u32 *scratch, u8 *out, u8 *chroma);

#endif
