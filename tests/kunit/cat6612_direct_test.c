// SPDX-License-Identifier: GPL-2.0
/* The direct front end: what a board with a device tree does not show. */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/property.h>

#include "cat6612/direct/mode.h"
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

	KUNIT_EXPECT_FALSE(test, cat6612_block_lists(block, c->block, &c->timing));

	memcpy(block + c->offset, c->bytes, sizeof(c->bytes));
	KUNIT_EXPECT_TRUE(test, cat6612_block_lists(block, c->block, &c->timing));

	slower.pixelclock -= slower.pixelclock / 10;
	KUNIT_EXPECT_FALSE(test, cat6612_block_lists(block, c->block, &slower));
}

/* The clock; then size, front porch, sync and back porch, of a line and of a frame. */
#define RASTER(hz, w, hf, hs, hb, h, vf, vs, vb, ...) {					\
	.pixelclock = hz, .width = w, .hfrontporch = hf, .hsync = hs, .hbackporch = hb,	\
	.height = h, .vfrontporch = vf, .vsync = vs, .vbackporch = vb, __VA_ARGS__	\
}

#define VGA		RASTER(25175000, 640, 16, 96, 48, 480, 10, 2, 33)
#define DOS		RASTER(28322000, 720, 18, 108, 54, 400, 13, 2, 34)
#define XGA		RASTER(65000000, 1024, 24, 136, 160, 768, 3, 6, 29)
#define TV_240P		RASTER(13500000, 720, 19, 62, 57, 240, 4, 3, 15)
#define ARCADE		RASTER(13500000, 720, 12, 63, 69, 240, 5, 3, 16)
#define TV_480P		RASTER(27000000, 720, 16, 62, 60, 480, 9, 6, 30)
#define TV_576P		RASTER(27000000, 720, 12, 64, 68, 576, 5, 5, 39)
#define TV_720P(...)	RASTER(74250000, 1280, 110, 40, 220, 720, 5, 5, 20, __VA_ARGS__)

#define DELAY		4
#define AUTO		HDMI_PICTURE_ASPECT_NONE
#define NARROW		HDMI_PICTURE_ASPECT_4_3
#define WIDE		HDMI_PICTURE_ASPECT_16_9

static struct cat6612_video describe(struct kunit *test, const struct v4l2_bt_timings *bt,
				     u32 divider, enum hdmi_picture_aspect aspect)
{
	const struct cat6612_input input = {
		.bt = *bt,
		.format.code = MEDIA_BUS_FMT_RGB888_1X24,
		.left = bt->hsync + bt->hbackporch + DELAY,
		.top = bt->vsync + bt->vbackporch,
		.htotal = divider ?: V4L2_DV_BT_FRAME_WIDTH(bt),
		.hsync = bt->hsync,
	};
	struct cat6612_video video = {};

	KUNIT_ASSERT_TRUE(test, cat6612_mode_describe(&input, aspect, &video));

	return video;
}

static const struct shape {
	const char *name;
	struct v4l2_bt_timings bt;
	enum hdmi_picture_aspect asked, sent;
	u8 vic;
} shapes[] = {
	{ "480p", TV_480P, AUTO, NARROW, 2 },
	{ "wide 480p", TV_480P, WIDE, WIDE, 3 },
	{ "wide 576p", TV_576P, WIDE, WIDE, 18 },
	{ "wide 240p", TV_240P, WIDE, WIDE, 9 },
	{ "VGA", VGA, AUTO, NARROW, 1 },
	{ "wide VGA has no code", VGA, WIDE, WIDE, 0 },
	{ "720p is always wide", TV_720P(), NARROW, WIDE, 4 },
	{ "XGA", XGA, AUTO, AUTO, 0 },
	{ "wide XGA", XGA, WIDE, WIDE, 0 },
	{ "an arcade raster", ARCADE, AUTO, NARROW, 0 },
};

KUNIT_ARRAY_PARAM_DESC(shape, shapes, name);

static void the_code_and_the_aspect_ratio_agree(struct kunit *test)
{
	const struct shape *c = test->param_value;
	struct cat6612_video video = describe(test, &c->bt, 0, c->asked);

	KUNIT_EXPECT_EQ(test, video.aspect, c->sent);
	KUNIT_EXPECT_EQ(test, video.vic, c->vic);
}

static void a_reduced_rate_lowers_the_clock_and_keeps_the_code(struct kunit *test)
{
	const struct v4l2_bt_timings bt = TV_720P(.flags = V4L2_DV_FL_REDUCED_FPS);
	struct cat6612_video video = describe(test, &bt, 0, AUTO);

	KUNIT_EXPECT_EQ(test, video.timing.pixelclock, 74175824);
	KUNIT_EXPECT_EQ(test, video.vic, 4);
}

static const struct divider {
	const char *name;
	struct v4l2_bt_timings bt;
	u32 divider;
	u32 khz, start, width;
} dividers[] = {
	{ "two more", XGA, 1346, 65096, 296 + DELAY, 1024 },
	{ "no front porch left", XGA, 1312, 63452, 288, 1024 },
	{ "DOS graphics for text", DOS, 800, 25175, 144 + DELAY, 640 },
	{ "twice", VGA, 1600, 50350, 288 + DELAY, 1280 },
};

KUNIT_ARRAY_PARAM_DESC(divider, dividers, name);

static void a_divider_sets_the_line(struct kunit *test)
{
	const struct divider *c = test->param_value;
	struct cat6612_video video = describe(test, &c->bt, c->divider, AUTO);

	KUNIT_EXPECT_EQ(test, video.timing.htotal, c->divider);
	KUNIT_EXPECT_EQ(test, video.timing.pixelclock / 1000, c->khz);
	KUNIT_EXPECT_EQ(test, video.timing.hstart, c->start);
	KUNIT_EXPECT_EQ(test, video.timing.hactive, c->width);
	KUNIT_EXPECT_EQ(test, video.vic, 0);
}

static struct kunit_case direct_cases[] = {
	KUNIT_CASE_SLOW(converts_with_the_digitiser_first),
	KUNIT_CASE_SLOW(converts_with_the_transmitter_first),
	KUNIT_CASE_PARAM(an_edid_lists_a_mode_at_its_own_rate_only, listing_gen_params),
	KUNIT_CASE_PARAM(the_code_and_the_aspect_ratio_agree, shape_gen_params),
	KUNIT_CASE(a_reduced_rate_lowers_the_clock_and_keeps_the_code),
	KUNIT_CASE_PARAM(a_divider_sets_the_line, divider_gen_params),
	{ }
};

static struct kunit_suite direct_suite = {
	.name = "cat6612-direct",
	.test_cases = direct_cases,
};

kunit_test_suite(direct_suite);

#endif
