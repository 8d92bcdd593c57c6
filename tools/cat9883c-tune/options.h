/* SPDX-License-Identifier: GPL-2.0 */
/* The command line. */
#ifndef TUNE_OPTIONS_H
#define TUNE_OPTIONS_H

#include "tune.h"

struct options {
	struct device_options device;
	struct tune_options tune;
	bool steps_given;
	const char *load, *save, *check, *snapshot;
	const char *name;		/* of the section, or NULL for the source's */
	const char *machine, *machines_file;
	struct v4l2_bt_timings mode;	/* from --modeline, or zeroed */
	bool follow, remember, pipeline, list, dry_run, json, quiet;
};

int options_parse(struct options *options, int argc, char **argv, struct error *error);

/* Whether the run ends with a picture, or with the means to get one. */
static inline bool options_want_picture(const struct options *options)
{
	return options->snapshot || options->pipeline;
}

#endif
