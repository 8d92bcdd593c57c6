// SPDX-License-Identifier: GPL-2.0
/* Having the host for oneself, and leaving it fit for an application. */
#include <errno.h>
#include <sys/file.h>
#include <unistd.h>

#include "claim.h"

/* A follower takes a moment to notice that the node was opened, and to let go. */
#define TAKE_ATTEMPTS	25
#define TAKE_WAIT_US	10000

static int try_to_take(struct claim *claim, struct error *error)
{
	const struct node *node = claim->host->video.node;

	/* The queue is free for a moment whenever a tuner changes the timings. */
	if (flock(node->fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
		return fail(error, ERR_BUSY, "%s is busy: it is being tuned already", node->path);
	if (!host_is_busy(claim->host))
		return OK;
	flock(node->fd, LOCK_UN);
	return node_failure(node, EBUSY, "capture", error);
}

int claim_take(struct claim *claim, struct error *error)
{
	const struct host *host = claim->host;
	int status = try_to_take(claim, error);

	for (int i = 1; status && !host->shared && i < TAKE_ATTEMPTS; i++) {
		usleep(TAKE_WAIT_US);
		status = try_to_take(claim, error);
	}
	if (status)
		return status;
	status = video_get_state(&host->video, &claim->found, error) ?:
		 digitiser_get_timings(host->digitiser, &claim->timings, error);
	if (status)
		flock(host->video.node->fd, LOCK_UN);
	claim->held = !status;
	claim->keep = false;
	return status;
}

bool claim_is_held_elsewhere(const struct claim *claim)
{
	int fd = claim->host->video.node->fd;

	if (claim->held)
		return false;
	if (flock(fd, LOCK_EX | LOCK_NB))
		return errno == EWOULDBLOCK;
	flock(fd, LOCK_UN);
	return false;
}

/* A host that was set up to stay is so no longer once the timings change. */
void claim_note_timings(struct claim *claim)
{
	claim->keep = false;
}

int claim_start_stream(struct claim *claim, enum extent extent, struct error *error)
{
	const struct node *node = claim->host->video.node;
	struct v4l2_bt_timings bt;
	struct layout layout;
	int status, code;

	claim->keep = false;
	do {
		stream_stop(claim->stream);
		status = digitiser_get_timings(claim->host->digitiser, &bt, error) ?:
			 host_set_up(claim->host, &bt, extent, claim->found.pix.pixelformat,
				     &layout, error) ?:
			 stream_prepare(claim->stream, &layout, error);
		code = status ? 0 : stream_start(claim->stream);
	} while (!status && host_stream_started(claim->host, &layout, code));

	if (code == EPIPE || code == EINVAL)
		status = fail(error, ERR_DEVICE,
			      "%s refuses to stream %dx%d %.4s: the formats along its links do not match; see media-ctl -p and the kernel's log",
			      node->path, layout.width, layout.height, (char *)&layout.fourcc);
	else if (code)
		status = node_failure(node, code, "start capturing", error);
	if (status)
		stream_stop(claim->stream);
	return status;
}

static int leave(struct claim *claim, const struct v4l2_bt_timings *bt, struct layout *layout,
		 struct error *error)
{
	struct video_state state = claim->found;

	if (!claim->host->follows_pad)
		return host_leave(claim->host, bt, state.pix.pixelformat, layout, error);

	/* Such a host needs nothing, and an application's choice of fields can stay. */
	*layout = (struct layout){ 0 };
	if (!timings_equal(bt, &claim->timings))
		state = (struct video_state){ .pix = {
			bt->width, bt->height, state.pix.pixelformat,
			bt->interlaced == claim->timings.interlaced ? state.pix.field :
								      V4L2_FIELD_ANY,
		} };
	return graph_enable(&claim->host->nodes->route, !claim->host->shared, error) ?:
	       host_restore(claim->host, bt, &state, error);
}

int claim_leave_picture(struct claim *claim, struct layout *layout, struct error *error)
{
	struct v4l2_bt_timings bt;
	int status = digitiser_get_timings(claim->host->digitiser, &bt, error);

	if (!status && claim->host->crop == CROP_UNTESTED && !bt.interlaced)
		status = claim_start_stream(claim, EXTENT_PICTURE, error);
	stream_stop(claim->stream);
	status = status ?: leave(claim, &bt, layout, error);
	claim->keep = !status;
	return status;
}

int claim_leave_frame(struct claim *claim, struct layout *layout, struct error *error)
{
	int status = claim_start_stream(claim, EXTENT_WHOLE_FRAME, error);

	stream_stop(claim->stream);
	*layout = claim->stream->layout;
	claim->keep = !status;
	return status;
}

void claim_drop(struct claim *claim)
{
	struct v4l2_bt_timings bt;
	struct layout layout;
	struct error ignored;

	if (!claim->held)
		return;
	stream_halt(claim->stream);
	if (!claim->keep && !digitiser_get_timings(claim->host->digitiser, &bt, &ignored)) {
		if (timings_equal(&bt, &claim->timings))
			host_restore(claim->host, &bt, &claim->found, &ignored);
		else
			leave(claim, &bt, &layout, &ignored);
	}
	flock(claim->host->video.node->fd, LOCK_UN);
	claim->held = false;
}
