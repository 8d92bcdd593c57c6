// SPDX-License-Identifier: GPL-2.0
/* The direct front end: what a board with a device tree does not show. */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/property.h>

#include "cat6612/direct/direct.h"
#include "catsim-tx.h"

#ifdef CONFIG_CAT6612_DIRECT

static const struct software_node adc_out, tx_in;

static const struct property_entry adc_out_properties[] = {
	PROPERTY_ENTRY_REF("remote-endpoint", &tx_in),
	{ }
};

static const struct property_entry tx_properties[] = {
	PROPERTY_ENTRY_BOOL("ite,direct-input"),
	{ }
};

static const struct property_entry tx_in_properties[] = {
	PROPERTY_ENTRY_REF("remote-endpoint", &adc_out),
	PROPERTY_ENTRY_BOOL("ite,no-data-enable"),
	{ }
};

static const struct software_node adc_node = { "direct-adc" };
static const struct software_node adc_port = { "port@0", &adc_node };
static const struct software_node adc_out = { "endpoint@0", &adc_port, adc_out_properties };
static const struct software_node tx_node = { "direct-tx", NULL, tx_properties };
static const struct software_node tx_port = { "port@0", &tx_node };
static const struct software_node tx_in = { "endpoint@0", &tx_port, tx_in_properties };

static const struct software_node *nodes[] = {
	&adc_node, &adc_port, &adc_out, &tx_node, &tx_port, &tx_in, NULL
};

static const struct i2c_board_info chips[] = {
	{ I2C_BOARD_INFO("cat9883c", 0x4c), .swnode = &adc_node },
	{ I2C_BOARD_INFO("cat6612", 0x4d), .swnode = &tx_node },
};

KUNIT_DEFINE_ACTION_WRAPPER(remove_nodes, software_node_unregister_node_group,
			    const struct software_node **);
KUNIT_DEFINE_ACTION_WRAPPER(remove_board, catsim_board_destroy, struct catsim_board *);

static void converts_from_software_nodes(struct kunit *test, unsigned int first_chip)
{
	static const struct catsim_config config = {
		.adc[0] = { CATSIM_CAT9883C, 0x4c }, .tx_address = 0x4d, .direct = true,
	};
	static const struct catsim_signal xga = {
		.mode = { 65000000, 1024, 1048, 1184, 1344, 768, 771, 777, 806 },
	};
	struct catsim_sink_state sink;
	struct catsim_board *board;
	struct device *dev;

	KUNIT_ASSERT_EQ(test, software_node_register_node_group(nodes), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_nodes, nodes), 0);

	dev = kunit_device_register(test, "converter");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	board = catsim_board_create(dev, &config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, board);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_board, board), 0);
	KUNIT_ASSERT_EQ(test, catsim_source_set(board, 0, &xga, NULL), 0);
	KUNIT_ASSERT_EQ(test, catsim_sink_plug_kind(board, "hdmi", CATSIM_HDCP_NONE), 0);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, i2c_new_client_device(board->adapter,
								 &chips[first_chip]));
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, i2c_new_client_device(board->adapter,
								 &chips[!first_chip]));
	msleep(2000);

	catsim_sink_state(board, &sink);
	KUNIT_EXPECT_TRUE_MSG(test, sink.picture, "%s", sink.problem);
	KUNIT_EXPECT_EQ(test, sink.mode.hdisplay, 1024);
	KUNIT_EXPECT_EQ(test, sink.mode.vdisplay, 768);
	KUNIT_EXPECT_EQ(test, catsim_violations(board), 0);
}

static void converts_with_the_digitiser_first(struct kunit *test)
{
	converts_from_software_nodes(test, 0);
}

static void converts_with_the_transmitter_first(struct kunit *test)
{
	converts_from_software_nodes(test, 1);
}

static const struct listing {
	const char *name;
	unsigned int block;
	unsigned int offset;
	u8 bytes[18];
	struct cat6612_timing timing;
} listings[] = {
	{
		"established 1024x768 at 70 Hz", 0, 36, { 0x04 },
		{ .pixelclock = 75000000, .htotal = 1328, .hactive = 1024,
		  .vtotal = 806, .vactive = 768 },
	}, {
		"standard 1280x1024 at 75 Hz", 0, 52, { 0x81, 0x8f },
		{ .pixelclock = 135000000, .htotal = 1688, .hactive = 1280,
		  .vtotal = 1066, .vactive = 1024 },
	}, {
		"detailed 720p60", 0, 108, { 0x01, 0x1d, 0x00, 0x72, 0x51, 0xd0, 0x1e, 0x20 },
		{ .pixelclock = 74250000, .htotal = 1650, .hactive = 1280,
		  .vtotal = 750, .vactive = 720 },
	}, {
		"detailed 480i in a CTA block", 1, 40,
		{ 0x8c, 0x0a, 0xa0, 0x14, 0x51, 0xf0, 0x16, 0x00, [17] = 0x98 },
		{ .pixelclock = 13500000, .htotal = 858, .hactive = 720,
		  .vtotal = 525, .vactive = 240, .interlaced = true, .repeat = true },
	},
};

KUNIT_ARRAY_PARAM_DESC(listing, listings, name);

static void an_edid_lists_a_mode_at_its_own_rate_only(struct kunit *test)
{
	const struct listing *c = test->param_value;
	u8 block[CAT6612_EDID_BLOCK] = { c->block ? 0x02 : 0x00, 0x03, 40 };
	struct cat6612_timing slower = c->timing;

	KUNIT_EXPECT_FALSE(test, cat6612_direct_block_lists(block, c->block, &c->timing));

	memcpy(block + c->offset, c->bytes, sizeof(c->bytes));
	KUNIT_EXPECT_TRUE(test, cat6612_direct_block_lists(block, c->block, &c->timing));

	slower.pixelclock -= slower.pixelclock / 10;
	KUNIT_EXPECT_FALSE(test, cat6612_direct_block_lists(block, c->block, &slower));
}

static struct kunit_case direct_cases[] = {
	KUNIT_CASE_SLOW(converts_with_the_digitiser_first),
	KUNIT_CASE_SLOW(converts_with_the_transmitter_first),
	KUNIT_CASE_PARAM(an_edid_lists_a_mode_at_its_own_rate_only, listing_gen_params),
	{ }
};

static struct kunit_suite direct_suite = {
	.name = "cat6612-direct",
	.test_cases = direct_cases,
};

kunit_test_suite(direct_suite);

#endif
