// SPDX-License-Identifier: GPL-2.0
/* Reading and parsing EDIDs with the CAT6612, and each fault of its DDC master. */

#include <linux/prandom.h>

#include <drm/drm_eld.h>

#include "cat6612_test.h"

#define BLOCK	CAT6612_EDID_BLOCK

KUNIT_ARRAY_PARAM_DESC(wiring, rig_wirings, name);

static u8 *build(struct kunit *test, const char *kind)
{
	u8 *edid = kunit_kzalloc(test, CATSIM_EDID_MAX, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, edid);
	KUNIT_ASSERT_GE(test, catsim_edid_build(kind, edid), 0);

	return edid;
}

static void seal(u8 *block)
{
	block[BLOCK - 1] = 0;
	for (unsigned int i = 0; i < BLOCK - 1; i++)
		block[BLOCK - 1] -= block[i];
}

static void expect_edid(struct rig *rig, const u8 *edid, unsigned int blocks)
{
	u8 block[BLOCK];

	KUNIT_ASSERT_EQ(rig->test, rig_status(rig)->edid_blocks, blocks);
	for (unsigned int i = 0; i < blocks; i++) {
		KUNIT_ASSERT_EQ(rig->test, cat6612_edid_get(rig->tx, block, i, 1), 1);
		KUNIT_ASSERT_MEMEQ(rig->test, block, edid + i * BLOCK, BLOCK);
	}
	KUNIT_EXPECT_EQ(rig->test, cat6612_edid_get(rig->tx, block, blocks, 1), 0);
}

static void expect_kind(struct rig *rig, const char *kind, unsigned int blocks)
{
	u8 *edid = build(rig->test, kind);

	expect_edid(rig, edid, blocks);
	kunit_kfree(rig->test, edid);
}

static const struct monitor_case {
	const char *kind;
	unsigned int valid_blocks;
	bool hdmi;
	bool damaged;
} monitor_cases[] = {
	{ "hdmi", 2, true },
	{ "hdmi-3-blocks", 3, true },
	{ "hdmi-4-blocks", 4, true },
	{ "dvi", 1 },
	{ "dvi-with-cta", 2 },
	{ "bad-extension", 2, true, .damaged = true },
	{ "truncated", 1, .damaged = true },
	{ "no-edid", 0, .damaged = true },
};

KUNIT_ARRAY_PARAM_DESC(monitor, monitor_cases, kind);

static void monitor_gets_its_protocol(struct kunit *test)
{
	const struct monitor_case *c = test->param_value;
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, c->kind);
	u8 *want = build(test, c->kind), *got = build(test, "no-edid");

	KUNIT_EXPECT_TRUE(test, cat6612_detect(rig->tx));
	KUNIT_EXPECT_EQ(test, cat6612_edid_get(rig->tx, got, 0, c->valid_blocks), c->valid_blocks);
	KUNIT_EXPECT_MEMEQ(test, got, want, c->valid_blocks * BLOCK);
	rig_expect_picture(rig, &rig_720p, 3);
	KUNIT_EXPECT_EQ(test, rig->monitor.hdmi, c->hdmi);
	KUNIT_EXPECT_EQ(test, rig_status(rig)->edid_intact, !c->damaged);
}

static void longest_edid_reads_back(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_LEVEL_HIGH, NULL);
	u8 *edid = build(test, "hdmi");

	edid[126] = 255;
	seal(edid);
	for (unsigned int i = 2; i < 256; i++) {
		memset(edid + i * BLOCK, i, BLOCK);
		seal(edid + i * BLOCK);
	}

	catsim_sink_plug(rig->board, edid, 256 * BLOCK, CATSIM_HDCP_NONE);
	KUNIT_ASSERT_TRUE(test, cat6612_detect(rig->tx));
	expect_edid(rig, edid, 256);
}

static void hdmi_21_block_count_is_followed(struct kunit *test)
{
	static const u8 cta[] = { 0x02, 0x03, 0x07, 0x00, 0xe2, 0x78, 0x03 };
	struct rig *rig = rig_start(test, RIG_LEVEL_HIGH, NULL);
	u8 *edid = build(test, "hdmi-4-blocks");

	edid[126] = 1;
	seal(edid);
	memcpy_and_pad(edid + BLOCK, BLOCK, cta, sizeof(cta), 0);
	seal(edid + BLOCK);

	catsim_sink_plug(rig->board, edid, 4 * BLOCK, CATSIM_HDCP_NONE);
	KUNIT_ASSERT_TRUE(test, cat6612_detect(rig->tx));
	expect_edid(rig, edid, 4);
}

static void read_takes_36_transfers_and_410_bytes(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_LEVEL_HIGH, "hdmi");

	for (unsigned int paced = 0; paced < 2; paced++) {
		catsim_bus_pace(rig->board, paced);
		rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);

		/* The read follows the debounce time, and a status poll of 14 bytes. */
		msleep(50);
		catsim_bus_reset(rig->board);
		msleep(400);

		KUNIT_EXPECT_LE(test, catsim_bus_count(rig->board, 0).transfers, 36);
		KUNIT_EXPECT_LE(test, catsim_bus_count(rig->board, 0).bytes, 410 + 14);
		KUNIT_EXPECT_GT(test, catsim_bus_count(rig->board, 0).bytes, 256);
	}
}

/* The calls are those that the bridge connector makes. */
static void probe_takes_16_transfers(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");

	catsim_bus_reset(rig->board);
	KUNIT_EXPECT_TRUE(test, cat6612_detect(rig->tx));
	KUNIT_EXPECT_TRUE(test, cat6612_detect(rig->tx));
	cat6612_edid_refresh(rig->tx);
	KUNIT_EXPECT_LE(test, catsim_bus_count(rig->board, 0).transfers, 16);
}

static void probe_notices_another_monitor_without_hpd(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_LEVEL_HIGH, "hdmi");
	u8 *edid = build(test, "hdmi");

	rig_break(rig, "hpd-open", 1);
	rig_break(rig, "rxsense-dead", 1);
	cat6612_force(rig->tx, true);
	msleep(300);

	/* Another serial number */
	edid[12]++;
	seal(edid);
	catsim_sink_plug(rig->board, edid, 2 * BLOCK, CATSIM_HDCP_NONE);
	msleep(300);
	expect_kind(rig, "hdmi", 2);

	cat6612_edid_refresh(rig->tx);
	expect_edid(rig, edid, 2);
}

static void forced_output_follows_a_swap_without_hpd(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	cat6612_force(rig->tx, true);
	rig_break(rig, "hpd-open", 1);
	msleep(300);

	rig_sink(rig, "dvi", CATSIM_HDCP_NONE);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig_monitor(rig)->picture && !rig->monitor.hdmi,
					 RIG_SETTLE_MS));
}

static bool edid_is_settled(struct rig *rig)
{
	guard(mutex)(&rig->tx->lock);

	return rig->tx->hotplug.state == CAT6612_HOTPLUG_IDLE;
}

/* Returns when the driver has tried to read the EDID again. The chip has to be polled. */
static void pulse_hpd(struct rig *rig)
{
	rig_break(rig, "hpd-glitch", 1);
	usleep_range(100, 200);
	cat6612_detect(rig->tx);
}

static const struct fault_case {
	const char *fault;
	const char *cause;
} fault_cases[] = {
	{ "ddc-nack", "does not acknowledge" },
	{ "ddc-hang", "DDC bus" },
	{ "ddc-arbitration", "held by another device" },
	{ "ddc-fifo-error", "FIFO lost data" },
	{ "ddc-corrupt", "base block is damaged" },
};

KUNIT_ARRAY_PARAM_DESC(fault, fault_cases, fault);

static void passing_fault_is_ridden_out(struct kunit *test)
{
	const struct fault_case *c = test->param_value;
	struct rig *rig = rig_start(test, RIG_POLLED, "hdmi");

	for (unsigned int chunk = 0; chunk < 8; chunk++) {
		rig_break(rig, "ddc-skip", chunk);
		rig_break(rig, c->fault, 1);

		if (chunk % 2) {
			catsim_sink_unplug(rig->board);
			KUNIT_ASSERT_FALSE(test, cat6612_detect(rig->tx));
			rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
			KUNIT_ASSERT_TRUE(test, cat6612_detect(rig->tx));
		} else {
			pulse_hpd(rig);
		}

		expect_kind(rig, "hdmi", 2);
		KUNIT_EXPECT_TRUE(test, rig_wait(edid_is_settled(rig), RIG_SETTLE_MS));
		KUNIT_EXPECT_EQ(test, catsim_fault_get(rig->board, c->fault), 0);
		expect_kind(rig, "hdmi", 2);
	}
}

/* The fault flips bit 2 of byte 16 in each read of 32, so these two errors cancel. */
static void noise_that_keeps_the_checksum_is_corrected(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_LEVEL_HIGH, NULL);
	u8 *edid = build(test, "hdmi");

	edid[16] = ~edid[48] & BIT(2);
	seal(edid);
	rig_break(rig, "ddc-corrupt", 2);
	catsim_sink_plug(rig->board, edid, 2 * BLOCK, CATSIM_HDCP_NONE);

	KUNIT_ASSERT_TRUE(test, rig_wait(rig_status(rig)->edid_intact, RIG_SETTLE_MS));
	expect_edid(rig, edid, 2);
}

/* The same errors in each read cancel in the base block, and show in the extension. */
static void steady_noise_is_not_another_monitor(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_POLLED, NULL);
	u8 *edid = build(test, "hdmi");

	for (unsigned int chunk = 0; chunk < 8; chunk++)
		edid[32 * chunk + 16] &= ~BIT(2);
	edid[16] |= BIT(2);
	edid[48] |= BIT(2);
	seal(edid);
	seal(edid + BLOCK);
	catsim_sink_plug(rig->board, edid, 2 * BLOCK, CATSIM_HDCP_NONE);
	KUNIT_ASSERT_TRUE(test, rig_wait(rig_status(rig)->edid_intact, RIG_SETTLE_MS));

	rig_break(rig, "ddc-corrupt", 100000);
	pulse_hpd(rig);
	msleep(8000);
	expect_edid(rig, edid, 2);
}

static void lost_extension_is_worse_than_a_stale_checksum(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_POLLED, "bad-extension");
	u8 *edid = build(test, "bad-extension");

	KUNIT_ASSERT_TRUE(test, cat6612_detect(rig->tx));
	catsim_sink_plug(rig->board, edid, BLOCK, CATSIM_HDCP_NONE);
	msleep(8000);
	expect_edid(rig, edid, 2);
}

/* A switch edits the CTA block, leaves its checksum, and pulses HPD. */
static void edit_with_a_stale_checksum_is_taken_in_the_end(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_POLLED, "hdmi");
	u8 *edid = build(test, "hdmi");

	edid[BLOCK + 3] ^= BIT(5);
	catsim_sink_plug(rig->board, edid, 2 * BLOCK, CATSIM_HDCP_NONE);
	msleep(RIG_SETTLE_MS);
	expect_kind(rig, "hdmi", 2);

	KUNIT_EXPECT_TRUE(test, rig_wait(edid_is_settled(rig), 8000));
	expect_edid(rig, edid, 2);
}

/* A TV holds HPD low while it changes inputs. Its DDC port then refuses @reads. */
static void pulse_hpd_for_long(struct rig *rig, unsigned int reads)
{
	rig_break(rig, "hpd-low", 1);
	KUNIT_ASSERT_TRUE(rig->test, rig_wait(!rig_status(rig)->connected, RIG_SETTLE_MS));
	KUNIT_EXPECT_EQ(rig->test, rig->status.edid_blocks, 0);
	KUNIT_EXPECT_FALSE(rig->test, rig->status.edid_intact);

	rig_break(rig, "ddc-nack", reads);
	rig_break(rig, "hpd-low", 0);
	KUNIT_ASSERT_TRUE(rig->test, rig_wait(rig_monitor(rig)->picture, RIG_SETTLE_MS));
}

static void long_hpd_pulse_keeps_hdmi_while_ddc_wakes(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");

	pulse_hpd_for_long(rig, 6);
	KUNIT_EXPECT_FALSE(test, rig_wait(!rig_monitor(rig)->hdmi, 4000));
	KUNIT_EXPECT_TRUE(test, rig_wait(rig_status(rig)->edid_intact, RIG_SETTLE_MS));

	/* A switch may have changed to a monitor without an EDID. */
	pulse_hpd_for_long(rig, 100000);
	KUNIT_EXPECT_TRUE(test, rig_wait(!rig_status(rig)->edid_blocks, 5000));
}

static void cable_pulled_while_hpd_is_low_drops_the_edid(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	rig_break(rig, "hpd-low", 1);
	KUNIT_ASSERT_TRUE(test, rig_wait(!rig_status(rig)->connected, RIG_SETTLE_MS));
	rig_sink(rig, "no-edid", CATSIM_HDCP_NONE);
	rig_break(rig, "hpd-low", 0);

	KUNIT_ASSERT_TRUE(test, cat6612_detect(rig->tx));
	KUNIT_EXPECT_EQ(test, rig_status(rig)->edid_blocks, 0);
}

static void probes_do_not_use_up_the_retries(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	rig_break(rig, "ddc-nack", 100000);
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);

	for (unsigned int i = 0; i < 10; i++)
		cat6612_edid_refresh(rig->tx);
	KUNIT_EXPECT_EQ(test, rig_status(rig)->edid_blocks, 2);

	rig_break(rig, "ddc-nack", 0);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig_status(rig)->edid_intact, RIG_SETTLE_MS));
}

static void lasting_fault_gives_dvi_and_one_line(struct kunit *test)
{
	const struct fault_case *c = test->param_value;
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, NULL);

	rig_await_rate_limits();
	rig_break(rig, c->fault, 100000);
	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	KUNIT_ASSERT_TRUE(test, rig_wait(rig->tx->hotplug.failures >= 7, 10000));

	KUNIT_EXPECT_EQ(test, rig_status(rig)->edid_blocks, 0);
	rig_expect_picture(rig, &rig_720p, 0);
	KUNIT_EXPECT_FALSE(test, rig->monitor.hdmi);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 1);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, c->cause), 1);

	rig_break(rig, c->fault, 0);
	cat6612_edid_refresh(rig->tx);
	KUNIT_EXPECT_TRUE(test, rig_monitor(rig)->hdmi);
}

static void silence_in_mid_read_gives_no_half_edid(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_POLLED, "hdmi");

	for (unsigned int chunk = 0; chunk < 8; chunk++) {
		rig_break(rig, "ddc-skip", chunk);
		rig_break(rig, "ddc-nack", 100000);

		pulse_hpd(rig);
		KUNIT_EXPECT_FALSE(test, edid_is_settled(rig));
		expect_kind(rig, "hdmi", 2);
	}
}

static void unplug_in_mid_read_gives_no_edid(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_LEVEL_HIGH, NULL);

	for (unsigned int chunk = 0; chunk < 8; chunk++) {
		rig_break(rig, "ddc-skip", chunk);
		rig_break(rig, "ddc-unplug", 1);
		rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
		msleep(600);

		KUNIT_EXPECT_FALSE(test, rig_monitor(rig)->plugged);
		KUNIT_EXPECT_FALSE(test, rig_status(rig)->connected);
		KUNIT_EXPECT_EQ(test, rig->status.edid_blocks, 0);
	}

	KUNIT_EXPECT_EQ(test, rig->sink_changes, 0);
}

static const struct quirk_case {
	const char *fault;
	u32 value;
} quirk_cases[] = {
	{ "ddc-no-burst", 1 },
	{ "ddc-stuck", 1 },
	{ "ddc-slow", 1000 },
};

KUNIT_ARRAY_PARAM_DESC(quirk, quirk_cases, fault);

static void awkward_bus_still_gives_the_edid(struct kunit *test)
{
	const struct quirk_case *c = test->param_value;
	struct rig *rig = rig_start(test, RIG_LEVEL_HIGH, NULL);

	rig_sink(rig, "hdmi-4-blocks", CATSIM_HDCP_NONE);
	rig_break(rig, c->fault, c->value);

	KUNIT_ASSERT_TRUE(test, cat6612_detect(rig->tx));
	expect_kind(rig, "hdmi-4-blocks", 4);
}

static void late_edid_is_picked_up(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, NULL);

	rig_break(rig, "ddc-nack", 100000);
	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	msleep(1500);
	rig_break(rig, "ddc-nack", 0);

	KUNIT_EXPECT_TRUE(test, rig_wait(rig_monitor(rig)->hdmi, 2 * RIG_SETTLE_MS));
}

static void retries_become_rare_but_never_end(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, NULL);
	u32 before;

	rig_break(rig, "ddc-nack", 100000);
	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	msleep(30000);
	before = catsim_fault_get(rig->board, "ddc-nack");
	msleep(30000);
	KUNIT_EXPECT_LE(test, before - catsim_fault_get(rig->board, "ddc-nack"), 5);

	rig_break(rig, "ddc-nack", 0);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig_monitor(rig)->hdmi, 8000));
}

static void noise_never_costs_the_edid(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");
	struct rnd_state rnd;

	KUNIT_ASSERT_EQ(test, rig_play(rig, 48000, 16), 0);
	prandom_seed_state(&rnd, 15 + rig->irq);
	rig_break(rig, "ddc-noise-seed", rig->irq);

	for (unsigned int step = 0; step < 150; step++) {
		u32 r = prandom_u32_state(&rnd), amount = r >> 8;

		if (r % 8 == 0)
			rig_break(rig, "hpd-glitch", 1 + amount % 50000);
		else if (r % 8 == 1)
			rig_break(rig, "ddc-hpd-glitch", 1);
		else if (r % 8 == 2)
			rig_break(rig, "ddc-noise", amount % 5 * 15);
		else if (r % 8 == 3)
			cat6612_hdcp_request(rig->tx, amount % 4);
		else if (cat6612_detect(rig->tx))
			cat6612_edid_refresh(rig->tx);

		msleep(prandom_u32_state(&rnd) % 300);
		KUNIT_ASSERT_TRUE_MSG(test, rig_monitor(rig)->hdmi, "step %u", step);
	}

	rig_break(rig, "ddc-noise", 0);
	cat6612_hdcp_request(rig->tx, true);
	if (IS_ENABLED(CONFIG_CAT6612_HDCP))
		KUNIT_EXPECT_TRUE(test, rig_wait(rig_status(rig)->encrypted, 20000));
	rig_expect_sound(rig, 48000, 16);
	expect_kind(rig, "hdmi", 2);
	KUNIT_EXPECT_EQ(test, rig->sink_changes, 0);
}

static void expect_retry_to_work(struct rig *rig)
{
	expect_kind(rig, "hdmi", 2);
	KUNIT_EXPECT_TRUE(rig->test, rig_wait(edid_is_settled(rig), RIG_SETTLE_MS));
	cat6612_edid_refresh(rig->tx);
	expect_kind(rig, "hdmi", 2);
}

static void refresh(struct rig *rig)
{
	cat6612_edid_refresh(rig->tx);
}

static void read_survives_each_failed_transfer(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_POLLED, "hdmi");

	rig_fail_each_transfer(rig, NULL, refresh, expect_retry_to_work);
	rig_fail_each_transfer(rig, NULL, pulse_hpd, expect_retry_to_work);
}

static void override_rules_the_link(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	KUNIT_ASSERT_EQ(test, cat6612_edid_override(rig->tx, build(test, "dvi"), 1), 0);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig_monitor(rig)->picture && !rig->monitor.hdmi,
					 RIG_SETTLE_MS));

	KUNIT_ASSERT_EQ(test, cat6612_edid_override(rig->tx, NULL, 0), 0);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig_monitor(rig)->hdmi, RIG_SETTLE_MS));
}

static void cta_block_gives_sink_and_eld(struct kunit *test)
{
	static const u8 name[18] = "\0\0\0\xfc\0TV 1\n        ";
	static const u8 cta[] = {
		0x02, 0x03, 33, 0x50,
		0x43, 0x90, 0x04, 0xc1,
		0x26, 0x09, 0x7f, 0x07, 0x15, 0x07, 0x50,
		0x83, 0x0f, 0x00, 0x00,
		0x6a, 0x03, 0x0c, 0x00, 0x10, 0x00, 0x80, 0x00, 0x80, 0x15, 0x06,
		0xe2, 0x00, 0x40,
	};
	static const u8 want[CAT6612_ELD_SIZE] = {
		0x10, 0x00, 7, 0x00, 0x64, 0x22, 15, 0x0f, [16] = 1, 2, 3, 4,
		'T', 'V', ' ', '1', 0x09, 0x7f, 0x07, 0x15, 0x07, 0x50,
	};
	struct cat6612_edid edid = { kunit_kzalloc(test, 2 * BLOCK, GFP_KERNEL), 2 };
	struct cat6612_sink sink;

	KUNIT_ASSERT_NOT_NULL(test, edid.data);
	memcpy(edid.data + 8, "\1\2\3\4", 4);
	memcpy(edid.data + 90, name, sizeof(name));
	memcpy(edid.data + BLOCK, cta, sizeof(cta));
	seal(edid.data + BLOCK);

	cat6612_cta_parse(&edid, &sink);

	KUNIT_EXPECT_TRUE(test, sink.hdmi && sink.audio && sink.rgb_range_selectable);
	KUNIT_EXPECT_EQ(test, sink.formats, BIT(HDMI_COLORSPACE_YUV422));
	KUNIT_EXPECT_TRUE(test, test_bit(16, sink.vics) && test_bit(4, sink.vics) &&
			  test_bit(193, sink.vics));
	KUNIT_EXPECT_EQ(test, bitmap_weight(sink.vics, 256), 3);
	KUNIT_EXPECT_MEMEQ(test, sink.eld, want, sizeof(want));
}

/* Sealed after the damage, so that it reaches the parser; KASAN guards the buffer's end. */
static void random_edids_parse_within_bounds(struct kunit *test)
{
	struct cat6612_edid edid = { kunit_kmalloc(test, 4 * BLOCK, GFP_KERNEL), 4 };
	u8 *good = build(test, "hdmi");
	struct cat6612_sink sink;
	unsigned int hdmi = 0;
	struct rnd_state rnd;

	KUNIT_ASSERT_NOT_NULL(test, edid.data);
	prandom_seed_state(&rnd, 861);

	for (unsigned int i = 0; i < 3000; i++) {
		for (unsigned int b = 0; b < edid.blocks; b++) {
			u8 *block = memcpy(edid.data + b * BLOCK, good + !!b * BLOCK, BLOCK);

			for (unsigned int n = prandom_u32_state(&rnd) % 24; n; n--)
				block[prandom_u32_state(&rnd) % BLOCK] = prandom_u32_state(&rnd);
			seal(block);
		}

		cat6612_cta_parse(&edid, &sink);

		hdmi += sink.hdmi;
		KUNIT_ASSERT_TRUE(test, sink.hdmi || !(sink.audio || sink.formats));
		KUNIT_ASSERT_LE(test, drm_eld_size(sink.eld), CAT6612_ELD_SIZE);
		KUNIT_ASSERT_LE(test, drm_eld_mnl(sink.eld), 13);
	}

	KUNIT_EXPECT_TRUE(test, hdmi > 100 && hdmi < 3000);
}

static void random_edids_give_a_signal(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, NULL);
	u8 *edid = build(test, "hdmi");
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 128);
	for (unsigned int i = 0; i < 16; i++) {
		unsigned int blocks = 1 + prandom_u32_state(&rnd) % 4;

		prandom_bytes_state(&rnd, edid + 8, blocks * BLOCK - 8);
		edid[126] %= 6;
		for (unsigned int b = 0; b < blocks; b++)
			if (prandom_u32_state(&rnd) % 4)
				seal(edid + b * BLOCK);

		catsim_sink_unplug(rig->board);
		msleep(300);
		catsim_sink_plug(rig->board, edid, blocks * BLOCK, CATSIM_HDCP_NONE);
		KUNIT_EXPECT_TRUE(test, rig_wait(rig_monitor(rig)->signal, 2 * RIG_SETTLE_MS));
	}
}

static struct kunit_case cat6612_edid_cases[] = {
	KUNIT_CASE_PARAM(monitor_gets_its_protocol, monitor_gen_params),
	KUNIT_CASE(longest_edid_reads_back),
	KUNIT_CASE(hdmi_21_block_count_is_followed),
	KUNIT_CASE(read_takes_36_transfers_and_410_bytes),
	KUNIT_CASE_PARAM(probe_takes_16_transfers, wiring_gen_params),
	KUNIT_CASE(probe_notices_another_monitor_without_hpd),
	KUNIT_CASE(forced_output_follows_a_swap_without_hpd),
	KUNIT_CASE_PARAM(passing_fault_is_ridden_out, fault_gen_params),
	KUNIT_CASE(noise_that_keeps_the_checksum_is_corrected),
	KUNIT_CASE(steady_noise_is_not_another_monitor),
	KUNIT_CASE(lost_extension_is_worse_than_a_stale_checksum),
	KUNIT_CASE(edit_with_a_stale_checksum_is_taken_in_the_end),
	KUNIT_CASE_PARAM(long_hpd_pulse_keeps_hdmi_while_ddc_wakes, wiring_gen_params),
	KUNIT_CASE(cable_pulled_while_hpd_is_low_drops_the_edid),
	KUNIT_CASE(probes_do_not_use_up_the_retries),
	KUNIT_CASE_PARAM(lasting_fault_gives_dvi_and_one_line, fault_gen_params),
	KUNIT_CASE(silence_in_mid_read_gives_no_half_edid),
	KUNIT_CASE(unplug_in_mid_read_gives_no_edid),
	KUNIT_CASE_PARAM(awkward_bus_still_gives_the_edid, quirk_gen_params),
	KUNIT_CASE(late_edid_is_picked_up),
	KUNIT_CASE(retries_become_rare_but_never_end),
	KUNIT_CASE_PARAM(noise_never_costs_the_edid, wiring_gen_params),
	KUNIT_CASE(read_survives_each_failed_transfer),
	KUNIT_CASE(override_rules_the_link),
	KUNIT_CASE(cta_block_gives_sink_and_eld),
	KUNIT_CASE(random_edids_parse_within_bounds),
	KUNIT_CASE(random_edids_give_a_signal),
	{ }
};

static struct kunit_suite cat6612_edid_suite = {
	.name = "cat6612-edid",
	.test_cases = cat6612_edid_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat6612_edid_suite);
