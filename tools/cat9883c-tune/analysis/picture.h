/* SPDX-License-Identifier: GPL-2.0 */
/* Captured frames, the few rows that are kept of them, and their outline. No I/O. */
#ifndef TUNE_PICTURE_H
#define TUNE_PICTURE_H

#include "timings.h"

#define MAX_CHANNELS	3
#define STRIP_ROWS	32
#define MAX_TRACES	(STRIP_ROWS * MAX_CHANNELS)

/* A view of a packed frame: red, green and blue, or luma alone. */
struct frame {
	const uint8_t *channel[MAX_CHANNELS];	/* the first pixel's */
	int channels;
	int width, height;
	int step, stride;			/* bytes to the next pixel and row */
	bool limited;				/* black is 16 and white 235 */
};

/* The rows worth keeping. */
struct rows {
	int y[STRIP_ROWS];
	int count;
};

/* A copy of those rows. A trace is one channel of one row. */
struct strip {
	uint8_t *data;
	int width, traces, channels;
};

/* Where a frame shows blanking: in its first columns, and as said here. */
struct blanking {
	double noise;
	bool first_rows;
	bool has_sync;		/* those columns may be in a sync pulse, which clips to black */
};

/* What is brighter than blanking. */
struct outline {
	struct window box;	/* in pixels of the frame; empty for a dark one */
	double side_lit;	/* the share of lit pixels in the darker outer column */
	double end_lit;		/* the same for the outer rows */
	double best_column;	/* the share in the fullest column */
	double best_row;
};

static inline const uint8_t *frame_row(const struct frame *frame, int channel, int y)
{
	return frame->channel[channel] + (size_t)y * frame->stride;
}

static inline const uint8_t *strip_trace(const struct strip *strip, int trace)
{
	return strip->data + (size_t)trace * strip->width;
}

/* The smallest difference between two samples that noise does not explain. */
int noise_gate(double noise);

/* Picks the rows with the most detail, from all over the frame. */
int rows_choose(struct rows *rows, const struct frame *frame, struct error *error);

/* @strip is zeroed or was filled before. */
int strip_fill(struct strip *strip, const struct frame *frame, const struct rows *rows,
	       struct error *error);
void strip_free(struct strip *strip);

/* The RMS noise of a sample, in codes, from two captures with the same settings. */
double strip_noise(const struct strip *a, const struct strip *b);

/* The mean difference between samples, in the typical trace. */
double strip_difference(const struct strip *a, const struct strip *b);

/* How many lines tall the picture's own pixels are, or 0 if it does not say. */
int frame_row_pitch(const struct frame *frame, double noise);

/* After how many lines, from @fewest to @most, the frame repeats itself; 0 if it does not. */
int frame_period(const struct frame *frame, int fewest, int most, int *period, struct error *error);

int frame_outline(const struct frame *frame, const struct blanking *blanking,
		  struct outline *outline, struct error *error);

/* Whether the outline is that of a whole picture, as opposed to things on black. */
bool outline_is_whole(const struct outline *outline, int oversampling, int htotal, int lines);

#endif
