/* SPDX-License-Identifier: GPL-2.0 */
/* The machines file, as Documentation/tune-method.rst describes it. */
#ifndef TUNE_MACHINES_H
#define TUNE_MACHINES_H

#include <stdio.h>

#include "source.h"

#define MACHINE_NAME_SIZE	48
#define MACHINE_LABEL_SIZE	(MACHINE_NAME_SIZE + 32)

/* One mode of a machine. */
struct machine {
	char name[MACHINE_NAME_SIZE];
	int width, height;		/* in dots, and lines of a frame */
	bool interlaced;
	int clocks, dot_clocks;		/* a line has clocks / dot_clocks dots */
	int lines;			/* of a frame */
	double rate;			/* of Vsync, in Hz */
	double clock;			/* dots per second; 0 if the rate is only rough */
	int hsync, hback, vsync, vback;	/* hsync is 0 if the position is unknown */
	bool has_polarities;
	unsigned int polarities;
	struct v4l2_fract aspect;	/* zeroed for what the raster implies */
	bool users;			/* from a file of the user's */
};

struct machines {
	struct machine *mode;
	int count;
};

/* machines_parse.c. Adds the modes in @text, which it cuts up, or none of them. */
int machines_parse(struct machines *machines, char *text, struct error *error);

/* machines_file.c. Adds the modes of one file. */
int machines_read(struct machines *machines, const char *path, struct error *error);

/* Reads @extra_path unless it is NULL, the user's additions and the installed file. */
int machines_load(struct machines *machines, const char *extra_path, struct error *error);
void machines_free(struct machines *machines);

/* machines.c. "Mega Drive, 320x224" */
char *machine_label(const struct machine *machine, char text[MACHINE_LABEL_SIZE]);

/* Appends the label to a list of candidates, unless it is there. */
void machine_add_label(const struct machine *machine, char text[MACHINE_TEXT_SIZE]);

/* Whether the lines and the rate can be those of @signal. */
bool machine_fits(const struct machine *machine, const struct signal *signal);

/*
 * The timings for sampling at @min_clock or above. Returns the samples per dot.
 * @signal gives the rate and polarities where it has them.
 */
int machine_timings(const struct machine *machine, const struct signal *signal, double min_clock,
		    struct v4l2_bt_timings *bt);

void machines_print(FILE *out, const struct machines *machines);

/* identify.c. The timings of the machine called @name, with no picture. @signal may be NULL. */
int machines_timings(const struct machines *machines, const char *name, const struct signal *signal,
		     double min_clock, struct v4l2_bt_timings *bt, struct source_info *source,
		     struct error *error);

/* Fills in the machine, oversampling and pixel aspect that @source lacks, from the timings. */
void source_describe(const struct machines *machines, const struct v4l2_bt_timings *bt,
		     struct source_info *source);

#endif
