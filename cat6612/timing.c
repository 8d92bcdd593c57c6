// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the limits of a raster, and the sync and DE generator. */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/export.h>
#include <linux/unaligned.h>

#include "calc.h"
#include "cat6612_regs.h"

#define CAT6612_MIN_CLOCK		25000000
#define CAT6612_MAX_CLOCK		165000000
/* Two clocks or two edges per pixel */
#define CAT6612_MAX_NARROW_CLOCK	74250000

/* The generator's pipeline: its horizontal positions are this much early. */
#define CAT6612_GEN_LEAD		2
#define CAT6612_GEN_LEAD_2X		3

struct cat6612_span {
	u16 start;
	u16 end;
};

/*
 * With two clocks per pixel and separate syncs, the chip regenerates DE and both
 * syncs. No formula is known: these are the vendor's four settings. Its last line
 * of 524 for the 576-line modes is 624 here, as the Amlogic port has it for 576i.
 */
static const struct cat6612_regeneration {
	struct cat6612_timing timing;
	u16 line_mark;
	struct cat6612_span de, hsync, field1, field2, vsync1, vsync2;
} cat6612_regenerations[] = {
	{
		{ 0, 858, 62, 119, 720, 525, 3, 18, 240, true },
		856, { 238, 1678 }, { 1715, 123 },
		{ 17, 257 }, { 280, 520 }, { 524, 2 }, { 262, 9 },
	}, {
		{ 0, 864, 63, 132, 720, 625, 3, 22, 288, true },
		861, { 262, 1702 }, { 1725, 123 },
		{ 22, 310 }, { 335, 623 }, { 0, 3 }, { 313, 12 },
	}, {
		{ 0, 858, 62, 122, 720, 525, 6, 36, 480, false },
		4083, { 238, 1678 }, { 1710, 117 },
		{ 36, 516 }, { 35, 54 }, { 0, 6 }, { 3893, 15 },
	}, {
		{ 0, 864, 64, 132, 720, 625, 5, 44, 576, false },
		4083, { 262, 1702 }, { 1726, 126 },
		{ 44, 620 }, { 35, 54 }, { 0, 5 }, { 3893, 15 },
	},
};

static const struct cat6612_regeneration *cat6612_find_regeneration(const struct cat6612_timing *t)
{
	if (t->hsync_positive || t->vsync_positive)
		return NULL;

	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_regenerations); i++) {
		const struct cat6612_timing *r = &cat6612_regenerations[i].timing;

		if (t->htotal == r->htotal && t->hsync == r->hsync && t->hstart == r->hstart &&
		    t->hactive == r->hactive && t->vtotal == r->vtotal && t->vsync == r->vsync &&
		    t->vstart == r->vstart && t->vactive == r->vactive &&
		    t->interlaced == r->interlaced)
			return &cat6612_regenerations[i];
	}

	return NULL;
}

static u32 cat6612_field_lines(const struct cat6612_timing *t)
{
	return t->interlaced ? t->vtotal / 2 : t->vtotal;
}

static u32 cat6612_hfront(const struct cat6612_timing *t)
{
	return t->htotal - t->hstart - t->hactive;
}

static u32 cat6612_vfront(const struct cat6612_timing *t)
{
	return cat6612_field_lines(t) - t->vstart - t->vactive;
}

/* Embedded syncs are counted in clocks from EAV. */
static void cat6612_embedded_hsync(const struct cat6612_timing *t, bool is_2x, int *start, int *end,
				   int *line_mark)
{
	int clocks = is_2x ? 2 : 1;

	*start = clocks * cat6612_hfront(t) - (is_2x ? CAT6612_GEN_LEAD_2X : CAT6612_GEN_LEAD);
	*end = *start + clocks * t->hsync;
	*line_mark = t->interlaced ? *start + clocks * t->htotal / 2 : CAT6612_GEN_NEVER;
}

static enum cat6612_refusal cat6612_check_generator(const struct cat6612_bus *bus,
						    const struct cat6612_timing *t, bool is_2x)
{
	int start, end, line_mark;

	if (bus->sync == CAT6612_SYNC_EMBEDDED) {
		cat6612_embedded_hsync(t, is_2x, &start, &end, &line_mark);
		if (start < 0 || end >= CAT6612_GEN_NEVER || line_mark > CAT6612_GEN_NEVER)
			return CAT6612_BAD_HORIZONTAL;
		if (t->vtotal >= CAT6612_GEN_NEVER || t->vsync > FIELD_MAX(CAT6612_GEN_PULSE_END))
			return CAT6612_BAD_VERTICAL;
	} else if (is_2x) {
		if (!cat6612_find_regeneration(t))
			return CAT6612_NO_SYNC_SETTING;
	} else if (bus->sync == CAT6612_SYNC_NO_DE) {
		if (t->hstart < CAT6612_GEN_LEAD || t->htotal >= CAT6612_GEN_NEVER)
			return CAT6612_BAD_HORIZONTAL;
		if (t->vtotal >= CAT6612_GEN_NEVER)
			return CAT6612_BAD_VERTICAL;
	}

	return CAT6612_ACCEPTED;
}

/* Whether sync, back porch and picture follow each other within @total. */
static bool cat6612_axis_valid(u32 sync, u32 start, u32 active, u32 total)
{
	return sync && active && total <= U16_MAX && sync <= start && start <= total &&
	       active <= total - start;
}

enum cat6612_refusal cat6612_video_check(const struct cat6612_bus *bus,
					 const struct cat6612_timing *t,
					 enum hdmi_colorspace format, bool hdmi)
{
	u32 max_clock = t->repeat ? CAT6612_MAX_CLOCK / 2 : CAT6612_MAX_CLOCK;

	if (format > HDMI_COLORSPACE_YUV444 || !(bus->formats & BIT(format)))
		return CAT6612_BAD_FORMAT;
	if (t->interlaced && bus->no_interlace)
		return CAT6612_NO_INTERLACE;

	if (bus->width <= 12)
		max_clock = CAT6612_MAX_NARROW_CLOCK;
	if (t->pixelclock > max_clock)
		return CAT6612_CLOCK_HIGH;
	if (t->pixelclock << t->repeat < CAT6612_MIN_CLOCK)
		return CAT6612_CLOCK_LOW;

	if (!cat6612_axis_valid(t->hsync, t->hstart, t->hactive, t->htotal))
		return CAT6612_BAD_HORIZONTAL;
	if (!cat6612_axis_valid(t->vsync, t->vstart, t->vactive, cat6612_field_lines(t)))
		return CAT6612_BAD_VERTICAL;

	if (format == HDMI_COLORSPACE_YUV422 && t->hactive % 2)
		return CAT6612_ODD_WIDTH;

	/* Repetition is a field of the AVI infoframe; what it does for DVI is not known. */
	if (t->repeat && !hdmi)
		return CAT6612_REPEAT_ON_DVI;

	return cat6612_check_generator(bus, t, cat6612_bus_is_2x(bus, format));
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_video_check);

const char *cat6612_refusal_text(enum cat6612_refusal refusal)
{
	static const char * const texts[] = {
		[CAT6612_ACCEPTED] = "accepted",
		[CAT6612_BAD_FORMAT] = "the input bus cannot carry this colour format",
		[CAT6612_CLOCK_LOW] = "the pixel clock is too low",
		[CAT6612_CLOCK_HIGH] = "the pixel clock is too high",
		[CAT6612_ODD_WIDTH] = "YCbCr 4:2:2 needs an even width",
		[CAT6612_BAD_HORIZONTAL] = "the horizontal timing is out of range",
		[CAT6612_BAD_VERTICAL] = "the vertical timing is out of range",
		[CAT6612_NO_SYNC_SETTING] =
			"8 to 12-bit 4:2:2 with separate syncs takes only 480i/p and 576i/p",
		[CAT6612_REPEAT_ON_DVI] = "pixel repetition needs an HDMI monitor",
		[CAT6612_NO_INTERLACE] = "the source cannot interlace (ite,no-interlace)",
	};

	return texts[refusal];
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_refusal_text);

static void cat6612_put_control(u8 *regs, u16 flags, u16 line_mark)
{
	put_unaligned_le16(flags | FIELD_PREP(CAT6612_GEN_LINE_MARK, line_mark), regs);
}

static void cat6612_put_span(u8 *regs, unsigned int reg, u16 start, u16 end)
{
	regs += reg - CAT6612_REG_GEN;
	regs[0] = start;
	regs[1] = end;
	regs[2] = (end >> 8) << 4 | start >> 8;
}

static void cat6612_put_pulse(u8 *regs, unsigned int reg, u16 start, u16 end)
{
	end &= FIELD_MAX(CAT6612_GEN_PULSE_END);
	put_unaligned_le16(FIELD_PREP(CAT6612_GEN_PULSE_START, start) |
			   FIELD_PREP(CAT6612_GEN_PULSE_END, end), regs + reg - CAT6612_REG_GEN);
}

/*
 * The bits may describe the input or set the output. Passing the input's polarity
 * on is right in both cases.
 */
static u16 cat6612_polarity(const struct cat6612_timing *t)
{
	return (t->hsync_positive ? CAT6612_GEN_HSYNC_POSITIVE : 0) |
	       (t->vsync_positive ? CAT6612_GEN_VSYNC_POSITIVE : 0);
}

static void cat6612_generate_de(const struct cat6612_timing *t, u8 *regs)
{
	u16 left = t->hstart - CAT6612_GEN_LEAD;
	u16 top = t->vstart - 1;
	u16 top2 = top + (t->vtotal + 1) / 2;

	regs[0] = CAT6612_GEN_DE | cat6612_polarity(t);
	cat6612_put_span(regs, CAT6612_REG_GEN_DE_SPAN, left, left + t->hactive);
	cat6612_put_span(regs, CAT6612_REG_GEN_FIELD1_SPAN, top, top + t->vactive);
	if (t->interlaced)
		cat6612_put_span(regs, CAT6612_REG_GEN_FIELD2_SPAN, top2, top2 + t->vactive);
	else
		cat6612_put_span(regs, CAT6612_REG_GEN_FIELD2_SPAN, CAT6612_GEN_NEVER,
				 CAT6612_GEN_NEVER);
}

static void cat6612_generate_syncs(const struct cat6612_timing *t, bool is_2x, u8 *regs)
{
	u16 line = cat6612_vfront(t);
	u16 line2 = line + (t->vtotal - 1) / 2;
	int start, end, line_mark;

	cat6612_embedded_hsync(t, is_2x, &start, &end, &line_mark);
	cat6612_put_control(regs, cat6612_polarity(t), line_mark);
	cat6612_put_span(regs, CAT6612_REG_GEN_HSYNC_SPAN, start, end);
	cat6612_put_pulse(regs, CAT6612_REG_GEN_VSYNC1_PULSE, line, line + t->vsync);
	if (t->interlaced)
		cat6612_put_pulse(regs, CAT6612_REG_GEN_VSYNC2_PULSE, line2, line2 + t->vsync);
	else
		cat6612_put_pulse(regs, CAT6612_REG_GEN_VSYNC2_PULSE, CAT6612_GEN_NEVER,
				  CAT6612_GEN_NEVER);
}

static void cat6612_regenerate(const struct cat6612_regeneration *r, u8 *regs)
{
	cat6612_put_control(regs, CAT6612_GEN_SYNCS | CAT6612_GEN_DE, r->line_mark);
	cat6612_put_span(regs, CAT6612_REG_GEN_DE_SPAN, r->de.start, r->de.end);
	cat6612_put_span(regs, CAT6612_REG_GEN_HSYNC_SPAN, r->hsync.start, r->hsync.end);
	put_unaligned_le16(r->timing.vtotal - 1,
			   regs + CAT6612_REG_GEN_LAST_LINE - CAT6612_REG_GEN);
	cat6612_put_span(regs, CAT6612_REG_GEN_FIELD1_SPAN, r->field1.start, r->field1.end);
	cat6612_put_span(regs, CAT6612_REG_GEN_FIELD2_SPAN, r->field2.start, r->field2.end);
	cat6612_put_pulse(regs, CAT6612_REG_GEN_VSYNC1_PULSE, r->vsync1.start, r->vsync1.end);
	cat6612_put_pulse(regs, CAT6612_REG_GEN_VSYNC2_PULSE, r->vsync2.start, r->vsync2.end);
}

/*
 * Changes only those of the CAT6612_GEN_SIZE @regs that the input needs.
 * cat6612_video_check() must have accepted it.
 */
void cat6612_generator_fill(const struct cat6612_bus *bus, const struct cat6612_timing *timing,
			    enum hdmi_colorspace format, u8 *regs)
{
	bool is_2x = cat6612_bus_is_2x(bus, format);

	if (bus->sync == CAT6612_SYNC_EMBEDDED)
		cat6612_generate_syncs(timing, is_2x, regs);
	else if (is_2x)
		cat6612_regenerate(cat6612_find_regeneration(timing), regs);
	else if (bus->sync == CAT6612_SYNC_NO_DE)
		cat6612_generate_de(timing, regs);
	else
		regs[0] = 0;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_generator_fill);
