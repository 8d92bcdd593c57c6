/* SPDX-License-Identifier: GPL-2.0 */
/* Setting a capture host up for what the digitiser sends. */
#ifndef TUNE_HOST_H
#define TUNE_HOST_H

#include "digitiser.h"
#include "discover.h"
#include "layout.h"
#include "video.h"

/* Whether the host can stream with a crop. Only starting a stream tells. */
enum crop_support { CROP_UNTESTED, CROP_WORKS, CROP_NONE };

/* What the buffers are to hold. */
enum extent { EXTENT_PICTURE, EXTENT_WHOLE_FRAME };

struct host {
	const struct nodes *nodes;
	const struct digitiser *digitiser;
	struct video video;
	bool follows_pad;		/* it takes its size from the digitiser by itself */
	bool shared;			/* never wait for the host, or unlink another source */
	int max_width, max_height;	/* 0 if unknown */
	enum crop_support crop;
};

void host_init(struct host *host, const struct nodes *nodes, const struct digitiser *digitiser,
	       bool shared);

/*
 * Enables the links, and sets every format from the digitiser's pad to the video
 * node for the timings @bt, which are in force. The pixel format is one that can
 * be read, and @fourcc if possible. The host crops if @extent and its abilities allow.
 */
int host_set_up(struct host *host, const struct v4l2_bt_timings *bt, enum extent extent,
		uint32_t fourcc, struct layout *layout, struct error *error);

/* The same for an application, to which a format that cannot be read here is no obstacle. */
int host_leave(struct host *host, const struct v4l2_bt_timings *bt, uint32_t fourcc,
	       struct layout *layout, struct error *error);

/* Puts back what the video node had with the same timings. */
int host_restore(struct host *host, const struct v4l2_bt_timings *bt,
		 const struct video_state *state, struct error *error);

/* Takes the errno value of VIDIOC_STREAMON. Returns true if a new set-up may do better. */
bool host_stream_started(struct host *host, const struct layout *layout, int code);

bool host_is_busy(const struct host *host);

#endif
