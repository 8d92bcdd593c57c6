// SPDX-License-Identifier: GPL-2.0
/* Choosing among modes that look alike. */
#include <math.h>
#include <stdlib.h>

#include "modes.h"
#include "phase.h"

/* The blank edge of a character cell: what text leaves dark of a screen that it fills. */
#define CELL_SLACK	16
/* Sources misplace a standard picture by a few pixels or lines. */
#define SMALL_SHIFT	2
/* A measured line rate is this exact, and a clock of just 12 MHz must still count. */
#define CLOCK_SLACK	1.0002
#define MAX_PITCH	9
/* Below this line rate pixels are far from square: from 256x256 to 672x200. */
#define TV_LINE_RATE	20e3
#define NARROWEST_TV	1.0
#define WIDEST_TV	3.4

/*
 * Only needed for pictures with dark borders. The timings are those of Linux's
 * amifb, of the OSSC's mode list and of the IRIX video modes project.
 */
static const char *const machines[] = {
	"14.188 640 726 802 908 256 270 272 312",	/* Amiga, PAL */
	"14.318 640 726 802 908 200 216 218 262",	/* Amiga, NTSC */
	"6.000 320 327 356 384 224 240 243 264",	/* Neo Geo */
	"5.369 256 277 302 341 240 245 248 262",	/* SNES */
	"27.000 640 701 763 858 480 489 495 525",	/* Dreamcast */
	"27.000 480 619 681 858 272 385 391 525",	/* PSP */
	"108.732 1600 1620 1655 1700 1024 1027 1031 1066",	/* SGI O2 */
};

static void add(struct modes *modes, struct mode mode, const struct signal *signal,
		double min_clock)
{
	if (modes->count == MAX_MODES || !mode.bt.pixelclock || !timings_fit(&mode.bt, signal))
		return;
	mode.oversampling = timings_oversample(&mode.bt, min_clock);
	for (int i = 0; i < modes->count; i++)
		if (timings_equal(&modes->mode[i].bt, &mode.bt))
			return;
	modes->mode[modes->count++] = mode;
}

void modes_add(struct modes *modes, const struct v4l2_bt_timings *bt, const struct signal *signal,
	       double min_clock)
{
	add(modes, (struct mode){ .bt = *bt, .standard = true }, signal, min_clock);
}

void modes_add_machines(struct modes *modes, const struct signal *signal, double min_clock)
{
	struct v4l2_bt_timings bt;
	struct error unused;

	for (int i = 0; i < COUNT(machines); i++)
		if (!modeline_parse(machines[i], &bt, &unused))
			add(modes, (struct mode){ .bt = bt }, signal, min_clock);
}

static double distance(double a, double b)
{
	return fabs(log(a / b));
}

/* How unlikely it is that a step of the grid is @pitch of the source's pixels. */
static double pitch_cost(int grid, int pitch, const struct clock_hints *hints)
{
	static const double screens[] = { 5.0 / 4, 4.0 / 3, 16.0 / 10, 16.0 / 9 };
	double aspect = hints->lit_share * grid * pitch / imax(hints->lit_lines, 1);
	double cost = INFINITY;

	for (int i = 0; i < COUNT(screens); i++)
		cost = fmin(cost, distance(aspect, screens[i]));
	if (hints->line_rate < TV_LINE_RATE)
		cost = cost / 8 + distance(aspect, fmin(fmax(aspect, NARROWEST_TV), WIDEST_TV));
	if (hints->start)
		cost = distance(grid * pitch, hints->start) + cost / 4;
	/* Pixel art is enlarged alike both ways, and most pictures not at all. */
	if (pitch * hints->column_pitch == hints->row_pitch)
		cost -= 0.35;
	if (pitch == 1)
		cost -= 0.1;
	return cost;
}

int modes_choose_total(const struct modes *modes, int grid, const struct clock_hints *hints,
		       int *oversampling)
{
	double best = INFINITY;
	int total = 0;

	for (const struct mode *mode = modes->mode; mode < modes->mode + modes->count; mode++) {
		int pixels = timings_htotal(&mode->bt) / mode->oversampling;

		if (pixels % grid == 0 && timings_htotal(&mode->bt) <= hints->max_total) {
			*oversampling = mode->oversampling;
			return timings_htotal(&mode->bt);
		}
	}
	for (int pitch = 1; pitch <= MAX_PITCH; pitch++) {
		int pixels = grid * pitch;
		int factor = ceil(hints->min_clock / (pixels * hints->line_rate * CLOCK_SLACK));
		double cost = pitch_cost(grid, pitch, hints);

		if (pixels * factor > hints->max_total || cost >= best)
			continue;
		best = cost;
		total = pixels * factor;
		*oversampling = factor;
	}
	return best < 0.6 || total == grid * *oversampling ? total : 0;
}

const struct mode *modes_with_total(const struct modes *modes, int htotal)
{
	for (int i = 0; i < modes->count; i++)
		if (timings_htotal(&modes->mode[i].bt) == htotal)
			return &modes->mode[i];
	return NULL;
}

/*
 * Where the mode's picture should be. Video lags its sync, by less than a
 * pixel on a good source, and a lag that takes the best phase past the end of
 * the clock moves every pixel into the next one.
 */
static struct window expected_window(const struct mode *mode, const struct window *box, int phase)
{
	struct window window = timings_window(&mode->bt);

	window.left += phase < PHASES / 2;
	window.left += imod(box->left - window.left, mode->oversampling);
	return window;
}

/* Moves @window as little as it takes to hold @box, and returns by how much. */
static int cover(struct window *window, const struct window *box)
{
	int left = iclamp(window->left, box->left + box->width - window->width, box->left);
	int top = iclamp(window->top, box->top + box->height - window->height, box->top);
	int moved = imax(abs(left - window->left), abs(top - window->top));

	window->left = left;
	window->top = top;
	return moved;
}

const struct mode *modes_place(const struct modes *modes, int htotal, const struct window *box,
			       bool whole, int phase, struct window *window)
{
	const struct mode *best = NULL;
	int best_rank = 0;

	for (const struct mode *mode = modes->mode; mode < modes->mode + modes->count; mode++) {
		struct window placed = expected_window(mode, box, phase);
		int slack = imax((placed.width - box->width) / mode->oversampling,
				 placed.height - box->height);
		int rank;

		if (timings_htotal(&mode->bt) != htotal || box->width > placed.width ||
		    box->height > placed.height || (whole && slack && !mode->standard))
			continue;
		/* A filled mode beats one in its usual place, which beats one that moved. */
		rank = 1 + (cover(&placed, box) <= SMALL_SHIFT * mode->oversampling);
		if (!slack || (slack <= CELL_SLACK && rank > 1))
			rank += 2 + CELL_SLACK - slack;
		if (rank > best_rank) {
			best_rank = rank;
			best = mode;
			*window = placed;
		}
	}
	return best;
}
