// SPDX-License-Identifier: GPL-2.0
/* Loading, setting, tuning and saving, with the old settings back on any failure. */
#include <string.h>

#include "detect.h"
#include "job.h"
#include "settings.h"

struct job {
	struct device *device;
	const struct options *options;
	struct outcome *outcome;
	struct error *error;
	struct profile profile;
	bool claimed;
};

/* A modeline lacks the flags of a standard mode, so take the driver's entry if there is one. */
static struct v4l2_bt_timings usable_timings(struct device *device, struct v4l2_bt_timings bt)
{
	char wanted[MODELINE_SIZE], listed[MODELINE_SIZE];
	struct v4l2_bt_timings entry;

	timings_oversample(&bt, device_limits(device)->min_clock);
	modeline_format(&bt, wanted);
	for (int i = 0; device_listed_timings(device, i, &entry); i++)
		if (!strcmp(modeline_format(&entry, listed), wanted))
			return entry;
	return bt;
}

static int measure_signal(struct job *job)
{
	struct signal *signal = &job->outcome->result.signal;
	struct v4l2_bt_timings found;
	int status = detect_wait(job->device, signal, &found, job->error);

	if (status || !job->claimed || (signal->lines && signal->rate))
		return status;
	status = detect_complete(job->device, signal, job->error);
	/* What the driver knows may be enough to pick a section. */
	if (status && status != ERR_SIGNAL)
		return status;
	return settings_write(job->device, &job->outcome->before);
}

static int find_section(struct job *job, const struct section **section)
{
	const struct options *options = job->options;
	const struct signal *signal = &job->outcome->result.signal;
	int status;

	if (options->name) {
		*section = profile_named(&job->profile, options->name);
		return *section ? OK : fail(job->error, ERR_NO_SECTION, "%s has no section [%s]",
					    options->load, options->name);
	}
	status = measure_signal(job);
	if (status)
		return status;
	*section = profile_match(&job->profile, signal);
	if (*section || options->follow)
		return OK;
	return fail(job->error, ERR_NO_SECTION,
		    "%s has no section for this source (%d lines, %.2f Hz, %s sync); tune it with --save, or pick one with --name",
		    options->load, signal->lines, signal->rate, sync_names[signal->sync]);
}

static int apply(struct job *job, const struct settings *given)
{
	const struct v4l2_bt_timings *now = &job->outcome->before.bt;
	struct settings settings = *given;

	settings.bt = usable_timings(job->device, given->bt);
	if (job->claimed)
		return settings_write(job->device, &settings);

	/* Controls can change under a running capture, and are right if the raster is. */
	job->outcome->timings_wait = !timings_equal(&settings.bt, now);
	if (job->outcome->timings_wait &&
	    (!job->options->follow || timings_htotal(&settings.bt) != timings_htotal(now) ||
	     timings_vtotal(&settings.bt) != timings_vtotal(now)))
		return ERR_BUSY;
	return settings_write_controls(job->device, &settings);
}

static int save(struct job *job)
{
	const struct signal *signal = &job->outcome->result.signal;
	struct section section = { .settings = job->outcome->after };
	int status;

	if (signal->sync != SYNC_NONE && timings_fit(&section.settings.bt, signal)) {
		section.sync = signal->sync;
		section.rate = signal->rate;
	}
	snprintf(section.name, NAME_SIZE, "%s", job->options->name ?: "");
	status = profile_save(job->options->save, &section, job->error);
	if (!status)
		memcpy(job->outcome->saved, section.name, NAME_SIZE);
	return status;
}

static int change(struct job *job)
{
	const struct options *options = job->options;
	struct settings mode = { .bt = options->mode };
	struct outcome *outcome = job->outcome;
	const struct section *section = NULL;
	int status = job->profile.count || (options->load && !options->follow) ?
		     find_section(job, &section) : OK;

	if (!status && section) {
		memcpy(outcome->loaded, section->name, NAME_SIZE);
		status = apply(job, &section->settings);
	}
	if (!status && mode.bt.pixelclock) {
		settings_put(&mode, CTL_PLL_AUTO, 1);
		status = apply(job, &mode);
	}
	if (status || (section && options->follow))
		return status ?: settings_read(job->device, &outcome->after);

	if (options->tune.steps)
		status = job->claimed ? tune(job->device, &options->tune, &outcome->result,
					     job->error) : ERR_BUSY;
	else if (options->save && !section)
		status = detect_read(job->device, &outcome->result.signal);
	/* A sleep of no time is the last chance for Ctrl-C. */
	status = status ?: settings_read(job->device, &outcome->after) ?:
		 device_sleep(job->device, 0);
	return status || !options->save || options->dry_run ? status : save(job);
}

static int change_or_restore(struct job *job, bool guest)
{
	const struct settings *before = &job->outcome->before;
	int status = guest ? fail(job->error, ERR_BUSY, "%s is busy: another program is capturing",
				  job->options->device.video) : device_claim(job->device);
	struct error busy = *job->error;

	job->claimed = !status;
	/* A busy device can still take a profile's controls. */
	if (status && (status != ERR_BUSY || (job->options->tune.steps && !job->options->follow)))
		return status;
	status = settings_read(job->device, &job->outcome->before);
	if (status)
		return status;

	status = change(job);
	if (status == ERR_BUSY && !job->claimed) {
		*job->error = busy;
		return status;
	}
	if (status || job->options->dry_run)
		status = settings_restore(job->device, before, job->claimed, status, job->error);
	return status;
}

int job_run(struct device *device, const struct options *options, bool guest,
	    struct outcome *outcome, struct error *error)
{
	struct job job = {
		.device = device, .options = options, .outcome = outcome, .error = error,
	};
	int frames = device_frames_used(device), status = OK;

	*outcome = (struct outcome){ .error = error };
	if (options->load)
		status = profile_load(&job.profile, options->load, options->load == options->save,
				      error);
	status = status ?: change_or_restore(&job, guest);
	device_release(device);
	profile_free(&job.profile);
	outcome->frames = device_frames_used(device) - frames;
	outcome->status = status;
	return status;
}
