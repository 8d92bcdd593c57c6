// SPDX-License-Identifier: GPL-2.0
/*
 * busy: keeps a board's nodes in use, each job in a thread of its own. Under the
 * sanitisers, v4l2-ctl and aplay would spend nearly all their time on starting.
 */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/videodev2.h>
#include <sound/asound.h>

#include <linux/cat9883c.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define BUFFERS			2
#define PERIOD_FRAMES		4096
#define POLL_MS			100
#define READY_TRIES		1000

static const char usage[] =
	"Usage: busy JOB:NODE...\n"
	"Prints 'ready' once each job has succeeded. At the end of its input, it prints\n"
	"how often each did. A job that fails just tries again.\n"
	"  controls   writes the sampling phase and the brightness\n"
	"  edid       reads the EDID of a V4L2 node\n"
	"  detect     has DRM probe; the node is a connector's status file\n"
	"  listen     waits for events of the brightness\n"
	"  stream     captures frames\n"
	"  follow     sets the detected timings, captures a few frames, and stops again\n"
	"  play       plays silence\n";

struct job {
	const struct kind *kind;
	pthread_t thread;
	int fd;
	unsigned int seed;
	atomic_uint successes;
};

static atomic_bool ending;

static void write_controls(struct job *job)
{
	struct v4l2_ext_control list[] = {
		{ .id = V4L2_CID_CAT9883C_SAMPLING_PHASE, .value = rand_r(&job->seed) % 32 },
		{ .id = V4L2_CID_BRIGHTNESS, .value = rand_r(&job->seed) % 64 },
	};
	struct v4l2_ext_controls controls = { .count = ARRAY_SIZE(list), .controls = list };

	job->successes += !ioctl(job->fd, VIDIOC_S_EXT_CTRLS, &controls);
}

static void read_edid(struct job *job)
{
	unsigned char data[2][128];
	struct v4l2_edid edid = { .blocks = ARRAY_SIZE(data), .edid = data[0] };

	job->successes += !ioctl(job->fd, VIDIOC_G_EDID, &edid) && edid.blocks;
}

static void detect(struct job *job)
{
	job->successes += pwrite(job->fd, "detect", strlen("detect"), 0) > 0;
}

/* The first event comes by itself. The subscription lasts until the node is closed. */
static void listen_to_events(struct job *job)
{
	struct v4l2_event_subscription subscription = {
		V4L2_EVENT_CTRL, V4L2_CID_BRIGHTNESS, V4L2_EVENT_SUB_FL_SEND_INITIAL
	};
	struct pollfd wait = { job->fd, POLLPRI };
	struct v4l2_event event;

	if (!job->successes)
		ioctl(job->fd, VIDIOC_SUBSCRIBE_EVENT, &subscription);
	while (!ending && poll(&wait, 1, POLL_MS) >= 0 && !(wait.revents & (POLLERR | POLLHUP)))
		job->successes += wait.revents && !ioctl(job->fd, VIDIOC_DQEVENT, &event);
}

static void capture(struct job *job, unsigned int frames)
{
	enum v4l2_buf_type type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
	struct v4l2_requestbuffers request = { BUFFERS, type, V4L2_MEMORY_MMAP };
	struct v4l2_buffer buffer = { .type = type, .memory = V4L2_MEMORY_MMAP };
	struct pollfd wait = { job->fd, POLLIN };

	if (ioctl(job->fd, VIDIOC_REQBUFS, &request))
		return;
	for (buffer.index = 0; buffer.index < request.count; buffer.index++)
		ioctl(job->fd, VIDIOC_QBUF, &buffer);

	if (!ioctl(job->fd, VIDIOC_STREAMON, &type)) {
		while (frames-- && !ending && poll(&wait, 1, 5 * POLL_MS) > 0 &&
		       !ioctl(job->fd, VIDIOC_DQBUF, &buffer)) {
			job->successes += !(buffer.flags & V4L2_BUF_FLAG_ERROR);
			ioctl(job->fd, VIDIOC_QBUF, &buffer);
		}
		ioctl(job->fd, VIDIOC_STREAMOFF, &type);
	}

	request.count = 0;
	ioctl(job->fd, VIDIOC_REQBUFS, &request);
}

static void stream(struct job *job)
{
	capture(job, UINT_MAX);
}

static void follow(struct job *job)
{
	struct v4l2_dv_timings timings = {};

	if (!ioctl(job->fd, VIDIOC_QUERY_DV_TIMINGS, &timings))
		ioctl(job->fd, VIDIOC_S_DV_TIMINGS, &timings);
	capture(job, 1 + rand_r(&job->seed) % 60);
}

static void fix_interval(struct snd_pcm_hw_params *params, int which, unsigned int value)
{
	params->intervals[which - SNDRV_PCM_HW_PARAM_FIRST_INTERVAL] =
		(struct snd_interval){ .min = value, .max = value };
}

static void play(struct job *job)
{
	static const short silence[PERIOD_FRAMES][2];
	struct snd_pcm_hw_params params = { .rmask = UINT_MAX };
	struct pollfd wait = { job->fd, POLLOUT };

	params.masks[SNDRV_PCM_HW_PARAM_ACCESS].bits[0] = 1 << SNDRV_PCM_ACCESS_RW_INTERLEAVED;
	params.masks[SNDRV_PCM_HW_PARAM_FORMAT].bits[0] = 1 << SNDRV_PCM_FORMAT_S16_LE;
	params.masks[SNDRV_PCM_HW_PARAM_SUBFORMAT].bits[0] = 1 << SNDRV_PCM_SUBFORMAT_STD;
	for (size_t i = 0; i < ARRAY_SIZE(params.intervals); i++)
		params.intervals[i].max = UINT_MAX;
	fix_interval(&params, SNDRV_PCM_HW_PARAM_CHANNELS, 2);
	fix_interval(&params, SNDRV_PCM_HW_PARAM_RATE, 48000);
	fix_interval(&params, SNDRV_PCM_HW_PARAM_PERIOD_SIZE, PERIOD_FRAMES);
	fix_interval(&params, SNDRV_PCM_HW_PARAM_PERIODS, 4);

	if (ioctl(job->fd, SNDRV_PCM_IOCTL_HW_PARAMS, &params) ||
	    ioctl(job->fd, SNDRV_PCM_IOCTL_PREPARE))
		return;

	while (!ending && poll(&wait, 1, 5 * POLL_MS) > 0 &&
	       write(job->fd, silence, sizeof(silence)) > 0)
		job->successes++;
	ioctl(job->fd, SNDRV_PCM_IOCTL_DROP);
}

/* ALSA's removal of a card waits for its nodes to be closed. */
static void play_until_gone(struct job *job)
{
	int version;

	play(job);
	if (ioctl(job->fd, SNDRV_PCM_IOCTL_PVERSION, &version) && errno == ENODEV) {
		close(job->fd);
		job->fd = -1;
	}
}

/* A random pause of up to @pause_ms follows each step. */
static const struct kind {
	const char *name;
	void (*step)(struct job *job);
	unsigned int pause_ms;
} kinds[] = {
	{ "controls", write_controls, 300 },
	{ "edid", read_edid, 600 },
	{ "detect", detect, 600 },
	{ "listen", listen_to_events, 200 },
	{ "stream", stream, 200 },
	{ "follow", follow, 200 },
	{ "play", play_until_gone, 200 },
};

static void *work(void *data)
{
	struct job *job = data;

	while (job->kind->step(job), !ending)
		usleep(1000 * (1 + rand_r(&job->seed) % job->kind->pause_ms));

	return NULL;
}

static bool start(struct job *job, const char *text)
{
	size_t length = strcspn(text, ":");

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (text[length] && strlen(kinds[i].name) == length &&
		    !strncmp(kinds[i].name, text, length))
			job->kind = &kinds[i];
	if (!job->kind) {
		fputs(usage, stderr);
		return false;
	}

	job->fd = open(text + length + 1, O_RDWR | O_NONBLOCK);
	if (job->fd < 0 || pthread_create(&job->thread, NULL, work, job)) {
		perror(text);
		return false;
	}

	return true;
}

int main(int argc, char **argv)
{
	struct job *jobs = calloc(argc, sizeof(*jobs));
	int tries = 0;

	if (argc < 2 || !jobs) {
		fputs(usage, stderr);
		return 1;
	}

	for (int i = 1; i < argc; i++) {
		jobs[i].seed = i;
		if (!start(&jobs[i], argv[i]))
			return 1;
	}

	for (int i = 1; i < argc; i++) {
		while (!jobs[i].successes && ++tries < READY_TRIES)
			usleep(20000);
		if (!jobs[i].successes) {
			fprintf(stderr, "busy: %s never succeeds\n", argv[i]);
			return 1;
		}
	}
	puts("ready");
	fflush(stdout);

	while (getchar() != EOF)
		continue;
	ending = true;

	for (int i = 1; i < argc; i++) {
		pthread_join(jobs[i].thread, NULL);
		printf("%s %u\n", jobs[i].kind->name, jobs[i].successes);
	}

	return 0;
}
