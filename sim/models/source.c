// SPDX-License-Identifier: GPL-2.0
/* The analog source's picture, pixel by pixel. The sampler adds the edges. */

#include <linux/err.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "source.h"

#define CATSIM_BLANK_PIXEL	CATSIM_PIXEL(CATSIM_BLANK, CATSIM_BLANK, CATSIM_BLANK)

static bool catsim_axis_valid(u32 display, u32 sync_start, u32 sync_end, u32 total)
{
	return display && display <= sync_start && sync_start < sync_end && sync_end <= total &&
	       total <= CATSIM_MAX_TOTAL;
}

static bool catsim_signal_valid(const struct catsim_signal *s)
{
	const struct catsim_mode *m = &s->mode;

	if (m->flags & CATSIM_MODE_INTERLACED && (m->vdisplay % 2 || !(m->vtotal % 2)))
		return false;

	if (s->sync == CATSIM_SYNC_SEPARATE && (s->interval || s->protection || s->head_switch_ns))
		return false;

	return catsim_axis_valid(m->hdisplay, m->hsync_start, m->hsync_end, m->htotal) &&
	       catsim_axis_valid(m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal) &&
	       m->clock_hz / m->htotal / m->vtotal >= 1 &&
	       m->clock_hz / m->htotal / m->vtotal <= 1000 &&
	       s->sync <= CATSIM_SYNC_GREEN && s->delay < 32 && s->level_mv <= 2000 &&
	       s->black_mv < (s->level_mv ?: 700) && s->noise <= 127 &&
	       s->interval <= CATSIM_INTERVAL_BROAD && s->protection <= CATSIM_MAX_PROTECTION &&
	       s->head_switch_ns <= CATSIM_MAX_HEAD_SWITCH_NS && s->wobble <= CATSIM_MAX_WOBBLE;
}

static bool catsim_source_is_hd(const struct catsim_source *source)
{
	return source->signal.mode.vdisplay >= 720;
}

/* Y, Pb and Pr from the definitions in BT.601 and BT.709, in 16 fraction bits. */
static void catsim_source_encode(struct catsim_source *source, const u8 *rgb, size_t count)
{
	const int kr = catsim_source_is_hd(source) ? 13933 : 19595;
	const int kb = catsim_source_is_hd(source) ? 4732 : 7471;
	const s64 to_pr = div_s64(1LL << 31, 65536 - kr);
	const s64 to_pb = div_s64(1LL << 31, 65536 - kb);

	for (size_t i = 0; i < count; i++, rgb += 3) {
		int y = kr * rgb[0] + (65536 - kr - kb) * rgb[1] + kb * rgb[2];
		int pr = 128 + (((rgb[0] * 65536 - y) * to_pr + (1LL << 31)) >> 32);
		int pb = 128 + (((rgb[2] * 65536 - y) * to_pb + (1LL << 31)) >> 32);

		source->pixels[i] = CATSIM_PIXEL(clamp(pr, 0, 255), (y + 32768) >> 16,
						 clamp(pb, 0, 255));
	}
}

/* Loads are dear under emulation, so each pixel but the last is fetched as one word. */
static void catsim_source_copy(u32 *out, const u8 *rgb, size_t count)
{
	for (; count > 1; count--, rgb += 3) {
		u32 word = get_unaligned_le32(rgb);

		*out++ = CATSIM_PIXEL(word & 0xff, word >> 8 & 0xff, word >> 16 & 0xff);
	}

	*out = CATSIM_PIXEL(rgb[0], rgb[1], rgb[2]);
}

struct catsim_source *catsim_source_create(const struct catsim_signal *signal, const u8 *rgb)
{
	size_t count = (size_t)signal->mode.hdisplay * (rgb ? signal->mode.vdisplay : 1);
	struct catsim_source *source;

	if (!catsim_signal_valid(signal))
		return ERR_PTR(-EINVAL);

	source = kvmalloc(struct_size(source, pixels, count), GFP_KERNEL);
	if (!source)
		return ERR_PTR(-ENOMEM);

	source->signal = *signal;
	source->signal.level_mv = signal->level_mv ?: 700;
	source->stride = rgb ? signal->mode.hdisplay : 0;

	if (!rgb)
		memset32(source->pixels, CATSIM_PIXEL(128, 128, 128), count);
	else if (signal->ypbpr)
		catsim_source_encode(source, rgb, count);
	else
		catsim_source_copy(source->pixels, rgb, count);

	/* Only a sync slicer cares, and a sample of the picture does for it. */
	source->green_peak = 0;
	for (size_t i = 0; i < count; i += 97)
		source->green_peak = max_t(u8, source->green_peak,
					   CATSIM_SYMBOL(source->pixels[i], CATSIM_GREEN));

	return source;
}

int catsim_source_microvolts(const struct catsim_source *source, unsigned int channel,
			     unsigned int symbol)
{
	int white = source->signal.level_mv * 1000, black = source->signal.black_mv * 1000;

	switch (symbol) {
	case CATSIM_BLANK:
		return 0;
	case CATSIM_SYNC_TIP:
		return -CATSIM_SYNC_MV * 1000;
	case CATSIM_SYNC_PEAK:
		return CATSIM_SYNC_MV * 1000;
	}

	if (source->signal.ypbpr && channel != CATSIM_GREEN)
		return ((int)symbol - 128) * white / 255;

	return black + (int)symbol * (white - black) / 255;
}

/* The picture's row that a line carries, or NULL. */
static const u32 *catsim_source_row(const struct catsim_source *source, u32 line)
{
	const struct catsim_mode *m = &source->signal.mode;
	unsigned int fields = 1 + catsim_source_interlaced(source);

	for (unsigned int field = 0; field < fields; field++) {
		u32 row = (line + m->vtotal - catsim_source_first_line(source, field)) % m->vtotal;

		if (row < m->vdisplay / fields)
			return &source->pixels[(size_t)(row * fields + field) * source->stride];
	}

	return NULL;
}

static void catsim_source_fill_line(const struct catsim_source *source, u32 line, int x,
				    int count, u32 *out)
{
	const struct catsim_mode *m = &source->signal.mode;
	const u32 *row = catsim_source_row(source, line);
	int start = m->htotal - m->hsync_start - x;
	int from = clamp(start, 0, count);
	int to = row ? clamp(start + (int)m->hdisplay, 0, count) : from;

	memset32(out, CATSIM_BLANK_PIXEL, from);
	if (to > from)
		memcpy(out + from, row + from - start, (to - from) * sizeof(*out));
	memset32(out + to, CATSIM_BLANK_PIXEL, count - to);

	if (source->signal.sync == CATSIM_SYNC_GREEN)
		catsim_source_paint_sync(source, line, x, count, out);
}

const u32 *catsim_source_read(const struct catsim_source *source, u32 line, int x, u32 count,
			      u32 *buffer)
{
	const struct catsim_mode *m = &source->signal.mode;
	int start = m->htotal - m->hsync_start;
	const u32 *row;

	for (; x < 0; x += m->htotal)
		line += m->vtotal - 1;
	line += x / m->htotal;
	x %= m->htotal;

	row = catsim_source_row(source, line % m->vtotal);
	if (row && x >= start && x + count <= start + m->hdisplay &&
	    (int)(x + count) <= (int)m->htotal + catsim_source_sync_lead(source))
		return row + x - start;

	for (u32 *out = buffer; count; x = 0, line++) {
		u32 run = min(count, m->htotal - x);

		catsim_source_fill_line(source, line % m->vtotal, x, run, out);
		out += run;
		count -= run;
	}

	return buffer;
}
