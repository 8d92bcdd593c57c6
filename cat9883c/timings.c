// SPDX-License-Identifier: GPL-2.0
/* CAT9883C: the chip's limits, and the settings that follow from DV timings. */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/units.h>
#include <media/v4l2-dv-timings.h>

#include "cat9883c.h"

#define CAT9883C_MIN_LINE_RATE		15000
#define CAT9883C_MAX_LINE_RATE		110000
#define CAT9883C_SEPARATOR_MARGIN_NS	1000
/* Equalising pulses take up to three lines on either side of Vsync. */
#define CAT9883C_MIN_COAST		4
#define CAT9883C_MAX_COAST		8

/*
 * This gives all 21 rows of the datasheet's table. The ranges end at 32, 64 and
 * 110 MHz; the other limits lie halfway between two rows.
 */
static const struct cat9883c_pll_band {
	u8 from_mhz;
	u8 vco_range;
	u8 charge_pump;
} cat9883c_pll_bands[] = {
	{ 110, 3, 6 },
	{ 101, 2, 6 },
	{  82, 2, 5 },
	{  70, 2, 4 },
	{  64, 2, 5 },
	{  45, 1, 5 },
	{  32, 1, 4 },
	{  19, 0, 6 },
	{   0, 0, 2 },
};

static const struct v4l2_area cat9883c_tv_sizes[] = {
	{ 720, 240 }, { 720, 288 }, { 720, 480 }, { 720, 576 }, { 1280, 720 }, { 1920, 1080 },
};

/* Returns why the chip cannot take @timings, or NULL if it can. */
const char *cat9883c_timings_fault(const struct cat9883c_chip *chip,
				   const struct v4l2_dv_timings *timings)
{
	const struct v4l2_bt_timings *bt = &timings->bt;
	u64 htotal;

	if (timings->type != V4L2_DV_BT_656_1120)
		return "they are not BT.656/1120 timings";
	if (bt->pixelclock < chip->cap.bt.min_pixelclock)
		return "the pixel clock is below 12 MHz";
	if (bt->pixelclock > chip->cap.bt.max_pixelclock)
		return "the pixel clock is above the chip's speed grade";
	if (!v4l2_valid_dv_timings(timings, &chip->cap, NULL, NULL))
		return "the size or a porch is out of range";
	if (bt->interlaced > V4L2_DV_INTERLACED ||
	    bt->polarities & ~(V4L2_DV_HSYNC_POS_POL | V4L2_DV_VSYNC_POS_POL))
		return "the scan type or the polarities are undefined";
	if (!bt->hsync || !bt->vsync)
		return "a sync pulse has no width";

	htotal = V4L2_DV_BT_FRAME_WIDTH(bt);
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
 * The chip cannot tell RGB from YPbPr. Sync on green means component video in a
 * television mode, and a workstation's RGB in any other.
 */
bool cat9883c_is_ypbpr(const struct cat9883c *adc, const struct cat9883c_settings *settings)
{
	if (adc->wiring.bus.bus_width == 16)
		return true;
	if (settings->ctrl[CAT9883C_ENCODING] != V4L2_CAT9883C_ENCODING_AUTO)
		return settings->ctrl[CAT9883C_ENCODING] == V4L2_CAT9883C_ENCODING_YPBPR;
	if (settings->requested != V4L2_CAT9883C_ENCODING_AUTO)
		return settings->requested == V4L2_CAT9883C_ENCODING_YPBPR;

	return adc->input.sync == V4L2_CAT9883C_SYNC_GREEN &&
	       cat9883c_timings_are_tv(&settings->timings.bt);
}

/*
 * The slicer sees only the negative half of a tri-level sync. The positive half
 * then lies between what the chip takes for Hsync and the back porch.
 */
static u32 cat9883c_sync_tail(const struct cat9883c *adc, const struct v4l2_bt_timings *bt,
			      bool ypbpr)
{
	bool tri_level = ypbpr && adc->input.sync == V4L2_CAT9883C_SYNC_GREEN &&
			 cat9883c_timings_are_hd(bt);

	return tri_level ? bt->hsync : 0;
}

static void cat9883c_derive_pll(const struct v4l2_bt_timings *bt, s32 *value)
{
	const struct cat9883c_pll_band *band = cat9883c_pll_bands;

	while (bt->pixelclock < band->from_mhz * HZ_PER_MHZ)
		band++;

	value[CAT9883C_DIVIDER] = V4L2_DV_BT_FRAME_WIDTH(bt);
	value[CAT9883C_VCO_RANGE] = band->vco_range;
	value[CAT9883C_CHARGE_PUMP] = band->charge_pump;
}

/* RGB can have a tri-level sync too. Where there is room, the clamp allows for either kind. */
static u32 cat9883c_clamp_skip(const struct cat9883c *adc, const struct v4l2_bt_timings *bt,
			       bool ypbpr)
{
	bool room = bt->hsync <= bt->hbackporch / 2;

	return cat9883c_sync_tail(adc, bt, ypbpr || (room && cat9883c_timings_are_tv(bt)));
}

/*
 * The first eighth of the back porch lets the sync's edge die down. Its second
 * half is spared, as a border or a look-alike mode may have picture there.
 */
static void cat9883c_derive_clamp(const struct v4l2_bt_timings *bt, u32 sync_tail, s32 *value)
{
	value[CAT9883C_CLAMP_PLACEMENT] = clamp_val(sync_tail + bt->hbackporch / 8, 1, U8_MAX);
	value[CAT9883C_CLAMP_DURATION] = clamp_val(bt->hbackporch * 3 / 8, 1, U8_MAX);
}

static void cat9883c_derive_coast(const struct v4l2_bt_timings *bt, enum v4l2_cat9883c_sync sync,
				  s32 *value)
{
	if (sync == V4L2_CAT9883C_SYNC_SEPARATE) {
		value[CAT9883C_PRE_COAST] = 0;
		value[CAT9883C_POST_COAST] = 0;
		return;
	}

	value[CAT9883C_PRE_COAST] = clamp_val(bt->vfrontporch, CAT9883C_MIN_COAST,
					      CAT9883C_MAX_COAST);
	value[CAT9883C_POST_COAST] = clamp_val(bt->vbackporch / 2, CAT9883C_MIN_COAST,
					       CAT9883C_MAX_COAST);
}

/*
 * The separator must also work for the next signal, or that could not be
 * detected. The reset value rejects the Hsync of every standard mode.
 */
static u8 cat9883c_derive_separator(const struct v4l2_bt_timings *bt)
{
	u32 ns = div64_u64((u64)bt->hsync * NSEC_PER_SEC, bt->pixelclock);
	u32 steps = DIV_ROUND_UP(ns + CAT9883C_SEPARATOR_MARGIN_NS, CAT9883C_SEPARATOR_STEP_NS);

	return clamp_val(steps, CAT9883C_SEPARATOR_RESET, U8_MAX);
}

/* Where HSOUT gates the line, it covers as much of the blanking as it can. */
static u8 cat9883c_derive_hsout(const struct cat9883c *adc,
				const struct cat9883c_settings *settings, bool ypbpr)
{
	const struct v4l2_bt_timings *bt = &settings->timings.bt;
	u32 left = bt->hsync + cat9883c_sync_tail(adc, bt, ypbpr) + bt->hbackporch +
		   adc->wiring.pipeline_delay;

	if (!adc->wiring.hsout_gates)
		return min_t(u32, bt->hsync, U8_MAX);
	if (ypbpr && settings->yuv422)
		left = max(round_down(left, 2), 2U);

	return left <= U8_MAX ? left : left - round_up(left - U8_MAX, 4);
}

/* Gives the value in use for each control: the user's, or the automatic one. */
void cat9883c_resolve(const struct cat9883c *adc, const struct cat9883c_settings *settings,
		      s32 value[CAT9883C_CTRLS])
{
	const struct v4l2_bt_timings *bt = &settings->timings.bt;
	bool ypbpr = cat9883c_is_ypbpr(adc, settings);

	memcpy(value, settings->ctrl, sizeof(settings->ctrl));

	if (value[CAT9883C_PLL_AUTO])
		cat9883c_derive_pll(bt, value);
	if (value[CAT9883C_CLAMP_AUTO])
		cat9883c_derive_clamp(bt, cat9883c_clamp_skip(adc, bt, ypbpr), value);
	if (value[CAT9883C_COAST_AUTO])
		cat9883c_derive_coast(bt, adc->input.sync, value);
	if (value[CAT9883C_SEPARATOR_AUTO])
		value[CAT9883C_SEPARATOR] = cat9883c_derive_separator(bt);
	if (value[CAT9883C_HSOUT_AUTO])
		value[CAT9883C_HSOUT_WIDTH] = cat9883c_derive_hsout(adc, settings, ypbpr);
}

u32 cat9883c_bus_flags(const struct cat9883c *adc, const struct cat9883c_settings *settings)
{
	u32 polarities = READ_ONCE(settings->timings.bt.polarities);
	u32 flags = adc->wiring.bus.flags;

	if (!adc->wiring.follow_polarity)
		return flags;

	flags &= ~(V4L2_MBUS_HSYNC_ACTIVE_HIGH | V4L2_MBUS_HSYNC_ACTIVE_LOW |
		   V4L2_MBUS_VSYNC_ACTIVE_HIGH | V4L2_MBUS_VSYNC_ACTIVE_LOW);
	flags |= polarities & V4L2_DV_HSYNC_POS_POL ? V4L2_MBUS_HSYNC_ACTIVE_HIGH :
						      V4L2_MBUS_HSYNC_ACTIVE_LOW;
	flags |= polarities & V4L2_DV_VSYNC_POS_POL ? V4L2_MBUS_VSYNC_ACTIVE_HIGH :
						      V4L2_MBUS_VSYNC_ACTIVE_LOW;

	return flags;
}

/* Where a field's picture lies, counted from the leading edges of HSOUT and VSOUT. */
struct v4l2_rect cat9883c_picture(const struct cat9883c *adc, bool ypbpr)
{
	const struct v4l2_bt_timings *bt = &adc->settings.timings.bt;

	return (struct v4l2_rect) {
		.left = bt->hsync + cat9883c_sync_tail(adc, bt, ypbpr) + bt->hbackporch +
			adc->wiring.pipeline_delay,
		.top = bt->vsync + bt->vbackporch,
		.width = bt->width,
		.height = bt->interlaced ? bt->height / 2 : bt->height,
	};
}
