/* SPDX-License-Identifier: GPL-2.0 */
/* A parallel video bus, as its pins carry it. The board's lock guards it. */
#ifndef CATSIM_VIDEO_H
#define CATSIM_VIDEO_H

#include <linux/types.h>

/**
 * struct catsim_video_timing - what the clock, sync and DE pins do
 * @clock_hz: the clock, or 0 while it stands still; nothing else is valid then
 * @htotal: clocks per line
 * @vtotal: lines per frame, both fields together
 * @hsync: HSYNC width in clocks, or 0 for a pin that never moves
 * @vsync: VSYNC width in lines, or 0 for a pin that never moves
 * @vsync_ns: the period of VSYNC while @unstable; 0 where it follows from the clock
 * @de_start: the first clock of a line with DE active
 * @de_width: clocks with DE active, or 0 for a pin that never moves
 * @de_line: the first line with DE active, in each field
 * @de_lines: lines with DE active, per field
 * @interlaced: VSYNC has a second leading edge, half a frame after the first
 * @hsync_high: HSYNC is high during the pulse
 * @vsync_high: VSYNC is high during the pulse
 * @de_low: DE is low while active
 * @sample_falling: data is valid on the falling clock edge, not the rising one
 * @dual_edge: data is valid on both edges; @sample_falling names the first
 * @unstable: the clock runs, but is not locked to the syncs
 *
 * Clock 0 of a line is the leading edge of HSYNC. Line 0 starts with the leading
 * edge of VSYNC that coincides with HSYNC's, which is that of the top field.
 * The bottom field's picture starts (@vtotal + 1) / 2 lines after the top's.
 */
struct catsim_video_timing {
	u32 clock_hz;
	u32 htotal;
	u32 vtotal;
	u32 hsync;
	u32 vsync;
	u32 vsync_ns;
	u32 de_start;
	u32 de_width;
	u32 de_line[2];
	u32 de_lines;
	bool interlaced;
	bool hsync_high;
	bool vsync_high;
	bool de_low;
	bool sample_falling;
	bool dual_edge;
	bool unstable;
};

/**
 * struct catsim_video - one bus, between a sender and at most one receiver
 * @timing: set by the sender
 * @generation: changes whenever @timing or the data does
 * @noisy: the data differs from frame to frame even within one @generation
 * @read: set by the sender; use catsim_video_read()
 * @sender: the sender's own
 * @changed: set by a receiver that wants to hear of each new @generation
 * @receiver: the receiver's own
 */
struct catsim_video {
	struct catsim_video_timing timing;
	u32 generation;
	bool noisy;
	void (*read)(struct catsim_video *video, u32 line, u32 clock, u32 count, u32 *words);
	void *sender;
	void (*changed)(struct catsim_video *video);
	void *receiver;
};

/*
 * Latches D[23:0] for @count clocks, blanking included, running on into the
 * next line where needed. On a dual-edge bus a word holds D[11:0] of the first
 * edge in bits 11:0 and of the second in bits 23:12. A digitiser's red, green
 * and blue outputs are D[23:16], D[15:8] and D[7:0]. A dead bus reads 0.
 */
void catsim_video_read(struct catsim_video *video, u32 line, u32 clock, u32 count, u32 *words);

/* The sender calls this after any change. */
void catsim_video_changed(struct catsim_video *video);

#endif
