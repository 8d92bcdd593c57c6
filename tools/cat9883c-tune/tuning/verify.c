// SPDX-License-Identifier: GPL-2.0
/* Whether the clock in force fits the picture, from few frames. */
#include "settings.h"
#include "tuner.h"

/* The most samples for each pixel that it takes to reach the chip's lowest clock. */
#define MAX_OVERSAMPLING	4

static int check_edges(struct tuner *tuner, int oversampling, enum clock_fit *fit)
{
	int htotal = tuner_divider(tuner), last = oversampling ?: MAX_OVERSAMPLING;
	struct edges edges;
	int status = survey_edges(tuner, htotal, &edges);

	if (status)
		return status;
	for (int step = oversampling ?: 1; step <= last && *fit != CLOCK_FITS; step++)
		*fit = clock_check(&edges, (double)htotal / step);
	edges_free(&edges);
	return OK;
}

/* Edges come from several captures, so a picture that changed meanwhile proves nothing. */
static int check_still(struct tuner *tuner, enum clock_fit *fit)
{
	struct sweep *sweep = &tuner->sweep;
	struct strip *first = &sweep->at[tuner->phase], before = *first;
	int status;

	*first = (struct strip){ 0 };
	status = survey_phase(tuner, tuner->phase);
	if (!status && rows_still(&tuner->rows, &before, first).count <
		       tuner->rows.count * 3 / 4)
		*fit = CLOCK_UNKNOWN;
	strip_free(&before);
	return status;
}

static int check_clock(struct tuner *tuner, int oversampling, enum clock_fit *fit)
{
	int beside = tuner->phase + (tuner->phase < PHASES / 2 ? PHASE_STRIDE : -PHASE_STRIDE);
	struct sweep *sweep = &tuner->sweep;
	struct frame frame;
	double moved;
	int status = survey_first_frame(tuner, tuner->phase, &frame) ?: survey_phase(tuner, beside);

	if (status)
		return status == ERR_PICTURE ? OK : status;
	/* With a wrong clock some samples are on an edge, and move with the phase. */
	moved = phase_movement(&sweep->at[tuner->phase], &sweep->at[beside], sweep->noise);
	if (moved < STEADY) {
		*fit = moved < 0 ? CLOCK_UNKNOWN : CLOCK_FITS;
		return OK;
	}
	status = check_edges(tuner, oversampling, fit);
	return status || *fit != CLOCK_WRONG ? status : check_still(tuner, fit);
}

int tune_verify(struct device *device, int oversampling, enum clock_fit *fit, struct error *error)
{
	struct tuner tuner = { .device = device, .error = error };
	int status = settings_read(device, &tuner.wanted);
	struct error cause;
	int restored;

	*fit = CLOCK_UNKNOWN;
	if (status)
		return status;
	tuner.phase = tuner.wanted.value[CTL_PHASE];
	status = check_clock(&tuner, oversampling, fit);
	sweep_free(&tuner.sweep);

	cause = *error;
	restored = device_set(device, CTL_PHASE, tuner.phase);
	if (status)
		*error = cause;
	return status ?: restored;
}
