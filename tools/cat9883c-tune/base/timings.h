/* SPDX-License-Identifier: GPL-2.0 */
/* Arithmetic on DV timings, and their form as X11 modelines. No I/O. */
#ifndef TUNE_TIMINGS_H
#define TUNE_TIMINGS_H

#include <linux/videodev2.h>

#include "util.h"

#define MODELINE_SIZE		160
/* The line counter is good to a line, and interlace adds half of one. */
#define LINES_TOLERANCE		1.5
/* Wide enough for 59.94 against 60 Hz and for cheap clock synthesisers. */
#define MODE_RATE_TOLERANCE	0.012

/* The values of the measured_sync control. */
enum sync_type {
	SYNC_NONE,
	SYNC_SEPARATE,
	SYNC_COMPOSITE,
	SYNC_GREEN,
	SYNC_TYPES
};

extern const char *const sync_names[SYNC_TYPES];

/* What can be measured of a source without looking at its picture. */
struct signal {
	enum sync_type sync;
	unsigned int polarities;	/* V4L2_DV_*_POS_POL; valid on separate sync */
	int lines;			/* per Vsync; 0 when unknown */
	double rate;			/* of Vsync, in Hz; 0 when unknown */
};

/* Part of a raster, in clocks and lines from the leading edges of the syncs. */
struct window {
	int left, top, width, height;
};

bool window_holds(const struct window *outer, const struct window *inner);

/* The smallest window that holds both. An empty one counts for nothing. */
struct window window_union(const struct window *a, const struct window *b);

/* What lies in both, which may be empty. */
struct window window_overlap(const struct window *a, const struct window *b);

int timings_htotal(const struct v4l2_bt_timings *bt);
int timings_vtotal(const struct v4l2_bt_timings *bt);
double timings_lines(const struct v4l2_bt_timings *bt);
double timings_line_rate(const struct v4l2_bt_timings *bt);
double timings_rate(const struct v4l2_bt_timings *bt);

/* The picture. Its top counts lines of a field, and its height those of a frame. */
struct window timings_window(const struct v4l2_bt_timings *bt);

/* The picture of one field. */
struct window timings_field(const struct v4l2_bt_timings *bt);

/* Whether two timings have the same clock, syncs and picture. */
bool timings_equal(const struct v4l2_bt_timings *a, const struct v4l2_bt_timings *b);

/* Whether a source that sends @bt would be measured as @signal. */
bool timings_fit(const struct v4l2_bt_timings *bt, const struct signal *signal);

/* Whether the driver takes these timings, on green sync, for component video. */
bool timings_are_tv(const struct v4l2_bt_timings *bt);

/* The same signal, sampled @htotal times a line. */
void timings_resample(struct v4l2_bt_timings *bt, int htotal);

/* How often pixels that come at a measured @clock must be sampled to reach @min_clock. */
int clock_multiple(double clock, double min_clock);

/* Samples each pixel just often enough to reach @min_clock, and returns how often. */
int timings_oversample(struct v4l2_bt_timings *bt, double min_clock);

/* Moves and sizes the picture. The totals stay, and so do the syncs where they fit. */
void timings_set_window(struct v4l2_bt_timings *bt, const struct window *window);
void timings_set_field(struct v4l2_bt_timings *bt, const struct window *field);

/* Trades Hsync width against back porch, leaving the picture where it is. */
void timings_set_back_porch(struct v4l2_bt_timings *bt, int clocks);

/* The same for the width of Vsync. */
void timings_set_vsync(struct v4l2_bt_timings *bt, int lines);

/* A progressive raster with the proportions of a PC mode. */
struct v4l2_bt_timings timings_guess(int htotal, int lines, double rate, unsigned int polarities);

/* Makes a progressive raster into one field of a frame with @vtotal lines. */
void timings_interlace(struct v4l2_bt_timings *bt, int vtotal);

int modeline_parse(const char *text, struct v4l2_bt_timings *bt, struct error *error);
char *modeline_format(const struct v4l2_bt_timings *bt, char text[MODELINE_SIZE]);

#endif
