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
#include "snapshot.h"
#include "weave.h"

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
	int max_width;
	bool scales;		/* it has a crop, which is always twice the format */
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
			mock.host.max_width ?: WIDTH, HEIGHT, mock.format, .bytesperline = STRIDE,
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
	struct v4l2_selection *selection = argument;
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
		fill_format(format);
		return 0;
	case VIDIOC_TRY_FMT:
		if (!mock.host.scales)
			fill_format(format);
		return 0;
	case VIDIOC_G_SELECTION:
		selection->r = (struct v4l2_rect){ 0, 0, 2 * WIDTH, HEIGHT };
		return mock.host.scales && selection->target == V4L2_SEL_TGT_CROP ? 0 : -ENOTTY;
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

static void a_host_that_cannot_deliver_the_picture_says_why(void)
{
	static const struct {
		struct host host;
		const char *words;
	} rows[] = {
		{ { V4L2_PIX_FMT_MJPEG }, "offers no 8-bit RGB or YUV format" },
		{ { V4L2_PIX_FMT_RGB24, .max_width = 32 }, "captures 32x32 when asked for 64x32" },
		{ { V4L2_PIX_FMT_RGB24, .scales = true }, "would scale or shift" },
	};

	for (int i = 0; i < COUNT(rows); i++) {
		struct error error = { "" };
		struct device *device;
		struct shot shot;

		if (!CHECK(!open_host(&rows[i].host, false, &device, &error), "%s", error.text))
			continue;
		CHECK(device_capture(device, 1, &shot) == ERR_DEVICE &&
		      strstr(error.text, rows[i].words), "row %d: %s", i, error.text);
		device_close(device);
	}
}

/* Red at 75% in BT.601 and BT.709, whose codes are those of the standards' colour bars. */
static void colours_follow_the_matrix(void)
{
	static const struct {
		uint32_t fourcc;
		bool bt709, ycbcr_as_rgb;
		uint8_t bytes[4];
	} rows[] = {
		{ V4L2_PIX_FMT_UYVY, false, false, { 100, 65, 212, 65 } },
		{ V4L2_PIX_FMT_YUYV, true, false, { 51, 109, 51, 212 } },
		{ V4L2_PIX_FMT_XBGR32, false, true, { 100, 65, 212, 0 } },
	};

	for (int i = 0; i < COUNT(rows); i++) {
		struct layout layout = {
			.format = pixel_format_find(rows[i].fourcc), .picture = { 0, 0, 2, 1 },
			.limited = true, .bt709 = rows[i].bt709,
			.ycbcr_as_rgb = rows[i].ycbcr_as_rgb,
		};
		uint8_t rgb[3];

		layout_pixel(&layout, rows[i].bytes, 0, 0, 1, rgb);
		CHECK(abs(rgb[0] - 191) <= 1 && rgb[1] <= 1 && rgb[2] <= 1, "row %d: %d %d %d", i,
		      rgb[0], rgb[1], rgb[2]);
	}
}

static void unmarked_fields_are_woven_in_the_right_order(void)
{
	struct layout layout = {
		.format = pixel_format_find(V4L2_PIX_FMT_RGB24), .width = 1, .height = 16,
		.stride = 3, .picture = { 0, 0, 1, 16 }, .scan = SCAN_UNMARKED_FIELD,
		.field_order_unknown = true,
	};
	uint8_t field[2][3 * 16];

	for (int i = 0; i < 2 * 3 * 16; i++)
		field[i / 3 % 2][i / 6 * 3 + i % 3] = 5 * (i / 3);
	for (int first = 0; first < 2; first++) {
		struct weave weave = { 0 };
		struct error error;

		CHECK(!weave_start(&weave, &layout, &error) &&
		      !weave_add(&weave, &layout, field[first], false) &&
		      weave_add(&weave, &layout, field[!first], true), "first %d", first);
		for (int y = 0; y < 32; y++)
			CHECK(weave.data[3 * y] == 5 * y, "first %d, row %d", first, y);
		CHECK(!weave.layout.warning, "first %d: %s", first, weave.layout.warning);
		weave_free(&weave);
	}
}

static void fields_that_fit_either_way_get_a_warning(void)
{
	struct layout layout = {
		.format = pixel_format_find(V4L2_PIX_FMT_RGB24), .width = 1, .height = 400,
		.stride = 3, .picture = { 0, 0, 1, 400 }, .scan = SCAN_BOTH_FIELDS,
		.field_order_unknown = true,
	};
	struct weave weave = { 0 };
	uint8_t noise[3 * 400];
	struct error error;

	srand(1);
	for (int i = 0; i < COUNT(noise); i++)
		noise[i] = rand();
	CHECK(!weave_start(&weave, &layout, &error) && weave_add(&weave, &layout, noise, false) &&
	      weave.layout.warning, "no warning");
	weave_free(&weave);
}

static void snapshot_has_the_middle_sample_of_each_pixel(void)
{
	static const char buffer[] = "...........................aaaABCaaabbbDEFbbb...";
	struct layout layout = {
		.format = pixel_format_find(V4L2_PIX_FMT_BGR24), .width = 8, .height = 2,
		.stride = 24, .picture = { 1, 1, 6, 1 },
	};
	char path[32], got[32] = "";
	struct error error = { "" };
	int ends[2];

	if (!CHECK(!pipe(ends), "pipe"))
		return;
	snprintf(path, sizeof(path), "/proc/self/fd/%d", ends[1]);
	CHECK(!snapshot_write(path, &layout, (const uint8_t *)buffer, 3, &error) &&
	      read(ends[0], got, sizeof(got) - 1) > 0 && !strcmp(got, "P6\n2 1\n255\nCBAFED"),
	      "%s%s", error.text, got);
	close(ends[0]);
	close(ends[1]);
}

void run_tests(void)
{
	RUN(every_kind_of_host_gives_settled_frames);
	RUN(another_driver_is_named_and_refused);
	RUN(a_host_that_cannot_deliver_the_picture_says_why);
	RUN(colours_follow_the_matrix);
	RUN(unmarked_fields_are_woven_in_the_right_order);
	RUN(fields_that_fit_either_way_get_a_warning);
	RUN(snapshot_has_the_middle_sample_of_each_pixel);
}
