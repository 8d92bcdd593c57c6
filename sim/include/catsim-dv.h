/* SPDX-License-Identifier: GPL-2.0 */
/* V4L2's timings as a source's mode, for simctl and the KUnit tests. */
#ifndef CATSIM_DV_H
#define CATSIM_DV_H

#include <linux/videodev2.h>

#include "catsim-abi.h"

static inline struct catsim_mode catsim_mode_from_bt(const struct v4l2_bt_timings *bt)
{
	unsigned int fields = bt->interlaced ? 2 : 1;

	return (struct catsim_mode){
		.clock_hz = bt->pixelclock,
		.hdisplay = bt->width,
		.hsync_start = bt->width + bt->hfrontporch,
		.hsync_end = bt->width + bt->hfrontporch + bt->hsync,
		.htotal = V4L2_DV_BT_FRAME_WIDTH(bt),
		.vdisplay = bt->height,
		.vsync_start = bt->height + fields * bt->vfrontporch,
		.vsync_end = bt->height + fields * (bt->vfrontporch + bt->vsync),
		.vtotal = V4L2_DV_BT_FRAME_HEIGHT(bt),
		.flags = (bt->polarities & V4L2_DV_HSYNC_POS_POL ? CATSIM_MODE_HSYNC_HIGH : 0) |
			 (bt->polarities & V4L2_DV_VSYNC_POS_POL ? CATSIM_MODE_VSYNC_HIGH : 0) |
			 (bt->interlaced ? CATSIM_MODE_INTERLACED : 0),
	};
}

#endif
