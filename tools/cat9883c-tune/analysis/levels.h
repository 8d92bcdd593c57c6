/* SPDX-License-Identifier: GPL-2.0 */
/* Black and white in a picture, and the gain and offset that put them in place. No I/O. */
#ifndef TUNE_LEVELS_H
#define TUNE_LEVELS_H

#include "picture.h"
#include "source.h"

/* The widest input range, with black lifted above the chip's worst offset error. */
#define OPEN_GAIN	0
#define OPEN_OFFSET	24
#define MAX_GAIN	255
#define NOMINAL_MV	700

/* The values of one channel's controls. */
struct trim {
	int gain, offset;
};

/* What one channel shows, in millivolts. */
struct channel_levels {
	double zero;		/* blanking; anything but 0 is the chip's own error */
	double dark, top;	/* the picture's extremes, above blanking */
	bool flat_dark, flat_top;	/* much of the picture has that level, as in a drawn one */
};

struct levels {
	struct channel_levels channel[MAX_CHANNELS];
	int channels;
	bool has_white;		/* some pixels are at the top in every channel */
	bool greys_agree;	/* no other greys show that this white is tinted */
};

/* The source's black and white, in millivolts above blanking. */
struct range {
	double black, white[MAX_CHANNELS];
	bool white_shown;
	const char *assumption;	/* what the picture could not show, or NULL */
};

/*
 * @frame shows the raster, captured with @trim for each channel, and all outside
 * @box is blanking.
 */
void levels_measure(const struct frame *frame, const struct window *box, const struct trim *trim,
		    struct levels *levels);

/* The extremes over all channels. */
double levels_darkest(const struct levels *levels);
double levels_brightest(const struct levels *levels);

/* Whether levels that were captured as RGB are those of Y, Pb and Pr. */
bool levels_are_component(const struct levels *levels);

struct range levels_range(const struct levels *levels);

/*
 * Joins a new picture's @levels with those that @source has seen. Returns whether
 * they prove the @range in force wrong, and corrects it if so.
 */
bool range_join(struct range *range, const struct levels *levels, struct source_info *source);

/* The input range at a gain. */
double gain_range_mv(int gain);

/*
 * The trim that puts @black and @white, in millivolts at the converter, @margin
 * codes from the ends. In a close call @old_gain stays.
 */
struct trim levels_solve(double black, double white, int margin, int old_gain);

#endif
