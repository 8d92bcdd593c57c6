/* SPDX-License-Identifier: GPL-2.0 */
/* CAT6612 converter: calculations on modes, without I/O or state. */
#ifndef CAT6612_DIRECT_MODE_H
#define CAT6612_DIRECT_MODE_H

#include <linux/v4l2-mediabus.h>
#include <linux/videodev2.h>

#include "../types.h"

/**
 * struct cat6612_input - what the digitiser says of its output
 * @bt: the timings that it is set to
 * @format: the bus format
 * @left: clocks from the leading edge of HSYNC to the picture, by @bt
 * @top: lines from the leading edge of VSYNC to the picture
 * @htotal: clocks per line; not that of @bt if the divider is set by hand
 * @hsync: the width of HSYNC on the bus
 * @hsync_positive: on the bus
 * @vsync_positive: on the bus
 */
struct cat6612_input {
	struct v4l2_bt_timings bt;
	struct v4l2_mbus_framefmt format;
	u32 left;
	u32 top;
	u32 htotal;
	u32 hsync;
	bool hsync_positive;
	bool vsync_positive;
};

/*
 * mode.c. The first fills in the timing, the colour, the VIC and the aspect
 * ratio, and returns false for a bus format that the chip does not take.
 */
bool cat6612_mode_describe(const struct cat6612_input *input,
			   enum hdmi_picture_aspect aspect,
			   struct cat6612_video *video);
/* Vsyncs per second. */
unsigned int cat6612_mode_rate(const struct cat6612_timing *t);
/* The CTA-861 code of a raster in that shape, or 0. */
u8 cat6612_mode_vic(const struct cat6612_timing *t,
		    enum hdmi_picture_aspect aspect);

/* listed.c: whether a monitor lists a mode, by its code or in a valid block. */
bool cat6612_sink_lists(const struct cat6612_sink *sink,
			const struct cat6612_timing *t);
bool cat6612_block_lists(const u8 *block, unsigned int index,
			 const struct cat6612_timing *t);

#endif
