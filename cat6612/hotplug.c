// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: which monitor is there, and the bytes of its EDID.
 *
 * HPD alone decides whether there is one. Receiver sense may not work while the
 * output is off, and the output stays off until a monitor has been detected.
 */

#include <linux/device.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "blocks.h"
#include "calc.h"
#include "state.h"

#define CAT6612_DEBOUNCE_MS		100

/* The pause after a bad read of the EDID doubles from 50 ms to 6.4 s. */
#define CAT6612_EDID_RETRY_MS		50
#define CAT6612_EDID_DOUBLINGS		7U
/* A new monitor is reported after this many bad reads (0.35 s), with the best of them. */
#define CAT6612_EDID_QUICK_READS	4
/* After this many (3.15 s), the fault is taken to be a lasting one. */
#define CAT6612_EDID_LASTING_READS	7

static bool cat6612_hotplug_level(const struct cat6612_hotplug *hotplug)
{
	return hotplug->forced || hotplug->chip->sys & CAT6612_SYS_HPD;
}

static void cat6612_hotplug_enter(struct cat6612_hotplug *hotplug, enum cat6612_hotplug_state state,
				  unsigned int ms)
{
	hotplug->state = state;
	hotplug->due = cat6612_in_ms(ms);
	hotplug->failures = 0;
	hotplug->read_early = false;
}

/* The monitor may have been swapped unseen, but HPD has had time to settle. */
void cat6612_hotplug_reset(struct cat6612_hotplug *hotplug)
{
	cat6612_hotplug_enter(hotplug, CAT6612_HOTPLUG_DEBOUNCING, 0);
	hotplug->maybe_swapped = true;
}

/* Drops the EDID. */
void cat6612_hotplug_cleanup(struct cat6612_hotplug *hotplug)
{
	kfree(hotplug->edid.data);
	hotplug->edid = (struct cat6612_edid) {};
}

void cat6612_hotplug_force(struct cat6612_hotplug *hotplug, bool forced)
{
	hotplug->forced = forced;
	if (forced && !hotplug->connected) {
		cat6612_hotplug_cleanup(hotplug);
		cat6612_hotplug_enter(hotplug, CAT6612_HOTPLUG_READING, 0);
	}
}

/*
 * The HPD wire of a forced output may be broken. So that does not wait for HPD to be
 * still, and also reads the EDID when receiver sense changes.
 */
void cat6612_hotplug_event(struct cat6612_hotplug *hotplug, u32 events)
{
	bool expected = hotplug->connected || hotplug->state == CAT6612_HOTPLUG_READING;
	bool moved = events & CAT6612_EVENT_HPD || (hotplug->state != CAT6612_HOTPLUG_DEBOUNCING &&
						    expected != cat6612_hotplug_level(hotplug));
	bool sense_changed = events & CAT6612_EVENT_RX_SENSE;

	if (moved && !hotplug->forced)
		cat6612_hotplug_enter(hotplug, CAT6612_HOTPLUG_DEBOUNCING, CAT6612_DEBOUNCE_MS);
	else if (hotplug->forced && (moved || sense_changed) &&
		 (hotplug->state == CAT6612_HOTPLUG_IDLE || hotplug->failures))
		cat6612_hotplug_enter(hotplug, CAT6612_HOTPLUG_READING, CAT6612_DEBOUNCE_MS);

	/* A pulse on HPD leaves receiver sense alone; pulling the cable does not. */
	if (sense_changed && !expected)
		cat6612_hotplug_cleanup(hotplug);
	else if (sense_changed && (moved || hotplug->state == CAT6612_HOTPLUG_DEBOUNCING))
		hotplug->maybe_swapped = true;
}

/*
 * A TV holds HPD low while it changes inputs, and its DDC port may wake later than HPD.
 * So the EDID is kept for the monitor's return, unless the cable has been pulled.
 */
static void cat6612_hotplug_disconnect(struct cat6612_hotplug *hotplug)
{
	if (hotplug->maybe_swapped || !(hotplug->chip->sys & CAT6612_SYS_RX_SENSE))
		cat6612_hotplug_cleanup(hotplug);

	hotplug->state = CAT6612_HOTPLUG_IDLE;
	hotplug->connected = false;
	/* A switch changes monitors without a change of receiver sense. */
	hotplug->maybe_swapped = true;
}

static bool cat6612_hotplug_has_all_blocks(const struct cat6612_hotplug *hotplug)
{
	return hotplug->edid.blocks && !cat6612_edid_bad_blocks(&hotplug->edid);
}

bool cat6612_hotplug_edid_intact(const struct cat6612_hotplug *hotplug)
{
	return hotplug->connected && hotplug->state == CAT6612_HOTPLUG_IDLE &&
	       cat6612_hotplug_has_all_blocks(hotplug);
}

/*
 * Checks a few bytes of the EDID. Returns whether the next update will read all of it.
 * A failed transfer counts as a difference, which leaves the error to that update.
 */
bool cat6612_hotplug_verify(struct cat6612_hotplug *hotplug)
{
	int err = 0;

	if (!hotplug->connected || hotplug->state == CAT6612_HOTPLUG_DEBOUNCING)
		return false;

	if (hotplug->edid.blocks && cat6612_ddc_edid_matches(hotplug->chip, &hotplug->edid, &err))
		return false;

	if (hotplug->state == CAT6612_HOTPLUG_IDLE)
		cat6612_hotplug_enter(hotplug, CAT6612_HOTPLUG_READING, 0);
	else
		hotplug->read_early = true;

	return true;
}

/* Whether @edid is a bad read of the monitor whose EDID is in use. */
static bool cat6612_hotplug_is_worse(const struct cat6612_hotplug *hotplug,
				     const struct cat6612_edid *edid)
{
	const struct cat6612_edid *old = &hotplug->edid;

	if (cat6612_edid_lost_blocks(edid) > cat6612_edid_lost_blocks(old))
		return true;

	/* A wrong CTA checksum that lasts, behind a flawless base block, is an edit by a switch. */
	if (hotplug->failures >= CAT6612_EDID_LASTING_READS &&
	    !memcmp(edid->data, old->data, CAT6612_EDID_BLOCK))
		return false;

	return cat6612_edid_bad_blocks(edid) > cat6612_edid_bad_blocks(old);
}

/*
 * Whether @edid is to be used. To replace one of the same monitor, it must be no worse.
 * To replace any, it must read the same twice, as noise can keep a checksum.
 */
static bool cat6612_hotplug_accept(struct cat6612_hotplug *hotplug, const struct cat6612_edid *edid,
				   int *err)
{
	const struct cat6612_edid *old = &hotplug->edid;
	struct cat6612_edid again = {};
	bool confirmed;

	if (!old->blocks)
		return true;

	if (cat6612_edid_same_monitor(edid, old)) {
		hotplug->maybe_swapped = false;
		if (cat6612_edid_equal(edid, old) || cat6612_hotplug_is_worse(hotplug, edid))
			return false;
	}

	cat6612_ddc_read_edid(hotplug->chip, &again, err);
	confirmed = cat6612_edid_equal(edid, &again);
	kfree(again.data);

	return confirmed;
}

/* Plans the next read. Returns whether it has dropped the EDID. */
static bool cat6612_hotplug_retry(struct cat6612_hotplug *hotplug, enum cat6612_ddc_status status)
{
	bool drop = false;

	/* An early read does not count, or a burst of probes would use up the retries. */
	if (!cat6612_is_due(hotplug->due))
		return false;

	hotplug->due = cat6612_in_ms(CAT6612_EDID_RETRY_MS <<
				     min(hotplug->failures, CAT6612_EDID_DOUBLINGS));
	hotplug->failures++;
	if (hotplug->failures != CAT6612_EDID_LASTING_READS)
		return false;

	/* Without an EDID the monitor counts as DVI, which every monitor understands. */
	if (hotplug->maybe_swapped && hotplug->edid.blocks) {
		cat6612_hotplug_cleanup(hotplug);
		drop = true;
	}
	if (!hotplug->edid.blocks)
		dev_warn_ratelimited(hotplug->chip->dev, "cannot read the EDID: %s\n",
				     cat6612_ddc_status_text(status));

	return drop;
}

/* Returns whether the EDID has changed. */
static bool cat6612_hotplug_read(struct cat6612_hotplug *hotplug, int *err)
{
	struct cat6612_edid edid = {};
	enum cat6612_ddc_status status;
	bool accepted, confirmed;
	u32 events;

	status = cat6612_ddc_read_edid(hotplug->chip, &edid, err);
	accepted = edid.blocks && cat6612_hotplug_accept(hotplug, &edid, err);

	/* Nobody clears the events while the lock is held, so they cover the whole read. */
	if (!cat6612_events_read(hotplug->chip, &events, err))
		cat6612_hotplug_event(hotplug, hotplug->forced ? 0 : events);
	if (*err || hotplug->state != CAT6612_HOTPLUG_READING) {
		kfree(edid.data);
		return false;
	}

	if (status == CAT6612_DDC_STATUS_BAD_DATA && events & CAT6612_EVENT_DDC_FIFO)
		status = CAT6612_DDC_STATUS_FIFO_ERROR;

	/* A monitor's first EDID is used at once, and confirmed by the next read. */
	confirmed = hotplug->edid.blocks && (accepted || cat6612_edid_equal(&edid, &hotplug->edid));
	if (accepted) {
		swap(edid, hotplug->edid);
		hotplug->maybe_swapped = false;
	}
	kfree(edid.data);

	/* Damage that is still there after so many reads is in the monitor's memory. */
	if (confirmed && (cat6612_hotplug_has_all_blocks(hotplug) ||
			  hotplug->failures >= CAT6612_EDID_LASTING_READS)) {
		hotplug->state = CAT6612_HOTPLUG_IDLE;
		return accepted;
	}

	return cat6612_hotplug_retry(hotplug, status) || accepted;
}

/* Returns whether a monitor has come or gone, or the EDID of a connected one has changed. */
bool cat6612_hotplug_update(struct cat6612_hotplug *hotplug, bool ddc_busy, ktime_t *next, int *err)
{
	bool was_connected = hotplug->connected, changed = false;

	if (*err)
		return false;

	if (hotplug->state == CAT6612_HOTPLUG_DEBOUNCING && cat6612_is_due(hotplug->due)) {
		if (cat6612_hotplug_level(hotplug))
			hotplug->state = CAT6612_HOTPLUG_READING;
		else
			cat6612_hotplug_disconnect(hotplug);
	}

	if (hotplug->state == CAT6612_HOTPLUG_READING &&
	    (hotplug->read_early || cat6612_is_due(hotplug->due))) {
		hotplug->read_early = false;
		if (ddc_busy)
			hotplug->due = cat6612_in_ms(CAT6612_DEBOUNCE_MS);
		else
			changed = cat6612_hotplug_read(hotplug, err);

		if (cat6612_hotplug_has_all_blocks(hotplug) || hotplug->forced ||
		    hotplug->failures >= CAT6612_EDID_QUICK_READS)
			hotplug->connected = true;
	}

	if (hotplug->state != CAT6612_HOTPLUG_IDLE)
		*next = min(*next, hotplug->due);

	return hotplug->connected != was_connected || (changed && hotplug->connected);
}
