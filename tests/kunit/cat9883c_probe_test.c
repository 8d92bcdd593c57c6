// SPDX-License-Identifier: GPL-2.0
/* Probe, wrong firmware, and unbinding. */

#include <linux/pm_runtime.h>
#include <linux/regulator/consumer.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "cat9883c_rig.h"

static bool powered(struct rig *rig)
{
	return rig->board->adc[0]->powered;
}

/* The board has the digitiser's supplies only at the digitiser's true address. */
static void add_stray_supplies(struct rig *rig)
{
	static const struct regulator_ops ops;
	static const struct regulator_desc desc = { .name = "stray", .ops = &ops };
	static const char * const names[] = { "vd", "vdd", "pvd" };
	struct regulator_config config = { .dev = rig->board->dev };
	struct regulator_consumer_supply *users;
	struct regulator_init_data *data;
	struct kunit *test = rig->test;

	users = kunit_kcalloc(test, ARRAY_SIZE(names), sizeof(*users), GFP_KERNEL);
	data = kunit_kzalloc(test, sizeof(*data), GFP_KERNEL);
	KUNIT_ASSERT_TRUE(test, users && data);

	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++) {
		users[i].dev_name = dev_name(&rig->client->dev);
		users[i].supply = names[i];
	}

	data->consumer_supplies = users;
	data->num_consumer_supplies = ARRAY_SIZE(names);
	config.init_data = data;
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, devm_regulator_register(config.dev, &desc, &config));
}

static void drop_supply(void *supply)
{
	regulator_disable(supply);
	regulator_put(supply);
}

/* Until the test ends. */
static void power_the_transmitter(struct rig *rig)
{
	static const char * const names[] = { "ivdd", "ovdd", "avcc", "pvcc1" };
	struct kunit *test = rig->test;

	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++) {
		struct regulator *supply = regulator_get(&rig->client->dev, names[i]);

		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, supply);
		KUNIT_ASSERT_EQ(test, regulator_enable(supply), 0);
		KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, drop_supply, supply), 0);
	}

	msleep(RIG_SETTLE_MS);
}

static const struct firmware_row {
	const char *name;
	struct rig_options options;
	const char *message;
	const char *property;
	u32 value;
	bool on_endpoint;
} firmware_rows[] = {
	{ "no endpoint", { .no_endpoint = true }, "no endpoint" },
	{ "bus width", {}, "bus-width is 12", "bus-width", 12, true },
	{ "bus type", {}, "bus-type must be parallel", "bus-type", 6, true },
	{ "clock edge", {}, "pclk-sample must be 1", "pclk-sample", 0, true },
	{ "data polarity", {}, "data-active must be 1", "data-active", 0, true },
	{ "slave mode", {}, "slave-mode is wrong", "slave-mode", 1, true },
	{ "clamp level", {}, "ite,clamp-active must", "ite,clamp-active", 2 },
	{ "coast level", {}, "ite,coast-active must", "ite,coast-active", 2 },
	{ "delay", {}, "ite,pipeline-delay must", "ite,pipeline-delay", 65 },
	{ "clock limit", {}, "ite,max-pixel-clock-hz must", "ite,max-pixel-clock-hz", 162000001 },
	{ "clock limit of a sibling", { .chip = CATSIM_AD9985_140 }, "to 140000000",
	  "ite,max-pixel-clock-hz", 150000000 },
	{ "drive strength", {}, "ite,drive-strength must", "ite,drive-strength", 3 },
	{ "drive strength of a sibling", { .chip = CATSIM_AD9883A_140 }, "no such setting",
	  "ite,drive-strength", 1 },
	{ "vsout gate alone", {}, "needs ite,hsout-gates-line", "ite,vsout-gates-frame", 1 },
	{ "no chip", { .absent = true }, "no chip answers" },
	{ "swapped addresses", { .swapped = true }, "this is a CAT6612" },
	{ "wrong compatible", { .chip = CATSIM_AD9883A_140, .name = "cat9883c" }, "an AD9883A?" },
};

KUNIT_ARRAY_PARAM_DESC(firmware, firmware_rows, name);

static void wrong_firmware_gets_one_message_and_no_write(struct kunit *test)
{
	const struct firmware_row *row = test->param_value;
	const struct property_entry wrong[] = { PROPERTY_ENTRY_U32(row->property, row->value), {} };
	struct rig *rig = rig_board(test, &row->options);
	struct kmsg_dump_iter start;

	if (row->on_endpoint)
		rig->options.endpoint = wrong;
	else if (row->property)
		rig->options.properties = wrong;

	rig_add_client(rig);
	if (row->options.absent || row->options.swapped)
		add_stray_supplies(rig);
	if (row->options.swapped)
		power_the_transmitter(rig);

	rig_logged(rig, "");
	start = rig->log;
	KUNIT_EXPECT_LT(test, rig_bind(rig), 0);
	KUNIT_EXPECT_EQ(test, rig_traffic(rig).writes, 0);
	KUNIT_EXPECT_FALSE(test, powered(rig));
	KUNIT_EXPECT_EQ(test, rig_logged(rig, row->message), 1);
	rig->log = start;
	KUNIT_EXPECT_EQ(test, rig_logged(rig, "-004c: error"), 1);

	/* Nothing but such a read can show that the compatible is wrong. */
	if (row->options.name)
		catsim_violations_take(rig->board, "adc-no-such-register");
}

/* There is no reset, so an earlier owner's values may be anywhere. */
static void probe_overwrites_what_the_chip_held(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct rig_snapshot fresh = rig_snapshot(rig);

	for (unsigned int seed = 1; seed <= 5; seed++) {
		struct rig_snapshot found;

		device_release_driver(&rig->client->dev);
		rig_fault(rig, "adc-leftover", seed);
		KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
		msleep(RIG_SETTLE_MS);

		/* The reserved bits of these two are not the driver's to set. */
		found = rig_snapshot(rig);
		fresh.format = found.format | BIT(1);
		fresh.output = found.output & ~BIT(6);
		rig_expect_snapshot(rig, &fresh);
	}
}

static void probe_survives_each_failed_transfer(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct rig_snapshot fresh = rig_snapshot(rig);
	unsigned int n;

	for (n = 1; n < 100; n++) {
		device_release_driver(&rig->client->dev);
		rig_fault(rig, "i2c-fail", n);
		if (!rig_bind(rig))
			break;

		KUNIT_EXPECT_FALSE_MSG(test, powered(rig), "transfer %u", n);
		KUNIT_ASSERT_EQ_MSG(test, rig_bind(rig), 0, "transfer %u", n);
		msleep(RIG_SETTLE_MS);
		rig_expect_snapshot(rig, &fresh);
	}

	KUNIT_EXPECT_GT(test, n, 10);
	KUNIT_EXPECT_NE_MSG(test, catsim_fault_get(rig->board, "i2c-fail"), 0,
			    "probe ignored an error");
}

static void supplies_are_off_until_a_host_comes(struct kunit *test)
{
	struct rig *rig = rig_board(test, NULL);

	rig_plug(rig, XGA);
	rig_add_client(rig);
	rig_wait_for_power_off(rig);
	catsim_bus_reset(rig->board);
	msleep(500);
	KUNIT_EXPECT_EQ(test, rig_traffic(rig).transfers, 0);

	rig_add_host(rig);
	rig_expect_mode(rig, XGA);
}

static void expect_idle(struct rig *rig)
{
	rig_wait_for_power_off(rig);
	catsim_bus_reset(rig->board);
	msleep(2000);
	KUNIT_EXPECT_EQ(rig->test, rig_traffic(rig).transfers, 0);
}

static void an_unused_chip_powers_down_with_a_host_bound(struct kunit *test)
{
	struct rig *rig = rig_new(test, &(struct rig_options) { .closed = true });

	expect_idle(rig);

	/* The first user finds the signal measured, and gets no event for it. */
	rig_plug(rig, XGA);
	rig_open(rig, true);
	KUNIT_EXPECT_EQ(test, rig_get(rig, V4L2_CID_DV_RX_POWER_PRESENT), 1);
	KUNIT_EXPECT_EQ(test, rig_events(rig, 2000), 0);
	rig_plug(rig, SXGA);
	KUNIT_EXPECT_EQ(test, rig_events(rig, RIG_SETTLE_MS), 1);

	rig_stream(rig, true);
	rig_open(rig, false);
	msleep(2000);
	KUNIT_EXPECT_TRUE(test, powered(rig));

	rig_stream(rig, false);
	expect_idle(rig);
}

static void a_host_that_does_not_report_its_users_keeps_its_events(struct kunit *test)
{
	struct rig *rig = rig_new(test, &(struct rig_options) { .closed = true });

	expect_idle(rig);
	KUNIT_EXPECT_EQ(test, rig_query(rig), -ENOLINK);
	msleep(3000);

	rig_plug(rig, XGA);
	KUNIT_EXPECT_EQ(test, rig_events(rig, RIG_SETTLE_MS), 1);
}

static void runtime_resume_returns_its_error(struct kunit *test)
{
	struct rig *rig = rig_new(test, &(struct rig_options) { .closed = true });

	rig_wait_for_power_off(rig);
	rig_fault(rig, "supply-fail", 1);
	KUNIT_EXPECT_EQ(test, pm_runtime_resume_and_get(&rig->client->dev), -EIO);
	KUNIT_EXPECT_LT(test, rig_query(rig), 0);

	rig_fault(rig, "supply-fail", 0);
	KUNIT_EXPECT_EQ(test, rig_query(rig), -ENOLINK);
}

static void unbinding_while_streaming_stops_everything(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, VGA);
	rig_stream(rig, true);
	device_release_driver(&rig->client->dev);
	catsim_bus_reset(rig->board);
	msleep(500);

	KUNIT_EXPECT_NULL(test, rig->sd);
	KUNIT_EXPECT_FALSE(test, powered(rig));
	KUNIT_EXPECT_EQ(test, rig_traffic(rig).transfers, 0);
}

static void a_host_may_leave_in_mid_stream(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct v4l2_subdev *sd = rig->sd;

	for (unsigned int stops_late = 0; stops_late < 2; stops_late++) {
		rig_stream(rig, true);
		rig_remove_host(rig);
		if (stops_late)
			KUNIT_EXPECT_EQ(test, v4l2_subdev_call(sd, video, s_stream, 0), 0);

		rig_add_host(rig);
		KUNIT_EXPECT_FALSE(test, rig_reg(rig, 0x85) & BIT(6));
	}

	KUNIT_ASSERT_EQ(test, v4l2_subdev_enable_streams(sd, 0, 1), 0);
	rig_remove_host(rig);
	rig_add_host(rig);
	KUNIT_EXPECT_EQ(test, v4l2_subdev_enable_streams(sd, 0, 1), 0);
	KUNIT_EXPECT_EQ(test, v4l2_subdev_disable_streams(sd, 0, 1), 0);

	rig_stream(rig, true);
	KUNIT_EXPECT_TRUE(test, rig_reg(rig, 0x85) & BIT(6));
}

static void shutdown_leaves_the_bus_alone(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct device *dev = &rig->client->dev;

	rig_stream(rig, true);
	dev->bus->shutdown(dev);
	catsim_bus_reset(rig->board);
	msleep(RIG_SETTLE_MS);

	KUNIT_EXPECT_EQ(test, rig_traffic(rig).transfers, 0);
	KUNIT_EXPECT_FALSE(test, rig->board->adc[0]->powered);
}

static void two_digitisers_share_a_bus(struct kunit *test)
{
	struct rig *first = rig_new(test, &(struct rig_options) { .twin = true });
	struct rig *second = rig_twin(first);

	rig_plug(first, PRESET(DMT_1024X768P70));
	rig_plug(second, PRESET(CEA_1280X720P50));
	rig_expect_mode(first, PRESET(DMT_1024X768P70));
	rig_expect_mode(second, PRESET(CEA_1280X720P50));

	rig_set_timings(second, SXGA);
	KUNIT_EXPECT_EQ(test, rig_snapshot(first).divider, 800);
	KUNIT_EXPECT_EQ(test, rig_snapshot(second).divider, 1688);

	rig_unplug(second);
	KUNIT_EXPECT_EQ(test, rig_events(first, 1000), 1);
	KUNIT_EXPECT_EQ(test, rig_events(second, 0), 2);
}

static struct kunit_case cat9883c_probe_cases[] = {
	KUNIT_CASE_PARAM(wrong_firmware_gets_one_message_and_no_write, firmware_gen_params),
	KUNIT_CASE(probe_overwrites_what_the_chip_held),
	KUNIT_CASE(probe_survives_each_failed_transfer),
	KUNIT_CASE(supplies_are_off_until_a_host_comes),
	KUNIT_CASE(an_unused_chip_powers_down_with_a_host_bound),
	KUNIT_CASE(a_host_that_does_not_report_its_users_keeps_its_events),
	KUNIT_CASE(runtime_resume_returns_its_error),
	KUNIT_CASE(unbinding_while_streaming_stops_everything),
	KUNIT_CASE(a_host_may_leave_in_mid_stream),
	KUNIT_CASE(shutdown_leaves_the_bus_alone),
	KUNIT_CASE(two_digitisers_share_a_bus),
	{}
};

static struct kunit_suite cat9883c_probe_suite = {
	.name = "cat9883c-probe",
	.test_cases = cat9883c_probe_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat9883c_probe_suite);
