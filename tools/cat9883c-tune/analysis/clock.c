// SPDX-License-Identifier: GPL-2.0
/*
 * Every edge lies on a boundary between two source pixels. Seen as angles of a
 * clock with the right number of cycles per line, the edges all point one way;
 * with any other number they scatter. This is arithmetic on one set of
 * captures: no divider is tried on the hardware.
 */
#include <math.h>
#include <stdlib.h>

#include "clock.h"

#define ANGLE_BITS	10
#define ANGLES		(1 << ANGLE_BITS)
#define UNIT		4096

#define MIN_GRID	100
#define MAX_PEAKS	256
#define MAX_PITCH	64
#define MAX_SPACING	9
/* A border or a pointer need not keep to the pixels of the art. */
#define ODD_PERCENT	6
#define MIN_COHERENCE	0.55
/* How much worse than the best grid another must be to be ruled out. */
#define GRID_MARGIN	1.2
#define KNOWN_MARGIN	1.6
#define REFINE_RANGE	4
/* Edges that span less than a twelfth of the line fit the next total this well. */
#define MAX_NEIGHBOUR	0.99

struct circle {
	int16_t cos[ANGLES + ANGLES / 4];
};

struct fit {
	int grid;
	double coherence;	/* 1 when all edges are on the grid */
	double x, y;
};

static void circle_init(struct circle *circle)
{
	for (int i = 0; i < COUNT(circle->cos); i++)
		circle->cos[i] = lround(UNIT * cos(2 * M_PI * (i + 0.5) / ANGLES));
}

static struct fit fit_grid(const struct circle *circle, const struct edges *edges, int grid)
{
	int x = 0, y = 0, total = 0;

	for (int i = 0; i < edges->count; i++) {
		const struct edge *edge = &edges->edge[i];
		uint32_t angle = edge->position * (uint32_t)grid >> (32 - ANGLE_BITS);

		x += edge->weight * circle->cos[angle];
		y -= edge->weight * circle->cos[angle + ANGLES / 4];
		total += edge->weight;
	}
	return (struct fit){ grid, sqrt((double)x * x + (double)y * y) / UNIT / total, x, y };
}

/*
 * The mean square distance of the edges from the grid, in units of time. A
 * picture that was scaled up fits its original grid nearly as well in angle,
 * but not in time. The constant keeps a perfect fit from winning by rounding.
 */
static double scatter(const struct fit *fit)
{
	return (0.004 - log(fmin(fit->coherence, 1))) / fit->grid / fit->grid;
}

static int find_peaks(const struct edges *edges, int highest, struct fit peaks[MAX_PEAKS])
{
	double threshold = fmax(MIN_COHERENCE, sqrt(14.0 / edges->count));
	struct fit above = { 0 }, here = { 0 };
	struct circle circle;
	int count = 0;

	circle_init(&circle);
	for (int grid = highest; grid >= MIN_GRID && count < MAX_PEAKS; grid--) {
		struct fit below = fit_grid(&circle, edges, grid);

		if (above.grid && here.coherence > threshold &&
		    here.coherence >= above.coherence && here.coherence > below.coherence)
			peaks[count++] = here;
		above = here;
		here = below;
	}
	return count;
}

/* Whether the edges, but for @percent of them, use only every @pitch-th step of the grid. */
static bool has_pitch(const struct edges *edges, const struct fit *fit, int pitch, int percent)
{
	double origin = atan2(fit->y, fit->x) / (2 * M_PI);
	int used[MAX_PITCH] = { 0 }, on_grid = 0, stray = 0, most = 0;

	for (int i = 0; i < edges->count; i++) {
		double step = ldexp(edges->edge[i].position, -32) * fit->grid - origin;
		int weight = edges->edge[i].weight, residue = imod(lround(step), pitch);

		if (fabs(step - round(step)) > 0.3) {
			stray += weight;
			continue;
		}
		on_grid += weight;
		used[residue] += weight;
		most = imax(most, used[residue]);
	}
	/* False edges fall anywhere, so those between the steps tell how many to expect. */
	return on_grid - most <= 2 * stray + 2 + on_grid * percent / 100;
}

static struct grid coarsest_grid(const struct edges *edges, const struct fit *fit)
{
	int pitch = MAX_PITCH, usual;

	while (pitch > 1 && (fit->grid % pitch || !has_pitch(edges, fit, pitch, 0)))
		pitch--;
	usual = MAX_SPACING;
	while (usual > 1 && (usual * pitch > MAX_PITCH ||
			     !has_pitch(edges, fit, usual * pitch, ODD_PERCENT)))
		usual--;
	return (struct grid){ fit->grid / pitch, usual };
}

static bool is_known(int grid, const int *known, int count)
{
	for (int i = 0; i < count; i++)
		if (known[i] == grid)
			return true;
	return false;
}

/* Whether a grid that is no harmonic of @base explains the edges as well as @best. */
static bool is_ambiguous(const struct fit *peaks, int count, const struct fit *best, int base)
{
	for (int i = 0; i < count; i++)
		if (peaks[i].grid % base && scatter(&peaks[i]) < GRID_MARGIN * scatter(best))
			return true;
	return false;
}

struct grid clock_grid(const struct edges *edges, int divider, const int *known, int known_count)
{
	const struct fit *best = NULL, *best_known = NULL;
	struct grid base, none = { 0 };
	struct fit peaks[MAX_PEAKS];
	int count;

	if (edges->count < MIN_EDGES)
		return none;
	/* Pixels shorter than three bins run into each other. */
	count = find_peaks(edges, divider * CLOCK_PHASES / 3, peaks);
	for (const struct fit *peak = peaks; peak < peaks + count; peak++) {
		if (!best || scatter(peak) < scatter(best))
			best = peak;
		if (is_known(peak->grid, known, known_count) &&
		    (!best_known || scatter(peak) < scatter(best_known)))
			best_known = peak;
	}
	if (!best)
		return none;

	base = coarsest_grid(edges, best);
	if (best_known && best_known->grid % base.steps == 0)
		return base;
	if (best_known && scatter(best_known) < KNOWN_MARGIN * scatter(best))
		return coarsest_grid(edges, best_known);
	return is_ambiguous(peaks, count, best, base.steps) ? none : base;
}

int clock_refine(const struct edges *edges, int htotal)
{
	struct fit best = { 0 };
	struct circle circle;

	if (edges->count < MIN_EDGES)
		return 0;
	circle_init(&circle);
	for (int grid = htotal - REFINE_RANGE; grid <= htotal + REFINE_RANGE; grid++) {
		struct fit fit = fit_grid(&circle, edges, grid);

		if (fit.coherence > best.coherence)
			best = fit;
	}
	if (fit_grid(&circle, edges, best.grid + 1).coherence > MAX_NEIGHBOUR * best.coherence)
		return 0;
	return best.grid;
}
