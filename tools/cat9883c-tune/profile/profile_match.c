// SPDX-License-Identifier: GPL-2.0
/* Which sections of a profile belong to a signal. */
#include <math.h>

#include "profile.h"

/* One crystal, measured twice. */
#define SAME_RATE	0.0004
/* A ceramic resonator that has warmed up, or a rate that was taken from timestamps. */
#define SIMILAR_RATE	0.003
#define MAX_TV_LINES	330

/* Relative, and without what the rounding of the section's rate explains. */
static double rate_error(const struct section *section, const struct signal *signal)
{
	double expected = section->rate ?: timings_rate(&section->settings.bt);

	return signal->rate ? fmax(fabs(expected - signal->rate) - section->rate_rounding, 0) /
			      signal->rate : 0;
}

/* A console that turns interlace on or off keeps its pixels, and changes by half a line. */
static bool is_other_scan(const struct section *section, const struct signal *signal)
{
	double lines = timings_lines(&section->settings.bt);

	return lines < MAX_TV_LINES && fabs(rate_error(section, signal) * lines - 0.5) < 0.1;
}

enum likeness section_likeness(const struct section *section, const struct signal *signal)
{
	if (!timings_fit(&section->settings.bt, signal) ||
	    (section->sync && section->sync != signal->sync))
		return UNLIKE;
	if (!section->rate || rate_error(section, signal) <= SAME_RATE)
		return SAME;
	if (fabs(section->rate / signal->rate - 1) > SIMILAR_RATE || is_other_scan(section, signal))
		return UNLIKE;
	return SIMILAR;
}

/* Rates that cannot be told apart cost the same, so that a proven clock decides among them. */
static double cost(const struct section *section, const struct signal *signal)
{
	double lines = timings_lines(&section->settings.bt);

	return fmax(rate_error(section, signal), SAME_RATE) +
	       (signal->lines ? fabs(lines / signal->lines - 1) / 8 : 0) +
	       (section->source.uncertain & UNCERTAIN_CLOCK ? SAME_RATE : 0);
}

int profile_match(const struct profile *profile, const struct signal *signal,
		  const struct section **matches, int room)
{
	int count = 0;

	for (int i = 0; i < profile->count; i++) {
		const struct section *section = &profile->section[i];
		int at = count;

		if (section_likeness(section, signal) == UNLIKE)
			continue;
		for (; at && cost(section, signal) < cost(matches[at - 1], signal); at--)
			if (at < room)
				matches[at] = matches[at - 1];
		if (at < room)
			matches[at] = section;
		count = imin(count + 1, room);
	}
	return count;
}

/* A modeline that people write has the source's pixels, and a saved one has the samples. */
static bool same_pixels(const struct section *old, const struct section *fresh)
{
	int was = timings_htotal(&old->settings.bt), is = timings_htotal(&fresh->settings.bt);

	return old->settings.bt.interlaced == fresh->settings.bt.interlaced &&
	       (was == is || (!old->source.oversampling && was * fresh->source.oversampling == is));
}

const struct section *profile_same_source(const struct profile *profile,
					  const struct section *fresh)
{
	const struct v4l2_bt_timings *bt = &fresh->settings.bt;
	struct signal signal = {
		.sync = fresh->sync,
		.polarities = bt->polarities,
		.lines = lround(timings_lines(bt)),
		.rate = fresh->rate ?: timings_rate(bt),
	};
	const struct section *matches[MAX_MATCHES];
	int count = profile_match(profile, &signal, matches, MAX_MATCHES);

	for (int i = 0; i < count; i++)
		if (same_pixels(matches[i], fresh))
			return matches[i];
	return NULL;
}
