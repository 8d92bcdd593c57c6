// SPDX-License-Identifier: GPL-2.0
/*
 * Part of step 1: interlaced or progressive. 240p and 480i have the same line
 * count. Captured as interlaced, 240p has every line twice.
 */
#include "tuner.h"

/* Any line rate that the chip takes gives a clock that it takes. */
#define SAFE_TOTAL	1000

static struct v4l2_bt_timings likeliest_raster(const struct tuner *tuner,
					       const struct v4l2_bt_timings *found, bool interlaced)
{
	const struct signal *signal = &tuner->signal;
	struct v4l2_bt_timings bt;

	for (int i = 0; i < tuner->modes.count; i++)
		if (!!tuner->modes.mode[i].bt.interlaced == interlaced)
			return tuner->modes.mode[i].bt;
	bt = timings_guess(SAFE_TOTAL, signal->lines, signal->rate, signal->polarities);
	/* The count is of the longer field or of the shorter. One line too few does no harm. */
	if (interlaced)
		timings_interlace(&bt, found->interlaced && found->height ? timings_vtotal(found) :
									    2 * signal->lines - 1);
	return bt;
}

static bool has_interlace(const struct modes *modes)
{
	for (int i = 0; i < modes->count; i++)
		if (modes->mode[i].bt.interlaced)
			return true;
	return false;
}

static bool is_surely_progressive(const struct modes *modes, const struct v4l2_bt_timings *found)
{
	if (found->interlaced || has_interlace(modes))
		return false;
	for (int i = 0; i < modes->count; i++)
		if (modes->mode[i].origin == MODE_STANDARD)
			return true;
	return false;
}

static int compare_fields(struct tuner *tuner, const struct v4l2_bt_timings *found,
			  enum fields *fields)
{
	struct v4l2_bt_timings bt = likeliest_raster(tuner, found, true);
	struct frame frame;
	int status = trims_open(tuner) ?:
		     survey_start(tuner, &bt, imin(timings_htotal(&bt), survey_max_total(tuner))) ?:
		     tuner_capture(tuner, &frame);

	if (!status)
		*fields = frame_fields(&frame);
	/* The driver decides for a host that takes no interlace, or waits for it in vain. */
	return status == ERR_SIGNAL || status == ERR_DEVICE ? OK : status;
}

int step_scan(struct tuner *tuner, const struct v4l2_bt_timings *found,
	      struct v4l2_bt_timings *raster)
{
	enum fields fields = found->interlaced ? FIELDS_DIFFER : FIELDS_ALIKE;
	/* A count that alternates is rounded up, so the shorter field's means a guess. */
	bool guessed = found->interlaced && tuner->signal.lines < timings_lines(found);
	bool interlaced;
	int status = is_surely_progressive(&tuner->modes, found) ? OK :
		     compare_fields(tuner, found, &fields);

	/* An interlaced source may draw each line twice. Capturing both fields loses nothing. */
	interlaced = fields == FIELDS_DIFFER ||
		     (found->interlaced && !(guessed && fields == FIELDS_ALIKE));
	if (found->interlaced && fields == FIELDS_ALIKE)
		tuner_uncertain(tuner, UNCERTAIN_SCAN,
				"the driver reports interlace, but both fields show the same");
	if (!interlaced && fields == FIELDS_UNKNOWN && has_interlace(&tuner->modes))
		tuner_uncertain(tuner, UNCERTAIN_SCAN,
				"the picture does not show whether it is interlaced; tune again on text to be sure");
	*raster = likeliest_raster(tuner, found, interlaced);
	modes_keep_scan(&tuner->modes, interlaced);
	return status;
}
