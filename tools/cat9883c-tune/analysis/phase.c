// SPDX-License-Identifier: GPL-2.0
/*
 * Between two edges a sample does not depend on the phase. The search finds
 * the quietest of eight phases, then how far it can go to either side before
 * the samples move by a few percent of the steps next to them. That needs no
 * model of the edge, and counts ringing and slow tails as part of it.
 */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "phase.h"

#define COARSE		(PHASES / PHASE_STRIDE)
/* The movement that ends the window on a rough signal. */
#define LENIENT		0.1
/* Up to here an edge is straight enough to interpolate over two steps. */
#define GENTLE		0.15
#define MIN_WINDOW	4
/* A row has two edges even if the picture is flat. */
#define MIN_STEPS	4
#define MIN_TRACES	2

/*
 * How far the samples beside an edge move from @a to @b, as a share of the
 * edges' height. Negative for a trace with no detail.
 */
static double trace_movement(const uint8_t *a, const uint8_t *b, int width, double noise)
{
	int gate = noise_gate(noise), steps = 0, sites = 0;
	int moved = 0, height = 0;
	bool after_edge = false;

	for (int x = 1; x < width - 1; x++) {
		int step = a[x + 1] - a[x];
		bool edge = abs(step) >= gate;

		if (edge) {
			height += step * step;
			steps++;
		}
		if (edge || after_edge) {
			moved += (a[x] - b[x]) * (a[x] - b[x]);
			sites++;
		}
		after_edge = edge;
	}
	if (steps < MIN_STEPS)
		return -1;
	return sqrt(fmax(moved - 2 * noise * noise * sites, 0) / height);
}

/*
 * The same for the worst channel, with @b taken @carry clocks later. The median
 * over the rows ignores a blinking cursor.
 */
static double compare(const struct strip *a, const struct strip *b, int carry, double noise)
{
	double worst = -1;

	for (int channel = 0; channel < a->channels; channel++) {
		double moved[STRIP_ROWS];
		int count = 0;

		for (int trace = channel; trace < a->traces; trace += a->channels) {
			moved[count] = trace_movement(strip_trace(a, trace) + 1,
						      strip_trace(b, trace) + 1 + carry,
						      a->width - 2, noise);
			count += moved[count] >= 0;
		}
		if (count >= MIN_TRACES)
			worst = fmax(worst, median(moved, count));
	}
	return worst;
}

double phase_movement(const struct strip *a, const struct strip *b, double noise)
{
	return compare(a, b, 0, noise);
}

static double movement(struct sweep *sweep, int from, int distance)
{
	float *known = &sweep->known[from / PHASE_STRIDE][PHASES + distance];
	int to = imod(from + distance, PHASES), carry = (from + distance - to) / PHASES;

	if (!*known)
		*known = compare(&sweep->at[from], &sweep->at[to], carry, sweep->noise) ?: FLT_MIN;
	return *known;
}

static enum phase_status find_quietest(struct sweep *sweep, int *quietest, double *limit)
{
	static const int weight[COARSE] = { 16, 4, 1, 0, 0, 1, 4, 16 };
	double moved[COARSE], best = INFINITY, least = INFINITY, most = 0;

	for (int i = 0; i < COARSE; i++) {
		moved[i] = movement(sweep, i * PHASE_STRIDE, PHASE_STRIDE);
		if (moved[i] < 0)
			return PHASE_NO_DETAIL;
		least = fmin(least, moved[i]);
		most = fmax(most, moved[i]);
	}
	for (int i = 0; i < COARSE; i++) {
		double cost = 0;

		for (int j = 0; j < COARSE; j++)
			cost += weight[j] * moved[(i + j) % COARSE];
		if (cost < best) {
			best = cost;
			*quietest = i * PHASE_STRIDE;
		}
	}
	*limit = fmin(fmax(2 * least, STEADY), LENIENT);
	/* With a wrong clock some samples are on an edge at every phase. */
	return most > 2 * least ? PHASE_FOUND : PHASE_UNSTABLE;
}

/* Finds how many steps from @from the window ends, or says which phase it lacks. */
static enum phase_status find_end(struct sweep *sweep, int from, int direction, double limit,
				  double *end, int *wanted)
{
	double inner_moved = 0, outer_moved = 0;
	int inner = 0, outer;

	for (outer = PHASE_STRIDE; outer <= PHASES; outer += PHASE_STRIDE) {
		outer_moved = movement(sweep, from, direction * outer);
		if (outer_moved > limit)
			break;
		inner = outer;
		inner_moved = outer_moved;
	}
	if (outer > PHASES)
		return PHASE_NO_DETAIL;

	while (outer - inner > (outer_moved < GENTLE ? 2 : 1)) {
		int middle = (inner + outer) / 2;
		double moved;

		*wanted = imod(from + direction * middle, PHASES);
		if (!sweep->at[*wanted].data)
			return PHASE_WANTED;
		moved = movement(sweep, from, direction * middle);
		if (moved > limit) {
			outer = middle;
			outer_moved = moved;
		} else {
			inner = middle;
			inner_moved = moved;
		}
	}
	*end = inner + (outer - inner) * (limit - inner_moved) / (outer_moved - inner_moved);
	return PHASE_FOUND;
}

enum phase_status phase_find(struct sweep *sweep, struct phase_result *result)
{
	enum phase_status outcome;
	double early = 0, late = 0, limit = 0;
	int quietest = 0;

	for (result->phase = 0; result->phase < PHASES; result->phase += PHASE_STRIDE)
		if (!sweep->at[result->phase].data)
			return PHASE_WANTED;

	outcome = find_quietest(sweep, &quietest, &limit);
	if (outcome == PHASE_FOUND)
		outcome = find_end(sweep, quietest, -1, limit, &early, &result->phase);
	if (outcome == PHASE_FOUND)
		outcome = find_end(sweep, quietest, 1, limit, &late, &result->phase);
	if (outcome != PHASE_FOUND)
		return outcome;

	result->middle = quietest + (late - early) / 2;
	result->phase = imod(lround(result->middle), PHASES);
	result->window = imin(lround(early + late), PHASES);
	return result->window >= MIN_WINDOW ? PHASE_FOUND : PHASE_UNSTABLE;
}

void sweep_free(struct sweep *sweep)
{
	for (int i = 0; i < PHASES; i++)
		strip_free(&sweep->at[i]);
	*sweep = (struct sweep){ 0 };
}
