// SPDX-License-Identifier: GPL-2.0
/* Step 3: the sampling phase. */
#include "tuner.h"

int step_phase(struct tuner *tuner, int *better_total)
{
	const struct settings *wanted = &tuner->wanted;
	int htotal = wanted->value[CTL_PLL_AUTO] ? timings_htotal(&tuner->survey) :
						   wanted->value[CTL_PLL_DIVIDER];
	struct phase_result found;
	enum phase_status outcome;
	struct edges edges;
	int status = survey_edges(tuner, htotal, &edges), refined;

	if (status)
		return status;
	refined = clock_refine(&edges, htotal);
	tuner->clock_proven = refined;
	edges_free(&edges);
	if (refined && refined != htotal) {
		*better_total = refined;
		return OK;
	}

	while ((outcome = phase_find(&tuner->sweep, &found)) == PHASE_WANTED) {
		status = survey_phase(tuner, found.phase);
		if (status)
			return status;
	}
	if (outcome == PHASE_NO_DETAIL)
		return fail(tuner->error, ERR_PICTURE,
			    "the picture has too little detail to find the phase; " SHOW_DETAIL);
	if (outcome == PHASE_UNSTABLE)
		return fail(tuner->error, ERR_PICTURE,
			    "no phase gives a steady picture: the clock is wrong, or the picture is soft or moves; "
			    SHOW_DETAIL);

	if (!(tuner->options->steps & STEP_PHASE))
		return OK;
	tuner->phase = found.phase;
	tuner->wanted.value[CTL_PHASE] = found.phase;
	tuner->result->phase_window = found.window;
	tuner_progress(tuner, "phase", "%d, in a stable window of %d steps", found.phase,
		       found.window);
	return OK;
}
