// SPDX-License-Identifier: GPL-2.0
/* All of the transmitter's jobs, under each answer to what is unknown of it, and on a CAT6611. */

#include <linux/media-bus-format.h>
#include <linux/prandom.h>

#include "cat6612_test.h"
#include "catsim-readings.h"

#define AUTH_MS		8000

/* In this many runs each reading takes its values in turn. The later runs are random. */
#define ORDERED_RUNS	5

static const unsigned int runs[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };

KUNIT_ARRAY_PARAM(run, runs, NULL);

static void expect_encrypted(struct rig *rig)
{
	if (!IS_ENABLED(CONFIG_CAT6612_HDCP))
		return;

	KUNIT_ASSERT_TRUE(rig->test, rig_wait(rig_status(rig)->encrypted &&
					      rig_monitor(rig)->encrypted, AUTH_MS));
}

/* The wait is for a flag that drops late. */
static void show(struct rig *rig, const struct rig_mode *mode)
{
	KUNIT_ASSERT_EQ_MSG(rig->test, rig_modeset(rig, mode), 0, "%s", mode->name);
	msleep(200);
	rig_expect_picture(rig, mode, 3);
	KUNIT_EXPECT_EQ(rig->test, rig->monitor.dropped, 0);
}

static void replug(struct rig *rig, const char *monitor, enum catsim_hdcp hdcp)
{
	rig_sink(rig, monitor, hdcp);
	msleep(RIG_SETTLE_MS);
}

/* Both PLL bands, repetition, the DE generator with both polarities, and the matrix both ways. */
static void exercise_video(struct rig *rig)
{
	show(rig, &rig_480i);
	show(rig, &rig_1080p);

	replug(rig, "hdmi-selectable", CATSIM_HDCP_NONE);
	rig_expect_picture(rig, &rig_1080p, 3);

	replug(rig, "dvi", CATSIM_HDCP_NONE);
	rig->format = HDMI_COLORSPACE_YUV444;
	rig->display.bus_format = MEDIA_BUS_FMT_YUV8_1X24;
	show(rig, &rig_vga);
	KUNIT_EXPECT_FALSE(rig->test, rig->monitor.islands);

	rig->format = HDMI_COLORSPACE_RGB;
	rig->display.bus_format = MEDIA_BUS_FMT_RGB888_1X24;
	show(rig, &rig_480p);
}

/* No driver can tell whether the matrix changes the range alone. The user can do without it. */
static void exercise_rgb_range(struct rig *rig)
{
	struct cat6612_video video;

	replug(rig, "hdmi-rgb", CATSIM_HDCP_NONE);
	if (strcmp(catsim_reading_get(rig->board, "tx-matrix-range"), "unusable"))
		rig_expect_picture(rig, &rig_480p, 1);

	rig_video(rig, &rig_480p, &video);
	video.rgb_range = HDMI_QUANTIZATION_RANGE_FULL;
	KUNIT_EXPECT_EQ(rig->test, cat6612_video_enable(rig->tx, &video), 0);
	KUNIT_EXPECT_EQ(rig->test, catsim_tx_peek(rig->board, 0x72) & 0x03, 0);
	show(rig, &rig_vga);
}

static void exercise_ddc(struct rig *rig)
{
	rig_break(rig, "ddc-hang", 1);
	rig_break(rig, "ddc-fifo-error", 1);
	replug(rig, "hdmi-4-blocks", CATSIM_HDCP_REPEATER);
	KUNIT_EXPECT_TRUE(rig->test, rig_wait(rig_status(rig)->edid_blocks == 4, RIG_SETTLE_MS));
}

static void exercise_audio(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, rig_play(rig, 44100, 16), 0);
	rig_expect_sound(rig, 44100, 16);
	KUNIT_EXPECT_EQ(rig->test, rig_play(rig, 96000, 24), 0);
	rig_expect_sound(rig, 96000, 24);

	/* An overflow bit that never falls can report only the first. */
	for (unsigned int i = 0; i < 2; i++) {
		rig_break(rig, "audio-overflow", 1);
		rig_expect_sound(rig, 96000, 24);
		if (!strcmp(catsim_reading_get(rig->board, "tx-overflow-clear"), "never"))
			break;
	}
}

static void exercise_hdcp(struct rig *rig)
{
	if (!IS_ENABLED(CONFIG_CAT6612_HDCP))
		return;

	cat6612_hdcp_request(rig->tx, true);
	expect_encrypted(rig);
	cat6612_edid_refresh(rig->tx);
	KUNIT_EXPECT_EQ(rig->test, rig_warned(rig, ""), 0);

	rig_break(rig, "hdcp-link", 1);
	KUNIT_EXPECT_TRUE(rig->test, rig_wait(!rig_status(rig)->encrypted, AUTH_MS));
	rig_break(rig, "hdcp-link", 0);
	expect_encrypted(rig);
}

static void exercise_sleep(struct rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, rig_suspend(rig), 0);
	KUNIT_ASSERT_EQ(rig->test, rig_resume(rig), 0);
	expect_encrypted(rig);
	rig_expect_picture(rig, &rig_vga, 0);
	rig_expect_sound(rig, 96000, 24);
}

/* No event is left over that keeps the interrupt busy. */
static void expect_quiet(struct rig *rig)
{
	cat6612_hdcp_request(rig->tx, false);
	msleep(500);
	catsim_bus_reset(rig->board);
	msleep(1000);
	KUNIT_EXPECT_LE(rig->test, catsim_bus_count(rig->board, 0).transfers,
			rig->irq == RIG_POLLED ? 5 : 0);
}

static void exercise(struct rig *rig)
{
	static const struct property_entry no_de[] = {
		PROPERTY_ENTRY_BOOL("ite,no-data-enable"),
		{ }
	};

	rig->display.no_de = true;
	KUNIT_ASSERT_TRUE(rig->test, rig_probe(rig, RIG_ADDRESS, NULL, no_de));

	exercise_video(rig);
	exercise_rgb_range(rig);
	exercise_ddc(rig);
	exercise_audio(rig);
	exercise_hdcp(rig);
	expect_quiet(rig);
	cat6612_hdcp_request(rig->tx, true);
	exercise_sleep(rig);

	KUNIT_EXPECT_EQ(rig->test, rig_chip(rig).stale_avi, 0);
	rig_expect_coherent(rig);
}

static void choose_readings(struct rig *rig, unsigned int run)
{
	const struct catsim_reading *reading;
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 6612 + run);
	for (unsigned int i = 0; (reading = catsim_reading_at(rig->board, i)); i++) {
		unsigned int count = catsim_reading_count(reading);
		unsigned int choice = run < ORDERED_RUNS ? run + i : prandom_u32_state(&rnd);
		const char *value = reading->values[choice % count];

		if (!str_has_prefix(reading->name, "tx-"))
			continue;

		KUNIT_EXPECT_LE(rig->test, count, ORDERED_RUNS);
		KUNIT_ASSERT_EQ(rig->test, catsim_reading_set(rig->board, reading->name, value), 0);
	}
}

static void both_chips_work_under_every_reading(struct kunit *test)
{
	unsigned int run = *(const unsigned int *)test->param_value;
	struct rig *rig = rig_create(test, run / 2 % ARRAY_SIZE(rig_wirings), "hdmi");

	if (run % 3 == 2) {
		rig->type = "cat6611";
		rig_break(rig, "tx-cat6611", 1);
	}

	choose_readings(rig, run);
	exercise(rig);
}

static struct kunit_case cat6612_readings_cases[] = {
	KUNIT_CASE_PARAM(both_chips_work_under_every_reading, run_gen_params),
	{ }
};

static struct kunit_suite cat6612_readings_suite = {
	.name = "cat6612-readings",
	.test_cases = cat6612_readings_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat6612_readings_suite);
