// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: whether an EDID has arrived whole. What it means, and
 * which damaged blocks still count, is for a front end to say.
 */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/export.h>
#include <linux/string.h>

#include "calc.h"

#define EDID_HEADER_ERRORS	2	/* as many as DRM mends */
#define EDID_IDENTITY		8	/* the maker, the product and the serial number */
#define EDID_IDENTITY_SIZE	8
#define EDID_EXTENSIONS		126
#define EDID_CHECKSUM		127

/* HDMI 2.1 can override the extension count, in the first data block of the second block. */
#define CTA_TAG			0x02
#define CTA_REVISION		1
#define CTA_DATA_END		2
#define CTA_DATA		4
#define DB_TAG			GENMASK(7, 5)
#define DB_LENGTH		GENMASK(4, 0)
#define DB_EXTENDED		7
#define DB_BLOCK_COUNT		0x78

/* Whether the checksum is right, for the base block once its header has been mended. */
bool cat6612_edid_block_intact(const u8 *block, unsigned int index)
{
	static const u8 header[] = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 };
	unsigned int i = 0, errors = 0;
	u8 sum = 0;

	for (; !index && i < sizeof(header); i++) {
		errors += block[i] != header[i];
		sum += header[i];
	}
	for (; i < CAT6612_EDID_BLOCK; i++)
		sum += block[i];

	/* A dead bus reads zeros. */
	return !sum && errors <= EDID_HEADER_ERRORS && memchr_inv(block, 0, CAT6612_EDID_BLOCK);
}

/* Whether a block is usable. Switches and splitters edit CTA blocks and leave the checksum. */
bool cat6612_edid_block_valid(const u8 *block, unsigned int index)
{
	return (index && block[0] == CTA_TAG) || cat6612_edid_block_intact(block, index);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_edid_block_valid);

/* The length that an EDID of at least one block declares. */
unsigned int cat6612_edid_declared_blocks(const struct cat6612_edid *edid)
{
	const u8 *cta = edid->data + CAT6612_EDID_BLOCK;
	const u8 *db = cta + CTA_DATA;
	u8 extensions = edid->data[EDID_EXTENSIONS];

	if (edid->blocks > 1 && cta[0] == CTA_TAG && cta[CTA_REVISION] >= 3 &&
	    cta[CTA_DATA_END] >= CTA_DATA + 3 && FIELD_GET(DB_TAG, db[0]) == DB_EXTENDED &&
	    FIELD_GET(DB_LENGTH, db[0]) >= 2 && db[1] == DB_BLOCK_COUNT)
		extensions = max(extensions, db[2]);

	return 1 + extensions;
}

static unsigned int cat6612_edid_count_failing(const struct cat6612_edid *edid,
					       bool (*passes)(const u8 *block, unsigned int index))
{
	unsigned int count = cat6612_edid_declared_blocks(edid);

	for (unsigned int i = 0; i < edid->blocks; i++)
		count -= passes(edid->data + i * CAT6612_EDID_BLOCK, i);

	return count;
}

/* How many blocks of an EDID of at least one block are damaged or missing. */
unsigned int cat6612_edid_bad_blocks(const struct cat6612_edid *edid)
{
	return cat6612_edid_count_failing(edid, cat6612_edid_block_intact);
}

/* How many blocks of an EDID of at least one block are unusable or missing. */
unsigned int cat6612_edid_lost_blocks(const struct cat6612_edid *edid)
{
	return cat6612_edid_count_failing(edid, cat6612_edid_block_valid);
}

/* Compares little of the base blocks, since errors in the rest can cancel in the checksum. */
bool cat6612_edid_same_monitor(const struct cat6612_edid *a, const struct cat6612_edid *b)
{
	return !memcmp(a->data + EDID_IDENTITY, b->data + EDID_IDENTITY, EDID_IDENTITY_SIZE) &&
	       a->data[EDID_CHECKSUM] == b->data[EDID_CHECKSUM];
}

bool cat6612_edid_equal(const struct cat6612_edid *a, const struct cat6612_edid *b)
{
	return a->blocks == b->blocks &&
	       (!a->blocks || !memcmp(a->data, b->data, a->blocks * CAT6612_EDID_BLOCK));
}
