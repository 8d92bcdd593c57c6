/* SPDX-License-Identifier: GPL-2.0 */
/* Having the host for oneself, and leaving it fit for an application. */
#ifndef TUNE_CLAIM_H
#define TUNE_CLAIM_H

#include "host.h"
#include "stream.h"

struct claim {
	struct host *host;
	struct stream *stream;
	bool held;
	struct v4l2_bt_timings timings;	/* in force when the claim was made */
	struct video_state found;	/* on the video node at that time */
	bool keep;			/* the host is set up as it is to stay */
};

/* Fails with ERR_BUSY if another program captures or tunes. */
int claim_take(struct claim *claim, struct error *error);

bool claim_is_held_elsewhere(const struct claim *claim);
void claim_note_timings(struct claim *claim);

/* Sets the host up and starts the stream. */
int claim_start_stream(struct claim *claim, enum extent extent, struct error *error);

/* Sets the host up for the timings in force, in the pixel format that was found, for good. */
int claim_leave_picture(struct claim *claim, struct layout *layout, struct error *error);

/* The same with the whole frame in a format that can be read, proven by starting a stream. */
int claim_leave_frame(struct claim *claim, struct layout *layout, struct error *error);

/* Halts the stream. The host is as it was found, or set up for new timings. */
void claim_drop(struct claim *claim);

#endif
