// SPDX-License-Identifier: GPL-2.0
/* Reading, writing and restoring a device's settings. */
#include "settings.h"

/* The fault that ended the work may last for a few more transfers. */
#define RESTORE_ATTEMPTS	5

int settings_read(struct device *device, struct settings *settings)
{
	int status = device_get_timings(device, &settings->bt);

	for (enum control control = 0; control < SETTINGS && !status; control++)
		status = device_get(device, control, &settings->value[control]);
	settings->present = BIT(SETTINGS) - 1;
	return status;
}

int settings_write_controls(struct device *device, const struct settings *settings)
{
	int status = OK;

	for (enum control control = 0; control < SETTINGS && !status; control++)
		if (settings_in_force(settings, control))
			status = device_set(device, control, settings->value[control]);
	return status;
}

int settings_write(struct device *device, const struct settings *settings)
{
	return device_set_timings(device, &settings->bt) ?:
	       settings_write_controls(device, settings);
}

int settings_update(struct device *device, const struct settings *settings)
{
	struct settings now;
	int status = settings_read(device, &now);

	return status || settings_equal(settings, &now) ? status : settings_write(device, settings);
}

int settings_restore(struct device *device, const struct settings *settings, bool timings,
		     int status, struct error *error)
{
	struct error cause = *error;
	int restored = ERR_SYSTEM;

	for (int i = 0; i < RESTORE_ATTEMPTS && restored; i++) {
		/* Controls can be put back even if another program has taken the buffers. */
		restored = timings ? device_set_timings(device, &settings->bt) : OK;
		restored = settings_write_controls(device, settings) ?: restored;
	}
	if (!restored) {
		*error = cause;
		return status;
	}
	fail_in(error, restored, "the old settings could not be put back");
	return status ? fail_in(error, restored, "%s; then", cause.text) : restored;
}
