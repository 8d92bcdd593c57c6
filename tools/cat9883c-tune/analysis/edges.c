// SPDX-License-Identifier: GPL-2.0
/* Locating a picture's vertical edges to a fraction of a clock. */
#include <stdlib.h>

#include "clock.h"

/* Positions are in 256ths of a bin, and a bin is a quarter of a clock. */
#define BIN		256
#define MAX_WEIGHT	4
/* Steps this much smaller than a row's largest may be reflections in the cable. */
#define GHOST_RATIO	5
/* In bins: how far an edge reaches from its peak, and how long it may ring. */
#define MARGIN		CLOCK_PHASES
#define RINGING		(2 * CLOCK_PHASES)

struct bin {
	int count;
	int offset;
};

/* Interleaves the captures of a trace into slopes, and returns the steepest. */
static int trace_slopes(const struct strip *strips[CLOCK_PHASES], int trace, int *slope)
{
	const uint8_t *sample[CLOCK_PHASES];
	int width = strips[0]->width, steepest = 0, last;

	for (int i = 0; i < CLOCK_PHASES; i++)
		sample[i] = strip_trace(strips[i], trace);
	last = sample[0][0];
	for (int x = 0; x < width; x++) {
		for (int i = 0; i < CLOCK_PHASES; i++) {
			*slope = sample[i][x] - last;
			steepest = imax(steepest, abs(*slope++));
			last = sample[i][x];
		}
	}
	return steepest;
}

/*
 * Whether the slope peaks here, and on its own. Ringing follows a much steeper
 * slope; a pixel that changed between the captures zigzags within one clock.
 */
static bool is_edge(const int *slope)
{
	int sign = *slope > 0 ? 1 : -1, peak = abs(*slope);

	if (sign * slope[-1] >= peak || sign * slope[1] > peak)
		return false;
	for (int i = -2; i <= 2; i++)
		if (-sign * slope[i] * 4 > peak * 3)
			return false;
	for (int i = 1; i <= RINGING; i++)
		if (abs(slope[-i]) > peak * 2)
			return false;
	return true;
}

/* The centre of the slope around its peak, up to its foot or to where the next edge rises. */
static int edge_offset(const int *slope)
{
	int sign = *slope > 0 ? 1 : -1, peak = abs(*slope), foot = peak / 8;
	int mass = peak - foot, moment = 0;

	for (int direction = -1; direction <= 1; direction += 2) {
		for (int i = direction; abs(i) < MARGIN; i += direction) {
			int height = sign * slope[i] - foot;

			if (height <= 0)
				break;
			/* The bottom of a valley belongs to both edges. */
			if (sign * (slope[i + direction] - slope[i]) > foot) {
				mass += height / 2;
				moment += i * height / 2;
				break;
			}
			mass += height;
			moment += i * height;
		}
	}
	return BIN * moment / mass;
}

static void bin_edges(const int *slope, int length, int gate, struct bin *bins)
{
	for (int i = RINGING; i < length - MARGIN; i++) {
		int position;

		if (abs(slope[i]) < gate || !is_edge(slope + i))
			continue;
		position = i * BIN + edge_offset(slope + i);
		bins[position / BIN].count++;
		bins[position / BIN].offset += position % BIN;
	}
}

static int bin_position(const struct bin *bins, int i)
{
	return i * BIN + bins[i].offset / bins[i].count;
}

/* Each column counts once, so that a strong border cannot outvote the rest. */
static void merge_bins(const struct bin *bins, int length, int divider, int channels,
		       struct edges *edges)
{
	for (int i = 0; i < length - 1; i++) {
		int count = bins[i].count, next = bins[i + 1].count;
		int64_t position;

		if (!count)
			continue;
		position = bin_position(bins, i);
		if (next) {
			i++;
			position += (bin_position(bins, i) - position) * next / (count + next);
			count += next;
		}
		/* A slope lies between its own sample and the one before. */
		position -= BIN / 2;
		edges->edge[edges->count++] = (struct edge){
			.position = (position << 32) / ((int64_t)BIN * CLOCK_PHASES * divider),
			.weight = imin((count + channels - 1) / channels, MAX_WEIGHT),
		};
	}
}

int edges_find(struct edges *edges, const struct strip *strips[CLOCK_PHASES], int divider,
	       double noise, struct error *error)
{
	int length = strips[0]->width * CLOCK_PHASES, gate = noise_gate(noise), status = OK;
	struct bin *bins = calloc(length, sizeof(*bins));
	int *slope = calloc(length, sizeof(*slope));

	*edges = (struct edges){ .edge = calloc(length, sizeof(*edges->edge)) };
	if (bins && slope && edges->edge) {
		for (int trace = 0; trace < strips[0]->traces; trace++) {
			int steepest = trace_slopes(strips, trace, slope);

			bin_edges(slope, length, imax(gate, steepest / GHOST_RATIO), bins);
		}
		merge_bins(bins, length, divider, strips[0]->channels, edges);
	} else {
		edges_free(edges);
		status = no_memory(error);
	}
	free(slope);
	free(bins);
	return status;
}

void edges_free(struct edges *edges)
{
	free(edges->edge);
	*edges = (struct edges){ 0 };
}
