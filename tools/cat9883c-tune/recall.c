// SPDX-License-Identifier: GPL-2.0
/* Choosing settings that are known already, and checking that they are this source's. */
#include <string.h>

#include "detect.h"
#include "recall.h"
#include "settings.h"

#define RATE_READINGS	3
/* The driver measures ten times a second. */
#define READING_MS	110

/* A modeline lacks the flags of a standard mode, so take the driver's entry if there is one. */
static void prefer_listed(struct device *device, struct v4l2_bt_timings *bt)
{
	char wanted[MODELINE_SIZE], listed[MODELINE_SIZE];
	struct v4l2_bt_timings entry;

	modeline_format(bt, wanted);
	for (int i = 0; device_listed_timings(device, i, &entry); i++) {
		if (!strcmp(modeline_format(&entry, listed), wanted)) {
			entry.flags |= bt->flags & V4L2_DV_FL_IS_CE_VIDEO;
			*bt = entry;
			return;
		}
	}
}

static void make_usable(struct device *device, struct section *section)
{
	int factor = timings_oversample(&section->settings.bt, device_limits(device)->min_clock);
	struct source_info *source = &section->source;

	if (factor > 1) {
		source->oversampling = imax(source->oversampling, 1) * factor;
		source->lit.left *= factor;
		source->lit.width *= factor;
	}
	prefer_listed(device, &section->settings.bt);
}

static bool same_raster(const struct v4l2_bt_timings *a, const struct v4l2_bt_timings *b)
{
	return timings_htotal(a) == timings_htotal(b) && timings_vtotal(a) == timings_vtotal(b);
}

int recall_apply(struct job *job, const struct section *section)
{
	struct outcome *outcome = job->outcome;
	struct section usable = *section;

	make_usable(job->device, &usable);
	outcome->result.source = usable.source;
	memcpy(outcome->loaded, section->name, NAME_SIZE);
	if (job->request.access >= ACCESS_TIMINGS)
		return settings_write(job->device, &usable.settings);

	/* Controls can change under a running capture, and are right if the raster is. */
	outcome->timings_wait = !timings_equal(&usable.settings.bt, &outcome->before.bt);
	if (outcome->timings_wait &&
	    (!job->options->follow || !same_raster(&usable.settings.bt, &outcome->before.bt)))
		return device_busy_failure(job->device);
	return settings_write_controls(job->device, &usable.settings);
}

int recall_verify(struct job *job, enum clock_fit *fit)
{
	int status = OK;

	*fit = CLOCK_UNKNOWN;
	if (job->request.access == ACCESS_FRAMES)
		status = tune_verify(job->device, job->outcome->result.source.oversampling, fit,
				     job->error);
	if (status != ERR_SIGNAL && status != ERR_PICTURE && status != ERR_DEVICE)
		return status;
	/* Settings are of use on a host whose frames cannot be read here, too. */
	*fit = CLOCK_UNKNOWN;
	return OK;
}

static int read_signal(struct job *job)
{
	return detect_wait(job->device, &job->outcome->result.signal, &job->answer, job->error);
}

/* For settings that may be applied before the source is switched on. */
static int read_signal_if_any(struct job *job)
{
	int status = read_signal(job);

	if (status != ERR_SIGNAL)
		return status;
	job->outcome->result.signal = (struct signal){ .sync = SYNC_NONE };
	return OK;
}

static int measure_signal(struct job *job)
{
	struct signal *signal = &job->outcome->result.signal;
	int status = read_signal(job);

	if (status || job->request.access < ACCESS_FRAMES || (signal->lines && signal->rate))
		return status;
	job->rate_is_rough = !signal->rate;
	status = detect_complete(job->device, signal, job->error);
	/* What the driver knows may be enough to pick a section. */
	if (status && status != ERR_SIGNAL)
		return status;
	return settings_write(job->device, &job->outcome->before);
}

/* One late interrupt must not make a known source pass for another. */
static int repeat_rate(struct job *job)
{
	struct signal *signal = &job->outcome->result.signal, again = { 0 };
	double rate[RATE_READINGS] = { signal->rate };
	int status = OK;

	for (int i = 1; i < RATE_READINGS && !status; i++) {
		status = device_sleep(job->device, READING_MS) ?: detect_read(job->device, &again);
		rate[i] = again.rate ?: signal->rate;
	}
	signal->rate = median(rate, RATE_READINGS);
	return status;
}

static bool has_same_rate(const struct job *job, const struct section *section)
{
	return job->rate_is_rough ||
	       section_likeness(section, &job->outcome->result.signal) == SAME;
}

static int list_sections(struct job *job, const struct section **matches, int *count)
{
	const struct signal *signal = &job->outcome->result.signal;
	int status = OK;

	*count = profile_match(&job->profile, signal, matches, MAX_MATCHES);
	if (*count && !has_same_rate(job, matches[0])) {
		status = repeat_rate(job);
		*count = profile_match(&job->profile, signal, matches, MAX_MATCHES);
	}
	/* Among look-alikes, the raster in force stays until a picture shows it to be wrong. */
	for (int i = 0; i < *count; i++) {
		struct section usable = *matches[i];
		const struct section *first = matches[0];

		make_usable(job->device, &usable);
		if (!matches[i]->rate || !has_same_rate(job, matches[i]) ||
		    !same_raster(&usable.settings.bt, &job->outcome->before.bt))
			continue;
		matches[0] = matches[i];
		matches[i] = first;
		break;
	}
	return status;
}

/* The same rate is proof enough unless the picture contradicts it. A similar one is not. */
static int try_section(struct job *job, const struct section *section, enum clock_fit *fit)
{
	bool same = has_same_rate(job, section);
	int status;

	*fit = CLOCK_UNKNOWN;
	if (!same && job->request.access < ACCESS_FRAMES)
		return OK;
	status = recall_apply(job, section);
	/* An application that starts during the check gets the likely settings. */
	if (!status && same)
		status = device_publish(job->device);
	status = status ?: recall_verify(job, fit);
	if (same && *fit == CLOCK_UNKNOWN)
		*fit = CLOCK_FITS;
	return status;
}

static int no_section(struct job *job, const struct section *nearest, enum clock_fit fit)
{
	const struct signal *signal = &job->outcome->result.signal;
	char why[NAME_SIZE + 64] = "";

	if (nearest && fit == CLOCK_WRONG)
		snprintf(why, sizeof(why), ": the picture does not have the pixel clock of [%s]",
			 nearest->name);
	else if (nearest)
		snprintf(why, sizeof(why), ": [%s] is for %.2f Hz", nearest->name, nearest->rate);
	return fail(job->error, ERR_NO_SECTION,
		    "%s has no section for this source (%d lines, %.2f Hz, %s sync)%s; %s",
		    job->options->load, signal->lines, signal->rate, sync_names[signal->sync], why,
		    device_has_frames(job->device) ?
		    "tune it with --save, or pick one with --name" :
		    "set it with --machine or --modeline");
}

static int recall_matching(struct job *job)
{
	const struct section *matches[MAX_MATCHES];
	struct outcome *outcome = job->outcome;
	enum clock_fit fit = CLOCK_UNKNOWN;
	int count = 0, status = measure_signal(job) ?: list_sections(job, matches, &count);

	for (int i = 0; i < count && !status && fit != CLOCK_FITS; i++)
		status = try_section(job, matches[i], &fit);
	if (status || fit == CLOCK_FITS)
		return status;

	if (*outcome->loaded)
		status = settings_write(job->device, &outcome->before) ?:
			 device_publish(job->device);
	*outcome->loaded = '\0';
	outcome->result.source = (struct source_info){ 0 };
	return status ?: no_section(job, count ? matches[count - 1] : NULL, fit);
}

/* Only lines and rate count: the digitiser finds the syncs and their polarities by itself. */
static bool can_fit(const struct v4l2_bt_timings *bt, const struct signal *signal)
{
	struct signal raster = { .lines = signal->lines, .rate = signal->rate };

	return timings_fit(bt, &raster);
}

static int recall_named(struct job *job, const struct section *section)
{
	const struct v4l2_bt_timings *bt = &section->settings.bt;
	struct tune_result *result = &job->outcome->result;
	const struct signal *signal = &result->signal;
	enum clock_fit fit = CLOCK_UNKNOWN;
	int status = read_signal_if_any(job);

	if (!status && !can_fit(bt, signal))
		return fail(job->error, ERR_NO_SECTION,
			    "[%s] is for %g lines at %.2f Hz, and cannot fit this source (%d lines, %.2f Hz)",
			    section->name, timings_lines(bt), timings_rate(bt), signal->lines,
			    signal->rate);
	status = status ?: recall_apply(job, section);
	if (!status && signal->sync != SYNC_NONE)
		status = recall_verify(job, &fit);
	if (status || fit != CLOCK_WRONG)
		return status;
	if (section_likeness(section, signal) != SAME)
		return fail(job->error, ERR_NO_SECTION,
			    "[%s] cannot fit this source: it has other syncs (%.2f Hz) and another pixel clock",
			    section->name, signal->rate);
	/* The same machine may be about to change its mode, or be sampled so on purpose. */
	result->source.uncertain |= UNCERTAIN_CLOCK;
	result->note[result->notes++] = "the picture does not have this section's pixel clock";
	return OK;
}

int recall_section(struct job *job)
{
	const struct options *options = job->options;
	const struct section *section;

	if (!options->name)
		return recall_matching(job);
	section = profile_named(&job->profile, options->name);
	if (!section)
		return fail(job->error, ERR_NO_SECTION, "%s has no section [%s]", options->load,
			    options->name);
	return recall_named(job, section);
}

int recall_machine(struct job *job)
{
	const struct signal *signal = &job->outcome->result.signal;
	const struct options *options = job->options;
	struct section section = { 0 };

	settings_put(&section.settings, CTL_PLL_AUTO, 1);
	settings_put(&section.settings, CTL_CLAMP_AUTO, 1);
	return read_signal_if_any(job) ?:
	       machines_timings(options->tune.machines, options->machine,
				signal->sync == SYNC_NONE ? NULL : signal,
				device_limits(job->device)->min_clock, &section.settings.bt,
				&section.source, job->error) ?:
	       recall_apply(job, &section);
}

int recall_modeline(struct job *job)
{
	struct section section = { .settings.bt = job->options->mode };

	settings_put(&section.settings, CTL_PLL_AUTO, 1);
	return recall_apply(job, &section);
}

int recall_answer(struct job *job)
{
	const struct signal *signal = &job->outcome->result.signal;
	const struct options *options = job->options;
	bool chosen = !options->follow && (options->load || options->machine);
	struct section section = { 0 };
	struct v4l2_bt_timings bt;
	int status = read_signal(job) ?: device_get_timings(job->device, &bt);

	if (status)
		return status;
	/* The bus format follows a new kind of sync only when timings are set. */
	if (job->answer.pixelclock && !chosen ? timings_equal(&bt, &job->answer) :
						can_fit(&bt, signal))
		return job->request.access < ACCESS_TIMINGS ? OK :
		       device_set_timings(job->device, &bt);
	if (!job->answer.pixelclock)
		return fail(job->error, ERR_SIGNAL,
			    "the timings do not fit the source (%d lines, %.2f Hz), and it is in no list; tune it, or set it with --machine or --modeline",
			    signal->lines, signal->rate);
	section.settings.bt = job->answer;
	settings_put(&section.settings, CTL_PLL_AUTO, 1);
	settings_put(&section.settings, CTL_CLAMP_AUTO, 1);
	return recall_apply(job, &section);
}

static int check_in_force(struct job *job, const struct section *section, bool *is_right)
{
	enum clock_fit fit = CLOCK_WRONG;
	int status = read_signal(job);

	if (!status && section_likeness(section, &job->outcome->result.signal) == SAME)
		status = recall_verify(job, &fit);
	*is_right = fit != CLOCK_WRONG;
	return status;
}

int recall_service(struct job *job, bool *is_right)
{
	char name[DEVICE_NAME_SIZE], path[PATH_MAX];
	struct profile profile;
	struct error ignored;
	int status = OK;

	device_name(job->device, name);
	profile_state_path(name, path);
	if (profile_load(&profile, path, true, &ignored))
		profile.count = 0;
	for (int i = 0; i < profile.count; i++) {
		struct section section = profile.section[i];

		make_usable(job->device, &section);
		if (!timings_equal(&section.settings.bt, &job->outcome->before.bt))
			continue;
		job->outcome->result.source = section.source;
		if (is_right && settings_equal(&section.settings, &job->outcome->before))
			status = check_in_force(job, &section, is_right);
		break;
	}
	profile_free(&profile);
	return status;
}
