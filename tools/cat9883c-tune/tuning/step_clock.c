// SPDX-License-Identifier: GPL-2.0
/* Step 2: the clock, which a stable phase then proves. */
#include <math.h>

#include "tuner.h"

/* Most sources have 1.3 to 2.6 times as many pixels in a line as lines in a frame. */
#define PROBE_PER_LINE_COUNT	2.2
#define MIN_PROBE		1100
#define PROBES			3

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
	int total = imax(tuner->signal.lines * PROBE_PER_LINE_COUNT, MIN_PROBE);

	total = imax(total, timings_htotal(&tuner->users) * 1.1);
	for (int i = 0; i < tuner->modes.count; i++)
		total = imax(total, timings_htotal(&tuner->modes.mode[i].bt) * 1.1);
	total = imin(total, most);
	/* At the limit the second probe has to be lower to be different. */
	return total * factor[attempt] <= most ? total * factor[attempt] :
	       total < most * 0.9 ? most : total * 0.93;
}

static int gather_hints(struct tuner *tuner, const struct frame *frame, struct clock_hints *hints)
{
	struct outline outline;
	int status = survey_outline(tuner, frame, &outline);

	*hints = (struct clock_hints){
		.line_rate = tuner->signal.lines * tuner->signal.rate,
		.min_clock = device_limits(tuner->device)->min_clock,
		.max_total = survey_max_total(tuner),
		.lit_share = (double)outline.box.width / timings_htotal(&tuner->survey),
		.lit_lines = outline.box.height,
		.row_pitch = frame_row_pitch(frame, tuner->sweep.noise),
		.start = timings_htotal(&tuner->users),
	};
	return status;
}

/* @htotal is 0 if this probe cannot tell. */
static int estimate(struct tuner *tuner, const struct v4l2_bt_timings *raster, int probe,
		    int *htotal)
{
	int known[MAX_MODES], status;
	struct clock_hints hints;
	struct grid grid;
	struct edges edges;
	struct frame frame;

	status = survey_start(tuner, raster, probe) ?: survey_first_frame(tuner, &frame) ?:
		 gather_hints(tuner, &frame, &hints) ?: survey_edges(tuner, probe, &edges);
	if (status)
		return status;
	for (int i = 0; i < tuner->modes.count; i++)
		known[i] = timings_htotal(&tuner->modes.mode[i].bt) /
			   tuner->modes.mode[i].oversampling;
	grid = clock_grid(&edges, probe, known, tuner->modes.count);
	edges_free(&edges);

	hints.column_pitch = grid.spacing;
	*htotal = !grid.steps ? 0 :
		  modes_choose_total(&tuner->modes, grid.steps, &hints, &tuner->oversampling);
	tuner->coarse = *htotal != grid.steps * tuner->oversampling;
	if (grid.steps > hints.max_total)
		return fail(tuner->error, ERR_SIGNAL,
			    "the source's clock is %.1f MHz, and the chip takes %.0f at most",
			    grid.steps * hints.line_rate / 1e6,
			    device_limits(tuner->device)->max_clock / 1e6);
	return OK;
}

/* The phase sweep sees a clock that is a few pixels off, and says by how many. */
static int prove(struct tuner *tuner, const struct v4l2_bt_timings *raster, int *htotal)
{
	struct frame frame;

	for (int attempt = 0; attempt < 2 && *htotal <= survey_max_total(tuner); attempt++) {
		int better = 0;
		int status = survey_start(tuner, raster, *htotal) ?:
			     survey_first_frame(tuner, &frame) ?: step_phase(tuner, &better);

		if (status || (!better && tuner->clock_proven))
			return status;
		/* Detail in one corner cannot prove a clock, but it can confirm a known one. */
		if (!better && modes_with_total(&tuner->modes, *htotal))
			return OK;
		if (!better || (better - *htotal) % tuner->oversampling)
			break;
		*htotal = better;
	}
	return fail(tuner->error, ERR_PICTURE,
		    "the picture's detail is too scant to be sure of the clock; " SHOW_DETAIL);
}

static void adopt(struct tuner *tuner, const struct v4l2_bt_timings *raster, int htotal)
{
	const struct mode *mode = modes_with_total(&tuner->modes, htotal);
	struct v4l2_bt_timings *bt = &tuner->wanted.bt;

	if (mode && (tuner->options->steps & STEP_MODE || htotal != timings_htotal(bt))) {
		*bt = mode->bt;
	} else if (htotal != timings_htotal(bt) || tuner->options->steps & STEP_MODE) {
		*bt = *raster;
		timings_resample(bt, htotal);
		bt->pixelclock = 0;
	}
	tuner_set_clock(tuner, bt);
	tuner->result->source.oversampling = tuner->oversampling;
	if (tuner->coarse && !mode)
		tuner_note(tuner,
			   "everything in the picture is several pixels wide, so the clock was chosen from its proportions; tune again on text to be sure");
}

int step_clock(struct tuner *tuner)
{
	struct v4l2_bt_timings raster = measured_raster(tuner);
	int status = ERR_PICTURE, htotal = 0, failed = 0;

	for (int attempt = 0; attempt < PROBES && status == ERR_PICTURE; attempt++) {
		status = estimate(tuner, &raster, probe_total(tuner, attempt), &htotal);
		if (status)
			return status;
		if (!htotal) {
			status = fail(tuner->error, ERR_PICTURE,
				      "the picture has too little detail to find the clock; "
				      SHOW_DETAIL);
			continue;
		}
		if (htotal == failed)
			return fail(tuner->error, ERR_PICTURE,
				    "no clock gives a steady picture; " SHOW_DETAIL);
		tuner_progress(tuner, "clock", "%d per line, %.3f MHz%s", htotal,
			       htotal * timings_line_rate(&raster) / 1e6,
			       tuner->oversampling > 1 ? ", oversampled" : "");
		failed = htotal;
		status = prove(tuner, &raster, &htotal);
	}
	if (!status)
		adopt(tuner, &raster, htotal);
	return status;
}
