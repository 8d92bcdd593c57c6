// SPDX-License-Identifier: GPL-2.0
/* DV timings: the limits, the list, and the registers that follow from them. */

#include "cat9883c_rig.h"

static const struct pll_row {
	const char *name;
	const struct v4l2_dv_timings *mode;
	u16 total;
	u8 vco_range;
	u8 charge_pump;
} pll_rows[] = {
	/* The CAT9883C datasheet's recommended settings */
	{ "640x480@60", VGA, 800, 0, 6 },
	{ "640x480@72", PRESET(DMT_640X480P72), 832, 0, 6 },
	{ "640x480@75", PRESET(DMT_640X480P75), 840, 0, 6 },
	{ "640x480@85", PRESET(DMT_640X480P85), 832, 1, 4 },
	{ "800x600@56", PRESET(DMT_800X600P56), 1024, 1, 4 },
	{ "800x600@60", PRESET(DMT_800X600P60), 1056, 1, 4 },
	{ "800x600@72", PRESET(DMT_800X600P72), 1040, 1, 5 },
	{ "800x600@75", PRESET(DMT_800X600P75), 1056, 1, 5 },
	{ "800x600@85", PRESET(DMT_800X600P85), 1048, 1, 5 },
	{ "1024x768@60", XGA, 1344, 2, 5 },
	{ "1024x768@70", PRESET(DMT_1024X768P70), 1328, 2, 4 },
	{ "1024x768@75", PRESET(DMT_1024X768P75), 1312, 2, 4 },
	{ "1024x768@80", MODE(85500, 1024, 32, 96, 184, 768, 1, 3, 28, 0),
	  1336, 2, 5 },
	{ "1024x768@85", PRESET(DMT_1024X768P85), 1376, 2, 5 },
	{ "1280x1024@60", SXGA, 1688, 2, 6 },
	{ "1280x1024@75", PRESET(DMT_1280X1024P75), 1688, 3, 6 },
	{ "480i", PRESET(CEA_720X480I59_94), 858, 0, 2 },
	{ "480p", PRESET(CEA_720X480P59_94), 858, 0, 6 },
	{ "720p", PRESET(CEA_1280X720P60), 1650, 2, 4 },
	{ "1080i", PRESET(CEA_1920X1080I60), 2200, 2, 4 },
	{ "1080p", PRESET(CEA_1920X1080P60), 2200, 3, 6 },
};

KUNIT_ARRAY_PARAM_DESC(pll, pll_rows, name);

static void pll_follows_the_datasheet(struct kunit *test)
{
	const struct pll_row *row = test->param_value;
	struct rig *rig = rig_new(test, NULL);

	rig_set_timings(rig, row->mode);

	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x01) << 4 | rig_reg(rig, 0x02) >> 4, row->total - 1);
	KUNIT_EXPECT_EQ(test, catsim_adc_divider(rig->board, 0), row->total);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x03), row->vco_range << 6 | row->charge_pump << 3);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(PLL_DIVIDER)), row->total);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(PLL_VCO_RANGE)), row->vco_range);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(PLL_CHARGE_PUMP)), row->charge_pump);
}

static void divider_loads_when_only_its_high_half_changes(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_set(rig, CID(PLL_AUTO), 0);
	rig_set(rig, CID(PLL_DIVIDER), 800 + 16);

	KUNIT_EXPECT_EQ(test, catsim_adc_divider(rig->board, 0), 816);
}

static const struct limit_row {
	const char *name;
	enum catsim_adc_chip chip;
	u32 clock_hz;
	u32 total;
	int result;
} limit_rows[] = {
	{ "12 MHz", CATSIM_CAT9883C, 12000000, 800, 0 },
	{ "under 12 MHz", CATSIM_CAT9883C, 11999999, 600, -ERANGE },
	{ "150 MHz", CATSIM_CAT9883C, 150000000, 2000, 0 },
	{ "over 150 MHz", CATSIM_CAT9883C, 150000001, 2000, -ERANGE },
	{ "140 MHz grade", CATSIM_AD9883A_140, 140000000, 2000, 0 },
	{ "over the 140 MHz grade", CATSIM_AD9883A_140, 140000001, 2000, -ERANGE },
	{ "110 MHz grade", CATSIM_AD9883A_110, 110000000, 2000, 0 },
	{ "over the 110 MHz grade", CATSIM_AD9883A_110, 110000001, 2000, -ERANGE },
	{ "under 15 kHz", CATSIM_CAT9883C, 14999999, 1000, -ERANGE },
	{ "110 kHz", CATSIM_CAT9883C, 110000000, 1000, 0 },
	{ "over 110 kHz", CATSIM_CAT9883C, 110000001, 1000, -ERANGE },
	{ "222 pixels", CATSIM_CAT9883C, 13000000, 222, 0 },
	{ "221 pixels", CATSIM_CAT9883C, 13000000, 221, -ERANGE },
	{ "4096 pixels", CATSIM_CAT9883C, 100000000, 4096, 0 },
	{ "4097 pixels", CATSIM_CAT9883C, 100000000, 4097, -ERANGE },
};

KUNIT_ARRAY_PARAM_DESC(limit, limit_rows, name);

static void limits_are_the_chips(struct kunit *test)
{
	const struct limit_row *row = test->param_value;
	struct rig *rig = rig_new(test, &(struct rig_options) { .chip = row->chip });
	struct v4l2_dv_timings timings = *VGA;

	timings.bt.pixelclock = row->clock_hz;
	timings.bt.width = row->total - V4L2_DV_BT_BLANKING_WIDTH(&timings.bt);

	KUNIT_EXPECT_EQ(test, rig_try_timings(rig, &timings), row->result);
	KUNIT_EXPECT_EQ(test, catsim_adc_divider(rig->board, 0), row->result ? 800 : row->total);
}

static bool is_listed(struct rig *rig, const struct v4l2_dv_timings *mode)
{
	struct v4l2_enum_dv_timings entry = {};

	for (; !v4l2_subdev_call(rig->sd, pad, enum_dv_timings, &entry); entry.index++)
		if (v4l2_match_dv_timings(&entry.timings, mode, 0, false))
			return true;

	return false;
}

static void list_has_the_presets_in_range(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	unsigned int listed = 0;

	for (const struct v4l2_dv_timings *mode = v4l2_dv_timings_presets; mode->bt.width; mode++)
		listed += is_listed(rig, mode);

	KUNIT_EXPECT_EQ(test, listed, 63);
	KUNIT_EXPECT_FALSE(test, is_listed(rig, PRESET(DMT_1600X1200P60)));
}

static void list_has_the_old_computers(struct kunit *test)
{
	const struct v4l2_dv_timings *modes[] = {
		DOS_720X400, DOS_640X400, DOS_640X350, MAC_640X480, MAC_832X624, SUN, PC98,
		MODE(28322, 720, 20, 96, 64, 350, 38, 2, 59, POS_H), TV_240P, TV_288P,
		/* EDID's established timings that V4L2 has no preset for */
		MODE(35500, 720, 18, 108, 54, 400, 21, 2, 26, 0),
		MODE(100000, 1152, 32, 128, 144, 870, 3, 3, 39, 0),
	};
	struct rig *rig = rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++)
		KUNIT_EXPECT_TRUE_MSG(test, is_listed(rig, modes[i]), "mode %u", i);
}

static void list_and_cap_end_at_the_speed_grade(struct kunit *test)
{
	struct rig *rig = rig_new(test, &(struct rig_options) { .chip = CATSIM_AD9883A_110 });
	struct v4l2_dv_timings_cap cap = {};

	KUNIT_ASSERT_EQ(test, v4l2_subdev_call(rig->sd, pad, dv_timings_cap, &cap), 0);
	KUNIT_EXPECT_EQ(test, (u64)cap.bt.min_pixelclock, 12000000);
	KUNIT_EXPECT_EQ(test, (u64)cap.bt.max_pixelclock, 110000000);
	KUNIT_EXPECT_TRUE(test, is_listed(rig, SXGA));
	KUNIT_EXPECT_FALSE(test, is_listed(rig, PRESET(DMT_1280X1024P75)));
}

static void clamp_avoids_the_positive_half_of_a_tri_level_sync(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_send(rig, PRESET(CEA_1920X1080I60), CATSIM_SYNC_GREEN, true);
	rig_expect_mode(rig, PRESET(CEA_1920X1080I60));
	rig_set_timings(rig, PRESET(CEA_1920X1080I60));

	KUNIT_EXPECT_GT(test, rig_reg(rig, 0x05), 44);
	KUNIT_EXPECT_LE(test, rig_reg(rig, 0x05) + rig_reg(rig, 0x06), 44 + 148);
	KUNIT_EXPECT_EQ(test, rig_crop(rig).left, 44 + 44 + 148 + 4);

	/* RGB may have either kind of sync. */
	rig_set(rig, CID(INPUT_ENCODING), V4L2_CAT9883C_ENCODING_RGB);
	KUNIT_EXPECT_GT(test, rig_reg(rig, 0x05), 44);
	KUNIT_EXPECT_LE(test, rig_reg(rig, 0x05) + rig_reg(rig, 0x06), 148);
}

static void component_video_in_a_pc_mode_has_a_plain_sync(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_send(rig, PRESET(DMT_1024X768P60), CATSIM_SYNC_GREEN, true);
	rig_expect_mode(rig, PRESET(DMT_1024X768P60));
	rig_set_timings(rig, PRESET(DMT_1024X768P60));
	rig_set(rig, CID(INPUT_ENCODING), V4L2_CAT9883C_ENCODING_YPBPR);

	KUNIT_EXPECT_EQ(test, rig_crop(rig).left, 136 + 160 + 4);
}

static void pll_coasts_over_the_equalising_pulses(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_set_timings(rig, PRESET(CEA_720X576I50));
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x12) | rig_reg(rig, 0x13), 0);

	rig_send(rig, PRESET(CEA_720X576I50), CATSIM_SYNC_COMPOSITE, false);
	rig_stream(rig, true);
	msleep(RIG_SETTLE_MS);

	KUNIT_EXPECT_TRUE(test, rig_reg(rig, 0x0f) & BIT(5));
	KUNIT_EXPECT_GE(test, rig_reg(rig, 0x12), 3);
	KUNIT_EXPECT_GE(test, rig_reg(rig, 0x13), 3);
	KUNIT_EXPECT_EQ(test, rig_pins(rig).htotal, 864);
	KUNIT_EXPECT_FALSE(test, rig_pins(rig).unstable);
}

static void a_mode_change_takes_few_transfers(struct kunit *test)
{
	const struct v4l2_dv_timings *modes[] = {
		XGA, PRESET(CEA_1920X1080P60), PC98, PRESET(CEA_720X480I59_94), VGA,
	};
	struct v4l2_subdev_format format = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.format.code = MEDIA_BUS_FMT_UYVY8_1X16,
	};
	struct rig *rig = rig_new(test, NULL);

	/* The worst case: the encoding, the clamp levels and the bus format change too. */
	KUNIT_ASSERT_EQ(test, v4l2_subdev_call(rig->sd, pad, set_fmt, NULL, &format), 0);
	rig_set(rig, CID(INPUT_ENCODING), V4L2_CAT9883C_ENCODING_AUTO);
	rig_send(rig, VGA, CATSIM_SYNC_GREEN, false);
	msleep(RIG_SETTLE_MS);

	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		rig_quiet(rig);
		rig_set_timings(rig, modes[i]);
		KUNIT_EXPECT_LE(test, rig_traffic(rig).transfers, 4);
		KUNIT_EXPECT_LE(test, rig_traffic(rig).bytes, 32);

		rig_quiet(rig);
		rig_set_timings(rig, modes[i]);
		KUNIT_EXPECT_EQ(test, rig_traffic(rig).transfers, 0);
	}
}

static struct v4l2_dv_timings random_timings(struct rnd_state *random)
{
	struct v4l2_dv_timings timings = { .type = V4L2_DV_BT_656_1120 };
	struct v4l2_bt_timings *bt = &timings.bt;

	bt->width = rig_random(random, 160, 3800);
	bt->height = rig_random(random, 16, 2000);
	bt->polarities = rig_random(random, 0, 3);
	bt->pixelclock = rig_random(random, 8000000, 160000000);
	bt->hfrontporch = rig_random(random, 0, 300);
	bt->hsync = rig_random(random, 1, 300);
	bt->hbackporch = rig_random(random, 2, 480);
	bt->vfrontporch = rig_random(random, 0, 40);
	bt->vsync = rig_random(random, 1, 10);
	bt->vbackporch = rig_random(random, 0, 60);
	bt->interlaced = rig_random(random, 0, 1);
	if (bt->interlaced) {
		bt->il_vfrontporch = bt->vfrontporch;
		bt->il_vsync = bt->vsync;
		bt->il_vbackporch = bt->vbackporch + 1;
	}

	return timings;
}

static bool within_limits(const struct v4l2_bt_timings *bt)
{
	u64 total = V4L2_DV_BT_FRAME_WIDTH(bt);

	return bt->pixelclock >= 12000000 && bt->pixelclock <= 150000000 &&
	       total >= 222 && total <= 4096 &&
	       bt->pixelclock >= 15000 * total && bt->pixelclock <= 110000 * total;
}

static void expect_registers_suit(struct rig *rig, const struct v4l2_bt_timings *bt)
{
	static const u32 range_mhz[] = { 12, 32, 64, 110, 150 };
	unsigned int range = rig_reg(rig, 0x03) >> 6;
	u64 hsync_ns = div_u64((u64)bt->hsync * NSEC_PER_SEC, bt->pixelclock);
	struct kunit *test = rig->test;

	KUNIT_ASSERT_EQ(test, catsim_adc_divider(rig->board, 0), V4L2_DV_BT_FRAME_WIDTH(bt));
	KUNIT_ASSERT_GE(test, (u64)bt->pixelclock, range_mhz[range] * 1000000);
	KUNIT_ASSERT_LE(test, (u64)bt->pixelclock, range_mhz[range + 1] * 1000000);
	KUNIT_ASSERT_GE(test, rig_reg(rig, 0x05), 1);
	KUNIT_ASSERT_GE(test, rig_reg(rig, 0x06), 1);
	KUNIT_ASSERT_LE(test, rig_reg(rig, 0x05) + rig_reg(rig, 0x06), (u32)bt->hbackporch);
	KUNIT_ASSERT_EQ(test, rig_reg(rig, 0x07), min_t(u32, bt->hsync, 255));
	KUNIT_ASSERT_GT(test, rig_reg(rig, 0x11) * 200, hsync_ns);
}

static void random_timings_are_set_whole_or_refused(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct v4l2_dv_timings expected = *VGA;
	struct rnd_state random;
	unsigned int taken = 0;

	prandom_seed_state(&random, 9883);

	for (unsigned int i = 0; i < 500; i++) {
		struct v4l2_dv_timings timings = random_timings(&random);
		bool valid = within_limits(&timings.bt);

		KUNIT_ASSERT_EQ_MSG(test, rig_try_timings(rig, &timings), valid ? 0 : -ERANGE,
				    "round %u", i);
		if (valid)
			expected = timings;
		taken += valid;

		timings = rig_timings(rig);
		KUNIT_ASSERT_EQ(test, memcmp(&timings, &expected, sizeof(timings)), 0);
		expect_registers_suit(rig, &expected.bt);
	}

	KUNIT_EXPECT_GT(test, taken, 200);
}

/* One word of valid timings at a time becomes an extreme value. */
static void absurd_timings_do_no_harm(struct kunit *test)
{
	static const u32 extremes[] = { 0, 1, 10240, S32_MAX, U32_MAX - 159, U32_MAX };
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, VGA);

	for (size_t at = 0; at < offsetof(struct v4l2_dv_timings, bt.standards); at += 4) {
		for (unsigned int i = 0; i < ARRAY_SIZE(extremes); i++) {
			struct v4l2_dv_timings timings = *VGA;

			memcpy((u8 *)&timings + at, &extremes[i], sizeof(u32));
			if (rig_try_timings(rig, &timings))
				continue;

			KUNIT_EXPECT_TRUE(test, within_limits(&timings.bt));
			KUNIT_EXPECT_LE(test, rig_crop(rig).left + rig_crop(rig).width, 4096 + 4);
			KUNIT_EXPECT_LE(test, rig_crop(rig).height, 4096);
			KUNIT_EXPECT_EQ(test, rig_query(rig), 0);
		}
	}
}

static struct kunit_case cat9883c_timings_cases[] = {
	KUNIT_CASE_PARAM(pll_follows_the_datasheet, pll_gen_params),
	KUNIT_CASE(divider_loads_when_only_its_high_half_changes),
	KUNIT_CASE_PARAM(limits_are_the_chips, limit_gen_params),
	KUNIT_CASE(list_has_the_presets_in_range),
	KUNIT_CASE(list_has_the_old_computers),
	KUNIT_CASE(list_and_cap_end_at_the_speed_grade),
	KUNIT_CASE(clamp_avoids_the_positive_half_of_a_tri_level_sync),
	KUNIT_CASE(component_video_in_a_pc_mode_has_a_plain_sync),
	KUNIT_CASE(pll_coasts_over_the_equalising_pulses),
	KUNIT_CASE(a_mode_change_takes_few_transfers),
	KUNIT_CASE(random_timings_are_set_whole_or_refused),
	KUNIT_CASE(absurd_timings_do_no_harm),
	{}
};

static struct kunit_suite cat9883c_timings_suite = {
	.name = "cat9883c-timings",
	.test_cases = cat9883c_timings_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat9883c_timings_suite);
