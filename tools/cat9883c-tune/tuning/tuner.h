/* SPDX-License-Identifier: GPL-2.0 */
/* The state that the steps of tuning share. */
#ifndef TUNE_TUNER_H
#define TUNE_TUNER_H

#include "levels.h"
#include "phase.h"
#include "total.h"
#include "tune.h"
#include "window.h"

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
	bool video;			/* on green sync, the source is taken for YPbPr */
	bool trilevel;
	bool rate_assumed;		/* from the timings, for want of a measurement */
	int oversampling;
	int phase;
	int lag;			/* clocks from where a pixel is due to its first sample */
	int channels;
	struct rows rows;
	struct sweep sweep;
};

/* A survey's frame with one sample for each of the source's pixels. */
struct view {
	struct frame frame;
	struct raster raster;
	struct outline outline;		/* in the frame */
};

/* tuner.c */
__printf(3, 4) void tuner_progress(struct tuner *tuner, const char *step, const char *format, ...);
void tuner_uncertain(struct tuner *tuner, enum uncertainty what, const char *note);
int tuner_capture(struct tuner *tuner, struct frame *frame);
void tuner_set_clock(const struct tuner *tuner, struct v4l2_bt_timings *bt);

/* Whether the timings decide between RGB and YPbPr. */
bool tuner_guesses_encoding(const struct tuner *tuner);

/* The clocks per line of the wanted settings. */
int tuner_divider(const struct tuner *tuner);

/* The source's pixels per line, at @htotal clocks. */
double tuner_dots(const struct tuner *tuner, int htotal);

/* Sets the lag, given a pixel that starts at @boundary and is first sampled in clock @first. */
void tuner_align(struct tuner *tuner, double boundary, int first);

/* trims.c: gain and offset */
void trims_put(const struct tuner *tuner, const struct trim *trim, int count,
	       struct settings *settings);
int trims_set(struct tuner *tuner, const struct trim *trim, int count);

/* Neutral brightness and contrast, and a range in which nothing clips. */
int trims_open(struct tuner *tuner);
extern const struct trim open_trims[MAX_CHANNELS];

/* survey.c: capturing the whole raster, blanking included */
int survey_max_total(const struct tuner *tuner);
int survey_start(struct tuner *tuner, const struct v4l2_bt_timings *mode, int htotal);
int survey_clamp(struct tuner *tuner, struct settings *settings);
int survey_first_frame(struct tuner *tuner, int phase, struct frame *frame);
int survey_phase(struct tuner *tuner, int phase);
int survey_edges(struct tuner *tuner, int htotal, struct edges *edges);

/* These extend the survey to the last line of @bt, or to the last that the host delivers. */
int survey_cover(struct tuner *tuner, const struct v4l2_bt_timings *bt);
int survey_all_lines(struct tuner *tuner);

int survey_view(struct tuner *tuner, const struct frame *frame, struct view *view);

/* The outline of a view, placed in its raster. */
struct outline survey_lit(const struct tuner *tuner, const struct view *view);

/* Convert a window between the source's dots and clocks. */
struct window survey_dots(const struct tuner *tuner, const struct window *window);
struct window survey_clocks(const struct tuner *tuner, const struct window *window);

/* step_*.c */
int step_mode(struct tuner *tuner);
int step_scan(struct tuner *tuner, const struct v4l2_bt_timings *found,
	      struct v4l2_bt_timings *raster);
int step_clock(struct tuner *tuner);

/* Leaves the phase alone if @better_total, the clocks that fit better, is not 0. */
int step_phase(struct tuner *tuner, int *better_total, bool *clock_proven);
int step_keep_phase(struct tuner *tuner);
int step_position(struct tuner *tuner);
int step_encoding(struct tuner *tuner);
int step_levels(struct tuner *tuner);

/* Each joins a view at open levels with what is known of the source. */
void step_position_join(struct tuner *tuner, const struct view *view);
int step_levels_join(struct tuner *tuner, const struct view *view);

#endif
