// SPDX-License-Identifier: GPL-2.0
/* Step 1: the signal's lines and rate, and the modes that have them. */
#include <math.h>

#include "detect.h"
#include "tuner.h"

static bool is_listed(const struct modes *modes, const struct v4l2_bt_timings *bt)
{
	for (int i = 0; i < modes->count; i++)
		if (timings_equal(&modes->mode[i].bt, bt))
			return true;
	return false;
}

/* A divider that was set by hand makes the raster, whatever the timings say. */
static struct v4l2_bt_timings effective_timings(const struct settings *settings)
{
	struct v4l2_bt_timings bt = settings->bt;

	if (!settings->value[CTL_PLL_AUTO])
		timings_resample(&bt, settings->value[CTL_PLL_DIVIDER]);
	return bt;
}

static int find_mode(struct tuner *tuner, const struct v4l2_bt_timings *found)
{
	struct signal *signal = &tuner->signal;
	int status = detect_complete(tuner->device, signal, tuner->error);
	double line_rate = signal->lines * signal->rate;

	if (status)
		return status;
	if (line_rate < 14.9e3 || line_rate > 110.5e3)
		return fail(tuner->error, ERR_SIGNAL,
			    "the source has %d lines at %.2f Hz, which is %.1f kHz; the chip takes 15 to 110 kHz",
			    signal->lines, signal->rate, line_rate / 1e3);
	detect_modes(tuner->device, tuner->options->machines, signal, found, &tuner->modes);
	tuner->video = timings_are_tv(tuner->modes.count && !found->pixelclock ?
				      &tuner->modes.mode[0].bt : found);
	status = step_scan(tuner, found, &tuner->wanted.bt);
	if (!found->pixelclock && tuner->modes.count)
		tuner->result->fallback = tuner->wanted.bt;
	tuner->wanted.value[CTL_PLL_AUTO] = 1;
	return status;
}

static int keep_mode(struct tuner *tuner, const struct v4l2_bt_timings *set)
{
	struct signal *signal = &tuner->signal, lines_only = { .lines = signal->lines };

	if (!timings_fit(set, &lines_only))
		return fail(tuner->error, ERR_SIGNAL,
			    "the source has %d lines, but the timings that are set have %.0f; add the mode step",
			    signal->lines, timings_lines(set));
	signal->lines = signal->lines ?: lround(timings_lines(set));
	if (!signal->rate) {
		signal->rate = timings_rate(set);
		tuner->rate_assumed = true;
	}
	detect_modes(tuner->device, tuner->options->machines, signal, set, &tuner->modes);
	modes_keep_scan(&tuner->modes, set->interlaced);
	tuner->video = timings_are_tv(set);
	if (tuner->options->steps & (STEP_CLOCK | STEP_POSITION)) {
		tuner->wanted.bt = *set;
		tuner->wanted.value[CTL_PLL_AUTO] = 1;
	}
	return OK;
}

/*
 * Timings that fit were set on purpose, unless they are the driver's guess: at a
 * known machine, by a formula or like television. A modeline has no such marks.
 */
static bool may_be_users(const struct tuner *tuner, const struct v4l2_bt_timings *set,
			 const struct v4l2_bt_timings *found)
{
	bool guessed = tuner->modes.count || found->standards ||
		       found->flags & V4L2_DV_FL_IS_CE_VIDEO;

	return timings_fit(set, &tuner->signal) && set->interlaced == tuner->wanted.bt.interlaced &&
	       !(guessed && timings_equal(set, found));
}

int step_mode(struct tuner *tuner)
{
	struct v4l2_bt_timings set = effective_timings(&tuner->wanted), found;
	const struct signal *signal = &tuner->signal;
	bool search = tuner->options->steps & STEP_MODE;
	int status = detect_wait(tuner->device, &tuner->signal, &found, tuner->error);

	if (!status && search && found.pixelclock)
		tuner->result->fallback = found;
	status = status ?: search ? find_mode(tuner, &found) : keep_mode(tuner, &set);
	if (status)
		return status;
	if (!is_listed(&tuner->modes, &set) && (!search || may_be_users(tuner, &set, &found)))
		tuner->users = set;
	if (search)
		tuner_progress(tuner, "mode", "%d lines at %.2f Hz, %s sync; %d known mode%s",
			       signal->lines, signal->rate, sync_names[signal->sync],
			       tuner->modes.count, tuner->modes.count == 1 ? " fits" : "s fit");
	return OK;
}
