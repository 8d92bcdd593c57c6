/* SPDX-License-Identifier: GPL-2.0 */
/* Buffers, and which frames are new enough to use. */
#ifndef TUNE_STREAM_H
#define TUNE_STREAM_H

#include "layout.h"
#include "video.h"

struct mapping {
	uint8_t *data;
	size_t length;
};

struct stream {
	const struct video *video;
	int settle;		/* frames that a change may take to show */
	int frames_used;
	bool running;
	struct layout layout;
	struct mapping buffer[VIDEO_MAX_FRAME];
	int buffers;
	int held;		/* the buffer that the caller reads, or -1 */
	double changed_at;
	int since_change;	/* buffers taken */
};

enum buffer_state { BUFFER_NONE, BUFFER_DAMAGED, BUFFER_STALE, BUFFER_GOOD };

struct buffer {
	enum buffer_state state;
	const uint8_t *data;
	double time;		/* in seconds */
	unsigned int sequence;
	bool second_field;
};

void stream_init(struct stream *stream, const struct video *video, int settle);

/* Allocates and queues buffers for the format that is set. */
int stream_prepare(struct stream *stream, const struct layout *layout, struct error *error);

/* Returns 0 or an errno value. */
int stream_start(struct stream *stream);

/* Gives the queue up. The last frame stays readable until stream_stop(). */
void stream_halt(struct stream *stream);
void stream_stop(struct stream *stream);

void stream_note_change(struct stream *stream);

/* Returns the last buffer to the host, and takes another if one is ready. */
int stream_next(struct stream *stream, struct buffer *buffer, struct error *error);

#endif
