// SPDX-License-Identifier: GPL-2.0
/* Turns a line on the wire into the full-range RGB that the monitor's panel shows. */

#include <linux/minmax.h>

#include "monitor.h"

/* 12-bit samples times these give 8-bit codes with 16 bits of fraction. */
struct monitor_matrix {
	s32 black, luma, red_cr, green_cb, green_cr, blue_cb;
};

/* By range, full first, and by colorimetry, BT.601 first. */
static const struct monitor_matrix monitor_matrices[2][2] = {
	{ { 0, 4096, 5743, 1410, 2925, 7258 }, { 0, 4096, 6450, 767, 1917, 7601 } },
	{ { 256, 4769, 6537, 1605, 3330, 8263 }, { 256, 4769, 7343, 873, 2183, 8652 } },
};

#define CHROMA_ZERO	2048

static u8 monitor_code(s32 value)
{
	return clamp((value + 0x8000) >> 16, 0, 255);
}

static void monitor_ycbcr(const struct monitor_matrix *k, s32 y, s32 cb, s32 cr, u8 *rgb)
{
	y = (y - k->black) * k->luma;
	cb -= CHROMA_ZERO;
	cr -= CHROMA_ZERO;

	rgb[0] = monitor_code(y + k->red_cr * cr);
	rgb[1] = monitor_code(y - k->green_cb * cb - k->green_cr * cr);
	rgb[2] = monitor_code(y + k->blue_cb * cb);
}

static void monitor_line_rgb(const struct monitor_matrix *k, const u32 *words, u32 width, u8 *rgb)
{
	u8 codes[256];

	for (s32 i = 0; i < 256; i++)
		codes[i] = monitor_code((16 * i - k->black) * k->luma);

	for (u32 x = 0; x < width; x++, rgb += 3) {
		rgb[0] = codes[(words[x] >> 16) & 0xff];
		rgb[1] = codes[(words[x] >> 8) & 0xff];
		rgb[2] = codes[words[x] & 0xff];
	}
}

static void monitor_line_444(const struct monitor_matrix *k, const u32 *words, u32 width, u8 *rgb)
{
	for (u32 x = 0; x < width; x++, rgb += 3)
		monitor_ycbcr(k, (words[x] >> 4) & 0xff0, (words[x] << 4) & 0xff0,
			      (words[x] >> 12) & 0xff0, rgb);
}

/* In 4:2:2, channel 0 carries the low four bits of both samples. */
static s32 monitor_luma(u32 word)
{
	return ((word >> 4) & 0xff0) | (word & 0xf);
}

static s32 monitor_chroma(u32 word)
{
	return ((word >> 12) & 0xff0) | ((word >> 4) & 0xf);
}

/* Chroma belongs to the even pixel; the odd one gets the mean of its neighbours'. */
static void monitor_line_422(const struct monitor_matrix *k, const u32 *words, u32 width, u8 *rgb)
{
	for (u32 x = 0; x < width; x++, rgb += 3) {
		const u32 *pair = words + (x & ~1);
		const u32 *next = x % 2 && x + 2 < width ? pair + 2 : pair;

		monitor_ycbcr(k, monitor_luma(words[x]),
			      (monitor_chroma(pair[0]) + monitor_chroma(next[0])) / 2,
			      (monitor_chroma(pair[1]) + monitor_chroma(next[1])) / 2, rgb);
	}
}

void monitor_line(struct catsim_monitor *mon, u32 y, u8 *rgb)
{
	const struct catsim_sink_state *state = &mon->state;
	const struct monitor_matrix *k = &monitor_matrices[state->limited][state->bt709];
	u32 width = state->mode.hdisplay;

	mon->wire->read(mon->wire, y, mon->words);
	if (state->repeat > 1)
		for (u32 x = 0; x < width; x++)
			mon->words[x] = mon->words[x * state->repeat];

	if (state->encoding == CATSIM_RGB)
		monitor_line_rgb(k, mon->words, width, rgb);
	else if (state->encoding == CATSIM_YCBCR444)
		monitor_line_444(k, mon->words, width, rgb);
	else
		monitor_line_422(k, mon->words, width, rgb);
}
