// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: which monitor is there. */

#include <kunit/visibility.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "chip.h"

#define CAT6612_DEBOUNCE_MS	100

/* Some monitors raise HPD before their DDC port is awake. */
#define CAT6612_EDID_TRIES	4
#define CAT6612_EDID_RETRY_MS	1000

/* Takes over @new's memory. */
static void cat6612_edid_replace(struct cat6612 *tx, struct cat6612_edid *edid,
				 const struct cat6612_edid *new)
{
	if (edid->blocks == new->blocks &&
	    (!new->blocks || !memcmp(edid->data, new->data, new->blocks * CAT6612_EDID_BLOCK))) {
		kfree(new->data);
		return;
	}

	kfree(edid->data);
	*edid = *new;

	cat6612_edid_parse(tx->override.blocks ? &tx->override : &tx->edid, &tx->sink, tx->eld);
	tx->sink_news = true;
}

/* Without an EDID the monitor counts as DVI, which every monitor understands. */
static void cat6612_hotplug_read_edid(struct cat6612 *tx)
{
	struct cat6612_hotplug *hotplug = &tx->hotplug;
	struct cat6612_edid edid = {};
	int ret;

	ret = cat6612_ddc_read_edid(tx, &edid);
	if (ret == -ENOLINK) {
		cat6612_hotplug_event(tx, true);
		return;
	}

	cat6612_edid_replace(tx, &tx->edid, &edid);

	hotplug->edid_tries = ret ? hotplug->edid_tries - 1 : 0;
	hotplug->due = jiffies + msecs_to_jiffies(CAT6612_EDID_RETRY_MS);
	if (ret && !hotplug->edid_tries)
		dev_warn_ratelimited(tx->dev, "no EDID, so sending DVI: %s\n",
				     cat6612_ddc_error_text(ret));
}

static void cat6612_hotplug_settle(struct cat6612 *tx)
{
	struct cat6612_hotplug *hotplug = &tx->hotplug;
	bool connected = tx->sys & CAT6612_SYS_HPD;

	hotplug->settling = false;
	tx->hdcp.failures = 0;
	tx->hdcp.due = jiffies;

	if (connected) {
		hotplug->edid_tries = CAT6612_EDID_TRIES;
		cat6612_hotplug_read_edid(tx);
		if (hotplug->settling)
			return;
	} else {
		hotplug->edid_tries = 0;
		cat6612_edid_replace(tx, &tx->edid, &(struct cat6612_edid) {});
	}

	if (hotplug->connected != connected)
		tx->sink_news = true;
	hotplug->connected = connected;
}

/*
 * HPD alone decides. Receiver sense may not work while the output is off, and
 * the output stays off until a monitor has been detected.
 */
void cat6612_hotplug_event(struct cat6612 *tx, bool moved)
{
	struct cat6612_hotplug *hotplug = &tx->hotplug;

	if (!moved && (hotplug->settling || hotplug->connected == !!(tx->sys & CAT6612_SYS_HPD)))
		return;

	hotplug->settling = true;
	hotplug->due = jiffies + msecs_to_jiffies(CAT6612_DEBOUNCE_MS) + 1;
}

void cat6612_hotplug_update(struct cat6612 *tx)
{
	struct cat6612_hotplug *hotplug = &tx->hotplug;

	if (time_after_eq(jiffies, hotplug->due)) {
		if (hotplug->settling)
			cat6612_hotplug_settle(tx);
		else if (hotplug->edid_tries)
			cat6612_hotplug_read_edid(tx);
	}

	if (hotplug->settling || hotplug->edid_tries)
		cat6612_service_at(tx, hotplug->due);
}

/* Sits out one debounce time, so that whoever asks just after a plug gets the new monitor. */
static void cat6612_hotplug_catch_up(struct cat6612 *tx)
{
	long left = tx->hotplug.due - jiffies;

	if (!tx->hotplug.settling)
		return;

	if (left > 0) {
		mutex_unlock(&tx->lock);
		schedule_timeout_uninterruptible(left);
		mutex_lock(&tx->lock);
	}

	cat6612_service(tx);
}

bool cat6612_detect(struct cat6612 *tx)
{
	guard(mutex)(&tx->lock);

	if (!tx->hotplug.connected || !tx->irq.armed)
		cat6612_service(tx);
	cat6612_hotplug_catch_up(tx);

	return tx->hotplug.connected;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_detect);

void cat6612_force(struct cat6612 *tx, bool forced)
{
	guard(mutex)(&tx->lock);

	if (tx->hotplug.forced != forced)
		cat6612_service_at(tx, jiffies);
	tx->hotplug.forced = forced;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_force);

/*
 * An authentication keeps the DDC master, and a read that the monitor refuses in
 * part would end an encrypted session. A replug would have ended either.
 */
static bool cat6612_edid_read_harms_hdcp(struct cat6612 *tx)
{
	const struct cat6612_edid *edid = &tx->edid;

	if (tx->hdcp.state != CAT6612_HDCP_STATE_ON)
		return cat6612_hdcp_busy(tx);

	return !edid->blocks ||
	       edid->blocks < cat6612_edid_declared_blocks(edid->data, edid->blocks);
}

/* A read that fails leaves the last EDID in force: the monitor is still the same. */
int cat6612_edid_refresh(struct cat6612 *tx)
{
	struct cat6612_edid edid = {};
	int ret;

	guard(mutex)(&tx->lock);

	if (!tx->hotplug.connected)
		return -ENOLINK;

	if (!tx->running || tx->lost || cat6612_edid_read_harms_hdcp(tx))
		return tx->edid.blocks ? 0 : -EBUSY;

	ret = cat6612_ddc_read_edid(tx, &edid);
	if (ret) {
		dev_dbg(tx->dev, "cannot read the EDID: %s\n", cat6612_ddc_error_text(ret));
	} else {
		tx->hotplug.edid_tries = 0;
		cat6612_edid_replace(tx, &tx->edid, &edid);
	}

	if (ret || tx->sink_news || tx->hdcp.state == CAT6612_HDCP_STATE_STALE)
		cat6612_service(tx);

	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_edid_refresh);

unsigned int cat6612_edid_get(struct cat6612 *tx, u8 *buf, unsigned int first, unsigned int count)
{
	guard(mutex)(&tx->lock);

	if (first >= tx->edid.blocks)
		return 0;

	count = min(count, tx->edid.blocks - first);
	memcpy(buf, tx->edid.data + first * CAT6612_EDID_BLOCK, count * CAT6612_EDID_BLOCK);

	return count;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_edid_get);

int cat6612_edid_override(struct cat6612 *tx, const u8 *data, unsigned int blocks)
{
	struct cat6612_edid edid = { .blocks = blocks };

	if (blocks) {
		edid.data = kmemdup_array(data, blocks, CAT6612_EDID_BLOCK, GFP_KERNEL);
		if (!edid.data)
			return -ENOMEM;
	}

	guard(mutex)(&tx->lock);

	cat6612_edid_replace(tx, &tx->override, &edid);
	if (tx->sink_news)
		cat6612_service_at(tx, jiffies);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_edid_override);
