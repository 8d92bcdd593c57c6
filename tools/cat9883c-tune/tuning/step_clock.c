// SPDX-License-Identifier: GPL-2.0
/* Step 2: the clock, which a stable phase then proves. */
#include <math.h>

#include "tuner.h"

/* Most sources have 1.3 to 2.6 times as many pixels in a line as lines in a frame. */
#define PROBE_PER_LINE_COUNT	2.2
#define MIN_PROBE		1100
#define PROBES			3

/* For a second try: it doubles the edges of a dim picture. */
static const struct trim full_gain = { MAX_GAIN, OPEN_OFFSET };

/* The raster as measured, which can be a line off a known mode's. */
static struct v4l2_bt_timings measured_raster(const struct tuner *tuner)
{
	const struct signal *signal = &tuner->signal;
	struct v4l2_bt_timings bt = tuner->wanted.bt;

	if (!bt.interlaced) {
		struct window window = timings_window(&bt);

		bt.vfrontporch = imax(signal->lines - window.top - window.height, 0);
	}
	bt.pixelclock = llround(signal->rate * timings_lines(&bt) * timings_htotal(&bt));
	return bt;
}

static int probe_total(const struct tuner *tuner, int attempt)
{
	static const double factor[PROBES] = { 1, 1.57, 0.87 };
	int most = imin(survey_max_total(tuner) * 0.99, device_limits(tuner->device)->max_width);
	int total = imax(timings_vtotal(&tuner->wanted.bt) * PROBE_PER_LINE_COUNT, MIN_PROBE);

	total = imax(total, imin(timings_htotal(&tuner->users), 2 * total) * 1.1);
	for (int i = 0; i < tuner->modes.count; i++)
		total = imax(total, mode_dots(&tuner->modes.mode[i]) * 1.1);
	total = imin(total, most);
	/* At the limit the second probe has to be lower to be different. */
	return total * factor[attempt] <= most ? total * factor[attempt] :
	       total < most * 0.9 ? most : total * 0.93;
}

/* @total has no clocks if this probe cannot tell. */
static int estimate(struct tuner *tuner, const struct v4l2_bt_timings *raster, int probe,
		    struct total *total)
{
	const struct limits *limits = device_limits(tuner->device);
	struct total_hints hints = {
		.line_rate = timings_line_rate(raster),
		.min_clock = limits->min_clock,
		.max_total = survey_max_total(tuner),
		.max_width = limits->max_width,
		.lines = timings_vtotal(raster),
		.start = timings_htotal(&tuner->users),
	};
	double known[MAX_MODES];
	struct edges edges;
	struct frame frame;
	struct grid grid;
	int status = survey_start(tuner, raster, probe) ?: survey_first_frame(tuner, 0, &frame);

	if (status)
		return status;
	hints.row_pitch = frame_row_pitch(&frame, tuner->sweep.noise);
	status = survey_edges(tuner, probe, &edges);
	if (status)
		return status;
	for (int i = 0; i < tuner->modes.count; i++)
		known[i] = mode_dots(&tuner->modes.mode[i]);
	grid = clock_grid(&edges, probe, known, tuner->modes.count);
	edges_free(&edges);

	if (lround(grid.dots) > hints.max_total)
		return fail(tuner->error, ERR_SIGNAL,
			    "the source's clock is %.1f MHz, and the chip takes %.0f at most",
			    grid.dots * hints.line_rate / 1e6, limits->max_clock / 1e6);
	*total = grid.dots ? total_choose(&tuner->modes, &grid, &hints) : (struct total){ 0 };
	return OK;
}

/* The phase sweep sees a clock that is a few pixels off, and says by how many. */
static int prove(struct tuner *tuner, const struct v4l2_bt_timings *raster, struct total *total)
{
	struct frame frame;

	tuner->oversampling = total->oversampling;
	for (int attempt = 0; attempt < 2 && total->clocks <= survey_max_total(tuner); attempt++) {
		bool proven = false;
		int better = 0;
		int status = survey_start(tuner, raster, total->clocks) ?:
			     survey_first_frame(tuner, 0, &frame) ?:
			     step_phase(tuner, &better, &proven);

		if (!status && proven && total->basis == TOTAL_LIKELIEST)
			total->basis = TOTAL_MEASURED;
		if (status || !better)
			return status;
		total->clocks = better;
		total->mode = modes_with_total(&tuner->modes, better);
	}
	return fail(tuner->error, ERR_PICTURE, "no clock gives a steady picture; " SHOW_DETAIL);
}

static void adopt(struct tuner *tuner, const struct v4l2_bt_timings *raster,
		  const struct total *total)
{
	struct v4l2_bt_timings *bt = &tuner->wanted.bt;

	if (tuner->options->steps & STEP_MODE || total->clocks != timings_htotal(bt)) {
		*bt = total->mode ? total->mode->bt : *raster;
		timings_resample(bt, total->clocks);
		if (!total->mode)
			bt->pixelclock = 0;
	}
	tuner_set_clock(tuner, bt);
	if (total->basis == TOTAL_COARSE)
		tuner_uncertain(tuner, UNCERTAIN_CLOCK,
				"everything in the picture is several pixels wide, so the clock is the likeliest multiple; tune again on text to be sure");
	if (total->basis == TOTAL_LIKELIEST)
		tuner_uncertain(tuner, UNCERTAIN_CLOCK,
				"the picture's detail fits more than one clock; tune again on a screen full of text to be sure");
}

int step_clock(struct tuner *tuner)
{
	struct v4l2_bt_timings raster = measured_raster(tuner);
	int status = ERR_PICTURE, failed = 0;
	struct total total = { 0 };

	for (int attempt = 0; attempt < PROBES && status == ERR_PICTURE; attempt++) {
		status = estimate(tuner, &raster, probe_total(tuner, attempt), &total);
		if (status)
			return status;
		if (!total.clocks) {
			status = trims_set(tuner, &full_gain, 1) ?:
				 fail(tuner->error, ERR_PICTURE,
				      "the picture has too little detail to find the clock; "
				      SHOW_DETAIL);
			continue;
		}
		if (total.clocks == failed)
			return fail(tuner->error, ERR_PICTURE,
				    "no clock gives a steady picture; " SHOW_DETAIL);
		tuner_progress(tuner, "clock", "%d per line, %.3f MHz%s", total.clocks,
			       total.clocks * timings_line_rate(&raster) / 1e6,
			       total.oversampling > 1 ? ", oversampled" : "");
		failed = total.clocks;
		status = prove(tuner, &raster, &total);
	}
	if (status)
		return status;
	adopt(tuner, &raster, &total);
	return trims_open(tuner);
}
