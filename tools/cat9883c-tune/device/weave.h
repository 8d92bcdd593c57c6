/* SPDX-License-Identifier: GPL-2.0 */
/* Making a frame of two fields. No I/O. */
#ifndef TUNE_WEAVE_H
#define TUNE_WEAVE_H

#include "layout.h"

struct weave {
	uint8_t *data;
	size_t size;
	struct layout layout;	/* of @data */
	unsigned int fields;	/* a bit for each one that is in @data */
};

/* Whether buffers of this layout need weaving to be frames. */
bool weave_is_needed(const struct layout *layout);

/* Starts a frame. @weave is zeroed or was used before. */
int weave_start(struct weave *weave, const struct layout *layout, struct error *error);

/* Adds a buffer of that @layout. Returns true once the frame is whole. */
bool weave_add(struct weave *weave, const struct layout *layout, const uint8_t *buffer,
	       bool second_field);
void weave_free(struct weave *weave);

#endif
