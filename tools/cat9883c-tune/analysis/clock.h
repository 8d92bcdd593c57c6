/* SPDX-License-Identifier: GPL-2.0 */
/* The source's pixels per line, from where its edges lie. No I/O. */
#ifndef TUNE_CLOCK_H
#define TUNE_CLOCK_H

#include "picture.h"

/* Captures a quarter of a clock apart make one with four times the resolution. */
#define CLOCK_PHASES	4
/* Fewer columns with an edge fit some grid by chance. */
#define MIN_EDGES	20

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
	int steps;		/* per line */
	int spacing;		/* most edges are a multiple of so many steps apart */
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
 * all it draws is several pixels wide, a fraction of them. It has no steps if
 * none fits, or if several do and none of the @known totals decides.
 */
struct grid clock_grid(const struct edges *edges, int divider, const int *known, int known_count);

/* The total near @htotal that fits best, or 0 if the edges cannot tell neighbours apart. */
int clock_refine(const struct edges *edges, int htotal);

#endif
