// SPDX-License-Identifier: GPL-2.0
/* Arithmetic on DV timings. */
#include <math.h>

#include "timings.h"

/* A measured line rate is this exact, and a clock of just 12 MHz must still count. */
#define CLOCK_SLACK	1.0002

const char *const sync_names[SYNC_TYPES] = { "none", "separate", "composite", "green" };

bool window_holds(const struct window *outer, const struct window *inner)
{
	return inner->left >= outer->left && inner->top >= outer->top &&
	       inner->left + inner->width <= outer->left + outer->width &&
	       inner->top + inner->height <= outer->top + outer->height;
}

struct window window_union(const struct window *a, const struct window *b)
{
	struct window both = { imin(a->left, b->left), imin(a->top, b->top), 0, 0 };

	if (!a->width || !b->width)
		return a->width ? *a : *b;
	both.width = imax(a->left + a->width, b->left + b->width) - both.left;
	both.height = imax(a->top + a->height, b->top + b->height) - both.top;
	return both;
}

struct window window_overlap(const struct window *a, const struct window *b)
{
	struct window part = { imax(a->left, b->left), imax(a->top, b->top), 0, 0 };

	part.width = imin(a->left + a->width, b->left + b->width) - part.left;
	part.height = imin(a->top + a->height, b->top + b->height) - part.top;
	return part.width > 0 && part.height > 0 ? part : (struct window){ 0 };
}

int timings_htotal(const struct v4l2_bt_timings *bt)
{
	return V4L2_DV_BT_FRAME_WIDTH(bt);
}

int timings_vtotal(const struct v4l2_bt_timings *bt)
{
	int total = bt->height + bt->vfrontporch + bt->vsync + bt->vbackporch;

	if (bt->interlaced)
		total += bt->il_vfrontporch + bt->il_vsync + bt->il_vbackporch;
	return total;
}

double timings_lines(const struct v4l2_bt_timings *bt)
{
	return timings_vtotal(bt) / (bt->interlaced ? 2.0 : 1.0);
}

double timings_line_rate(const struct v4l2_bt_timings *bt)
{
	return (double)bt->pixelclock / imax(timings_htotal(bt), 1);
}

double timings_rate(const struct v4l2_bt_timings *bt)
{
	return timings_line_rate(bt) / fmax(timings_lines(bt), 1);
}

struct window timings_window(const struct v4l2_bt_timings *bt)
{
	return (struct window){
		.left = bt->hsync + bt->hbackporch,
		.top = bt->vsync + bt->vbackporch,
		.width = bt->width,
		.height = bt->height,
	};
}

struct window timings_field(const struct v4l2_bt_timings *bt)
{
	struct window field = timings_window(bt);

	field.height /= bt->interlaced ? 2 : 1;
	return field;
}

bool timings_equal(const struct v4l2_bt_timings *a, const struct v4l2_bt_timings *b)
{
	return a->pixelclock == b->pixelclock && a->interlaced == b->interlaced &&
	       a->polarities == b->polarities && a->width == b->width && a->height == b->height &&
	       a->hfrontporch == b->hfrontporch && a->hsync == b->hsync &&
	       a->hbackporch == b->hbackporch && a->vsync == b->vsync &&
	       a->vbackporch == b->vbackporch && timings_vtotal(a) == timings_vtotal(b);
}

bool timings_fit(const struct v4l2_bt_timings *bt, const struct signal *signal)
{
	if (signal->lines && fabs(timings_lines(bt) - signal->lines) > LINES_TOLERANCE)
		return false;
	if (signal->rate && fabs(timings_rate(bt) / signal->rate - 1) > MODE_RATE_TOLERANCE)
		return false;
	return signal->sync != SYNC_SEPARATE || bt->polarities == signal->polarities;
}

bool timings_are_tv(const struct v4l2_bt_timings *bt)
{
	static const unsigned int sizes[][2] = {
		{ 720, 240 }, { 720, 288 }, { 720, 480 }, { 720, 576 },
		{ 1280, 720 }, { 1920, 1080 },
	};

	for (int i = 0; i < COUNT(sizes); i++)
		if (bt->width == sizes[i][0] && bt->height == sizes[i][1])
			return true;
	return bt->flags & V4L2_DV_FL_IS_CE_VIDEO;
}

/* Changed timings belong to no standard; the kind of video carries over. */
static void make_custom(struct v4l2_bt_timings *bt)
{
	bt->standards = 0;
	bt->flags &= V4L2_DV_FL_HALF_LINE | V4L2_DV_FL_FIRST_FIELD_EXTRA_LINE |
		     V4L2_DV_FL_IS_CE_VIDEO;
	bt->picture_aspect = (struct v4l2_fract){ 0, 0 };
	bt->cea861_vic = 0;
	bt->hdmi_vic = 0;
}

void timings_resample(struct v4l2_bt_timings *bt, int htotal)
{
	double scale = (double)htotal / timings_htotal(bt);
	int left = lround((bt->hsync + bt->hbackporch) * scale);

	if (htotal == timings_htotal(bt))
		return;
	make_custom(bt);
	bt->pixelclock = llround(bt->pixelclock * scale);
	bt->width = imin(2 * lround(bt->width * scale / 2), htotal - left);
	bt->hsync = imin(imax(lround(bt->hsync * scale), 1), left);
	bt->hbackporch = left - bt->hsync;
	bt->hfrontporch = htotal - left - bt->width;
}

int clock_multiple(double clock, double min_clock)
{
	return fmax(ceil(min_clock / (clock * CLOCK_SLACK)), 1);
}

int timings_oversample(struct v4l2_bt_timings *bt, double min_clock)
{
	int factor = fmax(ceil(min_clock / bt->pixelclock), 1);
	struct window window = timings_window(bt);

	if (factor == 1)
		return 1;
	timings_resample(bt, timings_htotal(bt) * factor);
	window.left *= factor;
	window.width *= factor;
	timings_set_window(bt, &window);
	return factor;
}

static void set_lines(struct v4l2_bt_timings *bt, int top, int height, int vtotal)
{
	int blanking = (vtotal - height) / (bt->interlaced ? 2 : 1);

	if (top < (int)bt->vsync)
		bt->vsync = imax(top / 2, 1);
	bt->vbackporch = imax(top - bt->vsync, 0);
	bt->height = height;
	bt->vfrontporch = imax(blanking - top, 0);
	if (!bt->interlaced)
		return;
	bt->il_vfrontporch = bt->vfrontporch;
	bt->il_vsync = bt->vsync;
	bt->il_vbackporch = bt->vbackporch + vtotal % 2;
}

void timings_set_window(struct v4l2_bt_timings *bt, const struct window *window)
{
	int left = imin(window->left, timings_htotal(bt) - window->width);
	struct v4l2_bt_timings old = *bt;

	if (left <= (int)bt->hsync)
		bt->hsync = imax(left / 2, 1);
	bt->hbackporch = imax(left - bt->hsync, 0);
	bt->width = window->width;
	bt->hfrontporch = imax(timings_htotal(&old) - left - window->width, 0);

	if (window->top != timings_window(bt).top || window->height != (int)bt->height)
		set_lines(bt, window->top, window->height, timings_vtotal(&old));
	if (!timings_equal(bt, &old))
		make_custom(bt);
}

void timings_set_field(struct v4l2_bt_timings *bt, const struct window *field)
{
	struct window window = *field;

	window.height *= bt->interlaced ? 2 : 1;
	timings_set_window(bt, &window);
}

void timings_set_back_porch(struct v4l2_bt_timings *bt, int clocks)
{
	int left = bt->hsync + bt->hbackporch;

	make_custom(bt);
	bt->hbackporch = iclamp(clocks, 0, left - 1);
	bt->hsync = left - bt->hbackporch;
}

void timings_set_vsync(struct v4l2_bt_timings *bt, int lines)
{
	int top = timings_window(bt).top, vtotal = timings_vtotal(bt);

	make_custom(bt);
	bt->vsync = lines;
	set_lines(bt, top, bt->height, vtotal);
}

struct v4l2_bt_timings timings_guess(int htotal, int lines, double rate, unsigned int polarities)
{
	struct v4l2_bt_timings bt = {
		.pixelclock = llround(htotal * rate * lines),
		.polarities = polarities,
		.width = htotal * 78 / 100 / 8 * 8,
		.hsync = htotal / 12,
		.hbackporch = htotal / 10,
		.height = lines * 92 / 100 / 2 * 2,
		.vfrontporch = 2,
		.vsync = 3,
	};

	bt.hfrontporch = htotal - bt.width - bt.hsync - bt.hbackporch;
	bt.vbackporch = imax(lines - bt.height - bt.vfrontporch - bt.vsync, 0);
	return bt;
}

void timings_interlace(struct v4l2_bt_timings *bt, int vtotal)
{
	struct window field = timings_window(bt);

	make_custom(bt);
	bt->pixelclock = llround(bt->pixelclock * (vtotal / 2.0) / timings_vtotal(bt));
	bt->interlaced = V4L2_DV_INTERLACED;
	bt->flags |= V4L2_DV_FL_HALF_LINE;
	set_lines(bt, field.top, 2 * imin(field.height, vtotal / 2 - field.top), vtotal);
}
