// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: HDCP 1.1.
 *
 * The chip has the keys and the cipher, and checks the link by itself. The rest
 * of the authentication runs here, in short steps of the work item, so that a
 * modeset never waits for more than one of them.
 */

#include <crypto/sha1.h>
#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/unaligned.h>

#include "chip.h"
#define COMPAT_SHA1
#include "compat.h"

#define CAT6612_KSV_ONES		20
#define CAT6612_M0_LEN			8

#define CAT6612_HDCP_RANDOM_US		1000
#define CAT6612_HDCP_REPEATER_US	2000
#define CAT6612_HDCP_LIST_DELAY_MS	550
#define CAT6612_HDCP_POLL_MS		25

/* The pause after a failure doubles up to 16 s, and starts afresh after a good spell. */
#define CAT6612_HDCP_BACKOFF_MS		250
#define CAT6612_HDCP_DOUBLINGS		6
#define CAT6612_HDCP_GOOD_SPELL_MS	10000

#define CAT6612_HDCP_EVENTS (CAT6612_EVENT_HDCP_FAIL | CAT6612_EVENT_HDCP_DONE | \
			     CAT6612_EVENT_KSV_LIST)

static const struct {
	unsigned int ms;
	const char *text;
} cat6612_hdcp_timeouts[] = {
	[CAT6612_HDCP_STATE_AWAIT_MODE] = { 250, "the monitor disagrees on HDMI or DVI" },
	[CAT6612_HDCP_STATE_AWAIT_LIST] = { 8050, "the repeater does not authenticate" },
	[CAT6612_HDCP_STATE_AWAIT_READY] = { 2500, "the repeater's key list is not ready" },
	[CAT6612_HDCP_STATE_AWAIT_ENGINE] = { 1250, "the authentication does not finish" },
};

/**
 * struct cat6612_hdcp_caps - the start of a receiver's status, as the chip captures it
 * @bcaps: CAT6612_BCAPS_ bits
 * @bstatus: CAT6612_BSTATUS_ bits
 */
struct cat6612_hdcp_caps {
	u8 bcaps;
	__le16 bstatus;
} __packed;

static void cat6612_hdcp_enter(struct cat6612 *tx, enum cat6612_hdcp_state state, unsigned int ms)
{
	tx->hdcp.state = state;
	tx->hdcp.entered = jiffies;
	tx->hdcp.due = jiffies + (ms ? msecs_to_jiffies(ms) + 1 : 0);
}

static bool cat6612_hdcp_lasted(struct cat6612 *tx, unsigned int ms)
{
	return jiffies - tx->hdcp.entered > msecs_to_jiffies(ms);
}

/* Logs the first failure of a series, and sets the time of the next attempt. */
static int cat6612_hdcp_fail(struct cat6612 *tx, const char *why)
{
	struct cat6612_hdcp *hdcp = &tx->hdcp;

	/* No state but ON lasts that long. */
	if (cat6612_hdcp_lasted(tx, CAT6612_HDCP_GOOD_SPELL_MS))
		hdcp->failures = 0;

	if (hdcp->failures)
		dev_dbg(tx->dev, "HDCP failed again: %s\n", why);
	else
		dev_warn(tx->dev, "HDCP failed: %s\n", why);

	cat6612_hdcp_enter(tx, CAT6612_HDCP_STATE_STALE, CAT6612_HDCP_BACKOFF_MS << hdcp->failures);
	hdcp->failures = min(hdcp->failures + 1, CAT6612_HDCP_DOUBLINGS);

	return -EACCES;
}

static int cat6612_hdcp_fetch(struct cat6612 *tx, u8 offset, unsigned int count)
{
	int ret = cat6612_ddc_fetch(tx, CAT6612_DDC_SLAVE_HDCP, offset, count);

	if (!ret)
		return 0;

	return cat6612_hdcp_fail(tx, ret == -ENODATA ? "the monitor does not support HDCP" :
						       cat6612_ddc_error_text(ret));
}

static int cat6612_hdcp_read_caps(struct cat6612 *tx, struct cat6612_hdcp_caps *caps)
{
	int err = cat6612_hdcp_fetch(tx, DRM_HDCP_DDC_BCAPS, sizeof(*caps));

	return cat6612_read(tx, CAT6612_REG_HDCP_BCAPS, (u8 *)caps, sizeof(*caps), &err);
}

/*
 * The retries of a series do not ask again about keys that were @cleared, since
 * some kernels log each search for a revocation list that is not there.
 */
static int cat6612_hdcp_check_revoked(struct cat6612 *tx, const u8 *ksvs, unsigned int count,
				      struct cat6612_keys *cleared, const char *why)
{
	struct cat6612_keys keys = { .count = count };
	int ret;

	/* DDC sends a key's low byte first; a revocation list has the high byte first. */
	for (unsigned int i = 0; i < count; i++)
		for (unsigned int j = DRM_HDCP_KSV_LEN; j--;)
			keys.ksvs[i][j] = *ksvs++;

	if (!count || !memcmp(&keys, cleared, sizeof(keys)) || !tx->front->ksvs_revoked)
		return 0;

	ret = tx->front->ksvs_revoked(tx->front_data, (u8 *)keys.ksvs, count);
	if (ret)
		return cat6612_hdcp_fail(tx, ret < 0 ? "the revocation list is damaged" : why);

	*cleared = keys;

	return 0;
}

static int cat6612_hdcp_reset(struct cat6612 *tx, int *err)
{
	cat6612_write(tx, CAT6612_REG_HDCP_LIST, 0, err);
	cat6612_write(tx, CAT6612_REG_HDCP_CONTROL, 0, err);
	if (!*err)
		*err = cat6612_ddc_abort(tx);

	return cat6612_events_clear(tx, CAT6612_HDCP_EVENTS, err);
}

int cat6612_hdcp_stop(struct cat6612 *tx, int *err)
{
	if (tx->hdcp.state == CAT6612_HDCP_STATE_OFF)
		return *err;

	tx->hdcp.state = CAT6612_HDCP_STATE_STALE;
	cat6612_hdcp_reset(tx, err);
	if (tx->link == CAT6612_LINK_UP)
		cat6612_av_mute(tx, false, err);
	if (!*err)
		tx->hdcp.state = CAT6612_HDCP_STATE_OFF;

	return *err;
}

static int cat6612_hdcp_start_engine(struct cat6612 *tx, struct cat6612_hdcp_caps *caps)
{
	bool repeater = caps->bcaps & CAT6612_BCAPS_REPEATER;
	u8 an[DRM_HDCP_AN_LEN];
	int err = 0;

	/* Only now, and not for retries, so that a monitor that fails keeps its picture. */
	if (!tx->hdcp.failures)
		cat6612_av_mute(tx, true, &err);

	cat6612_release_reset(tx, CAT6612_RESET_HDCP, &err);
	cat6612_write(tx, CAT6612_REG_HDCP_CONTROL, CAT6612_HDCP_WANTED, &err);
	cat6612_events_clear(tx, CAT6612_HDCP_EVENTS, &err);
	tx->hdcp.events = 0;

	cat6612_write(tx, CAT6612_REG_HDCP_RANDOM, CAT6612_HDCP_RANDOM_RUN, &err);
	fsleep(CAT6612_HDCP_RANDOM_US);
	cat6612_write(tx, CAT6612_REG_HDCP_RANDOM, 0, &err);
	cat6612_read(tx, CAT6612_REG_HDCP_AN_RANDOM, an, sizeof(an), &err);
	cat6612_write_block(tx, CAT6612_REG_HDCP_AN, an, sizeof(an), &err);
	cat6612_write(tx, CAT6612_REG_HDCP_LIST, 0, &err);

	if (!err && repeater) {
		err = cat6612_hdcp_read_caps(tx, caps);
		fsleep(CAT6612_HDCP_REPEATER_US);
	}

	cat6612_write(tx, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HDCP, &err);
	if (cat6612_write(tx, CAT6612_REG_HDCP_START, CAT6612_HDCP_START_GO, &err))
		return err;

	if (repeater)
		cat6612_hdcp_enter(tx, CAT6612_HDCP_STATE_AWAIT_LIST, CAT6612_HDCP_LIST_DELAY_MS);
	else
		cat6612_hdcp_enter(tx, CAT6612_HDCP_STATE_AWAIT_ENGINE, CAT6612_HDCP_POLL_MS);

	return 0;
}

static int cat6612_hdcp_await_mode(struct cat6612 *tx)
{
	struct cat6612_hdcp_caps caps;
	u8 bksv[DRM_HDCP_KSV_LEN];
	int err;

	err = cat6612_hdcp_read_caps(tx, &caps);
	if (err)
		return err;
	if (!!(le16_to_cpu(caps.bstatus) & CAT6612_BSTATUS_HDMI) != tx->output.hdmi)
		return -EINPROGRESS;

	err = cat6612_hdcp_fetch(tx, DRM_HDCP_DDC_BKSV, sizeof(bksv));
	if (cat6612_read(tx, CAT6612_REG_HDCP_BKSV, bksv, sizeof(bksv), &err))
		return err;

	if (hweight32(get_unaligned_le32(bksv)) + hweight8(bksv[4]) != CAT6612_KSV_ONES)
		return cat6612_hdcp_fail(tx, "the monitor's key (Bksv) is invalid");

	err = cat6612_hdcp_check_revoked(tx, bksv, 1, &tx->hdcp.cleared[0],
					 "the monitor's key (Bksv) is revoked");
	if (err)
		return err;

	return cat6612_hdcp_start_engine(tx, &caps);
}

/* V is the SHA-1 of the key list, Bstatus and M0. @message starts with the list. */
static int cat6612_hdcp_check_v(struct cat6612 *tx, u8 *message, size_t len, __le16 bstatus)
{
	u8 digest[SHA1_DIGEST_SIZE], word[DRM_HDCP_V_PRIME_PART_LEN + 1];
	u8 *m0 = message + len + sizeof(bstatus);
	u32 v[DRM_HDCP_V_PRIME_NUM_PARTS];
	int err;

	memcpy(message + len, &bstatus, sizeof(bstatus));

	err = cat6612_hdcp_fetch(tx, DRM_HDCP_DDC_V_PRIME(0), sizeof(v));
	for (unsigned int i = 0; i < ARRAY_SIZE(v); i++) {
		cat6612_write(tx, CAT6612_REG_HDCP_SELECT, i, &err);
		cat6612_read(tx, CAT6612_REG_HDCP_WORD, word, sizeof(word), &err);
		v[i] = get_unaligned_le32(word);
		if (i < CAT6612_M0_LEN / 2)
			m0[CAT6612_M0_LEN / 2 + i] = word[CAT6612_REG_HDCP_M0_HIGH - CAT6612_REG_HDCP_WORD];
	}
	cat6612_write(tx, CAT6612_REG_HDCP_SELECT, CAT6612_HDCP_SELECT_M0_LOW, &err);
	cat6612_read(tx, CAT6612_REG_HDCP_WORD, m0, CAT6612_M0_LEN / 2, &err);

	sha1(message, len + sizeof(bstatus) + CAT6612_M0_LEN, digest);
	memzero_explicit(m0, CAT6612_M0_LEN);

	for (unsigned int i = 0; i < ARRAY_SIZE(v) && !err; i++)
		if (v[i] != get_unaligned_be32(&digest[i * sizeof(*v)]))
			err = cat6612_hdcp_fail(tx, "the repeater's V' does not match its list");

	return err;
}

static int cat6612_hdcp_check_list(struct cat6612 *tx, __le16 bstatus)
{
	u8 message[CAT6612_MAX_KSVS * DRM_HDCP_KSV_LEN + sizeof(bstatus) + CAT6612_M0_LEN];
	unsigned int count = le16_get_bits(bstatus, CAT6612_BSTATUS_DEVICES);
	size_t len = count * DRM_HDCP_KSV_LEN;
	int err = 0;

	if (le16_to_cpu(bstatus) & CAT6612_BSTATUS_TOO_DEEP)
		return cat6612_hdcp_fail(tx, "too many levels of repeaters");
	if (le16_to_cpu(bstatus) & CAT6612_BSTATUS_TOO_MANY || count > CAT6612_MAX_KSVS)
		return cat6612_hdcp_fail(tx, "too many devices behind the repeater");

	if (!cat6612_ddc_clear_fifo(tx, &err))
		err = cat6612_ddc_pulse_scl(tx);
	if (!err && count)
		err = cat6612_hdcp_fetch(tx, DRM_HDCP_DDC_KSV_FIFO, len) ?:
		      cat6612_ddc_drain(tx, message, len, false);
	if (err)
		return err;

	err = cat6612_hdcp_check_revoked(tx, message, count, &tx->hdcp.cleared[1],
					 "a key behind the repeater is revoked");
	if (err)
		return err;

	return cat6612_hdcp_check_v(tx, message, len, bstatus);
}

static int cat6612_hdcp_await_ready(struct cat6612 *tx)
{
	struct cat6612_hdcp_caps caps;
	int err;

	err = cat6612_hdcp_read_caps(tx, &caps);
	if (err)
		return err;
	if (!(caps.bcaps & CAT6612_BCAPS_LIST_READY))
		return -EINPROGRESS;

	err = cat6612_hdcp_check_list(tx, caps.bstatus);
	if (err == -EACCES) {
		err = cat6612_ddc_abort(tx);
		return cat6612_write(tx, CAT6612_REG_HDCP_LIST,
				     CAT6612_HDCP_LIST_CHECKED | CAT6612_HDCP_LIST_REJECTED, &err);
	}

	cat6612_write(tx, CAT6612_REG_HDCP_LIST, CAT6612_HDCP_LIST_CHECKED, &err);
	if (!cat6612_write(tx, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HDCP, &err))
		cat6612_hdcp_enter(tx, CAT6612_HDCP_STATE_AWAIT_ENGINE, 0);

	return err;
}

static int cat6612_hdcp_await_engine(struct cat6612 *tx)
{
	int err = 0;
	u8 status;

	if (cat6612_read(tx, CAT6612_REG_HDCP_STATUS, &status, 1, &err))
		return err;
	if (!(status & CAT6612_HDCP_AUTHENTICATED))
		return -EINPROGRESS;

	cat6612_write(tx, CAT6612_REG_ENCRYPTION, CAT6612_ENCRYPTION_ALLOWED, &err);
	if (!cat6612_av_mute(tx, false, &err))
		cat6612_hdcp_enter(tx, CAT6612_HDCP_STATE_ON, 0);

	return err;
}

/* Returns -EINPROGRESS to run again, and -EACCES for a failure that has been dealt with. */
static int cat6612_hdcp_step(struct cat6612 *tx)
{
	int err = 0;

	switch (tx->hdcp.state) {
	case CAT6612_HDCP_STATE_OFF:
		if (!tx->hdcp.failures)
			memset(tx->hdcp.cleared, 0, sizeof(tx->hdcp.cleared));
		if (!cat6612_hdcp_reset(tx, &err))
			cat6612_hdcp_enter(tx, CAT6612_HDCP_STATE_AWAIT_MODE, 0);
		return err;
	case CAT6612_HDCP_STATE_AWAIT_MODE:
		return cat6612_hdcp_await_mode(tx);
	case CAT6612_HDCP_STATE_AWAIT_LIST:
		if (!(tx->hdcp.events & CAT6612_EVENT_KSV_LIST))
			return -EINPROGRESS;
		cat6612_hdcp_enter(tx, CAT6612_HDCP_STATE_AWAIT_READY, 0);
		return 0;
	case CAT6612_HDCP_STATE_AWAIT_READY:
		return cat6612_hdcp_await_ready(tx);
	case CAT6612_HDCP_STATE_AWAIT_ENGINE:
		return cat6612_hdcp_await_engine(tx);
	default:
		return 0;
	}
}

static int cat6612_hdcp_advance(struct cat6612 *tx)
{
	struct cat6612_hdcp *hdcp = &tx->hdcp;
	int ret = cat6612_hdcp_step(tx);

	if (ret == -EINPROGRESS) {
		hdcp->due = jiffies + msecs_to_jiffies(CAT6612_HDCP_POLL_MS);
		if (cat6612_hdcp_lasted(tx, cat6612_hdcp_timeouts[hdcp->state].ms))
			cat6612_hdcp_fail(tx, cat6612_hdcp_timeouts[hdcp->state].text);
		return 0;
	}

	if (ret)
		hdcp->state = CAT6612_HDCP_STATE_STALE;

	return ret == -EACCES ? 0 : ret;
}

static void cat6612_hdcp_check_events(struct cat6612 *tx)
{
	struct cat6612_hdcp *hdcp = &tx->hdcp;

	if (hdcp->state > CAT6612_HDCP_STATE_AWAIT_MODE && hdcp->events & CAT6612_EVENT_HDCP_FAIL)
		cat6612_hdcp_fail(tx, hdcp->state == CAT6612_HDCP_STATE_ON ? "the link check failed" :
				  "the monitor's response (R0') is wrong");

	/* The abort has made it stale already, but a monitor that keeps hanging needs a pause. */
	if (hdcp->events & CAT6612_EVENT_DDC_HANG && hdcp->state != CAT6612_HDCP_STATE_OFF)
		cat6612_hdcp_fail(tx, cat6612_ddc_error_text(-ETIME));
	hdcp->events &= ~CAT6612_EVENT_DDC_HANG;

	/* Going into standby ends a receiver's session, and waking is worth a try at once. */
	if (hdcp->events & CAT6612_EVENT_RX_SENSE) {
		hdcp->events &= ~CAT6612_EVENT_RX_SENSE;
		if (hdcp->state != CAT6612_HDCP_STATE_OFF)
			hdcp->state = CAT6612_HDCP_STATE_STALE;
		hdcp->due = jiffies + msecs_to_jiffies(CAT6612_HDCP_BACKOFF_MS);
	}
}

int cat6612_hdcp_update(struct cat6612 *tx)
{
	struct cat6612_hdcp *hdcp = &tx->hdcp;
	bool possible = hdcp->wanted && tx->link == CAT6612_LINK_UP && !tx->hotplug.settling;
	int err = 0;
	u8 status;

	cat6612_hdcp_check_events(tx);

	if (possible && hdcp->state == CAT6612_HDCP_STATE_ON &&
	    !cat6612_read(tx, CAT6612_REG_HDCP_STATUS, &status, 1, &err) &&
	    !(status & CAT6612_HDCP_AUTHENTICATED))
		cat6612_hdcp_fail(tx, "the link check failed");

	/* Other callers have their own business, and leave the steps to the work item. */
	if (possible && !err && current_work() == &tx->work.work &&
	    time_after_eq(jiffies, hdcp->due))
		err = cat6612_hdcp_advance(tx);

	if (!possible || hdcp->state == CAT6612_HDCP_STATE_STALE)
		cat6612_hdcp_stop(tx, &err);

	if (possible && !err && hdcp->state != CAT6612_HDCP_STATE_ON)
		cat6612_service_at(tx, hdcp->due);

	return err;
}

void cat6612_hdcp_request(struct cat6612 *tx, bool wanted)
{
	guard(mutex)(&tx->lock);

	if (tx->hdcp.wanted == wanted)
		return;

	tx->hdcp.wanted = wanted;
	tx->hdcp.failures = 0;
	tx->hdcp.due = jiffies;
	cat6612_service_at(tx, jiffies);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_hdcp_request);
