// SPDX-License-Identifier: GPL-2.0
/* The analog source's waveform, pixel by pixel. The sampler adds the edges. */

#include <linux/err.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/time64.h>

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

	return catsim_axis_valid(m->hdisplay, m->hsync_start, m->hsync_end, m->htotal) &&
	       catsim_axis_valid(m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal) &&
	       m->clock_hz / m->htotal / m->vtotal >= 1 &&
	       m->clock_hz / m->htotal / m->vtotal <= 1000 &&
	       s->sync <= CATSIM_SYNC_GREEN && s->delay < 32 && s->level_mv <= 2000 &&
	       s->black_mv < (s->level_mv ?: 700) && s->noise <= 127;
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

struct catsim_source *catsim_source_create(const struct catsim_signal *signal, const u8 *rgb)
{
	size_t count = (size_t)signal->mode.hdisplay * signal->mode.vdisplay;
	struct catsim_source *source;

	if (!catsim_signal_valid(signal))
		return ERR_PTR(-EINVAL);

	source = kvmalloc(struct_size(source, pixels, count), GFP_KERNEL);
	if (!source)
		return ERR_PTR(-ENOMEM);

	source->signal = *signal;
	source->signal.level_mv = signal->level_mv ?: 700;

	if (!rgb)
		memset32(source->pixels, CATSIM_PIXEL(128, 128, 128), count);
	else if (signal->ypbpr)
		catsim_source_encode(source, rgb, count);
	else
		for (size_t i = 0; i < count; i++, rgb += 3)
			source->pixels[i] = CATSIM_PIXEL(rgb[0], rgb[1], rgb[2]);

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

static bool catsim_source_trilevel(const struct catsim_source *source)
{
	const struct catsim_signal *s = &source->signal;

	if (s->sync != CATSIM_SYNC_GREEN)
		return false;
	if (s->pulse != CATSIM_PULSE_USUAL)
		return s->pulse == CATSIM_PULSE_TRI_LEVEL;

	return s->ypbpr && (s->mode.vdisplay == 720 || s->mode.vdisplay == 1080);
}

/* A tri-level pulse is timed by its middle; the negative half comes before. */
int catsim_source_sync_lead(const struct catsim_source *source)
{
	return catsim_source_trilevel(source) ? -(int)catsim_source_hsync(source) : 0;
}

u32 catsim_source_vsync(const struct catsim_source *source)
{
	const struct catsim_mode *m = &source->signal.mode;

	return max((m->vsync_end - m->vsync_start) >> catsim_source_interlaced(source), 1U);
}

u32 catsim_source_first_line(const struct catsim_source *source, unsigned int field)
{
	const struct catsim_mode *m = &source->signal.mode;

	return ((m->vtotal - m->vsync_start) >> catsim_source_interlaced(source)) +
	       field * (m->vtotal + 1) / 2;
}

u64 catsim_source_ns(const struct catsim_source *source, u64 pixels)
{
	return div_u64(pixels * NSEC_PER_SEC, source->signal.mode.clock_hz);
}

/* The picture's row that a line carries, or NULL. */
static const u32 *catsim_source_row(const struct catsim_source *source, u32 line)
{
	const struct catsim_mode *m = &source->signal.mode;
	unsigned int fields = 1 + catsim_source_interlaced(source);

	for (unsigned int field = 0; field < fields; field++) {
		u32 row = (line + m->vtotal - catsim_source_first_line(source, field)) % m->vtotal;

		if (row < m->vdisplay / fields)
			return &source->pixels[(size_t)(row * fields + field) * m->hdisplay];
	}

	return NULL;
}

/* Paints pixels [@from, @to) of a line into @out, which holds [@x, @x + @count). */
static void catsim_source_paint(u32 *out, int x, int count, int from, int to, u32 symbol,
				const u32 *row)
{
	int start = max(from, x), end = min(to, x + count);

	if (start >= end)
		return;

	if (row)
		memcpy(out + start - x, row + start - from, (end - start) * sizeof(*out));
	else
		memset32(out + start - x, CATSIM_PIXEL(CATSIM_BLANK, symbol, CATSIM_BLANK),
			 end - start);
}

static void catsim_source_fill_line(const struct catsim_source *source, u32 line, int x,
				    int count, u32 *out)
{
	const struct catsim_mode *m = &source->signal.mode;
	const u32 *row = catsim_source_row(source, line);
	int hsync = catsim_source_hsync(source);
	int start = m->htotal - m->hsync_start;

	memset32(out, CATSIM_BLANK_PIXEL, count);
	if (row)
		catsim_source_paint(out, x, count, start, start + m->hdisplay, 0, row);

	if (source->signal.sync != CATSIM_SYNC_GREEN)
		return;

	if (catsim_source_trilevel(source)) {
		catsim_source_paint(out, x, count, m->htotal - hsync, m->htotal, CATSIM_SYNC_TIP,
				    NULL);
		catsim_source_paint(out, x, count, 0, hsync, CATSIM_SYNC_PEAK, NULL);
	} else {
		bool broad = line < catsim_source_vsync(source);

		catsim_source_paint(out, x, count, 0, broad ? m->htotal - hsync : hsync,
				    CATSIM_SYNC_TIP, NULL);
	}
}

void catsim_source_fill(const struct catsim_source *source, u32 line, int x, u32 count, u32 *out)
{
	const struct catsim_mode *m = &source->signal.mode;

	for (; x < 0; x += m->htotal)
		line += m->vtotal - 1;
	line += x / m->htotal;
	x %= m->htotal;

	while (count) {
		u32 run = min(count, m->htotal - x);

		catsim_source_fill_line(source, line % m->vtotal, x, run, out);
		out += run;
		count -= run;
		x = 0;
		line++;
	}
}
