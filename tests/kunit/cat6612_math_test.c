// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's arithmetic, against the values that the vendor's code has in tables. */

#include <linux/prandom.h>
#include <linux/unaligned.h>

#include "cat6612_test.h"

#define RGB	HDMI_COLORSPACE_RGB
#define YUV444	HDMI_COLORSPACE_YUV444
#define YUV422	HDMI_COLORSPACE_YUV422
#define ANY	(BIT(RGB) | BIT(YUV444) | BIT(YUV422))
#define KEEP	0x5a	/* a register that must stay as it was */

static const struct cat6612_bus wide = { 24, CAT6612_SYNC_DE, ANY };
static const struct cat6612_bus progressive = { 24, CAT6612_SYNC_DE, ANY, .no_interlace = true };
static const struct cat6612_bus no_de = { 24, CAT6612_SYNC_NO_DE, ANY };
static const struct cat6612_bus dual_edge = { 12, CAT6612_SYNC_DE, ANY };
static const struct cat6612_bus embedded = { 16, CAT6612_SYNC_EMBEDDED, BIT(YUV422) };
static const struct cat6612_bus bt656 = { 8, CAT6612_SYNC_EMBEDDED, BIT(YUV422) };
static const struct cat6612_bus narrow = { 8, CAT6612_SYNC_DE, BIT(YUV422) };

#define DE(control, h0, h1, h2, ...) \
	{ control, KEEP, h0, h1, h2, [5 ... 9] = KEEP, __VA_ARGS__, [16 ... 19] = KEEP }
#define SYNCS(c0, c1, h0, h1, h2, ...) \
	{ c0, c1, KEEP, KEEP, KEEP, h0, h1, h2, [8 ... 15] = KEEP, __VA_ARGS__ }

static const struct generator_case {
	const char *name;
	const struct cat6612_bus *bus;
	const struct rig_mode *mode;
	u8 regs[CAT6612_GEN_SIZE];
} generator_cases[] = {
	{ "DE 640x480", &no_de, &rig_vga,
	  DE(0x01, 0x8e, 0x0e, 0x30, 0x22, 0x02, 0x20, 0xff, 0xff, 0xff) },
	{ "DE 720p", &no_de, &rig_720p,
	  DE(0x07, 0x02, 0x02, 0x61, 0x18, 0xe8, 0x20, 0xff, 0xff, 0xff) },
	{ "DE 1080i", &no_de, &rig_1080i,
	  DE(0x07, 0xbe, 0x3e, 0x80, 0x13, 0x2f, 0x20, 0x46, 0x62, 0x42) },
	{ "DE 576i", &no_de, &rig_576i,
	  DE(0x01, 0x82, 0x52, 0x30, 0x15, 0x35, 0x10, 0x4e, 0x6e, 0x21) },
	{ "embedded 1080p", &embedded, &rig_1080p,
	  SYNCS(0xf6, 0xff, 0x56, 0x82, 0x00, 0x04, 0x90, 0xff, 0xff) },
	{ "embedded 1080i50", &embedded, &rig_1080i50,
	  SYNCS(0x66, 0x73, 0x0e, 0x3a, 0x22, 0x02, 0x70, 0x34, 0x92) },
	{ "embedded 480i", &embedded, &rig_480i,
	  SYNCS(0xe0, 0x1b, 0x11, 0x4f, 0x00, 0x04, 0x70, 0x0a, 0xd1) },
	{ "BT.656 576i", &bt656, &rig_576i,
	  SYNCS(0x50, 0x37, 0x15, 0x93, 0x00, 0x02, 0x50, 0x3a, 0xd1) },
	{ "8-bit 480i with syncs", &narrow, &rig_480i,
	  { 0x89, 0x35, 0xee, 0x8e, 0x60, 0xb3, 0x7b, 0x06, 0x0c, 0x02,
	    0x11, 0x01, 0x10, 0x18, 0x08, 0x21, 0x0c, 0x22, 0x06, 0x91 } },
	{ "all three syncs", &wide, &rig_720p, { 0x00, [1 ... 19] = KEEP } },
};

KUNIT_ARRAY_PARAM_DESC(generator, generator_cases, name);

static void generator_matches_the_vendor(struct kunit *test)
{
	const struct generator_case *c = test->param_value;
	struct cat6612_timing timing;
	u8 regs[CAT6612_GEN_SIZE];

	memset(regs, KEEP, sizeof(regs));
	rig_timing(c->mode, &timing);

	KUNIT_ASSERT_EQ(test, cat6612_video_check(c->bus, &timing, YUV422, true), CAT6612_ACCEPTED);
	cat6612_generator_fill(c->bus, &timing, YUV422, regs);
	KUNIT_EXPECT_MEMEQ(test, regs, c->regs, sizeof(regs));
}

#define SET(field, to) .offset = offsetof(struct cat6612_timing, field), .value = to

static const struct limit_case {
	const char *name;
	const struct cat6612_bus *bus;
	enum hdmi_colorspace format;
	const struct rig_mode *mode;
	enum cat6612_refusal refusal;
	size_t offset;
	u32 value;
	bool dvi;
} limit_cases[] = {
	{ "165 MHz", &wide, RGB, &rig_uxga, CAT6612_ACCEPTED, SET(pixelclock, 165000000) },
	{ "above 165 MHz", &wide, RGB, &rig_uxga, CAT6612_CLOCK_HIGH, SET(pixelclock, 165000001) },
	{ "25 MHz", &wide, RGB, &rig_vga, CAT6612_ACCEPTED, SET(pixelclock, 25000000) },
	{ "below 25 MHz", &wide, RGB, &rig_vga, CAT6612_CLOCK_LOW, SET(pixelclock, 24999999) },
	{ "repeated 12.5 MHz", &wide, RGB, &rig_480i, CAT6612_ACCEPTED, SET(pixelclock, 12500000) },
	{ "repeated 12 MHz", &wide, RGB, &rig_480i, CAT6612_CLOCK_LOW, SET(pixelclock, 12000000) },
	{ "repeated 83 MHz", &wide, RGB, &rig_480i, CAT6612_CLOCK_HIGH, SET(pixelclock, 83000000) },
	{ "repeated on DVI", &wide, RGB, &rig_480i, CAT6612_REPEAT_ON_DVI, .dvi = true },
	{ "ite,no-interlace, 1080i", &progressive, RGB, &rig_1080i, CAT6612_NO_INTERLACE },
	{ "ite,no-interlace, 720p", &progressive, RGB, &rig_720p, CAT6612_ACCEPTED },
	{ "dual-edge 720p", &dual_edge, RGB, &rig_720p, CAT6612_ACCEPTED },
	{ "dual-edge 1080p", &dual_edge, RGB, &rig_1080p, CAT6612_CLOCK_HIGH },
	{ "BT.656 1080i", &bt656, YUV422, &rig_1080i, CAT6612_ACCEPTED },
	{ "BT.656 1080p", &bt656, YUV422, &rig_1080p, CAT6612_CLOCK_HIGH },
	{ "BT.656 RGB", &bt656, RGB, &rig_480p, CAT6612_BAD_FORMAT },
	{ "8-bit 720p with syncs", &narrow, YUV422, &rig_720p, CAT6612_NO_SYNC_SETTING },
	{ "odd 4:2:2", &wide, YUV422, &rig_vga, CAT6612_ODD_WIDTH, SET(hactive, 639) },
	{ "odd RGB", &wide, RGB, &rig_vga, CAT6612_ACCEPTED, SET(hactive, 639) },
	{ "picture past the line", &wide, RGB, &rig_vga, CAT6612_BAD_HORIZONTAL, SET(hstart, 161) },
	{ "picture past the field", &wide, RGB, &rig_1080i, CAT6612_BAD_VERTICAL, SET(vstart, 23) },
	{ "DE beyond 12 bits", &no_de, RGB, &rig_vga, CAT6612_BAD_HORIZONTAL, SET(htotal, 4096) },
	{ "no front porch after EAV", &embedded, YUV422, &rig_vga, CAT6612_BAD_HORIZONTAL,
	  SET(hstart, 159) },
	{ "VSYNC beyond 4 bits", &embedded, YUV422, &rig_vga, CAT6612_BAD_VERTICAL,
	  SET(vsync, 16) },
};

KUNIT_ARRAY_PARAM_DESC(limit, limit_cases, name);

static void limits_follow_the_format(struct kunit *test)
{
	const struct limit_case *c = test->param_value;
	struct cat6612_timing timing;

	rig_timing(c->mode, &timing);
	if (c->value)
		*(u32 *)((void *)&timing + c->offset) = c->value;

	KUNIT_EXPECT_EQ(test, cat6612_video_check(c->bus, &timing, c->format, !c->dvi), c->refusal);
	KUNIT_EXPECT_NOT_NULL(test, cat6612_refusal_text(c->refusal));
}

static u32 random_extent(struct rnd_state *rnd, u32 usual)
{
	u32 r = prandom_u32_state(rnd);

	return r % 16 ? (r >> 4) % usual : r >> (r >> 4) % 32;
}

static int span_length(const u8 *span)
{
	return (span[1] | span[2] / 16 << 8) - (span[0] | span[2] % 16 << 8);
}

static void accepted_timings_fit_the_generator(struct kunit *test)
{
	unsigned int accepted = 0;
	u8 regs[CAT6612_GEN_SIZE];
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 6612);
	for (unsigned int i = 0; i < 20000; i++) {
		struct cat6612_timing t = { .pixelclock = 50000000, .interlaced = i & 1 };

		t.hsync = random_extent(&rnd, 100);
		t.hstart = random_extent(&rnd, 500);
		t.hactive = random_extent(&rnd, 4000);
		t.htotal = random_extent(&rnd, 5000);
		t.vsync = random_extent(&rnd, 20);
		t.vstart = random_extent(&rnd, 100);
		t.vactive = random_extent(&rnd, 2000);
		t.vtotal = random_extent(&rnd, 5000);
		if (cat6612_video_check(&no_de, &t, RGB, true))
			continue;

		accepted++;
		cat6612_generator_fill(&no_de, &t, RGB, regs);
		KUNIT_ASSERT_EQ(test, span_length(&regs[0x92 - 0x90]), t.hactive);
		KUNIT_ASSERT_EQ(test, span_length(&regs[0x9a - 0x90]), t.vactive);
	}

	KUNIT_EXPECT_GT(test, accepted, 1000);
}

#define FULL_RGB	{ RGB, false, true }
#define LIMITED_RGB	{ RGB, false, false }
#define BT601		{ YUV444, false, false }
#define BT709		{ YUV444, true, false }

/* The slack is the vendor's own distance from the standards, rounded up. */
static const struct matrix_case {
	const char *name;
	struct cat6612_color in, out;
	u8 control, luma_offset, slack;
	u16 matrix[9];
} matrix_cases[] = {
	{ "limited RGB to 601", LIMITED_RGB, BT601, 0x02, 0x00, 1,
	  { 0x04b2, 0x0264, 0x00e9, 0x3c93, 0x0418, 0x3f56, 0x3d49, 0x3e9f, 0x0418 } },
	{ "full RGB to 601", FULL_RGB, BT601, 0x02, 0x10, 1,
	  { 0x0409, 0x020e, 0x00c8, 0x3d0e, 0x0384, 0x3f6e, 0x3dac, 0x3ed0, 0x0384 } },
	{ "limited RGB to 709", LIMITED_RGB, BT709, 0x02, 0x00, 1,
	  { 0x05b8, 0x01b4, 0x0093, 0x3c49, 0x0418, 0x3f9f, 0x3cd9, 0x3f10, 0x0418 } },
	{ "full RGB to 709", FULL_RGB, BT709, 0x02, 0x10, 5,
	  { 0x04e5, 0x0178, 0x0081, 0x3cce, 0x0384, 0x3fae, 0x3d49, 0x3f33, 0x0384 } },
	{ "601 to limited RGB", BT601, LIMITED_RGB, 0x03, 0x00, 1,
	  { 0x0800, 0x3a6a, 0x3d4f, 0x0800, 0x0af7, 0x0000, 0x0800, 0x0000, 0x0ddb } },
	{ "601 to full RGB", BT601, FULL_RGB, 0x03, 0x10, 5,
	  { 0x094f, 0x3981, 0x3cdf, 0x094f, 0x0cc2, 0x0000, 0x094f, 0x0000, 0x101e } },
	{ "709 to limited RGB", BT709, LIMITED_RGB, 0x03, 0x00, 4,
	  { 0x0800, 0x3c53, 0x3e89, 0x0800, 0x0c51, 0x0000, 0x0800, 0x0000, 0x0e87 } },
	{ "709 to full RGB", BT709, FULL_RGB, 0x03, 0x10, 3,
	  { 0x094f, 0x3bba, 0x3e4b, 0x094f, 0x0e56, 0x0000, 0x094f, 0x0000, 0x10e7 } },
	/* JFIF's 0.714136, 0.344136, 1.402 and 1.772 */
	{ "full 601 to full RGB", { YUV444, false, true }, FULL_RGB, 0x03, 0x00, 0,
	  { 0x0800, 0x3a49, 0x3d3f, 0x0800, 0x0b37, 0x0000, 0x0800, 0x0000, 0x0e2d } },
};

KUNIT_ARRAY_PARAM_DESC(matrix, matrix_cases, name);

static void matrix_matches_the_vendor(struct kunit *test)
{
	const struct matrix_case *c = test->param_value;
	const u8 offsets[] = { c->luma_offset, 0x80, c->luma_offset };
	struct cat6612_csc csc;

	cat6612_csc_compute(&c->in, &c->out, &csc);

	KUNIT_EXPECT_EQ(test, csc.control, c->control);
	KUNIT_EXPECT_MEMEQ(test, csc.offsets, offsets, sizeof(offsets));
	for (unsigned int i = 0; i < 9; i++) {
		int error = csc.matrix[i / 3][i % 3] - sign_extend32(c->matrix[i], 13);

		KUNIT_EXPECT_LE_MSG(test, abs(error), c->slack, "coefficient %u", i);
	}
}

static void range_compression_matches_the_it6602(struct kunit *test)
{
	static const s16 matrix[3][3] = { { 0x6e0 }, { 0, 0x6e0 }, { 0, 0, 0x6e0 } };
	static const struct cat6612_color in = FULL_RGB, out = LIMITED_RGB;
	struct cat6612_csc csc;

	cat6612_csc_compute(&in, &out, &csc);

	KUNIT_EXPECT_EQ(test, csc.control, 0x02);
	KUNIT_EXPECT_MEMEQ(test, csc.offsets, "\x10\x10\x00", 3);
	for (unsigned int i = 0; i < 9; i++)
		KUNIT_EXPECT_LE(test, abs(csc.matrix[i / 3][i % 3] - matrix[i / 3][i % 3]), 1);
}

static void resampling_matches_the_vendor(struct kunit *test)
{
	static const enum hdmi_colorspace formats[] = { RGB, YUV444, YUV422, YUV422 };
	/* The last row is 4:2:2 of more than 8 bits, the only input that is dithered. */
	static const u8 controls[4][3] = {
		{ 0x00, 0x02, 0x42 },
		{ 0x03, 0x00, 0x40 },
		{ 0x43, 0x40, 0x00 },
		{ 0xe3, 0xe0, 0x00 },
	};
	struct cat6612_csc csc;

	for (unsigned int i = 0; i < 12; i++) {
		const struct cat6612_color in = { formats[i / 3], .deep = i / 3 == 3 };
		const struct cat6612_color out = { formats[i % 3] };

		cat6612_csc_compute(&in, &out, &csc);
		KUNIT_EXPECT_EQ(test, csc.control, controls[i / 3][i % 3]);
	}
}

#define DEFAULT		HDMI_QUANTIZATION_RANGE_DEFAULT
#define LIMITED		HDMI_QUANTIZATION_RANGE_LIMITED
#define FULL		HDMI_QUANTIZATION_RANGE_FULL
#define FULL_709	{ YUV444, true, true }
#define DVI		{ false }
#define TV		{ true, BIT(YUV444) | BIT(YUV422) }
#define TV_422		{ true, BIT(YUV422) }
#define TV_RGB		{ true }
#define TV_QS		{ true, BIT(YUV444) | BIT(YUV422), true }

/* All at 720 lines, as a TV mode (VIC 4) or as a PC mode (0). */
static const struct choice_case {
	const char *name;
	struct cat6612_color in;
	u8 vic;
	struct cat6612_sink sink;
	struct cat6612_color out;
	enum hdmi_quantization_range signalled, asked;
	bool no_range_bits;
} choice_cases[] = {
	{ "RGB to DVI", FULL_RGB, 4, DVI, FULL_RGB },
	{ "YCbCr to DVI", BT709, 4, DVI, FULL_RGB },
	{ "RGB PC mode", FULL_RGB, 0, TV, FULL_RGB },
	{ "RGB 640x480", FULL_RGB, 1, TV, FULL_RGB },
	{ "RGB TV mode, selectable", FULL_RGB, 4, TV_QS, FULL_RGB, FULL },
	{ "RGB TV mode, no bits", FULL_RGB, 4, TV_QS, BT709, .no_range_bits = true },
	{ "RGB TV mode", FULL_RGB, 4, TV, BT709 },
	{ "RGB TV mode, 4:2:2 only", FULL_RGB, 4, TV_422, { YUV422, true } },
	{ "RGB TV mode, RGB only", FULL_RGB, 4, TV_RGB, LIMITED_RGB },
	{ "limited RGB PC mode", LIMITED_RGB, 0, TV, FULL_RGB },
	{ "YCbCr as it is", BT601, 4, TV, BT601 },
	{ "4:2:2 as it is", { YUV422, true }, 4, TV, { YUV422, true } },
	{ "4:2:2 upsampled", { YUV422, true }, 4, { true, BIT(YUV444) }, BT709 },
	{ "YCbCr TV mode, RGB only", BT709, 4, TV_RGB, LIMITED_RGB },
	{ "full YCbCr, selectable", FULL_709, 4, TV_QS, FULL_RGB, FULL },
	{ "full YCbCr TV mode", FULL_709, 4, TV, BT709 },
	{ "full YCbCr, RGB only", FULL_709, 4, TV_RGB, FULL_RGB, FULL },
	{ "the user asks for full", FULL_RGB, 4, TV, FULL_RGB, FULL, FULL },
	{ "the user asks for limited", FULL_RGB, 0, TV_QS, LIMITED_RGB, LIMITED, LIMITED },
};

KUNIT_ARRAY_PARAM_DESC(choice, choice_cases, name);

static void output_keeps_black_black(struct kunit *test)
{
	const struct choice_case *c = test->param_value;
	struct cat6612_video video = { .color = c->in, .vic = c->vic, .rgb_range = c->asked };
	struct cat6612_output output;

	rig_timing(&rig_720p, &video.timing);
	cat6612_output_choose(&video, &c->sink, !c->no_range_bits, &output);

	KUNIT_EXPECT_EQ(test, output.hdmi, c->sink.hdmi);
	KUNIT_EXPECT_EQ(test, output.color.format, c->out.format);
	KUNIT_EXPECT_EQ(test, output.color.bt709, c->out.bt709);
	KUNIT_EXPECT_EQ(test, output.color.full_range, c->out.full_range);
	KUNIT_EXPECT_EQ(test, output.rgb_range, c->signalled);
}

static struct kunit_case cat6612_math_cases[] = {
	KUNIT_CASE_PARAM(generator_matches_the_vendor, generator_gen_params),
	KUNIT_CASE_PARAM(limits_follow_the_format, limit_gen_params),
	KUNIT_CASE(accepted_timings_fit_the_generator),
	KUNIT_CASE_PARAM(matrix_matches_the_vendor, matrix_gen_params),
	KUNIT_CASE(range_compression_matches_the_it6602),
	KUNIT_CASE(resampling_matches_the_vendor),
	KUNIT_CASE_PARAM(output_keeps_black_black, choice_gen_params),
	{ }
};

static struct kunit_suite cat6612_math_suite = {
	.name = "cat6612-math",
	.test_cases = cat6612_math_cases,
};

kunit_test_suite(cat6612_math_suite);
