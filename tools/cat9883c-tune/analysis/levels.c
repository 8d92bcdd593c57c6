// SPDX-License-Identifier: GPL-2.0
/* Measuring blanking and the darkest and brightest levels of a picture. */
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

/* In codes. */
#define MAX_OVERSHOOT	32
#define AGREEMENT	1.0
/* Pixels this close to the box may hold the tail of an edge. */
#define BOX_MARGIN	3
#define MIN_WHITE_PIXELS	12
/* In steps of gain, which are 0.7 codes at white. */
#define CLOSE_CALL	0.9

double gain_range_mv(int gain)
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
	if (count >= 3 * enough &&
	    (count >= 20 * enough || count * 4 >= gather(histogram, &further, radius) * 3 ||
	     gather(histogram, &peak, radius / 2) > gather(histogram, &rim, radius / 2)))
		return true;
	*level = (double)at / run;
	return false;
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

/* The commonest level around @box. A sync pulse is clipped, and does not count. */
static double find_blanking(const struct frame *frame, int channel, const struct window *box,
			    double noise)
{
	struct histogram counts = { .run = 1 };
	int commonest = frame_floor(frame) + 1;
	double level;

	for (int y = 0; y < frame->height; y++) {
		const uint8_t *row = frame_row(frame, channel, y);
		bool beside = y >= box->top && y < box->top + box->height;

		for (int x = 0; x < frame->width; x++) {
			if (beside && x == imax(box->left - BOX_MARGIN, 0))
				x = box->left + box->width + BOX_MARGIN;
			if (x < frame->width)
				counts.count[row[x * frame->step]]++;
		}
	}
	for (int code = commonest; code < CODES; code++)
		if (counts.count[code] > counts.count[commonest])
			commonest = code;
	level = commonest;
	for (int i = 0; i < CLIMBS; i++)
		gather(&counts, &level, 1.5 + 3 * noise);
	return level;
}

/* In codes. */
static struct channel_levels measure_channel(const struct frame *frame, int channel,
					     const struct window *box, double noise)
{
	struct histograms counts = { .all.run = 1, .settled.run = 1, .flat.run = FLAT_RUN };
	struct channel_levels levels = { .zero = find_blanking(frame, channel, box, noise) };
	struct frame picture = frame_part(frame, box);
	int pixels = box->width * box->height;

	for (int y = 0; y < picture.height; y++)
		count_row(frame_row(&picture, channel, y), picture.width, picture.step,
			  1 + ceil(3 * noise), &counts);
	levels.dark = levels.zero;
	levels.top = levels.zero;
	find_level(&counts, pixels, 1, noise, &levels.dark);
	levels.flat_top = find_level(&counts, pixels, -1, noise, &levels.top);
	levels.dark -= levels.zero;
	levels.top -= levels.zero;
	return levels;
}

/* How far a pixel is from the greys that lie between black and @white, squared. */
static int off_grey(const int *pixel, const int *white)
{
	int share = 256 * (pixel[0] + pixel[1] + pixel[2]) / (white[0] + white[1] + white[2]);
	int sum = 0;

	for (int c = 0; c < MAX_CHANNELS; c++) {
		int off = pixel[c] - white[c] * share / 256;

		sum += off * off;
	}
	return sum;
}

/*
 * If the channels' gains differ, every grey has the tint of white. If white is
 * tinted by design, the other greys are mostly neutral. The work is in 16ths of
 * a code.
 */
static void study_white(const struct frame *picture, const struct channel_levels *codes,
			const struct trim *trim, double noise, struct levels *levels)
{
	int gate = 16 * (1 + 1.5 * noise), whites = 0, tinted = 0, neutral = 0;
	int zero[MAX_CHANNELS], white[MAX_CHANNELS], even[MAX_CHANNELS];

	for (int c = 0; c < MAX_CHANNELS; c++) {
		zero[c] = 16 * codes[c].zero;
		white[c] = imax(16 * codes[c].top, 1);
		even[c] = imax(white[0] * gain_range_mv(trim[0].gain) / gain_range_mv(trim[c].gain), 1);
	}
	for (int y = 0; y < picture->height; y++) {
		for (int i = 0; i < picture->width * picture->step; i += picture->step) {
			int pixel[MAX_CHANNELS], at_top = 0, from_tinted, from_neutral;

			for (int c = 0; c < MAX_CHANNELS; c++) {
				pixel[c] = 16 * frame_row(picture, c, y)[i] - zero[c];
				at_top += pixel[c] > white[c] - gate;
			}
			whites += at_top == MAX_CHANNELS;
			if (y % 4 || pixel[1] < white[1] / 3 || pixel[1] > white[1] * 15 / 16)
				continue;
			from_tinted = off_grey(pixel, white);
			from_neutral = off_grey(pixel, even);
			tinted += from_tinted < imin(from_neutral, gate * gate);
			neutral += from_neutral < imin(from_tinted, gate * gate);
		}
	}
	levels->has_white = whites >= imax(MIN_WHITE_PIXELS, picture->width * picture->height / 5000);
	levels->greys_agree = tinted >= neutral;
}

void levels_measure(const struct frame *frame, const struct window *box, const struct trim *trim,
		    struct levels *levels)
{
	double noise = frame_blank_noise(frame), span = frame->limited ? 219 : 255;
	struct frame picture = frame_part(frame, box);
	struct channel_levels codes[MAX_CHANNELS];

	*levels = (struct levels){ .channels = frame->channels };
	for (int c = 0; c < frame->channels; c++) {
		double mv = gain_range_mv(trim[c].gain) / span;

		codes[c] = measure_channel(frame, c, box, noise);
		levels->channel[c] = (struct channel_levels){
			.zero = (codes[c].zero - frame_floor(frame) - trim[c].offset * span / 255) * mv,
			.dark = codes[c].dark * mv,
			.top = codes[c].top * mv,
			.flat_top = codes[c].flat_top,
		};
	}
	if (frame->channels == MAX_CHANNELS)
		study_white(&picture, codes, trim, noise, levels);
	else
		levels->has_white = codes[0].flat_top;
}

struct trim levels_solve(double black, double white, int margin, int old_gain)
{
	double range = (white - black) * 255 / (255 - 2 * margin);
	double gain = (WIDEST_MV - range) * MAX_GAIN / (WIDEST_MV - NARROWEST_MV);
	struct trim trim = { .gain = iclamp(lround(gain), 0, MAX_GAIN) };

	if (fabs(gain - old_gain) < CLOSE_CALL)
		trim.gain = old_gain;
	/* An offset step is one code at any gain. */
	trim.offset = iclamp(lround(margin - black * 255 / gain_range_mv(trim.gain)), -MAX_OFFSET,
			     MAX_OFFSET);
	return trim;
}
