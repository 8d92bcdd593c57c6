/* SPDX-License-Identifier: GPL-2.0 */
/* CAT9883C: what follows from the settings. No I/O and no state. */
#ifndef CAT9883C_TIMINGS_H
#define CAT9883C_TIMINGS_H

#include "types.h"

/* One of ITE's PLL settings for sync on green, with its 0x94 and 0x96. */
struct cat9883c_green_pll {
	u32 khz;
	u16 divider;
	u8 vco_range;
	u8 charge_pump;
	u8 loop;
	u8 filter;
};

/**
 * struct cat9883c_geometry - one field, as the receiver counts it
 * @raster: all that it can clock in
 * @picture: the source's picture
 */
struct cat9883c_geometry {
	struct v4l2_rect raster;
	struct v4l2_rect picture;
};

const char *cat9883c_timings_check(const struct cat9883c_board *board,
				   const struct v4l2_dv_timings *timings);
bool cat9883c_timings_are_tv(const struct v4l2_bt_timings *bt);
bool cat9883c_timings_are_hd(const struct v4l2_bt_timings *bt);
u32 cat9883c_bus_code(const struct cat9883c_board *board,
		      const struct cat9883c_settings *settings);
u32 cat9883c_bus_flags(const struct cat9883c_board *board,
		       const struct cat9883c_settings *settings);
u32 cat9883c_back_porch(const struct cat9883c_settings *settings, u32 code);
struct cat9883c_geometry
cat9883c_geometry(const struct cat9883c_board *board,
		  const struct cat9883c_settings *settings, u32 code);
const struct cat9883c_green_pll *
cat9883c_green_pll(const struct v4l2_bt_timings *bt);
void cat9883c_resolve(const struct cat9883c_board *board,
		      const struct cat9883c_settings *settings,
		      const struct cat9883c_input *input,
		      s32 value[CAT9883C_NUM_CTRLS]);

#endif
