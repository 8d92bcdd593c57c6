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
#define LINE		4294967296.0

#define MIN_GRID	100
/* Fewer columns with an edge fit some grid by chance; fewer than the second, even a known one. */
#define MIN_EDGES	20
#define FEWEST_EDGES	7
#define MAX_PEAKS	256
#define MAX_PITCH	64
#define MAX_SPACING	9
/* A border or a pointer need not keep to the pixels of the art. */
#define ODD_PERCENT	6
#define MIN_COHERENCE	0.55
/* A grid that is half a dot off loses no more of its coherence than this. */
#define HALF_DOT_LOSS	0.65
/* In dots: an edge further than this from the grid does not belong to it. */
#define STRAY		0.3
#define FIT_ROUNDS	3
/* A PLL wanders along the line, so no grid is known better than this. */
#define LEAST_ERROR(dots)	(0.01 + (dots) / 50000)
/* Edges that lie alike between two samples agree better than they are known. In dots. */
#define LEAST_SCATTER	0.03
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
	double dots;
	double coherence;	/* 1 when all edges are on the grid */
	double origin;		/* of the grid, in dots */
	double error;		/* of dots, once it has been adjusted */
};

static void circle_init(struct circle *circle)
{
	for (int i = 0; i < COUNT(circle->cos); i++)
		circle->cos[i] = lround(UNIT * cos(2 * M_PI * (i + 0.5) / ANGLES));
}

static struct fit fit_grid(const struct circle *circle, const struct edges *edges, double dots)
{
	uint64_t cycles = llround(ldexp(dots, 16));
	int x = 0, y = 0, total = 0;

	for (int i = 0; i < edges->count; i++) {
		const struct edge *edge = &edges->edge[i];
		int angle = (edge->position * cycles >> (48 - ANGLE_BITS)) % ANGLES;

		x += edge->weight * circle->cos[angle];
		y -= edge->weight * circle->cos[angle + ANGLES / 4];
		total += edge->weight;
	}
	return (struct fit){
		.dots = dots,
		.coherence = hypot(x, y) / UNIT / imax(total, 1),
		.origin = atan2(y, x) / (2 * M_PI),
	};
}

static double dot_of(const struct edge *edge, const struct fit *fit)
{
	return edge->position / LINE * fit->dots - fit->origin;
}

/* A straight line through the edges' distances from the grid says how wrong its count is. */
static struct fit adjust(const struct circle *circle, const struct edges *edges, struct fit fit)
{
	double n = 0, sx = 0, sy = 0, sxx = 0, sxy = 0, syy = 0, slope, variance;
	int count = 0;

	for (const struct edge *edge = edges->edge; edge < edges->edge + edges->count; edge++) {
		double x = edge->position / LINE, dot = dot_of(edge, &fit), y = dot - rint(dot);

		if (fabs(y) > STRAY)
			continue;
		count++;
		n += edge->weight;
		sx += edge->weight * x;
		sy += edge->weight * y;
		sxx += edge->weight * x * x;
		sxy += edge->weight * x * y;
		syy += edge->weight * y * y;
	}
	if (count < FEWEST_EDGES)
		return (struct fit){ .dots = fit.dots, .error = fit.dots };
	sxx -= sx * sx / n;
	sxy -= sx * sy / n;
	slope = sxy / sxx;
	variance = fmax((syy - sy * sy / n - slope * sxy) / n, LEAST_SCATTER * LEAST_SCATTER);

	fit = fit_grid(circle, edges, fmax(fit.dots - slope, MIN_GRID));
	fit.error = fmax(sqrt(variance * n / sxx / (count - 2)), LEAST_ERROR(fit.dots));
	return fit;
}

static struct fit climb(const struct circle *circle, const struct edges *edges, struct fit fit)
{
	for (int i = 0; i < FIT_ROUNDS; i++)
		fit = adjust(circle, edges, fit);
	return fit;
}

/*
 * The mean square distance of the edges from the grid, in units of time. A
 * picture that was scaled up fits its original grid nearly as well in angle,
 * but not in time. The constant keeps a perfect fit from winning by rounding.
 */
static double scatter(const struct fit *fit)
{
	return (0.004 - log(fmin(fit->coherence, 1))) / fit->dots / fit->dots;
}

/* Random edges pass this on one grid in e to the power of @odds. */
static double least_coherence(const struct edges *edges, double odds)
{
	return fmax(MIN_COHERENCE, sqrt(odds / edges->count));
}

static int find_peaks(const struct circle *circle, const struct edges *edges, int highest,
		      struct fit peaks[MAX_PEAKS])
{
	double threshold = least_coherence(edges, 14);
	struct fit above = { 0 }, here = { 0 };
	int count = 0;

	for (int dots = highest; dots >= MIN_GRID && count < MAX_PEAKS; dots--) {
		struct fit below = fit_grid(circle, edges, dots);

		if (above.dots && here.coherence > HALF_DOT_LOSS * threshold &&
		    here.coherence >= above.coherence && here.coherence > below.coherence) {
			peaks[count] = climb(circle, edges, here);
			count += peaks[count].coherence > threshold;
		}
		above = here;
		here = below;
	}
	return count;
}

/* Whether the edges, but for @percent of them, use only every @pitch-th step of the grid. */
static bool has_pitch(const struct edges *edges, const struct fit *fit, int pitch, int percent)
{
	int used[MAX_PITCH] = { 0 }, on_grid = 0, stray = 0, most = 0;

	for (const struct edge *edge = edges->edge; edge < edges->edge + edges->count; edge++) {
		double dot = dot_of(edge, fit);
		int residue = imod(lrint(dot), pitch);

		if (fabs(dot - rint(dot)) > STRAY) {
			stray += edge->weight;
			continue;
		}
		on_grid += edge->weight;
		used[residue] += edge->weight;
		most = imax(most, used[residue]);
	}
	/* False edges fall anywhere, so those between the steps tell how many to expect. */
	return on_grid - most <= imin(2 * stray + 2, on_grid / 8) + on_grid * percent / 100;
}

static struct grid coarsest_grid(const struct edges *edges, const struct fit *fit)
{
	int pitch = MAX_PITCH, usual = MAX_SPACING;

	while (pitch > 1 && !has_pitch(edges, fit, pitch, 0))
		pitch--;
	while (usual > 1 && (usual * pitch > MAX_PITCH ||
			     !has_pitch(edges, fit, usual * pitch, ODD_PERCENT)))
		usual--;
	return (struct grid){ fit->dots / pitch, fit->error / pitch, usual };
}

double grid_distance(const struct grid *grid, double dots)
{
	return fabs(dots / fmax(round(dots / grid->dots), 1) - grid->dots) / grid->error;
}

/* Whether a grid that is no harmonic of @base explains the edges as well as @best. */
static bool is_ambiguous(const struct fit *peaks, int count, const struct fit *best,
			 const struct grid *base)
{
	for (int i = 0; i < count; i++)
		if (grid_distance(base, peaks[i].dots) > MAX_GRID_DISTANCE &&
		    scatter(&peaks[i]) < GRID_MARGIN * scatter(best))
			return true;
	return false;
}

/* The known count, or the harmonic of one, that fits best. It has no dots if none fits. */
static struct fit best_known(const struct circle *circle, const struct edges *edges, int highest,
			     const double *known, int count)
{
	double threshold = least_coherence(edges, 6);
	struct fit best = { 0 };

	for (int i = 0; i < count; i++) {
		for (int multiple = 1; multiple * known[i] <= highest; multiple++) {
			struct fit fit = fit_grid(circle, edges, multiple * known[i]);

			if (fit.coherence <= threshold)
				break;
			if (!best.dots || scatter(&fit) < scatter(&best))
				best = fit;
		}
	}
	return best;
}

struct grid clock_grid(const struct edges *edges, int divider, const double *known, int count)
{
	/* Pixels shorter than three bins run into each other. */
	int highest = divider * CLOCK_PHASES / 3, found = 0;
	struct fit peaks[MAX_PEAKS], listed;
	const struct fit *best = NULL;
	struct grid base = { 0 };
	struct circle circle;

	if (edges->count < FEWEST_EDGES)
		return base;
	circle_init(&circle);
	if (edges->count >= MIN_EDGES)
		found = find_peaks(&circle, edges, highest, peaks);
	for (const struct fit *peak = peaks; peak < peaks + found; peak++)
		if (!best || scatter(peak) < scatter(best))
			best = peak;
	if (best)
		base = coarsest_grid(edges, best);
	for (int i = 0; best && i < count; i++)
		if (grid_distance(&base, known[i]) <= MAX_GRID_DISTANCE)
			return base;

	listed = best_known(&circle, edges, highest, known, count);
	if (listed.dots && (!best || scatter(&listed) < KNOWN_MARGIN * scatter(best))) {
		listed.error = adjust(&circle, edges, listed).error;
		return coarsest_grid(edges, &listed);
	}
	return best && is_ambiguous(peaks, found, best, &base) ? (struct grid){ 0 } : base;
}

bool clock_refine(const struct edges *edges, double dots, int *change)
{
	struct fit best = { 0 };
	struct circle circle;

	if (edges->count < MIN_EDGES)
		return false;
	circle_init(&circle);
	for (int i = -REFINE_RANGE; i <= REFINE_RANGE; i++) {
		struct fit fit = fit_grid(&circle, edges, dots + i);

		if (fit.coherence > best.coherence)
			best = fit;
	}
	*change = lround(best.dots - dots);
	return best.coherence > MIN_COHERENCE &&
	       fit_grid(&circle, edges, best.dots + 1).coherence <= MAX_NEIGHBOUR * best.coherence;
}

enum clock_fit clock_check(const struct edges *edges, double dots)
{
	struct circle circle;
	double coherence;

	if (edges->count < FEWEST_EDGES)
		return CLOCK_UNKNOWN;
	circle_init(&circle);
	coherence = fit_grid(&circle, edges, dots).coherence;
	if (coherence > least_coherence(edges, 6))
		return CLOCK_FITS;
	return edges->count >= MIN_EDGES && coherence < MIN_COHERENCE ? CLOCK_WRONG : CLOCK_UNKNOWN;
}

double clock_boundary(const struct edges *edges, double dots)
{
	struct circle circle;

	circle_init(&circle);
	return fit_grid(&circle, edges, dots).origin;
}
