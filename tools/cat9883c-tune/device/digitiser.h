/* SPDX-License-Identifier: GPL-2.0 */
/* The digitiser's controls, timings and pad, on whichever node has them. */
#ifndef TUNE_DIGITISER_H
#define TUNE_DIGITISER_H

#include <linux/v4l2-subdev.h>

#include "controls.h"
#include "node.h"

struct control_range {
	uint32_t id;		/* 0 for a control that is missing */
	int min, max, preset;
};

struct digitiser {
	const struct node *controls, *timings;
	const struct node *pad;		/* NULL without a sub-device node */
	struct control_range control[CONTROLS];
	struct v4l2_bt_timings_cap cap;
};

/* What the digitiser sends to the host. With interlace, that is one field. */
struct bus {
	struct v4l2_mbus_framefmt format;	/* the code is 0 without a sub-device node */
	struct v4l2_rect picture;		/* within the format */
	bool gated;				/* the format counts from the end of HSOUT */
};

static inline bool code_is_rgb(uint32_t code)
{
	return code >= MEDIA_BUS_FMT_RGB444_2X8_PADHI_BE && code < MEDIA_BUS_FMT_Y8_1X8;
}

/* Fills in @control, and returns the first one that @node lacks, or CONTROLS. */
enum control digitiser_find_controls(const struct node *node,
				     struct control_range control[CONTROLS]);

/* One of the nodes may be closed. Both have to outlive @digitiser. */
int digitiser_init(struct digitiser *digitiser, const struct node *video,
		   const struct node *subdev, struct error *error);

int digitiser_get(const struct digitiser *digitiser, enum control control, int *value,
		  struct error *error);
int digitiser_set(const struct digitiser *digitiser, enum control control, int value,
		  struct error *error);
int digitiser_get_timings(const struct digitiser *digitiser, struct v4l2_bt_timings *bt,
			  struct error *error);
int digitiser_set_timings(const struct digitiser *digitiser, const struct v4l2_bt_timings *bt,
			  struct error *error);

/* The timings and every setting. */
int digitiser_read(const struct digitiser *digitiser, struct settings *settings,
		   struct error *error);

int digitiser_get_bus(const struct digitiser *digitiser, const struct v4l2_bt_timings *bt,
		      struct bus *bus, struct error *error);

/* The bus code with this index in the pad's list, or 0. */
uint32_t digitiser_listed_code(const struct digitiser *digitiser, int index);
int digitiser_set_code(const struct digitiser *digitiser, uint32_t code, struct error *error);

#endif
