// SPDX-License-Identifier: GPL-2.0
/* Step 5: black to code 0 and white to code 255. */
#include <math.h>

#include "tuner.h"

/* Clipped levels cannot be measured, so the last measurement stops short of the ends. */
#define END_MARGIN	12
/* The share of the window that is lit when there is no dark border. */
#define MOSTLY		0.8

/* A pedestal would light the whole picture, so a dark border is the darkest part. */
static void measure_view(const struct tuner *tuner, const struct view *view,
			 const struct trim *trim, struct levels *levels)
{
	const struct v4l2_bt_timings *bt = &tuner->wanted.bt;
	const struct window *box = &view->outline.box;

	levels_measure(&view->frame, box, trim, levels);
	if (box->width * tuner->oversampling * box->height > MOSTLY * bt->width * bt->height)
		return;
	for (int c = 0; c < levels->channels; c++)
		levels->channel[c].dark = 0;
}

static int measure(struct tuner *tuner, const struct trim *trim, struct levels *levels)
{
	struct frame frame;
	struct view view;
	int status = tuner_capture(tuner, &frame) ?: survey_view(tuner, &frame, &view);

	if (!status)
		measure_view(tuner, &view, trim, levels);
	return status;
}

/* Measures again near the final gain, where the chip's own errors are the final ones. */
static int measure_closely(struct tuner *tuner, const struct range *range, struct levels *levels)
{
	struct trim trim[MAX_CHANNELS];

	for (int c = 0; c < levels->channels; c++) {
		const struct channel_levels *seen = &levels->channel[c];

		trim[c] = levels_solve(seen->zero, seen->zero + fmax(range->white[c], seen->top),
				       END_MARGIN, OPEN_GAIN);
	}
	return trims_set(tuner, trim, levels->channels) ?: measure(tuner, trim, levels);
}

static void adopt(struct tuner *tuner, const struct levels *levels, const struct range *range)
{
	const double *white = range->white, black = range->black;
	struct trim trim[MAX_CHANNELS];

	for (int c = 0; c < levels->channels; c++) {
		double zero = levels->channel[c].zero;

		/* Channels that are alike stay so, even in a close call. */
		trim[c] = levels_solve(zero + black, zero + white[c], 0,
				       c ? trim[0].gain : tuner->wanted.value[CTL_RED_GAIN]);
	}
	trims_put(tuner, trim, levels->channels, &tuner->wanted);

	if (levels->channels == 1)
		tuner_progress(tuner, "levels", "black to white is %.0f mV", white[0] - black);
	else
		tuner_progress(tuner, "levels", "black to white is %.0f, %.0f and %.0f mV",
			       white[0] - black, white[1] - black, white[2] - black);
}

int step_levels(struct tuner *tuner)
{
	const struct v4l2_bt_timings *bt = &tuner->wanted.bt;
	struct source_info *source = &tuner->result->source;
	struct levels levels;
	struct range range;
	int status = survey_start(tuner, bt, tuner_divider(tuner)) ?: survey_cover(tuner, bt) ?:
		     device_set(tuner->device, CTL_PHASE, tuner->phase) ?: trims_open(tuner) ?:
		     measure(tuner, open_trims, &levels);

	if (status)
		return status;
	range = levels_range(&levels);
	status = measure_closely(tuner, &range, &levels);
	if (status)
		return status;
	range = levels_range(&levels);
	adopt(tuner, &levels, &range);

	source->black_mv = lround(levels_darkest(&levels));
	source->white_mv = imax(lround(levels_brightest(&levels)), 1);
	if (range.assumption)
		tuner_uncertain(tuner, UNCERTAIN_LEVELS, range.assumption);
	return OK;
}

/* Luma alone has its offset in green. */
static struct range range_in_force(const struct tuner *tuner, const struct levels *levels)
{
	struct range range = { 0 };
	double swing[MAX_CHANNELS];

	for (int c = 0; c < MAX_CHANNELS; c++) {
		int control = levels->channels == 1 ? 1 : c;
		int offset = tuner->wanted.value[CTL_RED_OFFSET + control];
		double zero = levels->channel[c % levels->channels].zero;

		swing[c] = gain_range_mv(tuner->wanted.value[CTL_RED_GAIN + control]);
		range.black -= (offset * swing[c] / 255 + zero) / MAX_CHANNELS;
	}
	for (int c = 0; c < MAX_CHANNELS; c++)
		range.white[c] = range.black + swing[c];
	return range;
}

int step_levels_join(struct tuner *tuner, const struct view *view)
{
	struct source_info *source = &tuner->result->source;
	struct levels levels;
	struct range range;
	int status;

	/* Levels that tuning did not measure are the user's. */
	if (!source->white_mv || !view->outline.box.width)
		return OK;
	measure_view(tuner, view, open_trims, &levels);
	range = range_in_force(tuner, &levels);
	if (!range_join(&range, &levels, source))
		return OK;
	status = measure_closely(tuner, &range, &levels);
	if (!status)
		adopt(tuner, &levels, &range);
	return status;
}
