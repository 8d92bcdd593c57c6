// SPDX-License-Identifier: GPL-2.0
/* The transmitter model takes what working boards write, refuses the rest, and has its faults. */

#include <linux/delay.h>
#include <linux/media-bus-format.h>

#include "catsim_tx.h"

#define YUV	MEDIA_BUS_FMT_YUV8_1X24

/* The error of the picture lies from @least to @most. */
static const struct replay {
	const char *name;
	struct model_setting setting;
	int least, most;
} replays[] = {
	{ "Grain Media: 1080p with polarity bits 0",
	  { &model_1080p, .script = MODEL_DVI MODEL_HIGH_BAND
	    "90 01; 92 be 3e 80; 9a 28 60 40 ff ff ff;" } },
	{ "Grain Media: 1280x1024 with polarity bits 1",
	  { &model_sxga, .script = MODEL_DVI MODEL_HIGH_BAND
	    "90 07; 92 66 66 61; 9a 28 28 40 ff ff ff;" } },
	{ "GCW Zero: 720p with polarity bits 0 and a PLL ratio of 3",
	  { &model_720p, .script = MODEL_DVI MODEL_DE_720P "90 01; 63 03; 0e 0c;" } },
	{ "SiRF: a soft reset with no delay, and the slow oscillator",
	  { .script = "04 3d; 04 1d; 65 02; 65 00;" } },
	{ "SiRF: its input PLL setting for 13.5 MHz",
	  { &model_480i, .script = MODEL_AVI_480I "64 0e;" }, 0, 20 },
	{ "vendor: masks, INT active high, output disabled and enabled again",
	  { .script = "05 80; 09 f8 f8 f7; 61 60; 61 10;" } },
	{ "IT66121: INT as open drain", { .script = "05 40; 09 f8;" } },
	{ "Amlogic: 576i at twice the clock, with the edges moved by one",
	  { &model_576i, MEDIA_BUS_FMT_UYVY8_2X8, .script = "158 20 00 00 15 01 39; 70 50; 72 4c;"
	    "90 d9 35 07 a7 61 be 7c 06 70 02 16 36 10 4f 6f 21 00 30 39 c1;" }, 0, 255 },
	{ "IT6602: full RGB to limited",
	  { &model_720p, .script = "73 10 10 00;" MODEL_TO_LIMITED }, 0, 1 },
	{ "IT6602: limited RGB to full",
	  { .limited = true, .script = "73 ed ed 00;" MODEL_TO_FULL }, 0, 1 },
	{ "IT66121: YCbCr to full RGB",
	  { NULL, YUV, .script = "70 80; 73 04 00 a7;" MODEL_601_TO_FULL }, 0, 3 },
	{ "IT66121: YCbCr to limited RGB",
	  { &model_720p, YUV, .script = "70 80; 73 00 00 00; 72 0f;"
	    "76 00 08 53 3c 89 3e 00 08 51 0c 00 00 00 08 00 00 87 0e;" }, 0, 3 },
	{ "vendor: YCbCr to full RGB, with dither",
	  { NULL, YUV, .script = "70 80; 73 10 80 10;" MODEL_601_TO_FULL "72 af;" }, 0, 3 },

	{ "wrong: half the clock", { .script = "63 00;" }, MODEL_NO_PICTURE, MODEL_NO_PICTURE },
	{ "wrong: a PLL ratio of 3 with repeated pixels",
	  { &model_480i, .script = MODEL_AVI_480I "63 03;" }, MODEL_NO_PICTURE, MODEL_NO_PICTURE },
	{ "wrong: the CAT6611's transmit PLL",
	  { .script = "62 18;" }, MODEL_NO_PICTURE, MODEL_NO_PICTURE },
	{ "wrong: DE early by the width of HSYNC",
	  { &model_720p, .script = MODEL_DVI "90 07; 92 da da 50; 9a 18 e8 20 ff ff ff;" },
	  255, 255 },
	{ "wrong: chroma offset 0x40",
	  { NULL, YUV, .script = "70 80; 73 10 40 10;" MODEL_601_TO_FULL }, 50, 255 },
	{ "wrong: range conversion without offsets",
	  { &model_720p, .script = "73 00 00 00;" MODEL_TO_LIMITED }, 15, 255 },
};

KUNIT_ARRAY_PARAM_DESC(replay, replays, name);

static void settings_of_boards(struct kunit *test)
{
	const struct replay *row = test->param_value;
	struct model *m = test->priv;

	model_light(m, &row->setting);
	KUNIT_EXPECT_GE(test, model_error(m), row->least);
	KUNIT_EXPECT_LE_MSG(test, model_error(m), row->most, "%s", model_sink(m)->problem);
}

static void a_cat6611_differs_in_four_bits(struct kunit *test)
{
	static const s32 sent[] = { 0x11110000, 0x22220000 };
	struct model *m = test->priv;
	s32 heard[2];

	model_fault(m, "tx-cat6611", 1);
	KUNIT_EXPECT_EQ(test, model_read(m, 0x05), 0x00);

	model_light(m, &(struct model_setting){});
	KUNIT_EXPECT_EQ(test, model_error(m), MODEL_NO_PICTURE);
	model_write(m, "62 18;");
	KUNIT_EXPECT_EQ(test, model_error(m), 0);

	model_play(m, 16);
	model_write(m, "e3 0f;");
	catsim_audio_send(m->board, sent, 1);
	KUNIT_ASSERT_EQ(test, catsim_sink_listen(m->board, heard, 1), 1);
	KUNIT_EXPECT_MEMEQ(test, heard, sent, sizeof(sent));

	model_write(m, "58 13;");
	KUNIT_EXPECT_EQ(test, catsim_violations_take(m->board, "tx-unknown-bits"), 1);
}

static void a_stale_avi_infoframe_is_counted(struct kunit *test)
{
	struct model *m = test->priv;
	struct catsim_tx_state state;

	model_light(m, &(struct model_setting){ &model_480i, .script = MODEL_AVI_480I });
	model_write(m, "158 00 00 00 07 01 67;");
	catsim_tx_state(m->board, &state);
	KUNIT_EXPECT_EQ(test, state.stale_avi, 0);

	model_light(m, &(struct model_setting){
		&model_1080p, .script = MODEL_AVI_480I MODEL_HIGH_BAND
	});
	model_write(m, "158 00 00 00 10 00 5f;");
	catsim_tx_state(m->board, &state);
	KUNIT_EXPECT_TRUE(test, model_sink(m)->picture);
	KUNIT_EXPECT_EQ(test, state.stale_avi, 1);
}

static void the_flag_drops_when_it_is_told_to(struct kunit *test)
{
	struct model *m = test->priv;

	model_light(m, &(struct model_setting){});
	model_fault(m, "video-lock", 7);
	model_fault(m, "video-drop-after", 3);
	model_fault(m, "video-drop-for", 100000);
	model_write(m, "04 1d; 04 15;");
	fsleep(11000);
	KUNIT_EXPECT_FALSE(test, model_read(m, 0x0e) & BIT(4));
	model_fault(m, "video-drop-for", 1);
	KUNIT_EXPECT_TRUE(test, model_read(m, 0x0e) & BIT(4));
}

static void audio_overflows_as_often_as_it_is_told_to(struct kunit *test)
{
	struct model *m = test->priv;
	struct catsim_tx_state state;

	model_light(m, &(struct model_setting){});
	model_play(m, 16);
	model_fault(m, "audio-overflow", 3);
	for (int i = 0; i < 3; i++) {
		KUNIT_EXPECT_EQ(test, model_sink(m)->audio_rate, 0);
		model_write(m, "04 15; 04 01;");
		fsleep(3000);
	}

	catsim_tx_state(m->board, &state);
	KUNIT_EXPECT_EQ(test, state.audio_overflows, 3);
	KUNIT_EXPECT_EQ(test, model_sink(m)->audio_rate, 48000);
}

/* BIT() of each of 32 reads that fails or does not give the EDID's first byte, 0. */
static u32 spoilt_reads(struct model *m, u32 percent, u32 seed)
{
	u32 spoilt = 0;

	model_fault(m, "ddc-noise", percent);
	model_fault(m, "ddc-noise-seed", seed);
	for (int i = 0; i < 32; i++) {
		model_write(m, "10 01; 15 09;");
		if (!(model_ddc_read(m, 1) & BIT(7)) || model_read(m, 0x17))
			spoilt |= BIT(i);
	}

	return spoilt;
}

static void ddc_noise_follows_its_rate_and_seed(struct kunit *test)
{
	struct model *m = test->priv;
	u32 half = spoilt_reads(m, 50, 1);
	int spoilt = hweight32(half);

	KUNIT_EXPECT_LE(test, abs(spoilt - 16), 10);
	KUNIT_EXPECT_EQ(test, spoilt_reads(m, 50, 1), half);
	KUNIT_EXPECT_NE(test, spoilt_reads(m, 50, 2), half);
	KUNIT_EXPECT_EQ(test, spoilt_reads(m, 100, 1), U32_MAX);
}

static void a_late_ddc_port_wakes_after_its_time(struct kunit *test)
{
	struct model *m = test->priv;

	model_fault(m, "ddc-late", 100000);
	KUNIT_EXPECT_TRUE(test, model_ddc_read(m, 1) & BIT(5));
	model_fault(m, "ddc-late", 1);
	fsleep(1000);
	KUNIT_EXPECT_TRUE(test, model_ddc_read(m, 1) & BIT(7));
}

static void hpd_faults_leave_ddc_working(struct kunit *test)
{
	static const char * const faults[] = { "hpd-glitch", "ddc-hpd-glitch", "hpd-open" };
	struct model *m = test->priv;

	for (int i = 0; i < ARRAY_SIZE(faults); i++) {
		model_strobe(m);
		model_fault(m, faults[i], 1);
		KUNIT_EXPECT_TRUE(test, model_ddc_read(m, 1) & BIT(7));
		KUNIT_EXPECT_EQ(test, model_read(m, 0x06), BIT(0));
		KUNIT_EXPECT_EQ(test, model_read(m, 0x0e) & BIT(6), i == 2 ? 0 : BIT(6));
	}
}

static void a_shared_line_needs_open_drain(struct kunit *test)
{
	struct model *m = test->priv;

	model_fault(m, "int-shared", 1);
	model_write(m, "05 40; 09 f8; 09 ff; 05 00; 09 f8; 05 c0; 09 f8;");
	KUNIT_EXPECT_EQ(test, catsim_violations_take(m->board, "tx-int-shared"), 2);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(settings_of_boards, replay_gen_params),
	KUNIT_CASE(a_cat6611_differs_in_four_bits),
	KUNIT_CASE(a_stale_avi_infoframe_is_counted),
	KUNIT_CASE(the_flag_drops_when_it_is_told_to),
	KUNIT_CASE(audio_overflows_as_often_as_it_is_told_to),
	KUNIT_CASE(ddc_noise_follows_its_rate_and_seed),
	KUNIT_CASE(a_late_ddc_port_wakes_after_its_time),
	KUNIT_CASE(hpd_faults_leave_ddc_working),
	KUNIT_CASE(a_shared_line_needs_open_drain),
	{}
};

static struct kunit_suite suite = {
	.name = "catsim_tx",
	.init = model_init,
	.exit = model_exit,
	.test_cases = cases,
};

kunit_test_suite(suite);
