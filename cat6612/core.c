// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the entry points for the front ends. cat6612.h describes them. */

#include <kunit/visibility.h>
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core.h"

/* The debounce time, and the reads of the EDID that a new monitor gets before it is reported */
#define CAT6612_DETECT_STEPS	4

void cat6612_set_front(struct cat6612 *tx, const struct cat6612_front_ops *ops, void *data)
{
	scoped_guard(mutex, &tx->lock)
		cat6612_monitor_set_front(tx, ops, data);

	if (!ops)
		cat6612_monitor_flush(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_set_front);

void cat6612_get_status(struct cat6612 *tx, struct cat6612_status *status)
{
	guard(mutex)(&tx->lock);

	*status = (struct cat6612_status) {
		.connected = tx->hotplug.connected,
		.rx_sense = tx->chip.sys & CAT6612_SYS_RX_SENSE,
		.edid_blocks = cat6612_monitor_edid(tx)->blocks,
		.edid_override = tx->monitor.override.blocks,
		.edid_intact = cat6612_hotplug_edid_intact(&tx->hotplug),
		.edid_serial = tx->monitor.serial,
		.sink = tx->monitor.sink,
		.refusal = tx->link.refusal,
		.link = tx->failures ? CAT6612_LINK_FAILED : tx->link.state,
		.output = tx->link.output,
		.audio_rate = tx->audio.state == CAT6612_AUDIO_STATE_ON ? tx->audio.stream.rate : 0,
		.encrypted = tx->hdcp.state == CAT6612_HDCP_STATE_ON,
	};
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_get_status);

static void cat6612_await_hotplug(struct cat6612 *tx)
{
	s64 us = ktime_us_delta(tx->hotplug.due, ktime_get());

	if (us >= 0) {
		mutex_unlock(&tx->lock);
		usleep_range(us + 1, us + USEC_PER_MSEC);
		mutex_lock(&tx->lock);
	}

	cat6612_service(tx);
}

bool cat6612_detect(struct cat6612 *tx)
{
	const struct cat6612_hotplug *hotplug = &tx->hotplug;

	guard(mutex)(&tx->lock);

	if (!hotplug->connected || !tx->irq.armed)
		cat6612_service(tx);

	if (hotplug->state == CAT6612_HOTPLUG_DEBOUNCING)
		cat6612_await_hotplug(tx);

	for (unsigned int i = 0; i < CAT6612_DETECT_STEPS; i++)
		if (!hotplug->connected && hotplug->state == CAT6612_HOTPLUG_READING)
			cat6612_await_hotplug(tx);

	return hotplug->connected;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_detect);

void cat6612_force(struct cat6612 *tx, bool forced)
{
	guard(mutex)(&tx->lock);

	if (tx->hotplug.forced == forced)
		return;

	cat6612_hotplug_force(&tx->hotplug, forced);
	cat6612_service(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_force);

/*
 * An authentication needs the DDC master. So do the checks of an encrypted link,
 * which would also fail with another monitor.
 */
void cat6612_edid_refresh(struct cat6612 *tx)
{
	guard(mutex)(&tx->lock);

	if (!tx->running || cat6612_service(tx) || cat6612_hdcp_busy(&tx->hdcp) ||
	    (tx->hdcp.state == CAT6612_HDCP_STATE_ON && tx->hotplug.edid.blocks))
		return;

	if (cat6612_hotplug_verify(&tx->hotplug))
		cat6612_service(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_edid_refresh);

unsigned int cat6612_edid_get(struct cat6612 *tx, u8 *buf, unsigned int first, unsigned int count)
{
	const struct cat6612_edid *edid;

	guard(mutex)(&tx->lock);

	edid = cat6612_monitor_edid(tx);
	if (first >= edid->blocks)
		return 0;

	count = min(count, edid->blocks - first);
	memcpy(buf, edid->data + first * CAT6612_EDID_BLOCK, count * CAT6612_EDID_BLOCK);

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

	cat6612_monitor_override(tx, &edid);
	kfree(edid.data);
	cat6612_service_soon(tx);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_edid_override);

void cat6612_set_sink(struct cat6612 *tx, unsigned int serial, const struct cat6612_sink *sink)
{
	guard(mutex)(&tx->lock);

	if (serial == tx->monitor.serial && cat6612_monitor_set_sink(tx, sink))
		cat6612_service_soon(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_set_sink);

int cat6612_video_enable(struct cat6612 *tx, const struct cat6612_video *video)
{
	int ret;

	if (cat6612_video_check(&tx->chip.config.bus, &video->timing, video->color.format,
				video->protocol != CAT6612_PROTOCOL_DVI) ||
	    video->aspect > HDMI_PICTURE_ASPECT_16_9)
		return -EINVAL;

	guard(mutex)(&tx->lock);

	cat6612_link_request(&tx->link, video);
	ret = cat6612_service(tx);
	if (ret)
		return ret;

	return tx->link.state == CAT6612_LINK_NO_INPUT ? -ENOLINK : 0;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_video_enable);

void cat6612_video_disable(struct cat6612 *tx)
{
	guard(mutex)(&tx->lock);

	cat6612_link_request(&tx->link, NULL);
	cat6612_service(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_video_disable);

void cat6612_video_set_rgb_range(struct cat6612 *tx, enum hdmi_quantization_range range)
{
	guard(mutex)(&tx->lock);

	if (tx->link.video.rgb_range == range)
		return;

	cat6612_link_set_rgb_range(&tx->link, range);
	cat6612_service_soon(tx);
}

#ifdef CONFIG_CAT6612_AUDIO
int cat6612_audio_set_stream(struct cat6612 *tx, const struct cat6612_stream *stream)
{
	guard(mutex)(&tx->lock);

	return cat6612_audio_request(&tx->audio, stream) ?: cat6612_service(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_audio_set_stream);

int cat6612_audio_set_mute(struct cat6612 *tx, bool mute)
{
	guard(mutex)(&tx->lock);

	cat6612_audio_request_mute(&tx->audio, mute);

	return cat6612_service(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_audio_set_mute);

void cat6612_audio_set_jack(struct cat6612 *tx, void (*report)(struct device *dev, bool plugged),
			    struct device *dev)
{
	cat6612_monitor_set_jack(tx, report, dev);
}
#endif

void cat6612_hdcp_request(struct cat6612 *tx, bool wanted)
{
	guard(mutex)(&tx->lock);

	if (!IS_ENABLED(CONFIG_CAT6612_HDCP) || tx->hdcp.wanted == wanted)
		return;

	cat6612_hdcp_want(&tx->hdcp, wanted);
	cat6612_service_soon(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_hdcp_request);
