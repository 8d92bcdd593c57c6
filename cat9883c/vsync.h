/* SPDX-License-Identifier: GPL-2.0 */
/* CAT9883C: the Vsync timer. Without the GPIO it never sees a pulse. */
#ifndef CAT9883C_VSYNC_H
#define CAT9883C_VSYNC_H

#include <linux/ktime.h>
#include <linux/spinlock.h>
#include <linux/timer.h>
#include <linux/workqueue.h>

#define CAT9883C_VSYNC_HISTORY	16

struct device;

/* What makes the timer queue its work. */
enum cat9883c_vsync_trigger {
	CAT9883C_TRIGGER_NEVER,
	CAT9883C_TRIGGER_ON_PULSE,
	CAT9883C_TRIGGER_ON_CHANGE,
};

struct cat9883c_pulse {
	ktime_t start;
	u32 width_ns;
};

/**
 * struct cat9883c_vsync - times VSOUT on a GPIO; only vsync.c writes this
 * @gpio: NULL on a board without it
 * @irq: its interrupt
 * @work: queued when the timer triggers
 * @watchdog: expires when a pulse is missing
 * @lock: protects the members below from the interrupt
 * @pulse: a ring of the latest pulses
 * @pulses: counts all pulses
 * @valid: how many entries of @pulse are in use
 * @enabled_at: when the interrupt was last enabled
 * @trigger: when to queue @work
 * @expected_ns: the period for %CAT9883C_TRIGGER_ON_CHANGE
 * @enabled: the interrupt is enabled
 * @triggered: @work has been queued since cat9883c_vsync_ack()
 */
struct cat9883c_vsync {
	struct gpio_desc *gpio;
	int irq;
	struct delayed_work *work;
	struct timer_list watchdog;

	spinlock_t lock; /* protects the members below */
	struct cat9883c_pulse pulse[CAT9883C_VSYNC_HISTORY];
	unsigned int pulses;
	unsigned int valid;
	ktime_t enabled_at;
	enum cat9883c_vsync_trigger trigger;
	u32 expected_ns;
	bool enabled;
	bool triggered;
};

/**
 * struct cat9883c_vsync_status - the timer at one instant
 * @pulses: counts all pulses, and so numbers the fields
 * @running: pulses are coming
 * @triggered: the trigger has fired
 */
struct cat9883c_vsync_status {
	unsigned int pulses;
	bool running;
	bool triggered;
};

/**
 * struct cat9883c_vsync_timing - a measurement; what is not known is 0
 * @period_ns: from pulse to pulse
 * @error_ns: how far interrupt latency may have moved @period_ns
 * @min_width_ns: of the pulses, less the shortest third
 * @max_width_ns: of the pulses, less the longest third
 */
struct cat9883c_vsync_timing {
	u32 period_ns;
	u32 error_ns;
	u32 min_width_ns;
	u32 max_width_ns;
};

int cat9883c_vsync_init(struct cat9883c_vsync *vsync, struct device *dev,
			struct delayed_work *work);
void cat9883c_vsync_start(struct cat9883c_vsync *vsync);
void cat9883c_vsync_stop(struct cat9883c_vsync *vsync);
void cat9883c_vsync_set_trigger(struct cat9883c_vsync *vsync,
				enum cat9883c_vsync_trigger trigger,
				u32 expected_ns);
struct cat9883c_vsync_status cat9883c_vsync_ack(struct cat9883c_vsync *vsync);
struct cat9883c_vsync_timing
cat9883c_vsync_measure(struct cat9883c_vsync *vsync, unsigned int first_pulse);
int cat9883c_vsync_idle_level(struct cat9883c_vsync *vsync);

static inline bool cat9883c_vsync_triggered(const struct cat9883c_vsync *vsync)
{
	return READ_ONCE(vsync->triggered);
}

#endif
