// SPDX-License-Identifier: GPL-2.0
/* CAT9883C: the list of modes, and which of them a measured signal is. */

#include <linux/math64.h>
#include <linux/v4l2-dv-timings.h>
#include <media/v4l2-dv-timings.h>

#include "cat9883c.h"

/* Twice what VESA allows a pixel clock; the closest rates to tell apart are 24 and 25 Hz. */
#define CAT9883C_RATE_PERMILLE	10
/* Nine lines of a field have two pulses each; the rest is tolerance. */
#define CAT9883C_EXTRA_PULSES	12

#define CAT9883C_MODE(w, h, pol, khz, hfp, hs, hbp, vfp, vs, vbp, std, fl) {		\
	.type = V4L2_DV_BT_656_1120,							\
	V4L2_INIT_BT_TIMINGS(w, h, 0, pol, (khz) * 1000, hfp, hs, hbp, vfp, vs, vbp,	\
			     0, 0, 0, std, fl)						\
}

#define CAT9883C_PC_MODE(...)	CAT9883C_MODE(__VA_ARGS__, 0, 0)
#define CAT9883C_TV_MODE(...)	\
	CAT9883C_MODE(__VA_ARGS__, V4L2_DV_BT_STD_CEA861, V4L2_DV_FL_IS_CE_VIDEO)

/* Sources that V4L2 has no preset for. Of two look-alikes, the commoner comes first. */
static const struct v4l2_dv_timings cat9883c_extra_modes[] = {
	/* VGA text and graphics under DOS, 70 Hz */
	CAT9883C_PC_MODE(720, 400, V4L2_DV_VSYNC_POS_POL, 28320, 18, 108, 54, 12, 2, 35),
	CAT9883C_PC_MODE(640, 400, V4L2_DV_VSYNC_POS_POL, 25175, 16, 96, 48, 13, 2, 34),
	CAT9883C_PC_MODE(640, 350, V4L2_DV_HSYNC_POS_POL, 25175, 16, 96, 48, 38, 2, 59),
	CAT9883C_PC_MODE(720, 350, V4L2_DV_HSYNC_POS_POL, 28322, 20, 96, 64, 38, 2, 59),
	/* Macintosh, 67 and 75 Hz */
	CAT9883C_PC_MODE(640, 480, 0, 30240, 64, 64, 96, 3, 3, 39),
	CAT9883C_PC_MODE(832, 624, 0, 57284, 32, 64, 224, 1, 3, 39),
	/* Sun, 66 Hz */
	CAT9883C_PC_MODE(1152, 900, 0, 94500, 40, 128, 208, 2, 4, 31),
	/* PC-98, 56 Hz */
	CAT9883C_PC_MODE(640, 400, 0, 21053, 64, 64, 80, 7, 2, 31),
	/* 240p and 288p: CTA-861's, then the Amiga's */
	CAT9883C_TV_MODE(720, 240, 0, 13500, 19, 62, 57, 4, 3, 15),
	CAT9883C_TV_MODE(720, 288, 0, 13500, 12, 63, 69, 2, 3, 19),
	CAT9883C_PC_MODE(640, 200, 0, 14318, 86, 76, 106, 16, 2, 44),
	CAT9883C_PC_MODE(640, 256, 0, 14188, 86, 76, 106, 14, 2, 40),
};

/*
 * The modes that win over their look-alikes, commonest first, by size and Vsync
 * rate. The others rank by their place in the list.
 */
static const struct cat9883c_common_mode {
	u16 width;
	u16 height;
	u8 hz;
} cat9883c_common_modes[] = {
	{  640,  480, 60 },
	{ 1024,  768, 60 },
	{ 1920, 1080, 60 },
	{ 1280, 1024, 60 },
	{ 1280,  720, 60 },
	{  800,  600, 60 },
	{  720,  400, 70 },
	{ 1680, 1050, 60 },
	{ 1366,  768, 60 },
	{ 1280,  960, 60 },
	{  720,  576, 50 },
	{ 1024,  768, 75 },
	{  800,  600, 75 },
};

/* Returns the mode after @mode, or the first for NULL: the presets, then the extra modes. */
static const struct v4l2_dv_timings *cat9883c_mode_next(const struct cat9883c_chip *chip,
							const struct v4l2_dv_timings *mode)
{
	const struct v4l2_dv_timings *last = &cat9883c_extra_modes[0] +
					     ARRAY_SIZE(cat9883c_extra_modes) - 1;

	do {
		if (mode == last)
			return NULL;

		mode = mode ? mode + 1 : v4l2_dv_timings_presets;
		if (!mode->bt.width)
			mode = cat9883c_extra_modes;
	} while (cat9883c_timings_fault(chip, mode));

	return mode;
}

int cat9883c_mode_enum(const struct cat9883c_chip *chip, unsigned int index,
		       struct v4l2_dv_timings *timings)
{
	const struct v4l2_dv_timings *mode = NULL;

	while ((mode = cat9883c_mode_next(chip, mode))) {
		if (!index--) {
			*timings = *mode;
			return 0;
		}
	}

	return -EINVAL;
}

static u32 cat9883c_half_lines_per_vsync(const struct v4l2_bt_timings *bt)
{
	return V4L2_DV_BT_FRAME_HEIGHT(bt) * (bt->interlaced ? 1 : 2);
}

static u64 cat9883c_mode_period(const struct v4l2_bt_timings *bt)
{
	u64 half_clocks = (u64)V4L2_DV_BT_FRAME_WIDTH(bt) * cat9883c_half_lines_per_vsync(bt);

	return div64_u64(half_clocks * (NSEC_PER_SEC / 2), bt->pixelclock);
}

/* A field of 262.5 lines may count as 262 or as 263: both are exact. */
static u32 cat9883c_lines_off(const struct v4l2_bt_timings *bt, u32 lines)
{
	return abs_diff(2 * lines, cat9883c_half_lines_per_vsync(bt)) / 2;
}

/* Whether nothing that was measured speaks against @timings. */
bool cat9883c_mode_fits(const struct v4l2_dv_timings *timings,
			const struct cat9883c_signal *signal)
{
	const struct v4l2_bt_timings *bt = &timings->bt;

	if (signal->lines && cat9883c_lines_off(bt, signal->lines) > 1)
		return false;
	if (signal->sync == V4L2_CAT9883C_SYNC_SEPARATE && signal->polarities != bt->polarities)
		return false;

	return !signal->period_ns ||
	       cat9883c_near(signal->period_ns, cat9883c_mode_period(bt), CAT9883C_RATE_PERMILLE);
}

static unsigned int cat9883c_mode_rarity(const struct v4l2_bt_timings *bt)
{
	u32 hz = DIV64_U64_ROUND_CLOSEST(NSEC_PER_SEC, cat9883c_mode_period(bt));
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cat9883c_common_modes); i++) {
		const struct cat9883c_common_mode *common = &cat9883c_common_modes[i];

		if (bt->width == common->width && bt->height == common->height && hz == common->hz)
			break;
	}

	return i;
}

/* Whether @signal is more likely to be @a than @b, when it fits both. */
static bool cat9883c_mode_beats(const struct v4l2_bt_timings *a, const struct v4l2_bt_timings *b,
				const struct cat9883c_signal *signal)
{
	bool green = signal->sync == V4L2_CAT9883C_SYNC_GREEN;
	u32 a_off = cat9883c_lines_off(a, signal->lines);
	u32 b_off = cat9883c_lines_off(b, signal->lines);
	u64 period = signal->period_ns;

	/* The half line by which 576i exceeds 288p shows in the period, not in the count. */
	if (a->interlaced != b->interlaced && period)
		return abs_diff(period, cat9883c_mode_period(a)) <
		       abs_diff(period, cat9883c_mode_period(b));
	if (a_off != b_off)
		return a_off < b_off;

	/* Sync on green is mostly component video; 15 kHz RGB is mostly a game or a computer. */
	if (a->interlaced != b->interlaced)
		return a->interlaced == green;
	if (green && cat9883c_timings_are_tv(a) != cat9883c_timings_are_tv(b))
		return cat9883c_timings_are_tv(a);

	return cat9883c_mode_rarity(a) < cat9883c_mode_rarity(b);
}

/* It is not known whether the counter takes the equalising pulses of interlaced video for lines. */
static bool cat9883c_fits_with_extra_pulses(const struct v4l2_dv_timings *timings,
					    const struct cat9883c_signal *signal)
{
	u32 lines = cat9883c_half_lines_per_vsync(&timings->bt) / 2;
	struct cat9883c_signal corrected = *signal;

	corrected.lines = lines;

	return timings->bt.interlaced && signal->sync != V4L2_CAT9883C_SYNC_SEPARATE &&
	       in_range(signal->lines, lines, CAT9883C_EXTRA_PULSES + 1) &&
	       cat9883c_mode_fits(timings, &corrected);
}

/* Returns the timings to report for @signal, or NULL if none fit. */
const struct v4l2_dv_timings *cat9883c_mode_find(const struct cat9883c *adc,
						 const struct cat9883c_signal *signal)
{
	const struct v4l2_dv_timings *set = &adc->settings.timings;
	const struct v4l2_dv_timings *mode = NULL;
	const struct v4l2_dv_timings *best = NULL;
	bool set_fits = cat9883c_mode_fits(set, signal);

	/* Without a line count, any choice from the list would be a guess. */
	if (!signal->lines)
		return set_fits ? set : NULL;

	/* Applications write the answer back, so any other would undo the user's choice. */
	if (set_fits && adc->settings.timings_chosen)
		return set;

	while ((mode = cat9883c_mode_next(adc->chip, mode)))
		if (cat9883c_mode_fits(mode, signal) &&
		    (!best || cat9883c_mode_beats(&mode->bt, &best->bt, signal)))
			best = mode;

	return !best && cat9883c_fits_with_extra_pulses(set, signal) ? set : best;
}

/* Whether the timings that are set give a right picture, as far as can be measured. */
bool cat9883c_set_mode_fits(const struct cat9883c *adc, const struct cat9883c_signal *signal)
{
	const struct v4l2_dv_timings *set = &adc->settings.timings;

	return cat9883c_mode_fits(set, signal) || cat9883c_mode_find(adc, signal) == set;
}
