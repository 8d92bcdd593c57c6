// SPDX-License-Identifier: GPL-2.0
/* Formats, buffers, and which frames are new enough to use. */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#include "device_priv.h"

#define FRAME_TIMEOUT_MS	3000
#define POLL_MS			250
/* Hosts round the size to what their DMA can do. */
#define SIZE_SLACK		16

/* In order of preference. 4:2:2 has only its luma at the full rate. */
static const struct pixel_format {
	uint32_t fourcc;
	int step, channels, offset[MAX_CHANNELS];
} pixel_formats[] = {
	{ V4L2_PIX_FMT_RGB24, 3, 3, { 0, 1, 2 } },
	{ V4L2_PIX_FMT_BGR24, 3, 3, { 2, 1, 0 } },
	{ V4L2_PIX_FMT_XBGR32, 4, 3, { 2, 1, 0 } },
	{ V4L2_PIX_FMT_ABGR32, 4, 3, { 2, 1, 0 } },
	{ V4L2_PIX_FMT_BGR32, 4, 3, { 2, 1, 0 } },
	{ V4L2_PIX_FMT_XRGB32, 4, 3, { 1, 2, 3 } },
	{ V4L2_PIX_FMT_RGBX32, 4, 3, { 0, 1, 2 } },
	{ V4L2_PIX_FMT_YUYV, 2, 1, { 0 } },
	{ V4L2_PIX_FMT_YVYU, 2, 1, { 0 } },
	{ V4L2_PIX_FMT_UYVY, 2, 1, { 1 } },
	{ V4L2_PIX_FMT_VYUY, 2, 1, { 1 } },
	{ V4L2_PIX_FMT_NV16, 1, 1, { 0 } },
	{ V4L2_PIX_FMT_NV12, 1, 1, { 0 } },
};

struct buffer {
	struct v4l2_buffer info;
	struct v4l2_plane plane;
};

static bool is_multiplanar(const struct device *device)
{
	return device->type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

static const struct pixel_format *choose_format(struct device *device)
{
	struct v4l2_fmtdesc offer = { .type = device->type };
	int best = COUNT(pixel_formats);

	for (; !device_ioctl(device->video, VIDIOC_ENUM_FMT, &offer); offer.index++)
		for (int i = 0; i < best; i++)
			if (pixel_formats[i].fourcc == offer.pixelformat)
				best = i;
	return best < COUNT(pixel_formats) ? &pixel_formats[best] : NULL;
}

/* Speaks the single-planar structure to either kind of node. */
static int exchange_format(struct device *device, struct v4l2_pix_format *pix)
{
	struct v4l2_format format = { .type = device->type };
	struct v4l2_pix_format_mplane *mp = &format.fmt.pix_mp;
	int code;

	if (!is_multiplanar(device)) {
		format.fmt.pix = *pix;
		format.fmt.pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
		code = device_ioctl(device->video, VIDIOC_S_FMT, &format);
		*pix = format.fmt.pix;
		return code;
	}
	mp->width = pix->width;
	mp->height = pix->height;
	mp->pixelformat = pix->pixelformat;
	mp->field = pix->field;
	mp->num_planes = 1;
	code = device_ioctl(device->video, VIDIOC_S_FMT, &format);
	*pix = (struct v4l2_pix_format){
		.width = mp->width, .height = mp->height, .field = mp->field,
		.pixelformat = mp->num_planes == 1 ? mp->pixelformat : 0,
		.bytesperline = mp->plane_fmt[0].bytesperline,
		.colorspace = mp->colorspace, .quantization = mp->quantization,
	};
	return code;
}

static bool is_limited(const struct v4l2_pix_format *pix, bool rgb)
{
	unsigned int quantization = pix->quantization;

	if (quantization == V4L2_QUANTIZATION_DEFAULT)
		quantization = V4L2_MAP_QUANTIZATION_DEFAULT(rgb, pix->colorspace, pix->ycbcr_enc);
	return quantization == V4L2_QUANTIZATION_LIM_RANGE;
}

static int set_format(struct device *device, const struct v4l2_bt_timings *bt)
{
	const struct pixel_format *format = choose_format(device);
	struct stream *stream = &device->stream;
	struct v4l2_pix_format pix = {
		.width = bt->width,
		.height = bt->height,
		.pixelformat = format ? format->fourcc : 0,
		.field = bt->interlaced ? V4L2_FIELD_INTERLACED : V4L2_FIELD_NONE,
	};
	int code = format ? exchange_format(device, &pix) : 0;
	unsigned int height;

	if (code)
		return device_failure(device, code, "set the format");
	if (!format || pix.pixelformat != format->fourcc)
		return fail(device->error, ERR_DEVICE,
			    "%s offers no 8-bit RGB or YUV format, such as RGB24, XBGR32, YUYV or UYVY",
			    device->options.video);
	stream->alternate = pix.field == V4L2_FIELD_ALTERNATE;
	height = bt->height / (stream->alternate ? 2 : 1);
	if (pix.width + SIZE_SLACK <= bt->width || pix.width >= bt->width + SIZE_SLACK ||
	    pix.height + SIZE_SLACK <= height || pix.height >= height + SIZE_SLACK)
		return fail(device->error, ERR_DEVICE, "%s captures %ux%u when asked for %ux%u",
			    device->options.video, pix.width, pix.height, bt->width, height);

	stream->layout = (struct frame){
		.channels = format->channels,
		.width = imin(pix.width, bt->width),
		.height = imin(pix.height, height),
		.step = format->step,
		.stride = imax(pix.bytesperline, pix.width * format->step),
		.limited = is_limited(&pix, format->channels > 1),
	};
	memcpy(stream->offset, format->offset, sizeof(stream->offset));
	stream->period = (bt->interlaced && !stream->alternate ? 2 : 1) / timings_rate(bt);
	return OK;
}

void stream_restore_format(struct device *device)
{
	struct v4l2_format *format = &device->users_format;
	struct v4l2_dv_timings timings = { 0 };
	struct v4l2_pix_format pix;

	if (device_ioctl(device->timings_fd, VIDIOC_G_DV_TIMINGS, &timings) ||
	    timings_equal(&timings.bt, &device->users_timings)) {
		device_ioctl(device->video, VIDIOC_S_FMT, format);
		return;
	}
	/* Both kinds of format start with size, pixel format and field. */
	pix = (struct v4l2_pix_format){
		.width = timings.bt.width,
		.height = timings.bt.height,
		.pixelformat = format->fmt.pix.pixelformat,
		.field = timings.bt.interlaced == device->users_timings.interlaced ?
			 format->fmt.pix.field : V4L2_FIELD_ANY,
	};
	exchange_format(device, &pix);
}

int stream_request_buffers(struct device *device, unsigned int *count)
{
	struct v4l2_requestbuffers request = {
		.count = *count, .type = device->type, .memory = V4L2_MEMORY_MMAP,
	};
	int code = device_ioctl(device->video, VIDIOC_REQBUFS, &request);

	*count = request.count;
	return code ? device_failure(device, code, "allocate buffers") : OK;
}

static int buffer_ioctl(struct device *device, unsigned long request, int index,
			struct buffer *buffer)
{
	*buffer = (struct buffer){
		.info = { .index = index, .type = device->type, .memory = V4L2_MEMORY_MMAP },
	};
	if (is_multiplanar(device)) {
		buffer->info.m.planes = &buffer->plane;
		buffer->info.length = 1;
	}
	return device_ioctl(device->video, request, &buffer->info);
}

static int queue_buffer(struct device *device, int index)
{
	struct buffer buffer;
	int code = buffer_ioctl(device, VIDIOC_QBUF, index, &buffer);

	return code ? device_failure(device, code, "queue a buffer") : OK;
}

static int map_buffer(struct device *device, int index)
{
	struct mapping *mapping = &device->stream.buffer[index];
	struct buffer buffer;
	int code = buffer_ioctl(device, VIDIOC_QUERYBUF, index, &buffer);
	void *data;

	if (code)
		return device_failure(device, code, "find a buffer");
	mapping->length = is_multiplanar(device) ? buffer.plane.length : buffer.info.length;
	data = mmap(NULL, mapping->length, PROT_READ, MAP_SHARED, device->video,
		    is_multiplanar(device) ? buffer.plane.m.mem_offset : buffer.info.m.offset);
	if (data == MAP_FAILED)
		return device_failure(device, errno, "map a buffer");
	mapping->data = data;
	device->stream.buffers++;
	return queue_buffer(device, index);
}

static int stream_start(struct device *device)
{
	unsigned int count = WANTED_BUFFERS;
	struct v4l2_bt_timings bt;
	int status, code;

	status = device_get_timings(device, &bt) ?: set_format(device, &bt) ?:
		 stream_request_buffers(device, &count);
	if (status)
		return status;
	device->stream.running = true;
	device->stream.held = -1;
	for (int i = 0; i < imin(count, MAX_BUFFERS) && !status; i++)
		status = map_buffer(device, i);
	code = status ? 0 : device_ioctl(device->video, VIDIOC_STREAMON, &device->type);
	if (code)
		status = device_failure(device, code, "start capturing");
	if (status)
		stream_stop(device);
	stream_note_change(device);
	return status;
}

void stream_stop(struct device *device)
{
	struct v4l2_requestbuffers none = { .type = device->type, .memory = V4L2_MEMORY_MMAP };
	struct stream *stream = &device->stream;

	if (!stream->running)
		return;
	device_ioctl(device->video, VIDIOC_STREAMOFF, &device->type);
	for (int i = 0; i < stream->buffers; i++)
		munmap(stream->buffer[i].data, stream->buffer[i].length);
	device_ioctl(device->video, VIDIOC_REQBUFS, &none);
	*stream = (struct stream){ 0 };
}

void stream_note_change(struct device *device)
{
	device->stream.changed_at = now();
	device->stream.since_change = 0;
}

static double buffer_time(const struct v4l2_buffer *info)
{
	return info->timestamp.tv_sec + info->timestamp.tv_usec / 1e6;
}

/* Whether the frame ended long enough after the last change. */
static bool is_settled(const struct device *device, const struct v4l2_buffer *info)
{
	const struct stream *stream = &device->stream;
	double end = buffer_time(info);

	/* By now every buffer that was waiting has gone round, whatever the timestamps say. */
	if (stream->since_change > stream->buffers + device->options.settle)
		return true;
	if ((info->flags & V4L2_BUF_FLAG_TIMESTAMP_MASK) != V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC)
		return false;
	if ((info->flags & V4L2_BUF_FLAG_TSTAMP_SRC_MASK) == V4L2_BUF_FLAG_TSTAMP_SRC_SOE)
		end += stream->period;
	return end >= stream->changed_at + device->options.settle * stream->period;
}

static int next_buffer(struct device *device, struct buffer *buffer)
{
	double deadline = now() + FRAME_TIMEOUT_MS / 1e3;
	struct stream *stream = &device->stream;
	int status = stream->held < 0 ? OK : queue_buffer(device, stream->held);
	int code = EAGAIN;
	bool ready;

	stream->held = -1;
	while (!status && code == EAGAIN) {
		if (now() > deadline)
			return fail(device->error, ERR_SIGNAL, "%s delivers no frames",
				    device->options.video);
		status = device_poll(device, device->video, POLLIN, POLL_MS, &ready);
		if (!status && ready)
			code = buffer_ioctl(device, VIDIOC_DQBUF, 0, buffer);
	}
	if (status || code)
		return status ?: device_failure(device, code, "capture a frame");
	stream->held = buffer->info.index;
	stream->since_change++;
	device->frames_used++;
	return OK;
}

static bool is_whole(const struct device *device, const struct buffer *buffer)
{
	const struct frame *layout = &device->stream.layout;
	size_t used = is_multiplanar(device) ? buffer->plane.bytesused : buffer->info.bytesused;
	size_t needed = buffer->plane.data_offset + (size_t)layout->stride * (layout->height - 1) +
			layout->width * layout->step;

	return !(buffer->info.flags & V4L2_BUF_FLAG_ERROR) && used >= needed &&
	       device->stream.buffer[buffer->info.index].length >= needed;
}

int device_capture(struct device *device, int patience, struct shot *shot)
{
	struct stream *stream = &device->stream;
	int status = stream->running ? OK : stream_start(device);
	bool skipped_field = false;
	struct buffer buffer = { 0 };

	while (!status && !(status = next_buffer(device, &buffer))) {
		if (!is_whole(device, &buffer)) {
			if (--patience <= 0)
				return fail(device->error, ERR_SIGNAL,
					    "%s delivers only damaged frames: the signal is gone or does not fit the timings",
					    device->options.video);
		} else if (is_settled(device, &buffer.info)) {
			if (buffer.info.field != V4L2_FIELD_BOTTOM || skipped_field)
				break;
			skipped_field = true;
		}
	}
	if (status)
		return status;

	*shot = (struct shot){ stream->layout, buffer_time(&buffer.info), buffer.info.sequence };
	for (int c = 0; c < stream->layout.channels; c++)
		shot->frame.channel[c] = stream->buffer[stream->held].data +
					 buffer.plane.data_offset + stream->offset[c];
	return OK;
}

int device_frames_used(const struct device *device)
{
	return device->frames_used;
}
