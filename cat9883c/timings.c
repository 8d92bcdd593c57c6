// SPDX-License-Identifier: GPL-2.0
/* CAT9883C: the chip's limits, and the values that follow from DV timings. */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/units.h>
#include <media/v4l2-dv-timings.h>
#include <media/v4l2-rect.h>

#include "cat9883c_regs.h"
#include "timings.h"

#define CAT9883C_MIN_LINE_RATE		15000
#define CAT9883C_MAX_LINE_RATE		110000
#define CAT9883C_SEPARATOR_MARGIN_NS	400
#define CAT9883C_GREEN_PLL_PPM		10000
/* Equalising pulses take up to three lines on either side of Vsync. */
#define CAT9883C_MIN_COAST		4
/* ITE's value. It also covers a tape's head switch, seven lines early. */
#define CAT9883C_MAX_COAST		8
/* Copy protection ends within this many lines after Vsync. */
#define CAT9883C_MAX_TV_COAST		20
#define CAT9883C_RELOCK_LINES		2

static const struct cat9883c_green_pll cat9883c_green_plls[] = {
	{  13500,  858, 0, 1, 0x81, CAT9883C_FILTER_EXTERNAL_SD }, /* 480i */
	{  13500,  864, 0, 1, 0x81, CAT9883C_FILTER_EXTERNAL_SD }, /* 576i */
	{  27000,  858, 2, 5, 0x41, CAT9883C_FILTER_EXTERNAL }, /* 480p */
	{  27000,  864, 2, 5, 0x41, CAT9883C_FILTER_EXTERNAL }, /* 576p */
	{  74250, 1650, 2, 7, 0x31, CAT9883C_FILTER_EXTERNAL }, /* 720p60 */
	{  74250, 1980, 2, 7, 0x31, CAT9883C_FILTER_EXTERNAL }, /* 720p50 */
	{  74250, 2200, 2, 5, 0x81, CAT9883C_FILTER_EXTERNAL }, /* 1080i60 */
	{  74250, 2640, 2, 5, 0x81, CAT9883C_FILTER_EXTERNAL }, /* 1080i50 */
	{  74250, 2750, 2, 7, 0x31, CAT9883C_FILTER_EXTERNAL }, /* 1080p24 */
	{ 148500, 2200, 3, 5, 0x81, CAT9883C_FILTER_EXTERNAL }, /* 1080p60 */
	{ 148500, 2640, 3, 5, 0x81, CAT9883C_FILTER_EXTERNAL }, /* 1080p50 */
};

static const struct v4l2_area cat9883c_tv_sizes[] = {
	{ 720, 240 }, { 720, 288 }, { 720, 480 }, { 720, 576 },
	{ 1280, 720 }, { 1920, 1080 },
};

/* Returns why the chip cannot take @timings, or NULL if it can. */
const char *cat9883c_timings_check(const struct cat9883c_board *board,
				   const struct v4l2_dv_timings *timings)
{
	const struct v4l2_bt_timings *bt = &timings->bt;
	u64 htotal = V4L2_DV_BT_FRAME_WIDTH(bt);

	if (timings->type != V4L2_DV_BT_656_1120)
		return "they are not BT.656/1120 timings";
	if (bt->pixelclock < board->cap.bt.min_pixelclock)
		return "the pixel clock is below 12 MHz";
	if (bt->pixelclock > board->cap.bt.max_pixelclock)
		return "the pixel clock is above the chip's speed grade";
	if (!v4l2_valid_dv_timings(timings, &board->cap, NULL, NULL))
		return "the size or a porch is out of range";
	if (bt->interlaced > V4L2_DV_INTERLACED ||
	    bt->polarities & ~(V4L2_DV_HSYNC_POS_POL | V4L2_DV_VSYNC_POS_POL))
		return "the scan type or the polarities are undefined";
	if (!bt->hsync || !bt->vsync)
		return "a sync pulse has no width";
	if (htotal < CAT9883C_MIN_DIVIDER || htotal > CAT9883C_MAX_DIVIDER)
		return "a line does not have 222 to 4096 pixels";
	if (bt->pixelclock < htotal * CAT9883C_MIN_LINE_RATE ||
	    bt->pixelclock > htotal * CAT9883C_MAX_LINE_RATE)
		return "the line rate is not 15 to 110 kHz";

	return NULL;
}

/* Timings from a modeline have no flags, so the size counts too. */
bool cat9883c_timings_are_tv(const struct v4l2_bt_timings *bt)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat9883c_tv_sizes); i++)
		if (bt->width == cat9883c_tv_sizes[i].width &&
		    bt->height == cat9883c_tv_sizes[i].height)
			return true;

	return bt->flags & V4L2_DV_FL_IS_CE_VIDEO;
}

bool cat9883c_timings_are_hd(const struct v4l2_bt_timings *bt)
{
	return bt->height >= 720;
}

/*
 * The chip cannot tell RGB from YPbPr. Sync on green means component video in
 * a television mode, and a workstation's RGB in any other.
 */
static bool cat9883c_is_ypbpr(const struct cat9883c_board *board,
			      const struct cat9883c_settings *settings)
{
	s32 encoding = settings->ctrl[CAT9883C_CTRL_INPUT_ENCODING];

	if (board->bus.bus_width == 16)
		return true;
	if (encoding == V4L2_CAT9883C_ENCODING_AUTO)
		encoding = settings->requested;
	if (encoding != V4L2_CAT9883C_ENCODING_AUTO)
		return encoding == V4L2_CAT9883C_ENCODING_YPBPR;

	return settings->sync == V4L2_CAT9883C_SYNC_GREEN &&
	       cat9883c_timings_are_tv(&settings->timings.bt);
}

u32 cat9883c_bus_code(const struct cat9883c_board *board,
		      const struct cat9883c_settings *settings)
{
	if (!cat9883c_is_ypbpr(board, settings))
		return MEDIA_BUS_FMT_RGB888_1X24;

	return settings->yuv422 ? MEDIA_BUS_FMT_UYVY8_1X16 :
				  MEDIA_BUS_FMT_YUV8_1X24;
}

u32 cat9883c_bus_flags(const struct cat9883c_board *board,
		       const struct cat9883c_settings *settings)
{
	u32 polarities = READ_ONCE(settings->timings.bt.polarities);
	u32 flags = board->bus.flags;

	if (!board->follow_polarity)
		return flags;

	flags &= ~(V4L2_MBUS_HSYNC_ACTIVE_HIGH | V4L2_MBUS_HSYNC_ACTIVE_LOW |
		   V4L2_MBUS_VSYNC_ACTIVE_HIGH | V4L2_MBUS_VSYNC_ACTIVE_LOW);
	flags |= polarities & V4L2_DV_HSYNC_POS_POL ?
		 V4L2_MBUS_HSYNC_ACTIVE_HIGH : V4L2_MBUS_HSYNC_ACTIVE_LOW;
	flags |= polarities & V4L2_DV_VSYNC_POS_POL ?
		 V4L2_MBUS_VSYNC_ACTIVE_HIGH : V4L2_MBUS_VSYNC_ACTIVE_LOW;

	return flags;
}

/* Only the HDTV standards define a tri-level sync. */
static bool cat9883c_may_be_tri_level(const struct cat9883c_settings *settings)
{
	return settings->sync == V4L2_CAT9883C_SYNC_GREEN &&
	       cat9883c_timings_are_tv(&settings->timings.bt) &&
	       cat9883c_timings_are_hd(&settings->timings.bt);
}

/*
 * The pixels from the end of Hsync to the picture. The slicer sees only the
 * negative half of a tri-level sync, so the positive half adds to them.
 */
u32 cat9883c_back_porch(const struct cat9883c_settings *settings, u32 code)
{
	const struct v4l2_bt_timings *bt = &settings->timings.bt;

	if (code != MEDIA_BUS_FMT_RGB888_1X24 &&
	    cat9883c_may_be_tri_level(settings))
		return bt->hsync + bt->hbackporch;

	return bt->hbackporch;
}

/* The clocks from the leading edge of HSOUT to the first pixel. */
static u32 cat9883c_first_pixel(const struct cat9883c_board *board,
				const struct cat9883c_settings *settings,
				u32 code)
{
	return settings->timings.bt.hsync + board->pipeline_delay +
	       cat9883c_back_porch(settings, code);
}

/* The same for the start of a line, which in 4:2:2 must carry Cb. */
static u32 cat9883c_line_start(const struct cat9883c_board *board,
			       const struct cat9883c_settings *settings,
			       u32 code)
{
	u32 first = cat9883c_first_pixel(board, settings, code);

	if (code != MEDIA_BUS_FMT_UYVY8_1X16)
		return first;

	return first - (first + settings->ctrl[CAT9883C_CTRL_CR_FIRST]) % 2;
}

/* Where HSOUT gates the line, it covers as much of the blanking as it can. */
static u32 cat9883c_hsout_width(const struct cat9883c_board *board,
				const struct cat9883c_settings *settings,
				u32 code)
{
	u32 start = cat9883c_line_start(board, settings, code);

	if (!settings->ctrl[CAT9883C_CTRL_HSOUT_AUTO])
		return settings->ctrl[CAT9883C_CTRL_HSOUT_WIDTH];
	if (!board->hsout_gates)
		return min_t(u32, settings->timings.bt.hsync, U8_MAX);
	if (start > U8_MAX)
		return start - round_up(start - U8_MAX, 4);

	return start ?: 2;
}

/* A gated receiver misses the pulses, and needs nothing after the picture. */
static void cat9883c_gate(struct cat9883c_geometry *geometry, int clocks,
			  int lines)
{
	struct v4l2_rect picture = geometry->picture;
	struct v4l2_rect *raster = &geometry->raster;
	int width, height;

	picture.left -= clocks;
	picture.top -= lines;
	width = min_t(int, picture.left + picture.width + 1,
		      raster->width - clocks);
	height = min(picture.top + picture.height + 1, raster->height - lines);
	raster->width = round_down(max(width, 2), 2);
	raster->height = round_down(height, 2);
	v4l2_rect_intersect(&geometry->picture, &picture, raster);
}

struct cat9883c_geometry
cat9883c_geometry(const struct cat9883c_board *board,
		  const struct cat9883c_settings *settings, u32 code)
{
	const struct v4l2_bt_timings *bt = &settings->timings.bt;
	u32 height = bt->interlaced ? bt->height / 2 : bt->height;
	u32 top = bt->vsync + bt->vbackporch;
	struct cat9883c_geometry geometry = {
		.raster.width = V4L2_DV_BT_FRAME_WIDTH(bt),
		.raster.height = top + height + bt->vfrontporch,
		.picture.left = cat9883c_line_start(board, settings, code),
		.picture.top = top,
		.picture.width = bt->width,
		.picture.height = height,
	};

	if (board->hsout_gates) {
		geometry.picture.left = cat9883c_first_pixel(board, settings,
							     code);
		cat9883c_gate(&geometry,
			      cat9883c_hsout_width(board, settings, code),
			      board->vsout_gates ? bt->vsync : 0);
	}

	return geometry;
}

/* Returns NULL for a mode that ITE's sample code does not have. */
const struct cat9883c_green_pll *
cat9883c_green_pll(const struct v4l2_bt_timings *bt)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat9883c_green_plls); i++) {
		const struct cat9883c_green_pll *pll = &cat9883c_green_plls[i];

		if (pll->divider == V4L2_DV_BT_FRAME_WIDTH(bt) &&
		    cat9883c_near(bt->pixelclock, pll->khz * HZ_PER_KHZ,
				  CAT9883C_GREEN_PLL_PPM))
			return pll;
	}

	return NULL;
}

static void cat9883c_derive_pll(const struct cat9883c_board *board,
				const struct v4l2_bt_timings *bt,
				enum v4l2_cat9883c_sync sync, s32 *value)
{
	const struct cat9883c_pll_band *band = board->chip->pll;
	const struct cat9883c_green_pll *green = NULL;

	while (bt->pixelclock < band->from_mhz * HZ_PER_MHZ)
		band++;
	if (cat9883c_is_extended(board) && sync == V4L2_CAT9883C_SYNC_GREEN)
		green = cat9883c_green_pll(bt);

	value[CAT9883C_CTRL_PLL_DIVIDER] = V4L2_DV_BT_FRAME_WIDTH(bt);
	value[CAT9883C_CTRL_PLL_VCO_RANGE] = green ? green->vco_range :
						     band->vco_range;
	value[CAT9883C_CTRL_PLL_CHARGE_PUMP] = green ? green->charge_pump :
						       band->charge_pump;
}

/*
 * The first eighth of the back porch lets the sync's edge die down. Its second
 * half is spared, as a border or a similar mode may have picture there.
 */
static void cat9883c_derive_clamp(const struct cat9883c_board *board,
				  const struct cat9883c_settings *settings,
				  u32 code, s32 *value)
{
	const struct v4l2_bt_timings *bt = &settings->timings.bt;
	u32 start = cat9883c_back_porch(settings, code) - bt->hbackporch;

	/* RGB may have a tri-level sync too. Where there is room, allow it. */
	if (cat9883c_may_be_tri_level(settings) &&
	    bt->hsync <= bt->hbackporch / 2)
		start = bt->hsync;

	start += bt->hbackporch / 8;
	if (board->chip->flags & CAT9883C_CHIP_ODD_CLAMP)
		start = max(start | 1, 3U);

	value[CAT9883C_CTRL_CLAMP_PLACEMENT] = clamp_val(start, 1, U8_MAX);
	value[CAT9883C_CTRL_CLAMP_DURATION] = clamp_val(bt->hbackporch * 3 / 8,
							1, U8_MAX);
}

static void cat9883c_derive_coast(const struct v4l2_bt_timings *bt,
				  enum v4l2_cat9883c_sync sync, s32 *value)
{
	int pre, post;

	if (sync == V4L2_CAT9883C_SYNC_SEPARATE) {
		pre = 0;
		post = 0;
	} else if (bt->interlaced || cat9883c_timings_are_tv(bt)) {
		pre = CAT9883C_MAX_COAST;
		post = clamp_t(int, bt->vbackporch - CAT9883C_RELOCK_LINES,
			       CAT9883C_MIN_COAST, CAT9883C_MAX_TV_COAST);
	} else {
		pre = clamp_t(int, bt->vfrontporch, CAT9883C_MIN_COAST,
			      CAT9883C_MAX_COAST);
		post = clamp_t(int, bt->vbackporch / 2, CAT9883C_MIN_COAST,
			       CAT9883C_MAX_COAST);
	}

	value[CAT9883C_CTRL_PRE_COAST] = pre;
	value[CAT9883C_CTRL_POST_COAST] = post;
}

/*
 * The threshold never falls below the reset value, which rejects the Hsync of
 * every standard mode, so that the next signal is found without a search.
 */
static u8 cat9883c_derive_separator(const struct v4l2_bt_timings *bt)
{
	u32 ns = div64_u64((u64)bt->hsync * NSEC_PER_SEC, bt->pixelclock);
	u32 steps = DIV_ROUND_UP(ns + CAT9883C_SEPARATOR_MARGIN_NS,
				 CAT9883C_SEPARATOR_MIN_STEP_NS);

	return clamp_val(steps, CAT9883C_SEPARATOR_RESET, U8_MAX);
}

/* Gives the value in use for each control: the user's, or the automatic one. */
void cat9883c_resolve(const struct cat9883c_board *board,
		      const struct cat9883c_settings *settings,
		      const struct cat9883c_input *input,
		      s32 value[CAT9883C_NUM_CTRLS])
{
	const struct v4l2_bt_timings *bt = &settings->timings.bt;
	u32 code = cat9883c_bus_code(board, settings);

	memcpy(value, settings->ctrl, sizeof(settings->ctrl));

	if (value[CAT9883C_CTRL_PLL_AUTO])
		cat9883c_derive_pll(board, bt, input->sync, value);
	if (value[CAT9883C_CTRL_CLAMP_AUTO])
		cat9883c_derive_clamp(board, settings, code, value);
	if (value[CAT9883C_CTRL_COAST_AUTO])
		cat9883c_derive_coast(bt, input->sync, value);
	if (value[CAT9883C_CTRL_SEPARATOR_AUTO])
		value[CAT9883C_CTRL_SEPARATOR_THRESHOLD] =
			input->separator ?: cat9883c_derive_separator(bt);

	value[CAT9883C_CTRL_HSOUT_WIDTH] = cat9883c_hsout_width(board, settings,
								code);
}
