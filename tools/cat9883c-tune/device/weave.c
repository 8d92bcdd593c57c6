// SPDX-License-Identifier: GPL-2.0
/*
 * The digitiser has no field output, so most hosts count fields from wherever
 * the stream started. The order that gives the smoother picture is the right one.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "weave.h"

#define BOTH_FIELDS	3
#define COLUMN_STEP	3
#define CLEAR_EVIDENCE	2.5

bool weave_is_needed(const struct layout *layout)
{
	return layout_is_one_field(layout) || layout->field_order_unknown;
}

int weave_start(struct weave *weave, const struct layout *layout, struct error *error)
{
	size_t size;

	weave->layout = *layout;
	weave->layout.scan = SCAN_BOTH_FIELDS;
	weave->fields = 0;
	if (layout_is_one_field(layout)) {
		weave->layout.height *= 2;
		weave->layout.picture.top *= 2;
		weave->layout.picture.height *= 2;
	}
	size = layout_size(&weave->layout) + 2 * (size_t)layout->stride;
	if (size > weave->size) {
		free(weave->data);
		weave->data = calloc(size, 1);
		weave->size = weave->data ? size : 0;
	}
	return weave->data ? OK : no_memory(error);
}

/*
 * Either order has the same pairs of rows. They differ in what meets between two pairs.
 * Returns by how many standard deviations the other order is the smoother one.
 */
static double evidence_of_swap(const struct frame *frame)
{
	int channel = frame->channels / 2;
	double sum = 0, squares = 0;

	for (int y = 0; y + 3 < frame->height; y += 2) {
		const uint8_t *row[4];
		int balance = 0;

		for (int i = 0; i < COUNT(row); i++)
			row[i] = frame_row(frame, channel, y + i);
		for (int x = 0; x < frame->width * frame->step; x += COLUMN_STEP * frame->step)
			balance += abs(row[1][x] - row[2][x]) - abs(row[0][x] - row[3][x]);
		sum += balance;
		squares += (double)balance * balance;
	}
	/* Where the rows of each pair are alike, so are both orders. */
	return squares ? sum / sqrt(squares) : -INFINITY;
}

static void swap_fields(struct weave *weave)
{
	size_t stride = weave->layout.stride;

	for (size_t row = 0; row + 2 * stride <= weave->size; row += 2 * stride) {
		for (uint8_t *at = weave->data + row; at < weave->data + row + stride; at++) {
			uint8_t upper = at[0];

			at[0] = at[stride];
			at[stride] = upper;
		}
	}
}

static void order_fields(struct weave *weave)
{
	struct frame frame = layout_frame(&weave->layout, weave->data);
	double evidence = evidence_of_swap(&frame);

	if (evidence > 0)
		swap_fields(weave);
	if (fabs(evidence) < CLEAR_EVIDENCE && !weave->layout.warning)
		weave->layout.warning =
			"the fields may be swapped: neither host nor picture tells them apart";
}

bool weave_add(struct weave *weave, const struct layout *layout, const uint8_t *buffer,
	       bool second_field)
{
	size_t size = layout_size(layout), stride = layout->stride;

	if (layout_is_one_field(layout)) {
		for (size_t at = 0; at < size; at += stride)
			memcpy(weave->data + 2 * at + second_field * stride, buffer + at,
			       size - at < stride ? size - at : stride);
		weave->fields |= BIT(second_field);
	} else {
		memcpy(weave->data, buffer, size);
		weave->fields = BOTH_FIELDS;
	}
	if (weave->fields == BOTH_FIELDS && layout->field_order_unknown)
		order_fields(weave);
	return weave->fields == BOTH_FIELDS;
}

void weave_free(struct weave *weave)
{
	free(weave->data);
	*weave = (struct weave){ 0 };
}
