// SPDX-License-Identifier: GPL-2.0
/* Each value of each reading shows on the transmitter model's registers or on its monitor. */

#include <linux/delay.h>
#include <linux/media-bus-format.h>

#include "catsim_tx.h"

#define PLAIN		(&(struct model_setting){})
/* A measurement that the machine was too slow for is made again, this many times at most. */
#define TRIES		50

static u32 number(struct model *m, const char *name)
{
	u32 value = 0;

	KUNIT_ASSERT_EQ(m->test, kstrtou32(catsim_reading_get(m->board, name), 10, &value), 0);

	return value;
}

static int id(struct model *m)
{
	return model_read(m, 0x03) << 8 | model_read(m, 0x02);
}

static int flag_after_write(struct model *m)
{
	model_write(m, "05 00;");

	return model_read(m, 0x05);
}

static int reset_values(struct model *m)
{
	int value = model_read(m, 0x09) << 8 | model_read(m, 0x62);

	return value == 0xff18 || !value || value == 0xffff ? value : -1;
}

static int answers_within_10_ms(struct model *m)
{
	for (int i = 0; i < TRIES; i++) {
		ktime_t start = ktime_get();

		model_fault(m, "tx-brownout", 1);
		if (i2c_smbus_read_byte_data(m->client, 0) >= 0 &&
		    ktime_ms_delta(ktime_get(), start) < 10)
			return true;
	}
	fsleep(10000);

	return model_read(m, 0);
}

static int after_soft_reset(struct model *m)
{
	model_write(m, "09 f8; 04 3d;");

	return model_read(m, 0x04) << 8 | model_read(m, 0x09);
}

static int id_in_bank_1(struct model *m)
{
	model_write(m, "0f 01;");

	return id(m) == 0x1611;
}

static int masked_hpd(struct model *m)
{
	model_fault(m, "hpd-glitch", 1);

	return model_read(m, 0x06);
}

static int clear_register(struct model *m)
{
	model_strobe(m);

	return model_read(m, 0x0c);
}

/* Whether a FIFO error is left by the strobe, by the remedy, and by both. */
static int fifo_error_left(struct model *m)
{
	int left = 0;

	for (int steps = 1; steps <= 3; steps++) {
		model_read(m, 0x17);
		if (steps & 2)
			model_write(m, "10 01; 15 09;");
		if (steps & 1)
			model_strobe(m);
		left = left << 4 | (model_read(m, 0x06) >> 4 & 1);
	}

	return left;
}

/* How many of these steps an overflow's status bit outlasts. */
static int overflow_outlasts(struct model *m)
{
	static const char * const steps[] = { "", "", "0e 01; 0e 00;", "04 05;", "04 11;" };
	int i;

	model_write(m, "04 01;");
	model_fault(m, "audio-overflow", 1);
	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		model_write(m, steps[i]);
		if (!(model_read(m, 0x06) & BIT(7)))
			break;
	}

	return i;
}

static int frame_events(struct model *m)
{
	model_light(m, PLAIN);
	fsleep(17000);

	return model_read(m, 0x08) & ~BIT(4);
}

static int sense_with_output_off(struct model *m)
{
	model_write(m, "61 30;");

	return model_read(m, 0x0e) & BIT(5);
}

static int lock_bits(struct model *m)
{
	model_light(m, PLAIN);

	return model_read(m, 0x5f);
}

static int burst_gives_header(struct model *m)
{
	u8 header[8];

	model_ddc_read(m, 8);
	KUNIT_ASSERT_EQ(m->test, i2c_smbus_read_i2c_block_data(m->client, 0x17, 8, header), 8);

	return !memcmp(header, "\x00\xff\xff\xff\xff\xff\xff\x00", 8);
}

static int error_after_33_bytes(struct model *m)
{
	model_ddc_read(m, 32);
	model_read(m, 0x17);
	model_ddc_read(m, 1);

	return model_read(m, 0x06) & BIT(4);
}

/* An EDID read of 32 bytes has 37 on the bus, of nine clocks each. */
static int ddc_keeps_time(struct model *m)
{
	u32 us = 37 * 9000 / number(m, "tx-ddc-khz");
	ktime_t start = ktime_get();

	model_ddc_read(m, 32);
	if (ktime_us_delta(ktime_get(), start) < us)
		return false;

	model_write(m, "15 09; 15 03;");
	fsleep(us);

	return !!(model_read(m, 0x16) & BIT(7));
}

static int lock_keeps_time(struct model *m)
{
	u32 ms = number(m, "tx-lock-ms");
	ktime_t start = ktime_get();

	model_light(m, PLAIN);
	if (ktime_ms_delta(ktime_get(), start) < ms)
		return false;

	model_write(m, "04 1d; 04 15;");
	usleep_range(1000 * ms, 1000 * ms + 100);

	return !!(model_read(m, 0x0e) & BIT(4));
}

/* Whether the flag drops within 60 ms of its rise (0x10), and after that (0x01). */
static int flag_drops(struct model *m)
{
	model_light(m, PLAIN);

	for (int i = 0; i < TRIES; i++) {
		ktime_t start = ktime_get();
		int early;

		model_write(m, "04 1d; 04 15;");
		model_await_stable(m);
		model_write(m, "0d 40 01;");
		if (ktime_ms_delta(ktime_get(), start) > 5)
			continue;

		fsleep(12000);
		early = model_read(m, 0x08);
		model_strobe(m);
		if (ktime_ms_delta(ktime_get(), start) > 60)
			continue;

		msleep(80);
		return early | model_read(m, 0x08) >> 4;
	}

	kunit_skip(m->test, "this machine is too slow");
}

/* With bits 0 for positive syncs: whether the picture is right (0x10), and the polarity. */
static int wrong_polarity_bits(struct model *m)
{
	model_light(m, &(struct model_setting){
		&model_720p, .script = MODEL_DVI MODEL_DE_720P "90 01;"
	});

	return !model_error(m) << 4 | model_sink(m)->mode.flags;
}

static int shows_with(struct model *m, const struct model_setting *setting)
{
	model_light(m, setting);

	return model_sink(m)->picture;
}

static int generator_stays_on(struct model *m)
{
	model_light(m, &(struct model_setting){ .script = MODEL_DE_720P "90 01;" });
	model_write(m, "90 00;");

	return !model_sink(m)->picture;
}

static int shows_2x_by_de_pin(struct model *m)
{
	return shows_with(m, &(struct model_setting){
		NULL, MEDIA_BUS_FMT_UYVY8_2X8, .script = "70 50;"
	});
}

static int shows_dual_edge_by_generator(struct model *m)
{
	return shows_with(m, &(struct model_setting){
		&model_720p, MEDIA_BUS_FMT_RGB888_2X12_LE, .script = MODEL_DE_720P "70 04; 90 07;"
	});
}

/* Which offsets give the right colours: the vendor's, the IT66121's, and black in 0x75 alone. */
static int offsets_that_work(struct model *m)
{
	static const char * const offsets[] = { "73 10 80 10;", "73 04 00 a7;", "73 00 80 10;" };
	int works = 0;

	model_light(m, &(struct model_setting){
		NULL, MEDIA_BUS_FMT_YUV8_1X24, .script = "70 80;" MODEL_601_TO_FULL
	});
	for (int i = 0; i < ARRAY_SIZE(offsets); i++) {
		model_write(m, offsets[i]);
		works = works << 4 | (model_error(m) <= 3);
	}

	return works;
}

/* Whether the range changes to limited (0x10), and to full (0x01). */
static int ranges_that_work(struct model *m)
{
	int works;

	model_light(m, &(struct model_setting){
		&model_720p, .script = "73 10 10 00;" MODEL_TO_LIMITED
	});
	works = model_error(m) <= 1;
	model_light(m, &(struct model_setting){
		.limited = true, .script = "73 ed ed 00;" MODEL_TO_FULL
	});

	return works << 4 | (model_error(m) <= 1);
}

static int shows_at_ratio_2(struct model *m)
{
	return shows_with(m, &(struct model_setting){ .script = "63 02;" });
}

static int shows_repeated_dvi(struct model *m)
{
	return shows_with(m, &(struct model_setting){
		&model_480i, .script = MODEL_AVI_480I MODEL_DVI
	});
}

static int avi_byte_3(struct model *m)
{
	model_write(m, "15a ff;");

	return catsim_tx_peek(m->board, 0x15a);
}

static int mutes_by_itself(struct model *m)
{
	model_light(m, PLAIN);
	model_write(m, "c1 01;");

	return model_sink(m)->muted;
}

static int first_spd_byte(struct model *m)
{
	model_light(m, PLAIN);
	model_write(m, "170 62 01 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0;");
	model_write(m, "13b 61 02 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0; cf 03;");

	return model_sink(m)->packet[CATSIM_PACKET_SPD][4];
}

static int generic_packet_size(struct model *m)
{
	model_light(m, &(struct model_setting){ .script = "138 04; c9 03;" });

	return model_sink(m)->packet_size[CATSIM_PACKET_GENERIC];
}

static int plays_with(struct model *m, const char *script)
{
	model_light(m, PLAIN);
	model_play(m, 24);
	KUNIT_ASSERT_EQ_MSG(m->test, model_sink(m)->audio_rate, 48000, "%s", m->sink.audio_problem);
	model_write(m, script);

	return model_sink(m)->audio_rate && !m->sink.audio_flat;
}

static int plays_with_software_cts(struct model *m)
{
	return plays_with(m, "130 57 62 00; c5 02;");
}

static int plays_24_bits_in_format_0(struct model *m)
{
	return plays_with(m, "e1 00;");
}

static int plays_on_the_wrong_edge(struct model *m)
{
	return plays_with(m, "e1 21;");
}

static int plays_while_flat(struct model *m)
{
	return plays_with(m, "e4 18;");
}

/* 128 frames of this raster take 65 ms. */
static void start_hdcp(struct model *m)
{
	static const struct catsim_mode tiny = { 25175000, 640, 656, 752, 800, 8, 10, 12, 16 };
	u8 an[8];

	model_light(m, &(struct model_setting){ &tiny });
	model_write(m, "04 14; 20 01; 1f 01;");
	fsleep(1000);
	model_write(m, "1f 00;");
	KUNIT_ASSERT_EQ(m->test, i2c_smbus_read_i2c_block_data(m->client, 0x30, 8, an), 8);
	KUNIT_ASSERT_EQ(m->test, i2c_smbus_write_i2c_block_data(m->client, 0x28, 8, an), 0);
	model_write(m, "10 00; 21 01;");
}

static int event_of_a_lost_link(struct model *m)
{
	start_hdcp(m);
	msleep(101);
	KUNIT_ASSERT_EQ(m->test, model_read(m, 0x46), BIT(7));
	model_fault(m, "hdcp-link", 1);
	msleep(66);
	model_fault(m, "hdcp-link", 0);
	KUNIT_EXPECT_EQ(m->test, model_read(m, 0x46), 0);

	return model_read(m, 0x07) & BIT(0);
}

/* The HDCP events once the check of R0 has fallen due while the host has the bus. */
static int events_with_ddc_taken(struct model *m)
{
	for (int i = 0; i < TRIES; i++) {
		ktime_t start;
		int events;

		start_hdcp(m);
		start = ktime_get();
		model_write(m, "10 01;");
		model_strobe(m);
		usleep_range(100000, 101000);
		events = model_read(m, 0x07);
		if (ktime_ms_delta(ktime_get(), start) < 150)
			return events;
	}

	kunit_skip(m->test, "this machine is too slow");
}

/* What @observe returns for each value, after a loss of power. */
static const struct effect {
	const char *name;
	int (*observe)(struct model *m);
	int expected[CATSIM_READING_VALUES];
} effects[] = {
	{ "tx-device-id", id, { 0x1611, 0x1612 } },
	{ "tx-revision", id, { 0x1611, 0x0611, 0x2611 } },
	{ "tx-variant-flag", flag_after_write, { 0x20, 0x00 } },
	{ "tx-reset-values", reset_values, { 0xff18, 0x0000, 0xffff, -1 } },
	{ "tx-reset-recovery-ms", answers_within_10_ms, { true, false } },
	{ "tx-soft-reset-registers", after_soft_reset, { 0x3df8, 0x3dff } },
	{ "tx-soft-reset-bit", after_soft_reset, { 0x3df8, 0x1df8 } },
	{ "tx-bank1-low", id_in_bank_1, { false, true } },
	{ "tx-masked-events", masked_hpd, { 0x01, 0x00 } },
	{ "tx-clear-registers", clear_register, { 0xff, 0x00 } },
	{ "tx-ddc-event-clear", fifo_error_left, { 0x100, 0x110, 0x010 } },
	{ "tx-overflow-clear", overflow_outlasts, { 3, 4, 2, 1, 5 } },
	{ "tx-frame-events", frame_events, { 0x00, 0x21 } },
	{ "tx-rx-sense", sense_with_output_off, { 0x20, 0x00 } },
	{ "tx-pll-lock-bits", lock_bits, { 0xc0, 0x00 } },
	{ "tx-fifo-burst", burst_gives_header, { true, false } },
	{ "tx-fifo-room", error_after_33_bytes, { 0x10, 0x00 } },
	{ "tx-ddc-khz", ddc_keeps_time, { true, true } },
	{ "tx-lock-ms", lock_keeps_time, { true, true, true, true } },
	{ "tx-stable-flag", flag_drops, { 0x10, 0x00, 0x01 } },
	{ "tx-de-polarity", wrong_polarity_bits, { 0x10, 0x13, 0x03 } },
	{ "tx-generator-switch", generator_stays_on, { false, true } },
	{ "tx-2x-de-pin", shows_2x_by_de_pin, { false, true } },
	{ "tx-dual-edge-generator", shows_dual_edge_by_generator, { false, true } },
	{ "tx-matrix-offsets", offsets_that_work, { 0x110, 0x100, 0x101 } },
	{ "tx-matrix-range", ranges_that_work, { 0x11, 0x10, 0x00 } },
	{ "tx-pll-ratio", shows_at_ratio_2, { false, true } },
	{ "tx-dvi-repeat", shows_repeated_dvi, { false, true } },
	{ "tx-avi-bits", avi_byte_3, { 0xff, 0x03 } },
	{ "tx-av-mute", mutes_by_itself, { false, true } },
	{ "tx-spd-buffer", first_spd_byte, { 1, 2, 0 } },
	{ "tx-other-packets", generic_packet_size, { CATSIM_PACKET_SIZE, 0 } },
	{ "tx-software-cts", plays_with_software_cts, { false, true } },
	{ "tx-i2s-format-0", plays_24_bits_in_format_0, { false, true } },
	{ "tx-i2s-options", plays_on_the_wrong_edge, { false, true } },
	{ "tx-audio-flat", plays_while_flat, { false, true } },
	{ "tx-hdcp-link-failure", event_of_a_lost_link, { 0x01, 0x00 } },
	{ "tx-hdcp-busy-ddc", events_with_ddc_taken, { 0x00, 0x01, 0x02 } },
};

KUNIT_ARRAY_PARAM_DESC(effect, effects, name);

static void each_value_has_its_effect(struct kunit *test)
{
	const struct effect *row = test->param_value;
	struct model *m = test->priv;
	const struct catsim_reading *reading = catsim_reading_at(m->board, row - effects);

	KUNIT_ASSERT_NOT_NULL(test, reading);
	KUNIT_ASSERT_STREQ(test, reading->name, row->name);

	for (unsigned int i = 0; i < catsim_reading_count(reading); i++) {
		model_reading(m, row->name, reading->values[i]);
		model_fault(m, "tx-brownout", 1);
		KUNIT_EXPECT_EQ_MSG(test, row->observe(m), row->expected[i], "%s",
				    reading->values[i]);
	}
}

static void there_are_no_others(struct kunit *test)
{
	struct model *m = test->priv;

	KUNIT_EXPECT_NULL(test, catsim_reading_at(m->board, ARRAY_SIZE(effects)));
	KUNIT_EXPECT_EQ(test, catsim_reading_set(m->board, "tx-colour", "blue"), -ENOENT);
	KUNIT_EXPECT_EQ(test, catsim_reading_set(m->board, "tx-fifo-burst", "maybe"), -EINVAL);
	KUNIT_EXPECT_STREQ(test, catsim_reading_get(m->board, "tx-fifo-burst"), "yes");
}

static void reset_values_reach_a_chip_that_has_power(struct kunit *test)
{
	model_reading(test->priv, "tx-reset-values", "zeros");
	KUNIT_EXPECT_EQ(test, reset_values(test->priv), 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(each_value_has_its_effect, effect_gen_params),
	KUNIT_CASE(there_are_no_others),
	KUNIT_CASE(reset_values_reach_a_chip_that_has_power),
	{}
};

static struct kunit_suite suite = {
	.name = "catsim_tx_readings",
	.init = model_init,
	.exit = model_exit,
	.test_cases = cases,
};

kunit_test_suite(suite);
