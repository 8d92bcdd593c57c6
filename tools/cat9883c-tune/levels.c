// SPDX-License-Identifier: GPL-2.0
/* Black and white levels. */
#include <math.h>
#include <stdlib.h>

#include "levels.h"

#define CODES		256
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
#define MAX_OVERSHOOT	32
/* In steps of gain, which are 0.7 codes at white. */
#define CLOSE_CALL	0.9

static double range_mv(int gain)
{
	return WIDEST_MV - (WIDEST_MV - NARROWEST_MV) * gain / MAX_GAIN;
}

/* Returns the pixels in the @span codes from @from on, and their mean. */
static int band(const int *histogram, int from, int direction, int span, double *mean)
{
	int count = 0;
	double sum = 0;

	for (int i = 0, code = from; i < span && code >= 0 && code < CODES; i++) {
		count += histogram[code];
		sum += (double)code * histogram[code];
		code += direction;
	}
	*mean = count ? sum / count : from;
	return count;
}

/*
 * The level at one end of a histogram. A drawn picture has many pixels there,
 * spread only by noise; the shades of a photograph thin out instead.
 */
static bool find_extreme(const int *histogram, int pixels, int direction, double noise,
			 double *level)
{
	int span = 2 + ceil(3 * noise), enough = imax(pixels / 10000, 8);
	int code = direction > 0 ? 0 : CODES - 1, seen = 0, count, further;
	double unused;

	while ((seen += histogram[code]) < enough) {
		code += direction;
		if (code < 0 || code == CODES)
			return false;
	}
	/* With much noise the first codes are only the foot of the peak. */
	for (int i = 0; i < span && code + direction >= 0 && code + direction < CODES; i++) {
		if (histogram[code] * 8 >= band(histogram, code, direction, span, &unused))
			break;
		code += direction;
	}
	count = band(histogram, code, direction, span, level);
	further = band(histogram, code + direction * span, direction, span, &unused);
	return count >= 3 * enough && count * 3 >= further * 2;
}

/*
 * The pixel after an edge may overshoot, so flat stretches are the better
 * witness, unless the level is only found in fine detail.
 */
static bool find_level(const int *flat, const int *all, int pixels, int direction, double noise,
		       double *level)
{
	double of_flat = 0, of_all = 0;
	bool in_flat = find_extreme(flat, pixels, direction, noise, &of_flat);
	bool in_all = find_extreme(all, pixels, direction, noise, &of_all);

	in_flat = in_flat && fabs(of_flat - of_all) < MAX_OVERSHOOT;
	*level = in_flat ? of_flat : of_all;
	return in_flat || in_all;
}

bool levels_measure(const struct frame *frame, int channel, double noise, struct levels *levels)
{
	int flat[CODES] = { 0 }, all[CODES] = { 0 }, gate = noise_gate(noise);
	int pixels = frame->width * frame->height, step = frame->step, end = frame->width * step;
	bool black, white;

	for (int y = 0; y < frame->height; y++) {
		const uint8_t *pixel = frame_row(frame, channel, y);

		for (int i = step; i < end; i += step)
			(abs(pixel[i] - pixel[i - step]) < gate ? flat : all)[pixel[i]]++;
	}
	for (int code = 0; code < CODES; code++)
		all[code] += flat[code];
	black = find_level(flat, all, pixels, 1, noise, &levels->black);
	white = find_level(flat, all, pixels, -1, noise, &levels->white);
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
