/* SPDX-License-Identifier: GPL-2.0 */
/* The driver's controls, and a set of their values. No I/O. */
#ifndef TUNE_CONTROLS_H
#define TUNE_CONTROLS_H

#include "timings.h"

/* Settings come first, each automatic switch before the values that it overrides. */
enum control {
	CTL_PHASE,
	CTL_RED_GAIN,
	CTL_GREEN_GAIN,
	CTL_BLUE_GAIN,
	CTL_RED_OFFSET,
	CTL_GREEN_OFFSET,
	CTL_BLUE_OFFSET,
	CTL_BRIGHTNESS,
	CTL_CONTRAST,
	CTL_ENCODING,
	CTL_PLL_AUTO,
	CTL_PLL_DIVIDER,
	CTL_PLL_VCO_RANGE,
	CTL_PLL_CHARGE_PUMP,
	CTL_CLAMP_AUTO,
	CTL_CLAMP_PLACEMENT,
	CTL_CLAMP_DURATION,
	SETTINGS,
	CTL_LINES = SETTINGS,
	CTL_VSYNC_PERIOD,
	CTL_SYNC,
	CTL_HSYNC_POSITIVE,
	CTL_VSYNC_POSITIVE,
	CONTROLS
};

enum encoding { ENCODING_AUTO, ENCODING_RGB, ENCODING_YPBPR };

struct control_info {
	const char *name;	/* as v4l2-ctl spells it */
	int min, max;
	enum control automatic;	/* the switch that overrides it; 0 for none */
};

extern const struct control_info control_info[CONTROLS];

struct settings {
	struct v4l2_bt_timings bt;
	int value[SETTINGS];
	unsigned int present;	/* a bit for each valid value */
};

/* Lower case, with one underscore for each run of anything but letters and digits. */
void normalise_name(const char *text, size_t length, char *name, size_t size);

/* Returns CONTROLS for an unknown name. */
enum control control_named(const char *name);

/* Whether the value is there and no automatic switch overrides it. */
bool settings_in_force(const struct settings *settings, enum control control);

/* Whether the timings are equal, and every control that @a has in force. */
bool settings_equal(const struct settings *a, const struct settings *b);

void settings_put(struct settings *settings, enum control control, int value);

#endif
