// SPDX-License-Identifier: GPL-2.0
/*
 * Black and blanking are the same voltage, so a dark edge cannot be seen. A known
 * mode supplies it. Otherwise the window grows until it must hold the picture,
 * since one that is too large loses nothing. Each axis is settled by itself.
 */
#include <math.h>
#include <stdlib.h>

#include "window.h"

/* Shares of lit pixels in an outer line: of a filled picture, a dithered one, and text. */
#define SOLID		0.6
#define DITHERED	0.2
#define TOUCHED		0.05
/* A line that is lit from end to end, such as a menu bar. */
#define UNBROKEN	0.95
#define CELL		8
/* The least of a line that a picture fills, and the most lines that a field leaves blank. */
#define LEAST_WIDTH	0.66
#define MOST_BLANK(lines)	imax(72, (lines) / 8)
/* A picture that fills this much of the line and of the lines leaves no room for a border. */
#define FULL_WIDTH	0.72
#define FULL_HEIGHT	0.85
/* No picture starts earlier in the line. */
#define EARLIEST	0.045
/* A list's position may be this many dots or lines off. */
#define MAX_SHIFT	8
/* The blank edge of a character cell: what text leaves dark of a screen that it fills. */
#define CELL_SLACK	20

#define COST_FILLED	(-1.0)
#define COST_NEAR_FULL	(-0.4)
#define COST_CENTRED	(-0.7)
#define COST_AT_LEFT	(-0.7)
#define COST_AT_TOP	(-0.25)
#define COST_SHIFTED	0.8
#define COST_PER_DOT	0.05
#define COST_OVERFLOW	2.0
/* Modes this close to the best share its window, and those within the second are named. */
#define COST_TIE	0.15
#define COST_CANDIDATE	0.55

enum { ACROSS, DOWN, AXES };

struct span {
	int start, size;
};

struct axis {
	struct span lit, bounds;
	int inset;		/* text starts within so much of the edge */
	double at_start;	/* the cost of a mode in which it does */
	double edge;		/* how much of the darker outer line is lit */
	bool round;		/* the lit size is one that modes have */
	bool large;		/* enough for a whole picture */
	bool has_edges;		/* both ends look like those of a whole picture */
	bool full;		/* too large for a picture inside a border */
};

struct choice {
	struct span span;
	enum window_basis basis;
	double cost;
};

static struct span span_of(const struct window *window, int axis)
{
	return axis == ACROSS ? (struct span){ window->left, window->width } :
				(struct span){ window->top, window->height };
}

/*
 * A black border also leaves straight edges, so they need a size that modes have:
 * nearly always whole cells across, and any even number of lines. The ragged edges
 * of text count only if both sizes are round. A solid picture that fills most of
 * the raster may have any width.
 */
static void find_edges(struct axis *across, struct axis *down)
{
	double least = across->round && down->round ? TOUCHED : DITHERED;

	across->has_edges = across->large && across->round && across->edge >= least;
	down->has_edges = down->large && down->lit.size % 2 == 0 &&
			  down->edge >= (across->has_edges ? least : SOLID);
	if (across->full && across->edge >= SOLID && down->full && down->has_edges)
		across->has_edges = true;
}

static void describe_axes(const struct raster *raster, const struct outline *outline,
			  struct axis axes[AXES])
{
	double dots = (double)raster->htotal / raster->oversampling;
	const struct window *box = &outline->box;
	struct window bounds = raster->bounds;
	int skipped = imax(EARLIEST * dots - bounds.left, 0);

	bounds.left += skipped;
	bounds.width -= skipped;
	bounds = window_union(&bounds, box);
	axes[ACROSS] = (struct axis){
		span_of(box, ACROSS), span_of(&bounds, ACROSS),
		.edge = outline->best_row > UNBROKEN ? outline->best_row : outline->side_lit,
		.inset = 1,
		.at_start = COST_AT_LEFT,
		.round = box->width % CELL == 0,
		.large = box->width >= LEAST_WIDTH * dots,
		.full = box->width >= FULL_WIDTH * dots,
	};
	axes[DOWN] = (struct axis){
		span_of(box, DOWN), span_of(&bounds, DOWN),
		.edge = outline->best_column > UNBROKEN ? outline->best_column : outline->end_lit,
		.round = box->height % CELL == 0 || box->height % 10 == 0,
		.at_start = COST_AT_TOP,
		.large = raster->lines - box->height <= MOST_BLANK(raster->lines),
		.full = box->height >= FULL_HEIGHT * raster->lines,
	};
	find_edges(&axes[ACROSS], &axes[DOWN]);
}

/* All that a picture of @size can cover, given that it holds what is lit. */
static struct choice any_place(const struct axis *axis, int size)
{
	int start = imax(axis->lit.start + axis->lit.size - size, axis->bounds.start);
	int end = imin(axis->lit.start + size, axis->bounds.start + axis->bounds.size);

	/* Encoders want even sizes. */
	if ((end - start) % 2) {
		if (end < axis->bounds.start + axis->bounds.size)
			end++;
		else if (start > axis->bounds.start)
			start--;
		else if (start < axis->lit.start)
			start++;
	}
	return (struct choice){ { start, end - start }, WINDOW_ENLARGED, 0 };
}

static struct choice place_unknown(const struct axis *axis)
{
	bool sure = axis->full && axis->round && axis->edge > SOLID;

	if (axis->has_edges)
		return (struct choice){ axis->lit, sure ? WINDOW_LIT : WINDOW_LIKELY, 0 };
	return any_place(axis, axis->bounds.size);
}

/* For a mode that gives only the size, which may include a small margin. */
static struct choice place_by_size(const struct axis *axis, int size)
{
	if (size - axis->lit.size <= size / 12 && axis->round && axis->edge >= DITHERED)
		return (struct choice){ axis->lit, WINDOW_LIKELY, 0 };
	return any_place(axis, size);
}

static struct choice place_known(const struct axis *axis, struct span listed,
				 enum mode_origin origin)
{
	int slack = listed.size - axis->lit.size, before = axis->lit.start - listed.start;
	int shift = before - iclamp(before, 0, imax(slack, 0));
	struct choice choice = { { listed.start + shift, listed.size }, WINDOW_OF_MODE, 0 };

	if (slack < 0) {
		choice = place_unknown(axis);
		choice.cost = COST_OVERFLOW;
		return choice;
	}
	if (!slack)
		choice.basis = WINDOW_LIT;
	else if (origin == MODE_UNPLACED || abs(shift) > MAX_SHIFT)
		choice = place_by_size(axis, listed.size);

	choice.cost = slack ? COST_NEAR_FULL * fmax(1 - (double)slack / CELL_SLACK, 0) :
			      COST_FILLED;
	if (origin == MODE_UNPLACED)
		return choice;
	/* Borders are alike on both sides, and text starts at the edge. */
	if (shift)
		choice.cost += COST_SHIFTED + COST_PER_DOT * imin(abs(shift), 2 * MAX_SHIFT);
	else if (slack && abs(slack - 2 * before) <= 1)
		choice.cost += COST_CENTRED;
	else if (slack && before <= axis->inset)
		choice.cost += axis->at_start;
	return choice;
}

struct window raster_window(const struct raster *raster, const struct v4l2_bt_timings *bt)
{
	struct window window = timings_field(bt);

	window.left /= raster->oversampling;
	window.width /= raster->oversampling;
	if (raster->vsync)
		window.top = raster->vsync + bt->vbackporch;
	return window;
}

static void combine(const struct choice choice[AXES], struct placement *placement)
{
	placement->window = (struct window){
		choice[ACROSS].span.start, choice[DOWN].span.start,
		choice[ACROSS].span.size, choice[DOWN].span.size,
	};
	placement->basis = imax(choice[ACROSS].basis, choice[DOWN].basis);
}

static bool rules_out(const struct axis *axis, struct span listed, enum mode_origin origin)
{
	const struct span *lit = &axis->lit;

	/* The formulas give many modes, so one has to fit well to be more than chance. */
	if (origin == MODE_FORMULA)
		return lit->start < listed.start - MAX_SHIFT ||
		       lit->start + lit->size > listed.start + listed.size + MAX_SHIFT;
	/* A size without a position is the least that the machine draws. */
	return origin != MODE_UNPLACED && lit->size > listed.size + 2 * MAX_SHIFT;
}

/* Returns the cost, which is infinite for a mode that is not this source's. */
static double place_mode(const struct mode *mode, const struct raster *raster,
			 const struct axis axes[AXES], struct placement *placement)
{
	struct window listed = raster_window(raster, &mode->bt);
	struct choice choice[AXES];

	if (timings_htotal(&mode->bt) != raster->htotal ||
	    mode->oversampling != raster->oversampling)
		return INFINITY;
	for (int axis = 0; axis < AXES; axis++) {
		if (rules_out(&axes[axis], span_of(&listed, axis), mode->origin))
			return INFINITY;
		choice[axis] = place_known(&axes[axis], span_of(&listed, axis), mode->origin);
	}
	combine(choice, placement);
	placement->mode = mode;
	return mode->cost + choice[ACROSS].cost + choice[DOWN].cost;
}

/* A listed size may include a margin, so the name has the size that was found. */
static void add_name(const struct placement *placement, char text[MACHINE_TEXT_SIZE])
{
	struct machine machine;

	if (!placement->mode->machine)
		return;
	machine = *placement->mode->machine;
	if (placement->basis == WINDOW_LIKELY) {
		machine.width = placement->window.width;
		machine.height = placement->window.height * (machine.interlaced ? 2 : 1);
	}
	machine_add_label(&machine, text);
}

/* Names the machines that are about as likely as the best mode, and covers those that tie. */
static void add_rivals(const struct modes *modes, const struct raster *raster,
		       const struct axis axes[AXES], double least, struct placement *best)
{
	struct window chosen = best->window;

	add_name(best, best->machine);
	for (const struct mode *mode = modes->mode; mode < modes->mode + modes->count; mode++) {
		struct placement rival;
		double more = place_mode(mode, raster, axes, &rival) - least;

		if (more > COST_CANDIDATE)
			continue;
		if (best->mode->machine ||
		    (window_holds(&chosen, &rival.window) && window_holds(&rival.window, &chosen)))
			add_name(&rival, best->machine);
		if (more > COST_TIE || window_holds(&best->window, &rival.window))
			continue;
		best->basis = window_holds(&rival.window, &best->window) ?
			      imax(best->basis, rival.basis) : WINDOW_ENLARGED;
		best->window = window_union(&best->window, &rival.window);
	}
}

void window_place(const struct modes *modes, const struct raster *raster,
		  const struct outline *outline, struct placement *placement)
{
	double least = INFINITY;
	struct axis axes[AXES];

	describe_axes(raster, outline, axes);
	*placement = (struct placement){ 0 };
	combine((struct choice[]){ place_unknown(&axes[ACROSS]), place_unknown(&axes[DOWN]) },
		placement);

	for (const struct mode *mode = modes->mode; mode < modes->mode + modes->count; mode++) {
		struct placement trial = { 0 };
		double cost = place_mode(mode, raster, axes, &trial);

		if (cost < least) {
			least = cost;
			*placement = trial;
		}
	}
	if (placement->mode)
		add_rivals(modes, raster, axes, least, placement);
}
