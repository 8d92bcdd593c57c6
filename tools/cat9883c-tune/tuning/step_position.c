// SPDX-License-Identifier: GPL-2.0
/* Step 4: where the picture lies, and a clamp that stays out of it. */
#include <math.h>
#include <string.h>

#include "settings.h"
#include "tuner.h"

/* No picture shows where Hsync ends, so claim no more back porch than any mode has. */
#define SAFE_BACK_PORCH(htotal)		((htotal) / 50)
#define SHORTEST_BACK_PORCH(htotal)	imax((htotal) / 128, 8)
#define MIN_SIZE			16
/* How much of a raster its picture fills. */
#define USUAL_WIDTH			0.78
#define USUAL_HEIGHT			0.92

static const char *const window_notes[] = {
	[WINDOW_OF_MODE] =
		"the picture has dark borders, so its size and position come from the known mode",
	[WINDOW_LIKELY] =
		"what is lit is taken for the whole picture, although it may have a black border",
	[WINDOW_ENLARGED] =
		"the picture's dark edges look like blanking, so the window is larger than the picture; show one that is lit up to all four edges, or add --trust-outline",
};

static int find_picture(struct tuner *tuner, struct frame *frame, struct view *view,
			struct placement *placement)
{
	struct outline lit;
	int status = tuner_capture(tuner, frame) ?: survey_view(tuner, frame, view);

	if (status)
		return status;
	if (!view->outline.box.width)
		return fail(tuner->error, ERR_PICTURE,
			    "the picture is black; show one that is lit up to all four edges");
	lit = survey_lit(tuner, view);
	window_place(&tuner->modes, &view->raster, &lit, placement);
	return OK;
}

/* A survey stops short of the last line. A picture that gets that far may go on. */
static bool needs_more_lines(const struct view *view, const struct placement *placement)
{
	const struct window *box = &view->outline.box;

	return box->top + box->height >= view->frame.height - 1 ||
	       (view->raster.vsync && placement->basis == WINDOW_ENLARGED);
}

static void set_window(struct tuner *tuner, const struct raster *raster,
		       const struct placement *placement)
{
	struct window field = survey_clocks(tuner, &placement->window);
	struct v4l2_bt_timings *bt = &tuner->wanted.bt;
	const struct mode *mode = placement->mode;

	/* 4:2:2 formats need pairs of pixels. */
	if (tuner->channels == 1 && field.width % 2 && !mode &&
	    field.left + field.width + tuner->oversampling <= raster->htotal)
		field.width += tuner->oversampling;
	if (mode && mode->origin != MODE_UNPLACED && placement->basis != WINDOW_ENLARGED) {
		*bt = mode->bt;
		if (raster->vsync)
			field.top += bt->vsync - raster->vsync;
		timings_set_field(bt, &field);
	} else {
		if (raster->vsync)
			timings_set_vsync(bt, raster->vsync);
		timings_set_field(bt, &field);
		if (!tuner->trilevel)
			timings_set_back_porch(bt, imin(imax(SAFE_BACK_PORCH(raster->htotal), 8),
							field.left / 2));
	}
	tuner_set_clock(tuner, bt);
}

/* The picture of @bt, with its lines counted as in @raster. */
static struct window window_in_force(const struct raster *raster, const struct v4l2_bt_timings *bt)
{
	struct window field = timings_field(bt);

	field.top = raster_window(raster, bt).top;
	return field;
}

/* The user's mode is as good as a known one, unless a search has found all four edges. */
static bool keeps_users(const struct tuner *tuner, const struct raster *raster,
			const struct placement *placement)
{
	struct window users = window_in_force(raster, &tuner->users);

	if (timings_htotal(&tuner->users) != raster->htotal ||
	    !window_holds(&users, &tuner->result->source.lit))
		return false;
	return placement->basis == WINDOW_ENLARGED ||
	       (!placement->mode && !(tuner->options->steps & STEP_MODE));
}

/* Without a mode, the shape of a pixel is that of the picture's likely size. */
static void identify(struct tuner *tuner, const struct placement *placement)
{
	struct source_info *source = &tuner->result->source;
	struct window field = survey_clocks(tuner, &placement->window);
	struct v4l2_bt_timings bt = tuner->survey;
	const struct mode *mode = placement->mode;

	if (placement->basis == WINDOW_ENLARGED) {
		field.width = fmin(field.width, USUAL_WIDTH * timings_htotal(&bt));
		field.height = fmin(field.height, USUAL_HEIGHT * timings_lines(&bt));
	}
	timings_set_field(&bt, &field);
	if (mode && mode->machine && mode->machine->aspect.numerator)
		source->pixel_aspect = mode->machine->aspect;
	else
		source->pixel_aspect = source_pixel_aspect(mode ? &mode->bt : &bt,
							   tuner->oversampling);
	memcpy(source->machine, placement->machine, sizeof(source->machine));
}

static void place(struct tuner *tuner, const struct view *view, struct placement *placement)
{
	struct source_info *source = &tuner->result->source;
	struct window lit = survey_lit(tuner, view).box;
	unsigned int steps = tuner->options->steps;

	identify(tuner, placement);
	if (!(steps & STEP_POSITION)) {
		if (placement->mode && steps & STEP_MODE)
			tuner->wanted.bt = placement->mode->bt;
		return;
	}

	source->lit = survey_clocks(tuner, &lit);
	if (tuner->options->trust_outline) {
		*placement = (struct placement){ .window = lit, .basis = WINDOW_LIT };
	} else if (keeps_users(tuner, &view->raster, placement)) {
		tuner->wanted.bt = tuner->users;
		if (placement->basis != WINDOW_LIT)
			tuner_uncertain(tuner, UNCERTAIN_WINDOW,
					"the picture has dark borders, so its size and position stay as they were set");
		return;
	}
	set_window(tuner, &view->raster, placement);
	if (placement->basis != WINDOW_LIT)
		tuner_uncertain(tuner, UNCERTAIN_WINDOW, window_notes[placement->basis]);
}

void step_position_join(struct tuner *tuner, const struct view *view)
{
	struct window now = window_in_force(&view->raster, &tuner->wanted.bt), seen, best;
	struct source_info *source = &tuner->result->source;
	bool sure = !(source->uncertain & UNCERTAIN_WINDOW);
	struct outline lit = survey_lit(tuner, view);
	struct raster raster = view->raster;
	struct placement placement;

	seen = survey_clocks(tuner, &lit.box);
	if (!seen.width || (sure && window_holds(&now, &seen)))
		return;
	source->lit = window_union(sure ? &now : &source->lit, &seen);
	/* This picture says nothing of edges that only earlier ones have reached. */
	if (seen.width < source->lit.width) {
		lit.side_lit = 0;
		lit.best_row = 0;
	}
	if (seen.height < source->lit.height) {
		lit.end_lit = 0;
		lit.best_column = 0;
	}
	lit.box = survey_dots(tuner, &source->lit);
	raster.bounds = survey_dots(tuner, &now);
	raster.bounds = window_union(&raster.bounds, &view->raster.bounds);
	window_place(&tuner->modes, &raster, &lit, &placement);

	/* A window that holds all so far only gives way to a tighter one, or to a proven one. */
	best = survey_clocks(tuner, &placement.window);
	if (window_holds(&now, &source->lit) && placement.basis != WINDOW_LIT &&
	    (!window_holds(&now, &best) || window_holds(&best, &now)))
		return;
	set_window(tuner, &view->raster, &placement);
	if (tuner->video && !timings_are_tv(&tuner->wanted.bt))
		tuner->wanted.bt.flags |= V4L2_DV_FL_IS_CE_VIDEO;
	identify(tuner, &placement);
	source->uncertain &= ~UNCERTAIN_WINDOW;
	if (placement.basis != WINDOW_LIT)
		source->uncertain |= UNCERTAIN_WINDOW;
}

/* Copies what lies in @part of the rows that stand still, from a frame captured with @bt. */
static int sample(struct tuner *tuner, const struct frame *frame, const struct v4l2_bt_timings *bt,
		  const struct raster *raster, const struct window *part, struct strip *strip)
{
	struct window origin = window_in_force(raster, bt);
	struct window box = { part->left - origin.left, 0, part->width, frame->height };
	int fields = bt->interlaced ? 2 : 1, survey_top = timings_window(&tuner->survey).top;
	struct rows rows = tuner->rows;
	struct frame view;

	box.width = iclamp(frame->width - box.left, 1, box.width);
	view = frame_part(frame, &box);
	for (int i = 0; i < rows.count; i++)
		rows.y[i] = iclamp(rows.y[i] + fields * (survey_top - part->top), 0,
				   fields * part->height - 1) + fields * (part->top - origin.top);
	return strip_fill(strip, &view, &rows, tuner->error);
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
static int confirm(struct tuner *tuner, const struct raster *raster, const struct window *part,
		   const struct strip *expected)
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
			 sample(tuner, &frame, &trial.bt, raster, part, &seen);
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
	struct placement placement;
	struct window part, lit;
	struct frame frame;
	struct view view;
	int status = device_set(tuner->device, CTL_PHASE, tuner->phase) ?:
		     find_picture(tuner, &frame, &view, &placement);

	if (!status && needs_more_lines(&view, &placement))
		status = survey_all_lines(tuner) ?: find_picture(tuner, &frame, &view, &placement);
	if (status)
		return status;
	place(tuner, &view, &placement);
	tuner_set_clock(tuner, bt);
	part = timings_window(bt);
	if (tuner->options->steps & STEP_POSITION)
		tuner_progress(tuner, "position",
			       "%dx%d, %d clocks after Hsync, %d lines after Vsync",
			       part.width, part.height, part.left, part.top);

	part = window_in_force(&view.raster, bt);
	lit = survey_lit(tuner, &view).box;
	lit = survey_clocks(tuner, &lit);
	part = window_overlap(&part, &lit);
	if (!part.width || bt->width < MIN_SIZE || bt->height < MIN_SIZE)
		return fail(tuner->error, ERR_PICTURE, "only %dx%d of the picture is lit; %s",
			    view.outline.box.width, view.outline.box.height, SHOW_DETAIL);
	status = sample(tuner, &frame, &tuner->survey, &view.raster, &part, &expected) ?:
		 confirm(tuner, &view.raster, &part, &expected);
	strip_free(&expected);
	return status;
}
