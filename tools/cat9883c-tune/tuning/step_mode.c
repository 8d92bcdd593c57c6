// SPDX-License-Identifier: GPL-2.0
/* Step 1: the signal's lines and rate, and the modes that have them. */
#include <math.h>

#include "detect.h"
#include "tuner.h"

/* A start with about the pixels per line of a PC mode. */
#define PIXELS_PER_LINE_COUNT	1.7

static void keep_modes(struct modes *modes, bool interlaced)
{
	int kept = 0;

	for (int i = 0; i < modes->count; i++)
		if (!!modes->mode[i].bt.interlaced == interlaced)
			modes->mode[kept++] = modes->mode[i];
	modes->count = kept;
}

/* 240p and 480i have the same count. Captured as interlaced, 240p has every line twice. */
static int settle_interlace(struct tuner *tuner)
{
	const struct mode *mode = tuner->modes.mode, *end = mode + tuner->modes.count;
	bool interlaced;
	struct frame frame;
	int status, pitch;

	while (mode < end && !mode->bt.interlaced)
		mode++;
	if (mode == end)
		return OK;
	status = open_levels(tuner) ?: survey_start(tuner, &mode->bt, timings_htotal(&mode->bt));
	if (status)
		return status;
	status = tuner_capture(tuner, &frame);
	if (status && status != ERR_SIGNAL)
		return status;

	/* Single fields, or a picture without detail, leave the driver's choice standing. */
	interlaced = !status && mode == tuner->modes.mode;
	if (!status && frame.height > (int)mode->bt.height / 2) {
		pitch = frame_row_pitch(&frame, 0);
		interlaced = pitch ? pitch % 2 : interlaced;
	}
	keep_modes(&tuner->modes, interlaced);
	return OK;
}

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
	detect_modes(tuner->device, signal, found, &tuner->modes);
	status = settle_interlace(tuner);

	if (tuner->modes.count)
		tuner->wanted.bt = tuner->modes.mode[0].bt;
	else
		tuner->wanted.bt = timings_guess(signal->lines * PIXELS_PER_LINE_COUNT,
						 signal->lines, signal->rate, signal->polarities);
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
	detect_modes(tuner->device, signal, set, &tuner->modes);
	keep_modes(&tuner->modes, set->interlaced);
	if (tuner->options->steps & (STEP_CLOCK | STEP_POSITION)) {
		tuner->wanted.bt = *set;
		tuner->wanted.value[CTL_PLL_AUTO] = 1;
	}
	return OK;
}

int step_mode(struct tuner *tuner)
{
	struct v4l2_bt_timings set = effective_timings(&tuner->wanted), found;
	const struct signal *signal = &tuner->signal;
	bool search = tuner->options->steps & STEP_MODE;
	int status = detect_wait(tuner->device, &tuner->signal, &found, tuner->error);

	status = status ?: search ? find_mode(tuner, &found) : keep_mode(tuner, &set);
	if (status)
		return status;
	if ((!search || timings_fit(&set, signal)) && !is_listed(&tuner->modes, &set))
		tuner->users = set;
	if (search)
		tuner_progress(tuner, "mode", "%d lines at %.2f Hz, %s sync; %d known mode%s",
			       signal->lines, signal->rate, sync_names[signal->sync],
			       tuner->modes.count, tuner->modes.count == 1 ? " fits" : "s fit");
	return OK;
}
