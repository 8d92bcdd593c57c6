// SPDX-License-Identifier: GPL-2.0
/*
 * The V4L2 layer against kinds of capture host that the virtual board does not
 * have. ioctl() is replaced, and the nodes are temporary files.
 */
#include <errno.h>
#include <linux/v4l2-subdev.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "check.h"
#include "device.h"

#define FIRST_ID	(V4L2_CID_USER_BASE + 0x1000)
#define WIDTH		64
#define HEIGHT		32
#define STRIDE		(4 * WIDTH + 32)
#define BUFFER_SIZE	65536
#define BUFFERS		4
#define PLANE_OFFSET	128
#define LATENCY		2

struct host {
	uint32_t fourcc;
	const char *layout;	/* of a pixel: 0, 1 and 2 are the channels */
	bool multiplanar, controls_on_subdev, no_timestamps, other_driver;
};

static struct {
	struct host host;
	ino_t video;
	int phase, shown_phase, frames_since_change, sequence;
	uint32_t format;
} mock;

static int query_control(struct v4l2_queryctrl *query)
{
	uint32_t after = query->id & ~V4L2_CTRL_FLAG_NEXT_CTRL;
	unsigned int control = after ? after + 1 - FIRST_ID : 0;

	if (control >= CONTROLS || mock.host.other_driver)
		return -EINVAL;
	*query = (struct v4l2_queryctrl){ .id = FIRST_ID + control, .maximum = 255 };
	snprintf((char *)query->name, sizeof(query->name), "%s",
		 control == CTL_PHASE ? "Sampling Phase" : control_info[control].name);
	return 0;
}

static int digitiser_ioctl(unsigned long request, void *argument)
{
	struct error unused;

	switch (request) {
	case VIDIOC_QUERYCTRL:
		return query_control(argument);
	case VIDIOC_S_EXT_CTRLS:
		mock.phase = ((struct v4l2_ext_controls *)argument)->controls->value;
		mock.frames_since_change = 0;
		return 0;
	case VIDIOC_G_EXT_CTRLS:
	case VIDIOC_SUBDEV_G_FMT:
		return 0;
	case VIDIOC_G_DV_TIMINGS:
		/* One frame a second, so that the test's own speed does not count. */
		return modeline_parse("1 64 80 90 1000 32 34 36 1000",
				      &((struct v4l2_dv_timings *)argument)->bt, &unused);
	default:
		return request == VIDIOC_DV_TIMINGS_CAP ? 0 : -ENOTTY;
	}
}

static void fill_format(struct v4l2_format *format)
{
	if (mock.host.multiplanar)
		format->fmt.pix_mp = (struct v4l2_pix_format_mplane){
			WIDTH, HEIGHT, mock.format, .plane_fmt[0].bytesperline = STRIDE,
			.num_planes = 1,
		};
	else
		format->fmt.pix = (struct v4l2_pix_format){
			WIDTH, HEIGHT, mock.format, .bytesperline = STRIDE,
		};
}

/* A sample is the phase in force, plus 50 for each channel, plus its row. */
static void deliver(int fd, struct v4l2_buffer *buffer)
{
	int step = strlen(mock.host.layout), offset = mock.host.multiplanar ? PLANE_OFFSET : 0;
	uint8_t data[STRIDE * HEIGHT];
	struct timespec now;

	if (++mock.frames_since_change > LATENCY)
		mock.shown_phase = mock.phase;
	for (int i = 0; i < COUNT(data); i++)
		data[i] = mock.shown_phase + 50 * (mock.host.layout[i % STRIDE % step] - '0') +
			  i / STRIDE;
	buffer->index = mock.sequence++ % BUFFERS;
	CHECK(pwrite(fd, data, sizeof(data), buffer->index * BUFFER_SIZE + offset) > 0, "pwrite");

	clock_gettime(CLOCK_MONOTONIC, &now);
	buffer->timestamp = (struct timeval){ now.tv_sec + mock.frames_since_change - 1, 999999 };
	buffer->flags = mock.host.no_timestamps ? 0 : V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
	if (mock.host.multiplanar) {
		buffer->m.planes->data_offset = offset;
		buffer->m.planes->bytesused = offset + sizeof(data);
	} else {
		buffer->bytesused = sizeof(data);
	}
}

static void locate(struct v4l2_buffer *buffer)
{
	if (mock.host.multiplanar) {
		buffer->m.planes->length = BUFFER_SIZE;
		buffer->m.planes->m.mem_offset = buffer->index * BUFFER_SIZE;
	} else {
		buffer->length = BUFFER_SIZE;
		buffer->m.offset = buffer->index * BUFFER_SIZE;
	}
}

static int video_ioctl(int fd, unsigned long request, void *argument)
{
	struct v4l2_requestbuffers *buffers = argument;
	struct v4l2_fmtdesc *offer = argument;
	struct v4l2_format *format = argument;

	switch (request) {
	case VIDIOC_QUERYCAP:
		*(struct v4l2_capability *)argument = (struct v4l2_capability){
			.driver = "webcam",
			.capabilities = V4L2_CAP_STREAMING | (mock.host.multiplanar ?
					V4L2_CAP_VIDEO_CAPTURE_MPLANE : V4L2_CAP_VIDEO_CAPTURE),
		};
		return 0;
	case VIDIOC_ENUM_FMT:
		offer->pixelformat = offer->index ? mock.host.fourcc : V4L2_PIX_FMT_RGB565;
		return offer->index > 1 ? -EINVAL : 0;
	case VIDIOC_S_FMT:
		mock.format = format->fmt.pix.pixelformat;
		fill_format(format);
		if (V4L2_TYPE_IS_MULTIPLANAR(format->type) != mock.host.multiplanar)
			return -EINVAL;
		return 0;
	case VIDIOC_G_FMT:
	case VIDIOC_TRY_FMT:
		fill_format(format);
		return 0;
	case VIDIOC_REQBUFS:
		buffers->count = buffers->count ? BUFFERS : 0;
		return 0;
	case VIDIOC_QUERYBUF:
		locate(argument);
		return 0;
	case VIDIOC_DQBUF:
		deliver(fd, argument);
		return 0;
	case VIDIOC_QBUF:
	case VIDIOC_STREAMON:
	case VIDIOC_STREAMOFF:
		return 0;
	default:
		return mock.host.controls_on_subdev ? -ENOTTY : digitiser_ioctl(request, argument);
	}
}

int ioctl(int fd, unsigned long request, ...)
{
	struct stat node;
	void *argument;
	va_list args;

	va_start(args, request);
	argument = va_arg(args, void *);
	va_end(args);
	fstat(fd, &node);
	errno = node.st_ino == mock.video ? -video_ioctl(fd, request, argument) :
					    -digitiser_ioctl(request, argument);
	return errno ? -1 : 0;
}

static int open_host(const struct host *host, bool name_subdev, struct device **device,
		     struct error *error)
{
	static const sig_atomic_t never;
	static char path[2][32];
	struct device_options options = { path[0], name_subdev ? path[1] : NULL, LATENCY, &never };
	FILE *node[] = { tmpfile(), tmpfile() };
	struct stat video;
	int status;

	for (int i = 0; i < COUNT(node); i++)
		snprintf(path[i], sizeof(path[i]), "/proc/self/fd/%d", fileno(node[i]));
	fstat(fileno(node[0]), &video);
	mock = (typeof(mock)){ *host, video.st_ino, .format = V4L2_PIX_FMT_RGB565 };
	status = device_open(device, &options, error);
	fclose(node[0]);
	fclose(node[1]);
	return status;
}

static void expect_new_frames(struct device *device, int row, struct error *error)
{
	for (int phase = 1; phase < 4; phase++) {
		struct shot shot = { 0 };

		CHECK(!device_set(device, CTL_PHASE, phase) && !device_capture(device, 1, &shot),
		      "row %d: %s", row, error->text);
		CHECK(shot.frame.channels == (strchr(mock.host.layout, '2') ? 3 : 1),
		      "row %d: channels", row);
		for (int c = 0; c < shot.frame.channels; c++)
			CHECK(frame_row(&shot.frame, c, 9)[(WIDTH - 1) * shot.frame.step] ==
			      phase + 50 * c + 9, "row %d, phase %d, channel %d", row, phase, c);
	}
}

static void every_kind_of_host_gives_settled_frames(void)
{
	static const struct host hosts[] = {
		{ V4L2_PIX_FMT_RGB24, "012" },
		{ V4L2_PIX_FMT_XBGR32, "2103", .multiplanar = true },
		{ V4L2_PIX_FMT_YUYV, "03", .no_timestamps = true },
		{ V4L2_PIX_FMT_UYVY, "30", .multiplanar = true, .controls_on_subdev = true },
	};

	for (int i = 0; i < COUNT(hosts); i++) {
		struct error error = { "" };
		struct device *device;

		if (!CHECK(!open_host(&hosts[i], hosts[i].controls_on_subdev, &device, &error) &&
			   !device_claim(device), "row %d: %s", i, error.text))
			continue;
		expect_new_frames(device, i, &error);
		device_close(device);
		CHECK(mock.format == V4L2_PIX_FMT_RGB565, "row %d: the format is not back", i);
	}
}

static void another_driver_is_named_and_refused(void)
{
	struct error error = { "" };
	struct device *device;

	CHECK(open_host(&(struct host){ .other_driver = true }, false, &device, &error) ==
	      ERR_DEVICE && strstr(error.text, "webcam) shows no CAT9883C"), "%s", error.text);
	CHECK(open_host(&(struct host){ .controls_on_subdev = true }, false, &device, &error) ==
	      ERR_DEVICE && strstr(error.text, "--subdev"), "%s", error.text);
}

static void a_host_without_a_usable_format_is_refused(void)
{
	struct error error = { "" };
	struct device *device;
	struct shot shot;

	if (!CHECK(!open_host(&(struct host){ V4L2_PIX_FMT_MJPEG }, false, &device, &error),
		   "%s", error.text))
		return;
	CHECK(device_capture(device, 1, &shot) == ERR_DEVICE && strstr(error.text, "RGB24"), "%s",
	      error.text);
	device_close(device);
}

void run_tests(void)
{
	RUN(every_kind_of_host_gives_settled_frames);
	RUN(another_driver_is_named_and_refused);
	RUN(a_host_without_a_usable_format_is_refused);
}
