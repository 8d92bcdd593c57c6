// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's HDCP, against receivers and repeaters that work and that do not. */

#include "cat6612_test.h"

#ifdef CONFIG_CAT6612_HDCP

#define RECEIVER	CATSIM_HDCP_RECEIVER
#define REPEATER	CATSIM_HDCP_REPEATER
#define AUTH_MS		5000
#define BACKOFF_MS	20000

KUNIT_ARRAY_PARAM_DESC(wiring, rig_wirings, name);

static struct rig *start(struct kunit *test, enum rig_irq irq, const char *monitor,
			 enum catsim_hdcp hdcp)
{
	struct rig *rig = rig_start_showing(test, irq, NULL);

	rig_sink(rig, monitor, hdcp);
	rig_expect_picture(rig, &rig_720p, 3);
	KUNIT_ASSERT_TRUE(test, rig_wait(rig_status(rig)->edid_intact, RIG_SETTLE_MS));

	return rig;
}

static void expect_encrypted_within(struct rig *rig, unsigned int ms)
{
	KUNIT_ASSERT_TRUE(rig->test, rig_wait(rig_status(rig)->encrypted, ms));
	KUNIT_EXPECT_TRUE(rig->test, rig_monitor(rig)->encrypted);
	KUNIT_EXPECT_TRUE_MSG(rig->test, rig->monitor.picture, "%s", rig->monitor.problem);
}

static void expect_encrypted(struct rig *rig)
{
	expect_encrypted_within(rig, AUTH_MS);
}

static struct rig *start_encrypted(struct kunit *test, enum rig_irq irq, enum catsim_hdcp hdcp)
{
	struct rig *rig = start(test, irq, "hdmi", hdcp);

	cat6612_hdcp_request(rig->tx, true);
	expect_encrypted(rig);

	return rig;
}

static void receiver_authenticates_and_stops(struct kunit *test)
{
	struct rig *rig = start_encrypted(test, rig_irq_param(test), RECEIVER);

	msleep(100);
	catsim_bus_reset(rig->board);
	msleep(3000);
	expect_encrypted_within(rig, 0);
	/* The status is read every two seconds, in two transfers. */
	if (rig->irq != RIG_POLLED)
		KUNIT_EXPECT_LE(test, catsim_bus_count(rig->board, 0).transfers, 2);

	cat6612_hdcp_request(rig->tx, false);
	KUNIT_EXPECT_TRUE(test, rig_wait(!rig_monitor(rig)->encrypted, 100));
	rig_expect_picture(rig, &rig_720p, 3);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 0);
}

static void repeater_authenticates(struct kunit *test)
{
	static const u8 devices[] = { 1, 6 };
	struct rig *rig = start(test, rig_irq_param(test), "hdmi", REPEATER);

	rig_break(rig, "int-masked-lost", 1);
	rig_break(rig, "ddc-no-burst", 1);
	for (unsigned int i = 0; i < ARRAY_SIZE(devices); i++) {
		rig_break(rig, "hdcp-devices", devices[i]);
		cat6612_hdcp_request(rig->tx, true);
		expect_encrypted(rig);

		cat6612_hdcp_request(rig->tx, false);
		msleep(100);
	}

	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 0);
}

static void dvi_authenticates_without_packets(struct kunit *test)
{
	struct rig *rig = start(test, RIG_LEVEL_HIGH, "dvi", RECEIVER);

	cat6612_hdcp_request(rig->tx, true);
	expect_encrypted(rig);
	KUNIT_EXPECT_FALSE(test, rig->monitor.islands);
}

static const struct failure_case {
	const char *cause;
	enum catsim_hdcp hdcp;
	const char *fault;
	u32 value;
	u64 revoked;
} failure_cases[] = {
	{ "does not support HDCP", CATSIM_HDCP_NONE },
	{ "(Bksv) is invalid", RECEIVER, "hdcp-bad-bksv", 1 },
	{ "(Bksv) is revoked", RECEIVER, .revoked = CATSIM_BKSV },
	{ "(R0') is wrong", RECEIVER, "hdcp-link", 1 },
	{ "behind the repeater is revoked", REPEATER, .revoked = CATSIM_DEVICE_KSV },
	{ "V' does not match", REPEATER, "hdcp-bad-v", 1 },
	{ "too many devices", REPEATER, "hdcp-devices", 7 },
	{ "too many levels", REPEATER, "hdcp-too-deep", 1 },
	{ "the repeater", REPEATER, "hdcp-never-ready", 1 },
};

KUNIT_ARRAY_PARAM_DESC(failure, failure_cases, cause);

static void failure_logs_once_and_backs_off(struct kunit *test)
{
	const struct failure_case *c = test->param_value;
	struct rig *rig = start(test, RIG_LEVEL_HIGH, "hdmi", c->hdcp);

	if (c->fault)
		rig_break(rig, c->fault, c->value);
	rig->revoked = c->revoked;
	cat6612_hdcp_request(rig->tx, true);

	rig_wait(rig_status(rig)->encrypted || rig->tx->hdcp.failures == 3, 2 * BACKOFF_MS);
	KUNIT_EXPECT_FALSE(test, rig->status.encrypted);
	KUNIT_EXPECT_EQ(test, rig->tx->hdcp.failures, 3);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 1);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, c->cause), 1);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig_monitor(rig)->picture && !rig->monitor.encrypted,
					 BACKOFF_MS));

	if (c->hdcp == CATSIM_HDCP_NONE)
		rig_sink(rig, "hdmi", RECEIVER);
	if (c->fault)
		rig_break(rig, c->fault, 0);
	rig->revoked = 0;
	expect_encrypted_within(rig, BACKOFF_MS);
}

static void retries_become_rare(struct kunit *test)
{
	struct rig *rig = start(test, RIG_LEVEL_HIGH, "hdmi", CATSIM_HDCP_NONE);

	cat6612_hdcp_request(rig->tx, true);
	msleep(9000);
	catsim_bus_reset(rig->board);
	msleep(5000);

	KUNIT_EXPECT_EQ(test, catsim_bus_count(rig->board, 0).transfers, 0);
	KUNIT_EXPECT_TRUE(test, rig_monitor(rig)->picture);
}

static void broken_link_is_reported_and_mended(struct kunit *test)
{
	struct rig *rig = start_encrypted(test, rig_irq_param(test), RECEIVER);

	/* The chip checks every 128 frames. */
	rig_break(rig, "hdcp-link", 1);
	KUNIT_EXPECT_TRUE(test, rig_wait(!rig_status(rig)->encrypted, 2500));
	msleep(1000);

	rig_break(rig, "hdcp-link", 0);
	expect_encrypted_within(rig, BACKOFF_MS);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 1);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, "link check failed"), 1);
}

static void encryption_comes_back_by_itself(struct kunit *test)
{
	struct rig *rig = start_encrypted(test, rig_irq_param(test), RECEIVER);

	KUNIT_ASSERT_EQ(test, rig_modeset(rig, &rig_480i), 0);
	expect_encrypted(rig);

	rig_sink(rig, "hdmi", REPEATER);
	KUNIT_EXPECT_TRUE(test, rig_wait(!rig_status(rig)->encrypted, 300));
	expect_encrypted(rig);

	rig_break(rig, "ddc-hang", 1);
	rig_break(rig, "hpd-bounce", 2);
	KUNIT_EXPECT_TRUE(test, rig_wait(!rig_status(rig)->encrypted, 300));
	expect_encrypted(rig);
	KUNIT_EXPECT_EQ(test, catsim_fault_get(rig->board, "ddc-hang"), 0);

	rig_break(rig, "rxsense-dead", 1);
	KUNIT_EXPECT_TRUE(test, rig_wait(!rig_status(rig)->encrypted, 300));
	rig_break(rig, "rxsense-dead", 0);
	msleep(500);
	expect_encrypted(rig);

	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_EXPECT_FALSE(test, rig_status(rig)->encrypted);
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	expect_encrypted(rig);

	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 0);
}

static bool encrypted_after_probe(struct rig *rig)
{
	cat6612_edid_refresh(rig->tx);

	return rig_status(rig)->encrypted;
}

static void edid_reads_share_the_ddc_master(struct kunit *test)
{
	struct rig *rig = start(test, RIG_LEVEL_HIGH, "hdmi", REPEATER);

	cat6612_hdcp_request(rig->tx, true);
	KUNIT_EXPECT_TRUE(test, rig_wait(encrypted_after_probe(rig), AUTH_MS));

	for (unsigned int i = 0; i < 10; i++) {
		cat6612_edid_refresh(rig->tx);
		msleep(300);
		expect_encrypted_within(rig, 0);
	}
}

static void modeset_does_not_wait_for_a_repeater(struct kunit *test)
{
	struct rig *rig = start(test, RIG_LEVEL_HIGH, "hdmi", REPEATER);

	rig_break(rig, "hdcp-never-ready", 1);
	cat6612_hdcp_request(rig->tx, true);
	msleep(1000);

	/* It is through before that authentication has had the time to fail. */
	KUNIT_EXPECT_EQ(test, rig_modeset(rig, &rig_vga), 0);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, "HDCP failed"), 0);
	KUNIT_EXPECT_EQ(test, rig_monitor(rig)->mode.hdisplay, 640);
}

static void stop(struct rig *rig)
{
	cat6612_hdcp_request(rig->tx, false);
	msleep(100);
}

static void authenticate(struct rig *rig)
{
	cat6612_hdcp_request(rig->tx, true);
	expect_encrypted(rig);
}

static void authentication_survives_each_failed_transfer(struct kunit *test)
{
	struct rig *rig = start(test, RIG_LEVEL_HIGH, "hdmi", REPEATER);

	rig->alternate = true;
	rig_fail_each_transfer(rig, stop, authenticate, expect_encrypted);
}

static void expect_clear_picture(struct rig *rig)
{
	KUNIT_EXPECT_TRUE(rig->test, rig_wait(rig_monitor(rig)->picture && !rig->monitor.encrypted,
					      RIG_SETTLE_MS));
}

static void stopping_survives_each_failed_transfer(struct kunit *test)
{
	rig_fail_each_transfer(start(test, RIG_LEVEL_HIGH, "hdmi", RECEIVER), authenticate, stop,
			       expect_clear_picture);
}

static struct kunit_case cat6612_hdcp_cases[] = {
	KUNIT_CASE_PARAM(receiver_authenticates_and_stops, wiring_gen_params),
	KUNIT_CASE_PARAM(repeater_authenticates, wiring_gen_params),
	KUNIT_CASE(dvi_authenticates_without_packets),
	KUNIT_CASE_PARAM(failure_logs_once_and_backs_off, failure_gen_params),
	KUNIT_CASE(retries_become_rare),
	KUNIT_CASE_PARAM(broken_link_is_reported_and_mended, wiring_gen_params),
	KUNIT_CASE_PARAM(encryption_comes_back_by_itself, wiring_gen_params),
	KUNIT_CASE(edid_reads_share_the_ddc_master),
	KUNIT_CASE(modeset_does_not_wait_for_a_repeater),
	KUNIT_CASE(authentication_survives_each_failed_transfer),
	KUNIT_CASE(stopping_survives_each_failed_transfer),
	{ }
};

static struct kunit_suite cat6612_hdcp_suite = {
	.name = "cat6612-hdcp",
	.test_cases = cat6612_hdcp_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat6612_hdcp_suite);

#endif
