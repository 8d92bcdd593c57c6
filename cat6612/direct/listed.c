// SPDX-License-Identifier: GPL-2.0
/* CAT6612 converter: whether a monitor's EDID lists a mode. */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/unaligned.h>

#include "mode.h"

#define EDID_ESTABLISHED		35
#define EDID_STANDARD			38
#define   EDID_STANDARD_ASPECT		GENMASK(7, 6)
#define   EDID_STANDARD_RATE		GENMASK(5, 0)
#define EDID_DETAILED			54
#define EDID_DETAILED_SIZE		18
#define   EDID_DETAILED_INTERLACED	BIT(7)
#define EDID_CTA_TAG			0x02
#define EDID_CTA_DETAILED_OFFSET	2

/* From the top bit down. The interlaced mode counts the lines of one field. */
static const struct cat6612_listed_mode {
	u16 width;
	u16 lines;
	u16 hz;
} cat6612_established[] = {
	{  720,  400, 70 }, {  720, 400, 88 }, {  640, 480, 60 },
	{  640,  480, 67 }, {  640, 480, 72 }, {  640, 480, 75 },
	{  800,  600, 56 }, {  800, 600, 60 }, {  800, 600, 72 },
	{  800,  600, 75 }, {  832, 624, 75 }, { 1024, 384, 87 },
	{ 1024,  768, 60 }, { 1024, 768, 70 }, { 1024, 768, 75 },
	{ 1280, 1024, 75 }, { 1152, 870, 75 },
};

bool cat6612_sink_lists(const struct cat6612_sink *sink,
			const struct cat6612_timing *t)
{
	u8 narrow = cat6612_mode_vic(t, HDMI_PICTURE_ASPECT_4_3);
	u8 wide = cat6612_mode_vic(t, HDMI_PICTURE_ASPECT_16_9);

	return (narrow && test_bit(narrow, sink->vics)) ||
	       (wide && test_bit(wide, sink->vics));
}

/* EDIDs round rates either way. */
static bool cat6612_mode_is(const struct cat6612_timing *t, u32 width,
			    u32 lines, u32 hz)
{
	return t->hactive == width && t->vactive == lines &&
	       abs_diff(cat6612_mode_rate(t), hz) <= 1;
}

static bool cat6612_established_lists(const u8 *base,
				      const struct cat6612_timing *t)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_established); i++) {
		const struct cat6612_listed_mode *m = &cat6612_established[i];

		if (base[EDID_ESTABLISHED + i / 8] & BIT(7 - i % 8) &&
		    cat6612_mode_is(t, m->width, m->lines, m->hz))
			return true;
	}

	return false;
}

static bool cat6612_standard_lists(const u8 *base,
				   const struct cat6612_timing *t)
{
	/* Heights in 80ths of the width: 16:10, 4:3, 5:4 and 16:9. */
	static const u8 heights[] = { 50, 60, 64, 45 };

	for (unsigned int at = EDID_STANDARD; at < EDID_DETAILED; at += 2) {
		u32 aspect = FIELD_GET(EDID_STANDARD_ASPECT, base[at + 1]);
		u32 hz = 60 + FIELD_GET(EDID_STANDARD_RATE, base[at + 1]);
		u32 width = (base[at] + 31) * 8;

		if (cat6612_mode_is(t, width, width * heights[aspect] / 80, hz))
			return true;
	}

	return false;
}

/* A detailed timing counts the lines of a field, and its clock in 10 kHz. */
static bool cat6612_detailed_lists(const u8 *d, const struct cat6612_timing *t)
{
	u32 width = d[2] | (d[4] >> 4) << 8, hblank = d[3] | (d[4] & 0xf) << 8;
	u32 lines = d[5] | (d[7] >> 4) << 8, vblank = d[6] | (d[7] & 0xf) << 8;
	u32 clocks = (width + hblank) * (lines + vblank);
	bool interlaced = d[17] & EDID_DETAILED_INTERLACED;
	u32 hz = get_unaligned_le16(d) * 10000;

	return hz && clocks && t->interlaced == interlaced &&
	       cat6612_mode_is(t, width >> t->repeat, lines,
			       DIV_ROUND_CLOSEST(hz, clocks));
}

bool cat6612_block_lists(const u8 *block, unsigned int index,
			 const struct cat6612_timing *t)
{
	size_t at = index ? block[EDID_CTA_DETAILED_OFFSET] : EDID_DETAILED;

	if (index && (block[0] != EDID_CTA_TAG || !at))
		return false;

	for (; at + EDID_DETAILED_SIZE < CAT6612_EDID_BLOCK;
	     at += EDID_DETAILED_SIZE)
		if (cat6612_detailed_lists(block + at, t))
			return true;

	return !index && (cat6612_established_lists(block, t) ||
			  cat6612_standard_lists(block, t));
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_block_lists);
