// SPDX-License-Identifier: GPL-2.0
/* In here a pixel is a word: red or Cr in bits 23:16, green or Y in 15:8, blue or Cb in 7:0. */

#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "vin-pixels.h"

static u32 vin_word(int high, int middle, int low)
{
	return clamp(high, 0, 255) << 16 | clamp(middle, 0, 255) << 8 | clamp(low, 0, 255);
}

/* The first clock of the window is taken for Cb, whatever it carries. */
static void vin_unpack_422(const struct vin_pixels *p, u32 *words)
{
	unsigned int luma = p->input == VIN_IN_LUMA_HIGH ? 8 : 0, chroma = 8 - luma;

	for (u32 x = 0; x < p->width; x += 2) {
		u32 first = words[x], second = words[min(x + 1, p->width - 1)];
		u32 colour = (u8)(second >> chroma) << 16 | (u8)(first >> chroma);

		words[x] = colour | (u8)(first >> luma) << 8;
		words[x + 1] = colour | (u8)(second >> luma) << 8;
	}
}

/* The real filter has more taps. This one also mixes neighbours, so nothing scaled is exact. */
static void vin_scale(const struct vin_pixels *p, const u32 *in, u32 *out)
{
	for (u32 x = 0; x < p->out_width; x++) {
		u32 first = min(x * p->x_scale / VIN_SCALE_ONE, p->width - 1);
		u32 last = min((x + 1) * p->x_scale / VIN_SCALE_ONE, p->width - 1);
		u32 high = 0, middle = 0, low = 0, count = last - first + 1;

		for (u32 i = first; i <= last; i++) {
			high += (u8)(in[i] >> 16);
			middle += (u8)(in[i] >> 8);
			low += (u8)in[i];
		}
		out[x] = vin_word(high / count, middle / count, low / count);
	}
}

/* BT.601, between full-range RGB and limited-range YCbCr. */
static u32 vin_to_ycbcr(u32 word)
{
	int r = (u8)(word >> 16), g = (u8)(word >> 8), b = (u8)word;

	return vin_word(128 + ((1799 * r - 1506 * g - 293 * b + 2048) >> 12),
			16 + ((1052 * r + 2065 * g + 401 * b + 2048) >> 12),
			128 + ((1799 * b - 607 * r - 1192 * g + 2048) >> 12));
}

static u32 vin_to_rgb(u32 word)
{
	int y = 4769 * ((u8)(word >> 8) - 16) + 2048;
	int cr = (u8)(word >> 16) - 128, cb = (u8)word - 128;

	return vin_word((y + 6537 * cr) >> 12, (y - 3330 * cr - 1605 * cb) >> 12,
			(y + 8263 * cb) >> 12);
}

/* Cb for an even pixel and Cr for an odd one, both from the even one. */
static u8 vin_chroma(const u32 *words, u32 x)
{
	return x % 2 ? words[x - 1] >> 16 : words[x];
}

static void vin_pack(const struct vin_pixels *p, const u32 *words, u8 *out, u8 *chroma)
{
	unsigned int luma = p->output == VIN_OUT_UYVY;
	u32 width = p->out_width, alpha = p->alpha;

	switch (p->output) {
	case VIN_OUT_ARGB32:
		for (u32 x = 0; x < width; x++)
			put_unaligned_le32(words[x] | alpha << 24, out + 4 * x);
		break;
	case VIN_OUT_RGB565:
		for (u32 x = 0; x < width; x++)
			put_unaligned_le16((words[x] >> 8 & 0xf800) | (words[x] >> 5 & 0x7e0) |
					   (words[x] >> 3 & 0x1f), out + 2 * x);
		break;
	case VIN_OUT_ARGB1555:
		for (u32 x = 0; x < width; x++)
			put_unaligned_le16((alpha ? 0x8000 : 0) | (words[x] >> 9 & 0x7c00) |
					   (words[x] >> 6 & 0x3e0) | (words[x] >> 3 & 0x1f),
					   out + 2 * x);
		break;
	case VIN_OUT_UYVY:
	case VIN_OUT_YUYV:
		for (u32 x = 0; x < width; x++) {
			out[2 * x + luma] = words[x] >> 8;
			out[2 * x + !luma] = vin_chroma(words, x);
		}
		break;
	case VIN_OUT_PLANES:
		for (u32 x = 0; x < width; x++) {
			out[x] = words[x] >> 8;
			if (chroma)
				chroma[x] = vin_chroma(words, x);
		}
		break;
	}
}

void vin_pixels_row(const struct vin_pixels *p, u32 *words, u32 *scratch, u8 *out, u8 *chroma)
{
	if (p->input != VIN_IN_RGB)
		vin_unpack_422(p, words);

	if (p->x_scale != VIN_SCALE_ONE) {
		vin_scale(p, words, scratch);
		words = scratch;
	}

	if (p->convert)
		for (u32 x = 0; x < p->out_width; x++)
			words[x] = (p->input == VIN_IN_RGB ? vin_to_ycbcr : vin_to_rgb)(words[x]);

	vin_pack(p, words, out, chroma);
}
