// SPDX-License-Identifier: GPL-2.0
/* CAT6612 converter: a digitiser's output as the transmitter describes it. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "mode.h"

/* The slowest clock on the cable. */
#define CAT6612_MIN_TMDS_HZ	25000000

/* A divider that changes the line by no more than this part is fine tuning. */
#define CAT6612_FINE_TUNING	16

/*
 * The CTA-861 formats that analog sources send, with their codes for 4:3 and
 * for 16:9. They are found by the raster, since V4L2's presets lack 240p and
 * 288p, and timings that were set by hand have no code.
 */
static const struct cat6612_cta_format {
	u8 vic, wide_vic;
	u16 hactive, htotal;
	u16 vactive, vtotal;
	u8 hz;
} cat6612_cta_formats[] = {
	{  1,  0,  640,  800,  480,  525, 60 },
	{  2,  3,  720,  858,  480,  525, 60 },
	{  0,  4, 1280, 1650,  720,  750, 60 },
	{  0,  5, 1920, 2200,  540, 1125, 60 },
	{  6,  7,  720,  858,  240,  525, 60 },
	{  8,  9,  720,  858,  240,  262, 60 },
	{  8,  9,  720,  858,  240,  263, 60 },
	{  0, 16, 1920, 2200, 1080, 1125, 60 },
	{ 17, 18,  720,  864,  576,  625, 50 },
	{  0, 19, 1280, 1980,  720,  750, 50 },
	{  0, 20, 1920, 2640,  540, 1125, 50 },
	{ 21, 22,  720,  864,  288,  625, 50 },
	{ 23, 24,  720,  864,  288,  312, 50 },
	{ 23, 24,  720,  864,  288,  313, 50 },
	{ 23, 24,  720,  864,  288,  314, 50 },
	{  0, 31, 1920, 2640, 1080, 1125, 50 },
	{  0, 32, 1920, 2750, 1080, 1125, 24 },
	{  0, 33, 1920, 2640, 1080, 1125, 25 },
	{  0, 34, 1920, 2200, 1080, 1125, 30 },
	{  0, 60, 1280, 3300,  720,  750, 24 },
	{  0, 61, 1280, 3960,  720,  750, 25 },
	{  0, 62, 1280, 3300,  720,  750, 30 },
};

unsigned int cat6612_mode_rate(const struct cat6612_timing *t)
{
	u64 clocks = max_t(u64, (u64)t->htotal * t->vtotal, 1);

	return DIV64_U64_ROUND_CLOSEST((u64)t->pixelclock << t->interlaced,
				       clocks);
}

u8 cat6612_mode_vic(const struct cat6612_timing *t,
		    enum hdmi_picture_aspect aspect)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_cta_formats); i++) {
		const struct cat6612_cta_format *f = &cat6612_cta_formats[i];

		if (t->hactive == f->hactive && t->htotal == f->htotal &&
		    t->vactive == f->vactive && t->vtotal == f->vtotal &&
		    t->interlaced == (f->vtotal > 2 * f->vactive) &&
		    cat6612_mode_rate(t) == f->hz)
			return aspect == HDMI_PICTURE_ASPECT_16_9 ?
			       f->wide_vic : f->vic;
	}

	return 0;
}

static void cat6612_describe_shape(struct cat6612_video *video,
				   enum hdmi_picture_aspect aspect)
{
	const struct cat6612_timing *t = &video->timing;
	u8 narrow = cat6612_mode_vic(t, HDMI_PICTURE_ASPECT_4_3);
	u8 wide = cat6612_mode_vic(t, HDMI_PICTURE_ASPECT_16_9);

	/*
	 * HD formats are always wide. An analog signal does not tell whether
	 * an SD picture is, and most are not.
	 */
	if (wide && !narrow)
		aspect = HDMI_PICTURE_ASPECT_16_9;
	else if (aspect == HDMI_PICTURE_ASPECT_NONE && (narrow || t->repeat))
		aspect = HDMI_PICTURE_ASPECT_4_3;

	video->aspect = aspect;
	video->vic = aspect == HDMI_PICTURE_ASPECT_16_9 ? wide : narrow;
}

static bool cat6612_describe_color(const struct v4l2_mbus_framefmt *format,
				   struct cat6612_color *color)
{
	unsigned int quantization = format->quantization;
	unsigned int colorspace = format->colorspace;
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
		encoding = V4L2_MAP_YCBCR_ENC_DEFAULT(colorspace);
	if (quantization == V4L2_QUANTIZATION_DEFAULT)
		quantization = V4L2_MAP_QUANTIZATION_DEFAULT(rgb, colorspace,
							     encoding);

	color->bt709 = !rgb && encoding == V4L2_YCBCR_ENC_709;
	color->full_range = quantization == V4L2_QUANTIZATION_FULL_RANGE;

	return true;
}

/* Clocks of the timings in clocks on the bus; even, as 4:2:2 needs. */
static u32 cat6612_scale(const struct cat6612_input *input, u32 clocks)
{
	u32 nominal = V4L2_DV_BT_FRAME_WIDTH(&input->bt);

	return 2 * DIV64_U64_ROUND_CLOSEST((u64)clocks * input->htotal,
					   2ULL * nominal);
}

/*
 * A divider near the timings' corrects the length of the line for a source of
 * that size, so the size stays. With any other, the picture keeps its part of
 * the line and gets more or fewer pixels.
 */
static void cat6612_describe_line(const struct cat6612_input *input,
				  struct cat6612_timing *t)
{
	const struct v4l2_bt_timings *bt = &input->bt;
	u32 nominal = V4L2_DV_BT_FRAME_WIDTH(bt);
	u32 start = round_down(bt->hsync + bt->hbackporch, 2);

	t->htotal = input->htotal;
	t->hsync = input->hsync;
	t->hstart = input->left;
	t->hactive = bt->width;

	if (abs_diff(t->htotal, nominal) > nominal / CAT6612_FINE_TUNING ||
	    bt->hsync + bt->width > t->htotal) {
		/* The digitiser's delay is a number of clocks at any rate. */
		t->hstart += cat6612_scale(input, start) - start;
		t->hactive = cat6612_scale(input, bt->width);
	}

	/* DE must end within its line, so a short front porch shifts it. */
	t->hstart = min(t->hstart, t->htotal - t->hactive);
}

static u32 cat6612_pixel_clock(const struct cat6612_input *input)
{
	const struct v4l2_bt_timings *bt = &input->bt;
	u64 hz = mul_u64_u32_div(bt->pixelclock, input->htotal,
				 V4L2_DV_BT_FRAME_WIDTH(bt));

	if (bt->flags & V4L2_DV_FL_REDUCED_FPS)
		hz = mul_u64_u32_div(hz, 1000, 1001);

	return min_t(u64, hz, U32_MAX);
}

bool cat6612_mode_describe(const struct cat6612_input *input,
			   enum hdmi_picture_aspect aspect,
			   struct cat6612_video *video)
{
	const struct v4l2_bt_timings *bt = &input->bt;
	struct cat6612_timing *t = &video->timing;

	cat6612_describe_line(input, t);
	t->pixelclock = cat6612_pixel_clock(input);
	t->vtotal = V4L2_DV_BT_FRAME_HEIGHT(bt);
	t->vsync = bt->vsync;
	t->vstart = input->top;
	t->vactive = bt->interlaced ? bt->height / 2 : bt->height;
	t->interlaced = bt->interlaced;
	t->hsync_positive = input->hsync_positive;
	t->vsync_positive = input->vsync_positive;
	t->repeat = t->pixelclock < CAT6612_MIN_TMDS_HZ;
	cat6612_describe_shape(video, aspect);

	return cat6612_describe_color(&input->format, &video->color);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_mode_describe);
