// SPDX-License-Identifier: GPL-2.0
/* CVT, CVT with reduced blanking, and GTF, each with its default constants. */
#include <math.h>

#include "vesa.h"

#define CELL			8
#define MIN_HEIGHT		200
/* Vsync and back porch together last this long, in seconds. */
#define VSYNC_AND_BACK		0.00055
#define CVT_FRONT		3
#define CVT_MIN_BACK		6
#define CVT_MIN_DUTY		0.2
#define REDUCED_VBLANK		0.00046
#define REDUCED_HBLANK		160
#define REDUCED_HSYNC		32
#define GTF_FRONT		1
#define GTF_VSYNC		3
#define HSYNC_SHARE		0.08

/* CVT marks the shape of the screen by the width of Vsync. */
static const struct shape {
	int wide, tall, vsync;
} shapes[] = { { 4, 3, 4 }, { 16, 9, 5 }, { 16, 10, 6 }, { 5, 4, 7 }, { 15, 9, 7 } };

/* The share of a line that is blanking. */
static double duty(double line_time)
{
	return 0.3 - 3000 * line_time;
}

static void set_blanking(struct v4l2_bt_timings *bt, int blanking, int hsync)
{
	bt->hsync = hsync;
	bt->hbackporch = blanking / 2;
	bt->hfrontporch = imax(blanking / 2 - hsync, 0);
}

static void cvt(struct v4l2_bt_timings *bt, double rate)
{
	double line_time = (1 / rate - VSYNC_AND_BACK) / (bt->height + CVT_FRONT);
	double share = fmax(duty(line_time), CVT_MIN_DUTY);
	int blanking = (int)(bt->width * share / (1 - share)) / (2 * CELL) * 2 * CELL;

	set_blanking(bt, blanking, (int)((bt->width + blanking) * HSYNC_SHARE) / CELL * CELL);
	bt->vfrontporch = CVT_FRONT;
	bt->vbackporch = imax((int)(VSYNC_AND_BACK / line_time) + 1 - bt->vsync, CVT_MIN_BACK);
	bt->polarities = V4L2_DV_VSYNC_POS_POL;
}

static void cvt_reduced(struct v4l2_bt_timings *bt, double rate)
{
	double line_time = (1 / rate - REDUCED_VBLANK) / bt->height;

	set_blanking(bt, REDUCED_HBLANK, REDUCED_HSYNC);
	bt->vfrontporch = CVT_FRONT;
	bt->vbackporch = imax((int)(REDUCED_VBLANK / line_time) + 1 - CVT_FRONT - bt->vsync,
			      CVT_MIN_BACK);
	bt->polarities = V4L2_DV_HSYNC_POS_POL;
}

static void gtf(struct v4l2_bt_timings *bt, double rate)
{
	double line_time = (1 / rate - VSYNC_AND_BACK) / (bt->height + GTF_FRONT), share;
	int blanking;

	bt->vfrontporch = GTF_FRONT;
	bt->vsync = GTF_VSYNC;
	bt->vbackporch = imax(lround(VSYNC_AND_BACK / line_time) - GTF_VSYNC, 0);
	share = fmax(duty(1 / rate / timings_vtotal(bt)), 0);
	blanking = lround(bt->width * share / (1 - share) / (2 * CELL)) * 2 * CELL;
	set_blanking(bt, blanking, lround((bt->width + blanking) * HSYNC_SHARE / CELL) * CELL);
	bt->polarities = V4L2_DV_VSYNC_POS_POL;
}

/* 16:9 has widths like 1360 and 1368 for 768 lines, so it may be up to a cell off. */
static bool has_shape(int width, int height, const struct shape *shape)
{
	return width * shape->tall == height * shape->wide ||
	       (shape->tall == 9 && shape->wide == 16 && height % 48 == 0 &&
		fabs(width - height * 16.0 / 9) < CELL);
}

/* Adds the modes of one size, and returns the new count. */
static int add_size(const struct signal *signal, const struct v4l2_bt_timings *size,
		    struct v4l2_bt_timings *modes, int count)
{
	static void (*const formulas[])(struct v4l2_bt_timings *, double) = {
		cvt, cvt_reduced, gtf,
	};

	for (int i = 0; i < COUNT(formulas) && count < MAX_VESA_MODES; i++) {
		struct v4l2_bt_timings bt = *size;

		/* Modes are made for a whole rate, and CVT then rounds the clock down. */
		formulas[i](&bt, round(signal->rate + 0.2));
		if (fabs(timings_lines(&bt) - signal->lines) > LINES_TOLERANCE || !bt.hfrontporch)
			continue;
		bt.pixelclock = 1000 * llround(signal->rate * timings_vtotal(&bt) *
					       timings_htotal(&bt) / 1000);
		modes[count++] = bt;
	}
	return count;
}

int vesa_modes(const struct signal *signal, struct v4l2_bt_timings modes[MAX_VESA_MODES])
{
	int count = 0;

	for (int height = imax(signal->lines * 9 / 10, MIN_HEIGHT); height < signal->lines;
	     height++) {
		for (const struct shape *shape = shapes; shape < shapes + COUNT(shapes); shape++) {
			int width = height * shape->wide / shape->tall / CELL * CELL;
			struct v4l2_bt_timings size = { .height = height, .vsync = shape->vsync };

			for (size.width = width; (int)size.width <= width + CELL;
			     size.width += CELL)
				if (has_shape(size.width, height, shape))
					count = add_size(signal, &size, modes, count);
		}
	}
	return count;
}
