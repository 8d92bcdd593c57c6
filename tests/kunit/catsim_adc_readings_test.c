// SPDX-License-Identifier: GPL-2.0
/* The digitiser's readings that no register shows. The tests of cat-report cover the others. */

#include <linux/cleanup.h>

#include "catsim_adc_bench.h"

#define VGA_LEFT	(96 + 48 + 4)

static struct bench *vga(struct bench *bench)
{
	bench_plug(bench, SIGNAL(DMT_640X480P60));
	bench_set_mode(bench, 0x30);

	return bench;
}

static struct catsim_video_timing pins(struct bench *bench)
{
	guard(mutex)(&bench->board->lock);

	return bench->board->adc_out[0].timing;
}

static void the_pll_takes_time_to_lock(struct kunit *test)
{
	struct bench *bench = test->priv;

	bench_reading(bench, "adc-lock-ms", "50");
	vga(bench);
	msleep(30);
	KUNIT_EXPECT_TRUE(test, pins(bench).unstable);
	KUNIT_EXPECT_NE(test, bench_left_edge(bench, 0), VGA_LEFT);
	msleep(30);
	KUNIT_EXPECT_FALSE(test, pins(bench).unstable);
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 0), VGA_LEFT);

	bench_write(bench, 0x04, 0x40, 0x01, 0x31, 0x02, 0xf0);
	KUNIT_EXPECT_TRUE_MSG(test, bench_locked(bench), "a new phase and the same divider");
	bench_write(bench, 0x02, 0xe0);
	KUNIT_EXPECT_FALSE(test, bench_locked(bench));
	msleep(60);
	KUNIT_EXPECT_TRUE(test, bench_locked(bench));
	bench_write(bench, 0x0f, 0x6c, 0x0f, 0x6e);
	KUNIT_EXPECT_FALSE_MSG(test, bench_locked(bench), "after power-down");
}

static void the_port_takes_time_to_answer(struct kunit *test)
{
	struct bench *bench = test->priv;

	bench_reading(bench, "adc-power-on-ms", "10");
	bench_power_cycle(bench);
	KUNIT_EXPECT_LT(test, bench_read(bench, 0x01), 0);
	msleep(20);
	KUNIT_EXPECT_EQ(test, bench_read(bench, 0x01), 0x69);
}

static void a_leftover_loop_setting_prevents_lock(struct kunit *test)
{
	static const char * const values[] = { "internal-pll", "green-pll" };
	struct bench *bench = test->priv;

	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		bench_reading(bench, "adc-leftovers", values[i]);
		bench_start_up(vga(bench));
		KUNIT_EXPECT_FALSE(test, bench_locked(bench));
		bench_write(bench, 0x94, 0x81);
		KUNIT_EXPECT_TRUE(test, bench_locked(bench));
	}
}

static void sync_on_green_may_need_the_vendors_bit(struct kunit *test)
{
	struct bench *bench = vga(test->priv);

	bench_reading(bench, "adc-green-setup", "needed");
	KUNIT_EXPECT_TRUE(test, bench_locked(bench));
	bench_plug(bench, SIGNAL(DMT_640X480P60, .sync = CATSIM_SYNC_GREEN));
	KUNIT_EXPECT_FALSE(test, bench_locked(bench));
	bench_write(bench, 0x91, 0x70);
	KUNIT_EXPECT_TRUE(test, bench_locked(bench));
}

static void only_a_reset_value_that_was_read_can_be_put_back(struct kunit *test)
{
	struct bench *bench = test->priv;

	bench_write(bench, 0x94, 0x00);
	KUNIT_EXPECT_EQ(test, catsim_violations_take(bench->board, "adc-bad-write"), 1);
	KUNIT_EXPECT_EQ(test, bench_read(bench, 0x94), 0x00);
	bench_write(bench, 0x94, 0x81, 0x94, 0x00);
}

static void a_chip_may_not_run_beyond_its_rating(struct kunit *test)
{
	struct bench *bench = test->priv;

	bench_plug(bench, SIGNAL(DMT_1920X1200P60_RB));
	bench_set_mode(bench, 0xf0);
	KUNIT_EXPECT_TRUE(test, bench_locked(bench));
	bench_reading(bench, "adc-overclock", "fails");
	KUNIT_EXPECT_FALSE(test, bench_locked(bench));
}

static void delays_move_the_picture(struct kunit *test)
{
	struct bench *bench = vga(test->priv);

	bench_reading(bench, "adc-slicer-ns", "90");
	bench_reading(bench, "adc-pipeline", "short");
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 0), VGA_LEFT - 2);
	bench_reading(bench, "adc-pipeline", "long");
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 0), VGA_LEFT + 2);

	/* 90 ns are 7 pixels of 720p. */
	bench_plug(bench, SIGNAL(CEA_1280X720P60, .sync = CATSIM_SYNC_GREEN,
				 .pulse = CATSIM_PULSE_BI_LEVEL));
	bench_set_mode(bench, 0xa0);
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 0), 40 + 220 + 6 - 7);
}

static void either_chroma_sample_may_come_first(struct kunit *test)
{
	struct bench *bench = vga(test->priv);

	/* Blue, which takes Cb, is ten codes darker. */
	bench_write(bench, 0x0d, (64 + 10) << 1, 0x15, 0xfd);
	KUNIT_EXPECT_EQ(test, bench_pixel(bench) >> 16, BENCH_GREY - 10);
	bench_reading(bench, "adc-chroma-order", "cr-first");
	KUNIT_EXPECT_EQ(test, bench_pixel(bench) >> 16, BENCH_GREY);
}

#define RGB(r, g, b)	((r) << 16 | (g) << 8 | (b))
/* (351.4 mV + offset) / (751 mV + mismatch) x 255, for the AD9883A's figures. */
#define GREY_TYPICAL	RGB(123, 116, 120)
#define GREY_WORST	RGB(149, 92, 131)
#define GREY_WORST_GAIN	RGB(124, 115, 119)
#define GREY_EXACT	RGB(BENCH_GREY, BENCH_GREY, BENCH_GREY)

static void calibration_may_remove_the_level_errors(struct kunit *test)
{
	struct bench *bench = vga(test->priv);

	bench_reading(bench, "adc-level-errors", "typical");
	KUNIT_EXPECT_EQ(test, bench_pixel(bench), GREY_TYPICAL);
	bench_reading(bench, "adc-level-errors", "worst");
	bench_write(bench, 0x84, 0x00, 0x84, 0x0c);
	KUNIT_EXPECT_EQ(test, bench_pixel(bench), GREY_WORST);

	bench_reading(bench, "adc-calibration", "vendor");
	KUNIT_EXPECT_EQ(test, bench_pixel(bench), GREY_EXACT);
	bench_reading(bench, "adc-calibration", "agc");
	KUNIT_EXPECT_EQ(test, bench_pixel(bench), RGB(128, 128, 128));
	bench_write(bench, 0x84, 0x07);
	KUNIT_EXPECT_EQ(test, bench_pixel(bench), GREY_WORST);

	bench_reading(bench, "adc-calibration", "documented");
	KUNIT_EXPECT_EQ(test, bench_pixel(bench), GREY_WORST_GAIN);
	bench_write(bench, 0x84, 0x0b);
	KUNIT_EXPECT_EQ(test, bench_pixel(bench), GREY_EXACT);
}

static void an_early_ad9883a_cannot_clamp_at_a_power_of_two(struct kunit *test)
{
	struct bench *bench = vga(bench_new(test, CATSIM_AD9883A_140));

	bench_write(bench, 0x15, 0xfe, 0x05, 8);
	KUNIT_EXPECT_EQ(test, bench_pixel(bench), GREY_EXACT);
	bench_reading(bench, "adc-clamp-placement", "rev-0");
	KUNIT_EXPECT_LT(test, bench_pixel(bench) & 0xff, BENCH_GREY / 2);
	bench_write(bench, 0x05, 9);
	KUNIT_EXPECT_EQ(test, bench_pixel(bench), GREY_EXACT);
}

static void the_clock_may_stop_or_run_when_idle(struct kunit *test)
{
	struct bench *bench = test->priv;

	KUNIT_EXPECT_EQ(test, pins(bench).clock_hz, 0);
	bench_reading(bench, "adc-seek-clock", "runs");
	KUNIT_EXPECT_NE(test, pins(bench).clock_hz, 0);

	bench_write(vga(bench), 0x85, bench_read(bench, 0x85) & ~0x40);
	KUNIT_EXPECT_EQ(test, pins(bench).clock_hz, 25175000);
	bench_reading(bench, "adc-float", "all");
	KUNIT_EXPECT_EQ(test, pins(bench).clock_hz, 0);
}

static struct kunit_case catsim_adc_readings_cases[] = {
	KUNIT_CASE(the_pll_takes_time_to_lock),
	KUNIT_CASE(the_port_takes_time_to_answer),
	KUNIT_CASE(a_leftover_loop_setting_prevents_lock),
	KUNIT_CASE(sync_on_green_may_need_the_vendors_bit),
	KUNIT_CASE(only_a_reset_value_that_was_read_can_be_put_back),
	KUNIT_CASE(a_chip_may_not_run_beyond_its_rating),
	KUNIT_CASE(delays_move_the_picture),
	KUNIT_CASE(either_chroma_sample_may_come_first),
	KUNIT_CASE(calibration_may_remove_the_level_errors),
	KUNIT_CASE(an_early_ad9883a_cannot_clamp_at_a_power_of_two),
	KUNIT_CASE(the_clock_may_stop_or_run_when_idle),
	{}
};

static struct kunit_suite catsim_adc_readings_suite = {
	.name = "catsim_adc_readings",
	.init = bench_init,
	.test_cases = catsim_adc_readings_cases,
};

kunit_test_suite(catsim_adc_readings_suite);
