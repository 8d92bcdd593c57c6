/* SPDX-License-Identifier: GPL-2.0 */
/* The source's whole picture, from the part of it that is lit. No I/O. */
#ifndef TUNE_WINDOW_H
#define TUNE_WINDOW_H

#include "modes.h"
#include "picture.h"

/* Windows here count the source's dots, and the lines of a field. */
struct raster {
	int htotal, oversampling;
	int lines;
	int vsync;		/* if not 0, every Vsync counts as this long */
	struct window bounds;	/* all that can be captured */
};

/* From the surest to the least sure. */
enum window_basis {
	WINDOW_LIT,		/* all four edges show */
	WINDOW_OF_MODE,		/* a known mode gave an edge */
	WINDOW_LIKELY,		/* what is lit looks whole */
	WINDOW_ENLARGED,	/* to hold wherever the picture may be */
};

struct placement {
	struct window window;
	enum window_basis basis;
	const struct mode *mode;		/* or NULL */
	char machine[MACHINE_TEXT_SIZE];	/* the candidates, if there are any */
};

/* The picture of timings that sample @raster. */
struct window raster_window(const struct raster *raster, const struct v4l2_bt_timings *bt);

/* The result always holds the outline's box. */
void window_place(const struct modes *modes, const struct raster *raster,
		  const struct outline *outline, struct placement *placement);

#endif
