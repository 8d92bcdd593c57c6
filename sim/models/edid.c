// SPDX-License-Identifier: GPL-2.0
/* Builds the monitor's own EDIDs, and reads from any EDID what its monitor can do. */

#include <linux/export.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "monitor.h"

#define BLOCK			128
#define BASE_DESCRIPTORS	54
#define DESCRIPTOR		18
#define BASE_EXTENSIONS		126

#define TAG_CTA			0x02
#define TAG_BLOCK_MAP		0xf0

#define CTA_DATA_END		2
#define CTA_FLAGS		3
#define  CTA_UNDERSCAN		BIT(7)
#define  CTA_BASIC_AUDIO	BIT(6)
#define  CTA_YCBCR444		BIT(5)
#define  CTA_YCBCR422		BIT(4)
#define  CTA_ONE_NATIVE		1
#define CTA_DATA		4

#define DATA_AUDIO		1
#define DATA_VIDEO		2
#define DATA_VENDOR		3
#define DATA_SPEAKERS		4
#define DATA_EXTENDED		7
#define EXTENDED_CAPABILITY	0
#define  CAPABILITY_QY		BIT(7)
#define  CAPABILITY_QS		BIT(6)
#define  CAPABILITY_UNDERSCAN	0x0a
#define AUDIO_LPCM		1
#define BASIC_AUDIO_RATES	0x07
#define HDMI_OUI		0x000c03

#define HAS_CTA			BIT(0)
#define HAS_HDMI		BIT(1)
#define HAS_YCBCR		BIT(2)
#define HAS_AUDIO		BIT(3)
#define HAS_SELECTABLE		BIT(4)
#define HAS_BAD_CHECKSUM	BIT(5)
#define RGB_TV			(HAS_CTA | HAS_HDMI | HAS_AUDIO)
#define TV			(RGB_TV | HAS_YCBCR)

static const struct edid_kind {
	const char *name;
	u32 has;
	u8 declared;
	u8 present;
} edid_kinds[] = {
	{ "hdmi", TV, 2, 2 },
	{ "hdmi-rgb", RGB_TV, 2, 2 },
	{ "hdmi-selectable", TV | HAS_SELECTABLE, 2, 2 },
	{ "hdmi-rgb-selectable", RGB_TV | HAS_SELECTABLE, 2, 2 },
	{ "hdmi-silent", TV & ~HAS_AUDIO, 2, 2 },
	{ "hdmi-3-blocks", TV, 3, 3 },
	{ "hdmi-4-blocks", TV, 4, 4 },
	{ "dvi", 0, 1, 1 },
	{ "dvi-with-cta", HAS_CTA, 2, 2 },
	{ "bad-extension", TV | HAS_BAD_CHECKSUM, 2, 2 },
	{ "truncated", TV, 2, 1 },
	{ "no-edid", 0, 1, 0 },
};

static const u8 edid_start[BASE_DESCRIPTORS] = {
	0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00,
	/* Maker LNX; no product code or serial number; made in 2020; version 1.3 */
	0x31, 0xd8, 0, 0, 0, 0, 0, 0, 1, 30, 1, 3,
	/* Digital; 64 by 36 cm; gamma 2.2; sRGB, and its primaries */
	0x80, 64, 36, 120, 0x0e, 0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54,
	/* 720x400 at 70 Hz; 640x480, 800x600 and 1024x768 at 60 Hz */
	0xa1, 0x08, 0x00,
	/* 1280x720, 1280x960, 1280x1024, 1440x900, 1600x1200, 1680x1050 and 1920x1080 */
	0x81, 0xc0, 0x81, 0x40, 0x81, 0x80, 0x95, 0x00, 0xa9, 0x40, 0xb3, 0x00, 0xd1, 0xc0, 1, 1,
};

/* The preferred modes are small, since every pixel is emulated. */
static const struct catsim_mode edid_tv_mode = {
	74250000, 1280, 1390, 1430, 1650, 720, 725, 730, 750,
	CATSIM_MODE_HSYNC_HIGH | CATSIM_MODE_VSYNC_HIGH
};

static const struct catsim_mode edid_pc_mode = {
	65000000, 1024, 1048, 1184, 1344, 768, 771, 777, 806
};

static void edid_timing(u8 *d, const struct catsim_mode *m)
{
	u32 hblank = m->htotal - m->hdisplay, vblank = m->vtotal - m->vdisplay;
	const u32 width_mm = 640, height_mm = 360;

	/* Neither mode has a porch or a pulse that needs the high bits in byte 11. */
	put_unaligned_le16(m->clock_hz / 10000, d);
	d[2] = m->hdisplay;
	d[3] = hblank;
	d[4] = (m->hdisplay >> 8) << 4 | hblank >> 8;
	d[5] = m->vdisplay;
	d[6] = vblank;
	d[7] = (m->vdisplay >> 8) << 4 | vblank >> 8;
	d[8] = m->hsync_start - m->hdisplay;
	d[9] = m->hsync_end - m->hsync_start;
	d[10] = (m->vsync_start - m->vdisplay) << 4 | (m->vsync_end - m->vsync_start);
	d[12] = width_mm & 0xff;
	d[13] = height_mm & 0xff;
	d[14] = (width_mm >> 8) << 4 | height_mm >> 8;
	d[17] = 0x18 | (m->flags & CATSIM_MODE_VSYNC_HIGH ? BIT(2) : 0) |
		(m->flags & CATSIM_MODE_HSYNC_HIGH ? BIT(1) : 0);
}

static void edid_descriptor(u8 *d, u8 tag, const void *data, size_t size)
{
	d[3] = tag;
	memset(d + 5, ' ', DESCRIPTOR - 5);
	memcpy(d + 5, data, size);
}

static void edid_base(u8 *block, const struct edid_kind *kind)
{
	/* 23 to 76 Hz, 15 to 81 kHz, 170 MHz */
	static const u8 limits[] = { 23, 76, 15, 81, 17, 0, '\n' };
	const char *name = kind->has & HAS_HDMI ? "catsim TV\n" : "catsim DVI\n";
	u8 *d = block + BASE_DESCRIPTORS;

	memcpy(block, edid_start, sizeof(edid_start));
	block[10] = kind - edid_kinds + 1;
	edid_timing(d, kind->has & HAS_HDMI ? &edid_tv_mode : &edid_pc_mode);
	edid_descriptor(d + DESCRIPTOR, 0xfd, limits, sizeof(limits));
	edid_descriptor(d + 2 * DESCRIPTOR, 0xfc, name, strlen(name));
	d[3 * DESCRIPTOR + 3] = 0x10;
	block[BASE_EXTENSIONS] = kind->declared - 1;
}

static void edid_data(u8 *block, u8 tag, const u8 *data, size_t size)
{
	u8 *end = block + block[CTA_DATA_END];

	*end = tag << 5 | size;
	memcpy(end + 1, data, size);
	block[CTA_DATA_END] += 1 + size;
}

/* Every CTA block of an EDID has the same flags; only the first has data. */
static void edid_cta(u8 *block, u32 has, bool first)
{
	static const u8 vics[] = {
		4, 1, 2, 3, 5, 6, 7, 8, 16, 17, 18, 19, 20, 21, 22, 23, 31, 32, 33, 34
	};
	/* Stereo PCM at every rate and width; AC-3 in six channels up to 48 kHz */
	static const u8 audio[] = { 0x09, 0x7f, 0x07, 0x15, 0x07, 0x50 };
	static const u8 speakers[] = { 0x01, 0, 0 };
	static const u8 hdmi[] = { 0x03, 0x0c, 0x00, 0x10, 0x00 };
	static const u8 selectable[] = {
		EXTENDED_CAPABILITY, CAPABILITY_QY | CAPABILITY_QS | CAPABILITY_UNDERSCAN
	};

	block[0] = TAG_CTA;
	block[1] = 3;
	block[CTA_DATA_END] = CTA_DATA;
	block[CTA_FLAGS] = CTA_UNDERSCAN | CTA_ONE_NATIVE |
			   (has & HAS_AUDIO ? CTA_BASIC_AUDIO : 0) |
			   (has & HAS_YCBCR ? CTA_YCBCR444 | CTA_YCBCR422 : 0);
	if (!first)
		return;

	edid_data(block, DATA_VIDEO, vics, sizeof(vics));
	if (has & HAS_AUDIO) {
		edid_data(block, DATA_AUDIO, audio, sizeof(audio));
		edid_data(block, DATA_SPEAKERS, speakers, sizeof(speakers));
	}
	if (has & HAS_HDMI)
		edid_data(block, DATA_VENDOR, hdmi, sizeof(hdmi));
	if (has & HAS_SELECTABLE)
		edid_data(block, DATA_EXTENDED, selectable, sizeof(selectable));
}

static void edid_seal(u8 *block)
{
	for (unsigned int i = 0; i < BLOCK - 1; i++)
		block[BLOCK - 1] -= block[i];
}

int catsim_edid_build(const char *name, u8 edid[CATSIM_EDID_BUILTIN_MAX])
{
	const struct edid_kind *kind = edid_kinds;
	unsigned int first = 1;

	while (strcmp(kind->name, name))
		if (++kind == edid_kinds + ARRAY_SIZE(edid_kinds))
			return -ENOENT;

	memset(edid, 0, CATSIM_EDID_BUILTIN_MAX);
	edid_base(edid, kind);

	/* EDID 1.3 wants a map in front of several extensions. */
	if (kind->declared > 2) {
		edid[BLOCK] = TAG_BLOCK_MAP;
		memset(edid + BLOCK + 1, TAG_CTA, kind->declared - 2);
		first++;
	}
	for (unsigned int i = first; i < kind->declared; i++)
		edid_cta(edid + i * BLOCK, kind->has, i == first);

	for (unsigned int i = 0; i < kind->declared; i++)
		edid_seal(edid + i * BLOCK);
	if (kind->has & HAS_BAD_CHECKSUM)
		edid[2 * BLOCK - 1]++;

	return kind->present * BLOCK;
}
EXPORT_SYMBOL_GPL(catsim_edid_build);

static void edid_parse_data(u8 tag, const u8 *data, u8 size, struct catsim_abilities *can)
{
	if (tag == DATA_VENDOR && size >= 3 && get_unaligned_le24(data) == HDMI_OUI)
		can->hdmi = true;

	if (tag == DATA_EXTENDED && size >= 2 && data[0] == EXTENDED_CAPABILITY) {
		can->rgb_selectable = data[1] & CAPABILITY_QS;
		can->ycc_selectable = data[1] & CAPABILITY_QY;
	}

	for (; tag == DATA_AUDIO && size >= 3; data += 3, size -= 3) {
		if (((data[0] >> 3) & 0xf) == AUDIO_LPCM)
			can->pcm_rates |= data[1];
		else
			can->compressed = true;
	}
}

static void edid_parse_cta(const u8 *block, struct catsim_abilities *can)
{
	unsigned int end = min(block[CTA_DATA_END], BLOCK - 1);

	can->ycbcr444 |= !!(block[CTA_FLAGS] & CTA_YCBCR444);
	can->ycbcr422 |= !!(block[CTA_FLAGS] & CTA_YCBCR422);
	if (block[CTA_FLAGS] & CTA_BASIC_AUDIO)
		can->pcm_rates |= BASIC_AUDIO_RATES;

	for (unsigned int at = CTA_DATA; at < end; at += 1 + (block[at] & 0x1f))
		if (at + (block[at] & 0x1f) < end)
			edid_parse_data(block[at] >> 5, block + at + 1, block[at] & 0x1f, can);
}

/* A wrong checksum does not change what the monitor is. */
void catsim_edid_parse(const u8 *edid, size_t size, struct catsim_abilities *can)
{
	*can = (struct catsim_abilities){};

	for (size_t at = BLOCK; at + BLOCK <= size; at += BLOCK)
		if (edid[at] == TAG_CTA)
			edid_parse_cta(edid + at, can);
}
