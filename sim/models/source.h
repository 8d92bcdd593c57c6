/* SPDX-License-Identifier: GPL-2.0 */
/* The analog source: three 8-bit DACs and a sync generator. */
#ifndef CATSIM_SOURCE_H
#define CATSIM_SOURCE_H

#include "catsim-abi.h"

/* The order of the channels everywhere: red or Pr, green or Y, blue or Pb. */
enum { CATSIM_RED, CATSIM_GREEN, CATSIM_BLUE, CATSIM_CHANNELS };

/* What a channel sends during one pixel: a DAC code, or one of these levels. */
enum {
	CATSIM_BLANK = 256,
	CATSIM_SYNC_TIP,
	CATSIM_SYNC_PEAK,
	CATSIM_SYMBOLS
};

#define CATSIM_SYNC_MV		300

/* A pixel packs the three channels' symbols. */
#define CATSIM_PIXEL(r, g, b)		((r) << 20 | (g) << 10 | (b))
#define CATSIM_SYMBOL(pixel, channel)	((pixel) >> (20 - 10 * (channel)) & 0x3ff)

/**
 * struct catsim_source - a signal and its picture
 * @signal: what it sends
 * @green_peak: the brightest code on green
 * @stride: from one row of @pixels to the next; 0 where all rows are the same
 * @pixels: the picture
 */
struct catsim_source {
	struct catsim_signal signal;
	u8 green_peak;
	u32 stride;
	u32 pixels[];
};

/* Free it with kvfree(). */
struct catsim_source *catsim_source_create(const struct catsim_signal *signal, const u8 *rgb);

/*
 * The pixels from @x on, where pixel 0 of line 0 starts with the leading edges
 * of Hsync and Vsync. @x may lie before the line or run past its end. The result
 * points into the picture, or to @buffer.
 */
const u32 *catsim_source_read(const struct catsim_source *source, u32 line, int x, u32 count,
			      u32 *buffer);

/* A symbol's voltage above blanking. */
int catsim_source_microvolts(const struct catsim_source *source, unsigned int channel,
			     unsigned int symbol);

static inline bool catsim_source_interlaced(const struct catsim_source *source)
{
	return source->signal.mode.flags & CATSIM_MODE_INTERLACED;
}

static inline u32 catsim_source_hsync(const struct catsim_source *source)
{
	return source->signal.mode.hsync_end - source->signal.mode.hsync_start;
}

/* source_sync.c. Lines are those of one field, and Vsync starts at line 0. */

/* A tape changes heads this many lines before Vsync. */
#define CATSIM_HEAD_SWITCH_LINES	7

/* How long @pixels take, and the nearest number of pixels to @ns. */
u64 catsim_source_ns(const struct catsim_source *source, u64 pixels);
int catsim_source_pixels(const struct catsim_source *source, u32 ns);
u64 catsim_source_field_ns(const struct catsim_source *source);

u32 catsim_source_vsync(const struct catsim_source *source);
/* The first line of picture in a field, counted from the start of the frame. */
u32 catsim_source_first_line(const struct catsim_source *source, unsigned int field);
/* The pixel at which the pulse that a sync slicer sees begins. */
int catsim_source_sync_lead(const struct catsim_source *source);
/* By how much composite sync is longer active than inactive during Vsync. */
u64 catsim_source_vsync_excess_ns(const struct catsim_source *source);

/* The lines that a PLL has to coast through, before Vsync and after its end. */
u32 catsim_source_pre_coast(const struct catsim_source *source);
u32 catsim_source_post_coast(const struct catsim_source *source);
/* The pulses beyond one a line in the lines [@from, @to); negative where some are missing. */
int catsim_source_extra_pulses(const struct catsim_source *source, int from, int to);
/* The pulses by which this field, of all that the source has sent, differs from the others. */
int catsim_source_stray_pulses(const struct catsim_source *source, u32 field);

/* Adds sync on green to @out, which holds the pixels [@x, @x + @count) of a line of the frame. */
void catsim_source_paint_sync(const struct catsim_source *source, u32 line, int x, int count,
			      u32 *out);

#endif
