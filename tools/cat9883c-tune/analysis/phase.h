/* SPDX-License-Identifier: GPL-2.0 */
/* The sampling phases at which the picture stands still. No I/O. */
#ifndef TUNE_PHASE_H
#define TUNE_PHASE_H

#include "picture.h"

#define PHASES		32
#define PHASE_STRIDE	4
/* Samples that move less than this are between the edges. */
#define STEADY		0.04

struct sweep {
	struct strip at[PHASES];	/* empty where not captured */
	double noise;
	/* Comparisons made so far, by phase and distance. Frames go stale while they are made. */
	float known[PHASES / PHASE_STRIDE][2 * PHASES + 1];
};

enum phase_status {
	PHASE_FOUND,
	PHASE_WANTED,	/* capture at phase_result.phase, then ask again */
	PHASE_NO_DETAIL,
	PHASE_UNSTABLE,	/* the clock is wrong, or the picture moves */
};

struct phase_result {
	int phase;
	double middle;	/* the same before rounding, give or take a turn */
	int window;	/* stable steps */
};

/* Asks for 8 to 12 captures, then gives the middle of the window that all channels share. */
enum phase_status phase_find(struct sweep *sweep, struct phase_result *result);

/*
 * How far the samples beside edges move between two captures, as a share of the
 * edges' height. Negative for a picture with no detail.
 */
double phase_movement(const struct strip *a, const struct strip *b, double noise);

void sweep_free(struct sweep *sweep);

#endif
