/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Giving way to applications. When another program opens a node, work in hand is
 * suspended: the buffers are freed and the public settings put back. It resumes
 * if that program soon closes the node again and has changed nothing.
 */
#ifndef TUNE_SHARE_H
#define TUNE_SHARE_H

#include <pthread.h>

#include "claim.h"

#define MAX_WATCHERS	16

enum share_state { SHARE_IDLE, SHARE_WORKING, SHARE_SUSPENDED, SHARE_ABANDONED };
enum { WATCH_VIDEO, WATCH_SUBDEV, WATCHES };

struct share {
	struct claim *claim;
	int inotify, quit;		/* -1 unless share_start() was called */
	int watch[WATCHES];
	pthread_t watcher[MAX_WATCHERS];
	int watchers;
	pthread_mutex_t lock;		/* for all below, the claim, the host and the stream */
	enum share_state state;
	int opens[WATCHES];		/* by other programs, since the start */
	int opens_before;		/* their sum when the work began */
	double opened_at;		/* when the video node last was */
	struct settings public, working;
};

void share_init(struct share *share, struct claim *claim);
int share_start(struct share *share, struct error *error);
void share_stop(struct share *share);

/*
 * Comes before any use of the device, and share_unlock() after, whatever it returns.
 * Waits while the work is suspended, and fails with ERR_BUSY if it is abandoned.
 */
int share_lock(struct share *share, struct error *error);
void share_unlock(struct share *share);

/* Takes the lock without waiting for suspended work. */
void share_lock_now(struct share *share);

/* The rest need the lock. */

/* Starts work, or goes on with it. The settings in force become the public ones. */
int share_publish(struct share *share, struct error *error);
void share_end(struct share *share);
void share_note_control(struct share *share, enum control control, int value);
void share_note_timings(struct share *share, const struct v4l2_bt_timings *bt);

#endif
