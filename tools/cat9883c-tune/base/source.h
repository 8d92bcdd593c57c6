/* SPDX-License-Identifier: GPL-2.0 */
/* What tuning learns about a source besides its settings. No I/O. */
#ifndef TUNE_SOURCE_H
#define TUNE_SOURCE_H

#include "timings.h"

#define MACHINE_TEXT_SIZE	160
#define UNCERTAINTIES		5

/* What the pictures so far could not settle. */
enum uncertainty {
	UNCERTAIN_CLOCK		= BIT(0),
	UNCERTAIN_PHASE		= BIT(1),
	UNCERTAIN_WINDOW	= BIT(2),
	UNCERTAIN_LEVELS	= BIT(3),
	UNCERTAIN_SCAN		= BIT(4),	/* interlaced or progressive */
};

/* By bit number. */
extern const char *const uncertainty_names[UNCERTAINTIES];

/* A field that is zero is unknown. */
struct source_info {
	char machine[MACHINE_TEXT_SIZE];	/* "Mega Drive, 320x224", or candidates */
	int oversampling;			/* samples for each of the source's pixels */
	struct v4l2_fract pixel_aspect;		/* of such a pixel, one line of a frame tall */
	unsigned int uncertain;			/* enum uncertainty */
	struct window lit;			/* all that was seen lit, in lines of a field */
	int black_mv, white_mv;			/* the darkest and brightest levels seen */
};

/* The shape that a screen gives to pixels of @oversampling clocks. */
struct v4l2_fract source_pixel_aspect(const struct v4l2_bt_timings *bt, int oversampling);

#endif
