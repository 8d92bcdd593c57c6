/* SPDX-License-Identifier: GPL-2.0 */
/* CAT6612 HDMI transmitter: the core, as probe and power management see it. */
#ifndef CAT6612_CORE_H
#define CAT6612_CORE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "cat6612.h"
#include "state.h"

/**
 * struct cat6612_irq - the interrupt line
 * @number: or 0 without one
 * @armed: it is enabled; the handler disables it until the chip has been served
 * @window_end: when @count starts again
 * @count: interrupts in this window
 * @warned: a storm has been logged
 */
struct cat6612_irq {
	int number;
	bool armed;
	ktime_t window_end;
	unsigned int count;
	bool warned;
};

/**
 * struct cat6612_monitor - the monitor, as the front ends see it
 * @override: stands for the monitor's EDID if it has blocks
 * @serial: counts the changes of the connection and of the EDID in use
 * @parsed: @sink belongs to @serial
 * @sink: what the video front end has made of the EDID
 * @front: that front end's callbacks, or NULL
 * @front_data: their argument
 * @notify_front: the front end has yet to be notified of @serial
 * @notify_jack: the jack has yet to be notified of @sink
 * @work: calls the front ends
 * @jack_lock: guards @jack_report and @jack_dev; taken before the core's lock
 * @jack_report: the audio front end's callback, or NULL
 * @jack_dev: its argument
 */
struct cat6612_monitor {
	struct cat6612_edid override;
	unsigned int serial;
	bool parsed;
	struct cat6612_sink sink;
	const struct cat6612_front_ops *front;
	void *front_data;
	bool notify_front;
	bool notify_jack;
	struct work_struct work;

	struct mutex jack_lock; /* guards jack_report and jack_dev */
	void (*jack_report)(struct device *dev, bool plugged);
	struct device *jack_dev;
};

/**
 * struct cat6612 - one transmitter
 * @lock: guards all members, and each sequence of transfers
 * @chip: the hardware
 * @hotplug: written by hotplug.c
 * @link: written by video.c
 * @audio: written by audio.c
 * @hdcp: written by hdcp.c
 * @monitor: written by monitor.c
 * @irq: written by service.c, as are the members that follow
 * @work: runs cat6612_service()
 * @running: between probe or resume, and removal or suspend
 * @failures: of cat6612_service(), in a row
 * @notified: a summary of the status when the front end was last notified
 */
struct cat6612 {
	struct mutex lock; /* guards all members */
	struct cat6612_chip chip;
	struct cat6612_hotplug hotplug;
	struct cat6612_link link;
	struct cat6612_audio audio;
	struct cat6612_hdcp hdcp;
	struct cat6612_monitor monitor;

	struct cat6612_irq irq;
	struct delayed_work work;
	bool running;
	unsigned int failures;
	unsigned int notified;
};

/* fwnode.c */
int cat6612_parse_fwnode(struct device *dev, struct cat6612_config *config);

/* service.c. The last two need the lock held. */
int cat6612_service_init(struct cat6612 *tx, int irq);
int cat6612_start(struct cat6612 *tx);
void cat6612_stop(struct cat6612 *tx);
int cat6612_service(struct cat6612 *tx);
void cat6612_service_soon(struct cat6612 *tx);

/* monitor.c. The first four take the lock where they need it. */
int cat6612_monitor_init(struct cat6612 *tx);
void cat6612_monitor_cleanup(struct cat6612 *tx);
void cat6612_monitor_set_jack(struct cat6612 *tx, void (*report)(struct device *dev, bool plugged),
			      struct device *dev);
void cat6612_monitor_flush(struct cat6612 *tx);
const struct cat6612_edid *cat6612_monitor_edid(const struct cat6612 *tx);
void cat6612_monitor_changed(struct cat6612 *tx);
void cat6612_monitor_set_front(struct cat6612 *tx, const struct cat6612_front_ops *ops, void *data);
bool cat6612_monitor_set_sink(struct cat6612 *tx, const struct cat6612_sink *sink);
void cat6612_monitor_override(struct cat6612 *tx, struct cat6612_edid *edid);
void cat6612_monitor_notify(struct cat6612 *tx);

#endif
