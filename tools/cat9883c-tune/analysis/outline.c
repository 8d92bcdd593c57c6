// SPDX-License-Identifier: GPL-2.0
/* Where in the raster the picture lies. */
#include <math.h>
#include <stdlib.h>

#include "picture.h"

/* One lit pixel in a row or column may be noise. */
#define MIN_LIT		2
/* A column this much dimmer than its neighbour is the tail of a slow edge. */
#define TAIL_RATIO	12
#define SOLID		0.6
#define CROWD		0.4

struct tally {
	int lit;
	int light;
	uint8_t blank[MAX_CHANNELS];
};

/* The median of a few columns. */
static int level_at(const struct frame *frame, int channel, int left)
{
	int histogram[256] = { 0 };
	int below = 0, level = 0;

	for (int y = 0; y < frame->height; y++)
		for (int x = left; x < left + BLANK_COLUMNS; x++)
			histogram[frame_row(frame, channel, y)[x * frame->step]]++;
	while ((below += histogram[level]) < frame->height * BLANK_COLUMNS / 2)
		level++;
	return level;
}

static int blank_level(const struct frame *frame, int channel, bool has_sync)
{
	int level = level_at(frame, channel, 0), clipped = frame_floor(frame) + 1;

	/* Looks for the back porch: the first level after the pulse that lasts. */
	for (int x = BLANK_COLUMNS, last = level; has_sync && level <= clipped &&
	     x < frame->width / 4; x += BLANK_COLUMNS / 2) {
		int here = level_at(frame, channel, x);

		if (here > clipped && abs(here - last) <= 1)
			return here;
		last = here;
	}
	return level;
}

/* Hsync leaks into the video at the same columns of every line, blank ones included. */
static void find_blank(const struct frame *frame, bool has_sync, struct tally *columns)
{
	for (int c = 0; c < MAX_CHANNELS; c++) {
		int channel = c % frame->channels;
		int level = blank_level(frame, channel, has_sync);

		for (int x = 0; x < frame->width; x++) {
			int leak = 255;

			for (int y = 0; y < BLANK_ROWS; y++)
				leak = imin(leak, frame_row(frame, channel, y)[x * frame->step]);
			columns[x].blank[c] = imax(level, leak);
		}
	}
}

static void tally_frame(const struct frame *frame, int gate, struct tally *columns,
			struct tally *rows)
{
	int last = frame->channels - 1, step = frame->step, width = frame->width;

	for (int y = 0; y < frame->height; y++) {
		const uint8_t *c0 = frame_row(frame, 0, y), *c1 = frame_row(frame, last / 2, y);
		const uint8_t *c2 = frame_row(frame, last, y);
		int lit = 0;

		for (int x = 0, i = 0; x < width; x++, i += step) {
			const uint8_t *blank = columns[x].blank;
			int light = imax(c0[i] - blank[0], c1[i] - blank[1]);

			light = imax(light, c2[i] - blank[2]);
			if (light <= gate)
				continue;
			columns[x].lit++;
			columns[x].light += light;
			lit++;
		}
		rows[y].lit = lit;
	}
}

/* Returns the length of the lit stretch. */
static int lit_span(const struct tally *tally, int count, int min_lit, int *first)
{
	int last = count - 1;

	*first = 0;
	while (*first < count && tally[*first].lit < min_lit)
		++*first;
	while (last >= *first && tally[last].lit < min_lit)
		last--;
	return last + 1 - *first;
}

/* Slow edges, ringing and reflections light a few columns beyond the picture, faintly. */
static void trim_tails(const struct tally *columns, struct window *box)
{
	const struct tally *first = columns + box->left, *last = first + box->width - 1;

	if (box->width < 16)
		return;
	for (int tail = 3; tail > 0; tail--) {
		int brightest = 0;

		for (int i = 0; i < tail; i++)
			brightest = imax(brightest, last[-i].light);
		if (brightest * TAIL_RATIO < last[-tail].light) {
			box->width -= tail;
			break;
		}
	}
	if (first[0].light * TAIL_RATIO < first[1].light && first[0].lit * 2 > first[1].lit) {
		box->left++;
		box->width--;
	}
}

static double fullest(const struct tally *tally, int count, int length)
{
	int lit = 0;

	for (int i = 0; i < count; i++)
		lit = imax(lit, tally[i].lit);
	return (double)lit / length;
}

static double darker_end(const struct tally *tally, int count, int length)
{
	return (double)imin(tally[0].lit, tally[count - 1].lit) / length;
}

/* Rows and columns count if @share of their pixels are more than @gate above blanking. */
static struct outline trace(const struct frame *frame, int gate, double share,
			    struct tally *columns)
{
	struct tally *rows = columns + frame->width;
	struct window box;

	for (int x = 0; x < frame->width; x++) {
		columns[x].lit = 0;
		columns[x].light = 0;
	}
	tally_frame(frame, gate, columns, rows);
	box.width = lit_span(columns, frame->width, MIN_LIT + share * frame->height, &box.left);
	box.height = lit_span(rows, frame->height, MIN_LIT + share * frame->width, &box.top);
	if (!box.width || !box.height)
		return (struct outline){ 0 };
	if (!share)
		trim_tails(columns, &box);
	return (struct outline){
		.box = box,
		.side_lit = darker_end(columns + box.left, box.width, box.height),
		.end_lit = darker_end(rows + box.top, box.height, box.width),
		.best_column = fullest(columns, frame->width, box.height),
		.best_row = fullest(rows, frame->height, box.width),
	};
}

static bool is_solid(const struct outline *outline)
{
	return outline->side_lit > SOLID && outline->end_lit > SOLID;
}

int frame_outline(const struct frame *frame, bool has_sync, struct outline *outline,
		  struct error *error)
{
	struct tally *columns = calloc(frame->width + frame->height, sizeof(*columns));
	double noise = frame_blank_noise(frame);
	struct outline faint;

	if (!columns)
		return no_memory(error);
	find_blank(frame, has_sync, columns);
	*outline = trace(frame, 2 + ceil(4.5 * noise), 0, columns);

	/* A black that is a code or two above blanking shows the edges in the crowd. */
	if (outline->box.width && !is_solid(outline)) {
		faint = trace(frame, imax(lround(1.5 * noise), 1), CROWD, columns);
		if (is_solid(&faint) && window_holds(&faint.box, &outline->box) &&
		    faint.box.left >= BLANK_COLUMNS &&
		    faint.box.left + faint.box.width < frame->width)
			*outline = faint;
	}
	free(columns);
	return OK;
}
