/* SPDX-License-Identifier: GPL-2.0 */
/* CAT6612 converter: the calls to the digitiser's sub-device. */
#ifndef CAT6612_DIRECT_SOURCE_H
#define CAT6612_DIRECT_SOURCE_H

#include <media/v4l2-ctrls.h>
#include <media/v4l2-subdev.h>

#include "mode.h"

/**
 * struct cat6612_source - the digitiser; only source.c writes it
 * @sd: its sub-device
 * @pad: its output
 * @streaming: its outputs have been switched on
 * @timings: what it was set to at the last query
 */
struct cat6612_source {
	struct v4l2_subdev *sd;
	unsigned int pad;
	bool streaming;
	struct v4l2_dv_timings timings;
};

/* @notify is called when a control changes the raster on the bus. */
void cat6612_source_init(struct cat6612_source *source, struct v4l2_subdev *sd,
			 unsigned int pad, v4l2_ctrl_notify_fnc notify,
			 void *data);
void cat6612_source_cleanup(struct cat6612_source *source);

/* Starts the digitiser, and asks for its signal. The errors are the query's. */
int cat6612_source_query(struct cat6612_source *source,
			 struct v4l2_dv_timings *timings);
/* Sets the last query's answer; -EAGAIN if the user has set timings since. */
int cat6612_source_set(struct cat6612_source *source,
		       struct v4l2_dv_timings *timings);
/* Asks what the bus carries, which is a matter of settings alone. */
int cat6612_source_read(struct cat6612_source *source,
			struct cat6612_input *input);

#endif
