/* SPDX-License-Identifier: GPL-2.0 */
/* All of a device's settings at once. */
#ifndef TUNE_SETTINGS_H
#define TUNE_SETTINGS_H

#include "device.h"

int settings_read(struct device *device, struct settings *settings);
int settings_write_controls(struct device *device, const struct settings *settings);

/* Timings, then controls. */
int settings_write(struct device *device, const struct settings *settings);

/* The same, unless they are in force already. */
int settings_update(struct device *device, const struct settings *settings);

/*
 * Puts the controls and, if asked, the @timings back after work that ended with
 * @status. Returns the status of both.
 */
int settings_restore(struct device *device, const struct settings *settings, bool timings,
		     int status, struct error *error);

#endif
