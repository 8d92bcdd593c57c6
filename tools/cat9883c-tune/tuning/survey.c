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
/* Early AD9883As take no clamp placement that is a power of two. */
#define CLAMP_START	3
#define MIN_CLAMP	4
/* Component video of this height has tri-level sync. */
#define HD_HEIGHT	720
#define USUAL_NOISE	4
#define MAX_NOISE	12
#define MIN_ROWS	4
#define NOISE_ATTEMPTS	3
/* For a host that counts from the end of Vsync: the length to state, and the longest known. */
#define STATED_VSYNC	2
#define LONGEST_VSYNC	16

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
	if (!tuner_guesses_encoding(tuner))
		return OK;
	return device_set(tuner->device, CTL_ENCODING,
			  tuner->video ? ENCODING_YPBPR : ENCODING_RGB);
}

int survey_max_total(const struct tuner *tuner)
{
	double line_rate = tuner->signal.lines * tuner->signal.rate;

	return fmin(device_limits(tuner->device)->max_clock * 1.0002 / line_rate, MAX_TOTAL);
}

static int most_lines(const struct tuner *tuner, int top)
{
	const struct limits *limits = device_limits(tuner->device);
	int fields = tuner->survey.interlaced ? 2 : 1, bottom = timings_lines(&tuner->survey);

	if (limits->max_bottom)
		bottom = imin(bottom, limits->max_bottom / fields);
	return imin(bottom - top, limits->max_height / fields);
}

static void choose_lines(struct tuner *tuner, struct window *field)
{
	struct v4l2_bt_timings *bt = &tuner->survey;
	/* The count may be one line high. */
	int spare = 1;

	field->top = SURVEY_TOP;
	/* A Vsync on green upsets the clamp for some lines. */
	if (tuner->signal.sync == SYNC_GREEN && tuner->modes.count)
		field->top = imax(bt->vsync + bt->vbackporch / 3, SURVEY_TOP);
	if (device_limits(tuner->device)->after_vsync) {
		field->top = STATED_VSYNC + imax(field->top - bt->vsync, 0);
		spare += LONGEST_VSYNC - STATED_VSYNC;
		timings_set_vsync(bt, STATED_VSYNC);
	}
	field->height = imin(timings_lines(bt) - field->top - spare, most_lines(tuner, field->top));
}

int survey_start(struct tuner *tuner, const struct v4l2_bt_timings *mode, int htotal)
{
	const struct limits *limits = device_limits(tuner->device);
	struct v4l2_bt_timings *bt = &tuner->survey;
	struct window window = { .left = imax(MIN_MARGIN, htotal / 64) };
	int right = imin(htotal, limits->max_right ?: htotal);
	struct settings clamp;

	*bt = *mode;
	timings_resample(bt, htotal);
	bt->pixelclock = fmin(fmax(bt->pixelclock, limits->min_clock), limits->max_clock);
	/* The driver shifts its crop by the width of such a sync, so the width has to stay. */
	tuner->trilevel = may_be_trilevel(tuner);
	if (tuner->trilevel)
		window.left = bt->hsync + bt->hbackporch / 2;

	window.width = imin(right - window.left, limits->max_width) / WIDTH_ALIGN * WIDTH_ALIGN;
	if (!tuner->trilevel && right - window.width < 2 * window.left + WIDTH_ALIGN)
		window.left = right - window.width;
	else if (right - window.left > limits->max_width + WIDTH_ALIGN)
		window.left = imax(window.left, right * 98 / 100 - window.width);
	choose_lines(tuner, &window);
	timings_set_field(bt, &window);

	sweep_free(&tuner->sweep);
	return device_set_timings(tuner->device, bt) ?: pin_encoding(tuner) ?:
	       device_set(tuner->device, CTL_PLL_AUTO, 1) ?: survey_clamp(tuner, &clamp);
}

/* Ends within the shortest back porch known, a hundredth of a line. */
int survey_clamp(struct tuner *tuner, struct settings *settings)
{
	int htotal = timings_htotal(&tuner->survey);
	int start = tuner->trilevel ? imin(tuner->survey.hsync * 5 / 4 | 1, 255) : CLAMP_START;
	int length = imax(htotal / (tuner->trilevel ? 100 : 200), MIN_CLAMP);

	settings->value[CTL_CLAMP_AUTO] = 0;
	settings->value[CTL_CLAMP_PLACEMENT] = start;
	settings->value[CTL_CLAMP_DURATION] = length;
	return device_set(tuner->device, CTL_CLAMP_AUTO, 0) ?:
	       device_set(tuner->device, CTL_CLAMP_PLACEMENT, start) ?:
	       device_set(tuner->device, CTL_CLAMP_DURATION, length);
}

/* Chooses rows in @frame and compares them with the next one. What moves is left out. */
static int measure_noise(struct tuner *tuner, struct frame *frame, struct strip *strip)
{
	struct rows *rows = &tuner->rows, still;
	struct strip before = { 0 };
	int status = rows_choose(rows, frame, tuner->error) ?:
		     strip_fill(&before, frame, rows, tuner->error) ?:
		     tuner_capture(tuner, frame) ?: strip_fill(strip, frame, rows, tuner->error);

	if (!status) {
		tuner->sweep.noise = strip_noise(strip, &before);
		still = rows_still(rows, &before, strip);
	}
	/* Jitter may change the rows with the finest detail too, but it adds no noise. */
	if (!status && tuner->sweep.noise > USUAL_NOISE && still.count >= MIN_ROWS) {
		strip_keep(&before, rows, &still);
		strip_keep(strip, rows, &still);
		*rows = still;
		tuner->sweep.noise = strip_noise(strip, &before);
	}
	strip_free(&before);
	return status;
}

/* Starts a sweep: chooses the rows, captures @phase and measures the noise. */
int survey_first_frame(struct tuner *tuner, int phase, struct frame *frame)
{
	struct sweep *sweep = &tuner->sweep;
	int status = device_set(tuner->device, CTL_PHASE, phase) ?: tuner_capture(tuner, frame);

	sweep->noise = INFINITY;
	for (int i = 0; i < NOISE_ATTEMPTS && !status && sweep->noise > MAX_NOISE; i++)
		status = measure_noise(tuner, frame, &sweep->at[phase]);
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

static int set_height(struct tuner *tuner, int lines)
{
	struct window field = timings_field(&tuner->survey);

	field.height = lines;
	timings_set_field(&tuner->survey, &field);
	return device_set_timings(tuner->device, &tuner->survey);
}

int survey_cover(struct tuner *tuner, const struct v4l2_bt_timings *bt)
{
	struct window field = timings_field(&tuner->survey), picture = timings_field(bt);
	int lines;

	if (device_limits(tuner->device)->after_vsync)
		picture.top = STATED_VSYNC + bt->vbackporch;
	lines = imin(picture.top + picture.height - field.top, most_lines(tuner, field.top));
	return lines > field.height ? set_height(tuner, lines) : OK;
}

/* A host cannot fill a frame that reaches past the next Vsync. */
int survey_all_lines(struct tuner *tuner)
{
	struct window field = timings_field(&tuner->survey);
	int fits = field.height, too_many = most_lines(tuner, field.top) + 1;
	struct shot shot;

	for (int lines = too_many - 1; lines > fits; lines = (fits + too_many) / 2) {
		int status = set_height(tuner, lines) ?:
			     device_capture(tuner->device, SHORT_PATIENCE, &shot);

		if (status && status != ERR_SIGNAL)
			return status;
		*(status ? &too_many : &fits) = lines;
	}
	return fits == timings_field(&tuner->survey).height ? OK : set_height(tuner, fits);
}

int survey_view(struct tuner *tuner, const struct frame *frame, struct view *view)
{
	struct window field = timings_field(&tuner->survey), *bounds = &view->raster.bounds;
	int step = tuner->oversampling, skip = imod(tuner->lag - field.left, step);

	view->raster = (struct raster){
		.htotal = timings_htotal(&tuner->survey),
		.oversampling = step,
		.lines = timings_lines(&tuner->survey),
		.vsync = device_limits(tuner->device)->after_vsync ? STATED_VSYNC : 0,
		.bounds = {
			.left = (field.left + skip - tuner->lag) / step,
			.top = field.top,
			.width = (frame->width - skip) / step,
			.height = frame->height / (tuner->survey.interlaced ? 2 : 1),
		},
	};
	view->frame = frame_part(frame, &(struct window){
		skip + step / 2, 0, bounds->width, frame->height
	});
	view->frame.step *= step;
	return frame_outline(&view->frame, tuner->signal.sync == SYNC_GREEN, &view->outline,
			     tuner->error);
}

struct outline survey_lit(const struct tuner *tuner, const struct view *view)
{
	struct outline lit = view->outline;
	struct window *box = &lit.box;

	if (tuner->survey.interlaced) {
		box->height = (box->top + box->height + 1) / 2 - box->top / 2;
		box->top /= 2;
	}
	box->left += view->raster.bounds.left;
	box->top += view->raster.bounds.top;
	return lit;
}

struct window survey_clocks(const struct tuner *tuner, const struct window *window)
{
	return (struct window){
		window->left * tuner->oversampling + tuner->lag, window->top,
		window->width * tuner->oversampling, window->height,
	};
}

struct window survey_dots(const struct tuner *tuner, const struct window *window)
{
	return (struct window){
		(window->left - tuner->lag) / tuner->oversampling, window->top,
		window->width / tuner->oversampling, window->height,
	};
}
