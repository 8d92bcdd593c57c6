/* SPDX-License-Identifier: GPL-2.0 */
/* CAT9883C: settings, power and events. This is all that V4L2's side calls. */
#ifndef CAT9883C_CORE_H
#define CAT9883C_CORE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "detect.h"

struct v4l2_ctrl;
struct v4l2_subdev;

enum cat9883c_power {
	CAT9883C_POWER_UNBOUND,
	CAT9883C_POWER_SUSPENDED,
	CAT9883C_POWER_IDLE,
	CAT9883C_POWER_ON,
};

/**
 * enum cat9883c_host - what is known of the capture host's users
 * @CAT9883C_HOST_NONE: the sub-device is not registered
 * @CAT9883C_HOST_BOUND: the host has not used the sub-device yet
 * @CAT9883C_HOST_CLOSED: it reports its users by s_power, and has none
 * @CAT9883C_HOST_OPEN: it has some, or does not report them
 */
enum cat9883c_host {
	CAT9883C_HOST_NONE,
	CAT9883C_HOST_BOUND,
	CAT9883C_HOST_CLOSED,
	CAT9883C_HOST_OPEN,
};

/**
 * enum cat9883c_choice - whether the query prefers the timings that are set
 * @CAT9883C_CHOICE_NONE: no, they are the driver's own answer
 * @CAT9883C_CHOICE_PENDING: yes, but no signal has fitted them yet
 * @CAT9883C_CHOICE_IN_USE: yes, until the kind of sync changes
 */
enum cat9883c_choice {
	CAT9883C_CHOICE_NONE,
	CAT9883C_CHOICE_PENDING,
	CAT9883C_CHOICE_IN_USE,
};

/* Who gets a source change event. Later values include the earlier. */
enum cat9883c_notify {
	CAT9883C_NOTIFY_NONE,
	CAT9883C_NOTIFY_HOST,
	CAT9883C_NOTIFY_ALL,
};

/**
 * struct cat9883c_core - only core.c writes this, but for @hw and @detect
 * @dev: the I2C client's device
 * @board: the board
 * @sd: where events go
 * @power_present: the control that follows the presence of sync
 * @poll: runs the detector, and powers the chip down when it is unused
 * @notify_work: sends events, without @lock
 * @lock: also the lock of the controls and of the sub-device state
 * @hw: the chip
 * @detect: the detector
 * @settings: what ioctls have set
 * @value: the value in use for each control
 * @choice: the standing of the timings in @settings
 * @chosen_for: the signal that they were first used for
 * @answer: the last query's, unless it was a choice or timings were set since
 * @answered: its time
 * @rejected: why timings were last refused, or NULL
 * @power: whether the chip may be accessed
 * @host: the capture host
 * @opens: of the sub-device's node
 * @last_used: when there was last a user
 * @changed: when the source or the timings last changed
 * @calibrated: when the calibration was last repeated
 * @fresh_until: under a stream, one query up to then need not measure
 * @notify: the event that @notify_work is to send
 * @poll_error: that of the last poll
 */
struct cat9883c_core {
	struct device *dev;
	const struct cat9883c_board *board;
	struct v4l2_subdev *sd;
	struct v4l2_ctrl *power_present;
	struct delayed_work poll;
	struct work_struct notify_work;

	struct mutex lock; /* protects the members below */
	struct cat9883c_hw hw;
	struct cat9883c_detect detect;
	struct cat9883c_settings settings;
	s32 value[CAT9883C_NUM_CTRLS];
	enum cat9883c_choice choice;
	struct cat9883c_signal chosen_for;
	struct v4l2_dv_timings answer;
	ktime_t answered;
	const char *rejected;
	enum cat9883c_power power;
	enum cat9883c_host host;
	unsigned int opens;
	ktime_t last_used;
	ktime_t changed;
	ktime_t calibrated;
	ktime_t fresh_until;
	enum cat9883c_notify notify;
	int poll_error;
};

/* These take the lock themselves. */
int cat9883c_core_init(struct cat9883c_core *core, struct device *dev,
		       const struct cat9883c_board *board);
int cat9883c_core_start(struct cat9883c_core *core, struct v4l2_subdev *sd,
			struct v4l2_ctrl *power_present);
void cat9883c_core_stop(struct cat9883c_core *core);
void cat9883c_core_suspend(struct cat9883c_core *core);
void cat9883c_core_resume(struct cat9883c_core *core);
void cat9883c_core_add_host(struct cat9883c_core *core);
void cat9883c_core_remove_host(struct cat9883c_core *core);
void cat9883c_core_host_power(struct cat9883c_core *core, bool on);
void cat9883c_core_open(struct cat9883c_core *core);
void cat9883c_core_close(struct cat9883c_core *core);

/* These need the lock. */
int cat9883c_core_use(struct cat9883c_core *core);
int cat9883c_core_set_ctrls(struct cat9883c_core *core,
			    enum cat9883c_ctrl first, const s32 *values,
			    unsigned int count);
int cat9883c_core_set_code(struct cat9883c_core *core, u32 code);
int cat9883c_core_set_timings(struct cat9883c_core *core,
			      const struct v4l2_dv_timings *timings);
int cat9883c_core_start_stream(struct cat9883c_core *core);
void cat9883c_core_stop_stream(struct cat9883c_core *core);
int cat9883c_core_answer(const struct cat9883c_core *core,
			 struct v4l2_dv_timings *timings);
int cat9883c_core_read(struct cat9883c_core *core, u64 reg);
int cat9883c_core_write(struct cat9883c_core *core, u64 reg, u64 value);

/* These need the lock, and drop it while they wait. */
int cat9883c_core_refresh(struct cat9883c_core *core);
int cat9883c_core_measure(struct cat9883c_core *core);
int cat9883c_core_query(struct cat9883c_core *core,
			struct v4l2_dv_timings *timings);

#endif
