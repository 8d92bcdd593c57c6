// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's video link, as the monitor sees it. */

#include <linux/media-bus-format.h>

#include "cat6612_test.h"

#define RGB	HDMI_COLORSPACE_RGB
#define YUV444	HDMI_COLORSPACE_YUV444
#define YUV422	HDMI_COLORSPACE_YUV422

/* A bit for each of these */
static const struct rig_mode *const modes[] = {
	&rig_480i, &rig_576i, &rig_480p, &rig_576p, &rig_vga, &rig_720p, &rig_1080i, &rig_1080p,
	&rig_uxga,
};

#define SD_ONLY		GENMASK(3, 0)
#define UP_TO_74MHZ	GENMASK(6, 0)
#define ALL		GENMASK(8, 0)

#define INPUT(name, code, format, width, sync, modes, ...) \
	{ name, MEDIA_BUS_FMT_##code, format, width, CAT6612_SYNC_##sync, modes, __VA_ARGS__ }

static const struct input_case {
	const char *name;
	u32 code;
	enum hdmi_colorspace format;
	u32 width;
	enum cat6612_sync sync;
	unsigned int modes;
	bool falling;
} input_cases[] = {
	INPUT("RGB", RGB888_1X24, RGB, 24, DE, ALL),
	INPUT("RGB, falling edge", RGB888_1X24, RGB, 24, DE, ALL, true),
	INPUT("RGB, no DE", RGB888_1X24, RGB, 24, NO_DE, ALL),
	INPUT("RGB, dual edge", RGB888_2X12_LE, RGB, 12, DE, UP_TO_74MHZ),
	INPUT("RGB, dual edge, falling", RGB888_2X12_LE, RGB, 12, DE, UP_TO_74MHZ, true),
	INPUT("4:4:4", YUV8_1X24, YUV444, 24, DE, ALL),
	INPUT("4:4:4, no DE", YUV8_1X24, YUV444, 24, NO_DE, ALL),
	INPUT("4:4:4, dual edge", YUV8_1X24, YUV444, 12, DE, UP_TO_74MHZ),
	INPUT("16-bit", UYVY8_1X16, YUV422, 16, DE, ALL),
	INPUT("20-bit", UYVY10_1X20, YUV422, 20, DE, ALL),
	INPUT("24-bit", UYVY12_1X24, YUV422, 24, DE, ALL),
	INPUT("16-bit, no DE", UYVY8_1X16, YUV422, 16, NO_DE, ALL),
	INPUT("16-bit, embedded", UYVY8_1X16, YUV422, 16, EMBEDDED, ALL),
	INPUT("20-bit, embedded", UYVY10_1X20, YUV422, 20, EMBEDDED, ALL),
	INPUT("24-bit, embedded", UYVY12_1X24, YUV422, 24, EMBEDDED, ALL),
	INPUT("8-bit", UYVY8_2X8, YUV422, 8, DE, SD_ONLY),
	INPUT("10-bit", UYVY10_2X10, YUV422, 10, DE, SD_ONLY),
	INPUT("12-bit", UYVY12_2X12, YUV422, 12, DE, SD_ONLY),
	INPUT("8-bit, no DE", UYVY8_2X8, YUV422, 8, NO_DE, SD_ONLY),
	INPUT("8-bit, embedded", UYVY8_2X8, YUV422, 8, EMBEDDED, UP_TO_74MHZ),
	INPUT("10-bit, embedded", UYVY10_2X10, YUV422, 10, EMBEDDED, UP_TO_74MHZ),
	INPUT("12-bit, embedded", UYVY12_2X12, YUV422, 12, EMBEDDED, UP_TO_74MHZ),
};

KUNIT_ARRAY_PARAM_DESC(input, input_cases, name);
KUNIT_ARRAY_PARAM_DESC(wiring, rig_wirings, name);

static struct rig *start_with_input(struct kunit *test, const struct input_case *c,
				    const char *monitor)
{
	struct rig *rig = rig_create(test, RIG_LEVEL_HIGH, monitor);
	const struct property_entry all[] = {
		PROPERTY_ENTRY_BOOL("ite,no-data-enable"),
		PROPERTY_ENTRY_U32("bus-width", c->width),
		PROPERTY_ENTRY_U32("bus-type", c->sync == CAT6612_SYNC_EMBEDDED ? 6 : 5),
		PROPERTY_ENTRY_U32("pclk-sample", !c->falling),
		{ }
	};

	rig->format = c->format;
	rig->display = (struct catsim_display) {
		.bus_format = c->code,
		.dual_edge = c->width == 12 && c->format == YUV444,
		.embedded_sync = c->sync == CAT6612_SYNC_EMBEDDED,
		.no_de = c->sync == CAT6612_SYNC_NO_DE,
		.sample_falling = c->falling,
	};

	static_assert(sizeof(all) <= sizeof(rig->properties));
	memcpy(rig->properties, all, sizeof(all));
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, RIG_ADDRESS, NULL,
					  rig->properties + !rig->display.no_de));
	KUNIT_ASSERT_TRUE(test, rig_wait(rig_status(rig)->edid_intact, RIG_SETTLE_MS));

	return rig;
}

/* Every read of a modeset is a status poll, since the cache has the rest. */
static void every_input_gives_every_mode(struct kunit *test)
{
	static const char * const monitors[] = { "hdmi-selectable", "hdmi", "hdmi-rgb" };
	const struct input_case *c = test->param_value;
	struct rig *rig = start_with_input(test, c, monitors[(c - input_cases) % 3]);

	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		bool converts;

		catsim_bus_reset(rig->board);
		KUNIT_ASSERT_EQ(test, rig_modeset(rig, modes[i]), c->modes & BIT(i) ? 0 : -EINVAL);
		if (!(c->modes & BIT(i)))
			continue;

		msleep(20);
		KUNIT_EXPECT_LE_MSG(test, catsim_bus_count(rig->board, 0).writes, 24, "%s",
				    modes[i]->name);

		converts = c->format != RGB || rig_monitor(rig)->encoding != CATSIM_RGB;
		rig_expect_picture(rig, modes[i], converts ? 3 : 1);
		KUNIT_EXPECT_EQ(test, rig->monitor.repeat,
				modes[i]->mode.clock_hz < 25000000 ? 2 : 1);
		KUNIT_EXPECT_EQ(test, rig->monitor.dropped, 0);
	}

	/* Pixel repetition is in the AVI infoframe, and must not outlast its mode. */
	KUNIT_EXPECT_EQ(test, rig_chip(rig).stale_avi, 0);
}

static void dvi_gets_rgb_and_no_repetition(struct kunit *test)
{
	static const struct input_case bt656 = INPUT("", UYVY8_2X8, YUV422, 8, EMBEDDED, 0);
	struct rig *rig = start_with_input(test, &bt656, "dvi");

	KUNIT_ASSERT_EQ(test, rig_modeset(rig, &rig_576p), 0);
	rig_expect_picture(rig, &rig_576p, 3);
	KUNIT_EXPECT_FALSE(test, rig->monitor.islands);

	KUNIT_ASSERT_EQ(test, rig_modeset(rig, &rig_576i), 0);
	KUNIT_EXPECT_FALSE(test, rig_monitor(rig)->signal);
	KUNIT_EXPECT_EQ(test, rig_status(rig)->refusal, CAT6612_REPEAT_ON_DVI);

	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	rig_expect_picture(rig, &rig_576i, 3);
}

static void unpack(struct rig *rig, enum catsim_packet packet, union hdmi_infoframe *frame)
{
	const struct catsim_sink_state *monitor = rig_monitor(rig);

	KUNIT_ASSERT_EQ(rig->test, hdmi_infoframe_unpack(frame, monitor->packet[packet],
							 monitor->packet_size[packet]), 0);
}

static void infoframes_decode(struct kunit *test)
{
	struct rig *rig = rig_start(test, RIG_LEVEL_HIGH, "hdmi");
	struct cat6612_video video;
	union hdmi_infoframe frame;

	rig_drive(rig, &rig_576i);
	rig_video(rig, &rig_576i, &video);
	video.aspect = HDMI_PICTURE_ASPECT_4_3;
	video.itc = true;
	video.content_type = HDMI_CONTENT_TYPE_GAME;
	KUNIT_ASSERT_EQ(test, cat6612_video_enable(rig->tx, &video), 0);

	unpack(rig, CATSIM_PACKET_AVI, &frame);
	KUNIT_EXPECT_EQ(test, frame.avi.video_code, 21);
	KUNIT_EXPECT_EQ(test, frame.avi.pixel_repeat, 1);
	KUNIT_EXPECT_EQ(test, frame.avi.colorspace, YUV444);
	KUNIT_EXPECT_EQ(test, frame.avi.colorimetry, HDMI_COLORIMETRY_ITU_601);
	KUNIT_EXPECT_EQ(test, frame.avi.picture_aspect, HDMI_PICTURE_ASPECT_4_3);
	KUNIT_EXPECT_EQ(test, frame.avi.content_type, HDMI_CONTENT_TYPE_GAME);
	KUNIT_EXPECT_EQ(test, rig->monitor.tmds_hz, 27000000);
	KUNIT_EXPECT_TRUE(test, rig->monitor.standard);

	unpack(rig, CATSIM_PACKET_SPD, &frame);
	KUNIT_EXPECT_STREQ(test, frame.spd.product, "CAT6612");
}

static void missing_avi_bits_are_not_used(struct kunit *test)
{
	static const struct property_entry defaults[1];
	struct rig *rig = rig_create(test, RIG_LEVEL_HIGH, "hdmi-selectable");
	struct cat6612_video video;

	rig_break(rig, "avi-missing-bits", 1);
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, RIG_ADDRESS, NULL, defaults));

	rig_drive(rig, &rig_720p);
	rig_video(rig, &rig_720p, &video);
	video.itc = true;
	video.content_type = HDMI_CONTENT_TYPE_GAME;
	KUNIT_ASSERT_EQ(test, cat6612_video_enable(rig->tx, &video), 0);

	rig_expect_picture(rig, &rig_720p, 3);
	KUNIT_EXPECT_EQ(test, rig->monitor.dropped, 0);
	KUNIT_EXPECT_EQ(test, rig->monitor.encoding, CATSIM_YCBCR444);
}

static void rgb_is_downsampled_for_a_422_monitor(struct kunit *test)
{
	u8 *edid = kunit_kzalloc(test, CATSIM_EDID_BUILTIN_MAX, GFP_KERNEL);
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	KUNIT_ASSERT_NOT_NULL(test, edid);
	KUNIT_ASSERT_EQ(test, catsim_edid_build("hdmi", edid), 256);
	edid[128 + 3] -= BIT(5);
	edid[255] += BIT(5);
	catsim_sink_plug(rig->board, edid, 256, CATSIM_HDCP_NONE);
	msleep(RIG_SETTLE_MS);

	rig_expect_picture(rig, &rig_720p, 3);
	KUNIT_EXPECT_EQ(test, rig->monitor.encoding, CATSIM_YCBCR422);
}

static void dvi_gets_no_packets(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	catsim_sink_unplug(rig->board);
	msleep(RIG_SETTLE_MS);
	rig_sink(rig, "dvi-with-cta", CATSIM_HDCP_NONE);

	rig_expect_picture(rig, &rig_720p, 0);
	KUNIT_EXPECT_FALSE(test, rig->monitor.hdmi);
	KUNIT_EXPECT_FALSE(test, rig->monitor.islands);
}

static void changes_happen_under_av_mute(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	KUNIT_EXPECT_EQ(test, rig_modeset(rig, &rig_480i), 0);
	KUNIT_EXPECT_EQ(test, rig_modeset(rig, &rig_uxga), 0);
	KUNIT_EXPECT_FALSE(test, rig_monitor(rig)->muted);

	cat6612_video_disable(rig->tx);
	KUNIT_EXPECT_EQ(test, rig_monitor(rig)->glitches, 0);
	KUNIT_EXPECT_EQ(test, catsim_tx_peek(rig->board, 0x04), 0x1d);
	KUNIT_EXPECT_EQ(test, catsim_tx_peek(rig->board, 0x61), 0x30);
}

static void refused_video_changes_nothing(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");
	struct cat6612_video video;

	rig_video(rig, &rig_720p, &video);
	video.timing.pixelclock = 297000000;
	catsim_bus_reset(rig->board);

	KUNIT_EXPECT_EQ(test, cat6612_video_enable(rig->tx, &video), -EINVAL);
	KUNIT_EXPECT_EQ(test, catsim_bus_count(rig->board, 0).transfers, 0);
	rig_expect_picture(rig, &rig_720p, 3);
}

static void picture_waits_for_a_stable_input(struct kunit *test)
{
	struct rig *rig = rig_start(test, rig_irq_param(test), "hdmi");

	rig_break(rig, "video-unstable", 1);
	KUNIT_EXPECT_EQ(test, rig_modeset(rig, &rig_720p), -ENOLINK);
	KUNIT_EXPECT_FALSE(test, rig_monitor(rig)->signal);

	for (unsigned int i = 0; i < 2; i++) {
		rig_break(rig, "video-unstable", 0);
		rig_expect_picture(rig, &rig_720p, 3);
		KUNIT_EXPECT_TRUE(test, rig_wait(rig_status(rig)->link == CAT6612_LINK_UP,
						 RIG_SETTLE_MS));

		rig_break(rig, "video-unstable", 1);
		KUNIT_EXPECT_TRUE(test, rig_wait(rig_status(rig)->link == CAT6612_LINK_NO_INPUT,
						 RIG_SETTLE_MS));
		KUNIT_EXPECT_EQ(test, catsim_tx_peek(rig->board, 0xc1) & 0x01, 0x01);
	}
}

static void any_lock_time_and_one_drop_give_the_picture(struct kunit *test)
{
	static const unsigned int locks[] = { 1, 3, 12, 60, 300 }, drops[] = { 1, 8, 12, 16, 90 };
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");

	KUNIT_ASSERT_EQ(test, rig_play(rig, 48000, 16), 0);

	for (unsigned int i = 0; i < ARRAY_SIZE(locks) * ARRAY_SIZE(drops); i++) {
		const struct rig_mode *mode = i % 2 ? &rig_vga : &rig_480i;

		rig_break(rig, "video-lock", locks[i / ARRAY_SIZE(drops)]);
		rig_break(rig, "video-drop-after", drops[i % ARRAY_SIZE(drops)]);
		rig_break(rig, "video-drop-for", 1 + i % 3 * 30);
		KUNIT_ASSERT_EQ_MSG(test, rig_modeset(rig, mode), 0, "round %u", i);

		msleep(500);
		KUNIT_EXPECT_EQ_MSG(test, rig_status(rig)->link, CAT6612_LINK_UP, "round %u", i);
		rig_expect_picture(rig, mode, 3);
		rig_expect_sound(rig, 48000, 16);
	}

	KUNIT_EXPECT_EQ(test, rig_chip(rig).stale_avi, 0);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 0);
}

static void steady_picture_is_quiet(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");
	struct catsim_bus_count count;

	catsim_bus_reset(rig->board);
	msleep(3000);
	count = catsim_bus_count(rig->board, 0);

	/* One percent of the bus, at 90 us a byte */
	KUNIT_EXPECT_LE(test, count.bytes, rig->irq == RIG_POLLED ? 333 : 0);
	KUNIT_EXPECT_EQ(test, count.writes, 0);
}

static void show_480i(struct rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, rig_modeset(rig, &rig_480i), 0);
}

static void show_1080p(struct rig *rig)
{
	rig_modeset(rig, &rig_1080p);
}

static void expect_1080p(struct rig *rig)
{
	KUNIT_EXPECT_TRUE(rig->test, rig_wait(rig_status(rig)->link == CAT6612_LINK_UP, 4000));
	rig_expect_picture(rig, &rig_1080p, 3);
}

static void modeset_survives_each_failed_transfer(struct kunit *test)
{
	static const struct input_case no_de = INPUT("", RGB888_1X24, RGB, 24, NO_DE, ALL);

	rig_fail_each_transfer(start_with_input(test, &no_de, "hdmi"), show_480i, show_1080p,
			       expect_1080p);
}

static void dead_bus_is_retried_quietly(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	rig_await_rate_limits();
	rig_break(rig, "i2c-fail-count", U32_MAX);
	rig_break(rig, "i2c-fail", 1);
	catsim_bus_reset(rig->board);
	KUNIT_EXPECT_LT(test, rig_modeset(rig, &rig_1080p), 0);
	msleep(10000);
	KUNIT_EXPECT_LE(test, catsim_bus_count(rig->board, 0).transfers, 20);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 1);

	rig_break(rig, "i2c-fail-count", 0);
	rig_break(rig, "i2c-fail", 0);
	expect_1080p(rig);
}

/* Another chip's transfers delay the driver, until "stable" rises just before its clearing. */
static void input_that_returns_unannounced_is_noticed(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	catsim_bus_pace(rig->board, true);

	for (unsigned int us = 27000; us <= 30000; us += 300) {
		i2c_lock_bus(rig->board->adapter, I2C_LOCK_SEGMENT);
		rig_break(rig, "video-unstable", 1);
		rig_break(rig, "video-unstable", 0);
		usleep_range(us, us + 1);
		i2c_unlock_bus(rig->board->adapter, I2C_LOCK_SEGMENT);

		msleep(RIG_SETTLE_MS);
		KUNIT_ASSERT_EQ_MSG(test, rig_status(rig)->link, CAT6612_LINK_UP, "%u us", us);
	}
}

static struct kunit_case cat6612_video_cases[] = {
	KUNIT_CASE(input_that_returns_unannounced_is_noticed),
	KUNIT_CASE_PARAM(every_input_gives_every_mode, input_gen_params),
	KUNIT_CASE(dvi_gets_rgb_and_no_repetition),
	KUNIT_CASE(infoframes_decode),
	KUNIT_CASE(missing_avi_bits_are_not_used),
	KUNIT_CASE(rgb_is_downsampled_for_a_422_monitor),
	KUNIT_CASE(dvi_gets_no_packets),
	KUNIT_CASE(changes_happen_under_av_mute),
	KUNIT_CASE(refused_video_changes_nothing),
	KUNIT_CASE_PARAM(picture_waits_for_a_stable_input, wiring_gen_params),
	KUNIT_CASE_PARAM(any_lock_time_and_one_drop_give_the_picture, wiring_gen_params),
	KUNIT_CASE_PARAM(steady_picture_is_quiet, wiring_gen_params),
	KUNIT_CASE(modeset_survives_each_failed_transfer),
	KUNIT_CASE(dead_bus_is_retried_quietly),
	{ }
};

static struct kunit_suite cat6612_video_suite = {
	.name = "cat6612-video",
	.test_cases = cat6612_video_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat6612_video_suite);
