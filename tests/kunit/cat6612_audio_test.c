// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's audio, as the monitor hears it. */

#include <sound/asoundef.h>

#include "cat6612_test.h"

#ifdef CONFIG_CAT6612_AUDIO

KUNIT_ARRAY_PARAM_DESC(wiring, rig_wirings, name);

static const struct {
	u32 hz;
	u8 code;
	u32 n, n_74, n_148;
} rates[] = {
	{ 32000, 0x3, 4096, 11648, 11648 },
	{ 44100, 0x0, 6272, 17836, 8918 },
	{ 48000, 0x2, 6144, 11648, 5824 },
	{ 88200, 0x8, 12544, 35672, 17836 },
	{ 96000, 0xa, 12288, 23296, 11648 },
	{ 176400, 0xc, 25088, 71344, 35672 },
	{ 192000, 0xe, 24576, 46592, 23296 },
};

static void n_follows_the_tmds_clock(struct kunit *test)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(rates); i++) {
		u64 n = cat6612_audio_n(rates[i].hz, 25175000);

		KUNIT_EXPECT_EQ(test, cat6612_audio_n(rates[i].hz, 74250000), rates[i].n);
		KUNIT_EXPECT_EQ(test, cat6612_audio_n(rates[i].hz, 25200000), rates[i].n);
		KUNIT_EXPECT_EQ(test, cat6612_audio_n(rates[i].hz, 74176000), rates[i].n_74);
		KUNIT_EXPECT_EQ(test, cat6612_audio_n(rates[i].hz, 148352000), rates[i].n_148);

		/* CTS = 25.2 MHz / 1.001 * N / (128 * rate) is whole. */
		n *= 25200000000ULL / 128;
		KUNIT_EXPECT_EQ(test, do_div(n, 1001 * rates[i].hz), 0);
	}
}

static void every_rate_and_width_is_heard(struct kunit *test)
{
	static const u8 widths[][2] = { { 16, 0x2 }, { 18, 0x4 }, { 20, 0xa }, { 24, 0xb } };
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");
	const u8 *packet = rig->monitor.packet[CATSIM_PACKET_AUDIO];
	union hdmi_infoframe frame;

	for (unsigned int i = 0; i < ARRAY_SIZE(rates); i++) {
		for (unsigned int w = 0; w < ARRAY_SIZE(widths); w++) {
			KUNIT_ASSERT_EQ(test, rig_play(rig, rates[i].hz, widths[w][0]), 0);
			rig_expect_sound(rig, rates[i].hz, widths[w][0]);

			KUNIT_EXPECT_EQ(test, rig->monitor.audio_n, rates[i].n);
			KUNIT_EXPECT_EQ(test, rig->monitor.audio_status[3], rates[i].code);
			KUNIT_EXPECT_EQ(test, rig->monitor.audio_status[4],
					(15 - rates[i].code) << 4 | widths[w][1]);
		}
	}

	KUNIT_ASSERT_EQ(test, hdmi_infoframe_unpack(&frame, packet, CATSIM_PACKET_SIZE), 0);
	KUNIT_EXPECT_EQ(test, frame.any.type, HDMI_INFOFRAME_TYPE_AUDIO);
}

static void unknown_rate_changes_nothing(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");
	struct cat6612_stream stream;

	KUNIT_ASSERT_EQ(test, rig_play(rig, 48000, 16), 0);
	rig_sound(&stream, 22050, 16);
	KUNIT_EXPECT_EQ(test, cat6612_audio_set_stream(rig->tx, &stream), -EINVAL);
	rig_sound(&stream, 48000, 8);
	KUNIT_EXPECT_EQ(test, cat6612_audio_set_stream(rig->tx, &stream), -EINVAL);
	rig_expect_sound(rig, 48000, 16);
}

static void channel_status_is_shifted_into_place(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");
	struct cat6612_stream stream;

	KUNIT_ASSERT_EQ(test, rig_play(rig, 48000, 16), 0);
	rig_sound(&stream, 48000, 16);
	stream.status[0] = IEC958_AES0_NONAUDIO | IEC958_AES0_CON_NOT_COPYRIGHT;
	stream.status[1] = IEC958_AES1_CON_DAT;
	KUNIT_ASSERT_EQ(test, cat6612_audio_set_stream(rig->tx, &stream), 0);

	rig_expect_sound(rig, 48000, 16);
	KUNIT_EXPECT_MEMEQ(test, rig->monitor.audio_status, stream.status, 2);
	KUNIT_EXPECT_FALSE(test, rig->monitor.audio_pcm);
}

static void spdif_starts_once_it_is_locked(struct kunit *test)
{
	static const struct property_entry mclk[] = { PROPERTY_ENTRY_BOOL("ite,spdif-mclk"), { } };
	struct catsim_audio pins = {
		CATSIM_AUDIO_SPDIF, 48000, 16, .status = { IEC958_AES0_NONAUDIO, 0, 0, 0x2, 0x2 },
	};
	struct rig *rig = rig_create(test, RIG_LEVEL_HIGH, "hdmi");
	struct cat6612_stream stream;

	rig_sound(&stream, 48000, 16);
	stream.spdif = true;

	for (unsigned int with_mclk = 0; with_mclk < 2; with_mclk++) {
		KUNIT_ASSERT_TRUE(test, rig_probe(rig, RIG_ADDRESS, &mclk[!with_mclk], &mclk[1]));
		KUNIT_ASSERT_EQ(test, rig_modeset(rig, &rig_720p), 0);

		catsim_audio_set(rig->board, NULL);
		KUNIT_ASSERT_EQ(test, cat6612_audio_set_stream(rig->tx, &stream), 0);
		msleep(RIG_SETTLE_MS);
		KUNIT_EXPECT_EQ(test, rig_status(rig)->audio_rate, 0);

		pins.mclk_hz = with_mclk * 256 * 48000;
		catsim_audio_set(rig->board, &pins);
		rig_expect_sound(rig, 48000, 16);
		KUNIT_EXPECT_FALSE(test, rig->monitor.audio_pcm);
		KUNIT_EXPECT_EQ(test, catsim_tx_peek(rig->board, 0x58) & 0x1e,
				with_mclk ? 0x06 : 0x14);
		rig_remove(rig);
	}
}

static void mute_outlasts_a_modeset(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi");

	KUNIT_ASSERT_EQ(test, rig_play(rig, 48000, 16), 0);
	KUNIT_ASSERT_EQ(test, cat6612_audio_set_mute(rig->tx, true), 0);
	KUNIT_EXPECT_TRUE(test, rig_monitor(rig)->audio_flat);

	KUNIT_ASSERT_EQ(test, rig_modeset(rig, &rig_480i), 0);
	KUNIT_EXPECT_TRUE(test, rig_monitor(rig)->audio_flat);

	KUNIT_ASSERT_EQ(test, cat6612_audio_set_mute(rig->tx, false), 0);
	rig_expect_sound(rig, 48000, 16);
}

static void audio_comes_back_by_itself(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");
	struct rig_mode ntsc_1080p = rig_1080p;

	KUNIT_ASSERT_EQ(test, rig_play(rig, 44100, 24), 0);

	ntsc_1080p.mode.clock_hz = 148352000;
	KUNIT_ASSERT_EQ(test, rig_modeset(rig, &ntsc_1080p), 0);
	rig_expect_sound(rig, 44100, 24);
	KUNIT_EXPECT_EQ(test, rig->monitor.audio_n, 8918);

	catsim_sink_unplug(rig->board);
	msleep(500);
	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	rig_expect_sound(rig, 44100, 24);

	rig_break(rig, "audio-overflow", 1);
	rig_expect_sound(rig, 44100, 24);

	KUNIT_ASSERT_EQ(test, rig_suspend(rig), 0);
	KUNIT_ASSERT_EQ(test, rig_resume(rig), 0);
	rig_expect_sound(rig, 44100, 24);
}

static void overflow_restarts_back_off_and_end(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, rig_irq_param(test), "hdmi");
	unsigned int overflows;

	KUNIT_ASSERT_EQ(test, rig_play(rig, 48000, 16), 0);
	rig_break(rig, "audio-overflow", 100000);
	msleep(5000);
	KUNIT_EXPECT_GE(test, rig_chip(rig).audio_overflows, 3);
	KUNIT_EXPECT_LE(test, rig_chip(rig).audio_overflows, 10);

	msleep(40000);
	overflows = rig_chip(rig).audio_overflows;
	msleep(7000);
	KUNIT_EXPECT_EQ(test, rig_chip(rig).audio_overflows, overflows);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, ""), 1);
	KUNIT_EXPECT_EQ(test, rig_warned(rig, "keeps overflowing"), 1);
	rig_expect_picture(rig, &rig_720p, 3);

	rig_break(rig, "audio-overflow", 0);
	KUNIT_ASSERT_EQ(test, rig_play(rig, 0, 16), 0);
	KUNIT_ASSERT_EQ(test, rig_play(rig, 48000, 16), 0);
	rig_expect_sound(rig, 48000, 16);
}

static void deaf_monitors_get_no_audio(struct kunit *test)
{
	struct rig *rig = rig_start_showing(test, RIG_LEVEL_HIGH, NULL);

	KUNIT_EXPECT_EQ(test, rig_play(rig, 48000, 16), 0);

	rig_sink(rig, "dvi", CATSIM_HDCP_NONE);
	rig_expect_picture(rig, &rig_720p, 0);
	KUNIT_EXPECT_FALSE(test, rig->monitor.islands);

	rig_sink(rig, "hdmi", CATSIM_HDCP_NONE);
	rig_expect_sound(rig, 48000, 16);

	rig_sink(rig, "hdmi-silent", CATSIM_HDCP_NONE);
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_EQ(test, rig_monitor(rig)->packet_size[CATSIM_PACKET_AUDIO], 0);
	KUNIT_EXPECT_EQ(test, catsim_tx_peek(rig->board, 0x04), 0x15);
}

static void play_32k(struct rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, rig_play(rig, 32000, 16), 0);
}

static void play_96k(struct rig *rig)
{
	rig_play(rig, 96000, 24);
}

static void expect_96k(struct rig *rig)
{
	rig_expect_sound(rig, 96000, 24);
}

static void start_survives_each_failed_transfer(struct kunit *test)
{
	rig_fail_each_transfer(rig_start_showing(test, RIG_LEVEL_HIGH, "hdmi"), play_32k, play_96k,
			       expect_96k);
}

static struct kunit_case cat6612_audio_cases[] = {
	KUNIT_CASE(n_follows_the_tmds_clock),
	KUNIT_CASE(every_rate_and_width_is_heard),
	KUNIT_CASE(unknown_rate_changes_nothing),
	KUNIT_CASE(channel_status_is_shifted_into_place),
	KUNIT_CASE(spdif_starts_once_it_is_locked),
	KUNIT_CASE(mute_outlasts_a_modeset),
	KUNIT_CASE_PARAM(audio_comes_back_by_itself, wiring_gen_params),
	KUNIT_CASE_PARAM(overflow_restarts_back_off_and_end, wiring_gen_params),
	KUNIT_CASE(deaf_monitors_get_no_audio),
	KUNIT_CASE(start_survives_each_failed_transfer),
	{ }
};

static struct kunit_suite cat6612_audio_suite = {
	.name = "cat6612-audio",
	.test_cases = cat6612_audio_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat6612_audio_suite);

#endif
