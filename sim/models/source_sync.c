// SPDX-License-Identifier: GPL-2.0
/* The analog source's sync generator: the pulses of each line, and the vertical interval. */

#include <linux/hash.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "source.h"

#define CATSIM_EQUALISING_LINES	3
/* Copy protection follows the equalising pulses, as on lines 10 to 17 of 480i. */
#define CATSIM_PROTECTION_LINES	8

u64 catsim_source_ns(const struct catsim_source *source, u64 pixels)
{
	return div_u64(pixels * NSEC_PER_SEC, source->signal.mode.clock_hz);
}

int catsim_source_pixels(const struct catsim_source *source, u32 ns)
{
	return DIV_ROUND_CLOSEST_ULL((u64)ns * source->signal.mode.clock_hz, NSEC_PER_SEC);
}

u64 catsim_source_field_ns(const struct catsim_source *source)
{
	const struct catsim_mode *m = &source->signal.mode;

	return catsim_source_ns(source, m->htotal * m->vtotal) >> catsim_source_interlaced(source);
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

static bool catsim_source_equalises(const struct catsim_source *source)
{
	const struct catsim_signal *s = &source->signal;

	if (s->interval == CATSIM_INTERVAL_USUAL)
		return s->sync != CATSIM_SYNC_SEPARATE && catsim_source_interlaced(source);

	return s->interval == CATSIM_INTERVAL_EQUALISING;
}

/* The lines with two pulses are [@from, @to). They stay clear of the picture. */
static void catsim_source_equalising(const struct catsim_source *source, int *from, int *to)
{
	const struct catsim_mode *m = &source->signal.mode;
	int front_porch = (m->vsync_start - m->vdisplay) >> catsim_source_interlaced(source);

	*from = 0;
	*to = 0;
	if (catsim_source_equalises(source)) {
		*from = -min(front_porch, CATSIM_EQUALISING_LINES);
		*to = min(catsim_source_vsync(source) + CATSIM_EQUALISING_LINES,
			  catsim_source_first_line(source, 0));
	}
}

/* The same for the lines with false syncs. */
static void catsim_source_protected(const struct catsim_source *source, int *from, int *to)
{
	*from = catsim_source_vsync(source) + CATSIM_EQUALISING_LINES;
	*to = *from;
	if (source->signal.protection)
		*to = clamp_t(int, catsim_source_first_line(source, 0), *from,
			      *from + CATSIM_PROTECTION_LINES);
}

u64 catsim_source_vsync_excess_ns(const struct catsim_source *source)
{
	int serrations = source->signal.interval == CATSIM_INTERVAL_BROAD ? 0 :
			 1 + catsim_source_equalises(source);
	int excess = source->signal.mode.htotal - 2 * serrations * catsim_source_hsync(source);

	return catsim_source_ns(source, (u64)max(excess, 0) * catsim_source_vsync(source));
}

u32 catsim_source_pre_coast(const struct catsim_source *source)
{
	int from, to;

	catsim_source_equalising(source, &from, &to);

	return source->signal.head_switch_ns ? CATSIM_HEAD_SWITCH_LINES : -from;
}

/*
 * The vendor's boards do not coast through the equalising pulses after Vsync, so a
 * PLL recovers from those before the picture starts. False syncs end too late for that.
 */
u32 catsim_source_post_coast(const struct catsim_source *source)
{
	int from, to;

	catsim_source_protected(source, &from, &to);

	return to > from ? to - catsim_source_vsync(source) : 0;
}

static int catsim_overlap(int from, int to, int other_from, int other_to)
{
	return max(min(to, other_to) - max(from, other_from), 0);
}

int catsim_source_extra_pulses(const struct catsim_source *source, int from, int to)
{
	int first, end, pulses;

	catsim_source_equalising(source, &first, &end);
	pulses = catsim_overlap(from, to, first, end);

	catsim_source_protected(source, &first, &end);
	pulses += catsim_overlap(from, to, first, end) * source->signal.protection;

	if (source->signal.interval == CATSIM_INTERVAL_BROAD)
		pulses -= catsim_overlap(from, to, 1, catsim_source_vsync(source));

	return pulses;
}

int catsim_source_stray_pulses(const struct catsim_source *source, u32 field)
{
	const struct catsim_signal *s = &source->signal;
	u32 random = hash_32(hash_32(field, 32) >> 7, 16);

	/* The noise of a head switch passes for a pulse in one field of four. */
	return (int)(random / 4 % (2 * s->wobble + 1) - s->wobble) +
	       (s->head_switch_ns && !(random % 4));
}

/* The pixels [@x, @x + @count) of a line. */
struct catsim_span {
	u32 *pixels;
	int x;
	int count;
};

static void catsim_paint(const struct catsim_span *span, int from, int to, u32 symbol)
{
	int length = catsim_overlap(from, to, span->x, span->x + span->count);

	if (length)
		memset32(span->pixels + max(from - span->x, 0),
			 CATSIM_PIXEL(CATSIM_BLANK, symbol, CATSIM_BLANK), length);
}

/* Each false sync is followed by a white pulse, which is there to mislead a recorder's AGC. */
static void catsim_paint_protection(const struct catsim_source *source,
				    const struct catsim_span *span)
{
	const struct catsim_mode *m = &source->signal.mode;
	int pitch = m->hdisplay / (CATSIM_MAX_PROTECTION + 1), at = m->htotal - m->hsync_start;
	int width = min_t(int, catsim_source_hsync(source) / 2, pitch / 3);

	for (unsigned int i = 0; i < source->signal.protection; i++, at += pitch) {
		catsim_paint(span, at, at + width, CATSIM_SYNC_TIP);
		catsim_paint(span, at + width, at + 2 * width, 255);
	}
}

/* Paints what begins at the start of a line, or in its middle. @half counts from Vsync. */
static void catsim_paint_half(const struct catsim_source *source, const struct catsim_span *span,
			      int start, int half)
{
	int htotal = source->signal.mode.htotal, hsync = catsim_source_hsync(source);
	bool broad = half >= 0 && half < 2 * catsim_source_vsync(source);
	bool trilevel = catsim_source_trilevel(source);
	int end = start ? htotal : htotal / 2;
	int from, to;
	bool doubled;

	catsim_source_equalising(source, &from, &to);
	doubled = half >= 2 * from && half < 2 * to;

	if (broad) {
		bool serrated = source->signal.interval != CATSIM_INTERVAL_BROAD &&
				(doubled || start);

		catsim_paint(span, start, serrated ? end - hsync * (1 + trilevel) : end,
			     CATSIM_SYNC_TIP);
	}

	if (start && !doubled)
		return;

	if (trilevel) {
		catsim_paint(span, start - hsync, start, CATSIM_SYNC_TIP);
		catsim_paint(span, start, start + hsync, CATSIM_SYNC_PEAK);
	} else {
		catsim_paint(span, start, start + (doubled ? hsync / 2 : hsync), CATSIM_SYNC_TIP);
	}
}

void catsim_source_paint_sync(const struct catsim_source *source, u32 line, int x, int count,
			      u32 *out)
{
	const struct catsim_mode *m = &source->signal.mode;
	const struct catsim_span span = { out, x, count };
	int halves = 2 * m->vtotal >> catsim_source_interlaced(source);
	int lead = 2 * CATSIM_EQUALISING_LINES;
	int half = (2 * line + lead) % halves - lead;
	int from, to;

	catsim_paint_half(source, &span, 0, half);
	catsim_paint_half(source, &span, m->htotal / 2, half + 1);
	catsim_paint(&span, m->htotal + catsim_source_sync_lead(source), m->htotal,
		     CATSIM_SYNC_TIP);

	catsim_source_protected(source, &from, &to);
	if (half >= 2 * from && half < 2 * to)
		catsim_paint_protection(source, &span);
}
