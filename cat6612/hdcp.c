// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: HDCP 1.1.
 *
 * The chip has the keys and the cipher, and checks the link by itself. The rest
 * of the authentication runs here, in short steps of the work item, so that a
 * modeset never waits for more than one of them. A function that returns a string
 * returns why the authentication has failed, or NULL. It means nothing once *err is set.
 */

#include <crypto/sha1.h>
#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/unaligned.h>

#include "blocks.h"
#include "state.h"
#include "compat.h"

#define CAT6612_KSV_ONES		20
#define CAT6612_M0_LEN			8

#define CAT6612_HDCP_RANDOM_US		1000
#define CAT6612_HDCP_REPEATER_US	2000
#define CAT6612_HDCP_LIST_DELAY_MS	550
#define CAT6612_HDCP_POLL_MS		25

/* The pause after a failure doubles up to 16 s, and starts afresh after 10 s of encryption. */
#define CAT6612_HDCP_BACKOFF_MS		250
#define CAT6612_HDCP_DOUBLINGS		6
#define CAT6612_HDCP_GOOD_MS		10000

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

static void cat6612_hdcp_enter(struct cat6612_hdcp *hdcp, enum cat6612_hdcp_state state,
			       unsigned int ms)
{
	hdcp->state = state;
	hdcp->entered = ktime_get();
	hdcp->due = ktime_add_ms(hdcp->entered, ms);
}

static bool cat6612_hdcp_lasted(struct cat6612_hdcp *hdcp, unsigned int ms)
{
	return cat6612_is_due(ktime_add_ms(hdcp->entered, ms));
}

static bool cat6612_hdcp_engine_runs(struct cat6612_hdcp *hdcp)
{
	return hdcp->state > CAT6612_HDCP_STATE_AWAIT_MODE;
}

/* Ends a session through no fault of the monitor's, so that the next may start at once. */
void cat6612_hdcp_invalidate(struct cat6612_hdcp *hdcp)
{
	if (hdcp->state > CAT6612_HDCP_STATE_STALE)
		cat6612_hdcp_enter(hdcp, CAT6612_HDCP_STATE_STALE, 0);
}

/* Logs the first failure of a series, and sets the time of the next attempt. */
static void cat6612_hdcp_fail(struct cat6612_hdcp *hdcp, const char *why)
{
	/* No state but ON lasts that long. */
	if (cat6612_hdcp_lasted(hdcp, CAT6612_HDCP_GOOD_MS))
		hdcp->failures = 0;

	if (hdcp->failures)
		dev_dbg(hdcp->chip->dev, "HDCP failed again: %s\n", why);
	else
		dev_warn(hdcp->chip->dev, "HDCP failed: %s\n", why);

	cat6612_hdcp_enter(hdcp, CAT6612_HDCP_STATE_STALE,
			   CAT6612_HDCP_BACKOFF_MS << hdcp->failures);
	hdcp->failures = min(hdcp->failures + 1, CAT6612_HDCP_DOUBLINGS);
}

static const char *cat6612_hdcp_fetch(struct cat6612_chip *chip, u8 offset, unsigned int count,
				      int *err)
{
	enum cat6612_ddc_status status;

	status = cat6612_ddc_fetch(chip, CAT6612_DDC_SLAVE_HDCP, offset, count, err);
	if (status == CAT6612_DDC_STATUS_NO_ACK)
		return "the monitor does not support HDCP";

	return status ? cat6612_ddc_status_text(status) : NULL;
}

static const char *cat6612_hdcp_read_caps(struct cat6612_chip *chip,
					  struct cat6612_hdcp_caps *caps, int *err)
{
	const char *why = cat6612_hdcp_fetch(chip, DRM_HDCP_DDC_BCAPS, sizeof(*caps), err);

	if (!why)
		cat6612_read(chip, CAT6612_REG_HDCP_BCAPS, (u8 *)caps, sizeof(*caps), err);

	return why;
}

/*
 * The retries of a series do not ask again about keys that were @checked, since
 * some kernels log each search for a revocation list that is not there.
 */
static const char *cat6612_hdcp_check_revoked(const struct cat6612_revocation *list,
					      const u8 *ksvs, unsigned int count,
					      struct cat6612_keys *checked, const char *why)
{
	struct cat6612_keys keys = { .count = count };
	int ret;

	/* DDC sends a key's low byte first; a revocation list has the high byte first. */
	for (unsigned int i = 0; i < count; i++)
		for (unsigned int j = DRM_HDCP_KSV_LEN; j--;)
			keys.ksvs[i][j] = *ksvs++;

	if (!count || !memcmp(&keys, checked, sizeof(keys)) || !list->count_revoked)
		return NULL;

	ret = list->count_revoked(list->data, (u8 *)keys.ksvs, count);
	if (ret)
		return ret < 0 ? "the revocation list is damaged" : why;

	*checked = keys;

	return NULL;
}

static int cat6612_hdcp_stop_engine(struct cat6612_chip *chip, int *err)
{
	cat6612_write(chip, CAT6612_REG_HDCP_LIST, 0, err);
	cat6612_write(chip, CAT6612_REG_HDCP_CONTROL, 0, err);
	cat6612_ddc_abort(chip, err);

	return cat6612_events_clear(chip, CAT6612_HDCP_EVENTS, err);
}

int cat6612_hdcp_stop(struct cat6612_hdcp *hdcp, int *err)
{
	if (hdcp->state == CAT6612_HDCP_STATE_OFF)
		return *err;

	cat6612_hdcp_invalidate(hdcp);
	cat6612_hdcp_stop_engine(hdcp->chip, err);
	if (hdcp->link->state == CAT6612_LINK_UP)
		cat6612_av_mute(hdcp->chip, &hdcp->link->output, false, err);
	if (!*err)
		hdcp->state = CAT6612_HDCP_STATE_OFF;

	return *err;
}

static const char *cat6612_hdcp_start_engine(struct cat6612_hdcp *hdcp,
					     struct cat6612_hdcp_caps *caps, int *err)
{
	bool repeater = caps->bcaps & CAT6612_BCAPS_REPEATER;
	struct cat6612_chip *chip = hdcp->chip;
	u8 an[DRM_HDCP_AN_LEN];
	const char *why;

	/* Retries are not muted, so that a monitor that keeps failing keeps its picture. */
	if (!hdcp->failures)
		cat6612_av_mute(chip, &hdcp->link->output, true, err);

	cat6612_release_reset(chip, CAT6612_RESET_HDCP, err);
	cat6612_write(chip, CAT6612_REG_HDCP_CONTROL, CAT6612_HDCP_WANTED, err);
	cat6612_events_clear(chip, CAT6612_HDCP_EVENTS, err);
	hdcp->events = 0;

	cat6612_write(chip, CAT6612_REG_HDCP_RANDOM, CAT6612_HDCP_RANDOM_RUN, err);
	fsleep(CAT6612_HDCP_RANDOM_US);
	cat6612_write(chip, CAT6612_REG_HDCP_RANDOM, 0, err);
	cat6612_read(chip, CAT6612_REG_HDCP_AN_RANDOM, an, sizeof(an), err);
	cat6612_write_block(chip, CAT6612_REG_HDCP_AN, an, sizeof(an), err);
	cat6612_write(chip, CAT6612_REG_HDCP_LIST, 0, err);

	if (repeater) {
		why = cat6612_hdcp_read_caps(chip, caps, err);
		if (why)
			return why;
		fsleep(CAT6612_HDCP_REPEATER_US);
	}

	cat6612_write(chip, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HDCP, err);
	cat6612_write(chip, CAT6612_REG_HDCP_START, CAT6612_HDCP_START_GO, err);

	if (repeater)
		cat6612_hdcp_enter(hdcp, CAT6612_HDCP_STATE_AWAIT_LIST, CAT6612_HDCP_LIST_DELAY_MS);
	else
		cat6612_hdcp_enter(hdcp, CAT6612_HDCP_STATE_AWAIT_ENGINE, CAT6612_HDCP_POLL_MS);

	return NULL;
}

static const char *cat6612_hdcp_await_mode(struct cat6612_hdcp *hdcp,
					   const struct cat6612_revocation *list, int *err)
{
	struct cat6612_chip *chip = hdcp->chip;
	struct cat6612_hdcp_caps caps;
	u8 bksv[DRM_HDCP_KSV_LEN];
	const char *why;

	why = cat6612_hdcp_read_caps(chip, &caps, err);
	if (why || le16_get_bits(caps.bstatus, CAT6612_BSTATUS_HDMI) != hdcp->link->output.hdmi)
		return why;

	why = cat6612_hdcp_fetch(chip, DRM_HDCP_DDC_BKSV, sizeof(bksv), err);
	if (why || cat6612_read(chip, CAT6612_REG_HDCP_BKSV, bksv, sizeof(bksv), err))
		return why;

	if (hweight32(get_unaligned_le32(bksv)) + hweight8(bksv[4]) != CAT6612_KSV_ONES)
		return "the monitor's key (Bksv) is invalid";

	why = cat6612_hdcp_check_revoked(list, bksv, 1, &hdcp->checked[0],
					 "the monitor's key (Bksv) is revoked");
	if (why)
		return why;

	return cat6612_hdcp_start_engine(hdcp, &caps, err);
}

/* V is the SHA-1 of the key list, Bstatus and M0. @message starts with the list. */
static const char *cat6612_hdcp_check_v(struct cat6612_chip *chip, u8 *message, size_t len,
					__le16 bstatus, int *err)
{
	u8 digest[SHA1_DIGEST_SIZE], word[DRM_HDCP_V_PRIME_PART_LEN + 1];
	u8 *m0 = message + len + sizeof(bstatus);
	u32 v[DRM_HDCP_V_PRIME_NUM_PARTS];
	const char *why;

	memcpy(message + len, &bstatus, sizeof(bstatus));

	why = cat6612_hdcp_fetch(chip, DRM_HDCP_DDC_V_PRIME(0), sizeof(v), err);
	if (why)
		return why;

	for (unsigned int i = 0; i < ARRAY_SIZE(v); i++) {
		cat6612_write(chip, CAT6612_REG_HDCP_SELECT, i, err);
		cat6612_read(chip, CAT6612_REG_HDCP_WORD, word, sizeof(word), err);
		v[i] = get_unaligned_le32(word);
		if (i < CAT6612_M0_LEN / 2)
			m0[CAT6612_M0_LEN / 2 + i] = word[DRM_HDCP_V_PRIME_PART_LEN];
	}
	cat6612_write(chip, CAT6612_REG_HDCP_SELECT, CAT6612_HDCP_SELECT_M0_LOW, err);
	cat6612_read(chip, CAT6612_REG_HDCP_WORD, m0, CAT6612_M0_LEN / 2, err);

	sha1(message, len + sizeof(bstatus) + CAT6612_M0_LEN, digest);
	memzero_explicit(m0, CAT6612_M0_LEN);

	for (unsigned int i = 0; i < ARRAY_SIZE(v); i++)
		if (v[i] != get_unaligned_be32(&digest[i * sizeof(*v)]))
			return "the repeater's V' does not match its list";

	return NULL;
}

static const char *cat6612_hdcp_check_list(struct cat6612_hdcp *hdcp,
					   const struct cat6612_revocation *list, __le16 bstatus,
					   int *err)
{
	u8 message[CAT6612_MAX_KSVS * DRM_HDCP_KSV_LEN + sizeof(bstatus) + CAT6612_M0_LEN];
	unsigned int count = le16_get_bits(bstatus, CAT6612_BSTATUS_DEVICES);
	size_t len = count * DRM_HDCP_KSV_LEN;
	struct cat6612_chip *chip = hdcp->chip;
	const char *why = NULL;

	if (le16_to_cpu(bstatus) & CAT6612_BSTATUS_TOO_DEEP)
		return "too many levels of repeaters";
	if (le16_to_cpu(bstatus) & CAT6612_BSTATUS_TOO_MANY || count > CAT6612_MAX_KSVS)
		return "too many devices behind the repeater";

	cat6612_ddc_clear_fifo(chip, err);
	cat6612_ddc_pulse_scl(chip, err);
	if (count)
		why = cat6612_hdcp_fetch(chip, DRM_HDCP_DDC_KSV_FIFO, len, err);
	if (why || cat6612_ddc_drain(chip, message, len, err))
		return why;

	why = cat6612_hdcp_check_revoked(list, message, count, &hdcp->checked[1],
					 "a key behind the repeater is revoked");
	if (why)
		return why;

	return cat6612_hdcp_check_v(chip, message, len, bstatus, err);
}

static const char *cat6612_hdcp_await_ready(struct cat6612_hdcp *hdcp,
					    const struct cat6612_revocation *list, int *err)
{
	struct cat6612_chip *chip = hdcp->chip;
	struct cat6612_hdcp_caps caps;
	const char *why;

	why = cat6612_hdcp_read_caps(chip, &caps, err);
	if (why || !(caps.bcaps & CAT6612_BCAPS_LIST_READY))
		return why;

	why = cat6612_hdcp_check_list(hdcp, list, caps.bstatus, err);
	if (why) {
		cat6612_ddc_abort(chip, err);
		cat6612_write(chip, CAT6612_REG_HDCP_LIST,
			      CAT6612_HDCP_LIST_CHECKED | CAT6612_HDCP_LIST_REJECTED, err);
		return why;
	}

	cat6612_write(chip, CAT6612_REG_HDCP_LIST, CAT6612_HDCP_LIST_CHECKED, err);
	cat6612_write(chip, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HDCP, err);
	cat6612_hdcp_enter(hdcp, CAT6612_HDCP_STATE_AWAIT_ENGINE, 0);

	return NULL;
}

static bool cat6612_hdcp_authenticated(struct cat6612_chip *chip, int *err)
{
	u8 status;

	cat6612_read(chip, CAT6612_REG_HDCP_STATUS, &status, 1, err);

	return status & CAT6612_HDCP_AUTHENTICATED;
}

static void cat6612_hdcp_await_engine(struct cat6612_hdcp *hdcp, int *err)
{
	if (!cat6612_hdcp_authenticated(hdcp->chip, err))
		return;

	cat6612_write(hdcp->chip, CAT6612_REG_ENCRYPTION, CAT6612_ENCRYPTION_ALLOWED, err);
	cat6612_av_mute(hdcp->chip, &hdcp->link->output, false, err);
	cat6612_hdcp_enter(hdcp, CAT6612_HDCP_STATE_ON, 0);
}

/* A step that has to run again leaves the state as it is. */
static const char *cat6612_hdcp_step(struct cat6612_hdcp *hdcp,
				     const struct cat6612_revocation *list, int *err)
{
	switch (hdcp->state) {
	case CAT6612_HDCP_STATE_OFF:
		if (!hdcp->failures)
			memset(hdcp->checked, 0, sizeof(hdcp->checked));
		cat6612_hdcp_stop_engine(hdcp->chip, err);
		cat6612_hdcp_enter(hdcp, CAT6612_HDCP_STATE_AWAIT_MODE, 0);
		return NULL;
	case CAT6612_HDCP_STATE_AWAIT_MODE:
		return cat6612_hdcp_await_mode(hdcp, list, err);
	case CAT6612_HDCP_STATE_AWAIT_LIST:
		if (hdcp->events & CAT6612_EVENT_KSV_LIST)
			cat6612_hdcp_enter(hdcp, CAT6612_HDCP_STATE_AWAIT_READY, 0);
		return NULL;
	case CAT6612_HDCP_STATE_AWAIT_READY:
		return cat6612_hdcp_await_ready(hdcp, list, err);
	case CAT6612_HDCP_STATE_AWAIT_ENGINE:
		cat6612_hdcp_await_engine(hdcp, err);
		return NULL;
	default:
		return NULL;
	}
}

static void cat6612_hdcp_advance(struct cat6612_hdcp *hdcp, const struct cat6612_revocation *list,
				 int *err)
{
	enum cat6612_hdcp_state state = hdcp->state;
	const char *why = cat6612_hdcp_step(hdcp, list, err);

	if (*err)
		cat6612_hdcp_invalidate(hdcp);
	else if (why)
		cat6612_hdcp_fail(hdcp, why);
	else if (hdcp->state != state)
		return;
	else if (cat6612_hdcp_lasted(hdcp, cat6612_hdcp_timeouts[state].ms))
		cat6612_hdcp_fail(hdcp, cat6612_hdcp_timeouts[state].text);
	else
		hdcp->due = cat6612_in_ms(CAT6612_HDCP_POLL_MS);
}

static void cat6612_hdcp_end_backoff(struct cat6612_hdcp *hdcp)
{
	hdcp->failures = 0;
	hdcp->due = ktime_get();
}

void cat6612_hdcp_event(struct cat6612_hdcp *hdcp, u32 events)
{
	hdcp->events |= events;

	/* A change of HPD ends a receiver's session, and so does standby. */
	if (events & (CAT6612_EVENT_HPD | CAT6612_EVENT_RX_SENSE)) {
		cat6612_hdcp_invalidate(hdcp);
		hdcp->due = cat6612_in_ms(CAT6612_HDCP_BACKOFF_MS);
		if (events & CAT6612_EVENT_HPD)
			cat6612_hdcp_end_backoff(hdcp);
	} else if (events & CAT6612_EVENT_DDC_HANG && hdcp->state > CAT6612_HDCP_STATE_STALE) {
		cat6612_hdcp_fail(hdcp, cat6612_ddc_status_text(CAT6612_DDC_STATUS_HANG));
	} else if (events & CAT6612_EVENT_HDCP_FAIL && cat6612_hdcp_engine_runs(hdcp)) {
		cat6612_hdcp_fail(hdcp, hdcp->state == CAT6612_HDCP_STATE_ON ?
				  "the link check failed" :
				  "the monitor's response (R0') is wrong");
	}
}

static void cat6612_hdcp_check_engine(struct cat6612_hdcp *hdcp, int *err)
{
	struct cat6612_chip *chip = hdcp->chip;

	/* A DDC abort has reset it. */
	if (chip->resets & CAT6612_RESET_HDCP) {
		cat6612_hdcp_invalidate(hdcp);
		return;
	}

	/* It needs the master back for its link checks. */
	if (hdcp->state != CAT6612_HDCP_STATE_AWAIT_READY)
		cat6612_update(chip, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HDCP, err);

	if (hdcp->state == CAT6612_HDCP_STATE_ON && !cat6612_hdcp_authenticated(chip, err) && !*err)
		cat6612_hdcp_fail(hdcp, "the link check failed");
}

/* Without a @list this ends a session that has to end, but takes no step of a new one. */
int cat6612_hdcp_update(struct cat6612_hdcp *hdcp, const struct cat6612_revocation *list,
			ktime_t *next, int *err)
{
	if (!hdcp->wanted || hdcp->link->state != CAT6612_LINK_UP)
		return cat6612_hdcp_stop(hdcp, err);

	if (cat6612_hdcp_engine_runs(hdcp))
		cat6612_hdcp_check_engine(hdcp, err);

	if (list && !*err && cat6612_is_due(hdcp->due) &&
	    (hdcp->state == CAT6612_HDCP_STATE_OFF || cat6612_hdcp_busy(hdcp)))
		cat6612_hdcp_advance(hdcp, list, err);

	if (hdcp->state == CAT6612_HDCP_STATE_STALE)
		cat6612_hdcp_stop(hdcp, err);

	/* A failed link check may raise no event, so the status is polled. */
	*next = min(*next, hdcp->state == CAT6612_HDCP_STATE_ON ?
		    cat6612_in_ms(DRM_HDCP_CHECK_PERIOD_MS) : hdcp->due);

	return *err;
}

void cat6612_hdcp_reset(struct cat6612_hdcp *hdcp)
{
	hdcp->state = CAT6612_HDCP_STATE_OFF;
	cat6612_hdcp_end_backoff(hdcp);
}

void cat6612_hdcp_want(struct cat6612_hdcp *hdcp, bool wanted)
{
	hdcp->wanted = wanted;
	cat6612_hdcp_end_backoff(hdcp);
}
