// SPDX-License-Identifier: GPL-2.0
/* Measuring the signal: by the driver where it can, from frames where it cannot. */
#include <math.h>
#include <stdlib.h>

#include "detect.h"

#define SETTLE_POLL_MS	100
#define SETTLE_POLLS	50
#define RATE_INTERVALS	6
#define MIN_LINE_RATE	15e3
#define MAX_LINE_RATE	110e3
#define USUAL_RATE	60
/* Any line rate that the chip takes gives a clock that it takes. */
#define SAFE_TOTAL	1000
/* No source has fewer lines, so any host can fill a frame of these. */
#define FEWEST_LINES	160
#define LOCKED_NOISE	8

/* The line rates that suit the PLL's ranges at SAFE_TOTAL. */
static const double range_middles[] = { 22e3, 45e3, 85e3 };

static int vco_range(double line_rate)
{
	return (line_rate >= 32e3) + (line_rate >= 64e3);
}

/*
 * The chip may count a broadcast signal's equalising and copy-protection pulses as
 * lines. The driver's answer allows for them.
 */
static int discount_pulses(struct device *device, struct signal *signal)
{
	struct v4l2_bt_timings found;
	enum query answer;
	int status;

	if (signal->sync != SYNC_COMPOSITE && signal->sync != SYNC_GREEN)
		return OK;
	status = device_query(device, &answer, &found);
	if (!status && answer == QUERY_FOUND && (found.interlaced || signal->sync == SYNC_GREEN) &&
	    signal->lines > timings_lines(&found) + LINES_TOLERANCE)
		signal->lines = ceil(timings_lines(&found));
	return status;
}

int detect_read(struct device *device, struct signal *signal)
{
	int value[CONTROLS] = { 0 }, status = OK;

	for (enum control control = SETTINGS; control < CONTROLS && !status; control++)
		status = device_get(device, control, &value[control]);
	*signal = (struct signal){
		.sync = iclamp(value[CTL_SYNC], SYNC_NONE, SYNC_GREEN),
		.polarities = (value[CTL_HSYNC_POSITIVE] ? V4L2_DV_HSYNC_POS_POL : 0) |
			      (value[CTL_VSYNC_POSITIVE] ? V4L2_DV_VSYNC_POS_POL : 0),
		.lines = value[CTL_LINES],
		.rate = value[CTL_VSYNC_PERIOD] ? 1e9 / value[CTL_VSYNC_PERIOD] : 0,
	};
	return status ?: discount_pulses(device, signal);
}

bool signal_same(const struct signal *a, const struct signal *b)
{
	return a->sync == b->sync && (a->sync != SYNC_SEPARATE || a->polarities == b->polarities) &&
	       (!a->lines || !b->lines || abs(a->lines - b->lines) <= 2) &&
	       (!a->rate || !b->rate || fabs(a->rate / b->rate - 1) < 0.01);
}

int detect_wait(struct device *device, struct signal *signal, struct v4l2_bt_timings *found,
		struct error *error)
{
	enum query answer = QUERY_UNSETTLED;
	int status = OK;

	for (int i = 0; i < SETTLE_POLLS && !status; i++) {
		status = device_query(device, &answer, found) ?: detect_read(device, signal);
		if (answer != QUERY_FOUND)
			found->pixelclock = 0;
		if (!status && answer <= QUERY_UNKNOWN && signal->sync != SYNC_NONE)
			return OK;
		/* A source that was just plugged in takes a moment to be seen. */
		if (answer == QUERY_NO_SIGNAL && i >= SETTLE_POLLS / 5)
			break;
		status = status ?: device_sleep(device, SETTLE_POLL_MS);
	}
	if (status)
		return status;
	if (answer == QUERY_UNSETTLED)
		return fail(error, ERR_SIGNAL, "the signal does not settle; check the sync wires");
	return fail(error, ERR_SIGNAL, "no signal; check the cable and that the source is awake");
}

/* Only @line_rate sets the PLL's range, so the lines can be anything. */
static int set_trial(struct device *device, const struct signal *signal, double line_rate,
		     int lines)
{
	struct v4l2_bt_timings bt = timings_guess(SAFE_TOTAL, lines, line_rate / lines,
						  signal->polarities);
	struct window window = {
		.left = SAFE_TOTAL / 4,
		.top = SURVEY_TOP,
		.width = imax(SAFE_TOTAL * 64 / 100, device_limits(device)->min_width),
		.height = lines - SURVEY_TOP,
	};

	timings_set_window(&bt, &window);
	timings_set_back_porch(&bt, SAFE_TOTAL / 100);
	return device_set_timings(device, &bt);
}

static int fewest_lines(struct device *device)
{
	return imax(FEWEST_LINES, device_limits(device)->min_height + SURVEY_TOP);
}

/* Not every host counts the frames it drops, so the typical interval does the counting. */
static int measure_rate(struct device *device, struct signal *signal, struct error *error)
{
	double interval[RATE_INTERVALS], start, typical;
	struct shot shot, last;
	int status = device_capture(device, PATIENCE, &last);

	start = last.time;
	for (int i = 0; i < RATE_INTERVALS && !status; i++, last = shot) {
		status = device_capture(device, PATIENCE, &shot);
		interval[i] = (shot.time - last.time) / imax(shot.sequence - last.sequence, 1);
	}
	if (status)
		return status;
	typical = median(interval, RATE_INTERVALS);
	if (typical < 1.0 / 500 || typical > 1.0 / 10)
		return fail(error, ERR_SIGNAL,
			    "the buffers' timestamps give no frame rate; set the mode with --modeline");
	signal->rate = round((last.time - start) / typical) / (last.time - start);
	return OK;
}

static int is_locked(struct device *device, bool *locked, struct error *error)
{
	struct strip strip[2] = { 0 };
	struct rows rows;
	struct shot shot;
	int status = OK;

	for (int i = 0; i < COUNT(strip) && !status; i++) {
		status = device_capture(device, SHORT_PATIENCE, &shot);
		if (!status && !i)
			status = rows_choose(&rows, &shot.frame, error);
		status = status ?: strip_fill(&strip[i], &shot.frame, &rows, error);
	}
	*locked = !status && strip_difference(&strip[0], &strip[1]) < LOCKED_NOISE;
	strip_free(&strip[0]);
	strip_free(&strip[1]);
	return status == ERR_SIGNAL ? OK : status;
}

/* HSOUT comes from the PLL, so a host counts lines and frames only while that is locked. */
static int find_lock(struct device *device, const struct signal *signal, double *line_rate,
		     struct error *error)
{
	int first = signal->lines ? vco_range(signal->lines * USUAL_RATE) : 1, status = OK;
	bool locked = false;

	for (int i = 0; i < COUNT(range_middles) && !status && !locked; i++) {
		*line_rate = range_middles[(first + i) % COUNT(range_middles)];
		status = set_trial(device, signal, *line_rate, fewest_lines(device)) ?:
			 is_locked(device, &locked, error);
	}
	if (status || locked)
		return status;
	/* A moving picture looks unlocked, and its frame rate is still worth having. */
	*line_rate = range_middles[first];
	if (signal->lines)
		return set_trial(device, signal, *line_rate, fewest_lines(device));
	return fail(error, ERR_SIGNAL,
		    "the picture is unsteady at every line rate from 15 to 110 kHz; show a still one");
}

/* A host cannot fill a frame that has more lines than the source sends. */
static int bisect_lines(struct device *device, struct signal *signal, double line_rate,
			int too_many)
{
	int fits = fewest_lines(device);
	struct shot shot;

	while (too_many - fits > 1) {
		int lines = (fits + too_many) / 2;
		int status = set_trial(device, signal, line_rate, lines);

		if (status)
			return status;
		status = device_capture(device, SHORT_PATIENCE, &shot);
		if (status && status != ERR_SIGNAL)
			return status;
		*(status ? &too_many : &fits) = lines;
	}
	signal->lines = fits;
	return OK;
}

/* Asked for too many lines, a host either gives up at Vsync or runs on into the next frame. */
static int count_lines(struct device *device, struct signal *signal, double line_rate,
		       struct error *error)
{
	int fewest = MIN_LINE_RATE * 0.98 / signal->rate;
	int most = MAX_LINE_RATE * 1.02 / signal->rate;
	int tall = imin(most + FEWEST_LINES, device_limits(device)->max_height);
	int status = set_trial(device, signal, line_rate, tall);
	struct shot shot;

	if (status)
		return status;
	status = device_capture(device, SHORT_PATIENCE, &shot);
	if (status == ERR_SIGNAL)
		status = bisect_lines(device, signal, line_rate, tall);
	else if (!status)
		status = frame_period(&shot.frame, fewest, shot.frame.height - FEWEST_LINES / 2,
				      &signal->lines, error);
	if (status || signal->lines >= fewest)
		return status;
	signal->lines = 0;
	return fail(error, ERR_SIGNAL,
		    "this chip cannot count lines, and the frames do not show them; show a bright, still picture, or use --modeline with --steps clock,phase,position,levels");
}

/* An unlocked picture can look steady. A rate that puts the PLL out of range is not trusted. */
static int confirm_rate(struct device *device, struct signal *signal, double line_rate,
			struct error *error)
{
	int status = OK;

	for (int i = 1; i < COUNT(range_middles) && !status; i++) {
		int range = vco_range(signal->lines * signal->rate);

		if (range == vco_range(line_rate))
			break;
		line_rate = range_middles[range];
		status = set_trial(device, signal, line_rate, fewest_lines(device)) ?:
			 measure_rate(device, signal, error);
	}
	return status;
}

int detect_complete(struct device *device, struct signal *signal, struct error *error)
{
	bool timed = !signal->rate;
	double line_rate = 0;
	int status;

	if (signal->lines && signal->rate)
		return OK;
	status = device_set(device, CTL_PLL_AUTO, 1) ?: device_set(device, CTL_CLAMP_AUTO, 1) ?:
		 find_lock(device, signal, &line_rate, error);
	if (!status && timed)
		status = measure_rate(device, signal, error);
	if (!status && !signal->lines)
		status = count_lines(device, signal, line_rate, error);
	if (!status && timed)
		status = confirm_rate(device, signal, line_rate, error);
	return status;
}

void detect_modes(struct device *device, const struct machines *machines,
		  const struct signal *signal, const struct v4l2_bt_timings *found,
		  struct modes *modes)
{
	double min_clock = device_limits(device)->min_clock;
	struct v4l2_bt_timings bt;

	modes->count = 0;
	/* The answer itself may be no more than the timings that somebody set. */
	for (int i = 0; device_listed_timings(device, i, &bt); i++)
		if (bt.width == found->width && bt.height == found->height &&
		    timings_htotal(&bt) == timings_htotal(found))
			modes_add(modes, &bt, signal, min_clock);
	for (int i = 0; device_listed_timings(device, i, &bt); i++)
		modes_add(modes, &bt, signal, min_clock);
	modes_add_formulas(modes, signal, min_clock);
	modes_add_machines(modes, machines, signal, min_clock);
}
