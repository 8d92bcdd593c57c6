// SPDX-License-Identifier: GPL-2.0
/*
 * CAT9883C: following the signal.
 *
 * The chip has no interrupt and no lock flag, so it is polled. A look that
 * differs from the known signal becomes a candidate, and a candidate that lasts
 * becomes the signal. Only that step sends an event.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/random.h>

#include "cat9883c.h"

/* A poll is 19 bytes with a signal and 8 without: under 2% of a 100 kHz bus. */
#define CAT9883C_POLL_MS		100
#define CAT9883C_POLL_EMPTY_MS		50
#define CAT9883C_POLL_QUICK_MS		20
/* Each calm poll earns a quick one, up to this many. */
#define CAT9883C_MAX_CREDIT		40

/* How long a candidate must last. Sync often comes well before a valid count. */
#define CAT9883C_HOLD_MS		55
#define CAT9883C_HOLD_UNSTABLE_MS	180
#define CAT9883C_HOLD_RESTLESS_MS	1000
/* The input is restless after this many candidates that did not last. */
#define CAT9883C_RESTLESS		6

/* ITE's sample code waits this long before it counts. No datasheet gives a time. */
#define CAT9883C_WAKE_MS		100
#define CAT9883C_FRESH_MS		20
#define CAT9883C_MEASURE_TIMEOUT_MS	800

/* A count that wobbles by a line either way gives readings two apart. */
#define CAT9883C_WOBBLE_LINES		2
#define CAT9883C_SAME_RATE_PERMILLE	15
/* Up to here, only 32 us of period tell an interlaced mode from its progressive twin. */
#define CAT9883C_SD_FIELD_LINES		314

static ktime_t cat9883c_in_ms(unsigned int ms)
{
	return ktime_add_ms(ktime_get(), ms);
}

static bool cat9883c_reached(ktime_t time)
{
	return !ktime_before(ktime_get(), time);
}

static bool cat9883c_restless(const struct cat9883c_detect *detect)
{
	return detect->unrest >= CAT9883C_RESTLESS;
}

static bool cat9883c_looks_agree(const struct cat9883c_signal *a, const struct cat9883c_signal *b)
{
	return a->state == b->state && a->sync == b->sync && a->polarities == b->polarities &&
	       abs_diff(a->lines, b->lines) <= CAT9883C_WOBBLE_LINES;
}

/* Whether applications need to hear of @new. */
static bool cat9883c_is_news(struct cat9883c *adc, const struct cat9883c_signal *new)
{
	const struct cat9883c_signal *old = &adc->detect.announced;
	const struct v4l2_dv_timings *mode;

	if (old->state != CAT9883C_SIGNAL_PRESENT || new->state != CAT9883C_SIGNAL_PRESENT)
		return old->state == CAT9883C_SIGNAL_PRESENT ||
		       new->state == CAT9883C_SIGNAL_PRESENT;
	if (!cat9883c_looks_agree(old, new))
		return true;
	if (old->period_ns && new->period_ns &&
	    !cat9883c_near(new->period_ns, old->period_ns, CAT9883C_SAME_RATE_PERMILLE))
		return true;
	if (abs_diff(old->lines, new->lines) <= 1 && (old->period_ns || !new->period_ns))
		return false;

	/* Two lines' difference, or a rate where there was none, matters if it rules a mode out. */
	mode = cat9883c_mode_find(adc, old);

	return mode && !cat9883c_mode_fits(mode, new);
}

static void cat9883c_publish(struct cat9883c *adc, const struct cat9883c_signal *signal)
{
	struct cat9883c_detect *detect = &adc->detect;

	detect->signal = *signal;
	__v4l2_ctrl_s_ctrl(adc->power_present, signal->state != CAT9883C_SIGNAL_NONE);

	if (!cat9883c_is_news(adc, signal))
		return;

	dev_dbg(adc->dev, "signal: state %d, sync %d, %u lines, %u ns\n", signal->state,
		signal->sync, signal->lines, signal->period_ns);
	detect->announced = *signal;
	cat9883c_hw_calibrate_later(adc);
	detect->fresh_until = cat9883c_in_ms(CAT9883C_FRESH_MS);
	cat9883c_source_changed(adc, CAT9883C_TELL_ALL);
}

static int cat9883c_set_drive(struct cat9883c *adc, bool drive)
{
	if (adc->input.drive == drive)
		return 0;

	adc->input.drive = drive;

	return cat9883c_hw_apply(adc, &adc->settings);
}

/* Begins a full measurement of the period. */
static int cat9883c_time_vsync(struct cat9883c *adc, bool drive)
{
	int ret = cat9883c_set_drive(adc, drive);

	cat9883c_vsync_start(&adc->vsync, 0);

	return ret;
}

static void cat9883c_doubt(struct cat9883c_detect *detect, const struct cat9883c_signal *look,
			   ktime_t since)
{
	detect->candidate = *look;
	detect->since = since;
	detect->settling = true;
}

static int cat9883c_propose(struct cat9883c *adc, const struct cat9883c_signal *look)
{
	struct cat9883c_detect *detect = &adc->detect;
	/* Vsync runs before the count is valid; its edges so far are good. */
	bool timing = detect->settling && detect->candidate.sync == look->sync &&
		      detect->candidate.state == CAT9883C_SIGNAL_UNSTABLE;

	cat9883c_doubt(detect, look, ktime_get());
	if (timing)
		return 0;

	return cat9883c_time_vsync(adc, detect->vsout_floats && !cat9883c_restless(detect) &&
					look->state != CAT9883C_SIGNAL_NONE);
}

static int cat9883c_look(struct cat9883c *adc, struct cat9883c_signal *look)
{
	struct cat9883c_detect *detect = &adc->detect;
	int ret;

	ret = cat9883c_hw_check(adc);
	if (ret < 0)
		return ret;
	if (ret)
		detect->ready = cat9883c_in_ms(CAT9883C_WAKE_MS);

	ret = cat9883c_hw_measure(adc, look);
	if (ret)
		return ret;

	if (look->state == CAT9883C_SIGNAL_PRESENT && !cat9883c_reached(detect->polarity_ready)) {
		look->polarities &= ~V4L2_DV_VSYNC_POS_POL;
		if (adc->input.vsync_positive)
			look->polarities |= V4L2_DV_VSYNC_POS_POL;
	}

	if (look->state == CAT9883C_SIGNAL_NONE || adc->input.awake)
		return 0;

	adc->input.awake = true;
	detect->ready = cat9883c_in_ms(CAT9883C_WAKE_MS);

	return cat9883c_hw_apply(adc, &adc->settings);
}

/* Collects the burst that the last poll began, and begins the next if all is well. */
static bool cat9883c_rate_holds(struct cat9883c *adc)
{
	struct cat9883c_detect *detect = &adc->detect;
	u32 known = detect->signal.period_ns;
	u32 period;

	if (detect->signal.state != CAT9883C_SIGNAL_PRESENT)
		return true;

	if (cat9883c_vsync_period(&adc->vsync, false, &period))
		return !cat9883c_reached(ktime_add_ms(adc->vsync.started, CAT9883C_POLL_MS));

	if (!adc->settings.streaming && detect->vsout_floats) {
		if (period)
			detect->vsout_floats = false;
		else
			period = known;
	}

	if (!cat9883c_near(period, known, CAT9883C_SAME_RATE_PERMILLE))
		return false;

	cat9883c_vsync_start(&adc->vsync, known);

	return true;
}

/* The polarity detector sits behind the inverter, and needs frames to follow. */
void cat9883c_detect_vsout_inverted(struct cat9883c *adc)
{
	adc->detect.polarity_ready = cat9883c_in_ms(CAT9883C_WAKE_MS);
}

/* Sets the chip up for the candidate: coast, clamp levels, VSOUT's polarity, power. */
static int cat9883c_accept(struct cat9883c *adc)
{
	struct cat9883c_detect *detect = &adc->detect;
	const struct cat9883c_signal *signal = &detect->candidate;
	bool vsync_positive = signal->polarities & V4L2_DV_VSYNC_POS_POL;
	int ret;

	if (signal->state == CAT9883C_SIGNAL_PRESENT) {
		if (vsync_positive != adc->input.vsync_positive)
			cat9883c_detect_vsout_inverted(adc);

		if (signal->sync != adc->input.sync)
			adc->settings.requested = V4L2_CAT9883C_ENCODING_AUTO;

		adc->input.vsync_positive = vsync_positive;
		adc->input.sync = signal->sync;
	}

	adc->input.awake = signal->state != CAT9883C_SIGNAL_NONE;
	adc->input.drive = false;
	ret = cat9883c_hw_apply(adc, &adc->settings);
	cat9883c_update_format(adc);

	detect->settling = false;
	detect->verdicts++;
	detect->unrest = cat9883c_restless(detect) ? 0 : detect->unrest / 2;
	cat9883c_publish(adc, signal);

	if (signal->state == CAT9883C_SIGNAL_PRESENT)
		cat9883c_vsync_start(&adc->vsync, signal->period_ns);
	else
		cat9883c_vsync_stop(&adc->vsync);

	return ret;
}

static bool cat9883c_has_lasted(const struct cat9883c_detect *detect)
{
	unsigned int hold = CAT9883C_HOLD_MS;

	if (cat9883c_restless(detect))
		hold = CAT9883C_HOLD_RESTLESS_MS;
	else if (detect->candidate.state == CAT9883C_SIGNAL_UNSTABLE)
		hold = CAT9883C_HOLD_UNSTABLE_MS;

	return cat9883c_reached(ktime_add_ms(detect->since, hold)) &&
	       cat9883c_reached(detect->ready) && cat9883c_reached(detect->polarity_ready);
}

static int cat9883c_try_accept(struct cat9883c *adc)
{
	struct cat9883c_detect *detect = &adc->detect;
	struct cat9883c_signal *signal = &detect->candidate;

	if (!cat9883c_has_lasted(detect))
		return 0;

	if (signal->state == CAT9883C_SIGNAL_PRESENT && adc->vsync.irq) {
		bool exact = signal->lines && signal->lines <= CAT9883C_SD_FIELD_LINES;

		if (cat9883c_vsync_period(&adc->vsync, exact, &signal->period_ns))
			return 0;

		/* It is not known whether VSOUT floats with the data pins, so find out. */
		if (!signal->period_ns && adc->chip->extended &&
		    !(adc->regs.output & CAT9883C_OUTPUT_DRIVE))
			return cat9883c_time_vsync(adc, true);
		if (signal->period_ns && adc->input.drive)
			detect->vsout_floats = true;
	}

	return cat9883c_accept(adc);
}

static int cat9883c_step_settled(struct cat9883c *adc, const struct cat9883c_signal *look)
{
	struct cat9883c_detect *detect = &adc->detect;

	if (!cat9883c_looks_agree(look, &detect->signal) || cat9883c_is_news(adc, look))
		return cat9883c_propose(adc, look);

	if (!cat9883c_rate_holds(adc)) {
		/* The burst that raised the doubt goes on, and measures the new rate. */
		cat9883c_doubt(detect, look, adc->vsync.started);
		return cat9883c_try_accept(adc);
	}

	if (detect->unrest)
		detect->unrest--;
	if (detect->credit < CAT9883C_MAX_CREDIT)
		detect->credit++;

	if (look->state == CAT9883C_SIGNAL_PRESENT && cat9883c_set_mode_fits(adc, &detect->signal))
		return cat9883c_hw_calibrate(adc);

	return 0;
}

static int cat9883c_step_settling(struct cat9883c *adc, const struct cat9883c_signal *look)
{
	static const struct cat9883c_signal unstable = { .state = CAT9883C_SIGNAL_UNSTABLE };
	struct cat9883c_detect *detect = &adc->detect;

	if (cat9883c_looks_agree(look, &detect->candidate)) {
		detect->candidate.lines = look->lines;
		return cat9883c_try_accept(adc);
	}

	/* A count that becomes valid is progress, not unrest. */
	if (!cat9883c_restless(detect) && (detect->candidate.state != CAT9883C_SIGNAL_UNSTABLE ||
					   look->state != CAT9883C_SIGNAL_PRESENT))
		detect->unrest++;
	if (cat9883c_restless(detect))
		cat9883c_publish(adc, &unstable);

	return cat9883c_propose(adc, look);
}

/* Looks once. With @distrust, even a look that shows nothing new must be seen to last. */
static int cat9883c_step(struct cat9883c *adc, bool distrust)
{
	struct cat9883c_signal look;
	int ret;

	lockdep_assert_held(&adc->lock);

	if (!adc->powered)
		return -ENODEV;

	ret = cat9883c_look(adc, &look);
	if (ret)
		return ret;

	if (distrust && !cat9883c_restless(&adc->detect))
		return cat9883c_propose(adc, &look);
	if (adc->detect.settling)
		return cat9883c_step_settling(adc, &look);

	return cat9883c_step_settled(adc, &look);
}

static unsigned int cat9883c_next_poll_ms(struct cat9883c_detect *detect)
{
	const struct cat9883c_signal *seen = detect->settling ? &detect->candidate :
								&detect->signal;

	/* At even intervals, a regular flicker could pass for a steady signal. */
	if (cat9883c_restless(detect) || detect->failing)
		return CAT9883C_POLL_MS + get_random_u32_below(CAT9883C_POLL_QUICK_MS);

	if (detect->settling && detect->credit) {
		detect->credit--;
		return CAT9883C_POLL_QUICK_MS;
	}

	return seen->state == CAT9883C_SIGNAL_NONE ? CAT9883C_POLL_EMPTY_MS : CAT9883C_POLL_MS;
}

static void cat9883c_schedule(struct cat9883c_detect *detect)
{
	mod_delayed_work(system_power_efficient_wq, &detect->poll,
			 msecs_to_jiffies(cat9883c_next_poll_ms(detect)));
}

static void cat9883c_poll(struct work_struct *work)
{
	struct cat9883c *adc = container_of(work, struct cat9883c, detect.poll.work);
	int ret;

	guard(mutex)(&adc->lock);

	if (!adc->powered)
		return;

	ret = cat9883c_step(adc, false);
	if (ret && !adc->detect.failing)
		dev_err_ratelimited(adc->dev, "cannot reach the chip: %pe\n", ERR_PTR(ret));

	adc->detect.failing = ret;
	cat9883c_schedule(&adc->detect);
}

/*
 * Polls in the caller's time until the signal has settled. Returns -ENOLCK if
 * it does not. Another caller may reach the verdict, and raise a new doubt,
 * while this one sleeps; the verdict then serves both.
 */
static int cat9883c_settle(struct cat9883c *adc, bool distrust, bool unlock)
{
	ktime_t deadline = cat9883c_in_ms(CAT9883C_MEASURE_TIMEOUT_MS);
	struct cat9883c_detect *detect = &adc->detect;
	unsigned int verdicts = detect->verdicts;
	int ret;

	if (!adc->powered)
		return -ENODEV;

	ret = cat9883c_supplies_on(adc) ?: cat9883c_step(adc, distrust);
	while (!ret && detect->settling && detect->verdicts == verdicts) {
		if (cat9883c_restless(detect) || cat9883c_reached(deadline))
			return -ENOLCK;

		/* Keep the poll from looking as well. */
		mod_delayed_work(system_power_efficient_wq, &detect->poll,
				 msecs_to_jiffies(CAT9883C_POLL_MS));

		if (unlock)
			mutex_unlock(&adc->lock);
		msleep(CAT9883C_POLL_QUICK_MS);
		if (unlock)
			mutex_lock(&adc->lock);

		if (detect->verdicts == verdicts)
			ret = cat9883c_step(adc, false);

		/* This caller has not come for an event, and the next may not either. */
		detect->fresh_until = 0;
	}

	return ret;
}

/* Deals with a change that the poll has not got to yet. */
int cat9883c_detect_catch_up(struct cat9883c *adc)
{
	/* A host may resume first. Its stream then starts when the chip gets power. */
	int ret = adc->powered ? cat9883c_settle(adc, false, false) : 0;

	return ret == -ENOLCK ? 0 : ret;
}

/*
 * Gives the signal as it is now. Unless asked to measure @afresh, this waits
 * only if one look shows a change. It drops the lock while it waits.
 */
int cat9883c_detect_measure(struct cat9883c *adc, bool afresh, struct cat9883c_signal *signal)
{
	struct cat9883c_detect *detect = &adc->detect;
	int ret;

	ret = cat9883c_settle(adc, afresh && cat9883c_reached(detect->fresh_until), true);
	if (ret == -ENOLCK) {
		*signal = (struct cat9883c_signal) { .state = CAT9883C_SIGNAL_UNSTABLE };
		return 0;
	}

	*signal = detect->signal;

	return ret;
}

/* The user has changed how sync is taken in, so the unrest so far says nothing any more. */
void cat9883c_detect_forgive(struct cat9883c *adc)
{
	adc->detect.unrest = 0;
}

/* The chip has got power. A signal that is as it was before causes no event. */
void cat9883c_detect_start(struct cat9883c *adc)
{
	static const struct cat9883c_signal none;
	struct cat9883c_detect *detect = &adc->detect;

	cat9883c_doubt(detect, &none, ktime_get());
	detect->ready = cat9883c_in_ms(CAT9883C_WAKE_MS);
	detect->unrest = 0;
	detect->credit = CAT9883C_MAX_CREDIT;
	cat9883c_schedule(detect);
}

void cat9883c_detect_init(struct cat9883c *adc)
{
	adc->input.sync = V4L2_CAT9883C_SYNC_SEPARATE;
	INIT_DELAYED_WORK(&adc->detect.poll, cat9883c_poll);
}
