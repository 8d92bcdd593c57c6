// SPDX-License-Identifier: GPL-2.0
/* The driver's controls. They are found by name, which also tells this driver from others. */
#include <ctype.h>
#include <string.h>

#include "controls.h"

const struct control_info control_info[CONTROLS] = {
	[CTL_PHASE]		= { "sampling_phase", 0, 31, 0 },
	[CTL_RED_GAIN]		= { "red_gain", 0, 255, 0 },
	[CTL_GREEN_GAIN]	= { "green_gain", 0, 255, 0 },
	[CTL_BLUE_GAIN]		= { "blue_gain", 0, 255, 0 },
	[CTL_RED_OFFSET]	= { "red_offset", -63, 63, 0 },
	[CTL_GREEN_OFFSET]	= { "green_offset", -63, 63, 0 },
	[CTL_BLUE_OFFSET]	= { "blue_offset", -63, 63, 0 },
	[CTL_BRIGHTNESS]	= { "brightness", -63, 63, 0 },
	[CTL_CONTRAST]		= { "contrast", 0, 255, 0 },
	[CTL_ENCODING]		= { "input_encoding", 0, 2, 0 },
	[CTL_PLL_AUTO]		= { "pll_auto", 0, 1, 0 },
	[CTL_PLL_DIVIDER]	= { "pll_divider", 222, 4096, CTL_PLL_AUTO },
	[CTL_PLL_VCO_RANGE]	= { "pll_vco_range", 0, 3, CTL_PLL_AUTO },
	[CTL_PLL_CHARGE_PUMP]	= { "pll_charge_pump", 0, 7, CTL_PLL_AUTO },
	[CTL_CLAMP_AUTO]	= { "clamp_auto", 0, 1, 0 },
	[CTL_CLAMP_PLACEMENT]	= { "clamp_placement", 1, 255, CTL_CLAMP_AUTO },
	[CTL_CLAMP_DURATION]	= { "clamp_duration", 1, 255, CTL_CLAMP_AUTO },
	[CTL_LINES]		= { .name = "measured_lines" },
	[CTL_VSYNC_PERIOD]	= { .name = "measured_vsync_period" },
	[CTL_SYNC]		= { .name = "measured_sync" },
	[CTL_HSYNC_POSITIVE]	= { .name = "measured_hsync_positive" },
	[CTL_VSYNC_POSITIVE]	= { .name = "measured_vsync_positive" },
};

void normalise_name(const char *text, size_t length, char *name, size_t size)
{
	bool gap = false;
	size_t used = 0;

	for (size_t i = 0; i < length && text[i] && used + 2 < size; i++) {
		if (!isalnum((unsigned char)text[i])) {
			gap = used > 0;
			continue;
		}
		if (gap)
			name[used++] = '_';
		name[used++] = tolower((unsigned char)text[i]);
		gap = false;
	}
	name[used] = '\0';
}

enum control control_named(const char *name)
{
	enum control control = 0;

	while (control < CONTROLS && strcmp(name, control_info[control].name))
		control++;
	return control;
}

bool settings_in_force(const struct settings *settings, enum control control)
{
	enum control automatic = control_info[control].automatic;

	return settings->present & BIT(control) && !(automatic && settings->value[automatic]);
}

bool settings_equal(const struct settings *a, const struct settings *b)
{
	for (enum control control = 0; control < SETTINGS; control++)
		if (settings_in_force(a, control) && a->value[control] != b->value[control])
			return false;
	return timings_equal(&a->bt, &b->bt);
}

void settings_put(struct settings *settings, enum control control, int value)
{
	settings->value[control] = value;
	settings->present |= BIT(control);
}
