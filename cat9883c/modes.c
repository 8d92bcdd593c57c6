// SPDX-License-Identifier: GPL-2.0
/*
 * CAT9883C: the list of modes, and which mode a measured signal is.
 *
 * The candidates are the listed modes and those of the CVT and GTF formulas.
 * The line count, the rate and the scan type can rule one out. Each of the rest
 * gets a penalty for what differs from the signal, and the lowest penalty wins.
 */

#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/math64.h>
#include <linux/v4l2-dv-timings.h>
#include <media/v4l2-dv-timings.h>

#include "modes.h"
#include "timings.h"

/* A half line costs 1, and the count may be a whole line off. */
#define CAT9883C_PENALTY_FORMULA	1
#define CAT9883C_PENALTY_RARE		2
#define CAT9883C_PENALTY_FORMULA_GUESS	3
#define CAT9883C_PENALTY_POLARITY	3
#define CAT9883C_PENALTY_TOO_FAST	4
/* Each of these loses to a listed mode with two wrong polarities. */
#define CAT9883C_PENALTY_UNUSUAL_SIZE	6
#define CAT9883C_PENALTY_VSYNC_WIDTH	7
#define CAT9883C_PENALTY_WOBBLE		7
#define CAT9883C_PENALTY_WINDOW		100
#define CAT9883C_PENALTY_NOT_TV		300

/* The pulses that a field of television may lack or add. */
#define CAT9883C_MISSING_PULSES		12
#define CAT9883C_EXTRA_PULSES		72
#define CAT9883C_EXTRA_PULSES_HD	32
/* ITE's sample code takes the counts between these for 480i or 576i. */
#define CAT9883C_SD_MIN_LINES		112
#define CAT9883C_SD_MAX_LINES		383
/* It expects these counts of the two, and parts them at the third. */
#define CAT9883C_480I_COUNT		263
#define CAT9883C_576I_COUNT		312
#define CAT9883C_576I_MIN_LINES		288
#define CAT9883C_288P_MAX_LINES		314

/* What a 15 kHz television locks to. */
#define CAT9883C_TV_MIN_LINE_HZ		15000
#define CAT9883C_TV_MAX_LINE_HZ		16500
#define CAT9883C_TV_MIN_LINES		240
#define CAT9883C_TV_MAX_LINES		335
#define CAT9883C_TV_CLOCK_STEP_HZ	10000
/* A raster this close to a standard one keeps the standard height. */
#define CAT9883C_TV_SIMILAR_LINES	8

/* Twice what VESA allows. The closest rates to tell apart are 24 and 25 Hz. */
#define CAT9883C_RATE_PPM		10000
/* How far a crystal is off, and a source that VESA still allows. */
#define CAT9883C_CRYSTAL_PPM		200
#define CAT9883C_SAME_CLOCK_PPM		6000
/* CVT rounds its clock down, which adds up to 1% at low resolutions. */
#define CAT9883C_FORMULA_PPM		16000
#define CAT9883C_GTF_VSYNC		3
#define CAT9883C_GTF_HSYNC_PERCENT	8
#define CAT9883C_GTF_CELL		8
#define CAT9883C_CVT_MAX_VSYNC		7
#define CAT9883C_FORMULA_MIN_HEIGHT	400

#define CAT9883C_MODE(w, h, pol, khz, hfp, hs, hbp, vfp, vs, vbp, std, fl) { \
	.type = V4L2_DV_BT_656_1120,					\
	V4L2_INIT_BT_TIMINGS(w, h, 0, pol, (khz) * 1000, hfp, hs, hbp,	\
			     vfp, vs, vbp, 0, 0, 0, std, fl)		\
}

#define CAT9883C_PC(...)	CAT9883C_MODE(__VA_ARGS__, 0, 0)
#define CAT9883C_TV(...)	\
	CAT9883C_MODE(__VA_ARGS__, V4L2_DV_BT_STD_CEA861,		\
		      V4L2_DV_FL_IS_CE_VIDEO)
#define CAT9883C_240P	CAT9883C_TV(720, 240, 0, 13500, 19, 62, 57, 4, 3, 15)
#define CAT9883C_288P	CAT9883C_TV(720, 288, 0, 13500, 12, 63, 69, 2, 3, 19)
#define CAT9883C_POS_H	V4L2_DV_HSYNC_POS_POL
#define CAT9883C_POS_V	V4L2_DV_VSYNC_POS_POL

/* What V4L2 has no preset for. Of two similar modes, the commoner is first. */
static const struct v4l2_dv_timings cat9883c_extra_modes[] = {
	/* VGA text and graphics under DOS, 70 Hz */
	CAT9883C_PC(720, 400, CAT9883C_POS_V, 28320, 18, 108, 54, 12, 2, 35),
	CAT9883C_PC(640, 400, CAT9883C_POS_V, 25175, 16, 96, 48, 13, 2, 34),
	CAT9883C_PC(640, 350, CAT9883C_POS_H, 25175, 16, 96, 48, 38, 2, 59),
	CAT9883C_PC(720, 350, CAT9883C_POS_H, 28322, 20, 96, 64, 38, 2, 59),
	/* Macintosh, 67 and 75 Hz */
	CAT9883C_PC(640, 480, 0, 30240, 64, 64, 96, 3, 3, 39),
	CAT9883C_PC(832, 624, 0, 57284, 32, 64, 224, 1, 3, 39),
	/* Sun, 66 Hz */
	CAT9883C_PC(1152, 900, 0, 94500, 40, 128, 208, 2, 4, 31),
	/* PC-98, 56 Hz */
	CAT9883C_PC(640, 400, 0, 21053, 64, 64, 80, 7, 2, 31),
	/* 240p and 288p: CTA-861's, then the Amiga's */
	CAT9883C_240P,
	CAT9883C_288P,
	CAT9883C_PC(640, 200, 0, 14318, 86, 76, 106, 16, 2, 44),
	CAT9883C_PC(640, 256, 0, 14188, 86, 76, 106, 14, 2, 40),
	/* The rest of EDID's established timings, 88 and 75 Hz */
	CAT9883C_PC(720, 400, 0, 35500, 18, 108, 54, 21, 2, 26),
	CAT9883C_PC(1152, 870, 0, 100000, 32, 128, 144, 3, 3, 39),
	/* CVT for 1366x768, whose aspect ratio the helper does not have */
	CAT9883C_PC(1368, 768, CAT9883C_POS_V, 85250, 72, 136, 208, 3, 10, 17),
};

/* The patterns for other 15 kHz rasters, by [interlaced][50 Hz]. */
static const struct v4l2_dv_timings cat9883c_tv_modes[2][2] = {
	{ CAT9883C_240P, CAT9883C_288P },
	{ V4L2_DV_BT_CEA_720X480I59_94, V4L2_DV_BT_CEA_720X576I50 },
};

/* The modes that win at an equal penalty, commonest first. */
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

/* The usual sizes of CVT and GTF modes. GTF takes the first of each height. */
static const struct v4l2_area cat9883c_formula_sizes[] = {
	{  640,  400 }, {  640,  480 }, {  848,  480 }, {  960,  540 },
	{ 1024,  576 }, {  768,  576 }, {  800,  600 }, {  960,  600 },
	{  832,  624 }, { 1024,  640 }, { 1152,  648 }, { 1280,  720 },
	{  960,  720 }, { 1152,  720 }, { 1024,  768 }, { 1280,  768 },
	{ 1360,  768 }, { 1280,  800 }, { 1152,  864 }, { 1536,  864 },
	{ 1440,  900 }, { 1600,  900 }, { 1280,  960 }, { 1600, 1000 },
	{ 1280, 1024 }, { 1680, 1050 }, { 1400, 1050 }, { 1920, 1080 },
	{ 1440, 1080 }, { 2048, 1152 }, { 1600, 1200 }, { 1920, 1200 },
};

static const u8 cat9883c_formula_rates[] = { 50, 60, 70, 75, 85, 100, 120 };

/* Returns the presets, then the extra modes, then NULL. Start with NULL. */
static const struct v4l2_dv_timings *
cat9883c_mode_next(const struct v4l2_dv_timings *mode)
{
	if (mode == &cat9883c_extra_modes[ARRAY_SIZE(cat9883c_extra_modes) - 1])
		return NULL;

	mode = mode ? mode + 1 : v4l2_dv_timings_presets;

	return mode->bt.width ? mode : cat9883c_extra_modes;
}

int cat9883c_mode_enum(const struct cat9883c_board *board, unsigned int index,
		       struct v4l2_dv_timings *timings)
{
	const struct v4l2_dv_timings *mode = NULL;

	while ((mode = cat9883c_mode_next(mode))) {
		if (!cat9883c_timings_check(board, mode) && !index--) {
			*timings = *mode;
			return 0;
		}
	}

	return -EINVAL;
}

static u32 cat9883c_half_lines(const struct v4l2_bt_timings *bt)
{
	return V4L2_DV_BT_FRAME_HEIGHT(bt) * (bt->interlaced ? 1 : 2);
}

static u64 cat9883c_period(const struct v4l2_bt_timings *bt)
{
	u64 half_clocks = (u64)V4L2_DV_BT_FRAME_WIDTH(bt) *
			  cat9883c_half_lines(bt);

	return div64_u64(half_clocks * (NSEC_PER_SEC / 2), bt->pixelclock);
}

/* Returns 0 without a rate. */
static u32 cat9883c_line_rate(const struct cat9883c_signal *signal)
{
	if (!signal->period_ns)
		return 0;

	return DIV_ROUND_CLOSEST_ULL((u64)signal->half_lines * NSEC_PER_SEC / 2,
				     signal->period_ns);
}

/* Whether the signal has a period of @ns, given the error of measurement. */
static bool cat9883c_has_period(const struct cat9883c_signal *signal, u32 ns,
				u32 ppm)
{
	return abs_diff(signal->period_ns, ns) <=
	       signal->period_error_ns + div_u64((u64)ns * ppm, 1000000);
}

bool cat9883c_signal_is_sd(const struct cat9883c_signal *signal)
{
	return signal->half_lines &&
	       signal->half_lines <= 2 * CAT9883C_SD_MAX_LINES;
}

/*
 * On some chips the count may not alternate. Standard definition is then taken
 * for interlaced if it has the count that ITE expects and a broadcast rate.
 */
bool cat9883c_signal_is_interlaced(const struct cat9883c_signal *signal)
{
	bool green = signal->sync == V4L2_CAT9883C_SYNC_GREEN;
	/* Most consoles are a little off, and few of them sync on green. */
	u32 ppm = CAT9883C_CRYSTAL_PPM * (green || signal->wobble ? 3 : 1);
	int extra = signal->half_lines;

	if (signal->scan != CAT9883C_SCAN_UNKNOWN)
		return signal->scan == CAT9883C_SCAN_INTERLACED;
	if (!cat9883c_signal_is_sd(signal))
		return false;

	if (!signal->period_ns) {
		/* A count that wobbles comes from a tape. */
		if (signal->wobble || !green)
			return signal->wobble;

		extra -= extra < 2 * CAT9883C_576I_MIN_LINES ?
			 2 * CAT9883C_480I_COUNT : 2 * CAT9883C_576I_COUNT;
	} else if (cat9883c_has_period(signal, NSEC_PER_SEC / 50, ppm)) {
		extra -= 2 * CAT9883C_576I_COUNT;
	} else if (cat9883c_has_period(signal, NSEC_PER_SEC / 60, ppm) ||
		   cat9883c_has_period(signal, 1001 * NSEC_PER_MSEC / 60,
				       ppm)) {
		extra -= 2 * CAT9883C_480I_COUNT;
	} else {
		return false;
	}

	/* Progressive machines have up to 264 or 314 lines; more are pulses. */
	return (extra >= -1 && extra <= 1 + (int)signal->wobble) ||
	       (extra >= 4 && extra <= 2 * CAT9883C_EXTRA_PULSES &&
		signal->half_lines != 2 * CAT9883C_288P_MAX_LINES &&
		signal->sync != V4L2_CAT9883C_SYNC_SEPARATE);
}

/* In half lines. A steady 262 or 263 is exact for a field of 262.5 lines. */
static u32 cat9883c_lines_off(const struct v4l2_bt_timings *bt,
			      const struct cat9883c_signal *signal)
{
	u32 off = abs_diff(signal->half_lines, cat9883c_half_lines(bt));

	if (!signal->half_lines)
		return 0;

	return signal->half_lines % 2 ? off : round_down(off, 2);
}

/*
 * Within composite sync, equalising pulses and copy protection add to the
 * count, and a Vsync without serrations takes from it.
 */
static bool cat9883c_in_window(const struct v4l2_bt_timings *bt,
			       const struct cat9883c_signal *signal)
{
	int lines = cat9883c_half_lines(bt) / 2;
	int low = lines - bt->vsync;
	int high = lines;

	if (signal->sync == V4L2_CAT9883C_SYNC_SEPARATE)
		return false;

	/* With nothing but the count, an old computer would fit as well. */
	if (!signal->period_ns && signal->sync != V4L2_CAT9883C_SYNC_GREEN &&
	    !cat9883c_signal_is_interlaced(signal))
		return false;

	if (bt->interlaced || cat9883c_timings_are_tv(bt)) {
		low = lines - CAT9883C_MISSING_PULSES;
		high += cat9883c_timings_are_hd(bt) ? CAT9883C_EXTRA_PULSES_HD :
						      CAT9883C_EXTRA_PULSES;
	}

	if (bt->interlaced && lines <= CAT9883C_SD_MAX_LINES)
		low = CAT9883C_SD_MIN_LINES;

	return (int)signal->half_lines >= 2 * low &&
	       signal->half_lines <= 2 * high + 1;
}

/* Only separate sync has polarities that belong to the mode. */
static u32 cat9883c_polarity_mask(const struct cat9883c_signal *signal)
{
	return signal->sync == V4L2_CAT9883C_SYNC_SEPARATE ?
	       signal->known_polarities : 0;
}

unsigned int cat9883c_wrong_polarities(const struct v4l2_bt_timings *bt,
				       const struct cat9883c_signal *signal)
{
	return hweight32((bt->polarities ^ signal->polarities) &
			 cat9883c_polarity_mask(signal));
}

void cat9883c_take_polarities(struct v4l2_bt_timings *bt,
			      const struct cat9883c_signal *signal)
{
	u32 mask = cat9883c_polarity_mask(signal);

	bt->polarities = (bt->polarities & ~mask) | (signal->polarities & mask);
}

static unsigned int cat9883c_penalty(const struct v4l2_bt_timings *bt,
				     const struct cat9883c_signal *signal)
{
	unsigned int penalty = cat9883c_lines_off(bt, signal);

	if (signal->scan == (bt->interlaced ? CAT9883C_SCAN_PROGRESSIVE :
					      CAT9883C_SCAN_INTERLACED))
		return CAT9883C_NO_FIT;

	if (penalty > 2 + signal->wobble / 2) {
		if (!cat9883c_in_window(bt, signal))
			return CAT9883C_NO_FIT;

		penalty += CAT9883C_PENALTY_WINDOW;
	} else if (penalty > 2) {
		penalty += CAT9883C_PENALTY_WOBBLE;
	}

	if (signal->period_ns &&
	    !cat9883c_has_period(signal, cat9883c_period(bt),
				 CAT9883C_RATE_PPM))
		return CAT9883C_NO_FIT;

	/* 15 kHz machines have any width, so it does not identify them. */
	if (signal->vsync_lines && signal->vsync_lines != bt->vsync &&
	    !cat9883c_signal_is_sd(signal))
		penalty += CAT9883C_PENALTY_VSYNC_WIDTH;

	return penalty + CAT9883C_PENALTY_POLARITY *
			 cat9883c_wrong_polarities(bt, signal);
}

bool cat9883c_mode_fits(const struct v4l2_bt_timings *bt,
			const struct cat9883c_signal *signal)
{
	return cat9883c_penalty(bt, signal) != CAT9883C_NO_FIT;
}

/* Whether @bt is as good an answer as @match, if the user prefers it. */
bool cat9883c_mode_competes(const struct v4l2_bt_timings *bt,
			    const struct cat9883c_signal *signal,
			    const struct cat9883c_match *match)
{
	unsigned int penalty = cat9883c_penalty(bt, signal);

	if (penalty >= CAT9883C_PENALTY_WINDOW)
		return penalty != CAT9883C_NO_FIT && penalty <= match->penalty;

	return match->penalty >= CAT9883C_PENALTY_WINDOW ||
	       cat9883c_wrong_polarities(bt, signal) <= match->wrong_polarities;
}

/* A clock that follows from a measurement varies a little. */
bool cat9883c_mode_same(const struct v4l2_dv_timings *a,
			const struct v4l2_dv_timings *b)
{
	u32 delta = div_u64(a->bt.pixelclock * CAT9883C_SAME_CLOCK_PPM,
			    1000000);

	return v4l2_match_dv_timings(a, b, delta, false);
}

/* The place of @bt among the common modes, or their number. */
static unsigned int cat9883c_rarity(const struct v4l2_bt_timings *bt)
{
	u32 hz = DIV64_U64_ROUND_CLOSEST(NSEC_PER_SEC, cat9883c_period(bt));
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cat9883c_common_modes); i++)
		if (bt->width == cat9883c_common_modes[i].width &&
		    bt->height == cat9883c_common_modes[i].height &&
		    hz == cat9883c_common_modes[i].hz)
			break;

	return i;
}

static bool cat9883c_is_common(const struct v4l2_bt_timings *bt)
{
	return cat9883c_rarity(bt) < ARRAY_SIZE(cat9883c_common_modes);
}

/*
 * Sync on green is mostly component video. A computer's mode beats television
 * with stray pulses only if more than a nearby count speaks for it.
 */
static unsigned int cat9883c_green_penalty(const struct v4l2_bt_timings *bt,
					   const struct cat9883c_signal *signal,
					   unsigned int penalty)
{
	if (signal->sync != V4L2_CAT9883C_SYNC_GREEN ||
	    bt->flags & V4L2_DV_FL_IS_CE_VIDEO)
		return 0;
	if (penalty < (signal->period_ns ? CAT9883C_PENALTY_FORMULA_GUESS : 1))
		return 1;

	return CAT9883C_PENALTY_NOT_TV;
}

/* Makes @mode the @match if it is better. Of two equals, the first stays. */
static void cat9883c_try_mode(const struct cat9883c_board *board,
			      const struct v4l2_dv_timings *mode,
			      const struct cat9883c_signal *signal,
			      unsigned int handicap,
			      struct cat9883c_match *match)
{
	unsigned int penalty = cat9883c_penalty(&mode->bt, signal);

	if (penalty == CAT9883C_NO_FIT)
		return;

	/* Without a rate, several modes have nearly any given count. */
	if (!signal->period_ns && !cat9883c_timings_are_tv(&mode->bt) &&
	    !cat9883c_is_common(&mode->bt))
		penalty += CAT9883C_PENALTY_RARE;

	penalty += handicap;
	penalty += cat9883c_green_penalty(&mode->bt, signal, penalty);
	if (cat9883c_timings_check(board, mode))
		penalty += CAT9883C_PENALTY_TOO_FAST;

	if (penalty < match->penalty ||
	    (penalty == match->penalty &&
	     cat9883c_rarity(&mode->bt) < cat9883c_rarity(&match->timings.bt)))
		*match = (struct cat9883c_match) { *mode, penalty };
}

/* Returns the first usual size of @height, and of @width unless that is 0. */
static const struct v4l2_area *cat9883c_usual_size(u32 width, u32 height)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat9883c_formula_sizes); i++) {
		const struct v4l2_area *size = &cat9883c_formula_sizes[i];

		if (size->height == height && (!width || size->width == width))
			return size;
	}

	return NULL;
}

/* Returns the usual rate that the signal has, or 0. */
static u32 cat9883c_usual_rate(const struct cat9883c_signal *signal)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat9883c_formula_rates); i++)
		if (cat9883c_near(signal->period_ns,
				  NSEC_PER_SEC / cat9883c_formula_rates[i],
				  CAT9883C_FORMULA_PPM))
			return cat9883c_formula_rates[i];

	return 0;
}

/* The width of Vsync selects GTF, or CVT and its aspect ratio. */
static bool cat9883c_run_formula(const struct v4l2_dv_timings_cap *cap,
				 u32 lines, u32 hz, u32 vsync, u32 polarities,
				 struct v4l2_dv_timings *mode)
{
	struct v4l2_fract aspect = { 4, 3 };
	struct v4l2_bt_timings *bt = &mode->bt;
	const struct v4l2_area *size;
	u32 htotal;

	if (vsync != CAT9883C_GTF_VSYNC)
		return v4l2_detect_cvt(lines, lines * hz, vsync, 0, polarities,
				       false, cap, mode);

	/* No known source uses the secondary GTF curve. */
	if (polarities != V4L2_DV_VSYNC_POS_POL ||
	    !v4l2_detect_gtf(lines, lines * hz, vsync, polarities, false,
			     aspect, cap, mode))
		return false;

	size = cat9883c_usual_size(0, bt->height);
	if (size) {
		aspect = (struct v4l2_fract) { size->width, size->height };
		if (!v4l2_detect_gtf(lines, lines * hz, vsync, polarities,
				     false, aspect, cap, mode))
			return false;
	}

	/* Unlike GTF, the helper rounds the clock down, and Hsync twice. */
	htotal = V4L2_DV_BT_FRAME_WIDTH(bt);
	bt->pixelclock = (u64)htotal * lines * hz;
	bt->hsync = DIV_ROUND_CLOSEST(htotal * CAT9883C_GTF_HSYNC_PERCENT,
				      100 * CAT9883C_GTF_CELL) *
		    CAT9883C_GTF_CELL;
	bt->hfrontporch = htotal - bt->width - bt->hsync - bt->hbackporch;

	return true;
}

/* The formulas give a mode for any count, so more than that must agree. */
static bool cat9883c_is_plausible(const struct v4l2_bt_timings *bt,
				  const struct cat9883c_signal *signal)
{
	bool separate = signal->sync == V4L2_CAT9883C_SYNC_SEPARATE;
	bool polarities = separate && !cat9883c_wrong_polarities(bt, signal);
	bool width = signal->vsync_lines == bt->vsync;
	bool count = cat9883c_lines_off(bt, signal) <= signal->wobble / 2;
	bool rate = cat9883c_usual_rate(signal);

	if (!cat9883c_usual_size(bt->width, bt->height))
		return bt->standards == V4L2_DV_BT_STD_CVT &&
		       bt->height >= CAT9883C_FORMULA_MIN_HEIGHT &&
		       polarities && width && count && rate &&
		       (bt->width * 3 == bt->height * 4 ||
			bt->width * 9 == bt->height * 16 ||
			bt->width * 10 == bt->height * 16);

	if (!separate)
		return rate && count;
	if (width)
		return rate || polarities;

	/* Interrupt latency can hide the width, or change it by a line. */
	return rate && polarities &&
	       (!signal->vsync_lines ||
		(count && abs_diff(signal->vsync_lines, (u32)bt->vsync) == 1));
}

/* The penalty of a formula's mode for being in no list. */
static unsigned int cat9883c_handicap(const struct v4l2_bt_timings *bt,
				      const struct cat9883c_signal *signal)
{
	if (!cat9883c_usual_size(bt->width, bt->height))
		return CAT9883C_PENALTY_UNUSUAL_SIZE;

	return signal->vsync_lines ? CAT9883C_PENALTY_FORMULA :
				     CAT9883C_PENALTY_FORMULA_GUESS;
}

static void cat9883c_try_formula(const struct cat9883c_board *board,
				 const struct cat9883c_signal *signal,
				 u32 vsync, u32 polarities,
				 struct cat9883c_match *match)
{
	u32 hz = cat9883c_usual_rate(signal) ?:
		 DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, signal->period_ns);
	struct v4l2_dv_timings_cap cap = board->cap;
	u32 count = signal->half_lines / 2;
	struct v4l2_dv_timings mode;
	u32 height = 0;

	cap.bt.max_pixelclock = U32_MAX;

	/* Two totals give each height, and the larger is the formula's own. */
	for (u32 lines = count + 3; lines >= count - 1; lines--) {
		if (!cat9883c_run_formula(&cap, lines, hz, vsync, polarities,
					  &mode))
			continue;

		if (mode.bt.height != height && lines != count + 3 &&
		    cat9883c_is_plausible(&mode.bt, signal))
			cat9883c_try_mode(board, &mode, signal,
					  cat9883c_handicap(&mode.bt, signal),
					  match);

		height = mode.bt.height;
	}
}

static bool cat9883c_is_tv_raster(const struct cat9883c_signal *signal)
{
	u32 line_hz = cat9883c_line_rate(signal);

	return signal->half_lines >= 2 * CAT9883C_TV_MIN_LINES &&
	       signal->half_lines <= 2 * CAT9883C_TV_MAX_LINES &&
	       (!line_hz || (line_hz >= CAT9883C_TV_MIN_LINE_HZ &&
			     line_hz <= CAT9883C_TV_MAX_LINE_HZ));
}

/* Whether a 15 kHz signal is @match, and not just a raster that is close. */
static bool cat9883c_is_standard(const struct cat9883c_match *match,
				 const struct cat9883c_signal *signal)
{
	const struct v4l2_bt_timings *bt = &match->timings.bt;
	bool exact;

	if (match->penalty == CAT9883C_NO_FIT)
		return false;
	if (bt->interlaced)
		return true;

	exact = cat9883c_lines_off(bt, signal) <= signal->wobble / 2;
	if (!signal->period_ns)
		return exact;

	return cat9883c_has_period(signal, cat9883c_period(bt),
				   exact ? CAT9883C_SAME_CLOCK_PPM :
					   CAT9883C_CRYSTAL_PPM);
}

/* Stretches the nearest standard to the signal's own line count and rate. */
static void cat9883c_make_tv_mode(const struct cat9883c_signal *signal,
				  struct v4l2_dv_timings *mode)
{
	bool interlaced = signal->scan == CAT9883C_SCAN_INTERLACED;
	int lines = signal->half_lines / 2;
	struct v4l2_bt_timings *bt = &mode->bt;
	int height, extra;
	u32 hz;

	*mode = cat9883c_tv_modes[interlaced][lines >= CAT9883C_576I_MIN_LINES];
	height = bt->height >> interlaced;
	extra = lines - cat9883c_half_lines(bt) / 2;
	if (abs(extra) > CAT9883C_TV_SIMILAR_LINES ||
	    extra <= -(int)bt->vfrontporch) {
		height = round_down(height + extra, 2);
		bt->height = height << interlaced;
	}

	bt->vfrontporch = lines - height - bt->vsync - bt->vbackporch;
	if (interlaced)
		bt->il_vfrontporch = bt->vfrontporch;

	hz = cat9883c_line_rate(signal) * V4L2_DV_BT_FRAME_WIDTH(bt);
	if (hz)
		bt->pixelclock = DIV_ROUND_CLOSEST(hz,
						   CAT9883C_TV_CLOCK_STEP_HZ) *
				 CAT9883C_TV_CLOCK_STEP_HZ;

	bt->standards = 0;
	bt->cea861_vic = 0;
	bt->flags &= ~V4L2_DV_FL_HAS_CEA861_VIC;
}

/* V4L2 keeps the nominal clock of a 59.94 Hz mode, and sets a flag. */
static void cat9883c_flag_reduced_rate(struct v4l2_bt_timings *bt,
				       const struct cat9883c_signal *signal)
{
	u32 nominal = cat9883c_period(bt);
	u32 step = nominal / 1000;

	if (!can_reduce_fps(bt) || !signal->period_ns ||
	    signal->period_error_ns > step / 2)
		return;

	bt->flags |= V4L2_DV_FL_CAN_DETECT_REDUCED_FPS;
	if (abs_diff(signal->period_ns, nominal + step) < step / 2)
		bt->flags |= V4L2_DV_FL_REDUCED_FPS;
}

/* Whether a more precise rate would tell 60 Hz from 59.94, or the like. */
bool cat9883c_match_needs_rate(const struct cat9883c_match *match)
{
	u32 flags = match->timings.bt.flags;

	return flags & V4L2_DV_FL_CAN_REDUCE_FPS &&
	       !(flags & V4L2_DV_FL_CAN_DETECT_REDUCED_FPS);
}

/* The width is unknown, so a line counts as one pixel. */
static void cat9883c_describe(const struct cat9883c_signal *signal,
			      struct v4l2_dv_timings *timings)
{
	bool interlaced = cat9883c_signal_is_interlaced(signal);

	*timings = (struct v4l2_dv_timings) {
		.type = V4L2_DV_BT_656_1120,
		.bt.width = 1,
		.bt.height = signal->half_lines / (interlaced ? 1 : 2),
		.bt.interlaced = interlaced,
		.bt.polarities = signal->polarities,
		.bt.pixelclock = cat9883c_line_rate(signal),
	};
}

/*
 * Finds the likeliest mode of a signal that is present. That may be one that
 * the chip cannot take. If none fits, the timings describe the measurement.
 */
void cat9883c_mode_find(const struct cat9883c_board *board,
			const struct cat9883c_signal *measured,
			struct cat9883c_match *match)
{
	const struct v4l2_dv_timings *mode = NULL;
	struct cat9883c_signal signal = *measured;

	cat9883c_describe(&signal, &match->timings);
	match->penalty = CAT9883C_NO_FIT;

	/* Without a line count, any choice would be a guess. */
	if (!signal.half_lines)
		return;

	if (cat9883c_signal_is_sd(&signal))
		signal.scan = cat9883c_signal_is_interlaced(&signal) ?
			      CAT9883C_SCAN_INTERLACED :
			      CAT9883C_SCAN_PROGRESSIVE;

	while ((mode = cat9883c_mode_next(mode)))
		cat9883c_try_mode(board, mode, &signal, 0, match);

	for (u32 vsync = CAT9883C_GTF_VSYNC;
	     signal.period_ns && vsync <= CAT9883C_CVT_MAX_VSYNC; vsync++) {
		cat9883c_try_formula(board, &signal, vsync,
				     V4L2_DV_VSYNC_POS_POL, match);
		cat9883c_try_formula(board, &signal, vsync,
				     V4L2_DV_HSYNC_POS_POL, match);
	}

	if (cat9883c_is_tv_raster(&signal) &&
	    !cat9883c_is_standard(match, &signal)) {
		cat9883c_make_tv_mode(&signal, &match->timings);
		match->penalty = CAT9883C_PENALTY_WINDOW;
	}

	match->wrong_polarities = cat9883c_wrong_polarities(&match->timings.bt,
							    &signal);
	if (match->penalty != CAT9883C_NO_FIT) {
		cat9883c_take_polarities(&match->timings.bt, &signal);
		cat9883c_flag_reduced_rate(&match->timings.bt, &signal);
	}
}
