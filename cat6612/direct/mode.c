// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: a digitiser's mode as HDMI names it, and as an EDID lists it. */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>
#include <media/v4l2-dv-timings.h>

#include "direct.h"

/* The slowest clock on the cable. */
#define CAT6612_DIRECT_MIN_TMDS_HZ	25000000

#define EDID_ESTABLISHED		35
#define EDID_STANDARD			38
#define   EDID_STANDARD_ASPECT			GENMASK(7, 6)
#define   EDID_STANDARD_RATE			GENMASK(5, 0)
#define EDID_DETAILED			54
#define EDID_DETAILED_SIZE		18
#define   EDID_DETAILED_INTERLACED		BIT(7)
#define EDID_CTA_TAG			0x02
#define EDID_CTA_DETAILED_OFFSET	2

/*
 * The CTA-861 formats that analog sources send. V4L2's presets lack 240p and 288p,
 * and timings that were set by hand have no code, so this goes by the raster. An
 * analog signal does not tell whether an SD picture is wide; 4:3 is assumed.
 */
static const struct cat6612_cta_format {
	u8 vic;
	u8 wide_vic;
	u16 hactive, htotal;
	u16 vactive, vtotal;
	u8 hz;
} cat6612_cta_formats[] = {
	{  1,  1,  640,  800,  480,  525, 60 },
	{  2,  3,  720,  858,  480,  525, 60 },
	{  4,  4, 1280, 1650,  720,  750, 60 },
	{  5,  5, 1920, 2200,  540, 1125, 60 },
	{  6,  7,  720,  858,  240,  525, 60 },
	{  8,  9,  720,  858,  240,  262, 60 },
	{  8,  9,  720,  858,  240,  263, 60 },
	{ 16, 16, 1920, 2200, 1080, 1125, 60 },
	{ 17, 18,  720,  864,  576,  625, 50 },
	{ 19, 19, 1280, 1980,  720,  750, 50 },
	{ 20, 20, 1920, 2640,  540, 1125, 50 },
	{ 21, 22,  720,  864,  288,  625, 50 },
	{ 23, 24,  720,  864,  288,  312, 50 },
	{ 23, 24,  720,  864,  288,  313, 50 },
	{ 23, 24,  720,  864,  288,  314, 50 },
	{ 31, 31, 1920, 2640, 1080, 1125, 50 },
	{ 32, 32, 1920, 2750, 1080, 1125, 24 },
	{ 33, 33, 1920, 2640, 1080, 1125, 25 },
	{ 34, 34, 1920, 2200, 1080, 1125, 30 },
	{ 60, 60, 1280, 3300,  720,  750, 24 },
	{ 61, 61, 1280, 3960,  720,  750, 25 },
	{ 62, 62, 1280, 3300,  720,  750, 30 },
};

/* An EDID's established timings, from the top bit down. The interlaced one counts a field. */
static const struct cat6612_listed_mode {
	u16 width;
	u16 lines;
	u16 hz;
} cat6612_established_modes[] = {
	{  720, 400, 70 }, {  720, 400, 88 }, {  640, 480, 60 }, {  640,  480, 67 },
	{  640, 480, 72 }, {  640, 480, 75 }, {  800, 600, 56 }, {  800,  600, 60 },
	{  800, 600, 72 }, {  800, 600, 75 }, {  832, 624, 75 }, { 1024,  384, 87 },
	{ 1024, 768, 60 }, { 1024, 768, 70 }, { 1024, 768, 75 }, { 1280, 1024, 75 },
	{ 1152, 870, 75 },
};

/* Vsyncs per second. */
unsigned int cat6612_direct_rate(const struct cat6612_timing *t)
{
	return DIV64_U64_ROUND_CLOSEST((u64)t->pixelclock << t->interlaced,
				       max_t(u64, (u64)t->htotal * t->vtotal, 1));
}

static const struct cat6612_cta_format *cat6612_find_cta_format(const struct cat6612_timing *t)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_cta_formats); i++) {
		const struct cat6612_cta_format *f = &cat6612_cta_formats[i];

		if (t->hactive == f->hactive && t->htotal == f->htotal &&
		    t->vactive == f->vactive && t->vtotal == f->vtotal &&
		    t->interlaced == (f->vtotal > 2 * f->vactive) &&
		    cat6612_direct_rate(t) == f->hz)
			return f;
	}

	return NULL;
}

static bool cat6612_describe_color(const struct v4l2_mbus_framefmt *format,
				   struct cat6612_color *color)
{
	unsigned int quantization = format->quantization;
	unsigned int encoding = format->ycbcr_enc;
	bool rgb = format->code == MEDIA_BUS_FMT_RGB888_1X24;

	switch (format->code) {
	case MEDIA_BUS_FMT_RGB888_1X24:
		color->format = HDMI_COLORSPACE_RGB;
		break;
	case MEDIA_BUS_FMT_YUV8_1X24:
		color->format = HDMI_COLORSPACE_YUV444;
		break;
	case MEDIA_BUS_FMT_UYVY8_1X16:
	case MEDIA_BUS_FMT_YUYV8_1X16:
	case MEDIA_BUS_FMT_UYVY10_1X20:
	case MEDIA_BUS_FMT_YUYV10_1X20:
	case MEDIA_BUS_FMT_UYVY12_1X24:
	case MEDIA_BUS_FMT_YUYV12_1X24:
		color->format = HDMI_COLORSPACE_YUV422;
		break;
	default:
		return false;
	}

	if (encoding == V4L2_YCBCR_ENC_DEFAULT)
		encoding = V4L2_MAP_YCBCR_ENC_DEFAULT(format->colorspace);
	if (quantization == V4L2_QUANTIZATION_DEFAULT)
		quantization = V4L2_MAP_QUANTIZATION_DEFAULT(rgb, format->colorspace, encoding);

	color->bt709 = !rgb && encoding == V4L2_YCBCR_ENC_709;
	color->full_range = quantization == V4L2_QUANTIZATION_FULL_RANGE;

	return true;
}

/* Fills in a zeroed @video. Returns false for a bus format that the chip does not take. */
bool cat6612_direct_describe(const struct cat6612_input *input, struct cat6612_video *video)
{
	const struct v4l2_bt_timings *bt = &input->timings.bt;
	struct cat6612_timing *t = &video->timing;
	const struct cat6612_cta_format *format;

	t->pixelclock = min_t(u64, bt->pixelclock, U32_MAX);
	t->htotal = V4L2_DV_BT_FRAME_WIDTH(bt);
	t->hsync = bt->hsync;
	/* DE cannot run into the next line: behind a short front porch, the picture shifts. */
	t->hstart = min_t(u32, input->picture.left, t->htotal - bt->width);
	t->hactive = bt->width;
	t->vtotal = V4L2_DV_BT_FRAME_HEIGHT(bt);
	t->vsync = bt->vsync;
	t->vstart = input->picture.top;
	t->vactive = bt->interlaced ? bt->height / 2 : bt->height;
	t->interlaced = bt->interlaced;
	t->hsync_positive = input->hsync_positive;
	t->vsync_positive = input->vsync_positive;
	t->repeat = t->pixelclock < CAT6612_DIRECT_MIN_TMDS_HZ;

	format = cat6612_find_cta_format(t);
	if (format) {
		video->vic = format->vic;
		video->aspect = t->hactive > 720 ? HDMI_PICTURE_ASPECT_16_9 :
						   HDMI_PICTURE_ASPECT_4_3;
	}

	return cat6612_describe_color(&input->format, &video->color);
}

bool cat6612_direct_sink_lists(const struct cat6612_sink *sink, const struct cat6612_video *video)
{
	const struct cat6612_cta_format *format = cat6612_find_cta_format(&video->timing);

	return format &&
	       (test_bit(format->vic, sink->vics) || test_bit(format->wide_vic, sink->vics));
}

/* EDIDs round rates up or down as they please. */
static bool cat6612_mode_is(const struct cat6612_timing *t, u32 width, u32 lines, u32 hz)
{
	return t->hactive == width && t->vactive == lines &&
	       abs_diff(cat6612_direct_rate(t), hz) <= 1;
}

static bool cat6612_established_lists(const u8 *base, const struct cat6612_timing *t)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_established_modes); i++) {
		const struct cat6612_listed_mode *mode = &cat6612_established_modes[i];

		if (base[EDID_ESTABLISHED + i / 8] & BIT(7 - i % 8) &&
		    cat6612_mode_is(t, mode->width, mode->lines, mode->hz))
			return true;
	}

	return false;
}

static bool cat6612_standard_lists(const u8 *base, const struct cat6612_timing *t)
{
	/* Heights in 80ths of the width: 16:10, 4:3, 5:4 and 16:9. */
	static const u8 heights[] = { 50, 60, 64, 45 };

	for (const u8 *code = base + EDID_STANDARD; code < base + EDID_DETAILED; code += 2) {
		u32 width = (code[0] + 31) * 8;
		u32 lines = width * heights[FIELD_GET(EDID_STANDARD_ASPECT, code[1])] / 80;

		if (cat6612_mode_is(t, width, lines, 60 + FIELD_GET(EDID_STANDARD_RATE, code[1])))
			return true;
	}

	return false;
}

/* A detailed timing counts the lines of one field, and has its clock in 10 kHz. */
static bool cat6612_detailed_lists(const u8 *d, const struct cat6612_timing *t)
{
	u32 width = d[2] | (d[4] >> 4) << 8, hblank = d[3] | (d[4] & 0xf) << 8;
	u32 lines = d[5] | (d[7] >> 4) << 8, vblank = d[6] | (d[7] & 0xf) << 8;
	u32 clock = get_unaligned_le16(d) * 10000;

	if (!clock || !width || !lines || t->interlaced != !!(d[17] & EDID_DETAILED_INTERLACED))
		return false;

	return cat6612_mode_is(t, width >> t->repeat, lines,
			       DIV_ROUND_CLOSEST(clock, (width + hblank) * (lines + vblank)));
}

/* Whether a sound EDID block has @timing among its modes, other than by a CTA-861 code. */
bool cat6612_direct_block_lists(const u8 *block, unsigned int index,
				const struct cat6612_timing *timing)
{
	unsigned int at = index ? block[EDID_CTA_DETAILED_OFFSET] : EDID_DETAILED;

	if (index && (block[0] != EDID_CTA_TAG || !at))
		return false;

	for (; at + EDID_DETAILED_SIZE < CAT6612_EDID_BLOCK; at += EDID_DETAILED_SIZE)
		if (cat6612_detailed_lists(block + at, timing))
			return true;

	return !index &&
	       (cat6612_established_lists(block, timing) || cat6612_standard_lists(block, timing));
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_direct_block_lists);
