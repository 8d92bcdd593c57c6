// SPDX-License-Identifier: GPL-2.0
/* What consoles, discs and tapes send, and what it does to the digitiser model. */

#include "catsim_adc_bench.h"

#define NTSC(...)	SIGNAL(CEA_720X480I59_94, .sync = CATSIM_SYNC_GREEN, __VA_ARGS__)
/* Sync, back porch and the pipeline. */
#define NTSC_LEFT	(62 + 57 + 4)

static const struct catsim_mode console = { 13500000, 720, 739, 801, 858, 240, 244, 247, 262 };

static void show(struct bench *bench, const struct catsim_signal *signal, u8 pre, u8 post)
{
	bench_plug(bench, signal);
	bench_start_up(bench);
	bench_set_mode(bench, 0x10);
	bench_write(bench, 0x12, pre, 0x13, post);
}

static void expect_counts(struct bench *bench, unsigned int fields, u32 low, u32 high)
{
	u32 lowest, highest;

	bench_counts(bench, fields, &lowest, &highest);
	KUNIT_EXPECT_EQ(bench->test, lowest, low);
	KUNIT_EXPECT_EQ(bench->test, highest, high);
}

/* The sync pulses that start on a line, seen on green with blanking lifted to code 64. */
static int pulses_on(struct bench *bench, u32 line)
{
	bool was_low = false;
	int pulses = 0;

	bench_write(bench, 0x0c, 0x00);
	for (u32 clock = 4; clock < 858; clock += 2) {
		bool low = !(bench_word(bench, line, clock) & 0xff00);

		pulses += low && !was_low;
		was_low = low;
	}

	return pulses;
}

/* SMPTE 170M has three lines each of equalising, serrated and equalising pulses. */
static void interlaced_video_has_nine_lines_with_two_pulses(struct kunit *test)
{
	struct bench *bench = test->priv;

	show(bench, NTSC(), 3, 0);
	for (int line = -4; line < 7; line++)
		KUNIT_EXPECT_EQ_MSG(test, pulses_on(bench, (525 + line) % 525),
				    line >= -3 && line < 6 ? 2 : 1, "line %d", line);

	/* The second field's Vsync starts in the middle of a line. */
	KUNIT_EXPECT_EQ(test, bench_word(bench, 262, 300) & 0xff00, 64 << 8);
	KUNIT_EXPECT_EQ(test, bench_word(bench, 262, 600) & 0xff00, 0);

	expect_counts(bench, 2, 262, 263);
	bench_reading(bench, "adc-count-extra", "counted");
	expect_counts(bench, 2, 262 + 9, 263 + 9);
	bench_reading(bench, "adc-count-extra", "uncoasted");
	expect_counts(bench, 2, 262 + 3, 263 + 3);
}

static void a_console_may_equalise_or_leave_pulses_out(struct kunit *test)
{
	struct catsim_signal signal = { console, CATSIM_SYNC_COMPOSITE };
	struct bench *bench = test->priv;

	bench_reading(bench, "adc-count-extra", "counted");
	show(bench, &signal, 0, 0);
	KUNIT_EXPECT_FALSE(test, bench_tears(bench));
	expect_counts(bench, 2, 262, 262);

	signal.interval = CATSIM_INTERVAL_EQUALISING;
	show(bench, &signal, 2, 0);
	KUNIT_EXPECT_TRUE(test, bench_tears(bench));
	show(bench, &signal, 3, 0);
	KUNIT_EXPECT_FALSE(test, bench_tears(bench));
	expect_counts(bench, 2, 262 + 9, 262 + 9);

	signal.interval = CATSIM_INTERVAL_BROAD;
	show(bench, &signal, 0, 0);
	KUNIT_EXPECT_FALSE(test, bench_tears(bench));
	expect_counts(bench, 2, 262 - 2, 262 - 2);
	bench_write(bench, 0x0f, 0x4e);
	KUNIT_EXPECT_TRUE(test, bench_tears(bench));
}

static void copy_protection_needs_a_long_coast(struct kunit *test)
{
	struct bench *bench = test->priv;

	show(bench, NTSC(.protection = 4), 8, 10);
	KUNIT_EXPECT_GT(test, abs(bench_left_edge(bench, 0) - NTSC_LEFT), 10);
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 100), NTSC_LEFT);

	bench_write(bench, 0x13, 11);
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 0), NTSC_LEFT);
	KUNIT_EXPECT_EQ(test, pulses_on(bench, 6), 1 + 4);
	KUNIT_EXPECT_EQ(test, pulses_on(bench, 13), 1 + 4);
	KUNIT_EXPECT_EQ(test, pulses_on(bench, 14), 1);

	bench_reading(bench, "adc-count-extra", "uncoasted");
	expect_counts(bench, 2, 262, 263);
	bench_reading(bench, "adc-count-extra", "counted");
	expect_counts(bench, 2, 262 + 9 + 8 * 4, 263 + 9 + 8 * 4);
}

/* 1.1 us are 15 pixels. */
static void a_head_switch_skews_the_last_rows(struct kunit *test)
{
	struct bench *bench = test->priv;

	show(bench, NTSC(.head_switch_ns = 1100), 6, 0);
	KUNIT_EXPECT_TRUE(test, bench_tears(bench));

	bench_write(bench, 0x12, 7);
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 0), NTSC_LEFT);
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 236), NTSC_LEFT);
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 239), NTSC_LEFT + 15);

	bench_write(bench, 0x13, 16);
	KUNIT_EXPECT_NE(test, bench_left_edge(bench, 0), NTSC_LEFT);
	KUNIT_EXPECT_EQ(test, bench_left_edge(bench, 1), NTSC_LEFT);

	expect_counts(bench, 24, 262, 264);
}

static void a_count_wobbles_both_ways(struct kunit *test)
{
	struct bench *bench = test->priv;

	show(bench, SIGNAL(DMT_640X480P60, .wobble = 1), 0, 0);
	expect_counts(bench, 24, 524, 526);
}

/* Two lines of 31.8 us, less twice their serrations of 3.8 us, are 48 us. */
static void a_separator_set_too_high_misses_vsync(struct kunit *test)
{
	struct bench *bench = test->priv;

	show(bench, SIGNAL(DMT_640X480P60, .sync = CATSIM_SYNC_COMPOSITE), 0, 0);
	bench_write(bench, 0x11, 235);
	expect_counts(bench, 1, 525, 525);
	bench_write(bench, 0x11, 245);
	msleep(100);
	expect_counts(bench, 1, 0xfff, 0xfff);
}

static void impossible_signals_are_refused(struct kunit *test)
{
	const struct catsim_signal *signals[] = {
		SIGNAL(CEA_720X480I59_94, .protection = 1),
		NTSC(.protection = CATSIM_MAX_PROTECTION + 1),
		NTSC(.head_switch_ns = CATSIM_MAX_HEAD_SWITCH_NS + 1),
		NTSC(.wobble = CATSIM_MAX_WOBBLE + 1),
		NTSC(.interval = CATSIM_INTERVAL_BROAD + 1),
	};
	struct bench *bench = test->priv;

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		KUNIT_EXPECT_EQ(test, catsim_source_set(bench->board, 0, signals[i], NULL),
				-EINVAL);
}

static struct kunit_case catsim_adc_signals_cases[] = {
	KUNIT_CASE(interlaced_video_has_nine_lines_with_two_pulses),
	KUNIT_CASE(a_console_may_equalise_or_leave_pulses_out),
	KUNIT_CASE(copy_protection_needs_a_long_coast),
	KUNIT_CASE(a_head_switch_skews_the_last_rows),
	KUNIT_CASE(a_count_wobbles_both_ways),
	KUNIT_CASE(a_separator_set_too_high_misses_vsync),
	KUNIT_CASE(impossible_signals_are_refused),
	{}
};

static struct kunit_suite catsim_adc_signals_suite = {
	.name = "catsim_adc_signals",
	.init = bench_init,
	.test_cases = catsim_adc_signals_cases,
};

kunit_test_suite(catsim_adc_signals_suite);
