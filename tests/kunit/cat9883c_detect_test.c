// SPDX-License-Identifier: GPL-2.0
/* Which mode the query names for a signal. */

#include "cat9883c_rig.h"

#define SEPARATE	CATSIM_SYNC_SEPARATE
#define COMPOSITE	CATSIM_SYNC_COMPOSITE
#define GREEN		CATSIM_SYNC_GREEN

/* In no table, but with the count and the rate of SXGA. Its syncs are negative. */
#define SGI		MODE(108732, 1600, 20, 35, 45, 1024, 3, 4, 35, 0)
#define SXGA_NEGATIVE	MODE(108000, 1280, 48, 112, 248, 1024, 1, 3, 38, 0)
#define ODD_700_LINES	MODE(50000, 900, 40, 100, 160, 660, 5, 4, 31, POS_H)

static const struct v4l2_dv_timings interlaced_1055 = {
	.type = V4L2_DV_BT_656_1120,
	V4L2_INIT_BT_TIMINGS(1024, 1000, 1, 0, 42700000, 40, 120, 166, 2, 3, 22, 2, 3, 23, 0, 0)
};

static const struct signal_row {
	const char *name;
	const struct v4l2_dv_timings *sent;
	enum catsim_sync sync;
	bool no_gpio;
	const struct v4l2_dv_timings *found;
} signal_rows[] = {
	{ "vga before 480p", PRESET(CEA_720X480P59_94), SEPARATE, true, VGA },
	{ "480p by the width of vsync", PRESET(CEA_720X480P59_94), SEPARATE, false,
	  PRESET(CEA_720X480P59_94) },
	{ "480p on green", PRESET(CEA_720X480P59_94), GREEN, false, PRESET(CEA_720X480P59_94) },
	{ "mac by its rate", MAC_640X480, SEPARATE, false, MAC_640X480 },
	{ "mac without a rate", MAC_640X480, SEPARATE, true, VGA },
	{ "720p50 by its rate", PRESET(CEA_1280X720P50), GREEN, false, PRESET(CEA_1280X720P50) },
	{ "720p50 without a rate", PRESET(CEA_1280X720P50), GREEN, true, PRESET(CEA_1280X720P60) },
	{ "xga70 without a rate", PRESET(DMT_1024X768P70), SEPARATE, true, XGA },
	{ "1080p24 without a rate", PRESET(CEA_1920X1080P24), SEPARATE, true,
	  PRESET(CEA_1920X1080P60) },
	{ "576p by polarity", PRESET(CEA_720X576P50), SEPARATE, true, PRESET(CEA_720X576P50) },
	{ "576p on green", PRESET(CEA_720X576P50), GREEN, true, PRESET(CEA_720X576P50) },
	{ "720x400 before 640x400", DOS_640X400, SEPARATE, false, DOS_720X400 },
	{ "640x350 by polarity", DOS_640X350, SEPARATE, true, DOS_640X350 },
	{ "pc-98", PC98, SEPARATE, true, PC98 },
	{ "sun on composite sync", SUN, COMPOSITE, true, SUN },
	{ "rgb on green", SXGA, GREEN, false, SXGA },
	{ "240p by its rate", TV_240P, GREEN, false, TV_240P },
	{ "288p without a rate", TV_288P, COMPOSITE, true, TV_288P },
	{ "576i by its rate", PRESET(CEA_720X576I50), COMPOSITE, false, PRESET(CEA_720X576I50) },
	{ "576i without a rate", PRESET(CEA_720X576I50), GREEN, true, PRESET(CEA_720X576I50) },
	{ "1055 lines interlaced", &interlaced_1055, SEPARATE, false, NULL },
	{ "1055 lines interlaced without a rate", &interlaced_1055, SEPARATE, true, NULL },
	{ "other polarities", SGI, SEPARATE, false, SXGA_NEGATIVE },
	{ "unknown line count", ODD_700_LINES, SEPARATE, true, NULL },
	{ "unknown rate", MODE(26000, 640, 16, 96, 48, 480, 10, 2, 33, 0), SEPARATE,
	  false, NULL },
	{ "too fast for the chip", PRESET(DMT_1600X1200P60), SEPARATE, false, NULL },
};

KUNIT_ARRAY_PARAM_DESC(signal, signal_rows, name);

static void query_names_the_likeliest_mode(struct kunit *test)
{
	const struct signal_row *row = test->param_value;
	struct rig *rig = rig_new(test, &(struct rig_options) { .no_gpio = row->no_gpio });

	rig_send(rig, row->sent, row->sync, false);

	if (row->found)
		rig_expect_mode(rig, row->found);
	else
		KUNIT_EXPECT_EQ(test, rig_query(rig), -ERANGE);
}

static u32 rate_centihertz(const struct v4l2_bt_timings *bt)
{
	return div_u64(bt->pixelclock * 100,
		       V4L2_DV_BT_FRAME_WIDTH(bt) * V4L2_DV_BT_FRAME_HEIGHT(bt));
}

static void every_listed_mode_is_found_or_its_twin(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct v4l2_enum_dv_timings entry = {};

	for (; !v4l2_subdev_call(rig->sd, pad, enum_dv_timings, &entry); entry.index++) {
		const struct v4l2_bt_timings *sent = &entry.timings.bt;
		struct v4l2_dv_timings found;

		/* Its rate and count cannot pass for a listed mode's, so it never wins. */
		rig_set_timings(rig, ODD_700_LINES);
		rig_plug(rig, &entry.timings);
		KUNIT_ASSERT_EQ_MSG(test,
				    v4l2_subdev_call(rig->sd, pad, query_dv_timings, 0, &found), 0,
				    "mode %u", entry.index);
		KUNIT_EXPECT_TRUE_MSG(test, found.bt.polarities == sent->polarities &&
				      V4L2_DV_BT_FRAME_HEIGHT(&found.bt) ==
				      V4L2_DV_BT_FRAME_HEIGHT(sent) &&
				      abs_diff(rate_centihertz(&found.bt),
					       rate_centihertz(sent)) < 25, "mode %u", entry.index);

		rig_set_timings(rig, &entry.timings);
		rig_expect_mode(rig, &entry.timings);
	}

	KUNIT_EXPECT_GT(test, entry.index, 70);
}

static void set_timings_win_only_while_they_fit(struct kunit *test)
{
	const struct v4l2_dv_timings *oversampled =
		MODE(18000, 1130, 6, 8, 8, 260, 1, 2, 1, 0);
	struct rig *rig = rig_new(test, NULL);

	rig_set_timings(rig, oversampled);
	rig_plug(rig, MODE(6000, 320, 7, 29, 28, 224, 16, 3, 21, 0));
	rig_expect_mode(rig, oversampled);

	rig_plug(rig, XGA);
	rig_expect_mode(rig, XGA);
	KUNIT_EXPECT_EQ(test, catsim_adc_divider(rig->board, 0), 1152);
	KUNIT_EXPECT_EQ(test, (u32)rig_timings(rig).bt.width, 1130);
}

static void count_may_be_one_line_off(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, PRESET(DMT_1440X900P60));
	rig_fault(rig, "count-offset", 1);
	rig_expect_mode(rig, PRESET(DMT_1440X900P60));

	rig_fault(rig, "count-offset", 2);
	KUNIT_EXPECT_EQ(test, rig_query(rig), -ERANGE);
}

static void interlaced_modes_allow_for_counted_equalising_pulses(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_fault(rig, "count-equalising", 9);
	rig_send(rig, PRESET(CEA_720X480I59_94), GREEN, true);
	rig_expect_mode(rig, PRESET(CEA_720X480I59_94));

	rig_set_timings(rig, PRESET(CEA_720X480I59_94));
	rig_expect_mode(rig, PRESET(CEA_720X480I59_94));
}

static void start_up_suits_a_counter_that_needs_the_calibration(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_fault(rig, "vendor-start-up", 1);
	rig_plug(rig, XGA);
	rig_expect_mode(rig, XGA);

	rig_set(rig, CID(CALIBRATION), V4L2_CAT9883C_CALIBRATION_VENDOR);
	msleep(RIG_SETTLE_MS);
	rig_expect_mode(rig, XGA);
}

struct querier {
	struct work_struct work;
	struct rig *rig;
	unsigned int errors;
};

static void querier_run(struct work_struct *work)
{
	struct querier *querier = container_of(work, struct querier, work);

	for (unsigned int i = 0; i < 15; i++)
		querier->errors += !!rig_query(querier->rig);
}

static void overlapping_queries_all_succeed(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct querier queriers[3] = {};

	rig_plug(rig, XGA);

	for (unsigned int i = 0; i < ARRAY_SIZE(queriers); i++) {
		queriers[i].rig = rig;
		INIT_WORK_ONSTACK(&queriers[i].work, querier_run);
		queue_work(system_long_wq, &queriers[i].work);
		fsleep(7000);
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(queriers); i++) {
		flush_work(&queriers[i].work);
		destroy_work_on_stack(&queriers[i].work);
		KUNIT_EXPECT_EQ(test, queriers[i].errors, 0);
	}
}

static void input_status_of_a_steady_signal_is_one_poll(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, XGA);
	msleep(RIG_SETTLE_MS);
	rig_quiet(rig);

	KUNIT_EXPECT_EQ(test, rig_input_status(rig), 0);
	KUNIT_EXPECT_LE(test, rig_traffic(rig).transfers, 5);
}

static void no_signal_is_enolink(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, VGA);
	KUNIT_EXPECT_EQ(test, rig_input_status(rig), 0);
	KUNIT_EXPECT_EQ(test, rig_get(rig, V4L2_CID_DV_RX_POWER_PRESENT), 1);

	rig_unplug(rig);
	KUNIT_EXPECT_EQ(test, rig_query(rig), -ENOLINK);
	KUNIT_EXPECT_EQ(test, rig_input_status(rig), V4L2_IN_ST_NO_SIGNAL);
	KUNIT_EXPECT_EQ(test, rig_get(rig, V4L2_CID_DV_RX_POWER_PRESENT), 0);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(MEASURED_LINES)), 0);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(MEASURED_SYNC)), V4L2_CAT9883C_SYNC_NONE);
}

static void a_forced_sync_source_ignores_the_others(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_send(rig, XGA, COMPOSITE, false);
	rig_set(rig, CID(SYNC_SOURCE), V4L2_CAT9883C_SYNC_COMPOSITE);
	rig_expect_mode(rig, XGA);

	rig_set(rig, CID(SYNC_SOURCE), V4L2_CAT9883C_SYNC_SEPARATE);
	KUNIT_EXPECT_EQ(test, rig_query(rig), -ENOLCK);
	KUNIT_EXPECT_EQ(test, rig_input_status(rig), V4L2_IN_ST_NO_SYNC);

	rig_send(rig, XGA, GREEN, false);
	KUNIT_EXPECT_EQ(test, rig_query(rig), -ENOLINK);

	rig_set(rig, CID(SYNC_SOURCE), V4L2_CAT9883C_SYNC_GREEN);
	rig_expect_mode(rig, XGA);
}

static void mending_the_sync_source_ends_enolck_at_once(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	/* The picture on green passes for sync, and gives a random count. */
	rig_plug(rig, XGA);
	rig_set(rig, CID(SYNC_SOURCE), V4L2_CAT9883C_SYNC_GREEN);
	msleep(2000);
	KUNIT_EXPECT_LT(test, rig_query(rig), 0);

	rig_set(rig, CID(SYNC_SOURCE), V4L2_CAT9883C_SYNC_AUTO);
	rig_expect_mode(rig, XGA);
}

static void separator_set_for_1080p_still_finds_480i(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_set_timings(rig, PRESET(CEA_1920X1080P60));
	rig_send(rig, PRESET(CEA_720X480I59_94), GREEN, true);

	rig_expect_mode(rig, PRESET(CEA_720X480I59_94));
}

static void expect_measurement(struct rig *rig, s32 lines)
{
	struct kunit *test = rig->test;

	rig_plug(rig, ODD_700_LINES);

	KUNIT_EXPECT_EQ(test, rig_query(rig), -ERANGE);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(MEASURED_LINES)), lines);
	KUNIT_EXPECT_LT(test, abs(rig_get(rig, CID(MEASURED_VSYNC_PERIOD)) - 16800000), 20000);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(MEASURED_SYNC)), V4L2_CAT9883C_SYNC_SEPARATE);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(MEASURED_HSYNC_POSITIVE)), 1);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(MEASURED_VSYNC_POSITIVE)), 0);
}

static void an_unknown_signal_is_still_measured(struct kunit *test)
{
	expect_measurement(rig_new(test, NULL), 700);
}

static void ad9883a_measures_all_but_the_lines(struct kunit *test)
{
	expect_measurement(rig_new(test, &(struct rig_options) { .chip = CATSIM_AD9883A_140 }), 0);
}

static void ad9883a_confirms_and_never_guesses(struct kunit *test)
{
	struct rig *rig = rig_new(test, &(struct rig_options) { .chip = CATSIM_AD9883A_140 });

	KUNIT_EXPECT_EQ(test, rig_query(rig), -ENOLINK);

	rig_plug(rig, SXGA);
	KUNIT_EXPECT_EQ(test, rig_query(rig), -ERANGE);

	rig_set_timings(rig, SXGA);
	rig_expect_mode(rig, SXGA);

	rig_plug(rig, PRESET(DMT_1280X1024P75));
	KUNIT_EXPECT_EQ(test, rig_query(rig), -ERANGE);
}

static struct kunit_case cat9883c_detect_cases[] = {
	KUNIT_CASE_PARAM(query_names_the_likeliest_mode, signal_gen_params),
	KUNIT_CASE(every_listed_mode_is_found_or_its_twin),
	KUNIT_CASE(set_timings_win_only_while_they_fit),
	KUNIT_CASE(count_may_be_one_line_off),
	KUNIT_CASE(interlaced_modes_allow_for_counted_equalising_pulses),
	KUNIT_CASE(start_up_suits_a_counter_that_needs_the_calibration),
	KUNIT_CASE(overlapping_queries_all_succeed),
	KUNIT_CASE(input_status_of_a_steady_signal_is_one_poll),
	KUNIT_CASE(no_signal_is_enolink),
	KUNIT_CASE(a_forced_sync_source_ignores_the_others),
	KUNIT_CASE(mending_the_sync_source_ends_enolck_at_once),
	KUNIT_CASE(separator_set_for_1080p_still_finds_480i),
	KUNIT_CASE(an_unknown_signal_is_still_measured),
	KUNIT_CASE(ad9883a_measures_all_but_the_lines),
	KUNIT_CASE(ad9883a_confirms_and_never_guesses),
	{}
};

static struct kunit_suite cat9883c_detect_suite = {
	.name = "cat9883c-detect",
	.test_cases = cat9883c_detect_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat9883c_detect_suite);
