// SPDX-License-Identifier: GPL-2.0
/*
 * RGB or YPbPr. On green sync the driver goes by the timings, and a console's are
 * not a television's although it may send component video. Its picture decides.
 */
#include "tuner.h"

/* 480p and 576p, which the driver takes for VGA for as long as VGA timings are set. */
static bool has_tv_raster(const struct v4l2_bt_timings *bt)
{
	return (timings_htotal(bt) == 858 && timings_vtotal(bt) == 525) ||
	       (timings_htotal(bt) == 864 && timings_vtotal(bt) == 625);
}

int step_encoding(struct tuner *tuner)
{
	struct v4l2_bt_timings *bt = &tuner->wanted.bt;
	struct levels levels;
	struct frame frame;
	struct view view;
	int status;

	if (!tuner_guesses_encoding(tuner) || timings_are_tv(bt) ||
	    !(tuner->video || has_tv_raster(bt)))
		return OK;
	tuner->video = false;
	/* As RGB, red and blue need room below blanking too. */
	tuner->channels = MAX_CHANNELS;
	status = survey_start(tuner, bt, timings_htotal(bt)) ?: trims_open(tuner) ?:
		 tuner_capture(tuner, &frame) ?: survey_view(tuner, &frame, &view);
	if (status)
		return status;
	levels_measure(&view.frame, &view.outline.box, open_trims, &levels);
	tuner->video = levels_are_component(&levels);
	if (tuner->video)
		bt->flags |= V4L2_DV_FL_IS_CE_VIDEO;
	return OK;
}
