// SPDX-License-Identifier: GPL-2.0
/*
 * CAT9883C: the period and the width of Vsync, from VSOUT on a GPIO.
 *
 * An edge that no video signal would make disables the interrupt until the
 * next poll, so a noisy pin cannot cause a storm.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/minmax.h>
#include <linux/sort.h>

#include "types.h"
#include "vsync.h"

#define CAT9883C_MAX_WIDTH_US		1500
#define CAT9883C_MIN_PERIOD_NS		(4 * NSEC_PER_MSEC)
/* A controller may deliver an old edge when its interrupt is enabled. */
#define CAT9883C_OLD_EDGE_US		500
#define CAT9883C_CHANGE_PPM		10000
#define CAT9883C_REGULAR_PPM		100000
#define CAT9883C_MIN_PULSES		3

static struct cat9883c_pulse *cat9883c_pulse(struct cat9883c_vsync *vsync,
					     unsigned int age)
{
	return &vsync->pulse[(vsync->pulses - age) % CAT9883C_VSYNC_HISTORY];
}

static void cat9883c_vsync_fire(struct cat9883c_vsync *vsync)
{
	if (vsync->trigger == CAT9883C_TRIGGER_NEVER || vsync->triggered)
		return;

	WRITE_ONCE(vsync->triggered, true);
	mod_delayed_work(system_power_efficient_wq, vsync->work, 0);
}

static void cat9883c_vsync_watchdog(struct timer_list *timer)
{
	struct cat9883c_vsync *vsync =
		container_of(timer, struct cat9883c_vsync, watchdog);

	guard(spinlock_irqsave)(&vsync->lock);

	cat9883c_vsync_fire(vsync);
}

static void cat9883c_vsync_end_pulse(struct cat9883c_vsync *vsync)
{
	if (vsync->trigger == CAT9883C_TRIGGER_ON_PULSE)
		cat9883c_vsync_fire(vsync);
	if (vsync->trigger == CAT9883C_TRIGGER_ON_CHANGE)
		mod_timer(&vsync->watchdog,
			  jiffies + nsecs_to_jiffies(vsync->expected_ns) + 2);
}

static void cat9883c_vsync_add_pulse(struct cat9883c_vsync *vsync, ktime_t now)
{
	const struct cat9883c_pulse *last = cat9883c_pulse(vsync, 0);

	if (vsync->trigger == CAT9883C_TRIGGER_ON_CHANGE && vsync->valid &&
	    !cat9883c_near(now - last->start, vsync->expected_ns,
			   CAT9883C_CHANGE_PPM))
		cat9883c_vsync_fire(vsync);

	/* Work that starts now would delay the second edge, if one comes. */
	if (!last->width_ns)
		cat9883c_vsync_end_pulse(vsync);

	vsync->pulses++;
	vsync->valid = min(vsync->valid + 1, CAT9883C_VSYNC_HISTORY);
	*cat9883c_pulse(vsync, 0) = (struct cat9883c_pulse) { .start = now };
}

/* Returns false for an edge that is noise. */
static bool cat9883c_vsync_add_edge(struct cat9883c_vsync *vsync, ktime_t now)
{
	struct cat9883c_pulse *last = cat9883c_pulse(vsync, 0);
	s64 age = ktime_sub(now, last->start);

	if (!vsync->valid || age >= CAT9883C_MIN_PERIOD_NS) {
		cat9883c_vsync_add_pulse(vsync, now);
		return true;
	}

	if (last->width_ns || age > CAT9883C_MAX_WIDTH_US * NSEC_PER_USEC)
		return false;

	last->width_ns = max(age, 1);
	cat9883c_vsync_end_pulse(vsync);

	return true;
}

static irqreturn_t cat9883c_vsync_irq(int irq, void *data)
{
	struct cat9883c_vsync *vsync = data;
	ktime_t now = ktime_get();

	scoped_guard(spinlock_irqsave, &vsync->lock) {
		if (!vsync->enabled)
			return IRQ_HANDLED;

		/* Only one edge can be pending, so only one is dropped. */
		if (ktime_us_delta(now, vsync->enabled_at) <
		    CAT9883C_OLD_EDGE_US) {
			vsync->enabled_at = 0;
			return IRQ_HANDLED;
		}

		if (cat9883c_vsync_add_edge(vsync, now))
			return IRQ_HANDLED;

		if (vsync->valid > 1)
			cat9883c_vsync_fire(vsync);
		vsync->valid = 0;
		vsync->enabled = false;
	}

	disable_irq_nosync(irq);

	return IRQ_HANDLED;
}

/* Does nothing if the timer runs already. */
void cat9883c_vsync_start(struct cat9883c_vsync *vsync)
{
	if (!vsync->gpio || READ_ONCE(vsync->enabled))
		return;

	/* The handler may be about to disable the interrupt. */
	synchronize_irq(vsync->irq);

	scoped_guard(spinlock_irqsave, &vsync->lock) {
		vsync->enabled_at = ktime_get();
		vsync->enabled = true;
	}

	enable_irq(vsync->irq);
}

/* Discards the pulses so far, and clears the trigger. */
void cat9883c_vsync_stop(struct cat9883c_vsync *vsync)
{
	bool enabled;

	scoped_guard(spinlock_irqsave, &vsync->lock) {
		enabled = vsync->enabled;
		vsync->enabled = false;
		vsync->valid = 0;
		vsync->trigger = CAT9883C_TRIGGER_NEVER;
		vsync->triggered = false;
	}

	if (enabled)
		disable_irq(vsync->irq);
	timer_delete_sync(&vsync->watchdog);
}

void cat9883c_vsync_set_trigger(struct cat9883c_vsync *vsync,
				enum cat9883c_vsync_trigger trigger,
				u32 expected_ns)
{
	guard(spinlock_irqsave)(&vsync->lock);

	if (trigger != CAT9883C_TRIGGER_ON_CHANGE)
		timer_delete(&vsync->watchdog);
	if (trigger != vsync->trigger)
		vsync->triggered = false;

	vsync->trigger = trigger;
	vsync->expected_ns = expected_ns;
}

/* Gives the status, and lets the trigger fire again. */
struct cat9883c_vsync_status cat9883c_vsync_ack(struct cat9883c_vsync *vsync)
{
	struct cat9883c_vsync_status status;

	guard(spinlock_irqsave)(&vsync->lock);

	status.pulses = vsync->pulses;
	status.triggered = vsync->triggered;
	status.running = vsync->valid > 1 &&
			 ktime_get() - cat9883c_pulse(vsync, 0)->start <
			 CAT9883C_MAX_PERIOD_NS;
	vsync->triggered = false;

	return status;
}

static int cat9883c_vsync_compare(const void *a, const void *b)
{
	u32 left = *(const u32 *)a;
	u32 right = *(const u32 *)b;

	return (left > right) - (left < right);
}

static void cat9883c_sort(u32 *values, unsigned int count)
{
	sort(values, count, sizeof(*values), cat9883c_vsync_compare, NULL);
}

/*
 * Interrupt latency delays single edges. The median over all pairs of pulses
 * ignores those, and gains precision from the pairs that lie far apart.
 */
static u32 cat9883c_median_period(const u32 *age_ns, unsigned int count)
{
	u32 period[CAT9883C_VSYNC_HISTORY * (CAT9883C_VSYNC_HISTORY - 1) / 2];
	unsigned int pairs = 0;

	for (unsigned int i = 1; i < count; i++)
		for (unsigned int j = 0; j < i; j++)
			period[pairs++] = (age_ns[i] - age_ns[j]) / (i - j);

	cat9883c_sort(period, pairs);

	return period[pairs / 2];
}

/* Copies the pulses from number @first on, the latest first. */
static unsigned int cat9883c_vsync_collect(struct cat9883c_vsync *vsync,
					   unsigned int first, u32 *age_ns,
					   u32 *width_ns)
{
	unsigned int count;
	ktime_t now;

	guard(spinlock_irqsave)(&vsync->lock);

	now = ktime_get();
	count = min(vsync->pulses - first + 1, vsync->valid);

	for (unsigned int i = 0; i < count; i++) {
		const struct cat9883c_pulse *pulse = cat9883c_pulse(vsync, i);

		age_ns[i] = min_t(s64, now - pulse->start, U32_MAX);
		width_ns[i] = pulse->width_ns;
	}

	return count;
}

/* Gives all zeros for pulses that are too few, irregular or have ended. */
struct cat9883c_vsync_timing
cat9883c_vsync_measure(struct cat9883c_vsync *vsync, unsigned int first_pulse)
{
	static const struct cat9883c_vsync_timing none;
	struct cat9883c_vsync_timing timing = {};
	u32 width_ns[CAT9883C_VSYNC_HISTORY];
	u32 age_ns[CAT9883C_VSYNC_HISTORY];
	u32 jitter_ns[CAT9883C_VSYNC_HISTORY];
	unsigned int count, regular = 0;
	u32 period;

	count = cat9883c_vsync_collect(vsync, first_pulse, age_ns, width_ns);
	if (count < CAT9883C_MIN_PULSES || age_ns[0] > CAT9883C_MAX_PERIOD_NS)
		return none;

	period = cat9883c_median_period(age_ns, count);
	for (unsigned int i = 1; i < count; i++) {
		u32 interval = age_ns[i] - age_ns[i - 1];

		if (cat9883c_near(interval, period, CAT9883C_REGULAR_PPM))
			jitter_ns[regular++] = abs_diff(interval, period);
	}

	if (period > CAT9883C_MAX_PERIOD_NS || regular < 2 ||
	    2 * regular < count)
		return none;

	cat9883c_sort(width_ns, count);
	timing.min_width_ns = width_ns[count / 3];
	timing.max_width_ns = width_ns[count - 1 - count / 3];

	/* One late pulse in seven spoils two intervals, but not the median. */
	cat9883c_sort(jitter_ns, regular);
	timing.error_ns = jitter_ns[regular - 1 - regular / 6 * 2] / regular;
	timing.period_ns = period;

	return timing;
}

/* The level between the pulses. At most one of the three reads hits a pulse. */
int cat9883c_vsync_idle_level(struct cat9883c_vsync *vsync)
{
	int high = 0;

	for (unsigned int i = 0; i < 3; i++) {
		int level;

		if (i)
			fsleep(CAT9883C_MAX_WIDTH_US);

		level = gpiod_get_raw_value_cansleep(vsync->gpio);
		if (level < 0)
			return level;

		high += level;
	}

	return high >= 2;
}

static int cat9883c_vsync_request(struct cat9883c_vsync *vsync,
				  struct device *dev, unsigned long edges)
{
	return devm_request_any_context_irq(dev, vsync->irq, cat9883c_vsync_irq,
					    edges | IRQF_NO_AUTOEN,
					    dev_name(dev), vsync);
}

int cat9883c_vsync_init(struct cat9883c_vsync *vsync, struct device *dev,
			struct delayed_work *work)
{
	struct gpio_desc *gpio;
	int ret;

	spin_lock_init(&vsync->lock);
	timer_setup(&vsync->watchdog, cat9883c_vsync_watchdog, 0);
	vsync->work = work;

	gpio = devm_gpiod_get_optional(dev, "vsync", GPIOD_IN);
	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio),
				     "cannot get vsync-gpios\n");
	if (!gpio)
		return 0;

	vsync->irq = gpiod_to_irq(gpio);
	if (vsync->irq < 0)
		return dev_err_probe(dev, vsync->irq,
				     "vsync-gpios has no interrupt\n");

	/* Where only one edge can interrupt, only the width is lost. */
	ret = cat9883c_vsync_request(vsync, dev, IRQF_TRIGGER_RISING |
						 IRQF_TRIGGER_FALLING);
	if (ret < 0)
		ret = cat9883c_vsync_request(vsync, dev, IRQF_TRIGGER_RISING);
	if (ret < 0)
		return dev_err_probe(dev, ret,
				     "cannot get the interrupt of vsync-gpios\n");

	vsync->gpio = gpio;

	return 0;
}
