// SPDX-License-Identifier: GPL-2.0
/* Step 5: black to code 0 and white to code 255. */
#include "settings.h"
#include "tuner.h"

#define GREEN		1
#define USUAL_NOISE	1.0

/* Clipped levels cannot be measured, so the last measurement stops short of the ends. */
static const struct levels near_ends = { 12, 243 };
static const struct levels ends = { 0, 255 };
static const struct trim open_trim = { OPEN_GAIN, OPEN_OFFSET };

/*
 * Luma alone gives one trim. Its gain suits every channel, but on component
 * video, which comes with sync on green, an offset in red or blue is a tint.
 */
static void put_trims(const struct tuner *tuner, const struct trim *trim, int count,
		      struct settings *settings)
{
	bool component = tuner->channels == 1 && tuner->signal.sync == SYNC_GREEN;

	for (int c = 0; c < MAX_CHANNELS; c++) {
		settings_put(settings, CTL_RED_GAIN + c, trim[c % count].gain);
		settings_put(settings, CTL_RED_OFFSET + c,
			     component && c != GREEN ? 0 : trim[c % count].offset);
	}
	settings_put(settings, CTL_BRIGHTNESS, device_default(tuner->device, CTL_BRIGHTNESS));
	settings_put(settings, CTL_CONTRAST, device_default(tuner->device, CTL_CONTRAST));
}

static int set_trims(struct tuner *tuner, const struct trim *trim, int count)
{
	struct settings settings = { 0 };

	put_trims(tuner, trim, count, &settings);
	return settings_write_controls(tuner->device, &settings);
}

int open_levels(struct tuner *tuner)
{
	return set_trims(tuner, &open_trim, 1);
}

static int measure(struct tuner *tuner, struct levels *seen, bool *found)
{
	double noise = tuner->sweep.at[0].data ? tuner->sweep.noise : USUAL_NOISE;
	struct frame frame;
	int status = tuner_capture(tuner, &frame);

	*found = !status;
	for (int c = 0; *found && c < frame.channels; c++)
		*found = levels_measure(&frame, c, noise, &seen[c]);
	return status;
}

static int lacks_levels(struct tuner *tuner)
{
	if (tuner->options->steps == STEP_LEVELS)
		return fail(tuner->error, ERR_PICTURE,
			    "the picture lacks black or white; show one with both, such as white text on black");
	tuner_note(tuner,
		   "the levels are unchanged, because the picture lacks black or white; show one with both, such as white text on black");
	return OK;
}

int step_levels(struct tuner *tuner)
{
	struct levels seen[MAX_CHANNELS];
	struct trim trim[MAX_CHANNELS];
	double swing[MAX_CHANNELS];
	bool found = false;
	int status = settings_write(tuner->device, &tuner->wanted) ?: open_levels(tuner) ?:
		     measure(tuner, seen, &found);
	int channels = tuner->channels;

	if (status || !found || !levels_plausible(seen, channels, open_trim))
		return status ?: lacks_levels(tuner);
	for (int c = 0; c < channels; c++)
		trim[c] = levels_solve(&seen[c], open_trim, &near_ends, OPEN_GAIN);

	status = set_trims(tuner, trim, channels) ?: measure(tuner, seen, &found);
	if (status || !found)
		return status ?: lacks_levels(tuner);
	for (int c = 0; c < channels; c++) {
		swing[c] = levels_swing(&seen[c], trim[c]);
		trim[c] = levels_solve(&seen[c], trim[c], &ends,
				       tuner->wanted.value[CTL_RED_GAIN + c]);
	}
	put_trims(tuner, trim, channels, &tuner->wanted);

	if (channels == 1)
		tuner_progress(tuner, "levels", "black to white is %.0f mV", swing[0]);
	else
		tuner_progress(tuner, "levels", "black to white is %.0f, %.0f and %.0f mV",
			       swing[0], swing[1], swing[2]);
	return OK;
}
