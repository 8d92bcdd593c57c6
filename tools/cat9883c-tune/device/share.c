// SPDX-License-Identifier: GPL-2.0
/*
 * V4L2 gives the buffers to one program at a time and does not say when another
 * wants them, so the nodes are watched with inotify. Each CPU has a real-time
 * thread for that, which runs before the program that opened the node goes on.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <libgen.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "share.h"

#define EVENTS		(IN_OPEN | IN_CLOSE)
#define SUSPEND_SECONDS	1.0
#define SUSPEND_POLL_MS	20

void share_init(struct share *share, struct claim *claim)
{
	pthread_mutexattr_t inherit;

	*share = (struct share){ .claim = claim, .inotify = -1, .quit = -1, .watch = { -1, -1 } };
	pthread_mutexattr_init(&inherit);
	pthread_mutexattr_setprotocol(&inherit, PTHREAD_PRIO_INHERIT);
	if (pthread_mutex_init(&share->lock, &inherit))
		pthread_mutex_init(&share->lock, NULL);
	pthread_mutexattr_destroy(&inherit);
}

static int all_opens(const struct share *share)
{
	return share->opens[WATCH_VIDEO] + share->opens[WATCH_SUBDEV];
}

static int write_timings(const struct share *share, const struct settings *from,
			 const struct settings *to, struct error *error)
{
	if (timings_equal(&from->bt, &to->bt))
		return OK;
	return digitiser_set_timings(share->claim->host->digitiser, &to->bt, error);
}

static int write_controls(const struct share *share, const struct settings *from,
			  const struct settings *to, struct error *error)
{
	int status = OK;

	for (enum control control = 0; control < SETTINGS && !status; control++)
		if (settings_in_force(to, control) &&
		    (!settings_in_force(from, control) ||
		     from->value[control] != to->value[control]))
			status = digitiser_set(share->claim->host->digitiser, control,
					       to->value[control], error);
	return status;
}

/* In the order in which an application would miss things. */
static void suspend(struct share *share)
{
	struct error ignored;

	stream_halt(share->claim->stream);
	write_timings(share, &share->working, &share->public, &ignored);
	claim_drop(share->claim);
	write_controls(share, &share->working, &share->public, &ignored);
	share->state = SHARE_SUSPENDED;
}

static void count_event(struct share *share, const struct inotify_event *event, bool *opened)
{
	if (event->mask & IN_Q_OVERFLOW)
		*opened = true;
	for (int i = 0; i < WATCHES; i++) {
		if (event->wd != share->watch[i] || !(event->mask & EVENTS))
			continue;
		share->opens[i] = imax(share->opens[i] + (event->mask & IN_OPEN ? 1 : -1), 0);
		*opened |= event->mask & IN_OPEN;
		if (i == WATCH_VIDEO && event->mask & IN_OPEN)
			share->opened_at = seconds_now();
	}
}

static void read_events(struct share *share)
{
	char events[4096] __attribute__((__aligned__(__alignof__(struct inotify_event))));
	bool opened = false;
	ssize_t length;

	while (share->inotify >= 0 && (length = read(share->inotify, events, sizeof(events))) > 0) {
		for (char *at = events; at < events + length;) {
			const struct inotify_event *event = (void *)at;

			count_event(share, event, &opened);
			at += sizeof(*event) + event->len;
		}
	}
	share->opens_before = imin(share->opens_before, all_opens(share));
	if (opened && share->state == SHARE_WORKING)
		suspend(share);
}

static void *watch_nodes(void *argument)
{
	struct share *share = argument;
	struct pollfd wait[] = { { share->inotify, POLLIN, 0 }, { share->quit, POLLIN, 0 } };

	while (poll(wait, COUNT(wait), -1) < 0 || !wait[1].revents) {
		share_lock_now(share);
		share_unlock(share);
	}
	return NULL;
}

/* inotify merges equal events that follow each other. Those of the directory keep them apart. */
static bool add_watch(struct share *share, int index, const struct node *node)
{
	char path[PATH_MAX];

	if (!node_is_open(node))
		return true;
	share->watch[index] = inotify_add_watch(share->inotify, node->path, EVENTS);
	return share->watch[index] >= 0 && realpath(node->path, path) &&
	       inotify_add_watch(share->inotify, dirname(path), EVENTS) >= 0;
}

/* Returns 0 or an errno value. */
static int start_watchers(struct share *share)
{
	cpu_set_t allowed, one;
	int code = sched_getaffinity(0, sizeof(allowed), &allowed) ? errno : 0;
	sigset_t all, old;

	/* Signals have to interrupt the main thread's waits. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	for (int cpu = 0; cpu < CPU_SETSIZE && share->watchers < MAX_WATCHERS && !code; cpu++) {
		const struct sched_param lowest = { .sched_priority = 1 };
		pthread_t *watcher = &share->watcher[share->watchers];

		if (!CPU_ISSET(cpu, &allowed))
			continue;
		code = pthread_create(watcher, NULL, watch_nodes, share);
		if (code)
			break;
		share->watchers++;
		/* Where these two are not allowed, the watcher is only slower. */
		CPU_ZERO(&one);
		CPU_SET(cpu, &one);
		pthread_setaffinity_np(*watcher, sizeof(one), &one);
		pthread_setschedparam(*watcher, SCHED_FIFO, &lowest);
	}
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	return code;
}

int share_start(struct share *share, struct error *error)
{
	const struct nodes *nodes = share->claim->host->nodes;
	int code;

	share->inotify = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (share->inotify >= 0 && add_watch(share, WATCH_VIDEO, &nodes->video) &&
	    add_watch(share, WATCH_SUBDEV, &nodes->subdev))
		share->quit = eventfd(0, EFD_CLOEXEC);
	code = share->quit < 0 ? errno : start_watchers(share);
	if (!code)
		return OK;
	return fail(error, ERR_SYSTEM, "cannot watch %s for other programs: %s", nodes->video.path,
		    strerror(code));
}

void share_stop(struct share *share)
{
	if (share->quit >= 0) {
		eventfd_write(share->quit, 1);
		for (int i = 0; i < share->watchers; i++)
			pthread_join(share->watcher[i], NULL);
		close(share->quit);
	}
	if (share->inotify >= 0)
		close(share->inotify);
}

static bool resume(struct share *share)
{
	struct settings found;
	struct error ignored;

	if (digitiser_read(share->claim->host->digitiser, &found, &ignored) ||
	    !settings_equal(&share->public, &found) || claim_take(share->claim, &ignored))
		return false;
	share->state = SHARE_WORKING;
	if (!write_timings(share, &share->public, &share->working, &ignored) &&
	    !write_controls(share, &share->public, &share->working, &ignored))
		return true;
	suspend(share);
	return false;
}

void share_lock_now(struct share *share)
{
	pthread_mutex_lock(&share->lock);
	read_events(share);
}

int share_lock(struct share *share, struct error *error)
{
	struct pollfd wait = { share->inotify, POLLIN, 0 };
	double deadline = seconds_now() + SUSPEND_SECONDS;

	for (share_lock_now(share); share->state == SHARE_SUSPENDED; read_events(share)) {
		if (seconds_now() > deadline)
			share->state = SHARE_ABANDONED;
		else if (all_opens(share) > share->opens_before)
			poll(&wait, 1, SUSPEND_POLL_MS);
		else if (!resume(share))
			share->state = SHARE_ABANDONED;
	}
	if (share->state != SHARE_ABANDONED)
		return OK;
	return fail(error, ERR_BUSY, "%s is busy: another program has opened it",
		    share->claim->host->nodes->video.path);
}

void share_unlock(struct share *share)
{
	pthread_mutex_unlock(&share->lock);
}

int share_publish(struct share *share, struct error *error)
{
	int status;

	if (share->inotify < 0 || !share->claim->held)
		return OK;
	status = digitiser_read(share->claim->host->digitiser, &share->working, error);
	if (status)
		return status;
	share->public = share->working;
	if (share->state == SHARE_IDLE)
		share->opens_before = all_opens(share);
	share->state = SHARE_WORKING;
	return OK;
}

void share_end(struct share *share)
{
	share->state = SHARE_IDLE;
}

void share_note_control(struct share *share, enum control control, int value)
{
	settings_put(&share->working, control, value);
}

void share_note_timings(struct share *share, const struct v4l2_bt_timings *bt)
{
	share->working.bt = *bt;
}
