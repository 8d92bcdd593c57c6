// SPDX-License-Identifier: GPL-2.0
/*
 * CAT9883C: the Vsync period, from VSOUT on a GPIO.
 *
 * The interrupt is on only for a burst of edges and turns itself off. Checking
 * a known period takes two edges, and a noisy pin cannot cause a storm.
 */

#include <linux/cleanup.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/sort.h>

#include "cat9883c.h"

#define CAT9883C_MIN_PERIOD_NS		(2 * NSEC_PER_MSEC)
/* An edge from while the interrupt was off may be delivered when it is turned on. */
#define CAT9883C_REPLAY_US		500

/* How closely an interval must agree to confirm a period, or to end a burst early or at all. */
#define CAT9883C_CONFIRM_PERMILLE	10
#define CAT9883C_CLEAN_PERMILLE		5
#define CAT9883C_EXACT_PERMILLE		1
#define CAT9883C_NOISY_PERMILLE		100

/* A clean burst is long enough with five edges, or with three or more that take this long. */
#define CAT9883C_MIN_EDGES		3
#define CAT9883C_ENOUGH_EDGES		5
#define CAT9883C_ENOUGH_MS		75

/* Returns whether the burst is over. */
static bool cat9883c_vsync_record(struct cat9883c_vsync *vsync, ktime_t now)
{
	guard(spinlock_irqsave)(&vsync->lock);

	if (!vsync->armed)
		return false;

	/* Only one edge can be pending, so any further ones count, and end a storm. */
	if (!vsync->replayed && ktime_us_delta(now, vsync->started) < CAT9883C_REPLAY_US) {
		vsync->replayed = true;
		return false;
	}

	if (vsync->edges && vsync->expected_ns)
		vsync->confirmed = cat9883c_near(ktime_sub(now, vsync->edge[vsync->edges - 1]),
						 vsync->expected_ns, CAT9883C_CONFIRM_PERMILLE);

	vsync->edge[vsync->edges++] = now;
	vsync->armed = !vsync->confirmed && vsync->edges < CAT9883C_VSYNC_EDGES;

	return !vsync->armed;
}

static irqreturn_t cat9883c_vsync_irq(int irq, void *data)
{
	if (cat9883c_vsync_record(data, ktime_get()))
		disable_irq_nosync(irq);

	return IRQ_HANDLED;
}

void cat9883c_vsync_stop(struct cat9883c_vsync *vsync)
{
	bool armed;

	if (!vsync->irq)
		return;

	scoped_guard(spinlock_irqsave, &vsync->lock) {
		armed = vsync->armed;
		vsync->armed = false;
	}

	if (armed)
		disable_irq(vsync->irq);
	else
		synchronize_irq(vsync->irq);
}

/* Begins a burst, which one interval of @expected_ns ends; 0 asks for a full measurement. */
void cat9883c_vsync_start(struct cat9883c_vsync *vsync, u32 expected_ns)
{
	if (!vsync->irq)
		return;

	cat9883c_vsync_stop(vsync);

	scoped_guard(spinlock_irqsave, &vsync->lock) {
		vsync->started = ktime_get();
		vsync->edges = 0;
		vsync->expected_ns = expected_ns;
		vsync->replayed = false;
		vsync->confirmed = false;
		vsync->armed = true;
	}

	enable_irq(vsync->irq);
}

static int cat9883c_vsync_compare(const void *a, const void *b)
{
	u32 left = *(const u32 *)a;
	u32 right = *(const u32 *)b;

	return (left > right) - (left < right);
}

/*
 * Interrupt latency delays single edges. The median over all pairs of edges
 * ignores those, and gains precision from the pairs that lie far apart.
 */
static u32 cat9883c_vsync_estimate(const ktime_t *edge, unsigned int edges)
{
	u32 period[CAT9883C_VSYNC_EDGES * (CAT9883C_VSYNC_EDGES - 1) / 2];
	unsigned int pairs = 0;

	for (unsigned int i = 1; i < edges; i++)
		for (unsigned int j = 0; j < i; j++)
			period[pairs++] = (u32)min_t(s64, ktime_sub(edge[i], edge[j]), U32_MAX) /
					  (i - j);

	sort(period, pairs, sizeof(*period), cat9883c_vsync_compare, NULL);

	return period[pairs / 2];
}

/* Returns the period if most intervals are within @permille of it, or else 0. */
static u32 cat9883c_vsync_judge(const ktime_t *edge, unsigned int edges, unsigned int permille)
{
	u32 period = cat9883c_vsync_estimate(edge, edges);
	unsigned int agreeing = 0;

	if (period < CAT9883C_MIN_PERIOD_NS || period > CAT9883C_MAX_PERIOD_NS)
		return 0;

	for (unsigned int i = 1; i < edges; i++)
		agreeing += cat9883c_near(ktime_sub(edge[i], edge[i - 1]), period, permille);

	return 2 * agreeing > edges - 1 ? period : 0;
}

static bool cat9883c_vsync_enough(const ktime_t *edge, unsigned int edges)
{
	return edges >= CAT9883C_ENOUGH_EDGES ||
	       (edges >= CAT9883C_MIN_EDGES &&
		ktime_ms_delta(edge[edges - 1], edge[0]) >= CAT9883C_ENOUGH_MS);
}

/*
 * Gives the result of the burst: 0 if there is no GPIO, or the pin is still or
 * erratic. Returns -EAGAIN while it is too early to say. For an @exact result,
 * even slight jitter makes the burst run to its end.
 */
int cat9883c_vsync_period(struct cat9883c_vsync *vsync, bool exact, u32 *period_ns)
{
	unsigned int permille = exact ? CAT9883C_EXACT_PERMILLE : CAT9883C_CLEAN_PERMILLE;
	ktime_t edge[CAT9883C_VSYNC_EDGES];
	unsigned int edges;
	ktime_t last;

	*period_ns = 0;
	if (!vsync->irq)
		return 0;

	scoped_guard(spinlock_irqsave, &vsync->lock) {
		if (vsync->confirmed) {
			*period_ns = vsync->expected_ns;
			return 0;
		}

		edges = vsync->edges;
		memcpy(edge, vsync->edge, sizeof(edge));
	}

	if (edges == CAT9883C_VSYNC_EDGES) {
		*period_ns = cat9883c_vsync_judge(edge, edges, CAT9883C_NOISY_PERMILLE);
		return 0;
	}

	if (cat9883c_vsync_enough(edge, edges))
		*period_ns = cat9883c_vsync_judge(edge, edges, permille);

	last = edges ? edge[edges - 1] : vsync->started;

	return *period_ns || ktime_sub(ktime_get(), last) > CAT9883C_MAX_PERIOD_NS ? 0 : -EAGAIN;
}

int cat9883c_vsync_init(struct cat9883c_vsync *vsync, struct device *dev)
{
	struct gpio_desc *gpio;
	int irq, ret;

	spin_lock_init(&vsync->lock);

	gpio = devm_gpiod_get_optional(dev, "vsync", GPIOD_IN);
	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get vsync-gpios\n");
	if (!gpio)
		return 0;

	irq = gpiod_to_irq(gpio);
	if (irq < 0)
		return dev_err_probe(dev, irq, "vsync-gpios has no interrupt\n");

	/* Both edges have the same period, so the polarity does not matter. */
	ret = devm_request_any_context_irq(dev, irq, cat9883c_vsync_irq,
					   IRQF_TRIGGER_RISING | IRQF_NO_AUTOEN, dev_name(dev),
					   vsync);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot get the interrupt of vsync-gpios\n");

	vsync->irq = irq;

	return 0;
}
