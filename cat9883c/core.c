// SPDX-License-Identifier: GPL-2.0
/*
 * CAT9883C: settings, power and events.
 *
 * The chip runs while it has a user: an open node or a stream. The core holds
 * one runtime PM reference for all of them, and the poll drops it. The PM
 * callbacks only switch the supplies, so they may run under the lock.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/pm_runtime.h>
#include <linux/v4l2-dv-timings.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>
#include <media/v4l2-dv-timings.h>
#include <media/v4l2-subdev.h>

#include "core.h"
#include "timings.h"

/* Long enough for the next command of a script. */
#define CAT9883C_IDLE_MS	1000
#define CAT9883C_RETRY_MS	100
#define CAT9883C_WAIT_STEP_US	4000
#define CAT9883C_WAIT_MS	2000
/* A sample or a measurement that is no older than this need not be repeated. */
#define CAT9883C_FRESH_SAMPLE_MS	10
#define CAT9883C_FRESH_EVENT_MS		20
#define CAT9883C_WRITE_BACK_MS	500
/* ITE's sample code gives the PLL and the clamp this long to settle. */
#define CAT9883C_CALIBRATE_MS	200
/* No datasheet gives the PLL's lock time. This is three fields or more. */
#define CAT9883C_LOCK_MS	60

static s64 cat9883c_age_ms(ktime_t time)
{
	return ktime_ms_delta(ktime_get(), time);
}

static void cat9883c_notify_work(struct work_struct *work)
{
	static const struct v4l2_event event = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
		.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION,
	};
	struct cat9883c_core *core =
		container_of(work, struct cat9883c_core, notify_work);
	enum cat9883c_notify notify;

	scoped_guard(mutex, &core->lock) {
		notify = core->notify;
		core->notify = CAT9883C_NOTIFY_NONE;
	}

	/* A host may answer with calls that take the lock. */
	if (notify == CAT9883C_NOTIFY_ALL)
		v4l2_subdev_notify_event(core->sd, &event);
	else if (notify == CAT9883C_NOTIFY_HOST)
		v4l2_subdev_notify(core->sd, V4L2_DEVICE_NOTIFY_EVENT,
				   (void *)&event);
}

static void cat9883c_notify(struct cat9883c_core *core,
			    enum cat9883c_notify notify)
{
	if (core->host == CAT9883C_HOST_NONE)
		return;

	core->notify = max(core->notify, notify);
	schedule_work(&core->notify_work);
}

static void cat9883c_schedule(struct cat9883c_core *core, unsigned long delay)
{
	mod_delayed_work(system_power_efficient_wq, &core->poll, delay);
}

static void cat9883c_schedule_step(struct cat9883c_core *core)
{
	cat9883c_schedule(core, cat9883c_detect_delay(&core->detect));

	/* That may have postponed a step that the Vsync timer just queued. */
	if (!cat9883c_detect_delay(&core->detect))
		cat9883c_schedule(core, 0);
}

/* Brings the chip in line with @settings and the input, if it has power. */
static int cat9883c_apply(struct cat9883c_core *core,
			  const struct cat9883c_settings *settings)
{
	struct cat9883c_regs regs;
	int ret;

	lockdep_assert_held(&core->lock);

	cat9883c_resolve(core->board, settings, &core->detect.input,
			 core->value);
	if (core->power != CAT9883C_POWER_ON)
		return 0;

	cat9883c_encode(core->board, settings, &core->detect.input, &regs);
	ret = cat9883c_hw_apply(&core->hw, &regs);
	if (!ret)
		cat9883c_detect_hw_updated(&core->detect);

	return ret;
}

/* Whether the query answers with the timings that are set. */
static bool cat9883c_set_timings_win(const struct cat9883c_core *core)
{
	const struct v4l2_bt_timings *bt = &core->settings.timings.bt;
	const struct cat9883c_signal *signal = &core->detect.signal;
	const struct cat9883c_signal *chosen = &core->chosen_for;

	if (!cat9883c_mode_fits(bt, signal))
		return false;

	if (core->choice == CAT9883C_CHOICE_IN_USE) {
		if (cat9883c_signal_is_interlaced(signal) !=
		    cat9883c_signal_is_interlaced(chosen) &&
		    signal->scan == CAT9883C_SCAN_UNKNOWN)
			return false;
		if (signal->polarities == chosen->polarities &&
		    abs_diff(signal->half_lines, chosen->half_lines) <=
		    2 + signal->wobble)
			return true;
	}

	/* Without a count, the polarities are the only sign of a new mode. */
	if (!signal->half_lines)
		return !cat9883c_wrong_polarities(bt, signal);

	return core->choice != CAT9883C_CHOICE_NONE &&
	       cat9883c_mode_competes(bt, signal, &core->detect.match);
}

/* Gives the timings and the error of a query, from the latest measurement. */
int cat9883c_core_answer(const struct cat9883c_core *core,
			 struct v4l2_dv_timings *timings)
{
	const struct cat9883c_signal *signal = &core->detect.signal;

	if (signal->state == CAT9883C_SIGNAL_NONE)
		return -ENOLINK;
	if (signal->state == CAT9883C_SIGNAL_UNSTABLE)
		return -ENOLCK;

	if (cat9883c_set_timings_win(core)) {
		*timings = core->settings.timings;
		cat9883c_take_polarities(&timings->bt, signal);

		/* The detector's own copy of a mode has the 59.94 Hz flag. */
		if (!v4l2_match_dv_timings(timings, &core->detect.match.timings,
					   0, false))
			return 0;
	}

	*timings = core->detect.match.timings;

	return cat9883c_timings_check(core->board, timings) ? -ERANGE : 0;
}

static void cat9883c_use_choice(struct cat9883c_core *core)
{
	core->choice = CAT9883C_CHOICE_IN_USE;
	core->chosen_for = core->detect.signal;
}

static void cat9883c_source_changed(struct cat9883c_core *core)
{
	const struct cat9883c_signal *signal = &core->detect.signal;

	if (signal->state == CAT9883C_SIGNAL_PRESENT) {
		/* Timings that fitted no signal are meant for the next one. */
		if (core->choice == CAT9883C_CHOICE_PENDING &&
		    cat9883c_set_timings_win(core))
			cat9883c_use_choice(core);
		else if (signal->sync != core->chosen_for.sync)
			core->choice = CAT9883C_CHOICE_NONE;
	}

	core->changed = ktime_get();
	core->fresh_until = ktime_add_ms(core->changed,
					 CAT9883C_FRESH_EVENT_MS);
	cat9883c_notify(core, CAT9883C_NOTIFY_ALL);
}

/* A calibration may run only once, and needs a picture that is locked. */
static int cat9883c_calibrate(struct cat9883c_core *core)
{
	ktime_t disturbed = max(core->changed, core->hw.started);
	int ret;

	if (!core->settings.ctrl[CAT9883C_CTRL_CALIBRATION] ||
	    core->calibrated > disturbed ||
	    cat9883c_age_ms(disturbed) < CAT9883C_CALIBRATE_MS ||
	    core->detect.state != CAT9883C_DETECT_STABLE ||
	    core->detect.signal.state != CAT9883C_SIGNAL_PRESENT ||
	    !cat9883c_mode_fits(&core->settings.timings.bt,
				&core->detect.signal))
		return 0;

	ret = cat9883c_hw_calibrate(&core->hw);
	if (!ret)
		core->calibrated = ktime_get();

	return ret;
}

/* Runs the detector once, and acts on what it has found. */
static int cat9883c_step(struct cat9883c_core *core)
{
	struct cat9883c_detect *det = &core->detect;
	struct cat9883c_input input;
	int ret;

	if (core->hw.stale)
		return cat9883c_apply(core, &core->settings);

	memcpy(&input, &det->input, sizeof(input));
	ret = cat9883c_detect_step(det, &core->settings);
	if (ret < 0)
		return ret;

	__v4l2_ctrl_s_ctrl(core->power_present,
			   det->signal.state != CAT9883C_SIGNAL_NONE);
	if (ret)
		cat9883c_source_changed(core);

	if (core->hw.stale || memcmp(&input, &det->input, sizeof(input)))
		return cat9883c_apply(core, &core->settings);

	return 0;
}

static int cat9883c_step_if_due(struct cat9883c_core *core)
{
	int ret = 0;

	if (core->power != CAT9883C_POWER_ON)
		return -ENODEV;

	if (core->hw.stale || !cat9883c_detect_delay(&core->detect))
		ret = cat9883c_step(core);
	if (!ret)
		cat9883c_schedule_step(core);

	return ret;
}

static void cat9883c_sleep_locked(struct cat9883c_core *core)
{
	fsleep(CAT9883C_WAIT_STEP_US);
}

static void cat9883c_sleep_unlocked(struct cat9883c_core *core)
{
	mutex_unlock(&core->lock);
	fsleep(CAT9883C_WAIT_STEP_US);
	mutex_lock(&core->lock);
}

/* Runs the detector until it has a result, or returns -ENOLCK. */
static int cat9883c_wait(struct cat9883c_core *core,
			 void (*sleep)(struct cat9883c_core *core))
{
	ktime_t deadline = ktime_add_ms(ktime_get(), CAT9883C_WAIT_MS);
	unsigned int results = core->detect.results;
	int ret;

	while (cat9883c_detect_busy(&core->detect)) {
		ret = cat9883c_step_if_due(core);
		if (ret)
			return ret;

		if (core->detect.results == results)
			sleep(core);

		/* The next query is no answer to an event, and measures. */
		core->fresh_until = 0;
		if (core->detect.results != results)
			break;
		if (ktime_after(ktime_get(), deadline))
			return -ENOLCK;
	}

	return 0;
}

static bool cat9883c_has_users(const struct cat9883c_core *core)
{
	return core->opens || core->host == CAT9883C_HOST_OPEN ||
	       core->settings.streaming;
}

/* After an error in the set-up, the chip stays on and the poll tries again. */
static int cat9883c_power_up(struct cat9883c_core *core)
{
	int ret;

	core->last_used = ktime_get();
	cat9883c_schedule(core, msecs_to_jiffies(CAT9883C_RETRY_MS));

	ret = pm_runtime_resume_and_get(core->dev);
	if (ret) {
		/* Runtime PM would refuse all further tries. */
		pm_runtime_set_suspended(core->dev);
		return ret;
	}

	core->power = CAT9883C_POWER_ON;
	cat9883c_hw_invalidate(&core->hw);
	cat9883c_detect_start(&core->detect);

	return cat9883c_apply(core, &core->settings);
}

static void cat9883c_power_down(struct cat9883c_core *core,
				enum cat9883c_power power)
{
	struct cat9883c_settings idle = core->settings;

	if (core->power == CAT9883C_POWER_ON) {
		/* The supplies may be shared, and stay on. */
		idle.streaming = false;
		cat9883c_detect_stop(&core->detect);
		cat9883c_apply(core, &idle);
		pm_runtime_put_sync(core->dev);
	}

	core->power = power;
}

static void cat9883c_poll(struct work_struct *work)
{
	struct cat9883c_core *core =
		container_of(work, struct cat9883c_core, poll.work);
	int ret;

	guard(mutex)(&core->lock);

	if (core->power < CAT9883C_POWER_IDLE)
		return;

	if (!cat9883c_has_users(core) &&
	    (core->power == CAT9883C_POWER_IDLE ||
	     cat9883c_age_ms(core->last_used) >= CAT9883C_IDLE_MS)) {
		cat9883c_power_down(core, CAT9883C_POWER_IDLE);
		return;
	}

	if (core->power == CAT9883C_POWER_IDLE)
		ret = cat9883c_power_up(core);
	else
		ret = cat9883c_step_if_due(core) ?: cat9883c_calibrate(core);

	if (ret && !core->poll_error)
		dev_err_ratelimited(core->dev, "cannot reach the chip: %pe\n",
				    ERR_PTR(ret));
	if (ret)
		cat9883c_schedule(core, msecs_to_jiffies(CAT9883C_RETRY_MS));

	core->poll_error = ret;
}

/* Powers an idle chip up and measures. Call this before counting a new user. */
static int cat9883c_wake(struct cat9883c_core *core)
{
	int ret;

	core->last_used = ktime_get();
	if (core->power != CAT9883C_POWER_IDLE)
		return core->power == CAT9883C_POWER_ON ? 0 : -ENODEV;

	ret = cat9883c_power_up(core) ?:
	      cat9883c_wait(core, cat9883c_sleep_locked);
	core->last_used = ktime_get();

	/* A new user gets no event for what happened before it came. */
	if (!cat9883c_has_users(core))
		core->notify = CAT9883C_NOTIFY_NONE;

	return ret == -ENOLCK ? 0 : ret;
}

/*
 * Makes sure that the chip is on. A call that comes with no user known is from
 * a host that does not report its users. They may wait for events at any time.
 */
int cat9883c_core_use(struct cat9883c_core *core)
{
	int ret = cat9883c_wake(core);

	if (core->host == CAT9883C_HOST_BOUND && !core->opens &&
	    core->sd->v4l2_dev->notify)
		core->host = CAT9883C_HOST_OPEN;

	return ret;
}

/* Polls once, and measures only if that shows a change. */
static int cat9883c_refresh(struct cat9883c_core *core,
			    void (*sleep)(struct cat9883c_core *core))
{
	int ret = cat9883c_core_use(core);

	if (!ret && core->detect.state == CAT9883C_DETECT_STABLE)
		ret = cat9883c_step(core);

	return ret ?: cat9883c_wait(core, sleep);
}

int cat9883c_core_refresh(struct cat9883c_core *core)
{
	return cat9883c_refresh(core, cat9883c_sleep_unlocked);
}

/* Measures the signal as it is now. */
int cat9883c_core_measure(struct cat9883c_core *core)
{
	int ret = cat9883c_core_use(core);

	if (ret)
		return ret;

	/* Under a stream, every field until the new timings is a lost one. */
	if (!core->settings.streaming ||
	    ktime_after(ktime_get(), core->fresh_until))
		cat9883c_detect_remeasure(&core->detect);

	core->fresh_until = 0;

	return cat9883c_wait(core, cat9883c_sleep_unlocked);
}

int cat9883c_core_query(struct cat9883c_core *core,
			struct v4l2_dv_timings *timings)
{
	int ret = cat9883c_core_measure(core) ?:
		  cat9883c_core_answer(core, timings);

	if (!ret && !cat9883c_set_timings_win(core)) {
		core->answer = *timings;
		core->answered = ktime_get();
	}

	return ret;
}

/* The source may change between a query and the writing back of its answer. */
static bool cat9883c_is_our_answer(const struct cat9883c_core *core,
				   const struct v4l2_dv_timings *timings)
{
	return v4l2_match_dv_timings(timings, &core->detect.match.timings, 0,
				     false) ||
	       (v4l2_match_dv_timings(timings, &core->answer, 0, false) &&
		cat9883c_age_ms(core->answered) < CAT9883C_WRITE_BACK_MS);
}

/* Settings need neither a signal nor, during system sleep, the chip. */
static int cat9883c_refresh_for_settings(struct cat9883c_core *core)
{
	int ret;

	if (core->power == CAT9883C_POWER_SUSPENDED)
		return 0;

	ret = cat9883c_refresh(core, cat9883c_sleep_locked);

	return ret == -ENOLCK ? 0 : ret;
}

/* Whether a receiver that is set up for @a would get a wrong picture of @b. */
static bool cat9883c_output_differs(const struct cat9883c_board *board,
				    const struct cat9883c_settings *a,
				    const struct cat9883c_settings *b)
{
	u32 code = cat9883c_bus_code(board, a);
	struct cat9883c_geometry old = cat9883c_geometry(board, a, code);
	struct cat9883c_geometry new = cat9883c_geometry(board, b, code);

	return code != cat9883c_bus_code(board, b) ||
	       memcmp(&old, &new, sizeof(new));
}

/* Makes @settings the current ones, or fails and changes nothing. */
static int cat9883c_commit(struct cat9883c_core *core,
			   const struct cat9883c_settings *settings)
{
	bool retimed = memcmp(&settings->timings, &core->settings.timings,
			      sizeof(settings->timings));
	int ret;

	ret = cat9883c_apply(core, settings);
	if (ret) {
		/* If the way back fails too, the poll tries again. */
		cat9883c_apply(core, &core->settings);
		return ret;
	}

	if (retimed)
		core->changed = ktime_get();
	if (settings->streaming &&
	    (retimed ||
	     cat9883c_output_differs(core->board, &core->settings, settings)))
		cat9883c_notify(core, CAT9883C_NOTIFY_HOST);

	core->settings = *settings;

	return 0;
}

/* Lets the format follow the kind of sync that is there now. */
static void cat9883c_adopt_sync(const struct cat9883c_core *core,
				struct cat9883c_settings *settings)
{
	if (settings->sync != core->detect.input.sync)
		settings->requested = V4L2_CAT9883C_ENCODING_AUTO;

	settings->sync = core->detect.input.sync;
}

/* Sets a cluster of controls, which starts at @first. */
int cat9883c_core_set_ctrls(struct cat9883c_core *core,
			    enum cat9883c_ctrl first, const s32 *values,
			    unsigned int count)
{
	struct cat9883c_settings settings = core->settings;
	int ret;

	memcpy(&settings.ctrl[first], values, count * sizeof(*values));
	if (first == CAT9883C_CTRL_INPUT_ENCODING) {
		cat9883c_adopt_sync(core, &settings);
		settings.requested = V4L2_CAT9883C_ENCODING_AUTO;
	}

	ret = cat9883c_commit(core, &settings);
	if (ret || core->power != CAT9883C_POWER_ON)
		return ret;

	if (first == CAT9883C_CTRL_SYNC_SOURCE ||
	    first == CAT9883C_CTRL_SOG_THRESHOLD ||
	    first == CAT9883C_CTRL_SEPARATOR_AUTO ||
	    first == CAT9883C_CTRL_VSYNC_POLARITY)
		cat9883c_detect_reset(&core->detect);

	return 0;
}

/* The control for the encoding overrules @code, and is never changed by it. */
int cat9883c_core_set_code(struct cat9883c_core *core, u32 code)
{
	struct cat9883c_settings settings = core->settings;
	bool was_rgb = cat9883c_bus_code(core->board, &settings) ==
		       MEDIA_BUS_FMT_RGB888_1X24;
	bool rgb = code == MEDIA_BUS_FMT_RGB888_1X24;

	if (rgb != was_rgb) {
		cat9883c_adopt_sync(core, &settings);
		settings.requested = rgb ? V4L2_CAT9883C_ENCODING_RGB :
					   V4L2_CAT9883C_ENCODING_YPBPR;
	}

	if (!rgb)
		settings.yuv422 = code == MEDIA_BUS_FMT_UYVY8_1X16;

	return cat9883c_commit(core, &settings);
}

int cat9883c_core_set_timings(struct cat9883c_core *core,
			      const struct v4l2_dv_timings *timings)
{
	const struct cat9883c_detect *det = &core->detect;
	struct cat9883c_settings settings = core->settings;
	int ret;

	core->rejected = cat9883c_timings_check(core->board, timings);
	if (core->rejected) {
		dev_dbg(core->dev, "timings refused: %s\n", core->rejected);
		return -ERANGE;
	}

	/* The timings are meant for the source that is there now. */
	if (cat9883c_age_ms(det->sampled) >= CAT9883C_FRESH_SAMPLE_MS ||
	    cat9883c_detect_busy(det)) {
		ret = cat9883c_refresh_for_settings(core);
		if (ret)
			return ret;
	}

	settings.timings.bt = timings->bt;
	cat9883c_adopt_sync(core, &settings);
	ret = cat9883c_commit(core, &settings);
	if (ret)
		return ret;

	core->chosen_for.sync = settings.sync;

	/* Applications write the query's answer back, which is no choice. */
	if (cat9883c_is_our_answer(core, timings))
		core->choice = CAT9883C_CHOICE_NONE;
	else if (det->signal.state == CAT9883C_SIGNAL_PRESENT &&
		 cat9883c_mode_fits(&timings->bt, &det->signal))
		cat9883c_use_choice(core);
	else
		core->choice = CAT9883C_CHOICE_PENDING;

	core->answer = (struct v4l2_dv_timings) {};

	return 0;
}

int cat9883c_core_start_stream(struct cat9883c_core *core)
{
	struct cat9883c_settings settings = core->settings;
	s64 left_ms;
	int ret;

	if (core->power == CAT9883C_POWER_IDLE) {
		ret = cat9883c_wake(core);
		if (ret)
			return ret;
	}

	/* Some hosts are capturing already, so the outputs come on first. */
	settings.streaming = true;
	ret = cat9883c_commit(core, &settings);
	if (ret)
		return ret;

	/* The first frame needs VSOUT's polarity, the coast and PLL lock. */
	ret = cat9883c_refresh_for_settings(core);
	if (ret) {
		cat9883c_core_stop_stream(core);
		return ret;
	}

	left_ms = CAT9883C_LOCK_MS - cat9883c_age_ms(core->hw.pll_changed);
	if (left_ms > 0 && core->detect.signal.state == CAT9883C_SIGNAL_PRESENT)
		msleep(left_ms);

	return 0;
}

/* A host cannot act on an error here. The poll floats the outputs later. */
void cat9883c_core_stop_stream(struct cat9883c_core *core)
{
	core->settings.streaming = false;
	core->last_used = ktime_get();
	cat9883c_apply(core, &core->settings);
}

int cat9883c_core_read(struct cat9883c_core *core, u64 reg)
{
	return cat9883c_core_use(core) ?:
	       cat9883c_hw_debug_read(&core->hw, reg);
}

int cat9883c_core_write(struct cat9883c_core *core, u64 reg, u64 value)
{
	return cat9883c_core_use(core) ?:
	       cat9883c_hw_debug_write(&core->hw, reg, value);
}

/* A node opens even if the chip does not wake; the poll reports and retries. */
void cat9883c_core_open(struct cat9883c_core *core)
{
	guard(mutex)(&core->lock);

	cat9883c_wake(core);
	core->opens++;
}

void cat9883c_core_close(struct cat9883c_core *core)
{
	guard(mutex)(&core->lock);

	core->opens--;
	core->last_used = ktime_get();
}

void cat9883c_core_host_power(struct cat9883c_core *core, bool on)
{
	guard(mutex)(&core->lock);

	if (core->host == CAT9883C_HOST_NONE)
		return;
	if (on)
		cat9883c_wake(core);

	core->host = on ? CAT9883C_HOST_OPEN : CAT9883C_HOST_CLOSED;
	core->last_used = ktime_get();
}

void cat9883c_core_add_host(struct cat9883c_core *core)
{
	guard(mutex)(&core->lock);

	core->host = CAT9883C_HOST_BOUND;
}

void cat9883c_core_remove_host(struct cat9883c_core *core)
{
	scoped_guard(mutex, &core->lock) {
		core->host = CAT9883C_HOST_NONE;
		core->notify = CAT9883C_NOTIFY_NONE;
		if (core->settings.streaming)
			cat9883c_core_stop_stream(core);
	}

	cancel_work_sync(&core->notify_work);
}

void cat9883c_core_suspend(struct cat9883c_core *core)
{
	scoped_guard(mutex, &core->lock)
		cat9883c_power_down(core, CAT9883C_POWER_SUSPENDED);

	cancel_delayed_work_sync(&core->poll);
}

/* If the chip does not wake, the poll reports that and retries. */
void cat9883c_core_resume(struct cat9883c_core *core)
{
	guard(mutex)(&core->lock);

	core->power = CAT9883C_POWER_IDLE;
	if (cat9883c_has_users(core))
		cat9883c_power_up(core);
}

/* The supplies must be on. After an error, call cat9883c_core_stop(). */
int cat9883c_core_start(struct cat9883c_core *core, struct v4l2_subdev *sd,
			struct v4l2_ctrl *power_present)
{
	int ret;

	guard(mutex)(&core->lock);

	core->sd = sd;
	core->power_present = power_present;

	ret = cat9883c_hw_identify(&core->hw);
	if (ret)
		return ret;

	ret = cat9883c_power_up(core);
	if (ret)
		return dev_err_probe(core->dev, ret,
				     "cannot set the chip up\n");

	return 0;
}

void cat9883c_core_stop(struct cat9883c_core *core)
{
	scoped_guard(mutex, &core->lock)
		cat9883c_power_down(core, CAT9883C_POWER_UNBOUND);

	cancel_delayed_work_sync(&core->poll);
}

int cat9883c_core_init(struct cat9883c_core *core, struct device *dev,
		       const struct cat9883c_board *board)
{
	static const struct v4l2_dv_timings vga = V4L2_DV_BT_DMT_640X480P60;

	core->dev = dev;
	core->board = board;
	core->settings.timings = vga;
	core->settings.sync = V4L2_CAT9883C_SYNC_SEPARATE;
	core->settings.yuv422 = board->bus.bus_width == 16;
	mutex_init(&core->lock);
	INIT_DELAYED_WORK(&core->poll, cat9883c_poll);
	INIT_WORK(&core->notify_work, cat9883c_notify_work);

	return cat9883c_hw_init(&core->hw, dev, board) ?:
	       cat9883c_detect_init(&core->detect, &core->hw, &core->poll);
}
