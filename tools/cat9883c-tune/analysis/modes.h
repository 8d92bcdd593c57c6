/* SPDX-License-Identifier: GPL-2.0 */
/* What known modes add to the evidence of a picture. No I/O. */
#ifndef TUNE_MODES_H
#define TUNE_MODES_H

#include "timings.h"

#define MAX_MODES	32
/* No picture starts fewer lines after Vsync. */
#define SURVEY_TOP	3

struct mode {
	struct v4l2_bt_timings bt;	/* as sampled */
	int oversampling;
	bool standard;			/* or only what some machine usually sends */
};

/* The modes that fit a signal, the likeliest first. */
struct modes {
	struct mode mode[MAX_MODES];
	int count;
};

/* What decides between the multiples of a grid. */
struct clock_hints {
	double line_rate;
	double min_clock;
	int max_total;
	double lit_share;	/* of the line */
	int lit_lines;
	int column_pitch;	/* of the picture's own pixels, in steps of the grid */
	int row_pitch;		/* the same in lines; 0 when unknown */
	int start;		/* the user's total, or 0 */
};

/* Adds @bt if it fits @signal and is new. */
void modes_add(struct modes *modes, const struct v4l2_bt_timings *bt, const struct signal *signal,
	       double min_clock);

/* Adds machines that drivers do not list. */
void modes_add_machines(struct modes *modes, const struct signal *signal, double min_clock);

/* The clocks per line for a picture with all its edges on @grid, or 0 if the chip has none. */
int modes_choose_total(const struct modes *modes, int grid, const struct clock_hints *hints,
		       int *oversampling);

/* The likeliest mode with @htotal clocks per line, or NULL. */
const struct mode *modes_with_total(const struct modes *modes, int htotal);

/*
 * The mode with @htotal clocks per line that holds the lit @box best, or NULL.
 * @window is where its picture lies when sampled at @phase. Only a standard mode
 * can be larger than a box that looks @whole.
 */
const struct mode *modes_place(const struct modes *modes, int htotal, const struct window *box,
			       bool whole, int phase, struct window *window);

#endif
