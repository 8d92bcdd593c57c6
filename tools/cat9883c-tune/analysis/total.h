/* SPDX-License-Identifier: GPL-2.0 */
/* From the grid of a picture's edges to the clocks per line. No I/O. */
#ifndef TUNE_TOTAL_H
#define TUNE_TOTAL_H

#include "clock.h"
#include "modes.h"

/* What decides between the multiples of a grid. */
struct total_hints {
	double line_rate;
	double min_clock;
	int max_total, max_width;
	int lines;		/* of a frame */
	int row_pitch;		/* the lines in one of the picture's own pixels, or 0 */
	int start;		/* the user's total, or 0 */
};

enum total_basis {
	TOTAL_MEASURED,
	TOTAL_COARSE,		/* no detail is a single pixel wide */
	TOTAL_LIKELIEST,	/* the detail is too scant to rule out other totals */
};

struct total {
	int clocks;		/* 0 if the chip has no clock for the grid */
	int oversampling;
	const struct mode *mode;	/* the likeliest with that clock, or NULL */
	enum total_basis basis;
};

struct total total_choose(const struct modes *modes, const struct grid *grid,
			  const struct total_hints *hints);

#endif
