// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's probe, removal and power. */

#include <kunit/device.h>
#include <linux/regulator/consumer.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "cat6612_test.h"

static const struct property_entry defaults[1];

KUNIT_ARRAY_PARAM_DESC(wiring, rig_wirings, name);

static void expect_refusal(struct rig *rig, const char *cause)
{
	KUNIT_EXPECT_NULL(rig->test, rig->tx);
	KUNIT_EXPECT_EQ(rig->test, rig_warned(rig, cause), 1);
	KUNIT_EXPECT_EQ(rig->test, catsim_bus_count(rig->board, 0).writes, 0);
}

static void probe_leaves_the_output_off(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_LEVEL_HIGH, "hdmi");

	KUNIT_EXPECT_TRUE(test, rig_status(rig)->connected);
	KUNIT_EXPECT_TRUE(test, rig->status.sink.hdmi);
	KUNIT_EXPECT_EQ(test, catsim_tx_peek(rig->board, 0x04), 0x1d);
	KUNIT_EXPECT_EQ(test, catsim_tx_peek(rig->board, 0x61), 0x30);
	KUNIT_EXPECT_EQ(test, catsim_tx_bank(rig->board), 0);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 0);
	rig_expect_coherent(rig);
}

/* The board has the transmitter's supplies only for a client at its real address. */
static void supply_client_at(struct rig *rig, u16 address)
{
	static const struct regulator_ops ops;
	static const struct regulator_desc desc = { .name = "rig", .ops = &ops };
	struct device *dev = kunit_device_register(rig->test, "cat6612-supply");
	char name[I2C_NAME_SIZE];
	struct regulator_consumer_supply supplies[] = {
		{ name, "ivdd" }, { name, "ovdd" }, { name, "avcc" }, { name, "pvcc1" },
	};
	struct regulator_init_data init = {
		.num_consumer_supplies = ARRAY_SIZE(supplies),
		.consumer_supplies = supplies,
	};
	struct regulator_config config = { .dev = dev, .init_data = &init };

	snprintf(name, sizeof(name), "%d-%04x", rig->board->adapter->nr, address);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, dev);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, devm_regulator_register(dev, &desc, &config));
}

static void release_supply(void *supply)
{
	regulator_disable(supply);
	regulator_put(supply);
}

/* Powers a chip for the rest of the case, whatever its driver does. */
static void hold_supplies(struct rig *rig, u16 address, const char * const *names)
{
	struct i2c_client *chip = i2c_new_dummy_device(rig->board->adapter, address);
	struct kunit *test = rig->test;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, chip);

	for (; *names; names++) {
		struct regulator *supply = regulator_get(&chip->dev, *names);

		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, supply);
		KUNIT_EXPECT_EQ(test, regulator_enable(supply), 0);
		KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, release_supply, supply), 0);
	}

	i2c_unregister_device(chip);
}

static void swapped_strap_touches_nothing(struct kunit *test)
{
	static const char * const supplies[] = { "vd", "vdd", "pvd", NULL };
	struct rig *rig = rig_create(test, RIG_LEVEL_HIGH, "hdmi");

	/* As when both chips share their rails. */
	hold_supplies(rig, RIG_DIGITISER, supplies);

	supply_client_at(rig, RIG_DIGITISER);
	rig_probe(rig, RIG_DIGITISER, NULL, defaults);
	expect_refusal(rig, "swapped");
}

static void no_chip_is_named(struct kunit *test)
{
	struct rig *rig = rig_create(test, RIG_POLLED, "hdmi");

	supply_client_at(rig, 0x4e);
	rig_probe(rig, 0x4e, NULL, defaults);
	expect_refusal(rig, "no chip answers at 0x4e");
}

static void it66121_is_refused(struct kunit *test)
{
	struct rig *rig = rig_create(test, RIG_POLLED, "hdmi");

	rig_break(rig, "tx-id", 0x16124954);
	rig_probe(rig, RIG_ADDRESS, NULL, defaults);
	expect_refusal(rig, "not a CAT6612 (ID 54 49 12 16)");
}

static void cat6611_needs_its_own_compatible(struct kunit *test)
{
	struct rig *rig = rig_create(test, RIG_POLLED, "hdmi");

	rig_break(rig, "tx-cat6611", 1);
	rig_probe(rig, RIG_ADDRESS, NULL, defaults);
	expect_refusal(rig, "is a CAT6611, not a CAT6612; its compatible is ite,cat6611");
}

static void cat6612_needs_its_own_compatible(struct kunit *test)
{
	struct rig *rig = rig_create(test, RIG_POLLED, "hdmi");

	rig->type = "cat6611";
	rig_probe(rig, RIG_ADDRESS, NULL, defaults);
	expect_refusal(rig, "its compatible is ite,cat6612");
}

static void cat6611_has_no_mclk_for_spdif(struct kunit *test)
{
	static const struct property_entry mclk[] = { PROPERTY_ENTRY_BOOL("ite,spdif-mclk"), { } };
	struct rig *rig = rig_create(test, RIG_POLLED, "hdmi");

	rig->type = "cat6611";
	rig_break(rig, "tx-cat6611", 1);
	rig_probe(rig, RIG_ADDRESS, mclk, defaults);
	expect_refusal(rig, "cannot use ite,spdif-mclk");
}

static void any_revision_is_taken(struct kunit *test)
{
	struct rig *rig = rig_create(test, RIG_POLLED, "hdmi");

	rig_break(rig, "tx-id", 0x2611ca00);
	KUNIT_EXPECT_TRUE(test, rig_probe(rig, RIG_ADDRESS, NULL, defaults));
}

static const struct firmware_case {
	const char *cause;
	const char *number;
	u32 value;
	const char *format;
	const char *flag;
} firmware_cases[] = {
	{ "bus-width is 14", "bus-width", 14 },
	{ "bus-width must be a number", .flag = "bus-width" },
	{ "bus-type is 4", "bus-type", 4 },
	{ "pclk-sample is 2", "pclk-sample", 2 },
	{ "data-enable-active must be 1", "data-enable-active", 0 },
	{ "ite,input-format must be", .format = "yuv420" },
	{ "rgb does not fit a bus-width of 20", "bus-width", 20, "rgb" },
	{ "yuv444 does not fit a bus-width of 16", "bus-width", 16, "yuv444" },
	{ "yuv422 does not fit a bus-width of 18", "bus-width", 18, "yuv422" },
	{ "need yuv422", "bus-type", 6, "rgb" },
	{ "dual-edge", "bus-width", 12, .flag = "ite,no-data-enable" },
	{ "ite,tmds-swing-level is 4", "ite,tmds-swing-level", 4 },
};

KUNIT_ARRAY_PARAM_DESC(firmware, firmware_cases, cause);

static void wrong_firmware_is_named(struct kunit *test)
{
	const struct firmware_case *c = test->param_value;
	struct rig *rig = rig_create(test, RIG_POLLED, "hdmi");
	struct property_entry *property = rig->properties;

	if (c->number)
		*property++ = PROPERTY_ENTRY_U32(c->number, c->value);
	if (c->format)
		*property++ = PROPERTY_ENTRY_STRING("ite,input-format", c->format);
	if (c->flag)
		*property++ = PROPERTY_ENTRY_BOOL(c->flag);

	rig_probe(rig, RIG_ADDRESS, rig->properties, rig->properties);
	expect_refusal(rig, c->cause);
}

static void missing_endpoint_is_named(struct kunit *test)
{
	struct rig *rig = rig_create(test, RIG_POLLED, "hdmi");

	rig_probe(rig, RIG_ADDRESS, NULL, NULL);
	expect_refusal(rig, "port@0 has no endpoint");
}

static void swing_reaches_the_cable(struct kunit *test)
{
	static const struct property_entry device[] = {
		PROPERTY_ENTRY_U32("ite,tmds-swing-level", 2),
		{ }
	};
	struct rig *rig = rig_create(test, RIG_POLLED, "hdmi");

	KUNIT_ASSERT_TRUE(test, rig_probe(rig, RIG_ADDRESS, device, defaults));
	KUNIT_ASSERT_EQ(test, rig_modeset(rig, &rig_vga), 0);
	KUNIT_EXPECT_EQ(test, rig_monitor(rig)->swing, 2);
}

static void int_is_open_drain_on_request(struct kunit *test)
{
	static const struct property_entry device[] = {
		PROPERTY_ENTRY_BOOL("drive-open-drain"),
		{ }
	};
	struct rig *rig = rig_start(test, RIG_LEVEL_LOW, NULL);

	KUNIT_EXPECT_FALSE(test, rig_chip(rig).open_drain);
	rig_remove(rig);

	rig_break(rig, "int-shared", 1);
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, RIG_ADDRESS, device, defaults));
	KUNIT_EXPECT_TRUE(test, rig_chip(rig).open_drain);

	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig_status(rig)->connected, RIG_SETTLE_MS));
}

static void no_reset_value_is_relied_on(struct kunit *test)
{
	struct rig *rig = rig_create(test, rig_irq_param(test), "dvi");

	for (unsigned int seed = 1; seed <= 4; seed++) {
		rig_break(rig, "reset-garbage", seed);
		rig_break(rig, "soft-reset-wipes", seed & 1);
		rig_sink(rig, seed & 2 ? "dvi" : "hdmi", CATSIM_HDCP_NONE);

		KUNIT_ASSERT_TRUE(test, rig_probe(rig, RIG_ADDRESS, NULL, defaults));
		KUNIT_EXPECT_EQ(test, rig_modeset(rig, &rig_720p), 0);
		rig_expect_picture(rig, &rig_720p, 3);
		rig_expect_coherent(rig);
		rig_remove(rig);
	}
}

static void probe(struct rig *rig)
{
	rig_probe(rig, RIG_ADDRESS, NULL, defaults);
}

static void expect_probed(struct rig *rig)
{
	if (!rig->tx) {
		rig_remove(rig);
		probe(rig);
	}

	KUNIT_ASSERT_NOT_NULL(rig->test, rig->tx);
	KUNIT_EXPECT_TRUE(rig->test, rig_wait(rig_status(rig)->sink.hdmi, RIG_SETTLE_MS));
}

static void probe_survives_each_failed_transfer(struct kunit *test)
{
	struct rig *rig = rig_create(test, RIG_LEVEL_HIGH, "hdmi");

	rig->alternate = true;
	rig_fail_each_transfer(rig, rig_remove, probe, expect_probed);
}

/* With fixed supplies and no reset line, the next probe finds the chip as this one left it. */
static void failed_probe_leaves_bank_0(struct kunit *test)
{
	static const char * const supplies[] = { "ivdd", "ovdd", "avcc", "pvcc1", NULL };
	struct rig *rig = rig_create(test, RIG_POLLED, NULL);

	hold_supplies(rig, RIG_ADDRESS, supplies);

	for (unsigned int n = 1; !rig->tx && n < 100; n++) {
		rig_remove(rig);
		rig_break(rig, "i2c-fail", n);
		probe(rig);
		KUNIT_ASSERT_EQ_MSG(test, catsim_tx_bank(rig->board), 0, "transfer %u", n);
	}

	KUNIT_EXPECT_NOT_NULL(test, rig->tx);
}

static void removal_switches_the_output_off(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");

	rig_remove(rig);
	KUNIT_EXPECT_FALSE(test, rig_monitor(rig)->signal);
	KUNIT_EXPECT_EQ(test, rig->monitor.glitches, 0);
	KUNIT_EXPECT_FALSE(test, rig->board->tx->powered);
}

static void resume_notices_another_monitor(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");

	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_EXPECT_FALSE(test, rig->board->tx->powered);

	catsim_bus_reset(rig->board);
	rig_sink(rig, "dvi", CATSIM_HDCP_NONE);
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_EQ(test, catsim_bus_count(rig->board, 0).transfers, 0);

	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	rig_expect_picture(rig, &rig_720p, 0);
	KUNIT_EXPECT_FALSE(test, rig->monitor.hdmi);
	KUNIT_EXPECT_TRUE(test, rig_wait(rig->sink_changes == 1, 100));
}

static void suspend(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, rig_suspend(rig), 0);
}

static void resume(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, rig_resume(rig), 0);
}

static void expect_hdmi_picture(struct rig *rig)
{
	KUNIT_EXPECT_TRUE(rig->test, rig_wait(rig_monitor(rig)->hdmi && rig->monitor.picture,
					      2 * RIG_SETTLE_MS));
}

static void resume_survives_each_failed_transfer(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	rig->alternate = true;
	rig_fail_each_transfer(rig, suspend, resume, expect_hdmi_picture);
}

static void supplies_that_fail_on_resume_are_tried_again(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	rig_await_rate_limits();
	suspend(rig);
	rig_break(rig, "supply-fail", 1);
	resume(rig);
	msleep(500);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, "cannot program the chip"), 1);

	rig_break(rig, "supply-fail", 0);
	expect_hdmi_picture(rig);
}

static void lost_registers_are_restored(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");

	rig_break(rig, "tx-brownout", 1);

	/* An active-low INT stays quiet, so the loss shows at the next request. */
	if (rig->irq == RIG_LEVEL_LOW || rig->irq == RIG_FALLING_EDGE)
		cat6612_edid_refresh(rig->tx);

	rig_expect_picture(rig, &rig_720p, 3);
	rig_expect_coherent(rig);
}

static struct kunit_case cat6612_probe_cases[] = {
	KUNIT_CASE(probe_leaves_the_output_off),
	KUNIT_CASE(swapped_strap_touches_nothing),
	KUNIT_CASE(no_chip_is_named),
	KUNIT_CASE(it66121_is_refused),
	KUNIT_CASE(cat6611_needs_its_own_compatible),
	KUNIT_CASE(cat6612_needs_its_own_compatible),
	KUNIT_CASE(cat6611_has_no_mclk_for_spdif),
	KUNIT_CASE(any_revision_is_taken),
	KUNIT_CASE_PARAM(wrong_firmware_is_named, firmware_gen_params),
	KUNIT_CASE(missing_endpoint_is_named),
	KUNIT_CASE(swing_reaches_the_cable),
	KUNIT_CASE(int_is_open_drain_on_request),
	KUNIT_CASE_PARAM(no_reset_value_is_relied_on, wiring_gen_params),
	KUNIT_CASE(probe_survives_each_failed_transfer),
	KUNIT_CASE(failed_probe_leaves_bank_0),
	KUNIT_CASE_PARAM(removal_switches_the_output_off, wiring_gen_params),
	KUNIT_CASE_PARAM(resume_notices_another_monitor, wiring_gen_params),
	KUNIT_CASE(resume_survives_each_failed_transfer),
	KUNIT_CASE(supplies_that_fail_on_resume_are_tried_again),
	KUNIT_CASE_PARAM(lost_registers_are_restored, wiring_gen_params),
	{ }
};

static struct kunit_suite cat6612_probe_suite = {
	.name = "cat6612-probe",
	.test_cases = cat6612_probe_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat6612_probe_suite);
