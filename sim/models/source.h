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

struct catsim_source {
	struct catsim_signal signal;
	u8 green_peak;
	u32 pixels[];
};

/* Free it with kvfree(). */
struct catsim_source *catsim_source_create(const struct catsim_signal *signal, const u8 *rgb);

/*
 * The pixels from @x on, where pixel 0 of line 0 starts with the leading edges
 * of Hsync and Vsync. @x may lie before the line or run past its end.
 */
void catsim_source_fill(const struct catsim_source *source, u32 line, int x, u32 count, u32 *out);

/* A symbol's voltage above blanking. */
int catsim_source_microvolts(const struct catsim_source *source, unsigned int channel,
			     unsigned int symbol);

/* The pixel at which the pulse that a sync slicer sees begins. */
int catsim_source_sync_lead(const struct catsim_source *source);

/* The first line of picture in a field. */
u32 catsim_source_first_line(const struct catsim_source *source, unsigned int field);

static inline bool catsim_source_interlaced(const struct catsim_source *source)
{
	return source->signal.mode.flags & CATSIM_MODE_INTERLACED;
}

static inline u32 catsim_source_hsync(const struct catsim_source *source)
{
	return source->signal.mode.hsync_end - source->signal.mode.hsync_start;
}

/* In lines of one field. */
u32 catsim_source_vsync(const struct catsim_source *source);

/* How long @pixels take. */
u64 catsim_source_ns(const struct catsim_source *source, u64 pixels);

#endif
