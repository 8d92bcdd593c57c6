/* SPDX-License-Identifier: GPL-2.0 */
/* Black and white in a picture, and the gain and offset that put them in place. No I/O. */
#ifndef TUNE_LEVELS_H
#define TUNE_LEVELS_H

#include "picture.h"

/* The widest input range, with black lifted so that its noise is not clipped. */
#define OPEN_GAIN	0
#define OPEN_OFFSET	12

/* The values of one channel's controls. */
struct trim {
	int gain, offset;
};

/* Output codes, on a scale of 0 to 255 whatever the format's range. */
struct levels {
	double black, white;
};

/* Returns whether the channel has both a darkest and a brightest level that much of it shares. */
bool levels_measure(const struct frame *frame, int channel, double noise, struct levels *levels);

/* Whether levels that were captured with @trim can be a source's black and white. */
bool levels_plausible(const struct levels *levels, int channels, struct trim trim);

/* From black to white, in millivolts. */
double levels_swing(const struct levels *levels, struct trim trim);

/* The trim that moves @seen, captured with @trim, to @wanted. In a close call @old_gain stays. */
struct trim levels_solve(const struct levels *seen, struct trim trim, const struct levels *wanted,
			 int old_gain);

#endif
