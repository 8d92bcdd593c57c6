// SPDX-License-Identifier: GPL-2.0
/* The order of the steps, and what each needs of the others. */
#include <string.h>

#include "detect.h"
#include "settings.h"
#include "tuner.h"

static int phase_in_set_mode(struct tuner *tuner)
{
	bool proven;
	int better = 0, status = step_phase(tuner, &better, &proven);

	if (!status && better)
		return fail(tuner->error, ERR_PICTURE,
			    "no phase suits the whole line, because the clock is wrong; add the clock step");
	return status;
}

static int tune_raster(struct tuner *tuner, bool find_clock)
{
	unsigned int steps = tuner->options->steps;
	struct frame frame;
	int status = trims_open(tuner);

	if (status || find_clock)
		return status ?: step_clock(tuner) ?: step_position(tuner) ?: step_encoding(tuner);

	status = survey_start(tuner, &tuner->wanted.bt, timings_htotal(&tuner->wanted.bt)) ?:
		 survey_first_frame(tuner, 0, &frame) ?:
		 (steps & STEP_PHASE ? phase_in_set_mode(tuner) : step_keep_phase(tuner));
	return status ?: step_position(tuner) ?: step_encoding(tuner);
}

static int tune_in_place(struct tuner *tuner)
{
	struct frame frame;
	int status = settings_write(tuner->device, &tuner->wanted);

	tuner->survey = tuner->wanted.bt;
	if (status || !(tuner->options->steps & STEP_PHASE))
		return status;
	return survey_first_frame(tuner, 0, &frame) ?: phase_in_set_mode(tuner);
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

/* For settings that no step has measured: the window starts with a pixel. */
static void assume_pixels(struct tuner *tuner, int oversampling)
{
	int left = timings_window(&tuner->wanted.bt).left;

	tuner->oversampling = oversampling ?:
			      modes_oversampling(&tuner->modes, tuner_divider(tuner));
	tuner_align(tuner, left + (double)tuner->phase / PHASES - 0.5, left);
}

static int start(struct tuner *tuner, int oversampling)
{
	int status = settings_read(tuner->device, &tuner->wanted);

	tuner->phase = tuner->wanted.value[CTL_PHASE];
	status = status ?: step_mode(tuner);
	if (!status)
		assume_pixels(tuner, oversampling);
	return status;
}

static void describe(struct tuner *tuner)
{
	struct source_info *source = &tuner->result->source;

	source->oversampling = tuner->oversampling;
	if (!source->pixel_aspect.numerator)
		source->pixel_aspect = source_pixel_aspect(&tuner->wanted.bt, tuner->oversampling);
	if (*source->machine)
		tuner_progress(tuner, "machine", "%s", source->machine);
}

static int run_steps(struct tuner *tuner)
{
	unsigned int steps = tuner->options->steps;
	int status = start(tuner, 0);
	bool find_clock;

	if (status)
		return status;

	/* Only its pixels tell a mode from its look-alikes, or give the clock of an unknown one. */
	find_clock = steps & STEP_CLOCK || (steps & STEP_MODE && !modes_agree(&tuner->modes));
	if (find_clock || steps & STEP_POSITION)
		status = tune_raster(tuner, find_clock);
	else
		status = tune_in_place(tuner);
	if (!status && steps & STEP_LEVELS)
		status = step_levels(tuner);
	if (!status && (find_clock || steps & STEP_MODE))
		describe(tuner);
	return status ?: settings_write(tuner->device, &tuner->wanted);
}

int tune(struct device *device, const struct tune_options *options, struct tune_result *result,
	 struct error *error)
{
	struct tuner tuner = {
		.device = device, .options = options, .result = result, .error = error,
	};
	int status;

	*result = (struct tune_result){ 0 };
	status = check_source(&tuner, run_steps(&tuner));
	result->signal = tuner.signal;
	sweep_free(&tuner.sweep);
	return status;
}

static int join_picture(struct tuner *tuner, unsigned int steps, bool *changed)
{
	struct settings before;
	struct frame frame;
	struct view view;
	int status = start(tuner, tuner->result->source.oversampling);

	if (status)
		return status;
	before = tuner->wanted;
	status = trims_open(tuner) ?: survey_start(tuner, &before.bt, tuner_divider(tuner)) ?:
		 survey_cover(tuner, &before.bt) ?: tuner_capture(tuner, &frame) ?:
		 survey_view(tuner, &frame, &view);
	/* A divider that was set by hand leaves no window to speak of. */
	if (!status && steps & STEP_POSITION && before.value[CTL_PLL_AUTO])
		step_position_join(tuner, &view);
	if (!status && steps & STEP_LEVELS)
		status = step_levels_join(tuner, &view);
	*changed = !timings_equal(&before.bt, &tuner->wanted.bt) ||
		   memcmp(before.value, tuner->wanted.value, sizeof(before.value));
	return status ?: settings_write(tuner->device, &tuner->wanted);
}

int tune_refine(struct device *device, const struct tune_options *options,
		struct source_info *source, bool *improved, struct error *error)
{
	struct tune_options keep_mode = {
		.machines = options->machines, .progress = options->progress,
	};
	struct tune_result result = { .source = *source };
	struct tuner tuner = {
		.device = device, .options = &keep_mode, .result = &result, .error = error,
	};
	int status = check_source(&tuner, join_picture(&tuner, options->steps, improved));

	*improved = !status && (*improved || memcmp(source, &result.source, sizeof(*source)));
	if (!status)
		*source = result.source;
	return status;
}
