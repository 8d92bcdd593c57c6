// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the monitor as the front ends see it, and notifying them. */

#include <linux/slab.h>
#include <linux/string.h>

#include "core.h"

/* Returns the EDID in use, which may have no blocks. */
const struct cat6612_edid *cat6612_monitor_edid(const struct cat6612 *tx)
{
	static const struct cat6612_edid none;

	if (tx->monitor.override.blocks)
		return &tx->monitor.override;

	return tx->hotplug.connected ? &tx->hotplug.edid : &none;
}

void cat6612_monitor_notify(struct cat6612 *tx)
{
	queue_work(system_freezable_wq, &tx->monitor.work);
}

/* Returns whether that is new. */
bool cat6612_monitor_set_sink(struct cat6612 *tx, const struct cat6612_sink *sink)
{
	struct cat6612_monitor *monitor = &tx->monitor;

	if (monitor->parsed && !memcmp(&monitor->sink, sink, sizeof(*sink)))
		return false;

	memcpy(&monitor->sink, sink, sizeof(*sink));
	monitor->parsed = true;
	monitor->notify_jack = true;
	cat6612_monitor_notify(tx);

	return true;
}

static void cat6612_monitor_parse(struct cat6612 *tx)
{
	const struct cat6612_front_ops *front = tx->monitor.front;
	struct cat6612_sink sink;

	memset(&sink, 0, sizeof(sink));
	if (front && front->parse_edid)
		front->parse_edid(cat6612_monitor_edid(tx), &sink);
	else if (tx->hotplug.connected)
		return;

	cat6612_monitor_set_sink(tx, &sink);
}

/* For a change of the connection or of the EDID in use. */
void cat6612_monitor_changed(struct cat6612 *tx)
{
	tx->monitor.serial++;
	tx->monitor.parsed = false;
	tx->monitor.notify_front = true;
	cat6612_monitor_parse(tx);
	cat6612_monitor_notify(tx);
}

/* Leaves the memory that is not needed any more in @edid. */
void cat6612_monitor_override(struct cat6612 *tx, struct cat6612_edid *edid)
{
	if (cat6612_edid_equal(edid, &tx->monitor.override))
		return;

	swap(*edid, tx->monitor.override);
	cat6612_monitor_changed(tx);
}

void cat6612_monitor_set_front(struct cat6612 *tx, const struct cat6612_front_ops *ops, void *data)
{
	tx->monitor.front = ops;
	tx->monitor.front_data = data;
	cat6612_monitor_parse(tx);
}

static void cat6612_monitor_report_jack(struct cat6612 *tx)
{
	struct cat6612_monitor *monitor = &tx->monitor;
	bool plugged;

	guard(mutex)(&monitor->jack_lock);

	scoped_guard(mutex, &tx->lock)
		plugged = tx->hotplug.connected && monitor->sink.audio;

	if (monitor->jack_report)
		monitor->jack_report(monitor->jack_dev, plugged);
}

void cat6612_monitor_set_jack(struct cat6612 *tx, void (*report)(struct device *dev, bool plugged),
			      struct device *dev)
{
	scoped_guard(mutex, &tx->monitor.jack_lock) {
		tx->monitor.jack_report = report;
		tx->monitor.jack_dev = dev;
	}

	cat6612_monitor_report_jack(tx);
}

static void cat6612_monitor_work(struct work_struct *work)
{
	struct cat6612 *tx = container_of(work, struct cat6612, monitor.work);
	struct cat6612_monitor *monitor = &tx->monitor;
	const struct cat6612_front_ops *front;
	bool notify_front, notify_jack;
	void *data;

	mutex_lock(&tx->lock);
	front = monitor->front;
	data = monitor->front_data;
	notify_front = monitor->notify_front;
	notify_jack = monitor->notify_jack;
	monitor->notify_front = false;
	monitor->notify_jack = false;
	mutex_unlock(&tx->lock);

	if (notify_jack)
		cat6612_monitor_report_jack(tx);
	if (notify_front && front && front->sink_changed)
		front->sink_changed(data);
	if (front && front->status_changed)
		front->status_changed(data);
}

/* Waits for a notification that is running. flush_work() would also wait for the thaw. */
void cat6612_monitor_flush(struct cat6612 *tx)
{
	if (cancel_work_sync(&tx->monitor.work))
		cat6612_monitor_notify(tx);
}

int cat6612_monitor_init(struct cat6612 *tx)
{
	INIT_WORK(&tx->monitor.work, cat6612_monitor_work);

	return devm_mutex_init(tx->chip.dev, &tx->monitor.jack_lock);
}

void cat6612_monitor_cleanup(struct cat6612 *tx)
{
	cancel_work_sync(&tx->monitor.work);
	kfree(tx->monitor.override.data);
}
