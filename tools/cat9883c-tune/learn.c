// SPDX-License-Identifier: GPL-2.0
/* When to tune, and whether a new result replaces an old one. */
#include <stdlib.h>
#include <string.h>

#include "learn.h"
#include "recall.h"
#include "settings.h"

/* What only a whole tuning run can settle. */
#define UNCERTAIN_RASTER	(UNCERTAIN_CLOCK | UNCERTAIN_PHASE | UNCERTAIN_SCAN)
/* A window and levels that seem sure are measured in one of so many reviews. */
#define SURE_REVIEWS		4
#define PHASE_STEPS		32
#define PHASE_TOLERANCE		3

struct section learn_section(const struct outcome *outcome)
{
	const struct signal *signal = &outcome->result.signal;
	struct section section = { .settings = outcome->after, .source = outcome->result.source };

	if (signal->sync != SYNC_NONE && timings_fit(&section.settings.bt, signal)) {
		section.sync = signal->sync;
		section.rate = signal->rate;
	}
	return section;
}

static int run_tune(struct job *job, const struct tune_options *options)
{
	struct outcome *outcome = job->outcome;

	if (job->request.access < ACCESS_FRAMES)
		return device_need_frames(job->device) ?: device_busy_failure(job->device);
	return tune(job->device, options, &outcome->result, job->error) ?:
	       settings_read(job->device, &outcome->after);
}

static void keep_unmeasured(struct source_info *source, const struct source_info *old,
			    unsigned int steps)
{
	unsigned int kept = UNCERTAIN_CLOCK | UNCERTAIN_SCAN;

	if (old->oversampling) {
		memcpy(source->machine, old->machine, sizeof(source->machine));
		source->oversampling = old->oversampling;
		source->pixel_aspect = old->pixel_aspect;
	}
	if (!(steps & STEP_PHASE))
		kept |= UNCERTAIN_PHASE;
	if (!(steps & STEP_POSITION)) {
		kept |= UNCERTAIN_WINDOW;
		source->lit = old->lit;
	}
	if (!(steps & STEP_LEVELS)) {
		kept |= UNCERTAIN_LEVELS;
		source->black_mv = old->black_mv;
		source->white_mv = old->white_mv;
	}
	source->uncertain |= old->uncertain & kept;
}

int learn_steps(struct job *job)
{
	const struct tune_options *options = &job->options->tune;
	struct outcome *outcome = job->outcome;
	struct source_info old = outcome->result.source;
	struct v4l2_bt_timings bt;
	int status = device_get_timings(job->device, &bt) ?: run_tune(job, options);

	if (!status && !(options->steps & STEP_CLOCK) &&
	    timings_htotal(&bt) == timings_htotal(&outcome->after.bt))
		keep_unmeasured(&outcome->result.source, &old, options->steps);
	return status;
}

/* A phase that wraps around moves the picture by a clock, which is no loss. */
static bool shows_all_of(const struct section *fresh, const struct section *old)
{
	struct window window = timings_field(&fresh->settings.bt);

	if (!old->source.lit.width ||
	    timings_htotal(&fresh->settings.bt) != timings_htotal(&old->settings.bt))
		return true;
	window.left--;
	window.width += 2;
	return window_holds(&window, &old->source.lit);
}

static bool is_better(const struct section *fresh, const struct section *old)
{
	unsigned int is = fresh->source.uncertain & UNCERTAIN_RASTER;
	unsigned int was = old->source.uncertain & UNCERTAIN_RASTER;

	return is != was && !(is & ~was) && shows_all_of(fresh, old);
}

int learn_source(struct job *job)
{
	const struct section *old;
	struct section fresh;
	int status = run_tune(job, &job->options->tune);

	if (status)
		return status;
	fresh = learn_section(job->outcome);
	old = profile_same_source(&job->profile, &fresh);
	/* The section was this source's after all, and it stands for many pictures. */
	if (old && section_likeness(old, &job->outcome->result.signal) == SAME &&
	    !is_better(&fresh, old)) {
		job->outcome->result.notes = 0;
		return recall_apply(job, old);
	}
	job->outcome->phase_checked = true;
	job->worth_saving = true;
	return OK;
}

static struct tune_options silent(const struct job *job, unsigned int steps)
{
	struct tune_options options = job->options->tune;

	options.steps &= steps;
	options.progress = NULL;
	return options;
}

/* Two computers in the same mode, or two cables, differ only in what a picture shows. */
static bool phase_has_moved(const struct outcome *outcome, const struct section *known)
{
	int moved = outcome->after.value[CTL_PHASE] - known->settings.value[CTL_PHASE];

	moved = abs(imod(moved + PHASE_STEPS / 2, PHASE_STEPS) - PHASE_STEPS / 2);
	return timings_htotal(&outcome->after.bt) == timings_htotal(&known->settings.bt) &&
	       !(outcome->result.source.uncertain & UNCERTAIN_PHASE) &&
	       moved > imax(PHASE_TOLERANCE, outcome->result.phase_window / 4);
}

static int tune_again(struct job *job, const struct section *known)
{
	struct tune_options options = silent(job, ALL_STEPS);
	struct outcome *outcome = job->outcome;
	int status = run_tune(job, &options);
	struct section fresh = learn_section(outcome);

	if (status)
		return status;
	job->worth_saving = is_better(&fresh, known) ||
			    (!outcome->phase_checked && phase_has_moved(outcome, known));
	outcome->phase_checked = true;
	return OK;
}

static int check_phase(struct job *job, const struct section *known)
{
	struct tune_options options = silent(job, STEP_PHASE);
	struct outcome *outcome = job->outcome;
	int status = run_tune(job, &options);

	if (!status && phase_has_moved(outcome, known))
		return tune_again(job, known);
	outcome->phase_checked = !status && !(outcome->result.source.uncertain & UNCERTAIN_PHASE);
	return status;
}

/* The first reviews, and then ever fewer: a whole run is long, and may never do better. */
static bool is_turn_to_tune(int reviews)
{
	return !(reviews & (reviews - 1));
}

/* Gives OK with nothing worth saving if the picture had nothing to offer. */
static int discard(struct job *job, const struct tune_result *known, int status)
{
	if (job->worth_saving || (status && status != ERR_PICTURE && status != ERR_SIGNAL))
		return status;
	job->outcome->result = *known;
	return settings_update(job->device, &job->outcome->before);
}

int learn_more(struct job *job, const struct section *known, enum clock_fit fit)
{
	struct tune_options options = silent(job, STEP_POSITION | STEP_LEVELS);
	struct tune_result old = job->outcome->result;
	bool may_tune = job->options->tune.steps == ALL_STEPS &&
			is_turn_to_tune(job->request.reviews);
	int status = OK;

	if (may_tune && known->source.uncertain & UNCERTAIN_RASTER)
		status = discard(job, &old, tune_again(job, known));
	else if (may_tune && fit == CLOCK_FITS && !job->outcome->phase_checked)
		status = discard(job, &old, check_phase(job, known));
	if (status || job->worth_saving || !options.steps)
		return status;
	if (!(known->source.uncertain & (UNCERTAIN_WINDOW | UNCERTAIN_LEVELS)) &&
	    job->request.reviews % SURE_REVIEWS)
		return OK;

	status = tune_refine(job->device, &options, &job->outcome->result.source,
			     &job->worth_saving, job->error);
	job->worth_saving &= !status;
	return discard(job, &old, status);
}
