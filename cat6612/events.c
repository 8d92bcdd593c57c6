// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the interrupt, polling, and the loop that they drive. */

#include <kunit/visibility.h>
#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/jiffies.h>
#include <linux/unaligned.h>

#include "chip.h"

/* A poll is 14 bytes, 0.6% of a 100 kHz bus. Events latch, so none is missed. */
#define CAT6612_POLL_MS		200
#define CAT6612_RETRY_MS	50
#define CAT6612_RETRY_DOUBLINGS	6

/* More interrupts than this are a storm, which polling sits out. */
#define CAT6612_STORM_COUNT	32
#define CAT6612_STORM_WINDOW	(4 * HZ)

/* A masked event may not latch, so these stay unmasked even when polling. */
#define CAT6612_UNMASKED (CAT6612_MASK_HPD | CAT6612_MASK_RX_SENSE | CAT6612_MASK_DDC_HANG | \
			  CAT6612_MASK_DDC_FIFO | CAT6612_MASK_HDCP_FAIL | \
			  CAT6612_MASK_KSV_LIST | CAT6612_MASK_STABLE | \
			  (IS_ENABLED(CONFIG_CAT6612_AUDIO) ? CAT6612_MASK_AUDIO_OVERFLOW : 0))
#define CAT6612_EVENTS	(CAT6612_EVENT_HPD | CAT6612_EVENT_RX_SENSE | CAT6612_EVENT_DDC_HANG | \
			 CAT6612_EVENT_DDC_FIFO | CAT6612_EVENT_HDCP_FAIL | \
			 CAT6612_EVENT_KSV_LIST | CAT6612_EVENT_STABLE | \
			 (IS_ENABLED(CONFIG_CAT6612_AUDIO) ? CAT6612_EVENT_AUDIO_OVERFLOW : 0))

/*
 * What ends the events that have no clear bit is not known. The vendor's code
 * removes their cause and then strobes every bit; all but those in use is as near
 * to that as is safe.
 */
#define CAT6612_CLEAR_SPARE (U16_MAX & ~(CAT6612_CLEAR_HPD | CAT6612_CLEAR_RX_SENSE | \
					 CAT6612_CLEAR_HDCP_FAIL | CAT6612_CLEAR_KSV_LIST | \
					 CAT6612_CLEAR_STABLE))

static const struct {
	u32 event;
	u16 clear;
} cat6612_clear_bits[] = {
	{ CAT6612_EVENT_HPD, CAT6612_CLEAR_HPD },
	{ CAT6612_EVENT_RX_SENSE, CAT6612_CLEAR_RX_SENSE },
	{ CAT6612_EVENT_HDCP_FAIL, CAT6612_CLEAR_HDCP_FAIL },
	{ CAT6612_EVENT_HDCP_DONE, CAT6612_CLEAR_HDCP_DONE },
	{ CAT6612_EVENT_KSV_LIST, CAT6612_CLEAR_KSV_LIST },
	{ CAT6612_EVENT_STABLE, CAT6612_CLEAR_STABLE },
	{ CAT6612_EVENT_DDC_HANG, CAT6612_CLEAR_SPARE },
	{ CAT6612_EVENT_DDC_FIFO, CAT6612_CLEAR_SPARE },
	{ CAT6612_EVENT_AUDIO_OVERFLOW, CAT6612_CLEAR_SPARE },
};

int cat6612_events_setup(struct cat6612 *tx, int *err)
{
	u8 masks[3];

	put_unaligned_le24(lower_32_bits(~CAT6612_UNMASKED), masks);
	cat6612_write(tx, CAT6612_REG_INT, tx->irq.active_high ? CAT6612_INT_ACTIVE_HIGH : 0, err);

	return cat6612_write_block(tx, CAT6612_REG_MASK, masks, sizeof(masks), err);
}

/*
 * Reads from the reset register to @last, and so checks that the chip still has
 * its registers. Only the reset register has a known default, which this driver
 * never writes; the interrupt settings give away a loss that a write has hidden.
 */
static int cat6612_read_status(struct cat6612 *tx, u8 *regs, unsigned int last)
{
	u32 watched = CAT6612_UNMASKED | CAT6612_MASK_HDCP_DONE;
	int err = 0;

	if (cat6612_read(tx, CAT6612_REG_RESET, &regs[CAT6612_REG_RESET], last + 1 - CAT6612_REG_RESET, &err))
		return err;

	if (regs[CAT6612_REG_RESET] == CAT6612_RESET_POWER_ON ||
	    !!(regs[CAT6612_REG_INT] & CAT6612_INT_ACTIVE_HIGH) != tx->irq.active_high ||
	    (last >= CAT6612_REG_CLEAR &&
	     (get_unaligned_le24(&regs[CAT6612_REG_MASK]) & watched) != CAT6612_MASK_HDCP_DONE)) {
		if (!tx->lost && !tx->failures)
			dev_warn_ratelimited(tx->dev, "the chip has lost its registers; restoring them\n");
		tx->lost = true;
		return -ESTALE;
	}

	return 0;
}

/* Also refreshes the levels in @tx->sys. */
int cat6612_events_read(struct cat6612 *tx, u32 *events)
{
	u8 regs[CAT6612_REG_SYS + 1];
	int ret;

	ret = cat6612_read_status(tx, regs, CAT6612_REG_SYS);
	if (ret)
		return ret;

	tx->sys = regs[CAT6612_REG_SYS];
	*events = get_unaligned_le24(&regs[CAT6612_REG_EVENT]) & CAT6612_EVENTS;

	return 0;
}

/* A shorter read, of the first eight events. */
int cat6612_events_glance(struct cat6612 *tx, u32 *events)
{
	u8 regs[CAT6612_REG_SYS + 1];
	int ret;

	ret = cat6612_read_status(tx, regs, CAT6612_REG_EVENT);
	*events = regs[CAT6612_REG_EVENT];

	return ret;
}

int cat6612_events_clear(struct cat6612 *tx, u32 events, int *err)
{
	u8 sys = tx->sys & ~(CAT6612_SYS_CLEAR | CAT6612_SYS_CLEAR_CTS);
	u8 regs[3] = { [2] = sys | CAT6612_SYS_CLEAR };
	u16 clear = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_clear_bits); i++)
		if (events & cat6612_clear_bits[i].event)
			clear |= cat6612_clear_bits[i].clear;
	if (!clear)
		return *err;

	put_unaligned_le16(clear, regs);
	cat6612_write_block(tx, CAT6612_REG_CLEAR, regs, sizeof(regs), err);

	return cat6612_write(tx, CAT6612_REG_SYS, sys, err);
}

/* Has the chip served no later than @when. */
void cat6612_service_at(struct cat6612 *tx, unsigned long when)
{
	unsigned long now = jiffies;

	if (!tx->running || (delayed_work_pending(&tx->work) && time_before_eq(tx->work_due, when)))
		return;

	tx->work_due = when;
	mod_delayed_work(system_freezable_wq, &tx->work, time_after(when, now) ? when - now : 0);
}

static void cat6612_service_in(struct cat6612 *tx, unsigned int ms)
{
	cat6612_service_at(tx, jiffies + msecs_to_jiffies(ms));
}

static void cat6612_irq_arm(struct cat6612 *tx, bool arm)
{
	if (tx->irq.armed == arm)
		return;

	tx->irq.armed = arm;
	if (arm)
		enable_irq(tx->irq.number);
	else
		disable_irq_nosync(tx->irq.number);
}

static bool cat6612_irq_storming(struct cat6612 *tx)
{
	struct cat6612_irq *irq = &tx->irq;

	if (!time_in_range(jiffies, irq->window, irq->window + CAT6612_STORM_WINDOW)) {
		irq->window = jiffies;
		irq->count = 0;
	}

	return irq->count >= CAT6612_STORM_COUNT;
}

static irqreturn_t cat6612_irq_thread(int number, void *data)
{
	struct cat6612 *tx = data;

	guard(mutex)(&tx->lock);

	cat6612_irq_arm(tx, false);
	cat6612_service_in(tx, 0);

	tx->irq.count++;
	if (cat6612_irq_storming(tx) && !tx->irq.warned) {
		dev_warn(tx->dev, "too many interrupts; polling whenever that happens\n");
		tx->irq.warned = true;
	}

	return IRQ_HANDLED;
}

/* Notes the events before it clears them, so that a failure in between loses none. */
static int cat6612_handle_events(struct cat6612 *tx, u32 events)
{
	int err;

	cat6612_hotplug_event(tx, events & CAT6612_EVENT_HPD);
	tx->hdcp.events |= events;

	err = cat6612_video_event(tx, events);
	if (!err && events & CAT6612_EVENT_DDC_HANG)
		err = cat6612_ddc_abort(tx);

	if (events & CAT6612_EVENT_DDC_FIFO) {
		cat6612_ddc_clear_fifo(tx, &err);
		if (tx->hdcp.state > CAT6612_HDCP_STATE_AWAIT_MODE)
			cat6612_write(tx, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HDCP, &err);
	}

	return cat6612_events_clear(tx, events & ~CAT6612_EVENT_AUDIO_OVERFLOW, &err);
}

/* Sets *@events to those that were pending. */
static int cat6612_service_once(struct cat6612 *tx, u32 *events)
{
	int ret;

	if (tx->lost) {
		ret = cat6612_setup(tx);
		if (ret)
			return ret;

		/* The monitor may have been swapped unseen, but HPD has had time to settle. */
		tx->hotplug.settling = true;
		tx->hotplug.due = jiffies;
		ret = cat6612_events_clear(tx, CAT6612_EVENT_HPD, &ret) ?:
		      cat6612_events_read(tx, events);
		if (ret)
			return ret;
		cat6612_hotplug_update(tx);
	}

	ret = cat6612_events_read(tx, events);
	if (ret)
		return ret;

	ret = cat6612_handle_events(tx, *events);
	if (ret)
		return ret;

	cat6612_hotplug_update(tx);

	ret = cat6612_video_update(tx);
	if (ret)
		return ret;

	ret = cat6612_audio_update(tx, *events);
	if (cat6612_events_clear(tx, *events & CAT6612_EVENT_AUDIO_OVERFLOW, &ret))
		return ret;

	return cat6612_hdcp_update(tx);
}

/* Leaves the next look at the chip to the interrupt where that is safe, else to a poll. */
static int cat6612_wait_for_events(struct cat6612 *tx, u32 handled)
{
	u32 events = 0;
	int ret;

	if (!tx->irq.number) {
		cat6612_service_in(tx, CAT6612_POLL_MS);
		return 0;
	}

	/* Debouncing has its own clock, which also bounds what a bouncing HPD costs. */
	if (tx->hotplug.settling) {
		cat6612_irq_arm(tx, false);
		return 0;
	}

	/* An event that came before the last was cleared makes no new edge, or went with it. */
	if (handled) {
		ret = cat6612_events_read(tx, &events);
		if (ret)
			return ret;
	}

	if (events & ~handled || cat6612_video_input_changed(tx))
		cat6612_service_in(tx, CAT6612_RETRY_MS);
	else if (events || cat6612_irq_storming(tx))
		cat6612_service_in(tx, CAT6612_POLL_MS);
	else
		cat6612_irq_arm(tx, true);

	return 0;
}

static unsigned int cat6612_status_summary(struct cat6612 *tx)
{
	bool encrypted = tx->hdcp.state == CAT6612_HDCP_STATE_ON;
	bool rx_sense = tx->sys & CAT6612_SYS_RX_SENSE;

	return tx->link << 2 | encrypted << 1 | rx_sense;
}

/* Brings the chip to the state that is wanted. After an error it will try again. */
int cat6612_service(struct cat6612 *tx)
{
	u32 events;
	int ret;

	if (!tx->running)
		return 0;

	ret = cat6612_service_once(tx, &events);
	if (ret == -ESTALE && !tx->failures)
		ret = cat6612_service_once(tx, &events);
	if (!ret)
		ret = cat6612_wait_for_events(tx, events);

	if (ret) {
		if (!tx->failures)
			dev_err_ratelimited(tx->dev, "cannot program the chip: %pe\n",
					    ERR_PTR(ret));
		/* Whether it still encrypts is anybody's guess. */
		if (tx->hdcp.state != CAT6612_HDCP_STATE_OFF && (tx->failures || tx->lost))
			tx->hdcp.state = CAT6612_HDCP_STATE_STALE;
		cat6612_irq_arm(tx, false);
		cat6612_service_in(tx, CAT6612_RETRY_MS << tx->failures);
		tx->failures = min(tx->failures + 1, CAT6612_RETRY_DOUBLINGS);
	} else {
		tx->failures = 0;
	}

	if (tx->sink_news || tx->told != cat6612_status_summary(tx)) {
		tx->told = cat6612_status_summary(tx);
		queue_work(system_freezable_wq, &tx->notify_work);
	}

	return ret;
}

static void cat6612_work(struct work_struct *work)
{
	struct cat6612 *tx = container_of(work, struct cat6612, work.work);

	guard(mutex)(&tx->lock);

	cat6612_service(tx);
}

static void cat6612_notify_work(struct work_struct *work)
{
	struct cat6612 *tx = container_of(work, struct cat6612, notify_work);
	const struct cat6612_front_ops *front;
	bool sink_news;
	void *data;

	mutex_lock(&tx->lock);
	front = tx->front;
	data = tx->front_data;
	sink_news = tx->sink_news;
	tx->sink_news = false;
	mutex_unlock(&tx->lock);

	if (sink_news)
		cat6612_codec_report_jack(tx);
	if (sink_news && front && front->sink_changed)
		front->sink_changed(data);
	if (front && front->status_changed)
		front->status_changed(data);
}

void cat6612_set_front(struct cat6612 *tx, const struct cat6612_front_ops *ops, void *data)
{
	mutex_lock(&tx->lock);
	tx->front = ops;
	tx->front_data = data;
	mutex_unlock(&tx->lock);

	/* Not a flush: a pending item would wait for the thaw. */
	if (!ops && cancel_work_sync(&tx->notify_work))
		queue_work(system_freezable_wq, &tx->notify_work);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_set_front);

void cat6612_get_status(struct cat6612 *tx, struct cat6612_status *status)
{
	guard(mutex)(&tx->lock);

	*status = (struct cat6612_status) {
		.connected = tx->hotplug.connected,
		.forced = tx->hotplug.forced,
		.rx_sense = tx->sys & CAT6612_SYS_RX_SENSE,
		.edid_blocks = tx->edid.blocks,
		.sink = tx->sink,
		.refusal = tx->refusal,
		.link = tx->failures ? CAT6612_LINK_FAILED : tx->link,
		.output = tx->output,
		.audio_rate = tx->audio.state == CAT6612_AUDIO_STATE_ON ? tx->audio.stream.rate : 0,
		.encrypted = tx->hdcp.state == CAT6612_HDCP_STATE_ON,
	};
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_get_status);

int cat6612_events_init(struct cat6612 *tx)
{
	int irq = tx->client->irq;
	int ret;

	INIT_DELAYED_WORK(&tx->work, cat6612_work);
	INIT_WORK(&tx->notify_work, cat6612_notify_work);

	if (irq <= 0)
		return 0;

	tx->irq.number = irq;
	tx->irq.active_high = irq_get_trigger_type(irq) &
			      (IRQ_TYPE_LEVEL_HIGH | IRQ_TYPE_EDGE_RISING);

	ret = devm_request_threaded_irq(tx->dev, irq, NULL, cat6612_irq_thread,
					IRQF_ONESHOT | IRQF_NO_AUTOEN, dev_name(tx->dev), tx);
	if (ret)
		return dev_err_probe(tx->dev, ret, "cannot get interrupt %d\n", irq);

	return 0;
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
		if (!tx->lost)
			cat6612_link_down(tx);
		/* The next probe counts on bank 0. A failure or a register dump leaves bank 1. */
		cat6612_read(tx, CAT6612_REG_SYS, &sys, 1, &err);
	}
	tx->running = false;
	cat6612_irq_arm(tx, false);
	mutex_unlock(&tx->lock);

	cancel_delayed_work_sync(&tx->work);
	cancel_work_sync(&tx->notify_work);
}
