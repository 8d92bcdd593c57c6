/* SPDX-License-Identifier: GPL-2.0 */
/* Captured frames, the few rows that are kept of them, and their outline. No I/O. */
#ifndef TUNE_PICTURE_H
#define TUNE_PICTURE_H

#include "timings.h"

#define MAX_CHANNELS	3
#define STRIP_ROWS	32
/* So much of a frame of the whole raster is taken to be blanking. */
#define BLANK_COLUMNS	4
#define BLANK_ROWS	3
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

/* What is brighter than blanking. */
struct outline {
	struct window box;	/* empty for a dark frame */
	double side_lit;	/* the share of lit pixels in the darker outer column */
	double end_lit;		/* the same for the outer rows */
	double best_column;	/* the share in the fullest column */
	double best_row;
};

enum fields {
	FIELDS_UNKNOWN,		/* the picture has too little vertical detail */
	FIELDS_ALIKE,
	FIELDS_DIFFER,
};

static inline const uint8_t *frame_row(const struct frame *frame, int channel, int y)
{
	return frame->channel[channel] + (size_t)y * frame->stride;
}

static inline const uint8_t *strip_trace(const struct strip *strip, int trace)
{
	return strip->data + (size_t)trace * strip->width;
}

/* The code of anything below black. */
static inline int frame_floor(const struct frame *frame)
{
	return frame->limited ? 16 : 0;
}

/* The smallest difference between two samples that noise does not explain. */
int noise_gate(double noise);

/* A view of @box, which lies in the frame. */
struct frame frame_part(const struct frame *frame, const struct window *box);

/* Picks the rows with the most detail, from all over the frame. */
int rows_choose(struct rows *rows, const struct frame *frame, struct error *error);

/* @strip is zeroed or was filled before. */
int strip_fill(struct strip *strip, const struct frame *frame, const struct rows *rows,
	       struct error *error);

/* Cuts a strip of @rows down to @kept, which are among them. */
void strip_keep(struct strip *strip, const struct rows *rows, const struct rows *kept);

/* Makes @out, which is empty, of every @step-th sample of @in from number @first on. */
int strip_decimate(struct strip *out, const struct strip *in, int first, int step,
		   struct error *error);
void strip_free(struct strip *strip);

/* The RMS noise of a sample, in codes, from two captures with the same settings. */
double strip_noise(const struct strip *a, const struct strip *b);

/* The mean difference between samples, in the typical trace. */
double strip_difference(const struct strip *a, const struct strip *b);

/* Those of the @rows that show the same in two captures of them. */
struct rows rows_still(const struct rows *rows, const struct strip *a, const struct strip *b);

/* How many lines tall the picture's own pixels are, or 0 if it does not say. */
int frame_row_pitch(const struct frame *frame, double noise);

/* After how many lines, from @fewest to @most, the frame repeats itself; 0 if it does not. */
int frame_period(const struct frame *frame, int fewest, int most, int *period, struct error *error);

/* Compares the two fields of a frame that was captured as interlaced. */
enum fields frame_fields(const struct frame *frame);

/* The RMS noise in the first rows and columns, which have to be blanking. */
double frame_blank_noise(const struct frame *frame);

/*
 * The first rows and columns have to be blanking. With @has_sync, those columns
 * may be in a sync pulse, which clips to black.
 */
int frame_outline(const struct frame *frame, bool has_sync, struct outline *outline,
		  struct error *error);

#endif
