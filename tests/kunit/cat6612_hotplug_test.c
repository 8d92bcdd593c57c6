// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's hot-plug detection, with and without its interrupt. */

#include <linux/prandom.h>

#include "cat6612_test.h"

KUNIT_ARRAY_PARAM_DESC(wiring, rig_wirings, name);

static void returning_monitor_gets_its_picture(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");

	catsim_sink_unplug(rig->board);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig->sink_changes == 1, 500));
	KUNIT_EXPECT_FALSE(test, rig_status(rig)->connected);
	KUNIT_EXPECT_EQ(test, rig->status.edid_blocks, 0);
	KUNIT_EXPECT_EQ(test, catsim_tx_peek(rig->board, 0x61), 0x30);

	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	rig_expect_picture(rig, &rig_720p, 3);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig->sink_changes == 2, 500));
}

static void swap_between_polls_is_noticed(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");

	rig_sink(rig, "dvi", CATSIM_HDCP_NONE);
	msleep(RIG_SETTLE_MS);

	rig_expect_picture(rig, &rig_720p, 0);
	KUNIT_EXPECT_FALSE(test, rig->monitor.hdmi);
	KUNIT_EXPECT_EQ(test, rig->sink_changes, 1);
}

static void detect_sees_a_fresh_plug(struct kunit *test)
{
	struct rig *rig = rig_start(test, rig_irq_param(test), NULL);

	KUNIT_EXPECT_FALSE(test, cat6612_detect(rig->tx));
	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	KUNIT_EXPECT_TRUE(test, cat6612_detect(rig->tx));
}

static void bouncing_hpd_floods_nothing(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");

	catsim_bus_reset(rig->board);
	rig_break(rig, "hpd-bounce", 400);
	msleep(2000);

	/* About 3% of the bus */
	KUNIT_EXPECT_LE(test, catsim_bus_count(rig->board, 0).bytes, 700);

	msleep(RIG_SETTLE_MS);
	rig_expect_picture(rig, &rig_720p, 3);
	KUNIT_EXPECT_EQ(test, rig->sink_changes, 0);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 0);
}

static void stuck_interrupt_falls_back_to_polling(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	catsim_bus_reset(rig->board);
	rig_break(rig, "int-stuck", 1);
	msleep(12000);

	/* 2% of the bus */
	KUNIT_EXPECT_LE(test, catsim_bus_count(rig->board, 0).bytes, 2666);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 1);

	catsim_sink_unplug(rig->board);
	KUNIT_EXPECT_TRUE(test, rig_wait(!rig_status(rig)->connected, 500));

	rig_break(rig, "int-stuck", 0);
	msleep(5000);
	catsim_bus_reset(rig->board);
	msleep(1000);
	KUNIT_EXPECT_EQ(test, catsim_bus_count(rig->board, 0).transfers, 0);
}

static void receiver_sense_is_not_required(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), NULL);

	rig_break(rig, "rxsense-dead", 1);
	rig_break(rig, "int-masked-lost", 1);
	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	rig_expect_picture(rig, &rig_720p, 3);
	KUNIT_EXPECT_FALSE(test, rig_status(rig)->rx_sense);

	rig_break(rig, "rxsense-dead", 0);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig_status(rig)->rx_sense, 500));
}

static void forced_output_needs_no_hpd(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_LEVEL_HIGH, "dvi");

	rig_break(rig, "hpd-low", 1);
	KUNIT_ASSERT_TRUE(test, rig_wait(!rig_status(rig)->connected, 500));

	KUNIT_EXPECT_EQ(test, rig_modeset(rig, &rig_vga), 0);
	KUNIT_EXPECT_FALSE(test, rig_monitor(rig)->signal);

	cat6612_force(rig->tx, true);
	rig_expect_picture(rig, &rig_vga, 0);
}

static void unplug(struct rig *rig)
{
	catsim_sink_unplug(rig->board);
	KUNIT_ASSERT_TRUE(rig->test, rig_wait(!rig_status(rig)->connected, 500));
}

static void plug(struct rig *rig)
{
	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	rig_wait(rig_status(rig)->link == CAT6612_LINK_UP, RIG_SETTLE_MS);
}

static void expect_hdmi_picture(struct rig *rig)
{
	KUNIT_EXPECT_TRUE(rig->test, rig_wait(rig_monitor(rig)->hdmi && rig->monitor.picture,
					      2 * RIG_SETTLE_MS));
}

static void plug_survives_each_failed_transfer(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_FALLING_EDGE, "hdmi");

	rig->alternate = true;
	rig_fail_each_transfer(rig, unplug, plug, expect_hdmi_picture);
}

static void random_plugs_end_in_the_right_state(struct kunit *test)
{
	static const char * const monitors[] = { "hdmi", "hdmi-rgb", "hdmi-4-blocks", "dvi" };
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");
	struct rnd_state rnd;

	prandom_seed_state(&rnd, rig->irq);
	for (unsigned int round = 0; round < 3; round++) {
		unsigned int monitor = 0;

		for (unsigned int i = 0; i < 5; i++) {
			if (prandom_u32_state(&rnd) % 2)
				catsim_sink_unplug(rig->board);
			msleep(prandom_u32_state(&rnd) % 300);

			monitor = prandom_u32_state(&rnd) % ARRAY_SIZE(monitors);
			rig_sink(rig, monitors[monitor], CATSIM_HDCP_NONE);
			msleep(prandom_u32_state(&rnd) % 300);
		}

		msleep(RIG_SETTLE_MS);
		rig_expect_picture(rig, &rig_720p, 3);
		KUNIT_EXPECT_EQ(test, rig->monitor.hdmi, monitors[monitor][0] == 'h');
	}
}

static struct kunit_case cat6612_hotplug_cases[] = {
	KUNIT_CASE_PARAM(returning_monitor_gets_its_picture, wiring_gen_params),
	KUNIT_CASE_PARAM(swap_between_polls_is_noticed, wiring_gen_params),
	KUNIT_CASE_PARAM(detect_sees_a_fresh_plug, wiring_gen_params),
	KUNIT_CASE_PARAM(bouncing_hpd_floods_nothing, wiring_gen_params),
	KUNIT_CASE(stuck_interrupt_falls_back_to_polling),
	KUNIT_CASE_PARAM(receiver_sense_is_not_required, wiring_gen_params),
	KUNIT_CASE(forced_output_needs_no_hpd),
	KUNIT_CASE(plug_survives_each_failed_transfer),
	KUNIT_CASE_PARAM(random_plugs_end_in_the_right_state, wiring_gen_params),
	{ }
};

static struct kunit_suite cat6612_hotplug_suite = {
	.name = "cat6612-hotplug",
	.test_cases = cat6612_hotplug_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat6612_hotplug_suite);
