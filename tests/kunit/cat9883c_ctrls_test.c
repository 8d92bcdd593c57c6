// SPDX-License-Identifier: GPL-2.0
/* Controls, and the register bits that the datasheets give for them. */

#include "cat9883c_rig.h"

static const struct ctrl_row {
	const char *name;
	u32 automatic;
	u32 id;
	s32 value;
	u8 reg;
	u8 mask;
	u8 bits;
} ctrl_rows[] = {
	{ "brightness", 0, V4L2_CID_BRIGHTNESS, 10, 0x0c, 0xfe, (64 - 10) << 1 },
	{ "contrast", 0, V4L2_CID_CONTRAST, 128 + 20, 0x09, 0xff, 0x66 - 20 },
	{ "red_gain", 0, CID(RED_GAIN), 255, 0x08, 0xff, 0 },
	{ "green_gain", 0, CID(GREEN_GAIN), 0, 0x09, 0xff, 255 },
	{ "blue_gain", 0, CID(BLUE_GAIN), 200, 0x0a, 0xff, 55 },
	{ "red_offset", 0, CID(RED_OFFSET), 63, 0x0b, 0xfe, 1 << 1 },
	{ "green_offset", 0, CID(GREEN_OFFSET), -63, 0x0c, 0xfe, 127 << 1 },
	{ "blue_offset", 0, CID(BLUE_OFFSET), 1, 0x0d, 0xfe, 63 << 1 },
	{ "sampling_phase", 0, CID(SAMPLING_PHASE), 31, 0x04, 0xf8, 0xf8 },
	{ "pll_divider", CID(PLL_AUTO), CID(PLL_DIVIDER), 0x385, 0x02, 0xf0, 0x40 },
	{ "pll_vco_range", CID(PLL_AUTO), CID(PLL_VCO_RANGE), 1, 0x03, 0xc0, 0x40 },
	{ "pll_charge_pump", CID(PLL_AUTO), CID(PLL_CHARGE_PUMP), 3, 0x03, 0x38, 0x18 },
	{ "clamp_placement", CID(CLAMP_AUTO), CID(CLAMP_PLACEMENT), 9, 0x05, 0xff, 9 },
	{ "clamp_duration", CID(CLAMP_AUTO), CID(CLAMP_DURATION), 20, 0x06, 0xff, 20 },
	{ "pre_coast", CID(COAST_AUTO), CID(PRE_COAST), 6, 0x12, 0xff, 6 },
	{ "post_coast", CID(COAST_AUTO), CID(POST_COAST), 7, 0x13, 0xff, 7 },
	{ "separator", CID(SEPARATOR_AUTO), CID(SEPARATOR_THRESHOLD), 25, 0x11, 0xff, 25 },
	{ "hsout_width", CID(HSOUT_AUTO), CID(HSOUT_WIDTH), 240, 0x07, 0xff, 240 },
	{ "sog_threshold", 0, CID(SOG_THRESHOLD), 100, 0x10, 0xf8, 23 << 3 },
	{ "separate sync", 0, CID(SYNC_SOURCE), V4L2_CAT9883C_SYNC_SEPARATE, 0x0e, 0x1b, 0x12 },
	{ "composite sync", 0, CID(SYNC_SOURCE), V4L2_CAT9883C_SYNC_COMPOSITE, 0x0e, 0x1b, 0x13 },
	{ "sync on green", 0, CID(SYNC_SOURCE), V4L2_CAT9883C_SYNC_GREEN, 0x0e, 0x1b, 0x1b },
	{ "ypbpr", 0, CID(INPUT_ENCODING), V4L2_CAT9883C_ENCODING_YPBPR, 0x10, 0x07, 0x05 },
	{ "offset calibration", 0, CID(CALIBRATION), 1, 0x84, 0xff, 0x07 },
	{ "white balance", 0, CID(CALIBRATION), 2, 0x84, 0xff, 0x0b },
	{ "agc", 0, CID(CALIBRATION), 3, 0x84, 0xff, 0x0f },
};

KUNIT_ARRAY_PARAM_DESC(ctrl, ctrl_rows, name);

static void control_takes_one_transfer_and_lasts(struct kunit *test)
{
	const struct ctrl_row *row = test->param_value;
	struct rig *rig = rig_new(test, NULL);

	if (row->automatic)
		rig_set(rig, row->automatic, 0);

	rig_quiet(rig);
	rig_set(rig, row->id, row->value);
	KUNIT_EXPECT_EQ(test, rig_traffic(rig).transfers, 1);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, row->reg) & row->mask, row->bits);

	rig_set_timings(rig, SXGA);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, row->reg) & row->mask, row->bits);

	/* Without a host the supplies go off. */
	rig_remove_host(rig);
	rig_wait_for_power_off(rig);
	rig_add_host(rig);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, row->reg) & row->mask, row->bits);
	KUNIT_EXPECT_EQ(test, rig_get(rig, row->id), row->value);
}

static void defaults_suit_standard_video(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	for (unsigned int channel = 0; channel < 3; channel++) {
		KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x08 + channel), 0x66);
		KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x0b + channel), 0x80);
	}

	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x04), 16 << 3);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x10), 18 << 3);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x84), 0x03);
}

static void brightness_moves_only_luma_of_ypbpr(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_set(rig, V4L2_CID_BRIGHTNESS, 20);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x0b), 44 << 1);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x0d), 44 << 1);

	rig_set(rig, CID(INPUT_ENCODING), V4L2_CAT9883C_ENCODING_YPBPR);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x0b), 64 << 1);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x0c), 44 << 1);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x0d), 64 << 1);
}

static void sums_of_controls_saturate(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_set(rig, CID(RED_GAIN), 250);
	rig_set(rig, V4L2_CID_CONTRAST, 255);
	rig_set(rig, CID(RED_OFFSET), -60);
	rig_set(rig, V4L2_CID_BRIGHTNESS, -60);

	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x08), 0);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x0b), 127 << 1);
}

static void manual_mode_starts_from_the_automatic_values(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct rig_snapshot before;

	rig_set_timings(rig, SXGA);
	before = rig_snapshot(rig);
	rig_set(rig, CID(PLL_AUTO), 0);
	rig_set(rig, CID(CLAMP_AUTO), 0);
	rig_expect_snapshot(rig, &before);

	rig_set_timings(rig, XGA);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(PLL_DIVIDER)), 1688);

	rig_set(rig, CID(PLL_AUTO), 1);
	KUNIT_EXPECT_EQ(test, catsim_adc_divider(rig->board, 0), 1344);
}

static void vendor_calibration_is_two_writes(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_quiet(rig);
	rig_set(rig, CID(CALIBRATION), V4L2_CAT9883C_CALIBRATION_VENDOR);

	KUNIT_EXPECT_EQ(test, rig_traffic(rig).writes, 2);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x84), 0x0c);
}

/* A write behind the driver's back shows whether it writes the register again. */
static void calibration_is_repeated_once_the_picture_is_right(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_set(rig, CID(CALIBRATION), V4L2_CAT9883C_CALIBRATION_OFFSET);
	KUNIT_ASSERT_EQ(test, i2c_smbus_write_byte_data(rig->client, 0x84, 0x03), 0);
	rig_plug(rig, XGA);
	msleep(2 * RIG_SETTLE_MS);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x84), 0x03);

	rig_set_timings(rig, XGA);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x84), 0x03);
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x84), 0x07);

	KUNIT_ASSERT_EQ(test, i2c_smbus_write_byte_data(rig->client, 0x84, 0x03), 0);
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x84), 0x03);
}

static void calibration_is_repeated_despite_counted_equalising_pulses(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_fault(rig, "count-equalising", 9);
	rig_set(rig, CID(CALIBRATION), V4L2_CAT9883C_CALIBRATION_OFFSET);
	KUNIT_ASSERT_EQ(test, i2c_smbus_write_byte_data(rig->client, 0x84, 0x03), 0);
	rig_set_timings(rig, PRESET(CEA_720X480I59_94));
	rig_send(rig, PRESET(CEA_720X480I59_94), CATSIM_SYNC_GREEN, true);
	msleep(2 * RIG_SETTLE_MS);

	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x84), 0x07);
}

static void ad9883a_has_no_calibration(struct kunit *test)
{
	struct rig *rig = rig_new(test, &(struct rig_options) { .chip = CATSIM_AD9883A_140 });

	KUNIT_EXPECT_NULL(test, v4l2_ctrl_find(rig->sd->ctrl_handler, CID(CALIBRATION)));
}

/* Small writes of what changed must add up to what a start from scratch writes. */
static void random_controls_leave_the_chip_as_a_fresh_start_does(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct rnd_state random;

	prandom_seed_state(&random, 6612);

	for (unsigned int round = 0; round < 10; round++) {
		struct rig_snapshot before;

		for (unsigned int i = 0; i < 40; i++) {
			u32 id = rig_random(&random, CID(RED_GAIN), CID(CALIBRATION));
			struct v4l2_ctrl *ctrl = rig_ctrl(rig, i % 8 ? id : V4L2_CID_BRIGHTNESS);

			rig_set(rig, ctrl->id, ctrl->minimum +
				rig_random(&random, 0, ctrl->maximum - ctrl->minimum));
		}

		before = rig_snapshot(rig);
		rig_fault(rig, "adc-brownout", 1);
		msleep(RIG_SETTLE_MS);
		rig_expect_snapshot(rig, &before);
	}
}

static void status_explains_signal_pll_and_clamp(struct kunit *test)
{
	static const char * const lines[] = {
		"Signal: separate sync, Hsync negative, Vsync negative",
		"Lines per Vsync: 806",
		"The set timings do not fit the signal",
		"refused: the pixel clock is above the chip's speed grade",
		"PLL: automatic, 800 pixels per line, VCO 12 to 32 MHz, charge pump 750 uA",
		"reaching into the picture",
	};
	struct rig *rig = rig_new(test, NULL);
	struct kmsg_dump_iter start = rig->log;

	rig_plug(rig, XGA);
	rig_set(rig, CID(CLAMP_AUTO), 0);
	rig_set(rig, CID(CLAMP_DURATION), 100);
	KUNIT_ASSERT_EQ(test, rig_try_timings(rig, PRESET(DMT_1600X1200P60)), -ERANGE);
	KUNIT_ASSERT_EQ(test, v4l2_subdev_call(rig->sd, core, log_status), 0);

	for (unsigned int i = 0; i < ARRAY_SIZE(lines); i++) {
		rig->log = start;
		KUNIT_EXPECT_EQ_MSG(test, rig_logged(rig, lines[i]), 1, "%s", lines[i]);
	}
}

static void status_gives_the_values_of_volatile_controls(struct kunit *test)
{
	static const char * const lines[] = {
		"Measured Lines: 806 ", "Measured Sync: Separate ", "PLL Divider: 1344 ",
		"HSOUT Width: 136 ", "Sampling Phase: 16",
	};
	struct rig *rig = rig_new(test, NULL);
	struct kmsg_dump_iter start = rig->log;

	rig_plug(rig, XGA);
	rig_adopt(rig);
	KUNIT_ASSERT_EQ(test, v4l2_subdev_call(rig->sd, core, log_status), 0);

	for (unsigned int i = 0; i < ARRAY_SIZE(lines); i++) {
		rig->log = start;
		KUNIT_EXPECT_EQ_MSG(test, rig_logged(rig, lines[i]), 1, "%s", lines[i]);
	}
}

#ifdef CONFIG_VIDEO_ADV_DEBUG
static void debug_access_spares_the_test_registers(struct kunit *test)
{
	struct v4l2_dbg_register reg = { .reg = 0x04, .val = 0x28 };
	struct rig *rig = rig_new(test, NULL);

	KUNIT_EXPECT_EQ(test, v4l2_subdev_call(rig->sd, core, s_register, &reg), 0);
	msleep(RIG_SETTLE_MS);
	reg.val = 0;
	KUNIT_EXPECT_EQ(test, v4l2_subdev_call(rig->sd, core, g_register, &reg), 0);
	KUNIT_EXPECT_EQ(test, (u64)reg.val, 0x28);

	rig_set(rig, CID(RED_GAIN), 1);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x04), 16 << 3);

	reg.reg = 0x16;
	KUNIT_EXPECT_EQ(test, v4l2_subdev_call(rig->sd, core, s_register, &reg), -EINVAL);
	reg.reg = 0x104;
	KUNIT_EXPECT_EQ(test, v4l2_subdev_call(rig->sd, core, g_register, &reg), -EINVAL);
}
#endif

static struct kunit_case cat9883c_ctrls_cases[] = {
	KUNIT_CASE_PARAM(control_takes_one_transfer_and_lasts, ctrl_gen_params),
	KUNIT_CASE(defaults_suit_standard_video),
	KUNIT_CASE(brightness_moves_only_luma_of_ypbpr),
	KUNIT_CASE(sums_of_controls_saturate),
	KUNIT_CASE(manual_mode_starts_from_the_automatic_values),
	KUNIT_CASE(vendor_calibration_is_two_writes),
	KUNIT_CASE(calibration_is_repeated_once_the_picture_is_right),
	KUNIT_CASE(calibration_is_repeated_despite_counted_equalising_pulses),
	KUNIT_CASE(ad9883a_has_no_calibration),
	KUNIT_CASE(random_controls_leave_the_chip_as_a_fresh_start_does),
	KUNIT_CASE(status_explains_signal_pll_and_clamp),
	KUNIT_CASE(status_gives_the_values_of_volatile_controls),
#ifdef CONFIG_VIDEO_ADV_DEBUG
	KUNIT_CASE(debug_access_spares_the_test_registers),
#endif
	{}
};

static struct kunit_suite cat9883c_ctrls_suite = {
	.name = "cat9883c-controls",
	.test_cases = cat9883c_ctrls_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat9883c_ctrls_suite);
