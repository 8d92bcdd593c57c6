// SPDX-License-Identifier: GPL-2.0
/* Black and white levels. */
#include <math.h>
#include <stdlib.h>

#include "levels.h"

#define CODES		256
#define FLAT_RUN	4
/* From the foot of a peak to its top. */
#define CLIMBS		4
#define MAX_GAIN	255
#define MAX_OFFSET	63
/* The input range at gain 0 and at MAX_GAIN. */
#define WIDEST_MV	1000.0
#define NARROWEST_MV	500.0

/* Light grey text (170 of 255) on a 700 mV source is 467 mV, and is not white. */
#define MIN_WHITE_MV	560
/* Video with a pedestal has black 54 mV above blanking. */
#define MAX_BLACK_MV	110
#define MAX_IMBALANCE	1.15
/* In codes. */
#define MAX_OVERSHOOT	32
#define AGREEMENT	1.0
/* In steps of gain, which are 0.7 codes at white. */
#define CLOSE_CALL	0.9

static double range_mv(int gain)
{
	return WIDEST_MV - (WIDEST_MV - NARROWEST_MV) * gain / MAX_GAIN;
}

/* Sums of @run neighbouring pixels that are alike. */
struct histogram {
	int count[CODES * FLAT_RUN];
	int run;
};

struct histograms {
	struct histogram all, settled, flat;
};

/* Returns how many sums lie within @radius of @centre, and moves @centre to their mean. */
static int gather(const struct histogram *histogram, double *centre, double radius)
{
	int last = imin(floor(*centre + radius), CODES * histogram->run - 1), count = 0;
	double sum = 0;

	for (int i = imax(ceil(*centre - radius), 0); i <= last; i++) {
		count += histogram->count[i];
		sum += (double)i * histogram->count[i];
	}
	if (count)
		*centre = sum / count;
	return count;
}

/*
 * The level at one end of a histogram. A drawn picture has a peak there, as
 * wide as the noise, or a ramp that stops; the shades of a photograph thin out.
 */
static bool find_extreme(const struct histogram *histogram, int pixels, int direction, double noise,
			 double *level)
{
	int run = histogram->run, enough = imax(pixels / run / 10000, 4), seen = 0, count = 0;
	double radius = fmax(2 * noise * sqrt(run), run * 0.5 + 0.5), centre, further, peak, rim;
	int at = direction > 0 ? 0 : CODES * run - 1;

	while ((seen += histogram->count[at]) < enough) {
		at += direction;
		if (at < 0 || at == CODES * run)
			return false;
	}
	centre = at;
	for (int i = 0; i < CLIMBS; i++)
		count = gather(histogram, &centre, radius);
	*level = centre / run;

	further = centre + direction * 2 * radius;
	rim = centre + direction * 1.25 * radius;
	peak = centre;
	return count >= 3 * enough &&
	       (count >= 20 * enough || count * 4 >= gather(histogram, &further, radius) * 3 ||
		gather(histogram, &peak, radius / 2) > gather(histogram, &rim, radius / 2));
}

/*
 * The pixel after an edge may overshoot, so one that equals the pixel before it
 * is the better sample, and a flat stretch has less noise too. But a level may
 * be found only in fine detail.
 */
static bool find_level(const struct histograms *counts, int pixels, int direction, double noise,
		       double *level)
{
	double settled = 0, flat = 0;
	bool found = find_extreme(&counts->all, pixels, direction, noise, level);

	if (find_extreme(&counts->settled, pixels, direction, noise, &settled) &&
	    fabs(settled - *level) < MAX_OVERSHOOT) {
		*level = settled;
		found = true;
	}
	if (find_extreme(&counts->flat, pixels, direction, noise, &flat) &&
	    direction * (flat - *level) < AGREEMENT) {
		*level = flat;
		found = true;
	}
	return found;
}

static void count_row(const uint8_t *pixel, int width, int step, int gate, struct histograms *counts)
{
	int last = -CODES, run = 0, sum = 0;

	for (int i = 0; i < width * step; i += step) {
		int code = pixel[i];

		counts->all.count[code]++;
		if (abs(code - last) > gate) {
			run = 0;
			sum = 0;
		} else {
			counts->settled.count[code]++;
			sum += code;
		}
		if (run++ == FLAT_RUN) {
			counts->flat.count[sum]++;
			run = 1;
			sum = 0;
		}
		last = code;
	}
}

bool levels_measure(const struct frame *frame, int channel, double noise, struct levels *levels)
{
	struct histograms counts = { .all.run = 1, .settled.run = 1, .flat.run = FLAT_RUN };
	int pixels = frame->width * frame->height;
	bool black, white;

	for (int y = 0; y < frame->height; y++)
		count_row(frame_row(frame, channel, y), frame->width, frame->step,
			  1 + ceil(3 * noise), &counts);
	black = find_level(&counts, pixels, 1, noise, &levels->black);
	white = find_level(&counts, pixels, -1, noise, &levels->white);
	if (frame->limited) {
		levels->black = (levels->black - 16) * 255 / 219;
		levels->white = (levels->white - 16) * 255 / 219;
	}
	return black && white;
}

double levels_swing(const struct levels *levels, struct trim trim)
{
	return (levels->white - levels->black) * range_mv(trim.gain) / 255;
}

bool levels_plausible(const struct levels *levels, int channels, struct trim trim)
{
	double mv_per_code = range_mv(trim.gain) / 255, least = INFINITY, most = 0;

	for (int c = 0; c < channels; c++) {
		if ((levels[c].black - trim.offset) * mv_per_code > MAX_BLACK_MV ||
		    (levels[c].white - trim.offset) * mv_per_code < MIN_WHITE_MV)
			return false;
		least = fmin(least, levels_swing(&levels[c], trim));
		most = fmax(most, levels_swing(&levels[c], trim));
	}
	return most <= MAX_IMBALANCE * least;
}

struct trim levels_solve(const struct levels *seen, struct trim trim, const struct levels *wanted,
			 int old_gain)
{
	double range = levels_swing(seen, trim) * 255 / (wanted->white - wanted->black);
	double gain = (WIDEST_MV - range) * MAX_GAIN / (WIDEST_MV - NARROWEST_MV), black;
	struct trim solved = { .gain = iclamp(lround(gain), 0, MAX_GAIN) };

	if (fabs(gain - old_gain) < CLOSE_CALL)
		solved.gain = old_gain;
	/* An offset step is one code at any gain; what is left of black scales with the gain. */
	black = (seen->black - trim.offset) * range_mv(trim.gain) / range_mv(solved.gain);
	solved.offset = iclamp(lround(wanted->black - black), -MAX_OFFSET, MAX_OFFSET);
	return solved;
}
