// SPDX-License-Identifier: GPL-2.0
/* Step 3: the sampling phase, and which samples belong to one pixel. */
#include <math.h>

#include "tuner.h"

/* A narrower window may be only the flattest part of a slow edge. */
#define MIN_CLOCK_WINDOW	10

struct sampling {
	int phase;
	int first;		/* a clock, from Hsync, that has a pixel's first sample */
	double boundary;	/* where that pixel starts, in clocks */
	int window;
};

static int sweep_clocks(struct tuner *tuner, struct phase_result *found, enum phase_status *outcome)
{
	int status = OK;

	while (!status && (*outcome = phase_find(&tuner->sweep, found)) == PHASE_WANTED)
		status = survey_phase(tuner, found->phase);
	return status;
}

/*
 * An edge that lasts longer than a clock leaves no phase at which all samples
 * stand still. This sweeps one sample across a whole pixel, in 32nds of that.
 */
static int sweep_pixels(struct tuner *tuner, struct phase_result *found, enum phase_status *outcome)
{
	struct sweep pixels = { .noise = tuner->sweep.noise };
	int step = tuner->oversampling, status = OK;

	while (!status && (*outcome = phase_find(&pixels, found)) == PHASE_WANTED) {
		int time = found->phase * step;
		struct strip *strip = &tuner->sweep.at[time % PHASES];

		if (!strip->data)
			status = survey_phase(tuner, time % PHASES);
		status = status ?: strip_decimate(&pixels.at[found->phase], strip, time / PHASES,
						  step, tuner->error);
	}
	sweep_free(&pixels);
	return status;
}

/* In clocks from Hsync. */
static double edges_boundary(const struct tuner *tuner, const struct edges *edges, int htotal)
{
	return timings_window(&tuner->survey).left +
	       tuner->oversampling * clock_boundary(edges, tuner_dots(tuner, htotal));
}

/* Lines the samples at the present phase up with the pixels. */
static void align_to(struct tuner *tuner, double boundary)
{
	tuner_align(tuner, boundary, lround(boundary + 0.5 - (double)tuner->phase / PHASES));
}

static int sweep_failure(struct tuner *tuner, enum phase_status outcome)
{
	if (outcome == PHASE_NO_DETAIL)
		return fail(tuner->error, ERR_PICTURE,
			    "the picture has too little detail to find the phase; " SHOW_DETAIL);
	return fail(tuner->error, ERR_PICTURE,
		    "no phase gives a steady picture: the clock is wrong, or the picture is soft or moves; "
		    SHOW_DETAIL);
}

/* Every sample is clean, and @boundary says which is a pixel's first. */
static struct sampling clock_sampling(const struct phase_result *found, double boundary)
{
	double start = found->middle / PHASES - 0.5;

	start += round(boundary - start);
	return (struct sampling){
		.phase = found->phase,
		.first = lround(start + 0.5 - (double)found->phase / PHASES),
		.boundary = start,
		.window = found->window,
	};
}

/* The middle sample is clean. */
static struct sampling pixel_sampling(const struct tuner *tuner, const struct phase_result *found)
{
	int step = tuner->oversampling;
	double middle = timings_window(&tuner->survey).left + found->middle * step / PHASES;
	int time = lround(middle * PHASES);

	return (struct sampling){
		time % PHASES, time / PHASES - step / 2, middle - step / 2.0, found->window,
	};
}

/* Whether the middle sample of @clocks is well inside the stable window of @pixels. */
static bool is_inside(const struct sampling *clocks, const struct sampling *pixels, int step)
{
	int apart = PHASES * (clocks->first - pixels->first) + clocks->phase - pixels->phase;

	return fabs(remainder(apart, PHASES * step)) <=
	       (pixels->window * step - PHASE_STRIDE) / 2;
}

/* @boundary is where the edges say that a pixel starts; the sweep knows better. */
static int find_sampling(struct tuner *tuner, double boundary, struct sampling *best)
{
	enum phase_status outcome = PHASE_NO_DETAIL, by_pixel = PHASE_NO_DETAIL;
	struct phase_result found = { 0 };
	struct sampling pixels;
	int status = sweep_clocks(tuner, &found, &outcome);

	*best = clock_sampling(&found, boundary);
	if (!status && tuner->oversampling > 1 &&
	    (outcome != PHASE_FOUND || found.window < MIN_CLOCK_WINDOW))
		status = sweep_pixels(tuner, &found, &by_pixel);
	if (status)
		return status;
	if (by_pixel != PHASE_FOUND)
		return outcome == PHASE_FOUND ? OK : sweep_failure(tuner, outcome);

	pixels = pixel_sampling(tuner, &found);
	if (outcome != PHASE_FOUND || !is_inside(best, &pixels, tuner->oversampling))
		*best = pixels;
	return OK;
}

static int find_phase(struct tuner *tuner, double boundary)
{
	struct sampling best;
	int status = find_sampling(tuner, boundary, &best);

	if (status)
		return status;
	if (!(tuner->options->steps & STEP_PHASE)) {
		align_to(tuner, best.boundary);
		return OK;
	}
	tuner_align(tuner, best.boundary, best.first);
	tuner->phase = best.phase;
	tuner->wanted.value[CTL_PHASE] = best.phase;
	tuner->result->phase_window = best.window;
	tuner_progress(tuner, "phase", "%d, in a stable window of %d steps", best.phase,
		       best.window);
	return OK;
}

int step_phase(struct tuner *tuner, int *better_total, bool *clock_proven)
{
	int htotal = tuner->wanted.value[CTL_PLL_AUTO] ? timings_htotal(&tuner->survey) :
							 tuner_divider(tuner);
	struct edges edges;
	int change = 0, status = survey_edges(tuner, htotal, &edges);
	double boundary;
	bool scattered;

	if (status)
		return status;
	*clock_proven = clock_refine(&edges, tuner_dots(tuner, htotal), &change);
	*better_total = *clock_proven && change ? htotal + change * tuner->oversampling : 0;
	boundary = edges_boundary(tuner, &edges, htotal);
	scattered = clock_check(&edges, tuner_dots(tuner, htotal)) == CLOCK_WRONG &&
		    clock_check(&edges, htotal) == CLOCK_WRONG;
	edges_free(&edges);
	if (*better_total)
		return OK;
	return scattered ? sweep_failure(tuner, PHASE_UNSTABLE) : find_phase(tuner, boundary);
}

int step_keep_phase(struct tuner *tuner)
{
	int htotal = timings_htotal(&tuner->survey), status;
	struct edges edges;

	if (tuner->oversampling == 1) {
		align_to(tuner, (double)tuner->phase / PHASES - 0.5);
		return OK;
	}
	status = survey_edges(tuner, htotal, &edges);
	if (status)
		return status;
	align_to(tuner, edges_boundary(tuner, &edges, htotal));
	edges_free(&edges);
	return OK;
}
