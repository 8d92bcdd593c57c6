// SPDX-License-Identifier: GPL-2.0
/* Loading, tuning, delivering and saving, in that order, and what is left after a failure. */
#include <math.h>
#include <string.h>

#include "detect.h"
#include "learn.h"
#include "recall.h"
#include "settings.h"
#include "snapshot.h"

/* 59.94 against 60 Hz is within this, and an NES against an Amiga is not. */
#define CLOSE_RATE	0.0012

/* Whether a picture is all that was asked for, so that any good way to it will do. */
static bool wants_only_picture(const struct options *options)
{
	return options_want_picture(options) && !options->steps_given && !options->save &&
	       options->tune.steps;
}

static int run_once(struct job *job)
{
	const struct options *options = job->options;
	bool is_right = false;
	int status;

	if (options->load)
		status = recall_section(job);
	else if (options->machine)
		status = recall_machine(job);
	else if (options->mode.pixelclock)
		status = recall_modeline(job);
	else
		status = recall_service(job, wants_only_picture(options) ? &is_right : NULL);
	if (status || is_right)
		return status;

	job->worth_saving = true;
	if (options->tune.steps)
		return learn_steps(job);
	if (options_want_picture(options) && !options->mode.pixelclock)
		return recall_answer(job);
	if (options->save && !job->outcome->result.signal.rate)
		return detect_read(job->device, &job->outcome->result.signal);
	return OK;
}

/* Controls that were tuned for one source are worse than the defaults for the next. */
static int reset_controls(struct job *job)
{
	unsigned int steps = job->options->tune.steps;
	struct settings defaults = { 0 };

	for (enum control control = CTL_PHASE; control <= CTL_BLUE_OFFSET; control++)
		if (steps & (control == CTL_PHASE ? STEP_PHASE : STEP_LEVELS))
			settings_put(&defaults, control, device_default(job->device, control));
	settings_put(&defaults, CTL_PLL_AUTO, 1);
	settings_put(&defaults, CTL_CLAMP_AUTO, 1);
	return settings_write_controls(job->device, &defaults);
}

/* Gives applications the best that is known of a new source without a picture. */
static int guess(struct job *job, bool *named)
{
	int status = job->request.stale ? reset_controls(job) : OK;

	if (!status && job->options->machine) {
		status = recall_machine(job);
		*named = !status;
		if (status == ERR_SIGNAL || status == ERR_NO_SECTION || status == ERR_USAGE)
			status = OK;
	}
	if (!status && !*named)
		status = recall_answer(job);
	if (status == ERR_SIGNAL)
		status = OK;
	return status ?: settings_read(job->device, &job->fallback) ?: device_publish(job->device);
}

static int follow_source(struct job *job)
{
	int status = job->options->load ? recall_section(job) : ERR_NO_SECTION;
	struct error unknown = *job->error;
	bool named = false;

	if (status != ERR_NO_SECTION)
		return status;
	status = guess(job, &named);
	if (status || (named && job->request.access < ACCESS_FRAMES))
		return status;
	if (job->options->tune.steps && device_has_frames(job->device))
		return learn_source(job);
	if (named || !job->options->load)
		return OK;
	*job->error = unknown;
	return ERR_NO_SECTION;
}

static int start_over(struct job *job)
{
	struct outcome *outcome = job->outcome;
	int status = follow_source(job) ?: settings_read(job->device, &outcome->after);

	outcome->unchanged = !status && !job->worth_saving &&
			     settings_equal(&outcome->after, &outcome->before);
	return status;
}

static int review(struct job *job)
{
	const struct outcome *last = job->request.review;
	struct section known = learn_section(last);
	struct outcome *outcome = job->outcome;
	enum clock_fit fit = CLOCK_UNKNOWN;
	int status = OK;

	/* A converter or an application may have answered the same event a moment later. */
	if (!job->request.reviews && !timings_equal(&outcome->before.bt, &known.settings.bt))
		return start_over(job);

	outcome->result = last->result;
	outcome->result.notes = 0;
	outcome->phase_checked = last->phase_checked;
	/* A clock that somebody has set since is theirs. */
	if (timings_htotal(&outcome->before.bt) == timings_htotal(&known.settings.bt))
		status = recall_verify(job, &fit);
	if (!status && fit == CLOCK_WRONG)
		return start_over(job);

	/* So is any other setting, and a section that does not say what was seen lit. */
	memcpy(outcome->loaded, *last->saved ? last->saved : last->loaded, NAME_SIZE);
	if (!status && job->request.access == ACCESS_FRAMES && known.source.lit.width &&
	    settings_equal(&known.settings, &outcome->before))
		status = learn_more(job, &known, fit);
	outcome->unchanged = !job->worth_saving;
	return status;
}

static bool fits_closely(const struct v4l2_bt_timings *bt, const struct signal *signal)
{
	return timings_fit(bt, signal) &&
	       (!signal->rate || fabs(timings_rate(bt) / signal->rate - 1) < CLOSE_RATE);
}

/* The previous source's timings are of no use, so a refusal leaves a guess for this one. */
static int fall_back(struct job *job)
{
	struct tune_result *result = &job->outcome->result;
	struct settings *fallback = &job->fallback;
	struct error cause = *job->error;

	if (result->fallback.pixelclock && !timings_equal(&result->fallback, &fallback->bt) &&
	    !fits_closely(&fallback->bt, &result->signal)) {
		fallback->bt = result->fallback;
		settings_put(fallback, CTL_PLL_AUTO, 1);
		settings_put(fallback, CTL_CLAMP_AUTO, 1);
		if (!job->options->dry_run)
			fail(job->error, ERR_PICTURE, "%s; the timings are now a guess, %ux%u",
			     cause.text, fallback->bt.width, fallback->bt.height);
	}
	if (!wants_only_picture(job->options) || !timings_fit(&fallback->bt, &result->signal))
		return ERR_PICTURE;

	job->outcome->refusal = cause;
	*result = (struct tune_result){
		.signal = result->signal,
		.source.uncertain = UNCERTAIN_CLOCK | UNCERTAIN_PHASE | UNCERTAIN_WINDOW |
				    UNCERTAIN_LEVELS,
	};
	return settings_write(job->device, fallback);
}

static int take_snapshot(struct job *job)
{
	struct outcome *outcome = job->outcome;
	const struct signal *before = &outcome->result.signal;
	struct signal after;
	struct shot shot;
	int status = device_capture(job->device, PATIENCE, &shot);

	if (status)
		return status;
	outcome->layout.warning = shot.layout->warning;
	if (before->sync != SYNC_NONE && !detect_read(job->device, &after) &&
	    !signal_same(before, &after))
		outcome->layout.warning = "the source changed, so the picture may be wrong";
	return snapshot_write(job->options->snapshot, shot.layout, shot.buffer,
			      outcome->result.source.oversampling, job->error);
}

static int leave_host(struct job *job)
{
	struct layout *layout = &job->outcome->layout;
	const char *warning = layout->warning;
	int status = OK;

	if (job->options->pipeline)
		status = device_leave_frame(job->device, layout);
	else if (job->request.access == ACCESS_FRAMES && !job->options->dry_run)
		status = device_leave_picture(job->device, layout);
	layout->warning = layout->warning ?: warning;
	return status;
}

static int save(struct job *job)
{
	struct outcome *outcome = job->outcome;
	struct section section = learn_section(outcome);
	const char *name = job->request.review ? outcome->loaded : job->options->name;
	int status;

	snprintf(section.name, NAME_SIZE, "%s", name ?: "");
	status = profile_save(job->options->save, &section, job->error);
	if (status)
		return status;
	memcpy(outcome->saved, section.name, NAME_SIZE);
	if (job->request.review)
		*outcome->loaded = '\0';
	return OK;
}

static int deliver(struct job *job)
{
	const struct options *options = job->options;
	struct outcome *outcome = job->outcome;
	int status = settings_read(job->device, &outcome->after) ?: device_publish(job->device);

	if (status)
		return status;
	if (outcome->unchanged)
		return job->request.host_waits ? leave_host(job) : OK;
	source_describe(options->tune.machines, &outcome->after.bt, &outcome->result.source);
	if (options->snapshot)
		status = take_snapshot(job);
	/* A sleep of no time is the last chance for Ctrl-C. */
	status = status ?: leave_host(job) ?: device_sleep(job->device, 0);
	if (!status && options->save && job->worth_saving && !options->dry_run)
		status = save(job);
	return status;
}

static int claim(struct job *job)
{
	const struct options *options = job->options;
	int status = job->request.access > ACCESS_CONTROLS ? device_claim(job->device) : OK;

	if (!device_has_frames(job->device))
		job->request.access = ACCESS_TIMINGS;
	/* A busy device can still take a profile's controls. */
	if (status != ERR_BUSY || options->tune.steps || options_want_picture(options))
		return status;
	job->request.access = ACCESS_CONTROLS;
	return OK;
}

static int change_or_restore(struct job *job)
{
	const struct options *options = job->options;
	struct outcome *outcome = job->outcome;
	int status = claim(job) ?: settings_read(job->device, &outcome->before);
	bool claimed = job->request.access > ACCESS_CONTROLS;

	if (status)
		return status;
	job->fallback = outcome->before;
	status = job->request.review ? review(job) :
		 options->follow ? follow_source(job) : run_once(job);
	if (status == ERR_PICTURE)
		status = fall_back(job);
	status = status ?: deliver(job);
	if (status == ERR_BUSY && !claimed)
		return status;
	if (status || options->dry_run)
		status = settings_restore(job->device,
					  options->dry_run ? &outcome->before : &job->fallback,
					  claimed, status, job->error);
	return status;
}

int job_run(struct device *device, const struct options *options, const struct request *request,
	    struct outcome *outcome, struct error *error)
{
	struct job job = {
		.device = device, .options = options, .request = *request, .outcome = outcome,
		.error = error,
	};
	int frames = device_frames_used(device), status = OK;

	*outcome = (struct outcome){ .error = error, .unchanged = request->review };
	snprintf(outcome->video, PATH_MAX, "%s", device_video_path(device) ?: "");
	snprintf(outcome->node, PATH_MAX, "%s", device_settings_path(device));
	if (options->load)
		status = profile_load(&job.profile, options->load, options->load == options->save,
				      error);
	status = status ?: change_or_restore(&job);
	device_release(device);
	profile_free(&job.profile);
	outcome->frames = device_frames_used(device) - frames;
	outcome->status = status;
	return status;
}
