// SPDX-License-Identifier: GPL-2.0
/* Choosing, keeping and comparing rows of a frame. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "picture.h"

#define MIN_GATE	10
/* Smaller steps say little about a row's worth. */
#define DETAIL_STEP	24
#define MOVED_STEP	48
#define MIN_ROW_CHANGES	8
#define MAX_ROW_PITCH	9
#define MAX_MISMATCH	0.1

int noise_gate(double noise)
{
	return imax(MIN_GATE, ceil(7 * noise));
}

struct frame frame_part(const struct frame *frame, const struct window *box)
{
	struct frame part = *frame;

	for (int c = 0; c < frame->channels; c++)
		part.channel[c] = frame_row(frame, c, box->top) + box->left * frame->step;
	part.width = box->width;
	part.height = box->height;
	return part;
}

static int row_detail(const struct frame *frame, int y)
{
	/* Each row is judged on one channel, in turn, which costs a third. */
	const uint8_t *pixel = frame_row(frame, y % frame->channels, y);
	int step = frame->step, detail = 0;

	for (int x = 1; x < frame->width; x++, pixel += step)
		detail += abs(pixel[step] - pixel[0]) > DETAIL_STEP;
	return detail;
}

int rows_choose(struct rows *rows, const struct frame *frame, struct error *error)
{
	int *sum = calloc(frame->height + 1, sizeof(*sum));
	int y = 0;

	if (!sum)
		return no_memory(error);
	/* The root spreads the choice over the picture, not only its busiest part. */
	for (int i = 0; i < frame->height; i++)
		sum[i + 1] = sum[i] + 1 + 16 * sqrt(imax(row_detail(frame, i) - 2, 0));

	rows->count = 0;
	for (int i = 0; i < STRIP_ROWS && y < frame->height; i++) {
		double share = sum[frame->height] * (i + 0.5) / STRIP_ROWS;

		while (y < frame->height - 1 && sum[y + 1] < share)
			y++;
		rows->y[rows->count++] = y++;
	}
	free(sum);
	return OK;
}

int strip_fill(struct strip *strip, const struct frame *frame, const struct rows *rows,
	       struct error *error)
{
	int traces = rows->count * frame->channels, width = frame->width, step = frame->step;
	uint8_t *out = realloc(strip->data, (size_t)traces * width);

	if (!out)
		return no_memory(error);
	*strip = (struct strip){ out, width, traces, frame->channels };
	for (int trace = 0; trace < traces; trace++) {
		int y = imin(rows->y[trace / frame->channels], frame->height - 1);
		const uint8_t *in = frame_row(frame, trace % frame->channels, y);

		for (int x = 0; x < width; x++, in += step)
			*out++ = *in;
	}
	return OK;
}

void strip_keep(struct strip *strip, const struct rows *rows, const struct rows *kept)
{
	size_t size = (size_t)strip->channels * strip->width;

	for (int i = 0, count = 0; count < kept->count; i++)
		if (rows->y[i] == kept->y[count])
			memmove(strip->data + size * count++, strip->data + size * i, size);
	strip->traces = kept->count * strip->channels;
}

int strip_decimate(struct strip *out, const struct strip *in, int first, int step,
		   struct error *error)
{
	int width = in->width / step - 1;
	uint8_t *data = malloc((size_t)in->traces * width);

	if (!data)
		return no_memory(error);
	*out = (struct strip){ data, width, in->traces, in->channels };
	for (int trace = 0; trace < in->traces; trace++)
		for (int x = 0; x < width; x++)
			*data++ = strip_trace(in, trace)[first + x * step];
	return OK;
}

void strip_free(struct strip *strip)
{
	free(strip->data);
	*strip = (struct strip){ 0 };
}

/* Clock jitter moves the samples that lie on an edge, so only flat stretches count. */
static double trace_noise(const uint8_t *a, const uint8_t *b, int width)
{
	int64_t sum = 0;
	int count = 0;

	for (int x = 1; x < width - 1; x++) {
		if (abs(a[x + 1] - a[x - 1]) > DETAIL_STEP)
			continue;
		sum += (a[x] - b[x]) * (a[x] - b[x]);
		count++;
	}
	return sqrt(sum / (2.0 * imax(count, 1)));
}

double strip_noise(const struct strip *a, const struct strip *b)
{
	double noise[MAX_TRACES];

	for (int trace = 0; trace < a->traces; trace++)
		noise[trace] = trace_noise(strip_trace(a, trace), strip_trace(b, trace), a->width);
	return median(noise, a->traces);
}

double strip_difference(const struct strip *a, const struct strip *b)
{
	int width = imin(a->width, b->width), traces = imin(a->traces, b->traces);
	double difference[MAX_TRACES];

	for (int trace = 0; trace < traces; trace++) {
		const uint8_t *one = strip_trace(a, trace), *other = strip_trace(b, trace);
		int sum = 0;

		for (int x = 0; x < width; x++)
			sum += abs(one[x] - other[x]);
		difference[trace] = (double)sum / width;
	}
	return median(difference, traces);
}

/* Jitter changes single samples on an edge, so it takes two in a row. */
static bool trace_moved(const struct strip *a, const struct strip *b, int trace)
{
	const uint8_t *one = strip_trace(a, trace), *other = strip_trace(b, trace);

	for (int x = 1; x < a->width; x++)
		if (abs(one[x] - other[x]) > MOVED_STEP &&
		    abs(one[x - 1] - other[x - 1]) > MOVED_STEP)
			return true;
	return false;
}

struct rows rows_still(const struct rows *rows, const struct strip *a, const struct strip *b)
{
	struct rows still = { 0 };

	for (int i = 0; i < rows->count; i++) {
		bool moved = false;

		for (int c = 0; c < a->channels; c++)
			moved |= trace_moved(a, b, i * a->channels + c);
		if (!moved)
			still.y[still.count++] = rows->y[i];
	}
	return still;
}

/* As in time, it takes two samples in a row. */
static bool row_changes(const struct frame *frame, int y, int gate)
{
	int step = frame->step, end = (frame->width - 1) * step;

	for (int c = 0; c < frame->channels; c++) {
		const uint8_t *above = frame_row(frame, c, y - 1), *row = frame_row(frame, c, y);

		for (int i = 0; i < end; i += step)
			if (abs(row[i] - above[i]) > gate &&
			    abs(row[i + step] - above[i + step]) > gate)
				return true;
	}
	return false;
}

int frame_row_pitch(const struct frame *frame, double noise)
{
	int gate = imax(noise_gate(noise), 2 * DETAIL_STEP);
	int runs_of[MAX_ROW_PITCH + 1] = { 0 }, last = 0, pitch = MAX_ROW_PITCH;

	for (int y = 1; y < frame->height; y++) {
		if (!row_changes(frame, y, gate))
			continue;
		for (int i = 1; last && i <= MAX_ROW_PITCH; i++)
			runs_of[i] += (y - last) % i == 0;
		last = y;
	}
	if (runs_of[1] < MIN_ROW_CHANGES)
		return 0;
	/* A border or a pointer may cut a few runs short. */
	while (runs_of[pitch] < runs_of[1] * 0.85)
		pitch--;
	return pitch;
}

enum fields frame_fields(const struct frame *frame)
{
	int gate = imax(noise_gate(frame_blank_noise(frame)), DETAIL_STEP), changes[2] = { 0 };

	for (int y = 1; y < frame->height; y++)
		changes[y % 2] += row_changes(frame, y, gate);
	if (changes[0] + changes[1] < MIN_ROW_CHANGES)
		return FIELDS_UNKNOWN;
	/* A progressive source puts each line into both fields, but for what moves. */
	return 2 * changes[1] > changes[0] ? FIELDS_DIFFER : FIELDS_ALIKE;
}

/* From the differences between rows, in which anything that Hsync leaks cancels. */
static double corner_noise(const struct frame *frame, int width, int height)
{
	int sum = 0, count = 0, clipped = frame_floor(frame);

	for (int c = 0; c < frame->channels; c++) {
		for (int y = 1; y < height; y++) {
			const uint8_t *above = frame_row(frame, c, y - 1);
			const uint8_t *row = frame_row(frame, c, y);

			for (int i = 0; i < width * frame->step; i += frame->step) {
				int change = row[i] - above[i];

				if (row[i] <= clipped || abs(change) > DETAIL_STEP)
					continue;
				sum += change * change;
				count++;
			}
		}
	}
	return sqrt(sum / (2.0 * imax(count, 1)));
}

double frame_blank_noise(const struct frame *frame)
{
	return fmax(corner_noise(frame, frame->width, BLANK_ROWS),
		    corner_noise(frame, BLANK_COLUMNS, frame->height));
}

/* How badly the rows match those @lag further down, against how much they differ at all. */
static double lag_mismatch(const int *light, int height, int lag)
{
	int64_t mismatch = 0, spread = 1;

	for (int y = 0; y + lag < height; y++) {
		mismatch += abs(light[y] - light[y + lag]);
		spread += abs(light[y] - light[0]);
	}
	return (mismatch + 1.0) / spread;
}

int frame_period(const struct frame *frame, int fewest, int most, int *period, struct error *error)
{
	int *light = calloc(frame->height, sizeof(*light));
	double best = MAX_MISMATCH;

	if (!light)
		return no_memory(error);
	for (int y = 0; y < frame->height; y++)
		for (int c = 0; c < frame->channels; c++)
			for (int x = 0; x < frame->width; x += 2)
				light[y] += frame_row(frame, c, y)[x * frame->step];

	*period = 0;
	for (int lag = fewest; lag <= most; lag++) {
		double mismatch = lag_mismatch(light, frame->height, lag);

		/* Multiples of the period match too. */
		if (*period && lag > *period * 3 / 2 && mismatch * 3 > best)
			continue;
		if (mismatch < best) {
			best = mismatch;
			*period = lag;
		}
	}
	free(light);
	return OK;
}
