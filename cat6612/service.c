// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: the service loop, and the interrupt and polling that drive it.
 *
 * Callers record what they want, and cat6612_service() brings the chip there from
 * whatever state it is in. It is the one path for requests, interrupts, polling,
 * retries and resume.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/interrupt.h>

#include "blocks.h"
#include "core.h"

/* A poll is 14 bytes, 0.6% of a 100 kHz bus. Events latch, so none is missed. */
#define CAT6612_POLL_MS		200
#define CAT6612_RETRY_MS	50
#define CAT6612_RETRY_DOUBLINGS	6

/* One version of the vendor's code waits this long after it has set the chip up. */
#define CAT6612_SETUP_MS	100

/* More interrupts than this are a storm, during which the chip is polled. */
#define CAT6612_STORM_COUNT	32
#define CAT6612_STORM_MS	4000

static void cat6612_service_at(struct cat6612 *tx, ktime_t when)
{
	s64 us = ktime_us_delta(when, ktime_get());

	if (when == KTIME_MAX)
		cancel_delayed_work(&tx->work);
	else if (tx->running)
		mod_delayed_work(system_freezable_wq, &tx->work,
				 us > 0 ? usecs_to_jiffies(us) + 1 : 0);
}

void cat6612_service_soon(struct cat6612 *tx)
{
	cat6612_service_at(tx, 0);
}

static void cat6612_irq_arm(struct cat6612_irq *irq, bool arm)
{
	if (irq->armed == arm)
		return;

	irq->armed = arm;
	if (arm)
		enable_irq(irq->number);
	else
		disable_irq_nosync(irq->number);
}

static bool cat6612_irq_storming(struct cat6612_irq *irq)
{
	if (cat6612_is_due(irq->window_end)) {
		irq->window_end = cat6612_in_ms(CAT6612_STORM_MS);
		irq->count = 0;
	}

	return irq->count >= CAT6612_STORM_COUNT;
}

static irqreturn_t cat6612_irq_thread(int number, void *data)
{
	struct cat6612 *tx = data;

	guard(mutex)(&tx->lock);

	cat6612_irq_arm(&tx->irq, false);
	cat6612_service_soon(tx);

	tx->irq.count++;
	if (cat6612_irq_storming(&tx->irq) && !tx->irq.warned) {
		dev_warn(tx->chip.dev, "too many interrupts; polling whenever that happens\n");
		tx->irq.warned = true;
	}

	return IRQ_HANDLED;
}

/* Takes the chip from any state to its idle one, which detects monitors and no more. */
static int cat6612_setup(struct cat6612 *tx, int *err)
{
	struct cat6612_chip *chip = &tx->chip;
	u32 events;

	*err = cat6612_power_on(chip) ?: cat6612_soft_reset(chip);

	cat6612_events_setup(chip, err);
	cat6612_packets_setup(chip, err);
	cat6612_link_reset(&tx->link, err);
	cat6612_hotplug_reset(&tx->hotplug);
	if (IS_ENABLED(CONFIG_CAT6612_AUDIO))
		cat6612_audio_reset(&tx->audio);
	if (IS_ENABLED(CONFIG_CAT6612_HDCP))
		cat6612_hdcp_reset(&tx->hdcp);

	if (!*err)
		msleep(CAT6612_SETUP_MS);

	cat6612_events_read(chip, &events, err);
	if (cat6612_events_clear(chip, CAT6612_EVENT_HPD, err))
		cat6612_invalidate(chip);

	return *err;
}

/* Passes the events on before it clears them, so that a failure in between loses none. */
static int cat6612_handle_events(struct cat6612 *tx, u32 events, int *err)
{
	cat6612_hotplug_event(&tx->hotplug, events);
	if (IS_ENABLED(CONFIG_CAT6612_HDCP))
		cat6612_hdcp_event(&tx->hdcp, events);
	cat6612_link_event(&tx->link, events, err);

	if (events & CAT6612_EVENT_DDC_HANG)
		cat6612_ddc_abort(&tx->chip, err);
	if (events & CAT6612_EVENT_DDC_FIFO)
		cat6612_ddc_clear_fifo(&tx->chip, err);

	/* The audio clears its overflow once it has reset the FIFO. */
	return cat6612_events_clear(&tx->chip, events & ~CAT6612_EVENT_AUDIO_OVERFLOW, err);
}

static int cat6612_link_down(struct cat6612 *tx, int *err)
{
	if (tx->link.state == CAT6612_LINK_OFF)
		return *err;

	cat6612_link_mute(&tx->link, err);
	if (IS_ENABLED(CONFIG_CAT6612_HDCP))
		cat6612_hdcp_stop(&tx->hdcp, err);
	if (IS_ENABLED(CONFIG_CAT6612_AUDIO))
		cat6612_audio_stop(&tx->audio, err);

	return cat6612_link_stop(&tx->link, err);
}

/* While HPD bounces or the EDID awaits parsing, a running link stays and a new one waits. */
static int cat6612_update_link(struct cat6612 *tx, int *err)
{
	bool settled = tx->hotplug.state != CAT6612_HOTPLUG_DEBOUNCING && tx->monitor.parsed;
	bool has_sink = tx->hotplug.connected && (settled || tx->link.state != CAT6612_LINK_OFF);
	struct cat6612_output output;
	bool wanted;

	wanted = cat6612_link_plan(&tx->link, has_sink ? &tx->monitor.sink : NULL, &output);
	if (!wanted || cat6612_link_outdated(&tx->link, &output))
		cat6612_link_down(tx, err);
	if (wanted && settled && !*err)
		cat6612_link_start(&tx->link, &output, err);

	return *err;
}

/* Only the work item authenticates, so that no other caller waits for that. */
static int cat6612_update_hdcp(struct cat6612 *tx, ktime_t *next, int *err)
{
	const struct cat6612_revocation list = {
		.count_revoked = tx->monitor.front ? tx->monitor.front->ksvs_revoked : NULL,
		.data = tx->monitor.front_data,
	};

	if (tx->hotplug.state == CAT6612_HOTPLUG_DEBOUNCING)
		return cat6612_hdcp_stop(&tx->hdcp, err);

	return cat6612_hdcp_update(&tx->hdcp, current_work() == &tx->work.work ? &list : NULL,
				   next, err);
}

/* Leaves the next run to the interrupt where that is safe, else to a poll. */
static int cat6612_await_events(struct cat6612 *tx, u32 handled, ktime_t *next, int *err)
{
	u32 events = 0;

	if (!tx->irq.number) {
		*next = min(*next, cat6612_in_ms(CAT6612_POLL_MS));
		return 0;
	}

	/* Debouncing has its own timer, which also bounds what a bouncing HPD costs. */
	if (tx->hotplug.state == CAT6612_HOTPLUG_DEBOUNCING) {
		cat6612_irq_arm(&tx->irq, false);
		return 0;
	}

	/* An event that came before the last was cleared makes no new edge, or went with it. */
	if (handled && cat6612_events_read(&tx->chip, &events, err))
		return *err;

	if (events & ~handled || tx->chip.overflow_pending || cat6612_link_input_changed(&tx->link))
		*next = min(*next, cat6612_in_ms(CAT6612_RETRY_MS));
	else if (events || cat6612_irq_storming(&tx->irq))
		*next = min(*next, cat6612_in_ms(CAT6612_POLL_MS));
	else
		cat6612_irq_arm(&tx->irq, true);

	return 0;
}

static int cat6612_service_once(struct cat6612 *tx, ktime_t *next)
{
	int err = 0;
	u32 events;

	*next = KTIME_MAX;

	if (!tx->chip.valid && cat6612_setup(tx, &err))
		return err;

	if (cat6612_events_read(&tx->chip, &events, &err) ||
	    cat6612_handle_events(tx, events, &err))
		return err;

	if (cat6612_hotplug_update(&tx->hotplug, cat6612_hdcp_busy(&tx->hdcp), next, &err))
		cat6612_monitor_changed(tx);
	if (err || cat6612_update_link(tx, &err))
		return err;

	if (IS_ENABLED(CONFIG_CAT6612_AUDIO) &&
	    cat6612_audio_update(&tx->audio, &tx->monitor.sink, events, next, &err))
		return err;
	if (IS_ENABLED(CONFIG_CAT6612_HDCP) && cat6612_update_hdcp(tx, next, &err))
		return err;

	if (!tx->chip.valid)
		return -ENOMEM;

	return cat6612_await_events(tx, events, next, &err);
}

/* Returns when to try again. */
static ktime_t cat6612_service_failed(struct cat6612 *tx, int err)
{
	unsigned int ms = CAT6612_RETRY_MS << tx->failures;

	if (!tx->failures)
		dev_err_ratelimited(tx->chip.dev, "cannot program the chip: %pe\n", ERR_PTR(err));

	/* Whether the chip still encrypts is unknown. */
	if (IS_ENABLED(CONFIG_CAT6612_HDCP) && (tx->failures || !tx->chip.valid))
		cat6612_hdcp_invalidate(&tx->hdcp);

	cat6612_irq_arm(&tx->irq, false);
	tx->failures = min(tx->failures + 1, CAT6612_RETRY_DOUBLINGS);

	return cat6612_in_ms(ms);
}

static unsigned int cat6612_status_summary(struct cat6612 *tx)
{
	bool encrypted = tx->hdcp.state == CAT6612_HDCP_STATE_ON;
	bool rx_sense = tx->chip.sys & CAT6612_SYS_RX_SENSE;

	return tx->link.state << 2 | encrypted << 1 | rx_sense;
}

/* Brings the chip to the state that is wanted. After an error it will try again. */
int cat6612_service(struct cat6612 *tx)
{
	bool was_valid = tx->chip.valid;
	ktime_t next;
	int ret;

	if (!tx->running)
		return 0;

	ret = cat6612_service_once(tx, &next);
	if (was_valid && !tx->chip.valid && !tx->failures) {
		dev_warn_ratelimited(tx->chip.dev,
				     "the chip has lost its registers; restoring them\n");
		ret = cat6612_service_once(tx, &next);
	}

	if (ret)
		next = cat6612_service_failed(tx, ret);
	else
		tx->failures = 0;
	cat6612_service_at(tx, next);

	if (tx->notified != cat6612_status_summary(tx)) {
		tx->notified = cat6612_status_summary(tx);
		cat6612_monitor_notify(tx);
	}

	return ret;
}

static void cat6612_work(struct work_struct *work)
{
	struct cat6612 *tx = container_of(work, struct cat6612, work.work);

	guard(mutex)(&tx->lock);

	cat6612_service(tx);
}

int cat6612_start(struct cat6612 *tx)
{
	guard(mutex)(&tx->lock);

	tx->running = true;
	tx->failures = 0;

	return cat6612_service(tx);
}

/* Leaves the output off and the chip alone. What is wanted of it is kept. */
void cat6612_stop(struct cat6612 *tx)
{
	int err = 0;
	u8 sys;

	mutex_lock(&tx->lock);
	if (tx->running) {
		if (tx->chip.valid)
			cat6612_link_down(tx, &err);

		/* The next probe counts on bank 0. A failure or a register dump leaves bank 1. */
		err = 0;
		cat6612_read(&tx->chip, CAT6612_REG_SYS, &sys, 1, &err);
	}
	tx->running = false;
	cat6612_irq_arm(&tx->irq, false);
	mutex_unlock(&tx->lock);

	cancel_delayed_work_sync(&tx->work);
}

static void cat6612_service_release(void *data)
{
	struct cat6612 *tx = data;

	cat6612_stop(tx);
	cat6612_monitor_cleanup(tx);
	cat6612_hotplug_cleanup(&tx->hotplug);
}

/* Connects the layers to each other. Until cat6612_start() nothing runs. */
int cat6612_service_init(struct cat6612 *tx, int irq)
{
	struct device *dev = tx->chip.dev;
	int ret;

	tx->hotplug.chip = &tx->chip;
	tx->link.chip = &tx->chip;
	tx->audio.chip = &tx->chip;
	tx->audio.link = &tx->link;
	tx->hdcp.chip = &tx->chip;
	tx->hdcp.link = &tx->link;
	INIT_DELAYED_WORK(&tx->work, cat6612_work);

	ret = devm_mutex_init(dev, &tx->lock);
	if (ret)
		return ret;

	ret = cat6612_monitor_init(tx);
	if (ret)
		return ret;

	if (irq > 0) {
		tx->irq.number = irq;
		ret = devm_request_threaded_irq(dev, irq, NULL, cat6612_irq_thread,
						IRQF_ONESHOT | IRQF_NO_AUTOEN, dev_name(dev), tx);
		if (ret)
			return dev_err_probe(dev, ret, "cannot get interrupt %d\n", irq);
	}

	return devm_add_action_or_reset(dev, cat6612_service_release, tx);
}
