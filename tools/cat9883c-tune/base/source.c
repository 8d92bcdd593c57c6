// SPDX-License-Identifier: GPL-2.0
/* The names of uncertainties, and the shape of a source's pixels. */
#include <math.h>

#include "source.h"

/* The pixels per line at which interlaced television has square ones: 12 3/11 and 14.75 MHz. */
#define SQUARE_525	780
#define SQUARE_625	944
#define MAX_TV_RATE	16.5e3
#define MAX_DENOMINATOR	100
#define CLOSE_ENOUGH	0.001

const char *const uncertainty_names[UNCERTAINTIES] = {
	"clock", "phase", "window", "levels", "scan",
};

static struct v4l2_fract simplest_fraction(double value)
{
	unsigned int below = 1;

	while (below < MAX_DENOMINATOR &&
	       fabs(round(value * below) / below / value - 1) > CLOSE_ENOUGH)
		below++;
	return (struct v4l2_fract){ imax(lround(value * below), 1), below };
}

struct v4l2_fract source_pixel_aspect(const struct v4l2_bt_timings *bt, int oversampling)
{
	double dots = (double)timings_htotal(bt) / oversampling;
	double shape = (double)bt->width / oversampling / bt->height;
	int lines = timings_vtotal(bt), htotal = timings_htotal(bt);

	/* A television shows the same part of every line, whatever the picture's size. */
	if (timings_line_rate(bt) < MAX_TV_RATE && timings_lines(bt) < 330)
		return simplest_fraction((timings_lines(bt) < 288 ? SQUARE_525 : SQUARE_625) /
					 dots / (bt->interlaced ? 1 : 2));
	if ((lines == 525 && htotal == 858) || (lines == 625 && htotal == 864))
		return simplest_fraction((lines == 525 ? SQUARE_525 : SQUARE_625) / dots);
	/* Modes with few lines, or with a shape that no screen has, fill a 4:3 monitor. */
	if (bt->height < 480 || shape < 1.2 || shape > 2.4)
		return simplest_fraction(4.0 / 3 / shape);
	return (struct v4l2_fract){ 1, 1 };
}
