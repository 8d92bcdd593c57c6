/* SPDX-License-Identifier: GPL-2.0 */
/* The source's pixels per line, from where its edges lie. No I/O. */
#ifndef TUNE_CLOCK_H
#define TUNE_CLOCK_H

#include "picture.h"

/* Captures a quarter of a clock apart make one with four times the resolution. */
#define CLOCK_PHASES	4
/* In standard errors: a count further from a grid than this is not the source's. */
#define MAX_GRID_DISTANCE	4.5

enum clock_fit {
	CLOCK_FITS,
	CLOCK_WRONG,
	CLOCK_UNKNOWN,	/* the picture is blank, moves or has detail in one place only */
};

struct edge {
	uint32_t position;	/* in 2^-32 of a line */
	int weight;		/* how many rows have it, up to a few */
};

struct grid {
	double dots;		/* per line, not always a whole number; 0 for no grid */
	double error;		/* the standard error of that */
	int spacing;		/* most edges are a multiple of so many dots apart */
};

struct edges {
	struct edge *edge;
	int count;
};

/* @strips show the same rows at @divider clocks a line, at rising phases. */
int edges_find(struct edges *edges, const struct strip *strips[CLOCK_PHASES], int divider,
	       double noise, struct error *error);
void edges_free(struct edges *edges);

/*
 * The coarsest grid on which all edges lie: the source's pixels per line or, if
 * all it draws is several pixels wide, a fraction of them. There is no grid if
 * none fits, or if several do and none of the @known dot counts decides.
 */
struct grid clock_grid(const struct edges *edges, int divider, const double *known, int count);

/* How many standard errors @dots is from the nearest multiple of @grid. */
double grid_distance(const struct grid *grid, double dots);

/* How many dots to add to @dots for the best fit. False if none fits, or several do. */
bool clock_refine(const struct edges *edges, double dots, int *change);

enum clock_fit clock_check(const struct edges *edges, double dots);

/* Where the first pixel boundary lies, in pixels from the start of the captured rows. */
double clock_boundary(const struct edges *edges, double dots);

#endif
