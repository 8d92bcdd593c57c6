// SPDX-License-Identifier: GPL-2.0
/* The start-up of working boards, the sibling chips, and each reading of the model. */

#include "cat9883c_rig.h"

#define TV_480I		PRESET(CEA_720X480I59_94)

/* ITE's sample code, with the external PLL option. */
static const struct green_row {
	const char *name;
	const struct v4l2_dv_timings *mode;
	u8 pll, loop, filter;
} green_rows[] = {
	{ "480i", TV_480I, 0x08, 0x81, 0x2a },
	{ "576i", PRESET(CEA_720X576I50), 0x08, 0x81, 0x2a },
	{ "480p", PRESET(CEA_720X480P59_94), 0xa8, 0x41, 0x22 },
	{ "576p", PRESET(CEA_720X576P50), 0xa8, 0x41, 0x22 },
	{ "720p60", PRESET(CEA_1280X720P60), 0xb8, 0x31, 0x22 },
	{ "720p50", PRESET(CEA_1280X720P50), 0xb8, 0x31, 0x22 },
	{ "1080i60", PRESET(CEA_1920X1080I60), 0xa8, 0x81, 0x22 },
	{ "1080i50", PRESET(CEA_1920X1080I50), 0xa8, 0x81, 0x22 },
	{ "1080p24", PRESET(CEA_1920X1080P24), 0xb8, 0x31, 0x22 },
	{ "1080p60", PRESET(CEA_1920X1080P60), 0xe8, 0x81, 0x22 },
	{ "1080p50", PRESET(CEA_1920X1080P50), 0xe8, 0x81, 0x22 },
	{ "any other, by the datasheet", SXGA, 0xb0, 0x81, 0x22 },
};

KUNIT_ARRAY_PARAM_DESC(green, green_rows, name);

static bool locked(struct rig *rig)
{
	return catsim_adc_state(rig->board, 0).locked;
}

static void sync_on_green_takes_ites_pll_settings(struct kunit *test)
{
	const struct green_row *row = test->param_value;
	struct rig *rig = rig_new(test, NULL);

	rig_send(rig, row->mode, CATSIM_SYNC_GREEN, true);
	rig_adopt(rig);
	rig_set(rig, CID(PLL_AUTO), 0);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x03), row->pll);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x91), 0x70);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x94), row->loop);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x96), row->filter);
	KUNIT_EXPECT_TRUE(test, locked(rig));

	rig_set(rig, CID(PLL_AUTO), 1);
	rig_plug(rig, XGA);
	rig_adopt(rig);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x91), 0x30);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x94), 0x81);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x96), 0x22);
	KUNIT_EXPECT_TRUE(test, locked(rig));
}

static void drive_strength_follows_the_property(struct kunit *test)
{
	static const u8 values[] = { 0x28, 0x29, 0x0f };

	for (unsigned int i = 0; i <= ARRAY_SIZE(values); i++) {
		const struct property_entry properties[] = {
			PROPERTY_ENTRY_U32("ite,drive-strength", i), {}
		};
		bool absent = i == ARRAY_SIZE(values);
		struct rig_options options = { .properties = absent ? NULL : properties };
		struct rig *rig = rig_new(test, &options);

		KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x86), absent ? 0x29 : values[i]);
		rig_destroy(rig);
	}
}

static void a_board_may_raise_the_limit_to_162_mhz(struct kunit *test)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32("ite,max-pixel-clock-hz", 162000000), {}
	};
	const struct v4l2_dv_timings *modes[] = {
		PRESET(DMT_1600X1200P60), PRESET(DMT_1920X1200P60_RB),
	};
	struct rig *rig = rig_new(test, &(struct rig_options) { .properties = properties });

	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		rig_plug(rig, modes[i]);
		rig_expect_mode(rig, modes[i]);
		rig_adopt(rig);
		KUNIT_EXPECT_TRUE(test, locked(rig));
	}

	KUNIT_EXPECT_EQ(test, rig_try_timings(rig, PRESET(DMT_1600X1200P65)), -ERANGE);
}

static const struct v4l2_dv_timings *const sibling_modes[] = {
	TV_480I, VGA, PRESET(DMT_640X480P75), PRESET(DMT_640X480P85), PRESET(DMT_800X600P60),
	PRESET(DMT_800X600P72), PRESET(DMT_800X600P85), XGA, PRESET(DMT_1024X768P75),
	PRESET(DMT_1024X768P85), SXGA, PRESET(DMT_1280X1024P75),
};

/* The datasheets' VCO range and charge pump for those modes, as octal digits. */
static const u8 pll_ad9883a[] = { 002, 006, 006, 014, 014, 015, 015, 025, 024, 025, 026, 036 };
static const u8 pll_ad9985[] = { 003, 006, 006, 014, 014, 015, 015, 025, 024, 025, 026, 036 };
static const u8 pll_industrial[] = { 003, 003, 012, 012, 013, 014, 015, 023, 023, 024, 025, 036 };

static const struct sibling_row {
	const char *name;
	enum catsim_adc_chip chip;
	const u8 *pll;
	u32 mhz;
	u32 delay;
	bool odd_clamp;
} sibling_rows[] = {
	{ "ad9883a-110", CATSIM_AD9883A_110, pll_ad9883a, 110, 4, true },
	{ "ad9883a-140", CATSIM_AD9883A_140, pll_ad9883a, 140, 4, true },
	{ "ad9883ab-110", CATSIM_AD9883AB_110, pll_industrial, 110, 4, true },
	{ "ad9883ab-140", CATSIM_AD9883AB_140, pll_industrial, 140, 4, true },
	{ "ad9985-110", CATSIM_AD9985_110, pll_ad9985, 110, 4 },
	{ "ad9985-140", CATSIM_AD9985_140, pll_ad9985, 140, 4 },
	{ "ad9985b-110", CATSIM_AD9985B_110, pll_industrial, 110, 4 },
	{ "ad9985a-110", CATSIM_AD9985A_110, pll_ad9985, 110, 4 },
	{ "ad9985a-140", CATSIM_AD9985A_140, pll_ad9985, 140, 4 },
	{ "ad9985ab-110", CATSIM_AD9985AB_110, pll_industrial, 110, 4 },
	{ "mst9883-110", CATSIM_MST9883_110, pll_ad9883a, 110, 6 },
	{ "mst9883-140", CATSIM_MST9883_140, pll_ad9883a, 140, 6 },
};

KUNIT_ARRAY_PARAM_DESC(sibling, sibling_rows, name);

static void siblings_follow_their_datasheets(struct kunit *test)
{
	const struct sibling_row *row = test->param_value;
	struct rig_options options = {
		.chip = row->chip, .reading = "adc-leftovers", .value = "junk",
	};
	struct rig *rig = rig_new(test, &options);

	KUNIT_EXPECT_EQ(test, rig_crop(rig).left, 96 + 48 + row->delay);
	KUNIT_EXPECT_FALSE(test, rig_reg(rig, 0x1d) & BIT(7));
	KUNIT_EXPECT_TRUE(test, rig_reg(rig, 0x15) & BIT(1));

	for (unsigned int i = 0; i < ARRAY_SIZE(sibling_modes); i++) {
		const struct v4l2_dv_timings *mode = sibling_modes[i];

		if (mode->bt.pixelclock > row->mhz * 1000000) {
			KUNIT_EXPECT_EQ(test, rig_try_timings(rig, mode), -ERANGE);
			continue;
		}

		rig_plug(rig, mode);
		rig_set_timings(rig, mode);
		rig_expect_mode(rig, mode);
		KUNIT_EXPECT_EQ_MSG(test, rig_reg(rig, 0x03) >> 3, row->pll[i], "mode %u", i);
		KUNIT_EXPECT_TRUE_MSG(test, locked(rig), "mode %u", i);
		if (row->odd_clamp)
			KUNIT_EXPECT_TRUE(test, rig_reg(rig, 0x05) & 1);
	}
}

static void a_chip_without_a_counter_takes_other_polarities_once_set(struct kunit *test)
{
	struct rig *rig = rig_new(test, &(struct rig_options) { .chip = CATSIM_AD9985_140 });
	struct v4l2_dv_timings sent = *SXGA;

	sent.bt.polarities = POS_V;
	rig_plug(rig, &sent);
	msleep(RIG_SETTLE_MS);
	rig_set_timings(rig, SXGA);
	rig_expect_mode(rig, &sent);
}

static void an_mst9883_works_without_a_status_register(struct kunit *test)
{
	for (unsigned int no_gpio = 0; no_gpio < 2; no_gpio++) {
		struct rig_options options = {
			.chip = CATSIM_MST9883_140, .no_gpio = no_gpio,
			.reading = "adc-mst9883-status", .value = "absent",
		};
		struct rig *rig = rig_new(test, &options);

		KUNIT_EXPECT_EQ(test, rig_query(rig), no_gpio ? 0 : -ENOLINK);

		rig_events(rig, 0);
		rig_plug(rig, SXGA);
		KUNIT_EXPECT_EQ(test, rig_events(rig, 1000), !no_gpio);
		rig_set_timings(rig, SXGA);
		rig_expect_mode(rig, SXGA);
		rig_stream(rig, true);
		KUNIT_EXPECT_TRUE(test, locked(rig));
		KUNIT_EXPECT_TRUE(test, rig_pins(rig).vsync_high);
		rig_destroy(rig);
	}
}

static void the_control_settles_a_polarity_that_the_chip_hides(struct kunit *test)
{
	struct rig_options options = {
		.no_gpio = true, .reading = "adc-vsync-polarity", .value = "stuck-high",
	};
	struct rig *rig = rig_new(test, &options);

	rig_reading(rig, "adc-separator", "low");
	rig_send(rig, XGA, CATSIM_SYNC_COMPOSITE, false);
	rig_adopt(rig);
	rig_stream(rig, true);
	KUNIT_EXPECT_FALSE(test, rig_pins(rig).vsync_high);

	rig_set(rig, CID(VSYNC_POLARITY), V4L2_CAT9883C_POLARITY_NEGATIVE);
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_TRUE(test, rig_pins(rig).vsync_high);
}

/* Each signal gets one event, the right mode, a locked PLL and the right VSOUT. */
static void expect_working(struct rig *rig, const char *what)
{
	const struct {
		const struct v4l2_dv_timings *mode;
		enum catsim_sync sync;
	} steps[] = {
		{ VGA, CATSIM_SYNC_SEPARATE },
		{ PRESET(DMT_800X600P60), CATSIM_SYNC_SEPARATE },
		{ TV_480I, CATSIM_SYNC_GREEN },
		{ XGA, CATSIM_SYNC_COMPOSITE },
		{ PRESET(CEA_1280X720P60), CATSIM_SYNC_GREEN },
		{ DOS_640X350, CATSIM_SYNC_SEPARATE },
	};
	struct kunit *test = rig->test;

	for (unsigned int i = 0; i < ARRAY_SIZE(steps); i++) {
		struct v4l2_dv_timings found;
		int events;

		rig_send(rig, steps[i].mode, steps[i].sync, steps[i].sync == CATSIM_SYNC_GREEN);
		events = rig_await_event(rig, 700);
		KUNIT_EXPECT_TRUE_MSG(test, !rig_query_into(rig, &found) &&
				      v4l2_match_dv_timings(&found, steps[i].mode, 0, false),
				      "%s, step %u: %ux%u, polarities %u", what, i, found.bt.width,
				      found.bt.height, found.bt.polarities);

		rig_set_timings(rig, steps[i].mode);
		rig_stream(rig, true);
		events += rig_events(rig, 150);
		KUNIT_EXPECT_EQ_MSG(test, events, 1, "%s, step %u", what, i);
		KUNIT_EXPECT_TRUE_MSG(test, locked(rig) && rig_pins(rig).vsync_high, "%s, step %u",
				      what, i);
		rig_stream(rig, false);
	}

	rig_unplug(rig);
	KUNIT_EXPECT_EQ_MSG(test, rig_await_event(rig, 700), 1, "%s", what);
	KUNIT_EXPECT_EQ_MSG(test, rig_query(rig), -ENOLINK, "%s", what);
}

static const struct rig_part parts[] = RIG_PARTS;

KUNIT_ARRAY_PARAM_DESC(part, parts, name);

static void try_reading(struct kunit *test, struct rig_options options)
{
	struct rig *rig = rig_new(test, &options);
	char what[80];

	snprintf(what, sizeof(what), "%s=%s%s", options.reading, options.value,
		 options.no_gpio ? " without a gpio" : "");
	expect_working(rig, what);
	rig_destroy(rig);
}

/* Outside a stress run, boards with the GPIO and without it take turns. */
static void each_reading_alone_works(struct kunit *test)
{
	const struct catsim_reading *readings[CATSIM_CHIP_READINGS];
	const struct rig_part *part = test->param_value;
	struct rig *rig = rig_board(test, NULL);
	unsigned int count = 0, runs = 0;

	for (; count < ARRAY_SIZE(readings) && catsim_reading_at(rig->board, count); count++)
		readings[count] = catsim_reading_at(rig->board, count);
	rig_destroy(rig);

	for (unsigned int i = part->index; i < count; i += ARRAY_SIZE(parts)) {
		for (unsigned int j = 1; j < catsim_reading_count(readings[i]); j++) {
			for (unsigned int k = 0; k <= rig_stress; k++)
				try_reading(test, (struct rig_options) {
					.reading = readings[i]->name,
					.value = readings[i]->values[j],
					.no_gpio = runs++ % 2,
				});
		}
	}

	KUNIT_EXPECT_GT(test, runs, 5);
}

static void random_readings_work_together(struct kunit *test)
{
	const struct rig_part *part = test->param_value;
	struct rnd_state random;

	prandom_seed_state(&random, 17 + part->index);

	for (unsigned int round = 0; round < (rig_stress ? 20 : 2); round++) {
		struct rig *rig = rig_board(test, NULL);
		const struct catsim_reading *reading;
		char what[16];

		for (unsigned int i = 0; (reading = catsim_reading_at(rig->board, i)); i++) {
			u32 value = rig_random(&random, 0, catsim_reading_count(reading) - 1);

			rig_reading(rig, reading->name, reading->values[value]);
		}

		snprintf(what, sizeof(what), "round %u", round);
		expect_working(rig_populate(rig), what);
		rig_destroy(rig);
	}
}

static struct kunit_case cat9883c_chips_cases[] = {
	KUNIT_CASE_PARAM(sync_on_green_takes_ites_pll_settings, green_gen_params),
	KUNIT_CASE(drive_strength_follows_the_property),
	KUNIT_CASE(a_board_may_raise_the_limit_to_162_mhz),
	KUNIT_CASE_PARAM(siblings_follow_their_datasheets, sibling_gen_params),
	KUNIT_CASE(a_chip_without_a_counter_takes_other_polarities_once_set),
	KUNIT_CASE(an_mst9883_works_without_a_status_register),
	KUNIT_CASE(the_control_settles_a_polarity_that_the_chip_hides),
	KUNIT_CASE_PARAM(each_reading_alone_works, part_gen_params),
	KUNIT_CASE_PARAM(random_readings_work_together, part_gen_params),
	{}
};

static struct kunit_suite cat9883c_chips_suite = {
	.name = "cat9883c-chips",
	.test_cases = cat9883c_chips_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat9883c_chips_suite);
