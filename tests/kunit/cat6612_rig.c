// SPDX-License-Identifier: GPL-2.0
/* The fixture of the CAT6612's tests. */

#include <kunit/device.h>
#include <linux/irq.h>
#include <linux/media-bus-format.h>
#include <linux/regmap.h>
#include <linux/unaligned.h>

#include "cat6612_test.h"
#include "compat.h"

#define HIGH		(CATSIM_MODE_HSYNC_HIGH | CATSIM_MODE_VSYNC_HIGH)
#define INTERLACED	CATSIM_MODE_INTERLACED

const struct rig_mode rig_vga = {
	"640x480", { 25175000, 640, 656, 752, 800, 480, 490, 492, 525 }, 1
}, rig_480i = {
	"480i", { 13500000, 720, 739, 801, 858, 480, 488, 494, 525, INTERLACED }, 6
}, rig_480p = {
	"480p", { 27000000, 720, 736, 798, 858, 480, 489, 495, 525 }, 2
}, rig_576i = {
	"576i", { 13500000, 720, 732, 795, 864, 576, 580, 586, 625, INTERLACED }, 21
}, rig_576p = {
	"576p", { 27000000, 720, 732, 796, 864, 576, 581, 586, 625 }, 17
}, rig_720p = {
	"720p", { 74250000, 1280, 1390, 1430, 1650, 720, 725, 730, 750, HIGH }, 4
}, rig_1080i = {
	"1080i", { 74250000, 1920, 2008, 2052, 2200, 1080, 1084, 1094, 1125, HIGH | INTERLACED }, 5
}, rig_1080i50 = {
	"1080i50",
	{ 74250000, 1920, 2448, 2492, 2640, 1080, 1084, 1094, 1125, HIGH | INTERLACED }, 20
}, rig_1080p = {
	"1080p", { 148500000, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125, HIGH }, 16
}, rig_uxga = {
	"1600x1200", { 162000000, 1600, 1664, 1856, 2160, 1200, 1201, 1204, 1250, HIGH }, 0
};

const struct rig_wiring rig_wirings[] = {
	{ "level high", RIG_LEVEL_HIGH },
	{ "level low", RIG_LEVEL_LOW },
	{ "falling edge", RIG_FALLING_EDGE },
	{ "polled", RIG_POLLED },
};

static void rig_sink_changed(void *data)
{
	struct rig *rig = data;

	rig->sink_changes++;
}

static int rig_ksvs_revoked(void *data, u8 *ksvs, unsigned int count)
{
	struct rig *rig = data;
	int found = 0;

	for (; count--; ksvs += 5)
		found += ((u64)ksvs[0] << 32 | get_unaligned_be32(ksvs + 1)) == rig->revoked;

	return found;
}

static const struct cat6612_front_ops rig_ops = {
	.sink_changed = rig_sink_changed,
	.parse_edid = cat6612_cta_parse,
	.ksvs_revoked = rig_ksvs_revoked,
};

void rig_remove(struct rig *rig)
{
	if (!rig->client)
		return;

	i2c_unregister_device(rig->client);
	software_node_unregister_node_group(rig->group);
	rig->client = NULL;
	rig->tx = NULL;
}

static void rig_destroy(void *data)
{
	struct rig *rig = data;

	rig_remove(rig);
	KUNIT_EXPECT_EQ(rig->test, catsim_violations(rig->board), 0);
	catsim_board_destroy(rig->board);
}

/* Bars of the corners of the colour cube and of greys, whose edges show any shift. */
static void rig_paint(struct rig *rig)
{
	static const u32 bars[] = {
		0xffffff, 0x000000, 0xff0000, 0x00ff00, 0x0000ff, 0x080808,
		0xffff00, 0x00ffff, 0xff00ff, 0x808080, 0xf7f7f7, 0x3c96d2,
	};

	for (unsigned int x = 0; x < RIG_MAX_WIDTH; x++)
		rig->pixels[x] = bars[x / 16 % ARRAY_SIZE(bars)];
}

struct rig *rig_create(struct kunit *test, enum rig_irq irq, const char *monitor)
{
	const struct catsim_config config = {
		.adc[0] = { .chip = CATSIM_CAT9883C, .address = RIG_DIGITISER },
		.tx_address = RIG_ADDRESS,
		.tx_reset_gpio = irq != RIG_POLLED,
	};
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);
	struct device *dev = kunit_device_register(test, "cat6612-rig");

	KUNIT_ASSERT_NOT_NULL(test, rig);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);

	rig->test = test;
	rig->irq = irq;
	rig->type = "cat6612";
	rig->display.bus_format = MEDIA_BUS_FMT_RGB888_1X24;
	rig_paint(rig);

	kmsg_dump_rewind(&rig->log);
	rig->log.cur_seq = rig->log.next_seq;

	rig->board = catsim_board_create(dev, &config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rig->board);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_destroy, rig), 0);

	if (monitor)
		rig_sink(rig, monitor, CATSIM_HDCP_RECEIVER);
	else
		catsim_sink_unplug(rig->board);

	return rig;
}

bool rig_probe(struct rig *rig, u16 address, const struct property_entry *device,
	       const struct property_entry *endpoint)
{
	static const unsigned int triggers[] = {
		[RIG_LEVEL_HIGH] = IRQ_TYPE_LEVEL_HIGH,
		[RIG_LEVEL_LOW] = IRQ_TYPE_LEVEL_LOW,
		[RIG_FALLING_EDGE] = IRQ_TYPE_EDGE_FALLING,
	};
	struct i2c_board_info info = { .addr = address };
	struct i2c_client *client;

	rig->nodes[0] = (struct software_node) { "cat6612-rig", NULL, device };
	rig->nodes[1] = (struct software_node) { "port@0", &rig->nodes[0] };
	rig->nodes[2] = (struct software_node) { "endpoint@0", &rig->nodes[1], endpoint };
	rig->group[0] = &rig->nodes[0];
	rig->group[1] = &rig->nodes[1];
	rig->group[2] = endpoint ? &rig->nodes[2] : NULL;
	KUNIT_ASSERT_EQ(rig->test, software_node_register_node_group(rig->group), 0);
	info.swnode = &rig->nodes[0];
	strscpy(info.type, rig->type);

	if (rig->irq != RIG_POLLED) {
		info.irq = catsim_pin_irq(rig->board, CATSIM_PIN_TX_INT);
		irq_set_irq_type(info.irq, triggers[rig->irq]);
	}

	client = i2c_new_client_device(rig->board->adapter, &info);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, client);
	rig->client = client;
	rig->tx = i2c_get_clientdata(client);

	if (rig->tx)
		cat6612_set_front(rig->tx, &rig_ops, rig);

	return rig->tx;
}

struct rig *rig_start(struct kunit *test, enum rig_irq irq, const char *monitor)
{
	static const struct property_entry defaults[1];
	struct rig *rig = rig_create(test, irq, monitor);

	KUNIT_ASSERT_TRUE(test, rig_probe(rig, RIG_ADDRESS, NULL, defaults));

	return rig;
}

struct rig *rig_start_showing(struct kunit *test, enum rig_irq irq, const char *monitor)
{
	struct rig *rig = rig_start(test, irq, monitor);

	KUNIT_ASSERT_EQ(test, rig_modeset(rig, &rig_720p), 0);
	msleep(100);
	rig->sink_changes = 0;

	return rig;
}

void rig_timing(const struct rig_mode *mode, struct cat6612_timing *timing)
{
	const struct catsim_mode *m = &mode->mode;
	unsigned int fields = m->flags & INTERLACED ? 2 : 1;

	*timing = (struct cat6612_timing) {
		.pixelclock = m->clock_hz,
		.htotal = m->htotal,
		.hsync = m->hsync_end - m->hsync_start,
		.hstart = m->htotal - m->hsync_start,
		.hactive = m->hdisplay,
		.vtotal = m->vtotal,
		.vsync = (m->vsync_end - m->vsync_start) / fields,
		.vstart = (m->vtotal - m->vsync_start) / fields,
		.vactive = m->vdisplay / fields,
		.interlaced = fields == 2,
		.hsync_positive = m->flags & CATSIM_MODE_HSYNC_HIGH,
		.vsync_positive = m->flags & CATSIM_MODE_VSYNC_HIGH,
		.repeat = m->clock_hz < 25000000,
	};
}

void rig_video(struct rig *rig, const struct rig_mode *mode, struct cat6612_video *video)
{
	*video = (struct cat6612_video) {
		.color.format = rig->format,
		.color.bt709 = mode->mode.vdisplay >= 720,
		.color.full_range = rig->format == HDMI_COLORSPACE_RGB,
		.vic = mode->vic,
	};
	rig_timing(mode, &video->timing);
}

void rig_drive(struct rig *rig, const struct rig_mode *mode)
{
	const struct catsim_picture picture = {
		.xrgb = rig->pixels,
		.width = mode->mode.hdisplay,
		.height = mode->mode.vdisplay,
	};

	rig->display.mode = mode->mode;
	KUNIT_ASSERT_EQ(rig->test, catsim_display_set(rig->board, &rig->display), 0);
	catsim_display_show(rig->board, &picture);
}

int rig_modeset(struct rig *rig, const struct rig_mode *mode)
{
	struct cat6612_video video;

	cat6612_video_disable(rig->tx);
	rig_drive(rig, mode);
	rig_video(rig, mode, &video);

	return cat6612_video_enable(rig->tx, &video);
}

void rig_sink(struct rig *rig, const char *monitor, enum catsim_hdcp hdcp)
{
	KUNIT_ASSERT_EQ(rig->test, catsim_sink_plug_kind(rig->board, monitor, hdcp), 0);
}

void rig_break(struct rig *rig, const char *name, u32 value)
{
	KUNIT_ASSERT_EQ_MSG(rig->test, catsim_fault_set(rig->board, name, value), 0, "%s", name);
}

void rig_sound(struct cat6612_stream *stream, u32 rate, u8 width)
{
	struct hdmi_audio_infoframe frame;

	memset(stream, 0, sizeof(*stream));
	stream->rate = rate;
	stream->width = width;

	hdmi_audio_infoframe_init(&frame);
	frame.channels = 2;
	hdmi_audio_infoframe_pack(&frame, stream->infoframe, sizeof(stream->infoframe));
}

int rig_play(struct rig *rig, u32 rate, u8 width)
{
	const struct catsim_audio pins = { CATSIM_AUDIO_I2S, rate, width };
	struct cat6612_stream stream;

	rig_sound(&stream, rate, width);
	catsim_audio_set(rig->board, rate ? &pins : NULL);

	return IS_ENABLED(CONFIG_CAT6612_AUDIO) ? cat6612_audio_set_stream(rig->tx, &stream) : 0;
}

int rig_suspend(struct rig *rig)
{
	return rig->client->dev.driver->pm->suspend(&rig->client->dev);
}

int rig_resume(struct rig *rig)
{
	return rig->client->dev.driver->pm->resume(&rig->client->dev);
}

const struct catsim_sink_state *rig_monitor(struct rig *rig)
{
	catsim_sink_state(rig->board, &rig->monitor);

	return &rig->monitor;
}

const struct cat6612_status *rig_status(struct rig *rig)
{
	cat6612_get_status(rig->tx, &rig->status);

	return &rig->status;
}

struct catsim_tx_state rig_chip(struct rig *rig)
{
	struct catsim_tx_state state;

	catsim_tx_state(rig->board, &state);

	return state;
}

unsigned int rig_warned(struct rig *rig, const char *text)
{
	struct kmsg_dump_iter log = rig->log;
	unsigned int count = 0;
	char line[256];
	size_t len;

	while (kmsg_dump_get_line(&log, false, line, sizeof(line) - 1, &len)) {
		line[len] = '\0';
		count += strstr(line, "] cat6612 ") && strstr(line, text);
	}

	return count;
}

void rig_await_rate_limits(void)
{
	schedule_timeout_uninterruptible(DEFAULT_RATELIMIT_INTERVAL + 1);
}

static unsigned int rig_pixel_error(const u8 *shown, u32 sent)
{
	int r = shown[0] - (u8)(sent >> 16), g = shown[1] - (u8)(sent >> 8);
	int b = shown[2] - (u8)sent;

	return max3(abs(r), abs(g), abs(b));
}

void rig_expect_picture(struct rig *rig, const struct rig_mode *mode, unsigned int tolerance)
{
	const struct catsim_mode *want = &mode->mode, *got = &rig->monitor.mode;
	struct kunit *test = rig->test;
	unsigned int worst = 0;
	bool half_chroma;

	KUNIT_ASSERT_TRUE_MSG(test, rig_wait(rig_monitor(rig)->picture, RIG_SETTLE_MS), "%s: %s",
			      mode->name, rig->monitor.problem);
	KUNIT_EXPECT_MEMEQ_MSG(test, got, want, sizeof(*want), "%s", mode->name);

	/* That blurs the bars' edges. The mode's porches still show a shift. */
	half_chroma = rig->format == HDMI_COLORSPACE_YUV422 ||
		      rig->monitor.encoding == CATSIM_YCBCR422;
	for (unsigned int i = 0; i < 4; i++) {
		u32 y = i < 2 ? i : want->vdisplay + 1 - i;
		int width = catsim_sink_line(rig->board, y, (u8 *)rig->shown, RIG_MAX_WIDTH);

		KUNIT_ASSERT_EQ(test, width, want->hdisplay);
		for (unsigned int x = 0; x < want->hdisplay; x++)
			if (!half_chroma || (x + 2) % 16 >= 4)
				worst = max(worst, rig_pixel_error(rig->shown[x], rig->pixels[x]));
	}

	KUNIT_EXPECT_LE_MSG(test, worst, tolerance, "%s", mode->name);
}

void rig_expect_sound(struct rig *rig, u32 rate, u8 width)
{
	s32 mask = GENMASK(31, 32 - width);
	const s32 sent[] = { 0x12345678 & mask, -0x0fedcba9 & mask };
	s32 heard[2];

	if (!IS_ENABLED(CONFIG_CAT6612_AUDIO))
		return;

	KUNIT_ASSERT_TRUE_MSG(rig->test, rig_wait(rig_monitor(rig)->audio_rate == rate &&
						  rig->monitor.picture, 2 * RIG_SETTLE_MS),
			      "%s", rig->monitor.audio_problem);

	/* The monitor has no decoder. */
	if (!rig->monitor.audio_pcm)
		return;

	catsim_audio_send(rig->board, sent, 1);
	KUNIT_ASSERT_EQ(rig->test, catsim_sink_listen(rig->board, heard, 1), 1);
	KUNIT_EXPECT_MEMEQ(rig->test, heard, sent, sizeof(sent));
}

void rig_expect_coherent(struct rig *rig)
{
	struct cat6612_chip *chip = &rig->tx->chip;
	unsigned int val;

	guard(mutex)(&rig->tx->lock);

	if (chip->bank >= 0)
		KUNIT_EXPECT_EQ(rig->test, chip->bank, catsim_tx_bank(rig->board));

	for (unsigned int reg = 0; reg <= CAT6612_REG_MAX; reg++)
		if (regcache_reg_cached(chip->regmap, reg) && !regmap_read(chip->regmap, reg, &val))
			KUNIT_EXPECT_EQ_MSG(rig->test, val, catsim_tx_peek(rig->board, reg),
					    "register 0x%03x", reg);
}

void rig_fail_each_transfer(struct rig *rig, void (*before)(struct rig *rig),
			    void (*act)(struct rig *rig), void (*after)(struct rig *rig))
{
	bool struck = true;
	unsigned int n;

	for (n = 1; struck; n++) {
		for (unsigned int late = 0; late < 2; late++) {
			if (rig->alternate && late != n % 2)
				continue;
			if (before)
				before(rig);

			rig_break(rig, "i2c-fail-late", late);
			rig_break(rig, "i2c-fail", n);
			act(rig);
			struck = !catsim_fault_get(rig->board, "i2c-fail");
			rig_break(rig, "i2c-fail", 0);

			if (rig->tx)
				rig_expect_coherent(rig);
			after(rig);
			rig_expect_coherent(rig);

			KUNIT_ASSERT_FALSE_MSG(rig->test, rig->test->status == KUNIT_FAILURE ||
					       catsim_violations(rig->board),
					       "transfer %u, late %u", n, late);
		}
	}

	KUNIT_EXPECT_GT(rig->test, n, 3);
}

MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_DESCRIPTION("KUnit tests of the CAT6612 driver");
MODULE_LICENSE("GPL");
