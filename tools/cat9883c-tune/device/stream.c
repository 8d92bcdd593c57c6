// SPDX-License-Identifier: GPL-2.0
/* Buffers, and which frames are new enough to use. */
#include <errno.h>
#include <sys/mman.h>

#include "stream.h"

#define WANTED_BUFFERS	3

struct request {
	struct v4l2_buffer info;
	struct v4l2_plane plane;
};

static bool is_multiplanar(const struct stream *stream)
{
	return V4L2_TYPE_IS_MULTIPLANAR(stream->video->type);
}

void stream_init(struct stream *stream, const struct video *video, int settle)
{
	*stream = (struct stream){ .video = video, .settle = settle };
}

static int buffer_ioctl(struct stream *stream, unsigned long call, int index,
			struct request *request)
{
	*request = (struct request){
		.info = { .index = index, .type = stream->video->type, .memory = V4L2_MEMORY_MMAP },
	};
	if (is_multiplanar(stream)) {
		request->info.m.planes = &request->plane;
		request->info.length = 1;
	}
	return node_ioctl(stream->video->node, call, &request->info);
}

static int queue_buffer(struct stream *stream, int index, struct error *error)
{
	struct request request;
	int code = buffer_ioctl(stream, VIDIOC_QBUF, index, &request);

	return code ? node_failure(stream->video->node, code, "queue a buffer", error) : OK;
}

static int map_buffer(struct stream *stream, int index, struct error *error)
{
	const struct node *node = stream->video->node;
	struct mapping *mapping = &stream->buffer[index];
	struct request request;
	int code = buffer_ioctl(stream, VIDIOC_QUERYBUF, index, &request);
	void *data;

	if (code)
		return node_failure(node, code, "find a buffer", error);
	mapping->length = is_multiplanar(stream) ? request.plane.length : request.info.length;
	data = mmap(NULL, mapping->length, PROT_READ, MAP_SHARED, node->fd,
		    is_multiplanar(stream) ? request.plane.m.mem_offset : request.info.m.offset);
	if (data == MAP_FAILED)
		return node_failure(node, errno, "map a buffer", error);
	mapping->data = data;
	stream->buffers++;
	return queue_buffer(stream, index, error);
}

int stream_prepare(struct stream *stream, const struct layout *layout, struct error *error)
{
	unsigned int count = WANTED_BUFFERS;
	int code = video_request_buffers(stream->video, &count), status = OK;

	if (code)
		return node_failure(stream->video->node, code, "allocate buffers", error);
	stream->running = true;
	stream->held = -1;
	stream->layout = *layout;
	for (int i = 0; i < imin(count, VIDEO_MAX_FRAME) && !status; i++)
		status = map_buffer(stream, i, error);
	return status;
}

int stream_start(struct stream *stream)
{
	enum v4l2_buf_type type = stream->video->type;
	int code = node_ioctl(stream->video->node, VIDIOC_STREAMON, &type);

	stream_note_change(stream);
	return code;
}

/* Since Linux 5.0, a buffer that is mapped outlives its queue. */
void stream_halt(struct stream *stream)
{
	enum v4l2_buf_type type = stream->video->type;
	unsigned int none = 0;

	if (!stream->running)
		return;
	node_ioctl(stream->video->node, VIDIOC_STREAMOFF, &type);
	video_request_buffers(stream->video, &none);
	stream->running = false;
}

void stream_stop(struct stream *stream)
{
	stream_halt(stream);
	for (; stream->buffers; stream->buffers--)
		munmap(stream->buffer[stream->buffers - 1].data,
		       stream->buffer[stream->buffers - 1].length);
}

void stream_note_change(struct stream *stream)
{
	stream->changed_at = seconds_now();
	stream->since_change = 0;
}

static double buffer_time(const struct v4l2_buffer *info)
{
	return info->timestamp.tv_sec + info->timestamp.tv_usec / 1e6;
}

/* Whether the frame ended long enough after the last change. */
static bool is_settled(const struct stream *stream, const struct v4l2_buffer *info)
{
	double end = buffer_time(info);

	/* By now every buffer that was waiting has gone round, whatever the timestamps say. */
	if (stream->since_change > stream->buffers + stream->settle)
		return true;
	if ((info->flags & V4L2_BUF_FLAG_TIMESTAMP_MASK) != V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC)
		return false;
	if ((info->flags & V4L2_BUF_FLAG_TSTAMP_SRC_MASK) == V4L2_BUF_FLAG_TSTAMP_SRC_SOE)
		end += 1 / stream->layout.rate;
	return end >= stream->changed_at + stream->settle / stream->layout.rate;
}

static bool is_whole(const struct stream *stream, const struct request *request)
{
	size_t used = is_multiplanar(stream) ? request->plane.bytesused : request->info.bytesused;
	size_t needed = request->plane.data_offset + layout_size(&stream->layout);

	return !(request->info.flags & V4L2_BUF_FLAG_ERROR) && used >= needed &&
	       stream->buffer[request->info.index].length >= needed;
}

int stream_next(struct stream *stream, struct buffer *buffer, struct error *error)
{
	const struct node *node = stream->video->node;
	int status = stream->held < 0 ? OK : queue_buffer(stream, stream->held, error);
	struct request request;
	int code;

	stream->held = -1;
	buffer->state = BUFFER_NONE;
	if (status)
		return status;
	code = buffer_ioctl(stream, VIDIOC_DQBUF, 0, &request);
	if (code)
		return code == EAGAIN ? OK : node_failure(node, code, "capture a frame", error);

	stream->held = request.info.index;
	stream->since_change++;
	stream->frames_used++;
	*buffer = (struct buffer){
		.state = !is_whole(stream, &request) ? BUFFER_DAMAGED :
			 is_settled(stream, &request.info) ? BUFFER_GOOD : BUFFER_STALE,
		.data = stream->buffer[stream->held].data + request.plane.data_offset,
		.time = buffer_time(&request.info),
		.sequence = request.info.sequence,
		.second_field = stream->layout.scan == SCAN_UNMARKED_FIELD ?
				request.info.sequence % 2 : request.info.field == V4L2_FIELD_BOTTOM,
	};
	return OK;
}
