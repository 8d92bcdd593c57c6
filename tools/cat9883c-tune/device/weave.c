// SPDX-License-Identifier: GPL-2.0
/*
 * The digitiser has no field output, so most hosts count fields from wherever
 * the stream started. The order that gives the smoother picture is the right one.
 */
#include <stdlib.h>
#include <string.h>

#include "weave.h"

#define BOTH_FIELDS	3
#define COLUMN_STEP	3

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

/* Either order has the same pairs of rows. They differ in what meets between two pairs. */
static bool is_swapped(const struct frame *frame)
{
	int channel = frame->channels / 2;
	int64_t balance = 0;

	for (int y = 0; y + 3 < frame->height; y += 2) {
		const uint8_t *row[4];

		for (int i = 0; i < COUNT(row); i++)
			row[i] = frame_row(frame, channel, y + i);
		for (int x = 0; x < frame->width * frame->step; x += COLUMN_STEP * frame->step) {
			int as_is = row[1][x] - row[2][x], swapped = row[0][x] - row[3][x];

			balance += as_is * as_is - swapped * swapped;
		}
	}
	return balance > 0;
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

bool weave_add(struct weave *weave, const struct layout *layout, const uint8_t *buffer,
	       bool second_field)
{
	size_t size = layout_size(layout), stride = layout->stride;
	struct frame frame = layout_frame(&weave->layout, weave->data);

	if (layout_is_one_field(layout)) {
		for (size_t at = 0; at < size; at += stride)
			memcpy(weave->data + 2 * at + second_field * stride, buffer + at,
			       size - at < stride ? size - at : stride);
		weave->fields |= BIT(second_field);
	} else {
		memcpy(weave->data, buffer, size);
		weave->fields = BOTH_FIELDS;
	}
	if (weave->fields == BOTH_FIELDS && layout->field_order_unknown && is_swapped(&frame))
		swap_fields(weave);
	return weave->fields == BOTH_FIELDS;
}

void weave_free(struct weave *weave)
{
	free(weave->data);
	*weave = (struct weave){ 0 };
}
