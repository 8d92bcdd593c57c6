// SPDX-License-Identifier: GPL-2.0
/*
 * The CAT6612's data path, 12 bits wide: latch, up-sample, matrix, dither,
 * down-sample, repeat. It runs only when the monitor's picture is read.
 *
 * Each encoding lies on the 24 input pins as it does on the TMDS channels.
 */

#include <linux/bitops.h>
#include <linux/unaligned.h>

#include "tx.h"

#define SAMPLE_MAX		4095
#define MATRIX_FRACTION		11
#define MATRIX_SIGN		13
#define LIMITED_BLACK		16
#define CHROMA_MIDDLE		128

/* The IT66121's offsets from YCbCr to RGB. No known formula covers them and the vendor's. */
#define SIBLING_TO_LIMITED	0x000000
#define SIBLING_TO_FULL		0x0400a7

/* The order of the matrix's rows and columns. */
enum { G_Y, R_CR, B_CB, PLANES };

static void tx_latch(struct catsim_tx *tx, u32 y, u32 *words)
{
	struct catsim_video *in = tx->chip.board->tx_in;
	const struct tx_raster *raster = &tx->video.raster;
	bool interlaced = raster->mode.flags & CATSIM_MODE_INTERLACED;
	bool dual_edge = tx->regs[TX_INPUT] & INPUT_DUAL_EDGE;
	u32 line = interlaced ? raster->top[y % 2] + y / 2 : raster->top[0] + y;
	u32 width = raster->mode.hdisplay, clocks = width * raster->step;
	u32 *pins = raster->step == 2 ? tx->latched : words;

	catsim_video_read(in, line, raster->left, clocks, pins);

	/* On the wrong edge the data is changing: half of the pins are already new. */
	if (in->timing.sample_falling != !!(tx->regs[TX_CLOCK] & CLOCK_FALLING))
		for (u32 i = 0; i + 1 < clocks; i++)
			pins[i] = (pins[i] & 0x555555) | (~pins[i + 1] & 0xaaaaaa);

	if (dual_edge != in->timing.dual_edge)
		for (u32 i = 0; i < clocks; i++)
			pins[i] = (pins[i] & 0xfff) * (dual_edge ? 0x1001 : 1);

	if (raster->step == 2)
		for (u32 x = 0; x < width; x++)
			words[x] = (pins[2 * x] & 0xff00) << 8 | (pins[2 * x] & 0xf) << 4 |
				   (pins[2 * x + 1] & 0xff0f);
}

static void tx_unpack_444(struct catsim_tx *tx, const u32 *words, u32 width)
{
	for (u32 x = 0; x < width; x++) {
		tx->planes[R_CR][x] = (words[x] >> 12) & 0xff0;
		tx->planes[G_Y][x] = (words[x] >> 4) & 0xff0;
		tx->planes[B_CB][x] = (words[x] << 4) & 0xff0;
	}
}

static void tx_unpack_422(struct catsim_tx *tx, const u32 *words, u32 width, bool filter)
{
	for (u32 x = 0; x < width; x++) {
		s16 *chroma = tx->planes[x % 2 ? R_CR : B_CB] + (x & ~1);

		tx->planes[G_Y][x] = ((words[x] >> 4) & 0xff0) | (words[x] & 0xf);
		chroma[0] = ((words[x] >> 12) & 0xff0) | ((words[x] >> 4) & 0xf);
		chroma[1] = chroma[0];
		if (filter && x > 1)
			chroma[-1] = (chroma[-2] + chroma[0]) / 2;
	}
}

/* 0x80 is the middle of the chroma range; a sibling takes what lies above as negative. */
static s32 tx_added_offset(struct catsim_tx *tx, u8 value)
{
	if (value > CHROMA_MIDDLE && tx_reading(tx, READING_MATRIX_RANGE) == RANGE_SIGNED)
		return (s8)value;

	return value;
}

/* In 8-bit codes. They are added on the way to YCbCr, and taken off on the way from it. */
static void tx_matrix_offsets(struct catsim_tx *tx, enum tx_matrix direction, s32 *luma,
			      s32 *chroma)
{
	u32 all = get_unaligned_be24(&tx->regs[TX_LUMA_OFFSET]);
	u32 reading = tx_reading(tx, READING_MATRIX_OFFSETS);

	*luma = tx->regs[TX_LUMA_OFFSET];
	*chroma = tx->regs[TX_CHROMA_OFFSET];

	if (direction == MATRIX_TO_YCBCR) {
		*luma = tx_added_offset(tx, *luma);
		*chroma = tx_added_offset(tx, *chroma);
	} else if (reading == OFFSETS_RGB) {
		*luma = tx->regs[TX_RGB_OFFSET];
	} else if (reading == OFFSETS_SIBLING &&
		   (all == SIBLING_TO_LIMITED || all == SIBLING_TO_FULL)) {
		*luma = all == SIBLING_TO_FULL ? LIMITED_BLACK : 0;
		*chroma = CHROMA_MIDDLE;
	}

	if (tx_reading(tx, READING_MATRIX_RANGE) == RANGE_UNUSABLE)
		*chroma = CHROMA_MIDDLE;
}

static void tx_matrix(struct catsim_tx *tx, u32 width, enum tx_matrix direction)
{
	s32 k[PLANES][PLANES], offset[PLANES], add[PLANES];

	tx_matrix_offsets(tx, direction, &offset[G_Y], &offset[R_CR]);
	offset[B_CB] = offset[R_CR];

	for (unsigned int row = 0; row < PLANES; row++) {
		add[row] = BIT(MATRIX_FRACTION - 1);
		if (direction == MATRIX_TO_YCBCR)
			add[row] += offset[row] * (16 << MATRIX_FRACTION);

		for (unsigned int column = 0; column < PLANES; column++) {
			const u8 *reg = &tx->regs[TX_MATRIX + 2 * (PLANES * row + column)];

			k[row][column] = sign_extend32(get_unaligned_le16(reg), MATRIX_SIGN);
			if (direction == MATRIX_TO_RGB)
				add[row] -= k[row][column] * offset[column] * 16;
		}
	}

	for (u32 x = 0; x < width; x++) {
		s32 a = tx->planes[0][x], b = tx->planes[1][x], c = tx->planes[2][x];

		for (unsigned int row = 0; row < PLANES; row++) {
			s32 sum = k[row][0] * a + k[row][1] * b + k[row][2] * c + add[row];

			tx->planes[row][x] = clamp(sum >> MATRIX_FRACTION, 0, SAMPLE_MAX);
		}
	}
}

static void tx_pack_444(struct catsim_tx *tx, u32 *words, u32 width, u32 y, bool dither)
{
	static const u8 thresholds[2][2] = { { 2, 10 }, { 14, 6 } };

	for (u32 x = 0; x < width; x++) {
		s32 round = dither ? thresholds[y % 2][x % 2] : 8;

		words[x] = min((tx->planes[R_CR][x] + round) >> 4, 255) << 16 |
			   min((tx->planes[G_Y][x] + round) >> 4, 255) << 8 |
			   min((tx->planes[B_CB][x] + round) >> 4, 255);
	}
}

static void tx_pack_422(struct catsim_tx *tx, u32 *words, u32 width, bool filter)
{
	for (u32 x = 0; x < width; x++) {
		const s16 *chroma = tx->planes[x % 2 ? R_CR : B_CB] + (x & ~1);
		u32 luma = tx->planes[G_Y][x], c = chroma[0];

		if (filter && x > 1)
			c = (chroma[-1] + 2 * chroma[0] + chroma[1] + 2) / 4;
		words[x] = (c & 0xff0) << 12 | (luma & 0xff0) << 4 | (c & 0xf) << 4 | (luma & 0xf);
	}
}

static void tx_convert(struct catsim_tx *tx, u32 y, u32 *words, u32 width)
{
	bool from_422 = FIELD_GET(INPUT_COLOUR, tx->regs[TX_INPUT]) == CATSIM_YCBCR422;
	bool to_422 = FIELD_GET(AVI_ENCODING, tx->regs[TX_AVI]) == CATSIM_YCBCR422;
	u8 control = tx->regs[TX_CONVERT];
	enum tx_matrix matrix = FIELD_GET(CONVERT_MATRIX, control);

	if (matrix == MATRIX_BYPASS && from_422 == to_422)
		return;

	if (from_422)
		tx_unpack_422(tx, words, width, control & CONVERT_FILTER);
	else
		tx_unpack_444(tx, words, width);

	if (matrix != MATRIX_BYPASS)
		tx_matrix(tx, width, matrix);

	/* Free-running noise differs from one frame to the next. */
	if (control & CONVERT_FREE_NOISE)
		y += (u32)ktime_to_ms(tx->now) / 16;

	if (to_422)
		tx_pack_422(tx, words, width, control & CONVERT_FILTER);
	else
		tx_pack_444(tx, words, width, y, control & CONVERT_DITHER);
}

void tx_wire_read(struct catsim_wire *wire, u32 y, u32 *words)
{
	struct catsim_tx *tx = container_of(wire, struct catsim_tx, wire);
	u32 repeat = tx->video.repeat;

	tx_latch(tx, y, words);
	tx_convert(tx, y, words, tx->video.raster.mode.hdisplay);

	if (repeat > 1)
		for (u32 x = wire->mode.hdisplay; x--;)
			words[x] = words[x / repeat];
}
