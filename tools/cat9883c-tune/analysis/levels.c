// SPDX-License-Identifier: GPL-2.0
/* Measuring blanking and the darkest and brightest levels of a picture. */
#include <math.h>
#include <stdlib.h>

#include "levels.h"

#define CODES		256
/* From the foot of a peak to its top. */
#define CLIMBS		4
#define MAX_OFFSET	63
/* The input range at gain 0 and at MAX_GAIN. */
#define WIDEST_MV	1000.0
#define NARROWEST_MV	500.0

/* One pixel alone may be a spike. */
#define OUTER_RANK	2
/* Ringing is measured after so many steps of so many codes, and is at most this percentage. */
#define MIN_STEPS	32
#define MIN_RISE	80
#define MAX_OVERSHOOT	25
/* Pixels this close to the box may hold the tail of an edge. */
#define BOX_MARGIN	3
#define MIN_WHITE_PIXELS	12
/* In steps of gain, which are 0.7 codes at white. */
#define CLOSE_CALL	0.9

double gain_range_mv(int gain)
{
	return WIDEST_MV - (WIDEST_MV - NARROWEST_MV) * gain / MAX_GAIN;
}

struct histogram {
	int count[CODES];
};

/* What one channel of a picture holds. */
struct census {
	struct histogram all;
	struct histogram settled;	/* pixels that equal the one before */
	struct histogram overshoot;	/* after a step, in percent of it */
};

struct extreme {
	double level;
	bool flat;
};

/* Returns how many pixels lie within @radius of @centre, and moves @centre to their mean. */
static int gather(const struct histogram *histogram, double *centre, double radius)
{
	int last = imin(floor(*centre + radius), CODES - 1), count = 0;
	double sum = 0;

	for (int i = imax(ceil(*centre - radius), 0); i <= last; i++) {
		count += histogram->count[i];
		sum += (double)i * histogram->count[i];
	}
	if (count)
		*centre = sum / count;
	return count;
}

/* The code of the @rank-th pixel from one end, or -1. */
static int ranked(const struct histogram *histogram, int direction, int rank)
{
	for (int at = direction > 0 ? 0 : CODES - 1; at >= 0 && at < CODES; at += direction) {
		rank -= histogram->count[at];
		if (rank <= 0)
			return at;
	}
	return -1;
}

/* A drawn picture has a peak at the end of its histogram; the shades of a photograph thin out. */
static bool find_peak(const struct histogram *histogram, int enough, int direction, double noise,
		      double *level)
{
	double radius = fmax(2 * noise, 1), further;
	int count = 0;

	*level = ranked(histogram, direction, enough);
	if (*level < 0)
		return false;
	for (int i = 0; i < CLIMBS; i++)
		count = gather(histogram, level, radius);
	further = *level + direction * 2 * radius;
	return count >= 20 * enough ||
	       (count >= 3 * enough && count >= gather(histogram, &further, radius));
}

/* How far the signal rings past a step, as a share of that. Unlike art, it does at every step. */
static double typical_overshoot(const struct histogram *percents)
{
	double any = 0;
	int steps = gather(percents, &any, CODES);

	return steps < MIN_STEPS ? 0 : ranked(percents, 1, steps / 4) / 100.0;
}

/*
 * A few pixels may be all that reaches white. They count unless they are only
 * the noise or the ringing of a peak, which pixels after an edge do not show.
 */
static struct extreme find_extreme(const struct census *census, int pixels, int direction,
				   double noise)
{
	int enough = imax(pixels / 10000, 4), outer = ranked(&census->all, direction, OUTER_RANK);
	int span = ranked(&census->all, -1, OUTER_RANK) - ranked(&census->all, 1, OUTER_RANK);
	double ringing = 1.5 * span * typical_overshoot(&census->overshoot), level;
	double reach = 1 + 4 * noise + ringing;

	if ((find_peak(&census->settled, enough, direction, noise, &level) &&
	     direction * (level - outer) <= (ringing ? reach : 1 + 2.5 * noise)) ||
	    (find_peak(&census->all, enough, direction, noise, &level) &&
	     direction * (level - outer) <= reach))
		return (struct extreme){ level, true };
	level = outer;
	gather(&census->all, &level, 1.5 * noise);
	return (struct extreme){ level + direction * ringing / 3, false };
}

static void count_row(const uint8_t *pixel, int width, int step, int gate, struct census *census)
{
	for (int x = 0; x < width; x++, pixel += step) {
		int rise = x ? *pixel - pixel[-step] : -CODES, percent;

		census->all.count[*pixel]++;
		census->settled.count[*pixel] += abs(rise) <= gate;
		if (rise < MIN_RISE || x + 3 >= width ||
		    abs(pixel[2 * step] - pixel[3 * step]) > gate)
			continue;
		percent = 100 * (pixel[0] - pixel[2 * step]) / rise;
		if (abs(percent) <= MAX_OVERSHOOT)
			census->overshoot.count[imax(percent, 0)]++;
	}
}

/* The commonest level around @box. A sync pulse is clipped, and does not count. */
static double find_blanking(const struct frame *frame, int channel, const struct window *box,
			    double noise)
{
	struct histogram counts = { 0 };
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

/* Whether @level stands out from the shades above it, as a drawn black does. */
static bool stands_out(const struct histogram *histogram, double level, double noise)
{
	double radius = fmax(2 * noise, 1), above = level + 2 * radius;

	return gather(histogram, &level, radius) >= 2 * gather(histogram, &above, radius);
}

/* In codes. */
static struct channel_levels measure_channel(const struct frame *frame, int channel,
					     const struct window *box, double noise)
{
	double zero = find_blanking(frame, channel, box, noise);
	struct frame picture = frame_part(frame, box);
	int pixels = box->width * box->height;
	struct census census = { 0 };
	struct extreme dark, top;

	if (pixels < OUTER_RANK)
		return (struct channel_levels){ .zero = zero };
	for (int y = 0; y < picture.height; y++)
		count_row(frame_row(&picture, channel, y), picture.width, picture.step,
			  1 + ceil(3 * noise), &census);
	dark = find_extreme(&census, pixels, 1, noise);
	top = find_extreme(&census, pixels, -1, noise);
	return (struct channel_levels){
		.zero = zero,
		.dark = dark.level - zero,
		.top = top.level - zero,
		.flat_dark = dark.flat && stands_out(&census.all, dark.level, noise),
		.flat_top = top.flat,
	};
}

/* How far a pixel is from the greys that lie between black and @white, squared. */
static int off_grey(const int *pixel, const int *white)
{
	int share = 1024 * (pixel[0] + pixel[1] + pixel[2]) / (white[0] + white[1] + white[2]);
	int sum = 0;

	for (int c = 0; c < MAX_CHANNELS; c++) {
		int off = pixel[c] - white[c] * share / 1024;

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
		even[c] = 16 * CODES * NOMINAL_MV / gain_range_mv(trim[c].gain);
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
	levels->has_white = whites >= MIN_WHITE_PIXELS &&
			    whites >= picture->width * picture->height / 5000;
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
		double lift = frame_floor(frame) + trim[c].offset * span / 255;

		codes[c] = measure_channel(frame, c, box, noise);
		levels->channel[c] = (struct channel_levels){
			.zero = (codes[c].zero - lift) * mv,
			.dark = codes[c].dark * mv,
			.top = codes[c].top * mv,
			.flat_dark = codes[c].flat_dark,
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
