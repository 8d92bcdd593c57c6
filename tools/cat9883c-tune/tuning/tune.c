// SPDX-License-Identifier: GPL-2.0
/* The order of the steps, and what each needs of the others. */
#include "detect.h"
#include "settings.h"
#include "tuner.h"

static int phase_in_set_mode(struct tuner *tuner)
{
	int better = 0, status = step_phase(tuner, &better);

	if (!status && better)
		return fail(tuner->error, ERR_PICTURE,
			    "no phase suits the whole line, because the clock is wrong; add the clock step");
	return status;
}

static int tune_raster(struct tuner *tuner, bool find_clock)
{
	unsigned int steps = tuner->options->steps;
	struct frame frame;
	int status = open_levels(tuner);

	if (status || find_clock)
		return status ?: step_clock(tuner) ?: step_position(tuner);

	status = survey_start(tuner, &tuner->wanted.bt, timings_htotal(&tuner->wanted.bt)) ?:
		 survey_first_frame(tuner, &frame);
	if (!status && steps & STEP_PHASE)
		status = phase_in_set_mode(tuner);
	return status ?: step_position(tuner);
}

static int tune_in_place(struct tuner *tuner)
{
	struct frame frame;
	int status = settings_write(tuner->device, &tuner->wanted);

	tuner->survey = tuner->wanted.bt;
	if (status || !(tuner->options->steps & STEP_PHASE))
		return status;
	return survey_first_frame(tuner, &frame) ?: phase_in_set_mode(tuner);
}

/* A source that changed on the way explains a failure, and spoils a success. */
static int check_source(struct tuner *tuner, int status)
{
	struct error cause = *tuner->error;
	struct signal signal;

	if (tuner->signal.sync == SYNC_NONE || (status && status != ERR_PICTURE &&
						status != ERR_SIGNAL))
		return status;
	if (tuner->rate_assumed)
		tuner->signal.rate = 0;
	if (!detect_read(tuner->device, &signal) && !signal_same(&signal, &tuner->signal))
		return fail(tuner->error, ERR_SIGNAL, "the source %s during tuning",
			    signal.sync == SYNC_NONE ? "went away" : "changed");
	*tuner->error = cause;
	return status;
}

static int run_steps(struct tuner *tuner)
{
	unsigned int steps = tuner->options->steps;
	int status = settings_read(tuner->device, &tuner->wanted);
	bool find_clock;

	tuner->phase = tuner->wanted.value[CTL_PHASE];
	status = status ?: step_mode(tuner);
	if (status)
		return status;

	/* Only its pixels tell a mode from its look-alikes, or give the clock of an unknown one. */
	find_clock = steps & STEP_CLOCK || (steps & STEP_MODE && tuner->modes.count != 1);
	if (find_clock || steps & STEP_POSITION)
		status = tune_raster(tuner, find_clock);
	else
		status = tune_in_place(tuner);
	if (!status && steps & STEP_LEVELS)
		status = step_levels(tuner);
	return status ?: settings_write(tuner->device, &tuner->wanted);
}

int tune(struct device *device, const struct tune_options *options, struct tune_result *result,
	 struct error *error)
{
	struct tuner tuner = {
		.device = device, .options = options, .result = result, .error = error,
		.oversampling = 1,
	};
	int status;

	*result = (struct tune_result){ 0 };
	status = check_source(&tuner, run_steps(&tuner));
	result->signal = tuner.signal;
	sweep_free(&tuner.sweep);
	return status;
}
