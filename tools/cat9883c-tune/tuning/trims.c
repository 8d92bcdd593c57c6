// SPDX-License-Identifier: GPL-2.0
/* Gain and offset as the device's controls. */
#include "settings.h"
#include "tuner.h"

#define GREEN	1

const struct trim open_trims[MAX_CHANNELS] = {
	{ OPEN_GAIN, OPEN_OFFSET }, { OPEN_GAIN, OPEN_OFFSET }, { OPEN_GAIN, OPEN_OFFSET },
};

/*
 * Luma alone gives one trim. Its gain suits every channel, but on component
 * video, which comes with sync on green, an offset in red or blue is a tint.
 */
void trims_put(const struct tuner *tuner, const struct trim *trim, int count,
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

int trims_set(struct tuner *tuner, const struct trim *trim, int count)
{
	struct settings settings = { 0 };

	trims_put(tuner, trim, count, &settings);
	return settings_write_controls(tuner->device, &settings);
}

int trims_open(struct tuner *tuner)
{
	return trims_set(tuner, open_trims, 1);
}
