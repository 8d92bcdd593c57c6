// SPDX-License-Identifier: GPL-2.0
/* Step 4: where the picture lies, and a clamp that stays out of it. */
#include <math.h>

#include "settings.h"
#include "tuner.h"

/* No picture shows where Hsync ends, so claim no more back porch than any mode has. */
#define SAFE_BACK_PORCH(htotal)		((htotal) / 50)
#define SHORTEST_BACK_PORCH(htotal)	imax((htotal) / 128, 8)

static int find_outline(struct tuner *tuner, const struct frame *frame, struct outline *outline)
{
	struct window survey = timings_window(&tuner->survey), *box = &outline->box;
	int status = survey_outline(tuner, frame, outline);

	if (!status && !box->width)
		return fail(tuner->error, ERR_PICTURE,
			    "the picture is black; show one that is lit up to all four edges");
	box->left += survey.left;
	box->top += survey.top;
	/* Of an interlaced mode only the lines of its picture are captured. */
	if (tuner->survey.interlaced) {
		box->top = survey.top;
		box->height = survey.height;
	}
	return status;
}

/* A survey stops a line short of the count. If the picture gets that far, it may go on. */
static int survey_last_line(struct tuner *tuner, struct frame *frame, struct outline *outline)
{
	struct window survey = timings_window(&tuner->survey);
	struct v4l2_bt_timings taller = tuner->survey;
	struct shot shot;
	int status;

	if (taller.interlaced || !taller.vfrontporch ||
	    outline->box.top + outline->box.height < survey.top + survey.height ||
	    survey.height >= device_limits(tuner->device)->max_height)
		return OK;
	taller.height++;
	taller.vfrontporch--;
	status = device_set_timings(tuner->device, &taller) ?:
		 device_capture(tuner->device, SHORT_PATIENCE, &shot);
	if (status == ERR_SIGNAL)
		return device_set_timings(tuner->device, &tuner->survey) ?:
		       tuner_capture(tuner, frame);
	if (status)
		return status;
	tuner->survey = taller;
	*frame = shot.frame;
	return find_outline(tuner, frame, outline);
}

static int place_unknown(struct tuner *tuner, const struct outline *outline, bool whole)
{
	struct v4l2_bt_timings *bt = &tuner->wanted.bt;
	struct window box = outline->box, users = timings_window(&tuner->users);
	int htotal = timings_htotal(bt);

	/* The user's mode is as good as a known one, but may be a guess as to the clock. */
	if (timings_htotal(&tuner->users) == htotal && window_holds(&users, &box) &&
	    !tuner->options->trust_outline && (!whole || !(tuner->options->steps & STEP_MODE))) {
		*bt = tuner->users;
		return OK;
	}
	if (!whole && !tuner->options->trust_outline)
		return fail(tuner->error, ERR_PICTURE,
			    "this mode is in no list, and its dark borders look like blanking (%dx%d is lit, of %d per line); show a picture that is lit up to all four edges, or add --trust-outline",
			    box.width, box.height, htotal);

	/* 4:2:2 formats need pairs of pixels. */
	if (tuner->channels == 1 && box.left + box.width < htotal)
		box.width += box.width % 2;
	timings_set_window(bt, &box);
	if (!tuner->trilevel)
		timings_set_back_porch(bt, imin(imax(SAFE_BACK_PORCH(htotal), 8), box.left / 2));
	return OK;
}

static int place(struct tuner *tuner, const struct outline *outline)
{
	struct v4l2_bt_timings *bt = &tuner->wanted.bt;
	unsigned int steps = tuner->options->steps;
	bool whole = outline_is_whole(outline, tuner->oversampling, timings_htotal(bt),
				      timings_vtotal(bt));
	struct window window;
	const struct mode *mode = modes_place(&tuner->modes, timings_htotal(bt), &outline->box,
					      whole, tuner->phase, &window);

	if (!(steps & STEP_POSITION)) {
		if (mode && steps & STEP_MODE)
			*bt = mode->bt;
		return OK;
	}
	if (!mode || tuner->options->trust_outline)
		return place_unknown(tuner, outline, whole);

	*bt = mode->bt;
	timings_set_window(bt, &window);
	if (window.width != outline->box.width || window.height != outline->box.height)
		tuner_note(tuner,
			   "the picture has dark borders, so its size and position come from the known mode");
	return OK;
}

/* Copies the part of @frame, captured with @bt, that lies in @part. */
static int sample(struct tuner *tuner, const struct frame *frame, const struct v4l2_bt_timings *bt,
		  const struct window *part, struct strip *strip)
{
	struct window origin = timings_window(bt);
	struct frame view = *frame;
	struct rows rows = { .count = STRIP_ROWS };

	for (int c = 0; c < view.channels; c++)
		view.channel[c] += (part->left - origin.left) * view.step;
	view.width = imin(part->width, frame->width - (part->left - origin.left));
	for (int i = 0; i < STRIP_ROWS; i++)
		rows.y[i] = part->top - origin.top + part->height * i / STRIP_ROWS;
	return strip_fill(strip, &view, &rows, tuner->error);
}

static struct window common_part(const struct v4l2_bt_timings *a, const struct v4l2_bt_timings *b)
{
	struct window one = timings_window(a), other = timings_window(b);
	struct window part;

	part.left = imax(one.left, other.left);
	part.top = imax(one.top, other.top);
	part.width = imin(one.left + one.width, other.left + other.width) - part.left;
	part.height = imin(one.top + one.height, other.top + other.height) - part.top;
	return part;
}

/* The clamps to try, from the user's own to the survey's. */
enum clamp_choice { CLAMP_AS_IT_WAS, CLAMP_AUTOMATIC, CLAMP_SHORT_PORCH, CLAMP_OF_SURVEY };

static int try_clamp(struct tuner *tuner, enum clamp_choice choice, struct settings *trial)
{
	*trial = tuner->wanted;
	trial->present &= BIT(CTL_CLAMP_AUTO) | BIT(CTL_CLAMP_PLACEMENT) | BIT(CTL_CLAMP_DURATION);
	if (choice != CLAMP_AS_IT_WAS)
		trial->value[CTL_CLAMP_AUTO] = 1;
	if (choice == CLAMP_SHORT_PORCH && !tuner->trilevel)
		timings_set_back_porch(&trial->bt, SHORTEST_BACK_PORCH(timings_htotal(&trial->bt)));
	if (choice == CLAMP_OF_SURVEY)
		return device_set_timings(tuner->device, &trial->bt) ?: survey_clamp(tuner, trial);
	return settings_write(tuner->device, trial);
}

/* The final timings have to show what the survey showed: same place, same black. */
static int confirm(struct tuner *tuner, const struct window *part, const struct strip *expected)
{
	enum clamp_choice choice = tuner->wanted.value[CTL_CLAMP_AUTO] ? CLAMP_AUTOMATIC :
									 CLAMP_AS_IT_WAS;
	struct strip seen = { 0 };
	struct settings trial;
	struct frame frame;
	bool same = false;
	int status = OK;

	for (; choice <= CLAMP_OF_SURVEY && !status && !same; choice++) {
		status = try_clamp(tuner, choice, &trial) ?: tuner_capture(tuner, &frame) ?:
			 sample(tuner, &frame, &trial.bt, part, &seen);
		same = !status && strip_difference(&seen, expected) < 1 + 2 * tuner->sweep.noise;
	}
	strip_free(&seen);
	if (status)
		return status;
	if (!same)
		return fail(tuner->error, ERR_PICTURE,
			    "the picture changed during tuning, or the capture host does not crop where the timings say; "
			    SHOW_DETAIL);
	trial.present = tuner->wanted.present;
	tuner->wanted = trial;
	return OK;
}

int step_position(struct tuner *tuner)
{
	struct v4l2_bt_timings *bt = &tuner->wanted.bt;
	struct strip expected = { 0 };
	struct outline outline;
	struct window part;
	struct frame frame;
	int status;

	status = device_set(tuner->device, CTL_PHASE, tuner->phase) ?:
		 tuner_capture(tuner, &frame) ?: find_outline(tuner, &frame, &outline) ?:
		 survey_last_line(tuner, &frame, &outline) ?: place(tuner, &outline);
	if (status)
		return status;
	tuner_set_clock(tuner, bt);
	part = timings_window(bt);
	if (tuner->options->steps & STEP_POSITION)
		tuner_progress(tuner, "position",
			       "%dx%d, %d clocks after Hsync, %d lines after Vsync",
			       part.width, part.height, part.left, part.top);

	part = common_part(bt, &tuner->survey);
	if (part.width < 2 * STRIP_ROWS || part.height < 1)
		return fail(tuner->error, ERR_PICTURE, "only %dx%d of the picture is lit; %s",
			    outline.box.width, outline.box.height, SHOW_DETAIL);
	status = sample(tuner, &frame, &tuner->survey, &part, &expected) ?:
		 confirm(tuner, &part, &expected);
	strip_free(&expected);
	return status;
}
