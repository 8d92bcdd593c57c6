/* SPDX-License-Identifier: GPL-2.0 */
/* The state that the steps of tuning share. */
#ifndef TUNE_TUNER_H
#define TUNE_TUNER_H

#include "clock.h"
#include "levels.h"
#include "modes.h"
#include "phase.h"
#include "tune.h"

#define SHOW_DETAIL	"show a still picture with sharp detail from side to side, such as a screen full of text"

struct tuner {
	struct device *device;
	const struct tune_options *options;
	struct tune_result *result;
	struct error *error;
	struct signal signal;
	struct modes modes;
	struct settings wanted;		/* the user's, then the result */
	struct v4l2_bt_timings users;	/* zeroed unless they fit and are in no list */
	struct v4l2_bt_timings survey;	/* in force while measuring */
	bool trilevel;
	bool coarse;			/* no detail is a single pixel wide */
	bool clock_proven;
	bool rate_assumed;		/* from the timings, for want of a measurement */
	int oversampling;
	int phase;
	int channels;
	struct rows rows;
	struct sweep sweep;
};

__printf(3, 4) void tuner_progress(struct tuner *tuner, const char *step, const char *format, ...);
void tuner_note(struct tuner *tuner, const char *note);
int tuner_capture(struct tuner *tuner, struct frame *frame);
void tuner_set_clock(const struct tuner *tuner, struct v4l2_bt_timings *bt);

/* survey.c: capturing the whole raster, blanking included */
int survey_max_total(const struct tuner *tuner);
int survey_start(struct tuner *tuner, const struct v4l2_bt_timings *mode, int htotal);
int survey_clamp(struct tuner *tuner, struct settings *settings);
int survey_first_frame(struct tuner *tuner, struct frame *frame);
int survey_phase(struct tuner *tuner, int phase);
int survey_outline(struct tuner *tuner, const struct frame *frame, struct outline *outline);
int survey_edges(struct tuner *tuner, int htotal, struct edges *edges);

/* step_*.c */
int step_mode(struct tuner *tuner);
int step_clock(struct tuner *tuner);
int step_phase(struct tuner *tuner, int *better_total);
int step_position(struct tuner *tuner);
int step_levels(struct tuner *tuner);

/* Neutral brightness and contrast, and a range in which nothing clips. */
int open_levels(struct tuner *tuner);

#endif
