// SPDX-License-Identifier: GPL-2.0
/* Which voltages are a source's black and white, given those that a picture shows. */
#include <math.h>

#include "levels.h"

/* Levels this close are the same. All in millivolts. */
#define SAME_MV		6
/* More than noise or ringing. */
#define COLOUR_MV	40
/* Video with a pedestal has black 54 mV above blanking. */
#define PEDESTAL_MV	54
#define MAX_PEDESTAL_MV	75
/* VESA allows white down to this. Any channel that reaches it is taken to be full. */
#define LEAST_WHITE_MV	665
/* A drawn grey has to reach this to be a weak source's white. */
#define WEAK_WHITE_MV	560
/* A PC's text is two thirds of white, which puts it in this range. */
#define TEXT_SHARE	(2.0 / 3)
#define MIN_TEXT_MV	430
#define MAX_TEXT_MV	515
/* The AD9883A's channels may be 8% apart. */
#define MAX_MISMATCH	1.09

double levels_darkest(const struct levels *levels)
{
	double darkest = INFINITY;

	for (int c = 0; c < levels->channels; c++)
		darkest = fmin(darkest, levels->channel[c].dark);
	return fmax(darkest, 0);
}

double levels_brightest(const struct levels *levels)
{
	double brightest = 0;

	for (int c = 0; c < levels->channels; c++)
		brightest = fmax(brightest, levels->channel[c].top);
	return brightest;
}

/* Pb and Pr swing to both sides of blanking, and stay there in a grey picture. */
bool levels_are_component(const struct levels *levels)
{
	const struct channel_levels *red = levels->channel, *blue = red + levels->channels - 1;

	return fmin(red->dark, blue->dark) < -COLOUR_MV || fmax(red->top, blue->top) < COLOUR_MV;
}

/*
 * A pedestal lifts every channel alike, and black is a drawn colour. Anything
 * else is a picture without black, unless it starts just where video's does.
 */
static double find_pedestal(const struct levels *levels)
{
	double darkest = levels_darkest(levels), mean = 0;
	bool flat = true;

	for (int c = 0; c < levels->channels; c++) {
		if (levels->channel[c].dark > darkest * MAX_MISMATCH + SAME_MV)
			return 0;
		mean += levels->channel[c].dark / levels->channels;
		flat &= levels->channel[c].flat_dark;
	}
	if (darkest <= SAME_MV || darkest > MAX_PEDESTAL_MV)
		return 0;
	return flat || fabs(mean - PEDESTAL_MV) <= SAME_MV ? mean : 0;
}

/* Whether the picture is drawn in the dim colours of a PC's text modes. */
static bool is_dim_text(const struct levels *levels)
{
	double brightest = levels_brightest(levels);

	for (int c = 0; c < levels->channels; c++)
		if (!levels->channel[c].flat_top)
			return false;
	return brightest >= MIN_TEXT_MV && brightest <= MAX_TEXT_MV;
}

/* Whether the brightest thing in the picture is a drawn grey or white. */
static bool top_is_grey(const struct levels *levels)
{
	double brightest = levels_brightest(levels);

	for (int c = 0; c < levels->channels; c++)
		if (!levels->channel[c].flat_top ||
		    levels->channel[c].top * MAX_MISMATCH < brightest)
			return false;
	return levels->has_white;
}

static struct range find_white(const struct levels *levels, double black, bool has_black)
{
	double white = levels_brightest(levels), scale = 1;
	/* In a picture without black, the brightest grey is as likely to be haze. */
	bool grey = has_black && white >= WEAK_WHITE_MV && top_is_grey(levels);
	struct range range = { .black = black };

	if (grey && white >= LEAST_WHITE_MV - SAME_MV) {
		range.white_shown = true;
	} else if (grey) {
		range.assumption = "the brightest grey is dim, and is taken for white";
	} else if (white >= LEAST_WHITE_MV) {
		range.assumption = "there is no plain white, so the brightest colour is used";
	} else if (has_black && is_dim_text(levels)) {
		range.assumption = "there is no white, so the colours count as those of PC text";
		scale = (black + (white - black) / TEXT_SHARE) / white;
		grey = top_is_grey(levels);
	} else {
		range.assumption = "there is no white, so the usual level is assumed";
		/* A picture that comes close to the least white is likely to be nearly full. */
		white = fmin(LEAST_WHITE_MV + 2 * (LEAST_WHITE_MV - white), NOMINAL_MV);
	}
	for (int c = 0; c < MAX_CHANNELS; c++)
		range.white[c] = scale *
				 (grey && levels->greys_agree ? levels->channel[c].top : white);
	return range;
}

struct range levels_range(const struct levels *levels)
{
	double black = find_pedestal(levels);
	bool has_black = black || levels_darkest(levels) <= SAME_MV;
	struct range range = find_white(levels, black, has_black);

	if (!range.assumption && black)
		range.assumption = "the darkest grey is above blanking, and is taken for black";
	if (!range.assumption && !has_black)
		range.assumption = "there is no black, so it is taken to be at blanking";
	return range;
}

/* A guess gives way to white itself. Anything else can only show that the range is too small. */
static bool join_white(struct range *range, const struct range *fresh, const struct levels *levels,
		       const struct source_info *source)
{
	double brightest = levels_brightest(levels), scale = 1;
	bool brighter = brightest > source->white_mv + SAME_MV;

	if (fresh->white_shown && brightest > source->white_mv - SAME_MV &&
	    (brighter || source->uncertain & UNCERTAIN_LEVELS)) {
		bool moved = false;

		for (int c = 0; c < MAX_CHANNELS; c++) {
			moved |= fabs(fresh->white[c] - range->white[c]) > SAME_MV;
			range->white[c] = fresh->white[c];
		}
		range->white_shown = true;
		return moved;
	}
	for (int c = 0; brighter && c < levels->channels; c++)
		if (levels->channel[c].top > range->white[c] + SAME_MV)
			scale = fmax(scale, levels->channel[c].top / range->white[c]);
	for (int c = 0; c < MAX_CHANNELS; c++)
		range->white[c] *= scale;
	return scale > 1;
}

bool range_join(struct range *range, const struct levels *levels, struct source_info *source)
{
	struct range fresh = levels_range(levels);
	double darkest = levels_darkest(levels);
	bool changed = join_white(range, &fresh, levels, source);

	if (darkest < source->black_mv - SAME_MV) {
		changed |= fabs(fresh.black - range->black) > SAME_MV;
		range->black = fresh.black;
		source->black_mv = lround(darkest);
	}
	if (levels_brightest(levels) > source->white_mv + SAME_MV)
		source->white_mv = lround(levels_brightest(levels));
	if (range->white_shown && source->black_mv <= SAME_MV)
		source->uncertain &= ~UNCERTAIN_LEVELS;
	return changed;
}
