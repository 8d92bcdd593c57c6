// SPDX-License-Identifier: GPL-2.0
/* What graphics cards, consoles and tapes send. */

#include <linux/math64.h>

#include "cat9883c_rig.h"

#define SEPARATE	CATSIM_SYNC_SEPARATE
#define COMPOSITE	CATSIM_SYNC_COMPOSITE
#define GREEN		CATSIM_SYNC_GREEN

#define TV_480I		PRESET(CEA_720X480I59_94)
#define TV_576I		PRESET(CEA_720X576I50)
#define TV_480P		PRESET(CEA_720X480P59_94)
#define TV_576P		PRESET(CEA_720X576P50)
#define TV_720P		PRESET(CEA_1280X720P60)

/* Long enough for a count that wobbles. */
#define SLOW_SETTLE_MS	1700

/* As the VESA formulas give them. */
static const struct formula_row {
	const char *name;
	const struct v4l2_dv_timings *mode;
} formula_rows[] = {
	{ "gtf 640x480@60", MODE(23860, 640, 16, 64, 80, 480, 1, 3, 13, POS_V) },
	{ "gtf 800x600@60", MODE(38220, 800, 32, 80, 112, 600, 1, 3, 18, POS_V) },
	{ "gtf 1024x768@60", MODE(64110, 1024, 56, 104, 160, 768, 1, 3, 23, POS_V) },
	{ "gtf 1152x864@60", MODE(81620, 1152, 64, 120, 184, 864, 1, 3, 27, POS_V) },
	{ "gtf 1280x720@60", MODE(74480, 1280, 56, 136, 192, 720, 1, 3, 22, POS_V) },
	{ "gtf 1280x1024@60", MODE(108880, 1280, 80, 136, 216, 1024, 1, 3, 32, POS_V) },
	{ "gtf 1440x900@60", MODE(106470, 1440, 80, 152, 232, 900, 1, 3, 28, POS_V) },
	{ "gtf 1024x768@100", MODE(113310, 1024, 72, 112, 184, 768, 1, 3, 42, POS_V) },
	{ "cvt 800x600@60", MODE(38250, 800, 32, 80, 112, 600, 3, 4, 17, POS_V) },
	{ "cvt 1024x576@60", MODE(46500, 1024, 40, 96, 136, 576, 3, 5, 15, POS_V) },
	{ "cvt 1024x768@60", MODE(63500, 1024, 48, 104, 152, 768, 3, 4, 23, POS_V) },
	{ "cvt 1152x864@60", MODE(81750, 1152, 64, 120, 184, 864, 3, 4, 26, POS_V) },
	{ "cvt 1280x720@60", MODE(74500, 1280, 64, 128, 192, 720, 3, 5, 20, POS_V) },
	{ "cvt 1280x1024@60", MODE(109000, 1280, 80, 136, 216, 1024, 3, 7, 29, POS_V) },
	{ "cvt 1360x768@60", MODE(84750, 1360, 72, 136, 208, 768, 3, 5, 22, POS_V) },
	{ "cvt 1368x768@60", MODE(85250, 1368, 72, 136, 208, 768, 3, 10, 17, POS_V) },
	{ "cvt 1600x900@60", MODE(118250, 1600, 88, 168, 256, 900, 3, 5, 26, POS_V) },
	{ "cvt 1920x1080@60 reduced", MODE(138500, 1920, 48, 32, 80, 1080, 3, 5, 23, POS_H) },
};

KUNIT_ARRAY_PARAM_DESC(formula, formula_rows, name);

static struct v4l2_dv_timings off_by_ppm(const struct v4l2_dv_timings *mode, int ppm)
{
	struct v4l2_dv_timings timings = *mode;

	timings.bt.pixelclock = div_u64(mode->bt.pixelclock * (1000000 + ppm), 1000000);

	return timings;
}

static u32 line_rate(const struct v4l2_bt_timings *bt)
{
	return div_u64(bt->pixelclock, V4L2_DV_BT_FRAME_WIDTH(bt));
}

static void formula_modes_are_found(struct kunit *test)
{
	const struct v4l2_dv_timings *mode = ((const struct formula_row *)test->param_value)->mode;
	struct rig *rig = rig_new(test, NULL);
	struct v4l2_dv_timings found;

	rig_plug(rig, mode);
	KUNIT_ASSERT_EQ(test, rig_query_into(rig, &found), 0);
	KUNIT_EXPECT_TRUE_MSG(test, v4l2_match_dv_timings(&found, mode, 250000, false),
			      "got %ux%u, %u+%u+%u, %u+%u+%u", found.bt.width, found.bt.height,
			      found.bt.hfrontporch, found.bt.hsync, found.bt.hbackporch,
			      found.bt.vfrontporch, found.bt.vsync, found.bt.vbackporch);
}

/* DMT's 1440x900 has the same lines, rate and polarities as this CVT mode. */
static void the_width_of_vsync_outweighs_an_unusual_size(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, MODE(88500, 1200, 72, 120, 192, 900, 3, 4, 27, POS_V));
	KUNIT_EXPECT_EQ(test, rig_adopt(rig).bt.width, 1200);
}

static void timings_carry_the_measured_polarities(struct kunit *test)
{
	const struct v4l2_dv_timings *modes[] = {
		VGA, PRESET(DMT_800X600P60), XGA, PRESET(CEA_1920X1080P60),
	};

	for (unsigned int no_gpio = 0; no_gpio < 2; no_gpio++) {
		struct rig *rig = rig_new(test, &(struct rig_options) { .no_gpio = no_gpio });

		for (unsigned int i = 0; i < 4 * ARRAY_SIZE(modes); i++) {
			struct v4l2_dv_timings mode = *modes[i % ARRAY_SIZE(modes)];

			mode.bt.polarities = i / ARRAY_SIZE(modes);
			rig_plug(rig, &mode);
			rig_expect_mode(rig, &mode);
		}

		rig_destroy(rig);
	}
}

/* Real machines and CTA-861's own forms, at 15 kHz and progressive. */
static const struct console_row {
	const char *name;
	const struct v4l2_dv_timings *mode;
} console_rows[] = {
	{ "snes", MODE(5369, 256, 21, 25, 39, 224, 13, 3, 22, 0) },
	{ "mega drive", MODE(13423, 640, 40, 63, 112, 224, 11, 3, 24, 0) },
	{ "mega drive at 50 Hz", MODE(13301, 640, 40, 63, 112, 240, 26, 3, 44, 0) },
	{ "263 lines", MODE(13500, 720, 19, 62, 57, 240, 5, 3, 15, 0) },
	{ "313 lines", MODE(13500, 720, 12, 63, 69, 288, 3, 3, 19, 0) },
	{ "314 lines", MODE(13500, 720, 12, 63, 69, 288, 4, 3, 19, 0) },
	{ "amiga", MODE(14188, 640, 86, 76, 106, 256, 15, 3, 39, 0) },
	{ "atari st", MODE(16042, 640, 120, 80, 184, 200, 46, 3, 64, 0) },
	{ "neo geo", MODE(6000, 320, 7, 29, 28, 224, 16, 3, 21, 0) },
	{ "x68000", MODE(9720, 512, 16, 32, 48, 240, 4, 3, 13, 0) },
	{ "284 lines at 55 Hz", MODE(8000, 384, 32, 40, 56, 256, 6, 4, 18, 0) },
	{ "256 lines at 61 Hz", MODE(6000, 256, 40, 32, 56, 224, 8, 4, 20, 0) },
	{ "9 us line pulse", MODE(14000, 512, 128, 128, 128, 192, 56, 8, 56, 0) },
};

KUNIT_ARRAY_PARAM_DESC(console, console_rows, name);

static void consoles_get_their_own_count_and_rate(struct kunit *test)
{
	const struct v4l2_dv_timings *mode = ((const struct console_row *)test->param_value)->mode;

	for (unsigned int no_gpio = 0; no_gpio < 2; no_gpio++) {
		struct rig *rig = rig_new(test, &(struct rig_options) { .no_gpio = no_gpio });
		struct v4l2_dv_timings found;

		rig_send(rig, mode, COMPOSITE, false);
		found = rig_adopt(rig);
		KUNIT_EXPECT_FALSE(test, (bool)found.bt.interlaced);
		KUNIT_EXPECT_EQ(test, V4L2_DV_BT_FRAME_HEIGHT(&found.bt),
				V4L2_DV_BT_FRAME_HEIGHT(&mode->bt));
		KUNIT_EXPECT_GE(test, (u32)found.bt.vfrontporch, 1);
		if (!no_gpio)
			KUNIT_EXPECT_LT(test, abs_diff(line_rate(&found.bt), line_rate(&mode->bt)),
					50);

		KUNIT_EXPECT_EQ(test, rig_events(rig, RIG_SETTLE_MS), 1);
		KUNIT_EXPECT_TRUE(test, catsim_adc_state(rig->board, 0).locked);
		rig_expect_mode(rig, &found);
		rig_destroy(rig);
	}
}

static void interlace_does_not_depend_on_the_rate(struct kunit *test)
{
	static const int ppm[] = { 1000, 1900, -5000, 5000 };

	for (unsigned int no_gpio = 0; no_gpio < 2; no_gpio++) {
		struct rig *rig = rig_new(test, &(struct rig_options) { .no_gpio = no_gpio });

		for (unsigned int i = 0; i < 2 * ARRAY_SIZE(ppm); i++) {
			const struct v4l2_dv_timings *mode = i % 2 ? TV_576I : TV_480I;
			struct v4l2_dv_timings sent = off_by_ppm(mode, ppm[i / 2]);

			rig_send(rig, &sent, COMPOSITE, false);
			rig_expect_mode(rig, mode);
			KUNIT_EXPECT_EQ(test, rig_get(rig, CID(MEASURED_INTERLACED)), 1);
		}

		rig_destroy(rig);
	}
}

static const struct switch_row {
	const char *name;
	struct rig_options options;
	enum catsim_sync sync;
} switch_rows[] = {
	{ "composite", {}, COMPOSITE },
	{ "without a gpio", { .no_gpio = true }, COMPOSITE },
	{ "a steady count", { .reading = "adc-count-interlace", .value = "steady" }, COMPOSITE },
	{ "green", {}, GREEN },
};

KUNIT_ARRAY_PARAM_DESC(switch, switch_rows, name);

static void a_switch_of_interlace_is_one_event(struct kunit *test)
{
	const struct v4l2_dv_timings *modes[] = {
		TV_240P, TV_480I, TV_240P, TV_480I, TV_576I, TV_288P, TV_576I,
	};
	const struct switch_row *row = test->param_value;
	struct rig *rig = rig_new(test, &row->options);

	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		rig_send(rig, modes[i], row->sync, false);
		KUNIT_EXPECT_EQ_MSG(test, rig_events(rig, 1200), 1, "step %u", i);
		rig_expect_mode(rig, modes[i]);
		rig_adopt(rig);
	}
}

static const struct tape_row {
	const char *name;
	const struct v4l2_dv_timings *mode;
	struct catsim_signal signal;
	u32 offset;
	bool no_gpio;
} tape_rows[] = {
	{ "two extra pulses", TV_480I, {}, 2 },
	{ "24 extra pulses", TV_480I, {}, 15 },
	{ "copy protection on 480i", TV_480I, { .protection = 7 } },
	{ "copy protection on 576i", TV_576I, { .protection = 4 } },
	{ "copy protection on 480p", TV_480P, { .protection = 2 } },
	{ "576p without a rate", TV_576P, {}, 2, true },
	{ "720p without serrations", TV_720P, { .interval = CATSIM_INTERVAL_BROAD } },
	{ "1080i", PRESET(CEA_1920X1080I60), {} },
	{ "240p with equalising pulses", TV_240P, { .interval = CATSIM_INTERVAL_EQUALISING } },
	{ "wobble", TV_480I, { .wobble = 2 } },
	{ "wobble without a rate", TV_576I, { .wobble = 2 }, 0, true },
	{ "head switch", TV_576I, { .head_switch_ns = 5000 } },
	{ "a worn rental tape", TV_480I, { .wobble = 6, .head_switch_ns = 9000, .protection = 4 } },
};

KUNIT_ARRAY_PARAM_DESC(tape, tape_rows, name);

static void stray_pulses_change_neither_mode_nor_events(struct kunit *test)
{
	const struct tape_row *row = test->param_value;
	struct rig_options options = {
		.reading = "adc-count-extra", .value = "counted", .no_gpio = row->no_gpio,
	};
	struct rig *rig = rig_new(test, &options);
	struct catsim_signal signal = row->signal;

	signal.sync = GREEN;
	signal.ypbpr = true;
	rig_fault(rig, "count-offset", row->offset);
	rig_send_signal(rig, row->mode, signal);
	KUNIT_EXPECT_EQ(test, rig_await_event(rig, SLOW_SETTLE_MS), 1);
	rig_adopt(rig);

	catsim_bus_reset(rig->board);
	KUNIT_EXPECT_EQ(test, rig_events(rig, 3000), 0);
	KUNIT_EXPECT_LE(test, rig_traffic(rig).bytes, 3 * 222);
	rig_expect_mode(rig, row->mode);
	KUNIT_EXPECT_TRUE(test, catsim_adc_state(rig->board, 0).locked);
	KUNIT_EXPECT_FALSE(test, catsim_adc_state(rig->board, 0).tears);
}

static void a_tape_does_not_pass_for_a_count_that_alternates(struct kunit *test)
{
	for (unsigned int no_gpio = 0; no_gpio < 2; no_gpio++) {
		struct rig_options options = {
			.reading = "adc-count-interlace", .value = "steady", .no_gpio = no_gpio,
		};
		struct catsim_signal tape = { .sync = GREEN, .head_switch_ns = 3000 };
		struct rig *rig = rig_new(test, &options);

		rig_send_signal(rig, TV_480I, tape);
		for (unsigned int i = 0; i < 6; i++) {
			rig_expect_mode(rig, TV_480I);
			msleep(600);
		}

		rig_fault(rig, "count-offset", 2);
		rig_send(rig, TV_480I, GREEN, true);
		msleep(SLOW_SETTLE_MS);
		rig_expect_mode(rig, TV_480I);
		KUNIT_EXPECT_EQ(test, rig_events(rig, 0), 1);
		rig_destroy(rig);
	}
}

static void a_rate_on_the_edge_keeps_one_answer(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct v4l2_dv_timings sent = off_by_ppm(XGA, 9900);

	rig_plug(rig, &sent);
	KUNIT_EXPECT_EQ(test, rig_events(rig, RIG_SETTLE_MS), 1);

	for (unsigned int i = 0; i < 6; i++) {
		sent = off_by_ppm(XGA, i % 2 ? 9900 : 10300);
		rig_plug(rig, &sent);
		rig_expect_mode(rig, XGA);
		KUNIT_EXPECT_EQ(test, rig_events(rig, RIG_SETTLE_MS), 0);
	}
}

static void unlisted_machines_get_erange_with_the_measurement(struct kunit *test)
{
	const struct v4l2_dv_timings *modes[] = {
		MODE(32150, 640, 64, 96, 96, 400, 62, 3, 36, 0),	/* Atari ST, monochrome */
		MODE(15667, 512, 14, 64, 114, 342, 0, 4, 24, 0),	/* Macintosh Plus */
		MODE(16257, 640, 8, 64, 32, 350, 1, 13, 1, POS_H),	/* EGA */
		MODE(34776, 768, 72, 120, 144, 512, 16, 6, 34, 0),	/* X68000 */
	};
	struct rig *rig = rig_new(test, NULL);
	struct v4l2_dv_timings found;

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(modes); i++) {
		const struct v4l2_bt_timings *bt = &modes[i / 2]->bt;

		rig_send(rig, modes[i / 2], i % 2 ? COMPOSITE : SEPARATE, false);
		KUNIT_EXPECT_EQ_MSG(test, rig_query_into(rig, &found), -ERANGE, "signal %u", i);
		KUNIT_EXPECT_EQ(test, V4L2_DV_BT_FRAME_HEIGHT(&found.bt),
				V4L2_DV_BT_FRAME_HEIGHT(bt));
		KUNIT_EXPECT_LT(test, abs_diff(line_rate(&found.bt), line_rate(bt)), 10);
	}

	rig_plug(rig, PRESET(DMT_1600X1200P60));
	KUNIT_EXPECT_EQ(test, rig_query_into(rig, &found), -ERANGE);
	KUNIT_EXPECT_TRUE(test, v4l2_match_dv_timings(&found, PRESET(DMT_1600X1200P60), 0, false));
}

static void writing_the_answer_back_is_no_choice(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, VGA);
	rig_adopt(rig);
	rig_send(rig, TV_480P, GREEN, true);
	rig_expect_mode(rig, TV_480P);
	rig_adopt(rig);
	KUNIT_EXPECT_EQ(test, rig_format(rig).code, MEDIA_BUS_FMT_YUV8_1X24);

	/* The source changes between the query and the writing back. */
	rig_plug(rig, VGA);
	rig_expect_mode(rig, VGA);
	rig_send(rig, TV_480P, GREEN, true);
	msleep(100);
	rig_set_timings(rig, VGA);
	rig_expect_mode(rig, TV_480P);

	rig_plug(rig, PRESET(DMT_1680X1050P60));
	rig_adopt(rig);
	rig_plug(rig, PRESET(DMT_1400X1050P60));
	rig_expect_mode(rig, PRESET(DMT_1400X1050P60));
}

static void a_choice_lasts_until_the_kind_of_sync_changes(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_set_timings(rig, DOS_640X400);
	rig_plug(rig, DOS_640X400);
	rig_adopt(rig);
	rig_plug(rig, XGA);
	rig_expect_mode(rig, XGA);
	rig_plug(rig, DOS_640X400);
	rig_expect_mode(rig, DOS_640X400);

	rig_send(rig, XGA, COMPOSITE, false);
	rig_expect_mode(rig, XGA);
	rig_plug(rig, DOS_640X400);
	rig_expect_mode(rig, DOS_720X400);
}

static void fractional_rates_have_the_flag(struct kunit *test)
{
	const struct v4l2_dv_timings *modes[] = {
		TV_720P, PRESET(CEA_1920X1080I60), PRESET(CEA_1920X1080P24),
	};
	struct rig *rig = rig_new(test, NULL);

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(modes); i++) {
		struct v4l2_dv_timings sent = off_by_ppm(modes[i / 2], i % 2 ? -999 : 0);
		struct v4l2_dv_timings found;

		/* Timings that were set by hand do not hide the flag. */
		rig_set_timings(rig, modes[i / 2]);
		rig_send(rig, &sent, GREEN, true);
		KUNIT_EXPECT_EQ(test, rig_events(rig, 1000), 1);
		found = rig_adopt(rig);
		KUNIT_EXPECT_TRUE(test, v4l2_match_dv_timings(&found, modes[i / 2], 0, false));
		KUNIT_EXPECT_TRUE(test, found.bt.flags & V4L2_DV_FL_CAN_DETECT_REDUCED_FPS);
		KUNIT_EXPECT_EQ(test, !!(found.bt.flags & V4L2_DV_FL_REDUCED_FPS), i % 2);
	}
}

static struct v4l2_dv_timings draw_mode(struct rig *rig, struct rnd_state *random)
{
	struct v4l2_enum_dv_timings entry = {};

	if (!rig_random(random, 0, 3))
		return *formula_rows[rig_random(random, 0, ARRAY_SIZE(formula_rows) - 1)].mode;

	do
		entry.index = rig_random(random, 0, 100);
	while (v4l2_subdev_call(rig->sd, pad, enum_dv_timings, &entry));

	return entry.timings;
}

/*
 * The sent mode, or one that the syncs cannot tell from it: the same scan, the same rate, the
 * same Vsync, and the same count. Polarities may favour a mode that is one line away.
 */
static bool is_right(const struct v4l2_bt_timings *found, const struct v4l2_bt_timings *sent,
		     u32 usual_polarities)
{
	u32 lines = V4L2_DV_BT_FRAME_HEIGHT(sent);

	return found->interlaced == sent->interlaced && found->polarities == sent->polarities &&
	       abs_diff(V4L2_DV_BT_FRAME_HEIGHT(found), lines) <=
	       (sent->polarities != usual_polarities) &&
	       abs_diff(line_rate(found), line_rate(sent)) <= line_rate(sent) / 100 &&
	       (found->vsync == sent->vsync || line_rate(sent) < 17000);
}

static const struct rig_part parts[] = RIG_PARTS;

KUNIT_ARRAY_PARAM_DESC(part, parts, name);

static void random_signals_get_one_event_and_one_right_answer(struct kunit *test)
{
	const struct rig_part *part = test->param_value;
	struct rig *rig = rig_new(test, NULL);
	unsigned int neighbours = 0;
	struct rnd_state random;

	if (IS_ENABLED(CONFIG_KASAN))
		kunit_skip(test, "under the sanitisers, interrupts are too late to time a pulse");

	prandom_seed_state(&random, 14 + part->index);

	/* Until a chip's count has alternated, 312 lines at 50 Hz pass for 576i. */
	rig_plug(rig, PRESET(CEA_720X480I59_94));
	KUNIT_ASSERT_EQ(test, rig_await_event(rig, SLOW_SETTLE_MS), 1);
	KUNIT_ASSERT_EQ(test, rig_query(rig), 0);
	msleep(2000);

	for (unsigned int i = 0; i < (rig_stress ? 80 : 8); i++) {
		struct v4l2_dv_timings mode = draw_mode(rig, &random);
		struct v4l2_dv_timings sent, found;
		int ppm = rig_random(&random, 0, 10000) - 5000;
		u32 wobble = rig_random(&random, 0, 2);
		int events, ret;
		bool right;

		sent = off_by_ppm(&mode, ppm);
		sent.bt.polarities = rig_random(&random, 0, 3);
		rig_unplug(rig);
		KUNIT_EXPECT_EQ(test, rig_await_event(rig, 200), 1);
		rig_send_signal(rig, &sent, (struct catsim_signal) { .wobble = wobble });
		events = rig_await_event(rig, SLOW_SETTLE_MS);
		ret = rig_query_into(rig, &found);
		right = is_right(&found.bt, &sent.bt, mode.bt.polarities);

		/* The first two counts can both be a line off, and be another mode's. */
		if (!right && wobble &&
		    abs_diff(V4L2_DV_BT_FRAME_HEIGHT(&found.bt),
			     V4L2_DV_BT_FRAME_HEIGHT(&sent.bt)) == 1 &&
		    found.bt.interlaced == sent.bt.interlaced)
			right = ++neighbours == 1;

		KUNIT_EXPECT_TRUE_MSG(test, !ret && right,
				      "%u: %ux%u, %u lines, %d ppm, wobble %u: got %ux%u, %u lines",
				      i, mode.bt.width, mode.bt.height,
				      V4L2_DV_BT_FRAME_HEIGHT(&mode.bt), ppm, wobble,
				      found.bt.width, found.bt.height,
				      V4L2_DV_BT_FRAME_HEIGHT(&found.bt));
		msleep(500);
		rig_expect_mode(rig, &found);
		KUNIT_EXPECT_EQ_MSG(test, events + rig_events(rig, 0), 1, "%u: %ux%u, wobble %u",
				    i, mode.bt.width, mode.bt.height, wobble);
	}
}

static struct kunit_case cat9883c_signals_cases[] = {
	KUNIT_CASE_PARAM(formula_modes_are_found, formula_gen_params),
	KUNIT_CASE(the_width_of_vsync_outweighs_an_unusual_size),
	KUNIT_CASE(timings_carry_the_measured_polarities),
	KUNIT_CASE_PARAM(consoles_get_their_own_count_and_rate, console_gen_params),
	KUNIT_CASE(interlace_does_not_depend_on_the_rate),
	KUNIT_CASE_PARAM(a_switch_of_interlace_is_one_event, switch_gen_params),
	KUNIT_CASE_PARAM(stray_pulses_change_neither_mode_nor_events, tape_gen_params),
	KUNIT_CASE(a_tape_does_not_pass_for_a_count_that_alternates),
	KUNIT_CASE(a_rate_on_the_edge_keeps_one_answer),
	KUNIT_CASE(unlisted_machines_get_erange_with_the_measurement),
	KUNIT_CASE(writing_the_answer_back_is_no_choice),
	KUNIT_CASE(a_choice_lasts_until_the_kind_of_sync_changes),
	KUNIT_CASE(fractional_rates_have_the_flag),
	KUNIT_CASE_PARAM(random_signals_get_one_event_and_one_right_answer, part_gen_params),
	{}
};

static struct kunit_suite cat9883c_signals_suite = {
	.name = "cat9883c-signals",
	.test_cases = cat9883c_signals_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat9883c_signals_suite);
