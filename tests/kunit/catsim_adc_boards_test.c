// SPDX-License-Identifier: GPL-2.0
/*
 * The digitiser model against the settings of working boards: ITE's sample code,
 * ChromiumOS's Chameleon and Star-Net's driver. Then against its siblings' datasheets.
 */

#include <linux/units.h>

#include "catsim_adc_bench.h"

enum board { ITE, CHAMELEON, STAR_NET };

/* The registers 0x03 to 0x06 and 0x0e are ITE's. The other two differ in phase and clamp only. */
struct rgb_row {
	const struct v4l2_dv_timings *mode;
	u8 pll, phase, clamp_start, clamp_length, sync;
};

/* No VESA preset has this mode of the datasheet's table. */
static const struct v4l2_dv_timings xga_80 = {
	V4L2_INIT_BT_TIMINGS(1024, 768, 0, 0, 85500000, 16, 96, 200, 1, 3, 28, 0, 0, 0, 0, 0)
};

static const struct rgb_row rgb_rows[] = {
	{ PRESET(DMT_640X480P60), 0x30, 0x70, 0x10, 0x10, 0x42 },
	{ PRESET(CEA_720X480P59_94), 0x28, 0x38, 0x20, 0x10, 0x40 },
	{ PRESET(CEA_720X576P50), 0x68, 0x80, 0x20, 0x10, 0x40 },
	{ PRESET(DMT_640X480P72), 0x70, 0x70, 0x10, 0x10, 0x42 },
	{ PRESET(DMT_640X480P75), 0x70, 0x70, 0x10, 0x10, 0x42 },
	{ PRESET(DMT_640X480P85), 0x70, 0x70, 0x10, 0x10, 0x42 },
	{ PRESET(DMT_800X600P56), 0x70, 0x70, 0x10, 0x20, 0x42 },
	{ PRESET(DMT_800X600P60), 0x60, 0x70, 0x10, 0x20, 0x42 },
	{ PRESET(DMT_800X600P75), 0x70, 0x70, 0x10, 0x20, 0x42 },
	{ PRESET(DMT_800X600P72), 0x70, 0x70, 0x10, 0x20, 0x42 },
	{ PRESET(DMT_800X600P85), 0x70, 0x70, 0x10, 0x20, 0x42 },
	{ PRESET(DMT_1024X768P60), 0xa8, 0x70, 0x10, 0x40, 0x42 },
	{ PRESET(CEA_1280X720P60), 0xa0, 0x38, 0x40, 0x40, 0x44 },
	{ PRESET(CEA_1920X1080I60), 0xa0, 0x38, 0x40, 0x40, 0x44 },
	{ PRESET(DMT_1024X768P70), 0xa8, 0x70, 0x10, 0x40, 0x42 },
	{ PRESET(DMT_1024X768P75), 0xa8, 0x70, 0x10, 0x40, 0x42 },
	{ PRESET(DMT_1280X800P60), 0xa8, 0x00, 0x10, 0x40, 0x40 },
	{ &xga_80, 0xa8, 0x70, 0x10, 0x40, 0x42 },
	{ PRESET(DMT_1360X768P60), 0x90, 0x10, 0x10, 0x40, 0x40 },
	{ PRESET(DMT_1024X768P85), 0xa8, 0x70, 0x10, 0x40, 0x42 },
	{ PRESET(DMT_1440X900P60), 0xa8, 0x00, 0x20, 0x20, 0x40 },
	{ PRESET(DMT_1280X960P60), 0xb0, 0x00, 0x10, 0x40, 0x40 },
	{ PRESET(DMT_1280X1024P60), 0xa8, 0x38, 0x10, 0x40, 0x42 },
	{ PRESET(DMT_1280X1024P75), 0xf0, 0x38, 0x10, 0x40, 0x42 },
	{ PRESET(DMT_1680X1050P60), 0xf0, 0xa8, 0x40, 0x40, 0x40 },
	{ PRESET(CEA_1920X1080P60), 0xf0, 0x80, 0x40, 0x40, 0x40 },
	{ PRESET(DMT_1920X1200P60_RB), 0xf0, 0x80, 0x20, 0x20, 0x40 },
	{ PRESET(DMT_1600X1200P60), 0xe8, 0x40, 0x10, 0x80, 0x42 },
};

/* Each of @pll, @tuning and @option is for the external PLL, then for the internal one. */
struct green_row {
	const struct v4l2_dv_timings *mode;
	u8 pll[2], tuning[2], option[2];
	u8 phase, clamp_start, clamp_length, hsout, sync, slicer;
};

static const struct green_row green_rows[] = {
	{ PRESET(CEA_720X480I59_94), { 0x08, 0x08 }, { 0x81, 0xf1 }, { 0x2a, 0x29 },
	  0xa8, 0x08, 0x10, 0x80, 0x60, 0x8d },
	{ PRESET(CEA_720X576I50), { 0x08, 0x08 }, { 0x81, 0xf1 }, { 0x2a, 0x29 },
	  0xc0, 0x08, 0x10, 0x80, 0x60, 0x8d },
	{ PRESET(CEA_720X480P59_94), { 0xa8, 0x28 }, { 0x41, 0x31 }, { 0x22, 0x29 },
	  0x38, 0x08, 0x10, 0x80, 0x60, 0x8d },
	{ PRESET(CEA_720X576P50), { 0xa8, 0x28 }, { 0x41, 0x31 }, { 0x22, 0x29 },
	  0x38, 0x08, 0x10, 0x80, 0x60, 0x8d },
	{ PRESET(CEA_1280X720P60), { 0xb8, 0xa0 }, { 0x31, 0x31 }, { 0x22, 0x29 },
	  0x38, 0x40, 0x20, 0x80, 0x44, 0x8d },
	{ PRESET(CEA_1280X720P50), { 0xb8, 0xa0 }, { 0x31, 0x31 }, { 0x22, 0x29 },
	  0x38, 0x40, 0x20, 0x80, 0x44, 0x8d },
	{ PRESET(CEA_1920X1080I60), { 0xa8, 0x88 }, { 0x81, 0x51 }, { 0x22, 0x29 },
	  0x38, 0x40, 0x20, 0x80, 0x44, 0x8d },
	{ PRESET(CEA_1920X1080I50), { 0xa8, 0x88 }, { 0x81, 0x51 }, { 0x22, 0x29 },
	  0x38, 0x40, 0x20, 0xf0, 0x44, 0x8d },
	/* What 0x94 holds here with the internal PLL is not known. */
	{ PRESET(CEA_1920X1080P24), { 0xb8 }, { 0x31 }, { 0x22 },
	  0x38, 0x40, 0x20, 0xa0, 0x40, 0xbd },
	{ PRESET(CEA_1920X1080P60), { 0xe8, 0xe8 }, { 0x81, 0x51 }, { 0x22, 0x29 },
	  0x38, 0x40, 0x20, 0xa0, 0x40, 0xbd },
	{ PRESET(CEA_1920X1080P50), { 0xe8, 0xe8 }, { 0x81, 0x51 }, { 0x22, 0x29 },
	  0x38, 0x40, 0x20, 0xa0, 0x40, 0xbd },
};

static void start_up(struct bench *bench, enum board board)
{
	bench_power_cycle(bench);
	bench_write(bench, 0x01, 0x69, 0x02, 0xd0, 0x03, 0x88);
	if (board != ITE)
		bench_write(bench, 0x07, 0xf0);
	bench_write(bench, 0x8f, 0x68, 0x86, board == ITE ? 0x28 : 0x29, 0x8d, 0x80, 0x84, 0x00,
		    0x87, 0x69);
	if (board == ITE)
		bench_write(bench, 0x8e, 0x00);
	bench_write(bench, 0x91, 0x30, 0x96, 0x22, 0x98, 0x19, 0x84, 0x0c, 0x99, 0x08);
	if (board == CHAMELEON)
		bench_write(bench, 0x86, 0x0f);
}

static void plug(struct bench *bench, const struct v4l2_dv_timings *mode, bool component)
{
	const struct catsim_signal signal = {
		.mode = catsim_mode_from_bt(&mode->bt),
		.sync = component ? CATSIM_SYNC_GREEN : CATSIM_SYNC_SEPARATE,
		.ypbpr = component,
	};

	bench_plug(bench, &signal);
}

static void expect_picture(struct bench *bench, u32 pixel, int variant)
{
	const struct catsim_mode *m = &bench->signal.mode;

	KUNIT_EXPECT_TRUE_MSG(bench->test, bench_locked(bench) && !bench_tears(bench) &&
			      bench_pixel(bench) == pixel,
			      "%ux%u at %u Hz, variant %d: locked %d, tears %d, pixel %06x",
			      m->hdisplay, m->vdisplay, m->clock_hz, variant, bench_locked(bench),
			      bench_tears(bench), bench_pixel(bench));
}

static void set_rgb_row(struct bench *bench, enum board board, const struct rgb_row *row)
{
	if (board == ITE)
		bench_write(bench, 0x94, 0x59, 0x96, 0x25);
	if (board == STAR_NET)
		bench_write(bench, 0x94, 0x81, 0x96, 0x22);

	bench_set_pll(bench, board == STAR_NET ? 0xf0 : row->pll);
	bench_write(bench, 0x04, row->phase, 0x05, row->clamp_start, 0x06, row->clamp_length,
		    0x07, board == ITE ? 0x80 : 0xf0, 0x0e, row->sync,
		    0x0f, 0x6e | (board != ITE && row->sync != 0x42), 0x11, 0x19);
}

static void each_start_up_counts_lines(struct kunit *test)
{
	struct bench *bench = test->priv;

	bench_plug(bench, SIGNAL(DMT_1024X768P60));

	for (enum board board = ITE; board <= STAR_NET; board++) {
		start_up(bench, board);
		msleep(100);
		KUNIT_EXPECT_EQ(test, bench_count(bench), 806);
	}
}

static void rgb_settings_give_a_picture(struct kunit *test)
{
	struct bench *bench = test->priv;

	for (enum board board = ITE; board <= STAR_NET; board++) {
		start_up(bench, board);
		for (size_t i = 0; i < ARRAY_SIZE(rgb_rows); i++) {
			plug(bench, rgb_rows[i].mode, false);
			set_rgb_row(bench, board, &rgb_rows[i]);
			expect_picture(bench, BENCH_GREY * 0x010101, board);
		}
	}
}

/* The tables also give 1280x1024 at 85 Hz the range of 64 to 110 MHz, but never select it. */
static void the_unused_row_at_157_mhz_does_not_lock(struct kunit *test)
{
	const struct rgb_row row = { PRESET(DMT_1280X1024P85), 0xa8, 0x38, 0x10, 0x40, 0x42 };
	struct bench *bench = test->priv;

	plug(bench, row.mode, false);
	start_up(bench, CHAMELEON);
	set_rgb_row(bench, CHAMELEON, &row);
	KUNIT_EXPECT_FALSE(test, bench_locked(bench));
	set_rgb_row(bench, STAR_NET, &row);
	KUNIT_EXPECT_TRUE(test, bench_locked(bench));
}

static void green_settings_give_a_picture(struct kunit *test)
{
	struct bench *bench = test->priv;

	start_up(bench, ITE);

	for (size_t i = 0; i < ARRAY_SIZE(green_rows); i++) {
		const struct green_row *row = &green_rows[i];

		plug(bench, row->mode, true);
		bench_write(bench, 0x04, row->phase, 0x05, row->clamp_start,
			    0x06, row->clamp_length, 0x07, row->hsout, 0x0e, row->sync, 0x0f, 0x6e,
			    0x10, row->slicer, 0x11, 0x19, 0x12, 0x08, 0x13, 0x00, 0x91, 0x70);

		for (int internal = 0; internal < 2 && row->pll[internal]; internal++) {
			bench_set_pll(bench, row->pll[internal]);
			bench_write(bench, 0x94, row->tuning[internal],
				    0x96, row->option[internal]);
			expect_picture(bench, 0x800080 | BENCH_GREY << 8, internal);
		}
	}
}

static const struct wrong_row {
	const char *what;
	const struct v4l2_dv_timings *mode;
	u8 pll, tuning, option;
} wrong_rows[] = {
	{ "lowest range", PRESET(CEA_1920X1080P60), 0x30, 0x81, 0x22 },
	{ "two ranges high", PRESET(DMT_640X480P60), 0xb0, 0x81, 0x22 },
	{ "weakest pump", PRESET(DMT_1280X1024P60), 0x80, 0x81, 0x22 },
	{ "strongest pump", PRESET(CEA_720X480I59_94), 0x38, 0x81, 0x2a },
	{ "0x03 without its 0x94", PRESET(CEA_720X480P59_94), 0xa8, 0x81, 0x22 },
	{ "0x94 without its 0x03", PRESET(CEA_720X480P59_94), 0x30, 0x41, 0x22 },
	{ "both, for another clock", PRESET(DMT_800X600P60), 0xa8, 0x41, 0x22 },
	{ "Star-Net's 0x03 alone", PRESET(DMT_640X480P60), 0xf0, 0x59, 0x25 },
	{ "half of each option", PRESET(DMT_640X480P60), 0x30, 0x59, 0x22 },
	{ "the 15 kHz option", PRESET(DMT_640X480P60), 0x30, 0x81, 0x2a },
	{ "175 MHz", PRESET(DMT_1600X1200P65), 0xf0, 0x81, 0x22 },
};

static void grossly_wrong_settings_do_not_lock(struct kunit *test)
{
	struct bench *bench = test->priv;

	start_up(bench, STAR_NET);

	for (size_t i = 0; i < ARRAY_SIZE(wrong_rows); i++) {
		const struct wrong_row *row = &wrong_rows[i];

		plug(bench, row->mode, false);
		bench_set_mode(bench, row->pll);
		bench_write(bench, 0x94, row->tuning, 0x96, row->option);
		KUNIT_EXPECT_FALSE_MSG(test, bench_locked(bench), "%s", row->what);
	}
}

static bool locks_at(struct bench *bench, u32 khz, unsigned int range, unsigned int pump)
{
	/* Lines of 40 kHz. */
	const struct catsim_signal signal = {
		.mode = { khz * HZ_PER_KHZ, 200, 210, 220, khz / 40, 480, 490, 492, 525 },
	};

	bench_plug(bench, &signal);
	bench_set_pll(bench, range << 6 | pump << 3);

	return bench_locked(bench);
}

static void siblings_lock_within_their_ranges_and_grades(struct kunit *test)
{
	static const struct {
		const char *name;
		bool industrial;
		bool fast;
	} parts[] = {
		{ "ad9883a-110" }, { "ad9883a-140", .fast = true },
		{ "ad9883ab-110", true }, { "ad9883ab-140", true, true },
		{ "ad9985-110" }, { "ad9985-140", .fast = true }, { "ad9985b-110", true },
		{ "ad9985a-110" }, { "ad9985a-140", .fast = true }, { "ad9985ab-110", true },
		{ "mst9883-110" }, { "mst9883-140", .fast = true },
	};

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		bool industrial = parts[i].industrial, fast = parts[i].fast;
		int chip = catsim_adc_chip_by_name(parts[i].name);
		struct bench *bench;

		kunit_info(test, "%s\n", parts[i].name);
		KUNIT_ASSERT_GT(test, chip, CATSIM_CAT9883C);
		bench = bench_new(test, chip);

		/* Only the MST9883 is known to run with 0x15 as it comes. */
		KUNIT_EXPECT_EQ(test, locks_at(bench, 40000, 1, 4), parts[i].name[0] == 'm');
		bench_write(bench, 0x15, 0xfe);

		KUNIT_EXPECT_EQ(test, locks_at(bench, 31500, 0, 4), !industrial);
		KUNIT_EXPECT_EQ(test, locks_at(bench, 31500, 1, 2), industrial);
		KUNIT_EXPECT_EQ(test, locks_at(bench, 62000, 1, 5), !industrial);
		KUNIT_EXPECT_EQ(test, locks_at(bench, 25200, 0, 6), !industrial);
		KUNIT_EXPECT_TRUE(test, locks_at(bench, 108000, 2, 5));
		KUNIT_EXPECT_EQ(test, locks_at(bench, 118000, 2, 5), industrial && fast);
		KUNIT_EXPECT_EQ(test, locks_at(bench, 135000, 3, 6), fast);
		KUNIT_EXPECT_FALSE(test, locks_at(bench, 148500, 3, 6));
	}
}

static void ad9985_has_an_automatic_offset(struct kunit *test)
{
	struct bench *bench = bench_new(test, CATSIM_AD9985_140);

	bench_reading(bench, "adc-level-errors", "typical");
	bench_plug(bench, SIGNAL(DMT_640X480P60));
	bench_set_mode(bench, 0x30);
	bench_write(bench, 0x15, 0xfe, 0x19, 10, 0x1a, 20, 0x1b, 30, 0x1d, 0xa4,
		    0x0b, 0, 0x0c, 0, 0x0d, 0);
	KUNIT_EXPECT_EQ(test, bench_word(bench, 100, 120), 10 << 16 | 20 << 8 | 30);

	bench_write(bench, 0x1d, 0x00, 0x1c, 0x00, 0x1e, 0x01, 0x19, 0x00, 0x15, 0x02);
	KUNIT_EXPECT_EQ(test, catsim_violations_take(bench->board, "adc-bad-write"), 5);

	bench_reading(bench, "adc-leftovers", "junk");
	KUNIT_EXPECT_EQ(test, bench_read(bench, 0x1d), 0xa4);
}

static void mst9883_has_a_longer_pipeline_and_maybe_no_status(struct kunit *test)
{
	struct bench *bench = bench_new(test, CATSIM_MST9883_110);

	bench_plug(bench, SIGNAL(DMT_800X600P60));
	bench_set_mode(bench, 0x60);
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 0), 128 + 88 + 6);
	KUNIT_EXPECT_EQ(test, bench_read(bench, 0x14) & 0x90, 0x90);

	bench_reading(bench, "adc-mst9883-status", "absent");
	KUNIT_EXPECT_EQ(test, bench_read(bench, 0x14), 0);
	KUNIT_EXPECT_TRUE(test, bench_locked(bench));
}

static struct kunit_case catsim_adc_boards_cases[] = {
	KUNIT_CASE(each_start_up_counts_lines),
	KUNIT_CASE(rgb_settings_give_a_picture),
	KUNIT_CASE(the_unused_row_at_157_mhz_does_not_lock),
	KUNIT_CASE(green_settings_give_a_picture),
	KUNIT_CASE(grossly_wrong_settings_do_not_lock),
	KUNIT_CASE(siblings_lock_within_their_ranges_and_grades),
	KUNIT_CASE(ad9985_has_an_automatic_offset),
	KUNIT_CASE(mst9883_has_a_longer_pipeline_and_maybe_no_status),
	{}
};

static struct kunit_suite catsim_adc_boards_suite = {
	.name = "catsim_adc_boards",
	.init = bench_init,
	.test_cases = catsim_adc_boards_cases,
};

kunit_test_suite(catsim_adc_boards_suite);
