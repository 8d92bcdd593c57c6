// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: the few things that the converter needs from an EDID.
 * DRM's parser wants a connector, which a converter does not have.
 */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/export.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include <drm/drm_eld.h>

#include "calc.h"

#define EDID_PRODUCT_ID		8
#define EDID_PRODUCT_ID_SIZE	4
#define EDID_DESCRIPTORS	54
#define EDID_EXTENSIONS		126

#define DESCRIPTOR_SIZE		18
#define DESCRIPTOR_TEXT		5

#define CTA_TAG			0x02
#define CTA_REVISION		1
#define CTA_DATA_END		2
#define CTA_FLAGS		3
#define  CTA_BASIC_AUDIO	BIT(6)
#define  CTA_YUV444		BIT(5)
#define  CTA_YUV422		BIT(4)
#define CTA_DATA		4

#define DB_TAG			GENMASK(7, 5)
#define DB_LENGTH		GENMASK(4, 0)
#define DB_AUDIO		1
#define DB_VIDEO		2
#define DB_VENDOR		3
#define DB_SPEAKERS		4
#define DB_EXTENDED		7
#define DB_VIDEO_CAPABILITY	0x00

#define SAD_SIZE		3
#define SAD_MAX			15
#define SVD_NATIVE		BIT(7)
#define SVD_LAST_NATIVE		192
#define VCDB_RGB_SELECTABLE	BIT(6)
#define VSDB_FLAGS		5
#define  VSDB_SUPPORTS_AI	BIT(7)
#define VSDB_LATENCY		7
#define  VSDB_LATENCY_PRESENT	BIT(7)
#define VSDB_AUDIO_LATENCY	9

static void cat6612_eld_add_name(u8 *eld, const u8 *base)
{
	static const u8 name_tag[] = { 0x00, 0x00, 0x00, 0xfc };

	for (unsigned int at = EDID_DESCRIPTORS; at < EDID_EXTENSIONS; at += DESCRIPTOR_SIZE) {
		const u8 *text = base + at + DESCRIPTOR_TEXT;
		unsigned int len = 0;

		if (memcmp(base + at, name_tag, sizeof(name_tag)))
			continue;

		while (len < DESCRIPTOR_SIZE - DESCRIPTOR_TEXT && text[len] != '\n')
			len++;

		memcpy(&eld[DRM_ELD_MONITOR_NAME_STRING], text, len);
		eld[DRM_ELD_CEA_EDID_VER_MNL] = len;
		return;
	}
}

static void cat6612_eld_add_sads(u8 *eld, const u8 *sad, unsigned int len)
{
	for (; len >= SAD_SIZE && drm_eld_sad_count(eld) < SAD_MAX; len -= SAD_SIZE) {
		unsigned int at = DRM_ELD_CEA_SAD(drm_eld_mnl(eld), drm_eld_sad_count(eld));

		memcpy(&eld[at], sad, SAD_SIZE);
		eld[DRM_ELD_SAD_COUNT_CONN_TYPE] += 1 << DRM_ELD_SAD_COUNT_SHIFT;
		sad += SAD_SIZE;
	}
}

static void cat6612_parse_vendor_block(const u8 *data, unsigned int len, struct cat6612_sink *sink)
{
	u8 *eld = sink->eld;

	if (len < VSDB_FLAGS || get_unaligned_le24(data) != HDMI_IEEE_OUI)
		return;

	sink->hdmi = true;

	if (len > VSDB_FLAGS && data[VSDB_FLAGS] & VSDB_SUPPORTS_AI)
		eld[DRM_ELD_SAD_COUNT_CONN_TYPE] |= DRM_ELD_SUPPORTS_AI;

	/* Both latencies count 2 ms from 1; 0 and 255 are no values. */
	if (len > VSDB_AUDIO_LATENCY && data[VSDB_LATENCY] & VSDB_LATENCY_PRESENT) {
		u8 video = data[VSDB_AUDIO_LATENCY - 1], audio = data[VSDB_AUDIO_LATENCY];

		if (audio && video > audio && video <= DRM_ELD_AUD_SYNCH_DELAY_MAX + 1)
			eld[DRM_ELD_AUD_SYNCH_DELAY] = video - audio;
	}
}

static void cat6612_parse_data_block(u8 tag, const u8 *data, unsigned int len,
				     struct cat6612_sink *sink)
{
	switch (tag) {
	case DB_AUDIO:
		cat6612_eld_add_sads(sink->eld, data, len);
		break;
	case DB_VIDEO:
		for (unsigned int i = 0; i < len; i++)
			__set_bit(data[i] > SVD_LAST_NATIVE ? data[i] : data[i] & ~SVD_NATIVE,
				  sink->vics);
		break;
	case DB_VENDOR:
		cat6612_parse_vendor_block(data, len, sink);
		break;
	case DB_SPEAKERS:
		if (len)
			sink->eld[DRM_ELD_SPEAKER] = data[0] & DRM_ELD_SPEAKER_MASK;
		break;
	case DB_EXTENDED:
		if (len >= 2 && data[0] == DB_VIDEO_CAPABILITY)
			sink->rgb_range_selectable = data[1] & VCDB_RGB_SELECTABLE;
		break;
	}
}

static void cat6612_parse_extension(const u8 *cta, struct cat6612_sink *sink)
{
	unsigned int end = cta[CTA_DATA_END], len;

	if (cta[CTA_REVISION] < 3 || end >= CAT6612_EDID_BLOCK)
		return;

	if (cta[CTA_FLAGS] & CTA_BASIC_AUDIO)
		sink->audio = true;
	if (cta[CTA_FLAGS] & CTA_YUV444)
		sink->formats |= BIT(HDMI_COLORSPACE_YUV444);
	if (cta[CTA_FLAGS] & CTA_YUV422)
		sink->formats |= BIT(HDMI_COLORSPACE_YUV422);

	for (unsigned int at = CTA_DATA; at < end; at += 1 + len) {
		len = FIELD_GET(DB_LENGTH, cta[at]);
		if (at + 1 + len > end)
			break;

		cat6612_parse_data_block(FIELD_GET(DB_TAG, cta[at]), &cta[at + 1], len, sink);
	}
}

/* Like DRM, this takes a CTA block whatever its checksum is. */
void cat6612_cta_parse(const struct cat6612_edid *edid, struct cat6612_sink *sink)
{
	u8 *eld = sink->eld;

	memset(sink, 0, sizeof(*sink));
	if (!edid->blocks)
		return;

	cat6612_eld_add_name(eld, edid->data);

	for (unsigned int i = 1; i < edid->blocks; i++)
		if (edid->data[i * CAT6612_EDID_BLOCK] == CTA_TAG)
			cat6612_parse_extension(edid->data + i * CAT6612_EDID_BLOCK, sink);

	/* DVI is RGB and nothing else, whatever a CTA block claims. */
	if (!sink->hdmi) {
		sink->formats = 0;
		sink->rgb_range_selectable = false;
	}

	sink->audio = sink->hdmi && (sink->audio || drm_eld_sad_count(eld));
	if (!sink->audio) {
		memset(eld, 0, CAT6612_ELD_SIZE);
		return;
	}

	eld[DRM_ELD_VER] = DRM_ELD_VER_CEA861D;
	eld[DRM_ELD_CEA_EDID_VER_MNL] |= DRM_ELD_CEA_EDID_VER_CEA861BCD;
	eld[DRM_ELD_BASELINE_ELD_LEN] = DIV_ROUND_UP(drm_eld_calc_baseline_block_size(eld), 4);
	memcpy(&eld[DRM_ELD_MANUFACTURER_NAME0], edid->data + EDID_PRODUCT_ID,
	       EDID_PRODUCT_ID_SIZE);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_cta_parse);
