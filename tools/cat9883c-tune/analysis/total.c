// SPDX-License-Identifier: GPL-2.0
/*
 * A picture's edges give the source's dots per line, or a fraction of them. A
 * known mode decides which multiple is meant; otherwise the raster's shape does.
 */
#include <math.h>

#include "total.h"

#define MAX_PITCH	9
#define MAX_DOT_CLOCKS	10
/* Below this line rate pixels are far from square, and a line has this many. */
#define TV_LINE_RATE	20e3
#define FEWEST_TV_DOTS	300
#define MOST_TV_DOTS	1100
/* Dots per line for each line of a frame: most modes lie in the first range, all in the second. */
#define NARROW		1.3
#define WIDE		2.3
#define NARROWEST	1.05
#define WIDEST		2.65
/* A count this close to a whole number, in dots or in standard errors, is whole. */
#define WHOLE_DOTS	0.08
#define WHOLE_ERRORS	3
/* With this standard error, the next whole count is out of the question. */
#define SURE_ERROR	0.2

#define COST_COARSE	0.6
#define COST_PER_PITCH	0.05
#define MAX_SHAPE_COST	0.9

/* How far, as a ratio, @value lies outside a range. */
static double outside(double value, double low, double high)
{
	return fabs(log(value / fmin(fmax(value, low), high)));
}

static double mode_cost(const struct mode *mode, const struct grid *grid,
			const struct total_hints *hints)
{
	double distance = grid_distance(grid, mode_dots(mode));
	int pitch = lround(mode_dots(mode) / grid->dots);

	if (distance > MAX_GRID_DISTANCE || timings_htotal(&mode->bt) > hints->max_total ||
	    (int)mode->bt.width > hints->max_width)
		return INFINITY;
	return mode->cost + distance * distance / 8 +
	       (pitch > 1 ? COST_COARSE + COST_PER_PITCH * pitch : 0);
}

static struct total known_total(const struct modes *modes, const struct grid *grid,
				const struct total_hints *hints)
{
	const struct mode *mode, *end = modes->mode + modes->count, *best = NULL;
	struct total total;
	double least = INFINITY;

	for (mode = modes->mode; mode < end; mode++) {
		if (mode_cost(mode, grid, hints) < least) {
			least = mode_cost(mode, grid, hints);
			best = mode;
		}
	}
	if (!best)
		return (struct total){ 0 };

	total = (struct total){
		timings_htotal(&best->bt), best->oversampling, best, TOTAL_MEASURED
	};
	if (grid->error > SURE_ERROR && best->origin != MODE_STANDARD)
		total.basis = TOTAL_LIKELIEST;
	/* A multiple of the mode's dots would show in a finer picture; a rival would not. */
	for (mode = modes->mode; mode < end; mode++)
		if (fabs(remainder(mode_dots(mode), mode_dots(best))) > 0.001 &&
		    mode_cost(mode, grid, hints) < least + 1)
			total.basis = TOTAL_LIKELIEST;
	return total;
}

/* The clocks for each dot that make @dots whole, or come nearest to it. */
static int whole_multiple(double dots, double error, const struct total_hints *hints)
{
	int most = imin(MAX_DOT_CLOCKS, imin(hints->max_total, hints->max_width) / dots), best = 1;

	for (int multiple = 1; multiple <= most; multiple++) {
		double off = fabs(remainder(multiple * dots, 1));

		if (off <= fmax(WHOLE_DOTS, WHOLE_ERRORS * multiple * error))
			return multiple;
		if (off < fabs(remainder(best * dots, 1)))
			best = multiple;
	}
	return best;
}

/* How unlikely it is that a step of the grid is @pitch of the source's pixels. */
static double pitch_cost(const struct grid *grid, int pitch, const struct total_hints *hints)
{
	double dots = grid->dots * pitch, shape = dots / hints->lines;
	double cost = outside(shape, NARROW, WIDE) + 3 * outside(shape, NARROWEST, WIDEST);

	if (hints->line_rate < TV_LINE_RATE)
		cost = 3 * outside(dots, FEWEST_TV_DOTS, MOST_TV_DOTS);
	if (hints->start)
		cost = outside(dots, hints->start, hints->start) + cost / 4;
	/* Pixel art is enlarged alike both ways, and most pictures not at all. */
	if (pitch * grid->spacing == hints->row_pitch)
		cost -= 0.35;
	return cost + (pitch > 1 ? 0.1 + 0.01 * pitch : 0);
}

static struct total unknown_total(const struct grid *grid, const struct total_hints *hints)
{
	struct total total = { 0 };
	double least = INFINITY;

	for (int pitch = 1; pitch <= MAX_PITCH; pitch++) {
		double dots = grid->dots * pitch, error = grid->error * pitch;
		double cost = pitch_cost(grid, pitch, hints);
		int multiple = whole_multiple(dots, error, hints), clocks = lround(dots * multiple);
		int factor = clock_multiple(clocks * hints->line_rate, hints->min_clock);

		/* Only consoles have a fraction of a dot in a line. */
		if (multiple > 1)
			cost += hints->line_rate < TV_LINE_RATE ? 0.05 : 0.8;
		if (clocks * factor > hints->max_total || cost >= least ||
		    (pitch > 1 && cost > MAX_SHAPE_COST))
			continue;
		least = cost;
		total = (struct total){ clocks * factor, multiple * factor, NULL, TOTAL_MEASURED };
		if (error > SURE_ERROR)
			total.basis = TOTAL_LIKELIEST;
		else if (pitch > 1 || cost > MAX_SHAPE_COST)
			total.basis = TOTAL_COARSE;
	}
	return total;
}

struct total total_choose(const struct modes *modes, const struct grid *grid,
			  const struct total_hints *hints)
{
	struct total known = known_total(modes, grid, hints);

	return known.clocks ? known : unknown_total(grid, hints);
}
