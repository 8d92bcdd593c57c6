// SPDX-License-Identifier: GPL-2.0
/*
 * Hosts crop by the timings, so timings with next to no blanking show the whole
 * raster, wherever in it the picture lies.
 */
#include <math.h>

#include "tuner.h"

#define MAX_TOTAL	4095
#define MIN_MARGIN	16
#define WIDTH_ALIGN	16
#define CLAMP_START	2
#define MIN_CLAMP	4
/* Component video of this height has tri-level sync. */
#define HD_HEIGHT	720
#define MAX_NOISE	12
#define NOISE_ATTEMPTS	3

static bool may_be_trilevel(const struct tuner *tuner)
{
	const struct v4l2_bt_timings *likeliest = &tuner->modes.mode[0].bt;

	return tuner->signal.sync == SYNC_GREEN && tuner->modes.count &&
	       tuner->wanted.value[CTL_ENCODING] != ENCODING_RGB &&
	       likeliest->height >= HD_HEIGHT && likeliest->flags & V4L2_DV_FL_IS_CE_VIDEO;
}

/*
 * On green sync the driver tells YPbPr from RGB by the picture's size, which a
 * survey changes. Both can be measured as either, as long as it stays the same.
 */
static int pin_encoding(struct tuner *tuner)
{
	const struct v4l2_bt_timings *likeliest = &tuner->modes.mode[0].bt;
	bool video = tuner->modes.count &&
		     (likeliest->flags & V4L2_DV_FL_IS_CE_VIDEO || likeliest->width == 720);

	if (tuner->signal.sync != SYNC_GREEN || tuner->wanted.value[CTL_ENCODING] != ENCODING_AUTO)
		return OK;
	return device_set(tuner->device, CTL_ENCODING, video ? ENCODING_YPBPR : ENCODING_RGB);
}

int survey_max_total(const struct tuner *tuner)
{
	double line_rate = tuner->signal.lines * tuner->signal.rate;

	return fmin(device_limits(tuner->device)->max_clock * 1.0002 / line_rate, MAX_TOTAL);
}

int survey_start(struct tuner *tuner, const struct v4l2_bt_timings *mode, int htotal)
{
	const struct limits *limits = device_limits(tuner->device);
	struct v4l2_bt_timings *bt = &tuner->survey;
	struct window window = { .top = SURVEY_TOP, .left = imax(MIN_MARGIN, htotal / 64) };
	struct settings clamp;

	*bt = *mode;
	timings_resample(bt, htotal);
	bt->pixelclock = fmin(fmax(bt->pixelclock, limits->min_clock), limits->max_clock);
	/* The driver shifts its crop by the width of such a sync, so the width has to stay. */
	tuner->trilevel = may_be_trilevel(tuner);
	if (tuner->trilevel)
		window.left = bt->hsync + bt->hbackporch / 2;

	window.width = imin(htotal - window.left, limits->max_width) / WIDTH_ALIGN * WIDTH_ALIGN;
	if (!tuner->trilevel && htotal - window.width < 2 * window.left + WIDTH_ALIGN)
		window.left = htotal - window.width;
	else if (htotal - window.left > limits->max_width + WIDTH_ALIGN)
		window.left = imax(window.left, htotal * 98 / 100 - window.width);
	/* A Vsync on green upsets the clamp for some lines. */
	if (tuner->signal.sync == SYNC_GREEN && tuner->modes.count)
		window.top = imax(mode->vsync + mode->vbackporch / 3, SURVEY_TOP);
	/* The count may be one line high. */
	window.height = imin(timings_vtotal(bt) - window.top - 1, limits->max_height);
	timings_set_window(bt, &window);

	sweep_free(&tuner->sweep);
	return device_set_timings(tuner->device, bt) ?: pin_encoding(tuner) ?:
	       device_set(tuner->device, CTL_PLL_AUTO, 1) ?: survey_clamp(tuner, &clamp);
}

/* Ends within the shortest back porch known, a hundredth of a line. */
int survey_clamp(struct tuner *tuner, struct settings *settings)
{
	int htotal = timings_htotal(&tuner->survey);
	int start = tuner->trilevel ? imin(tuner->survey.hsync * 5 / 4, 255) : CLAMP_START;
	int length = imax(htotal / (tuner->trilevel ? 100 : 200), MIN_CLAMP);

	settings->value[CTL_CLAMP_AUTO] = 0;
	settings->value[CTL_CLAMP_PLACEMENT] = start;
	settings->value[CTL_CLAMP_DURATION] = length;
	return device_set(tuner->device, CTL_CLAMP_AUTO, 0) ?:
	       device_set(tuner->device, CTL_CLAMP_PLACEMENT, start) ?:
	       device_set(tuner->device, CTL_CLAMP_DURATION, length);
}

/* Starts a sweep: chooses the rows, captures phase 0 and measures the noise. */
int survey_first_frame(struct tuner *tuner, struct frame *frame)
{
	struct sweep *sweep = &tuner->sweep;
	struct strip again = { 0 };
	int status = device_set(tuner->device, CTL_PHASE, 0) ?: tuner_capture(tuner, frame);

	sweep->noise = INFINITY;
	for (int i = 0; i < NOISE_ATTEMPTS && !status && sweep->noise > MAX_NOISE; i++) {
		status = rows_choose(&tuner->rows, frame, tuner->error) ?:
			 strip_fill(&again, frame, &tuner->rows, tuner->error) ?:
			 tuner_capture(tuner, frame) ?:
			 strip_fill(&sweep->at[0], frame, &tuner->rows, tuner->error);
		if (!status)
			sweep->noise = strip_noise(&sweep->at[0], &again);
	}
	strip_free(&again);
	if (!status && sweep->noise > MAX_NOISE)
		return fail(tuner->error, ERR_PICTURE,
			    "the picture moves, or the PLL does not lock; " SHOW_DETAIL);
	return status;
}

int survey_phase(struct tuner *tuner, int phase)
{
	struct frame frame;

	return device_set(tuner->device, CTL_PHASE, phase) ?: tuner_capture(tuner, &frame) ?:
	       strip_fill(&tuner->sweep.at[phase], &frame, &tuner->rows, tuner->error);
}

int survey_outline(struct tuner *tuner, const struct frame *frame, struct outline *outline)
{
	struct blanking blanking = {
		.noise = tuner->sweep.noise,
		.first_rows = !tuner->survey.interlaced,
		.has_sync = tuner->signal.sync == SYNC_GREEN,
	};

	return frame_outline(frame, &blanking, outline, tuner->error);
}

int survey_edges(struct tuner *tuner, int htotal, struct edges *edges)
{
	const struct strip *strips[CLOCK_PHASES];
	int status = OK;

	for (int i = 0; i < CLOCK_PHASES && !status; i++) {
		int phase = i * PHASES / CLOCK_PHASES;

		strips[i] = &tuner->sweep.at[phase];
		if (!strips[i]->data)
			status = survey_phase(tuner, phase);
	}
	return status ?: edges_find(edges, strips, htotal, tuner->sweep.noise, tuner->error);
}
