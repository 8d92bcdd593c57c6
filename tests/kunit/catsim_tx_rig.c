// SPDX-License-Identifier: GPL-2.0
/* Drives the transmitter model by hand, as the vendor's code does. */

#include <kunit/device.h>
#include <linux/delay.h>
#include <linux/media-bus-format.h>
#include <linux/regulator/consumer.h>

#include "catsim_tx.h"

#define ADDRESS		0x4d
#define POSITIVE	(CATSIM_MODE_HSYNC_HIGH | CATSIM_MODE_VSYNC_HIGH)

static const struct catsim_mode model_vga = { 25175000, 640, 656, 752, 800, 480, 490, 492, 525 };
const struct catsim_mode model_480i = {
	13500000, 720, 739, 801, 858, 480, 488, 494, 525, CATSIM_MODE_INTERLACED
};

const struct catsim_mode model_576i = {
	13500000, 720, 732, 795, 864, 576, 580, 586, 625, CATSIM_MODE_INTERLACED
};

const struct catsim_mode model_720p = {
	74250000, 1280, 1390, 1430, 1650, 720, 725, 730, 750, POSITIVE
};

const struct catsim_mode model_1080p = {
	148500000, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125, POSITIVE
};

const struct catsim_mode model_sxga = {
	108000000, 1280, 1328, 1440, 1688, 1024, 1025, 1028, 1066, POSITIVE
};

/* The picture's first line, at the top left of black, in both ranges. */
static const u32 model_pixels[2][6] = {
	{ 0xffffff, 0x000000, 0x808080, 0xff0000, 0x00ff00, 0x0000ff },
	{ 0xebebeb, 0x101010, 0x7e7e7e, 0xeb1010, 0x10eb10, 0x1010eb },
};

int model_init(struct kunit *test)
{
	static const char * const supplies[] = { "ivdd", "ovdd", "avcc", "pvcc1" };
	struct catsim_config config = { .tx_address = ADDRESS };
	struct device *dev = kunit_device_register(test, "catsim-tx");
	struct model *m = kunit_kzalloc(test, sizeof(*m), GFP_KERNEL);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	KUNIT_ASSERT_NOT_NULL(test, m);
	m->test = test;
	m->board = catsim_board_create(dev, &config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, m->board);
	test->priv = m;

	m->client = i2c_new_dummy_device(m->board->adapter, ADDRESS);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, m->client);
	model_reading(m, "tx-lock-ms", "1");
	model_reading(m, "tx-stable-flag", "steady");

	return catsim_sink_plug_kind(m->board, "hdmi", CATSIM_HDCP_RECEIVER) ?:
	       devm_regulator_bulk_get_enable(&m->client->dev, ARRAY_SIZE(supplies), supplies);
}

void model_exit(struct kunit *test)
{
	struct model *m = test->priv;

	if (!m)
		return;

	KUNIT_EXPECT_EQ(test, catsim_violations(m->board), 0);
	i2c_unregister_device(m->client);
	catsim_board_destroy(m->board);
}

void model_fault(struct model *m, const char *name, u32 value)
{
	KUNIT_ASSERT_EQ_MSG(m->test, catsim_fault_set(m->board, name, value), 0, "%s", name);
}

void model_reading(struct model *m, const char *name, const char *value)
{
	KUNIT_ASSERT_EQ_MSG(m->test, catsim_reading_set(m->board, name, value), 0, "%s", name);
}

static void model_send(struct model *m, const u8 *bytes, int count)
{
	KUNIT_ASSERT_EQ(m->test, i2c_master_send(m->client, bytes, count), count);
}

void model_write(struct model *m, const char *script)
{
	unsigned int reg, value;
	int used;

	while (sscanf(script, "%x%n", &reg, &used) == 1) {
		u8 bytes[32] = { reg };
		int count = 1;

		for (script += used; *script != ';'; script += used) {
			int parsed = sscanf(script, "%x%n", &value, &used);

			KUNIT_ASSERT_EQ(m->test, parsed, 1);
			KUNIT_ASSERT_LT(m->test, count, sizeof(bytes));
			bytes[count++] = value;
		}
		script++;

		if (reg > 0xff)
			model_send(m, (u8[]){ 0x0f, 1 }, 2);
		model_send(m, bytes, count);
		if (reg > 0xff)
			model_send(m, (u8[]){ 0x0f, 0 }, 2);
	}
}

u8 model_read(struct model *m, u8 reg)
{
	int value = i2c_smbus_read_byte_data(m->client, reg);

	KUNIT_ASSERT_GE(m->test, value, 0);

	return value;
}

void model_strobe(struct model *m)
{
	model_write(m, "0c ff ff 03; 0e 00;");
}

u8 model_ddc_read(struct model *m, u8 count)
{
	model_write(m, "10 01;");
	model_send(m, (u8[]){ 0x11, 0xa0, 0, count, 0, 0x03 }, 6);
	for (int i = 0; i < 100 && model_read(m, 0x16) & BIT(6); i++)
		fsleep(1000);

	return model_read(m, 0x16);
}

void model_await_stable(struct model *m)
{
	for (int i = 0; !(model_read(m, 0x0e) & BIT(4)); i++) {
		KUNIT_ASSERT_LT_MSG(m->test, i, 1000, "%s", model_sink(m)->problem);
		fsleep(500);
	}
}

void model_light(struct model *m, const struct model_setting *setting)
{
	struct catsim_display display = {
		.mode = *(setting->mode ?: &model_vga),
		.bus_format = setting->bus_format ?: MEDIA_BUS_FMT_RGB888_1X24,
	};
	struct catsim_picture picture = {
		.xrgb = model_pixels[setting->limited],
		.width = ARRAY_SIZE(model_pixels[0]),
		.height = 1,
	};

	KUNIT_ASSERT_EQ(m->test, catsim_display_set(m->board, &display), 0);
	catsim_display_show(m->board, &picture);

	model_write(m, "04 1d; 61 10 19 01 1e 00; 70 00; 72 0c; 90 00; c0 01 00; c6 03;");
	model_write(m, "158 00 00 00 00 00 6f 00 00 00 00 00 00 00 00; cd 03;");
	model_write(m, setting->script ?: "");
	model_write(m, "04 15;");
	model_await_stable(m);
	model_write(m, "61 00;");
}

int model_error(struct model *m)
{
	int error = 0;

	if (catsim_sink_line(m->board, 0, m->line, MODEL_MAX_WIDTH) < 0)
		return MODEL_NO_PICTURE;

	for (unsigned int i = 0; i < 3 * ARRAY_SIZE(model_pixels[0]); i++) {
		int wanted = (model_pixels[0][i / 3] >> (16 - 8 * (i % 3))) & 0xff;

		error = max(error, abs(m->line[i] - wanted));
	}

	return error;
}

void model_play(struct model *m, u32 bits)
{
	catsim_audio_set(m->board, &(struct catsim_audio){ .rate = 48000, .bits = bits });
	model_write(m, "133 00 18 00; c5 00; 04 01; e1 01 e4 00 08; 191 00 00 01 00; 198 02 db;");
	model_write(m, "168 01; 16b 00 00 70; ce 03; e0 c1;");
}

const struct catsim_sink_state *model_sink(struct model *m)
{
	catsim_sink_state(m->board, &m->sink);

	return &m->sink;
}
